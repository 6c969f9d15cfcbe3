#include "window_native.h"

#include "bind/runtime/handle.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "core/window/window.h"

static char origins_key;

static const struct {
    const char *display, *window;
} KEYS[] = {
    [VKP_SURFACE_XLIB] = {"display", "window"},     [VKP_SURFACE_XCB] = {"connection", "window"},
    [VKP_SURFACE_WAYLAND] = {"display", "surface"}, [VKP_SURFACE_WIN32] = {"hinstance", "hwnd"},
    [VKP_SURFACE_HEADLESS] = {NULL, NULL},
};

int bind_window_native(lua_State *L) {
    VkpNative native = ((const VkpWindow *)bind_check(L, 1, VKP_WINDOW))->native;
    if (native.platform == VKP_SURFACE_BY_GLFW) {
        VkpError error;
        vkp_error_set(&error, VKP_UNSUPPORTED, "this platform's native handles are not available");
        return bind_failure(L, &error);
    }
    bind_push_weak_table(L, &origins_key, "k");
    lua_createtable(L, 0, 3);
    bind_set_name(L, "platform", VKP_SURFACE_PLATFORMS, native.platform);
    bind_set_integer(L, KEYS[native.platform].display, (lua_Integer)native.display);
    bind_set_integer(L, KEYS[native.platform].window, (lua_Integer)native.window);
    bind_set_report(L, "fields");
    lua_pushvalue(L, -1);
    lua_pushvalue(L, 1);
    lua_rawset(L, -4);
    return 1;
}

VkpNative bind_read_native(lua_State *L, BindScratch *scratch, int index) {
    lua_getfield(L, index, "platform");
    VkpNative native = {.platform =
                            (VkpSurfacePlatform)bind_to_name(L, -1, "platform", VKP_SURFACE_PLATFORMS, NULL)};
    const BindOption fields[] = {
        {"platform", BIND_OBJECT, .required = false},
        {KEYS[native.platform].display, BIND_ADDRESS, offsetof(VkpNative, display), .required = true},
        {KEYS[native.platform].window, BIND_ADDRESS, offsetof(VkpNative, window), .required = true},
    };
    BindOptionGroup group = {.owner = "a native window", .options = fields, .count = fields[1].name ? 3 : 1};
    bind_read_options(&(BindReader){.L = L, .scratch = scratch}, index, &group, &native);
    lua_pop(L, 1);
    return native;
}

void bind_check_native_origin(lua_State *L, int index) {
    int top = lua_gettop(L);
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &origins_key) != LUA_TNIL) {
        lua_pushvalue(L, index);
        if (lua_rawget(L, -2) != LUA_TNIL) bind_check(L, top + 2, VKP_WINDOW);
    }
    lua_settop(L, top);
}
