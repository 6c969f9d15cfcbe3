#include "timing.h"

#include "core/base/clock.h"

static const VkpSourceType *const SOURCES[] = {
    [VKP_SOURCE_WAYLAND] = &VKP_WAYLAND_SOURCE,
    [VKP_SOURCE_PRESENT_TIMING] = &VKP_PRESENT_TIMING_SOURCE,
    [VKP_SOURCE_DISPLAY_TIMING] = &VKP_DISPLAY_TIMING_SOURCE,
    [VKP_SOURCE_PRESENT_WAIT] = &VKP_PRESENT_WAIT_SOURCE,
};

static const double MONITOR_CHECK_PERIOD = 1;

static void tell_pacer_the_period(VkpPresenter *presenter) {
    const VkpRefresh *refresh = &presenter->stats.refresh;
    vkp_pacer_set_period(&presenter->timing.pacer, vkp_refresh_or_60_hz(refresh), refresh->multiple > 1);
}

/* Feedback */

/* The next negotiation takes another source, if there is one. */
static void give_up_source(VkpPresenter *presenter, VkpTimingSource source, const char *problem) {
    VkpTiming *timing = &presenter->timing;
    timing->last_failed = source;
    timing->last_failure = problem;
    if ((timing->failed_sources & 1U << source) || !presenter->request.plan.config.auto_recreate) return;
    timing->failed_sources |= 1U << source;
    timing->wants_another_source = true;
}

/* The shortest time between two refreshes that there can be, or 0 where frames need not wait for one. A
 * compositor's own word is not doubted, as with variable refresh it announces no limit. */
static double shortest_period(const VkpPresenter *presenter, double announced) {
    static const double FASTEST_MADE = 1000;
    const VkpTiming *timing = &presenter->timing;
    if (timing->is_relaxed || timing->pacer.setup.tears || timing->source->type->name == VKP_SOURCE_WAYLAND)
        return 0;
    return announced > 0 ? announced : 1 / (timing->fastest_rate > 0 ? timing->fastest_rate : FASTEST_MADE);
}

static bool is_trusted(VkpPresenter *presenter, VkpFeedback feedback) {
    VkpTiming *timing = &presenter->timing;
    VkpTrust *trust = &timing->trust;
    bool had_problem = trust->problem != NULL;
    double presented = vkp_timeline_frame(&presenter->stats.timeline, feedback.number).presented;
    bool makes_sense =
        vkp_trust_judge(trust, feedback, presented, shortest_period(presenter, feedback.refresh), vkp_now());
    if (!makes_sense) timing->next_monitor_check = 0; /* the window may have moved to a faster one */
    presenter->stats.setup.counts.is_distrusted = trust->problem != NULL;
    if (trust->problem && !had_problem) {
        vkp_refresh_forget_samples(&presenter->stats.refresh);
        vkp_pacer_forget_display(&timing->pacer);
    }
    if (trust->problem && !trust->may_pass)
        give_up_source(presenter, timing->source->type->name, trust->problem);
    return makes_sense && !trust->problem;
}

static void count_feedback(VkpPresenter *presenter, VkpFeedback feedback) {
    VkpTiming *timing = &presenter->timing;
    vkp_stats_count_feedback(&presenter->stats, timing->source->type->name, feedback);
    tell_pacer_the_period(presenter);
    if (feedback.outcome == VKP_SHOWN)
        vkp_pacer_shown(&timing->pacer, feedback.number, feedback.time);
    else
        vkp_pacer_gone(&timing->pacer, feedback.number);
    if (timing->pacer.variable_refresh && !timing->is_relaxed)
        presenter->stats.setup.counts.variable_refresh = true;
}

static void on_feedback(void *context, VkpFeedback feedback) {
    VkpPresenter *presenter = context;
    if (!vkp_timeline_has(&presenter->stats.timeline, feedback.number) || !is_trusted(presenter, feedback))
        feedback.outcome = VKP_UNKNOWN;
    count_feedback(presenter, feedback);
}

void vkp_timing_collect(VkpPresenter *presenter) {
    VkpSource *source = presenter->timing.source;
    if (source) source->type->collect(source);
}

