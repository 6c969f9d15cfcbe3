/* A logical device, and its queues as objects. */
#ifndef VKP_DEVICE_H
#define VKP_DEVICE_H

#include "physical_device.h"

typedef struct {
    VkpNode node;
    VkpInstance *instance;
    VkDevice handle;
    VkpArena arena;
    VkpGpu gpu; /* its roles name the families that were created, each with one queue */
    VkpStrings extensions;
    VkpFeatures features;
    VkPhysicalDeviceMemoryProperties memory;
    bool has_maintenance1, lost;
    PFN_vkSetHdrMetadataEXT set_hdr_metadata; /* NULL without the extension */
} VkpDevice;

typedef struct {
    VkpNode node;
    VkpDevice *device;
    uint32_t family;
    VkQueue handle;
} VkpQueue;

/* `surface` may be NULL. The device is chosen for it, but does not need it. */
VkpDevice *vkp_device_create(VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                             VkpArena *scratch, VkpError *error);

/* As vkp_check, and remembers a lost device. */
static inline bool vkp_device_check(VkpDevice *device, VkResult result, const char *call, VkpError *error) {
    if (result == VK_ERROR_DEVICE_LOST) device->lost = true;
    return vkp_check(result, call, error);
}

static inline bool vkp_device_is_usable(const VkpDevice *device, VkpError *error) {
    return !device->lost ||
           VKP_FAIL(error, "device_lost", "the device was lost: destroy it and create another");
}

bool vkp_device_wait_idle(VkpDevice *device, VkpError *error);

/* Waits before a teardown, which goes ahead whatever the outcome. Memory is never freed under a working
 * GPU, so this wait has no bound of ours: Vulkan ends it by losing the device. */
void vkp_device_finish(VkpDevice *device);

VkQueue vkp_device_queue(const VkpDevice *device, uint32_t family);

/* The family that serves a role. An extra role that was not asked for falls to the graphics family. */
bool vkp_device_family(const VkpDevice *device, VkpRole role, uint32_t *family, VkpError *error);

/* Finds one of the device's families that presents to this surface, for which it may not have been chosen. */
bool vkp_device_present_family(VkpDevice *device, VkpSurface *surface, uint32_t *family, VkpError *error);

VkpQueue *vkp_queue_create(VkpDevice *device, uint32_t family, VkpError *error);
bool vkp_queue_wait_idle(VkpQueue *queue, VkpError *error);

#endif
