#include "window_type.h"

#include "bind/runtime/handle.h"
#include "bind/runtime/prompt.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "core/trace/trace.h"
#include "core/window/window.h"
#include "window_events.h"
#include "window_native.h"

static VkpWindow *self(lua_State *L) {
    return bind_check(L, 1, VKP_WINDOW);
}

static VkpWindow *measured_self(lua_State *L) {
    VkpWindow *window = self(L);
    vkp_window_measure(window);
    return window;
}

static int return_boolean(lua_State *L, bool value) {
    lua_pushboolean(L, value);
    return 1;
}

static int window_handle(lua_State *L) {
    return bind_return_handle(L, (uintptr_t)self(L)->handle);
}

static int window_size(lua_State *L) {
    return bind_return_size(L, measured_self(L)->size);
}

static int window_framebuffer_size(lua_State *L) {
    return bind_return_size(L, measured_self(L)->framebuffer);
}

static int window_content_scale(lua_State *L) {
    float x = 1, y = 1;
    glfwGetWindowContentScale(self(L)->handle, &x, &y);
    VKP_TRACE("glfwGetWindowContentScale(%s) -> %g, %g", VKP_TRACE_POINTER(self(L)->handle), (double)x,
              (double)y);
    lua_pushnumber(L, x);
    lua_pushnumber(L, y);
    return 2;
}

static int window_set_size(lua_State *L) {
    VkpWindow *window = self(L);
    uint32_t width = (uint32_t)bind_to_integer(L, 2, "width", 1, VKP_MAX_SIDE);
    vkp_window_set_size(window,
                        (VkExtent2D){width, (uint32_t)bind_to_integer(L, 3, "height", 1, VKP_MAX_SIDE)});
    return 0;
}

static int window_set_title(lua_State *L) {
    VkpWindow *window = self(L);
    vkp_window_set_title(window, bind_to_text(L, 2, "title", VKP_MAX_TITLE));
    return 0;
}

static int window_set_fullscreen(lua_State *L) {
    self(L);
    bool on = bind_to_boolean(L, 2, "on");
    BindScratch *scratch = bind_scratch(L, 4);
    VkpSelector monitor = bind_read_selector(L, scratch, 3, &BIND_WINDOW_OPTIONS, "monitor");
    VkpVideoMode mode = {0};
    if (!lua_isnil(L, 4))
        bind_read_value(&(BindReader){.L = L, .scratch = scratch}, 4,
                        bind_find_option(&BIND_WINDOW_OPTIONS, "video_mode"), &mode);
    return bind_outcome(L, vkp_window_set_fullscreen(self(L), on, &monitor, mode, &scratch->error),
                        &scratch->error);
}

static int window_set_decorated(lua_State *L) {
    VkpWindow *window = self(L);
    vkp_window_set_decorated(window, bind_to_boolean(L, 2, "on"));
    return 0;
}

static int window_position(lua_State *L) {
    VkpError error;
    VkOffset2D position;
    if (!vkp_window_position(self(L), &position, &error)) return bind_failure(L, &error);
    lua_pushinteger(L, position.x);
    lua_pushinteger(L, position.y);
    return 2;
}

static int window_set_position(lua_State *L) {
    VkpWindow *window = self(L);
    VkpError error;
    VkOffset2D position = {.x = (int32_t)bind_to_integer(L, 2, "x", -VKP_MAX_COORDINATE, VKP_MAX_COORDINATE)};
    position.y = (int32_t)bind_to_integer(L, 3, "y", -VKP_MAX_COORDINATE, VKP_MAX_COORDINATE);
    return bind_outcome(L, vkp_window_set_position(window, position, &error), &error);
}

static int window_minimize(lua_State *L) {
    vkp_window_minimize(self(L));
    return 0;
}

static int window_restore(lua_State *L) {
    vkp_window_restore(self(L));
    return 0;
}

static int window_show(lua_State *L) {
    vkp_window_show(self(L));
    return 0;
}

static int window_hide(lua_State *L) {
    vkp_window_hide(self(L));
    return 0;
}

static int window_is_visible(lua_State *L) {
    const VkpWindow *window = self(L);
    return return_boolean(L, !window->hidden && !window->minimized && !window->gone);
}

static int window_is_minimized(lua_State *L) {
    return return_boolean(L, self(L)->minimized);
}

static int window_is_fullscreen(lua_State *L) {
    return return_boolean(L, vkp_window_is_fullscreen(self(L)));
}

static int window_should_close(lua_State *L) {
    return return_boolean(L, glfwWindowShouldClose(self(L)->handle));
}

static int window_set_should_close(lua_State *L) {
    const VkpWindow *window = self(L);
    glfwSetWindowShouldClose(window->handle, bind_to_boolean(L, 2, "should_close"));
    return 0;
}

