#include "negotiate.h"

typedef struct {
    const VkpSupport *support;
    const VkSurfaceCapabilitiesKHR *limits;
    const VkpRequest *request;
    VkpWindowFacts window;
    VkpConfig *config;
    VkpWhy *why;
    VkpError *error;
} Talks;

/* A setting that takes one of the values on offer. */
typedef struct {
    const char *option;
    VkpNameKind kind;
    const VkpPreference *asked;
    const uint32_t *offered, *defaults;
    uint32_t offered_count, default_count;
    const char *default_reason;
    bool (*is_barred)(uint32_t value);
} Choice;

void vkp_why_begin(VkpText *why, VkpNameKind kind, const VkpPreference *asked, const VkpSupport *support) {
    vkp_text_clear(why);
    vkp_text_add(why, "%s", asked->count ? "asked for " : "not asked for");
    if (asked->count) vkp_text_add_names(why, kind, asked->values, asked->count, support->new_names);
    vkp_text_add(why, "%s; ", asked->count > 1 ? " (in that order)" : "");
}

static bool first_offered(const Choice *choice, const uint32_t *wishes, uint32_t count, bool by_default,
                          uint32_t *taken) {
    for (uint32_t i = 0; i < count; i++) {
        *taken = wishes[i];
        if (choice->is_barred && choice->is_barred(*taken)) continue;
        if (by_default && !vkp_name_entry(choice->kind, *taken)) continue;
        if (vkp_includes(choice->offered, choice->offered_count, *taken)) return true;
    }
    return false;
}

static const char *pick(const Choice *choice, uint32_t *taken) {
    const VkpPreference *asked = choice->asked;
    if (asked->count > 0) {
        if (!first_offered(choice, asked->values, asked->count, false, taken)) return NULL;
        return asked->count > 1 ? ", the first of those that is offered" : "";
    }
    if (first_offered(choice, choice->defaults, choice->default_count, true, taken))
        return choice->default_reason;
    bool found = first_offered(choice, choice->offered, choice->offered_count, true, taken);
    return found ? ", the first on offer, as the default is missing" : NULL;
}

static bool choose(const Talks *talks, const Choice *choice, uint32_t *taken, VkpText *why) {
    const VkpNewNames *new_names = talks->support->new_names;
    vkp_why_begin(why, choice->kind, choice->asked, talks->support);
    vkp_text_add(why, "the surface offers ");
    vkp_text_add_names(why, choice->kind, choice->offered, choice->offered_count, new_names);
    const char *reason = pick(choice, taken);
    if (!reason)
        return VKP_FAIL(talks->error, "unsupported",
                        "no %s fits: %s. Name one that is offered, or list several in order of preference",
                        choice->option, why->data);
    vkp_text_add(why, "; took ");
    vkp_text_add_names(why, choice->kind, taken, 1, new_names);
    vkp_text_add(why, "%s", reason);
    return true;
}

static bool choose_present_mode(const Talks *talks) {
    static const uint32_t DEFAULTS[] = {VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_FIFO_KHR};
    const VkpPreference *asked = &talks->request->present_mode;
    Choice choice = {
        .option = "present_mode",
        .kind = VKP_PRESENT_MODES,
        .asked = asked,
        .offered = talks->support->modes,
        .offered_count = talks->support->mode_count,
        .defaults = DEFAULTS,
        .default_count = VKP_COUNT(DEFAULTS),
        .default_reason = " (the default is mailbox, then fifo: neither tears)",
        .is_barred = vkp_is_shared_mode,
    };
    if (choose(talks, &choice, &talks->config->present_mode, &talks->why->present_mode)) return true;
    if (asked->count > 0 && vkp_is_shared_mode(asked->values[0]))
        vkp_text_add(&talks->error->message, " (vkpresent cannot drive the shared modes)");
    return false;
}

