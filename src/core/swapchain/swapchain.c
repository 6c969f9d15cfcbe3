#include "swapchain.h"

#include "frame.h"
#include "generations.h"
#include "recreate.h"
#include "request.h"
#include "timing.h"

enum { MAX_ATTEMPTS = 4 };

bool vkp_swapchain_configure(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error) {
    if (!vkp_device_is_usable(swapchain->device, error)) return false;
    vkp_request_forget_support(&swapchain->settings);
    /* The building may have to wait, but a refusal comes at once and disturbs nothing. */
    if (vkp_request_draft(swapchain, request, error)) {
        if (vkp_frame_is_open(swapchain)) vkp_request_accept_draft(&swapchain->settings);
    } else if (!vkp_fit_note_failure(swapchain, error)) {
        return false;
    }
    vkp_request_begin_trial(&swapchain->settings, request);
    return vkp_refresh_for_script(swapchain, VKP_MAY_NOT_FIT, error);
}

bool vkp_swapchain_recreate(VkpSwapchain *swapchain, VkpError *error) {
    vkp_request_forget_support(&swapchain->settings);
    return vkp_device_is_usable(swapchain->device, error) &&
           vkp_refresh_for_script(swapchain, VKP_OUT_OF_DATE, error);
}

static void release_swapchain(VkpNode *node) {
    VkpSwapchain *swapchain = (VkpSwapchain *)node;
    VkpError ignored;
    vkp_timing_destroy(swapchain);
    for (int attempt = 0; attempt < MAX_ATTEMPTS && !vkp_frame_let_go(swapchain, &ignored); attempt++)
        continue;
    if (swapchain->generations.made > 0) vkp_device_finish(swapchain->device);
    vkp_generations_destroy(swapchain);
    vkp_in_flight_destroy(&swapchain->in_flight);
    vkp_request_destroy(&swapchain->settings);
}

static VkpNode *swapchain_on_same_window(const VkpSurface *surface) {
    VKP_EACH_OF_TYPE(link, surface->node.graph, VKP_SWAPCHAIN) {
        const VkpSwapchain *other = (const VkpSwapchain *)link->node;
        if (vkp_surface_shares_window(other->surface, surface)) return link->node;
    }
    return NULL;
}

static bool vacate_window(VkpSwapchain *swapchain, VkpError *error) {
    VkpNode *earlier = swapchain_on_same_window(swapchain->surface);
    if (!earlier) return true;
    if (!vkp_request_draft(swapchain, &swapchain->settings.asked, error) &&
        !vkp_fit_note_failure(swapchain, error))
        return false;
    vkp_node_destroy(earlier, VKP_REPLACED);
    return true;
}

VkpSwapchain *vkp_swapchain_create(VkpDevice *device, VkpSurface *surface, const VkpRequest *request,
                                   VkpError *error) {
    if (!vkp_device_is_usable(device, error)) return NULL;
    VkpSwapchain *swapchain =
        vkp_node_new(device->node.graph, VKP_SWAPCHAIN, sizeof *swapchain, release_swapchain, error);
    if (!swapchain) return NULL;
    swapchain->device = device;
    swapchain->surface = surface;
    vkp_in_flight_init(&swapchain->in_flight, device);
    vkp_request_init(&swapchain->settings, request);
    vkp_fit_init(swapchain);
    vkp_timing_init(swapchain);
    if (!vacate_window(swapchain, error) || !vkp_refresh_for_script(swapchain, VKP_OUT_OF_DATE, error))
        return vkp_node_abandon(&swapchain->node);
    if (device->gpu.roles[VKP_PRESENT] == VKP_NO_FAMILY)
        device->gpu.roles[VKP_PRESENT] = swapchain->settings.present_family;
    return vkp_node_admit(&swapchain->node, &surface->node, &device->node);
}
