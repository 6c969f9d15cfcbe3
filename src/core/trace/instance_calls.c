/* The traced calls on the loader, an instance and its GPUs, up to a device. */
#include "vulkan_calls.h"

#include <inttypes.h>

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateInstance(const VkInstanceCreateInfo *info,
                                                           const VkAllocationCallbacks *allocator,
                                                           VkInstance *instance) {
    VkResult result = vkCreateInstance(info, allocator, instance);
    VKP_TRACE("vkCreateInstance({ flags = %u, pApplicationName = %s, apiVersion = %s, ppEnabledLayerNames = "
              "%s, ppEnabledExtensionNames = %s }) -> %s",
              info->flags, vkp_trace_quoted(info->pApplicationInfo->pApplicationName),
              vkp_trace_version(info->pApplicationInfo->apiVersion),
              vkp_trace_strings(info->ppEnabledLayerNames, info->enabledLayerCount),
              vkp_trace_strings(info->ppEnabledExtensionNames, info->enabledExtensionCount),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_POINTER(*instance)));
    return result;
}

static VKAPI_ATTR void VKAPI_CALL trace_DestroyInstance(VkInstance instance,
                                                        const VkAllocationCallbacks *allocator) {
    VKP_TRACE("vkDestroyInstance(%s)", VKP_TRACE_POINTER(instance));
    vkDestroyInstance(instance, allocator);
}

/* The structs of a layer and of an extension both begin with the name. */
static void add_name(VkpText *text, const void *item) {
    vkp_text_add_quoted(text, item);
}

#define LIST(result, count, items, add)                                                                      \
    VKP_TRACE_OUTCOME(result, vkp_trace_list(*(count), items, sizeof *(items), add))

static VKAPI_ATTR VkResult VKAPI_CALL
trace_EnumerateInstanceExtensionProperties(const char *layer, uint32_t *count, VkExtensionProperties *items) {
    VkResult result = vkEnumerateInstanceExtensionProperties(layer, count, items);
    VKP_TRACE("vkEnumerateInstanceExtensionProperties(%s) -> %s", vkp_trace_quoted(layer),
              LIST(result, count, items, add_name));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_EnumerateInstanceLayerProperties(uint32_t *count,
                                                                             VkLayerProperties *items) {
    VkResult result = vkEnumerateInstanceLayerProperties(count, items);
    VKP_TRACE("vkEnumerateInstanceLayerProperties() -> %s", LIST(result, count, items, add_name));
    return result;
}

static void add_gpu(VkpText *text, const void *item) {
    vkp_text_add(text, "%#" PRIxPTR, (uintptr_t) * (const VkPhysicalDevice *)item);
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count,
                                                                     VkPhysicalDevice *items) {
    VkResult result = vkEnumeratePhysicalDevices(instance, count, items);
    VKP_TRACE("vkEnumeratePhysicalDevices(%s) -> %s", VKP_TRACE_POINTER(instance),
              VKP_TRACE_OUTCOME(
                  result, vkp_trace_list(*count, (const void *)items, sizeof(VkPhysicalDevice), add_gpu)));
    return result;
}

/* A GPU has hundreds, which instance:gpus() lists. */
static VKAPI_ATTR VkResult VKAPI_CALL trace_EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu,
                                                                               const char *layer,
                                                                               uint32_t *count,
                                                                               VkExtensionProperties *items) {
    VkResult result = vkEnumerateDeviceExtensionProperties(gpu, layer, count, items);
    VKP_TRACE("vkEnumerateDeviceExtensionProperties(%s, %s) -> %s", VKP_TRACE_POINTER(gpu),
              vkp_trace_quoted(layer), LIST(result, count, items, NULL));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_EnumerateDeviceLayerProperties(VkPhysicalDevice gpu,
                                                                           uint32_t *count,
                                                                           VkLayerProperties *items) {
    VkResult result = vkEnumerateDeviceLayerProperties(gpu, count, items);
    VKP_TRACE("vkEnumerateDeviceLayerProperties(%s) -> %s", VKP_TRACE_POINTER(gpu),
              LIST(result, count, items, add_name));
    return result;
}

static VKAPI_ATTR void VKAPI_CALL trace_GetPhysicalDeviceProperties(VkPhysicalDevice gpu,
                                                                    VkPhysicalDeviceProperties *found) {
    vkGetPhysicalDeviceProperties(gpu, found);
    VKP_TRACE("vkGetPhysicalDeviceProperties(%s) -> { deviceName = %s, deviceType = %s, apiVersion = %s }",
              VKP_TRACE_POINTER(gpu), vkp_trace_quoted(found->deviceName),
              vkp_trace_value(VKP_GPU_TYPES, found->deviceType), vkp_trace_version(found->apiVersion));
}

static VKAPI_ATTR void VKAPI_CALL trace_GetPhysicalDeviceFeatures(VkPhysicalDevice gpu,
                                                                  VkPhysicalDeviceFeatures *found) {
    vkGetPhysicalDeviceFeatures(gpu, found);
    VKP_TRACE("vkGetPhysicalDeviceFeatures(%s)", VKP_TRACE_POINTER(gpu));
}

static VKAPI_ATTR void VKAPI_CALL
trace_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice gpu, VkPhysicalDeviceMemoryProperties *found) {
    vkGetPhysicalDeviceMemoryProperties(gpu, found);
    VKP_TRACE("vkGetPhysicalDeviceMemoryProperties(%s) -> { memoryTypeCount = %u, memoryHeapCount = %u }",
              VKP_TRACE_POINTER(gpu), found->memoryTypeCount, found->memoryHeapCount);
}

