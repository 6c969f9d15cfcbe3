/* Gives the program the driver's swapchain where that can honour the fakes, else a virtual one. */
#include "fake.h"

typedef struct {
    VirtualSwapchain *stand_in; /* NULL: the driver's */
    VkSurfaceKHR surface;
    VkExtent2D extent;
    bool is_spoilt;
} Swapchain;

static VkResult next_result;

void fake_next_swapchain_result(VkResult result) {
    next_result = result;
}

static Swapchain *swapchain_of(VkSwapchainKHR handle) {
    const Note *note = note_find(FAKE_SWAPCHAIN, ID(handle));
    return note ? note->data : NULL;
}

static VirtualSwapchain *stand_in_for(VkSwapchainKHR handle) {
    const Swapchain *swapchain = swapchain_of(handle);
    return swapchain ? swapchain->stand_in : NULL;
}

static bool needs_stand_in(const Chain *chain, const VkSwapchainCreateInfoKHR *info) {
    static const char *const KEYS[] = {"virtual",     "capture",        "image_count",
                                       "image_order", "current_extent", "refresh_rate"};
    Gpu gpu = gpu_of(chain->fake.gpu);
    for (size_t i = 0; i < COUNT(KEYS); i++)
        if (setting(gpu.index, KEYS[i])) return true;
    return chain->fake.has_maintenance1 || !driver_allows(gpu, info);
}

static VkResult create_real(const Chain *chain, const VkSwapchainCreateInfoKHR *asked,
                            const VkAllocationCallbacks *allocator, VkSwapchainKHR *handle) {
    VkSwapchainCreateInfoKHR info = *asked;
    if (stand_in_for(info.oldSwapchain)) info.oldSwapchain = VK_NULL_HANDLE;
    if (chain->fake.has_families) info.imageSharingMode = VK_SHARING_MODE_EXCLUSIVE;
    return chain->next.vkCreateSwapchainKHR(chain->device, &info, allocator, handle);
}

static VkResult fake_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                        const VkAllocationCallbacks *allocator, VkSwapchainKHR *handle) {
    const Chain *chain = chain_of(&fake_half, device);
    if (stand_in_for(info->oldSwapchain)) virtual_retire(stand_in_for(info->oldSwapchain));
    if (next_result != VK_SUCCESS) return next_result;
    VirtualSwapchain *stand_in = NULL;
    VkResult result = needs_stand_in(chain, info) ? virtual_create(chain, info, &stand_in)
                                                  : create_real(chain, info, allocator, handle);
    if (result != VK_SUCCESS) return result;
    if (stand_in) *handle = (VkSwapchainKHR)stand_in;
    Swapchain *swapchain = allocate(1, sizeof *swapchain);
    *swapchain = (Swapchain){stand_in, info->surface, info->imageExtent, false};
    swapchain->is_spoilt =
        info->oldSwapchain && setting(gpu_of(chain->fake.gpu).index, "spoils_replacements");
    note_add(FAKE_SWAPCHAIN, ID(*handle))->data = swapchain;
    return result;
}

static void fake_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR handle,
                                     const VkAllocationCallbacks *allocator) {
    if (stand_in_for(handle))
        virtual_destroy(stand_in_for(handle));
    else
        chain_of(&fake_half, device)->next.vkDestroySwapchainKHR(device, handle, allocator);
    free(swapchain_of(handle));
    note_remove(FAKE_SWAPCHAIN, ID(handle));
}

static VkResult fake_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count,
                                           VkImage *out) {
    if (stand_in_for(handle)) return virtual_images(stand_in_for(handle), count, out);
    return chain_of(&fake_half, device)->next.vkGetSwapchainImagesKHR(device, handle, count, out);
}

/* Like most real drivers, and unlike lavapipe, ours is out of date once the surface has another size. */
static VkResult check_extent(const Chain *chain, VkSwapchainKHR handle) {
    Gpu gpu = gpu_of(chain->fake.gpu);
    const Swapchain *swapchain = swapchain_of(handle);
    if (!swapchain || (!swapchain->stand_in && !setting(gpu.index, "current_extent"))) return VK_SUCCESS;
    VkSurfaceCapabilitiesKHR caps;
    VkResult result = fake_capabilities(gpu, swapchain->surface, &caps);
    if (result != VK_SUCCESS || caps.currentExtent.width == UINT32_MAX) return result;
    bool fits = caps.currentExtent.width == swapchain->extent.width &&
                caps.currentExtent.height == swapchain->extent.height;
    return fits ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR;
}

