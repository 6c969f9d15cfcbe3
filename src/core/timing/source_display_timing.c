/* VK_GOOGLE_display_timing: exact times, which can come several frames late. */
#include "core/base/clock.h"
#include "source.h"
#include <stdlib.h>

enum { AT_ONCE = 32, MOST_CALLS = 64, PRESENTS_BETWEEN_QUERIES = 64 };

typedef struct {
    VkpSource source;
    VkpDevice *device;
    VkSwapchainKHR swapchain;
    uint64_t reported, presented; /* the frames before these numbers have been */
    bool can_be_replaced;
    double refresh;
} DisplayTiming;

static VkpSource *open_source(VkpDevice *device, const VkpSurface *surface) {
    (void)surface;
    if (!device->get_past_presentation_timing || !device->get_refresh_cycle_duration) return NULL;
    DisplayTiming *self = calloc(1, sizeof *self);
    if (self) self->device = device;
    return (VkpSource *)self;
}

static void close_source(VkpSource *source) {
    free(source);
}

static void pass_over(DisplayTiming *self, uint64_t end, VkpOutcome outcome) {
    for (; self->reported < end; self->reported++)
        vkp_source_report(&self->source, (VkpFeedback){.number = self->reported, .outcome = outcome});
}

static void report(DisplayTiming *self, const VkPastPresentationTimingGOOGLE *timing) {
    uint32_t age = (uint32_t)self->presented - timing->presentID; /* ids have 32 bits, and wrap */
    if (age >= self->presented - self->reported) return;
    /* Where no frame can be replaced, a gap only means that the driver's history is short. */
    pass_over(self, self->presented - 1 - age, self->can_be_replaced ? VKP_DROPPED : VKP_UNKNOWN);
    double time = vkp_from_display_clock((double)timing->actualPresentTime * 1e-9);
    VkpOutcome outcome = timing->actualPresentTime ? VKP_SHOWN : VKP_DROPPED; /* MoltenVK's way to say so */
    vkp_source_report(&self->source, (VkpFeedback){self->reported++, outcome, time, self->refresh});
}

static void collect(VkpSource *source) {
    DisplayTiming *self = (DisplayTiming *)source;
    VkResult result = VK_INCOMPLETE;
    for (int call = 0; call < MOST_CALLS && result == VK_INCOMPLETE && self->reported < self->presented;
         call++) {
        VkPastPresentationTimingGOOGLE timings[AT_ONCE];
        uint32_t count = AT_ONCE;
        result = self->device->get_past_presentation_timing(self->device->handle, self->swapchain, &count,
                                                            timings);
        for (uint32_t i = 0; result >= VK_SUCCESS && i < count; i++) report(self, &timings[i]);
    }
}

static void forget_swapchain(VkpSource *source) {
    DisplayTiming *self = (DisplayTiming *)source;
    collect(source);
    pass_over(self, self->presented, VKP_UNKNOWN);
    self->swapchain = VK_NULL_HANDLE;
}

static void after_present(VkpSource *source, const VkpOutgoing *frame) {
    DisplayTiming *self = (DisplayTiming *)source;
    VkRefreshCycleDurationGOOGLE cycle;
    if ((!self->swapchain || frame->number % PRESENTS_BETWEEN_QUERIES == 0) &&
        self->device->get_refresh_cycle_duration(self->device->handle, frame->swapchain, &cycle) ==
            VK_SUCCESS)
        self->refresh = (double)cycle.refreshDuration * 1e-9;
    if (!self->swapchain) self->reported = frame->number;
    self->swapchain = frame->swapchain;
    self->presented = frame->number + 1;
    self->can_be_replaced = frame->can_be_replaced;
}

const VkpSourceType VKP_DISPLAY_TIMING_SOURCE = {
    .name = "display_timing",
    .description = "VK_GOOGLE_display_timing",
    .delay = VKP_LATE_FEEDBACK,
    .tag = VKP_PRESENT_TIME_TAG,
    .open = open_source,
    .close = close_source,
    .collect = collect,
    .forget_swapchain = forget_swapchain,
    .after_present = after_present,
};
