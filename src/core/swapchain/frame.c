#include "frame.h"

enum {
    COST_LIMIT = 1 << 28,
    COST_OF_A_COMMAND = 1 << 12,
    STAGING_GROWTH_LIMIT = 64 << 20,
    HELD_LIMIT = 32 << 20,
    LEAST_STAGING = 64 << 10,
};

void vkp_frame_hold(VkpSwapchain *swapchain, uint32_t index, VkpSlot *slot, bool suboptimal) {
    swapchain->frame = (VkpFrame){
        .state = VKP_IMAGE_HELD,
        .image = &vkp_current(swapchain)->images[index],
        .slot = slot,
        .wait = slot->image_available,
        .suboptimal = suboptimal,
    };
}

void vkp_frame_open(VkpSwapchain *swapchain) {
    swapchain->frame.state = VKP_FRAME_OPEN;
}

void vkp_frame_close(VkpSwapchain *swapchain) {
    swapchain->frame = (VkpFrame){0};
}

/* Leaves the command buffer recording, outside any render pass. */
static bool reach_top_level(VkpSwapchain *swapchain, VkpError *error) {
    struct VkpContents *contents = &swapchain->frame.contents;
    if (contents->state == VKP_IN_RENDER_PASS) vkCmdEndRenderPass(vkp_frame_commands(swapchain));
    if (contents->state == VKP_NOT_RECORDING) {
        VkpSlot *slot = swapchain->frame.slot;
        if (!vkp_batch_begin(swapchain->device, &slot->drawing, swapchain->in_flight.graphics_family, error))
            return false;
        if (!slot->before_loan.done.pending) slot->staging.used = 0;
    }
    contents->state = VKP_RECORDING;
    return true;
}

bool vkp_frame_prepare(VkpSwapchain *swapchain, VkpImageUse use, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpTransition transition = {.image = frame->image->handle,
                                .layers = vkp_current(swapchain)->config.array_layers,
                                .from = frame->contents.use,
                                .to = use};
    vkp_record_transition(vkp_frame_commands(swapchain), &transition);
    frame->contents.use = use;
    frame->contents.has_external_commands |= use == VKP_EXTERNAL;
    return true;
}

bool vkp_frame_enter_pass(VkpSwapchain *swapchain, uint32_t first_layer, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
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

static bool submit_drawing(VkpSwapchain *swapchain, VkCommandBuffer barrier, VkSemaphore signal,
                           VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpBatch *batch = &frame->slot->drawing;
    VkpSubmission submission = {frame->wait, {batch->commands, barrier}, signal};
    bool submitted = vkp_batch_end(batch, error) &&
                     vkp_in_flight_submit(&swapchain->in_flight, frame->slot, &submission, error);
    frame->contents = (struct VkpContents){.use = submitted ? frame->contents.use : VKP_BLANK};
    if (submitted) frame->wait = signal;
    return submitted;
}

bool vkp_frame_flush(VkpSwapchain *swapchain, VkpError *error) {
    if ((swapchain->frame.contents.state != VKP_NOT_RECORDING || vkp_frame_awaits_renderer(swapchain)) &&
        !submit_drawing(swapchain, NULL, VK_NULL_HANDLE, error))
        return false;
    return vkp_slot_await(swapchain->device, swapchain->frame.slot, VKP_GPU_TIMEOUT, error);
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

static VkSemaphore next_loan_semaphore(const VkpFrame *frame) {
    return frame->slot->loan[frame->wait == frame->slot->loan[0]];
}

/* Our half of it. The layout stays as it is, so that the renderer's half is easy to get right. */
static void record_transfer(VkpSwapchain *swapchain, const VkpLoan *loan, bool to_us) {
    uint32_t ours = swapchain->in_flight.graphics_family;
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
    VkpFrame *frame = &swapchain->frame;
    loan->changes_owner = loan->family != swapchain->in_flight.graphics_family &&
                          vkp_current(swapchain)->config.sharing == VK_SHARING_MODE_EXCLUSIVE;
    for (uint32_t i = 0; i < VKP_COUNT(frame->slot->loan); i++)
        if (!vkp_semaphore_ensure(swapchain->device, &frame->slot->loan[i], error)) return false;
    if ((loan->lent_as != VKP_BLANK || !frame->wait) && !submit_before_loan(swapchain, loan, error))
        return false;
    loan->wait = frame->wait;
    loan->signal = next_loan_semaphore(frame);
    return true;
}

bool vkp_frame_take_back(VkpSwapchain *swapchain, const VkpLoan *loan, bool submitted, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    frame->contents.use = VKP_BLANK;
    if (!submitted) return true;
    frame->wait = loan->signal;
    if (loan->changes_owner && !reach_top_level(swapchain, error)) return false;
    if (loan->changes_owner) record_transfer(swapchain, loan, true);
    frame->contents.use = loan->returned_as;
    return true;
}

/* No transfer is needed on the way back, as the contents are dropped. */
static VkpSubmitOutcome submit_and_hand_over(VkpSwapchain *swapchain, VkCommandBuffer release,
                                             VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    VkpSlot *slot = frame->slot;
    VkCommandBuffer take = vkp_generation_present_barrier(vkp_current(swapchain), frame->image,
                                                          frame->contents.use, VKP_PRESENT, error);
    if (!take || !vkp_semaphore_ensure(swapchain->device, &slot->released, error) ||
        !submit_drawing(swapchain, release, slot->released, error))
        return VKP_NOT_SUBMITTED;
    VkpSubmission submission = {slot->released, {take}, frame->image->render_finished};
    bool taken = vkp_submit(swapchain->device, swapchain->settings.present_queue, &submission,
                            &slot->handed_over, error);
    return taken ? VKP_SUBMITTED : VKP_HALF_SUBMITTED;
}

VkpSubmitOutcome vkp_frame_submit(VkpSwapchain *swapchain, VkpError *error) {
    VkpImage *image = swapchain->frame.image;
    VkCommandBuffer barrier = vkp_generation_present_barrier(
        vkp_current(swapchain), image, swapchain->frame.contents.use, VKP_GRAPHICS, error);
    if (!barrier || !vkp_semaphore_ensure(swapchain->device, &image->render_finished, error))
        return VKP_NOT_SUBMITTED;
    if (vkp_generation_changes_owner(vkp_current(swapchain)))
        return submit_and_hand_over(swapchain, barrier, error);
    return submit_drawing(swapchain, barrier, image->render_finished, error) ? VKP_SUBMITTED
                                                                             : VKP_NOT_SUBMITTED;
}

void vkp_frame_discard(VkpSwapchain *swapchain) {
    /* The next frame gets the same slot, and a renderer is promised that the GPU is done with that. */
    VkpError ignored;
    if (vkp_frame_awaits_renderer(swapchain) && !swapchain->device->lost)
        vkp_frame_flush(swapchain, &ignored);
    if (vkp_frame_is_open(swapchain)) swapchain->frame.state = VKP_IMAGE_HELD;
    swapchain->frame.contents = (struct VkpContents){0};
}

bool vkp_frame_let_go(VkpSwapchain *swapchain, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    vkp_frame_discard(swapchain);
    /* A semaphore can be neither used again nor destroyed until something has waited for its signal. */
    bool needs_wait = frame->wait && !swapchain->device->lost;
    if (needs_wait &&
        !(vkp_fence_wait(swapchain->device, &frame->slot->drawing.done, VKP_GPU_TIMEOUT, error) &&
          vkp_in_flight_submit(&swapchain->in_flight, frame->slot, &(VkpSubmission){.wait = frame->wait},
                               error)))
        return false;
    vkp_frame_close(swapchain);
    return true;
}
