#include "generations.h"

#include "timing.h"

enum { MAX_RETIRED = 3, SWAPCHAIN_BYTES = 1 << 20 };

/* Some compositors never signal a present fence. */
static const double PRESENT_FENCE_TIMEOUT = 1;

void vkp_retire_current(VkpSwapchain *swapchain) {
    VkpGeneration *generation = swapchain->generations.current;
    if (!generation) return;
    vkp_timing_forget_swapchain(swapchain);
    generation->last_submission = swapchain->in_flight.submissions;
    generation->older = swapchain->generations.retired;
    swapchain->generations.retired = generation;
    swapchain->generations.current = NULL;
}

bool vkp_replace_current(VkpSwapchain *swapchain, VkpError *error) {
    VkpGenerationRecipe recipe = {
        .device = swapchain->device,
        .surface = swapchain->surface->handle,
        .families = {swapchain->in_flight.graphics_family, swapchain->settings.present_family},
        .support = &swapchain->settings.support,
        .config = &swapchain->settings.draft.config,
        .old = swapchain->generations.current ? swapchain->generations.current->handle : VK_NULL_HANDLE,
        .on_wayland = vkp_surface_platform(swapchain->surface) == VKP_SURFACE_WAYLAND,
    };
    /* Vulkan retires the old one even if the creation fails. */
    vkp_retire_current(swapchain);
    swapchain->generations.current = vkp_generation_create(&recipe, error);
    if (!swapchain->generations.current) return false;
    swapchain->generations.made++;
    size_t pixels = (size_t)recipe.config->extent.width * recipe.config->extent.height;
    vkp_node_set_held_bytes(&swapchain->node,
                            SWAPCHAIN_BYTES + pixels * 4 * swapchain->generations.current->image_count);
    return true;
}

/* A frame never waits for a present fence. If the image's is still out, this present goes without. */
VkFence vkp_present_fence(VkpSwapchain *swapchain, VkpImage *image) {
    if (!swapchain->device->has_maintenance1 || swapchain->generations.distrusts_present_fences)
        return VK_NULL_HANDLE;
    VkpError ignored;
    bool usable = vkp_fence_is_done(swapchain->device, &image->presented) &&
                  vkp_fence_arm(swapchain->device, &image->presented, &ignored);
    return usable ? image->presented.handle : VK_NULL_HANDLE;
}

void vkp_note_present_queued(VkpSwapchain *swapchain, VkpImage *image, bool has_fence) {
    image->was_presented = swapchain->generations.current->was_presented = true;
    image->presented.pending |= has_fence;
    swapchain->generations.current->last_present_has_fence = has_fence;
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
        return vkp_in_flight_is_done(&swapchain->in_flight, generation->last_submission);
    return generation->proving_submission > 0 &&
           vkp_in_flight_is_done(&swapchain->in_flight, generation->proving_submission);
}

void vkp_retired_collect(VkpSwapchain *swapchain, const VkpImage *acquired) {
    VkpGeneration **link = &swapchain->generations.retired;
    while (*link) {
        VkpGeneration *generation = *link;
        /* The image is really back only once the next submission, which waits for it, has run. */
        if (acquired->was_presented && generation->proving_submission == 0)
            generation->proving_submission = swapchain->in_flight.submissions + 1;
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
    while (pending > 0 && !swapchain->generations.distrusts_present_fences) {
        vkp_fence_wait(swapchain->device, fence, PRESENT_FENCE_TIMEOUT, &ignored);
        uint32_t before = pending;
        pending = count_pending_presents(generation, &fence);
        swapchain->generations.distrusts_present_fences = pending == before;
    }
}

static void free_retired(VkpSwapchain *swapchain) {
    while (swapchain->generations.retired) {
        VkpGeneration *generation = swapchain->generations.retired;
        swapchain->generations.retired = generation->older;
        await_present_fences(swapchain, generation);
        vkp_generation_destroy(generation);
    }
}

bool vkp_retired_drain(VkpSwapchain *swapchain, VkpError *error) {
    VkpDevice *device = swapchain->device;
    if (!swapchain->generations.retired) return true;
    bool drained = vkp_in_flight_await_all(&swapchain->in_flight, error) &&
                   vkp_fence_wait(device, &swapchain->generations.marker, VKP_GPU_TIMEOUT, error) &&
                   vkp_submit(device, swapchain->settings.present_queue, &(VkpSubmission){0},
                              &swapchain->generations.marker, error) &&
                   vkp_fence_wait(device, &swapchain->generations.marker, VKP_GPU_TIMEOUT, error);
    if (drained) free_retired(swapchain);
    return drained;
}

bool vkp_retired_make_room(VkpSwapchain *swapchain, VkpError *error) {
    uint32_t count = 0;
    for (const VkpGeneration *generation = swapchain->generations.retired; generation;
         generation = generation->older)
        count++;
    return count < MAX_RETIRED || vkp_retired_drain(swapchain, error);
}

void vkp_generations_destroy(VkpSwapchain *swapchain) {
    vkp_retire_current(swapchain);
    free_retired(swapchain);
    vkp_fence_destroy(swapchain->device, &swapchain->generations.marker);
}
