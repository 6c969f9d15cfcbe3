/* The waiting that a paced or capped swapchain does, and the times of its frames. The pacer says when. */
#ifndef VKP_PACING_H
#define VKP_PACING_H

#include "presenter.h"

/* Waits until the next frame is due, handles events, and takes the time spent off `timeout`. Fails with
 * timeout if that runs out, or at once if a swapchain with a higher rate has to go first. */
bool vkp_pacing_await_start(VkpPresenter *presenter, double *timeout);

void vkp_pacing_begin_frame(VkpPresenter *presenter, double now);

/* Waits while presenting the open frames would show them too early. Gives the seconds that it waited. */
double vkp_pacing_hold(VkpPresenter *const *presenters, uint32_t count);

/* Whether a present now could block for as long as the window is covered. It waits a little to find out. */
bool vkp_present_would_block(VkpPresenter *presenter);

#endif
