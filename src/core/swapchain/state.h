/* A swapchain as a script has it: the library's presenter, and what drawing into its images takes. */
#ifndef VKP_STATE_H
#define VKP_STATE_H

#include "core/device/staging.h"
#include "generation.h"

/* What each frame in flight needs. */
typedef struct {
    VkpBatch drawing;
    VkpStaging staging;
    VkpBatch
        before_loan; /* what was drawn before the image was lent, so that drawing on need not wait for it */
    VkSemaphore loan[2]; /* to and from a renderer: whichever is not being waited for is signalled next */
    VkpFence submitted;  /* the presenter's, from the frame's last submission until the slot comes again */
} VkpSlot;

/* frame.c: the acquired image, and what has been recorded for it. */
typedef struct {
    const VkpImage *acquired; /* NULL while the script has no frame */
    VkpGeneration *generation;
    VkpTarget *image;
    VkpSlot *slot;
    VkSemaphore wait; /* that the next submission must wait for, if any */
    struct VkpContents {
        enum { VKP_NOT_RECORDING, VKP_RECORDING, VKP_IN_RENDER_PASS } state;
        uint32_t first_layer; /* of the render pass */
        VkpImageUse use;
        VkCommandBuffer first_barrier; /* to go before what is recorded, if the image was blank */
        bool has_external_commands;    /* they may refer to a renderer's objects */
        uint64_t cost;                 /* of the commands not yet submitted, in pixels */
    } contents;
} VkpDrawnFrame;

/* draw/overlay.c: its words, which change only a few times a second. */
typedef struct {
    uint64_t generation, setup; /* that they are about */
    double updated, cpu;
    double line, graph_top; /* in pixels, and in seconds */
    uint32_t columns;
    char caption[40], text[400];
} VkpOverlay;

typedef struct {
    VkpNode node;
    VkpDevice *device;
    VkpSurface *surface;
    VkpPresenter *presenter;
    uint32_t graphics_family, present_family;
    VkQueue graphics_queue;
    double fps;            /* the cap that the presenter was last given */
    char *surface_failure; /* why no other could be made, or NULL */
    VkpSlot slots[VKP_MAX_IN_FLIGHT];
    VkpDrawnFrame frame;
    VkpOverlay overlay;
} VkpSwapchain;

/* That of the open frame. */
static inline VkpGeneration *vkp_current(const VkpSwapchain *swapchain) {
    return swapchain->frame.generation;
}

static inline uint64_t vkp_frame_number(const VkpSwapchain *swapchain) {
    return swapchain->frame.acquired->number;
}

static inline bool vkp_is_simulated(const VkpSwapchain *swapchain) {
    return swapchain->device->instance->simulation.is_on;
}

/* Fills in the error from a result of the presenter's, and is false. */
bool vkp_presenter_failed(const VkpSwapchain *swapchain, VkpResult result, VkpError *error);

static inline bool vkp_check_presenter(const VkpSwapchain *swapchain, VkpResult result, VkpError *error) {
    return result == VKP_OK || vkp_presenter_failed(swapchain, result, error);
}

#endif
