#include "timing.h"

#include "core/base/clock.h"
#include "core/window/monitor_rate.h"

/* Those that tell most come first. Present wait has neither exact times nor word of dropped frames. */
static const VkpSourceType *const SOURCES[] = {&VKP_WAYLAND_SOURCE, &VKP_DISPLAY_TIMING_SOURCE,
                                               &VKP_PRESENT_WAIT_SOURCE};

static const double MONITOR_CHECK_PERIOD = 1;

static double period_of(const VkpSwapchain *swapchain) {
    return vkp_refresh_or_60_hz(&swapchain->stats.refresh);
}

static void tell_pacer_the_period(VkpSwapchain *swapchain) {
    vkp_pacer_set_period(&swapchain->timing.pacer, period_of(swapchain),
                         swapchain->stats.refresh.multiple > 1);
}

static void on_report(void *context, VkpFeedback report) {
    VkpSwapchain *swapchain = context;
    VkpTiming *timing = &swapchain->timing;
    VkpOutcome outcome =
        vkp_stats_count_report(&swapchain->stats, timing->source->type->name, report, vkp_now());
    tell_pacer_the_period(swapchain);
    if (outcome == VKP_SHOWN)
        vkp_pacer_shown(&timing->pacer, report.number, report.time);
    else
        vkp_pacer_gone(&timing->pacer, report.number);
    /* In fifo_relaxed any display shows a late frame at once. */
    const VkpGeneration *current = vkp_current(swapchain);
    if (timing->pacer.variable_refresh && current &&
        current->config.present_mode != VK_PRESENT_MODE_FIFO_RELAXED_KHR)
        swapchain->stats.setup.counts.variable_refresh = true;
}

static VkpSource *open_source(VkpSwapchain *swapchain) {
    for (uint32_t i = 0; i < VKP_COUNT(SOURCES); i++) {
        VkpSource *source = SOURCES[i]->open ? SOURCES[i]->open(swapchain->device, swapchain->surface) : NULL;
        if (!source) continue;
        *source = (VkpSource){SOURCES[i], on_report, swapchain};
        return source;
    }
    return NULL;
}

void vkp_timing_forget_swapchain(VkpSwapchain *swapchain) {
    VkpSource *source = swapchain->timing.source;
    if (source) source->type->forget_swapchain(source);
}

void vkp_timing_destroy(VkpSwapchain *swapchain) {
    VkpSource *source = swapchain->timing.source;
    vkp_timing_forget_swapchain(swapchain);
    if (source) source->type->close(source);
    swapchain->timing.source = NULL;
}

void vkp_pacing_set_loop_cap(VkpSwapchain *swapchain, double fps) {
    VkpTiming *timing = &swapchain->timing;
    timing->loop_fps = fps;
    timing->pacer.max_fps =
        fps > 0 && (timing->max_fps == 0 || fps < timing->max_fps) ? fps : timing->max_fps;
}

static bool replaces_frames(uint32_t mode) {
    return mode != VK_PRESENT_MODE_FIFO_KHR && mode != VK_PRESENT_MODE_FIFO_RELAXED_KHR;
}

static void begin_setup(VkpSwapchain *swapchain, const VkpConfig *config) {
    VkpTiming *timing = &swapchain->timing;
    if (!config->timing) vkp_timing_destroy(swapchain);
    if (config->timing && !timing->source) timing->source = open_source(swapchain);
    timing->is_on = config->timing;
    timing->schedule = (VkpSchedule){0}; /* this may be inside an acquire, which will begin a frame */
    timing->has_waited = false;
    timing->max_fps = config->max_fps;
    VkpPacerSetup setup = {
        .is_paced = config->pacing != VKP_UNPACED,
        .low_latency = config->pacing == VKP_PACED_FOR_LATENCY,
        .replaces_frames = replaces_frames(config->present_mode),
        /* In immediate a frame is shown between refreshes, and so marks none for the next to be timed from.
         */
        .tears = config->present_mode == VK_PRESENT_MODE_IMMEDIATE_KHR,
        .feedback = timing->source ? timing->source->type->delay : VKP_NO_FEEDBACK,
        .refreshes = config->refreshes_per_frame == VKP_AUTO ? 0 : config->refreshes_per_frame,
    };
    vkp_refresh_note_tearing(&swapchain->stats.refresh, setup.tears);
    vkp_pacer_configure(&timing->pacer, setup, swapchain->stats.refresh.count >= 3);
    vkp_pacing_set_loop_cap(swapchain, timing->loop_fps);
}

void vkp_timing_init(VkpSwapchain *swapchain) {
    vkp_pacer_init(&swapchain->timing.pacer, period_of(swapchain));
}

void vkp_timing_follow(VkpSwapchain *swapchain) {
    const VkpGeneration *current = vkp_current(swapchain);
    VkpSetup setup = {current->config, vkp_has_area(swapchain->settings.asked.extent), current->image_count};
    swapchain->stats.is_simulated = swapchain->device->instance->simulation.is_on;
    vkp_timing_collect(swapchain);
    if (vkp_history_follow(&swapchain->timing.history, &swapchain->stats, &setup))
        begin_setup(swapchain, &current->config);
}

void vkp_timing_collect(VkpSwapchain *swapchain) {
    VkpSource *source = swapchain->timing.source;
    if (source) source->type->collect(source);
}

