#include "pacing.h"

#include "core/base/clock.h"
#include "frame.h"
#include "timing.h"
#include <math.h>

/* A report that is overdue is looked for at these intervals: no one call could wait for every source. */
static const double SHORTEST_NAP = 0.000125, LONGEST_NAP = 0.001;

/* Waking takes as long as this, and costs CPU time. */
static const double NOT_WORTH_A_SLEEP = 0.00005;

/* A wait for a fence that lasts this long has seen the GPU finish. */
static const double BLOCKED = 0.0001;

/* Sleeps until `time` or, once that has come, for a nap. Gives the time that it meant to wake at. */
static double sleep_towards(double time, double deadline, double *nap) {
    double now = vkp_now();
    if (time <= now) {
        time = now + *nap;
        *nap = fmin(*nap * 2, LONGEST_NAP);
    }
    time = fmin(time, deadline);
    vkp_sleep(time - now);
    return time;
}

/* There is time to watch the last frame's fence, and so to learn the GPU's part of the cost. */
static void time_gpu(VkpSwapchain *swapchain, double deadline) {
    VkpPacer *pacer = &swapchain->timing.pacer;
    double began = vkp_now();
    VkpTurn turn = vkp_pacer_next(pacer, began);
    double until = turn.awaits_report ? deadline : fmin(turn.start, deadline);
    vkp_in_flight_await_latest(&swapchain->in_flight, until - began);
    double ended = vkp_now();
    if (ended - began > BLOCKED) vkp_pacer_gpu_finished(pacer, ended);
}

/* What the other paced swapchains of the same loop need of us. */
typedef struct {
    double start_by;
    bool one_is_faster;
} Others;

static Others consider_others(const VkpSwapchain *swapchain, double now) {
    Others others = {HUGE_VAL, false};
    double costs = 0;
    VKP_EACH_OF_TYPE(link, swapchain->node.graph, VKP_SWAPCHAIN) {
        const VkpSwapchain *other = (const VkpSwapchain *)link->node;
        if (other == swapchain || !vkp_is_paced(other)) continue;
        /* It is in this loop if it has had a frame since our last try. */
        if (other->timing.last_frame <= swapchain->timing.last_try) continue;
        double due = vkp_frame_is_open(other) ? 0 : vkp_pacer_next(&other->timing.pacer, now).start;
        others.start_by = fmin(others.start_by, due);
        others.one_is_faster |= other->timing.pacer.period < swapchain->timing.pacer.period * 0.95;
        costs += other->timing.pacer.cost;
    }
    others.start_by -= costs + swapchain->timing.pacer.cost;
    return others;
}

static bool wait_for_turn(VkpSwapchain *swapchain, double deadline) {
    VkpTiming *timing = &swapchain->timing;
    double nap = SHORTEST_NAP;
    timing->woken = vkp_now();
    Others others = consider_others(swapchain, timing->woken);
    for (;;) {
        vkp_timing_collect(swapchain);
        double now = vkp_now();
        VkpTurn turn = timing->turn = vkp_pacer_next(&timing->pacer, now);
        double start = fmax(turn.earliest, fmin(turn.start, others.start_by));
        if (!turn.awaits_report && now >= start - NOT_WORTH_A_SLEEP) return true;
        if (others.one_is_faster && fmax(now, start) > others.start_by) {
            timing->last_try = swapchain->node.graph->frames_acquired;
            return false;
        }
        if (now >= deadline) return false;
        timing->woken = sleep_towards(start, deadline, &nap);
    }
}

bool vkp_pacing_await_turn(VkpSwapchain *swapchain, double *timeout, VkpError *error) {
    double deadline = vkp_now() + *timeout;
    time_gpu(swapchain, deadline);
    bool has_come = wait_for_turn(swapchain, deadline);
    vkp_display_poll(0);
    swapchain->timing.turn_came = vkp_now();
    *timeout = deadline - swapchain->timing.turn_came;
    return has_come ||
           VKP_FAIL(error, "timeout", "the swapchain is paced, and its next frame is not due yet. Try again");
}

void vkp_pacing_begin_frame(VkpSwapchain *swapchain) {
    VkpTiming *timing = &swapchain->timing;
    double now = vkp_now();
    /* A wait for an image, or a recreation, is not what a frame costs. */
    if (now - timing->turn_came > LONGEST_NAP) timing->woken = now;
    timing->last_frame = timing->last_try = swapchain->node.graph->frames_acquired;
    vkp_pacer_began(&timing->pacer, timing->turn, timing->woken);
}

bool vkp_pacing_must_withhold(VkpSwapchain *swapchain) {
    VkpTiming *timing = &swapchain->timing;
    if (!timing->source || !timing->source->type->present_would_block) return false;
    double deadline = timing->last_sent + 3 * timing->pacer.period, nap = SHORTEST_NAP;
    while (timing->source->type->present_would_block(timing->source)) {
        vkp_timing_collect(swapchain);
        if (!timing->source->type->present_would_block(timing->source)) break;
        if (vkp_now() >= deadline) return true;
        sleep_towards(0, deadline, &nap);
    }
    timing->last_sent = vkp_now();
    return false;
}
