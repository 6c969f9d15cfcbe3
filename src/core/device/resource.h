/* Something that commands refer to. Its owner and each batch that uses it hold it, and the last to let go
 * destroys it, so its owner may go at any moment without waiting for the GPU. */
#ifndef VKP_RESOURCE_H
#define VKP_RESOURCE_H

#include "core/base/base.h"

typedef struct VkpResource {
    void (*destroy)(struct VkpResource *resource);
    uint32_t holders;
    uint32_t recordings; /* holders that are still recording: what is submitted now would run before them */
    const void *latest_batch; /* which need not take hold again */
} VkpResource;

static inline void vkp_resource_drop(VkpResource *resource) {
    if (resource && --resource->holders == 0) resource->destroy(resource);
}

#endif
