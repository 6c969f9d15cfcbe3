/* What became of each of the latest frames. */
#ifndef VKP_TIMELINE_H
#define VKP_TIMELINE_H

#include "core/base/base.h"

enum { VKP_TIMELINE_FRAMES = 1024 };

typedef enum {
    VKP_UNTOLD, /* so far, or for good */
    VKP_SHOWN,
    VKP_DROPPED,
} VkpOutcome;

/* What a source says of one frame. */
typedef struct {
    uint64_t number;
    VkpOutcome outcome;
    double time;    /* of its showing, on the clock of vkp_now */
    double refresh; /* the period that the display announces, or 0 */
} VkpReport;

/* What came between a frame and the one before it. */
typedef enum {
    VKP_NO_GAP,
    VKP_REST,  /* a sleep that keeps to a frame rate */
    VKP_PAUSE, /* nothing was asked to draw */
} VkpGap;

typedef struct {
    double began, presented, ready,
        shown; /* the returns of acquire; present's call and return; the display's word */
    VkpOutcome outcome;
    VkpGap gap;
    bool is_late; /* a refresh repeated the frame before it */
} VkpFrameTimes;

typedef struct {
    uint64_t count; /* of all frames presented, which are numbered from 0 */
    VkpFrameTimes frames[VKP_TIMELINE_FRAMES];
} VkpTimeline;

static inline uint64_t vkp_timeline_first(const VkpTimeline *timeline) {
    return timeline->count > VKP_TIMELINE_FRAMES ? timeline->count - VKP_TIMELINE_FRAMES : 0;
}

static inline bool vkp_timeline_has(const VkpTimeline *timeline, uint64_t number) {
    return number >= vkp_timeline_first(timeline) && number < timeline->count;
}

#define VKP_FRAME_TIMES(timeline, number) (&(timeline)->frames[(number) % VKP_TIMELINE_FRAMES])

#endif
