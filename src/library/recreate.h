/* Swapchain recreation. Whatever happens only worsens the fit; a refresh then builds a new swapchain if
 * one is needed. */
#ifndef VKP_RECREATE_H
#define VKP_RECREATE_H

#include "presenter.h"

void vkp_fit_init(VkpPresenter *presenter);

/* Follows the window's size and remapping. Call before acquiring. */
void vkp_fit_note_window(VkpPresenter *presenter);

/* Whether the last frame still suits the window, by what is known of it now. */
bool vkp_fit_holds(VkpPresenter *presenter);

/* Notes how a present went. */
void vkp_fit_note_presented(VkpPresenter *presenter, bool suboptimal);
void vkp_fit_note_present_failed(VkpPresenter *presenter);
void vkp_fit_note_spoiled(VkpPresenter *presenter);

/* Notes what a failure calls for, and says whether a refresh can cure it. */
bool vkp_fit_note_failure(VkpPresenter *presenter);

/* Makes the swapchain fit. On success there is a current swapchain. No frame may be open. */
bool vkp_refresh(VkpPresenter *presenter);

/* The same from this state or a worse one, but put off while a frame is open or the window has no area. */
bool vkp_refresh_for_caller(VkpPresenter *presenter, VkpFitState state);

#endif
