/* The watch half's entry points, and what happens round every call. */
#include "watch.h"
#include <time.h>

static VkResult lasting_fault(const Call *call, bool work) {
    if (work && call->chain->is_lost) return VK_ERROR_DEVICE_LOST;
    if (!work && setting(ANY_GPU, "lost_surfaces_answer")) return VK_SUCCESS;
    return note_find(LOST_SURFACE, call->surface) ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}

/* What is lost stays lost. All work on a lost device counts as finished, and validation has to learn that. */
static void make_fault_last(Call *call) {
    if (call->fault == VK_ERROR_SURFACE_LOST_KHR && call->surface) note_add(LOST_SURFACE, call->surface);
    if (call->fault == VK_ERROR_DEVICE_LOST && call->chain && call->chain->device) {
        call->chain->is_lost = true;
        call->next->vkDeviceWaitIdle(call->chain->device);
    }
}

static bool begin(Call *call, const char *name, const void *dispatchable, uint64_t surface, bool filling,
                  bool work) {
    lock_layer();
    read_commands();
    call->chain = dispatchable ? chain_of(&watch_layer, dispatchable) : NULL;
    call->next = call->chain ? &call->chain->next : NULL;
    call->surface = surface;
    call->routine = work;
    record_begin(&call->record, name);
    record_handle(&call->record, "surface", surface);
    if (call->chain) {
        record_handle(&call->record, "instance", ID(call->chain->instance));
        record_handle(&call->record, "device", ID(call->chain->device));
    }
    call->fault = take_fault(name, surface, filling);
    make_fault_last(call);
    if (call->fault != VK_SUCCESS) record_add(&call->record, "injected=true,");
    VkResult lasting = lasting_fault(call, work && call->chain);
    if (lasting != VK_SUCCESS) call->fault = lasting;
    call->result = call->fault;
    return call->fault == VK_SUCCESS || call->fault == VK_SUBOPTIMAL_KHR || call->fault == VK_INCOMPLETE;
}

bool call_begin(Call *call, const char *name, const void *dispatchable) {
    return begin(call, name, dispatchable, 0, false, false);
}

bool call_begin_on(Call *call, const char *name, const void *dispatchable, uint64_t surface, bool filling) {
    return begin(call, name, dispatchable, surface, filling, false);
}

bool call_begin_work(Call *call, const char *name, const void *dispatchable, uint64_t surface) {
    return begin(call, name, dispatchable, surface, false, true);
}

void call_time_out(Call *call, uint64_t nanoseconds) {
    const uint64_t second = 1000000000;
    call->result = VK_TIMEOUT;
    if (nanoseconds > 3600 * second) {
        report("layer-endless-wait", "a wait without a bound would never have ended");
        return;
    }
    /* Like a driver's wait, this one is not cut short by a signal. */
    struct timespec left = {(time_t)(nanoseconds / second), (long)(nanoseconds % second)};
    while (nanosleep(&left, &left) != 0) continue;
}

VkResult call_end(Call *call) {
    if (call->result == VK_ERROR_OUT_OF_DATE_KHR || call->result == VK_ERROR_SURFACE_LOST_KHR)
        display_stop_awaiting();
    if (call->result == VK_SUCCESS) call->result = call->fault;
    record_add(&call->record, "result=%d,", call->result);
    if (!call->routine || call->fault != VK_SUCCESS || !setting(ANY_GPU, "quiet")) record_end(&call->record);
    unlock_layer();
    return call->result;
}

VkResult call_end_list(Call *call, uint32_t *count) {
    if (call->fault == VK_INCOMPLETE && *count > 0) --*count;
    return call_end(call);
}

VkResult call_end_creation(Call *call, const char *type, uint64_t handle) {
    if (call->result == VK_SUCCESS) record_life(&call->record, "created", type, handle);
    return call_end(call);
}

void call_end_destruction(Call *call, const char *type, uint64_t handle) {
    record_life(&call->record, "destroyed", type, handle);
    if (handle) record_end(&call->record);
    unlock_layer();
}

static PFN_vkVoidFunction watch_GetInstanceProcAddr(VkInstance instance, const char *name) {
    return chain_instance_function(&watch_layer, instance, name);
}

static PFN_vkVoidFunction watch_GetDeviceProcAddr(VkDevice device, const char *name) {
    return chain_device_function(&watch_layer, device, name);
}

static const Hook ENTRY[] = {HOOK(watch, GetInstanceProcAddr), HOOK(watch, GetDeviceProcAddr), {0}};
static const Hook *const HOOKS[] = {
    ENTRY, WATCH_INSTANCE, WATCH_SURFACE, WATCH_DEVICE, WATCH_COMMANDS, WATCH_SWAPCHAIN, WATCH_QUEUE, NULL,
};

Layer watch_layer = {.hooks = HOOKS};

VkResult watch_negotiate(VkNegotiateLayerInterface *interface) {
    return chain_negotiate(&watch_layer, interface);
}
