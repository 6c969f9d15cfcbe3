#include "present.h"

#include "acquire.h"
#include "core/base/clock.h"
#include "frame.h"
#include "generations.h"
#include "pacing.h"
#include "recreate.h"
#include "timing.h"

/* In a row, before we give up. While a window is being resized, many can be out of date. */
enum { MAX_FAILURES = 8, MAX_OUT_OF_DATE = 256 };

typedef struct {
    uint32_t count;
    bool has_fences;
    VkpPresentTag tag; /* swapchains of one device that need one need the same */
    VkpSwapchain *swapchains[VKP_MAX_PRESENTED_AT_ONCE];
    VkSwapchainKHR handles[VKP_MAX_PRESENTED_AT_ONCE];
    VkSemaphore waits[VKP_MAX_PRESENTED_AT_ONCE];
    VkFence fences[VKP_MAX_PRESENTED_AT_ONCE];
    VkPresentModeKHR modes[VKP_MAX_PRESENTED_AT_ONCE];
    uint64_t ids[VKP_MAX_PRESENTED_AT_ONCE];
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

static void count_failure(VkpSwapchain *swapchain, const VkpError *error) {
    vkp_stats_count_skip(&swapchain->stats);
    swapchain->misses.failed_presents += !vkp_error_is(error, "not_visible");
    swapchain->misses.present_failure = error->code;
}

void vkp_drop_frame(VkpSwapchain *swapchain, const VkpError *error) {
    vkp_frame_discard(swapchain);
    count_failure(swapchain, error);
}

bool vkp_presents_get_through(VkpSwapchain *swapchain, VkpError *error) {
    uint32_t count = swapchain->misses.failed_presents;
    if (count < MAX_FAILURES) return true;
    vkp_error_set(error, swapchain->misses.present_failure, "%u frames in a row could not be presented",
                  count);
    if (vkp_error_is(error, "out_of_date") && count < MAX_OUT_OF_DATE) return true;
    swapchain->misses.failed_presents = 0;
    return false;
}

static bool add_to_batch(PresentBatch *batch, VkpSwapchain *swapchain, double began, VkpError *error) {
    /* To the script it is a frame that the display dropped, as it would have. */
    if (vkp_is_paced(swapchain) && vkp_present_would_block(swapchain)) {
        vkp_frame_discard(swapchain);
        vkp_timing_dropped(swapchain, (VkpPresentTimes){began, 0, vkp_now()});
        return true;
    }
    VkpSubmitOutcome outcome = vkp_device_is_usable(swapchain->device, error)
                                   ? vkp_frame_submit(swapchain, error)
                                   : VKP_NOT_SUBMITTED;
    if (outcome != VKP_SUBMITTED) {
        if (outcome == VKP_HALF_SUBMITTED) vkp_fit_note_present_failed(swapchain, error);
        vkp_drop_frame(swapchain, error);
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

static void tag_frames(PresentBatch *batch) {
    for (uint32_t i = 0; i < batch->count; i++) {
        VkpPresentTag tag = vkp_timing_before_present(batch->swapchains[i]);
        batch->ids[i] = tag == VKP_NO_TAG ? 0 : vkp_frame_number(batch->swapchains[i]) + 1;
        if (tag != VKP_NO_TAG) batch->tag = tag;
    }
}

/* The structs that may hang on a VkPresentInfoKHR. */
typedef struct {
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentFenceInfoEXT fences;
    VkSwapchainPresentModeInfoEXT modes;
#endif
#ifdef VK_KHR_present_id
    VkPresentIdKHR ids;
#endif
    VkPresentTimesInfoGOOGLE times_info;
    VkPresentTimeGOOGLE times[VKP_MAX_PRESENTED_AT_ONCE];
} PresentChain;

static const void *chain_maintenance1(const PresentBatch *batch, PresentChain *chain, const void *next) {
#ifdef VK_EXT_swapchain_maintenance1
    chain->fences = (VkSwapchainPresentFenceInfoEXT){VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
                                                     (void *)next, batch->count, batch->fences};
    if (batch->has_fences) next = &chain->fences;
    chain->modes = (VkSwapchainPresentModeInfoEXT){VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
                                                   (void *)next, batch->count, batch->modes};
    if (vkp_current(batch->swapchains[0])->lists_modes) next = &chain->modes;
#endif
    return next;
}

/* An id of 0 is none, and so is a desired time of 0. */
static const void *chain_tag(const PresentBatch *batch, PresentChain *chain) {
#ifdef VK_KHR_present_id
    chain->ids = (VkPresentIdKHR){VK_STRUCTURE_TYPE_PRESENT_ID_KHR, NULL, batch->count, batch->ids};
    if (batch->tag == VKP_PRESENT_ID_TAG) return &chain->ids;
#endif
    for (uint32_t i = 0; i < batch->count; i++)
        chain->times[i] = (VkPresentTimeGOOGLE){(uint32_t)batch->ids[i], 0};
    chain->times_info = (VkPresentTimesInfoGOOGLE){VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, NULL,
                                                   batch->count, chain->times};
    return &chain->times_info;
}

static VkResult send(PresentBatch *batch) {
    const VkpSwapchain *first = batch->swapchains[0];
    PresentChain chain;
    const void *next = batch->tag == VKP_NO_TAG ? NULL : chain_tag(batch, &chain);
    VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = first->device->has_maintenance1 ? chain_maintenance1(batch, &chain, next) : next,
        .waitSemaphoreCount = batch->count,
        .pWaitSemaphores = batch->waits,
        .swapchainCount = batch->count,
        .pSwapchains = batch->handles,
        .pImageIndices = batch->indices,
        .pResults = batch->count > 1 ? batch->results : NULL,
    };
    return vkp_queue_present(first->device, first->settings.present_queue, &info);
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
        swapchain->misses.failed_presents = 0;
        return true;
    }
    vkp_fit_note_present_failed(swapchain, error);
    count_failure(swapchain, error);
    return false;
}

static bool present_those(bool list_modes, VkpSwapchain *const *swapchains, uint32_t count, double began,
                          VkpError *error) {
    bool all_queued = true;
    PresentBatch batch;
    batch.count = 0;
    batch.has_fences = false;
    batch.tag = VKP_NO_TAG;
    for (uint32_t i = 0; i < count; i++)
        if (vkp_current(swapchains[i])->lists_modes == list_modes)
            all_queued &= add_to_batch(&batch, swapchains[i], began, error);
    if (batch.count == 0) return all_queued;
    /* The GPU works on the frames meanwhile. */
    VkpPresentTimes times = {began, vkp_pacing_hold(batch.swapchains, batch.count), 0};
    tag_frames(&batch);
    VkResult overall = send(&batch);
    times.ended = vkp_now();
    for (uint32_t i = 0; i < batch.count; i++) {
        VkResult result =
            was_queued(overall) && batch.results[i] != VK_RESULT_MAX_ENUM ? batch.results[i] : overall;
        bool is_queued = close_frame(batch.swapchains[i], result, batch.fences[i] != VK_NULL_HANDLE, error);
        if (is_queued) vkp_timing_presented(batch.swapchains[i], times);
        all_queued &= is_queued;
    }
    return all_queued;
}

/* Mesa's overlay layer, and those made from it, wait for every semaphore once for each swapchain, and hang.
 */
static bool present_singly(VkpSwapchain *const *swapchains, uint32_t count, double began, VkpError *error) {
    bool all_queued = true;
    for (uint32_t i = 0; i < count; i++)
        all_queued &= present_those(vkp_current(swapchains[i])->lists_modes, &swapchains[i], 1, began, error);
    return all_queued;
}

/* One call names a present mode for all of its swapchains or for none, so a mixture takes two. */
bool vkp_present(VkpSwapchain *const *swapchains, uint32_t count, double began, VkpError *error) {
    if (count > 1 && swapchains[0]->device->gpu.has_overlay_layer)
        return present_singly(swapchains, count, began, error);
    bool list_modes = vkp_current(swapchains[0])->lists_modes;
    bool all_queued = present_those(list_modes, swapchains, count, began, error);
    return (count == 1 || present_those(!list_modes, swapchains, count, began, error)) && all_queued;
}
