#include "config_table.h"

#include "bind/runtime/handle.h"
#include "core/choose/negotiate.h"
#include "core/device/surface.h"
#include "options.h"
#include "push.h"
#include "support_read.h"
#include <math.h>

/* A float has about seven digits. Rounding to six gives back the 0.708 that went in, not 0.70800000429. */
static void set_float(lua_State *L, const char *key, float value) {
    double scale = value > 0 ? pow(10, 5 - floor(log10((double)value))) : 1;
    bind_set_number(L, key, round(value * scale) / scale);
}

static void push_hdr(lua_State *L, const VkpHdr *hdr) {
    lua_createtable(L, 0, (int)BIND_HDR_OPTIONS.count);
    for (uint32_t i = 0; i < BIND_HDR_OPTIONS.count; i++) {
        const BindOption *option = &BIND_HDR_OPTIONS.options[i];
        const void *field = (const char *)hdr + option->at;
        if (option->kind == BIND_FLOAT) {
            set_float(L, option->name, *(const float *)field);
            continue;
        }
        lua_createtable(L, 0, 2);
        set_float(L, "x", ((const VkXYColorEXT *)field)->x);
        set_float(L, "y", ((const VkXYColorEXT *)field)->y);
        bind_set_report(L, "names");
        lua_setfield(L, -2, option->name);
    }
    bind_set_report(L, "fields");
}

static void push_flags(lua_State *L, VkpNameKind kind, uint32_t flags, const VkpNewNames *new_names) {
    uint32_t bits[32], count = vkp_split_flags(flags, bits);
    lua_createtable(L, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        bind_push_name(L, kind, bits[i], new_names);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "names");
}

/* So that 30 comes back as it was written, and not as 30.0. */
static void push_number(lua_State *L, double number) {
    if (number == floor(number))
        lua_pushinteger(L, (lua_Integer)number);
    else
        lua_pushnumber(L, number);
}

/* Pushes nothing for a setting that has no value. */
static bool push_setting(lua_State *L, const BindOption *option, const void *field,
                         const VkpNewNames *new_names) {
    if (option->kind == BIND_EXTENT && !vkp_has_area(*(const VkExtent2D *)field)) return false;
    if (option->kind == BIND_HDR && !((const VkpHdr *)field)->given) return false;
    const VkpViewFormats *views = field;
    if (option->kind == BIND_NAMES && views->count == 0) return false;
    if (option->names == VKP_TIMING_SOURCES && *(const uint32_t *)field == VKP_NO_SOURCE) return false;
    if (option->kind == BIND_NUMBER && *(const double *)field == 0) return false;
    switch (option->kind) {
    case BIND_NUMBER: push_number(L, *(const double *)field); break;
    case BIND_INTEGER_OR_AUTO:
        if (*(const uint32_t *)field == VKP_AUTO)
            lua_pushliteral(L, "auto");
        else
            lua_pushinteger(L, *(const uint32_t *)field);
        break;
    case BIND_NAMES: bind_push_names(L, option->names, views->values, views->count); break;
    case BIND_BOOLEAN: lua_pushboolean(L, *(const bool *)field); break;
    case BIND_INTEGER: lua_pushinteger(L, *(const uint32_t *)field); break;
    case BIND_FLAGS: push_flags(L, option->names, *(const uint32_t *)field, new_names); break;
    case BIND_EXTENT: bind_push_extent(L, *(const VkExtent2D *)field); break;
    case BIND_HDR: push_hdr(L, field); break;
    default: bind_push_name(L, option->names, *(const uint32_t *)field, new_names); break;
    }
    return true;
}

void bind_push_config(lua_State *L, const VkpConfig *config, const VkpNewNames *new_names) {
    const BindOption *first = BIND_SETTINGS.options, *end = first + BIND_SETTINGS.count;
    lua_createtable(L, 0, (int)BIND_SETTINGS.count);
    for (const BindOption *option = first; option < end; option++)
        if (push_setting(L, option, (const char *)config + option->config_at, new_names))
            lua_setfield(L, -2, option->name);
    bind_set_report(L, "config");
}

int bind_return_plan(lua_State *L, const VkpPlan *plan, const VkpNewNames *new_names) {
    const BindOption *first = BIND_SETTINGS.options, *end = first + BIND_SETTINGS.count;
    bind_push_config(L, &plan->config, new_names);
    lua_createtable(L, 0, (int)BIND_SETTINGS.count);
    for (const BindOption *option = first; option < end; option++)
        bind_set_string(L, option->name, plan->why.of[option - first].data);
    bind_set_report(L, "why");
    return 2;
}

int bind_negotiate(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 2);
    VkpSettings *request = bind_allocate(L, scratch, 1, sizeof *request);
    VkpPlan *plan = bind_allocate(L, scratch, 1, sizeof *plan);
    VkpSupport support;
    VkpNewNames *new_names = bind_read_support(L, scratch, 1, &support);
    bind_read_options(&(BindReader){.L = L, .scratch = scratch, .new_names = new_names}, 2,
                      &BIND_SWAPCHAIN_OPTIONS, request);
    int surface = bind_push_option(L, 2, "surface");
    VkpWindowFacts window =
        lua_isnil(L, surface) ? (VkpWindowFacts){0} : vkp_window_facts(bind_check(L, surface, VKP_SURFACE));
    if (!vkp_negotiate(&support, request, window, plan, &scratch->error))
        return bind_failure(L, &scratch->error);
    if (vkp_has_area(plan->config.extent)) return bind_return_plan(L, plan, new_names);
    vkp_error_set(&scratch->error, VKP_NOT_VISIBLE,
                  "the surface has no area, as when its window is minimised");
    return bind_failure(L, &scratch->error);
}