static VKAPI_ATTR void VKAPI_CALL trace_GetPhysicalDeviceFormatProperties(VkPhysicalDevice gpu,
                                                                          VkFormat format,
                                                                          VkFormatProperties *found) {
    vkGetPhysicalDeviceFormatProperties(gpu, format, found);
    VKP_TRACE("vkGetPhysicalDeviceFormatProperties(%s, %s) -> { optimalTilingFeatures = %#x }",
              VKP_TRACE_POINTER(gpu), vkp_trace_value(VKP_FORMATS, format), found->optimalTilingFeatures);
}

static void add_family(VkpText *text, const void *item) {
    const VkQueueFamilyProperties *family = item;
    vkp_text_add(text, "{ queueFlags = ");
    vkp_trace_add_flags(text, VKP_QUEUE_FLAGS, family->queueFlags);
    vkp_text_add(text, ", queueCount = %u }", family->queueCount);
}

static VKAPI_ATTR void VKAPI_CALL trace_GetPhysicalDeviceQueueFamilyProperties(
    VkPhysicalDevice gpu, uint32_t *count, VkQueueFamilyProperties *items) {
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, count, items);
    VKP_TRACE("vkGetPhysicalDeviceQueueFamilyProperties(%s) -> %s", VKP_TRACE_POINTER(gpu),
              vkp_trace_list(*count, items, sizeof *items, add_family));
}

static const char *queues_of(const VkDeviceCreateInfo *info) {
    VkpText *text = vkp_trace_text();
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        vkp_text_add(text, "%s{ queueFamilyIndex = %u, queueCount = %u }", i > 0 ? ", " : "",
                     info->pQueueCreateInfos[i].queueFamilyIndex, info->pQueueCreateInfos[i].queueCount);
    return text->data;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                                                         const VkAllocationCallbacks *allocator,
                                                         VkDevice *device) {
    VkResult result = vkCreateDevice(gpu, info, allocator, device);
    VKP_TRACE("vkCreateDevice(%s, { pQueueCreateInfos = { %s }, ppEnabledExtensionNames = %s }) -> %s",
              VKP_TRACE_POINTER(gpu), queues_of(info),
              vkp_trace_strings(info->ppEnabledExtensionNames, info->enabledExtensionCount),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_POINTER(*device)));
    return result;
}

static VKAPI_ATTR void VKAPI_CALL trace_DestroyDevice(VkDevice device,
                                                      const VkAllocationCallbacks *allocator) {
    VKP_TRACE("vkDestroyDevice(%s)", VKP_TRACE_POINTER(device));
    vkDestroyDevice(device, allocator);
}

static VKAPI_ATTR void VKAPI_CALL trace_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index,
                                                       VkQueue *queue) {
    vkGetDeviceQueue(device, family, index, queue);
    VKP_TRACE("vkGetDeviceQueue(%s, queueFamilyIndex = %u, queueIndex = %u) -> %s", VKP_TRACE_POINTER(device),
              family, index, VKP_TRACE_POINTER(*queue));
}

VKP_TRACED_INSTANCE_CALLS(VKP_DEFINE_TRACED)
