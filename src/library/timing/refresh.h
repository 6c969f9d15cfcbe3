/* The seconds between the chances that a frame has of being shown. Pure.
 *
 * What a display announces can be absent, rounded or wrong: headless weston says 16.7 ms and takes 25. So it
 * is measured, between frames that were ready early. */
#ifndef VKP_REFRESH_H
#define VKP_REFRESH_H

#include "core/base/base.h"

enum { VKP_REFRESH_SAMPLES = 9 };

typedef struct {
    double announced; /* 0 if nothing was */
    bool is_exact;    /* and not in whole hertz */
    double samples[VKP_REFRESH_SAMPLES];
    uint64_t count;
    uint32_t multiple; /* of the announced period, if the display takes a frame only so often; else 0 */
    uint32_t seen_multiple, times_seen;
    double period;    /* 0 while nothing is known */
    double refined;   /* what vkp_refresh_refine has added to it */
    bool frames_tear; /* they are shown at once, so the times between them say nothing of it */
} VkpRefresh;

void vkp_refresh_announce(VkpRefresh *refresh, double period, bool is_exact);

static inline void vkp_refresh_forget_samples(VkpRefresh *refresh) {
    refresh->count = refresh->multiple = 0;
    refresh->period = refresh->announced;
    refresh->refined = 0;
}

static inline void vkp_refresh_note_tearing(VkpRefresh *refresh, bool frames_tear) {
    refresh->frames_tear = frames_tear;
}

/* Takes the time between two shown frames. `ready` is when a frame was first there to follow the earlier one,
 * counted from the showing of that, and `work` is how long the script took over it. */
void vkp_refresh_observe(VkpRefresh *refresh, double interval, double ready, double work);

/* Takes the time between two frames that were meant to be several fixed refreshes apart. They cannot tell the
 * period, but can make it more exact, which matters as its error is multiplied. */
void vkp_refresh_refine(VkpRefresh *refresh, double interval, uint32_t refreshes);

static inline double vkp_refresh_or_60_hz(const VkpRefresh *refresh) {
    return refresh->period > 0 ? refresh->period : 1 / 60.0;
}

#endif
