/* A swapchain outlives its generations. Whatever happens to it sets a flag, and a refresh then builds a
 * new generation if one is needed, while the old one retires until it is safe to free.
 *
 * swapchain.c creates, configures and refreshes; retire.c frees; present.c acquires and presents;
 * frame.c keeps track of the image in between; draw.c records into it. */
#ifndef VKP_SWAPCHAIN_H
#define VKP_SWAPCHAIN_H

#include "generation.h"
#include "core/timing/stats.h"

/* What one frame in flight needs. */
typedef struct {
    VkSemaphore acquired;
    VkpBatch drawing;
    VkpStaging staging;
    VkSemaphore released; /* these two move an exclusive image to the present family */
    VkpFence handed_over;
    uint64_t work; /* the number of its latest submission */
} VkpSlot;

typedef struct {
    bool open; /* the script may draw */
    /* The acquired image. Vulkan 1.0 cannot take one back, so that of a discarded frame is kept for the next.
     */
    VkpImage *image;
    VkpSlot *slot;
    VkSemaphore wait; /* that the next submission must wait for, if any */
    bool suboptimal;
    struct VkpContents {
        VkpUse use;
        bool recording, in_pass;
        bool lent;       /* the commands may refer to a renderer's objects */
        uint64_t effort; /* of the commands not yet submitted, in pixels */
    } contents;
} VkpFrame;

/* What the next refresh has to see to. */
typedef struct {
    bool check;     /* rebuild if negotiation now gives something else */
    bool rebuild;   /* rebuild anyway */
    bool requery;   /* formats and modes may have changed too */
    bool resurface; /* the surface is lost */
    bool by_script; /* it goes ahead even without auto_recreate */
    bool on_trial;  /* the request has not built a generation yet */
} VkpChores;

typedef struct {
    VkpNode node;
    VkpDevice *device;
    VkpSurface *surface;
    VkQueue graphics_queue, present_queue;
    uint32_t graphics_family, present_family;

    VkpGeneration *current; /* NULL is a valid state */
    VkpGeneration *retired; /* newest first */
    VkpChores chores;
    VkExtent2D noted_framebuffer; /* at the last refresh; the surface's own extent may differ for good */
    uint32_t noted_remapping;
    bool has_had_generation, tolerates_suboptimal, distrusts_present_fences;

    VkpFrame frame;
    VkpSlot slots[VKP_MAX_IN_FLIGHT];
    uint32_t next_slot;
    uint64_t work, presented; /* submissions and frames so far */
    VkpFence marker;          /* shows that the present queue has got this far */
    uint64_t missed_after;    /* 1 + the graph's frames_acquired at the last acquire that gave nothing */
    uint32_t failures;        /* acquires in a row that failed in an unusual way */

    VkpArena support_arena;
    VkpSupport support;
    VkpRequest request, proven_request;
    VkpPlan plan, draft;
    VkpStats stats;
} VkpSwapchain;

/* Replaces any swapchain on the same window, unless the request is refused. */
VkpSwapchain *vkp_swapchain_create(VkpDevice *device, VkpSurface *surface, const VkpRequest *request,
                                   VkpError *error);

/* These two build at once, or at the next acquire while a frame is open or the window has no area. If the
 * new request fails, the old one stays in force. */
bool vkp_swapchain_configure(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error);
bool vkp_swapchain_recreate(VkpSwapchain *swapchain, VkpError *error);

/* Sees to the chores. On success there is a current generation. No frame may be open. */
bool vkp_swapchain_refresh(VkpSwapchain *swapchain, VkpError *error);

/* Sets the chores that a failure calls for, and says whether a refresh can cure it. */
bool vkp_swapchain_note_failure(VkpSwapchain *swapchain, const VkpError *error);

static inline bool vkp_has_chores(const VkpSwapchain *swapchain) {
    return swapchain->chores.check || swapchain->chores.rebuild;
}

#endif
