/* What the script asks of a swapchain, negotiated against what its surface offers now. */
#ifndef VKP_REQUEST_H
#define VKP_REQUEST_H

#include "state.h"

void vkp_request_init(VkpSettings *settings, const VkpRequest *request);
void vkp_request_destroy(VkpSettings *settings);

/* The next draft queries formats and modes too, and not just the capabilities. */
void vkp_request_forget_support(VkpSettings *settings);

/* Queries the surface, and negotiates the draft. It becomes the plan only when it is accepted. */
bool vkp_request_draft(VkpSwapchain *swapchain, const VkpRequest *request, VkpError *error);
void vkp_request_accept_draft(VkpSettings *settings);

/* Adds to the draft's reasons how a change of present mode was made. `conflict` is NULL if in place. */
void vkp_request_explain_switch(VkpSettings *settings, const char *conflict);

void vkp_request_begin_trial(VkpSettings *settings, const VkpRequest *request);
void vkp_request_end_trial(VkpSettings *settings, bool passed);

#endif
