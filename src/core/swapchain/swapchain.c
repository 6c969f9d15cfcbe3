#include "swapchain.h"

#include "frame.h"
#include "generations.h"
#include "core/device/surface_support.h"

enum { MAX_ATTEMPTS = 4, SWAPCHAIN_WEIGHT = 1 << 20 };

/* Negotiating */

static bool use_present_family(VkpSwapchain *swapchain, VkpError *error) {
    uint32_t family;
    if (!vkp_device_present_family(swapchain->device, swapchain->surface, &family, error)) return false;
    swapchain->present_family = family;
    swapchain->present_queue = vkp_device_queue(swapchain->device, family);
    return true;
}

static bool query_support(VkpSwapchain *swapchain, VkpError *error) {
    const VkpGpu *gpu = &swapchain->device->gpu;
    if (!swapchain->chores.requery)
        return vkp_support_update(swapchain->surface, gpu, &swapchain->support, error);
    vkp_arena_free(&swapchain->support_arena);
    swapchain->chores.requery = !use_present_family(swapchain, error) ||
                                !vkp_support_query(swapchain->surface, gpu, swapchain->present_family,
                                                   &swapchain->support_arena, &swapchain->support, error);
    return !swapchain->chores.requery;
}

static bool draft_plan(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error) {
    return query_support(swapchain, error) &&
           vkp_negotiate(&swapchain->support, request, vkp_window_facts(swapchain->surface),
                         &swapchain->draft, error);
}

static bool draft_has_area(const VkpSwapchain *swapchain) {
    const VkpWindow *window = swapchain->surface->window;
    return vkp_has_area(swapchain->draft.config.extent) && (!window || vkp_has_area(window->framebuffer));
}

/* Building */

static bool drop_generations(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_frame_let_go(swapchain, error)) return false;
    vkp_retire_current(swapchain);
    return vkp_retired_drain(swapchain, error);
}

static bool replace_surface(VkpSwapchain *swapchain, VkpError *error) {
    if (!drop_generations(swapchain, error)) return false;
    vkp_surface_forget(swapchain->surface);
    swapchain->chores.resurface = false;
    swapchain->chores.requery = true; /* that makes the new surface */
    return true;
}

static void weigh(VkpSwapchain *swapchain) {
    const VkpGeneration *generation = swapchain->current;
    size_t pixels = (size_t)generation->config.extent.width * generation->config.extent.height;
    vkp_node_set_weight(&swapchain->node, SWAPCHAIN_WEIGHT + pixels * 4 * generation->image_count);
}

static bool build_generation(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_frame_let_go(swapchain, error)) return false;
    VkpGenerationRecipe recipe = {
        .device = swapchain->device,
        .surface = swapchain->surface->handle,
        .families = {swapchain->graphics_family, swapchain->present_family},
        .support = &swapchain->support,
        .config = &swapchain->draft.config,
        .old = swapchain->current ? swapchain->current->handle : VK_NULL_HANDLE,
    };
    /* Vulkan retires the old one even if the creation fails. */
    vkp_retire_current(swapchain);
    swapchain->chores.rebuild = true;
    swapchain->current = vkp_generation_create(&recipe, error);
    if (!swapchain->current) return false;
    swapchain->stats.recreations += swapchain->has_had_generation;
    swapchain->has_had_generation = true;
    weigh(swapchain);
    return true;
}

static void explain_switch(VkpSwapchain *swapchain, const char *conflict) {
    VkpText *why = &swapchain->draft.why.present_mode;
    if (!swapchain->current ||
        swapchain->current->config.present_mode == swapchain->draft.config.present_mode)
        return;
    if (conflict)
        vkp_text_add(why, "; the switch had to recreate the swapchain, as %s", conflict);
    else
        vkp_text_add(why, "; switched in place, on the same swapchain");
}

