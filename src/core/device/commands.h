/* The means of sending work to a queue. Each is made on first use, and starts out zeroed. */
#ifndef VKP_COMMANDS_H
#define VKP_COMMANDS_H

#include "device.h"

/* How long we wait, in seconds, for work that is already on the GPU. */
#define VKP_PATIENCE 5.0

typedef struct {
    VkFence handle;
    bool pending; /* handed to the driver, and not yet seen signalled */
} VkpFence;

/* A command buffer, and the fence that says when it may be recorded again. */
typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkpFence done;
    bool recording;
} VkpBatch;

/* Mapped, coherent memory for pixels on their way to or from an image. */
typedef struct {
    VkBuffer buffer;
    VkDeviceMemory memory;
    uint8_t *bytes;
    size_t size, used;
} VkpStaging;

static inline uint64_t vkp_nanoseconds(double seconds) {
    return seconds > 0 ? (uint64_t)(int64_t)(seconds * 1e9) : 0;
}

bool vkp_semaphore_ensure(VkpDevice *device, VkSemaphore *semaphore, VkpError *error);

/* Leaves a fence that is not pending unsignalled. Do it last thing, so that no failure comes in between. */
bool vkp_fence_arm(VkpDevice *device, VkpFence *fence, VkpError *error);
bool vkp_fence_wait(VkpDevice *device, VkpFence *fence, double timeout, VkpError *error);
bool vkp_fence_is_done(VkpDevice *device, VkpFence *fence);
void vkp_fence_destroy(VkpDevice *device, VkpFence *fence);

/* Any part of it may be left out. */
typedef struct {
    VkSemaphore wait;
    VkCommandBuffer commands[2];
    VkSemaphore signal;
} VkpSubmission;

/* The fence must not be pending. */
bool vkp_submit(VkpDevice *device, VkQueue queue, const VkpSubmission *submission, VkpFence *fence,
                VkpError *error);

/* The stages at which a submission waits for its semaphore. */
#define VKP_WAITING_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT

/* Allocates a command buffer, making the pool first if there is none. */
bool vkp_commands_create(VkpDevice *device, uint32_t family, VkCommandPool *pool, VkCommandBuffer *commands,
                         VkpError *error);
bool vkp_commands_begin(VkCommandBuffer commands, VkCommandBufferUsageFlags usage, VkpError *error);

/* Begins recording afresh, dropping whatever was recorded and not submitted. */
bool vkp_batch_begin(VkpDevice *device, VkpBatch *batch, uint32_t family, VkpError *error);
bool vkp_batch_end(VkpBatch *batch, VkpError *error);
void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch);

/* Replaces the buffer, which the GPU must be done with. */
bool vkp_staging_resize(VkpDevice *device, VkpStaging *staging, size_t size, VkpError *error);
void vkp_staging_destroy(VkpDevice *device, VkpStaging *staging);

#endif
