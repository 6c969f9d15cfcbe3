/* Views of a swapchain's images. */
#ifndef VKP_VIEWS_H
#define VKP_VIEWS_H

#include "swapchain.h"

/* Makes the image's plain view, unless its usage allows none. Until then that view's format is 0. */
bool vkp_view_ensure(VkpChain *chain, uint32_t index, VkpError *error);

#endif
