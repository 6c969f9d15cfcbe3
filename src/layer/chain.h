/* A layer's place in the loader's chain of layers, for one instance or device. */
#ifndef VKP_LAYER_CHAIN_H
#define VKP_LAYER_CHAIN_H

#include "layer.h"

/* The window systems' create infos differ, but the layer never looks into one. */
typedef PFN_vkCreateHeadlessSurfaceEXT PFN_vkCreateXlibSurfaceKHR, PFN_vkCreateXcbSurfaceKHR,
    PFN_vkCreateWaylandSurfaceKHR;
/* These have their types only in newer headers, or in those of a window system. They are cast where called.
 */
typedef PFN_vkVoidFunction PFN_vkGetCalibratedTimestamps, PFN_vkGetPhysicalDeviceXlibPresentationSupportKHR,
    PFN_vkGetPhysicalDeviceXcbPresentationSupportKHR, PFN_vkGetPhysicalDeviceWaylandPresentationSupportKHR,
    PFN_vkGetPhysicalDeviceWin32PresentationSupportKHR;
#ifdef VK_EXT_swapchain_maintenance1
typedef PFN_vkReleaseSwapchainImagesEXT PFN_vkReleaseSwapchainImages;
#endif

typedef struct Functions {
#define INSTANCE(name) PFN_##name name;
#define DEVICE(name) PFN_##name name;
#include "functions.inc"
#undef INSTANCE
#undef DEVICE
} Functions;

enum { MAX_FAMILIES = 16, MAX_QUEUES = 64 };

/* A second handle for a GPU or queue. The loader expects a dispatch pointer at its start. */
typedef struct {
    void *dispatch;
    void *real;
} Alias;

typedef struct {
    const char *name;
    PFN_vkVoidFunction function;
} Hook;

#define HOOK(prefix, name)                                                                                   \
    { "vk" #name, (PFN_vkVoidFunction)prefix##_##name }

typedef struct Chain {
    struct Chain *link;
    void *key;
    PFN_vkGetInstanceProcAddr next_instance_function;
    PFN_vkGetDeviceProcAddr next_device_function;
    Functions next;
    VkInstance instance;
    VkDevice device;
    struct Chain *of_instance;
    void *host; /* for the library's own use */
    bool is_lost;
    struct {
        Gpu gpu;
        uint32_t real_family, enabled; /* a bit for each faked extension: see gpu.c */
        VkQueue real_queue;            /* for our own work, and behind every faked queue */
        VkpLock queue_lock;
        bool has_families;
        Alias queues[MAX_FAMILIES][MAX_QUEUES];
        struct Swapchain *swapchains;
    } fake; /* of a device */
} Chain;

typedef struct {
    const Hook *const *hooks; /* lists that end in an empty hook, then NULL */
    const Hook *const *more;  /* the same, for functions that are not among those; may be NULL */
    Chain *chains;
} Layer;

Chain *chain_of(const Layer *layer, const void *dispatchable);
Chain *chain_find(const Layer *layer, const void *dispatchable); /* NULL if the layer is not loaded for it */
VkResult chain_create_instance(Layer *layer, const VkInstanceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkInstance *instance);
VkResult chain_create_device(Layer *layer, VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDevice *device);
void chain_remove(Layer *layer, Chain *chain);
PFN_vkVoidFunction find_hook(const Hook *const *lists, const char *name);
PFN_vkVoidFunction chain_hook(const Layer *layer, const char *name);
PFN_vkVoidFunction chain_instance_function(const Layer *layer, VkInstance instance, const char *name);
PFN_vkVoidFunction chain_device_function(const Layer *layer, VkDevice device, const char *name);
VkResult chain_negotiate(const Layer *layer, VkNegotiateLayerInterface *interface);

#endif
