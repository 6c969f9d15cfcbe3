/* Freeing old generations, with no wait in the usual case.
 *
 * Vulkan 1.0 never says when a present is done with its swapchain and semaphore. But presents finish in
 * order, so getting back an image that a newer generation presented proves it. With maintenance1 a fence
 * says so outright. When too many generations wait for either, we wait for the present queue, by
 * a fence on an empty submission. Like vkQueueWaitIdle that covers the presents in practice, though Vulkan
 * promises neither; unlike it, the wait has a bound. */
#ifndef VKP_GENERATIONS_H
#define VKP_GENERATIONS_H

#include "swapchain.h"

/* No image of it may be held. */
void vkp_retire_current(VkpSwapchain *swapchain);

/* Call with each newly acquired image. */
void vkp_retired_collect(VkpSwapchain *swapchain, const VkpImage *acquired);

/* These two wait, within a bound: the first always, the second only if another generation may not retire. */
bool vkp_retired_drain(VkpSwapchain *swapchain, VkpError *error);
bool vkp_retired_make_room(VkpSwapchain *swapchain, VkpError *error);

/* For when the queues are known to be idle. */
void vkp_retired_free_all(VkpSwapchain *swapchain);

#endif
