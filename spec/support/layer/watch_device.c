/* Devices, and the objects and memory made from them. */
#include "watch.h"

static void record_flags(Record *record, const VkBool32 *flags, uint32_t count, int64_t first) {
    for (uint32_t i = 0; flags && i < count; i++)
        if (flags[i]) record_add(record, "%d,", (int)(first + i));
}

static void record_features(Record *record, const VkDeviceCreateInfo *info) {
    uint32_t count = sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32);
    int64_t first = 0;
    record_add(record, "features={");
    record_flags(record, (const VkBool32 *)info->pEnabledFeatures, count, first);
    for (const VkBaseInStructure *item = info->pNext; item; item = item->pNext) {
        const VkBool32 *flags = feature_flags(item, &count, &first);
        record_flags(record, flags, count, first);
    }
    record_add(record, "},");
}

static VkResult watch_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkDevice *device) {
    Call call;
    VkPhysicalDeviceProperties properties;
    if (call_begin(&call, "vkCreateDevice", gpu))
        call.result = chain_create_device(&watch_layer, gpu, info, allocator, device);
    call.next->vkGetPhysicalDeviceProperties(gpu, &properties);
    record_string(&call.record, "gpu", properties.deviceName);
    record_strings(&call.record, "extensions", info->ppEnabledExtensionNames, info->enabledExtensionCount);
    record_features(&call.record, info);
    record_add(&call.record, "families={");
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        record_add(&call.record, "%u,", info->pQueueCreateInfos[i].queueFamilyIndex);
    record_add(&call.record, "},");
    return call_end_creation(&call, "device", ID(*device));
}

static void watch_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator) {
    Call call;
    call_begin(&call, "vkDestroyDevice", device);
    call.next->vkDestroyDevice(device, allocator);
    note_remove_like(&(Note){.topic = QUEUE_FAMILY, .device = device}, false);
    chain_remove(&watch_layer, call.chain);
    call_end_destruction(&call, "device", ID(device));
}

#define WATCH_CREATION(name, type)                                                                           \
    static VkResult watch_##name(VkDevice device, const void *info, const VkAllocationCallbacks *allocator,  \
                                 void *handle) {                                                             \
        Call call;                                                                                           \
        if (call_begin(&call, "vk" #name, device))                                                           \
            call.result = call.next->vk##name(device, info, allocator, handle);                              \
        return call_end_creation(&call, type, *(uint64_t *)handle);                                          \
    }

#define WATCH_DESTRUCTION(name, Handle, type)                                                                \
    static void watch_##name(VkDevice device, Handle handle, const VkAllocationCallbacks *allocator) {       \
        Call call;                                                                                           \
        call_begin(&call, "vk" #name, device);                                                               \
        forget_sync_object(&call, ID(handle));                                                               \
        call.next->vk##name(device, handle, allocator);                                                      \
        call_end_destruction(&call, type, ID(handle));                                                       \
    }

#define OBJECTS(X)                                                                                           \
    X(Semaphore, "semaphore")                                                                                \
    X(Fence, "fence")                                                                                        \
    X(CommandPool, "command_pool")                                                                           \
    X(Image, "image")                                                                                        \
    X(ImageView, "image_view")                                                                               \
    X(Buffer, "buffer")                                                                                      \
    X(RenderPass, "render_pass")                                                                             \
    X(Framebuffer, "framebuffer")                                                                            \
    X(ShaderModule, "shader_module")                                                                         \
    X(PipelineLayout, "pipeline_layout")                                                                     \
    X(Sampler, "sampler")                                                                                    \
    X(DescriptorPool, "descriptor_pool")                                                                     \
    X(DescriptorSetLayout, "descriptor_set_layout")

#define WATCH_OBJECT(Name, type)                                                                             \
    WATCH_CREATION(Create##Name, type) WATCH_DESTRUCTION(Destroy##Name, Vk##Name, type)
#define HOOK_OBJECT(Name, type) HOOK(watch, Create##Name), HOOK(watch, Destroy##Name),

OBJECTS(WATCH_OBJECT)
WATCH_CREATION(AllocateMemory, "memory")
WATCH_DESTRUCTION(FreeMemory, VkDeviceMemory, "memory")
WATCH_DESTRUCTION(DestroyPipeline, VkPipeline, "pipeline")

static VkResult watch_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                              const VkGraphicsPipelineCreateInfo *infos,
                                              const VkAllocationCallbacks *allocator, VkPipeline *out) {
    Call call;
    for (uint32_t i = 0; i < count; i++) out[i] = VK_NULL_HANDLE;
    if (call_begin(&call, "vkCreateGraphicsPipelines", device))
        call.result = call.next->vkCreateGraphicsPipelines(device, cache, count, infos, allocator, out);
    return call_end_creation(&call, "pipeline", ID(out[0]));
}

static VkResult watch_AllocateDescriptorSets(VkDevice device, const VkDescriptorSetAllocateInfo *info,
                                             VkDescriptorSet *sets) {
    Call call;
    if (call_begin(&call, "vkAllocateDescriptorSets", device))
        call.result = call.next->vkAllocateDescriptorSets(device, info, sets);
    return call_end(&call);
}

static VkResult watch_MapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                                VkDeviceSize size, VkMemoryMapFlags flags, void **data) {
    Call call;
    if (call_begin(&call, "vkMapMemory", device))
        call.result = call.next->vkMapMemory(device, memory, offset, size, flags, data);
    return call_end(&call);
}

#define WATCH_BINDING(name, Handle)                                                                          \
    static VkResult watch_##name(VkDevice device, Handle handle, VkDeviceMemory memory, VkDeviceSize at) {   \
        Call call;                                                                                           \
        if (call_begin(&call, "vk" #name, device))                                                           \
            call.result = call.next->vk##name(device, handle, memory, at);                                   \
        return call_end(&call);                                                                              \
    }

WATCH_BINDING(BindBufferMemory, VkBuffer)
WATCH_BINDING(BindImageMemory, VkImage)

#define WATCH_RANGES(name)                                                                                   \
    static VkResult watch_##name(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges) {       \
        Call call;                                                                                           \
        if (call_begin(&call, "vk" #name, device)) call.result = call.next->vk##name(device, count, ranges); \
        call.routine = true;                                                                                 \
        return call_end(&call);                                                                              \
    }

WATCH_RANGES(FlushMappedMemoryRanges)
WATCH_RANGES(InvalidateMappedMemoryRanges)

const Hook WATCH_DEVICE[] = {
    HOOK(watch, CreateDevice),
    HOOK(watch, DestroyDevice),
    HOOK(watch, AllocateMemory),
    HOOK(watch, FreeMemory),
    HOOK(watch, CreateGraphicsPipelines),
    HOOK(watch, DestroyPipeline),
    HOOK(watch, AllocateDescriptorSets),
    HOOK(watch, MapMemory),
    HOOK(watch, BindBufferMemory),
    HOOK(watch, BindImageMemory),
    HOOK(watch, FlushMappedMemoryRanges),
    HOOK(watch, InvalidateMappedMemoryRanges),
    OBJECTS(HOOK_OBJECT){0},
};
