/* Features of a GPU and of its formats. */
#include "fake.h"

static void hide_features(Gpu gpu, VkBool32 *flags, uint32_t count, int64_t first) {
    const Setting *hidden = setting(gpu.index, "without_features");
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
    gpu.next->vkGetPhysicalDeviceFeatures2(gpu.real, out);
    for (VkBaseOutStructure *item = (VkBaseOutStructure *)out; item; item = item->pNext) {
        uint32_t count = 0;
        int64_t first = 0;
        VkBool32 *flags = feature_flags(item, &count, &first);
        hide_features(gpu, flags, count, first);
    }
    VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT *maintenance =
        find_struct(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT);
    if (maintenance && fakes_extension(gpu, VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME))
        maintenance->swapchainMaintenance1 = VK_TRUE;
    VkPhysicalDevicePresentIdFeaturesKHR *id =
        find_struct(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR);
    if (id && fakes_extension(gpu, VK_KHR_PRESENT_ID_EXTENSION_NAME)) id->presentId = VK_TRUE;
    VkPhysicalDevicePresentWaitFeaturesKHR *wait =
        find_struct(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR);
    if (wait && fakes_extension(gpu, VK_KHR_PRESENT_WAIT_EXTENSION_NAME)) wait->presentWait = VK_TRUE;
}

static VkFormatFeatureFlags hidden_of(Gpu gpu, VkFormat format) {
    const Setting *pairs = setting(gpu.index, "without_format_features");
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

const Hook FAKE_FEATURES[] = {
    HOOK(fake, GetPhysicalDeviceFeatures),
    HOOK(fake, GetPhysicalDeviceFeatures2),
    HOOK(fake, GetPhysicalDeviceFormatProperties),
    HOOK(fake, GetPhysicalDeviceFormatProperties2),
    HOOK(fake, GetPhysicalDeviceImageFormatProperties),
    HOOK(fake, GetPhysicalDeviceImageFormatProperties2),
    {0},
};
