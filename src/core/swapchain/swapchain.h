/* What a script does to a swapchain as a whole: creating, configuring and recreating it. */
#ifndef VKP_SWAPCHAIN_H
#define VKP_SWAPCHAIN_H

#include "state.h"

/* Replaces any swapchain on the same window, unless the request is refused. */
VkpSwapchain *vkp_swapchain_create(VkpDevice *device, VkpSurface *surface, const VkpSettings *request,
                                   VkpError *error);

/* These two build at once, or at the next acquire while a frame is open or the window has no area. If the
 * new request fails, the old one stays in force. */
bool vkp_swapchain_configure(VkpSwapchain *swapchain, const VkpSettings *request, VkpError *error);
bool vkp_swapchain_recreate(VkpSwapchain *swapchain, VkpError *error);

#endif
