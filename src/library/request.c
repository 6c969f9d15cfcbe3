#include "request.h"

#include "core/choose/negotiate.h"
#include "core/vulkan/support.h"
#include <stdlib.h>
#include <string.h>

void vkp_request_destroy(VkpRequest *request) {
    vkp_arena_free(&request->arena);
    vkp_arena_free(&request->asked.arena);
    vkp_arena_free(&request->proven.arena);
    free(request->plan.reasons);
    free(request->draft.reasons);
}

/* The surface */

void vkp_request_forget_support(VkpRequest *request) {
    request->support_is_known = false;
}

static bool ensure_surface(VkpPresenter *presenter) {
    VkpPresenterInfo *info = &presenter->info;
    if (!info->surface && info->replace_surface) info->surface = info->replace_surface(info->context);
    if (!info->surface)
        return VKP_FAIL(&presenter->error, VKP_SURFACE_LOST, "the surface was lost, and %s",
                        info->replace_surface ? "replace_surface gave no other"
                                              : "there is no replace_surface to make another");
    VkBool32 presents = VK_FALSE;
    VkResult result = presenter->vulkan.vkGetPhysicalDeviceSurfaceSupportKHR(info->gpu, info->present_family,
                                                                             info->surface, &presents);
    return vkp_check(result, "vkGetPhysicalDeviceSurfaceSupportKHR", &presenter->error) &&
           (presents ||
            VKP_FAIL(&presenter->error, VKP_UNSUPPORTED,
                     "queue family %u cannot present to this surface; give a present_queue of one that can",
                     info->present_family));
}

static bool note_families(VkpPresenter *presenter, VkpArena *arena, VkpSupport *support) {
    const VkpPresenterInfo *info = &presenter->info;
    if (info->present_family == info->queue_family) return true;
    uint32_t count = info->present_family + 1;
    VkQueueFamilyProperties *families = vkp_arena_array(arena, count, sizeof *families);
    if (!vkp_check_memory(families, &presenter->error)) return false;
    presenter->vulkan.vkGetPhysicalDeviceQueueFamilyProperties(info->gpu, &count, families);
    vkp_support_set_families(support, true, families[info->present_family].queueFlags);
    return true;
}

static bool query_support(VkpPresenter *presenter) {
    VkpRequest *request = &presenter->request;
    VkpSupport *support = &request->support;
    if (request->support_is_known)
        return vkp_support_update(&presenter->vulkan, presenter->info.surface, support, &presenter->error);
    vkp_arena_free(&request->arena);
    request->support_is_known = ensure_surface(presenter) &&
                                vkp_support_query(&presenter->vulkan, presenter->info.surface,
                                                  &request->arena, support, &presenter->error) &&
                                note_families(presenter, &request->arena, support);
    if (presenter->info.wl_surface) support->timing.offered |= 1U << VKP_SOURCE_WAYLAND;
    return request->support_is_known;
}

/* The plan */

static bool keep_as_draft(VkpRequest *request, const VkpPlan *plan, VkpError *error) {
    size_t size = 0;
    for (uint32_t i = 0; i < VKP_FIELDS; i++) size += plan->why.of[i].length + 1;
    char *reasons = calloc(size, 1), *end = reasons;
    if (!vkp_check_memory(reasons, error)) return false;
    for (const VkpText *why = plan->why.of; why < plan->why.of + VKP_FIELDS; end += why++->length + 1)
        memcpy(end, why->data, why->length + 1);
    free(request->draft.reasons);
    request->draft = (VkpKeptPlan){plan->config, reasons};
    return true;
}

bool vkp_request_draft(VkpPresenter *presenter, const VkpSettings *settings) {
    VkpRequest *request = &presenter->request;
    VkpError *error = &presenter->error;
    if (!query_support(presenter)) return false;
    vkp_leave_out_not_enabled(&presenter->vulkan, &request->support);
    request->support.timing.failed = presenter->timing.failed_sources;
    vkp_query_window(presenter);
    VkpWindowFacts window = {presenter->has_window, presenter->info.transparent, presenter->window.size};
    VkpPlan *plan = malloc(sizeof *plan);
    if (!plan) return vkp_check_memory(NULL, error);
    plan->config = (VkpConfig){0};
    bool fits = vkp_negotiate(&request->support, settings, window, plan, error);
    if (!fits) vkp_explain_not_enabled(&presenter->vulkan, settings, error);
    bool is_drafted = fits && keep_as_draft(request, plan, error);
    free(plan);
    return is_drafted;
}

void vkp_request_accept_draft(VkpRequest *request) {
    if (!request->draft.reasons) return;
    free(request->plan.reasons);
    request->plan = request->draft;
    request->draft.reasons = NULL;
}

const char *vkp_request_reason(const VkpRequest *request, uint32_t field) {
    const char *reason = request->plan.reasons;
    if (!reason) return "the surface has not been asked yet";
    for (; field > 0; field--) reason += strlen(reason) + 1;
    return reason;
}

/* The settings */

/* The new ones may point into the old. */
bool vkp_request_begin_trial(VkpPresenter *presenter, const VkpSettings *settings) {
    VkpRequest *request = &presenter->request;
    VkpKeptSettings copy = {.settings = *settings};
    vkp_settings_copy_lists(&copy.settings, &copy.arena);
    if (!vkp_arena_check(&copy.arena, &presenter->error)) {
        vkp_arena_free(&copy.arena);
        return false;
    }
    if (request->is_on_trial)
        vkp_arena_free(&request->asked.arena);
    else
        request->proven = request->asked;
    request->asked = copy;
    request->is_on_trial = true;
    return true;
}

void vkp_request_end_trial(VkpRequest *request, bool passed) {
    if (!request->is_on_trial) return;
    vkp_arena_free(passed ? &request->proven.arena : &request->asked.arena);
    if (!passed) request->asked = request->proven;
    request->proven = (VkpKeptSettings){0};
    request->is_on_trial = false;
}
