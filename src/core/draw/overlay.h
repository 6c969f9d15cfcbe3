/* The panel that the overlay option draws over each frame: the setup, its figures, and a graph of recent
 * frames. */
#ifndef VKP_OVERLAY_H
#define VKP_OVERLAY_H

#include "core/swapchain/state.h"

bool vkp_draw_overlay(VkpSwapchain *swapchain, VkpError *error);

/* Adds to the overlay's reason why it cannot be drawn, if it cannot. */
void vkp_overlay_explain(VkpSwapchain *swapchain, VkpText *why);

#endif
