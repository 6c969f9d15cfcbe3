#include "stats.h"

#include "core/base/clock.h"
#include <math.h>
#include <string.h>

/* Reading the CPU time is a system call, so it is not done for every frame. */
static const double SAMPLING_PERIOD = 0.02;

static const double SHORTEST_PAUSE = 0.5;

/* How far the clock of a display may be from ours, and how early it may announce a showing. */
static const double CLOCK_SLACK = 0.001, EARLIEST_NOTICE = 0.1;

/* Setups */

static void merge(VkpTally *tally, const VkpTally *more) {
    VkpCounts *counts = &tally->counts;
    counts->frames += more->counts.frames;
    counts->skipped += more->counts.skipped;
    counts->recreations += more->counts.recreations;
    counts->shown += more->counts.shown;
    counts->dropped += more->counts.dropped;
    counts->unknown += more->counts.unknown;
    counts->missed += more->counts.missed;
    counts->setups += more->counts.frames > 0;
    counts->cpu_seconds += more->counts.cpu_seconds;
    counts->seconds += more->counts.seconds;
    counts->variable_refresh |= more->counts.variable_refresh;
    if (more->counts.source) counts->source = more->counts.source;
    for (int i = 0; i < VKP_TIMES; i++)
        if (more->times[i].count > 0) vkp_histogram_merge(&tally->times[i], &more->times[i]);
}

static void clear_setup(VkpStats *stats) {
    memset(&stats->setup, 0, sizeof stats->setup);
    stats->first_of_setup = stats->timeline.count;
    stats->sampled = 0;
}

void vkp_stats_begin_setup(VkpStats *stats) {
    merge(&stats->earlier, &stats->setup);
    clear_setup(stats);
}

void vkp_stats_reset(VkpStats *stats) {
    clear_setup(stats);
    memset(&stats->earlier, 0, sizeof stats->earlier);
    stats->first_counted = stats->timeline.count;
    stats->last_present = 0;
}

/* The tally that a frame belongs in, or NULL if it is from before the reset. */
static VkpTally *tally_of(VkpStats *stats, uint64_t number) {
    return number >= stats->first_of_setup  ? &stats->setup
           : number >= stats->first_counted ? &stats->earlier
                                            : NULL;
}

/* What the CPU sees */

void vkp_stats_pause(VkpStats *stats) {
    stats->is_pausing = true;
}

void vkp_stats_note_rest(VkpStats *stats, double now) {
    stats->rested = now;
}

static void sample_cpu(VkpStats *stats, double now) {
    double cpu = vkp_cpu_time();
    if (stats->sampled > 0) {
        stats->setup.counts.cpu_seconds += cpu - stats->sampled_cpu;
        stats->setup.counts.seconds += now - stats->sampled;
    }
    stats->sampled = now;
    stats->sampled_cpu = cpu;
}

void vkp_stats_count_acquire(VkpStats *stats, double asked, double returned) {
    if (asked < stats->rested && stats->rested <= returned) asked = stats->rested;
    double idle = stats->last_present > 0 ? asked - fmax(stats->rested, stats->last_present) : 0;
    /* A loop that is always slow is not pausing. */
    if (idle > SHORTEST_PAUSE && idle > 4 * stats->last_idle) stats->is_pausing = true;
    if (stats->is_pausing) stats->last_present = stats->sampled = 0;
    if (stats->sampled == 0) sample_cpu(stats, returned);
    stats->last_idle = idle;
    stats->open = (VkpFrameTimes){.began = returned, .refreshes = 1};
    vkp_histogram_add(&stats->setup.times[VKP_ACQUIRE_TIME], returned - asked);
}

void vkp_stats_count_skip(VkpStats *stats) {
    stats->setup.counts.skipped++;
}

void vkp_stats_count_recreation(VkpStats *stats) {
    stats->setup.counts.recreations++;
}

void vkp_stats_count_frame(VkpStats *stats, double began, double ended) {
    uint64_t number = stats->timeline.count++;
    stats->open.presented = began;
    stats->open.ready = ended;
    stats->open.follows_a_pause = stats->is_pausing;
    *VKP_FRAME_TIMES(&stats->timeline, number) = stats->open;
    stats->is_pausing = false;
    stats->setup.counts.frames++;
    vkp_histogram_add(&stats->setup.times[VKP_PRESENT_TIME], ended - began);
    /* The time from one setup's last frame to the next one's first is neither's own. */
    VkpTally *tally = number > stats->first_of_setup ? &stats->setup : &stats->earlier;
    if (stats->last_present > 0)
        vkp_histogram_add(&tally->times[VKP_FRAME_TIME], ended - stats->last_present);
    stats->last_present = ended;
    if (ended - stats->sampled > SAMPLING_PERIOD) sample_cpu(stats, ended);
}

/* What the display reports */

/* Where a frame between the two may have been shown too, or the window was covered, the interval is no fact.
 */
