/* The acquired image, between acquire and present. */
#ifndef VKP_LIBRARY_FRAME_H
#define VKP_LIBRARY_FRAME_H

#include "presenter.h"

/* Takes an image from the current swapchain, unless one is held. */
bool vkp_frame_hold(VkpPresenter *presenter, double timeout);

/* Readies the held image for the caller. */
bool vkp_frame_open(VkpPresenter *presenter, double timeout);

/* Notes that the caller has submitted the frame. */
void vkp_frame_note_submitted(VkpPresenter *presenter);

/* Has the present queue's family take the image over, where it must. `frame.wait` is then what the present
 * waits for. */
bool vkp_frame_transfer(VkpPresenter *presenter);

/* Gives up a held image, whose swapchain is about to retire. */
bool vkp_frame_let_go(VkpPresenter *presenter);

#endif
