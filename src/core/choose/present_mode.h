/* Choosing the present mode, and then the image count, which depends on it. */
#ifndef VKP_PRESENT_MODE_H
#define VKP_PRESENT_MODE_H

#include "choice.h"

bool vkp_choose_present_mode(const VkpNegotiation *negotiation);
bool vkp_choose_image_count(const VkpNegotiation *negotiation);

#endif
