/* What can be put into an open frame, and read back from it. A refusal leaves the frame as it was. */
#ifndef VKP_DRAW_H
#define VKP_DRAW_H

#include "core/color/pixels.h"
#include "core/swapchain/state.h"

enum { VKP_CLEARING_USAGES = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT };

/* These name `call` in their refusals. Any one of `usages` will do. */
bool vkp_require_usage(const VkpSwapchain *swapchain, const char *call, VkImageUsageFlags usages,
                       VkpError *error);
bool vkp_require_conversion(const VkpSwapchain *swapchain, const char *call, bool packs_pixels,
                            VkpError *error);

VkRect2D vkp_visible_part(const VkpSwapchain *swapchain, VkpPlace place);

bool vkp_draw_clear(VkpSwapchain *swapchain, VkpColor color, VkpError *error);
bool vkp_draw_fill(VkpSwapchain *swapchain, VkpPlace place, VkpColor color, VkpError *error);
bool vkp_draw_blit(VkpSwapchain *swapchain, const VkpPicture *picture, VkpPlace place, VkpError *error);

/* Waits for the GPU, and gives the first layer. The pixels are in the arena. */
bool vkp_draw_read(VkpSwapchain *swapchain, VkpArena *arena, VkpPicture *picture, VkpError *error);

/* Makes a blank frame opaque black, where the usage allows any drawing at all. */
bool vkp_draw_background(VkpSwapchain *swapchain, VkpError *error);

/* Readies the frame for someone else's commands: recording, outside any render pass, with the image in
 * COLOR_ATTACHMENT_OPTIMAL and its view and framebuffer made. */
bool vkp_draw_begin_external(VkpSwapchain *swapchain, VkpError *error);

#endif
