#include "loan.h"

#include "draw.h"

static bool find_use(const VkpConfig *config, VkImageLayout layout, VkpImageUse *use, VkpError *error) {
    static const struct {
        VkpImageUse use;
        VkImageUsageFlags needs;
    } USES[] = {
        {VKP_EXTERNAL, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
        {VKP_COPY_TARGET, VK_IMAGE_USAGE_TRANSFER_DST_BIT},
        {VKP_GENERAL, 0},
        {VKP_PRESENTABLE, 0},
    };
    for (uint32_t i = 0; i < VKP_COUNT(USES); i++) {
        *use = USES[i].use;
        if (vkp_layout_for(*use) != layout) continue;
        if ((config->usage & USES[i].needs) == USES[i].needs) return true;
        vkp_error_set(error, VKP_UNSUPPORTED, "the renderer's layout needs the usage ");
        vkp_text_add_flags(&error->message, VKP_USAGES, USES[i].needs);
        vkp_text_add(&error->message, "; add it to the usage option, at creation or with configure");
        return false;
    }
    return VKP_FAIL(error, VKP_UNSUPPORTED,
                    "the renderer's layout must be COLOR_ATTACHMENT_OPTIMAL, TRANSFER_DST_OPTIMAL, GENERAL "
                    "or PRESENT_SRC_KHR, not %d",
                    (int)layout);
}

static bool check_family(const VkpSwapchain *swapchain, uint32_t family, VkpError *error) {
    const VkpDevice *device = swapchain->device;
    bool may_exist = device->is_adopted ? family < device->gpu.family_count
                                        : vkp_device_queue(device, family) != VK_NULL_HANDLE;
    if (!may_exist) return VKP_FAIL(error, VKP_UNSUPPORTED, "the device has no queue of family %u", family);
    return vkp_current(swapchain)->config.sharing == VK_SHARING_MODE_EXCLUSIVE ||
           family == swapchain->graphics_family || family == swapchain->present_family ||
           VKP_FAIL(error, VKP_UNSUPPORTED,
                    "the images are shared by queue families %u and %u alone; to draw on family %u, set "
                    "sharing = \"exclusive\"",
                    swapchain->graphics_family, swapchain->present_family, family);
}

bool vkp_lend_image(VkpSwapchain *swapchain, uint32_t family, VkImageLayout layout, bool covers_image,
                    VkpLoan *loan, VkpError *error) {
    VkpGeneration *generation = vkp_current(swapchain);
    bool is_attachment = generation->config.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    *loan = (VkpLoan){.family = family};
    if (!vkp_device_is_usable(swapchain->device, error) ||
        !find_use(&generation->config, layout, &loan->returned_as, error) ||
        !check_family(swapchain, family, error))
        return false;
    if (!covers_image && vkp_frame_is_blank(swapchain) &&
        !vkp_require_usage(swapchain, "without covers_image, a blank frame", VKP_CLEARING_USAGES, error))
        return false;
    if (is_attachment && !vkp_generation_ensure_target(generation, swapchain->frame.image, error))
        return false;
    loan->lent_as = covers_image && vkp_frame_is_blank(swapchain) ? VKP_BLANK : loan->returned_as;
    return (covers_image || vkp_draw_background(swapchain, error)) && vkp_frame_lend(swapchain, loan, error);
}
