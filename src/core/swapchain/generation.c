#include "generation.h"

#include "core/base/system.h"
#include "views.h"
#include <stdlib.h>
#include <string.h>

static bool suits_image_count(const VkpModeCapabilities *mode, uint32_t count) {
    return mode && count >= mode->min_image_count &&
           (mode->max_image_count == 0 || count <= mode->max_image_count);
}

/* Its own mode, and with maintenance1 each compatible one that is content with as many images. */
static void list_modes(VkpGeneration *generation, const VkpSupport *support, const VkpConfig *config) {
    const VkpModeCapabilities *own = vkp_mode_capabilities(support, config->present_mode);
    generation->lists_modes = generation->device->has_maintenance1 &&
                              suits_image_count(own, config->min_image_count) && own->compatible_count > 0;
    generation->modes[generation->mode_count++] = config->present_mode;
    for (uint32_t i = 0; generation->lists_modes && i < own->compatible_count; i++) {
        uint32_t mode = own->compatible[i];
        if (generation->mode_count < VKP_MAX_SWITCHABLE_MODES &&
            !vkp_includes(generation->modes, generation->mode_count, mode) &&
            suits_image_count(vkp_mode_capabilities(support, mode), config->min_image_count))
            generation->modes[generation->mode_count++] = mode;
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

static bool create_handle(VkpGeneration *generation, const VkpGenerationRecipe *recipe, VkpError *error) {
    const VkpConfig *config = recipe->config;
    bool concurrent = config->sharing == VK_SHARING_MODE_CONCURRENT;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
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
        .presentModeCount = generation->mode_count,
        .pPresentModes = (const VkPresentModeKHR *)generation->modes,
    };
    if (generation->lists_modes) info.pNext = &modes;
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
    VkResult result = vkCreateSwapchainKHR(recipe->device->handle, &info, NULL, &handle);
    if (!vkp_device_check(recipe->device, result, "vkCreateSwapchainKHR", error)) return false;
    generation->handle = handle;
    return true;
}

static bool fetch_images(VkpGeneration *generation, VkpError *error) {
    VkpListing list = {.arena = &generation->arena, .item_size = sizeof(VkImage)};
    while (vkp_listing_continues(&list))
        list.result =
            vkGetSwapchainImagesKHR(generation->device->handle, generation->handle, &list.count, list.items);
    if (!vkp_check(list.result, "vkGetSwapchainImagesKHR", error)) return false;
    generation->images = vkp_arena_array(&generation->arena, list.count, sizeof *generation->images);
    if (!vkp_check_memory(generation->images, error)) return false;
    generation->image_count = list.count;
    for (uint32_t i = 0; i < list.count; i++) generation->images[i].handle = ((VkImage *)list.items)[i];
    return true;
}

VkpGeneration *vkp_generation_create(const VkpGenerationRecipe *recipe, VkpError *error) {
    VkpGeneration *generation = calloc(1, sizeof *generation);
    if (!vkp_check_memory(generation, error)) return NULL;
    generation->device = recipe->device;
    generation->on_wayland = recipe->on_wayland;
    generation->number = vkp_unique_number();
    memcpy(generation->families, recipe->families, sizeof generation->families);
    list_modes(generation, recipe->support, recipe->config);
    if (!create_handle(generation, recipe, error) || !fetch_images(generation, error)) {
        vkp_generation_destroy(generation);
        return NULL;
    }
    vkp_generation_apply(generation, recipe->config);
    return generation;
}

static void destroy_views(const VkpGeneration *generation, const VkpImage *image) {
    VkDevice device = generation->device->handle;
    if (image->framebuffer) vkDestroyFramebuffer(device, image->framebuffer, NULL);
    if (image->view) vkDestroyImageView(device, image->view, NULL);
    for (uint32_t i = 0; i < generation->config.view_formats.count; i++)
        if (image->other_views[i]) vkDestroyImageView(device, image->other_views[i], NULL);
    for (uint32_t i = 0; image->layers && i < generation->config.array_layers; i++) {
        if (image->layers[i].framebuffer) vkDestroyFramebuffer(device, image->layers[i].framebuffer, NULL);
        if (image->layers[i].view) vkDestroyImageView(device, image->layers[i].view, NULL);
    }
}

void vkp_generation_destroy(VkpGeneration *generation) {
    VkDevice device = generation->device->handle;
    for (uint32_t i = 0; i < VKP_COUNT(generation->pools); i++)
        if (generation->pools[i]) vkDestroyCommandPool(device, generation->pools[i], NULL);
    for (uint32_t i = 0; i < generation->image_count; i++) destroy_views(generation, &generation->images[i]);
    if (generation->pass) vkDestroyRenderPass(device, generation->pass, NULL);
    /* The swapchain goes before what its presents refer to. */
    if (generation->handle) vkDestroySwapchainKHR(device, generation->handle, NULL);
    for (uint32_t i = 0; i < generation->image_count; i++) {
        if (generation->images[i].render_finished)
            vkDestroySemaphore(device, generation->images[i].render_finished, NULL);
        vkp_fence_destroy(generation->device, &generation->images[i].presented);
    }
    vkp_arena_free(&generation->arena);
    free(generation);
}

const char *vkp_generation_conflict(const VkpGeneration *generation, const VkpConfig *config) {
    const VkpConfig *own = &generation->config;
    bool same_images = own->format == config->format && own->color_space == config->color_space &&
                       vkp_same_extent(own->extent, config->extent) && own->usage == config->usage &&
                       own->array_layers == config->array_layers && own->sharing == config->sharing &&
                       memcmp(&own->view_formats, &config->view_formats, sizeof own->view_formats) == 0;
    bool same_showing = own->pre_transform == config->pre_transform &&
                        own->composite_alpha == config->composite_alpha && own->clipped == config->clipped &&
                        own->hdr_metadata.given <= config->hdr_metadata.given;
    if (!same_images || !same_showing) return "other settings changed too";
    bool can_switch = vkp_includes(generation->modes, generation->mode_count, config->present_mode);
    if (!can_switch && !generation->device->has_maintenance1)
        return generation->device->is_adopted ? "swapchain maintenance1 is not used on an adopted device"
                                              : "the driver lacks swapchain maintenance1";
    if (own->min_image_count != config->min_image_count) return "the image count changed with it";
    return can_switch ? NULL : "the driver cannot switch between these two modes";
}

static void send_hdr_metadata(const VkpGeneration *generation, const VkpHdr *hdr) {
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
    generation->device->set_hdr_metadata(generation->device->handle, 1, &generation->handle, &metadata);
}

/* Mesa describes extended_srgb_linear to a compositor as plain linear light, in which 1.0 is reference white.
 */
static uint32_t space_as_shown(const VkpGeneration *generation, uint32_t space) {
    bool is_relative = generation->on_wayland && strstr(generation->device->gpu.driver, "Mesa");
    return is_relative && space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ? VKP_SCRGB_WITH_WHITE_AT_1
                                                                           : space;
}

void vkp_generation_apply(VkpGeneration *generation, const VkpConfig *config) {
    generation->config = *config;
    generation->encoding =
        vkp_encoding_of(config->format, space_as_shown(generation, config->color_space), config->raw_color,
                        config->composite_alpha == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR);
    if (config->hdr_metadata.given && generation->device->set_hdr_metadata)
        send_hdr_metadata(generation, &config->hdr_metadata);
}

static bool create_pass(VkpGeneration *generation, VkpError *error) {
    VkAttachmentDescription attachment = {
        .format = (VkFormat)generation->config.format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
    VkAttachmentReference target = {.layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &target};
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
    };
    return VKP_CREATE(vkCreateRenderPass(generation->device->handle, &info, NULL, &generation->pass),
                      "vkCreateRenderPass", generation->pass, error);
}

/* A surface can be larger than what its GPU draws on. */
static bool fits_framebuffer(const VkpGeneration *generation, VkpError *error) {
    VkPhysicalDeviceProperties gpu;
    vkGetPhysicalDeviceProperties(generation->device->gpu.handle, &gpu);
    VkExtent2D size = generation->config.extent,
               most = {gpu.limits.maxFramebufferWidth, gpu.limits.maxFramebufferHeight};
    return (size.width <= most.width && size.height <= most.height) ||
           VKP_FAIL(error, "unsupported",
                    "the frame is %ux%u, and this GPU draws on %ux%u at most; use a smaller window",
                    size.width, size.height, most.width, most.height);
}

static bool create_framebuffer(const VkpGeneration *generation, VkImageView view, uint32_t first_layer,
                               VkFramebuffer *framebuffer, VkpError *error) {
    VkFramebufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = generation->pass,
        .attachmentCount = 1,
        .pAttachments = &view,
        .width = generation->config.extent.width,
        .height = generation->config.extent.height,
        .layers = generation->config.array_layers - first_layer,
    };
    return fits_framebuffer(generation, error) &&
           VKP_CREATE(vkCreateFramebuffer(generation->device->handle, &info, NULL, framebuffer),
                      "vkCreateFramebuffer", *framebuffer, error);
}

