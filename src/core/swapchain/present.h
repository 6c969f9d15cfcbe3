/* The end of a frame. */
#ifndef VKP_PRESENT_H
#define VKP_PRESENT_H

#include "state.h"

enum { VKP_MAX_PRESENTED_AT_ONCE = 64 };

/* Whether the open frame can still be presented. If it cannot be, or cannot be finished, drop it. */
bool vkp_can_present(const VkpSwapchain *swapchain, VkpError *error);
void vkp_drop_frame(VkpSwapchain *swapchain, const VkpError *error);

/* Fails, once, when so many presents in a row have failed that a loop should end. */
bool vkp_presents_get_through(VkpSwapchain *swapchain, VkpError *error);

/* Presents and closes the open frames of swapchains that share a present queue. If any is dropped the
 * others still go out, and the error is about one that was dropped. `began` is when the caller started on it.
 */
bool vkp_present(VkpSwapchain *const *swapchains, uint32_t count, double began, VkpError *error);

#endif
