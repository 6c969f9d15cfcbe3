/* A device and a frame, as the structs of vkpresent.h. */
#ifndef BIND_NATIVE_FRAME_H
#define BIND_NATIVE_FRAME_H

#include "core/swapchain/state.h"
#include <vkpresent.h>

VkpresentDevice bind_describe_device(const VkpDevice *device);

/* Readies an open frame for a renderer's commands, and describes it. */
bool bind_begin_external(VkpSwapchain *swapchain, VkpresentFrame *frame, VkpError *error);

/* All but the command buffer and the layout. */
VkpresentFrame bind_describe_frame(const VkpSwapchain *swapchain);

#endif
