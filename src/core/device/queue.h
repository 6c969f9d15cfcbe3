/* A device's queues: finding them, locking those that a host shares with us, and waiting for them. */
#ifndef VKP_QUEUE_H
#define VKP_QUEUE_H

#include "core/vulkan/sync.h"
#include "device.h"

/* A queue as an object. */
typedef struct {
    VkpNode node;
    VkpDevice *device;
    uint32_t family;
    VkQueue handle;
} VkpQueue;

/* Notes a queue as one that we may use. Graphics goes first. */
bool vkp_device_add_queue(VkpDevice *device, VkpQueuePlace place, VkpError *error);

/* These two differ only where an owner gave us two queues of one family. */
VkQueue vkp_device_queue(const VkpDevice *device, uint32_t family);
VkQueue vkp_device_present_queue(const VkpDevice *device, uint32_t family);

/* The family that serves a role. An extra role that was not asked for falls to the graphics family. */
bool vkp_device_family(const VkpDevice *device, VkpRole role, uint32_t *family, VkpError *error);

/* Finds one of the device's families that presents to this surface, for which it may not have been chosen. */
bool vkp_device_present_family(VkpDevice *device, VkpSurface *surface, uint32_t *family, VkpError *error);

/* From now on, every call that takes one of its queues holds this lock. */
void vkp_device_share_queues(VkpDevice *device, VkpQueueLock lock);

bool vkp_queue_wait_idle(VkpQueue *queue, VkpError *error);

/* Waits for every queue that we may use. */
bool vkp_device_wait_idle(VkpDevice *device, VkpError *error);

/* Waits before a teardown, which goes ahead whatever the outcome. Memory is never freed under a working
 * GPU, so this wait has no bound of ours: Vulkan ends it by losing the device. */
void vkp_device_finish(VkpDevice *device);

VkpQueue *vkp_queue_create(VkpDevice *device, uint32_t family, VkQueue handle, VkpError *error);

#endif
