/* The call of vkQueuePresentKHR, with the structs that hang on it. */
#ifndef VKP_PRESENT_INFO_H
#define VKP_PRESENT_INFO_H

#include "presenter.h"

typedef struct {
    VkFence fences[VKP_MAX_PRESENTED_AT_ONCE];
    VkResult
        results[VKP_MAX_PRESENTED_AT_ONCE]; /* for more than one; VK_RESULT_MAX_ENUM where none was given */
} VkpPresentOutcome;

/* One call has each struct for all of its swapchains, or for none. */
bool vkp_can_present_together(const VkpPresenter *a, const VkpPresenter *b);

VkResult vkp_queue_present(VkpPresenter *const *presenters, uint32_t count, VkpPresentOutcome *outcome);

#endif
