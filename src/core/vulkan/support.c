#include "support.h"

#include "core/color/pixel_format.h"

_Static_assert(sizeof(VkpPair) == sizeof(VkSurfaceFormatKHR), "pairs are read straight from the driver");

static bool query_pairs(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpArena *arena, VkpSupport *support,
                        VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkSurfaceFormatKHR)};
    while (vkp_listing_continues(&list))
        list.result =
            vulkan->vkGetPhysicalDeviceSurfaceFormatsKHR(vulkan->gpu, surface, &list.count, list.items);
    support->pairs = list.items;
    support->pair_count = list.count;
    return vkp_check(list.result, "vkGetPhysicalDeviceSurfaceFormatsKHR", error);
}

static bool query_modes(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpArena *arena, VkpSupport *support,
                        VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkPresentModeKHR)};
    while (vkp_listing_continues(&list))
        list.result =
            vulkan->vkGetPhysicalDeviceSurfacePresentModesKHR(vulkan->gpu, surface, &list.count, list.items);
    support->modes = list.items;
    support->mode_count = list.count;
    return vkp_check(list.result, "vkGetPhysicalDeviceSurfacePresentModesKHR", error);
}

VkImageUsageFlags vkp_format_usage(const VkpVulkan *vulkan, uint32_t format) {
    static const struct {
        VkImageUsageFlags usage;
        VkFormatFeatureFlags feature;
    } NEEDS[] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
    };
    VkFormatProperties properties;
    vulkan->vkGetPhysicalDeviceFormatProperties(vulkan->gpu, (VkFormat)format, &properties);
    VkFormatFeatureFlags features = properties.optimalTilingFeatures;
    /* Vulkan 1.0 has no bits for transfers, and allows them on every format that it supports. */
    if (features && vulkan->api_version < VK_API_VERSION_1_1)
        features |= VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    VkImageUsageFlags usage = ~0U;
    for (uint32_t i = 0; i < VKP_COUNT(NEEDS); i++)
        if (!(features & NEEDS[i].feature)) usage &= ~NEEDS[i].usage;
    return usage;
}

static bool query_format_usages(const VkpVulkan *vulkan, VkpArena *arena, VkpSupport *support,
                                VkpError *error) {
    const VkpNameTable *known = vkp_name_table(VKP_FORMATS);
    bool any = vkp_takes_any_format(support);
    uint32_t count = any ? known->count : support->pair_count;
    support->format_usages = vkp_arena_array(arena, count, sizeof *support->format_usages);
    if (!vkp_check_memory(support->format_usages, error)) return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t format = any ? known->names[i].value : support->pairs[i].format;
        if (!vkp_name_entry(VKP_FORMATS, format) ||
            (any && vkp_pixel_format_of(format).number == VKP_UNUSUAL))
            continue;
        /* A format from an extension may be asked about only where the GPU has it, as it does if it offers
         * it. */
        bool may_ask = !any || format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK;
        support->format_usages[support->format_usage_count++] =
            (VkpFormatUsage){format, may_ask ? vkp_format_usage(vulkan, format) : 0};
    }
    return true;
}

#ifdef VK_EXT_surface_maintenance1

static bool has_mode_capabilities(const VkpVulkan *vulkan) {
    return vulkan->vkGetPhysicalDeviceSurfaceCapabilities2KHR &&
           ((vkp_has_instance_extension(vulkan, "VK_KHR_surface_maintenance1") &&
             vkp_has_device_extension(vulkan, "VK_KHR_swapchain_maintenance1")) ||
            (vkp_has_instance_extension(vulkan, "VK_EXT_surface_maintenance1") &&
             vkp_has_device_extension(vulkan, "VK_EXT_swapchain_maintenance1")));
}

static bool query_mode(const VkpVulkan *vulkan, VkSurfaceKHR surface, uint32_t room,
                       VkpModeCapabilities *mode, VkpError *error) {
    VkSurfacePresentModeEXT which = {.sType = VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT,
                                     .presentMode = (VkPresentModeKHR)mode->mode};
    VkPhysicalDeviceSurfaceInfo2KHR question = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR, .pNext = &which, .surface = surface};
    VkSurfacePresentModeCompatibilityEXT compatible = {
        .sType = VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT,
        .presentModeCount = room,
        .pPresentModes = (VkPresentModeKHR *)mode->compatible,
    };
    VkSurfaceCapabilities2KHR answer = {.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR,
                                        .pNext = &compatible};
    VkResult result = vulkan->vkGetPhysicalDeviceSurfaceCapabilities2KHR(vulkan->gpu, &question, &answer);
    mode->min_image_count = answer.surfaceCapabilities.minImageCount;
    mode->max_image_count = answer.surfaceCapabilities.maxImageCount;
    mode->compatible_count = compatible.presentModeCount < room ? compatible.presentModeCount : room;
    /* A true list holds the mode itself. For headless surfaces Mesa 25.0 leaves the list untouched. */
    if (!vkp_includes(mode->compatible, mode->compatible_count, mode->mode)) mode->compatible_count = 0;
    return vkp_check(result, "vkGetPhysicalDeviceSurfaceCapabilities2KHR", error);
}

