#include "negotiate.h"

#include "present_mode.h"
#include "surface_format.h"
#include "timing_source.h"
#include "view_formats.h"

static bool choose_transform(const VkpNegotiation *negotiation) {
    uint32_t offered[32], current = negotiation->limits->currentTransform;
    VkpChoice choice = {
        .option = "pre_transform",
        .kind = VKP_TRANSFORMS,
        .asked = &negotiation->request->pre_transform,
        .offered = offered,
        .offered_count = vkp_split_flags(negotiation->limits->supportedTransforms, offered),
        .defaults = &current,
        .default_count = 1,
        .default_reason = ", the surface's current transform",
    };
    VkpText *why = &negotiation->why->pre_transform;
    if (!vkp_choose(negotiation, &choice, &negotiation->config->pre_transform, why)) return false;
    if (negotiation->config->pre_transform != VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        vkp_text_add(why,
                     ". Your drawing must apply it: fill and blit do not. With identity the display does");
    return true;
}

static bool choose_composite_alpha(const VkpNegotiation *negotiation) {
    static const uint32_t SOLID[] = {VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR};
    static const uint32_t BLENDING[] = {VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
                                        VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
                                        VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR};
    bool transparent = negotiation->window.transparent;
    uint32_t offered[32];
    VkpChoice choice = {
        .option = "composite_alpha",
        .kind = VKP_COMPOSITE_ALPHAS,
        .asked = &negotiation->request->composite_alpha,
        .offered = offered,
        .offered_count = vkp_split_flags(negotiation->limits->supportedCompositeAlpha, offered),
        .defaults = transparent ? BLENDING : SOLID,
        .default_count = transparent ? VKP_COUNT(BLENDING) : VKP_COUNT(SOLID),
        .default_reason = transparent ? ", the likeliest to let a transparent window blend" : ", the default",
    };
    return vkp_choose(negotiation, &choice, &negotiation->config->composite_alpha,
                      &negotiation->why->composite_alpha);
}

static bool choose_sharing(const VkpNegotiation *negotiation) {
    static const uint32_t MODES[] = {VK_SHARING_MODE_EXCLUSIVE, VK_SHARING_MODE_CONCURRENT};
    const VkpPreference *asked = &negotiation->request->sharing;
    bool separate = negotiation->support->separate_present_family;
    bool only_presents = separate && negotiation->support->present_only_family;
    VkpChoice choice = {.offered = &MODES[only_presents],
                        .offered_count = separate && !only_presents ? 2 : 1};
    uint32_t *taken = &negotiation->config->sharing;
    VkpText *why = &negotiation->why->sharing;
    vkp_why_begin(why, VKP_SHARING_MODES, asked, negotiation->support);
    vkp_text_add(why, "%s",
                 separate ? "different queue families draw and present"
                          : "one queue family draws and presents");
    *taken = MODES[separate];
    if (asked->count > 0 && !vkp_first_offered(&choice, asked->values, asked->count, false, taken))
        return VKP_FAIL(negotiation->error, VKP_UNSUPPORTED, "no sharing fits: %s, and %s", why->data,
                        only_presents ? "the one that presents cannot take over an image. Use concurrent"
                                      : "concurrent needs two. Use exclusive");
    vkp_text_add(why, "; took %s", vkp_name_of(VKP_SHARING_MODES, *taken, NULL));
    if (separate && *taken == VK_SHARING_MODE_EXCLUSIVE) vkp_text_add(why, ", so each frame changes owner");
    return true;
}

static uint32_t clamp_side(uint32_t side, uint32_t low, uint32_t high) {
    return side == 0 ? 0 : vkp_clamp(side, low, high < VKP_MAX_SIDE ? high : VKP_MAX_SIDE);
}

static VkExtent2D choose_free_extent(const VkpNegotiation *negotiation, VkpText *why) {
    VkExtent2D low = negotiation->limits->minImageExtent, high = negotiation->limits->maxImageExtent,
               wish = negotiation->request->extent;
    const char *source = "that";
    if (!vkp_has_area(wish)) {
        wish = negotiation->window.exists ? negotiation->window.framebuffer
                                          : (VkExtent2D){VKP_DEFAULT_WIDTH, VKP_DEFAULT_HEIGHT};
        source =
            negotiation->window.exists ? "the window's framebuffer size" : "the default without a window";
    }
    VkExtent2D taken = {clamp_side(wish.width, low.width, high.width),
                        clamp_side(wish.height, low.height, high.height)};
    vkp_text_add(why, "the surface allows %ux%u to %ux%u; took %s, %ux%u", low.width, low.height, high.width,
                 high.height, source, wish.width, wish.height);
    if (!vkp_same_extent(taken, wish)) vkp_text_add(why, ", clamped to %ux%u", taken.width, taken.height);
    return taken;
}

static bool choose_extent(const VkpNegotiation *negotiation) {
    VkExtent2D asked = negotiation->request->extent, taken = negotiation->limits->currentExtent,
               low = negotiation->limits->minImageExtent;
    VkpText *why = &negotiation->why->extent;
    vkp_text_clear(why);
    vkp_text_add(why, vkp_has_area(asked) ? "asked for %ux%u; " : "not asked for; ", asked.width,
                 asked.height);
    bool is_free = taken.width == VKP_UNDEFINED_SIDE;
    if (is_free)
        taken = choose_free_extent(negotiation, why);
    else
        vkp_text_add(why, "the surface is %ux%u, and its size always wins", taken.width, taken.height);
    bool too_large = taken.width > VKP_MAX_SIDE || taken.height > VKP_MAX_SIDE ||
                     (is_free && (low.width > VKP_MAX_SIDE || low.height > VKP_MAX_SIDE));
    if (!vkp_has_area(negotiation->limits->maxImageExtent)) taken = (VkExtent2D){0, 0};
    negotiation->config->extent = taken;
    return !too_large ||
           VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                    "no extent fits: %s, but the limit is %d pixels a side", why->data, VKP_MAX_SIDE);
}

