#include "frame.h"

enum {
    COST_LIMIT = 1 << 28,
    COST_OF_A_COMMAND = 1 << 12,
    STAGING_GROWTH_LIMIT = 64 << 20,
    HELD_LIMIT = 32 << 20,
    LEAST_STAGING = 64 << 10,
    SWAPCHAIN_BYTES = 1 << 20,
};

void vkp_frame_note_memory(VkpSwapchain *swapchain) {
    const VkpSwapchainInfo *info = vkp_swapchain(swapchain->presenter);
    size_t pixels =
        info ? (size_t)info->config->extent.width * info->config->extent.height * info->image_count : 0;
    vkp_node_set_held_bytes(&swapchain->node, SWAPCHAIN_BYTES + pixels * 4);
}

static VkpGeneration *generation_of(VkpSwapchain *swapchain, const VkpSwapchainInfo *info) {
    VkpGeneration *generation = *info->data;
    if (generation && generation->revision == info->revision) return generation;
    vkp_frame_note_memory(swapchain);
    return vkp_generation_follow(info, swapchain->presenter, swapchain->device,
                                 vkp_surface_platform(swapchain->surface) == VKP_SURFACE_WAYLAND);
}

bool vkp_frame_follow_swapchain(VkpSwapchain *swapchain) {
    const VkpSwapchainInfo *info = vkp_swapchain(swapchain->presenter);
    swapchain->frame.generation = info ? generation_of(swapchain, info) : NULL;
    return swapchain->frame.generation != NULL;
}

static VkpResult open_frame(VkpSwapchain *swapchain, const VkpImage *image, VkpError *error) {
    VkpGeneration *generation = generation_of(swapchain, image->swapchain);
    VkpSlot *slot = &swapchain->slots[image->slot];
    slot->submitted.pending = false;
    if (!vkp_check_memory(generation, error) ||
        !vkp_fence_wait(&swapchain->device->vulkan, &slot->before_loan.done, VKP_GPU_TIMEOUT, error)) {
        vkp_discard(swapchain->presenter, image->wait, error->code);
        return error->code;
    }
    VkpTarget *target = &generation->images[image->index];
    target->handle = image->image;
    target->view = image->view;
    swapchain->frame = (VkpDrawnFrame){
        .acquired = image, .generation = generation, .image = target, .slot = slot, .wait = image->wait};
    return VKP_OK;
}

VkpResult vkp_frame_acquire(VkpSwapchain *swapchain, double timeout, VkpError *error) {
    vkp_frame_discard(swapchain);
    if (!vkp_device_is_usable(swapchain->device, error)) return error->code;
    const VkpImage *image;
    VkpResult result = vkp_acquire(swapchain->presenter, timeout, &image);
    if (result == VKP_OK) return open_frame(swapchain, image, error);
    if (result != VKP_STILL_WAITING) vkp_presenter_failed(swapchain, result, error);
    return result;
}

bool vkp_slot_await(VkpDevice *device, VkpSlot *slot, VkpError *error) {
    return vkp_fence_wait(&device->vulkan, &slot->drawing.done, VKP_GPU_TIMEOUT, error) &&
           vkp_fence_wait(&device->vulkan, &slot->before_loan.done, VKP_GPU_TIMEOUT, error) &&
           vkp_fence_wait(&device->vulkan, &slot->submitted, VKP_GPU_TIMEOUT, error);
}

void vkp_slots_destroy(VkpSwapchain *swapchain) {
    VkpDevice *device = swapchain->device;
    for (VkpSlot *slot = swapchain->slots; slot < swapchain->slots + VKP_MAX_IN_FLIGHT; slot++) {
        vkp_batch_destroy(device, &slot->drawing);
        vkp_batch_destroy(device, &slot->before_loan);
        for (uint32_t i = 0; i < VKP_COUNT(slot->loan); i++)
            vkp_semaphore_destroy(&device->vulkan, slot->loan[i]);
        vkp_staging_destroy(device, &slot->staging);
    }
}

/* Leaves the command buffer recording, outside any render pass. */
static bool reach_top_level(VkpSwapchain *swapchain, VkpError *error) {
    struct VkpContents *contents = &swapchain->frame.contents;
    if (contents->state == VKP_IN_RENDER_PASS) vkCmdEndRenderPass(vkp_frame_commands(swapchain));
    if (contents->state == VKP_NOT_RECORDING) {
        VkpSlot *slot = swapchain->frame.slot;
        if (!vkp_batch_begin(swapchain->device, &slot->drawing, swapchain->graphics_family, error))
            return false;
        if (!slot->before_loan.done.pending) slot->staging.used = 0;
    }
    contents->state = VKP_RECORDING;
    return true;
}

