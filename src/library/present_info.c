#include "present_info.h"

#include "recreate.h"
#include "retired.h"
#include "timing.h"

enum { MOST = VKP_MAX_PRESENTED_AT_ONCE };

typedef struct {
#ifdef VK_EXT_swapchain_maintenance1
    VkSwapchainPresentFenceInfoEXT fences;
    VkSwapchainPresentModeInfoEXT modes_info;
    VkPresentModeKHR modes[MOST];
#endif
    /* VkPresentIdKHR and VkPresentId2KHR have this shape, and older headers neither. */
    struct {
        VkStructureType sType;
        const void *pNext;
        uint32_t swapchainCount;
        const uint64_t *pPresentIds;
    } ids_info;
    uint64_t ids[MOST];
    VkPresentTimesInfoGOOGLE times_info;
    VkPresentTimeGOOGLE times[MOST];
} Structs;

static VkpPresentTag tag_of(const VkpPresenter *presenter) {
    return presenter->timing.source ? presenter->timing.source->tag : VKP_NO_TAG;
}

/* Present timing can refuse a present, and then it must be clear whose. */
bool vkp_can_present_together(const VkpPresenter *a, const VkpPresenter *b) {
    return vkp_chain(a)->lists_modes == vkp_chain(b)->lists_modes && tag_of(a) == tag_of(b) &&
           !(a->timing.source && a->timing.source->present_next) &&
           !(b->timing.source && b->timing.source->present_next);
}

static const void *chain_maintenance1(VkpPresenter *const *presenters, uint32_t count, Structs *structs,
                                      VkFence *fences, const void *next) {
#ifdef VK_EXT_swapchain_maintenance1
    bool has_fences = false;
    for (uint32_t i = 0; i < count; i++) {
        fences[i] = vkp_present_fence(presenters[i], presenters[i]->frame.image);
        has_fences |= fences[i] != VK_NULL_HANDLE;
        structs->modes[i] = (VkPresentModeKHR)vkp_chain(presenters[i])->config.present_mode;
    }
    structs->fences = (VkSwapchainPresentFenceInfoEXT){VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
                                                       (void *)next, count, fences};
    if (has_fences) next = &structs->fences;
    structs->modes_info = (VkSwapchainPresentModeInfoEXT){VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
                                                          (void *)next, count, structs->modes};
    if (vkp_chain(presenters[0])->lists_modes) next = &structs->modes_info;
#else
    (void)presenters, (void)count, (void)structs, (void)fences;
#endif
    return next;
}

/* An id of 0 is none, and so is a desired time of 0. */
static const void *chain_tags(VkpPresenter *const *presenters, uint32_t count, Structs *structs) {
    for (uint32_t i = 0; i < count; i++) {
        structs->ids[i] = vkp_next_number(presenters[i]) + 1;
        structs->times[i] = (VkPresentTimeGOOGLE){(uint32_t)structs->ids[i], 0};
    }
    VkpPresentTag tag = tag_of(presenters[0]);
    structs->times_info =
        (VkPresentTimesInfoGOOGLE){VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, NULL, count, structs->times};
    structs->ids_info.sType = (VkStructureType)tag;
    structs->ids_info.pNext = presenters[0]->timing.source->present_next;
    structs->ids_info.swapchainCount = count;
    structs->ids_info.pPresentIds = structs->ids;
    return tag == VKP_PRESENT_TIME_TAG ? (const void *)&structs->times_info : &structs->ids_info;
}

static VkResult call(const VkpPresenter *presenter, const VkPresentInfoKHR *info) {
    VkQueue queue = presenter->info.present_queue;
    vkp_lock_queue(&presenter->vulkan, queue, true);
    VkResult result = presenter->vulkan.vkQueuePresentKHR(queue, info);
    vkp_lock_queue(&presenter->vulkan, queue, false);
    return result;
}

/* Drivers differ on whether the refused present has used up its semaphore and its fence. So this one does
 * without both, and they retire with the swapchain. */
static VkResult call_again(VkpPresenter *presenter, VkPresentInfoKHR *info, VkFence *fence) {
    vkp_in_flight_await_latest(&presenter->in_flight, VKP_GPU_TIMEOUT);
    info->waitSemaphoreCount = 0;
    *fence = VK_NULL_HANDLE;
    vkp_fit_note_spoiled(presenter);
    return call(presenter, info);
}

VkResult vkp_queue_present(VkpPresenter *const *presenters, uint32_t count, VkpPresentOutcome *outcome) {
    VkSwapchainKHR handles[MOST];
    VkSemaphore waits[MOST];
    uint32_t indices[MOST];
    for (uint32_t i = 0; i < count; i++) {
        handles[i] = vkp_chain(presenters[i])->info.handle;
        waits[i] = presenters[i]->frame.wait;
        indices[i] = presenters[i]->frame.given.index;
        outcome->fences[i] = VK_NULL_HANDLE;
        outcome->results[i] = VK_RESULT_MAX_ENUM;
        if (presenters[i]->timing.source) vkp_timing_before_present(presenters[i]);
    }
    VkpPresenter *first = presenters[0];
    Structs structs;
    const void *next = tag_of(first) == VKP_NO_TAG ? NULL : chain_tags(presenters, count, &structs);
    if (first->vulkan.features & VKP_FEATURE_SWAPCHAIN_MAINTENANCE1)
        next = chain_maintenance1(presenters, count, &structs, outcome->fences, next);
    VkPresentInfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, next, count, waits, count, handles, indices,
                             count > 1 ? outcome->results : NULL};
    VkResult result = call(first, &info);
    VkpSource *source = first->timing.source;
    if (result >= 0 || !source || !source->type->mend_present || !source->type->mend_present(source, result))
        return result;
    return call_again(first, &info, &outcome->fences[0]);
}
