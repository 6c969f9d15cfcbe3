/* The start of a frame. */
#ifndef VKP_ACQUIRE_H
#define VKP_ACQUIRE_H

#include "state.h"

/* Fails with not_visible while nothing may be presented to the window. */
bool vkp_require_visible(const VkpSwapchain *swapchain, VkpError *error);

/* Opens the swapchain's frame, discarding one that is open. `began` is when the caller started to wait. */
bool vkp_acquire(VkpSwapchain *swapchain, double timeout, double began, VkpError *error);

/* Call when giving up on an acquire. It says whether there may yet be a frame. So that a loop does not
 * spin, it waits up to `timeout` for an event, but only if no swapchain has had a frame since the last miss.
 */
bool vkp_acquire_missed(VkpSwapchain *swapchain, double timeout, const VkpError *error);

#endif
