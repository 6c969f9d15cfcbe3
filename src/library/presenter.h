/* A presenter, in parts. Any file of the library may read a part; only the file that it names may write to
 * it. docs/architecture.md has a diagram of the states. */
#ifndef VKP_PRESENTER_H
#define VKP_PRESENTER_H

#include "in_flight.h"
#include "library/timing/history.h"
#include "library/timing/source.h"
#include "library/timing/trust.h"
#include "swapchain.h"

/* Settings with the memory of their lists. */
typedef struct {
    VkpSettings settings;
    VkpArena arena;
} VkpKeptSettings;

/* The outcome of a negotiation. */
typedef struct {
    VkpConfig config;
    char *reasons; /* one string for each setting, in a row */
} VkpKeptPlan;

/* request.c: what the caller asks for, what the surface offers, and the plan that comes of the two. */
typedef struct {
    bool is_on_trial; /* `asked` has built no swapchain yet, and gives way to `proven` if it cannot */
    VkpKeptSettings asked, proven;
    VkpKeptPlan plan, draft; /* what vkp_config tells, and the latest negotiation */
    VkpArena arena;
    VkpSupport support;
    bool support_is_known; /* its lists, that is: the capabilities are queried every time */
} VkpRequest;

/* retired.c: the VkSwapchainKHR in use, and those that wait to be freed. */
typedef struct {
    VkpChain *current; /* NULL is a valid state */
    VkpChain *retired; /* newest first */
    uint64_t made, revisions;
    VkpFence marker; /* shows that the present queue has got this far */
    bool avoids_present_fences;
    bool has_switched_mode;      /* in the last refresh */
    const char *switch_conflict; /* why that took a recreation, if it did */
} VkpChains;

/* Each calls for all that the one before it does. */
typedef enum {
    VKP_FITS,
    VKP_MAY_NOT_FIT,     /* negotiate, and recreate if that gives something else */
    VKP_MUST_RECREATE,   /* recreate anyway */
    VKP_NEEDS_A_SURFACE, /* on a new surface */
} VkpFitState;

/* recreate.c: whether the current swapchain still suits the window and the request. */
typedef struct {
    VkpFitState state;
    bool by_caller;         /* recreation goes ahead even without auto_recreate */
    bool was_suboptimal;    /* the last frame */
    bool is_replacement;    /* the swapchain replaced another, and has presented nothing yet */
    bool wants_clean_start; /* the next is to be made with no other alive */
    VkExtent2D window_size; /* at the last refresh; the surface's own extent may differ for good */
    uint32_t remapped;      /* the window's count, as last seen */
} VkpFit;

typedef enum {
    VKP_NO_IMAGE,
    VKP_IMAGE_HELD, /* Vulkan 1.0 cannot take an image back, so that of a discarded frame is kept for the next
                     */
    VKP_FRAME_OPEN, /* the caller may draw */
} VkpFrameState;

/* acquire.c and present.c: the acquired image. */
typedef struct {
    VkpFrameState state;
    VkpChainImage *image;
    VkpFlight *flight;
    VkSemaphore wait; /* that its next use has to wait for, if any */
    bool suboptimal;
    VkpImage given;
} VkpFrame;

/* acquire.c and present.c: the tries that gave no frame, or showed none. */
typedef struct {
    uint64_t after;           /* 1 + the loop's frames at the last failed acquire */
    uint32_t failed_acquires; /* in a row, and only those that are unusual */
    uint32_t failed_presents,
        unusual_presents; /* in a row; the second leaves out those that were out of date */
    VkpResult acquire_failure, present_failure;
    bool was_early;                      /* the last acquire, for a frame that was not due */
    double retry;                        /* when another try is worth while */
    double waiting_since, goes_on_until; /* of an acquire that gave VKP_STILL_WAITING */
} VkpFailures;

