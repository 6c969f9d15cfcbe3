#include "stats.h"

#include "core/base/clock.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reading the CPU time is a system call, so it is not done for every frame. */
static const double SAMPLING_PERIOD = 0.02;

static const double SHORTEST_PAUSE = 0.5;

/* Memory */

static bool ensure_histograms(VkpTally *tally, int count) {
    for (int i = 0; i < count; i++) {
        if (!tally->times[i]) tally->times[i] = calloc(1, sizeof(VkpHistogram));
        if (!tally->times[i]) return false;
    }
    return true;
}

bool vkp_stats_init(VkpMeasurements *stats) {
    return ensure_histograms(&stats->setup, VKP_LATENCY);
}

bool vkp_stats_follow_display(VkpMeasurements *stats) {
    if (!stats->timeline.display)
        stats->timeline.display = calloc(VKP_TIMELINE_FRAMES, sizeof(VkpDisplayTimes));
    return stats->timeline.display && ensure_histograms(&stats->setup, VKP_TIMES);
}

void vkp_stats_destroy(VkpMeasurements *stats) {
    for (int i = 0; i < VKP_TIMES; i++) {
        free(stats->setup.times[i]);
        free(stats->earlier.times[i]);
    }
    free(stats->timeline.display);
}

static void add_time(VkpTally *tally, int which, double seconds) {
    if (tally->times[which]) vkp_histogram_add(tally->times[which], seconds);
}

/* Setups */

static void add_counts(VkpCounts *counts, const VkpCounts *more) {
    counts->frames += more->frames;
    counts->skipped += more->skipped;
    counts->recreations += more->recreations;
    counts->shown += more->shown;
    counts->dropped += more->dropped;
    counts->unknown += more->unknown;
    counts->missed += more->missed;
    counts->setups += more->frames > 0;
    counts->cpu_seconds += more->cpu_seconds;
    counts->seconds += more->seconds;
    counts->variable_refresh |= more->variable_refresh;
    if (more->source) counts->source = more->source;
    counts->is_distrusted = more->is_distrusted;
}

static void clear(VkpTally *tally) {
    tally->counts = (VkpCounts){0};
    for (int i = 0; i < VKP_TIMES; i++)
        if (tally->times[i]) memset(tally->times[i], 0, sizeof(VkpHistogram));
}

static void clear_setup(VkpMeasurements *stats) {
    clear(&stats->setup);
    stats->first_of_setup = stats->timeline.count;
    stats->sampled = 0;
}

void vkp_stats_begin_setup(VkpMeasurements *stats) {
    add_counts(&stats->earlier.counts, &stats->setup.counts);
    /* With no memory for them, the earlier setups' times are left out. */
    for (int i = 0; i < VKP_TIMES && stats->setup.counts.frames > 0; i++)
        if (stats->setup.times[i] && ensure_histograms(&stats->earlier, i + 1))
            vkp_histogram_merge(stats->earlier.times[i], stats->setup.times[i]);
    clear_setup(stats);
}

void vkp_stats_reset(VkpMeasurements *stats) {
    clear_setup(stats);
    clear(&stats->earlier);
    stats->first_counted = stats->timeline.count;
    stats->last_present = 0;
}

/* The tally that a frame belongs in, or NULL if it is from before the reset. */
static VkpTally *tally_of(VkpMeasurements *stats, uint64_t number) {
    return number >= stats->first_of_setup  ? &stats->setup
           : number >= stats->first_counted ? &stats->earlier
                                            : NULL;
}

/* What the CPU sees */

void vkp_stats_pause(VkpMeasurements *stats) {
    stats->is_pausing = true;
}

void vkp_stats_note_rest(VkpMeasurements *stats, double now) {
    stats->rested = now;
}

static void sample_cpu(VkpMeasurements *stats, double now) {
    double cpu = vkp_cpu_time();
    if (stats->sampled > 0) {
        stats->setup.counts.cpu_seconds += cpu - stats->sampled_cpu;
        stats->setup.counts.seconds += now - stats->sampled;
    }
    stats->sampled = now;
    stats->sampled_cpu = cpu;
}

