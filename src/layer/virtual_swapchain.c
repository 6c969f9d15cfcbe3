/* A swapchain made of ordinary images. */
#include "host.h"

VkResult allocate_memory(const Chain *chain, VkMemoryRequirements needs, VkMemoryPropertyFlags wanted,
                         VkDeviceMemory *memory) {
    VkPhysicalDeviceMemoryProperties types;
    chain->fake.gpu.next->vkGetPhysicalDeviceMemoryProperties(chain->fake.gpu.real, &types);
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 .allocationSize = needs.size};
    for (; info.memoryTypeIndex < types.memoryTypeCount; info.memoryTypeIndex++)
        if (needs.memoryTypeBits >> info.memoryTypeIndex & 1 &&
            (types.memoryTypes[info.memoryTypeIndex].propertyFlags & wanted) == wanted)
            return chain->next.vkAllocateMemory(chain->device, &info, NULL, memory);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

/* An image that is copied to the window is laid out as the GPU likes. Any other can be read by the CPU. */
static VkResult add_image(Swapchain *swapchain, const VkSwapchainCreateInfoKHR *asked) {
    const Chain *chain = swapchain->chain;
    bool is_copied = setting(chain->fake.gpu, "mirror") != NULL;
    bool is_mutable = asked->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    uint32_t at = swapchain->count++;
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = is_mutable ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = asked->imageFormat,
        .extent = {asked->imageExtent.width, asked->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = asked->imageArrayLayers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = is_copied ? VK_IMAGE_TILING_OPTIMAL : VK_IMAGE_TILING_LINEAR,
        .usage = asked->imageUsage | (is_copied ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0),
    };
    VkResult result = chain->next.vkCreateImage(chain->device, &info, NULL, &swapchain->images[at]);
    if (result != VK_SUCCESS) return result;
    VkMemoryRequirements needs;
    chain->next.vkGetImageMemoryRequirements(chain->device, swapchain->images[at], &needs);
    result = allocate_memory(
        chain, needs, is_copied ? VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT : VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
        &swapchain->memory[at]);
    if (result != VK_SUCCESS) return result;
    return chain->next.vkBindImageMemory(chain->device, swapchain->images[at], swapchain->memory[at], 0);
}

VkResult virtual_create(Swapchain *swapchain, const VkSwapchainCreateInfoKHR *info) {
    Gpu gpu = swapchain->chain->fake.gpu;
    VkSurfaceCapabilitiesKHR caps;
    if (fake_capabilities(gpu, info->surface, &caps) == VK_SUCCESS)
        swapchain->surface_extent = caps.currentExtent;
    swapchain->handle = (VkSwapchainKHR)(uintptr_t)swapchain;
    swapchain->screen = screen_create(gpu, swapchain->handle, info->flags);
    int64_t count = setting_number(gpu, "image_count", info->minImageCount);
    bool possible = count <= MAX_IMAGES && info->imageFormat && vkp_has_area(info->imageExtent);
    VkResult result = possible ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED;
    while (result == VK_SUCCESS && swapchain->count < count) result = add_image(swapchain, info);
    if (result != VK_SUCCESS) virtual_destroy(swapchain);
    return result;
}

void virtual_destroy(Swapchain *swapchain) {
    if (swapchain->screen) screen_destroy(swapchain->screen);
    Chain *chain = swapchain->chain;
    /* Our own submissions may still use the program's semaphores, which it is about to destroy. */
    await_own(chain);
    for (uint32_t i = 0; i < swapchain->count; i++) {
        chain->next.vkDestroyImage(chain->device, swapchain->images[i], NULL);
        chain->next.vkFreeMemory(chain->device, swapchain->memory[i], NULL);
    }
}

static bool pick_image(Swapchain *swapchain, uint32_t *index) {
    const Setting *order = setting(swapchain->chain->fake.gpu, "image_order");
    uint32_t turn = swapchain->turn++;
    uint32_t wanted = order ? (uint32_t)order->numbers[turn % order->count] : turn;
    for (uint32_t step = 0; step < swapchain->count; step++) {
        uint32_t candidate = (wanted + step) % swapchain->count;
        if (swapchain->acquired[candidate] ||
            (swapchain->screen && screen_holds(swapchain->screen, candidate, swapchain->count == 1)))
            continue;
        *index = candidate;
        return true;
    }
    return false;
}

VkResult virtual_acquire(Swapchain *swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                         uint32_t *index) {
    for (int64_t deadline = deadline_after(timeout); !pick_image(swapchain, index);) {
        if (!swapchain->screen || clock_now() >= deadline) return VK_NOT_READY;
        if (!display_await_frame(deadline)) return VK_NOT_READY;
    }
    swapchain->acquired[*index] = true;
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .signalSemaphoreCount = semaphore ? 1 : 0,
        .pSignalSemaphores = &semaphore,
    };
    VkResult result = submit_own(swapchain->chain, &submit, fence);
    return result == VK_SUCCESS ? await_own(swapchain->chain) : result;
}

void virtual_present(Swapchain *swapchain, const VkPresentInfoKHR *info, uint32_t at, VkFence fence) {
    uint32_t index = info->pImageIndices[at];
    if (fence) submit_own(swapchain->chain, NULL, fence);
    await_own(swapchain->chain);
    swapchain->acquired[index] = false;
#ifdef VK_EXT_swapchain_maintenance1
    const VkSwapchainPresentModeInfoEXT *modes =
        find_struct(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT);
    if (modes) swapchain->info.presentMode = modes->pPresentModes[at];
#endif
    if (swapchain->screen) screen_present(swapchain->screen, index, swapchain->info.presentMode, info, at);
    on_image_presented(swapchain, index);
}