static bool is_interval(const VkpTimeline *timeline, uint64_t earlier, uint64_t later, uint32_t *refreshes) {
    *refreshes = 1;
    for (uint64_t number = earlier + 1; number <= later; number++) {
        const VkpFrameTimes *frame = VKP_FRAME_TIMES(timeline, number);
        if (frame->outcome == VKP_UNKNOWN || frame->follows_a_pause) return false;
        if (*refreshes > 0) *refreshes = frame->refreshes;
    }
    return VKP_FRAME_TIMES(timeline, later)->began - VKP_FRAME_TIMES(timeline, earlier + 1)->began <=
           SHORTEST_PAUSE;
}

static double animated_step(const VkpFrameTimes *last, const VkpFrameTimes *frame) {
    return last->animated != 0 && frame->animated != 0 ? frame->animated - last->animated
                                                       : frame->began - last->began;
}

static void count_interval(VkpStats *stats, uint64_t earlier, uint64_t number) {
    VkpFrameTimes *frame = VKP_FRAME_TIMES(&stats->timeline, number);
    const VkpFrameTimes *last = VKP_FRAME_TIMES(&stats->timeline, earlier),
                        *next = VKP_FRAME_TIMES(&stats->timeline, earlier + 1);
    double interval = frame->shown - last->shown;
    uint32_t meant;
    if (!is_interval(&stats->timeline, earlier, number, &meant)) return;
    vkp_refresh_observe(&stats->refresh, interval, next->ready - last->shown, next->presented - next->began);
    double missed =
        meant > 0 && stats->refresh.period > 0 ? round(interval / stats->refresh.period) - meant : 0;
    frame->is_late = missed > 0;
    frame->animation_error = (float)fabs(interval - animated_step(last, frame));
    VkpTally *tally = tally_of(stats, earlier);
    if (!tally) return;
    vkp_histogram_add(&tally->times[VKP_INTERVAL], interval);
    vkp_histogram_add(&tally->times[VKP_ANIMATION_ERROR], frame->animation_error);
    if (frame->is_late) tally->counts.missed += (uint64_t)missed;
}

static bool is_credible(const VkpStats *stats, const VkpFrameTimes *frame, VkpFeedback report, double now) {
    uint64_t last = stats->last_shown - 1;
    bool is_in_order = !vkp_timeline_has(&stats->timeline, last) ||
                       (report.number > last && report.time > VKP_FRAME_TIMES(&stats->timeline, last)->shown);
    return is_in_order && report.time > frame->presented - CLOCK_SLACK && report.time < now + EARLIEST_NOTICE;
}

VkpOutcome vkp_stats_count_report(VkpStats *stats, const char *source, VkpFeedback report, double now) {
    if (!vkp_timeline_has(&stats->timeline, report.number)) return VKP_UNKNOWN;
    VkpFrameTimes *frame = VKP_FRAME_TIMES(&stats->timeline, report.number);
    VkpTally *tally = tally_of(stats, report.number);
    bool is_shown = report.outcome == VKP_SHOWN && is_credible(stats, frame, report, now);
    frame->outcome = is_shown || report.outcome == VKP_DROPPED ? report.outcome : VKP_UNKNOWN;
    if (tally) {
        tally->counts.source = source;
        ++*(is_shown                        ? &tally->counts.shown
            : frame->outcome == VKP_DROPPED ? &tally->counts.dropped
                                            : &tally->counts.unknown);
    }
    if (!is_shown) return frame->outcome;
    frame->shown = report.time;
    vkp_refresh_announce(&stats->refresh, report.refresh, true);
    if (tally) vkp_histogram_add(&tally->times[VKP_LATENCY], fmax(frame->shown - frame->began, 0));
    if (vkp_timeline_has(&stats->timeline, stats->last_shown - 1))
        count_interval(stats, stats->last_shown - 1, report.number);
    stats->last_shown = report.number + 1;
    return VKP_SHOWN;
}

/* Figures */

static VkpFigures figures_of(const VkpStats *stats, const VkpTally *tally) {
    VkpCounts counts = tally->counts;
    if (counts.seconds == 0 && counts.frames > 0 &&
        stats->sampled > 0) { /* too short a run to have a sample */
        counts.cpu_seconds = vkp_cpu_time() - stats->sampled_cpu;
        counts.seconds = vkp_now() - stats->sampled;
    }
    VkpFigures figures = {
        .counts = counts,
        .cpu = counts.seconds > 0 ? counts.cpu_seconds / counts.seconds : 0,
        .refresh = stats->refresh.period,
        .is_simulated = stats->is_simulated,
        .knows_display = counts.shown > 0 && counts.unknown <= counts.shown + counts.dropped,
    };
    for (int i = 0; i < VKP_TIMES; i++) figures.times[i] = vkp_histogram_summary(&tally->times[i]);
    return figures;
}

VkpFigures vkp_stats_of_setup(const VkpStats *stats) {
    return figures_of(stats, &stats->setup);
}

VkpFigures vkp_stats_since_reset(const VkpStats *stats, VkpTally *sum) {
    *sum = stats->earlier;
    merge(sum, &stats->setup);
    return figures_of(stats, sum);
}
