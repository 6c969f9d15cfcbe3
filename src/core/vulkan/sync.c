#include "sync.h"

bool vkp_semaphore_ensure(VkpVulkan *vulkan, VkSemaphore *semaphore, VkpError *error) {
    static const VkSemaphoreCreateInfo INFO = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    return *semaphore || VKP_CREATE(vulkan->vkCreateSemaphore(vulkan->device, &INFO, NULL, semaphore),
                                    "vkCreateSemaphore", *semaphore, error);
}

void vkp_semaphore_destroy(const VkpVulkan *vulkan, VkSemaphore semaphore) {
    if (semaphore) vulkan->vkDestroySemaphore(vulkan->device, semaphore, NULL);
}

bool vkp_fence_arm(VkpVulkan *vulkan, VkpFence *fence, VkpError *error) {
    static const VkFenceCreateInfo INFO = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    if (fence->handle)
        return vkp_check_device(vulkan, vulkan->vkResetFences(vulkan->device, 1, &fence->handle),
                                "vkResetFences", error);
    return VKP_CREATE(vulkan->vkCreateFence(vulkan->device, &INFO, NULL, &fence->handle), "vkCreateFence",
                      fence->handle, error);
}

bool vkp_fence_wait(VkpVulkan *vulkan, VkpFence *fence, double timeout, VkpError *error) {
    if (!fence->pending) return true;
    VkResult result =
        vulkan->vkWaitForFences(vulkan->device, 1, &fence->handle, VK_TRUE, vkp_nanoseconds(timeout));
    if (result == VK_TIMEOUT)
        return VKP_FAIL(error, VKP_TIMEOUT, "the GPU has not finished earlier work; try again");
    fence->pending = result != VK_SUCCESS;
    return vkp_check_device(vulkan, result, "vkWaitForFences", error);
}

bool vkp_fence_is_done(VkpVulkan *vulkan, VkpFence *fence) {
    if (!fence->pending) return true;
    VkResult result = vulkan->vkGetFenceStatus(vulkan->device, fence->handle);
    if (result == VK_ERROR_DEVICE_LOST) vulkan->lost = true;
    fence->pending = result != VK_SUCCESS;
    return !fence->pending;
}

void vkp_fence_destroy(VkpVulkan *vulkan, VkpFence *fence) {
    if (fence->handle) vulkan->vkDestroyFence(vulkan->device, fence->handle, NULL);
}

bool vkp_submit_with(VkpVulkan *vulkan, VkQueue queue, const VkpSubmission *submission, VkFence fence,
                     VkpError *error) {
    static const VkPipelineStageFlags STAGES = VKP_WAITING_STAGES;
    VkCommandBuffer commands[VKP_COUNT(submission->commands)];
    uint32_t count = 0;
    for (uint32_t i = 0; i < VKP_COUNT(commands); i++)
        if (submission->commands[i]) commands[count++] = submission->commands[i];
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = submission->wait ? 1 : 0,
        .pWaitSemaphores = &submission->wait,
        .pWaitDstStageMask = &STAGES,
        .commandBufferCount = count,
        .pCommandBuffers = commands,
        .signalSemaphoreCount = submission->signal ? 1 : 0,
        .pSignalSemaphores = &submission->signal,
    };
    vkp_lock_queue(vulkan, queue, true);
    VkResult result = vulkan->vkQueueSubmit(queue, 1, &info, fence);
    vkp_lock_queue(vulkan, queue, false);
    return vkp_check_device(vulkan, result, "vkQueueSubmit", error);
}

bool vkp_submit(VkpVulkan *vulkan, VkQueue queue, const VkpSubmission *submission, VkpFence *fence,
                VkpError *error) {
    fence->pending = vkp_fence_arm(vulkan, fence, error) &&
                     vkp_submit_with(vulkan, queue, submission, fence->handle, error);
    return fence->pending;
}

bool vkp_wait_for_queue(VkpVulkan *vulkan, VkQueue queue, VkpError *error) {
    vkp_lock_queue(vulkan, queue, true);
    VkResult result = vulkan->vkQueueWaitIdle(queue);
    vkp_lock_queue(vulkan, queue, false);
    return vkp_check_device(vulkan, result, "vkQueueWaitIdle", error);
}

bool vkp_commands_create(VkpVulkan *vulkan, uint32_t family, VkCommandPool *pool, VkCommandBuffer *commands,
                         VkpError *error) {
    VkCommandPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = family,
    };
    if (!*pool && !VKP_CREATE(vulkan->vkCreateCommandPool(vulkan->device, &pool_info, NULL, pool),
                              "vkCreateCommandPool", *pool, error))
        return false;
    VkCommandBufferAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = *pool,
        .commandBufferCount = 1,
    };
    return VKP_CREATE(vulkan->vkAllocateCommandBuffers(vulkan->device, &info, commands),
                      "vkAllocateCommandBuffers", *commands, error);
}

bool vkp_commands_begin(const VkpVulkan *vulkan, VkCommandBuffer commands, VkCommandBufferUsageFlags usage,
                        VkpError *error) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, .flags = usage};
    return vkp_check(vulkan->vkBeginCommandBuffer(commands, &info), "vkBeginCommandBuffer", error);
}
