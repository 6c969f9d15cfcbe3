/* What every file needs: Vulkan, the stated limits and a few small helpers. */
#ifndef VKP_BASE_H
#define VKP_BASE_H

#include "include/vkpresent_swapchain.h"

#define VKP_COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

/* Handles are pointers on 64-bit machines, and some are integers on 32-bit ones. */
#if UINTPTR_MAX > UINT32_MAX
#define VKP_HANDLE_BITS(handle) ((uint64_t)(uintptr_t)(handle))
#else
#define VKP_HANDLE_BITS(handle) ((uint64_t)(handle))
#endif

#ifdef __GNUC__
#define VKP_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define VKP_VPRINTF(format_at) __attribute__((format(printf, format_at, 0)))
#else
#define VKP_PRINTF(format_at)
#define VKP_VPRINTF(format_at)
#endif

enum {
    VKP_MAX_SIDE = 16384,
    VKP_MAX_IMAGES = 64,
    VKP_MAX_REFRESHES = 16,
    VKP_MAX_LISTED = 1024,
    VKP_DEFAULT_WIDTH = 800,
    VKP_DEFAULT_HEIGHT = 600,
};

/* Aligned as malloc's memory is. MSVC's C has no max_align_t. */
typedef struct {
    _Alignas(2 * sizeof(void *)) char first;
} VkpAligned;

static inline bool vkp_switch_or(VkpSwitch setting, bool fallback) {
    return setting == VKP_UNSET ? fallback : setting == VKP_YES;
}

/* Picks one of several things by number or by part of its name. Zeroed, it leaves the choice open. */
typedef struct VkpSelector {
    bool has_index;
    uint32_t index;
    const char *name;
    const struct VkpSelector *fallback; /* the next in an order of preference, or NULL */
} VkpSelector;

static inline uint32_t vkp_clamp(uint32_t value, uint32_t low, uint32_t high) {
    return value > high ? high : value < low ? low : value;
}

/* Into 0 to 1; NaN becomes 0. */
static inline float vkp_saturate(float value) {
    return value > 0 ? (value < 1 ? value : 1) : 0;
}

static inline bool vkp_has_area(VkExtent2D extent) {
    return extent.width > 0 && extent.height > 0;
}

static inline bool vkp_same_extent(VkExtent2D a, VkExtent2D b) {
    return a.width == b.width && a.height == b.height;
}

#endif
