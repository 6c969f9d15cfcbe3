-- The text of export("c"). Each $name is filled in by c.lua, and $name{...} is kept only where the name is set.

return [=[
/* A swapchain exported by vkpresent, in C99 that is also C++. Paste or #include it, in as many files as need it.
 *
 * fit_swapchain() follows the same order of preference on any GPU and surface, at any size.
 * create_swapchain() repeats the values that were chosen, which suit only the surface that they came from. */
#ifndef VKPRESENT_SETUP_H
#define VKPRESENT_SETUP_H

#include <stddef.h>
#include <string.h>
#include <vulkan/vulkan.h>

/* To compile this as a file of its own and link to its functions, define SETUP_FUNCTION as nothing. */
#if !defined(SETUP_FUNCTION) && defined(__GNUC__)
#define SETUP_FUNCTION static inline __attribute__((unused))
#elif !defined(SETUP_FUNCTION)
#define SETUP_FUNCTION static inline
#endif

#define SETUP_TITLE $title
#define SETUP_GPU $gpu
#define SETUP_GRAPHICS_FAMILY $graphics_family
#define SETUP_PRESENT_FAMILY $present_family
#define SETUP_FRAMES_IN_FLIGHT $frames_in_flight
$has_loop{
/* For your frame loop: a swapchain knows nothing of these. 0 refreshes stands for the fewest that the work can keep up,
 * and 0 frames a second for no cap. */
#define SETUP_REFRESHES_PER_FRAME $refreshes_per_frame
#define SETUP_MAX_FPS $max_fps
}$timing_source{#define SETUP_TIMING_SOURCE $timing_source
}$pacing{
/* The setup ran with $pacing pacing. That is vkpresent's frame loop, and no part of a swapchain:
 * without a loop like it, expect the latency and power of pacing none. */
}$view_formats{
/* Needs VK_KHR_swapchain_mutable_format on the device. */
static inline void setup_allow_views(VkSwapchainCreateInfoKHR *info, VkImageFormatListCreateInfoKHR *list,
                                     VkFormat formats[$view_format_room])
{
    static const VkFormat views[] = {$view_formats};
    uint32_t count = 0;
    formats[count++] = info->imageFormat;
    for (size_t i = 0; i < sizeof views / sizeof *views; i++) {
        if (views[i] != info->imageFormat) formats[count++] = views[i];
    }
    if (count == 1) return;
    const VkImageFormatListCreateInfoKHR filled = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO_KHR, NULL, count, formats};
    *list = filled;
    info->pNext = list;
    info->flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
}

/* Those views need images with pixels of their size. */
static inline int setup_suits_views(int format)
{
    static const int runs[][2] = {$viewable_runs};
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        if (format >= runs[i][0] && format <= runs[i][1]) return 1;
    }
    return 0;
}
}
/* Needs $needs. */
SETUP_FUNCTION VkResult create_swapchain(VkDevice device, VkSurfaceKHR surface, VkSwapchainKHR old_swapchain,
                                         VkSwapchainKHR *swapchain)
{
$is_shared{    const uint32_t families[] = {SETUP_GRAPHICS_FAMILY, SETUP_PRESENT_FAMILY};
}    VkSwapchainCreateInfoKHR info;
    memset(&info, 0, sizeof info);
    info.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR;
    info.surface = surface;
    info.minImageCount = $min_image_count;
    info.imageFormat = $format;
    info.imageColorSpace = $color_space;
    info.imageExtent.width = $width;
    info.imageExtent.height = $height;
    info.imageArrayLayers = $array_layers;
    info.imageUsage = $usage;
    info.imageSharingMode = $sharing;
$is_shared{    info.queueFamilyIndexCount = 2;
    info.pQueueFamilyIndices = families;
}    info.preTransform = $pre_transform;
    info.compositeAlpha = $composite_alpha;
    info.presentMode = $present_mode;
    info.clipped = $clipped;
    info.oldSwapchain = old_swapchain;
$view_formats{    VkImageFormatListCreateInfoKHR list;
    VkFormat formats[$view_format_room];
    setup_allow_views(&info, &list, formats);
}    return vkCreateSwapchainKHR(device, &info, NULL, swapchain);
}
$has_hdr{
/* Needs VK_EXT_hdr_metadata on the device. Call it for every new swapchain. */
SETUP_FUNCTION void set_hdr_metadata(VkDevice device, VkSwapchainKHR swapchain)
{
    const VkXYColorEXT red = $red, green = $green, blue = $blue, white = $white;
    VkHdrMetadataEXT metadata;
    memset(&metadata, 0, sizeof metadata);
    metadata.sType = VK_STRUCTURE_TYPE_HDR_METADATA_EXT;
    metadata.displayPrimaryRed = red;
    metadata.displayPrimaryGreen = green;
    metadata.displayPrimaryBlue = blue;
    metadata.whitePoint = white;
    metadata.maxLuminance = $max_luminance;
    metadata.minLuminance = $min_luminance;
    metadata.maxContentLightLevel = $max_content_light_level;
    metadata.maxFrameAverageLightLevel = $max_frame_average_light_level;
    PFN_vkSetHdrMetadataEXT set =
        (PFN_vkSetHdrMetadataEXT)vkGetDeviceProcAddr(device, "vkSetHdrMetadataEXT");
    if (set) {
        set(device, 1, &swapchain, &metadata);
    }
}
}
typedef struct {
    VkSwapchainKHR handle;
    VkFormat format;
    VkColorSpaceKHR color_space;
    VkPresentModeKHR present_mode;
    VkExtent2D extent;
    VkImageUsageFlags usage;
    VkSharingMode sharing;
    VkSurfaceTransformFlagBitsKHR pre_transform;
    VkCompositeAlphaFlagBitsKHR composite_alpha;
} SetupSwapchain;