static bool carry_out_draft(VkpSwapchain *swapchain, VkpError *error) {
    const VkpConfig *config = &swapchain->draft.config;
    const char *conflict =
        swapchain->current ? vkp_generation_conflict(swapchain->current, config) : "there was none";
    if (!conflict && swapchain->chores.rebuild) conflict = "it was due for that anyway";
    if (conflict && !config->auto_recreate && !swapchain->chores.by_script)
        return VKP_FAIL(error, "out_of_date",
                        "the swapchain no longer fits its window, and auto_recreate is off: call recreate()");
    explain_switch(swapchain, conflict);
    if (conflict) return build_generation(swapchain, error);
    vkp_generation_apply(swapchain->current, config);
    return true;
}

static bool try_refresh(VkpSwapchain *swapchain, VkpError *error) {
    if (swapchain->chores.resurface && !replace_surface(swapchain, error)) return false;
    /* With no oldSwapchain to pass, a retired one could make the window count as in use. */
    if (!(swapchain->current ? vkp_retired_make_room : vkp_retired_drain)(swapchain, error)) return false;
    /* The query comes after every wait, so that the extent has the least time to change. */
    if (!draft_plan(swapchain, &swapchain->request, error)) return false;
    bool has_area = draft_has_area(swapchain);
    bool failed = has_area && !carry_out_draft(swapchain, error);
    /* With no generation, config() tells what the next acquire will try: never a request that failed its
     * trial. */
    if (!failed || (!swapchain->current && !swapchain->chores.on_trial)) swapchain->plan = swapchain->draft;
    if (failed) return false;
    if (!has_area)
        return VKP_FAIL(error, "not_visible", "the surface has no area, so there is nothing to draw on");
    swapchain->chores = (VkpChores){0};
    swapchain->noted_framebuffer = vkp_window_facts(swapchain->surface).framebuffer;
    return true;
}

bool vkp_swapchain_note_failure(VkpSwapchain *swapchain, const VkpError *error) {
    bool lost = vkp_error_is(error, "surface_lost");
    if (!lost && !vkp_error_is(error, "out_of_date")) return false;
    swapchain->chores.rebuild = swapchain->chores.requery = true;
    swapchain->chores.resurface |= lost;
    return true;
}

static bool is_worth_retrying(VkpSwapchain *swapchain, bool had_generation, const VkpError *error) {
    if (swapchain->device->lost || (vkp_error_is(error, "out_of_date") && swapchain->current)) return false;
    if (!swapchain->surface->handle) return false; /* a new surface could not be made */
    bool failed_with_old = had_generation && !swapchain->current;
    /* Some drivers answer so when the extent changed after the query. */
    bool raced = vkp_error_is(error, "initialization_failed");
    return vkp_swapchain_note_failure(swapchain, error) ||
           (failed_with_old && !vkp_error_is(error, "not_visible")) || raced;
}

static bool refresh_with_retries(VkpSwapchain *swapchain, VkpError *error) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        bool had_generation = swapchain->current != NULL;
        if (try_refresh(swapchain, error)) return true;
        if (!is_worth_retrying(swapchain, had_generation, error)) break;
    }
    return false;
}

bool vkp_swapchain_refresh(VkpSwapchain *swapchain, VkpError *error) {
    if (refresh_with_retries(swapchain, error)) return true;
    if (!swapchain->chores.on_trial || vkp_error_is(error, "not_visible")) return false;
    VkpError ignored; /* the next acquire meets it again */
    swapchain->request = swapchain->proven_request;
    swapchain->chores.on_trial = false;
    if (!swapchain->device->lost) refresh_with_retries(swapchain, &ignored);
    return false;
}

/* What scripts ask for */

static bool refresh_for_script(VkpSwapchain *swapchain, VkpError *error) {
    swapchain->chores.by_script = true;
    return swapchain->frame.open || vkp_swapchain_refresh(swapchain, error) ||
           vkp_error_is(error, "not_visible");
}

