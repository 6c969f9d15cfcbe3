#include "pacer.h"

#include <math.h>
#include <string.h>

enum {
    CALIBRATION_FRAMES = 6,
    STEPS_IN_A_PERIOD = 32,
    HOLD_FRAMES = 24,    /* after a miss, before the deadline is lowered again */
    STEADY_FRAMES = 64,  /* after so many hits, a miss is an accident and says nothing of the deadline */
    FLOOR_FRAMES = 4096, /* hits after which a floor is tried again, in case accidents set it */
    LONGEST_FLOOR_FRAMES = 1 << 24,
    MOST_OFF_TARGET = 8,
    MOST_TRAILING = 3,
};

/* Kept clear of a deadline, for the jitter of whoever enforces it. */
static const double MARGIN = 0.0004;

/* No timestamp is trusted more closely than this. */
static const double RESOLUTION = 0.00025;

static double step_of(const VkpPacer *pacer) {
    return pacer->period / STEPS_IN_A_PERIOD;
}

static void calibrate(VkpPacer *pacer) {
    if (!pacer->calibrating) pacer->shortest_wait = pacer->deadline;
    pacer->calibrating = CALIBRATION_FRAMES;
    pacer->deadline = fmax(pacer->search.floor, pacer->period * 0.75);
    pacer->off_target = 0;
}

static void start_afresh(VkpPacer *pacer) {
    pacer->search = (struct VkpSearch){0};
    calibrate(pacer);
    pacer->shortest_wait = HUGE_VAL;
}

void vkp_pacer_init(VkpPacer *pacer, bool low_latency, VkpReporting reporting, double period) {
    *pacer = (VkpPacer){.low_latency = low_latency, .reporting = reporting, .period = period};
    start_afresh(pacer);
}

void vkp_pacer_set_period(VkpPacer *pacer, double period) {
    bool is_another_display = fabs(period - pacer->period) > pacer->period / 8;
    pacer->period = period;
    if (is_another_display) start_afresh(pacer);
}

/* Planning */

bool vkp_pacer_is_blind(const VkpPacer *pacer, double now) {
    if (pacer->reporting == VKP_NO_REPORTS || pacer->frame_count == VKP_PACER_FRAMES) return true;
    if (pacer->reporting == VKP_LATE_REPORTS && pacer->last_shown == 0) return true;
    if (pacer->frame_count == 0) return false;
    double periods = pacer->reporting == VKP_PROMPT_REPORTS ? 3 : VKP_PACER_FRAMES;
    return now > fmax(pacer->frames[0].ready, pacer->last_shown) + periods * pacer->period;
}

static double highest_deadline(const VkpPacer *pacer) {
    return 1.5 * pacer->period;
}

/* The first refresh that follows both a known one and `time`. */
static double refresh_after(const VkpPacer *pacer, double known, double time) {
    return known + fmax(1, ceil((time - known) / pacer->period)) * pacer->period;
}

/* When a frame should be shown, if the one before it is at `previous`. */
static double expected_showing(const VkpPacer *pacer, const VkpPacedFrame *frame, double previous) {
    if (!pacer->waits_for_late_frames) return refresh_after(pacer, previous, frame->ready);
    double soonest = frame->ready > frame->target ? frame->ready + pacer->deadline : frame->target;
    return fmax(previous + pacer->period, soonest);
}

/* The first refresh that no presented frame will take. */
static double free_refresh(const VkpPacer *pacer, uint32_t *waiting) {
    double refresh = pacer->last_shown;
    for (const VkpPacedFrame *frame = pacer->frames; frame < pacer->frames + pacer->frame_count; frame++) {
        if (frame->is_gone) continue;
        refresh = expected_showing(pacer, frame, refresh);
        ++*waiting;
    }
    return refresh + pacer->period;
}

/* With no refresh taken by the last frame, only the timer keeps the next from starting at once. */
static bool latest_is_lost(const VkpPacer *pacer) {
    return !pacer->latest.is_presented ||
           (pacer->frame_count > 0 && pacer->frames[pacer->frame_count - 1].is_gone);
}

