#include "recreate.h"

#include "core/device/surface_support.h"
#include "frame.h"
#include "generations.h"
#include "request.h"
#include "timing.h"

enum { MAX_ATTEMPTS = 4 };

/* What worsens the fit */

static void worsen(VkpSwapchain *swapchain, VkpFitState state) {
    if (swapchain->fit.state < state) swapchain->fit.state = state;
}

void vkp_fit_init(VkpSwapchain *swapchain) {
    const VkpWindow *window = swapchain->surface->window;
    swapchain->fit = (VkpFit){.state = VKP_OUT_OF_DATE, .remapped = window ? window->remapped : 0};
}

/* On Wayland no result ever tells of a resize: the framebuffer size is all there is to go by. */
void vkp_fit_note_window(VkpSwapchain *swapchain) {
    const VkpWindow *window = swapchain->surface->window;
    if (!window) return;
    if (!vkp_same_extent(window->framebuffer, swapchain->fit.framebuffer)) worsen(swapchain, VKP_MAY_NOT_FIT);
    if (window->remapped != swapchain->fit.remapped) worsen(swapchain, VKP_OUT_OF_DATE);
    swapchain->fit.remapped = window->remapped;
}

/* Some drivers call every frame suboptimal. So recreate once, and after that only if something changed.
 * But MoltenVK, up to 1.4.1, spoils a generation that replaces another while a present is out: it is
 * suboptimal from the start, and shows one pixel. Only a clean start is sure to cure that. */
void vkp_fit_note_presented(VkpSwapchain *swapchain, bool suboptimal) {
    if (suboptimal && (!swapchain->fit.was_suboptimal || swapchain->fit.is_untried_heir)) {
        worsen(swapchain, VKP_OUT_OF_DATE);
        vkp_request_forget_support(&swapchain->settings);
        swapchain->fit.wants_clean_start = true;
    }
    swapchain->fit.is_untried_heir = false;
    if (suboptimal) worsen(swapchain, VKP_MAY_NOT_FIT);
    swapchain->fit.was_suboptimal = suboptimal;
}

/* Whatever the cause, the state of that image and its semaphore is now in doubt. */
void vkp_fit_note_present_failed(VkpSwapchain *swapchain, const VkpError *error) {
    worsen(swapchain, VKP_OUT_OF_DATE);
    vkp_fit_note_failure(swapchain, error);
}

bool vkp_fit_note_failure(VkpSwapchain *swapchain, const VkpError *error) {
    bool lost = vkp_error_is(error, "surface_lost");
    if (!lost && !vkp_error_is(error, "out_of_date")) return false;
    worsen(swapchain, lost ? VKP_SURFACE_LOST : VKP_OUT_OF_DATE);
    vkp_request_forget_support(&swapchain->settings);
    return true;
}

/* What mends it */

static bool drop_surface(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_frame_let_go(swapchain, error)) return false;
    vkp_retire_current(swapchain);
    if (!vkp_retired_drain(swapchain, error)) return false;
    vkp_surface_forget(swapchain->surface);
    vkp_request_forget_support(&swapchain->settings); /* the next query makes the new surface */
    swapchain->fit.state = VKP_OUT_OF_DATE;
    return true;
}

static bool draft_has_area(const VkpSwapchain *swapchain) {
    const VkpWindow *window = swapchain->surface->window;
    return vkp_has_area(swapchain->settings.draft.config.extent) &&
           (!window || vkp_has_area(window->framebuffer));
}

