/* The baseline's swapchain, written by hand. */
#include "floor.h"

void destroy_swapchain(App *app) {
    vkDestroySwapchainKHR(app->device, app->swapchain, NULL);
    for (uint32_t i = 0; i < app->image_count; i++) vkDestroySemaphore(app->device, app->cleared[i], NULL);
}

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high) {
    return value < low ? low : value > high ? high : value;
}

/* As vkpresent does: each list takes one call for its length and one for its items. */
static void ask_again(const App *app) {
    VkBool32 can_present;
    CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(app->gpu, app->family, app->surface, &can_present));
    for (int call = 0; call < 2; call++) require_format_and_mode(app);
}

/* Creates the swapchain, or replaces it. Blocks while the window has no area. */
void build_swapchain(App *app) {
    VkSurfaceCapabilitiesKHR caps;
    VkExtent2D extent;
    for (;; glfwWaitEvents()) {
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(app->gpu, app->surface, &caps));
        extent = caps.currentExtent;
        if (extent.width == UINT32_MAX) {
            int width, height;
            glfwGetFramebufferSize(app->window, &width, &height);
            extent.width = clamp((uint32_t)width, caps.minImageExtent.width, caps.maxImageExtent.width);
            extent.height = clamp((uint32_t)height, caps.minImageExtent.height, caps.maxImageExtent.height);
        }
        if (extent.width && extent.height) break;
    }
    require(caps.supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT, "images cannot be cleared");
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = app->surface,
        .minImageCount = caps.minImageCount + (caps.maxImageCount != caps.minImageCount),
        .imageFormat = VK_FORMAT_B8G8R8A8_SRGB,
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = caps.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = present_mode(),
        .clipped = VK_TRUE,
        .oldSwapchain = app->swapchain,
    };
    VkSwapchainKHR fresh;
    if (getenv("ASK_AGAIN")) ask_again(app);
    CHECK(vkDeviceWaitIdle(app->device));
    CHECK(vkCreateSwapchainKHR(app->device, &info, NULL, &fresh));
    destroy_swapchain(app);
    app->swapchain = fresh;
    app->resized = false;
    CHECK(vkGetSwapchainImagesKHR(app->device, fresh, &app->image_count, NULL));
    require(app->image_count <= MAX_IMAGES, "too many swapchain images");
    CHECK(vkGetSwapchainImagesKHR(app->device, fresh, &app->image_count, app->images));
    for (uint32_t i = 0; i < app->image_count; i++)
        CHECK(vkCreateSemaphore(app->device, &SEMAPHORE_INFO, NULL, &app->cleared[i]));
}

void present_frame(App *app) {
    Slot *slot = &app->slots[app->frame % IN_FLIGHT];
    uint32_t index;
    VkResult result;
    glfwPollEvents();
    if (app->resized) build_swapchain(app);
    CHECK(vkWaitForFences(app->device, 1, &slot->finished, VK_TRUE, UINT64_MAX));
    while ((result = vkAcquireNextImageKHR(app->device, app->swapchain, UINT64_MAX, slot->acquired,
                                           VK_NULL_HANDLE, &index)) == VK_ERROR_OUT_OF_DATE_KHR)
        build_swapchain(app);
    require(result >= VK_SUCCESS, "cannot acquire an image");
    CHECK(vkResetFences(app->device, 1, &slot->finished));
    record_frame(app, slot, app->images[index], (float)(app->frame++ % 256) / 255);

    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &slot->acquired,
        .pWaitDstStageMask = &stage,
        .commandBufferCount = 1,
        .pCommandBuffers = &slot->commands,
        .signalSemaphoreCount = 1,
        .pSignalSemaphores = &app->cleared[index],
    };
    VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &app->cleared[index],
        .swapchainCount = 1,
        .pSwapchains = &app->swapchain,
        .pImageIndices = &index,
    };
    CHECK(vkQueueSubmit(app->queue, 1, &submit, slot->finished));
    result = vkQueuePresentKHR(app->queue, &present);
    if (result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_OUT_OF_DATE_KHR)
        app->resized = true;
    else
        require(result == VK_SUCCESS, "cannot present");
}
