#include "request.h"

#include "core/choose/negotiate.h"
#include "core/device/surface_support.h"
#include "core/device/withheld.h"

void vkp_request_init(VkpSettings *settings, const VkpRequest *request) {
    settings->asked = *request;
}

void vkp_request_destroy(VkpSettings *settings) {
    vkp_arena_free(&settings->arena);
}

void vkp_request_forget_support(VkpSettings *settings) {
    settings->support_is_known = false;
}

static bool query_support(VkpSwapchain *swapchain, VkpError *error) {
    VkpSettings *settings = &swapchain->settings;
    const VkpGpu *gpu = &swapchain->device->gpu;
    if (settings->support_is_known)
        return vkp_support_update(swapchain->surface, gpu, &settings->support, error);
    vkp_arena_free(&settings->arena);
    uint32_t family;
    if (!vkp_device_present_family(swapchain->device, swapchain->surface, &family, error)) return false;
    settings->present_family = family;
    settings->present_queue = vkp_device_present_queue(swapchain->device, family);
    settings->support_is_known =
        vkp_support_query(swapchain->surface, gpu, family, &settings->arena, &settings->support, error);
    return settings->support_is_known;
}

bool vkp_request_draft(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error) {
    VkpSettings *settings = &swapchain->settings;
    if (!query_support(swapchain, error)) return false;
    vkp_withhold(swapchain->device->instance, swapchain->device, &settings->support);
    if (vkp_negotiate(&settings->support, request, vkp_window_facts(swapchain->surface), &settings->draft,
                      error))
        return true;
    vkp_explain_withheld(swapchain->device, request, error);
    return false;
}

void vkp_request_accept_draft(VkpSettings *settings) {
    settings->plan = settings->draft;
}

void vkp_request_explain_switch(VkpSettings *settings, const char *conflict) {
    VkpText *why = &settings->draft.why.present_mode;
    if (conflict)
        vkp_text_add(why, "; the switch had to recreate the swapchain, as %s", conflict);
    else
        vkp_text_add(why, "; switched in place, on the same swapchain");
}

void vkp_request_begin_trial(VkpSettings *settings, const VkpRequest *request) {
    if (settings->state == VKP_REQUEST_PROVEN) settings->proven = settings->asked;
    settings->asked = *request;
    settings->state = VKP_REQUEST_ON_TRIAL;
}

void vkp_request_end_trial(VkpSettings *settings, bool passed) {
    if (!passed) settings->asked = settings->proven;
    settings->state = VKP_REQUEST_PROVEN;
}
