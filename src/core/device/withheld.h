/* A surface offers what the GPU could do. On an adopted instance or device, part of that may not be used. */
#ifndef VKP_WITHHELD_H
#define VKP_WITHHELD_H

#include "core/choose/settings.h"
#include "device.h"

/* Takes that part out of the support. `device` may be NULL. */
void vkp_withhold(const VkpInstance *instance, const VkpDevice *device, VkpSupport *support);

/* Adds to a refusal what the owner has to enable for this request. */
void vkp_explain_withheld(const VkpDevice *device, const VkpRequest *request, VkpError *error);

#endif
