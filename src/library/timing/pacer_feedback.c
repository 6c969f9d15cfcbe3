/* What the pacer learns from the frames that it planned. */
#include "pacer.h"

#include <math.h>
#include <string.h>

enum { CALIBRATION_FRAMES = 6, MOST_OFF_TARGET = 8, ENOUGH_EQUALLY_LATE = 3 };

/* No timestamp is trusted more closely than this. */
static const double RESOLUTION = 0.00025;

/* From one frame to the next, unless it is seen again. */
static const double GPU_TIME_KEPT = 0.995;

static const double RECALIBRATION_PAUSE = 17.5;

static double tolerance(const VkpPacer *pacer) {
    return fmax(pacer->period / 32, RESOLUTION);
}

static void calibrate(VkpPacer *pacer) {
    pacer->calibrating = pacer->setup.is_paced ? CALIBRATION_FRAMES : 0;
    pacer->calibrated = pacer->last_shown;
    pacer->off_target = 0;
}

void vkp_pacer_init(VkpPacer *pacer, double period) {
    *pacer = (VkpPacer){.period = period, .work.refreshes = 1};
    vkp_deadline_init(&pacer->deadline, period);
}

void vkp_pacer_configure(VkpPacer *pacer, VkpPacerSetup setup, bool period_is_measured) {
    const VkpPacerSetup *old = &pacer->setup;
    bool starts_afresh = old->is_paced != setup.is_paced || old->low_latency != setup.low_latency ||
                         old->replaces_frames != setup.replaces_frames || old->tears != setup.tears ||
                         old->feedback != setup.feedback;
    bool variable_refresh = pacer->variable_refresh;
    if (starts_afresh) vkp_pacer_init(pacer, pacer->period);
    pacer->variable_refresh = variable_refresh;
    pacer->setup = setup;
    if (starts_afresh && (setup.refreshes <= 1 || !period_is_measured)) calibrate(pacer);
}

void vkp_pacer_forget_display(VkpPacer *pacer) {
    pacer->last_shown = 0;
    pacer->variable_refresh = pacer->trusts_last_shown = false;
    vkp_deadline_init(&pacer->deadline, pacer->period);
}

void vkp_pacer_set_period(VkpPacer *pacer, double period, bool is_doubtful) {
    bool is_another_display = fabs(period - pacer->period) > pacer->period / 8;
    pacer->period = period;
    vkp_deadline_set_period(&pacer->deadline, period);
    if (is_another_display) pacer->variable_refresh = pacer->trusts_last_shown = false;
    if (is_another_display || (is_doubtful && pacer->last_shown - pacer->calibrated > RECALIBRATION_PAUSE))
        calibrate(pacer);
}

/* The cost */

static void forget_frames(VkpPacer *pacer, uint32_t count) {
    pacer->frame_count -= count;
    memmove(pacer->frames, pacer->frames + count, pacer->frame_count * sizeof *pacer->frames);
}

/* A present may wait for the frame ahead. As cost, that would start frames earlier, and so make them wait
 * more. The usual time rises slowly, so that one stalled present does not start that circle either. */
static double own_present_time(VkpPacer *pacer, double began, double ended) {
    if (pacer->frame_count > 0) return fmin(ended - began, pacer->present_time);
    double time = ended - fmax(began, fmin(pacer->last_shown, ended));
    pacer->present_time = fmin(time, pacer->present_time + pacer->period / 64);
    return time;
}

void vkp_pacer_presented(VkpPacer *pacer, uint64_t number, double began, double held, double ended) {
    double target = pacer->latest.target;
    double cost = began - pacer->latest.woken + own_present_time(pacer, began + held, ended);
    if (pacer->frame_count == VKP_PACER_FRAMES) forget_frames(pacer, 1);
    pacer->gpu_time *= GPU_TIME_KEPT;
    pacer->latest.woken += held;
    pacer->latest.is_presented = true;
    pacer->frames[pacer->frame_count++] = (VkpPacedFrame){
        number, target, ended, target - pacer->latest.woken - pacer->work.cost, pacer->latest.leaves_a_gap,
        false};
    vkp_work_add(&pacer->work, cost, pacer->latest.between);
    if (pacer->setup.refreshes == 0) vkp_work_choose_refreshes(&pacer->work, pacer->period, ended);
}

void vkp_pacer_gpu_finished(VkpPacer *pacer, double time) {
    if (!pacer->latest.is_presented || pacer->frame_count == 0) return;
    double *ready = &pacer->frames[pacer->frame_count - 1].ready;
    pacer->gpu_time = fmax(pacer->gpu_time, time - *ready);
    *ready = time;
    vkp_work_correct(&pacer->work, time - pacer->latest.woken);
}

/* The deadline */

/* With variable refresh a frame that is too late is shown as soon as can be, and so always after the same
 * wait. A compositor that is merely kept from running is late by any amount. One that stops its clock while
 * it has nothing to show takes a whole refresh, which only a frame that leaves a gap has to allow for. But so
 * does a frame that misses while requests keep that clock going, so the deadline first rises as after any
 * miss. */