VkpTurn vkp_pacer_next(const VkpPacer *pacer, double now) {
    double tick = pacer->latest.scheduled + pacer->period;
    if (vkp_pacer_is_blind(pacer, now) || latest_is_lost(pacer))
        return (VkpTurn){.start = tick, .earliest = tick - pacer->period / 2};
    uint32_t waiting = 0;
    double target = free_refresh(pacer, &waiting), lead = pacer->deadline + pacer->cost;
    VkpTurn turn = {.earliest = target - fmax(lead, pacer->period), .target = target};
    turn.start = pacer->low_latency && !pacer->calibrating ? target - lead : turn.earliest;
    /* Work that cannot make every refresh would lose even more of them by waiting for one. */
    if (pacer->cost > pacer->period && waiting <= 1) return (VkpTurn){.target = target};
    if (pacer->reporting != VKP_PROMPT_REPORTS) return turn;
    /* A frame that needs more than a period has to overlap the one before it. */
    bool overlaps = lead > pacer->period && pacer->last_shown > 0;
    turn.awaits_report = waiting > (overlaps ? 1U : 0U);
    if (pacer->calibrating && !overlaps)
        turn.start = turn.earliest = 0; /* the period may be shorter than we think */
    return turn;
}

/* The cost */

void vkp_pacer_began(VkpPacer *pacer, VkpTurn turn, double woken) {
    /* A late frame moves the timer, so that no burst follows it. */
    bool keeps_schedule = turn.target == 0 && woken - turn.start < pacer->period / 2;
    pacer->latest.scheduled = keeps_schedule ? turn.start : woken;
    pacer->latest.woken = woken;
    pacer->latest.target = turn.target;
    pacer->latest.is_presented = false;
}

/* The second highest of the recent ones: one heavy frame is let go, and two make a habit. */
static void note_cost(VkpPacer *pacer, double ready) {
    pacer->costs[(pacer->cost_count - 1) % VKP_PACER_COSTS] = ready - pacer->latest.woken;
    double highest = 0, second = 0;
    for (uint32_t i = 0; i < VKP_PACER_COSTS; i++) {
        second = fmax(second, fmin(highest, pacer->costs[i]));
        highest = fmax(highest, pacer->costs[i]);
    }
    pacer->cost = second;
}

static void forget_frames(VkpPacer *pacer, uint32_t count) {
    pacer->frame_count -= count;
    memmove(pacer->frames, pacer->frames + count, pacer->frame_count * sizeof *pacer->frames);
}

/* A present may wait for the frame ahead. As cost, that would start frames earlier, and so make them wait
 * more. */
void vkp_pacer_presented(VkpPacer *pacer, uint64_t number, double began, double ended) {
    if (pacer->frame_count == 0) pacer->present_time = ended - began;
    if (pacer->frame_count == VKP_PACER_FRAMES) forget_frames(pacer, 1);
    double target = pacer->latest.target;
    pacer->frames[pacer->frame_count++] =
        (VkpPacedFrame){number, target, ended, target - pacer->latest.woken - pacer->cost, false};
    pacer->latest.is_presented = true;
    pacer->cost_count++;
    note_cost(pacer, began + fmin(ended - began, pacer->present_time));
}

void vkp_pacer_gpu_finished(VkpPacer *pacer, double time) {
    if (!pacer->latest.is_presented || pacer->frame_count == 0) return;
    pacer->frames[pacer->frame_count - 1].ready = time;
    note_cost(pacer, time);
}

/* The deadline */

static void note_hit(VkpPacer *pacer) {
    struct VkpSearch *search = &pacer->search;
    double lowest = fmax(search->floor, MARGIN);
    search->backoff = 0;
    if (search->hold > 0)
        search->hold--;
    else if (pacer->deadline > lowest)
        pacer->deadline = fmax(pacer->deadline - step_of(pacer), lowest);
    else if (search->steady_hits < UINT32_MAX && ++search->steady_hits == search->floor_life)
        search->floor = search->steady_hits = 0;
}

