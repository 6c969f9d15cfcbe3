/* VK_KHR_present_wait and VK_KHR_present_wait2. It gives no time but that at which a wait ends, so a thread
 * waits for each present in turn. Nor does it say whether the frame was shown or replaced: that has to be
 * read from when its neighbours' waits end. */
#include "core/base/clock.h"
#include "core/base/thread.h"
#include "source.h"
#include <stdlib.h>

enum { KEPT = VKP_TIMELINE_FRAMES, DOUBT_AT_FIRST = 2, DOUBT_AFTER_A_SHORT_GAP = 30 };

/* The longest that a wait holds up the end of its swapchain. */
static const double SLICE = 0.01;

/* Waits that end within this time of one another were ended by one refresh, and form a group. */
static const double TOGETHER = 0.0003;

typedef struct {
    double queued, ended; /* the second is 0 if the wait failed */
    bool can_be_replaced;
} Present;

typedef struct {
    VkpSource source;
    VkpVulkan *vulkan;
    VkpThread *thread;
    bool is_on_wayland;

    /* Under the thread's lock. The frames before these numbers have been. */
    uint64_t told, awaited, presented;
    VkSwapchainKHR swapchain;
    bool is_waiting;
    Present presents[KEPT];

    double refresh, last_end, group_began;
    uint32_t doubt; /* groups to come before we trust that they are refreshes */
} PresentWait;

/* The thread */

static VkResult call_wait(const PresentWait *self, VkSwapchainKHR swapchain, uint64_t id) {
#ifdef VK_KHR_present_wait2
    VkPresentWait2InfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_WAIT_2_INFO_KHR, NULL, id,
                                  vkp_nanoseconds(SLICE)};
    if (self->source.tag == VKP_PRESENT_ID2_TAG)
        return self->vulkan->vkWaitForPresent2KHR(self->vulkan->device, swapchain, &info);
#endif
#ifdef VK_KHR_present_wait
    return self->vulkan->vkWaitForPresentKHR(self->vulkan->device, swapchain, id, vkp_nanoseconds(SLICE));
#else
    (void)self, (void)swapchain, (void)id;
    return VK_ERROR_EXTENSION_NOT_PRESENT;
#endif
}

/* Some drivers time out at once. The pause then keeps us from spinning, but spoils the next time. */
static VkResult wait_for(const PresentWait *self, VkSwapchainKHR swapchain, uint64_t number, bool *paused) {
    double began = vkp_now();
    VkResult result = call_wait(self, swapchain, number + 1);
    if (result != VK_TIMEOUT) return result;
    *paused = vkp_now() - began < SLICE / 10;
    if (*paused) vkp_sleep(SLICE);
    return result;
}

static void wait_in_turn(VkpThread *thread, void *context) {
    PresentWait *self = context;
    bool paused = false;
    vkp_thread_lock(thread);
    while (!vkp_thread_must_end(thread)) {
        VkSwapchainKHR swapchain = self->swapchain;
        uint64_t number = self->awaited;
        if (!swapchain || number == self->presented) {
            vkp_thread_await_change(thread);
            continue;
        }
        self->is_waiting = true;
        vkp_thread_unlock(thread);
        VkResult result = wait_for(self, swapchain, number, &paused);
        vkp_thread_lock(thread);
        self->is_waiting = false;
        if (result != VK_TIMEOUT && number == self->awaited) {
            double now = vkp_now();
            self->presents[self->awaited++ % KEPT].ended = result >= VK_SUCCESS && !paused ? now : 0;
            paused = false;
        }
        vkp_thread_announce_change(thread);
    }
    vkp_thread_unlock(thread);
}

/* Reading the times */

/* A driver may end a replaced frame's wait at once. Its groups then come faster than refreshes can. */
static void note_end(PresentWait *self, double ended) {
    double gap = ended - self->last_end;
    if (gap >= TOGETHER) self->group_began = ended;
    if (gap >= self->refresh / 2 && self->doubt > 0) self->doubt--;
    if ((gap >= TOGETHER && gap < self->refresh / 2) || ended - self->group_began > self->refresh / 4)
        self->doubt = DOUBT_AFTER_A_SHORT_GAP;
    self->last_end = ended;
}

