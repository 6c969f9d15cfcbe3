/* The data of a negotiation: what a surface offers, what a script asks, and what comes of the two. */
#ifndef VKP_SETTINGS_H
#define VKP_SETTINGS_H

#include "core/base/error.h"
#include "core/base/names.h"

#define VKP_UNDEFINED_SIDE UINT32_MAX
#define VKP_UNPAIRED UINT32_MAX
#define VKP_AUTO UINT32_MAX
#define VKP_LOWEST_FPS 0.01
#define VKP_HIGHEST_FPS 1e6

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
    VkpSwitch takes_hdr_metadata, has_mutable_format;
    const VkpNewNames *new_names; /* may be NULL */
} VkpSupport;

typedef struct {
    bool given;
    VkXYColorEXT red, green, blue, white;
    float max_luminance, min_luminance, max_content_light_level, max_frame_average_light_level;
} VkpHdr;

enum { VKP_MAX_VIEW_FORMATS = 16 };

typedef struct {
    uint32_t count, values[VKP_MAX_VIEW_FORMATS]; /* zero beyond the count */
} VkpViewFormats;

/* Zeroed, it asks for the defaults. */
typedef struct {
    VkpPreference format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    uint32_t min_image_count, array_layers, frames_in_flight, pacing, refreshes_per_frame;
    double max_fps;
    VkExtent2D extent;
    VkImageUsageFlags usage;
    VkpSwitch clipped, auto_recreate, raw_color, timing, overlay;
    VkpHdr hdr_metadata;
    VkpPreference view_formats;
    VkpPreference format_spaces; /* none, or for each of `format` the colour space that it came paired with */
} VkpRequest;

/* The window behind the surface, if it is ours. */
typedef struct {
    bool exists, transparent;
    VkExtent2D framebuffer;
} VkpWindowFacts;

typedef struct {
    uint32_t format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    uint32_t min_image_count, array_layers, frames_in_flight, pacing, refreshes_per_frame;
    double max_fps;
    VkExtent2D extent; /* may have no area */
    VkImageUsageFlags usage;
    bool clipped, auto_recreate, raw_color, timing, overlay;
    VkpHdr hdr_metadata;
    VkpViewFormats view_formats;
} VkpConfig;

typedef struct {
    VkpText format, color_space, present_mode, sharing, pre_transform, composite_alpha;
    VkpText min_image_count, array_layers, frames_in_flight, extent, usage;
    VkpText clipped, auto_recreate, raw_color, hdr_metadata, view_formats;
    VkpText timing, pacing, refreshes_per_frame, max_fps, overlay;
} VkpWhy;

typedef struct {
    VkpConfig config;
    VkpWhy why;
} VkpPlan;

static inline const VkpModeCapabilities *vkp_mode_capabilities(const VkpSupport *support, uint32_t mode) {
    for (uint32_t i = 0; i < support->mode_capability_count; i++)
        if (support->mode_capabilities[i].mode == mode) return &support->mode_capabilities[i];
    return NULL;
}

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
