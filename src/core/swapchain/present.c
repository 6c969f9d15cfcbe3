#include "present.h"

#include "core/draw/draw.h"
#include "frame.h"
#include "generations.h"

enum { MAX_ATTEMPTS = 4, MAX_FAILURES = 8 };

static const double NAP = 0.05;

/* Acquiring */

static bool is_visible(const VkpSwapchain *swapchain, VkpError *error) {
    const VkpWindow *window = swapchain->surface->window;
    const char *obstacle = window ? vkp_window_obstacle(window) : NULL;
    return !obstacle ||
           VKP_FAIL(error, "not_visible", "the window is %s, so there is nothing to draw on", obstacle);
}

/* On Wayland no result ever tells of a resize: the framebuffer size is all there is to go by. */
static void watch_window(VkpSwapchain *swapchain) {
    const VkpWindow *window = swapchain->surface->window;
    if (!window) return;
    if (!vkp_same_extent(window->framebuffer, swapchain->noted_framebuffer)) swapchain->chores.check = true;
    if (window->remapped != swapchain->noted_remapping) swapchain->chores.rebuild = true;
    swapchain->noted_remapping = window->remapped;
}

static bool take_image(VkpSwapchain *swapchain, double timeout, VkpError *error) {
    VkpDevice *device = swapchain->device;
    if (swapchain->next_slot >= swapchain->current->config.frames_in_flight) swapchain->next_slot = 0;
    VkpSlot *slot = &swapchain->slots[swapchain->next_slot];
    if (!vkp_fence_wait(device, &slot->drawing.done, timeout, error) ||
        !vkp_fence_wait(device, &slot->handed_over, timeout, error) ||
        !vkp_semaphore_ensure(device, &slot->acquired, error))
        return false;
    uint32_t index = 0;
    VkResult result = vkAcquireNextImageKHR(device->handle, swapchain->current->handle,
                                            vkp_nanoseconds(timeout), slot->acquired, VK_NULL_HANDLE, &index);
    if (result == VK_TIMEOUT || result == VK_NOT_READY)
        return VKP_FAIL(error, "timeout", "no image came free in time; the window may be covered. Try again");
    /* Suboptimal does give an image. */
    if (result != VK_SUBOPTIMAL_KHR && !vkp_device_check(device, result, "vkAcquireNextImageKHR", error))
        return false;

    swapchain->next_slot++;
    swapchain->frame = (VkpFrame){
        .image = &swapchain->current->images[index],
        .slot = slot,
        .wait = slot->acquired,
        .suboptimal = result == VK_SUBOPTIMAL_KHR,
    };
    vkp_retired_collect(swapchain, swapchain->frame.image);
    return true;
}

static bool hold_image(VkpSwapchain *swapchain, double timeout, VkpError *error) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (vkp_has_chores(swapchain) && !vkp_swapchain_refresh(swapchain, error)) return false;
        if (swapchain->frame.image || take_image(swapchain, timeout, error)) return true;
        if (!vkp_swapchain_note_failure(swapchain, error)) return false;
    }
    return false;
}

bool vkp_acquire(VkpSwapchain *swapchain, double timeout, double began, VkpError *error) {
    if (swapchain->frame.open) vkp_frame_discard(swapchain);
    watch_window(swapchain);
    if (!vkp_device_is_usable(swapchain->device, error) || !is_visible(swapchain, error) ||
        !hold_image(swapchain, timeout, error))
        return false;
    swapchain->frame.open = true;
    swapchain->failures = 0;
    swapchain->node.graph->frames_acquired++;
    vkp_histogram_add(&swapchain->stats.acquire_time, vkp_now() - began);
    return true;
}

static void rest(VkpSwapchain *swapchain, double timeout) {
    uint64_t mark = swapchain->node.graph->frames_acquired + 1;
    bool all_idle = swapchain->missed_after == mark;
    swapchain->missed_after = mark;
    if (!all_idle || timeout <= 0) return;
    /* Nothing else would notice that a minimised window has been destroyed. */
    if (swapchain->surface->window) vkp_window_measure(swapchain->surface->window);
    vkp_display_poll(timeout < NAP ? timeout : NAP);
}

bool vkp_acquire_missed(VkpSwapchain *swapchain, double timeout, const VkpError *error) {
    bool hidden = vkp_error_is(error, "not_visible");
    bool usual = hidden || vkp_error_is(error, "timeout") || vkp_error_is(error, "out_of_date");
    swapchain->stats.skipped++;
    if (hidden) swapchain->stats.last_present = 0;
    if (!usual) swapchain->failures++;
    if (swapchain->device->lost || vkp_error_is(error, "surface_lost") ||
        (!usual && swapchain->failures >= MAX_FAILURES))
        return false;
    rest(swapchain, timeout);
    return true;
}

/* Presenting */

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
} Parcel;

/* A frame never waits for a present fence. If the image's is still out, this present goes without. */
static VkFence present_fence(VkpSwapchain *swapchain) {
    VkpError ignored;
    VkpFence *fence = &swapchain->frame.image->presented;
    bool usable = !swapchain->distrusts_present_fences && vkp_fence_is_done(swapchain->device, fence) &&
                  vkp_fence_arm(swapchain->device, fence, &ignored);
    return usable ? fence->handle : VK_NULL_HANDLE;
}

