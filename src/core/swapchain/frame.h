/* The acquired image between acquire and present: its layout, its command buffer, and their submission. */
#ifndef VKP_FRAME_H
#define VKP_FRAME_H

#include "state.h"

static inline bool vkp_frame_is_open(const VkpSwapchain *swapchain) {
    return swapchain->frame.state == VKP_FRAME_OPEN;
}

static inline VkCommandBuffer vkp_frame_commands(const VkpSwapchain *swapchain) {
    return swapchain->frame.slot->drawing.commands;
}

static inline uint32_t vkp_frame_index(const VkpSwapchain *swapchain) {
    return (uint32_t)(swapchain->frame.image - vkp_current(swapchain)->images);
}

static inline bool vkp_frame_is_blank(const VkpSwapchain *swapchain) {
    return swapchain->frame.contents.use == VKP_BLANK;
}

/* Whether a renderer's own submissions may be at work on the image, with nothing of ours waiting for them
 * yet. */
static inline bool vkp_frame_awaits_renderer(const VkpSwapchain *swapchain) {
    const VkpFrame *frame = &swapchain->frame;
    return frame->wait && (frame->wait == frame->slot->loan[0] || frame->wait == frame->slot->loan[1]);
}

/* The steps from one state to the next: an image was acquired; the script gets it; it was presented. */
void vkp_frame_hold(VkpSwapchain *swapchain, uint32_t index, VkpSlot *slot, bool suboptimal);
void vkp_frame_open(VkpSwapchain *swapchain);
void vkp_frame_close(VkpSwapchain *swapchain);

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

typedef enum {
    VKP_SUBMITTED, /* the image's `render_finished` semaphore will be signalled */
    VKP_NOT_SUBMITTED,
    VKP_HALF_SUBMITTED, /* the image belongs to neither queue family */
} VkpSubmitOutcome;

VkpSubmitOutcome vkp_frame_submit(VkpSwapchain *swapchain, VkpError *error);

/* Closes the frame and forgets what was drawn. The image stays held. */
void vkp_frame_discard(VkpSwapchain *swapchain);

/* Gives up a held image, whose generation is about to retire. */
bool vkp_frame_let_go(VkpSwapchain *swapchain, VkpError *error);

#endif
