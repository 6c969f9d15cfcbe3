#include "pacing.h"

#include "core/base/clock.h"
#include "recreate.h"
#include "timing.h"
#include <math.h>

/* Feedback that is overdue is looked for at these intervals: no one call could wait for every source. */
static const double SHORTEST_NAP = 0.000125, LONGEST_NAP = 0.001;

/* The longest that events go unhandled. */
static const double LONGEST_SLEEP = 0.025;

/* Waking takes as long as the first, and costs CPU time. A caller that cannot wait may start early by the
 * second, since its own next try would come later than that. */
static const double NOT_WORTH_A_SLEEP = 0.00005, NOT_WORTH_A_RETRY = 0.00025;

/* A frame that the driver holds cannot be called back, and a recreation has to wait for it. */
static const double LONGEST_HELD_BY_DRIVER = 0.5;

static const double FURTHEST_AIM = 60;

/* The present itself does the end of the wait for an aimed frame, with the GPU already at work. */
static const double LEFT_TO_PRESENT = 0.05;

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

/* Keeps the compositor's clock going until the refresh `target`, and gives the time to come back for that. A
 * request also applies the window's pending state, which the compositor may refuse with a frame of the old
 * size. */
static double request_refreshes(VkpPresenter *presenter, double target, double now) {
    VkpSource *source = presenter->timing.source;
    VkpPacer *pacer = &presenter->timing.pacer;
    if (!source || !source->clock_may_stop) return HUGE_VAL;
    double time = vkp_pacer_time_to_request(pacer, target, now);
    if (time > now + NOT_WORTH_A_RETRY) return time;
    if (!vkp_fit_holds(presenter)) return HUGE_VAL;
    if (!source->type->request_refresh(source)) return now + LONGEST_NAP;
    vkp_pacer_requested(pacer);
    return vkp_pacer_time_to_request(pacer, target, now);
}

/* The start of a frame */

/* After a frame that was aimed, the next may be aimed at any refresh. */
static double request_refreshes_before(VkpPresenter *presenter, const VkpSchedule *next, double now) {
    return request_refreshes(presenter, presenter->timing.is_aimed ? HUGE_VAL : next->target, now);
}

/* There is time to watch the last frame's fence, and so to learn the GPU's part of the cost. */
static void time_gpu(VkpPresenter *presenter, double began, double deadline) {
    VkpPacer *pacer = &presenter->timing.pacer;
    VkpSchedule next = vkp_pacer_next(pacer, began);
    double until = next.awaits_feedback ? deadline : fmin(next.start, deadline);
    vkp_in_flight_await_latest(&presenter->in_flight, until - began);
    double ended = vkp_now();
    if (ended - began > BLOCKED) vkp_pacer_gpu_finished(pacer, ended);
}

/* What the other paced or capped presenters of the same loop need of us. */
typedef struct {
    double start_by;
    bool one_is_faster;
} Others;

static Others consider_others(const VkpPresenter *presenter, double now) {
    const VkpPacer *own = &presenter->timing.pacer;
    Others others = {HUGE_VAL, false};
    double costs = own->work.cost;
    for (const VkpPresenter *other = presenter->loop->first; other; other = other->next_in_loop) {
        const VkpPacer *pacer = &other->timing.pacer;
        /* It is in this loop if it has had a frame since our last try. */
        if (other == presenter || !(vkp_is_paced(other) || other->timing.max_fps > 0) ||
            other->timing.last_frame <= presenter->timing.last_try)
            continue;
        others.start_by = fmin(others.start_by,
                               other->frame.state == VKP_FRAME_OPEN ? 0 : vkp_pacer_next(pacer, now).start);
        others.one_is_faster |= vkp_pacer_interval(pacer) < vkp_pacer_interval(own) * 0.95;
        costs += pacer->work.cost;
    }
    others.start_by -= costs;
    return others;
}