/* `needed` is the least that the deadline can be, going by this miss. */
static void note_miss(VkpPacer *pacer, double needed) {
    struct VkpSearch *search = &pacer->search;
    double step = step_of(pacer);
    bool is_repeat = search->last_miss > 0 && fabs(needed - search->last_miss) < 2 * step + MARGIN;
    if (is_repeat && search->steady_hits < STEADY_FRAMES) {
        search->floor = fmax(needed, search->last_miss) + MARGIN;
        search->floor_life = vkp_clamp(search->floor_life * 4, FLOOR_FRAMES, LONGEST_FLOOR_FRAMES);
    }
    if (search->steady_hits < STEADY_FRAMES) search->last_miss = needed;
    search->backoff = fmax(search->backoff * 2, step + MARGIN);
    search->hold = HOLD_FRAMES;
    search->steady_hits = 0;
    pacer->deadline = fmin(fmax(needed + search->backoff, search->floor), highest_deadline(pacer));
    pacer->first_judged = pacer->frames[pacer->frame_count - 1].number + 1;
}

/* With variable refresh a frame that is too late is shown as soon as can be, and so always after the same
 * wait. A compositor that is merely kept from running is late by any amount. */
static bool is_trailing(VkpPacer *pacer, bool is_late, double wait) {
    bool is_alike = fabs(wait - pacer->last_wait) < RESOLUTION;
    pacer->trailing = !is_late ? 0 : is_alike ? pacer->trailing + 1 : 1;
    pacer->last_wait = wait;
    return pacer->trailing >= MOST_TRAILING && wait < pacer->period * 0.75;
}

static void judge(VkpPacer *pacer, const VkpPacedFrame *frame, double shown) {
    double lead = frame->target - frame->ready, late = shown - frame->target, step = step_of(pacer);
    bool has_missed = late > pacer->period / 4, is_off_target = fabs(late) > fmax(step, RESOLUTION);
    if (lead < pacer->deadline - step && late > 0 && is_off_target) return; /* it was our own doing */
    pacer->off_target = is_off_target ? pacer->off_target + 1 : 0;
    if (has_missed)
        note_miss(pacer, fmin(lead, fmax(frame->allowance, pacer->deadline)) + step);
    else if (is_trailing(pacer, is_off_target && late > 0, shown - frame->ready))
        note_miss(pacer, shown - frame->ready);
    else
        note_hit(pacer);
    if (pacer->off_target >= MOST_OFF_TARGET) calibrate(pacer);
}

/* The search starts from a wait that is known to be enough. */
static void note_calibration(VkpPacer *pacer, double wait) {
    pacer->shortest_wait = fmin(pacer->shortest_wait, wait);
    if (--pacer->calibrating > 0) return;
    pacer->deadline =
        fmin(fmax(pacer->shortest_wait, fmax(pacer->search.floor, MARGIN)), highest_deadline(pacer));
    pacer->search.hold = 0;
}

/* A late frame tells the two kinds of display apart, unless it was ready just before a refresh anyway. */
static void note_lateness(VkpPacer *pacer, const VkpPacedFrame *frame, double shown) {
    if (frame->target == 0 || frame->ready <= frame->target) return;
    double refresh = refresh_after(pacer, frame->target, frame->ready);
    if (shown < refresh - step_of(pacer))
        pacer->waits_for_late_frames = true;
    else if (refresh - frame->ready > pacer->period / 2)
        pacer->waits_for_late_frames = false;
}

static uint32_t position_of(const VkpPacer *pacer, uint64_t number) {
    uint32_t at = 0;
    while (at < pacer->frame_count && pacer->frames[at].number != number) at++;
    return at;
}

void vkp_pacer_shown(VkpPacer *pacer, uint64_t number, double time) {
    uint32_t at = position_of(pacer, number);
    if (at == pacer->frame_count) return;
    const VkpPacedFrame *frame = &pacer->frames[at];
    note_lateness(pacer, frame, time);
    if (frame->target == 0)
        calibrate(pacer);
    else if (pacer->calibrating)
        note_calibration(pacer, time - frame->ready);
    else if (number >= pacer->first_judged)
        judge(pacer, frame, time);
    /* Where the refreshes have drifted, the frames behind this one are not late for it. */
    double drift =
        frame->target > 0 && fabs(time - frame->target) < pacer->period / 4 ? time - frame->target : 0;
    for (uint32_t later = at + 1; later < pacer->frame_count; later++)
        if (pacer->frames[later].target > 0) pacer->frames[later].target += drift;
    pacer->last_shown = time;
    forget_frames(pacer, at + 1);
}

void vkp_pacer_gone(VkpPacer *pacer, uint64_t number) {
    uint32_t at = position_of(pacer, number);
    if (at < pacer->frame_count) pacer->frames[at].is_gone = true;
}
