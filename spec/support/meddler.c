/* A layer that does what the variable MEDDLE names, for one device at a time:
 *   fifo, immediate    replaces every present mode by that one
 *   crash, hang        in a present in immediate
 *   crash-when-large   in the second present of over 1000 pixels across
 *   stutter            delays presents unevenly
 *   blank              leaves out copies from images
 *   invalid            makes a call that validation objects to */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vulkan/vk_layer.h>

#define EXPORT __attribute__((visibility("default")))
#define NEXT(name) ((PFN_##name)next_of_device(the_device, #name))

static PFN_vkGetInstanceProcAddr next_of_instance;
static PFN_vkGetDeviceProcAddr next_of_device;
static VkInstance the_instance;
static VkDevice the_device;
static VkSwapchainCreateInfoKHR latest;
static int presents;

static bool does(const char *fault) {
    const char *asked = getenv("MEDDLE");
    return asked && strcmp(asked, fault) == 0;
}

/* Those of instances and of devices begin alike. */
static void *find_link(const void *next, VkStructureType type) {
    const VkLayerInstanceCreateInfo *link = next;
    while (link->sType != type || link->function != VK_LAYER_LINK_INFO) link = link->pNext;
    return (void *)link;
}

static VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                VkInstance *instance) {
    VkLayerInstanceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    next_of_instance = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result =
        ((PFN_vkCreateInstance)next_of_instance(NULL, "vkCreateInstance"))(info, allocator, instance);
    the_instance = *instance;
    return result;
}

static VkResult create_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *device) {
    VkLayerDeviceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    next_of_device = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result =
        ((PFN_vkCreateDevice)next_of_instance(the_instance, "vkCreateDevice"))(gpu, info, allocator, device);
    the_device = *device;
    return result;
}

static VkResult create_swapchain(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain) {
    latest = *info;
    presents = 0;
    if (does("fifo")) latest.presentMode = VK_PRESENT_MODE_FIFO_KHR;
    if (does("immediate")) latest.presentMode = VK_PRESENT_MODE_IMMEDIATE_KHR;
    if (does("invalid")) {
        VkFence fence = VK_NULL_HANDLE;
        VkFenceCreateInfo no_such_flag = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = 0x80};
        NEXT(vkCreateFence)(device, &no_such_flag, NULL, &fence);
        NEXT(vkDestroyFence)(device, fence, NULL);
    }
    return NEXT(vkCreateSwapchainKHR)(device, &latest, allocator, swapchain);
}

static VkResult present(VkQueue queue, const VkPresentInfoKHR *info) {
    bool is_immediate = latest.presentMode == VK_PRESENT_MODE_IMMEDIATE_KHR;
    presents++;
    if ((does("crash") && is_immediate) ||
        (does("crash-when-large") && latest.imageExtent.width > 1000 && presents > 1)) {
        (void)fprintf(stderr, "%s\n", getenv("LAST_WORDS") ? getenv("LAST_WORDS") : "");
        abort();
    }
    if (does("hang") && is_immediate) nanosleep(&(struct timespec){.tv_sec = 100}, NULL);
    if (does("stutter")) nanosleep(&(struct timespec){.tv_nsec = 10000000L << presents % 4}, NULL);
    return NEXT(vkQueuePresentKHR)(queue, info);
}

static void copy_nothing(VkCommandBuffer commands, VkImage image, VkImageLayout layout, VkBuffer buffer,
                         uint32_t count, const VkBufferImageCopy *regions) {
    (void)commands, (void)image, (void)layout, (void)buffer, (void)count, (void)regions;
}

EXPORT PFN_vkVoidFunction meddler_device_function(VkDevice device, const char *name);
EXPORT PFN_vkVoidFunction meddler_instance_function(VkInstance instance, const char *name);

PFN_vkVoidFunction meddler_device_function(VkDevice device, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0) return (PFN_vkVoidFunction)meddler_device_function;
    if (strcmp(name, "vkCreateSwapchainKHR") == 0) return (PFN_vkVoidFunction)create_swapchain;
    if (strcmp(name, "vkQueuePresentKHR") == 0) return (PFN_vkVoidFunction)present;
    if (strcmp(name, "vkCmdCopyImageToBuffer") == 0 && does("blank")) return (PFN_vkVoidFunction)copy_nothing;
    return next_of_device(device, name);
}

PFN_vkVoidFunction meddler_instance_function(VkInstance instance, const char *name) {
    if (strcmp(name, "vkGetInstanceProcAddr") == 0) return (PFN_vkVoidFunction)meddler_instance_function;
    if (strcmp(name, "vkCreateInstance") == 0) return (PFN_vkVoidFunction)create_instance;
    if (strcmp(name, "vkCreateDevice") == 0) return (PFN_vkVoidFunction)create_device;
    return next_of_instance ? next_of_instance(instance, name) : NULL;
}
