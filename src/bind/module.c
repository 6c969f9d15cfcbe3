/* vkpresent.core: all of the module that is written in C. */
#include "bind/runtime/prompt.h"
#include "bind/runtime/waiting.h"
#include "bind/types/command_type.h"
#include "bind/types/instance_type.h"
#include "bind/types/window_type.h"
#include "bind/values/check_tables.h"
#include "bind/values/config_table.h"
#include "bind/values/describe.h"
#include "bind/values/file_table.h"
#include "bind/values/image_table.h"
#include "bind/values/json_table.h"
#include "bind/values/push.h"
#include "bind/values/read.h"
#include "bind/values/verdict_table.h"
#include "c_interface.h"
#include "core/base/clock.h"
#include "core/device/instance.h"
#include "core/process/effects.h"
#include "core/trace/trace.h"
#include "core/window/events.h"
#include "core/window/monitors.h"
#include "vkpresent.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

static int module_system(lua_State *L) {
    bind_refuse_forked_child(L);
    BindScratch *scratch = bind_scratch(L, 0);
    VkpLoader loader;
    if (!vkp_loader_describe(&scratch->arena, &loader, &scratch->error))
        return bind_failure(L, &scratch->error);
    lua_createtable(L, 0, 3);
    bind_push_version(L, loader.api_version);
    lua_setfield(L, -2, "api_version");
    bind_push_strings(L, &loader.layers);
    lua_setfield(L, -2, "layers");
    bind_push_strings(L, &loader.extensions);
    lua_setfield(L, -2, "extensions");
    bind_set_report(L, "system");
    return 1;
}

static int module_required_extensions(lua_State *L) {
    bind_refuse_forked_child(L);
    BindScratch *scratch = bind_scratch(L, 0);
    VkpStrings extensions = {0};
    if (!vkp_display_required_extensions(&scratch->arena, &extensions, &scratch->error))
        return bind_failure(L, &scratch->error);
    bind_push_strings(L, &extensions);
    return 1;
}

static int module_platform(lua_State *L) {
    bind_refuse_forked_child(L);
    VkpError error;
    if (!vkp_display_open(VKP_ANY_PLATFORM, &error)) return bind_failure(L, &error);
    bind_push_name(L, VKP_PLATFORMS, vkp_display_platform(), NULL);
    return 1;
}

static void push_mode(lua_State *L, const GLFWvidmode *mode) {
    bind_push_extent(L, (VkExtent2D){(uint32_t)mode->width, (uint32_t)mode->height});
    bind_set_integer(L, "refresh_rate", mode->refreshRate > 0 ? mode->refreshRate : 0);
}

static void push_monitor(lua_State *L, const VkpMonitor *monitor, int number) {
    push_mode(L, &monitor->current);
    bind_set_integer(L, "index", number);
    bind_set_string(L, "name", monitor->name);
    bind_set_boolean(L, "primary", number == 1);
    bind_set_integer(L, "x", monitor->x);
    bind_set_integer(L, "y", monitor->y);
    bind_set_number(L, "scale", monitor->scale);
    lua_createtable(L, monitor->mode_count, 0);
    for (int i = 0; i < monitor->mode_count; i++) {
        push_mode(L, &monitor->modes[i]);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "video_modes");
    lua_setfield(L, -2, "modes");
}

static int module_monitors(lua_State *L) {
    bind_refuse_forked_child(L);
    BindScratch *scratch = bind_scratch(L, 0);
    VkpMonitor *monitors;
    int count;
    if (!vkp_display_monitors(&scratch->arena, &monitors, &count, &scratch->error))
        return bind_failure(L, &scratch->error);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        push_monitor(L, &monitors[i], i + 1);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "monitors");
    return 1;
}

/* Textures and shaders have keys only while there are some, so that a program which has none sees just the
 * six. */
static void count_optional_objects(lua_State *L, const VkpGraph *counted) {
    lua_getmetatable(L, -1);
    lua_createtable(L, 0, VKP_TYPES - VKP_TEXTURE);
    for (VkpType type = VKP_TEXTURE; type < VKP_TYPES; type++) bind_set_integer(L, vkp_type_name(type), 0);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
    for (VkpType type = VKP_TEXTURE; type < VKP_TYPES; type++)
        if (counted->counts[type] > 0) bind_set_integer(L, vkp_type_name(type), counted->counts[type]);
}

