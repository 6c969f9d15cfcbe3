/* Device memory, and staging buffers. */
#ifndef VKP_STAGING_H
#define VKP_STAGING_H

#include "device.h"

bool vkp_memory_allocate(VkpDevice *device, const VkMemoryRequirements *needs, bool is_mapped,
                         VkDeviceMemory *memory, VkpError *error);

/* Mapped, coherent memory for vertices, and for pixels on their way to or from an image. */
typedef struct {
    VkBuffer buffer;
    VkDeviceMemory memory;
    uint8_t *bytes;
    size_t size, used;
} VkpStaging;

/* Replaces the buffer, which the GPU must be done with. */
bool vkp_staging_resize(VkpDevice *device, VkpStaging *staging, size_t size, VkpError *error);
void vkp_staging_destroy(VkpDevice *device, VkpStaging *staging);

#endif
