/* What became of each of the latest frames. */
#ifndef VKP_TIMELINE_H
#define VKP_TIMELINE_H

#include "core/base/base.h"

enum { VKP_TIMELINE_FRAMES = 1024 };

/* What a source says of one frame. */
typedef struct {
    uint64_t number;
    VkpOutcome outcome;
    double time;      /* of its showing, on the clock of vkp_now */
    double refresh;   /* the period that the display announces, or 0 */
    bool has_no_time; /* the driver gave 0 */
} VkpFeedback;

/* What only timing needs of a frame. */
typedef struct {
    double ready, shown; /* the return of present, and the display's word */
    double animated;     /* the time that the caller drew it for, or 0 if it used none of ours */
    float animation_error;
    uint32_t refreshes; /* for which the frame before it was meant to stay; 0 for any number */
    VkpOutcome outcome;
    bool follows_a_pause, is_late;
} VkpDisplayTimes;

/* It is most of a presenter's memory, and so is kept tight. */
typedef struct {
    uint64_t count; /* of all frames presented, which are numbered from 0 */
    double began[VKP_TIMELINE_FRAMES], expected[VKP_TIMELINE_FRAMES];
    float work[VKP_TIMELINE_FRAMES]; /* from `began` until it was presented */
    VkpDisplayTimes *display;        /* as many, once timing has been on */
} VkpTimeline;

#define VKP_AT(number) ((number) % VKP_TIMELINE_FRAMES)

static inline uint64_t vkp_timeline_first(const VkpTimeline *timeline) {
    return timeline->count > VKP_TIMELINE_FRAMES ? timeline->count - VKP_TIMELINE_FRAMES : 0;
}

static inline bool vkp_timeline_has(const VkpTimeline *timeline, uint64_t number) {
    return number >= vkp_timeline_first(timeline) && number < timeline->count;
}

static inline VkpFrameTimes vkp_timeline_frame(const VkpTimeline *timeline, uint64_t number) {
    double began = timeline->began[VKP_AT(number)];
    VkpDisplayTimes display = timeline->display ? timeline->display[VKP_AT(number)] : (VkpDisplayTimes){0};
    return (VkpFrameTimes){began,
                           began + timeline->work[VKP_AT(number)],
                           timeline->expected[VKP_AT(number)],
                           display.shown,
                           display.animation_error,
                           display.outcome,
                           display.is_late,
                           display.follows_a_pause};
}

#endif
