/* What a surface supports. */
#include "host.h"

enum { MAX_LISTED = VKP_MAX_LISTED };

static VkResult surface_result(Gpu gpu) {
    return (VkResult)setting_number(gpu, "surface_result", VK_SUCCESS);
}

bool family_presents(const Setting *families, uint32_t family) {
    return family < families->count / 3 && families->numbers[family * 3 + 2];
}

static VkResult VKAPI_CALL fake_GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice handle, uint32_t family,
                                                                   VkSurfaceKHR surface,
                                                                   VkBool32 *supported) {
    Gpu gpu = gpu_of(handle);
    const Setting *families = setting(gpu, "queue_families");
    if (surface_result(gpu) != VK_SUCCESS) return surface_result(gpu);
    if (!families)
        return gpu.next->vkGetPhysicalDeviceSurfaceSupportKHR(gpu.real, family, surface, supported);
    *supported = family_presents(families, family);
    return VK_SUCCESS;
}

static void override(Gpu gpu, const char *key, uint32_t *value) {
    *value = (uint32_t)setting_number(gpu, key, *value);
}

static bool override_extent(Gpu gpu, const char *key, VkExtent2D *extent) {
    const Setting *faked = setting(gpu, key);
    if (faked) *extent = (VkExtent2D){(uint32_t)faked->numbers[0], (uint32_t)faked->numbers[1]};
    return faked != NULL;
}

static void disguise(Gpu gpu, VkSurfaceCapabilitiesKHR *caps) {
    if (override_extent(gpu, "current_extent", &caps->currentExtent)) {
        bool undefined = caps->currentExtent.width == UINT32_MAX;
        caps->minImageExtent = undefined ? (VkExtent2D){1, 1} : caps->currentExtent;
        caps->maxImageExtent = undefined ? (VkExtent2D){16384, 16384} : caps->currentExtent;
    }
    if (setting(gpu, "extent_is_window") && caps->currentExtent.width != UINT32_MAX)
        caps->minImageExtent = caps->maxImageExtent = caps->currentExtent;
    override_extent(gpu, "min_image_extent", &caps->minImageExtent);
    override_extent(gpu, "max_image_extent", &caps->maxImageExtent);
    override(gpu, "min_image_count", &caps->minImageCount);
    override(gpu, "max_image_count", &caps->maxImageCount);
    override(gpu, "max_image_array_layers", &caps->maxImageArrayLayers);
    override(gpu, "supported_transforms", &caps->supportedTransforms);
    override(gpu, "current_transform", (uint32_t *)&caps->currentTransform);
    override(gpu, "supported_composite_alpha", &caps->supportedCompositeAlpha);
    override(gpu, "supported_usage", &caps->supportedUsageFlags);
}

VkResult fake_capabilities(Gpu gpu, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out) {
    VkResult result = surface_result(gpu);
    if (result == VK_SUCCESS)
        result = gpu.next->vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.real, surface, out);
    if (result == VK_SUCCESS) disguise(gpu, out);
    return result;
}

static VkResult VKAPI_CALL fake_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice handle,
                                                                        VkSurfaceKHR surface,
                                                                        VkSurfaceCapabilitiesKHR *out) {
    return fake_capabilities(gpu_of(handle), surface, out);
}

#ifdef VK_EXT_surface_maintenance1

/* The setting "mode.N" holds the mode's least and greatest image count, then its compatible modes. Without
 * one, a mode has the surface's counts and is compatible with itself alone. */
static void describe_mode(Gpu gpu, VkPresentModeKHR mode, VkSurfaceCapabilities2KHR *out) {
    char key[32];
    (void)snprintf(key, sizeof key, "mode.%d", mode);
    const Setting *faked = setting(gpu, key);
    VkPresentModeKHR modes[MAX_LISTED] = {mode};
    if (faked && faked->numbers[0] >= 0) out->surfaceCapabilities.minImageCount = (uint32_t)faked->numbers[0];
    if (faked && faked->numbers[1] >= 0) out->surfaceCapabilities.maxImageCount = (uint32_t)faked->numbers[1];
    uint32_t total = 1;
    for (uint32_t i = 2; faked && i < faked->count && total < MAX_LISTED; i++)
        if (faked->numbers[i] != mode) modes[total++] = (VkPresentModeKHR)faked->numbers[i];
    VkSurfacePresentModeCompatibilityEXT *compatible =
        find_struct(out, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT);
    if (compatible)
        enumerate(modes, total, sizeof mode, &compatible->presentModeCount, compatible->pPresentModes);
}

#endif

static VkResult VKAPI_CALL fake_GetPhysicalDeviceSurfaceCapabilities2KHR(
    VkPhysicalDevice handle, const VkPhysicalDeviceSurfaceInfo2KHR *info, VkSurfaceCapabilities2KHR *out) {
    Gpu gpu = gpu_of(handle);
#ifdef VK_EXT_surface_maintenance1
    const VkSurfacePresentModeEXT *mode = find_struct(info, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT);
    if (mode && (fakes_extension(gpu, VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME) ||
                 setting(gpu, "present_modes"))) {
        VkResult result = fake_capabilities(gpu, info->surface, &out->surfaceCapabilities);
        describe_mode(gpu, mode->presentMode, out);
        describe_timing(gpu, out);
        return result;
    }
#endif
    VkResult result = surface_result(gpu);
    if (result == VK_SUCCESS)
        result = gpu.next->vkGetPhysicalDeviceSurfaceCapabilities2KHR(gpu.real, info, out);
    if (result == VK_SUCCESS) disguise(gpu, &out->surfaceCapabilities);
    describe_timing(gpu, out);
    return result;
}

