#include "support_read.h"

#include "options.h"

/* Each function here reads from the value on top of the stack, and leaves the stack as it found it. */

static uint32_t name_field(const BindReader *reader, const char *key, VkpNameKind kind) {
    lua_getfield(reader->L, -1, key);
    uint32_t value = bind_read_name(reader, -1, key, kind);
    lua_pop(reader->L, 1);
    return value;
}

static uint32_t *names_field(const BindReader *reader, const char *key, VkpNameKind kind, uint32_t *count) {
    lua_getfield(reader->L, -1, key);
    *count = bind_list_length(reader->L, -1, key);
    uint32_t *values = bind_allocate(reader->L, reader->scratch, *count, sizeof *values);
    for (uint32_t i = 0; i < *count; i++) {
        lua_rawgeti(reader->L, -1, i + 1);
        values[i] = bind_read_name(reader, -1, key, kind);
        lua_pop(reader->L, 1);
    }
    lua_pop(reader->L, 1);
    return values;
}

static uint32_t read_flags(const BindReader *reader, const char *what, VkpNameKind kind) {
    uint32_t flags = 0, count = bind_list_length(reader->L, -1, what);
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(reader->L, -1, i + 1);
        flags |= bind_read_name(reader, -1, what, kind);
        lua_pop(reader->L, 1);
    }
    return flags;
}

static uint32_t flags_field(const BindReader *reader, const char *key, VkpNameKind kind) {
    lua_getfield(reader->L, -1, key);
    uint32_t flags = read_flags(reader, key, kind);
    lua_pop(reader->L, 1);
    return flags;
}

static uint32_t count_field(const BindReader *reader, const char *key) {
    lua_getfield(reader->L, -1, key);
    uint32_t count = (uint32_t)bind_to_integer(reader->L, -1, key, 0, UINT32_MAX);
    lua_pop(reader->L, 1);
    return count;
}

static VkExtent2D extent_field(const BindReader *reader, const char *key, bool may_be_absent) {
    VkExtent2D extent = {VKP_UNDEFINED_SIDE, VKP_UNDEFINED_SIDE};
    if (lua_getfield(reader->L, -1, key) != LUA_TNIL || !may_be_absent)
        bind_read_value(reader, -1, &(BindOption){key, BIND_EXTENT, .max = UINT32_MAX}, &extent);
    lua_pop(reader->L, 1);
    return extent;
}

static VkpSwitch switch_field(const BindReader *reader, const char *key) {
    bool absent = lua_getfield(reader->L, -1, key) == LUA_TNIL;
    VkpSwitch value = absent ? VKP_UNSET : bind_to_boolean(reader->L, -1, key) ? VKP_YES : VKP_NO;
    lua_pop(reader->L, 1);
    return value;
}

static void read_capabilities(const BindReader *reader, VkSurfaceCapabilitiesKHR *limits) {
    lua_getfield(reader->L, -1, "capabilities");
    bind_check_table(reader->L, -1, "support.capabilities");
    limits->minImageCount = count_field(reader, "min_image_count");
    limits->maxImageCount = count_field(reader, "max_image_count");
    limits->currentExtent = extent_field(reader, "current_extent", true);
    limits->minImageExtent = extent_field(reader, "min_image_extent", false);
    limits->maxImageExtent = extent_field(reader, "max_image_extent", false);
    limits->maxImageArrayLayers = count_field(reader, "max_image_array_layers");
    limits->supportedTransforms = flags_field(reader, "supported_transforms", VKP_TRANSFORMS);
    limits->currentTransform =
        (VkSurfaceTransformFlagBitsKHR)name_field(reader, "current_transform", VKP_TRANSFORMS);
    limits->supportedCompositeAlpha = flags_field(reader, "supported_composite_alpha", VKP_COMPOSITE_ALPHAS);
    limits->supportedUsageFlags = flags_field(reader, "supported_usage", VKP_USAGES);
    lua_pop(reader->L, 1);
}

