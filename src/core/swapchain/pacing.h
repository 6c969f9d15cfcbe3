/* The waiting that a paced or capped swapchain does, and the times of its frames. The pacer says when. */
#ifndef VKP_PACING_H
#define VKP_PACING_H

#include "state.h"

/* Waits until the next frame is due, handles events, and takes the time spent off `timeout`. Fails with
 * timeout if that runs out, or at once if a swapchain with a higher rate has to go first. */
bool vkp_pacing_await_start(VkpSwapchain *swapchain, double *timeout, VkpError *error);

/* How long the caller may sleep before it acquires. */
double vkp_time_until_frame(VkpSwapchain *swapchain);

void vkp_pacing_begin_frame(VkpSwapchain *swapchain, double now);

/* When the open frame will be seen. The script is then taken to animate to that time. */
double vkp_show_time(VkpSwapchain *swapchain, bool *by_display);

/* Aims the open frame at the refresh nearest to `time`. Gives the seconds until its present can go out. */
double vkp_aim_frame(VkpSwapchain *swapchain, double time);

/* Waits while presenting the open frames would show them too early. Gives the seconds that it waited. */
double vkp_pacing_hold(VkpSwapchain *const *swapchains, uint32_t count);

/* Whether a present now could block for as long as the window is covered. It waits a little to find out. */
bool vkp_present_would_block(VkpSwapchain *swapchain);

#endif
