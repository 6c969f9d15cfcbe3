/* What the caller asks of a swapchain, negotiated against what its surface offers now. */
#ifndef VKP_REQUEST_H
#define VKP_REQUEST_H

#include "presenter.h"

void vkp_request_destroy(VkpRequest *request);

/* The next draft queries formats and modes too, and not just the capabilities. */
void vkp_request_forget_support(VkpRequest *request);

/* Queries the surface, and negotiates the draft. It becomes the plan only when it is accepted. */
bool vkp_request_draft(VkpPresenter *presenter, const VkpSettings *settings);
void vkp_request_accept_draft(VkpRequest *request);

bool vkp_request_begin_trial(VkpPresenter *presenter, const VkpSettings *settings);
void vkp_request_end_trial(VkpRequest *request, bool passed);

/* The plan's reason for a setting. */
const char *vkp_request_reason(const VkpRequest *request, uint32_t field);

#endif
