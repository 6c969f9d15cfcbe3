#include "commands.h"

bool vkp_semaphore_ensure(VkpDevice *device, VkSemaphore *semaphore, VkpError *error) {
    static const VkSemaphoreCreateInfo INFO = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    return *semaphore || VKP_CREATE(vkCreateSemaphore(device->handle, &INFO, NULL, semaphore),
                                    "vkCreateSemaphore", *semaphore, error);
}

bool vkp_fence_arm(VkpDevice *device, VkpFence *fence, VkpError *error) {
    static const VkFenceCreateInfo INFO = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    if (fence->handle)
        return vkp_device_check(device, vkResetFences(device->handle, 1, &fence->handle), "vkResetFences",
                                error);
    return VKP_CREATE(vkCreateFence(device->handle, &INFO, NULL, &fence->handle), "vkCreateFence",
                      fence->handle, error);
}

bool vkp_fence_wait(VkpDevice *device, VkpFence *fence, double timeout, VkpError *error) {
    if (!fence->pending) return true;
    VkResult result = vkWaitForFences(device->handle, 1, &fence->handle, VK_TRUE, vkp_nanoseconds(timeout));
    if (result == VK_TIMEOUT)
        return VKP_FAIL(error, "timeout", "the GPU has not finished earlier work; try again");
    fence->pending = result != VK_SUCCESS;
    return vkp_device_check(device, result, "vkWaitForFences", error);
}

bool vkp_fence_is_done(VkpDevice *device, VkpFence *fence) {
    if (!fence->pending) return true;
    VkResult result = vkGetFenceStatus(device->handle, fence->handle);
    if (result == VK_ERROR_DEVICE_LOST) device->lost = true;
    fence->pending = result != VK_SUCCESS;
    return !fence->pending;
}

void vkp_fence_destroy(VkpDevice *device, VkpFence *fence) {
    if (fence->handle) vkDestroyFence(device->handle, fence->handle, NULL);
}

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
    fence->pending =
        vkp_fence_arm(device, fence, error) &&
        vkp_device_check(device, vkQueueSubmit(queue, 1, &info, fence->handle), "vkQueueSubmit", error);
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

bool vkp_batch_begin(VkpDevice *device, VkpBatch *batch, uint32_t family, VkpError *error) {
    if (!vkp_fence_wait(device, &batch->done, VKP_PATIENCE, error)) return false;
    if (!batch->commands && !vkp_commands_create(device, family, &batch->pool, &batch->commands, error))
        return false;
    /* Beginning resets a buffer in any state but that of recording. */
    if (batch->recording &&
        !vkp_check(vkResetCommandBuffer(batch->commands, 0), "vkResetCommandBuffer", error))
        return false;
    batch->recording = true;
    return vkp_commands_begin(batch->commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT, error);
}

bool vkp_batch_end(VkpBatch *batch, VkpError *error) {
    batch->recording = !vkp_check(vkEndCommandBuffer(batch->commands), "vkEndCommandBuffer", error);
    return !batch->recording;
}

void vkp_batch_destroy(VkpDevice *device, VkpBatch *batch) {
    if (batch->pool) vkDestroyCommandPool(device->handle, batch->pool, NULL);
    vkp_fence_destroy(device, &batch->done);
}

/* Vulkan promises every buffer a visible, coherent type, so nothing needs flushing. A cached one reads
 * faster. */
static uint32_t staging_memory_type(const VkpDevice *device, uint32_t allowed) {
    const VkMemoryPropertyFlags needed =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    uint32_t best = UINT32_MAX;
    for (uint32_t type = 0; type < device->memory.memoryTypeCount; type++) {
        VkMemoryPropertyFlags flags = device->memory.memoryTypes[type].propertyFlags;
        if (!(allowed >> type & 1) || (flags & needed) != needed) continue;
        if (flags & VK_MEMORY_PROPERTY_HOST_CACHED_BIT) return type;
        if (best == UINT32_MAX) best = type;
    }
    return best;
}

static bool back_with_memory(VkpDevice *device, VkpStaging *staging, VkpError *error) {
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->handle, staging->buffer, &needs);
    VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = staging_memory_type(device, needs.memoryTypeBits),
    };
    if (info.memoryTypeIndex == UINT32_MAX)
        return VKP_FAIL(error, "unsupported", "the GPU has no coherent memory that the CPU can reach");
    void *bytes = NULL;
    bool mapped = VKP_CREATE(vkAllocateMemory(device->handle, &info, NULL, &staging->memory),
                             "vkAllocateMemory", staging->memory, error) &&
                  vkp_check(vkBindBufferMemory(device->handle, staging->buffer, staging->memory, 0),
                            "vkBindBufferMemory", error) &&
                  vkp_check(vkMapMemory(device->handle, staging->memory, 0, VK_WHOLE_SIZE, 0, &bytes),
                            "vkMapMemory", error);
    staging->bytes = bytes;
    return mapped;
}

bool vkp_staging_resize(VkpDevice *device, VkpStaging *staging, size_t size, VkpError *error) {
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    vkp_staging_destroy(device, staging);
    bool made = VKP_CREATE(vkCreateBuffer(device->handle, &info, NULL, &staging->buffer), "vkCreateBuffer",
                           staging->buffer, error) &&
                back_with_memory(device, staging, error);
    if (made) staging->size = size;
    return made;
}

void vkp_staging_destroy(VkpDevice *device, VkpStaging *staging) {
    if (staging->buffer) vkDestroyBuffer(device->handle, staging->buffer, NULL);
    if (staging->memory) vkFreeMemory(device->handle, staging->memory, NULL);
    *staging = (VkpStaging){0};
}
