/* Command buffers, and submitting them to a queue. Each starts out zeroed, and is made on first use. */
#ifndef VKP_COMMANDS_H
#define VKP_COMMANDS_H

#include "resource.h"
#include "sync.h"

/* A command buffer, and the fence that says when it may be recorded again. */
typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkpFence done;
    bool recording;
    VkpResource **held; /* until it is begun again */
    size_t held_count, held_capacity;
} VkpBatch;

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

/* Keeps a resource, if there is one, for the commands that are being recorded. */
bool vkp_batch_hold(VkpBatch *batch, VkpResource *resource, VkpError *error);

/* Lets go of what submitted commands hold, sooner than beginning again would. */
void vkp_batch_await_and_let_go(VkpDevice *device, VkpBatch *batch);

void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch);

#endif
