#include "recreate.h"

#include "frame.h"
#include "request.h"
#include "retired.h"
#include "timing.h"

enum { MAX_ATTEMPTS = 4 };

/* What worsens the fit */

static void worsen(VkpPresenter *presenter, VkpFitState state) {
    if (presenter->fit.state < state) presenter->fit.state = state;
}

void vkp_fit_init(VkpPresenter *presenter) {
    vkp_query_window(presenter);
    presenter->fit = (VkpFit){.state = VKP_MUST_RECREATE, .remapped = presenter->window.remapped};
}

/* On Wayland no result ever tells of a resize: the window's size is all there is to go by. */
void vkp_fit_note_window(VkpPresenter *presenter) {
    VkpFit *fit = &presenter->fit;
    if (!vkp_same_extent(presenter->window.size, fit->window_size) || presenter->timing.wants_another_source)
        worsen(presenter, VKP_MAY_NOT_FIT);
    if (presenter->window.remapped != fit->remapped) worsen(presenter, VKP_MUST_RECREATE);
    fit->remapped = presenter->window.remapped;
}

bool vkp_fit_holds(VkpPresenter *presenter) {
    vkp_query_window(presenter);
    const VkpWindowState *window = &presenter->window;
    return presenter->fit.state == VKP_FITS && !window->hidden &&
           window->remapped == presenter->fit.remapped &&
           vkp_same_extent(window->size, presenter->fit.window_size);
}

/* Some drivers call every frame suboptimal. So recreate once, and after that only if something changed.
 * But MoltenVK, up to 1.4.1, spoils a swapchain that replaces another while a present is out: it is
 * suboptimal from the start, and shows one pixel. Only a clean start is sure to cure that. */
void vkp_fit_note_presented(VkpPresenter *presenter, bool suboptimal) {
    if (suboptimal && (!presenter->fit.was_suboptimal || presenter->fit.is_replacement)) {
        worsen(presenter, VKP_MUST_RECREATE);
        vkp_request_forget_support(&presenter->request);
        presenter->fit.wants_clean_start = true;
    }
    presenter->fit.is_replacement = false;
    if (suboptimal) worsen(presenter, VKP_MAY_NOT_FIT);
    presenter->fit.was_suboptimal = suboptimal;
}

/* Whatever the cause, the state of that image and its semaphore is now in doubt. */
void vkp_fit_note_spoiled(VkpPresenter *presenter) {
    worsen(presenter, VKP_MUST_RECREATE);
}

void vkp_fit_note_present_failed(VkpPresenter *presenter) {
    vkp_fit_note_spoiled(presenter);
    vkp_fit_note_failure(presenter);
}

bool vkp_fit_note_failure(VkpPresenter *presenter) {
    bool lost = presenter->error.code == VKP_SURFACE_LOST;
    if (!lost && presenter->error.code != VKP_OUT_OF_DATE) return false;
    worsen(presenter, lost ? VKP_NEEDS_A_SURFACE : VKP_MUST_RECREATE);
    vkp_request_forget_support(&presenter->request);
    return true;
}

/* What mends it */

static bool drop_surface(VkpPresenter *presenter) {
    if (!vkp_frame_let_go(presenter)) return false;
    vkp_retire_current(presenter);
    if (!vkp_retired_drain(presenter)) return false;
    presenter->info.surface = VK_NULL_HANDLE;
    vkp_request_forget_support(&presenter->request); /* the next query makes the new surface */
    presenter->fit.state = VKP_MUST_RECREATE;
    return true;
}

static bool draft_has_area(const VkpPresenter *presenter) {
    return vkp_has_area(presenter->request.draft.config.extent) &&
           (!presenter->has_window || vkp_has_area(presenter->window.size));
}

