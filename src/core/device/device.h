/* A logical device, made by us or adopted. */
#ifndef VKP_DEVICE_H
#define VKP_DEVICE_H

#include "physical_device.h"

typedef struct {
    uint32_t family, index;
} VkpQueuePlace;

typedef void VkpQueueCallback(void *context, uint32_t family, uint32_t index);

/* How a host that uses our queues from other threads keeps us out. Zeroed, there is no such host. */
typedef struct {
    VkpQueueCallback *take, *give;
    void *context;
} VkpQueueLock;

/* Someone else's, and what they say that it was created with. */
typedef struct {
    uint64_t handle, gpu;
    VkpQueuePlace graphics, present;
    VkpStrings extensions;
    VkpPreference features; /* of Vulkan itself */
    uint32_t extension_features;
} VkpForeignDevice;

typedef struct {
    VkpNode node;
    VkpInstance *instance;
    VkDevice handle;
    bool is_adopted;   /* then it has only what its owner lists, as Vulkan cannot be asked */
    VkpNode *original; /* of an adopted one, if the handle is one that we made */
    VkpArena arena;
    VkpGpu gpu; /* its roles name the families of the queues */
    struct VkpDeviceQueue {
        VkpQueuePlace place;
        VkQueue handle;
    } queues[VKP_ROLES]; /* all that we may use */
    uint32_t queue_count;
    VkpQueueLock lock;
    VkpVulkan vulkan;
    VkpFeatures features;
    VkPhysicalDeviceMemoryProperties memory;
    bool ends_waits_at_exit;    /* those for its presents */
    struct VkpPainter *painter; /* draw/painter.c makes it, and says how to destroy it */
    void (*destroy_painter)(struct VkpPainter *painter);
} VkpDevice;

/* `surface` may be NULL. The device is chosen for it, but does not need it. */
VkpDevice *vkp_device_create(VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                             VkpArena *scratch, VkpError *error);

VkpDevice *vkp_device_adopt(VkpInstance *instance, const VkpForeignDevice *foreign, VkpArena *scratch,
                            VkpError *error);

static inline bool vkp_device_has(const VkpDevice *device, const char *extension) {
    return vkp_has_device_extension(&device->vulkan, extension);
}

static inline bool vkp_device_is_usable(const VkpDevice *device, VkpError *error) {
    return vkp_require_device(&device->vulkan, error);
}

/* The table for asking what a surface offers this GPU, as if with all its extensions enabled. */
VkpVulkan vkp_vulkan_for_gpu(const VkpInstance *instance, const VkpGpu *gpu);

#endif
