#include "in_flight.h"

#define EACH_FLIGHT(flight, in_flight)                                                                       \
    for (VkpFlight * (flight) = (in_flight)->flights; (flight) < (in_flight)->flights + VKP_MAX_IN_FLIGHT;   \
         (flight)++)

void vkp_in_flight_destroy(VkpInFlight *in_flight) {
    VkpVulkan *vulkan = in_flight->vulkan;
    EACH_FLIGHT(flight, in_flight) {
        vkp_fence_destroy(vulkan, &flight->done);
        vkp_fence_destroy(vulkan, &flight->transferred);
        vkp_semaphore_destroy(vulkan, flight->image_available);
        vkp_semaphore_destroy(vulkan, flight->drawn);
        vkp_semaphore_destroy(vulkan, flight->released);
    }
}

static bool await(VkpVulkan *vulkan, VkpFlight *flight, double timeout, VkpError *error) {
    return vkp_fence_wait(vulkan, &flight->done, timeout, error) &&
           vkp_fence_wait(vulkan, &flight->transferred, timeout, error);
}

VkpFlight *vkp_in_flight_await_next(VkpInFlight *in_flight, uint32_t count, double timeout, VkpError *error) {
    if (in_flight->next >= count) in_flight->next = 0;
    VkpFlight *flight = &in_flight->flights[in_flight->next];
    bool is_ready = await(in_flight->vulkan, flight, timeout, error) &&
                    vkp_semaphore_ensure(in_flight->vulkan, &flight->image_available, error);
    return is_ready ? flight : NULL;
}

bool vkp_in_flight_is_done(VkpInFlight *in_flight, uint64_t submission) {
    EACH_FLIGHT(flight, in_flight) {
        if (flight->submission > submission)
            continue; /* it is used again only once its earlier work is done */
        if (!vkp_fence_is_done(in_flight->vulkan, &flight->done) ||
            !vkp_fence_is_done(in_flight->vulkan, &flight->transferred))
            return false;
    }
    return submission <= in_flight->submissions;
}

void vkp_in_flight_await_latest(VkpInFlight *in_flight, double timeout) {
    VkpError ignored; /* the next wait for that frame meets it again */
    EACH_FLIGHT(flight, in_flight) {
        if (flight->submission == in_flight->submissions) await(in_flight->vulkan, flight, timeout, &ignored);
    }
}

bool vkp_in_flight_await_all(VkpInFlight *in_flight, VkpError *error) {
    EACH_FLIGHT(flight, in_flight) {
        if (!await(in_flight->vulkan, flight, VKP_GPU_TIMEOUT, error)) return false;
    }
    return true;
}
