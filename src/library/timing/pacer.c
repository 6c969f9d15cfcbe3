/* The pacer's plans. pacer_feedback.c has what it learns from the frames. */
#include "pacer.h"

#include <math.h>

/* A cap this close to the refresh rate over a whole number means that many refreshes. */
static const double CAP_TOLERANCE = 0.01;

/* A frame this much short of the shortest wait that has been seen is still expected to make it. */
static const double CLOSE_ENOUGH = 0.0001;

/* The rate */

uint32_t vkp_pacer_refreshes_for(const VkpPacer *pacer, double fps) {
    if (fps == 0 || !pacer->setup.is_paced) return 0;
    double exact = 1 / (fps * pacer->period), whole = round(exact);
    return fabs(whole / exact - 1) <= CAP_TOLERANCE ? (uint32_t)whole : 0;
}

uint32_t vkp_pacer_refreshes(const VkpPacer *pacer) {
    uint32_t asked = pacer->setup.refreshes ? pacer->setup.refreshes : pacer->work.refreshes;
    uint32_t capped = vkp_pacer_refreshes_for(pacer, pacer->max_fps);
    return asked > capped ? asked : capped;
}

/* The interval of a cap that no whole number of refreshes keeps, or 0. */
static double loose_cap(const VkpPacer *pacer) {
    return pacer->max_fps == 0 || vkp_pacer_refreshes_for(pacer, pacer->max_fps) ? 0 : 1 / pacer->max_fps;
}

double vkp_pacer_interval(const VkpPacer *pacer) {
    return fmax(loose_cap(pacer), pacer->setup.is_paced ? vkp_pacer_refreshes(pacer) * pacer->period : 0);
}

/* The refreshes to come */

bool vkp_pacer_uses_timer(const VkpPacer *pacer, double now) {
    VkpFeedbackDelay feedback = pacer->setup.tears ? VKP_NO_FEEDBACK : pacer->setup.feedback;
    if (feedback == VKP_NO_FEEDBACK) return true;
    /* Unpaced frames may be too many to follow one by one. */
    if (!pacer->setup.is_paced && pacer->frame_count > 0 && pacer->last_shown > 0 &&
        now < pacer->last_shown + VKP_PACER_FRAMES * pacer->period)
        return false;
    if (pacer->frame_count == VKP_PACER_FRAMES) return true;
    if (pacer->last_shown == 0 && (feedback == VKP_LATE_FEEDBACK || !pacer->setup.is_paced)) return true;
    if (pacer->frame_count == 0) return false;
    const VkpPacedFrame *oldest = &pacer->frames[0];
    double since = fmax(fmax(oldest->ready, oldest->leaves_a_gap ? oldest->target : 0), pacer->last_shown);
    return now > since + (feedback == VKP_PROMPT_FEEDBACK
                              ? 3 * pacer->period
                              : VKP_PACER_FRAMES * fmax(vkp_pacer_interval(pacer), pacer->period));
}

/* The first refresh that follows both a known one and `time`. */
static double refresh_after(const VkpPacer *pacer, double known, double time) {
    return known + fmax(1, ceil((time - known) / pacer->period)) * pacer->period;
}

/* When a frame should be shown, if the one before it is at `previous`. */
static double expected_showing(const VkpPacer *pacer, const VkpPacedFrame *frame, double previous) {
    double ready = frame->ready, target = frame->target;
    if (pacer->variable_refresh)
        return fmax(previous + pacer->period, ready > target ? ready + pacer->deadline.value : target);
    return refresh_after(pacer, previous,
                         frame->leaves_a_gap ? fmax(ready, target - pacer->period / 2) : ready);
}

/* The refresh that the last of the presented frames will take. */
static double last_taken_refresh(const VkpPacer *pacer, uint32_t *waiting) {
    double refresh = pacer->last_shown;
    for (const VkpPacedFrame *frame = pacer->frames; frame < pacer->frames + pacer->frame_count; frame++) {
        if (frame->is_gone) continue;
        refresh = expected_showing(pacer, frame, refresh);
        ++*waiting;
    }
    return refresh;
}