static bool carry_out_draft(VkpPresenter *presenter) {
    VkpChain *current = vkp_chain(presenter);
    const VkpConfig *config = &presenter->request.draft.config;
    const char *conflict =
        current ? vkp_chain_conflict(current, config, &presenter->request.support) : "there was none";
    /* A change would explain a suboptimal frame. */
    bool starts_clean = !conflict && presenter->fit.wants_clean_start;
    if (!conflict && presenter->fit.state >= VKP_MUST_RECREATE) conflict = "it was due for that anyway";
    if (conflict && !config->auto_recreate && !presenter->fit.by_caller && presenter->chains.made > 0)
        return VKP_FAIL(&presenter->error, VKP_OUT_OF_DATE,
                        "the swapchain no longer fits its window, and auto_recreate is off: call recreate()");
    presenter->chains.has_switched_mode = current && current->config.present_mode != config->present_mode;
    presenter->chains.switch_conflict = conflict;
    if (!conflict) {
        vkp_chain_apply(current, config, ++presenter->chains.revisions);
        return true;
    }
    if (!vkp_frame_let_go(presenter)) return false;
    worsen(presenter, VKP_MUST_RECREATE); /* in case this fails, and leaves no swapchain */
    if (starts_clean) vkp_retire_current(presenter);
    if (starts_clean && !vkp_retired_drain(presenter)) return false;
    presenter->fit.wants_clean_start = false;
    presenter->fit.is_replacement = vkp_chain(presenter) != NULL;
    return vkp_replace_current(presenter);
}

static bool try_refresh(VkpPresenter *presenter) {
    VkpRequest *request = &presenter->request;
    if (presenter->fit.state == VKP_NEEDS_A_SURFACE && !drop_surface(presenter)) return false;
    /* With no oldSwapchain to pass, a retired one could make the window count as in use. */
    if (!(vkp_chain(presenter) ? vkp_retired_make_room : vkp_retired_drain)(presenter)) return false;
    /* The query comes after every wait, so that the extent has the least time to change. */
    if (!vkp_request_draft(presenter, &request->asked.settings)) return false;
    uint64_t made = presenter->chains.made;
    bool has_area = draft_has_area(presenter);
    bool failed = has_area && !carry_out_draft(presenter);
    /* With no chain, vkp_config tells what the next acquire will try: never a request that failed its
     * trial. */
    if (!failed || (!vkp_chain(presenter) && !request->is_on_trial)) vkp_request_accept_draft(request);
    if (failed) return false;
    if (!has_area)
        return VKP_FAIL(&presenter->error, VKP_NOT_VISIBLE,
                        "the surface has no area, so there is nothing to draw on");
    vkp_request_end_trial(request, true);
    vkp_timing_follow(presenter);
    if (made > 0 && presenter->chains.made > made) vkp_stats_count_recreation(&presenter->stats);
    presenter->fit.state = VKP_FITS;
    presenter->fit.by_caller = false;
    presenter->fit.window_size = presenter->window.size;
    return true;
}

static bool is_worth_retrying(VkpPresenter *presenter, bool had_swapchain) {
    if (presenter->vulkan.lost || (presenter->error.code == VKP_OUT_OF_DATE && vkp_chain(presenter)))
        return false;
    if (!presenter->info.surface) return false; /* a new surface could not be made */
    bool failed_with_old = had_swapchain && !vkp_chain(presenter);
    /* Some drivers answer so when the extent changed after the query. */
    bool raced = presenter->error.code == VKP_INITIALIZATION_FAILED;
    return vkp_fit_note_failure(presenter) || (failed_with_old && presenter->error.code != VKP_NOT_VISIBLE) ||
           raced;
}

static bool refresh_with_retries(VkpPresenter *presenter) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        bool had_swapchain = vkp_chain(presenter) != NULL;
        if (try_refresh(presenter)) return true;
        if (!is_worth_retrying(presenter, had_swapchain)) break;
    }
    return false;
}

bool vkp_refresh(VkpPresenter *presenter) {
    if (refresh_with_retries(presenter)) return true;
    if (!presenter->request.is_on_trial || presenter->error.code == VKP_NOT_VISIBLE) return false;
    VkpError failure = presenter->error; /* the next acquire meets any other again */
    vkp_request_end_trial(&presenter->request, false);
    if (!presenter->vulkan.lost) refresh_with_retries(presenter);
    presenter->error = failure;
    return false;
}

bool vkp_refresh_for_caller(VkpPresenter *presenter, VkpFitState state) {
    worsen(presenter, state);
    presenter->fit.by_caller = true;
    return presenter->frame.state == VKP_FRAME_OPEN || vkp_refresh(presenter) ||
           presenter->error.code == VKP_NOT_VISIBLE;
}
