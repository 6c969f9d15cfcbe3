/* Percentiles of any number of times, in constant memory. */
#ifndef VKP_HISTOGRAM_H
#define VKP_HISTOGRAM_H

#include "core/base/base.h"

/* From 2^-22 to 2^7 seconds, with each doubling cut in 64: a percentile is right to within 0.8%. */
enum { VKP_OCTAVES = 29, VKP_STEP_BITS = 6, VKP_BUCKETS = VKP_OCTAVES << VKP_STEP_BITS };

typedef struct {
    uint64_t count;
    double sum, max;
    uint32_t buckets[VKP_BUCKETS];
} VkpHistogram;

void vkp_histogram_add(VkpHistogram *histogram, double seconds);
void vkp_histogram_merge(VkpHistogram *histogram, const VkpHistogram *more);

/* Of the times in both. Either may be NULL. */
VkpTimes vkp_histogram_summary(const VkpHistogram *first, const VkpHistogram *second);

#endif
