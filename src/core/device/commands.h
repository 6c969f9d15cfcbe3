/* Command buffers that hold on to what they use. Each starts out zeroed, and is made on first use. */
#ifndef VKP_COMMANDS_H
#define VKP_COMMANDS_H

#include "queue.h"
#include "resource.h"

/* A command buffer, and the fence that says when it may be recorded again. */
typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkpFence done;
    bool recording;
    VkpResource **held; /* until it is begun again */
    size_t held_count, held_capacity;
} VkpBatch;

/* Begins recording afresh, dropping whatever was recorded and not submitted. */
bool vkp_batch_begin(VkpDevice *device, VkpBatch *batch, uint32_t family, VkpError *error);
bool vkp_batch_end(VkpBatch *batch, VkpError *error);

/* Keeps a resource, if there is one, for the commands that are being recorded. */
bool vkp_batch_hold(VkpBatch *batch, VkpResource *resource, VkpError *error);

/* Lets go of what submitted commands hold, sooner than beginning again would. */
void vkp_batch_await_and_let_go(VkpDevice *device, VkpBatch *batch);

void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch);

#endif
