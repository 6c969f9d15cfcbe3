/* Wayland's presentation-time protocol. Feedback that is asked for on the window's wl_surface is about its
 * next commit, which the driver makes as it presents. */
#include "source.h"

#ifdef _WIN32

const VkpSourceType VKP_WAYLAND_SOURCE = {.name = VKP_SOURCE_WAYLAND};

#else

#include "core/base/clock.h"
#include "core/window/wayland_client.h"
#include <stdlib.h>

/* In mailbox a fast GPU presents hundreds of frames between one's commit and the word that it was shown. */
enum { AWAITED_AT_ONCE = VKP_TIMELINE_FRAMES };
enum { PRESENTATION_DESTROY = 0, PRESENTATION_FEEDBACK = 1, SURFACE_FRAME = 3, SURFACE_COMMIT = 6 };
enum { PRESENTED_WITH_VSYNC = 1 };

static const VkpWlInterface *NO_TYPES[8];
static const VkpWlMessage REQUESTS[] = {{"destroy", "", NO_TYPES}, {"feedback", "on", NO_TYPES}};
static const VkpWlMessage EVENTS[] = {{"clock_id", "u", NO_TYPES}};
static const VkpWlMessage FEEDBACK_EVENTS[] = {
    {"sync_output", "o", NO_TYPES}, {"presented", "uuuuuuu", NO_TYPES}, {"discarded", "", NO_TYPES}};
static const VkpWlInterface PRESENTATION = {"wp_presentation", 1, 2, REQUESTS, 1, EVENTS};
static const VkpWlInterface FEEDBACK = {"wp_presentation_feedback", 1, 0, NULL, 3, FEEDBACK_EVENTS};

typedef struct {
    struct Wayland *owner;
    void *proxy;
    uint64_t number;
} Feedback;

typedef struct Wayland {
    VkpSource source;
    VkpWlQueue wl;
    void *presentation, *surface, *surface_wrapper;
    void *frame_callback; /* while the compositor has not asked for another frame */
    int clock;
    const Feedback *latest; /* of the current swapchain's last present */
    bool latest_is_shown;
    Feedback feedbacks[AWAITED_AT_ONCE];
} Wayland;

static void drop(const Wayland *self, void **proxy) {
    if (*proxy) self->wl.destroy(*proxy);
    *proxy = NULL;
}

static void on_clock(void *self, void *presentation, uint32_t clock) {
    (void)presentation;
    ((Wayland *)self)->clock = (int)clock;
}

static void on_sync_output(void *feedback, void *proxy, void *output) {
    (void)feedback, (void)proxy, (void)output;
}

static void conclude(Feedback *feedback, VkpOutcome outcome, double time, double refresh) {
    drop(feedback->owner, &feedback->proxy);
    vkp_source_tell(&feedback->owner->source, (VkpFeedback){feedback->number, outcome, time, refresh, false});
}

static void on_presented(void *data, void *proxy, uint32_t seconds_high, uint32_t seconds_low,
                         uint32_t nanoseconds, uint32_t refresh, uint32_t sequence_high,
                         uint32_t sequence_low, uint32_t flags) {
    (void)proxy, (void)sequence_high, (void)sequence_low;
    Feedback *feedback = data;
    feedback->owner->source.clock_may_stop = !(flags & PRESENTED_WITH_VSYNC);
    feedback->owner->latest_is_shown = feedback == feedback->owner->latest;
    double time = (double)((uint64_t)seconds_high << 32 | seconds_low) + nanoseconds * 1e-9;
    conclude(feedback, VKP_SHOWN, vkp_from_posix_clock(feedback->owner->clock, time), refresh * 1e-9);
}

static void on_discarded(void *feedback, void *proxy) {
    (void)proxy;
    conclude(feedback, VKP_DROPPED, 0, 0);
}

static void on_frame(void *self, void *proxy, uint32_t time) {
    (void)proxy, (void)time;
    drop(self, &((Wayland *)self)->frame_callback);
}

