/* Times as the CPU sees them, in constant memory. */
#ifndef VKP_STATS_H
#define VKP_STATS_H

#include "core/base/base.h"

/* From 2^-24 to 2^12 seconds, with each doubling cut in 64: a percentile is right to within 0.8%. */
enum { VKP_OCTAVES = 36, VKP_STEP_BITS = 6, VKP_BUCKETS = VKP_OCTAVES << VKP_STEP_BITS };

typedef struct {
    uint64_t count;
    double sum, max;
    uint32_t buckets[VKP_BUCKETS];
} VkpHistogram;

typedef struct {
    uint64_t frames, skipped, recreations;
    double last_present; /* 0 when the next frame has no predecessor to be timed from */
    VkpHistogram frame_time, acquire_time, present_time;
} VkpStats;

typedef struct {
    double mean, p50, p95, p99, max;
} VkpSummary;

void vkp_histogram_add(VkpHistogram *histogram, double seconds);
VkpSummary vkp_histogram_summary(const VkpHistogram *histogram);

void vkp_stats_reset(VkpStats *stats);
void vkp_stats_count_acquire(VkpStats *stats, double began, double ended);
void vkp_stats_count_skip(VkpStats *stats);
void vkp_stats_count_recreation(VkpStats *stats);

/* The time until the next frame is not that of a frame. */
void vkp_stats_pause(VkpStats *stats);

/* Counts a frame whose presenting began and ended at these times. */
void vkp_stats_count_frame(VkpStats *stats, double began, double ended);

#endif
