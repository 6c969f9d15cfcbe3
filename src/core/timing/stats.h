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
    bool variable_refresh;
    const char *source; /* of the reports */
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
    VkpHistogram times[VKP_TIMES];
} VkpTally;

/* What scripts are told. */
typedef struct {
    VkpCounts counts;
    VkpSummary times[VKP_TIMES];
    double cpu, refresh;
    bool knows_display, is_simulated;
} VkpFigures;

typedef struct {
    VkpTally setup, earlier;                /* since the reset: the present setup, and all before it */
    uint64_t first_of_setup, first_counted; /* the numbers of their first frames */
    VkpTimeline timeline;
    VkpRefresh refresh;
    uint64_t last_shown; /* its number + 1 */
    double last_present; /* 0 when the next frame has no predecessor to be timed from */
    double last_idle;    /* between present and the next acquire */
    double rested;       /* the end of the last wait for a frame's time */
    bool is_pausing, is_simulated;
    VkpFrameTimes open;          /* of the frame that was acquired last */
    double sampled, sampled_cpu; /* the clock and the CPU time, when they were last added to the tally */
} VkpStats;

void vkp_stats_reset(VkpStats *stats);
void vkp_stats_begin_setup(VkpStats *stats);

void vkp_stats_count_acquire(VkpStats *stats, double asked, double returned);
void vkp_stats_count_skip(VkpStats *stats);
void vkp_stats_count_recreation(VkpStats *stats);

/* Counts a frame whose presenting began and ended at these times. */
void vkp_stats_count_frame(VkpStats *stats, double began, double ended);

/* Gives what the frame is counted as: a time that cannot be right is as good as none. */
VkpOutcome vkp_stats_count_report(VkpStats *stats, const char *source, VkpFeedback report, double now);

/* The time until the next frame is not that of a frame. A long wait for the next acquire counts so too. */
void vkp_stats_pause(VkpStats *stats);

/* The time until now went on keeping to a frame rate, and is no pause. */
void vkp_stats_note_rest(VkpStats *stats, double now);

VkpFigures vkp_stats_of_setup(const VkpStats *stats);

/* `sum` is room to work in. */
VkpFigures vkp_stats_since_reset(const VkpStats *stats, VkpTally *sum);

#endif
