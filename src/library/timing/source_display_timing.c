/* VK_GOOGLE_display_timing: exact times, which can come several frames late. */
#include "core/base/clock.h"
#include "source.h"
#include <stdlib.h>

enum { AT_ONCE = 32, MOST_CALLS = 64, PRESENTS_BETWEEN_QUERIES = 64 };

typedef struct {
    VkpSource source;
    VkpVulkan *vulkan;
    VkSwapchainKHR swapchain;
    uint64_t told, presented; /* the frames before these numbers have been */
    bool can_be_replaced, waits_for_refreshes;
    double refresh, last_shown;
} DisplayTiming;

static VkpSource *open_source(const VkpSourceNeeds *needs) {
    DisplayTiming *self = calloc(1, sizeof *self);
    if (self) *self = (DisplayTiming){.source.tag = VKP_PRESENT_TIME_TAG, .vulkan = needs->vulkan};
    return (VkpSource *)self;
}

static void close_source(VkpSource *source) {
    free(source);
}

/* Only within a refresh of the last showing, since with variable refresh a later one can come at any time. */
static bool is_between_refreshes(const DisplayTiming *self, double time) {
    return self->waits_for_refreshes && time > self->last_shown - self->refresh &&
           time < self->last_shown + self->refresh * 0.97;
}

static void report_timing(DisplayTiming *self, const VkPastPresentationTimingGOOGLE *timing) {
    uint32_t age = (uint32_t)self->presented - timing->presentID; /* ids have 32 bits, and wrap */
    if (age >= self->presented - self->told) return;
    /* Where no frame can be replaced, a gap only means that the driver's history is short. */
    vkp_source_pass_over(&self->source, &self->told, self->presented - 1 - age,
                         self->can_be_replaced ? VKP_DROPPED : VKP_UNKNOWN);
    double time = vkp_from_display_clock((double)timing->actualPresentTime * 1e-9);
    /* MoltenVK gives a dropped frame the time at which it was dropped. Such a time lies between refreshes. */
    bool has_time = timing->actualPresentTime != 0;
    bool is_dropped = has_time && is_between_refreshes(self, time);
    if (has_time && !is_dropped) self->last_shown = time;
    VkpOutcome outcome = !has_time ? VKP_UNKNOWN : is_dropped ? VKP_DROPPED : VKP_SHOWN;
    vkp_source_tell(&self->source, (VkpFeedback){self->told++, outcome, time, self->refresh, !has_time});
}

static void collect(VkpSource *source) {
    DisplayTiming *self = (DisplayTiming *)source;
    VkResult result = VK_INCOMPLETE;
    for (int call = 0; call < MOST_CALLS && result == VK_INCOMPLETE && self->told < self->presented; call++) {
        VkPastPresentationTimingGOOGLE timings[AT_ONCE];
        uint32_t count = AT_ONCE;
        result = self->vulkan->vkGetPastPresentationTimingGOOGLE(self->vulkan->device, self->swapchain,
                                                                 &count, timings);
        for (uint32_t i = 0; result >= VK_SUCCESS && i < count; i++) report_timing(self, &timings[i]);
    }
}

static void forget_swapchain(VkpSource *source) {
    DisplayTiming *self = (DisplayTiming *)source;
    collect(source);
    vkp_source_pass_over(&self->source, &self->told, self->presented, VKP_UNKNOWN);
    self->swapchain = VK_NULL_HANDLE;
}

static void after_present(VkpSource *source, const VkpOutgoing *frame) {
    DisplayTiming *self = (DisplayTiming *)source;
    VkRefreshCycleDurationGOOGLE cycle;
    if ((!self->swapchain || frame->number % PRESENTS_BETWEEN_QUERIES == 0) &&
        self->vulkan->vkGetRefreshCycleDurationGOOGLE(self->vulkan->device, frame->swapchain, &cycle) ==
            VK_SUCCESS)
        self->refresh = (double)cycle.refreshDuration * 1e-9;
    if (!self->swapchain) self->told = frame->number;
    self->swapchain = frame->swapchain;
    self->presented = frame->number + 1;
    self->can_be_replaced = frame->can_be_replaced;
    self->waits_for_refreshes = !frame->may_tear;
}

const VkpSourceType VKP_DISPLAY_TIMING_SOURCE = {
    .name = VKP_SOURCE_DISPLAY_TIMING,
    .description = "VK_GOOGLE_display_timing",
    .delay = VKP_LATE_FEEDBACK,
    .open = open_source,
    .close = close_source,
    .collect = collect,
    .forget_swapchain = forget_swapchain,
    .after_present = after_present,
};
