/* What a caller does to a presenter as a whole: creating, configuring, recreating and destroying it. */
#include "presenter.h"

#include "core/base/clock.h"
#include "core/vulkan/extensions.h"
#include "frame.h"
#include "info.h"
#include "recreate.h"
#include "request.h"
#include "retired.h"
#include "timing.h"
#include <stdlib.h>

enum { MAX_ATTEMPTS = 4 };

double vkp_time(void) {
    return vkp_now();
}

const char *vkp_error_message(const VkpPresenter *presenter) {
    return presenter ? presenter->error.message.data
                     : "presenter is NULL: none was given, or there was no memory for one";
}

static bool take_settings(VkpSettings *settings, const VkpSettings *given, size_t size, VkpError *error) {
    if (!vkp_copy_struct(settings, sizeof *settings, given, size))
        return VKP_FAIL(error, VKP_UNSUPPORTED, "settings has one that is newer than this library");
    return vkp_settings_check(settings, error);
}

/* Creating and destroying */

static bool join_loop(VkpPresenter *presenter, VkpPresenter *other) {
    if (other && !other->is_created)
        return VKP_FAIL(&presenter->error, VKP_INVALID_ARGUMENT, "info.same_loop_as could not be created");
    presenter->loop = other ? other->loop : calloc(1, sizeof *presenter->loop);
    if (!vkp_check_memory(presenter->loop, &presenter->error)) return false;
    presenter->next_in_loop = presenter->loop->first;
    presenter->loop->first = presenter;
    return true;
}

static void leave_loop(VkpPresenter *presenter) {
    if (!presenter->loop) return;
    VkpPresenter **link = &presenter->loop->first;
    while (*link != presenter) link = &(*link)->next_in_loop;
    *link = presenter->next_in_loop;
    if (!presenter->loop->first) free(presenter->loop);
}

static bool set_up(VkpPresenter *presenter, const VkpSettings *settings) {
    const VkpPresenterInfo *info = &presenter->info;
    presenter->has_window = info->query_window || vkp_has_area(info->window_size);
    presenter->window.size = info->window_size;
    presenter->in_flight = (VkpInFlight){.vulkan = &presenter->vulkan};
    presenter->chains.avoids_present_fences =
        !vkp_has_features(&presenter->vulkan, VKP_FEATURE_SWAPCHAIN_MAINTENANCE1) ||
        vkp_has_broken_present_fences(&presenter->vulkan);
    vkp_fit_init(presenter);
    if (!join_loop(presenter, info->same_loop_as) || !vkp_timing_init(presenter) ||
        !vkp_request_begin_trial(presenter, settings))
        return false;
    vkp_request_end_trial(&presenter->request, true);
    if (!vkp_request_draft(presenter, settings)) return vkp_fit_note_failure(presenter);
    vkp_request_accept_draft(&presenter->request);
    return true;
}

VkpResult vkp_presenter_create_sized(const VkpPresenterInfo *info, size_t info_size,
                                     const VkpSettings *settings, size_t settings_size, VkpPresenter **made) {
    if (!made) return VKP_INVALID_ARGUMENT;
    VkpPresenter *presenter = *made = calloc(1, sizeof *presenter);
    if (!presenter) return VKP_OUT_OF_HOST_MEMORY;
    if (!info) return VKP_REFUSE(presenter, "info is NULL");
    VkpSettings own;
    VkpError *error = &presenter->error;
    presenter->is_created =
        (vkp_copy_struct(&presenter->info, sizeof *info, info, info_size) ||
         VKP_FAIL(error, VKP_UNSUPPORTED, "info has a member that is newer than this library")) &&
        take_settings(&own, settings, settings_size, error) &&
        vkp_info_take(&presenter->info, &presenter->vulkan, &presenter->arena, error) &&
        set_up(presenter, &own);
    return vkp_outcome(presenter, presenter->is_created);
}

/* Memory is never freed under a working GPU, so this wait has no bound of ours: Vulkan ends it by losing the
 * device. The wait itself can run out of memory, and is then tried again. */
static void wait_for_queue(VkpPresenter *presenter, VkQueue queue) {
    if (!vkp_wait_for_queue(&presenter->vulkan, queue, &presenter->error))
        vkp_wait_for_queue(&presenter->vulkan, queue, &presenter->error);
}

void vkp_presenter_destroy(VkpPresenter *presenter) {
    if (!presenter) return;
    vkp_timing_destroy(presenter);
    if (presenter->chains.made > 0) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS && !vkp_frame_let_go(presenter); attempt++) continue;
        wait_for_queue(presenter, presenter->info.queue);
        if (presenter->info.present_queue != presenter->info.queue)
            wait_for_queue(presenter, presenter->info.present_queue);
        vkp_chains_destroy(presenter);
        vkp_in_flight_destroy(&presenter->in_flight);
    }
    vkp_request_destroy(&presenter->request);
    leave_loop(presenter);
    vkp_arena_free(&presenter->arena);
    free(presenter->explanation);
    free(presenter);
}

/* Changing */

VkpResult vkp_configure_sized(VkpPresenter *presenter, const VkpSettings *settings, size_t size) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    VkpSettings own;
    if (!take_settings(&own, settings, size, &presenter->error) ||
        !vkp_require_device(&presenter->vulkan, &presenter->error))
        return presenter->error.code;
    vkp_request_forget_support(&presenter->request);
    /* The building may have to wait, but a refusal comes at once and disturbs nothing. */
    bool is_drafted = vkp_request_draft(presenter, &own);
    if (!(is_drafted || vkp_fit_note_failure(presenter)) || !vkp_request_begin_trial(presenter, &own))
        return presenter->error.code;
    if (is_drafted && presenter->frame.state == VKP_FRAME_OPEN) vkp_request_accept_draft(&presenter->request);
    vkp_timing_forgive(presenter);
    return vkp_outcome(presenter, vkp_refresh_for_caller(presenter, VKP_MAY_NOT_FIT));
}

VkpResult vkp_recreate(VkpPresenter *presenter) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    if (presenter->chains.made > 0) vkp_request_forget_support(&presenter->request);
    return vkp_outcome(presenter, vkp_require_device(&presenter->vulkan, &presenter->error) &&
                                      vkp_refresh_for_caller(presenter, VKP_MUST_RECREATE));
}

void vkp_resize(VkpPresenter *presenter, uint32_t width, uint32_t height) {
    if (!presenter) return;
    presenter->has_window = true;
    presenter->window.size = (VkExtent2D){width, height};
}

const VkpSettings *vkp_settings(const VkpPresenter *presenter) {
    return vkp_is_usable(presenter) ? &presenter->request.asked.settings : NULL;
}

const VkpConfig *vkp_config(const VkpPresenter *presenter) {
    return vkp_is_usable(presenter) ? &presenter->request.plan.config : NULL;
}

const VkpSwapchainInfo *vkp_swapchain(const VkpPresenter *presenter) {
    return presenter && vkp_chain(presenter) ? &vkp_chain(presenter)->info : NULL;
}
