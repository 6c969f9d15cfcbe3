/* From what a surface offers and what a script asks, to the settings of a swapchain and the reason for
 * each. Pure: no driver and no display. */
#ifndef VKP_NEGOTIATE_H
#define VKP_NEGOTIATE_H

#include "core/base/error.h"
#include "core/base/names.h"

#define VKP_UNDEFINED_SIDE UINT32_MAX

typedef struct {
    uint32_t format, color_space;
} VkpPair;

typedef struct {
    uint32_t format;
    VkImageUsageFlags usage;
} VkpFormatUsage;

/* What maintenance1 says of one present mode. */
typedef struct {
    uint32_t mode, min_image_count, max_image_count;
    uint32_t *compatible, compatible_count;
} VkpModeCapabilities;

typedef struct {
    VkSurfaceCapabilitiesKHR capabilities;
    VkpPair *pairs;
    uint32_t *modes;
    VkpFormatUsage *format_usages;          /* a format that is not listed allows every usage */
    VkpModeCapabilities *mode_capabilities; /* a mode that is not listed follows `capabilities` */
    uint32_t pair_count, mode_count, format_usage_count, mode_capability_count;
    bool separate_present_family;
    bool present_only_family; /* it takes no commands, so it cannot take over an exclusive image */
    VkpSwitch takes_hdr_metadata;
    const VkpNewNames *new_names; /* may be NULL */
} VkpSupport;

typedef struct {
    bool given;
    VkXYColorEXT red, green, blue, white;
    float max_luminance, min_luminance, max_content_light_level, max_frame_average_light_level;
} VkpHdr;

/* Zeroed, it asks for the defaults. */
typedef struct {
    VkpPreference format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    uint32_t min_image_count, array_layers, frames_in_flight;
    VkExtent2D extent;
    VkImageUsageFlags usage;
    VkpSwitch clipped, auto_recreate, raw_color;
    VkpHdr hdr_metadata;
} VkpRequest;

/* The window behind the surface, if it is ours. */
typedef struct {
    bool exists, transparent;
    VkExtent2D framebuffer;
} VkpWindowFacts;

typedef struct {
    uint32_t format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    uint32_t min_image_count, array_layers, frames_in_flight;
    VkExtent2D extent; /* may have no area */
    VkImageUsageFlags usage;
    bool clipped, auto_recreate, raw_color;
    VkpHdr hdr_metadata;
} VkpConfig;

typedef struct {
    VkpText format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    VkpText min_image_count, array_layers, frames_in_flight, extent, usage;
    VkpText clipped, auto_recreate, raw_color, hdr_metadata;
} VkpWhy;

typedef struct {
    VkpConfig config;
    VkpWhy why;
} VkpPlan;

/* Fails only with `unsupported`, and only when nothing fits. */
bool vkp_negotiate(const VkpSupport *support, const VkpRequest *request, VkpWindowFacts window, VkpPlan *plan,
                   VkpError *error);

/* The first step of that: format, colour space and usage, which constrain one another. */
bool vkp_negotiate_format(const VkpSupport *support, const VkpRequest *request, VkpPlan *plan,
                          VkpError *error);

/* Starts a reason: "asked for a, b (in that order); ", or "not asked for; ". */
void vkp_why_begin(VkpText *why, VkpNameKind kind, const VkpPreference *asked, const VkpSupport *support);

const VkpModeCapabilities *vkp_mode_capabilities(const VkpSupport *support, uint32_t mode);

/* A lone VK_FORMAT_UNDEFINED is how an old driver says that any format will do. */
static inline bool vkp_takes_any_format(const VkpSupport *support) {
    return support->pair_count == 1 && support->pairs[0].format == VK_FORMAT_UNDEFINED;
}

/* These modes share one image with the display, under rules of their own. */
static inline bool vkp_is_shared_mode(uint32_t mode) {
    return mode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
           mode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

#endif
