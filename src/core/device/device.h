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
} VkpForeignDevice;

typedef struct {
    VkpNode node;
    VkpInstance *instance;
    VkDevice handle;
    bool is_adopted;   /* then it is taken to have no feature at all, as Vulkan cannot be asked */
    VkpNode *original; /* of an adopted one, if the handle is one that we made */
    VkpArena arena;
    VkpGpu gpu; /* its roles name the families of the queues */
    struct VkpDeviceQueue {
        VkpQueuePlace place;
        VkQueue handle;
    } queues[VKP_ROLES]; /* all that we may use */
    uint32_t queue_count;
    VkpQueueLock lock;
    VkpStrings extensions;
    VkpFeatures features;
    VkPhysicalDeviceMemoryProperties memory;
    bool has_maintenance1, has_present_wait, lost;
    bool ends_waits_at_exit; /* those for its presents */
    /* Each is NULL where it may not be used. */
    PFN_vkSetHdrMetadataEXT set_hdr_metadata;
    VkResult(VKAPI_PTR *wait_for_present)(VkDevice, VkSwapchainKHR, uint64_t id, uint64_t timeout);
    PFN_vkGetPastPresentationTimingGOOGLE get_past_presentation_timing;
    PFN_vkGetRefreshCycleDurationGOOGLE get_refresh_cycle_duration;
    struct VkpPainter *painter; /* draw/painter.c makes it, and says how to destroy it */
    void (*destroy_painter)(struct VkpPainter *painter);
} VkpDevice;

/* `surface` may be NULL. The device is chosen for it, but does not need it. */
VkpDevice *vkp_device_create(VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                             VkpArena *scratch, VkpError *error);

VkpDevice *vkp_device_adopt(VkpInstance *instance, const VkpForeignDevice *foreign, VkpArena *scratch,
                            VkpError *error);

static inline bool vkp_device_has(const VkpDevice *device, const char *extension) {
    return vkp_strings_has(&device->extensions, extension);
}

/* As vkp_check, and remembers a lost device. */
static inline bool vkp_device_check(VkpDevice *device, VkResult result, const char *call, VkpError *error) {
    if (result == VK_ERROR_DEVICE_LOST) device->lost = true;
    return vkp_check(result, call, error);
}

static inline bool vkp_device_is_usable(const VkpDevice *device, VkpError *error) {
    return !device->lost ||
           VKP_FAIL(error, "device_lost", "the device was lost: destroy it and create another");
}

#endif
