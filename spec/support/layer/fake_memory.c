/* Memory types and heap sizes. Every faked type is the driver's first, which in lavapipe can do everything.
 * Memory that is not coherent is mapped as a copy, so a missing flush or invalidation shows in the pixels. */
#include "test_layer.h"

typedef struct {
    VkDeviceSize size;
    char *real, *copy;
} Incoherent;

static void disguise(Gpu gpu, VkPhysicalDeviceMemoryProperties *memory) {
    const Setting *types = setting(gpu, "memory_types");
    VkMemoryHeap *heap = &memory->memoryHeaps[0];
    heap->size = (VkDeviceSize)setting_number(gpu, "memory", (int64_t)heap->size);
    if (!types) return;
    memory->memoryTypeCount = types->count;
    for (uint32_t i = 0; i < types->count; i++)
        memory->memoryTypes[i] = (VkMemoryType){.propertyFlags = (VkMemoryPropertyFlags)types->numbers[i]};
}

static void fake_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice handle,
                                                   VkPhysicalDeviceMemoryProperties *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceMemoryProperties(gpu.real, out);
    disguise(gpu, out);
}

static void fake_GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice handle,
                                                    VkPhysicalDeviceMemoryProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceMemoryProperties2(gpu.real, out);
    disguise(gpu, &out->memoryProperties);
}

static const Setting *types_of(const Chain *chain) {
    return setting(chain->fake.gpu, "memory_types");
}

#define ALLOW_EVERY_TYPE(name, Subject, Out, bits)                                                           \
    static void fake_##name(VkDevice device, Subject subject, Out out) {                                     \
        const Chain *chain = chain_of(&fake_layer, device);                                                  \
        chain->next.vk##name(device, subject, out);                                                          \
        if (types_of(chain)) out->bits = (1U << types_of(chain)->count) - 1;                                 \
    }

ALLOW_EVERY_TYPE(GetBufferMemoryRequirements, VkBuffer, VkMemoryRequirements *, memoryTypeBits)
ALLOW_EVERY_TYPE(GetImageMemoryRequirements, VkImage, VkMemoryRequirements *, memoryTypeBits)
ALLOW_EVERY_TYPE(GetBufferMemoryRequirements2, const void *, VkMemoryRequirements2 *,
                 memoryRequirements.memoryTypeBits)
ALLOW_EVERY_TYPE(GetImageMemoryRequirements2, const void *, VkMemoryRequirements2 *,
                 memoryRequirements.memoryTypeBits)

static Incoherent *incoherent(VkDeviceMemory memory) {
    const Note *note = note_find(FAKE_MEMORY, ID(memory));
    return note ? note->data : NULL;
}

static VkResult fake_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *asked,
                                    const VkAllocationCallbacks *allocator, VkDeviceMemory *memory) {
    const Chain *chain = chain_of(&fake_layer, device);
    const Setting *types = types_of(chain);
    VkMemoryAllocateInfo info = *asked;
    if (types) info.memoryTypeIndex = 0;
    VkResult result = chain->next.vkAllocateMemory(device, &info, allocator, memory);
    if (result != VK_SUCCESS || !types) return result;
    if (types->numbers[asked->memoryTypeIndex] & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) return result;
    Incoherent *state = allocate(1, sizeof *state);
    state->size = info.allocationSize;
    note_add(FAKE_MEMORY, ID(*memory))->data = state;
    return result;
}

static void fake_FreeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks *allocator) {
    Incoherent *state = incoherent(memory);
    if (state) free(state->copy);
    free(state);
    note_remove(FAKE_MEMORY, ID(memory));
    chain_of(&fake_layer, device)->next.vkFreeMemory(device, memory, allocator);
}

static VkResult fake_MapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                               VkMemoryMapFlags flags, void **data) {
    const Functions *next = &chain_of(&fake_layer, device)->next;
    Incoherent *state = incoherent(memory);
    if (!state) return next->vkMapMemory(device, memory, offset, size, flags, data);
    VkResult result = next->vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, flags, data);
    if (result != VK_SUCCESS) return result;
    state->real = *data;
    if (!state->copy) state->copy = memset(allocate(state->size, 1), 0xA5, state->size);
    *data = state->copy + offset;
    return result;
}

static void copy_ranges(uint32_t count, const VkMappedMemoryRange *ranges, bool to_device) {
    for (const VkMappedMemoryRange *range = ranges; range < ranges + count; range++) {
        const Incoherent *state = incoherent(range->memory);
        if (!state || !state->copy || range->offset > state->size) continue;
        VkDeviceSize rest = state->size - range->offset;
        char *real = state->real + range->offset, *copy = state->copy + range->offset;
        memcpy(to_device ? real : copy, to_device ? copy : real, range->size < rest ? range->size : rest);
    }
}

static VkResult fake_FlushMappedMemoryRanges(VkDevice device, uint32_t count,
                                             const VkMappedMemoryRange *ranges) {
    copy_ranges(count, ranges, true);
    return chain_of(&fake_layer, device)->next.vkFlushMappedMemoryRanges(device, count, ranges);
}

static VkResult fake_InvalidateMappedMemoryRanges(VkDevice device, uint32_t count,
                                                  const VkMappedMemoryRange *ranges) {
    VkResult result =
        chain_of(&fake_layer, device)->next.vkInvalidateMappedMemoryRanges(device, count, ranges);
    copy_ranges(count, ranges, false);
    return result;
}

const Hook MORE_MEMORY[] = {
    HOOK(fake, GetPhysicalDeviceMemoryProperties),
    HOOK(fake, GetPhysicalDeviceMemoryProperties2),
    HOOK(fake, GetBufferMemoryRequirements),
    HOOK(fake, GetImageMemoryRequirements),
    HOOK(fake, GetBufferMemoryRequirements2),
    HOOK(fake, GetImageMemoryRequirements2),
    HOOK(fake, AllocateMemory),
    HOOK(fake, FreeMemory),
    HOOK(fake, MapMemory),
    HOOK(fake, FlushMappedMemoryRanges),
    HOOK(fake, InvalidateMappedMemoryRanges),
    {0},
};