void vkp_stats_count_acquire(VkpMeasurements *stats, double asked, double returned) {
    if (asked < stats->rested && stats->rested <= returned) asked = stats->rested;
    double idle = stats->last_present > 0
                      ? asked - (stats->rested > stats->last_present ? stats->rested : stats->last_present)
                      : 0;
    /* A loop that is always slow is not pausing. */
    if (idle > SHORTEST_PAUSE && idle > 4 * stats->last_idle) stats->is_pausing = true;
    if (stats->is_pausing) stats->last_present = stats->sampled = 0;
    if (stats->sampled == 0) sample_cpu(stats, returned);
    stats->last_idle = idle;
    stats->open = (VkpOpenFrame){.began = returned, .refreshes = 1};
    vkp_histogram_add(stats->setup.times[VKP_ACQUIRE_TIME], returned - asked);
}

void vkp_stats_count_skip(VkpMeasurements *stats) {
    stats->setup.counts.skipped++;
}

void vkp_stats_count_recreation(VkpMeasurements *stats) {
    stats->setup.counts.recreations++;
}

void vkp_stats_count_frame(VkpMeasurements *stats, double began, double ended) {
    uint64_t number = stats->timeline.count++;
    VkpTimeline *timeline = &stats->timeline;
    const VkpOpenFrame *frame = &stats->open;
    timeline->began[VKP_AT(number)] = frame->began;
    timeline->expected[VKP_AT(number)] = frame->expected;
    timeline->work[VKP_AT(number)] = (float)(began - frame->began);
    if (timeline->display)
        timeline->display[VKP_AT(number)] = (VkpDisplayTimes){.ready = ended,
                                                              .animated = frame->animated,
                                                              .refreshes = frame->refreshes,
                                                              .follows_a_pause = stats->is_pausing};
    stats->is_pausing = false;
    stats->setup.counts.frames++;
    vkp_histogram_add(stats->setup.times[VKP_PRESENT_TIME], ended - began);
    /* The time from one setup's last frame to the next one's first is neither's own. */
    VkpTally *tally = number > stats->first_of_setup ? &stats->setup : &stats->earlier;
    if (stats->last_present > 0) add_time(tally, VKP_FRAME_TIME, ended - stats->last_present);
    stats->last_present = ended;
    if (ended - stats->sampled > SAMPLING_PERIOD) sample_cpu(stats, ended);
}

/* What the display reports */

/* Where a frame between the two may have been shown too, or the window was covered, the interval is no fact.
 */
static bool is_interval(const VkpTimeline *timeline, uint64_t earlier, uint64_t later, uint32_t *refreshes) {
    *refreshes = 1;
    for (uint64_t number = earlier + 1; number <= later; number++) {
        const VkpDisplayTimes *frame = &timeline->display[VKP_AT(number)];
        if (frame->outcome == VKP_UNKNOWN || frame->follows_a_pause) return false;
        if (*refreshes > 0) *refreshes = frame->refreshes;
    }
    return timeline->began[VKP_AT(later)] - timeline->began[VKP_AT(earlier + 1)] <= SHORTEST_PAUSE;
}

static double animated_step(const VkpTimeline *timeline, uint64_t earlier, uint64_t later) {
    double from = timeline->display[VKP_AT(earlier)].animated, to = timeline->display[VKP_AT(later)].animated;
    return from != 0 && to != 0 ? to - from
                                : timeline->began[VKP_AT(later)] - timeline->began[VKP_AT(earlier)];
}

