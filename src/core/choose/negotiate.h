/* From what a surface offers and what a script asks, to the settings of a swapchain and the reason for
 * each. Pure: no driver and no display. */
#ifndef VKP_NEGOTIATE_H
#define VKP_NEGOTIATE_H

#include "obstacle.h"
#include "settings.h"

/* Fails only with `unsupported`, and only when nothing fits. The message names every obstacle. */
bool vkp_negotiate(const VkpSupport *support, const VkpSettings *request, VkpWindowFacts window,
                   VkpPlan *plan, VkpError *error);

/* The same, with the obstacles told one by one. The plan is whole only if there is none. */
void vkp_negotiate_each(const VkpSupport *support, const VkpSettings *request, VkpWindowFacts window,
                        VkpPlan *plan, const VkpObstacleSink *obstacles);

#endif
