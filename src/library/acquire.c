/* The start of a frame, and what to do when there is none. */
#include "core/base/clock.h"
#include "frame.h"
#include "pacing.h"
#include "recreate.h"
#include "timing.h"
#include <math.h>

/* The last three are failures in a row, before we give up. While a window is being resized, many presents can
 * be out of date. */
enum { MAX_ATTEMPTS = 4, MAX_FAILED_ACQUIRES = 8, MAX_FAILED_PRESENTS = 8, MAX_OUT_OF_DATE = 256 };

static const double NAP = 0.05, LONGEST_TIMEOUT = 86400;

static bool hold_image(VkpPresenter *presenter, double timeout) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (presenter->fit.state != VKP_FITS && !vkp_refresh(presenter)) return false;
        if (vkp_frame_hold(presenter, timeout)) return true;
        if (!vkp_fit_note_failure(presenter)) return false;
    }
    return false;
}

/* A window that cannot be drawn on waits for no time. */
static bool keep_time(VkpPresenter *presenter, double *timeout) {
    vkp_timing_watch_monitor(presenter);
    if (vkp_is_scheduled(presenter))
        return vkp_require_visible(presenter) && vkp_pacing_await_start(presenter, timeout);
    vkp_timing_collect(presenter);
    return true;
}

static bool try_acquire(VkpPresenter *presenter, double timeout) {
    if (!vkp_require_device(&presenter->vulkan, &presenter->error)) return false;
    if (vkp_follows_frames(presenter) && !keep_time(presenter, &timeout)) return false;
    bool is_visible = vkp_require_visible(presenter);
    vkp_fit_note_window(presenter);
    return is_visible && hold_image(presenter, timeout) && vkp_frame_open(presenter, timeout);
}

/* So that a loop does not spin, but only if none of its presenters has had a frame since the last failure. */
static void rest(VkpPresenter *presenter, double timeout) {
    uint64_t mark = presenter->loop->frames + 1;
    bool all_idle = presenter->failures.after == mark;
    presenter->failures.after = mark;
    if (!all_idle || timeout <= 0) return;
    if (presenter->info.handle_events)
        vkp_handle_events(presenter, fmin(timeout, NAP));
    else
        vkp_sleep(fmin(timeout, NAP));
}

static bool has_failed_for_good(const VkpPresenter *presenter) {
    return presenter->vulkan.lost || presenter->failures.acquire_failure == VKP_SURFACE_LOST;
}

static bool is_usual(VkpResult code) {
    return code == VKP_NOT_VISIBLE || code == VKP_TIMEOUT || code == VKP_OUT_OF_DATE;
}

static void count_failed_acquire(VkpPresenter *presenter, double timeout) {
    VkpFailures *failures = &presenter->failures;
    VkpResult code = failures->acquire_failure = presenter->error.code;
    if (failures->was_early) return;
    vkp_stats_count_skip(&presenter->stats);
    failures->retry = vkp_now() + (code == VKP_TIMEOUT ? presenter->timing.pacer.period / 4 : NAP);
    if (code == VKP_NOT_VISIBLE) vkp_stats_pause(&presenter->stats);
    failures->failed_acquires += !is_usual(code);
    if (!has_failed_for_good(presenter) &&
        (is_usual(code) || failures->failed_acquires < MAX_FAILED_ACQUIRES))
        rest(presenter, timeout);
}

/* A wait that ends early was ended by something. Some systems' timers run a little short. */
static VkpResult fail(VkpPresenter *presenter, double timeout, double called, double began) {
    double now = vkp_now(), longest = presenter->info.longest_wait;
    if (presenter->error.code == VKP_TIMEOUT && longest > 0 && now - began < timeout &&
        now - called >= longest * 0.8) {
        presenter->failures.waiting_since = began;
        presenter->failures.goes_on_until = now + longest; /* else the caller has given that wait up */
        return VKP_STILL_WAITING;
    }
    count_failed_acquire(presenter, timeout - (now - began));
    return presenter->error.code;
}

VkpResult vkp_acquire(VkpPresenter *presenter, double timeout, const VkpImage **image) {
    if (image) *image = NULL;
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    if (!image) return VKP_REFUSE(presenter, "image is NULL");
    if (!(timeout >= 0))
        return VKP_REFUSE(presenter, "timeout must be 0 or more seconds, and is %g", timeout);
    VkpFailures *failures = &presenter->failures;
    if (presenter->frame.state == VKP_FRAME_OPEN) presenter->frame.state = VKP_IMAGE_HELD;
    double called = vkp_now(), began = called < failures->goes_on_until ? failures->waiting_since : called;
    double longest = presenter->info.longest_wait;
    if (longest == 0 || longest > LONGEST_TIMEOUT) longest = LONGEST_TIMEOUT;
    double left = timeout - (called - began);
    failures->goes_on_until = 0;
    failures->was_early = false;
    if (!try_acquire(presenter, left < longest ? left : longest))
        return fail(presenter, timeout, called, began);

    failures->failed_acquires = 0;
    failures->acquire_failure = VKP_OK;
    failures->retry = 0;
    presenter->loop->frames++;
    double now = presenter->frame.given.began = vkp_now();
    if (presenter->window.pauses != presenter->timing.pauses) {
        presenter->timing.pauses = presenter->window.pauses;
        vkp_stats_pause(&presenter->stats);
        began = now;
    }
    vkp_stats_count_acquire(&presenter->stats, began, now);
    if (vkp_follows_frames(presenter)) vkp_pacing_begin_frame(presenter, now);
    *image = &presenter->frame.given;
    return VKP_OK;
}

VkpResult vkp_lasting_failure(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    VkpFailures *failures = &presenter->failures;
    if (presenter->vulkan.lost && presenter->error.code != VKP_DEVICE_LOST)
        vkp_require_device(&presenter->vulkan, &presenter->error);
    if (presenter->vulkan.lost) return VKP_DEVICE_LOST;
    if (failures->acquire_failure == VKP_SURFACE_LOST || failures->failed_acquires >= MAX_FAILED_ACQUIRES) {
        VkpResult code = failures->acquire_failure;
        failures->acquire_failure = VKP_OK;
        if (code != VKP_OK && !is_usual(code)) return code;
    }
    uint32_t count = failures->failed_presents;
    if (count < MAX_OUT_OF_DATE && failures->unusual_presents < MAX_FAILED_PRESENTS) return VKP_OK;
    failures->failed_presents = failures->unusual_presents = 0;
    vkp_error_set(&presenter->error, failures->present_failure, "%u frames in a row could not be presented",
                  count);
    return failures->present_failure;
}
