#include "retired.h"

#include "timing.h"

enum { MAX_RETIRED = 3 };

/* Some compositors never signal a present fence. */
static const double PRESENT_FENCE_TIMEOUT = 1;

void vkp_retire_current(VkpPresenter *presenter) {
    VkpChain *chain = presenter->chains.current;
    if (!chain) return;
    vkp_timing_forget_swapchain(presenter);
    chain->last_submission = presenter->in_flight.submissions;
    chain->older = presenter->chains.retired;
    presenter->chains.retired = chain;
    presenter->chains.current = NULL;
}

bool vkp_replace_current(VkpPresenter *presenter) {
    VkpChains *chains = &presenter->chains;
    VkpChainRecipe recipe = {
        .vulkan = &presenter->vulkan,
        .surface = presenter->info.surface,
        .families = {presenter->info.queue_family, presenter->info.present_family},
        .support = &presenter->request.support,
        .config = &presenter->request.draft.config,
        .old = chains->current ? chains->current->info.handle : VK_NULL_HANDLE,
    };
    /* Vulkan retires the old one even if the creation fails. */
    vkp_retire_current(presenter);
    chains->current = vkp_chain_create(&recipe, &presenter->error);
    if (!chains->current) return false;
    chains->made++;
    vkp_chain_apply(chains->current, recipe.config, ++chains->revisions);
    return true;
}

static void destroy(const VkpPresenter *presenter, VkpChain *chain) {
    if (chain->data && presenter->info.free_swapchain_data)
        presenter->info.free_swapchain_data(presenter->info.context, chain->data);
    vkp_chain_destroy(chain);
}

/* A frame never waits for a present fence. If the image's is still out, this present goes without. */
VkFence vkp_present_fence(VkpPresenter *presenter, VkpChainImage *image) {
    if (presenter->chains.avoids_present_fences) return VK_NULL_HANDLE;
    VkpError ignored;
    bool usable = vkp_fence_is_done(&presenter->vulkan, &image->presented) &&
                  vkp_fence_arm(&presenter->vulkan, &image->presented, &ignored);
    return usable ? image->presented.handle : VK_NULL_HANDLE;
}

void vkp_note_present_queued(VkpPresenter *presenter, VkpChainImage *image, bool has_fence) {
    image->was_presented = presenter->chains.current->was_presented = true;
    image->presented.pending |= has_fence;
    presenter->chains.current->last_present_has_fence = has_fence;
}

/* Also gives the fence of one of them. */
static uint32_t count_pending_presents(VkpChain *chain, VkpFence **fence) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < chain->info.image_count; i++) {
        if (vkp_fence_is_done(chain->vulkan, &chain->images[i].presented)) continue;
        *fence = &chain->images[i].presented;
        count++;
    }
    return count;
}

static bool is_safe_to_free(VkpPresenter *presenter, VkpChain *chain) {
    VkpFence *ignored;
    if (count_pending_presents(chain, &ignored) > 0) return false;
    if (!chain->was_presented || chain->last_present_has_fence)
        return vkp_in_flight_is_done(&presenter->in_flight, chain->last_submission);
    return chain->proving_submission > 0 &&
           vkp_in_flight_is_done(&presenter->in_flight, chain->proving_submission);
}

void vkp_retired_collect(VkpPresenter *presenter, const VkpChainImage *acquired) {
    VkpChain **link = &presenter->chains.retired;
    while (*link) {
        VkpChain *chain = *link;
        /* The image is really back only once the next submission, which waits for it, has run. */
        if (acquired->was_presented && chain->proving_submission == 0)
            chain->proving_submission = presenter->in_flight.submissions + 1;
        if (is_safe_to_free(presenter, chain)) {
            *link = chain->older;
            destroy(presenter, chain);
        } else {
            link = &chain->older;
        }
    }
}

/* A display that is only slow shows the images in an order of its own, so any fence counts as progress. */
static void await_present_fences(VkpPresenter *presenter, VkpChain *chain) {
    VkpError ignored;
    VkpFence *fence = NULL;
    uint32_t pending = count_pending_presents(chain, &fence);
    while (pending > 0 && !presenter->chains.avoids_present_fences) {
        vkp_fence_wait(&presenter->vulkan, fence, PRESENT_FENCE_TIMEOUT, &ignored);
        uint32_t before = pending;
        pending = count_pending_presents(chain, &fence);
        presenter->chains.avoids_present_fences = pending == before;
    }
}

static void free_retired(VkpPresenter *presenter) {
    while (presenter->chains.retired) {
        VkpChain *chain = presenter->chains.retired;
        presenter->chains.retired = chain->older;
        await_present_fences(presenter, chain);
        destroy(presenter, chain);
    }
}

bool vkp_retired_drain(VkpPresenter *presenter) {
    VkpVulkan *vulkan = &presenter->vulkan;
    VkpError *error = &presenter->error;
    if (!presenter->chains.retired) return true;
    bool drained = vkp_in_flight_await_all(&presenter->in_flight, error) &&
                   vkp_fence_wait(vulkan, &presenter->chains.marker, VKP_GPU_TIMEOUT, error) &&
                   vkp_submit(vulkan, presenter->info.present_queue, &(VkpSubmission){0},
                              &presenter->chains.marker, error) &&
                   vkp_fence_wait(vulkan, &presenter->chains.marker, VKP_GPU_TIMEOUT, error);
    if (drained) free_retired(presenter);
    return drained;
}

bool vkp_retired_make_room(VkpPresenter *presenter) {
    uint32_t count = 0;
    for (const VkpChain *chain = presenter->chains.retired; chain; chain = chain->older) count++;
    return count < MAX_RETIRED || vkp_retired_drain(presenter);
}

void vkp_chains_destroy(VkpPresenter *presenter) {
    vkp_retire_current(presenter);
    free_retired(presenter);
    vkp_fence_destroy(&presenter->vulkan, &presenter->chains.marker);
}
