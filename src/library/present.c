/* The end of a frame. */
#include "core/base/clock.h"
#include "frame.h"
#include "pacing.h"
#include "present_info.h"
#include "recreate.h"
#include "retired.h"
#include "timing.h"

static void count_failure(VkpPresenter *presenter, VkpResult code) {
    vkp_stats_count_skip(&presenter->stats);
    if (code == VKP_NOT_VISIBLE) return;
    presenter->failures.failed_presents++;
    presenter->failures.unusual_presents += code != VKP_OUT_OF_DATE;
    presenter->failures.present_failure = code;
}

VkpResult vkp_discard(VkpPresenter *presenter, VkSemaphore wait, VkpResult reason) {
    VkpResult refusal = vkp_require_frame(presenter);
    if (refusal != VKP_OK) return refusal;
    presenter->frame.state = VKP_IMAGE_HELD;
    presenter->frame.wait = wait;
    if (reason == VKP_DEVICE_LOST) presenter->vulkan.lost = true;
    if (reason != VKP_OK) count_failure(presenter, reason);
    return VKP_OK;
}

/* Presenting an image from before the window was remapped would block for ever, or end the connection. */
static bool can_present(VkpPresenter *presenter) {
    return vkp_require_device(&presenter->vulkan, &presenter->error) && vkp_require_visible(presenter) &&
           (presenter->window.remapped == presenter->fit.remapped ||
            VKP_FAIL(&presenter->error, VKP_OUT_OF_DATE,
                     "the window was shown again or rescaled during this frame"));
}

typedef enum { SEND, DROPPED, FAILED } Fate;

static Fate prepare(VkpPresenter *presenter, double began) {
    vkp_frame_note_submitted(presenter);
    if (!can_present(presenter)) {
        count_failure(presenter, presenter->error.code);
        return FAILED;
    }
    /* To the caller it is a frame that the display dropped, as it would have. */
    if (vkp_is_paced(presenter) && vkp_present_would_block(presenter)) {
        vkp_timing_dropped(presenter, (VkpPresentTimes){began, 0, vkp_now()});
        return DROPPED;
    }
    if (!vkp_chain_changes_owner(vkp_chain(presenter)) || vkp_frame_transfer(presenter)) return SEND;
    vkp_fit_note_present_failed(presenter);
    count_failure(presenter, presenter->error.code);
    return FAILED;
}

/* A present that the window system rejects still counts as queued; one that ran out of memory does not. */
static bool was_queued(VkResult result) {
    return result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY &&
           result != VK_ERROR_DEVICE_LOST;
}

static bool close_frame(VkpPresenter *presenter, VkResult result, bool has_fence, VkpPresentTimes times) {
    VkpFrame *frame = &presenter->frame;
    frame->state = VKP_NO_IMAGE;
    if (was_queued(result)) vkp_note_present_queued(presenter, frame->image, has_fence);
    if (result != VK_SUBOPTIMAL_KHR &&
        !vkp_check_device(&presenter->vulkan, result, "vkQueuePresentKHR", &presenter->error)) {
        vkp_fit_note_present_failed(presenter);
        count_failure(presenter, presenter->error.code);
        return false;
    }
    vkp_fit_note_presented(presenter, frame->suboptimal || result == VK_SUBOPTIMAL_KHR);
    presenter->failures.failed_presents = presenter->failures.unusual_presents = 0;
    vkp_timing_presented(presenter, times);
    return true;
}

/* Gives one that failed, or NULL. */
static VkpPresenter *queue_and_close(VkpPresenter *const *presenters, uint32_t count, VkpPresentTimes times) {
    VkpPresenter *failed = NULL;
    VkpPresentOutcome outcome;
    VkResult overall = vkp_queue_present(presenters, count, &outcome);
    times.ended = vkp_now();
    for (uint32_t i = 0; i < count; i++) {
        VkResult result = count > 1 && was_queued(overall) && outcome.results[i] != VK_RESULT_MAX_ENUM
                              ? outcome.results[i]
                              : overall;
        if (!close_frame(presenters[i], result, outcome.fences[i] != VK_NULL_HANDLE, times))
            failed = presenters[i];
    }
    return failed;
}

