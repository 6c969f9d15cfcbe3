/* Handing out the traced functions by name, and those that the loader need not export, and so can only be
 * looked up. */
#include "vulkan_calls.h"

#include <string.h>

/* What the loader gives for these is the same for every instance. */
#define LOOKED_UP(F)                                                                                         \
    F(GetPhysicalDeviceFeatures2)                                                                            \
    F(GetPhysicalDeviceFeatures2KHR)                                                                         \
    F(GetPhysicalDeviceProperties2)                                                                          \
    F(GetPhysicalDeviceProperties2KHR)                                                                       \
    F(GetPhysicalDeviceSurfaceCapabilities2KHR)                                                              \
    F(CreateDebugUtilsMessengerEXT) F(DestroyDebugUtilsMessengerEXT)

#define KEEP(name) static PFN_vk##name real_##name;
LOOKED_UP(KEEP)

#define QUERY(name, Found)                                                                                   \
    static VKAPI_ATTR void VKAPI_CALL trace_##name(VkPhysicalDevice gpu, Vk##Found *found) {                 \
        real_##name(gpu, found);                                                                             \
        VKP_TRACE("vk" #name "(%s)", VKP_TRACE_POINTER(gpu));                                                \
    }

QUERY(GetPhysicalDeviceFeatures2, PhysicalDeviceFeatures2)
QUERY(GetPhysicalDeviceFeatures2KHR, PhysicalDeviceFeatures2)
QUERY(GetPhysicalDeviceProperties2, PhysicalDeviceProperties2)
QUERY(GetPhysicalDeviceProperties2KHR, PhysicalDeviceProperties2)

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceSurfaceCapabilities2KHR(
    VkPhysicalDevice gpu, const VkPhysicalDeviceSurfaceInfo2KHR *info, VkSurfaceCapabilities2KHR *found) {
    VkResult result = real_GetPhysicalDeviceSurfaceCapabilities2KHR(gpu, info, found);
    VKP_TRACE("vkGetPhysicalDeviceSurfaceCapabilities2KHR(%s, { surface = %s }) -> %s",
              VKP_TRACE_POINTER(gpu), VKP_TRACE_OBJECT(info->surface),
              VKP_TRACE_OUTCOME(result, vkp_trace_capabilities(&found->surfaceCapabilities)));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateDebugUtilsMessengerEXT(
    VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *info,
    const VkAllocationCallbacks *allocator, VkDebugUtilsMessengerEXT *messenger) {
    VkResult result = real_CreateDebugUtilsMessengerEXT(instance, info, allocator, messenger);
    VKP_TRACE("vkCreateDebugUtilsMessengerEXT(%s, ...) -> %s", VKP_TRACE_POINTER(instance),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*messenger)));
    return result;
}

static VKAPI_ATTR void VKAPI_CALL trace_DestroyDebugUtilsMessengerEXT(
    VkInstance instance, VkDebugUtilsMessengerEXT messenger, const VkAllocationCallbacks *allocator) {
    VKP_TRACE("vkDestroyDebugUtilsMessengerEXT(%s, %s)", VKP_TRACE_POINTER(instance),
              VKP_TRACE_OBJECT(messenger));
    real_DestroyDebugUtilsMessengerEXT(instance, messenger, allocator);
}

static PFN_vkVoidFunction traced(const char *wanted, PFN_vkVoidFunction real) {
#define ENTRY(name) {"vk" #name, (PFN_vkVoidFunction)vkp_traced_vk##name},
    const struct {
        const char *name;
        PFN_vkVoidFunction function;
    } entries[] = {VKP_TRACED_CALLS(ENTRY)};
    for (uint32_t i = 0; real && i < VKP_COUNT(entries); i++)
        if (strcmp(wanted, entries[i].name) == 0) return entries[i].function;
    return real;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_function(VkDevice device, const char *name) {
    return traced(name, vkGetDeviceProcAddr(device, name));
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkp_traced_vkGetInstanceProcAddr(VkInstance instance,
                                                                          const char *name) {
    PFN_vkVoidFunction real = vkGetInstanceProcAddr(instance, name);
    if (!real) return NULL;
    if (strcmp(name, "vkGetDeviceProcAddr") == 0) return (PFN_vkVoidFunction)get_device_function;
#define TAKE(function)                                                                                       \
    if (strcmp(name, "vk" #function) == 0) {                                                                 \
        real_##function = (PFN_vk##function)real;                                                            \
        return (PFN_vkVoidFunction)trace_##function;                                                         \
    }
    LOOKED_UP(TAKE)
    return traced(name, real);
}
