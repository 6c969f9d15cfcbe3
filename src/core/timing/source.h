/* What can tell when a frame was shown. Each source is one table of functions, and no other code asks which
 * it has. VK_EXT_present_timing would be one more table, and one more tag. */
#ifndef VKP_SOURCE_H
#define VKP_SOURCE_H

#include "core/device/device.h"
#include "pacer.h"
#include "timeline.h"

/* The struct by which a present has to name its frame, as number + 1. */
typedef enum { VKP_NO_TAG, VKP_PRESENT_ID_TAG, VKP_PRESENT_TIME_TAG } VkpPresentTag;

typedef struct {
    VkSwapchainKHR swapchain;
    uint64_t number;
    bool can_be_replaced; /* in its present mode, by a later frame */
    bool is_paced;
    double refresh;
} VkpOutgoing;

/* The first member of each source's own state. */
typedef struct {
    const struct VkpSourceType *type;
    void (*report)(void *context, VkpFeedback report);
    void *context;
} VkpSource;

/* Those with a comment may be NULL. None waits for the display. */
typedef struct VkpSourceType {
    const char *name, *description;
    VkpFeedbackDelay delay;
    VkpPresentTag tag;
    VkpSource *(*open)(VkpDevice *device, const VkpSurface *surface);
    void (*close)(VkpSource *source);
    void (*collect)(VkpSource *source);
    void (*forget_swapchain)(VkpSource *source);
    void (*before_present)(VkpSource *source,
                           const VkpOutgoing *frame); /* a number comes again if that fails */
    void (*after_present)(VkpSource *source, const VkpOutgoing *frame); /* if it succeeded */
    bool (*present_would_block)(VkpSource *source); /* for as long as the window is covered */
} VkpSourceType;

/* `open` gives NULL where the source is not to be had. */
extern const VkpSourceType VKP_WAYLAND_SOURCE, VKP_DISPLAY_TIMING_SOURCE, VKP_PRESENT_WAIT_SOURCE;

static inline void vkp_source_report(const VkpSource *source, VkpFeedback report) {
    source->report(source->context, report);
}

#endif
