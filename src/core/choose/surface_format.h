/* Choosing the format, colour space and usage, which constrain one another. */
#ifndef VKP_SURFACE_FORMAT_H
#define VKP_SURFACE_FORMAT_H

#include "settings.h"

bool vkp_choose_surface_format(const VkpSupport *support, const VkpRequest *request, VkpPlan *plan,
                               VkpError *error);

#endif
