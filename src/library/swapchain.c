#include "swapchain.h"

#include "core/base/system.h"
#include <stdlib.h>
#include <string.h>

static bool suits_image_count(const VkpModeCapabilities *mode, uint32_t count) {
    return mode && count >= mode->min_image_count &&
           (mode->max_image_count == 0 || count <= mode->max_image_count);
}

/* Its own mode, and with maintenance1 each compatible one that is content with as many images. */
static void list_modes(VkpChain *chain, const VkpSupport *support, const VkpConfig *config) {
    const VkpModeCapabilities *own = vkp_mode_capabilities(support, config->present_mode);
    chain->lists_modes = vkp_has_features(chain->vulkan, VKP_FEATURE_SWAPCHAIN_MAINTENANCE1) &&
                         suits_image_count(own, config->min_image_count) && own->compatible_count > 0;
    chain->modes[chain->mode_count++] = config->present_mode;
    for (uint32_t i = 0; chain->lists_modes && i < own->compatible_count; i++) {
        uint32_t mode = own->compatible[i];
        if (chain->mode_count < VKP_MAX_SWITCHABLE_MODES &&
            !vkp_includes(chain->modes, chain->mode_count, mode) &&
            suits_image_count(vkp_mode_capabilities(support, mode), config->min_image_count))
            chain->modes[chain->mode_count++] = mode;
    }
}

/* Vulkan wants the images' own format among them. */
static uint32_t list_formats(const VkpConfig *config, VkFormat formats[1 + VKP_MAX_VIEW_FORMATS]) {
    uint32_t count = 0;
    formats[count++] = (VkFormat)config->format;
    for (uint32_t i = 0; i < config->view_formats.count; i++)
        if (config->view_formats.values[i] != config->format)
            formats[count++] = (VkFormat)config->view_formats.values[i];
    return count;
}

/* The newer sources have to be announced when the swapchain is made. By number, as older headers lack them.
 */
static VkSwapchainCreateFlagsKHR timing_flags_for(const VkpConfig *config, const VkpSupport *support) {
    enum { PRESENT_ID_2 = 0x40, PRESENT_WAIT_2 = 0x80, PRESENT_TIMING = 0x200 };
    if (config->timing_source == VKP_SOURCE_PRESENT_TIMING) return PRESENT_ID_2 | PRESENT_TIMING;
    return config->timing_source == VKP_SOURCE_PRESENT_WAIT && support->timing.has_present_wait2
               ? PRESENT_ID_2 | PRESENT_WAIT_2
               : 0;
}

static bool create_handle(VkpChain *chain, const VkpChainRecipe *recipe, VkpError *error) {
    const VkpConfig *config = recipe->config;
    bool concurrent = config->sharing == VK_SHARING_MODE_CONCURRENT;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .flags = chain->timing_flags,
        .surface = recipe->surface,
        .minImageCount = config->min_image_count,
        .imageFormat = (VkFormat)config->format,
        .imageColorSpace = (VkColorSpaceKHR)config->color_space,
        .imageExtent = config->extent,
        .imageArrayLayers = config->array_layers,
        .imageUsage = config->usage,
        .imageSharingMode = (VkSharingMode)config->sharing,
        .queueFamilyIndexCount = concurrent ? 2 : 0,
        .pQueueFamilyIndices = concurrent ? recipe->families : NULL,
        .preTransform = (VkSurfaceTransformFlagBitsKHR)config->pre_transform,
        .compositeAlpha = (VkCompositeAlphaFlagBitsKHR)config->composite_alpha,
        .presentMode = (VkPresentModeKHR)config->present_mode,
        .clipped = config->clipped,
        .oldSwapchain = recipe->old,
    };
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentModesCreateInfoEXT modes = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT,
        .presentModeCount = chain->mode_count,
        .pPresentModes = (const VkPresentModeKHR *)chain->modes,
    };
    if (chain->lists_modes) info.pNext = &modes;
#endif
    VkFormat formats[1 + VKP_MAX_VIEW_FORMATS];
    VkImageFormatListCreateInfo list = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
                                        .pNext = info.pNext,
                                        .viewFormatCount = list_formats(config, formats),
                                        .pViewFormats = formats};
    if (list.viewFormatCount > 1) {
        info.flags |= VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
        info.pNext = &list;
    }
    VkSwapchainKHR handle;
    VkResult result = chain->vulkan->vkCreateSwapchainKHR(chain->vulkan->device, &info, NULL, &handle);
    if (!vkp_check_device(chain->vulkan, result, "vkCreateSwapchainKHR", error)) return false;
    chain->info.handle = handle;
    return true;
}

static bool fetch_images(VkpChain *chain, VkpError *error) {
    VkpListing list = {.arena = &chain->arena, .item_size = sizeof(VkImage)};
    while (vkp_listing_continues(&list))
        list.result = chain->vulkan->vkGetSwapchainImagesKHR(chain->vulkan->device, chain->info.handle,
                                                             &list.count, list.items);
    if (!vkp_check(list.result, "vkGetSwapchainImagesKHR", error)) return false;
    chain->images = vkp_arena_array(&chain->arena, list.count, sizeof *chain->images);
    if (!vkp_check_memory(chain->images, error)) return false;
    chain->info.image_count = list.count;
    chain->info.images = list.items;
    return true;
}