static void count_interval(VkpMeasurements *stats, uint64_t earlier, uint64_t number) {
    const VkpTimeline *timeline = &stats->timeline;
    VkpDisplayTimes *frame = &timeline->display[VKP_AT(number)];
    double last_shown = timeline->display[VKP_AT(earlier)].shown, interval = frame->shown - last_shown;
    uint32_t meant;
    if (!is_interval(timeline, earlier, number, &meant)) return;
    if (meant <= 1)
        vkp_refresh_observe(&stats->refresh, interval,
                            timeline->display[VKP_AT(earlier + 1)].ready - last_shown,
                            timeline->work[VKP_AT(earlier + 1)]);
    else if (!stats->setup.counts.variable_refresh)
        vkp_refresh_refine(&stats->refresh, interval, meant);
    double missed =
        meant > 0 && stats->refresh.period > 0 ? round(interval / stats->refresh.period) - meant : 0;
    frame->is_late = missed > 0;
    frame->animation_error = (float)fabs(interval - animated_step(timeline, earlier, number));
    VkpTally *tally = tally_of(stats, earlier);
    if (!tally) return;
    add_time(tally, VKP_INTERVAL, interval);
    add_time(tally, VKP_ANIMATION_ERROR, frame->animation_error);
    if (frame->is_late) tally->counts.missed += (uint64_t)missed;
}

void vkp_stats_count_feedback(VkpMeasurements *stats, VkpTimingSource source, VkpFeedback feedback) {
    if (!vkp_timeline_has(&stats->timeline, feedback.number)) return;
    VkpDisplayTimes *frame = &stats->timeline.display[VKP_AT(feedback.number)];
    VkpTally *tally = tally_of(stats, feedback.number);
    frame->outcome = feedback.outcome;
    if (tally) {
        VkpCounts *counts = &tally->counts;
        counts->source = source;
        ++*(frame->outcome == VKP_SHOWN     ? &counts->shown
            : frame->outcome == VKP_DROPPED ? &counts->dropped
                                            : &counts->unknown);
    }
    if (frame->outcome != VKP_SHOWN) return;
    frame->shown = feedback.time;
    vkp_refresh_announce(&stats->refresh, feedback.refresh, true);
    if (tally)
        add_time(tally, VKP_LATENCY, fmax(frame->shown - stats->timeline.began[VKP_AT(feedback.number)], 0));
    if (vkp_timeline_has(&stats->timeline, stats->last_shown - 1) && stats->last_shown <= feedback.number)
        count_interval(stats, stats->last_shown - 1, feedback.number);
    stats->last_shown = feedback.number + 1;
}

/* Figures */

static VkpStats figures_of(const VkpMeasurements *stats, VkpCounts counts, const VkpTally *earlier) {
    if (counts.seconds == 0 && counts.frames > 0 &&
        stats->sampled > 0) { /* too short a run to have a sample */
        counts.cpu_seconds = vkp_cpu_time() - stats->sampled_cpu;
        counts.seconds = vkp_now() - stats->sampled;
    }
    VkpStats figures = {
        .frames = counts.frames,
        .skipped = counts.skipped,
        .recreations = counts.recreations,
        .setups = counts.setups,
        .cpu = counts.seconds > 0 ? counts.cpu_seconds / counts.seconds : 0,
        .knows_display =
            counts.shown > 0 && counts.unknown <= counts.shown + counts.dropped && !counts.is_distrusted,
        .variable_refresh = counts.variable_refresh,
        .source = counts.source,
        .refresh = stats->refresh.period,
        .shown = counts.shown,
        .dropped = counts.dropped,
        .missed = counts.missed,
    };
    VkpTimes *times[VKP_TIMES] = {&figures.frame_time, &figures.acquire_time, &figures.present_time,
                                  &figures.latency,    &figures.interval,     &figures.animation_error};
    for (int i = 0; i < VKP_TIMES; i++)
        *times[i] = vkp_histogram_summary(stats->setup.times[i], earlier ? earlier->times[i] : NULL);
    return figures;
}

VkpStats vkp_stats_of_setup(const VkpMeasurements *stats) {
    return figures_of(stats, stats->setup.counts, NULL);
}

VkpStats vkp_stats_since_reset(const VkpMeasurements *stats) {
    VkpCounts counts = stats->earlier.counts;
    add_counts(&counts, &stats->setup.counts);
    return figures_of(stats, counts, &stats->earlier);
}