static bool choose_transform(const Talks *talks) {
    uint32_t offered[32], current = talks->limits->currentTransform;
    Choice choice = {
        .option = "pre_transform",
        .kind = VKP_TRANSFORMS,
        .asked = &talks->request->pre_transform,
        .offered = offered,
        .offered_count = vkp_split_flags(talks->limits->supportedTransforms, offered),
        .defaults = &current,
        .default_count = 1,
        .default_reason = ", the surface's current transform",
    };
    VkpText *why = &talks->why->pre_transform;
    if (!choose(talks, &choice, &talks->config->pre_transform, why)) return false;
    if (talks->config->pre_transform != VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        vkp_text_add(why,
                     ". Your drawing must apply it: fill and blit do not. With identity the display does");
    return true;
}

static bool choose_composite_alpha(const Talks *talks) {
    static const uint32_t SOLID[] = {VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR};
    static const uint32_t BLENDING[] = {VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
                                        VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
                                        VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR};
    bool transparent = talks->window.transparent;
    uint32_t offered[32];
    Choice choice = {
        .option = "composite_alpha",
        .kind = VKP_COMPOSITE_ALPHAS,
        .asked = &talks->request->composite_alpha,
        .offered = offered,
        .offered_count = vkp_split_flags(talks->limits->supportedCompositeAlpha, offered),
        .defaults = transparent ? BLENDING : SOLID,
        .default_count = transparent ? VKP_COUNT(BLENDING) : VKP_COUNT(SOLID),
        .default_reason = transparent ? ", the likeliest to let a transparent window blend" : ", the default",
    };
    return choose(talks, &choice, &talks->config->composite_alpha, &talks->why->composite_alpha);
}

static bool choose_sharing(const Talks *talks) {
    static const uint32_t MODES[] = {VK_SHARING_MODE_EXCLUSIVE, VK_SHARING_MODE_CONCURRENT};
    const VkpPreference *asked = &talks->request->sharing;
    bool separate = talks->support->separate_present_family;
    bool only_presents = separate && talks->support->present_only_family;
    Choice choice = {.offered = &MODES[only_presents], .offered_count = separate && !only_presents ? 2 : 1};
    uint32_t *taken = &talks->config->sharing;
    VkpText *why = &talks->why->sharing;
    vkp_why_begin(why, VKP_SHARING_MODES, asked, talks->support);
    vkp_text_add(why, "%s",
                 separate ? "different queue families draw and present"
                          : "one queue family draws and presents");
    *taken = MODES[separate];
    if (asked->count > 0 && !first_offered(&choice, asked->values, asked->count, false, taken))
        return VKP_FAIL(talks->error, "unsupported", "no sharing fits: %s, and %s", why->data,
                        only_presents ? "the one that presents cannot take over an image. Use concurrent"
                                      : "concurrent needs two. Use exclusive");
    vkp_text_add(why, "; took %s", vkp_name_of(VKP_SHARING_MODES, *taken, NULL));
    if (separate && *taken == VK_SHARING_MODE_EXCLUSIVE) vkp_text_add(why, ", so each frame changes owner");
    return true;
}

const VkpModeCapabilities *vkp_mode_capabilities(const VkpSupport *support, uint32_t mode) {
    for (uint32_t i = 0; i < support->mode_capability_count; i++)
        if (support->mode_capabilities[i].mode == mode) return &support->mode_capabilities[i];
    return NULL;
}

/* The range that suits both the surface and the present mode, or else the surface, which valid usage
 * names. A maximum of 0 is none. */
static bool image_count_range(const Talks *talks, uint32_t *low, uint32_t *high) {
    const VkpModeCapabilities *mode = vkp_mode_capabilities(talks->support, talks->config->present_mode);
    uint32_t surface_low = talks->limits->minImageCount, surface_high = talks->limits->maxImageCount;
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

static bool choose_image_count(const Talks *talks) {
    uint32_t low, high, asked = talks->request->min_image_count;
    bool by_mode = image_count_range(talks, &low, &high);
    VkpText *why = &talks->why->min_image_count;
    vkp_text_clear(why);
    vkp_text_add(why, asked ? "asked for %u; " : "not asked for; ", asked);
    vkp_text_add(why, high ? "the surface allows %u to %u" : "the surface allows %u or more", low, high);
    if (by_mode) vkp_text_add(why, " in this present mode");
    if (low > VKP_MAX_IMAGES || (high && high < low))
        return VKP_FAIL(talks->error, "unsupported", "no min_image_count fits: %s, and the limit is %d",
                        why->data, VKP_MAX_IMAGES);
    uint32_t wish = asked ? asked : talks->limits->minImageCount + 1;
    uint32_t taken = vkp_clamp(wish, low ? low : 1, high && high < VKP_MAX_IMAGES ? high : VKP_MAX_IMAGES);
    talks->config->min_image_count = taken;
    vkp_text_add(why, "; took %u", taken);
    if (taken != wish)
        vkp_text_add(why, ", clamped from %u", wish);
    else if (!asked)
        vkp_text_add(why, ", the surface's minimum + 1, so that drawing need not wait");
    return true;
}

static uint32_t clamp_side(uint32_t side, uint32_t low, uint32_t high) {
    return side == 0 ? 0 : vkp_clamp(side, low, high < VKP_MAX_SIDE ? high : VKP_MAX_SIDE);
}

static VkExtent2D choose_free_extent(const Talks *talks, VkpText *why) {
    VkExtent2D low = talks->limits->minImageExtent, high = talks->limits->maxImageExtent,
               wish = talks->request->extent;
    const char *source = "that";
    if (!vkp_has_area(wish)) {
        wish = talks->window.exists ? talks->window.framebuffer
                                    : (VkExtent2D){VKP_DEFAULT_WIDTH, VKP_DEFAULT_HEIGHT};
        source = talks->window.exists ? "the window's framebuffer size" : "the default without a window";
    }
    VkExtent2D taken = {clamp_side(wish.width, low.width, high.width),
                        clamp_side(wish.height, low.height, high.height)};
    vkp_text_add(why, "the surface allows %ux%u to %ux%u; took %s, %ux%u", low.width, low.height, high.width,
                 high.height, source, wish.width, wish.height);
    if (!vkp_same_extent(taken, wish)) vkp_text_add(why, ", clamped to %ux%u", taken.width, taken.height);
    return taken;
}

static bool choose_extent(const Talks *talks) {
    VkExtent2D asked = talks->request->extent, taken = talks->limits->currentExtent,
               low = talks->limits->minImageExtent;
    VkpText *why = &talks->why->extent;
    vkp_text_clear(why);
    vkp_text_add(why, vkp_has_area(asked) ? "asked for %ux%u; " : "not asked for; ", asked.width,
                 asked.height);
    bool is_free = taken.width == VKP_UNDEFINED_SIDE;
    if (is_free)
        taken = choose_free_extent(talks, why);
    else
        vkp_text_add(why, "the surface is %ux%u, and its size always wins", taken.width, taken.height);
    bool too_large = taken.width > VKP_MAX_SIDE || taken.height > VKP_MAX_SIDE ||
                     (is_free && (low.width > VKP_MAX_SIDE || low.height > VKP_MAX_SIDE));
    if (!vkp_has_area(talks->limits->maxImageExtent)) taken = (VkExtent2D){0, 0};
    talks->config->extent = taken;
    return !too_large ||
           VKP_FAIL(talks->error, "unsupported", "no extent fits: %s, but the limit is %d pixels a side",
                    why->data, VKP_MAX_SIDE);
}

static uint32_t settle_number(uint32_t asked, uint32_t fallback, VkpText *why) {
    vkp_text_clear(why);
    vkp_text_add(why, asked ? "asked for %u" : "not asked for; took the default, %u",
                 asked ? asked : fallback);
    return asked ? asked : fallback;
}

static bool choose_array_layers(const Talks *talks) {
    VkpText *why = &talks->why->array_layers;
    talks->config->array_layers = settle_number(talks->request->array_layers, 1, why);
    vkp_text_add(why, "; the surface allows up to %u", talks->limits->maxImageArrayLayers);
    return talks->config->array_layers <= talks->limits->maxImageArrayLayers ||
           VKP_FAIL(talks->error, "unsupported", "no array_layers fits: %s", why->data);
}

static bool settle_switch(VkpSwitch asked, bool fallback, VkpText *why, const char *if_on,
                          const char *if_off) {
    bool on = vkp_switch_or(asked, fallback);
    vkp_text_clear(why);
    vkp_text_add(why, "%s %s: %s", asked == VKP_UNSET ? "not asked for; took the default," : "asked for",
                 on ? "true" : "false", on ? if_on : if_off);
    return on;
}

static void settle_own_settings(const Talks *talks) {
    const VkpRequest *request = talks->request;
    VkpConfig *config = talks->config;
    VkpWhy *why = talks->why;
    config->frames_in_flight = settle_number(request->frames_in_flight, 2, &why->frames_in_flight);
    vkp_text_add(&why->frames_in_flight, ": so many frames may be on the GPU at once");
    config->clipped = settle_switch(request->clipped, true, &why->clipped,
                                    "the driver may skip covered pixels", "covered pixels are drawn too");
    config->auto_recreate = settle_switch(request->auto_recreate, true, &why->auto_recreate,
                                          "the swapchain follows the window by itself",
                                          "acquire reports out_of_date, and the script calls recreate()");
    config->raw_color =
        settle_switch(request->raw_color, false, &why->raw_color, "colours reach Vulkan unchanged",
                      "colours are sRGB, converted to suit the format");
}

static bool choose_hdr_metadata(const Talks *talks) {
    const VkpHdr *asked = &talks->request->hdr_metadata;
    talks->config->hdr_metadata = *asked;
    vkp_text_clear(&talks->why->hdr_metadata);
    vkp_text_add(&talks->why->hdr_metadata, "%s",
                 asked->given ? "asked for; it is applied again after every recreation"
                              : "not asked for; none is sent");
    return !asked->given || talks->support->takes_hdr_metadata != VKP_NO ||
           VKP_FAIL(
               talks->error, "unsupported",
               "hdr_metadata was asked for, but the GPU lacks VK_EXT_hdr_metadata. Leave it out: HDR colour "
               "spaces work without it");
}

bool vkp_negotiate(const VkpSupport *support, const VkpRequest *request, VkpWindowFacts window, VkpPlan *plan,
                   VkpError *error) {
    Talks talks = {support, &support->capabilities, request, window, &plan->config, &plan->why, error};
    settle_own_settings(&talks);
    return vkp_negotiate_format(support, request, plan, error) && choose_present_mode(&talks) &&
           choose_image_count(&talks) && choose_extent(&talks) && choose_sharing(&talks) &&
           choose_transform(&talks) && choose_composite_alpha(&talks) && choose_array_layers(&talks) &&
           choose_hdr_metadata(&talks);
}