#define SETUP_COUNT(array) (sizeof(array) / sizeof *(array))
enum { SETUP_ANY = -1, SETUP_ANY_SDR = -2, SETUP_ANY_HDR = -3, SETUP_BEST = -4, SETUP_EVEN_UNKNOWN = -5 };
enum { SETUP_MOST_LISTED = 1024, SETUP_MOST_IMAGES = 64, SETUP_LONGEST_SIDE = 16384 };

static inline uint32_t setup_clamp(uint32_t value, uint32_t low, uint32_t high)
{
    return value > high ? high : value < low ? low : value;
}

static inline uint32_t setup_fit_side(uint32_t side, uint32_t low, uint32_t high)
{
    return setup_clamp(side, low, setup_clamp(high, 0, SETUP_LONGEST_SIDE));
}

/* The first wish that is offered, or 0. SETUP_ANY takes the lowest bit. */
static inline uint32_t setup_first_flag(const int *wishes, size_t count, VkFlags offered)
{
    for (size_t i = 0; i < count; i++) {
        VkFlags met = offered & (VkFlags)wishes[i];
        if (met) return met & (0u - met);
    }
    return 0;
}

static inline int setup_includes(const int *values, size_t count, int value)
{
    for (size_t i = 0; i < count; i++) {
        if (values[i] == value) return 1;
    }
    return 0;
}

static inline int setup_suits_space(int wish, int offered)
{
$sdr_spaces{    static const int sdr[] = {$sdr_spaces};
    static const int hdr[] = {$hdr_spaces};
    if (wish == SETUP_ANY_SDR) return setup_includes(sdr, SETUP_COUNT(sdr), offered);
    if (wish == SETUP_ANY_HDR) return setup_includes(hdr, SETUP_COUNT(hdr), offered);
}    return wish == offered;
}

/* Lower is better, and INT32_MAX will not do. Of the formats that are known here, SETUP_ANY takes the first on offer
 * and SETUP_BEST the best. */
static inline int32_t setup_rank_format(int wish, int offered)
{
    /* Every format that had a name, best first, as runs of consecutive values. */
    static const int runs[][2] = {$format_runs};
    int32_t rank = 0;
    if (wish == offered || wish == SETUP_EVEN_UNKNOWN) return 0;
    if (wish >= 0) return INT32_MAX;
    for (size_t i = 0; i < SETUP_COUNT(runs); i++) {
        if (offered >= runs[i][0] && offered <= runs[i][1]) return wish == SETUP_ANY ? 0 : rank + (offered - runs[i][0]);
        rank += runs[i][1] - runs[i][0] + 1;
    }
    return INT32_MAX;
}