/* Presenting an image from before then would block for ever, or end the connection. */
static bool is_unspoiled(const VkpSwapchain *swapchain, VkpError *error) {
    const VkpWindow *window = swapchain->surface->window;
    return !window || window->remapped == swapchain->noted_remapping ||
           VKP_FAIL(error, "out_of_date", "the window was shown again or rescaled during this frame");
}

static bool add_to_parcel(Parcel *parcel, VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_device_is_usable(swapchain->device, error) || !is_visible(swapchain, error) ||
        !is_unspoiled(swapchain, error) || !vkp_draw_background(swapchain, error) ||
        !vkp_frame_submit(swapchain, error)) {
        vkp_frame_discard(swapchain);
        swapchain->stats.skipped++;
        return false;
    }
    uint32_t at = parcel->count++;
    parcel->swapchains[at] = swapchain;
    parcel->handles[at] = swapchain->current->handle;
    parcel->waits[at] = swapchain->frame.image->drawn;
    parcel->fences[at] = swapchain->device->has_maintenance1 ? present_fence(swapchain) : VK_NULL_HANDLE;
    parcel->has_fences |= parcel->fences[at] != VK_NULL_HANDLE;
    parcel->modes[at] = (VkPresentModeKHR)swapchain->current->config.present_mode;
    parcel->indices[at] = vkp_frame_index(swapchain);
    parcel->results[at] = VK_RESULT_MAX_ENUM;
    return true;
}

static VkResult send(Parcel *parcel) {
    VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = parcel->count,
        .pWaitSemaphores = parcel->waits,
        .swapchainCount = parcel->count,
        .pSwapchains = parcel->handles,
        .pImageIndices = parcel->indices,
        .pResults = parcel->count > 1 ? parcel->results : NULL,
    };
    if (!parcel->swapchains[0]->device->has_maintenance1)
        return vkQueuePresentKHR(parcel->swapchains[0]->present_queue, &info);
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentFenceInfoEXT fences = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
        .swapchainCount = parcel->count,
        .pFences = parcel->fences,
    };
    VkSwapchainPresentModeInfoEXT modes = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
        .pNext = parcel->has_fences ? &fences : NULL,
        .swapchainCount = parcel->count,
        .pPresentModes = parcel->modes,
    };
    info.pNext = parcel->swapchains[0]->current->lists_modes ? &modes : modes.pNext;
#endif
    return vkQueuePresentKHR(parcel->swapchains[0]->present_queue, &info);
}

/* Some drivers call every frame suboptimal. So rebuild once, and after that only if something changed. */
static void note_fit(VkpSwapchain *swapchain, bool suboptimal) {
    if (suboptimal && !swapchain->tolerates_suboptimal)
        swapchain->chores.rebuild = swapchain->chores.requery = true;
    swapchain->chores.check |= suboptimal;
    swapchain->tolerates_suboptimal = suboptimal;
}

/* A present that the window system rejects still counts as queued; one that ran out of memory does not. */
static bool was_queued(VkResult result) {
    return result != VK_ERROR_OUT_OF_HOST_MEMORY && result != VK_ERROR_OUT_OF_DEVICE_MEMORY &&
           result != VK_ERROR_DEVICE_LOST;
}

static bool close_frame(VkpSwapchain *swapchain, VkResult result, bool has_fence, VkpError *error) {
    VkpImage *image = swapchain->frame.image;
    bool suboptimal = swapchain->frame.suboptimal || result == VK_SUBOPTIMAL_KHR;
    swapchain->frame = (VkpFrame){0};
    if (was_queued(result)) {
        image->was_presented = swapchain->current->was_presented = true;
        image->presented.pending |= has_fence;
        swapchain->current->last_present_has_fence = has_fence;
    }
    if (result == VK_SUBOPTIMAL_KHR ||
        vkp_device_check(swapchain->device, result, "vkQueuePresentKHR", error)) {
        note_fit(swapchain, suboptimal);
        swapchain->presented++;
        return true;
    }
    /* Whatever the cause, the state of this image and its semaphore is now in doubt. */
    swapchain->chores.rebuild = true;
    vkp_swapchain_note_failure(swapchain, error);
    swapchain->stats.skipped++;
    return false;
}

static bool present_those(bool list_modes, VkpSwapchain *const *swapchains, uint32_t count, VkpError *error) {
    double began = vkp_now();
    bool all_shown = true;
    Parcel parcel;
    parcel.count = 0;
    parcel.has_fences = false;
    for (uint32_t i = 0; i < count; i++)
        if (swapchains[i]->current->lists_modes == list_modes)
            all_shown &= add_to_parcel(&parcel, swapchains[i], error);
    if (parcel.count == 0) return all_shown;
    VkResult overall = send(&parcel);
    double ended = vkp_now();
    for (uint32_t i = 0; i < parcel.count; i++) {
        VkResult result =
            was_queued(overall) && parcel.results[i] != VK_RESULT_MAX_ENUM ? parcel.results[i] : overall;
        bool shown = close_frame(parcel.swapchains[i], result, parcel.fences[i] != VK_NULL_HANDLE, error);
        if (shown) vkp_stats_count_frame(&parcel.swapchains[i]->stats, began, ended);
        all_shown &= shown;
    }
    return all_shown;
}

/* One call names a present mode for all of its swapchains or for none, so a mixture takes two. */
bool vkp_present(VkpSwapchain *const *swapchains, uint32_t count, VkpError *error) {
    bool list_modes = swapchains[0]->current->lists_modes;
    bool all_shown = present_those(list_modes, swapchains, count, error);
    return (count == 1 || present_those(!list_modes, swapchains, count, error)) && all_shown;
}
