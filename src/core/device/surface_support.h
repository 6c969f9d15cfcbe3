/* Asks the driver what a surface offers a GPU. */
#ifndef VKP_SURFACE_SUPPORT_H
#define VKP_SURFACE_SUPPORT_H

#include "core/choose/settings.h"
#include "physical_device.h"

/* All of it, with its lists in the arena. `present_family` is one of the GPU's that presents to the surface.
 */
bool vkp_support_query(VkpSurface *surface, const VkpGpu *gpu, uint32_t present_family, VkpArena *arena,
                       VkpSupport *support, VkpError *error);

/* Only the capabilities, which are what a resize changes. */
bool vkp_support_update(VkpSurface *surface, const VkpGpu *gpu, VkpSupport *support, VkpError *error);

/* A surface may list a usage that only some of its formats have. */
VkImageUsageFlags vkp_format_usage(const VkpGpu *gpu, uint32_t format);

VkpWindowFacts vkp_window_facts(const VkpSurface *surface);

#endif
