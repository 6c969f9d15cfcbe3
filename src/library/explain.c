/* The reason for each setting: the plan's, and what has come to light since. */
#include "request.h"
#include "timing.h"
#include <stdlib.h>
#include <string.h>

static const char NOTHING[] = "; but nothing here tells when frames are shown";

static void explain_switch(const VkpPresenter *presenter, VkpText *why) {
    const VkpChains *chains = &presenter->chains;
    if (!chains->has_switched_mode || presenter->fit.state != VKP_FITS) return;
    if (chains->switch_conflict)
        vkp_text_add(why, "; the switch had to recreate the swapchain, as %s", chains->switch_conflict);
    else
        vkp_text_add(why, "; switched in place, on the same swapchain");
}

static void explain_failed_source(const VkpTiming *timing, VkpText *why) {
    if (timing->last_failed == VKP_NO_SOURCE ||
        (timing->source && timing->source->type->name == timing->last_failed))
        return;
    vkp_text_add(why, "; %s was given up, as %s", vkp_name_of(VKP_TIMING_SOURCES, timing->last_failed, NULL),
                 timing->last_failure);
}

static void explain_timing(const VkpPresenter *presenter, VkpText *why) {
    const VkpTiming *timing = &presenter->timing;
    explain_failed_source(timing, why);
    if (!timing->source) {
        vkp_text_add(why,
                     "%s (that takes Wayland, VK_EXT_present_timing, VK_GOOGLE_display_timing or "
                     "VK_KHR_present_wait), so "
                     "stats().display is absent",
                     NOTHING);
        return;
    }
    vkp_text_add(why, "; the source is %s", timing->source->type->description);
    VkpStats stats = vkp_stats_of_setup(&presenter->stats);
    if (timing->trust.problem)
        vkp_text_add(why, ", but %s, so stats().display is absent", timing->trust.problem);
    else if (stats.frames > VKP_PACER_FRAMES && !stats.knows_display)
        vkp_text_add(why,
                     ", but it has not told which of these frames were shown, so stats().display is absent");
}

static void explain_source(const VkpPresenter *presenter, VkpText *why) {
    const VkpTiming *timing = &presenter->timing;
    explain_failed_source(timing, why);
    if (timing->trust.problem) vkp_text_add(why, "; but %s", timing->trust.problem);
    if (vkp_timing_takes_target_times(presenter))
        vkp_text_add(why, "; the driver holds each frame until its time");
}

static void explain_pacing(const VkpPresenter *presenter, VkpText *why) {
    const VkpTiming *timing = &presenter->timing;
    if (!vkp_is_paced(presenter) || !vkp_pacer_uses_timer(&timing->pacer, presenter->stats.open.began))
        return;
    vkp_text_add(why, "%s%s", timing->source ? "; but " : NOTHING,
                 !timing->source             ? ""
                 : timing->pacer.setup.tears ? "immediate waits for no refresh"
                 : timing->trust.problem     ? "the source's times make no sense"
                                             : "no frame has been reported as shown lately");
    vkp_text_add(why, ", so it runs on a timer at %.0f Hz, %s", 1 / timing->pacer.period,
                 presenter->stats.refresh.period > 0 ? "the monitor's rate" : "as the monitor gives no rate");
}

static void explain_refreshes(const VkpPresenter *presenter, VkpText *why) {
    const VkpPacer *pacer = &presenter->timing.pacer;
    if (pacer->setup.refreshes == 0) vkp_text_add(why, "; just now that is %u", pacer->work.refreshes);
}

static void explain_cap(const VkpPresenter *presenter, VkpText *why) {
    const VkpPacer *pacer = &presenter->timing.pacer;
    uint32_t refreshes = vkp_pacer_refreshes_for(pacer, presenter->timing.max_fps);
    if (refreshes > 0)
        vkp_text_add(why, "; at %.0f Hz that is exactly %u refresh%s a frame", 1 / pacer->period, refreshes,
                     refreshes == 1 ? "" : "es");
}

const char *vkp_explain(VkpPresenter *presenter, const char *setting) {
    static void (*const WITH_TIMING[VKP_FIELDS])(const VkpPresenter *, VkpText *) = {
        [VKP_FIELD_timing] = explain_timing, [VKP_FIELD_timing_source] = explain_source,
        [VKP_FIELD_pacing] = explain_pacing, [VKP_FIELD_refreshes_per_frame] = explain_refreshes,
        [VKP_FIELD_max_fps] = explain_cap,
    };
    if (!vkp_is_usable(presenter)) return NULL;
    uint32_t field = setting ? vkp_field_named(setting) : VKP_FIELDS;
    if (field == VKP_FIELDS) {
        vkp_error_set(&presenter->error, VKP_INVALID_ARGUMENT, "setting names no member of VkpSettings");
        return NULL;
    }
    const char *planned = vkp_request_reason(&presenter->request, field);
    VkpText why;
    vkp_text_clear(&why);
    vkp_text_add(&why, "%s", planned);
    if (field == VKP_FIELD_present_mode) explain_switch(presenter, &why);
    if (WITH_TIMING[field] && presenter->timing.is_on) {
        vkp_timing_collect(presenter);
        WITH_TIMING[field](presenter, &why);
    }
    free(presenter->explanation);
    presenter->explanation = why.length > strlen(planned) ? malloc(why.length + 1) : NULL;
    return presenter->explanation ? memcpy(presenter->explanation, why.data, why.length + 1) : planned;
}
