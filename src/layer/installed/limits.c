/* What the simulated machine does not allow, and what of it this machine cannot do. */
#include "installed.h"

/* A driver need not survive a question about a format that it has never heard of. */
static bool can_ask_about(VkFormat format) {
    enum { A4R4G4B4 = 1000340000, A4B4G4R4 };
    return format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK || (int)format == A4R4G4B4 || (int)format == A4B4G4R4;
}

static bool can_make_images(Gpu gpu, VkFormat format, VkImageUsageFlags usage,
                            VkImageFormatProperties *most) {
    return can_ask_about(format) && gpu.next->vkGetPhysicalDeviceImageFormatProperties(
                                        gpu.real, format, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL,
                                        usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT, 0, most) == VK_SUCCESS;
}

static void name_missing_formats(Gpu gpu) {
    const Setting *pairs = setting(gpu, "formats");
    for (uint32_t i = 0; pairs && i < pairs->count; i += 2) {
        VkFormat format = (VkFormat)pairs->numbers[i];
        uint32_t first = 0;
        while (pairs->numbers[first] != pairs->numbers[i]) first += 2;
        VkImageFormatProperties most;
        if (first == i && format && !can_make_images(gpu, format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, &most))
            say_gap("the format %s: it is listed, but this driver cannot render to it",
                    name_of(VKP_FORMATS, format).text);
    }
}

static void name_missing_extensions(Gpu gpu) {
    const Setting *wanted = setting(gpu, "wanted_extensions");
    uint32_t count = VKP_MAX_LISTED;
    VkExtensionProperties *offered = allocate(count, sizeof *offered);
    if (!wanted || SHARED(vkEnumerateDeviceExtensionProperties)(gpu.real, NULL, &count, offered) < 0)
        count = 0;
    VkpText missing;
    vkp_text_clear(&missing);
    for (uint32_t i = 0; wanted && i < wanted->count; i++) {
        uint32_t at = 0;
        while (at < count && strcmp(offered[at].extensionName, wanted->words[i]) != 0) at++;
        if (at == count) vkp_text_add(&missing, "%s%s", missing.length ? ", " : "", wanted->words[i]);
    }
    if (missing.length) say_gap("these extensions, which are not offered: %s", missing.data);
    free(offered);
}

void name_gaps(Gpu gpu) {
    const Setting *gaps = setting(gpu, "gaps");
    for (uint32_t i = 0; gaps && i < gaps->count; i++) say_gap("%s", gaps->words[i]);
    name_missing_formats(gpu);
    name_missing_extensions(gpu);
}

/* Each of these is true, or says what is wrong. */

#define REFUSE(...) (say_mistake(__VA_ARGS__), false)

static bool check_format(const Setting *pairs, const VkSwapchainCreateInfoKHR *info) {
    for (uint32_t i = 0; i + 1 < pairs->count; i += 2)
        if ((pairs->numbers[i] == info->imageFormat || pairs->numbers[i] == VK_FORMAT_UNDEFINED) &&
            pairs->numbers[i + 1] == info->imageColorSpace)
            return true;
    return REFUSE("asks for the format %s in %s, which the surface does not offer",
                  name_of(VKP_FORMATS, info->imageFormat).text,
                  name_of(VKP_COLOR_SPACES, info->imageColorSpace).text);
}

static bool check_mode(const Setting *modes, VkPresentModeKHR mode) {
    for (uint32_t i = 0; modes && i < modes->count; i++)
        if (modes->numbers[i] == mode) return true;
    return REFUSE("asks for the present mode %s, which the surface does not offer",
                  name_of(VKP_PRESENT_MODES, mode).text);
}

static bool check_flags(const char *what, VkpNameKind kind, uint32_t asked, uint32_t offered) {
    uint32_t lacking = asked & ~offered;
    return !lacking || REFUSE("asks for the %s %s, which the surface does not offer", what,
                              name_of(kind, lacking & (~lacking + 1)).text);
}

/* A mode may have counts of its own, for a program that has asked about them. */
static bool check_count(Gpu gpu, const VkSwapchainCreateInfoKHR *info, const VkSurfaceCapabilitiesKHR *caps) {
    char key[32];
    (void)snprintf(key, sizeof key, "mode.%d", info->presentMode);
    const Setting *own = setting(gpu, key);
    uint32_t count = info->minImageCount;
    if (own && own->count >= 2 && count >= own->numbers[0] &&
        (own->numbers[1] <= 0 || count <= own->numbers[1]))
        return true;
    if (count < caps->minImageCount)
        return REFUSE("asks for %u images, but the surface needs at least %u", count, caps->minImageCount);
    return !caps->maxImageCount || count <= caps->maxImageCount ||
           REFUSE("asks for %u images, but the surface allows at most %u", count, caps->maxImageCount);
}

/* Where the size must be the window's, the window may have changed since the program asked. That swapchain
 * is merely out of date. */
static bool check_size(const VkSwapchainCreateInfoKHR *info, const VkSurfaceCapabilitiesKHR *caps) {
    VkExtent2D size = info->imageExtent, least = caps->minImageExtent, most = caps->maxImageExtent;
    if (info->imageArrayLayers > caps->maxImageArrayLayers)
        return REFUSE("asks for %u array layers, but the surface allows at most %u", info->imageArrayLayers,
                      caps->maxImageArrayLayers);
    bool fits = size.width >= least.width && size.height >= least.height && size.width <= most.width &&
                size.height <= most.height;
    return (size.width != UINT32_MAX && (fits || vkp_same_extent(least, most))) ||
           REFUSE("asks for images of %ux%u, a size that the surface does not allow", size.width,
                  size.height);
}

static bool check_images(Gpu gpu, const VkSwapchainCreateInfoKHR *info) {
    VkImageFormatProperties most;
    bool is_mutable = info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    bool is_shared = info->presentMode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
                     info->presentMode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
    if (!is_shared && can_make_images(gpu, info->imageFormat, is_mutable ? 0 : info->imageUsage, &most) &&
        info->imageExtent.width <= most.maxExtent.width &&
        info->imageExtent.height <= most.maxExtent.height && info->minImageCount <= MAX_IMAGES)
        return true;
    say_gap("this swapchain: the driver here cannot make its images (%s, in %s, with that size and usage)",
            name_of(VKP_FORMATS, info->imageFormat).text, name_of(VKP_PRESENT_MODES, info->presentMode).text);
    return false;
}

bool check_swapchain(VkPhysicalDevice handle, const VkSwapchainCreateInfoKHR *info) {
    Gpu gpu = gpu_of(handle);
    const Setting *formats = setting(gpu, "formats");
    VkSurfaceCapabilitiesKHR caps;
    if (!formats || fake_capabilities(gpu, info->surface, &caps) != VK_SUCCESS) return true;
    /* Every mistake is named, so that one run shows them all. */
    int mistakes = !check_format(formats, info);
    mistakes += !check_mode(setting(gpu, "present_modes"), info->presentMode);
    mistakes += !check_count(gpu, info, &caps);
    mistakes += !check_size(info, &caps);
    mistakes += !check_flags("usage", VKP_USAGES, info->imageUsage, caps.supportedUsageFlags);
    mistakes += !check_flags("transform", VKP_TRANSFORMS, info->preTransform, caps.supportedTransforms);
    mistakes += !check_flags("composite alpha", VKP_COMPOSITE_ALPHAS, info->compositeAlpha,
                             caps.supportedCompositeAlpha);
    return mistakes == 0 && check_images(gpu, info);
}
