#include "views.h"

#include "core/vulkan/support.h"
#include "presenter.h"

static const VkImageUsageFlags VIEW_USAGES = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                             VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                             VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

static bool refuse(const char *before, uint32_t format, const char *after, VkpError *error) {
    vkp_error_set(error, VKP_UNSUPPORTED, "%s", before);
    vkp_text_add_name(&error->message, VKP_FORMATS, format);
    vkp_text_add(&error->message, "%s", after);
    return false;
}

static bool create_view(const VkpChain *chain, VkImage image, uint32_t format, uint32_t first_layer,
                        VkImageView *view, VkpError *error) {
    const VkpConfig *config = &chain->config;
    bool is_own = format == config->format;
    /* Another format may lack one of the image's usages, as sRGB formats lack storage. */
    VkImageViewUsageCreateInfo narrowed = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
        .usage = config->usage & VIEW_USAGES & (is_own ? ~0U : vkp_format_usage(chain->vulkan, format)),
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
    return VKP_CREATE(chain->vulkan->vkCreateImageView(chain->vulkan->device, &info, NULL, view),
                      "vkCreateImageView", *view, error);
}

bool vkp_view_ensure(VkpChain *chain, uint32_t index, VkpError *error) {
    VkpView *view = &chain->images[index].view;
    if ((chain->config.usage & VIEW_USAGES) &&
        !create_view(chain, chain->info.images[index], chain->config.format, 0, &view->handle, error))
        return false;
    view->format = chain->config.format;
    return true;
}

static VkpView *find_view(VkpChain *chain, uint32_t index, uint32_t format, uint32_t first_layer,
                          VkpError *error) {
    const VkpViewFormats *others = &chain->config.view_formats;
    if (format != chain->config.format && !vkp_includes(others->values, others->count, format)) {
        refuse("the images cannot be viewed as ", format,
               "; add it to view_formats, at creation or with configure before the frame is acquired", error);
        return NULL;
    }
    VkpView *plain = &chain->images[index].view, *view = plain;
    if (!plain->format && !vkp_view_ensure(chain, index, error)) return NULL;
    while (view && (view->format != format || view->first_layer != first_layer)) view = view->next;
    if (view) return view;
    view = vkp_arena_copy(&chain->arena, &(VkpView){format, first_layer, VK_NULL_HANDLE, plain->next}, 1,
                          sizeof *view);
    if (vkp_check_memory(view, error)) plain->next = view;
    return view;
}

VkpResult vkp_image_view(VkpPresenter *presenter, uint32_t index, VkFormat format, uint32_t first_layer,
                         VkImageView *view) {
    if (!vkp_is_usable(presenter)) return VKP_INVALID_ARGUMENT;
    VkpChain *chain = vkp_chain(presenter);
    if (!view) return VKP_REFUSE(presenter, "view is NULL");
    if (!chain || index >= chain->info.image_count)
        return VKP_REFUSE(presenter, "index is %u, but there are %u images", index,
                          chain ? chain->info.image_count : 0);
    if (first_layer >= chain->config.array_layers)
        return VKP_REFUSE(presenter, "first_layer is %u, but there are %u layers", first_layer,
                          chain->config.array_layers);
    VkpView *kept = find_view(chain, index, format, first_layer, &presenter->error);
    bool exists = kept && (kept->handle || create_view(chain, chain->info.images[index], format, first_layer,
                                                       &kept->handle, &presenter->error));
    *view = exists ? kept->handle : VK_NULL_HANDLE;
    return vkp_outcome(presenter, exists);
}
