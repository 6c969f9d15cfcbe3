/* Swapchain recreation. Whatever happens only worsens the fit; a refresh then builds a new generation if
 * one is needed. */
#ifndef VKP_RECREATE_H
#define VKP_RECREATE_H

#include "state.h"

void vkp_fit_init(VkpSwapchain *swapchain);

/* Follows the window's size and remapping. Call before acquiring. */
void vkp_fit_note_window(VkpSwapchain *swapchain);

/* Notes how a present went. */
void vkp_fit_note_presented(VkpSwapchain *swapchain, bool suboptimal);
void vkp_fit_note_present_failed(VkpSwapchain *swapchain, const VkpError *error);

/* Notes what a failure calls for, and says whether a refresh can cure it. */
bool vkp_fit_note_failure(VkpSwapchain *swapchain, const VkpError *error);

/* Makes the swapchain fit. On success there is a current generation. No frame may be open. */
bool vkp_refresh(VkpSwapchain *swapchain, VkpError *error);

/* The same from this state or a worse one, but put off while a frame is open or the window has no area. */
bool vkp_refresh_for_script(VkpSwapchain *swapchain, VkpFitState state, VkpError *error);

#endif
