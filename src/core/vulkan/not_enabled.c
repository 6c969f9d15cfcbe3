#include "support.h"

#define COLOR_SPACES VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME
#define MUTABLE_FORMAT VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME
#define NATIVE_HDR "VK_AMD_display_native_hdr"
#define FEEDBACK_LOOP "VK_EXT_attachment_feedback_loop_layout"

/* Newer than the oldest headers that we build with. */
enum { FIFO_LATEST_READY = 1000361000, FEEDBACK_LOOP_USAGE = 0x80000 };

static bool lacks(const VkpVulkan *vulkan, const char *extension) {
    return !vulkan->device_has_all && !vkp_has_device_extension(vulkan, extension);
}

static bool lacks_latest_ready(const VkpVulkan *vulkan) {
    return !vulkan->device_has_all && !vkp_has_features(vulkan, VKP_FEATURE_FIFO_LATEST_READY);
}

/* The extension that is missing for this colour space, or NULL. */
static const char *missing_for(const VkpVulkan *vulkan, uint32_t space) {
    if (space == VK_COLOR_SPACE_DISPLAY_NATIVE_AMD) return lacks(vulkan, NATIVE_HDR) ? NATIVE_HDR : NULL;
    bool is_missing = !vulkan->instance_has_all && !vkp_has_instance_extension(vulkan, COLOR_SPACES);
    return is_missing && space != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR ? COLOR_SPACES : NULL;
}

void vkp_leave_out_not_enabled(const VkpVulkan *vulkan, VkpSupport *support) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < support->pair_count; i++)
        if (!missing_for(vulkan, support->pairs[i].color_space)) support->pairs[kept++] = support->pairs[i];
    support->pair_count = kept;
    kept = 0;
    for (uint32_t i = 0; i < support->mode_count; i++)
        if (support->modes[i] != FIFO_LATEST_READY || !lacks_latest_ready(vulkan))
            support->modes[kept++] = support->modes[i];
    support->mode_count = kept;
    if (lacks(vulkan, FEEDBACK_LOOP))
        support->capabilities.supportedUsageFlags &= ~(uint32_t)FEEDBACK_LOOP_USAGE;
}

static void add_need(VkpError *error, const char *what, const char *extension, const char *holder) {
    vkp_text_add(&error->message, "\n%s " VKP_OWNER_MUST_ENABLE, what, extension, holder);
}

static void explain_device_need(const VkpVulkan *vulkan, const char *what, const char *extension,
                                VkpError *error) {
    if (lacks(vulkan, extension)) add_need(error, what, extension, "device");
}

static bool explain_color_spaces(const VkpVulkan *vulkan, const VkpPreference *asked, VkpError *error) {
    for (const uint32_t *space = asked->values; space < asked->values + asked->count; space++) {
        const char *missing = *space == VKP_UNPAIRED ? NULL : missing_for(vulkan, *space);
        if (!missing) continue;
        add_need(error, "That colour space", missing,
                 *space == VK_COLOR_SPACE_DISPLAY_NATIVE_AMD ? "device" : "instance");
        return true;
    }
    return false;
}

void vkp_explain_not_enabled(const VkpVulkan *vulkan, const VkpSettings *request, VkpError *error) {
    if (!explain_color_spaces(vulkan, &request->color_space, error))
        explain_color_spaces(vulkan, &request->format_spaces, error);
    if (request->usage & FEEDBACK_LOOP_USAGE) explain_device_need(vulkan, "That usage", FEEDBACK_LOOP, error);
    if (request->view_formats.count > 0) explain_device_need(vulkan, "view_formats", MUTABLE_FORMAT, error);
    if (request->hdr_metadata.given)
        explain_device_need(vulkan, "hdr_metadata", VK_EXT_HDR_METADATA_EXTENSION_NAME, error);
    if (lacks_latest_ready(vulkan) &&
        vkp_includes(request->present_mode.values, request->present_mode.count, FIFO_LATEST_READY))
        vkp_text_add(&error->message, "\nfifo_latest_ready needs a feature: the adopted device's owner has "
                                      "to enable it, and list it in features");
}
