/* The traced calls on a device's other objects. Their create infos are not about presenting, and are left
 * out. */
#include "vulkan_calls.h"

/* Destroying a null handle does nothing, and is not worth a line. */
#define DESTROY(name, Type)                                                                                  \
    static VKAPI_ATTR void VKAPI_CALL trace_##name(VkDevice device, Vk##Type object,                         \
                                                   const VkAllocationCallbacks *allocator) {                 \
        if (object) VKP_TRACE("vk" #name "(%s, %s)", VKP_TRACE_POINTER(device), VKP_TRACE_OBJECT(object));   \
        vk##name(device, object, allocator);                                                                 \
    }

#define CREATE(name, Info, Type)                                                                             \
    static VKAPI_ATTR VkResult VKAPI_CALL trace_##name(                                                      \
        VkDevice device, const Vk##Info *info, const VkAllocationCallbacks *allocator, Vk##Type *object) {   \
        VkResult result = vk##name(device, info, allocator, object);                                         \
        VKP_TRACE("vk" #name "(%s, ...) -> %s", VKP_TRACE_POINTER(device),                                   \
                  VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*object)));                                     \
        return result;                                                                                       \
    }

#define OBJECT(Type) CREATE(Create##Type, Type##CreateInfo, Type) DESTROY(Destroy##Type, Type)

OBJECT(Buffer)
OBJECT(CommandPool)
OBJECT(DescriptorPool)
OBJECT(DescriptorSetLayout)
OBJECT(Fence)
OBJECT(Framebuffer)
OBJECT(Image)
OBJECT(PipelineLayout)
OBJECT(RenderPass)
OBJECT(Sampler)
OBJECT(Semaphore)
OBJECT(ShaderModule)
DESTROY(DestroyImageView, ImageView)
DESTROY(DestroyPipeline, Pipeline)
CREATE(AllocateMemory, MemoryAllocateInfo, DeviceMemory)
DESTROY(FreeMemory, DeviceMemory)

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache,
                                                                    uint32_t count,
                                                                    const VkGraphicsPipelineCreateInfo *infos,
                                                                    const VkAllocationCallbacks *allocator,
                                                                    VkPipeline *pipelines) {
    VkResult result = vkCreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
    VKP_TRACE("vkCreateGraphicsPipelines(%s, ...) -> %s", VKP_TRACE_POINTER(device),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*pipelines)));
    return result;
}

#define ALLOCATE(Type, SPELL)                                                                                \
    static VKAPI_ATTR VkResult VKAPI_CALL trace_Allocate##Type##s(                                           \
        VkDevice device, const Vk##Type##AllocateInfo *info, Vk##Type *objects) {                            \
        VkResult result = vkAllocate##Type##s(device, info, objects);                                        \
        VKP_TRACE("vkAllocate" #Type "s(%s, ...) -> %s", VKP_TRACE_POINTER(device),                          \
                  VKP_TRACE_OUTCOME(result, SPELL(*objects)));                                               \
        return result;                                                                                       \
    }

ALLOCATE(CommandBuffer, VKP_TRACE_POINTER)
ALLOCATE(DescriptorSet, VKP_TRACE_OBJECT)

#define REQUIREMENTS(Type)                                                                                   \
    static VKAPI_ATTR void VKAPI_CALL trace_Get##Type##MemoryRequirements(VkDevice device, Vk##Type object,  \
                                                                          VkMemoryRequirements *needs) {     \
        vkGet##Type##MemoryRequirements(device, object, needs);                                              \
        VKP_TRACE("vkGet" #Type "MemoryRequirements(%s, %s) -> size = %.0f", VKP_TRACE_POINTER(device),      \
                  VKP_TRACE_OBJECT(object), (double)needs->size);                                            \
    }

REQUIREMENTS(Buffer)
REQUIREMENTS(Image)

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceImageFormatProperties(
    VkPhysicalDevice gpu, VkFormat format, VkImageType type, VkImageTiling tiling, VkImageUsageFlags usage,
    VkImageCreateFlags flags, VkImageFormatProperties *found) {
    VkResult result =
        vkGetPhysicalDeviceImageFormatProperties(gpu, format, type, tiling, usage, flags, found);
    VKP_TRACE("vkGetPhysicalDeviceImageFormatProperties(%s, %s, ...) -> %s", VKP_TRACE_POINTER(gpu),
              vkp_trace_value(VKP_FORMATS, format), vkp_trace_outcome(result, NULL));
    return result;
}

/* These two make it safe to destroy. */

static VKAPI_ATTR VkResult VKAPI_CALL trace_DeviceWaitIdle(VkDevice device) {
    VkResult result = vkDeviceWaitIdle(device);
    VKP_TRACE("vkDeviceWaitIdle(%s) -> %s", VKP_TRACE_POINTER(device), vkp_trace_outcome(result, NULL));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_QueueWaitIdle(VkQueue queue) {
    VkResult result = vkQueueWaitIdle(queue);
    VKP_TRACE("vkQueueWaitIdle(%s) -> %s", VKP_TRACE_POINTER(queue), vkp_trace_outcome(result, NULL));
    return result;
}

VKP_TRACED_OBJECT_CALLS(VKP_DEFINE_TRACED)
