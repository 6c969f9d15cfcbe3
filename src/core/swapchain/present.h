/* The two ends of a frame. */
#ifndef VKP_PRESENT_H
#define VKP_PRESENT_H

#include "swapchain.h"

enum { VKP_MAX_PRESENTED_AT_ONCE = 64 };

/* Opens the swapchain's frame, discarding one that is open. `began` is when the caller started to wait. */
bool vkp_acquire(VkpSwapchain *swapchain, double timeout, double began, VkpError *error);

/* Call when giving up on an acquire. It says whether there may yet be a frame. So that a loop does not
 * spin, it waits up to `timeout` for an event, but only if no swapchain has had a frame since the last miss.
 */
bool vkp_acquire_missed(VkpSwapchain *swapchain, double timeout, const VkpError *error);

/* Presents and closes the open frames of swapchains that share a present queue. If any is dropped the
 * others still go out, and the error is about one that was dropped. */
bool vkp_present(VkpSwapchain *const *swapchains, uint32_t count, VkpError *error);

#endif
