/* The current chain, and freeing old ones with no wait in the usual case.
 *
 * Vulkan 1.0 never says when a present is done with its swapchain and semaphore. But presents finish in
 * order, so getting back an image that a newer swapchain presented proves it. With maintenance1 a fence
 * says so outright. When too many swapchains wait for either, we wait for the present queue, by
 * a fence on an empty submission. Like vkQueueWaitIdle that covers the presents in practice, though Vulkan
 * promises neither; unlike it, the wait has a bound. */
#ifndef VKP_RETIRED_H
#define VKP_RETIRED_H

#include "presenter.h"

/* No image of the current one may be held for these two. The second makes the draft's in its place. */
void vkp_retire_current(VkpPresenter *presenter);
bool vkp_replace_current(VkpPresenter *presenter);

/* A fence for the present of this image, if one can be had without waiting. */
VkFence vkp_present_fence(VkpPresenter *presenter, VkpChainImage *image);
void vkp_note_present_queued(VkpPresenter *presenter, VkpChainImage *image, bool has_fence);

/* Call with each newly acquired image. */
void vkp_retired_collect(VkpPresenter *presenter, const VkpChainImage *acquired);

/* These two wait, within a bound: the first always, the second only if another swapchain may not retire. */
bool vkp_retired_drain(VkpPresenter *presenter);
bool vkp_retired_make_room(VkpPresenter *presenter);

/* For when the queues are known to be idle. */
void vkp_chains_destroy(VkpPresenter *presenter);

#endif
