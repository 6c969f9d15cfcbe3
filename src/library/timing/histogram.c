#include "histogram.h"

#include <math.h>
#include <string.h>

/* The top bits of a positive double are its logarithm, near enough. */
enum { DROPPED_BITS = 52 - VKP_STEP_BITS, FIRST_BUCKET = (1023 - 22) << VKP_STEP_BITS };

static uint32_t bucket_of(double seconds) {
    uint64_t bits;
    memcpy(&bits, &seconds, sizeof bits);
    return vkp_clamp((uint32_t)(bits >> DROPPED_BITS), FIRST_BUCKET, FIRST_BUCKET + VKP_BUCKETS - 1) -
           FIRST_BUCKET;
}

static double middle_of(uint32_t bucket) {
    uint64_t bits = ((uint64_t)(FIRST_BUCKET + bucket) * 2 + 1) << (DROPPED_BITS - 1);
    double seconds;
    memcpy(&seconds, &bits, sizeof seconds);
    return seconds;
}

void vkp_histogram_add(VkpHistogram *histogram, double seconds) {
    histogram->count++;
    histogram->sum += seconds;
    if (seconds > histogram->max) histogram->max = seconds;
    histogram->buckets[bucket_of(seconds)]++;
}

void vkp_histogram_merge(VkpHistogram *histogram, const VkpHistogram *more) {
    histogram->count += more->count;
    histogram->sum += more->sum;
    histogram->max = fmax(histogram->max, more->max);
    for (uint32_t i = 0; i < VKP_BUCKETS; i++) histogram->buckets[i] += more->buckets[i];
}

static double percentile(const VkpHistogram *histogram, double share) {
    double remaining = (double)histogram->count * share;
    for (uint32_t bucket = 0; bucket < VKP_BUCKETS; bucket++) {
        remaining -= histogram->buckets[bucket];
        if (remaining <= 0 && bucket < VKP_BUCKETS - 1) return fmin(middle_of(bucket), histogram->max);
    }
    return histogram->max;
}

VkpTimes vkp_histogram_summary(const VkpHistogram *first, const VkpHistogram *second) {
    VkpHistogram both = {0}, *histogram = &both;
    if (first) both = *first;
    if (second) vkp_histogram_merge(&both, second);
    if (histogram->count == 0) return (VkpTimes){0};
    return (VkpTimes){
        .mean = histogram->sum / (double)histogram->count,
        .p50 = percentile(histogram, 0.50),
        .p95 = percentile(histogram, 0.95),
        .p99 = percentile(histogram, 0.99),
        .max = histogram->max,
    };
}
