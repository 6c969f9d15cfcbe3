/* Gives the program the driver's swapchain where that can honour the settings, else a virtual one. */
#include "host.h"

Swapchain *swapchain_of(const Chain *chain, VkSwapchainKHR handle) {
    lock_layer();
    Swapchain *swapchain = chain->fake.swapchains;
    while (swapchain && swapchain->handle != handle) swapchain = swapchain->next;
    unlock_layer();
    return swapchain;
}

static Swapchain *virtual_of(const Chain *chain, VkSwapchainKHR handle) {
    Swapchain *swapchain = swapchain_of(chain, handle);
    return swapchain && swapchain->is_virtual ? swapchain : NULL;
}

static bool must_be_virtual(const Chain *chain, const VkSwapchainCreateInfoKHR *info) {
    static const char *const KEYS[] = {"virtual",     "capture",        "image_count",
                                       "image_order", "current_extent", "refresh_rate"};
    for (size_t i = 0; i < COUNT(KEYS); i++)
        if (setting(chain->fake.gpu, KEYS[i])) return true;
    return provides_function(chain, "vkReleaseSwapchainImagesEXT") || !driver_allows(chain->fake.gpu, info);
}

static VkResult create_real(Swapchain *swapchain, const VkSwapchainCreateInfoKHR *asked,
                            const VkAllocationCallbacks *allocator) {
    const Chain *chain = swapchain->chain;
    VkSwapchainCreateInfoKHR info = *asked;
    if (virtual_of(chain, info.oldSwapchain)) info.oldSwapchain = VK_NULL_HANDLE;
    if (chain->fake.has_families) info.imageSharingMode = VK_SHARING_MODE_EXCLUSIVE;
    return chain->next.vkCreateSwapchainKHR(chain->device, &info, allocator, &swapchain->handle);
}

void swapchain_retire(Swapchain *swapchain) {
    if (!swapchain || !swapchain->is_virtual) return;
    on_swapchain_ending(swapchain);
    swapchain->is_retired = true;
    if (swapchain->screen) screen_retire(swapchain->screen);
}

static VkResult VKAPI_CALL fake_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                                   const VkAllocationCallbacks *allocator,
                                                   VkSwapchainKHR *handle) {
    Chain *chain = chain_of(&fake_layer, device);
    swapchain_retire(swapchain_of(chain, info->oldSwapchain));
    Swapchain *swapchain = allocate(1, sizeof *swapchain);
    swapchain->chain = chain;
    swapchain->info = *info;
    swapchain->is_virtual = must_be_virtual(chain, info);
    VkResult result =
        swapchain->is_virtual ? virtual_create(swapchain, info) : create_real(swapchain, info, allocator);
    if (result != VK_SUCCESS) {
        free(swapchain);
        return result;
    }
    *handle = swapchain->handle;
    lock_layer();
    swapchain->next = chain->fake.swapchains;
    chain->fake.swapchains = swapchain;
    unlock_layer();
    return result;
}

static void VKAPI_CALL fake_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR handle,
                                                const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_layer, device);
    Swapchain *swapchain = swapchain_of(chain, handle), **link = &chain->fake.swapchains;
    if (!swapchain) return;
    lock_layer();
    while (*link != swapchain) link = &(*link)->next;
    *link = swapchain->next;
    unlock_layer();
    swapchain_retire(swapchain);
    if (swapchain->is_virtual)
        virtual_destroy(swapchain);
    else
        chain->next.vkDestroySwapchainKHR(device, handle, allocator);
    free(swapchain);
}

static VkResult VKAPI_CALL fake_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count,
                                                      VkImage *out) {
    const Chain *chain = chain_of(&fake_layer, device);
    const Swapchain *swapchain = virtual_of(chain, handle);
    if (!swapchain) return chain->next.vkGetSwapchainImagesKHR(device, handle, count, out);
    return enumerate((const void *)swapchain->images, swapchain->count, sizeof(VkImage), count, out);
}

/* Like most real drivers, and unlike lavapipe, ours is out of date once the surface has another size. */
static VkResult check_extent(const Swapchain *swapchain) {
    if (!swapchain) return VK_SUCCESS;
    Gpu gpu = swapchain->chain->fake.gpu;
    if (!swapchain->is_virtual && !setting(gpu, "current_extent")) return VK_SUCCESS;
    VkSurfaceCapabilitiesKHR caps;
    VkResult result = fake_capabilities(gpu, swapchain->info.surface, &caps);
    if (result != VK_SUCCESS || caps.currentExtent.width == UINT32_MAX) return result;
    bool scales = !vkp_same_extent(caps.minImageExtent, caps.maxImageExtent);
    bool fits = vkp_same_extent(caps.currentExtent, swapchain->info.imageExtent) ||
                (scales && vkp_same_extent(caps.currentExtent, swapchain->surface_extent));
    return fits ? VK_SUCCESS : VK_ERROR_OUT_OF_DATE_KHR;
}