void vkp_timing_watch_monitor(VkpPresenter *presenter) {
    VkpTiming *timing = &presenter->timing;
    double now = vkp_now(), rate = 0;
    if (!presenter->info.query_monitors || presenter->stats.refresh.is_exact ||
        now < timing->next_monitor_check)
        return;
    timing->next_monitor_check = now + MONITOR_CHECK_PERIOD;
    presenter->info.query_monitors(presenter->info.context, &rate, &timing->fastest_rate);
    if (rate > 0) vkp_refresh_announce(&presenter->stats.refresh, 1 / rate, false);
    tell_pacer_the_period(presenter);
}

/* The source */

void vkp_timing_forget_swapchain(VkpPresenter *presenter) {
    VkpSource *source = presenter->timing.source;
    if (source) source->type->forget_swapchain(source);
}

static void close_source(VkpPresenter *presenter) {
    VkpSource *source = presenter->timing.source;
    vkp_timing_forget_swapchain(presenter);
    if (source) source->type->close(source);
    presenter->timing.source = NULL;
    presenter->timing.trust = (VkpTrust){0};
}

static void open_source(VkpPresenter *presenter, VkpTimingSource name) {
    const VkpSourceType *type = SOURCES[name];
    VkpSourceNeeds needs = {&presenter->vulkan, &presenter->request.support.timing,
                            presenter->info.wl_display, presenter->info.wl_surface};
    VkpSource *source = presenter->timing.source =
        type->open && vkp_stats_follow_display(&presenter->stats) ? type->open(&needs) : NULL;
    if (!source) {
        give_up_source(presenter, name,
                       name == VKP_SOURCE_WAYLAND ? "the compositor has no presentation feedback"
                                                  : "it could not be started");
        return;
    }
    source->type = type;
    source->tell = on_feedback;
    source->context = presenter;
}

void vkp_timing_forgive(VkpPresenter *presenter) {
    presenter->timing.failed_sources = 0;
    presenter->timing.last_failed = VKP_NO_SOURCE;
    presenter->timing.trust = (VkpTrust){0};
}

bool vkp_timing_takes_target_times(const VkpPresenter *presenter) {
    const VkpTiming *timing = &presenter->timing;
    return timing->source && timing->source->takes_target_times && !timing->trust.problem &&
           !timing->pacer.setup.replaces_frames;
}

/* The setup */

bool vkp_timing_init(VkpPresenter *presenter) {
    vkp_pacer_init(&presenter->timing.pacer, vkp_refresh_or_60_hz(&presenter->stats.refresh));
    return vkp_check_memory(vkp_stats_init(&presenter->stats) ? presenter : NULL, &presenter->error);
}

void vkp_timing_destroy(VkpPresenter *presenter) {
    close_source(presenter);
    vkp_history_destroy(&presenter->timing.history);
    vkp_stats_destroy(&presenter->stats);
}

static void settle_cap(VkpTiming *timing) {
    double fps = timing->loop_fps;
    timing->pacer.max_fps =
        fps > 0 && (timing->max_fps == 0 || fps < timing->max_fps) ? fps : timing->max_fps;
}

VkpResult vkp_limit_fps(VkpPresenter *presenter, double fps) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    if (fps != 0 && !(fps >= VKP_LOWEST_FPS && fps <= VKP_HIGHEST_FPS))
        return VKP_REFUSE(presenter, "fps must be from %g to %.0f, or 0, and is %g", VKP_LOWEST_FPS,
                          VKP_HIGHEST_FPS, fps);
    presenter->timing.loop_fps = fps;
    settle_cap(&presenter->timing);
    return VKP_OK;
}