/* A surface may list a usage that only some of its formats have. */
static inline VkImageUsageFlags setup_usage_of(VkPhysicalDevice gpu, VkFormat format)
{
    static const VkFlags needs[][2] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
    };
    VkPhysicalDeviceProperties about;
    VkFormatProperties properties;
    vkGetPhysicalDeviceProperties(gpu, &about);
    vkGetPhysicalDeviceFormatProperties(gpu, format, &properties);
    VkFlags features = properties.optimalTilingFeatures, usage = ~0u;
    if (features && about.apiVersion < VK_API_VERSION_1_1) features |= needs[0][1] | needs[1][1]; /* 1.0 lacks these bits */
    for (size_t i = 0; i < SETUP_COUNT(needs); i++) {
        if (!(features & needs[i][1])) usage &= ~needs[i][0];
    }
    return usage;
}

static inline VkResult setup_choose_format(VkPhysicalDevice gpu, VkFlags surface_usage, VkSwapchainCreateInfoKHR *info)
{
    static const int wishes[][2] = {$format_wishes};
    const VkImageUsageFlags needed = $needed_usage;
    const VkImageUsageFlags welcome = $welcome_usage;
    VkSurfaceFormatKHR offered[SETUP_MOST_LISTED];
    uint32_t count = SETUP_MOST_LISTED;
    VkResult result = vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, info->surface, &count, offered);
    if (result < 0) return result;
    for (size_t wish = 0; wish < SETUP_COUNT(wishes); wish++) {
        int32_t best = INT32_MAX;
        for (uint32_t i = 0; i < count; i++) {
            /* A lone VK_FORMAT_UNDEFINED is how an old driver says that any format will do. */
            int format = count == 1 && offered[i].format == VK_FORMAT_UNDEFINED ? wishes[wish][0] : (int)offered[i].format;
            int32_t rank = format > 0 ? setup_rank_format(wishes[wish][0], format) : INT32_MAX;
            if (rank >= best || !setup_suits_space(wishes[wish][1], (int)offered[i].colorSpace)) continue;
            VkImageUsageFlags allowed = surface_usage & setup_usage_of(gpu, (VkFormat)format);
            if (needed & ~allowed) continue;
            best = rank;
            info->imageFormat = (VkFormat)format;
            info->imageColorSpace = offered[i].colorSpace;
            info->imageUsage = needed | (welcome & allowed);
        }
        if (best != INT32_MAX) return VK_SUCCESS;
    }
    return VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static inline VkResult setup_choose_present_mode(VkPhysicalDevice gpu, VkSwapchainCreateInfoKHR *info)
{
    static const VkPresentModeKHR wishes[] = {$mode_wishes};
    VkPresentModeKHR offered[SETUP_MOST_LISTED];
    uint32_t count = SETUP_MOST_LISTED;
    VkResult result = vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, info->surface, &count, offered);
    if (result < 0) return result;
    for (size_t wish = 0; wish < SETUP_COUNT(wishes); wish++) {
        info->presentMode = wishes[wish];
        for (uint32_t i = 0; i < count; i++) {
            if (offered[i] == wishes[wish]) return VK_SUCCESS;
        }
    }
$other_modes{    static const int others[] = {$other_modes};
    for (uint32_t i = 0; i < count; i++) {
        info->presentMode = offered[i];
        if (setup_includes(others, SETUP_COUNT(others), (int)offered[i])) return VK_SUCCESS;
    }
}    return VK_ERROR_FEATURE_NOT_PRESENT;
}

