#include "native_frame.h"

#include "core/draw/draw.h"
#include "core/swapchain/frame.h"

VkpresentDevice bind_describe_device(const VkpDevice *device) {
    uint32_t family = device->gpu.roles[VKP_GRAPHICS];
    return (VkpresentDevice){
        .instance = device->instance->handle,
        .gpu = device->gpu.handle,
        .device = device->handle,
        .graphics_queue = vkp_device_queue(device, family),
        .graphics_family = family,
        .api_version = device->gpu.usable_version,
    };
}

VkpresentFrame bind_describe_frame(const VkpSwapchain *swapchain) {
    const VkpGeneration *generation = vkp_current(swapchain);
    return (VkpresentFrame){
        .device = bind_describe_device(swapchain->device),
        .image = swapchain->frame.image->handle,
        .view = swapchain->frame.image->view,
        .render_pass = generation->pass,
        .framebuffer = swapchain->frame.image->framebuffer,
        .format = (VkFormat)generation->config.format,
        .color_space = (VkColorSpaceKHR)generation->config.color_space,
        .composite_alpha = (VkCompositeAlphaFlagBitsKHR)generation->config.composite_alpha,
        .pre_transform = (VkSurfaceTransformFlagBitsKHR)generation->config.pre_transform,
        .extent = generation->config.extent,
        .array_layers = generation->config.array_layers,
        .image_index = vkp_frame_index(swapchain),
        .image_count = generation->image_count,
        .slot = swapchain->frame.acquired->slot,
        .generation = generation->number,
    };
}

bool bind_begin_external(VkpSwapchain *swapchain, VkpresentFrame *frame, VkpError *error) {
    if (!vkp_draw_begin_external(swapchain, error)) return false;
    *frame = bind_describe_frame(swapchain);
    frame->commands = vkp_frame_commands(swapchain);
    frame->layout = vkp_layout_for(VKP_EXTERNAL);
    return true;
}
