/* Swapchains: creating, acquiring and presenting. */
#include "watch.h"

static uint64_t surface_of(VkSwapchainKHR swapchain) {
    lock_layer();
    const Note *note = note_find(SWAPCHAIN_SURFACE, ID(swapchain));
    uint64_t surface = note ? note->owner : 0;
    unlock_layer();
    return surface;
}

static void record_swapchain(Record *record, const VkSwapchainCreateInfoKHR *info) {
    record_add(record, "format=%d,color_space=%d,present_mode=%d,min_image_count=%u,", info->imageFormat,
               info->imageColorSpace, info->presentMode, info->minImageCount);
    record_add(record, "extent={width=%u,height=%u},array_layers=%u,usage=%u,", info->imageExtent.width,
               info->imageExtent.height, info->imageArrayLayers, info->imageUsage);
    record_add(record, "sharing=%d,pre_transform=%d,composite_alpha=%d,clipped=%s,", info->imageSharingMode,
               info->preTransform, info->compositeAlpha, info->clipped ? "true" : "false");
    record_handle(record, "old_swapchain", ID(info->oldSwapchain));
    if (info->imageSharingMode == VK_SHARING_MODE_CONCURRENT)
        record_numbers(record, "families", info->pQueueFamilyIndices, info->queueFamilyIndexCount);
    const VkImageFormatListCreateInfo *views =
        find_struct(info->pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO);
    if (views) record_numbers(record, "view_formats", views->pViewFormats, views->viewFormatCount);
    const VkSwapchainPresentModesCreateInfoEXT *modes =
        find_struct(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT);
    if (modes) record_numbers(record, "present_modes", modes->pPresentModes, modes->presentModeCount);
}

static _Thread_local bool creating_at_reported_extent;

/* An answer is good for one creation, and only until the next frame. */
static bool use_reported_extent(const VkSwapchainCreateInfoKHR *info) {
    const Note *note = note_find(REPORTED_EXTENT, ID(info->surface));
    bool same = note && memcmp(&note->extent, &info->imageExtent, sizeof note->extent) == 0;
    note_remove(REPORTED_EXTENT, ID(info->surface));
    return same;
}

/* No program can win that race, as validation asks the size again. It has had two ids for the rule. */
bool is_about_live_resizing(const char *id) {
    static const char *const IDS[] = {"VUID-VkSwapchainCreateInfoKHR-imageExtent-01274",
                                      "VUID-VkSwapchainCreateInfoKHR-pNext-07781"};
    return creating_at_reported_extent && id && has_name(IDS, COUNT(IDS), id);
}

/* A failure retires oldSwapchain too. The fake half delivers it, so that validation sees that. */
static VkResult watch_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                         const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain) {
    Call call;
    call_begin_work(&call, "vkCreateSwapchainKHR", device, ID(info->surface));
    call.routine = false;
    fake_next_swapchain_result(call.fault);
    creating_at_reported_extent = use_reported_extent(info);
    call.result = call.next->vkCreateSwapchainKHR(device, info, allocator, swapchain);
    creating_at_reported_extent = false;
    if (call.result == VK_SUCCESS) note_add(SWAPCHAIN_SURFACE, ID(*swapchain))->owner = ID(info->surface);
    record_swapchain(&call.record, info);
    return call_end_creation(&call, "swapchain", ID(*swapchain));
}

static void watch_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                      const VkAllocationCallbacks *allocator) {
    Call call;
    call_begin_on(&call, "vkDestroySwapchainKHR", device, surface_of(swapchain), false);
    call.next->vkDestroySwapchainKHR(device, swapchain, allocator);
    note_remove(SWAPCHAIN_SURFACE, ID(swapchain));
    note_remove(STALE_SWAPCHAIN, ID(swapchain));
    note_remove_like(&(Note){.topic = PRESENTING_SEMAPHORE, .owner = ID(swapchain)}, false);
    call_end_destruction(&call, "swapchain", ID(swapchain));
}

