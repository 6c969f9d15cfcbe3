/* What became of each of the latest frames. */
#ifndef VKP_TIMELINE_H
#define VKP_TIMELINE_H

#include "core/base/base.h"

enum { VKP_TIMELINE_FRAMES = 1024 };

typedef enum {
    VKP_UNKNOWN, /* so far, or for good */
    VKP_SHOWN,
    VKP_DROPPED,
} VkpOutcome;

/* What a source says of one frame. */
typedef struct {
    uint64_t number;
    VkpOutcome outcome;
    double time;    /* of its showing, on the clock of vkp_now */
    double refresh; /* the period that the display announces, or 0 */
} VkpFeedback;

typedef struct {
    double began, presented, ready; /* the return of acquire; the call of present, and its return */
    double expected, shown;
    double animated; /* the time that the script drew it for, or 0 if it used none of ours */
    float animation_error;
    uint32_t refreshes; /* for which the frame before it was meant to stay; 0 for any number */
    VkpOutcome outcome;
    bool follows_a_pause; /* in which nothing was asked to draw */
    bool is_late;         /* a refresh repeated the frame before it */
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