bool vkp_swapchain_configure(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error) {
    if (!vkp_device_is_usable(swapchain->device, error)) return false;
    swapchain->chores.requery = true;
    /* The building may have to wait, but a refusal comes at once and disturbs nothing. */
    if (draft_plan(swapchain, request, error)) {
        if (swapchain->frame.open) swapchain->plan = swapchain->draft;
    } else if (!vkp_swapchain_note_failure(swapchain, error)) {
        return false;
    }
    if (!swapchain->chores.on_trial) swapchain->proven_request = swapchain->request;
    swapchain->request = *request;
    swapchain->chores.check = swapchain->chores.on_trial = true;
    return refresh_for_script(swapchain, error);
}

bool vkp_swapchain_recreate(VkpSwapchain *swapchain, VkpError *error) {
    swapchain->chores.rebuild = swapchain->chores.requery = true;
    return vkp_device_is_usable(swapchain->device, error) && refresh_for_script(swapchain, error);
}

static void destroy_slot(VkpDevice *device, VkpSlot *slot) {
    vkp_batch_destroy(device, &slot->drawing);
    vkp_fence_destroy(device, &slot->handed_over);
    vkp_staging_destroy(device, &slot->staging);
    if (slot->acquired) vkDestroySemaphore(device->handle, slot->acquired, NULL);
    if (slot->released) vkDestroySemaphore(device->handle, slot->released, NULL);
}

static void release_swapchain(VkpNode *node) {
    VkpSwapchain *swapchain = (VkpSwapchain *)node;
    VkpError ignored;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && !vkp_frame_let_go(swapchain, &ignored); attempt++)
        continue;
    if (swapchain->has_had_generation) vkp_device_finish(swapchain->device);
    vkp_retire_current(swapchain);
    vkp_retired_free_all(swapchain);
    for (int i = 0; i < VKP_MAX_IN_FLIGHT; i++) destroy_slot(swapchain->device, &swapchain->slots[i]);
    vkp_fence_destroy(swapchain->device, &swapchain->marker);
    vkp_arena_free(&swapchain->support_arena);
}

static VkpNode *find_rival(const VkpSurface *surface) {
    VKP_EACH(link, &surface->node.graph->living) {
        const VkpSwapchain *other = (const VkpSwapchain *)link->node;
        if (link->node->type == VKP_SWAPCHAIN && vkp_surface_shares_window(other->surface, surface))
            return link->node;
    }
    return NULL;
}

static bool replace_rival(VkpSwapchain *swapchain, VkpError *error) {
    VkpNode *rival = find_rival(swapchain->surface);
    if (!rival) return true;
    if (!draft_plan(swapchain, &swapchain->request, error) && !vkp_swapchain_note_failure(swapchain, error))
        return false;
    vkp_node_destroy(rival, VKP_REPLACED);
    return true;
}

VkpSwapchain *vkp_swapchain_create(VkpDevice *device, VkpSurface *surface, const VkpRequest *request,
                                   VkpError *error) {
    if (!vkp_device_is_usable(device, error)) return NULL;
    VkpSwapchain *swapchain =
        vkp_node_new(device->node.graph, VKP_SWAPCHAIN, sizeof *swapchain, release_swapchain, error);
    if (!swapchain) return NULL;
    swapchain->device = device;
    swapchain->surface = surface;
    swapchain->graphics_family = device->gpu.roles[VKP_GRAPHICS];
    swapchain->graphics_queue = vkp_device_queue(device, swapchain->graphics_family);
    swapchain->request = *request;
    swapchain->chores = (VkpChores){.rebuild = true, .requery = true};
    swapchain->noted_remapping = surface->window ? surface->window->remapped : 0;
    if (!replace_rival(swapchain, error) || !refresh_for_script(swapchain, error))
        return vkp_node_abandon(&swapchain->node);
    if (device->gpu.roles[VKP_PRESENT] == VKP_NO_FAMILY)
        device->gpu.roles[VKP_PRESENT] = swapchain->present_family;
    return vkp_node_admit(&swapchain->node, &surface->node, &device->node);
}
