#include "present_mode.h"

bool vkp_choose_present_mode(const VkpNegotiation *negotiation) {
    static const uint32_t DEFAULTS[] = {VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_FIFO_KHR};
    const VkpPreference *asked = &negotiation->request->present_mode;
    VkpChoice choice = {
        .option = "present_mode",
        .kind = VKP_PRESENT_MODES,
        .asked = asked,
        .offered = negotiation->support->modes,
        .offered_count = negotiation->support->mode_count,
        .defaults = DEFAULTS,
        .default_count = VKP_COUNT(DEFAULTS),
        .default_reason = " (the default is mailbox, then fifo: neither tears)",
        .is_barred = vkp_is_shared_mode,
    };
    if (vkp_choose(negotiation, &choice, &negotiation->config->present_mode, &negotiation->why->present_mode))
        return true;
    negotiation->config->present_mode = VK_PRESENT_MODE_MAX_ENUM_KHR; /* so that no mode limits the images */
    if (asked->count > 0 && vkp_is_shared_mode(asked->values[0]))
        vkp_text_add(&negotiation->error->message, " (vkpresent cannot drive the shared modes)");
    return false;
}

/* The range that suits both the surface and the present mode, or else the surface, which valid usage
 * names. A maximum of 0 is none. */
static bool image_count_range(const VkpNegotiation *negotiation, uint32_t *low, uint32_t *high) {
    const VkpModeCapabilities *mode =
        vkp_mode_capabilities(negotiation->support, negotiation->config->present_mode);
    uint32_t surface_low = negotiation->limits->minImageCount,
             surface_high = negotiation->limits->maxImageCount;
    *low = mode && mode->min_image_count > surface_low ? mode->min_image_count : surface_low;
    *high = mode && mode->max_image_count && (!surface_high || mode->max_image_count < surface_high)
                ? mode->max_image_count
                : surface_high;
    if (*high && *high < *low) {
        *low = surface_low;
        *high = surface_high;
    }
    return *low != surface_low || *high != surface_high;
}

bool vkp_choose_image_count(const VkpNegotiation *negotiation) {
    uint32_t low, high, asked = negotiation->request->min_image_count;
    bool by_mode = image_count_range(negotiation, &low, &high);
    VkpText *why = &negotiation->why->min_image_count;
    vkp_text_clear(why);
    vkp_text_add(why, asked ? "asked for %u; " : "not asked for; ", asked);
    vkp_text_add(why, high ? "the surface allows %u to %u" : "the surface allows %u or more", low, high);
    if (by_mode) vkp_text_add(why, " in this present mode");
    if (low > VKP_MAX_IMAGES || (high && high < low))
        return VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                        "no min_image_count fits: %s, and the limit is %d", why->data, VKP_MAX_IMAGES);
    uint32_t wish = asked ? asked : negotiation->limits->minImageCount + 1;
    uint32_t taken = vkp_clamp(wish, low ? low : 1, high && high < VKP_MAX_IMAGES ? high : VKP_MAX_IMAGES);
    negotiation->config->min_image_count = taken;
    vkp_text_add(why, "; took %u", taken);
    if (taken != wish)
        vkp_text_add(why, ", clamped from %u", wish);
    else if (!asked)
        vkp_text_add(why, ", the surface's minimum + 1, so that drawing need not wait");
    return true;
}