static int window_cursor(lua_State *L) {
    double x = 0, y = 0;
    vkp_window_cursor(self(L), &x, &y);
    lua_pushnumber(L, x);
    lua_pushnumber(L, y);
    return 2;
}

static int window_dropped_events(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)self(L)->events.dropped);
    return 1;
}

static int window_options(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpWindow *copy = bind_allocate(L, scratch, 1, sizeof *copy);
    bool fullscreen = vkp_window_is_fullscreen(self(L));
    VkOffset2D position = self(L)->before_fullscreen.offset;
    if (self(L)->is_placed && !fullscreen) vkp_window_position(self(L), &position, &scratch->error);
    *copy = *measured_self(L);
    uint32_t monitor = vkp_window_monitor(copy);
    bind_push_extent(L,
                     fullscreen || !vkp_has_area(copy->size) ? copy->before_fullscreen.extent : copy->size);
    bind_set_string(L, "title", copy->title);
    bind_set_boolean(L, "resizable", copy->resizable);
    bind_set_boolean(L, "visible", !copy->hidden);
    bind_set_boolean(L, "decorated", copy->decorated);
    bind_set_boolean(L, "transparent", copy->transparent);
    bind_set_boolean(L, "fullscreen", fullscreen);
    bind_set_boolean(L, "focused", copy->takes_focus);
    bind_set_string(L, "app_id", copy->app_id);
    if (monitor > 0) bind_set_integer(L, "monitor", monitor);
    if (copy->is_placed) {
        bind_set_integer(L, "x", position.x);
        bind_set_integer(L, "y", position.y);
    }
    if (fullscreen && copy->video_mode.width > 0) {
        bind_push_extent(L, (VkExtent2D){copy->video_mode.width, copy->video_mode.height});
        bind_set_integer(L, "refresh_rate", copy->video_mode.refresh_rate);
        lua_setfield(L, -2, "video_mode");
    }
    return 1;
}

static void set_reason(lua_State *L, const char *option, const char *reason) {
    if (reason && *reason) bind_set_string(L, option, reason);
}

static int window_why(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    struct VkpWindowWhy *why = bind_allocate(L, scratch, 1, sizeof *why);
    *why = self(L)->why;
    lua_newtable(L);
    set_reason(L, "monitor", why->monitor.data);
    set_reason(L, "video_mode", why->video_mode.data);
    set_reason(L, "position", why->position.data);
    set_reason(L, "transparent", why->opaque);
    bind_set_report(L, "fields");
    return 1;
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpWindow *window = (const VkpWindow *)node;
    vkp_text_add(text, " ");
    vkp_text_add_quoted(text, window->title);
    vkp_text_add(text, " (%ux%u, %s%s%s)", window->framebuffer.width, window->framebuffer.height,
                 vkp_name_of(VKP_PLATFORMS, vkp_display_platform(), NULL), window->hidden ? ", hidden" : "",
                 window->minimized ? ", minimised" : "");
}

static const luaL_Reg METHODS[] = {
    {"handle", window_handle},
    {"size", window_size},
    {"framebuffer_size", window_framebuffer_size},
    {"content_scale", window_content_scale},
    {"set_size", window_set_size},
    {"set_title", window_set_title},
    {"set_fullscreen", window_set_fullscreen},
    {"set_decorated", window_set_decorated},
    {"position", window_position},
    {"set_position", window_set_position},
    {"minimize", window_minimize},
    {"restore", window_restore},
    {"show", window_show},
    {"hide", window_hide},
    {"is_visible", window_is_visible},
    {"is_minimized", window_is_minimized},
    {"is_fullscreen", window_is_fullscreen},
    {"should_close", window_should_close},
    {"set_should_close", window_set_should_close},
    {"events", bind_window_events},
    {"is_key_down", bind_window_is_key_down},
    {"is_button_down", bind_window_is_button_down},
    {"cursor", window_cursor},
    {"dropped_events", window_dropped_events},
    {"native", bind_window_native},
    {"options", window_options},
    {"why", window_why},
    {NULL, NULL},
};

static const BindClass CLASS = {"window", VKP_WINDOW, METHODS, describe};

int bind_create_window(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpWindowRequest *request = bind_read_request(L, scratch, 1, &BIND_WINDOW_OPTIONS);
    if (request->focused == VKP_UNSET && bind_prompt_has_keyboard(L)) request->focused = VKP_NO;
    bind_prompt_join(L);
    BindHandle *handle = bind_new_handle(L, &CLASS, &CLASS);
    return bind_adopt(L, vkp_window_create(&handle->state->graph, request, &scratch->error), 0, 0,
                      &scratch->error);
}