static uint32_t settle_number(uint32_t asked, uint32_t fallback, VkpText *why) {
    vkp_text_clear(why);
    vkp_text_add(why, asked ? "asked for %u" : "not asked for; took the default, %u",
                 asked ? asked : fallback);
    return asked ? asked : fallback;
}

static bool choose_array_layers(const VkpNegotiation *negotiation) {
    VkpText *why = &negotiation->why->array_layers;
    negotiation->config->array_layers = settle_number(negotiation->request->array_layers, 1, why);
    vkp_text_add(why, "; the surface allows up to %u", negotiation->limits->maxImageArrayLayers);
    return negotiation->config->array_layers <= negotiation->limits->maxImageArrayLayers ||
           VKP_FAIL(negotiation->error, VKP_UNSUPPORTED, "no array_layers fits: %s", why->data);
}

static bool settle_switch(VkpSwitch asked, bool fallback, VkpText *why, const char *if_on,
                          const char *if_off) {
    bool on = vkp_switch_or(asked, fallback);
    vkp_text_clear(why);
    vkp_text_add(why, "%s %s: %s", asked == VKP_UNSET ? "not asked for; took the default," : "asked for",
                 on ? "true" : "false", on ? if_on : if_off);
    return on;
}

static void settle_own_settings(const VkpNegotiation *negotiation) {
    const VkpSettings *request = negotiation->request;
    VkpConfig *config = negotiation->config;
    VkpWhy *why = negotiation->why;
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

static void settle_rate(const VkpSettings *request, VkpConfig *config, VkpWhy *why) {
    VkpText *text = &why->refreshes_per_frame;
    config->refreshes_per_frame = settle_number(request->refreshes_per_frame, 1, text);
    if (request->refreshes_per_frame == VKP_AUTO) {
        vkp_text_clear(text);
        vkp_text_add(text, "asked for auto: the fewest refreshes that the script's work keeps up with");
    } else {
        vkp_text_add(text, ": a frame stays on screen for %s",
                     config->refreshes_per_frame > 1 ? "so many refreshes" : "one refresh");
    }
    config->max_fps = request->max_fps;
    vkp_text_clear(&why->max_fps);
    vkp_text_add(&why->max_fps,
                 request->max_fps > 0 ? "asked for %g: no more frames than that start in a second"
                                      : "not asked for; there is no cap",
                 request->max_fps);
}

static void settle_pacing(const VkpSettings *request, VkpConfig *config, VkpText *why) {
    static const char *const PACINGS[] = {
        [VKP_UNPACED] = "a frame starts as soon as there is an image",
        [VKP_PACED_BY_DISPLAY] = "one frame for each refresh, and never more than one waiting",
        [VKP_PACED_FOR_LATENCY] = "one frame for each refresh, started as late as it can be",
    };
    config->pacing = request->pacing ? request->pacing : VKP_UNPACED;
    vkp_text_clear(why);
    if (config->pacing == VKP_UNPACED && config->refreshes_per_frame > 1) {
        config->pacing = VKP_PACED_BY_DISPLAY;
        vkp_text_add(why, "%s; took display, as refreshes_per_frame needs pacing",
                     request->pacing ? "asked for none" : "not asked for");
        return;
    }
    vkp_text_add(why, "%s %s: %s", request->pacing ? "asked for" : "not asked for; took the default,",
                 vkp_name_of(VKP_PACINGS, config->pacing, NULL), PACINGS[config->pacing]);
}

/* What there is to measure with is known only later, and the presenter adds it to the reasons. */
static void settle_timing(const VkpSettings *request, VkpConfig *config, VkpWhy *why) {
    settle_rate(request, config, why);
    settle_pacing(request, config, &why->pacing);
    config->overlay = settle_switch(request->overlay, false, &why->overlay,
                                    "the setup and its figures are drawn over each frame",
                                    "nothing is drawn over the frames");
    config->timing =
        settle_switch(request->timing, false, &why->timing, "the display is asked when each frame was shown",
                      "times are as the CPU sees them");
    bool names_source = request->timing_source.count > 0;
    if (config->timing || (config->pacing == VKP_UNPACED && !config->overlay && !names_source)) return;
    config->timing = true;
    vkp_text_clear(&why->timing);
    vkp_text_add(&why->timing, "%s; took true, as %s needs it",
                 request->timing == VKP_NO ? "asked for false" : "not asked for",
                 names_source      ? "timing_source"
                 : config->overlay ? "the overlay"
                                   : "pacing");
}

static bool choose_hdr_metadata(const VkpNegotiation *negotiation) {
    const VkpHdr *asked = &negotiation->request->hdr_metadata;
    negotiation->config->hdr_metadata = *asked;
    vkp_text_clear(&negotiation->why->hdr_metadata);
    vkp_text_add(&negotiation->why->hdr_metadata, "%s",
                 asked->given ? "asked for; it is applied again after every recreation"
                              : "not asked for; none is sent");
    return !asked->given || negotiation->support->takes_hdr_metadata != VKP_NO ||
           VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                    "hdr_metadata was asked for, but the device lacks VK_EXT_hdr_metadata. Leave it out: HDR "
                    "colour "
                    "spaces work without it");
}

