/* When to start the next frame. Pure: times in, a time out.
 *
 *     start              ready              target
 *       |----- cost -----|---- deadline ----|          all in seconds
 *
 * The cost is measured. The deadline, how long before a refresh the display must have a frame, is announced
 * by nobody. So it is lowered step by step until a frame misses, and a second miss at the same place settles
 * it. */
#ifndef VKP_PACER_H
#define VKP_PACER_H

#include "core/base/base.h"

enum { VKP_PACER_FRAMES = 16, VKP_PACER_COSTS = 32 };

/* How soon after a frame is shown the pacer hears of it. */
typedef enum { VKP_NO_REPORTS, VKP_PROMPT_REPORTS, VKP_LATE_REPORTS } VkpReporting;

typedef struct {
    double start;
    double earliest;    /* from then on, starting costs only latency */
    double target;      /* the refresh that it is meant for; 0 on the timer */
    bool awaits_report; /* it may not start yet, whatever the time: ask again from `start` on */
} VkpTurn;

typedef struct {
    uint64_t number;
    double target, ready;
    double allowance; /* what its start left for the deadline */
    bool is_gone;     /* it will never be reported as shown */
} VkpPacedFrame;

typedef struct {
    bool low_latency;
    VkpReporting reporting;
    double period, last_shown;
    bool waits_for_late_frames; /* the display shows one as soon as it can, as with variable refresh */

    /* The frame that began last. */
    struct {
        double scheduled, woken, target;
        bool is_presented;
    } latest;
    VkpPacedFrame frames[VKP_PACER_FRAMES]; /* presented since the last one that was shown, oldest first */
    uint32_t frame_count;
    double costs[VKP_PACER_COSTS], cost;
    uint64_t cost_count;
    double present_time; /* of the last present that had no frame ahead of it to wait for */

    double deadline;
    uint32_t calibrating; /* frames still to start early, which lets the period be measured */
    double shortest_wait; /* from ready to shown, that is known to be enough */
    uint32_t off_target;  /* frames in a row that were not shown when expected */
    uint32_t trailing;    /* and those that were late, each after the same wait */
    double last_wait;
    uint64_t first_judged; /* earlier frames were planned before the last miss was known */
    struct VkpSearch {
        double floor, last_miss, backoff;
        uint32_t hold, steady_hits, floor_life;
    } search;
} VkpPacer;

void vkp_pacer_init(VkpPacer *pacer, bool low_latency, VkpReporting reporting, double period);
void vkp_pacer_set_period(VkpPacer *pacer, double period);

VkpTurn vkp_pacer_next(const VkpPacer *pacer, double now);

/* Whether it runs on a timer, for want of reports. */
bool vkp_pacer_is_blind(const VkpPacer *pacer, double now);

/* A frame's life. `woken` is when the wait before it was meant to end, so that oversleeping counts as cost.
 * It is ready when it is presented, unless the GPU is then seen to finish later. */
void vkp_pacer_began(VkpPacer *pacer, VkpTurn turn, double woken);
void vkp_pacer_presented(VkpPacer *pacer, uint64_t number, double began, double ended);
void vkp_pacer_gpu_finished(VkpPacer *pacer, double time);
void vkp_pacer_shown(VkpPacer *pacer, uint64_t number, double time);
void vkp_pacer_gone(VkpPacer *pacer, uint64_t number);

#endif
