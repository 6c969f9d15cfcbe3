#include "queue.h"

#define EACH_QUEUE(queue, device)                                                                            \
    for (const struct VkpDeviceQueue *(queue) = (device)->queues;                                            \
         (queue) < (device)->queues + (device)->queue_count; (queue)++)

/* Finding */

bool vkp_device_add_queue(VkpDevice *device, VkpQueuePlace place, VkpError *error) {
    EACH_QUEUE(queue, device) {
        if (queue->place.family == place.family && queue->place.index == place.index) return true;
    }
    VkQueue handle = VK_NULL_HANDLE;
    vkGetDeviceQueue(device->handle, place.family, place.index, &handle);
    if (!handle)
        return VKP_FAIL(error, VKP_UNSUPPORTED, "the device was not created with queue %u of family %u",
                        place.index, place.family);
    device->queues[device->queue_count++] = (struct VkpDeviceQueue){place, handle};
    return true;
}

VkQueue vkp_device_queue(const VkpDevice *device, uint32_t family) {
    EACH_QUEUE(queue, device) {
        if (queue->place.family == family) return queue->handle;
    }
    return VK_NULL_HANDLE;
}

VkQueue vkp_device_present_queue(const VkpDevice *device, uint32_t family) {
    const struct VkpDeviceQueue *last = &device->queues[device->queue_count - 1];
    return last->place.family == family ? last->handle : vkp_device_queue(device, family);
}

bool vkp_device_family(const VkpDevice *device, VkpRole role, uint32_t *family, VkpError *error) {
    *family = device->gpu.roles[role];
    if (*family != VKP_NO_FAMILY) return true;
    if (role == VKP_PRESENT)
        return VKP_FAIL(error, VKP_UNSUPPORTED,
                        "the device has no present queue: it was created without a surface");
    *family = device->gpu.roles[VKP_GRAPHICS];
    if (role == VKP_TRANSFER || (device->gpu.families[*family].flags & VK_QUEUE_COMPUTE_BIT)) return true;
    return VKP_FAIL(error, VKP_UNSUPPORTED, "the device has no compute queue: %s",
                    device->is_adopted ? "the graphics queue that it was adopted with cannot compute"
                                       : "create it with queues = { \"compute\" }");
}

static bool refuse_surface(const VkpDevice *device, VkpError *error) {
    if (device->is_adopted && !vkp_device_has(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
        return VKP_FAIL(error, VKP_UNSUPPORTED, "presenting " VKP_OWNER_MUST_ENABLE,
                        VK_KHR_SWAPCHAIN_EXTENSION_NAME, "device");
    return VKP_FAIL(
        error, VKP_UNSUPPORTED, "no queue of this device can present to this surface; %s",
        device->is_adopted
            ? "its owner has to create a queue of a family that can, and give it as queues.present"
            : "create a device for it with instance:create_device { surface = surface }");
}

bool vkp_device_present_family(VkpDevice *device, VkpSurface *surface, uint32_t *family, VkpError *error) {
    static const VkpRole ORDER[] = {VKP_PRESENT, VKP_GRAPHICS, VKP_COMPUTE, VKP_TRANSFER};
    bool found = false, can_present = vkp_device_has(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    for (uint32_t i = 0; i < VKP_COUNT(ORDER) && can_present && !found; i++) {
        *family = device->gpu.roles[ORDER[i]];
        if (*family == VKP_NO_FAMILY) continue;
        if (!vkp_surface_is_supported(surface, device->gpu.handle, *family, &found, error)) return false;
    }
    return found || refuse_surface(device, error);
}

/* Using */

static void tell_host(void *context, VkQueue handle, bool take) {
    const VkpDevice *device = context;
    EACH_QUEUE(queue, device) {
        if (queue->handle == handle)
            (take ? device->lock.take : device->lock.give)(device->lock.context, queue->place.family,
                                                           queue->place.index);
    }
}

void vkp_device_share_queues(VkpDevice *device, VkpQueueLock lock) {
    device->lock = lock;
    device->vulkan.lock_queue = lock.take ? tell_host : NULL;
    device->vulkan.context = device;
}

static bool wait_for_each_queue(VkpDevice *device, VkpError *error) {
    bool idle = true;
    EACH_QUEUE(queue, device) idle &= vkp_wait_for_queue(&device->vulkan, queue->handle, error);
    return idle;
}

/* vkDeviceWaitIdle uses every queue of the device: those that are not ours too, and all with no lock. */
bool vkp_device_wait_idle(VkpDevice *device, VkpError *error) {
    bool idle =
        device->is_adopted || device->lock.take
            ? wait_for_each_queue(device, error)
            : vkp_check_device(&device->vulkan, vkDeviceWaitIdle(device->handle), "vkDeviceWaitIdle", error);
    return idle && vkp_device_is_usable(device, error);
}

void vkp_device_finish(VkpDevice *device) {
    VkpError ignored;
    /* The wait itself can run out of memory, so ask once more. */
    if (!vkp_device_wait_idle(device, &ignored)) wait_for_each_queue(device, &ignored);
}

/* As objects */

bool vkp_queue_wait_idle(VkpQueue *queue, VkpError *error) {
    return vkp_wait_for_queue(&queue->device->vulkan, queue->handle, error) &&
           vkp_device_is_usable(queue->device, error);
}

/* The VkQueue is the device's, so there is only its work to finish. */
static void release_queue(VkpNode *node) {
    VkpError ignored;
    vkp_queue_wait_idle((VkpQueue *)node, &ignored);
}

VkpQueue *vkp_queue_create(VkpDevice *device, uint32_t family, VkQueue handle, VkpError *error) {
    VkpQueue *queue = vkp_node_new(device->node.graph, VKP_QUEUE, sizeof *queue, release_queue, error);
    if (!queue) return NULL;
    queue->device = device;
    queue->family = family;
    queue->handle = handle;
    return vkp_node_admit(&queue->node, &device->node, NULL);
}
