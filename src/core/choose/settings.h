/* The data of a negotiation: what a surface offers, what a script asks, and what comes of the two. */
#ifndef VKP_SETTINGS_H
#define VKP_SETTINGS_H

#include "fields.h"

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

/* Sets of sources have the bit 1 << source for each. */
typedef struct {
    bool is_known;
    uint32_t offered, failed;
    bool has_present_wait2, takes_target_times;
    uint32_t stage; /* of present timing's, the one that counts as shown */
} VkpTimingSupport;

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
    VkpTimingSupport timing;
    const VkpNewNames *new_names; /* may be NULL */
} VkpSupport;

/* The window behind the surface, if it is ours. */
typedef struct {
    bool exists, transparent;
    VkExtent2D framebuffer;
} VkpWindowFacts;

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
