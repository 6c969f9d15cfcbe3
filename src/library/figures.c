/* The figures, as a caller reads them. */
#include "timing.h"

const VkpStats *vkp_stats(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return NULL;
    vkp_timing_collect(presenter);
    presenter->given_stats = vkp_stats_since_reset(&presenter->stats);
    return &presenter->given_stats;
}

void vkp_reset_stats(VkpPresenter *presenter) {
    if (vkp_is_usable(presenter)) vkp_stats_reset(&presenter->stats);
}

const VkpSetupStats *vkp_history(VkpPresenter *presenter, uint32_t index) {
    if (!vkp_is_usable(presenter)) return NULL;
    vkp_timing_collect(presenter);
    const VkpSetup *setup =
        vkp_history_row(&presenter->timing.history, &presenter->stats, index, &presenter->given_stats);
    if (!setup) return NULL;
    presenter->given_setup = (VkpSetupStats){&setup->config, setup->image_count, &presenter->given_stats};
    return &presenter->given_setup;
}

const VkpStatus *vkp_status(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return NULL;
    vkp_timing_collect(presenter);
    const VkpPacer *pacer = &presenter->timing.pacer;
    presenter->given_status = (VkpStatus){
        .frames = vkp_next_number(presenter),
        .first_kept = vkp_timeline_first(&presenter->stats.timeline),
        .first_of_setup = presenter->stats.first_of_setup,
        .refresh = pacer->period,
        .refreshes_per_frame = vkp_pacer_refreshes(pacer),
        .variable_refresh = presenter->stats.setup.counts.variable_refresh,
        .has_source = presenter->timing.source != NULL,
        .next_due = vkp_is_scheduled(presenter) ? vkp_pacer_next(pacer, vkp_time()).start : 0,
    };
    return &presenter->given_status;
}

const VkpFrameTimes *vkp_frame_times(VkpPresenter *presenter, uint64_t number) {
    if (!vkp_is_usable(presenter) || !vkp_timeline_has(&presenter->stats.timeline, number)) return NULL;
    presenter->given_times = vkp_timeline_frame(&presenter->stats.timeline, number);
    return &presenter->given_times;
}
