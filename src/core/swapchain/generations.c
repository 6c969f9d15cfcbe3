#include "generations.h"

enum { MAX_RETIRED = 3 };

/* Some compositors never signal a present fence. */
static const double PRESENT_FENCE_PATIENCE = 1;

void vkp_retire_current(VkpSwapchain *swapchain) {
    VkpGeneration *generation = swapchain->current;
    if (!generation) return;
    generation->last_work = swapchain->work;
    generation->older = swapchain->retired;
    swapchain->retired = generation;
    swapchain->current = NULL;
}

static bool work_is_done(VkpSwapchain *swapchain, uint64_t work) {
    for (VkpSlot *slot = swapchain->slots; slot < swapchain->slots + VKP_MAX_IN_FLIGHT; slot++) {
        if (slot->work > work) continue; /* a slot is used again only once its earlier work is done */
        if (!vkp_fence_is_done(swapchain->device, &slot->drawing.done)) return false;
        if (!vkp_fence_is_done(swapchain->device, &slot->handed_over)) return false;
    }
    return work <= swapchain->work;
}

/* Also gives the fence of one of them. */
static uint32_t count_pending_presents(VkpGeneration *generation, VkpFence **fence) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < generation->image_count; i++) {
        if (vkp_fence_is_done(generation->device, &generation->images[i].presented)) continue;
        *fence = &generation->images[i].presented;
        count++;
    }
    return count;
}

static bool is_safe_to_free(VkpSwapchain *swapchain, VkpGeneration *generation) {
    VkpFence *ignored;
    if (count_pending_presents(generation, &ignored) > 0) return false;
    if (!generation->was_presented || generation->last_present_has_fence)
        return work_is_done(swapchain, generation->last_work);
    return generation->proving_work > 0 && work_is_done(swapchain, generation->proving_work);
}

void vkp_retired_collect(VkpSwapchain *swapchain, const VkpImage *acquired) {
    VkpGeneration **link = &swapchain->retired;
    while (*link) {
        VkpGeneration *generation = *link;
        /* The image is really back only once the next submission, which waits for it, has run. */
        if (acquired->was_presented && generation->proving_work == 0)
            generation->proving_work = swapchain->work + 1;
        if (is_safe_to_free(swapchain, generation)) {
            *link = generation->older;
            vkp_generation_destroy(generation);
        } else {
            link = &generation->older;
        }
    }
}

/* A display that is only slow shows the images in an order of its own, so any fence counts as progress. */
static void await_present_fences(VkpSwapchain *swapchain, VkpGeneration *generation) {
    VkpError ignored;
    VkpFence *fence = NULL;
    uint32_t pending = count_pending_presents(generation, &fence);
    while (pending > 0 && !swapchain->distrusts_present_fences) {
        vkp_fence_wait(swapchain->device, fence, PRESENT_FENCE_PATIENCE, &ignored);
        uint32_t before = pending;
        pending = count_pending_presents(generation, &fence);
        swapchain->distrusts_present_fences = pending == before;
    }
}

void vkp_retired_free_all(VkpSwapchain *swapchain) {
    while (swapchain->retired) {
        VkpGeneration *generation = swapchain->retired;
        swapchain->retired = generation->older;
        await_present_fences(swapchain, generation);
        vkp_generation_destroy(generation);
    }
}

bool vkp_retired_drain(VkpSwapchain *swapchain, VkpError *error) {
    VkpDevice *device = swapchain->device;
    if (!swapchain->retired) return true;
    for (VkpSlot *slot = swapchain->slots; slot < swapchain->slots + VKP_MAX_IN_FLIGHT; slot++)
        if (!vkp_fence_wait(device, &slot->drawing.done, VKP_PATIENCE, error) ||
            !vkp_fence_wait(device, &slot->handed_over, VKP_PATIENCE, error))
            return false;
    bool drained =
        vkp_fence_wait(device, &swapchain->marker, VKP_PATIENCE, error) &&
        vkp_submit(device, swapchain->present_queue, &(VkpSubmission){0}, &swapchain->marker, error) &&
        vkp_fence_wait(device, &swapchain->marker, VKP_PATIENCE, error);
    if (drained) vkp_retired_free_all(swapchain);
    return drained;
}

bool vkp_retired_make_room(VkpSwapchain *swapchain, VkpError *error) {
    uint32_t count = 0;
    for (const VkpGeneration *generation = swapchain->retired; generation; generation = generation->older)
        count++;
    return count < MAX_RETIRED || vkp_retired_drain(swapchain, error);
}