/* The start of a frame */

/* With no refresh taken by the last frame, only the timer keeps the next from starting at once. */
static bool latest_is_lost(const VkpPacer *pacer) {
    return !pacer->latest.is_presented ||
           (pacer->frame_count > 0 && pacer->frames[pacer->frame_count - 1].is_gone);
}

static VkpSchedule by_timer(const VkpPacer *pacer) {
    double interval = vkp_pacer_interval(pacer), tick = pacer->latest.scheduled + interval;
    bool is_capped = interval == loose_cap(pacer);
    return (VkpSchedule){
        .start = tick,
        .earliest = pacer->setup.is_paced ? tick - pacer->period / 2 : tick,
        .due = tick,
        .grace = is_capped ? interval : pacer->period / 2,
        .refreshes = is_capped ? 0 : vkp_pacer_refreshes(pacer),
    };
}

/* Moves a frame on to the refresh at which its start comes nearest to what the cap wants. */
static void keep_loose_cap(const VkpPacer *pacer, VkpSchedule *schedule, double start) {
    schedule->grace = loose_cap(pacer);
    if (schedule->grace == 0) return;
    schedule->due = pacer->latest.scheduled + schedule->grace;
    double refreshes = fmax((schedule->due - start) / pacer->period, 0);
    if (!pacer->variable_refresh) refreshes = round(refreshes);
    schedule->target += refreshes * pacer->period;
    schedule->refreshes += (uint32_t)ceil(refreshes);
}

static VkpSchedule by_display(const VkpPacer *pacer) {
    /* Measuring the period takes frames at the full rate, which a cap does not allow. */
    bool calibrates =
        pacer->calibrating && (pacer->max_fps == 0 || vkp_pacer_interval(pacer) <= pacer->period);
    uint32_t waiting = 0, refreshes = calibrates ? 1 : vkp_pacer_refreshes(pacer);
    double period = pacer->period, interval = refreshes * period, cost = pacer->work.cost;
    double lead = cost + fmax(vkp_deadline_with_margin(&pacer->deadline), calibrates ? 0.75 * period : 0);
    double longest_lead = fmax(lead, fmin(cost + period, interval));
    double own_lead = pacer->setup.low_latency && !calibrates ? lead : longest_lead;

    VkpSchedule schedule = {.target = last_taken_refresh(pacer, &waiting) + interval, .refreshes = refreshes};
    keep_loose_cap(pacer, &schedule, schedule.target - own_lead);
    schedule.start = schedule.target - own_lead;
    schedule.earliest = schedule.target - longest_lead;
    /* Work that cannot keep the rate would lose even more refreshes by waiting for one. */
    if (cost > fmax(interval, schedule.grace) && waiting <= 1) {
        schedule.start = schedule.earliest = 0;
    } else if (pacer->setup.feedback == VKP_PROMPT_FEEDBACK) {
        /* A frame that needs longer than the one before it stays has to overlap that one. */
        bool overlaps = lead > schedule.refreshes * period && pacer->last_shown > 0;
        schedule.awaits_feedback = waiting > (overlaps ? 1U : 0U);
        if (calibrates && !overlaps && schedule.refreshes == 1)
            schedule.start = schedule.earliest = 0; /* the period may be shorter than we think */
    }
    return schedule;
}

VkpSchedule vkp_pacer_next(const VkpPacer *pacer, double now) {
    bool follows_display =
        pacer->setup.is_paced && !vkp_pacer_uses_timer(pacer, now) && !latest_is_lost(pacer);
    return follows_display ? by_display(pacer) : by_timer(pacer);
}