static inline VkResult setup_fit_limits(const VkSurfaceCapabilitiesKHR *limits, VkExtent2D size, VkSwapchainCreateInfoKHR *info)
{
    const int transforms[] = {$transform_wishes};
    const int alphas[] = {$alpha_wishes};
    info->preTransform =
        (VkSurfaceTransformFlagBitsKHR)setup_first_flag(transforms, SETUP_COUNT(transforms), limits->supportedTransforms);
    info->compositeAlpha =
        (VkCompositeAlphaFlagBitsKHR)setup_first_flag(alphas, SETUP_COUNT(alphas), limits->supportedCompositeAlpha);
    if (!info->preTransform || !info->compositeAlpha || info->imageArrayLayers > limits->maxImageArrayLayers) {
        return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    const uint32_t most_images = setup_clamp(limits->maxImageCount ? limits->maxImageCount : UINT32_MAX, 0, SETUP_MOST_IMAGES);
    if (limits->minImageCount > most_images) return VK_ERROR_FEATURE_NOT_PRESENT;
    info->minImageCount = setup_clamp($image_count_wish, limits->minImageCount, most_images);
    if (limits->currentExtent.width != UINT32_MAX) {
        size = limits->currentExtent;
    } else if (size.width && size.height) {
        size.width = setup_fit_side(size.width, limits->minImageExtent.width, limits->maxImageExtent.width);
        size.height = setup_fit_side(size.height, limits->minImageExtent.height, limits->maxImageExtent.height);
    }
    info->imageExtent = size;
    return size.width && size.height && limits->maxImageExtent.width && limits->maxImageExtent.height ? VK_SUCCESS : VK_NOT_READY;
}

/* Creates a swapchain that fits the surface as it is now. Call it again after a resize or VK_ERROR_OUT_OF_DATE_KHR,
 * with the old swapchain, which stays yours to destroy. `size` is the window's, in pixels: it counts where the surface
 * leaves the size open, as on Wayland. `swapchain` is written only on VK_SUCCESS.
 *
 * VK_NOT_READY: the window has no area, so try again after the next resize.
 * VK_ERROR_FORMAT_NOT_SUPPORTED, VK_ERROR_FEATURE_NOT_PRESENT: the surface offers none of what was asked for. */
SETUP_FUNCTION VkResult fit_swapchain(VkPhysicalDevice gpu, VkDevice device, VkSurfaceKHR surface, uint32_t graphics_family,
                                      uint32_t present_family, VkExtent2D size, VkSwapchainKHR old_swapchain,
                                      SetupSwapchain *swapchain)
{
    const uint32_t families[] = {graphics_family, present_family};
    const int concurrent = $concurrent_wish;
    VkSwapchainCreateInfoKHR info;
    memset(&info, 0, sizeof info);
    info.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR;
    info.surface = surface;
    info.imageArrayLayers = $array_layers;
    info.imageSharingMode = concurrent ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE;
    info.queueFamilyIndexCount = concurrent ? 2 : 0;
    info.pQueueFamilyIndices = families;
    info.clipped = $clipped;
    info.oldSwapchain = old_swapchain;
$demands_concurrent{    if (!concurrent) return VK_ERROR_FEATURE_NOT_PRESENT;
}    VkSurfaceCapabilitiesKHR limits;
    VkSwapchainKHR handle;
    VkResult result = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits);
    if (result == VK_SUCCESS) result = setup_choose_format(gpu, limits.supportedUsageFlags, &info);
$view_formats{    if (result == VK_SUCCESS && !setup_suits_views((int)info.imageFormat)) result = VK_ERROR_FORMAT_NOT_SUPPORTED;
}    if (result == VK_SUCCESS) result = setup_choose_present_mode(gpu, &info);
    if (result == VK_SUCCESS) result = setup_fit_limits(&limits, size, &info);
    if (result != VK_SUCCESS) return result;
$view_formats{    VkImageFormatListCreateInfoKHR list;
    VkFormat formats[$view_format_room];
    setup_allow_views(&info, &list, formats);
}    result = vkCreateSwapchainKHR(device, &info, NULL, &handle);
    if (result != VK_SUCCESS) return result;
$has_hdr{    set_hdr_metadata(device, handle);
}    const SetupSwapchain made = {handle, info.imageFormat, info.imageColorSpace, info.presentMode, info.imageExtent,
                                 info.imageUsage, info.imageSharingMode, info.preTransform, info.compositeAlpha};
    *swapchain = made;
    return VK_SUCCESS;
}

#endif
]=]
