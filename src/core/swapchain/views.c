#include "views.h"

#include "core/device/surface_support.h"

static const VkImageUsageFlags VIEW_USAGES = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                             VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                             VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

static bool refuse(const char *before, uint32_t format, const char *after, VkpError *error) {
    vkp_error_set(error, "unsupported", "%s", before);
    vkp_text_add_name(&error->message, VKP_FORMATS, format);
    vkp_text_add(&error->message, "%s", after);
    return false;
}

static bool create_view(const VkpGeneration *generation, VkImage image, uint32_t format, uint32_t first_layer,
                        VkImageView *view, VkpError *error) {
    const VkpConfig *config = &generation->config;
    bool is_own = format == config->format;
    /* Another format may lack one of the image's usages, as sRGB formats lack storage. */
    VkImageViewUsageCreateInfo narrowed = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
        .usage =
            config->usage & VIEW_USAGES & (is_own ? ~0U : vkp_format_usage(&generation->device->gpu, format)),
    };
    if (!narrowed.usage)
        return refuse(
            "a view needs the usage color_attachment, sampled or storage, and the swapchain has none that ",
            format, " allows", error);
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .pNext = is_own ? NULL : &narrowed,
        .image = image,
        .viewType = config->array_layers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D,
        .format = (VkFormat)format,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                             .levelCount = 1,
                             .baseArrayLayer = first_layer,
                             .layerCount = config->array_layers - first_layer},
    };
    return VKP_CREATE(vkCreateImageView(generation->device->handle, &info, NULL, view), "vkCreateImageView",
                      *view, error);
}

bool vkp_view_ensure(VkpGeneration *generation, VkpImage *image, uint32_t format, VkImageView *view,
                     VkpError *error) {
    const VkpViewFormats *others = &generation->config.view_formats;
    uint32_t place = vkp_position(others->values, others->count, format);
    bool is_own = format == generation->config.format;
    if (!is_own && place == others->count)
        return refuse("the images cannot be viewed as ", format,
                      "; add it to view_formats, at creation or with configure before the frame is acquired",
                      error);
    VkImageView *kept = is_own ? &image->view : &image->other_views[place];
    if (!*kept && !create_view(generation, image->handle, format, 0, kept, error)) return false;
    *view = *kept;
    return true;
}

bool vkp_layer_view_ensure(VkpGeneration *generation, VkpImage *image, uint32_t first_layer,
                           VkpError *error) {
    VkImageView *view = &image->layers[first_layer].view;
    return *view ||
           create_view(generation, image->handle, generation->config.format, first_layer, view, error);
}