/* timing.c and pacing.c: what measures the frames and paces them. */
typedef struct {
    bool is_on, is_asked_for_times, wants_another_source;
    bool is_relaxed;   /* in fifo_relaxed any display shows a late frame at once */
    VkpSource *source; /* NULL if nothing tells when frames are shown */
    VkpTrust trust;
    uint32_t failed_sources; /* a set, as in VkpTimingSupport */
    const char *last_failure;
    VkpTimingSource last_failed;
    uint32_t pauses; /* the window's count, as last seen */
    double next_monitor_check, fastest_rate;
    VkpHistory history;

    VkpPacer pacer;
    double max_fps, loop_fps;
    VkpSchedule schedule;
    double woken, wait_ended, promised; /* the last is the time that an event loop was told to come back at */
    double left, between; /* the return of the last present, and how long the caller then stayed away */
    bool has_waited;
    uint64_t last_frame, last_try; /* the loop's frames then */

    double expected, last_target, last_sent; /* of the frame before */
    bool by_display, was_told, is_aimed;     /* of the open frame's show time */
    double aimed_at;
} VkpTiming;

/* presenter.c: the presenters that one loop draws. */
typedef struct {
    VkpPresenter *first;
    uint64_t frames; /* that they have acquired */
} VkpLoop;

struct VkpPresenter {
    VkpPresenterInfo info; /* without its lists; its surface is null while that is lost */
    VkpVulkan vulkan;
    VkpArena arena;
    bool is_created, has_window;
    VkpWindowState window;
    VkpLoop *loop;
    VkpPresenter *next_in_loop;

    VkpRequest request;
    VkpChains chains;
    VkpFit fit;
    VkpInFlight in_flight;
    VkpFrame frame;
    VkpFailures failures;
    VkpTiming timing;
    VkpMeasurements stats;

    /* What the caller is given pointers to. */
    VkpError error;
    char *explanation;
    VkpStats given_stats;
    VkpSetupStats given_setup;
    VkpStatus given_status;
    VkpFrameTimes given_times;
};

static inline bool vkp_is_usable(const VkpPresenter *presenter) {
    return presenter && presenter->is_created;
}

static inline VkpResult vkp_outcome(const VkpPresenter *presenter, bool succeeded) {
    return succeeded ? VKP_OK : presenter->error.code;
}

#define VKP_REFUSE(presenter, ...)                                                                           \
    (vkp_error_set(&(presenter)->error, VKP_INVALID_ARGUMENT, __VA_ARGS__), VKP_INVALID_ARGUMENT)

/* For a call that needs an open frame. */
static inline VkpResult vkp_require_frame(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    return presenter->frame.state == VKP_FRAME_OPEN
               ? VKP_OK
               : VKP_REFUSE(presenter, "the presenter has no open frame: call vkp_acquire first");
}

static inline bool vkp_is_paced(const VkpPresenter *presenter) {
    return presenter->timing.pacer.setup.is_paced;
}

/* Whether a frame may have to wait for its time. */
static inline bool vkp_is_scheduled(const VkpPresenter *presenter) {
    return vkp_is_paced(presenter) || presenter->timing.pacer.max_fps > 0;
}

/* Whether the pacer is told of each frame. */
static inline bool vkp_follows_frames(const VkpPresenter *presenter) {
    return presenter->timing.is_on || presenter->timing.is_asked_for_times ||
           presenter->timing.pacer.max_fps > 0;
}

/* Of the frame that will be presented next, from 0. */
static inline uint64_t vkp_next_number(const VkpPresenter *presenter) {
    return presenter->stats.timeline.count;
}

static inline VkpChain *vkp_chain(const VkpPresenter *presenter) {
    return presenter->chains.current;
}

static inline void vkp_query_window(VkpPresenter *presenter) {
    if (presenter->info.query_window)
        presenter->info.query_window(presenter->info.context, &presenter->window);
}

static inline void vkp_handle_events(const VkpPresenter *presenter, double timeout) {
    if (presenter->info.handle_events) presenter->info.handle_events(presenter->info.context, timeout);
}

static inline bool vkp_require_visible(VkpPresenter *presenter) {
    vkp_query_window(presenter);
    return !presenter->window.hidden ||
           VKP_FAIL(&presenter->error, VKP_NOT_VISIBLE, "the window is %s, so there is nothing to draw on",
                    presenter->window.hidden);
}

#endif