static void before_present(VkpSource *source, const VkpOutgoing *frame) {
    static const VkpWlHandler ON_FEEDBACK[] = {(VkpWlHandler)on_sync_output, (VkpWlHandler)on_presented,
                                               (VkpWlHandler)on_discarded};
    static const VkpWlHandler ON_FRAME[] = {(VkpWlHandler)on_frame};
    Wayland *self = (Wayland *)source;
    Feedback *feedback = &self->feedbacks[frame->number % AWAITED_AT_ONCE];
    drop(self, &feedback->proxy); /* a compositor may never answer */
    void *proxy =
        self->wl.construct(self->presentation, PRESENTATION_FEEDBACK, &FEEDBACK, 1, self->surface, NULL);
    *feedback = (Feedback){self, proxy, frame->number};
    if (proxy) self->wl.listen(proxy, ON_FEEDBACK, feedback);
    self->latest = feedback;
    self->latest_is_shown = false;

    /* In fifo a driver's next present waits, with no bound, for a frame callback. One of our own tells when
     * it came. */
    drop(self, &self->frame_callback);
    if (!frame->is_paced || frame->can_be_replaced) return;
    self->frame_callback =
        self->wl.construct(self->surface_wrapper, SURFACE_FRAME, self->wl.callback_interface, 1, NULL);
    if (self->frame_callback) self->wl.listen(self->frame_callback, ON_FRAME, self);
}

static void collect(VkpSource *source) {
    Wayland *self = (Wayland *)source;
    /* Let the driver find a broken connection, and say so. */
    if (!vkp_wl_dispatch(&self->wl, 0)) drop(self, &self->frame_callback);
}

static bool present_would_block(VkpSource *source) {
    return ((Wayland *)source)->frame_callback != NULL;
}

/* A commit with no buffer. Once the last frame is shown, the driver is no longer in the middle of one of its
 * own. */
static bool request_refresh(VkpSource *source) {
    Wayland *self = (Wayland *)source;
    if (!self->latest_is_shown) return false;
    self->wl.send(self->surface_wrapper, SURFACE_COMMIT);
    self->wl.flush(self->wl.display);
    return true;
}

/* A new swapchain waits for no callback, and hiding the window may have cancelled ours. */
static void forget_swapchain(VkpSource *source) {
    Wayland *self = (Wayland *)source;
    drop(self, &self->frame_callback);
    self->latest = NULL;
    self->latest_is_shown = false;
}

static void close_source(VkpSource *source) {
    Wayland *self = (Wayland *)source;
    for (uint32_t i = 0; i < AWAITED_AT_ONCE; i++) drop(self, &self->feedbacks[i].proxy);
    drop(self, &self->frame_callback);
    if (self->presentation) self->wl.send(self->presentation, PRESENTATION_DESTROY);
    drop(self, &self->presentation);
    if (self->surface_wrapper) self->wl.destroy_wrapper(self->surface_wrapper);
    vkp_wl_close(&self->wl);
    free(self);
}

static VkpSource *open_source(const VkpSourceNeeds *needs) {
    static const VkpWlHandler ON_PRESENTATION[] = {(VkpWlHandler)on_clock};
    Wayland *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->surface = needs->wl_surface;
    if (vkp_wl_open(&self->wl, needs->wl_display))
        self->surface_wrapper = vkp_wl_wrap(&self->wl, self->surface);
    if (self->surface_wrapper)
        self->presentation = vkp_wl_bind(&self->wl, &PRESENTATION, ON_PRESENTATION, self);
    if (self->presentation) return &self->source;
    close_source(&self->source);
    return NULL;
}

const VkpSourceType VKP_WAYLAND_SOURCE = {
    .name = VKP_SOURCE_WAYLAND,
    .description = "the compositor's presentation feedback",
    .delay = VKP_PROMPT_FEEDBACK,
    .open = open_source,
    .close = close_source,
    .collect = collect,
    .forget_swapchain = forget_swapchain,
    .before_present = before_present,
    .present_would_block = present_would_block,
    .request_refresh = request_refresh,
};

#endif