/* Every step runs, whichever have failed, so that all the obstacles are named at once. */
static const struct {
    const char *option;
    bool (*run)(const VkpNegotiation *negotiation);
} STEPS[] = {
    {"color_space", vkp_check_color_space},
    {"format", vkp_check_format},
    {"usage", vkp_check_usage},
    {"usage", vkp_choose_surface_format},
    {"view_formats", vkp_choose_view_formats},
    {"present_mode", vkp_choose_present_mode},
    {"min_image_count", vkp_choose_image_count},
    {"extent", choose_extent},
    {"sharing", choose_sharing},
    {"pre_transform", choose_transform},
    {"composite_alpha", choose_composite_alpha},
    {"array_layers", choose_array_layers},
    {"hdr_metadata", choose_hdr_metadata},
    {"timing_source", vkp_choose_timing_source},
};

void vkp_negotiate_each(const VkpSupport *support, const VkpSettings *request, VkpWindowFacts window,
                        VkpPlan *plan, const VkpObstacleSink *obstacles) {
    VkpError error;
    VkpNegotiation negotiation = {support, &support->capabilities, request, window, &plan->config, &plan->why,
                                  &error};
    settle_own_settings(&negotiation);
    settle_timing(request, &plan->config, &plan->why);
    for (uint32_t i = 0; i < VKP_COUNT(STEPS); i++)
        if (!STEPS[i].run(&negotiation)) vkp_obstacle(obstacles, STEPS[i].option, NULL, error.message.data);
}

typedef struct {
    VkpText options, messages;
    uint32_t count;
} Refusal;

static void add_to_refusal(void *context, VkpObstacle obstacle) {
    Refusal *refusal = context;
    bool is_first = refusal->count++ == 0;
    vkp_text_add(&refusal->options, "%s%s", is_first ? "" : ", ", obstacle.option);
    vkp_text_add(&refusal->messages, "%s%s", is_first ? "" : "\n", obstacle.message);
}

bool vkp_negotiate(const VkpSupport *support, const VkpSettings *request, VkpWindowFacts window,
                   VkpPlan *plan, VkpError *error) {
    Refusal refusal;
    refusal.count = 0;
    vkp_text_clear(&refusal.options);
    vkp_text_clear(&refusal.messages);
    vkp_negotiate_each(support, request, window, plan, &(VkpObstacleSink){add_to_refusal, &refusal});
    if (refusal.count == 0) return true;
    if (refusal.count == 1) return VKP_FAIL(error, VKP_UNSUPPORTED, "%s", refusal.messages.data);
    return VKP_FAIL(error, VKP_UNSUPPORTED, "%u things stand in the way (%s):\n%s", refusal.count,
                    refusal.options.data, refusal.messages.data);
}
