#include "frame.h"

enum {
    EFFORT_LIMIT = 1 << 28,
    EFFORT_OF_A_COMMAND = 1 << 12,
    STAGING_GROWTH_LIMIT = 64 << 20,
    STAGING_ALIGNMENT = 768, /* a multiple of every pixel size, and of what GPUs copy fastest from */
};

/* Leaves the command buffer recording, outside any render pass. */
static bool reach_top_level(VkpSwapchain *swapchain, VkpError *error) {
    struct VkpContents *contents = &swapchain->frame.contents;
    if (contents->in_pass) vkCmdEndRenderPass(vkp_frame_commands(swapchain));
    contents->in_pass = false;
    if (contents->recording) return true;
    contents->recording = vkp_batch_begin(swapchain->device, &swapchain->frame.slot->drawing,
                                          swapchain->graphics_family, error);
    if (contents->recording) swapchain->frame.slot->staging.used = 0;
    return contents->recording;
}

bool vkp_frame_prepare(VkpSwapchain *swapchain, VkpUse use, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpTransition transition = {.image = frame->image->handle,
                                .layers = swapchain->current->config.array_layers,
                                .from = frame->contents.use,
                                .to = use};
    vkp_record_transition(vkp_frame_commands(swapchain), &transition);
    frame->contents.use = use;
    return true;
}

bool vkp_frame_enter_pass(VkpSwapchain *swapchain, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    if (frame->contents.in_pass) return true;
    if (!vkp_generation_ensure_target(swapchain->current, frame->image, error) ||
        !vkp_frame_prepare(swapchain, VKP_ATTACHMENT, error))
        return false;
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = swapchain->current->pass,
        .framebuffer = frame->image->framebuffer,
        .renderArea.extent = swapchain->current->config.extent,
    };
    vkCmdBeginRenderPass(vkp_frame_commands(swapchain), &begin, VK_SUBPASS_CONTENTS_INLINE);
    frame->contents.in_pass = true;
    return true;
}

static void note_submission(VkpSwapchain *swapchain, VkSemaphore next_wait) {
    swapchain->frame.slot->work = ++swapchain->work;
    swapchain->frame.wait = next_wait;
}

static bool submit_drawing(VkpSwapchain *swapchain, VkCommandBuffer closing, VkSemaphore signal,
                           VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    if (!reach_top_level(swapchain, error)) return false;
    VkpBatch *batch = &frame->slot->drawing;
    VkpSubmission submission = {frame->wait, {batch->commands, closing}, signal};
    bool submitted = vkp_batch_end(batch, error) && vkp_submit(swapchain->device, swapchain->graphics_queue,
                                                               &submission, &batch->done, error);
    frame->contents = (struct VkpContents){.use = submitted ? frame->contents.use : VKP_BLANK};
    if (submitted) note_submission(swapchain, signal);
    return submitted;
}

bool vkp_frame_flush(VkpSwapchain *swapchain, VkpError *error) {
    if (swapchain->frame.contents.recording && !submit_drawing(swapchain, NULL, VK_NULL_HANDLE, error))
        return false;
    return vkp_fence_wait(swapchain->device, &swapchain->frame.slot->drawing.done, VKP_PATIENCE, error);
}

bool vkp_frame_budget(VkpSwapchain *swapchain, size_t pixels, VkpError *error) {
    if (swapchain->frame.contents.effort > EFFORT_LIMIT && !vkp_frame_flush(swapchain, error)) return false;
    swapchain->frame.contents.effort += pixels + EFFORT_OF_A_COMMAND;
    return true;
}

bool vkp_frame_stage(VkpSwapchain *swapchain, size_t size, size_t *offset, VkpError *error) {
    VkpStaging *staging = &swapchain->frame.slot->staging;
    if (!reach_top_level(swapchain, error)) return false;
    size = (size + STAGING_ALIGNMENT - 1) / STAGING_ALIGNMENT * STAGING_ALIGNMENT;
    size_t wanted = staging->used + size;
    if (wanted > staging->size) {
        /* Growing to fit all that this frame has staged spares the next one the flush. */
        size_t grown = staging->used == 0 || wanted > STAGING_GROWTH_LIMIT ? size : wanted + wanted / 2;
        if (staging->used > 0 && !(vkp_frame_flush(swapchain, error) && reach_top_level(swapchain, error)))
            return false;
        if (grown > staging->size && !vkp_staging_resize(swapchain->device, staging, grown, error))
            return false;
    }
    *offset = staging->used;
    staging->used += size;
    return true;
}

/* No transfer is needed on the way back, as the contents are dropped. */
static bool submit_and_hand_over(VkpSwapchain *swapchain, VkCommandBuffer release, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    VkpSlot *slot = frame->slot;
    VkCommandBuffer take =
        vkp_generation_closing(swapchain->current, frame->image, frame->contents.use, VKP_PRESENT, error);
    if (!take || !vkp_semaphore_ensure(swapchain->device, &slot->released, error) ||
        !submit_drawing(swapchain, release, slot->released, error))
        return false;
    VkpSubmission submission = {slot->released, {take}, frame->image->drawn};
    if (vkp_submit(swapchain->device, swapchain->present_queue, &submission, &slot->handed_over, error))
        return true;
    swapchain->chores.rebuild = true; /* the image now belongs to neither family */
    return false;
}

bool vkp_frame_submit(VkpSwapchain *swapchain, VkpError *error) {
    VkpImage *image = swapchain->frame.image;
    VkCommandBuffer closing =
        vkp_generation_closing(swapchain->current, image, swapchain->frame.contents.use, VKP_GRAPHICS, error);
    if (!closing || !vkp_semaphore_ensure(swapchain->device, &image->drawn, error)) return false;
    if (vkp_generation_changes_owner(swapchain->current))
        return submit_and_hand_over(swapchain, closing, error);
    return submit_drawing(swapchain, closing, image->drawn, error);
}

void vkp_frame_discard(VkpSwapchain *swapchain) {
    swapchain->frame.open = false;
    swapchain->frame.contents = (struct VkpContents){0};
}

bool vkp_frame_let_go(VkpSwapchain *swapchain, VkpError *error) {
    VkpFrame *frame = &swapchain->frame;
    vkp_frame_discard(swapchain);
    /* A semaphore can be neither used again nor destroyed until something has waited for its signal. */
    if (frame->wait && !swapchain->device->lost) {
        VkpFence *done = &frame->slot->drawing.done;
        if (!vkp_fence_wait(swapchain->device, done, VKP_PATIENCE, error) ||
            !vkp_submit(swapchain->device, swapchain->graphics_queue, &(VkpSubmission){.wait = frame->wait},
                        done, error))
            return false;
        note_submission(swapchain, VK_NULL_HANDLE);
    }
    *frame = (VkpFrame){0};
    return true;
}