static void begin_setup(VkpPresenter *presenter, const VkpConfig *config) {
    VkpTiming *timing = &presenter->timing;
    if (timing->source && timing->source->type->name != config->timing_source) close_source(presenter);
    if (!timing->source && config->timing_source != VKP_NO_SOURCE)
        open_source(presenter, (VkpTimingSource)config->timing_source);
    if (config->timing) vkp_stats_follow_display(&presenter->stats);
    timing->is_on = config->timing;
    timing->is_relaxed = config->present_mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR;
    timing->schedule = (VkpSchedule){0}; /* this may be inside an acquire, which will begin a frame */
    timing->has_waited = false;
    timing->max_fps = config->max_fps;
    VkpPacerSetup setup = {
        .is_paced = config->pacing != VKP_UNPACED,
        .low_latency = config->pacing == VKP_PACED_FOR_LATENCY,
        .replaces_frames = config->present_mode != VK_PRESENT_MODE_FIFO_KHR && !timing->is_relaxed,
        /* In immediate a frame is shown between refreshes, and so marks none for the next to be timed from.
         */
        .tears = config->present_mode == VK_PRESENT_MODE_IMMEDIATE_KHR,
        .feedback = timing->source ? timing->source->type->delay : VKP_NO_FEEDBACK,
        .refreshes = config->refreshes_per_frame == VKP_AUTO ? 0 : config->refreshes_per_frame,
    };
    vkp_refresh_note_tearing(&presenter->stats.refresh, setup.tears);
    vkp_pacer_configure(&timing->pacer, setup, presenter->stats.refresh.count >= 3);
    settle_cap(timing);
}

void vkp_timing_follow(VkpPresenter *presenter) {
    const VkpChain *chain = vkp_chain(presenter);
    VkpSetup setup = {chain->config, chain->info.image_count, chain->config.timing_source};
    const VkpSettings *asked = &presenter->request.asked.settings;
    if (!vkp_has_area(asked->extent)) setup.config.extent = (VkExtent2D){0, 0};
    if (asked->timing_source.count == 0) setup.config.timing_source = VKP_NO_SOURCE;
    vkp_timing_collect(presenter);
    presenter->timing.wants_another_source = false;
    if (vkp_history_follow(&presenter->timing.history, &presenter->stats, &setup))
        begin_setup(presenter, &chain->config);
}

/* Frames */

static VkpOutgoing describe_frame(const VkpPresenter *presenter, uint64_t number) {
    const VkpPacer *pacer = &presenter->timing.pacer;
    return (VkpOutgoing){
        .swapchain = vkp_chain(presenter)->info.handle,
        .number = number,
        .can_be_replaced = pacer->setup.replaces_frames,
        .may_tear = pacer->setup.tears || presenter->timing.is_relaxed,
        .is_paced = vkp_is_paced(presenter),
        .refresh = pacer->period,
        .target =
            pacer->latest.leaves_a_gap && vkp_timing_takes_target_times(presenter) ? pacer->latest.target : 0,
    };
}

void vkp_timing_before_present(VkpPresenter *presenter) {
    VkpSource *source = presenter->timing.source;
    VkpOutgoing frame = describe_frame(presenter, vkp_next_number(presenter));
    if (source->type->before_present) source->type->before_present(source, &frame);
}

static uint64_t count_frame(VkpPresenter *presenter, VkpPresentTimes times) {
    VkpTiming *timing = &presenter->timing;
    VkpOpenFrame *frame = &presenter->stats.open;
    uint64_t number = vkp_next_number(presenter);
    if (frame->expected == 0) frame->expected = frame->began + timing->pacer.period;
    timing->expected = frame->expected;
    vkp_stats_count_frame(&presenter->stats, times.began + times.held, times.ended);
    if (!vkp_follows_frames(presenter)) return number;
    timing->last_target = timing->pacer.latest.target > 0 ? timing->pacer.latest.target : frame->expected;
    timing->left = times.ended;
    vkp_pacer_presented(&timing->pacer, number, times.began, times.held, times.ended);
    return number;
}

void vkp_timing_presented(VkpPresenter *presenter, VkpPresentTimes times) {
    uint64_t number = count_frame(presenter, times);
    VkpSource *source = presenter->timing.source;
    if (!source || !source->type->after_present) return;
    VkpOutgoing frame = describe_frame(presenter, number);
    source->type->after_present(source, &frame);
}

void vkp_timing_dropped(VkpPresenter *presenter, VkpPresentTimes times) {
    count_feedback(presenter, (VkpFeedback){.number = count_frame(presenter, times), .outcome = VKP_DROPPED});
}
