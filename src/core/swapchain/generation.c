#include "generation.h"

#include <stdlib.h>
#include <string.h>

/* Mesa describes extended_srgb_linear to a compositor as plain linear light, in which 1.0 is reference white.
 */
static uint32_t space_as_shown(const VkpDevice *device, bool on_wayland, uint32_t space) {
    bool is_relative =
        on_wayland && !device->instance->simulation.has_report && strstr(device->gpu.driver, "Mesa");
    return is_relative && space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ? VKP_SCRGB_WITH_WHITE_AT_1
                                                                           : space;
}

VkpGeneration *vkp_generation_follow(const VkpSwapchainInfo *info, VkpPresenter *presenter, VkpDevice *device,
                                     bool on_wayland) {
    if (!*info->data) *info->data = calloc(1, sizeof(VkpGeneration) + info->image_count * sizeof(VkpTarget));
    VkpGeneration *generation = *info->data;
    if (!generation) return NULL;
    const VkpConfig *config = info->config;
    generation->device = device;
    generation->presenter = presenter;
    generation->number = info->number;
    generation->revision = info->revision;
    generation->config = *config;
    generation->supported_usage = info->supported_usage;
    generation->image_count = info->image_count;
    generation->encoding = vkp_encoding_of(
        config->format, space_as_shown(device, on_wayland, config->color_space), config->raw_color,
        config->composite_alpha == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR);
    return generation;
}

void vkp_generation_destroy(VkpGeneration *generation) {
    VkDevice device = generation->device->handle;
    if (generation->pool) vkDestroyCommandPool(device, generation->pool, NULL);
    for (VkpTarget *image = generation->images; image < generation->images + generation->image_count;
         image++) {
        if (image->framebuffer) vkDestroyFramebuffer(device, image->framebuffer, NULL);
        for (uint32_t i = 0; image->layers && i < generation->config.array_layers; i++)
            if (image->layers[i]) vkDestroyFramebuffer(device, image->layers[i], NULL);
        free((void *)image->layers);
    }
    if (generation->pass) vkDestroyRenderPass(device, generation->pass, NULL);
    free(generation);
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
           VKP_FAIL(error, VKP_UNSUPPORTED,
                    "the frame is %ux%u, and this GPU draws on %ux%u at most; use a smaller window",
                    size.width, size.height, most.width, most.height);
}

static bool create_framebuffer(const VkpGeneration *generation, const VkpTarget *image, uint32_t first_layer,
                               VkFramebuffer *framebuffer, VkpError *error) {
    VkImageView view;
    VkpResult result = vkp_image_view(generation->presenter, (uint32_t)(image - generation->images),
                                      (VkFormat)generation->config.format, first_layer, &view);
    if (result != VKP_OK) return VKP_FAIL(error, result, "%s", vkp_error_message(generation->presenter));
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

bool vkp_generation_ensure_target(VkpGeneration *generation, VkpTarget *image, VkpError *error) {
    return (generation->pass || create_pass(generation, error)) &&
           (image->framebuffer || create_framebuffer(generation, image, 0, &image->framebuffer, error));
}

VkFramebuffer vkp_generation_framebuffer(VkpGeneration *generation, VkpTarget *image, uint32_t first_layer,
                                         VkpError *error) {
    if (!vkp_generation_ensure_target(generation, image, error)) return VK_NULL_HANDLE;
    if (first_layer == 0) return image->framebuffer;
    if (!image->layers)
        image->layers = (VkFramebuffer *)calloc(generation->config.array_layers, sizeof(VkFramebuffer));
    if (!vkp_check_memory((const void *)image->layers, error)) return VK_NULL_HANDLE;
    if (!image->layers[first_layer])
        create_framebuffer(generation, image, first_layer, &image->layers[first_layer], error);
    return image->layers[first_layer];
}

VkCommandBuffer vkp_generation_barrier(VkpGeneration *generation, VkpTarget *image, VkpImageUse from,
                                       VkpImageUse to, VkpError *error) {
    VkCommandBuffer *kept = to == VKP_PRESENTED ? &image->barriers[1][from] : &image->barriers[0][to],
                    commands = *kept;
    if (commands) return commands;
    VkpDevice *device = generation->device;
    /* An image can be acquired again before its last frame has run. */
    if (!vkp_commands_create(&device->vulkan, device->gpu.roles[VKP_GRAPHICS], &generation->pool, &commands,
                             error) ||
        !vkp_commands_begin(&device->vulkan, commands, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT, error))
        return NULL;
    VkpTransition transition = {
        .image = image->handle, .layers = generation->config.array_layers, .from = from, .to = to};
    vkp_record_transition(commands, &transition);
    if (!vkp_check(vkEndCommandBuffer(commands), "vkEndCommandBuffer", error)) return NULL;
    *kept = commands;
    return commands;
}
