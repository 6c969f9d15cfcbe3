/* Counts and times of a swapchain's frames, as the CPU sees them and as the display reports them. */
#ifndef VKP_STATS_H
#define VKP_STATS_H

#include "histogram.h"
#include "refresh.h"
#include "timeline.h"

typedef struct {
    uint64_t frames, skipped, recreations, shown, dropped, unknown, missed;
    uint32_t setups; /* that drew the frames */
    double cpu_seconds, seconds;
    bool variable_refresh, is_distrusted;
    VkpTimingSource source;
} VkpCounts;

enum {
    VKP_FRAME_TIME,
    VKP_ACQUIRE_TIME,
    VKP_PRESENT_TIME,
    VKP_LATENCY,
    VKP_INTERVAL,
    VKP_ANIMATION_ERROR,
    VKP_TIMES
};

typedef struct {
    VkpCounts counts;
    VkpHistogram *times[VKP_TIMES]; /* each is NULL until it is needed */
} VkpTally;

/* Of the frame that was acquired last. VkpDisplayTimes says what they are. */
typedef struct {
    double began, expected, animated;
    uint32_t refreshes;
} VkpOpenFrame;

typedef struct {
    VkpTally setup, earlier;                /* since the reset: the present setup, and all before it */
    uint64_t first_of_setup, first_counted; /* the numbers of their first frames */
    VkpTimeline timeline;
    VkpRefresh refresh;
    uint64_t last_shown; /* its number + 1 */
    double last_present; /* 0 when the next frame has no predecessor to be timed from */
    double last_idle;    /* between present and the next acquire */
    double rested;       /* the end of the last wait for a frame's time */
    bool is_pausing;
    VkpOpenFrame open;
    double sampled, sampled_cpu; /* the clock and the CPU time, when they were last added to the tally */
} VkpMeasurements;

/* These two are false without memory. The second makes room for what the display tells, so that no frame
 * allocates. */
bool vkp_stats_init(VkpMeasurements *stats);
bool vkp_stats_follow_display(VkpMeasurements *stats);
void vkp_stats_destroy(VkpMeasurements *stats);

void vkp_stats_reset(VkpMeasurements *stats);
void vkp_stats_begin_setup(VkpMeasurements *stats);

void vkp_stats_count_acquire(VkpMeasurements *stats, double asked, double returned);
void vkp_stats_count_skip(VkpMeasurements *stats);
void vkp_stats_count_recreation(VkpMeasurements *stats);

/* Counts a frame whose presenting began and ended at these times. */
void vkp_stats_count_frame(VkpMeasurements *stats, double began, double ended);

void vkp_stats_count_feedback(VkpMeasurements *stats, VkpTimingSource source, VkpFeedback feedback);

/* The time until the next frame is not that of a frame. A long wait for the next acquire counts so too. */
void vkp_stats_pause(VkpMeasurements *stats);

/* The time until now went on keeping to a frame rate, and is no pause. */
void vkp_stats_note_rest(VkpMeasurements *stats, double now);

VkpStats vkp_stats_of_setup(const VkpMeasurements *stats);
VkpStats vkp_stats_since_reset(const VkpMeasurements *stats);

#endif