static VkpOutcome outcome_of(PresentWait *self, const Present *present, bool had_successor,
                             bool ends_with_next) {
    if (present->ended == 0) return VKP_UNKNOWN;
    bool ends_with_last = present->ended - self->last_end < TOGETHER;
    note_end(self, present->ended);
    /* In a queue each frame has a refresh of its own, so a group means that the news came late. */
    if (!present->can_be_replaced) return ends_with_last || ends_with_next ? VKP_UNKNOWN : VKP_SHOWN;
    if (!had_successor) return VKP_SHOWN;
    return self->doubt > 0 ? VKP_UNKNOWN : ends_with_next ? VKP_DROPPED : VKP_SHOWN;
}

static bool report_next(PresentWait *self) {
    uint64_t number = self->told;
    const Present *present = &self->presents[number % KEPT], *next = &self->presents[(number + 1) % KEPT];
    bool had_successor = number + 1 < self->presented && next->queued <= present->ended;
    bool next_has_ended = number + 1 < self->awaited;
    if (had_successor && !next_has_ended && vkp_now() - present->ended < TOGETHER) return false;
    VkpOutcome outcome =
        outcome_of(self, present, had_successor, next_has_ended && next->ended - present->ended < TOGETHER);
    if (outcome == VKP_DROPPED && next->ended == 0)
        outcome = VKP_UNKNOWN; /* a failed wait ends with nothing */
    /* KWin discards the frame that maps the window, which ends the wait just as showing it would. */
    if (number == 0 && self->is_on_wayland) outcome = VKP_UNKNOWN;
    vkp_source_tell(&self->source, (VkpFeedback){self->told++, outcome, present->ended, 0, false});
    return true;
}

static void collect(VkpSource *source) {
    PresentWait *self = (PresentWait *)source;
    vkp_thread_lock(self->thread);
    while (self->told < self->awaited && report_next(self)) continue;
    vkp_thread_unlock(self->thread);
}

static void give_up_until(PresentWait *self, uint64_t end) {
    vkp_source_pass_over(&self->source, &self->told, end, VKP_UNKNOWN);
    if (self->awaited < end) self->awaited = end;
}

/* The rest of the table */

static void after_present(VkpSource *source, const VkpOutgoing *frame) {
    PresentWait *self = (PresentWait *)source;
    vkp_thread_lock(self->thread);
    if (!self->swapchain) self->told = self->awaited = frame->number;
    if (frame->number - self->told >= KEPT) give_up_until(self, frame->number - KEPT + 1);
    self->swapchain = frame->swapchain;
    self->presented = frame->number + 1;
    self->presents[frame->number % KEPT] =
        (Present){.queued = vkp_now(), .can_be_replaced = frame->can_be_replaced};
    self->refresh = frame->refresh;
    vkp_thread_announce_change(self->thread);
    vkp_thread_unlock(self->thread);
}

/* A swapchain may not be waited on once it is retired. */
static void forget_swapchain(VkpSource *source) {
    PresentWait *self = (PresentWait *)source;
    collect(source);
    vkp_thread_lock(self->thread);
    self->swapchain = VK_NULL_HANDLE;
    while (self->is_waiting) vkp_thread_await_change(self->thread);
    give_up_until(self, self->presented);
    vkp_thread_unlock(self->thread);
}

static VkpSource *open_source(const VkpSourceNeeds *needs) {
    PresentWait *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->vulkan = needs->vulkan;
    self->source.tag = needs->support->has_present_wait2 ? VKP_PRESENT_ID2_TAG : VKP_PRESENT_ID_TAG;
    self->is_on_wayland = needs->wl_surface != NULL;
    self->doubt = DOUBT_AT_FIRST;
    self->thread = vkp_thread_start(wait_in_turn, self);
    if (self->thread) return &self->source;
    free(self);
    return NULL;
}

static void close_source(VkpSource *source) {
    PresentWait *self = (PresentWait *)source;
    vkp_thread_join(self->thread);
    free(self);
}

const VkpSourceType VKP_PRESENT_WAIT_SOURCE = {
    .name = VKP_SOURCE_PRESENT_WAIT,
    .description = "VK_KHR_present_wait",
    .delay = VKP_PROMPT_FEEDBACK,
    .open = open_source,
    .close = close_source,
    .collect = collect,
    .forget_swapchain = forget_swapchain,
    .after_present = after_present,
};
