#include "finish.h"

#include "core/base/clock.h"
#include "draw.h"
#include "overlay.h"

static bool finish(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_can_present(swapchain, error) || !vkp_draw_background(swapchain, error)) return false;
    if (!vkp_current(swapchain)->config.overlay) return true;
    /* A swapchain that allows no overlay still shows its frames, and `why` tells. */
    VkpError failure;
    if (vkp_draw_overlay(swapchain, &failure) || vkp_error_is(&failure, "unsupported")) return true;
    *error = failure;
    return false;
}

bool vkp_finish_and_present(VkpSwapchain *const *swapchains, uint32_t count, VkpError *error) {
    double began = vkp_now();
    VkpSwapchain *finished[VKP_MAX_PRESENTED_AT_ONCE];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (finish(swapchains[i], error))
            finished[kept++] = swapchains[i];
        else
            vkp_drop_frame(swapchains[i], error);
    }
    return kept > 0 && vkp_present(finished, kept, began, error) && kept == count;
}