static bool wait_for_start(VkpPresenter *presenter, double deadline) {
    VkpTiming *timing = &presenter->timing;
    double nap = SHORTEST_NAP, began = timing->woken = vkp_now();
    /* An event loop that overslept the time that it was given has to be allowed for, as our own sleeps are.
     */
    if (began > timing->promised && began - timing->promised < timing->pacer.period / 4)
        timing->woken = timing->promised;
    Others others = consider_others(presenter, began);
    for (;;) {
        vkp_timing_collect(presenter);
        double now = vkp_now();
        VkpSchedule next = timing->schedule = vkp_pacer_next(&timing->pacer, now);
        double start = fmax(next.earliest, fmin(next.start, others.start_by));
        double request = request_refreshes_before(presenter, &next, now);
        if (!next.awaits_feedback && now >= start - (now < deadline ? NOT_WORTH_A_SLEEP : NOT_WORTH_A_RETRY))
            return true;
        timing->has_waited = true;
        if (others.one_is_faster && fmax(now, start) > others.start_by) {
            timing->last_try = presenter->loop->frames;
            return false;
        }
        if (now >= deadline) return false;
        bool polls = start - now > 1.5 * LONGEST_SLEEP;
        timing->woken = sleep_towards(polls ? now + LONGEST_SLEEP : start, fmin(deadline, request), &nap);
        if (polls) vkp_handle_events(presenter, 0);
    }
}

/* The caller has come back for a frame, so the time since the last one was its own. */
static void note_return(VkpPresenter *presenter, double now) {
    VkpTiming *timing = &presenter->timing;
    if (timing->left > 0) timing->between = now - timing->left;
    timing->left = 0;
}

bool vkp_pacing_await_start(VkpPresenter *presenter, double *timeout) {
    VkpTiming *timing = &presenter->timing;
    double began = vkp_now(), deadline = began + *timeout;
    note_return(presenter, began);
    if (vkp_is_paced(presenter)) time_gpu(presenter, began, deadline);
    bool is_due = wait_for_start(presenter, deadline);
    vkp_handle_events(presenter, 0);
    timing->wait_ended = vkp_now();
    if (timing->has_waited && (!is_due || !vkp_is_paced(presenter)))
        vkp_stats_note_rest(&presenter->stats, timing->wait_ended);
    *timeout = deadline - timing->wait_ended;
    presenter->failures.was_early = !is_due;
    return is_due || VKP_FAIL(&presenter->error, VKP_TIMEOUT,
                              "the swapchain is %s, and its next frame is not due yet. Try again",
                              vkp_is_paced(presenter) ? "paced" : "capped");
}

double vkp_time_until_frame(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return 0;
    VkpTiming *timing = &presenter->timing;
    vkp_timing_collect(presenter);
    double now = vkp_now(), start = presenter->failures.retry, request = HUGE_VAL;
    note_return(presenter, now);
    if (vkp_is_scheduled(presenter)) {
        VkpSchedule next = vkp_pacer_next(&timing->pacer, now);
        start = fmax(start, next.awaits_feedback && next.start <= now ? now + LONGEST_NAP : next.start);
        request = request_refreshes_before(presenter, &next, now);
    }
    if (start <= now) return 0;
    timing->promised = start;
    timing->has_waited = true;
    vkp_stats_note_rest(&presenter->stats, now);
    return fmin(start, request) - now;
}

void vkp_pacing_begin_frame(VkpPresenter *presenter, double now) {
    VkpTiming *timing = &presenter->timing;
    VkpOpenFrame *frame = &presenter->stats.open;
    if (!vkp_is_scheduled(presenter)) timing->schedule = (VkpSchedule){0};
    /* A wait for an image, or a recreation, is not what a frame costs. */
    if (now - timing->wait_ended > LONGEST_NAP) timing->woken = now;
    timing->last_frame = timing->last_try = presenter->loop->frames;
    vkp_pacer_began(&timing->pacer, &timing->schedule, timing->woken, timing->between);
    if (vkp_is_paced(presenter) || timing->has_waited) frame->refreshes = timing->schedule.refreshes;
    frame->expected =
        fmax(vkp_pacer_predict(&timing->pacer, vkp_next_number(presenter), now), timing->expected);
    timing->by_display =
        timing->source && timing->pacer.last_shown > 0 && !vkp_pacer_uses_timer(&timing->pacer, now);
    timing->has_waited = timing->is_aimed = timing->was_told = false;
    timing->promised = 0;
}

/* The time of a frame */

