/* How long the script's frames take, and so how many refreshes each needs. Pure. */
#ifndef VKP_WORK_H
#define VKP_WORK_H

#include "core/base/base.h"

enum { VKP_WORK_FRAMES = 32 };

/* All in seconds. */
typedef struct {
    double costs[VKP_WORK_FRAMES];  /* from a frame's start until it was ready */
    float between[VKP_WORK_FRAMES]; /* what the script did between the frame before and that one */
    uint64_t count;
    double latest, cost; /* the second is what a frame is given */

    uint32_t refreshes; /* the fewest that the work keeps up with */
    double light_since, lowered, patience;
} VkpWork;

void vkp_work_add(VkpWork *work, double cost, double between);

/* The latest frame turned out to cost this. */
void vkp_work_correct(VkpWork *work, double cost);

/* Call once a frame, for `refreshes` to follow the work. */
void vkp_work_choose_refreshes(VkpWork *work, double period, double now);

#endif
