#include "surface_support.h"

#include "core/color/pixel_format.h"

_Static_assert(sizeof(VkpPair) == sizeof(VkSurfaceFormatKHR), "pairs are read straight from the driver");

static bool query_pairs(const VkpSurface *surface, const VkpGpu *gpu, VkpArena *arena, VkpSupport *support,
                        VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkSurfaceFormatKHR)};
    while (vkp_listing_continues(&list))
        list.result =
            vkGetPhysicalDeviceSurfaceFormatsKHR(gpu->handle, surface->handle, &list.count, list.items);
    support->pairs = list.items;
    support->pair_count = list.count;
    return vkp_check(list.result, "vkGetPhysicalDeviceSurfaceFormatsKHR", error);
}

static bool query_modes(const VkpSurface *surface, const VkpGpu *gpu, VkpArena *arena, VkpSupport *support,
                        VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkPresentModeKHR)};
    while (vkp_listing_continues(&list))
        list.result =
            vkGetPhysicalDeviceSurfacePresentModesKHR(gpu->handle, surface->handle, &list.count, list.items);
    support->modes = list.items;
    support->mode_count = list.count;
    return vkp_check(list.result, "vkGetPhysicalDeviceSurfacePresentModesKHR", error);
}

VkImageUsageFlags vkp_format_usage(const VkpGpu *gpu, uint32_t format) {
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
    vkGetPhysicalDeviceFormatProperties(gpu->handle, (VkFormat)format, &properties);
    VkFormatFeatureFlags features = properties.optimalTilingFeatures;
    /* Vulkan 1.0 has no bits for transfers, and allows them on every format that it supports. */
    if (features && gpu->usable_version < VK_API_VERSION_1_1)
        features |= VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    VkImageUsageFlags usage = ~0U;
    for (uint32_t i = 0; i < VKP_COUNT(NEEDS); i++)
        if (!(features & NEEDS[i].feature)) usage &= ~NEEDS[i].usage;
    return usage;
}

static bool query_format_usages(const VkpGpu *gpu, VkpArena *arena, VkpSupport *support, VkpError *error) {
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
            (VkpFormatUsage){format, may_ask ? vkp_format_usage(gpu, format) : 0};
    }
    return true;
}

#ifdef VK_EXT_surface_maintenance1

static bool has_mode_capabilities(const VkpInstance *instance, const VkpGpu *gpu) {
    return instance->get_capabilities2 &&
           ((vkp_instance_has(instance, "VK_KHR_surface_maintenance1") &&
             vkp_strings_has(&gpu->extensions, "VK_KHR_swapchain_maintenance1")) ||
            (vkp_instance_has(instance, "VK_EXT_surface_maintenance1") &&
             vkp_strings_has(&gpu->extensions, "VK_EXT_swapchain_maintenance1")));
}

static bool query_mode(const VkpSurface *surface, const VkpGpu *gpu, uint32_t room, VkpModeCapabilities *mode,
                       VkpError *error) {
    VkSurfacePresentModeEXT which = {.sType = VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT,
                                     .presentMode = (VkPresentModeKHR)mode->mode};
    VkPhysicalDeviceSurfaceInfo2KHR question = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                                .pNext = &which,
                                                .surface = surface->handle};
    VkSurfacePresentModeCompatibilityEXT compatible = {
        .sType = VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT,
        .presentModeCount = room,
        .pPresentModes = (VkPresentModeKHR *)mode->compatible,
    };
    VkSurfaceCapabilities2KHR answer = {.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR,
                                        .pNext = &compatible};
    VkResult result = surface->instance->get_capabilities2(gpu->handle, &question, &answer);
    mode->min_image_count = answer.surfaceCapabilities.minImageCount;
    mode->max_image_count = answer.surfaceCapabilities.maxImageCount;
    mode->compatible_count = compatible.presentModeCount < room ? compatible.presentModeCount : room;
    /* A true list holds the mode itself. For headless surfaces Mesa 25.0 leaves the list untouched. */
    if (!vkp_includes(mode->compatible, mode->compatible_count, mode->mode)) mode->compatible_count = 0;
    return vkp_check(result, "vkGetPhysicalDeviceSurfaceCapabilities2KHR", error);
}

static bool query_mode_capabilities(const VkpSurface *surface, const VkpGpu *gpu, VkpArena *arena,
                                    VkpSupport *support, VkpError *error) {
    if (!has_mode_capabilities(surface->instance, gpu)) return true;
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
            !query_mode(surface, gpu, support->mode_count, mode, error))
            return false;
    }
    return true;
}

#else

#define query_mode_capabilities(surface, gpu, arena, support, error) true

#endif

bool vkp_support_update(VkpSurface *surface, const VkpGpu *gpu, VkpSupport *support, VkpError *error) {
    return vkp_check(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->handle, surface->handle, &support->capabilities),
        "vkGetPhysicalDeviceSurfaceCapabilitiesKHR", error);
}

bool vkp_support_query(VkpSurface *surface, const VkpGpu *gpu, uint32_t present_family, VkpArena *arena,
                       VkpSupport *support, VkpError *error) {
    *support = (VkpSupport){
        .separate_present_family = present_family != gpu->roles[VKP_GRAPHICS],
        .present_only_family = !(gpu->families[present_family].flags &
                                 (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT)),
        .takes_hdr_metadata =
            vkp_strings_has(&gpu->extensions, VK_EXT_HDR_METADATA_EXTENSION_NAME) ? VKP_YES : VKP_NO,
        .has_mutable_format =
            vkp_strings_has(&gpu->extensions, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME) ? VKP_YES
                                                                                              : VKP_NO,
    };
    /* The capabilities come last, as they are the quickest to go stale. */
    return query_pairs(surface, gpu, arena, support, error) &&
           query_modes(surface, gpu, arena, support, error) &&
           query_format_usages(gpu, arena, support, error) &&
           query_mode_capabilities(surface, gpu, arena, support, error) &&
           vkp_support_update(surface, gpu, support, error);
}

VkpWindowFacts vkp_window_facts(const VkpSurface *surface) {
    const VkpWindow *window = surface->window;
    return window ? (VkpWindowFacts){true, window->transparent, window->framebuffer} : (VkpWindowFacts){0};
}
