#include "work.h"

#include <math.h>

/* So many of the recent frames have to be too heavy before the rate goes down. */
enum { HEAVY_FRAMES = 5 };

/* The rate goes up again once the work has fitted into this share of the shorter frame for a while. That
 * while doubles each time that going up proves wrong. */
static const double ROOM_TO_SPARE = 0.88, LEAST_PATIENCE = 1.5, MOST_PATIENCE = 96;

/* The second highest of the recent ones: one heavy frame is let go, and two make a habit. Where they vary,
 * some frames to come will cost more than any so far, and so the spread of the highest few is added. */
void vkp_work_correct(VkpWork *work, double cost) {
    enum { FEW = 6 };
    work->costs[(work->count - 1) % VKP_WORK_FRAMES] = work->latest = cost;
    double highest[FEW] = {0};
    for (uint32_t i = 0; i < VKP_WORK_FRAMES; i++) {
        uint32_t at = FEW;
        for (; at > 0 && highest[at - 1] < work->costs[i]; at--)
            if (at < FEW) highest[at] = highest[at - 1];
        if (at < FEW) highest[at] = work->costs[i];
    }
    work->cost = highest[1] + fmin(highest[1] - highest[FEW - 1], highest[1] / 4);
}

void vkp_work_add(VkpWork *work, double cost, double between) {
    work->between[work->count++ % VKP_WORK_FRAMES] = (float)between;
    vkp_work_correct(work, cost);
}

static uint32_t count_longer_than(const VkpWork *work, double seconds) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < VKP_WORK_FRAMES; i++) count += work->costs[i] + work->between[i] > seconds;
    return count;
}

static uint32_t refreshes_for(const VkpWork *work, double period, uint32_t heavy_frames) {
    uint32_t refreshes = 1;
    while (refreshes < VKP_MAX_REFRESHES && count_longer_than(work, refreshes * period) >= heavy_frames)
        refreshes++;
    return refreshes;
}

void vkp_work_choose_refreshes(VkpWork *work, double period, double now) {
    uint32_t needed = refreshes_for(work, period, HEAVY_FRAMES);
    if (needed > work->refreshes) {
        bool was_hasty = work->lowered > 0 && now - work->lowered < 4 * work->patience;
        work->patience = was_hasty ? fmin(2 * work->patience, MOST_PATIENCE) : LEAST_PATIENCE;
        work->refreshes = needed;
        work->lowered = 0;
    }
    uint32_t enough = refreshes_for(work, period * ROOM_TO_SPARE, 2);
    if (enough >= work->refreshes) {
        work->light_since = now;
    } else if (now - work->light_since > work->patience) {
        work->refreshes = enough;
        work->lowered = now;
    }
}
