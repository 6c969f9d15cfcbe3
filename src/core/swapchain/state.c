#include "state.h"

bool vkp_presenter_failed(const VkpSwapchain *swapchain, VkpResult result, VkpError *error) {
    if (result == VKP_DEVICE_LOST) swapchain->device->vulkan.lost = true;
    bool knows_more = result == VKP_SURFACE_LOST && swapchain->surface_failure;
    return VKP_FAIL(error, result, "%s",
                    knows_more ? swapchain->surface_failure : vkp_error_message(swapchain->presenter));
}
