/* A swapchain, in parts. Any file may read a part; only the file that it names may write to it.
 * docs/architecture.md has a diagram of the states. */
#ifndef VKP_STATE_H
#define VKP_STATE_H

#include "core/timing/history.h"
#include "core/timing/source.h"
#include "generation.h"
#include "in_flight.h"

/* request.c: what the script asks for, what the surface offers, and the plan that comes of the two. */
typedef struct {
    enum {
        VKP_REQUEST_PROVEN,
        VKP_REQUEST_ON_TRIAL, /* it has built no generation yet, and gives way to `proven` if it cannot */
    } state;
    VkpRequest asked, proven;
    VkpPlan plan, draft; /* what config() tells, and the outcome of the latest negotiation */
    VkpArena arena;
    VkpSupport support;
    bool support_is_known; /* its lists, that is: the capabilities are queried every time */
    uint32_t present_family;
    VkQueue present_queue;
} VkpSettings;

/* generations.c: the VkSwapchainKHR in use, and those that wait to be freed. */
typedef struct {
    VkpGeneration *current; /* NULL is a valid state */
    VkpGeneration *retired; /* newest first */
    uint64_t made;
    VkpFence marker; /* shows that the present queue has got this far */
    bool distrusts_present_fences;
} VkpGenerations;

/* Each calls for all that the one before it does. */
typedef enum {
    VKP_FITS,
    VKP_MAY_NOT_FIT,  /* negotiate, and recreate if that gives something else */
    VKP_OUT_OF_DATE,  /* recreate anyway */
    VKP_SURFACE_LOST, /* on a new surface */
} VkpFitState;

/* recreate.c: whether the current generation still suits the window and the request. */
typedef struct {
    VkpFitState state;
    bool by_script;         /* recreation goes ahead even without auto_recreate */
    bool was_suboptimal;    /* the last frame */
    bool is_untried_heir;   /* the generation replaced another, and has presented nothing yet */
    bool wants_clean_start; /* the next is to be made with no other alive */
    VkExtent2D framebuffer; /* at the last refresh; the surface's own extent may differ for good */
    uint32_t remapped;      /* the window's count, as last seen */
} VkpFit;

typedef enum {
    VKP_NO_IMAGE,
    VKP_IMAGE_HELD, /* Vulkan 1.0 cannot take an image back, so that of a discarded frame is kept for the next
                     */
    VKP_FRAME_OPEN, /* the script may draw */
} VkpFrameState;

/* frame.c: the acquired image, and what has been recorded for it. */
typedef struct {
    VkpFrameState state;
    VkpImage *image;
    VkpSlot *slot;
    VkSemaphore wait; /* that the next submission must wait for, if any */
    bool suboptimal;
    struct VkpContents {
        enum { VKP_NOT_RECORDING, VKP_RECORDING, VKP_IN_RENDER_PASS } state;
        uint32_t first_layer; /* of the render pass */
        VkpImageUse use;
        bool has_external_commands; /* they may refer to a renderer's objects */
        uint64_t cost;              /* of the commands not yet submitted, in pixels */
    } contents;
} VkpFrame;

/* acquire.c, and present.c for the presents: those that gave no frame, or showed none. */
typedef struct {
    uint64_t after;    /* 1 + the graph's frames_acquired at the last of them */
    uint32_t failures; /* those in a row that failed in an unusual way */
    bool was_early;    /* the last one, for a frame that was not due */
    double retry;      /* when another try is worth while */
    uint32_t failed_presents;
    const char *present_failure; /* the last one's code */
} VkpMisses;

/* timing.c and pacing.c: what measures the frames and paces them. */
typedef struct {
    bool is_on, is_asked_for_times;
    VkpSource *source; /* NULL if nothing tells when frames are shown */
    double next_monitor_check;
    VkpHistory history;

    VkpPacer pacer;
    double max_fps, loop_fps;
    VkpSchedule schedule;
    double woken, wait_ended, promised; /* the last is the time that an event loop was told to come back at */
    double left, between; /* the return of the last present, and how long the script then stayed away */
    bool has_waited;
    uint64_t last_frame, last_try; /* the graph's frames_acquired then */

    double expected, last_target, last_sent; /* of the frame before */
    bool by_display, was_told, is_aimed;     /* of the open frame's show time */
    double aimed_at;
} VkpTiming;

/* draw/overlay.c: its words, which change only a few times a second. */
typedef struct {
    uint64_t generation, setup; /* that they are about */
    double updated, cpu;
    double line, graph_top; /* in pixels, and in seconds */
    uint32_t columns;
    char caption[40];
    VkpText text;
} VkpOverlay;

typedef struct {
    VkpNode node;
    VkpDevice *device;
    VkpSurface *surface;
    VkpSettings settings;
    VkpGenerations generations;
    VkpFit fit;
    VkpInFlight in_flight;
    VkpFrame frame;
    VkpMisses misses;
    VkpTiming timing;
    VkpOverlay overlay;
    VkpStats stats;
} VkpSwapchain;

static inline bool vkp_is_paced(const VkpSwapchain *swapchain) {
    return swapchain->timing.pacer.setup.is_paced;
}

/* Whether a frame may have to wait for its time. */
static inline bool vkp_is_scheduled(const VkpSwapchain *swapchain) {
    return vkp_is_paced(swapchain) || swapchain->timing.pacer.max_fps > 0;
}

/* Whether the pacer is told of each frame. */
static inline bool vkp_follows_frames(const VkpSwapchain *swapchain) {
    return swapchain->timing.is_on || swapchain->timing.is_asked_for_times ||
           swapchain->timing.pacer.max_fps > 0;
}

/* Of the frame that will be presented next, from 0. */
static inline uint64_t vkp_frame_number(const VkpSwapchain *swapchain) {
    return swapchain->stats.timeline.count;
}

static inline VkpGeneration *vkp_current(const VkpSwapchain *swapchain) {
    return swapchain->generations.current;
}

#endif
