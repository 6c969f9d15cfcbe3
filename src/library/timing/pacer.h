/* When to start the next frame, when to hand it over, and when it will be seen. Pure: times in, times out.
 *
 *     start              ready              target
 *       |----- cost -----|---- deadline ----|          all in seconds
 *
 * work.c measures the cost, and deadline.c finds the deadline. */
#ifndef VKP_PACER_H
#define VKP_PACER_H

#include "deadline.h"
#include "work.h"

enum { VKP_PACER_FRAMES = 16 };

/* How soon after a frame is shown the pacer hears of it. */
typedef enum { VKP_NO_FEEDBACK, VKP_PROMPT_FEEDBACK, VKP_LATE_FEEDBACK } VkpFeedbackDelay;

typedef struct {
    bool is_paced, low_latency;  /* without the first it only keeps the cap, and predicts */
    bool replaces_frames, tears; /* in this present mode */
    VkpFeedbackDelay feedback;
    uint32_t refreshes; /* for each frame; 0 leaves it to the work */
} VkpPacerSetup;

typedef struct {
    double start;
    double earliest; /* from then on, starting costs only latency */
    double target;   /* the refresh that it is meant for; 0 on the timer */
    double due,
        grace; /* by the timer or the cap, and how much later it may start and leave those as they are */
    uint32_t refreshes;   /* for which the frame before it is meant to stay; 0 for any number */
    bool awaits_feedback; /* it may not start yet, whatever the time: ask again from `start` on */
} VkpSchedule;

typedef struct {
    uint64_t number;
    double target, ready;
    double allowance;  /* what its start left for the deadline */
    bool leaves_a_gap; /* an earlier refresh was free for it */
    bool is_gone;      /* it will never be reported as shown */
} VkpPacedFrame;

typedef struct {
    VkpPacerSetup setup;
    double max_fps; /* 0 for no cap */
    double period, last_shown;
    uint64_t last_shown_number;
    VkpWork work;
    VkpDeadline deadline;

    /* The frame that began last. */
    struct {
        double scheduled, woken, target, between;
        bool leaves_a_gap, is_presented;
    } latest;
    VkpPacedFrame frames[VKP_PACER_FRAMES]; /* presented since the last one that was shown, oldest first */
    uint32_t frame_count;
    double requested;    /* the last refresh that the compositor was asked for, with no frame to show in it */
    double gpu_time;     /* for which the GPU has lately gone on after a present */
    double present_time; /* what a present usually takes when it has no frame ahead to wait for */

    uint32_t
        calibrating; /* frames still to start early and at the full rate, so the period can be measured */
    double calibrated;
    uint32_t off_target;             /* frames in a row that were not shown when expected */
    uint32_t equally_late;           /* and those that were late, each after the same wait */
    double last_wait, shortest_wait; /* from ready to shown; the second forgets slowly */
    uint64_t first_judged;           /* earlier frames were planned before the last miss was known */

    bool variable_refresh; /* the display shows a late frame as soon as it can */
    bool trusts_last_shown;
} VkpPacer;

void vkp_pacer_init(VkpPacer *pacer, double period);

/* What it has learned is kept, unless the frames now take another way to the screen. */
void vkp_pacer_configure(VkpPacer *pacer, VkpPacerSetup setup, bool period_is_measured);

/* What it was told of the display was wrong. */
void vkp_pacer_forget_display(VkpPacer *pacer);

/* A period that is longer than the display announces is checked again now and then. */
void vkp_pacer_set_period(VkpPacer *pacer, double period, bool is_doubtful);

/* The whole number of refreshes that this cap stands for, or 0. */
uint32_t vkp_pacer_refreshes_for(const VkpPacer *pacer, double fps);

/* The refreshes for each frame, by the setup and the cap, and the seconds that this or the cap makes. */
uint32_t vkp_pacer_refreshes(const VkpPacer *pacer);
double vkp_pacer_interval(const VkpPacer *pacer);

/* Whether it has to go by a timer, for want of feedback. */
bool vkp_pacer_uses_timer(const VkpPacer *pacer, double now);

VkpSchedule vkp_pacer_next(const VkpPacer *pacer, double now);

/* A frame's life. `woken` is when the wait before it was meant to end, so that oversleeping counts as cost.
 * `between` is how long the script was busy since the last frame. It is ready when it is presented, unless
 * the GPU is then seen to finish later. `held` is how long the present waited for the time to hand over. */
void vkp_pacer_began(VkpPacer *pacer, const VkpSchedule *schedule, double woken, double between);
void vkp_pacer_presented(VkpPacer *pacer, uint64_t number, double began, double held, double ended);
void vkp_pacer_gpu_finished(VkpPacer *pacer, double time);
void vkp_pacer_shown(VkpPacer *pacer, uint64_t number, double time);
void vkp_pacer_gone(VkpPacer *pacer, uint64_t number);

/* When the frame that has just begun will be shown. */
double vkp_pacer_predict(const VkpPacer *pacer, uint64_t number, double now);

/* Aims the frame that began last at the refresh nearest to `time`, and gives that refresh. */
double vkp_pacer_aim(VkpPacer *pacer, double time, double now);

/* Before this time, presenting that frame would show it too early. 0 if it cannot be. */
double vkp_pacer_handover(const VkpPacer *pacer, double now);

/* A compositor with no display of its own may stop its clock when a refresh has nothing new. These give the
 * time at which to ask it for the next such refresh before `target`, or HUGE_VAL; and note that it was asked.
 */
double vkp_pacer_time_to_request(const VkpPacer *pacer, double target, double now);
void vkp_pacer_requested(VkpPacer *pacer);

#endif
