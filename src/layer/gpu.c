/* What a GPU calls itself, and the extensions that the layer adds to it. */
#include "host.h"

/* Those that the layer implements. Each structure of features begins with the one that the extension needs.
 */
static const struct {
    const char *name, *functions[5];
    VkStructureType features;
} EXTENSIONS[] = {
    {"VK_EXT_hdr_metadata", {"vkSetHdrMetadataEXT"}, 0},
    {"VK_GOOGLE_display_timing", {"vkGetPastPresentationTimingGOOGLE", "vkGetRefreshCycleDurationGOOGLE"}, 0},
    {"VK_KHR_present_id", {0}, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR},
    {"VK_KHR_present_wait",
     {"vkWaitForPresentKHR"},
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR},
    {"VK_EXT_present_mode_fifo_latest_ready", {0}, (VkStructureType)1000361000},
#ifdef VK_EXT_swapchain_maintenance1
    {"VK_EXT_swapchain_maintenance1",
     {"vkReleaseSwapchainImagesEXT"},
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT},
#endif
#ifdef VK_EXT_present_timing
    {"VK_KHR_present_id2", {0}, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR},
    {"VK_KHR_present_wait2",
     {"vkWaitForPresent2KHR"},
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR},
    {"VK_KHR_calibrated_timestamps", {"vkGetCalibratedTimestampsKHR"}, 0},
    {"VK_EXT_present_timing",
     {"vkSetSwapchainPresentTimingQueueSizeEXT", "vkGetSwapchainTimingPropertiesEXT",
      "vkGetSwapchainTimeDomainPropertiesEXT", "vkGetPastPresentationTimingEXT",
      "vkGetCalibratedTimestampsKHR"},
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT},
#endif
};

enum { MOST_FLAGS = 3 };

bool fakes_extension(Gpu gpu, const char *name) {
    return setting_has(gpu, "extensions", name);
}

bool provides_function(const Chain *chain, const char *name) {
    for (size_t i = 0; i < COUNT(EXTENSIONS); i++) {
        const char *const *functions = EXTENSIONS[i].functions;
        for (size_t j = 0; chain->fake.enabled >> i & 1 && j < COUNT(EXTENSIONS[i].functions); j++)
            if (functions[j] && strcmp(functions[j], name) == 0) return true;
    }
    return false;
}

/* The flags of a faked extension in a chain of features, and how many they are. */
static uint32_t faked_features(Gpu gpu, const void *features, size_t extension, VkBool32 **flags) {
    VkStructureType type = EXTENSIONS[extension].features;
    VkBaseOutStructure *found = type ? find_struct(features, type) : NULL;
    if (!found || !fakes_extension(gpu, EXTENSIONS[extension].name)) return 0;
    *flags = (VkBool32 *)(found + 1);
    return strcmp(EXTENSIONS[extension].name, "VK_EXT_present_timing") == 0 ? MOST_FLAGS : 1;
}

static void VKAPI_CALL fake_GetPhysicalDeviceFeatures2(VkPhysicalDevice handle,
                                                       VkPhysicalDeviceFeatures2 *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceFeatures2(gpu.real, out);
    /* Present timing goes on with absolute and relative target times. */
    const VkBool32 offered[MOST_FLAGS] = {VK_TRUE, setting(gpu, "target_times") != NULL, VK_FALSE};
    for (size_t i = 0; i < COUNT(EXTENSIONS); i++) {
        VkBool32 *flags = NULL;
        uint32_t count = faked_features(gpu, out, i, &flags);
        if (count) memcpy(flags, offered, count * sizeof *flags);
    }
}

static void swap_faked_features(Gpu gpu, const VkDeviceCreateInfo *info, VkBool32 kept[][MOST_FLAGS]) {
    for (size_t i = 0; i < COUNT(EXTENSIONS); i++) {
        VkBool32 *flags = NULL;
        for (uint32_t j = faked_features(gpu, info, i, &flags); j-- > 0;) {
            VkBool32 asked = flags[j];
            flags[j] = kept[i][j];
            kept[i][j] = asked;
        }
    }
}

/* The loader itself keeps from the driver the extensions that it lacks. But a driver refuses a feature that
 * it knows of and lacks, and a chain of structures that we may not know cannot be copied. */
VkResult create_device(Gpu gpu, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *allocator,
                       VkDevice *device) {
    VkBool32 kept[COUNT(EXTENSIONS)][MOST_FLAGS] = {{0}};
    swap_faked_features(gpu, info, kept);
    VkResult result = chain_create_device(&fake_layer, gpu.real, info, allocator, device);
    swap_faked_features(gpu, info, kept);
    if (result != VK_SUCCESS) return result;
    Chain *chain = chain_of(&fake_layer, *device);
    chain->fake.gpu = gpu;
    for (size_t i = 0; i < COUNT(EXTENSIONS); i++)
        if (fakes_extension(gpu, EXTENSIONS[i].name) &&
            has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount, EXTENSIONS[i].name))
            chain->fake.enabled |= 1U << i;
    return result;
}

static VkResult VKAPI_CALL fake_EnumerateDeviceExtensionProperties(VkPhysicalDevice handle, const char *layer,
                                                                   uint32_t *count,
                                                                   VkExtensionProperties *out) {
    Gpu gpu = gpu_of(handle);
    const Setting *hidden = setting(gpu, "without_extensions"), *added = setting(gpu, "extensions");
    if (layer || (!hidden && !added))
        return gpu.next->vkEnumerateDeviceExtensionProperties(gpu.real, layer, count, out);
    uint32_t real_count = VKP_MAX_LISTED;
    VkExtensionProperties *real = allocate(real_count, sizeof *real);
    VkResult result = gpu.next->vkEnumerateDeviceExtensionProperties(gpu.real, NULL, &real_count, real);
    if (result >= 0) result = enumerate_extensions(real, real_count, hidden, added, count, out);
    free(real);
    return result;
}

static void disguise(Gpu gpu, VkPhysicalDeviceProperties *properties) {
    const Setting *name = setting(gpu, "name");
    if (name) {
        for (uint32_t i = 0; i < sizeof properties->deviceName - 1; i++)
            properties->deviceName[i] = (char)(i < name->count ? name->numbers[i] : 0);
    }
    properties->deviceType = (VkPhysicalDeviceType)setting_number(gpu, "type", properties->deviceType);
}

static void VKAPI_CALL fake_GetPhysicalDeviceProperties(VkPhysicalDevice handle,
                                                        VkPhysicalDeviceProperties *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceProperties(gpu.real, out);
    disguise(gpu, out);
}

static void VKAPI_CALL fake_GetPhysicalDeviceProperties2(VkPhysicalDevice handle,
                                                         VkPhysicalDeviceProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceProperties2(gpu.real, out);
    disguise(gpu, &out->properties);
}

const Hook FAKE_GPU[] = {
    HOOK(fake, EnumerateDeviceExtensionProperties),
    HOOK(fake, GetPhysicalDeviceFeatures2),
    HOOK(fake, GetPhysicalDeviceProperties),
    HOOK(fake, GetPhysicalDeviceProperties2),
    {0},
};
