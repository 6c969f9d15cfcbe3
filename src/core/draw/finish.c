#include "finish.h"

#include "core/base/clock.h"
#include "core/swapchain/frame.h"
#include "draw.h"
#include "overlay.h"

static bool finish(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_device_is_usable(swapchain->device, error) || !vkp_draw_background(swapchain, error))
        return false;
    if (!vkp_current(swapchain)->config.overlay) return true;
    /* A swapchain that allows no overlay still shows its frames, and `why` tells. */
    VkpError failure;
    if (vkp_draw_overlay(swapchain, &failure) || failure.code == VKP_UNSUPPORTED) return true;
    *error = failure;
    return false;
}

bool vkp_finish_and_present(VkpSwapchain *const *swapchains, uint32_t count, VkpError *error) {
    double began = vkp_now();
    VkpSwapchain *submitted[VKP_MAX_PRESENTED_AT_ONCE];
    VkpPresenter *presenters[VKP_MAX_PRESENTED_AT_ONCE];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (finish(swapchains[i], error) && vkp_frame_submit(swapchains[i], error)) {
            submitted[kept] = swapchains[i];
            presenters[kept++] = swapchains[i]->presenter;
        } else {
            vkp_frame_drop(swapchains[i], error->code);
        }
    }
    /* Mesa's overlay layer, and those made from it, wait for every semaphore once for each swapchain, and
     * hang. */
    uint32_t at_once = swapchains[0]->device->gpu.has_overlay_layer ? 1 : kept;
    bool all_queued = kept == count;
    for (uint32_t i = 0; i < kept; i += at_once)
        all_queued &=
            vkp_check_presenter(submitted[i], vkp_present_together(presenters + i, at_once, began), error);
    return all_queued;
}
