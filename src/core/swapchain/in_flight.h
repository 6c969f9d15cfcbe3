/* The frames in flight: what each needs, and how far the GPU has got with them. */
#ifndef VKP_IN_FLIGHT_H
#define VKP_IN_FLIGHT_H

#include "core/device/commands.h"
#include "core/device/staging.h"

typedef struct {
    VkSemaphore image_available;
    VkpBatch drawing;
    VkpStaging staging;
    VkSemaphore released; /* these two move an exclusive image to the present family */
    VkpFence handed_over;
    VkpBatch
        before_loan; /* what was drawn before the image was lent, so that drawing on need not wait for it */
    VkSemaphore loan[2]; /* to and from a renderer: whichever is not being waited for is signalled next */
    uint64_t submission; /* the number of its latest */
} VkpSlot;

typedef struct {
    VkpDevice *device;
    uint32_t graphics_family;
    VkQueue graphics_queue;
    VkpSlot slots[VKP_MAX_IN_FLIGHT];
    uint32_t next;
    uint64_t submissions;
} VkpInFlight;

void vkp_in_flight_init(VkpInFlight *in_flight, VkpDevice *device);
void vkp_in_flight_destroy(VkpInFlight *in_flight);

/* Waits until the next of `count` slots is free, or gives NULL. It stays the next until it is taken. */
VkpSlot *vkp_in_flight_await_slot(VkpInFlight *in_flight, uint32_t count, double timeout, VkpError *error);
void vkp_in_flight_take_slot(VkpInFlight *in_flight);

/* Submits to the graphics queue, with the slot's fence. */
bool vkp_in_flight_submit(VkpInFlight *in_flight, VkpSlot *slot, const VkpSubmission *submission,
                          VkpError *error);

/* Waits for all that was submitted with the slot. */
bool vkp_slot_await(VkpDevice *device, VkpSlot *slot, double timeout, VkpError *error);

/* Whether the submissions up to this number have run. */
bool vkp_in_flight_is_done(VkpInFlight *in_flight, uint64_t submission);
void vkp_in_flight_await_latest(VkpInFlight *in_flight, double timeout);
bool vkp_in_flight_await_all(VkpInFlight *in_flight, VkpError *error);

#endif
