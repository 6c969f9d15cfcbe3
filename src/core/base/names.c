#include "names.h"

#include <string.h>

#include "names.inc"

static const VkpName PLATFORMS[] = {
    {.name = "x11", .value = VKP_X11},
    {.name = "wayland", .value = VKP_WAYLAND},
    {.name = "win32", .value = VKP_WIN32},
    {.name = "cocoa", .value = VKP_COCOA},
};

static const VkpName SURFACE_PLATFORMS[] = {
    {.name = "xlib", .value = VKP_SURFACE_XLIB},         {.name = "xcb", .value = VKP_SURFACE_XCB},
    {.name = "wayland", .value = VKP_SURFACE_WAYLAND},   {.name = "win32", .value = VKP_SURFACE_WIN32},
    {.name = "headless", .value = VKP_SURFACE_HEADLESS},
};

static const VkpName QUEUE_ROLES[] = {
    {.name = "graphics", .value = VKP_GRAPHICS},
    {.name = "present", .value = VKP_PRESENT},
    {.name = "compute", .value = VKP_COMPUTE},
    {.name = "transfer", .value = VKP_TRANSFER},
};

/* What surfaces are known to offer, and older headers lack. With these a name and its number are one value,
 * whatever the module was built with. */
static const struct {
    VkpNameKind kind;
    VkpName entry;
} RECENT[] = {
    {VKP_PRESENT_MODES, {"fifo_latest_ready", 1000361000, "VK_PRESENT_MODE_FIFO_LATEST_READY_KHR", 16}},
    {VKP_PRESENT_MODES, {"fifo_latest_ready", 1000361000, "VK_PRESENT_MODE_FIFO_LATEST_READY_EXT", 16}},
    {VKP_USAGES,
     {"attachment_feedback_loop", 0x80000, "VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT", 15}},
    {VKP_USAGES, {"host_transfer", 0x400000, "VK_IMAGE_USAGE_HOST_TRANSFER_BIT", 15}},
};

static const VkpName PACINGS[] = {
    {.name = "none", .value = VKP_UNPACED},
    {.name = "display", .value = VKP_PACED_BY_DISPLAY},
    {.name = "low_latency", .value = VKP_PACED_FOR_LATENCY},
};

static const VkpName TIMING_SOURCES[] = {
    {.name = "wayland", .value = VKP_SOURCE_WAYLAND},
    {.name = "present_timing", .value = VKP_SOURCE_PRESENT_TIMING},
    {.name = "display_timing", .value = VKP_SOURCE_DISPLAY_TIMING},
    {.name = "present_wait", .value = VKP_SOURCE_PRESENT_WAIT},
};

#define TABLE(names, kind, is_open) [VKP_##names] = {kind, names, VKP_COUNT(names), is_open}

static const VkpNameTable TABLES[VKP_NAME_KINDS] = {
    TABLE(FORMATS, "format", true),
    TABLE(COLOR_SPACES, "color_space", true),
    TABLE(PRESENT_MODES, "present_mode", true),
    TABLE(USAGES, "usage", true),
    TABLE(TRANSFORMS, "transform", true),
    TABLE(COMPOSITE_ALPHAS, "composite_alpha", true),
    TABLE(SHARING_MODES, "sharing", false),
    TABLE(GPU_TYPES, "gpu_type", true),
    TABLE(QUEUE_FLAGS, "queue_flag", true),
    TABLE(FEATURES, "feature", false),
    TABLE(RESULTS, "result", true),
    TABLE(PLATFORMS, "platform", false),
    TABLE(SURFACE_PLATFORMS, "surface_platform", false),
    TABLE(QUEUE_ROLES, "queue_role", false),
    TABLE(PACINGS, "pacing", false),
    TABLE(TIMING_SOURCES, "timing_source", false),
};

const VkpNameTable *vkp_name_table(VkpNameKind kind) {
    return &TABLES[kind];
}

const VkpName *vkp_name_entry(VkpNameKind kind, uint32_t value) {
    for (uint32_t i = 0; i < TABLES[kind].count; i++)
        if (TABLES[kind].names[i].value == value) return &TABLES[kind].names[i];
    return NULL;
}

