/* Features of a GPU and of its formats. */
#include "test_layer.h"

#define FLAGS_THROUGH(type, last) ((offsetof(type, last) - sizeof(VkBaseInStructure)) / sizeof(VkBool32) + 1)

VkBool32 *feature_flags(const void *structure, uint32_t *count, int64_t *first) {
    static const struct {
        VkStructureType type;
        uint32_t count;
        int64_t first;
    } CORE[] = {
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32),
         0},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES,
         FLAGS_THROUGH(VkPhysicalDeviceVulkan11Features, shaderDrawParameters), 1000},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
         FLAGS_THROUGH(VkPhysicalDeviceVulkan12Features, subgroupBroadcastDynamicId), 2000},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
         FLAGS_THROUGH(VkPhysicalDeviceVulkan13Features, maintenance4), 3000},
        /* Vulkan 1.1 itself has its features in these, in the same order. */
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_16BIT_STORAGE_FEATURES, 4, 1000},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES, 3, 1004},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VARIABLE_POINTERS_FEATURES, 2, 1007},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES, 1, 1009},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_YCBCR_CONVERSION_FEATURES, 1, 1010},
        {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DRAW_PARAMETERS_FEATURES, 1, 1011},
    };
    const VkBaseInStructure *base = structure;
    for (size_t i = 0; i < COUNT(CORE); i++) {
        if (CORE[i].type != base->sType) continue;
        *count = CORE[i].count;
        *first = CORE[i].first;
        return (VkBool32 *)(base + 1);
    }
    return NULL;
}

static void hide_features(Gpu gpu, VkBool32 *flags, uint32_t count, int64_t first) {
    const Setting *hidden = setting(gpu, "without_features");
    for (uint32_t i = 0; flags && hidden && i < hidden->count; i++) {
        int64_t at = hidden->numbers[i] - first;
        if (at >= 0 && at < count) flags[at] = VK_FALSE;
    }
}

static void fake_GetPhysicalDeviceFeatures(VkPhysicalDevice handle, VkPhysicalDeviceFeatures *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceFeatures(gpu.real, out);
    hide_features(gpu, (VkBool32 *)out, sizeof *out / sizeof(VkBool32), 0);
}

static void fake_GetPhysicalDeviceFeatures2(VkPhysicalDevice handle, VkPhysicalDeviceFeatures2 *out) {
    Gpu gpu = gpu_of(handle);
    SHARED(vkGetPhysicalDeviceFeatures2)(handle, out);
    for (VkBaseOutStructure *item = (VkBaseOutStructure *)out; item; item = item->pNext) {
        uint32_t count = 0;
        int64_t first = 0;
        VkBool32 *flags = feature_flags(item, &count, &first);
        hide_features(gpu, flags, count, first);
    }
}

static VkFormatFeatureFlags hidden_of(Gpu gpu, VkFormat format) {
    const Setting *pairs = setting(gpu, "without_format_features");
    for (uint32_t i = 0; pairs && i + 1 < pairs->count; i += 2)
        if (pairs->numbers[i] == format) return (VkFormatFeatureFlags)pairs->numbers[i + 1];
    return 0;
}

static void hide_format_features(VkFormatProperties *properties, VkFormatFeatureFlags hidden) {
    properties->optimalTilingFeatures &= ~hidden;
    properties->linearTilingFeatures &= ~hidden;
}

static void fake_GetPhysicalDeviceFormatProperties(VkPhysicalDevice handle, VkFormat format,
                                                   VkFormatProperties *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceFormatProperties(gpu.real, format, out);
    hide_format_features(out, hidden_of(gpu, format));
}

static void fake_GetPhysicalDeviceFormatProperties2(VkPhysicalDevice handle, VkFormat format,
                                                    VkFormatProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    VkFormatFeatureFlags hidden = hidden_of(gpu, format);
    gpu.next->vkGetPhysicalDeviceFormatProperties2(gpu.real, format, out);
    hide_format_features(&out->formatProperties, hidden);
    VkFormatProperties3 *wide = find_struct(out, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (!wide) return;
    wide->optimalTilingFeatures &= ~(VkFormatFeatureFlags2)hidden;
    wide->linearTilingFeatures &= ~(VkFormatFeatureFlags2)hidden;
}

static bool hides_usage(Gpu gpu, VkFormat format, VkImageUsageFlags usage) {
    static const uint32_t NEEDS[][2] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
    };
    for (size_t i = 0; i < COUNT(NEEDS); i++)
        if ((usage & NEEDS[i][0]) && (hidden_of(gpu, format) & NEEDS[i][1])) return true;
    return false;
}

static VkResult fake_GetPhysicalDeviceImageFormatProperties(VkPhysicalDevice handle, VkFormat format,
                                                            VkImageType type, VkImageTiling tiling,
                                                            VkImageUsageFlags usage, VkImageCreateFlags flags,
                                                            VkImageFormatProperties *out) {
    Gpu gpu = gpu_of(handle);
    if (hides_usage(gpu, format, usage)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    return gpu.next->vkGetPhysicalDeviceImageFormatProperties(gpu.real, format, type, tiling, usage, flags,
                                                              out);
}

static VkResult fake_GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice handle,
                                                             const VkPhysicalDeviceImageFormatInfo2 *info,
                                                             VkImageFormatProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    if (hides_usage(gpu, info->format, info->usage)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
    return gpu.next->vkGetPhysicalDeviceImageFormatProperties2(gpu.real, info, out);
}

const Hook MORE_FEATURES[] = {
    HOOK(fake, GetPhysicalDeviceFeatures),
    HOOK(fake, GetPhysicalDeviceFeatures2),
    HOOK(fake, GetPhysicalDeviceFormatProperties),
    HOOK(fake, GetPhysicalDeviceFormatProperties2),
    HOOK(fake, GetPhysicalDeviceImageFormatProperties),
    HOOK(fake, GetPhysicalDeviceImageFormatProperties2),
    {0},
};
