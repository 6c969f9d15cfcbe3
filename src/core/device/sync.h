/* Fences and semaphores. Each starts out zeroed, and is made on first use. */
#ifndef VKP_SYNC_H
#define VKP_SYNC_H

#include "queue.h"

/* How long we wait, in seconds, for work that is already on the GPU. */
#define VKP_GPU_TIMEOUT 5.0

typedef struct {
    VkFence handle;
    bool pending; /* handed to the driver, and not yet seen signalled */
} VkpFence;

static inline uint64_t vkp_nanoseconds(double seconds) {
    return seconds > 0 ? (uint64_t)(int64_t)(seconds * 1e9) : 0;
}

bool vkp_semaphore_ensure(VkpDevice *device, VkSemaphore *semaphore, VkpError *error);

/* Leaves a fence that is not pending unsignalled. Do it last thing, so that no failure comes in between. */
bool vkp_fence_arm(VkpDevice *device, VkpFence *fence, VkpError *error);
bool vkp_fence_wait(VkpDevice *device, VkpFence *fence, double timeout, VkpError *error);
bool vkp_fence_is_done(VkpDevice *device, VkpFence *fence);
void vkp_fence_destroy(VkpDevice *device, VkpFence *fence);

#endif
