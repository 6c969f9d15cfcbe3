/* What is drawn into every frame on its way out. */
#ifndef VKP_FINISH_H
#define VKP_FINISH_H

#include "core/swapchain/state.h"

/* As vkp_present, having made each blank frame black and drawn the overlay. */
bool vkp_finish_and_present(VkpSwapchain *const *swapchains, uint32_t count, VkpError *error);

#endif