static bool query_mode_capabilities(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpArena *arena,
                                    VkpSupport *support, VkpError *error) {
    if (!has_mode_capabilities(vulkan)) return true;
    support->mode_capabilities =
        vkp_arena_array(arena, support->mode_count, sizeof *support->mode_capabilities);
    if (!vkp_check_memory(support->mode_capabilities, error)) return false;
    for (uint32_t i = 0; i < support->mode_count; i++) {
        if (vkp_is_shared_mode(support->modes[i]) || !vkp_name_entry(VKP_PRESENT_MODES, support->modes[i]))
            continue;
        VkpModeCapabilities *mode = &support->mode_capabilities[support->mode_capability_count++];
        mode->mode = support->modes[i];
        mode->compatible = vkp_arena_array(arena, support->mode_count, sizeof *mode->compatible);
        if (!vkp_check_memory(mode->compatible, error) ||
            !query_mode(vulkan, surface, support->mode_count, mode, error))
            return false;
    }
    return true;
}

#else

#define query_mode_capabilities(vulkan, surface, arena, support, error) true

#endif

bool vkp_support_update(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpSupport *support, VkpError *error) {
    return vkp_check(
        vulkan->vkGetPhysicalDeviceSurfaceCapabilitiesKHR(vulkan->gpu, surface, &support->capabilities),
        "vkGetPhysicalDeviceSurfaceCapabilitiesKHR", error);
}

#ifdef VK_KHR_present_wait2

/* Each of the newer extensions has to be asked of the surface too. */
static void query_newer_sources(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpTimingSupport *timing) {
    VkSurfaceCapabilitiesPresentId2KHR ids = {.sType =
                                                  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR};
    VkSurfaceCapabilitiesPresentWait2KHR waits = {
        .sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR};
    if (vkp_has_features(vulkan, VKP_FEATURE_PRESENT_WAIT2) && vulkan->vkWaitForPresent2KHR)
        ids.pNext = &waits;
    VkSurfaceCapabilities2KHR answer = {.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR, .pNext = &ids};
#ifdef VK_EXT_present_timing
    VkPresentTimingSurfaceCapabilitiesEXT times = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT, .pNext = &ids};
    if (vkp_has_features(vulkan, VKP_FEATURE_PRESENT_TIMING) && vulkan->vkGetPastPresentationTimingEXT &&
        vulkan->vkGetCalibratedTimestampsKHR)
        answer.pNext = &times;
#endif
    VkPhysicalDeviceSurfaceInfo2KHR question = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                                .surface = surface};
    if (vulkan->vkGetPhysicalDeviceSurfaceCapabilities2KHR(vulkan->gpu, &question, &answer) != VK_SUCCESS ||
        !ids.presentId2Supported)
        return;
    timing->has_present_wait2 = waits.presentWait2Supported;
#ifdef VK_EXT_present_timing
    /* The earlier stages say nothing of the screen, and the later one adds the display's own delay to its
     * refresh. */
    uint32_t stages = times.presentTimingSupported ? times.presentStageQueries : 0;
    timing->stage = stages & VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT;
    if (!timing->stage) timing->stage = stages & VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT;
    timing->takes_target_times = timing->stage && times.presentAtAbsoluteTimeSupported &&
                                 vkp_has_features(vulkan, VKP_FEATURE_PRESENT_AT_ABSOLUTE_TIME);
#endif
}

#endif

static VkpTimingSupport query_sources(const VkpVulkan *vulkan, VkSurfaceKHR surface) {
    VkpTimingSupport timing = {.is_known = true};
    bool can_wait = false;
#ifdef VK_KHR_present_wait2
    if (vkp_has_features(vulkan, VKP_FEATURE_PRESENT_ID2)) query_newer_sources(vulkan, surface, &timing);
#else
    (void)surface;
#endif
#ifdef VK_KHR_present_wait
    can_wait = vkp_has_features(vulkan, VKP_FEATURE_PRESENT_WAIT) && vulkan->vkWaitForPresentKHR;
#endif
    /* The older form needs no new swapchain, and the validation layer wrongly forbids the newer on a second
     * thread. */
    if (can_wait) timing.has_present_wait2 = false;
    if (can_wait || timing.has_present_wait2) timing.offered |= 1U << VKP_SOURCE_PRESENT_WAIT;
    if (timing.stage) timing.offered |= 1U << VKP_SOURCE_PRESENT_TIMING;
    if (vulkan->vkGetPastPresentationTimingGOOGLE) timing.offered |= 1U << VKP_SOURCE_DISPLAY_TIMING;
    return timing;
}

bool vkp_support_query(const VkpVulkan *vulkan, VkSurfaceKHR surface, VkpArena *arena, VkpSupport *support,
                       VkpError *error) {
    *support = (VkpSupport){
        .takes_hdr_metadata =
            vkp_has_device_extension(vulkan, VK_EXT_HDR_METADATA_EXTENSION_NAME) ? VKP_YES : VKP_NO,
        .has_mutable_format = vkp_has_device_extension(vulkan, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME)
                                  ? VKP_YES
                                  : VKP_NO,
        .timing = query_sources(vulkan, surface),
    };
    /* The capabilities come last, as they are the quickest to go stale. */
    return query_pairs(vulkan, surface, arena, support, error) &&
           query_modes(vulkan, surface, arena, support, error) &&
           query_format_usages(vulkan, arena, support, error) &&
           query_mode_capabilities(vulkan, surface, arena, support, error) &&
           vkp_support_update(vulkan, surface, support, error);
}