bool vkp_frame_prepare(VkpSwapchain *swapchain, VkpImageUse use, VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpTransition transition = {.image = frame->image->handle,
                                .layers = vkp_current(swapchain)->config.array_layers,
                                .from = frame->contents.use,
                                .to = use};
    if (transition.from == VKP_BLANK && !frame->contents.first_barrier) {
        frame->contents.first_barrier =
            vkp_generation_barrier(frame->generation, frame->image, VKP_BLANK, use, error);
        if (!frame->contents.first_barrier) return false;
    } else {
        vkp_record_transition(vkp_frame_commands(swapchain), &transition);
    }
    frame->contents.use = use;
    frame->contents.has_external_commands |= use == VKP_EXTERNAL;
    return true;
}

bool vkp_frame_enter_pass(VkpSwapchain *swapchain, uint32_t first_layer, VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    if (frame->contents.state == VKP_IN_RENDER_PASS && frame->contents.first_layer == first_layer)
        return true;
    VkFramebuffer framebuffer =
        vkp_generation_framebuffer(vkp_current(swapchain), frame->image, first_layer, error);
    if (!framebuffer || !vkp_frame_prepare(swapchain, VKP_ATTACHMENT, error)) return false;
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = vkp_current(swapchain)->pass,
        .framebuffer = framebuffer,
        .renderArea.extent = vkp_current(swapchain)->config.extent,
    };
    vkCmdBeginRenderPass(vkp_frame_commands(swapchain), &begin, VK_SUBPASS_CONTENTS_INLINE);
    frame->contents.state = VKP_IN_RENDER_PASS;
    frame->contents.first_layer = first_layer;
    return true;
}

/* Only the last submission has a barrier for presenting, and the presenter's fence. */
static bool submit_drawing(VkpSwapchain *swapchain, VkCommandBuffer barrier, VkSemaphore signal,
                           VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpVulkan *vulkan = &swapchain->device->vulkan;
    VkpBatch *batch = &frame->slot->drawing;
    VkpSubmission submission = {
        frame->wait, {frame->contents.first_barrier, batch->commands, barrier}, signal};
    bool submitted =
        vkp_batch_end(batch, error) &&
        (barrier
             ? vkp_submit_with(vulkan, swapchain->graphics_queue, &submission, frame->acquired->fence, error)
             : vkp_submit(vulkan, swapchain->graphics_queue, &submission, &batch->done, error));
    frame->contents = (struct VkpContents){.use = submitted ? frame->contents.use : VKP_BLANK};
    if (submitted) frame->wait = signal;
    return submitted;
}

bool vkp_frame_flush(VkpSwapchain *swapchain, VkpError *error) {
    if ((swapchain->frame.contents.state != VKP_NOT_RECORDING || vkp_frame_awaits_renderer(swapchain)) &&
        !submit_drawing(swapchain, NULL, VK_NULL_HANDLE, error))
        return false;
    return vkp_slot_await(swapchain->device, swapchain->frame.slot, error);
}

bool vkp_frame_budget(VkpSwapchain *swapchain, size_t pixels, VkpError *error) {
    if (swapchain->frame.contents.cost > COST_LIMIT && !vkp_frame_flush(swapchain, error)) return false;
    swapchain->frame.contents.cost += pixels + COST_OF_A_COMMAND;
    return true;
}

bool vkp_frame_budget_memory(VkpSwapchain *swapchain, size_t bytes, VkpError *error) {
    return vkp_frame_budget(swapchain, bytes < HELD_LIMIT ? bytes * (COST_LIMIT / HELD_LIMIT) : COST_LIMIT,
                            error);
}