/* Formats and modes are both made of 32-bit numbers: `width` of them to an item. */
static VkResult enumerate_setting(const Setting *faked, uint32_t width, uint32_t *count, void *out) {
    int32_t *numbers = allocate(faked->count, sizeof *numbers);
    for (uint32_t i = 0; i < faked->count; i++) numbers[i] = (int32_t)faked->numbers[i];
    VkResult result = enumerate(numbers, faked->count / width, width * sizeof *numbers, count, out);
    free(numbers);
    return result;
}

static VkResult VKAPI_CALL fake_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice handle,
                                                                   VkSurfaceKHR surface, uint32_t *count,
                                                                   VkSurfaceFormatKHR *out) {
    Gpu gpu = gpu_of(handle);
    const Setting *faked = setting(gpu, "formats");
    if (surface_result(gpu) != VK_SUCCESS) return surface_result(gpu);
    if (faked) return enumerate_setting(faked, 2, count, out);
    return gpu.next->vkGetPhysicalDeviceSurfaceFormatsKHR(gpu.real, surface, count, out);
}

static VkResult VKAPI_CALL
fake_GetPhysicalDeviceSurfaceFormats2KHR(VkPhysicalDevice handle, const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                         uint32_t *count, VkSurfaceFormat2KHR *out) {
    VkSurfaceFormatKHR formats[MAX_LISTED];
    if (out && *count > MAX_LISTED) *count = MAX_LISTED;
    VkResult result =
        fake_GetPhysicalDeviceSurfaceFormatsKHR(handle, info->surface, count, out ? formats : NULL);
    for (uint32_t i = 0; out && result >= 0 && i < *count; i++) out[i].surfaceFormat = formats[i];
    return result;
}

static VkResult VKAPI_CALL fake_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice handle,
                                                                        VkSurfaceKHR surface, uint32_t *count,
                                                                        VkPresentModeKHR *out) {
    Gpu gpu = gpu_of(handle);
    const Setting *faked = setting(gpu, "present_modes");
    if (surface_result(gpu) != VK_SUCCESS) return surface_result(gpu);
    if (faked) return enumerate_setting(faked, 1, count, out);
    return gpu.next->vkGetPhysicalDeviceSurfacePresentModesKHR(gpu.real, surface, count, out);
}

bool driver_has_format(Gpu gpu, VkSurfaceKHR surface, VkSurfaceFormatKHR format) {
    VkSurfaceFormatKHR formats[MAX_LISTED];
    uint32_t count = MAX_LISTED;
    if (gpu.next->vkGetPhysicalDeviceSurfaceFormatsKHR(gpu.real, surface, &count, formats) < 0) return true;
    for (uint32_t i = 0; i < count; i++)
        if (formats[i].format == format.format && formats[i].colorSpace == format.colorSpace) return true;
    return false;
}

bool driver_has_mode(Gpu gpu, VkSurfaceKHR surface, VkPresentModeKHR mode) {
    VkPresentModeKHR modes[MAX_LISTED];
    uint32_t count = MAX_LISTED;
    if (gpu.next->vkGetPhysicalDeviceSurfacePresentModesKHR(gpu.real, surface, &count, modes) < 0)
        return true;
    for (uint32_t i = 0; i < count; i++)
        if (modes[i] == mode) return true;
    return false;
}

/* A surface that cannot be asked allows anything: the driver should be the one to fail. */
bool driver_allows(Gpu gpu, const VkSwapchainCreateInfoKHR *info) {
    VkSurfaceCapabilitiesKHR caps;
    if (gpu.next->vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.real, info->surface, &caps) < 0) return true;
    return info->minImageCount >= caps.minImageCount &&
           (!caps.maxImageCount || info->minImageCount <= caps.maxImageCount) &&
           info->imageArrayLayers <= caps.maxImageArrayLayers &&
           !(info->imageUsage & ~caps.supportedUsageFlags) &&
           (info->preTransform & caps.supportedTransforms) &&
           (info->compositeAlpha & caps.supportedCompositeAlpha) &&
           driver_has_format(gpu, info->surface,
                             (VkSurfaceFormatKHR){info->imageFormat, info->imageColorSpace}) &&
           driver_has_mode(gpu, info->surface, info->presentMode);
}

const Hook FAKE_SURFACE[] = {
    HOOK(fake, GetPhysicalDeviceSurfaceSupportKHR),
    HOOK(fake, GetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(fake, GetPhysicalDeviceSurfaceCapabilities2KHR),
    HOOK(fake, GetPhysicalDeviceSurfaceFormatsKHR),
    HOOK(fake, GetPhysicalDeviceSurfaceFormats2KHR),
    HOOK(fake, GetPhysicalDeviceSurfacePresentModesKHR),
    {0},
};
