/* Submissions and waits. Holds the program to the rule that a semaphore given to a present is busy until that
 * image is acquired again, the present's fence is seen to signal, or the device is idle. */
#include "watch.h"

static void watch_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    Call call;
    call_begin(&call, "vkGetDeviceQueue", device);
    call.next->vkGetDeviceQueue(device, family, index, queue);
    Note *note = note_add(QUEUE_FAMILY, ID(*queue));
    note->index = family;
    note->device = device;
    record_queue(&call.record, *queue);
    call_end(&call);
}

void record_queue(Record *record, VkQueue queue) {
    const Note *note = note_find(QUEUE_FAMILY, ID(queue));
    record_handle(record, "queue", ID(queue));
    if (note) record_add(record, "family=%u,", note->index);
}

static void check_signals(const VkSubmitInfo *submit) {
    for (uint32_t i = 0; i < submit->signalSemaphoreCount; i++) {
        note_remove(RELEASED_SEMAPHORE, ID(submit->pSignalSemaphores[i]));
        if (note_find(PRESENTING_SEMAPHORE, ID(submit->pSignalSemaphores[i])))
            report("layer-present-semaphore-reused",
                   "a submission signals a semaphore that a present may still be waiting on");
    }
}

static VkResult watch_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits, VkFence fence) {
    Call call;
    if (call_begin_work(&call, "vkQueueSubmit", queue, 0)) {
        for (uint32_t i = 0; i < count; i++) check_signals(&submits[i]);
        call.result = call.next->vkQueueSubmit(queue, count, submits, fence);
    }
    record_queue(&call.record, queue);
    record_handle(&call.record, "fence", ID(fence));
    if (count) {
        record_handles(&call.record, "waits", submits->pWaitSemaphores, submits->waitSemaphoreCount);
        record_handles(&call.record, "signals", submits->pSignalSemaphores, submits->signalSemaphoreCount);
        record_handles(&call.record, "buffers", submits->pCommandBuffers, submits->commandBufferCount);
    }
    return call_end(&call);
}

static VkResult end_idle(Call *call) {
    if (call->result == VK_SUCCESS)
        note_remove_like(&(Note){.topic = PRESENTING_SEMAPHORE, .device = call->chain->device}, false);
    call->routine = false;
    return call_end(call);
}

static VkResult watch_QueueWaitIdle(VkQueue queue) {
    Call call;
    if (call_begin_work(&call, "vkQueueWaitIdle", queue, 0)) call.result = call.next->vkQueueWaitIdle(queue);
    record_queue(&call.record, queue);
    return end_idle(&call);
}

static VkResult watch_DeviceWaitIdle(VkDevice device) {
    Call call;
    if (call_begin_work(&call, "vkDeviceWaitIdle", device, 0))
        call.result = call.next->vkDeviceWaitIdle(device);
    return end_idle(&call);
}

static bool any_is_stuck(uint32_t count, const VkFence *fences) {
    if (!setting(ANY_GPU, "stuck_present_fences")) return false;
    for (uint32_t i = 0; i < count; i++)
        if (note_find(PRESENT_FENCE, ID(fences[i]))) return true;
    return false;
}

static void see_signalled(VkFence fence) {
    note_remove_like(&(Note){.topic = PRESENTING_SEMAPHORE, .fence = ID(fence)}, false);
    const Note *present = note_find(PRESENT_FENCE, ID(fence));
    if (present && present->owner) note_add(RELEASED_SEMAPHORE, present->owner)->data = present->data;
}

/* A signalled present fence frees the present's semaphore. Debian 12's validation does not know that, and its
 * own thread may not have finished with the present yet, so it is made to catch up. */
void forget_sync_object(const Call *call, uint64_t handle) {
    const Note *released = note_find(RELEASED_SEMAPHORE, handle);
    const Chain *faked = released ? chain_find(&fake_layer, released->data) : NULL;
    if (faked && (provides_function(faked, "vkReleaseSwapchainImagesEXT") || VK_HEADER_VERSION < 250))
        call->next->vkQueueWaitIdle(released->data);
    note_remove(RELEASED_SEMAPHORE, handle);
    note_remove(PRESENTING_SEMAPHORE, handle);
    note_remove(PRESENT_FENCE, handle);
}

/* A stuck fence is really waited for, so that validation lets the program give up on it. */
static VkResult watch_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                    uint64_t timeout) {
    Call call;
    if (call_begin_work(&call, "vkWaitForFences", device, 0))
        call.result = call.next->vkWaitForFences(device, count, fences, all, timeout);
    if (call.fault == VK_TIMEOUT || (call.result == VK_SUCCESS && any_is_stuck(count, fences)))
        call_time_out(&call, timeout);
    if (call.result == VK_SUCCESS && (all || count == 1))
        for (uint32_t i = 0; i < count; i++) see_signalled(fences[i]);
    record_handles(&call.record, "fences", fences, count);
    record_add(&call.record, "timeout=%.9f,", (double)timeout / 1e9);
    return call_end(&call);
}

static VkResult watch_GetFenceStatus(VkDevice device, VkFence fence) {
    Call call;
    if (call_begin_work(&call, "vkGetFenceStatus", device, 0))
        call.result = call.next->vkGetFenceStatus(device, fence);
    if (call.result == VK_SUCCESS && any_is_stuck(1, &fence)) call.result = VK_NOT_READY;
    if (call.result == VK_SUCCESS) see_signalled(fence);
    record_handle(&call.record, "fence", ID(fence));
    return call_end(&call);
}

static VkResult watch_ResetFences(VkDevice device, uint32_t count, const VkFence *fences) {
    Call call;
    if (call_begin(&call, "vkResetFences", device)) {
        call.result = call.next->vkResetFences(device, count, fences);
        for (uint32_t i = 0; i < count; i++) note_remove(PRESENT_FENCE, ID(fences[i]));
    }
    record_handles(&call.record, "fences", fences, count);
    call.routine = true;
    return call_end(&call);
}

const Hook WATCH_QUEUE[] = {
    HOOK(watch, GetDeviceQueue), HOOK(watch, QueueSubmit),
    HOOK(watch, QueueWaitIdle),  HOOK(watch, DeviceWaitIdle),
    HOOK(watch, WaitForFences),  HOOK(watch, GetFenceStatus),
    HOOK(watch, ResetFences),    {0},
};
