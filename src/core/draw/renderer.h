/* Another C module's Vulkan objects, as a node that needs their device. */
#ifndef VKP_RENDERER_H
#define VKP_RENDERER_H

#include "core/device/queue.h"

typedef struct {
    VkpNode node;
    VkpDevice *device;
    void (*release)(void *state, VkDevice device);
    VkpAligned state[]; /* the module's own, zeroed */
} VkpRenderer;

VkpRenderer *vkp_renderer_create(VkpDevice *device, size_t state_size, void (*release)(void *, VkDevice),
                                 VkpError *error);

/* Afterwards no command, submitted or only recorded, refers to any renderer's objects. */
void vkp_renderer_finish(VkpDevice *device);

#endif