void vkp_pacer_began(VkpPacer *pacer, const VkpSchedule *schedule, double woken, double between) {
    /* A frame that is very late moves the timer, so that no burst follows it. */
    bool keeps_schedule = woken - schedule->due < schedule->grace;
    pacer->latest.scheduled = keeps_schedule ? schedule->due : woken;
    pacer->latest.woken = woken;
    pacer->latest.target = schedule->target;
    pacer->latest.between = between;
    pacer->latest.leaves_a_gap = schedule->target > 0 && schedule->refreshes > 1;
    pacer->latest.is_presented = false;
}

/* The end of a frame */

double vkp_pacer_predict(const VkpPacer *pacer, uint64_t number, double now) {
    double work = fmin(pacer->work.latest, pacer->work.cost), period = pacer->period;
    if (pacer->setup.tears) return now + work;
    if (vkp_pacer_uses_timer(pacer, now) || pacer->last_shown == 0)
        return (pacer->setup.is_paced ? pacer->latest.scheduled : now) + period;
    double target = pacer->latest.target, soonest = now + work;
    if (target > 0) {
        soonest += fmax(pacer->deadline.value - pacer->deadline.margin, 0);
    } else {
        /* In a queue each frame has a refresh of its own. */
        bool is_queued = !pacer->setup.replaces_frames && number > pacer->last_shown_number;
        target = pacer->last_shown + (is_queued ? (double)(number - pacer->last_shown_number) : 1) * period;
        if (target < pacer->last_shown + 1.5 * period)
            soonest += fmax(pacer->shortest_wait - CLOSE_ENOUGH, 0);
    }
    return soonest <= target         ? target
           : pacer->variable_refresh ? soonest
                                     : refresh_after(pacer, target, soonest);
}

double vkp_pacer_aim(VkpPacer *pacer, double time, double now) {
    uint32_t waiting = 0;
    bool knows_refreshes = pacer->last_shown > 0 && !vkp_pacer_uses_timer(pacer, now);
    double period = pacer->period, taken = knows_refreshes ? last_taken_refresh(pacer, &waiting) : 0;
    if (knows_refreshes && !pacer->variable_refresh) time = taken + round((time - taken) / period) * period;
    /* A queue cannot show it before the frames ahead of it. */
    if (knows_refreshes && !pacer->setup.replaces_frames) time = fmax(time, taken + period);
    pacer->latest.target = time;
    pacer->latest.leaves_a_gap = pacer->setup.replaces_frames || time > taken + 1.01 * period;
    return time;
}

/* A display with a fixed rate takes a frame at any time in the refresh before its own. */
double vkp_pacer_handover(const VkpPacer *pacer, double now) {
    double target = pacer->latest.target;
    if (!pacer->latest.leaves_a_gap) return 0;
    if (pacer->setup.tears) return target;
    if (pacer->last_shown == 0 || vkp_pacer_uses_timer(pacer, now)) return target - pacer->period / 2;
    double lead = pacer->present_time + pacer->gpu_time;
    if (pacer->variable_refresh) return target - pacer->deadline.value - lead;
    return target - fmax(vkp_deadline_with_margin(&pacer->deadline) + lead, pacer->period * 0.95);
}

/* The refreshes between two frames */

/* A request that is too late would start the clock again out of step, which is worse than leaving it stopped.
 */
double vkp_pacer_time_to_request(const VkpPacer *pacer, double target, double now) {
    if (pacer->last_shown == 0 || pacer->variable_refresh || vkp_pacer_uses_timer(pacer, now))
        return HUGE_VAL;
    uint32_t waiting = 0;
    double period = pacer->period, taken = last_taken_refresh(pacer, &waiting);
    double refresh = fmax(taken, pacer->requested);
    bool is_needed = target - refresh > 1.5 * period && refresh - taken < VKP_MAX_REFRESHES * period;
    return is_needed && (waiting > 0 || now < refresh + period / 3) ? refresh + period / 32 : HUGE_VAL;
}

void vkp_pacer_requested(VkpPacer *pacer) {
    pacer->requested = fmax(pacer->last_shown, pacer->requested) + pacer->period;
}