static VkResult fake_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
                                         VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    const Chain *chain = chain_of(&fake_half, device);
    VkResult result = check_extent(chain, handle);
    if (result != VK_SUCCESS) return result;
    const Swapchain *swapchain = swapchain_of(handle);
    result = stand_in_for(handle)
                 ? virtual_acquire(stand_in_for(handle), timeout, semaphore, fence, index)
                 : chain->next.vkAcquireNextImageKHR(device, handle, timeout, semaphore, fence, index);
    if (result == VK_SUCCESS && swapchain && swapchain->is_spoilt) return VK_SUBOPTIMAL_KHR;
    return result == VK_NOT_READY && timeout ? VK_TIMEOUT : result;
}

static void consume_waits(const Chain *chain, const VkPresentInfoKHR *info) {
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) {
        VkSubmitInfo submit = {
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
            .waitSemaphoreCount = 1,
            .pWaitSemaphores = &info->pWaitSemaphores[i],
            .pWaitDstStageMask = &stage,
        };
        chain->next.vkQueueSubmit(chain->fake.real_queue, 1, &submit, VK_NULL_HANDLE);
    }
}

static VkResult present_one(const Chain *chain, const VkPresentInfoKHR *info, uint32_t at) {
    const VkSwapchainPresentFenceInfoEXT *fences =
        find_struct(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    VkSwapchainKHR handle = info->pSwapchains[at];
    if (stand_in_for(handle)) {
        virtual_present(stand_in_for(handle), info, at, fences ? fences->pFences[at] : VK_NULL_HANDLE);
        return check_extent(chain, handle);
    }
    VkSwapchainPresentFenceInfoEXT fence = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
        .swapchainCount = 1,
        .pFences = fences ? &fences->pFences[at] : NULL,
    };
    VkPresentInfoKHR one = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = fences ? &fence : NULL,
        .swapchainCount = 1,
        .pSwapchains = &handle,
        .pImageIndices = &info->pImageIndices[at],
    };
    return chain->next.vkQueuePresentKHR(chain->fake.real_queue, &one);
}

static VkResult fake_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    const Chain *chain = chain_of(&fake_half, queue);
    bool all_real = true;
    for (uint32_t i = 0; i < info->swapchainCount; i++) all_real &= !stand_in_for(info->pSwapchains[i]);
    if (all_real) return chain->next.vkQueuePresentKHR(real_queue(chain, queue), info);
    consume_waits(chain, info);
    VkResult worst = VK_SUCCESS;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        VkResult result = present_one(chain, info, i);
        if (info->pResults) info->pResults[i] = result;
        worst = worse_result(worst, result);
    }
    return worst;
}

static VkResult fake_ReleaseSwapchainImagesEXT(VkDevice device, const VkReleaseSwapchainImagesInfoEXT *info) {
    VirtualSwapchain *stand_in = stand_in_for(info->swapchain);
    if (!stand_in) return chain_of(&fake_half, device)->next.vkReleaseSwapchainImagesEXT(device, info);
    for (uint32_t i = 0; i < info->imageIndexCount; i++) virtual_release(stand_in, info->pImageIndices[i]);
    return VK_SUCCESS;
}

static void fake_SetHdrMetadataEXT(VkDevice device, uint32_t count, const VkSwapchainKHR *swapchains,
                                   const VkHdrMetadataEXT *metadata) {
    const Chain *chain = chain_of(&fake_half, device);
    for (uint32_t i = 0; i < count; i++)
        if (!chain->fake.has_hdr_metadata && !stand_in_for(swapchains[i]))
            chain->next.vkSetHdrMetadataEXT(device, 1, &swapchains[i], &metadata[i]);
}

static VkResult fake_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                   uint64_t timeout) {
    if (!display_await_gpu(timeout)) return VK_TIMEOUT;
    /* The real GPU's time must not show on the simulated clock. */
    return chain_of(&fake_half, device)
        ->next.vkWaitForFences(device, count, fences, all, clock_is_simulated() ? UINT64_MAX : timeout);
}

const Hook FAKE_SWAPCHAINS[] = {
    HOOK(fake, WaitForFences),
    HOOK(fake, CreateSwapchainKHR),
    HOOK(fake, DestroySwapchainKHR),
    HOOK(fake, GetSwapchainImagesKHR),
    HOOK(fake, AcquireNextImageKHR),
    HOOK(fake, QueuePresentKHR),
    HOOK(fake, ReleaseSwapchainImagesEXT),
    HOOK(fake, SetHdrMetadataEXT),
    {0},
};
