/* The frames in flight: what each needs, and how far the GPU has got with them. */
#ifndef VKP_IN_FLIGHT_H
#define VKP_IN_FLIGHT_H

#include "core/vulkan/sync.h"

typedef struct {
    VkSemaphore image_available;
    VkpFence done;
    VkSemaphore drawn, released; /* these three move an exclusive image to the present family */
    VkpFence transferred;
    uint64_t submission; /* the number of its latest */
} VkpFlight;

typedef struct {
    VkpVulkan *vulkan;
    VkpFlight flights[VKP_MAX_IN_FLIGHT];
    uint32_t next;
    uint64_t submissions;
} VkpInFlight;

void vkp_in_flight_destroy(VkpInFlight *in_flight);

/* Waits until the next of `count` is free, or gives NULL. Whoever takes it counts `next` up. */
VkpFlight *vkp_in_flight_await_next(VkpInFlight *in_flight, uint32_t count, double timeout, VkpError *error);

/* Whether the submissions up to this number have run. */
bool vkp_in_flight_is_done(VkpInFlight *in_flight, uint64_t submission);
void vkp_in_flight_await_latest(VkpInFlight *in_flight, double timeout);
bool vkp_in_flight_await_all(VkpInFlight *in_flight, VkpError *error);

#endif