/* A caller that asks for no time has no work done for it. */
static void start_following(VkpPresenter *presenter) {
    if (vkp_follows_frames(presenter)) return;
    presenter->timing.is_asked_for_times = true;
    vkp_pacing_begin_frame(presenter, presenter->stats.open.began);
}

double vkp_show_time(VkpPresenter *presenter, bool *by_display) {
    if (by_display) *by_display = false;
    if (vkp_require_frame(presenter) != VKP_OK) return 0;
    VkpOpenFrame *frame = &presenter->stats.open;
    start_following(presenter);
    presenter->timing.expected = frame->animated = frame->expected;
    presenter->timing.was_told = true;
    if (by_display) *by_display = presenter->timing.by_display;
    return frame->expected;
}

static double time_to_hand_over(VkpPresenter *presenter) {
    VkpTiming *timing = &presenter->timing;
    if (!timing->is_aimed && !timing->pacer.latest.leaves_a_gap) return 0;
    vkp_timing_collect(presenter);
    double now = vkp_now();
    VkpOpenFrame *frame = &presenter->stats.open;
    double target = timing->is_aimed ? vkp_pacer_aim(&timing->pacer, frame->animated, now) : 0;
    if (timing->is_aimed && target > now) {
        if (!timing->was_told) frame->expected = fmax(target, timing->expected);
        frame->refreshes =
            (uint32_t)fmax(round(fmin(target - timing->last_target, 3600) / timing->pacer.period), 1);
    }
    double handover = vkp_pacer_handover(&timing->pacer, now);
    return handover > 0 && vkp_timing_takes_target_times(presenter) ? handover - LONGEST_HELD_BY_DRIVER
                                                                    : handover;
}

VkpResult vkp_aim(VkpPresenter *presenter, double time, double *wait) {
    VkpResult refusal = vkp_require_frame(presenter);
    if (refusal != VKP_OK) return refusal;
    double away = time - vkp_now();
    if (!(away <= FURTHEST_AIM))
        return VKP_REFUSE(presenter, "time is %.0f s away, and the limit is %.0f", away, FURTHEST_AIM);
    if (away < -FURTHEST_AIM) time = presenter->stats.open.began;
    start_following(presenter);
    presenter->stats.open.animated = time;
    presenter->timing.is_aimed = true;
    double handover = time_to_hand_over(presenter), now = vkp_now();
    /* Neither the wait to come nor an earlier one is what the frame costs. */
    if (presenter->timing.aimed_at > presenter->stats.open.began)
        presenter->timing.pacer.latest.woken += now - presenter->timing.aimed_at;
    presenter->timing.aimed_at = now;
    double request = request_refreshes(presenter, presenter->timing.pacer.latest.target, now);
    double until = handover - LEFT_TO_PRESENT;
    if (wait) *wait = until > now ? fmax(fmin(until, request) - now, NOT_WORTH_A_SLEEP) : 0;
    return VKP_OK;
}

double vkp_pacing_hold(VkpPresenter *const *presenters, uint32_t count) {
    double began = 0;
    for (;;) {
        double handover = HUGE_VAL;
        for (uint32_t i = 0; i < count; i++) handover = fmin(handover, time_to_hand_over(presenters[i]));
        if (handover == 0 && began == 0) return 0;
        double now = vkp_now();
        if (began == 0) began = now;
        if (handover - now < NOT_WORTH_A_SLEEP) return now - began;
        double until = handover - now > 1.5 * LONGEST_SLEEP ? now + LONGEST_SLEEP : handover;
        for (uint32_t i = 0; i < count; i++)
            until =
                fmin(until, request_refreshes(presenters[i], presenters[i]->timing.pacer.latest.target, now));
        vkp_sleep(until - now);
    }
}

bool vkp_present_would_block(VkpPresenter *presenter) {
    VkpTiming *timing = &presenter->timing;
    if (!timing->source || !timing->source->type->present_would_block) return false;
    double deadline = timing->last_sent + 3 * timing->pacer.period, nap = SHORTEST_NAP;
    while (timing->source->type->present_would_block(timing->source)) {
        vkp_timing_collect(presenter);
        if (!timing->source->type->present_would_block(timing->source)) break;
        if (vkp_now() >= deadline) return true;
        sleep_towards(0, deadline, &nap);
    }
    timing->last_sent = vkp_now();
    return false;
}
