/* Fences, semaphores and command buffers, which start out zeroed and are made on first use; and submitting.
 */
#ifndef VKP_SYNC_H
#define VKP_SYNC_H

#include "functions.h"

/* How long we wait, in seconds, for work that is already on the GPU. */
#define VKP_GPU_TIMEOUT 5.0

typedef struct {
    VkFence handle;
    bool pending; /* handed to the driver, and not yet seen signalled */
} VkpFence;

static inline uint64_t vkp_nanoseconds(double seconds) {
    return seconds > 0 ? (uint64_t)(int64_t)(seconds * 1e9) : 0;
}

bool vkp_semaphore_ensure(VkpVulkan *vulkan, VkSemaphore *semaphore, VkpError *error);

void vkp_semaphore_destroy(const VkpVulkan *vulkan, VkSemaphore semaphore);

/* Leaves a fence that is not pending unsignalled. Do it last thing, so that no failure comes in between. */
bool vkp_fence_arm(VkpVulkan *vulkan, VkpFence *fence, VkpError *error);
bool vkp_fence_wait(VkpVulkan *vulkan, VkpFence *fence, double timeout, VkpError *error);
bool vkp_fence_is_done(VkpVulkan *vulkan, VkpFence *fence);
void vkp_fence_destroy(VkpVulkan *vulkan, VkpFence *fence);

/* Every call that takes a VkQueue goes between two of these. */
static inline void vkp_lock_queue(const VkpVulkan *vulkan, VkQueue queue, bool take) {
    if (vulkan->lock_queue) vulkan->lock_queue(vulkan->context, queue, take);
}

/* Any part of it may be left out. */
typedef struct {
    VkSemaphore wait;
    VkCommandBuffer commands[3];
    VkSemaphore signal;
} VkpSubmission;

/* The stages at which a submission waits for its semaphore. */
#define VKP_WAITING_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT

/* The first takes a fence that is not pending, and the second one that is ready for use, or none. */
bool vkp_submit(VkpVulkan *vulkan, VkQueue queue, const VkpSubmission *submission, VkpFence *fence,
                VkpError *error);
bool vkp_submit_with(VkpVulkan *vulkan, VkQueue queue, const VkpSubmission *submission, VkFence fence,
                     VkpError *error);

bool vkp_wait_for_queue(VkpVulkan *vulkan, VkQueue queue, VkpError *error);

/* Allocates a command buffer, making the pool first if there is none. */
bool vkp_commands_create(VkpVulkan *vulkan, uint32_t family, VkCommandPool *pool, VkCommandBuffer *commands,
                         VkpError *error);
bool vkp_commands_begin(const VkpVulkan *vulkan, VkCommandBuffer commands, VkCommandBufferUsageFlags usage,
                        VkpError *error);

#endif
