#include "refresh.h"

#include <math.h>

static const double SHORTEST = 0.0005, LONGEST = 0.1;

static bool is_near(double a, double b, double share) {
    return fabs(a - b) <= b * share;
}

void vkp_refresh_announce(VkpRefresh *refresh, double period, bool is_exact) {
    if (period < SHORTEST || period > LONGEST || (refresh->is_exact && !is_exact)) return;
    if (!is_near(period, refresh->announced, 0.02))
        *refresh = (VkpRefresh){.period = period, .frames_tear = refresh->frames_tear};
    refresh->announced = period;
    refresh->is_exact = is_exact;
}

/* A refresh that was missed makes a sample too long and never too short, so take one from the lower half. */
static double typical_sample(const VkpRefresh *refresh) {
    uint32_t count = refresh->count < VKP_REFRESH_SAMPLES ? (uint32_t)refresh->count : VKP_REFRESH_SAMPLES;
    double sorted[VKP_REFRESH_SAMPLES] = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t at = i;
        for (; at > 0 && sorted[at - 1] > refresh->samples[i]; at--) sorted[at] = sorted[at - 1];
        sorted[at] = refresh->samples[i];
    }
    return sorted[count / 3];
}

/* A frame that missed a refresh and a display that takes a frame only at every second one look alike, unless
 * the frame was already waiting when the one before it was shown. */
static void note_multiple(VkpRefresh *refresh, double interval, bool was_waiting) {
    double refreshes = round(interval / refresh->announced);
    if (refreshes < refresh->multiple) refresh->multiple = 0;
    if (!was_waiting && refreshes > 1) return;
    uint32_t seen = is_near(interval, refreshes * refresh->announced, 0.04) ? (uint32_t)refreshes : 0;
    refresh->times_seen = seen == refresh->seen_multiple ? refresh->times_seen + 1 : 1;
    refresh->seen_multiple = seen;
    if (seen > 1 && refresh->times_seen >= VKP_REFRESH_SAMPLES) refresh->multiple = seen;
}

void vkp_refresh_observe(VkpRefresh *refresh, double interval, double ready, double work) {
    double expected = refresh->announced > 0 ? refresh->announced : 1 / 60.0;
    bool waited_for_display = ready < fmin(expected, interval) / 2 && work < interval * 0.9;
    if (refresh->frames_tear || !waited_for_display || interval < SHORTEST || interval > LONGEST) return;
    if (refresh->announced > 0) note_multiple(refresh, interval, ready < 0);
    if (refresh->multiple > 1) expected *= refresh->multiple;
    refresh->samples[refresh->count++ % VKP_REFRESH_SAMPLES] = interval;
    if (refresh->count < 2 && refresh->period > 0) return;
    double period = typical_sample(refresh), refreshes = round(period / expected);
    if (refresh->announced > 0 && refreshes > 1 && is_near(period / refreshes, expected, 0.04))
        period /= refreshes;
    if (refresh->multiple > 1) period = fmax(period, expected * 0.96);
    refresh->period = refresh->is_exact && is_near(period, expected, 0.02) ? expected : period;
    refresh->refined = 0;
}

/* The limit is for a display that follows our own times, and so would lead the period anywhere. */
void vkp_refresh_refine(VkpRefresh *refresh, double interval, uint32_t refreshes) {
    double sample = interval / refreshes, measured = refresh->period - refresh->refined;
    bool is_known =
        refresh->is_exact && is_near(measured, refresh->announced * fmax(refresh->multiple, 1), 0.02);
    bool is_on_time = fabs(interval - refreshes * refresh->period) < refresh->period / 6;
    if (refresh->frames_tear || is_known || !is_on_time || !is_near(sample, measured, 0.03)) return;
    refresh->refined += (sample - refresh->period) / 8;
    refresh->period = measured + refresh->refined;
}
