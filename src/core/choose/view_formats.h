/* The other formats in which a swapchain's images may be viewed. */
#ifndef VKP_VIEW_FORMATS_H
#define VKP_VIEW_FORMATS_H

#include "choice.h"

/* It comes after the format is chosen. */
bool vkp_choose_view_formats(const VkpNegotiation *negotiation);

#endif