static int module_objects(lua_State *L) {
    VkpGraph counted = bind_state(L)->graph; /* a copy, so that the counts are all of one moment */
    lua_createtable(L, 0, VKP_RENDERER);
    for (VkpType type = VKP_WINDOW; type < VKP_RENDERER; type++)
        bind_set_integer(L, vkp_type_name(type), counted.counts[type]);
    bind_set_report(L, "objects");
    count_optional_objects(L, &counted);
    return 1;
}

static int module_type(lua_State *L) {
    const BindHandle *handle = bind_to_handle(L, 1);
    lua_pushstring(L, handle ? handle->name : NULL);
    return 1;
}

static int module_time(lua_State *L) {
    lua_pushnumber(L, vkp_now());
    return 1;
}

static int module_poll(lua_State *L) {
    bind_refuse_forked_child(L);
    double timeout = lua_isnoneornil(L, 1) ? 0 : bind_to_number(L, 1, "timeout", 0, BIND_LONGEST_WAIT);
    if (timeout == 0) {
        vkp_display_poll(0);
        return 0;
    }
    uint64_t events = vkp_events_seen();
    double deadline = vkp_now() + timeout;
    while (timeout > 0 && vkp_events_seen() == events) {
        bind_wait_a_little(L, timeout);
        timeout = deadline - vkp_now();
    }
    return 0;
}

static int module_trace(lua_State *L) {
    vkp_is_tracing = bind_to_boolean(L, 1, "on");
    return 0;
}

static int is_at_prompt(lua_State *L) {
    lua_pushboolean(L, bind_prompt_has_keyboard(L));
    return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"create_window", bind_create_window},
    {"create_instance", bind_create_instance},
    {"adopt_instance", bind_adopt_instance},
    {"poll", module_poll},
    {"negotiate", bind_negotiate},
    {"system", module_system},
    {"required_extensions", module_required_extensions},
    {"platform", module_platform},
    {"monitors", module_monitors},
    {"objects", module_objects},
    {"trace", module_trace},
    {"type", module_type},
    {"time", module_time},
    {"load_png", bind_load_png},
    {"save_png", bind_save_png},
    {NULL, NULL},
};

/* For lua/vkpresent alone, as vkpresent.core.internal. */
static const luaL_Reg INTERNAL_FUNCTIONS[] = {
    {"become_simulated", bind_become_simulated},
    {"check_options_with", bind_check_options_with},
    {"is_at_prompt", is_at_prompt},
    {"judge", bind_judge},
    {"list_folder", bind_list_folder},
    {"processor_count", bind_processor_count},
    {"read_file", bind_read_file},
    {"read_json", bind_read_json},
    {"run_tool", bind_run_tool},
    {"set_screen_saver", bind_set_screen_saver},
    {"start_simulated", bind_start_simulated},
    {"suggestion", bind_suggestion},
    {"x11_server", bind_x11_server},
    {NULL, NULL},
};

#define IS_ALIKE(effect) ((int)VKPRESENT_##effect == (int)VKP_##effect)
_Static_assert(IS_ALIKE(STANDARD_DESCRIPTORS) && IS_ALIKE(SIGPIPE_HANDLER) && IS_ALIKE(FORK_HANDLERS) &&
                   IS_ALIKE(EXIT_HANDLERS) && IS_ALIKE(PINNING) && IS_ALIKE(X11_ROOT_PROPERTY),
               "vkpresent.h and effects.h number the effects alike");

EXPORTED int luaopen_vkpresent_core(lua_State *L);

int luaopen_vkpresent_core(lua_State *L) {
    bind_refuse_other_lua(L);
    lua_getfield(L, LUA_REGISTRYINDEX, VKPRESENT_DECLINED_KEY);
    vkp_decline_effects((uint32_t)lua_tointeger(L, -1));
    lua_pop(L, 1);
    vkp_pin_module();
    vkp_fill_standard_descriptors();
    bind_state_open(L);
    bind_offer_c_interface(L);
    luaL_newlib(L, FUNCTIONS);
    luaL_setfuncs(L, BIND_DESCRIBING_FUNCTIONS, 0);
    luaL_newlib(L, INTERNAL_FUNCTIONS);
    lua_setfield(L, -2, "internal");
    bind_set_string(L, "_VERSION", VKP_VERSION);
    return 1;
}
