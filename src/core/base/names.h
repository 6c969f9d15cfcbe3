/* The names of Vulkan's values and of our own, in both directions. */
#ifndef VKP_NAMES_H
#define VKP_NAMES_H

#include "text.h"

typedef enum {
    VKP_FORMATS,
    VKP_COLOR_SPACES,
    VKP_PRESENT_MODES,
    VKP_USAGES,
    VKP_TRANSFORMS,
    VKP_COMPOSITE_ALPHAS,
    VKP_SHARING_MODES,
    VKP_GPU_TYPES,
    VKP_QUEUE_FLAGS,
    VKP_FEATURES,
    VKP_RESULTS,
    VKP_PLATFORMS,
    VKP_SURFACE_PLATFORMS,
    VKP_QUEUE_ROLES,
    VKP_PACINGS,
    VKP_TIMING_SOURCES,
    VKP_NAME_KINDS
} VkpNameKind;

typedef enum { VKP_ANY_PLATFORM, VKP_X11, VKP_WAYLAND, VKP_WIN32, VKP_COCOA } VkpPlatform;

typedef enum {
    VKP_SURFACE_BY_GLFW,
    VKP_SURFACE_XLIB,
    VKP_SURFACE_XCB,
    VKP_SURFACE_WAYLAND,
    VKP_SURFACE_WIN32,
    VKP_SURFACE_HEADLESS,
} VkpSurfacePlatform;

typedef enum { VKP_GRAPHICS, VKP_PRESENT, VKP_COMPUTE, VKP_TRANSFER, VKP_ROLES } VkpRole;

typedef struct {
    const char *name; /* "fifo" */
    uint32_t value;
    const char *spelling; /* "VK_PRESENT_MODE_FIFO_KHR"; NULL for names of our own */
    size_t prefix_length; /* of "VK_PRESENT_MODE_" */
} VkpName;

typedef struct {
    const char *kind; /* "present_mode" */
    const VkpName *names;
    uint32_t count;
    bool is_open; /* newer drivers may have values that are not listed */
} VkpNameTable;

/* Names from another machine's report that we lack. They stand for made-up values, which never reach a
 * driver. */
typedef struct {
    struct {
        const char *name;
        VkpNameKind kind;
        uint32_t value;
    } items[VKP_MAX_LISTED];
    uint32_t count;
} VkpNewNames;

const VkpNameTable *vkp_name_table(VkpNameKind kind);

/* NULL for a value newer than the headers. */
const VkpName *vkp_name_entry(VkpNameKind kind, uint32_t value);

/* Makes up a value for a name, which must outlive the list. False if no value, or no room, is left. */
bool vkp_new_names_add(VkpNewNames *names, VkpNameKind kind, const char *name);

/* These three also know a few names that older headers lack. In each, `extra` may be NULL. */
const char *vkp_name_of(VkpNameKind kind, uint32_t value, const VkpNewNames *extra);
bool vkp_value_of(VkpNameKind kind, const char *name, const VkpNewNames *extra, uint32_t *value);
void vkp_text_add_names(VkpText *text, VkpNameKind kind, const uint32_t *values, uint32_t count,
                        const VkpNewNames *extra);

void vkp_text_add_name(VkpText *text, VkpNameKind kind, uint32_t value);
void vkp_text_add_flags(VkpText *text, VkpNameKind kind, uint32_t flags);

/* Lists the bits that are set, lowest first, and returns how many there are. */
uint32_t vkp_split_flags(uint32_t flags, uint32_t bits[32]);

/* Where `value` first stands, or `count` if it is absent. */
uint32_t vkp_position(const uint32_t *values, uint32_t count, uint32_t value);

static inline bool vkp_includes(const uint32_t *values, uint32_t count, uint32_t value) {
    return vkp_position(values, count, value) < count;
}

#endif
