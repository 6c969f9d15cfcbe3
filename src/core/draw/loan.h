/* Lending a frame's image to a renderer that makes its own submissions. */
#ifndef VKP_LOAN_H
#define VKP_LOAN_H

#include "core/swapchain/frame.h"

/* Checks what the renderer asks for, and lends the image. vkp_frame_take_back must follow at once. */
bool vkp_lend_image(VkpSwapchain *swapchain, uint32_t family, VkImageLayout layout, bool covers_image,
                    VkpLoan *loan, VkpError *error);

#endif