/* Brings to the front those that can share a call with the first, and says how many they are. */
static uint32_t gather(VkpPresenter **presenters, uint32_t count) {
    uint32_t alike = 1;
    for (uint32_t i = 1; i < count; i++) {
        VkpPresenter *other = presenters[i];
        if (!vkp_can_present_together(presenters[0], other)) continue;
        presenters[i] = presenters[alike];
        presenters[alike++] = other;
    }
    return alike;
}

static VkpResult check_together(VkpPresenter *const *presenters, uint32_t count) {
    if (!presenters || count == 0 || !vkp_is_usable(presenters[0])) return VKP_INVALID_ARGUMENT;
    VkpPresenter *first = presenters[0];
    if (count > VKP_MAX_PRESENTED_AT_ONCE)
        return VKP_REFUSE(first, "count is %u, and the limit is %d", count, VKP_MAX_PRESENTED_AT_ONCE);
    for (uint32_t i = 1; i < count; i++) {
        if (vkp_require_frame(presenters[i]) != VKP_OK)
            return VKP_REFUSE(first, "presenters[%u] has no open frame", i);
        if (presenters[i]->info.present_queue != first->info.present_queue)
            return VKP_REFUSE(first, "presenters[%u] has another present queue than the first", i);
        for (uint32_t earlier = 0; earlier < i; earlier++)
            if (presenters[earlier] == presenters[i])
                return VKP_REFUSE(first, "presenters[%u] is given twice", earlier);
    }
    return vkp_require_frame(first);
}

/* The frames have been submitted, so their semaphores and fences are in use although they are not presented.
 */
static VkpResult drop_refused(VkpPresenter *const *presenters, uint32_t count, VkpResult refusal) {
    for (uint32_t i = 0; presenters && i < count; i++) {
        if (!vkp_is_usable(presenters[i]) || presenters[i]->frame.state != VKP_FRAME_OPEN) continue;
        vkp_frame_note_submitted(presenters[i]);
        vkp_stats_count_skip(&presenters[i]->stats);
    }
    return refusal;
}

/* The usual case, which needs no sorting. */
static VkpResult present_one(VkpPresenter *presenter, double began) {
    VkpResult refusal = vkp_require_frame(presenter);
    if (refusal != VKP_OK) return refusal;
    VkpPresentTimes times = {.began = began > 0 ? began : vkp_now()};
    Fate fate = prepare(presenter, times.began);
    if (fate != SEND) return vkp_outcome(presenter, fate == DROPPED);
    if (vkp_follows_frames(presenter)) times.held = vkp_pacing_hold(&presenter, 1);
    return vkp_outcome(presenter, !queue_and_close(&presenter, 1, times));
}

static VkpResult present_several(VkpPresenter *const *presenters, uint32_t count, double began) {
    VkpResult refusal = check_together(presenters, count);
    if (refusal != VKP_OK) return drop_refused(presenters, count, refusal);
    VkpPresentTimes times = {.began = began > 0 ? began : vkp_now()};
    VkpPresenter *ready[VKP_MAX_PRESENTED_AT_ONCE], *failed = NULL;
    uint32_t ready_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        Fate fate = prepare(presenters[i], times.began);
        if (fate == SEND) ready[ready_count++] = presenters[i];
        if (fate == FAILED) failed = presenters[i];
    }
    /* The GPU works on the frames meanwhile. */
    if (ready_count > 0 && vkp_follows_frames(ready[0])) times.held = vkp_pacing_hold(ready, ready_count);
    for (uint32_t sent = 0, alike; sent < ready_count; sent += alike) {
        alike = gather(ready + sent, ready_count - sent);
        VkpPresenter *one = queue_and_close(ready + sent, alike, times);
        if (one) failed = one;
    }
    if (failed && failed != presenters[0]) presenters[0]->error = failed->error;
    return vkp_outcome(presenters[0], !failed);
}

VkpResult vkp_present_together(VkpPresenter *const *presenters, uint32_t count, double began) {
    return presenters && count == 1 ? present_one(presenters[0], began)
                                    : present_several(presenters, count, began);
}

VkpResult vkp_present(VkpPresenter *presenter) {
    return present_one(presenter, 0);
}

VkpResult vkp_present_at(VkpPresenter *presenter, double time) {
    VkpResult result = vkp_aim(presenter, time, NULL);
    return result == VKP_OK ? vkp_present(presenter) : drop_refused(&presenter, 1, result);
}
