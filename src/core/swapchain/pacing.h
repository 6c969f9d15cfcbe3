/* The waiting that a paced swapchain does. The pacer says until when. */
#ifndef VKP_PACING_H
#define VKP_PACING_H

#include "state.h"

/* Waits for the next frame's turn, handles events, and takes the time spent off `timeout`. Fails with timeout
 * if that runs out, or at once if a swapchain with a higher rate has to go first. */
bool vkp_pacing_await_turn(VkpSwapchain *swapchain, double *timeout, VkpError *error);

/* The turn was used. */
void vkp_pacing_begin_frame(VkpSwapchain *swapchain);

/* Whether a present now could block for as long as the window is covered. It waits a little to find out. */
bool vkp_pacing_must_withhold(VkpSwapchain *swapchain);

#endif