const char *vkp_name_of(VkpNameKind kind, uint32_t value, const VkpNewNames *extra) {
    const VkpName *entry = vkp_name_entry(kind, value);
    if (entry) return entry->name;
    for (uint32_t i = 0; i < VKP_COUNT(RECENT); i++)
        if (RECENT[i].kind == kind && RECENT[i].entry.value == value) return RECENT[i].entry.name;
    for (uint32_t i = 0; extra && i < extra->count; i++)
        if (extra->items[i].kind == kind && extra->items[i].value == value) return extra->items[i].name;
    return NULL;
}

/* A flag needs a bit to itself, and takes the highest that has no name. */
static uint32_t unused_value(const VkpNewNames *names, VkpNameKind kind) {
    if (kind != VKP_USAGES && kind != VKP_TRANSFORMS && kind != VKP_COMPOSITE_ALPHAS)
        return 0x7F000000 + names->count;
    uint32_t bit = 1U << 30;
    while (bit && vkp_name_of(kind, bit, names)) bit >>= 1;
    return bit;
}

bool vkp_new_names_add(VkpNewNames *names, VkpNameKind kind, const char *name) {
    uint32_t value = unused_value(names, kind);
    if (value == 0 || names->count == VKP_MAX_LISTED) return false;
    names->items[names->count].name = name;
    names->items[names->count].kind = kind;
    names->items[names->count++].value = value;
    return true;
}

/* Ignoring case and underscores makes samplerAnisotropy and sampler_anisotropy one name. */
static bool reads_as(const char *given, const char *known) {
    for (;; given++, known++) {
        while (*given == '_') given++;
        while (*known == '_') known++;
        if (vkp_lower(*given) != vkp_lower(*known)) return false;
        if (!*given) return true;
    }
}

static bool is_called(const VkpName *entry, const char *name) {
    if (reads_as(name, entry->name)) return true;
    if (entry->prefix_length == 0) return false;
    return reads_as(name, entry->spelling) || reads_as(name, entry->spelling + strlen("VK_")) ||
           reads_as(name, entry->spelling + entry->prefix_length);
}

bool vkp_value_of(VkpNameKind kind, const char *name, const VkpNewNames *extra, uint32_t *value) {
    for (uint32_t i = 0; i < TABLES[kind].count; i++) {
        *value = TABLES[kind].names[i].value;
        if (is_called(&TABLES[kind].names[i], name)) return true;
    }
    for (uint32_t i = 0; i < VKP_COUNT(RECENT); i++) {
        *value = RECENT[i].entry.value;
        if (RECENT[i].kind == kind && is_called(&RECENT[i].entry, name)) return true;
    }
    for (uint32_t i = 0; extra && i < extra->count; i++) {
        *value = extra->items[i].value;
        if (extra->items[i].kind == kind && reads_as(name, extra->items[i].name)) return true;
    }
    return false;
}

void vkp_text_add_names(VkpText *text, VkpNameKind kind, const uint32_t *values, uint32_t count,
                        const VkpNewNames *extra) {
    if (count == 0) vkp_text_add(text, "none");
    for (uint32_t i = 0; i < count; i++) {
        const char *name = vkp_name_of(kind, values[i], extra), *comma = i > 0 ? ", " : "";
        if (name)
            vkp_text_add(text, "%s%s", comma, name);
        else
            vkp_text_add(text, "%s%u", comma, values[i]);
    }
}

void vkp_text_add_name(VkpText *text, VkpNameKind kind, uint32_t value) {
    vkp_text_add_names(text, kind, &value, 1, NULL);
}

void vkp_text_add_flags(VkpText *text, VkpNameKind kind, uint32_t flags) {
    uint32_t bits[32];
    vkp_text_add_names(text, kind, bits, vkp_split_flags(flags, bits), NULL);
}

uint32_t vkp_split_flags(uint32_t flags, uint32_t bits[32]) {
    uint32_t count = 0;
    for (uint32_t bit = 1; bit != 0; bit <<= 1)
        if (flags & bit) bits[count++] = bit;
    return count;
}

uint32_t vkp_position(const uint32_t *values, uint32_t count, uint32_t value) {
    uint32_t at = 0;
    while (at < count && values[at] != value) at++;
    return at;
}
