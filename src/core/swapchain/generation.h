/* What drawing keeps for one VkSwapchainKHR. The presenter says when it may go. */
#ifndef VKP_GENERATION_H
#define VKP_GENERATION_H

#include "barrier.h"
#include "core/color/encoding.h"
#include "core/device/commands.h"

/* All but the first two are made on first use, so that a run of resizes stays cheap. */
typedef struct {
    VkImage handle;
    VkImageView view;
    VkFramebuffer framebuffer, *layers; /* the second from each further layer on */
    VkCommandBuffer
        barriers[2][VKP_PRESENTED]; /* from blank to its first use, and from its last use to presenting */
} VkpTarget;

typedef struct {
    VkpDevice *device;
    VkpPresenter *presenter;
    uint64_t number, revision;
    VkpConfig config;
    VkImageUsageFlags supported_usage;
    VkpEncoding encoding;
    VkRenderPass pass;
    VkCommandPool pool;
    uint32_t image_count;
    VkpTarget images[];
} VkpGeneration;

/* Gives that of this swapchain, made or brought up to date if need be; or NULL without memory. */
VkpGeneration *vkp_generation_follow(const VkpSwapchainInfo *info, VkpPresenter *presenter, VkpDevice *device,
                                     bool on_wayland);
void vkp_generation_destroy(VkpGeneration *generation);

/* Makes the render pass and the image's framebuffer. The pass loads and stores, and begins and ends in
 * COLOR_ATTACHMENT_OPTIMAL. */
bool vkp_generation_ensure_target(VkpGeneration *generation, VkpTarget *image, VkpError *error);

/* As that, and gives a framebuffer that begins at this layer, or a null handle. A shader could choose its
 * layer only with an optional feature. */
VkFramebuffer vkp_generation_framebuffer(VkpGeneration *generation, VkpTarget *image, uint32_t first_layer,
                                         VkpError *error);

/* The commands for a frame's first transition, from VKP_BLANK, or for its last, to VKP_PRESENTED; or NULL.
 * They are recorded once, as a barrier costs a driver more than a clear does. */
VkCommandBuffer vkp_generation_barrier(VkpGeneration *generation, VkpTarget *image, VkpImageUse from,
                                       VkpImageUse to, VkpError *error);

#endif
