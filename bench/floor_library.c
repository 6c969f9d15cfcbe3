/* The library in place of the baseline's own swapchain. */
#include "floor.h"
#include <vkpresent_swapchain.h>

static VkpPresenter *presenter;

void build_swapchain(App *app) {
    uint32_t mode = present_mode();
    VkpPresenterInfo info = {app->instance,
                             app->gpu,
                             app->device,
                             app->surface,
                             app->queue,
                             app->family,
                             .api_version = VK_API_VERSION_1_1};
    VkpSettings settings = {.present_mode = {1, &mode}, .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    require(presenter || vkp_presenter_create(&info, &settings, &presenter) == VKP_OK, "no presenter");
    require(vkp_recreate(presenter) == VKP_OK, "no swapchain");
}

void destroy_swapchain(App *app) {
    (void)app;
    vkp_presenter_destroy(presenter);
}

void present_frame(App *app) {
    const VkpImage *image;
    glfwPollEvents();
    require(vkp_acquire(presenter, 10, &image) == VKP_OK, "cannot acquire an image");
    Slot *slot = &app->slots[image->slot];
    record_frame(app, slot, image->image, (float)(app->frame++ % 256) / 255);
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo submit = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &image->wait, &stage, 1, &slot->commands, 1, &image->signal};
    CHECK(vkQueueSubmit(app->queue, 1, &submit, image->fence));
    vkp_present(presenter);
}
