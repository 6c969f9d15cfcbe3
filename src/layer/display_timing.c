/* VK_KHR_present_wait and VK_GOOGLE_display_timing, on the simulated display. */
#include "host.h"

/* How often to look for a frame that another thread has yet to present. */
enum { NAP = SECOND / 1000 };

static VkResult VKAPI_CALL fake_WaitForPresentKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t id,
                                                  uint64_t timeout) {
    (void)device;
    for (int64_t deadline = deadline_after(timeout);;) {
        lock_display();
        const Screen *screen = find_screen(swapchain);
        bool is_over = screen && screen->completed >= id, is_gone = !screen || screen->is_retired;
        int64_t now = clock_now(), next = screen && screen->queued ? screen->queue[0].shown : now + NAP;
        unlock_display();
        if (is_over || is_gone) return is_over ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR;
        if (now >= deadline) return VK_TIMEOUT;
        clock_wait_until(next < deadline ? next : deadline);
    }
}

static VkResult VKAPI_CALL fake_GetPastPresentationTimingGOOGLE(VkDevice device, VkSwapchainKHR swapchain,
                                                                uint32_t *count,
                                                                VkPastPresentationTimingGOOGLE *out) {
    (void)device;
    lock_display();
    Screen *screen = find_screen(swapchain);
    uint32_t at = 0, given = 0;
    VkResult result = VK_SUCCESS;
    for (Timing timing; screen && screen_read_timing(screen, at, &timing); at++) {
        if (timing.is_left_out) continue;
        if (out && given == *count) {
            result = VK_INCOMPLETE;
            break;
        }
        uint64_t time = (uint64_t)timing.shown;
        if (out)
            out[given] = (VkPastPresentationTimingGOOGLE){(uint32_t)timing.frame.id, timing.frame.target,
                                                          time, time, 0};
        given++;
    }
    if (screen && out) screen_take_timings(screen, at);
    *count = given;
    unlock_display();
    return result;
}

static VkResult VKAPI_CALL fake_GetRefreshCycleDurationGOOGLE(VkDevice device, VkSwapchainKHR swapchain,
                                                              VkRefreshCycleDurationGOOGLE *out) {
    (void)device;
    lock_display();
    const Screen *screen = find_screen(swapchain);
    out->refreshDuration = screen ? (uint64_t)period_of(screen) : SECOND / 60;
    unlock_display();
    return VK_SUCCESS;
}

const Hook DISPLAY_TIMING[] = {
    HOOK(fake, WaitForPresentKHR),
    HOOK(fake, GetPastPresentationTimingGOOGLE),
    HOOK(fake, GetRefreshCycleDurationGOOGLE),
    {0},
};