static VkResult VKAPI_CALL fake_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
                                                    VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    const Chain *chain = chain_of(&fake_layer, device);
    Swapchain *swapchain = swapchain_of(chain, handle);
    VkResult result = check_extent(swapchain);
    if (result != VK_SUCCESS) return result;
    result = swapchain && swapchain->is_virtual
                 ? virtual_acquire(swapchain, timeout, semaphore, fence, index)
                 : chain->next.vkAcquireNextImageKHR(device, handle, timeout, semaphore, fence, index);
    return result == VK_NOT_READY && timeout ? VK_TIMEOUT : result;
}

static VkResult VKAPI_CALL fake_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                                     uint32_t *index) {
    PFN_vkAcquireNextImageKHR acquire =
        (PFN_vkAcquireNextImageKHR)chain_hook(&fake_layer, "vkAcquireNextImageKHR");
    return acquire(device, info->swapchain, info->timeout, info->semaphore, info->fence, index);
}

static void consume_waits(Chain *chain, const VkPresentInfoKHR *info) {
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) {
        VkSubmitInfo submit = {
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
            .waitSemaphoreCount = 1,
            .pWaitSemaphores = &info->pWaitSemaphores[i],
            .pWaitDstStageMask = &stage,
        };
        submit_own(chain, &submit, VK_NULL_HANDLE);
    }
}

static VkResult present_one(Chain *chain, const VkPresentInfoKHR *info, uint32_t at) {
    VkPresentInfoKHR one = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .swapchainCount = 1,
        .pSwapchains = &info->pSwapchains[at],
        .pImageIndices = &info->pImageIndices[at],
    };
    VkFence fence = VK_NULL_HANDLE;
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentFenceInfoEXT one_fence = {VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT, NULL, 1,
                                                &fence};
    const VkSwapchainPresentFenceInfoEXT *fences = find_struct(info, one_fence.sType);
    if (fences) fence = fences->pFences[at];
    if (fences) one.pNext = &one_fence;
#endif
    Swapchain *swapchain = virtual_of(chain, info->pSwapchains[at]);
    if (!swapchain) return present_real(chain, chain->fake.real_queue, &one);
    virtual_present(swapchain, info, at, fence);
    return check_extent(swapchain);
}

static VkResult VKAPI_CALL fake_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    Chain *chain = chain_of(&fake_layer, queue);
    bool all_real = true;
    for (uint32_t i = 0; i < info->swapchainCount; i++) all_real &= !virtual_of(chain, info->pSwapchains[i]);
    if (all_real) return present_real(chain, queue, info);
    VkResult worst = check_room_for_timings(info);
    consume_waits(chain, info);
    if (worst != VK_SUCCESS) return worst;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        VkResult result = present_one(chain, info, i);
        if (info->pResults) info->pResults[i] = result;
        worst = worse_result(worst, result);
    }
    return worst;
}

#ifdef VK_EXT_swapchain_maintenance1
static VkResult VKAPI_CALL fake_ReleaseSwapchainImagesEXT(VkDevice device,
                                                          const VkReleaseSwapchainImagesInfoEXT *info) {
    const Chain *chain = chain_of(&fake_layer, device);
    Swapchain *swapchain = virtual_of(chain, info->swapchain);
    PFN_vkReleaseSwapchainImagesEXT release = chain->next.vkReleaseSwapchainImagesEXT;
    if (!swapchain) return (release ? release : chain->next.vkReleaseSwapchainImages)(device, info);
    for (uint32_t i = 0; i < info->imageIndexCount; i++)
        swapchain->acquired[info->pImageIndices[i] % MAX_IMAGES] = false;
    return VK_SUCCESS;
}
#endif

static void VKAPI_CALL fake_SetHdrMetadataEXT(VkDevice device, uint32_t count,
                                              const VkSwapchainKHR *swapchains,
                                              const VkHdrMetadataEXT *metadata) {
    const Chain *chain = chain_of(&fake_layer, device);
    for (uint32_t i = 0; i < count; i++)
        if (!provides_function(chain, "vkSetHdrMetadataEXT") && !virtual_of(chain, swapchains[i]))
            chain->next.vkSetHdrMetadataEXT(device, 1, &swapchains[i], &metadata[i]);
}

const Hook FAKE_SWAPCHAINS[] = {
    HOOK(fake, CreateSwapchainKHR),
    HOOK(fake, DestroySwapchainKHR),
    HOOK(fake, GetSwapchainImagesKHR),
    HOOK(fake, AcquireNextImageKHR),
    HOOK(fake, AcquireNextImage2KHR),
    HOOK(fake, QueuePresentKHR),
    HOOK(fake, SetHdrMetadataEXT),
#ifdef VK_EXT_swapchain_maintenance1
    HOOK(fake, ReleaseSwapchainImagesEXT),
    {"vkReleaseSwapchainImagesKHR", (PFN_vkVoidFunction)fake_ReleaseSwapchainImagesEXT},
#endif
    {0},
};
