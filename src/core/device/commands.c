#include "commands.h"

#include <stdlib.h>

bool vkp_submit(VkpDevice *device, VkQueue queue, const VkpSubmission *submission, VkpFence *fence,
                VkpError *error) {
    static const VkPipelineStageFlags STAGES = VKP_WAITING_STAGES;
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = submission->wait ? 1 : 0,
        .pWaitSemaphores = &submission->wait,
        .pWaitDstStageMask = &STAGES,
        .commandBufferCount = submission->commands[1]   ? 2
                              : submission->commands[0] ? 1
                                                        : 0,
        .pCommandBuffers = submission->commands,
        .signalSemaphoreCount = submission->signal ? 1 : 0,
        .pSignalSemaphores = &submission->signal,
    };
    fence->pending = vkp_fence_arm(device, fence, error) &&
                     vkp_device_check(device, vkp_queue_submit(device, queue, &info, fence->handle),
                                      "vkQueueSubmit", error);
    return fence->pending;
}

bool vkp_commands_create(VkpDevice *device, uint32_t family, VkCommandPool *pool, VkCommandBuffer *commands,
                         VkpError *error) {
    VkCommandPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = family,
    };
    if (!*pool && !VKP_CREATE(vkCreateCommandPool(device->handle, &pool_info, NULL, pool),
                              "vkCreateCommandPool", *pool, error))
        return false;
    VkCommandBufferAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = *pool,
        .commandBufferCount = 1,
    };
    return VKP_CREATE(vkAllocateCommandBuffers(device->handle, &info, commands), "vkAllocateCommandBuffers",
                      *commands, error);
}

bool vkp_commands_begin(VkCommandBuffer commands, VkCommandBufferUsageFlags usage, VkpError *error) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, .flags = usage};
    return vkp_check(vkBeginCommandBuffer(commands, &info), "vkBeginCommandBuffer", error);
}

bool vkp_batch_hold(VkpBatch *batch, VkpResource *resource, VkpError *error) {
    if (!resource || resource->latest_batch == batch) return true;
    if (batch->held_count == batch->held_capacity) {
        size_t capacity = 2 * batch->held_capacity + 16;
        VkpResource **held = realloc(batch->held, capacity * sizeof(VkpResource *));
        if (!vkp_check_memory(held, error)) return false;
        batch->held = held;
        batch->held_capacity = capacity;
    }
    batch->held[batch->held_count++] = resource;
    resource->holders++;
    resource->recordings++;
    resource->latest_batch = batch;
    return true;
}

static void stop_recording(VkpBatch *batch) {
    for (size_t i = 0; i < batch->held_count && batch->recording; i++) {
        batch->held[i]->recordings--;
        batch->held[i]->latest_batch = NULL;
    }
    batch->recording = false;
}

static void let_go(VkpBatch *batch) {
    stop_recording(batch);
    while (batch->held_count > 0) vkp_resource_drop(batch->held[--batch->held_count]);
}

bool vkp_batch_begin(VkpDevice *device, VkpBatch *batch, uint32_t family, VkpError *error) {
    if (!vkp_fence_wait(device, &batch->done, VKP_GPU_TIMEOUT, error)) return false;
    if (!batch->commands && !vkp_commands_create(device, family, &batch->pool, &batch->commands, error))
        return false;
    /* Beginning resets a buffer in any state but that of recording. */
    if (batch->recording &&
        !vkp_check(vkResetCommandBuffer(batch->commands, 0), "vkResetCommandBuffer", error))
        return false;
    let_go(batch);
    batch->recording = true;
    return vkp_commands_begin(batch->commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT, error);
}

bool vkp_batch_end(VkpBatch *batch, VkpError *error) {
    if (!vkp_check(vkEndCommandBuffer(batch->commands), "vkEndCommandBuffer", error)) return false;
    stop_recording(batch);
    return true;
}

void vkp_batch_await_and_let_go(VkpDevice *device, VkpBatch *batch) {
    VkpError ignored; /* the next wait for it meets that again */
    if (batch->held_count > 0 && !batch->recording &&
        vkp_fence_wait(device, &batch->done, VKP_GPU_TIMEOUT, &ignored))
        let_go(batch);
}

void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch) {
    if (batch->pool) vkDestroyCommandPool(device->handle, batch->pool, NULL);
    vkp_fence_destroy(device, &batch->done);
    let_go(batch);
    free(batch->held);
    *batch = (VkpBatch){0};
}
