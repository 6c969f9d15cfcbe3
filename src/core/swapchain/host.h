/* What the library is told of our device and window, and the callbacks by which it reaches them. */
#ifndef VKP_HOST_H
#define VKP_HOST_H

#include "state.h"

VkpPresenterInfo vkp_describe_for_presenter(VkpSwapchain *swapchain);

#endif
