#include "sync.h"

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
