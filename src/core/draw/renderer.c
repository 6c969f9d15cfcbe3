#include "renderer.h"

#include "core/swapchain/frame.h"

void vkp_renderer_finish(VkpDevice *device) {
    VkpError ignored; /* a frame that cannot be submitted is blank again, which serves as well */
    VKP_EACH_OF_TYPE(link, device->node.graph, VKP_SWAPCHAIN) {
        VkpSwapchain *swapchain = (VkpSwapchain *)link->node;
        if (swapchain->device != device || device->vulkan.lost) continue;
        if (!vkp_frame_is_open(swapchain)) continue;
        if (swapchain->frame.contents.has_external_commands || vkp_frame_awaits_renderer(swapchain))
            vkp_frame_flush(swapchain, &ignored);
    }
    vkp_device_finish(device);
}

static void release_renderer(VkpNode *node) {
    VkpRenderer *renderer = (VkpRenderer *)node;
    vkp_renderer_finish(renderer->device);
    if (renderer->release) renderer->release(renderer->state, renderer->device->handle);
}

VkpRenderer *vkp_renderer_create(VkpDevice *device, size_t state_size, void (*release)(void *, VkDevice),
                                 VkpError *error) {
    VkpRenderer *renderer = vkp_node_new(device->node.graph, VKP_RENDERER, sizeof *renderer + state_size,
                                         release_renderer, error);
    if (!renderer) return NULL;
    renderer->device = device;
    renderer->release = release;
    return vkp_node_admit(&renderer->node, &device->node, NULL);
}
