#include "commands.h"

#include <stdlib.h>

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
    if (!vkp_fence_wait(&device->vulkan, &batch->done, VKP_GPU_TIMEOUT, error)) return false;
    if (!batch->commands &&
        !vkp_commands_create(&device->vulkan, family, &batch->pool, &batch->commands, error))
        return false;
    /* Beginning resets a buffer in any state but that of recording. */
    if (batch->recording &&
        !vkp_check(vkResetCommandBuffer(batch->commands, 0), "vkResetCommandBuffer", error))
        return false;
    let_go(batch);
    batch->recording = true;
    return vkp_commands_begin(&device->vulkan, batch->commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
                              error);
}

bool vkp_batch_end(VkpBatch *batch, VkpError *error) {
    if (!vkp_check(vkEndCommandBuffer(batch->commands), "vkEndCommandBuffer", error)) return false;
    stop_recording(batch);
    return true;
}

void vkp_batch_await_and_let_go(VkpDevice *device, VkpBatch *batch) {
    VkpError ignored; /* the next wait for it meets that again */
    if (batch->held_count > 0 && !batch->recording &&
        vkp_fence_wait(&device->vulkan, &batch->done, VKP_GPU_TIMEOUT, &ignored))
        let_go(batch);
}

void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch) {
    if (batch->pool) vkDestroyCommandPool(device->handle, batch->pool, NULL);
    vkp_fence_destroy(&device->vulkan, &batch->done);
    let_go(batch);
    free(batch->held);
    *batch = (VkpBatch){0};
}
