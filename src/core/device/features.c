#include "features.h"

#include <string.h>

enum {
    COUNT_1_0 = VKP_FEATURES_1_1,
    FIRST_1_1 = VKP_FEATURES_1_1,
    FIRST_1_2 = VKP_FEATURES_1_2,
    FIRST_1_3 = VKP_FEATURES_1_3,
    END_1_3 = VKP_MAX_FEATURES,
};

#define TYPE(name) VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##name##_FEATURES

/* The struct that gathers 1.1's features came only with 1.2. On 1.1 they lie, in the same order, in six. */
static const struct {
    VkStructureType type;
    uint32_t first, end;
    uint32_t since_minor, until_minor;
} STRUCTS[] = {
    {TYPE(16BIT_STORAGE), FIRST_1_1, FIRST_1_1 + 4, 1, 1},
    {TYPE(MULTIVIEW), FIRST_1_1 + 4, FIRST_1_1 + 7, 1, 1},
    {TYPE(VARIABLE_POINTERS), FIRST_1_1 + 7, FIRST_1_1 + 9, 1, 1},
    {TYPE(PROTECTED_MEMORY), FIRST_1_1 + 9, FIRST_1_1 + 10, 1, 1},
    {TYPE(SAMPLER_YCBCR_CONVERSION), FIRST_1_1 + 10, FIRST_1_1 + 11, 1, 1},
    {TYPE(SHADER_DRAW_PARAMETERS), FIRST_1_1 + 11, FIRST_1_2, 1, 1},
    {TYPE(VULKAN_1_1), FIRST_1_1, FIRST_1_2, 2, UINT32_MAX},
    {TYPE(VULKAN_1_2), FIRST_1_2, FIRST_1_3, 2, UINT32_MAX},
#ifdef VK_VERSION_1_3
    {TYPE(VULKAN_1_3), FIRST_1_3, END_1_3, 3, UINT32_MAX},
#endif
};

static bool applies(uint32_t which, uint32_t version) {
    uint32_t minor = VK_VERSION_MINOR(version);
    return minor >= STRUCTS[which].since_minor && minor <= STRUCTS[which].until_minor;
}

static void link_struct(VkpFeatureChain *chain, uint32_t which) {
    chain->structs[which].sType = STRUCTS[which].type;
    chain->structs[which].pNext = chain->first;
    chain->first = &chain->structs[which];
}

void vkp_features_query(const VkpInstance *instance, VkPhysicalDevice gpu, uint32_t version,
                        VkpFeatures *features) {
    VkpFeatureChain chain = {0};
    for (uint32_t i = 0; i < VKP_COUNT(STRUCTS); i++)
        if (applies(i, version)) link_struct(&chain, i);
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                     .pNext = chain.first};
    if (chain.first)
        instance->vulkan.vkGetPhysicalDeviceFeatures2(gpu, &all);
    else
        vkGetPhysicalDeviceFeatures(gpu, &all.features);

    VkBool32 base[COUNT_1_0];
    memcpy(base, &all.features, sizeof base);
    for (uint32_t feature = 0; feature < COUNT_1_0; feature++) features->has[feature] = base[feature];
    for (uint32_t i = 0; i < VKP_COUNT(STRUCTS); i++)
        for (uint32_t feature = STRUCTS[i].first; feature < STRUCTS[i].end; feature++)
            if (chain.structs[i].members[feature - STRUCTS[i].first]) features->has[feature] = true;
}

void vkp_features_chain(const VkpFeatures *features, uint32_t version, VkpFeatureChain *chain) {
    *chain = (VkpFeatureChain){0};
    VkBool32 base[COUNT_1_0];
    for (uint32_t feature = 0; feature < COUNT_1_0; feature++) base[feature] = features->has[feature];
    memcpy(&chain->base, base, sizeof base);
    /* A struct goes in only when it is needed: its presence puts conditions on some extensions. */
    for (uint32_t i = 0; i < VKP_COUNT(STRUCTS); i++) {
        bool needed = false;
        for (uint32_t feature = STRUCTS[i].first; feature < STRUCTS[i].end; feature++) {
            chain->structs[i].members[feature - STRUCTS[i].first] = features->has[feature];
            needed |= features->has[feature];
        }
        if (needed && applies(i, version)) link_struct(chain, i);
    }
}
