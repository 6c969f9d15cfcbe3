/* Asks the driver what GPUs there are, and hands the facts to the ranking. */
#ifndef VKP_PHYSICAL_DEVICE_H
#define VKP_PHYSICAL_DEVICE_H

#include "core/choose/gpu_ranking.h"
#include "features.h"
#include "surface.h"

typedef struct {
    VkpGpu *items;
    uint32_t count;
} VkpGpus;

/* Best first. `surface` may be NULL. VKPRESENT_GPU is written into requirements that name no GPU. */
bool vkp_gpus_list(const VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                   VkpArena *arena, VkpGpus *gpus, VkpError *error);

/* The best one, or NULL with no_gpu. */
VkpGpu *vkp_gpu_choose(const VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                       VkpArena *arena, VkpError *error);

/* The one with this handle, unranked and with no roles; or NULL with no_gpu. */
VkpGpu *vkp_gpu_find(const VkpInstance *instance, VkPhysicalDevice handle, VkpArena *arena, VkpError *error);

/* Copies a suitable GPU, so that it needs only this arena. */
bool vkp_gpu_copy(const VkpGpu *gpu, VkpArena *arena, VkpGpu *copy, VkpError *error);

#endif