static VkResult watch_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                                            VkImage *out) {
    Call call;
    if (call_begin_on(&call, "vkGetSwapchainImagesKHR", device, 0, out))
        call.result = call.next->vkGetSwapchainImagesKHR(device, swapchain, count, out);
    record_handle(&call.record, "swapchain", ID(swapchain));
    if (out && call.result == VK_SUCCESS) record_handles(&call.record, "images", out, *count);
    return call_end_list(&call, count);
}

/* A swapchain that was once out of date stays so. */
static VkResult lasting_staleness(VkSwapchainKHR swapchain, VkResult fault) {
    if (fault == VK_ERROR_OUT_OF_DATE_KHR) note_add(STALE_SWAPCHAIN, ID(swapchain));
    return fault >= 0 && note_find(STALE_SWAPCHAIN, ID(swapchain)) ? VK_ERROR_OUT_OF_DATE_KHR : fault;
}

static VkResult watch_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                          VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    Call call;
    call_begin_work(&call, "vkAcquireNextImageKHR", device, surface_of(swapchain));
    note_remove(REPORTED_EXTENT, call.surface);
    call.result = call.fault = lasting_staleness(swapchain, call.fault);
    if (call.fault == VK_SUCCESS || call.fault == VK_SUBOPTIMAL_KHR)
        call.result = call.next->vkAcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index);
    if (call.fault == VK_TIMEOUT) call_time_out(&call, timeout);
    if (call.result == VK_SUCCESS || call.result == VK_SUBOPTIMAL_KHR) {
        note_remove_like(&(Note){.topic = PRESENTING_SEMAPHORE, .owner = ID(swapchain), .index = *index},
                         true);
        record_add(&call.record, "index=%u,", *index);
    }
    record_handle(&call.record, "swapchain", ID(swapchain));
    record_handle(&call.record, "semaphore", ID(semaphore));
    record_add(&call.record, "timeout=%.9f,", (double)timeout / 1e9);
    return call_end(&call);
}

static const VkSwapchainPresentFenceInfoEXT *fences_of(const VkPresentInfoKHR *info) {
    return find_struct(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
}

/* Semaphores are paired with swapchains by position, which is how a program keeps one for each image. */
static void note_present(VkDevice device, VkQueue queue, const VkPresentInfoKHR *info) {
    const VkSwapchainPresentFenceInfoEXT *fences = fences_of(info);
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) {
        uint32_t at = i < info->swapchainCount ? i : 0;
        Note *note = note_add(PRESENTING_SEMAPHORE, ID(info->pWaitSemaphores[i]));
        note->device = device;
        note->owner = ID(info->pSwapchains[at]);
        note->index = info->pImageIndices[at];
        note->fence = fences ? ID(fences->pFences[at]) : 0;
    }
    for (uint32_t i = 0; fences && i < info->swapchainCount; i++) {
        if (!fences->pFences[i]) continue;
        Note *note = note_add(PRESENT_FENCE, ID(fences->pFences[i]));
        note->owner = i < info->waitSemaphoreCount ? ID(info->pWaitSemaphores[i]) : 0;
        note->data = queue;
    }
}

static void record_present(Record *record, const VkPresentInfoKHR *info) {
    const VkSwapchainPresentModeInfoEXT *modes =
        find_struct(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT);
    record_handles(record, "swapchains", info->pSwapchains, info->swapchainCount);
    record_numbers(record, "indices", info->pImageIndices, info->swapchainCount);
    record_handles(record, "waits", info->pWaitSemaphores, info->waitSemaphoreCount);
    if (modes) record_numbers(record, "present_modes", modes->pPresentModes, info->swapchainCount);
    if (fences_of(info)) record_handles(record, "fences", fences_of(info)->pFences, info->swapchainCount);
}

