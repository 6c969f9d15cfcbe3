#include "in_flight.h"

#define EACH_SLOT(slot, in_flight)                                                                           \
    for (VkpSlot * (slot) = (in_flight)->slots; (slot) < (in_flight)->slots + VKP_MAX_IN_FLIGHT; (slot)++)

void vkp_in_flight_init(VkpInFlight *in_flight, VkpDevice *device) {
    in_flight->device = device;
    in_flight->graphics_family = device->gpu.roles[VKP_GRAPHICS];
    in_flight->graphics_queue = vkp_device_queue(device, in_flight->graphics_family);
}

void vkp_in_flight_destroy(VkpInFlight *in_flight) {
    VkpDevice *device = in_flight->device;
    EACH_SLOT(slot, in_flight) {
        vkp_batch_destroy(device, &slot->drawing);
        vkp_batch_destroy(device, &slot->before_loan);
        for (uint32_t i = 0; i < VKP_COUNT(slot->loan); i++)
            if (slot->loan[i]) vkDestroySemaphore(device->handle, slot->loan[i], NULL);
        vkp_fence_destroy(device, &slot->handed_over);
        vkp_staging_destroy(device, &slot->staging);
        if (slot->image_available) vkDestroySemaphore(device->handle, slot->image_available, NULL);
        if (slot->released) vkDestroySemaphore(device->handle, slot->released, NULL);
    }
}

bool vkp_slot_await(VkpDevice *device, VkpSlot *slot, double timeout, VkpError *error) {
    return vkp_fence_wait(device, &slot->drawing.done, timeout, error) &&
           vkp_fence_wait(device, &slot->before_loan.done, timeout, error) &&
           vkp_fence_wait(device, &slot->handed_over, timeout, error);
}

VkpSlot *vkp_in_flight_await_slot(VkpInFlight *in_flight, uint32_t count, double timeout, VkpError *error) {
    if (in_flight->next >= count) in_flight->next = 0;
    VkpSlot *slot = &in_flight->slots[in_flight->next];
    bool is_ready = vkp_slot_await(in_flight->device, slot, timeout, error) &&
                    vkp_semaphore_ensure(in_flight->device, &slot->image_available, error);
    return is_ready ? slot : NULL;
}

void vkp_in_flight_take_slot(VkpInFlight *in_flight) {
    in_flight->next++;
}

bool vkp_in_flight_submit(VkpInFlight *in_flight, VkpSlot *slot, const VkpSubmission *submission,
                          VkpError *error) {
    if (!vkp_submit(in_flight->device, in_flight->graphics_queue, submission, &slot->drawing.done, error))
        return false;
    slot->submission = ++in_flight->submissions;
    return true;
}

bool vkp_in_flight_is_done(VkpInFlight *in_flight, uint64_t submission) {
    EACH_SLOT(slot, in_flight) {
        if (slot->submission > submission)
            continue; /* a slot is used again only once its earlier work is done */
        if (!vkp_fence_is_done(in_flight->device, &slot->drawing.done)) return false;
        if (!vkp_fence_is_done(in_flight->device, &slot->before_loan.done)) return false;
        if (!vkp_fence_is_done(in_flight->device, &slot->handed_over)) return false;
    }
    return submission <= in_flight->submissions;
}

void vkp_in_flight_await_latest(VkpInFlight *in_flight, double timeout) {
    VkpError ignored; /* the next wait for that slot meets it again */
    EACH_SLOT(slot, in_flight) {
        if (slot->submission == in_flight->submissions)
            vkp_slot_await(in_flight->device, slot, timeout, &ignored);
    }
}

bool vkp_in_flight_await_all(VkpInFlight *in_flight, VkpError *error) {
    EACH_SLOT(slot, in_flight) {
        if (!vkp_slot_await(in_flight->device, slot, VKP_GPU_TIMEOUT, error)) return false;
    }
    return true;
}
