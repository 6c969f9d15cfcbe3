#include "acquire.h"

#include "core/base/clock.h"
#include "frame.h"
#include "generations.h"
#include "pacing.h"
#include "recreate.h"
#include "timing.h"

enum { MAX_ATTEMPTS = 4, MAX_FAILURES = 8 };

static const double NAP = 0.05;

bool vkp_require_visible(const VkpSwapchain *swapchain, VkpError *error) {
    const VkpWindow *window = swapchain->surface->window;
    const char *obstacle = window ? vkp_window_obstacle(window) : NULL;
    return !obstacle ||
           VKP_FAIL(error, "not_visible", "the window is %s, so there is nothing to draw on", obstacle);
}

static bool take_image(VkpSwapchain *swapchain, double timeout, VkpError *error) {
    VkpDevice *device = swapchain->device;
    uint32_t slots = vkp_current(swapchain)->config.frames_in_flight;
    VkpSlot *slot = vkp_in_flight_await_slot(&swapchain->in_flight, slots, timeout, error);
    if (!slot) return false;
    uint32_t index = 0;
    VkResult result =
        vkAcquireNextImageKHR(device->handle, vkp_current(swapchain)->handle, vkp_nanoseconds(timeout),
                              slot->image_available, VK_NULL_HANDLE, &index);
    if (result == VK_TIMEOUT || result == VK_NOT_READY)
        return VKP_FAIL(error, "timeout", "no image came free in time; the window may be covered. Try again");
    /* Suboptimal does give an image. */
    if (result != VK_SUBOPTIMAL_KHR && !vkp_device_check(device, result, "vkAcquireNextImageKHR", error))
        return false;

    vkp_in_flight_take_slot(&swapchain->in_flight);
    vkp_frame_hold(swapchain, index, slot, result == VK_SUBOPTIMAL_KHR);
    vkp_retired_collect(swapchain, swapchain->frame.image);
    return true;
}

static bool hold_image(VkpSwapchain *swapchain, double timeout, VkpError *error) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (swapchain->fit.state != VKP_FITS && !vkp_refresh(swapchain, error)) return false;
        if (swapchain->frame.state == VKP_IMAGE_HELD || take_image(swapchain, timeout, error)) return true;
        if (!vkp_fit_note_failure(swapchain, error)) return false;
    }
    return false;
}

/* A window that cannot be drawn on waits for no time. */
static bool keep_time(VkpSwapchain *swapchain, double *timeout, VkpError *error) {
    vkp_timing_watch_monitor(swapchain);
    if (vkp_is_scheduled(swapchain))
        return vkp_require_visible(swapchain, error) && vkp_pacing_await_start(swapchain, timeout, error);
    vkp_timing_collect(swapchain);
    return true;
}

bool vkp_acquire(VkpSwapchain *swapchain, double timeout, double began, VkpError *error) {
    if (vkp_frame_is_open(swapchain)) vkp_frame_discard(swapchain);
    swapchain->misses.was_early = false;
    if (!vkp_device_is_usable(swapchain->device, error)) return false;
    if (vkp_follows_frames(swapchain) && !keep_time(swapchain, &timeout, error)) return false;
    vkp_fit_note_window(swapchain);
    if (!vkp_require_visible(swapchain, error) || !hold_image(swapchain, timeout, error)) return false;
    vkp_frame_open(swapchain);
    swapchain->misses.failures = 0;
    swapchain->misses.retry = 0;
    swapchain->node.graph->frames_acquired++;
    double now = vkp_now();
    if (swapchain->surface->window && vkp_window_was_held_up(swapchain->surface->window)) {
        vkp_stats_pause(&swapchain->stats);
        began = now;
    }
    vkp_stats_count_acquire(&swapchain->stats, began, now);
    if (vkp_follows_frames(swapchain)) vkp_pacing_begin_frame(swapchain, now);
    return true;
}

static void rest(VkpSwapchain *swapchain, double timeout) {
    uint64_t mark = swapchain->node.graph->frames_acquired + 1;
    bool all_idle = swapchain->misses.after == mark;
    swapchain->misses.after = mark;
    if (!all_idle || timeout <= 0) return;
    /* Nothing else would notice that a minimised window has been destroyed. */
    if (swapchain->surface->window) vkp_window_measure(swapchain->surface->window);
    vkp_display_poll(timeout < NAP ? timeout : NAP);
}

bool vkp_acquire_missed(VkpSwapchain *swapchain, double timeout, const VkpError *error) {
    bool hidden = vkp_error_is(error, "not_visible");
    bool usual = hidden || vkp_error_is(error, "timeout") || vkp_error_is(error, "out_of_date");
    if (!swapchain->misses.was_early) {
        vkp_stats_count_skip(&swapchain->stats);
        swapchain->misses.retry =
            vkp_now() + (vkp_error_is(error, "timeout") ? swapchain->timing.pacer.period / 4 : NAP);
    }
    if (hidden) vkp_stats_pause(&swapchain->stats);
    if (!usual) swapchain->misses.failures++;
    if (swapchain->device->lost || vkp_error_is(error, "surface_lost") ||
        (!usual && swapchain->misses.failures >= MAX_FAILURES))
        return false;
    if (!swapchain->misses.was_early) rest(swapchain, timeout);
    return true;
}