/* The swapchain that a fault is aimed at, else the first. */
static uint32_t target_of(const VkPresentInfoKHR *info) {
    uint32_t target = 0;
    lock_layer();
    read_commands();
    for (uint32_t i = 0; i < info->swapchainCount; i++)
        if (fault_aims_at("vkQueuePresentKHR", surface_of(info->pSwapchains[i]))) target = i;
    unlock_layer();
    return target;
}

/* With these results the present is still queued: its waits happen and the image goes back. */
static bool is_queued(VkResult result) {
    return result >= 0 || result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR;
}

static void spoil_results(Call *call, const VkPresentInfoKHR *info, uint32_t target) {
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        VkSwapchainKHR swapchain = info->pSwapchains[i];
        VkResult fault = i == target || !is_queued(call->fault) ? call->fault : VK_SUCCESS;
        if (fault >= 0 && note_find(LOST_SURFACE, surface_of(swapchain))) fault = VK_ERROR_SURFACE_LOST_KHR;
        fault = lasting_staleness(swapchain, fault);
        if (fault == VK_SUCCESS) continue;
        if (info->pResults) info->pResults[i] = fault;
        call->result = worse_result(call->result, fault);
    }
}

static VkResult watch_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    Call call;
    uint32_t target = target_of(info);
    call_begin_work(&call, "vkQueuePresentKHR", queue, surface_of(info->pSwapchains[target]));
    if (is_queued(call.fault)) {
        call.result = call.next->vkQueuePresentKHR(queue, info);
        note_present(call.chain->device, queue, info);
    }
    spoil_results(&call, info, target);
    record_queue(&call.record, queue);
    record_present(&call.record, info);
    return call_end(&call);
}

static VkResult watch_ReleaseSwapchainImagesEXT(VkDevice device,
                                                const VkReleaseSwapchainImagesInfoEXT *info) {
    Call call;
    if (call_begin_on(&call, "vkReleaseSwapchainImagesEXT", device, surface_of(info->swapchain), false))
        call.result = call.next->vkReleaseSwapchainImagesEXT(device, info);
    record_handle(&call.record, "swapchain", ID(info->swapchain));
    record_numbers(&call.record, "indices", info->pImageIndices, info->imageIndexCount);
    return call_end(&call);
}

static void record_point(Record *record, const char *key, VkXYColorEXT point) {
    record_add(record, "%s={x=%g,y=%g},", key, (double)point.x, (double)point.y);
}

static void watch_SetHdrMetadataEXT(VkDevice device, uint32_t count, const VkSwapchainKHR *swapchains,
                                    const VkHdrMetadataEXT *metadata) {
    Call call;
    call_begin(&call, "vkSetHdrMetadataEXT", device);
    call.next->vkSetHdrMetadataEXT(device, count, swapchains, metadata);
    record_handle(&call.record, "swapchain", ID(swapchains[0]));
    record_add(&call.record, "metadata={");
    record_point(&call.record, "red", metadata->displayPrimaryRed);
    record_point(&call.record, "green", metadata->displayPrimaryGreen);
    record_point(&call.record, "blue", metadata->displayPrimaryBlue);
    record_point(&call.record, "white", metadata->whitePoint);
    record_add(&call.record, "max_luminance=%g,min_luminance=%g,", (double)metadata->maxLuminance,
               (double)metadata->minLuminance);
    record_add(&call.record, "max_content_light_level=%g,max_frame_average_light_level=%g},",
               (double)metadata->maxContentLightLevel, (double)metadata->maxFrameAverageLightLevel);
    call_end(&call);
}

const Hook WATCH_SWAPCHAIN[] = {
    HOOK(watch, CreateSwapchainKHR),    HOOK(watch, DestroySwapchainKHR),
    HOOK(watch, GetSwapchainImagesKHR), HOOK(watch, AcquireNextImageKHR),
    HOOK(watch, QueuePresentKHR),       HOOK(watch, ReleaseSwapchainImagesEXT),
    HOOK(watch, SetHdrMetadataEXT),     {0},
};
