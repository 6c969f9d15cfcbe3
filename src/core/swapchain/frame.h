/* The acquired image between acquire and present: its layout, its command buffer, and their submission. */
#ifndef VKP_FRAME_H
#define VKP_FRAME_H

#include "state.h"

static inline bool vkp_frame_is_open(const VkpSwapchain *swapchain) {
    return swapchain->frame.acquired != NULL;
}

static inline VkCommandBuffer vkp_frame_commands(const VkpSwapchain *swapchain) {
    return swapchain->frame.slot->drawing.commands;
}

static inline uint32_t vkp_frame_index(const VkpSwapchain *swapchain) {
    return swapchain->frame.acquired->index;
}

static inline bool vkp_frame_is_blank(const VkpSwapchain *swapchain) {
    return swapchain->frame.contents.use == VKP_BLANK;
}

/* Whether a renderer's own submissions may be at work on the image, with nothing of ours waiting for them
 * yet. */
static inline bool vkp_frame_awaits_renderer(const VkpSwapchain *swapchain) {
    const VkpDrawnFrame *frame = &swapchain->frame;
    return frame->wait && (frame->wait == frame->slot->loan[0] || frame->wait == frame->slot->loan[1]);
}

/* Opens the frame, discarding one that is open. The error is not filled in for VKP_STILL_WAITING. */
VkpResult vkp_frame_acquire(VkpSwapchain *swapchain, double timeout, VkpError *error);

/* Makes vkp_current valid where no frame may be open. False if there is no swapchain just now. */
bool vkp_frame_follow_swapchain(VkpSwapchain *swapchain);

/* Tells the collector how much memory the images hold. */
void vkp_frame_note_memory(VkpSwapchain *swapchain);

/* Waits for all that was submitted with the slot. */
bool vkp_slot_await(VkpDevice *device, VkpSlot *slot, VkpError *error);
void vkp_slots_destroy(VkpSwapchain *swapchain);

/* Readies the command buffer and the image for a use, outside any render pass. */
bool vkp_frame_prepare(VkpSwapchain *swapchain, VkpImageUse use, VkpError *error);

/* A clear in the pass reaches the layers from this one on, and a draw only this one. */
bool vkp_frame_enter_pass(VkpSwapchain *swapchain, uint32_t first_layer, VkpError *error);

/* Call before recording a command that touches so many pixels. It flushes a batch that has grown large, so
 * that no frame can use unbounded memory or keep the GPU for longer than we wait. */
bool vkp_frame_budget(VkpSwapchain *swapchain, size_t pixels, VkpError *error);

/* The same, for memory that the commands will keep from being freed. */
bool vkp_frame_budget_memory(VkpSwapchain *swapchain, size_t bytes, VkpError *error);

/* Finds room in the slot's staging buffer, flushing if it must. */
bool vkp_frame_stage(VkpSwapchain *swapchain, size_t size, size_t alignment, size_t *offset, VkpError *error);

/* Submits what is recorded and waits for it. If it cannot be submitted, the frame is blank again. */
bool vkp_frame_flush(VkpSwapchain *swapchain, VkpError *error);

typedef struct {
    /* What the renderer asks for. */
    uint32_t family;
    VkpImageUse lent_as, returned_as; /* the same, unless a blank frame is lent as it is */
    /* What it is told. */
    VkSemaphore wait, signal;
    bool changes_owner;
} VkpLoan;

/* Submits what is recorded, without waiting for it, so that the renderer's queue can go on from there. Unless
 * the renderer has submitted, the frame is blank again when it is taken back. */
bool vkp_frame_lend(VkpSwapchain *swapchain, VkpLoan *loan, VkpError *error);
bool vkp_frame_take_back(VkpSwapchain *swapchain, const VkpLoan *loan, bool submitted, VkpError *error);

/* Submits the frame and closes it, for the presenter to present. After a failure it is still open. */
bool vkp_frame_submit(VkpSwapchain *swapchain, VkpError *error);

/* Closes the frame and forgets what was drawn. With a reason other than VKP_OK it counts as skipped. */
void vkp_frame_drop(VkpSwapchain *swapchain, VkpResult reason);

static inline void vkp_frame_discard(VkpSwapchain *swapchain) {
    if (vkp_frame_is_open(swapchain)) vkp_frame_drop(swapchain, VKP_OK);
}

#endif