static void read_pairs(const BindReader *reader, VkpSupport *support) {
    lua_getfield(reader->L, -1, "formats");
    support->pair_count = bind_list_length(reader->L, -1, "support.formats");
    support->pairs = bind_allocate(reader->L, reader->scratch, support->pair_count, sizeof *support->pairs);
    for (uint32_t i = 0; i < support->pair_count; i++) {
        lua_rawgeti(reader->L, -1, i + 1);
        bind_check_table(reader->L, -1, "each of support.formats");
        support->pairs[i].format = name_field(reader, "format", VKP_FORMATS);
        support->pairs[i].color_space = name_field(reader, "color_space", VKP_COLOR_SPACES);
        lua_pop(reader->L, 1);
    }
    lua_pop(reader->L, 1);
}

static void read_format_usage(const BindReader *reader, void *entry) {
    *(VkpFormatUsage *)entry = (VkpFormatUsage){bind_read_name(reader, -2, "format", VKP_FORMATS),
                                                read_flags(reader, "format_usage", VKP_USAGES)};
}

static void read_mode(const BindReader *reader, void *entry) {
    VkpModeCapabilities *mode = entry;
    mode->mode = bind_read_name(reader, -2, "present_mode", VKP_PRESENT_MODES);
    bind_check_table(reader->L, -1, "each of support.present_mode_capabilities");
    mode->min_image_count = count_field(reader, "min_image_count");
    mode->max_image_count = count_field(reader, "max_image_count");
    bool has_list = lua_getfield(reader->L, -1, "compatible_modes") != LUA_TNIL;
    lua_pop(reader->L, 1);
    if (has_list)
        mode->compatible =
            names_field(reader, "compatible_modes", VKP_PRESENT_MODES, &mode->compatible_count);
}

/* Reads an optional table that is keyed by name. `read_entry` finds the key and the value on the stack. */
static void *map_field(const BindReader *reader, const char *key, size_t size,
                       void (*read_entry)(const BindReader *, void *), uint32_t *count) {
    char *entries = NULL;
    if (lua_getfield(reader->L, -1, key) != LUA_TNIL) {
        bind_check_table(reader->L, -1, key);
        entries = bind_allocate(reader->L, reader->scratch, VKP_MAX_LISTED, size);
        for (lua_pushnil(reader->L); lua_next(reader->L, -2); lua_pop(reader->L, 1)) {
            if (*count == VKP_MAX_LISTED)
                bind_raise(reader->L, "%s is too large: the limit is %d entries", key, VKP_MAX_LISTED);
            read_entry(reader, entries + (*count)++ * size);
        }
    }
    lua_pop(reader->L, 1);
    return entries;
}

VkpNewNames *bind_read_support(lua_State *L, BindScratch *scratch, int index, VkpSupport *support) {
    BindReader reader = {.L = L,
                         .scratch = scratch,
                         .new_names = bind_allocate(L, scratch, 1, sizeof(VkpNewNames)),
                         .learns_names = true};
    *support = (VkpSupport){.new_names = reader.new_names};
    bind_check_table(L, index, "support");
    lua_pushvalue(L, index);
    read_pairs(&reader, support);
    support->modes = names_field(&reader, "present_modes", VKP_PRESENT_MODES, &support->mode_count);
    read_capabilities(&reader, &support->capabilities);
    support->format_usages = map_field(&reader, "format_usage", sizeof(VkpFormatUsage), read_format_usage,
                                       &support->format_usage_count);
    support->mode_capabilities = map_field(&reader, "present_mode_capabilities", sizeof(VkpModeCapabilities),
                                           read_mode, &support->mode_capability_count);
    support->separate_present_family = switch_field(&reader, "separate_present_family") == VKP_YES;
    support->present_only_family = switch_field(&reader, "present_only_family") == VKP_YES;
    support->takes_hdr_metadata = switch_field(&reader, "hdr_metadata");
    support->has_mutable_format = switch_field(&reader, "mutable_format");
    lua_pop(L, 1);
    return reader.new_names;
}