bool vkp_generation_ensure_target(VkpGeneration *generation, VkpImage *image, VkpError *error) {
    return (generation->pass || create_pass(generation, error)) &&
           vkp_view_ensure(generation, image, generation->config.format, &image->view, error) &&
           (image->framebuffer || create_framebuffer(generation, image->view, 0, &image->framebuffer, error));
}

VkFramebuffer vkp_generation_framebuffer(VkpGeneration *generation, VkpImage *image, uint32_t first_layer,
                                         VkpError *error) {
    if (!vkp_generation_ensure_target(generation, image, error)) return VK_NULL_HANDLE;
    if (first_layer == 0) return image->framebuffer;
    if (!image->layers)
        image->layers =
            vkp_arena_array(&generation->arena, generation->config.array_layers, sizeof(VkpLayer));
    if (!vkp_check_memory(image->layers, error)) return VK_NULL_HANDLE;
    VkpLayer *layer = &image->layers[first_layer];
    if (!layer->framebuffer && vkp_layer_view_ensure(generation, image, first_layer, error))
        create_framebuffer(generation, layer->view, first_layer, &layer->framebuffer, error);
    return layer->framebuffer;
}

VkCommandBuffer vkp_generation_present_barrier(VkpGeneration *generation, VkpImage *image,
                                               VkpImageUse last_use, VkpRole role, VkpError *error) {
    VkCommandBuffer commands = image->present_barriers[role][last_use];
    if (commands) return commands;
    /* An image can be acquired again before its last frame has run. */
    if (!vkp_commands_create(generation->device, generation->families[role], &generation->pools[role],
                             &commands, error) ||
        !vkp_commands_begin(commands, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT, error))
        return NULL;
    VkpTransition transition = {
        .image = image->handle,
        .layers = generation->config.array_layers,
        .from = last_use,
        .to = VKP_PRESENTED,
        .families = vkp_generation_changes_owner(generation) ? generation->families : NULL,
        .on_new_owner = role == VKP_PRESENT,
    };
    vkp_record_transition(commands, &transition);
    if (!vkp_check(vkEndCommandBuffer(commands), "vkEndCommandBuffer", error)) return NULL;
    image->present_barriers[role][last_use] = commands;
    return commands;
}