void vkp_timing_watch_monitor(VkpSwapchain *swapchain) {
    VkpTiming *timing = &swapchain->timing;
    double now = vkp_now();
    if (!swapchain->surface->window || swapchain->stats.refresh.is_exact || now < timing->next_monitor_check)
        return;
    timing->next_monitor_check = now + MONITOR_CHECK_PERIOD;
    double rate = swapchain->device->instance->simulation.refresh_rate;
    if (rate == 0) rate = vkp_monitor_rate(swapchain->surface->window);
    if (rate > 0) vkp_refresh_announce(&swapchain->stats.refresh, 1.0 / rate, false);
    tell_pacer_the_period(swapchain);
}

static VkpOutgoing describe_frame(const VkpSwapchain *swapchain, uint64_t number) {
    return (VkpOutgoing){
        .swapchain = vkp_current(swapchain)->handle,
        .number = number,
        .can_be_replaced = swapchain->timing.pacer.setup.replaces_frames,
        .is_paced = vkp_is_paced(swapchain),
        .refresh = period_of(swapchain),
    };
}

VkpPresentTag vkp_timing_before_present(VkpSwapchain *swapchain) {
    VkpSource *source = swapchain->timing.source;
    if (!source) return VKP_NO_TAG;
    VkpOutgoing frame = describe_frame(swapchain, vkp_frame_number(swapchain));
    if (source->type->before_present) source->type->before_present(source, &frame);
    return source->type->tag;
}

static uint64_t count_frame(VkpSwapchain *swapchain, VkpPresentTimes times) {
    VkpTiming *timing = &swapchain->timing;
    VkpFrameTimes *frame = &swapchain->stats.open;
    uint64_t number = vkp_frame_number(swapchain);
    if (frame->expected == 0) frame->expected = frame->began + timing->pacer.period;
    timing->expected = frame->expected;
    timing->last_target = timing->pacer.latest.target > 0 ? timing->pacer.latest.target : frame->expected;
    timing->left = times.ended;
    vkp_stats_count_frame(&swapchain->stats, times.began + times.held, times.ended);
    if (vkp_follows_frames(swapchain))
        vkp_pacer_presented(&timing->pacer, number, times.began, times.held, times.ended);
    return number;
}

void vkp_timing_presented(VkpSwapchain *swapchain, VkpPresentTimes times) {
    uint64_t number = count_frame(swapchain, times);
    VkpSource *source = swapchain->timing.source;
    if (!source || !source->type->after_present) return;
    VkpOutgoing frame = describe_frame(swapchain, number);
    source->type->after_present(source, &frame);
}

void vkp_timing_dropped(VkpSwapchain *swapchain, VkpPresentTimes times) {
    on_report(swapchain, (VkpFeedback){.number = count_frame(swapchain, times), .outcome = VKP_DROPPED});
}

static void explain_timer(const VkpSwapchain *swapchain, VkpText *why) {
    const VkpRefresh *refresh = &swapchain->stats.refresh;
    vkp_text_add(why, ", so it runs on a timer at %.0f Hz, %s", 1 / period_of(swapchain),
                 refresh->period > 0 ? "the monitor's rate" : "as the monitor gives no rate");
}

static void explain_rate(const VkpSwapchain *swapchain, VkpWhy *why) {
    const VkpPacer *pacer = &swapchain->timing.pacer;
    if (pacer->setup.refreshes == 0)
        vkp_text_add(&why->refreshes_per_frame, "; just now that is %u", pacer->work.refreshes);
    uint32_t refreshes = vkp_pacer_refreshes_for(pacer, swapchain->timing.max_fps);
    if (refreshes > 0)
        vkp_text_add(&why->max_fps, "; at %.0f Hz that is exactly %u refresh%s a frame", 1 / pacer->period,
                     refreshes, refreshes == 1 ? "" : "es");
}

void vkp_timing_explain(const VkpSwapchain *swapchain, VkpWhy *why) {
    static const char NOTHING[] = "; but nothing here tells when frames are shown";
    const VkpTiming *timing = &swapchain->timing;
    if (!timing->is_on) return;
    explain_rate(swapchain, why);
    if (!timing->source) {
        vkp_text_add(&why->timing,
                     "%s (that takes Wayland, VK_KHR_present_wait or VK_GOOGLE_display_timing), so "
                     "stats().display is absent",
                     NOTHING);
    } else {
        vkp_text_add(&why->timing, "; the source is %s", timing->source->type->description);
        VkpFigures figures = vkp_stats_of_setup(&swapchain->stats);
        if (figures.counts.frames > VKP_PACER_FRAMES && !figures.knows_display)
            vkp_text_add(
                &why->timing,
                ", but it has not told which of these frames were shown, so stats().display is absent");
    }
    if (!vkp_is_paced(swapchain) || !vkp_pacer_uses_timer(&timing->pacer, swapchain->stats.open.began))
        return;
    vkp_text_add(&why->pacing, "%s",
                 !timing->source                        ? NOTHING
                 : swapchain->stats.refresh.frames_tear ? "; but immediate waits for no refresh"
                                                        : "; but no frame has been reported as shown lately");
    explain_timer(swapchain, &why->pacing);
}