static bool carry_out_draft(VkpSwapchain *swapchain, VkpError *error) {
    VkpGeneration *current = vkp_current(swapchain);
    const VkpConfig *config = &swapchain->settings.draft.config;
    const char *conflict = current ? vkp_generation_conflict(current, config) : "there was none";
    /* A change would explain a suboptimal frame. */
    bool starts_clean = !conflict && swapchain->fit.wants_clean_start;
    if (!conflict && swapchain->fit.state >= VKP_OUT_OF_DATE) conflict = "it was due for that anyway";
    if (conflict && !config->auto_recreate && !swapchain->fit.by_script)
        return VKP_FAIL(error, "out_of_date",
                        "the swapchain no longer fits its window, and auto_recreate is off: call recreate()");
    if (current && current->config.present_mode != config->present_mode)
        vkp_request_explain_switch(&swapchain->settings, conflict);
    if (!conflict) {
        vkp_generation_apply(current, config);
        return true;
    }
    if (!vkp_frame_let_go(swapchain, error)) return false;
    worsen(swapchain, VKP_OUT_OF_DATE); /* in case this fails, and leaves no generation */
    if (starts_clean) vkp_retire_current(swapchain);
    if (starts_clean && !vkp_retired_drain(swapchain, error)) return false;
    swapchain->fit.wants_clean_start = false;
    swapchain->fit.is_untried_heir = vkp_current(swapchain) != NULL;
    return vkp_replace_current(swapchain, error);
}

static bool try_refresh(VkpSwapchain *swapchain, VkpError *error) {
    VkpSettings *settings = &swapchain->settings;
    if (swapchain->fit.state == VKP_SURFACE_LOST && !drop_surface(swapchain, error)) return false;
    /* With no oldSwapchain to pass, a retired one could make the window count as in use. */
    if (!(vkp_current(swapchain) ? vkp_retired_make_room : vkp_retired_drain)(swapchain, error)) return false;
    /* The query comes after every wait, so that the extent has the least time to change. */
    if (!vkp_request_draft(swapchain, &settings->asked, error)) return false;
    uint64_t made = swapchain->generations.made;
    bool has_area = draft_has_area(swapchain);
    bool failed = has_area && !carry_out_draft(swapchain, error);
    /* With no generation, config() tells what the next acquire will try: never a request that failed its
     * trial. */
    if (!failed || (!vkp_current(swapchain) && settings->state == VKP_REQUEST_PROVEN))
        vkp_request_accept_draft(settings);
    if (failed) return false;
    if (!has_area)
        return VKP_FAIL(error, "not_visible", "the surface has no area, so there is nothing to draw on");
    vkp_request_end_trial(settings, true);
    vkp_timing_follow(swapchain);
    if (made > 0 && swapchain->generations.made > made) vkp_stats_count_recreation(&swapchain->stats);
    swapchain->fit.state = VKP_FITS;
    swapchain->fit.by_script = false;
    swapchain->fit.framebuffer = vkp_window_facts(swapchain->surface).framebuffer;
    return true;
}

static bool is_worth_retrying(VkpSwapchain *swapchain, bool had_generation, const VkpError *error) {
    if (swapchain->device->lost || (vkp_error_is(error, "out_of_date") && vkp_current(swapchain)))
        return false;
    if (!swapchain->surface->handle) return false; /* a new surface could not be made */
    bool failed_with_old = had_generation && !vkp_current(swapchain);
    /* Some drivers answer so when the extent changed after the query. */
    bool raced = vkp_error_is(error, "initialization_failed");
    return vkp_fit_note_failure(swapchain, error) ||
           (failed_with_old && !vkp_error_is(error, "not_visible")) || raced;
}

static bool refresh_with_retries(VkpSwapchain *swapchain, VkpError *error) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        bool had_generation = vkp_current(swapchain) != NULL;
        if (try_refresh(swapchain, error)) return true;
        if (!is_worth_retrying(swapchain, had_generation, error)) break;
    }
    return false;
}

bool vkp_refresh(VkpSwapchain *swapchain, VkpError *error) {
    if (refresh_with_retries(swapchain, error)) return true;
    if (swapchain->settings.state == VKP_REQUEST_PROVEN || vkp_error_is(error, "not_visible")) return false;
    VkpError ignored; /* the next acquire meets it again */
    vkp_request_end_trial(&swapchain->settings, false);
    if (!swapchain->device->lost) refresh_with_retries(swapchain, &ignored);
    return false;
}

bool vkp_refresh_for_script(VkpSwapchain *swapchain, VkpFitState state, VkpError *error) {
    worsen(swapchain, state);
    swapchain->fit.by_script = true;
    return vkp_frame_is_open(swapchain) || vkp_refresh(swapchain, error) ||
           vkp_error_is(error, "not_visible");
}
