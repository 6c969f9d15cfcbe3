/* From what a surface offers and what a script asks, to the settings of a swapchain and the reason for
 * each. Pure: no driver and no display. */
#ifndef VKP_NEGOTIATE_H
#define VKP_NEGOTIATE_H

#include "settings.h"

/* Fails only with `unsupported`, and only when nothing fits. */
bool vkp_negotiate(const VkpSupport *support, const VkpRequest *request, VkpWindowFacts window, VkpPlan *plan,
                   VkpError *error);

#endif
