#include "staging.h"

static uint32_t memory_type(const VkpDevice *device, uint32_t allowed, VkMemoryPropertyFlags needed,
                            VkMemoryPropertyFlags welcome) {
    uint32_t best = UINT32_MAX;
    for (uint32_t type = 0; type < device->memory.memoryTypeCount; type++) {
        VkMemoryPropertyFlags flags = device->memory.memoryTypes[type].propertyFlags;
        if (!(allowed >> type & 1) || (flags & needed) != needed) continue;
        if (flags & welcome) return type;
        if (best == UINT32_MAX) best = type;
    }
    return best;
}

/* Vulkan promises every buffer a visible, coherent type, so nothing needs flushing. A cached one reads
 * faster. */
bool vkp_memory_allocate(VkpDevice *device, const VkMemoryRequirements *needs, bool is_mapped,
                         VkDeviceMemory *memory, VkpError *error) {
    VkMemoryPropertyFlags needed =
        is_mapped ? VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT : 0;
    VkMemoryPropertyFlags welcome =
        is_mapped ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs->size,
        .memoryTypeIndex = memory_type(device, needs->memoryTypeBits, needed, welcome),
    };
    if (info.memoryTypeIndex == UINT32_MAX)
        return VKP_FAIL(error, VKP_UNSUPPORTED, "the GPU has no coherent memory that the CPU can reach");
    return VKP_CREATE(vkAllocateMemory(device->handle, &info, NULL, memory), "vkAllocateMemory", *memory,
                      error);
}

static bool back_with_memory(VkpDevice *device, VkpStaging *staging, VkpError *error) {
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->handle, staging->buffer, &needs);
    void *bytes = NULL;
    bool mapped = vkp_memory_allocate(device, &needs, true, &staging->memory, error) &&
                  vkp_check(vkBindBufferMemory(device->handle, staging->buffer, staging->memory, 0),
                            "vkBindBufferMemory", error) &&
                  vkp_check(vkMapMemory(device->handle, staging->memory, 0, VK_WHOLE_SIZE, 0, &bytes),
                            "vkMapMemory", error);
    staging->bytes = bytes;
    return mapped;
}

bool vkp_staging_resize(VkpDevice *device, VkpStaging *staging, size_t size, VkpError *error) {
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
    };
    vkp_staging_destroy(device, staging);
    bool made = VKP_CREATE(vkCreateBuffer(device->handle, &info, NULL, &staging->buffer), "vkCreateBuffer",
                           staging->buffer, error) &&
                back_with_memory(device, staging, error);
    if (made) staging->size = size;
    return made;
}

void vkp_staging_destroy(VkpDevice *device, VkpStaging *staging) {
    if (staging->buffer) vkDestroyBuffer(device->handle, staging->buffer, NULL);
    if (staging->memory) vkFreeMemory(device->handle, staging->memory, NULL);
    *staging = (VkpStaging){0};
}
