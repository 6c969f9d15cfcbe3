/* What can tell when a frame was shown. Each source is one table of functions, and no other code asks which
 * it has. */
#ifndef VKP_SOURCE_H
#define VKP_SOURCE_H

#include "core/choose/settings.h"
#include "core/vulkan/sync.h"
#include "pacer.h"
#include "timeline.h"

/* The type of the struct by which a present has to name its frame, as number + 1. */
typedef enum {
    VKP_NO_TAG,
    VKP_PRESENT_TIME_TAG = VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE,
    VKP_PRESENT_ID_TAG = 1000294000,
    VKP_PRESENT_ID2_TAG = 1000479001,
} VkpPresentTag;

typedef struct {
    VkpVulkan *vulkan;
    const VkpTimingSupport *support;
    void *wl_display, *wl_surface;
} VkpSourceNeeds;

typedef struct {
    VkSwapchainKHR swapchain;
    uint64_t number;
    bool can_be_replaced; /* in its present mode, by a later frame */
    bool may_tear, is_paced;
    double refresh;
    double target; /* the refresh until which the driver is to hold it, or 0 */
} VkpOutgoing;

/* The first member of each source's own state. */
typedef struct {
    const struct VkpSourceType *type;
    void (*tell)(void *context, VkpFeedback feedback);
    void *context;

    /* `open` sets these. */
    VkpPresentTag tag;
    const void *present_next; /* a struct to hang on the tag, which before_present fills in */
    bool takes_target_times;

    bool clock_may_stop; /* the last frame was shown with no display's refresh behind it */
} VkpSource;

/* Those with a comment may be NULL. None waits for the display. */
typedef struct VkpSourceType {
    VkpTimingSource name;
    const char *description;
    VkpFeedbackDelay delay;
    VkpSource *(*open)(const VkpSourceNeeds *needs); /* it gives NULL if it fails */
    void (*close)(VkpSource *source);
    void (*collect)(VkpSource *source);
    void (*forget_swapchain)(VkpSource *source);
    void (*before_present)(VkpSource *source,
                           const VkpOutgoing *frame);          /* a number comes again if that fails */
    bool (*mend_present)(VkpSource *source, VkResult failure); /* whether to try once more */
    void (*after_present)(VkpSource *source, const VkpOutgoing *frame); /* if it succeeded */
    bool (*present_would_block)(VkpSource *source); /* for as long as the window is covered */
    bool (*request_refresh)(VkpSource *source); /* if `clock_may_stop`; false while a frame is on its way */
} VkpSourceType;

extern const VkpSourceType VKP_WAYLAND_SOURCE, VKP_PRESENT_TIMING_SOURCE, VKP_DISPLAY_TIMING_SOURCE,
    VKP_PRESENT_WAIT_SOURCE;

static inline void vkp_source_tell(const VkpSource *source, VkpFeedback feedback) {
    source->tell(source->context, feedback);
}

/* Tells the same of the frames from `*next` up to `end`. */
static inline void vkp_source_pass_over(const VkpSource *source, uint64_t *next, uint64_t end,
                                        VkpOutcome outcome) {
    while (*next < end) vkp_source_tell(source, (VkpFeedback){.number = (*next)++, .outcome = outcome});
}

#endif
