#include "view_formats.h"

/* Vulkan lets one colour format be viewed as another of the same size. 0 for every other kind of format. */
static uint32_t bits_in(uint32_t format) {
    static const struct {
        VkFormat last;
        uint32_t bits;
    } RUNS[] = {
        {VK_FORMAT_UNDEFINED, 0},
        {VK_FORMAT_R4G4_UNORM_PACK8, 8},
        {VK_FORMAT_A1R5G5B5_UNORM_PACK16, 16},
        {VK_FORMAT_R8_SRGB, 8},
        {VK_FORMAT_R8G8_SRGB, 16},
        {VK_FORMAT_B8G8R8_SRGB, 24},
        {VK_FORMAT_A2B10G10R10_SINT_PACK32, 32},
        {VK_FORMAT_R16_SFLOAT, 16},
        {VK_FORMAT_R16G16_SFLOAT, 32},
        {VK_FORMAT_R16G16B16_SFLOAT, 48},
        {VK_FORMAT_R16G16B16A16_SFLOAT, 64},
        {VK_FORMAT_R32_SFLOAT, 32},
        {VK_FORMAT_R32G32_SFLOAT, 64},
        {VK_FORMAT_R32G32B32_SFLOAT, 96},
        {VK_FORMAT_R32G32B32A32_SFLOAT, 128},
        {VK_FORMAT_R64G64B64A64_SFLOAT, 0},
        {VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 32},
    };
    for (uint32_t i = 0; i < VKP_COUNT(RUNS); i++)
        if (format <= (uint32_t)RUNS[i].last) return RUNS[i].bits;
    return 0;
}

static bool check_view(const VkpNegotiation *negotiation, uint32_t view) {
    uint32_t own = negotiation->config->format;
    VkpText *message = &negotiation->error->message;
    if (own == VK_FORMAT_UNDEFINED || view == own) return true; /* with no format, that is the obstacle */
    if (bits_in(view) == 0 || bits_in(view) != bits_in(own)) {
        vkp_error_set(negotiation->error, VKP_UNSUPPORTED, "no view_formats fit: images of ");
        vkp_text_add_names(message, VKP_FORMATS, &own, 1, negotiation->support->new_names);
        vkp_text_add(message, " cannot be viewed as ");
        vkp_text_add_names(message, VKP_FORMATS, &view, 1, negotiation->support->new_names);
        vkp_text_add(message, ". Both must be colour formats with pixels of one size");
        return false;
    }
    return negotiation->support->has_mutable_format != VKP_NO ||
           VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                    "view_formats was asked for, but the device lacks VK_KHR_swapchain_mutable_format. Ask "
                    "for the "
                    "view's format as the format itself");
}

bool vkp_choose_view_formats(const VkpNegotiation *negotiation) {
    const VkpPreference *asked = &negotiation->request->view_formats;
    VkpViewFormats *taken = &negotiation->config->view_formats;
    VkpText *why = &negotiation->why->view_formats;
    *taken = (VkpViewFormats){0};
    for (uint32_t i = 0; i < asked->count; i++) {
        if (vkp_includes(taken->values, taken->count, asked->values[i])) continue;
        if (taken->count == VKP_MAX_VIEW_FORMATS)
            return VKP_FAIL(negotiation->error, VKP_UNSUPPORTED, "too many view_formats: the limit is %d",
                            VKP_MAX_VIEW_FORMATS);
        if (!check_view(negotiation, asked->values[i])) return false;
        taken->values[taken->count++] = asked->values[i];
    }
    vkp_text_clear(why);
    vkp_text_add(why, "%s",
                 asked->count ? "asked for; views() gives the images in each of these formats"
                              : "not asked for; the images are viewed only in their own format");
    return true;
}