VkpChain *vkp_chain_create(const VkpChainRecipe *recipe, VkpError *error) {
    VkpChain *chain = calloc(1, sizeof *chain);
    if (!vkp_check_memory(chain, error)) return NULL;
    chain->vulkan = recipe->vulkan;
    chain->info.config = &chain->config;
    chain->info.supported_usage = recipe->support->capabilities.supportedUsageFlags;
    chain->info.data = &chain->data;
    chain->timing_flags = timing_flags_for(recipe->config, recipe->support);
    chain->info.number = vkp_unique_number();
    memcpy(chain->families, recipe->families, sizeof chain->families);
    list_modes(chain, recipe->support, recipe->config);
    if (!create_handle(chain, recipe, error) || !fetch_images(chain, error)) {
        vkp_chain_destroy(chain);
        return NULL;
    }
    return chain;
}

void vkp_chain_destroy(VkpChain *chain) {
    VkpVulkan *vulkan = chain->vulkan;
    for (uint32_t i = 0; i < VKP_COUNT(chain->pools); i++)
        if (chain->pools[i]) vulkan->vkDestroyCommandPool(vulkan->device, chain->pools[i], NULL);
    uint32_t count = chain->images ? chain->info.image_count : 0;
    for (uint32_t i = 0; i < count; i++)
        for (const VkpView *view = &chain->images[i].view; view; view = view->next)
            if (view->handle) vulkan->vkDestroyImageView(vulkan->device, view->handle, NULL);
    /* The swapchain goes before what its presents refer to. */
    if (chain->info.handle) vulkan->vkDestroySwapchainKHR(vulkan->device, chain->info.handle, NULL);
    for (uint32_t i = 0; i < count; i++) {
        vkp_semaphore_destroy(vulkan, chain->images[i].render_finished);
        vkp_fence_destroy(vulkan, &chain->images[i].presented);
    }
    vkp_arena_free(&chain->arena);
    free(chain);
}

const char *vkp_chain_conflict(const VkpChain *chain, const VkpConfig *config, const VkpSupport *support) {
    const VkpConfig *own = &chain->config;
    bool same_images = own->format == config->format && own->color_space == config->color_space &&
                       vkp_same_extent(own->extent, config->extent) && own->usage == config->usage &&
                       own->array_layers == config->array_layers && own->sharing == config->sharing &&
                       memcmp(&own->view_formats, &config->view_formats, sizeof own->view_formats) == 0;
    bool same_showing = own->pre_transform == config->pre_transform &&
                        own->composite_alpha == config->composite_alpha && own->clipped == config->clipped &&
                        own->hdr_metadata.given <= config->hdr_metadata.given;
    if (!same_images || !same_showing) return "other settings changed too";
    if (timing_flags_for(config, support) & ~chain->timing_flags) return "the source of timing needs that";
    bool can_switch = vkp_includes(chain->modes, chain->mode_count, config->present_mode);
    if (!can_switch && !vkp_has_features(chain->vulkan, VKP_FEATURE_SWAPCHAIN_MAINTENANCE1))
        return !chain->vulkan->device_has_all
                   ? "the adopted device does not list swapchain_maintenance1 in its features"
                   : "the driver lacks swapchain maintenance1";
    if (own->min_image_count != config->min_image_count) return "the image count changed with it";
    return can_switch ? NULL : "the driver cannot switch between these two modes";
}

static void send_hdr_metadata(const VkpChain *chain, const VkpHdr *hdr) {
    VkHdrMetadataEXT metadata = {
        .sType = VK_STRUCTURE_TYPE_HDR_METADATA_EXT,
        .displayPrimaryRed = hdr->red,
        .displayPrimaryGreen = hdr->green,
        .displayPrimaryBlue = hdr->blue,
        .whitePoint = hdr->white,
        .maxLuminance = hdr->max_luminance,
        .minLuminance = hdr->min_luminance,
        .maxContentLightLevel = hdr->max_content_light_level,
        .maxFrameAverageLightLevel = hdr->max_frame_average_light_level,
    };
    chain->vulkan->vkSetHdrMetadataEXT(chain->vulkan->device, 1, &chain->info.handle, &metadata);
}

void vkp_chain_apply(VkpChain *chain, const VkpConfig *config, uint64_t revision) {
    chain->config = *config;
    chain->info.revision = revision;
    if (config->hdr_metadata.given && chain->vulkan->vkSetHdrMetadataEXT)
        send_hdr_metadata(chain, &config->hdr_metadata);
}

/* An image can be acquired again before its last frame has run. The semaphores make the writes visible. */
static bool record_transfer(VkpChain *chain, uint32_t index, int half, VkpError *error) {
    VkpVulkan *vulkan = chain->vulkan;
    VkCommandBuffer commands;
    if (!vkp_commands_create(vulkan, chain->families[half], &chain->pools[half], &commands, error) ||
        !vkp_commands_begin(vulkan, commands, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT, error))
        return false;
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .oldLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .srcQueueFamilyIndex = chain->families[0],
        .dstQueueFamilyIndex = chain->families[1],
        .image = chain->info.images[index],
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, chain->config.array_layers},
    };
    vulkan->vkCmdPipelineBarrier(commands, VKP_WAITING_STAGES, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0,
                                 NULL, 0, NULL, 1, &barrier);
    if (!vkp_check(vulkan->vkEndCommandBuffer(commands), "vkEndCommandBuffer", error)) return false;
    chain->images[index].transfer[half] = commands;
    return true;
}

bool vkp_chain_ensure_transfer(VkpChain *chain, uint32_t index, VkpError *error) {
    const VkCommandBuffer *halves = chain->images[index].transfer;
    return (halves[0] || record_transfer(chain, index, 0, error)) &&
           (halves[1] || record_transfer(chain, index, 1, error));
}
