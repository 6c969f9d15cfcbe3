#include "swapchain.h"

#include "core/base/thread.h"
#include "core/process/effects.h"
#include "frame.h"
#include "host.h"
#include <stdlib.h>

/* A plain os.exit destroys no swapchain, and a wait for a present must not enter a driver that has been torn
 * down. */
static void end_waits_at_exit(VkpDevice *device) {
    if (device->ends_waits_at_exit ||
        !(device->vulkan.features & (VKP_FEATURE_PRESENT_WAIT | VKP_FEATURE_PRESENT_WAIT2)))
        return;
    vkp_at_exit(vkp_threads_end_all);
    device->ends_waits_at_exit = true;
}

static bool note_built(VkpSwapchain *swapchain, VkpResult result, VkpError *error) {
    vkp_frame_note_memory(swapchain);
    if (vkp_config(swapchain->presenter)->timing) end_waits_at_exit(swapchain->device);
    return vkp_check_presenter(swapchain, result, error);
}

bool vkp_swapchain_configure(VkpSwapchain *swapchain, const VkpSettings *request, VkpError *error) {
    return vkp_device_is_usable(swapchain->device, error) &&
           note_built(swapchain, vkp_configure(swapchain->presenter, request), error);
}

bool vkp_swapchain_recreate(VkpSwapchain *swapchain, VkpError *error) {
    return vkp_device_is_usable(swapchain->device, error) &&
           note_built(swapchain, vkp_recreate(swapchain->presenter), error);
}

static void release_swapchain(VkpNode *node) {
    VkpSwapchain *swapchain = (VkpSwapchain *)node;
    vkp_frame_discard(swapchain);
    /* A renderer may have used queues that the presenter does not know. */
    if (swapchain->frame.slot) vkp_device_finish(swapchain->device);
    vkp_presenter_destroy(swapchain->presenter);
    vkp_slots_destroy(swapchain);
    free(swapchain->surface_failure);
}

static void vacate_window(const VkpSurface *surface) {
    VKP_EACH_OF_TYPE(link, surface->node.graph, VKP_SWAPCHAIN) {
        if (!vkp_surface_shares_window(((const VkpSwapchain *)link->node)->surface, surface)) continue;
        vkp_node_destroy(link->node, VKP_REPLACED);
        return;
    }
}

/* A surface that turns out to be lost is made again. Whatever is on it goes first. */
static bool find_present_family(VkpSwapchain *swapchain, VkpError *error) {
    VkpSurface *surface = swapchain->surface;
    if (vkp_device_present_family(swapchain->device, surface, &swapchain->present_family, error)) return true;
    if (error->code != VKP_SURFACE_LOST || !surface->handle) return false;
    vacate_window(surface);
    vkp_surface_forget(surface);
    return vkp_device_present_family(swapchain->device, surface, &swapchain->present_family, error);
}

static bool create_presenter(VkpSwapchain *swapchain, const VkpSettings *request, VkpError *error) {
    VkpPresenterInfo info = vkp_describe_for_presenter(swapchain);
    VkpResult result = vkp_presenter_create(&info, request, &swapchain->presenter);
    return vkp_check_memory(swapchain->presenter, error) && vkp_check_presenter(swapchain, result, error);
}

VkpSwapchain *vkp_swapchain_create(VkpDevice *device, VkpSurface *surface, const VkpSettings *request,
                                   VkpError *error) {
    if (!vkp_device_is_usable(device, error)) return NULL;
    VkpSwapchain *swapchain =
        vkp_node_new(device->node.graph, VKP_SWAPCHAIN, sizeof *swapchain, release_swapchain, error);
    if (!swapchain) return NULL;
    swapchain->device = device;
    swapchain->surface = surface;
    swapchain->graphics_family = device->gpu.roles[VKP_GRAPHICS];
    swapchain->graphics_queue = vkp_device_queue(device, swapchain->graphics_family);
    if (!find_present_family(swapchain, error) || !create_presenter(swapchain, request, error))
        return vkp_node_abandon(&swapchain->node);
    vacate_window(surface);
    if (!vkp_swapchain_recreate(swapchain, error)) return vkp_node_abandon(&swapchain->node);
    if (device->gpu.roles[VKP_PRESENT] == VKP_NO_FAMILY)
        device->gpu.roles[VKP_PRESENT] = swapchain->present_family;
    return vkp_node_admit(&swapchain->node, &surface->node, &device->node);
}
