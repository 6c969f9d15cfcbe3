#include "present.h"

#include "acquire.h"
#include "core/base/clock.h"
#include "frame.h"
#include "generations.h"
#include "recreate.h"

typedef struct {
    uint32_t count;
    bool has_fences;
    VkpSwapchain *swapchains[VKP_MAX_PRESENTED_AT_ONCE];
    VkSwapchainKHR handles[VKP_MAX_PRESENTED_AT_ONCE];
    VkSemaphore waits[VKP_MAX_PRESENTED_AT_ONCE];
    VkFence fences[VKP_MAX_PRESENTED_AT_ONCE];
    VkPresentModeKHR modes[VKP_MAX_PRESENTED_AT_ONCE];
    uint32_t indices[VKP_MAX_PRESENTED_AT_ONCE];
    VkResult results[VKP_MAX_PRESENTED_AT_ONCE];
} PresentBatch;

/* Presenting an image from before the window was remapped would block for ever, or end the connection. */
static bool is_from_this_mapping(const VkpSwapchain *swapchain, VkpError *error) {
    const VkpWindow *window = swapchain->surface->window;
    return !window || window->remapped == swapchain->fit.remapped ||
           VKP_FAIL(error, "out_of_date", "the window was shown again or rescaled during this frame");
}

bool vkp_can_present(const VkpSwapchain *swapchain, VkpError *error) {
    return vkp_device_is_usable(swapchain->device, error) && vkp_require_visible(swapchain, error) &&
           is_from_this_mapping(swapchain, error);
}

void vkp_drop_frame(VkpSwapchain *swapchain) {
    vkp_frame_discard(swapchain);
    vkp_stats_count_skip(&swapchain->stats);
}

static bool add_to_batch(PresentBatch *batch, VkpSwapchain *swapchain, VkpError *error) {
    VkpSubmitOutcome outcome = vkp_device_is_usable(swapchain->device, error)
                                   ? vkp_frame_submit(swapchain, error)
                                   : VKP_NOT_SUBMITTED;
    if (outcome != VKP_SUBMITTED) {
        if (outcome == VKP_HALF_SUBMITTED) vkp_fit_note_present_failed(swapchain, error);
        vkp_drop_frame(swapchain);
        return false;
    }
    uint32_t at = batch->count++;
    batch->swapchains[at] = swapchain;
    batch->handles[at] = vkp_current(swapchain)->handle;
    batch->waits[at] = swapchain->frame.image->render_finished;
    batch->fences[at] = vkp_present_fence(swapchain, swapchain->frame.image);
    batch->has_fences |= batch->fences[at] != VK_NULL_HANDLE;
    batch->modes[at] = (VkPresentModeKHR)vkp_current(swapchain)->config.present_mode;
    batch->indices[at] = vkp_frame_index(swapchain);
    batch->results[at] = VK_RESULT_MAX_ENUM;
    return true;
}

static VkResult send(PresentBatch *batch) {
    VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = batch->count,
        .pWaitSemaphores = batch->waits,
        .swapchainCount = batch->count,
        .pSwapchains = batch->handles,
        .pImageIndices = batch->indices,
        .pResults = batch->count > 1 ? batch->results : NULL,
    };
    if (!batch->swapchains[0]->device->has_maintenance1)
        return vkp_queue_present(batch->swapchains[0]->device, batch->swapchains[0]->settings.present_queue,
                                 &info);
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentFenceInfoEXT fences = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
        .swapchainCount = batch->count,
        .pFences = batch->fences,
    };
    VkSwapchainPresentModeInfoEXT modes = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
        .pNext = batch->has_fences ? &fences : NULL,
        .swapchainCount = batch->count,
        .pPresentModes = batch->modes,
    };
    info.pNext = vkp_current(batch->swapchains[0])->lists_modes ? &modes : modes.pNext;
#endif
    return vkp_queue_present(batch->swapchains[0]->device, batch->swapchains[0]->settings.present_queue,
                             &info);
}

/* A present that the window system rejects still counts as queued; one that ran out of memory does not. */
static bool was_queued(VkResult result) {
    return result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY &&
           result != VK_ERROR_DEVICE_LOST;
}

static bool close_frame(VkpSwapchain *swapchain, VkResult result, bool has_fence, VkpError *error) {
    VkpImage *image = swapchain->frame.image;
    bool suboptimal = swapchain->frame.suboptimal || result == VK_SUBOPTIMAL_KHR;
    vkp_frame_close(swapchain);
    if (was_queued(result)) vkp_note_present_queued(swapchain, image, has_fence);
    if (result == VK_SUBOPTIMAL_KHR ||
        vkp_device_check(swapchain->device, result, "vkQueuePresentKHR", error)) {
        vkp_fit_note_presented(swapchain, suboptimal);
        swapchain->presented++;
        return true;
    }
    vkp_fit_note_present_failed(swapchain, error);
    vkp_stats_count_skip(&swapchain->stats);
    return false;
}

static bool present_those(bool list_modes, VkpSwapchain *const *swapchains, uint32_t count, double began,
                          VkpError *error) {
    bool all_shown = true;
    PresentBatch batch;
    batch.count = 0;
    batch.has_fences = false;
    for (uint32_t i = 0; i < count; i++)
        if (vkp_current(swapchains[i])->lists_modes == list_modes)
            all_shown &= add_to_batch(&batch, swapchains[i], error);
    if (batch.count == 0) return all_shown;
    VkResult overall = send(&batch);
    double ended = vkp_now();
    for (uint32_t i = 0; i < batch.count; i++) {
        VkResult result =
            was_queued(overall) && batch.results[i] != VK_RESULT_MAX_ENUM ? batch.results[i] : overall;
        bool shown = close_frame(batch.swapchains[i], result, batch.fences[i] != VK_NULL_HANDLE, error);
        if (shown) vkp_stats_count_frame(&batch.swapchains[i]->stats, began, ended);
        all_shown &= shown;
    }
    return all_shown;
}

/* Mesa's overlay layer, and those made from it, wait for every semaphore once for each swapchain, and hang.
 */
static bool present_singly(VkpSwapchain *const *swapchains, uint32_t count, double began, VkpError *error) {
    bool all_shown = true;
    for (uint32_t i = 0; i < count; i++)
        all_shown &= present_those(vkp_current(swapchains[i])->lists_modes, &swapchains[i], 1, began, error);
    return all_shown;
}

/* One call names a present mode for all of its swapchains or for none, so a mixture takes two. */
bool vkp_present(VkpSwapchain *const *swapchains, uint32_t count, double began, VkpError *error) {
    if (count > 1 && swapchains[0]->device->gpu.has_overlay_layer)
        return present_singly(swapchains, count, began, error);
    bool list_modes = vkp_current(swapchains[0])->lists_modes;
    bool all_shown = present_those(list_modes, swapchains, count, began, error);
    return (count == 1 || present_those(!list_modes, swapchains, count, began, error)) && all_shown;
}