bool vkp_frame_stage(VkpSwapchain *swapchain, size_t size, size_t alignment, size_t *offset,
                     VkpError *error) {
    VkpStaging *staging = &swapchain->frame.slot->staging;
    if (swapchain->frame.contents.state == VKP_NOT_RECORDING && !reach_top_level(swapchain, error))
        return false;
    staging->used = (staging->used + alignment - 1) / alignment * alignment;
    size_t wanted = staging->used + size;
    if (wanted > staging->size) {
        /* Growing to fit all that this frame has staged spares the next one the flush. */
        size_t grown = staging->used == 0 || wanted > STAGING_GROWTH_LIMIT ? size : wanted + wanted / 2;
        if (grown < LEAST_STAGING) grown = LEAST_STAGING;
        if (staging->used > 0 && !(vkp_frame_flush(swapchain, error) && reach_top_level(swapchain, error)))
            return false;
        if (grown > staging->size && !vkp_staging_resize(swapchain->device, staging, grown, error))
            return false;
    }
    *offset = staging->used;
    staging->used += size;
    return true;
}

static VkSemaphore next_loan_semaphore(const VkpDrawnFrame *frame) {
    return frame->slot->loan[frame->wait == frame->slot->loan[0]];
}

/* Our half of it. The layout stays as it is, so that the renderer's half is easy to get right. */
static void record_transfer(VkpSwapchain *swapchain, const VkpLoan *loan, bool to_us) {
    uint32_t ours = swapchain->graphics_family;
    uint32_t families[] = {to_us ? loan->family : ours, to_us ? ours : loan->family};
    VkpTransition transition = {.image = swapchain->frame.image->handle,
                                .layers = vkp_current(swapchain)->config.array_layers,
                                .from = loan->returned_as,
                                .to = loan->returned_as,
                                .families = families,
                                .on_new_owner = to_us};
    vkp_record_transition(vkp_frame_commands(swapchain), &transition);
}

static bool submit_before_loan(VkpSwapchain *swapchain, const VkpLoan *loan, VkpError *error) {
    VkpSlot *slot = swapchain->frame.slot;
    if (loan->lent_as != VKP_BLANK && !vkp_frame_prepare(swapchain, loan->lent_as, error)) return false;
    if (loan->lent_as != VKP_BLANK && loan->changes_owner) record_transfer(swapchain, loan, false);
    if (!submit_drawing(swapchain, NULL, next_loan_semaphore(&swapchain->frame), error)) return false;
    VkpBatch submitted = slot->drawing;
    slot->drawing = slot->before_loan;
    slot->before_loan = submitted;
    return true;
}

bool vkp_frame_lend(VkpSwapchain *swapchain, VkpLoan *loan, VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    loan->changes_owner = loan->family != swapchain->graphics_family &&
                          vkp_current(swapchain)->config.sharing == VK_SHARING_MODE_EXCLUSIVE;
    for (uint32_t i = 0; i < VKP_COUNT(frame->slot->loan); i++)
        if (!vkp_semaphore_ensure(&swapchain->device->vulkan, &frame->slot->loan[i], error)) return false;
    if ((loan->lent_as != VKP_BLANK || !frame->wait) && !submit_before_loan(swapchain, loan, error))
        return false;
    loan->wait = frame->wait;
    loan->signal = next_loan_semaphore(frame);
    return true;
}

bool vkp_frame_take_back(VkpSwapchain *swapchain, const VkpLoan *loan, bool submitted, VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    frame->contents.use = VKP_BLANK;
    if (!submitted) return true;
    frame->wait = loan->signal;
    if (loan->changes_owner && !reach_top_level(swapchain, error)) return false;
    if (loan->changes_owner) record_transfer(swapchain, loan, true);
    frame->contents.use = loan->returned_as;
    return true;
}

bool vkp_frame_submit(VkpSwapchain *swapchain, VkpError *error) {
    VkpDrawnFrame *frame = &swapchain->frame;
    VkCommandBuffer barrier =
        vkp_generation_barrier(frame->generation, frame->image, frame->contents.use, VKP_PRESENTED, error);
    if (!barrier || !submit_drawing(swapchain, barrier, frame->acquired->signal, error)) return false;
    frame->slot->submitted = (VkpFence){frame->acquired->fence, true};
    frame->acquired = NULL;
    frame->wait = VK_NULL_HANDLE;
    return true;
}

void vkp_frame_drop(VkpSwapchain *swapchain, VkpResult reason) {
    /* The next frame gets the same slot, and a renderer is promised that the GPU is done with that. */
    VkpError ignored;
    VkpDrawnFrame *frame = &swapchain->frame;
    if (vkp_frame_awaits_renderer(swapchain) && !swapchain->device->vulkan.lost)
        vkp_frame_flush(swapchain, &ignored);
    vkp_discard(swapchain->presenter, frame->wait, reason);
    *frame = (VkpDrawnFrame){.slot = frame->slot};
}
