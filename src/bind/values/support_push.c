#include "support_push.h"

#include "push.h"

static void set_extent(lua_State *L, const char *key, VkExtent2D extent) {
    bind_push_extent(L, extent);
    lua_setfield(L, -2, key);
}

static void set_flags(lua_State *L, const char *key, VkpNameKind kind, uint32_t flags) {
    bind_push_flags(L, kind, flags);
    lua_setfield(L, -2, key);
}

static void push_capabilities(lua_State *L, const VkSurfaceCapabilitiesKHR *limits) {
    lua_createtable(L, 0, 10);
    bind_set_integer(L, "min_image_count", limits->minImageCount);
    bind_set_integer(L, "max_image_count", limits->maxImageCount);
    if (limits->currentExtent.width != VKP_UNDEFINED_SIDE)
        set_extent(L, "current_extent", limits->currentExtent);
    set_extent(L, "min_image_extent", limits->minImageExtent);
    set_extent(L, "max_image_extent", limits->maxImageExtent);
    bind_set_integer(L, "max_image_array_layers", limits->maxImageArrayLayers);
    set_flags(L, "supported_transforms", VKP_TRANSFORMS, limits->supportedTransforms);
    bind_set_name(L, "current_transform", VKP_TRANSFORMS, limits->currentTransform);
    set_flags(L, "supported_composite_alpha", VKP_COMPOSITE_ALPHAS, limits->supportedCompositeAlpha);
    set_flags(L, "supported_usage", VKP_USAGES, limits->supportedUsageFlags);
    bind_set_report(L, "fields");
}

static void push_pairs(lua_State *L, const VkpSupport *support) {
    lua_createtable(L, (int)support->pair_count, 0);
    for (uint32_t i = 0; i < support->pair_count; i++) {
        lua_createtable(L, 0, 2);
        bind_set_name(L, "format", VKP_FORMATS, support->pairs[i].format);
        bind_set_name(L, "color_space", VKP_COLOR_SPACES, support->pairs[i].color_space);
        bind_set_report(L, "fields");
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "formats");
}

static void push_format_usages(lua_State *L, const VkpSupport *support) {
    lua_newtable(L);
    for (uint32_t i = 0; i < support->format_usage_count; i++) {
        bind_push_name(L, VKP_FORMATS, support->format_usages[i].format, NULL);
        bind_push_flags(L, VKP_USAGES,
                        support->format_usages[i].usage & support->capabilities.supportedUsageFlags);
        lua_rawset(L, -3);
    }
    bind_set_report(L, "fields");
}

static void push_mode_capabilities(lua_State *L, const VkpSupport *support) {
    lua_newtable(L);
    for (uint32_t i = 0; i < support->mode_capability_count; i++) {
        const VkpModeCapabilities *mode = &support->mode_capabilities[i];
        bind_push_name(L, VKP_PRESENT_MODES, mode->mode, NULL);
        lua_createtable(L, 0, 3);
        bind_set_integer(L, "min_image_count", mode->min_image_count);
        bind_set_integer(L, "max_image_count", mode->max_image_count);
        bind_push_names(L, VKP_PRESENT_MODES, mode->compatible, mode->compatible_count);
        lua_setfield(L, -2, "compatible_modes");
        bind_set_report(L, "fields");
        lua_rawset(L, -3);
    }
    bind_set_report(L, "fields");
}

void bind_push_support(lua_State *L, const VkpSupport *support) {
    lua_createtable(L, 0, 7);
    push_pairs(L, support);
    lua_setfield(L, -2, "formats");
    bind_push_names(L, VKP_PRESENT_MODES, support->modes, support->mode_count);
    lua_setfield(L, -2, "present_modes");
    push_capabilities(L, &support->capabilities);
    lua_setfield(L, -2, "capabilities");
    push_format_usages(L, support);
    lua_setfield(L, -2, "format_usage");
    if (support->mode_capability_count > 0) {
        push_mode_capabilities(L, support);
        lua_setfield(L, -2, "present_mode_capabilities");
    }
    bind_set_boolean(L, "separate_present_family", support->separate_present_family);
    if (support->present_only_family) bind_set_boolean(L, "present_only_family", true);
    bind_set_boolean(L, "hdr_metadata", support->takes_hdr_metadata == VKP_YES);
    bind_set_boolean(L, "mutable_format", support->has_mutable_format == VKP_YES);
    bind_set_report(L, "support");
}