static bool shows_its_deadline(VkpPacer *pacer, const VkpPacedFrame *frame, double late, double wait) {
    bool is_alike = fabs(wait - pacer->last_wait) < RESOLUTION;
    bool is_between_refreshes = fabs(remainder(late, pacer->period)) > tolerance(pacer);
    pacer->equally_late = late < 0 || !is_between_refreshes ? 0 : is_alike ? pacer->equally_late + 1 : 1;
    bool may_take_long = frame->leaves_a_gap && (pacer->variable_refresh || late <= pacer->period / 4);
    return pacer->equally_late >= ENOUGH_EQUALLY_LATE && (may_take_long || wait < pacer->period * 0.75);
}

static void judge(VkpPacer *pacer, const VkpPacedFrame *frame, double shown) {
    VkpDeadline *deadline = &pacer->deadline;
    double lead = frame->target - frame->ready, late = shown - frame->target, wait = shown - frame->ready;
    /* Where the clock stops between frames, they come early by the margin. */
    bool is_off_target = late > tolerance(pacer) || -late > tolerance(pacer) + deadline->margin;
    bool waits_alone =
        pacer->variable_refresh && frame->leaves_a_gap; /* so its wait is the deadline itself */
    if (!waits_alone && lead < fmax(deadline->value, 0) && late > 0 && is_off_target)
        return; /* our own doing */
    pacer->off_target = is_off_target && !waits_alone ? pacer->off_target + 1 : 0;
    bool is_early = waits_alone && wait < deadline->value - RESOLUTION;
    bool is_measured = shows_its_deadline(pacer, frame, late, wait) || is_early,
         has_missed = !waits_alone && late > pacer->period / 4;
    if (is_measured) {
        vkp_deadline_measured(deadline, wait, shown);
        pacer->off_target = pacer->equally_late = 0;
    } else if (has_missed) {
        vkp_deadline_missed(deadline, fmin(lead, fmax(frame->allowance, vkp_deadline_with_margin(deadline))),
                            shown);
    } else if (!waits_alone && (pacer->equally_late == 0 || deadline->search.steps == 0)) {
        vkp_deadline_met(deadline, fmax(lead, 0), shown);
    }
    if (is_measured || has_missed)
        pacer->first_judged =
            pacer->frames[pacer->frame_count - 1].number + (pacer->latest.is_presented ? 1 : 2);
    if (pacer->off_target >= MOST_OFF_TARGET) calibrate(pacer);
}

/* A frame that has missed the refresh after the last frame tells the two kinds of display apart, unless it
 * was ready just before a refresh anyway. A late timestamp on that last frame would look the same, and so the
 * one before it has to agree. */
static void note_kind_of_display(VkpPacer *pacer, const VkpPacedFrame *frame, double shown) {
    double period = pacer->period, idle = frame->ready - pacer->last_shown,
           interval = shown - pacer->last_shown;
    double refresh = ceil(idle / period) * period;
    bool tells = idle > period && idle < 2 * VKP_MAX_REFRESHES * period && !pacer->setup.tears;
    /* A slow present may hand its frame over long before it returns, so being early is not enough. */
    bool is_at_a_refresh = fabs(remainder(interval, period)) < tolerance(pacer);
    bool is_early = tells && !is_at_a_refresh && interval < refresh - tolerance(pacer) - idle / 256;
    if (is_early && pacer->trusts_last_shown) pacer->variable_refresh = true;
    if (tells && !is_early && refresh - idle > period / 2 &&
        interval - idle > pacer->deadline.value + period / 4)
        pacer->variable_refresh = false;
    pacer->trusts_last_shown = is_early || is_at_a_refresh;
}

static uint32_t position_of(const VkpPacer *pacer, uint64_t number) {
    uint32_t at = 0;
    while (at < pacer->frame_count && pacer->frames[at].number != number) at++;
    return at;
}

static void learn_from(VkpPacer *pacer, const VkpPacedFrame *frame, double shown) {
    note_kind_of_display(pacer, frame, shown);
    if (frame->target == 0) {
        if (vkp_pacer_refreshes(pacer) == 1) calibrate(pacer);
    } else if (pacer->calibrating) {
        pacer->calibrating--;
    } else if (frame->number >= pacer->first_judged && !pacer->setup.tears) {
        judge(pacer, frame, shown);
    }
    pacer->last_wait = shown - frame->ready;
    pacer->shortest_wait = fmin(pacer->last_wait, pacer->shortest_wait + pacer->period / 64);
}

void vkp_pacer_shown(VkpPacer *pacer, uint64_t number, double time) {
    uint32_t at = position_of(pacer, number);
    if (at < pacer->frame_count) {
        const VkpPacedFrame *frame = &pacer->frames[at];
        learn_from(pacer, frame, time);
        double drift = fabs(time - frame->target) < pacer->period / 4 ? time - frame->target : 0;
        /* With variable refresh a frame may be shown a little early, which must not raise the rate. */
        if (pacer->variable_refresh && frame->leaves_a_gap && drift < 0) time -= drift, drift = 0;
        /* Where the refreshes have drifted, the frames behind this one are not late for it. */
        for (uint32_t later = at + 1; later < pacer->frame_count; later++)
            if (pacer->frames[later].target > 0) pacer->frames[later].target += drift;
        forget_frames(pacer, at + 1);
    }
    pacer->last_shown = time;
    pacer->last_shown_number = number;
}

void vkp_pacer_gone(VkpPacer *pacer, uint64_t number) {
    uint32_t at = position_of(pacer, number);
    if (at < pacer->frame_count) pacer->frames[at].is_gone = true;
}
