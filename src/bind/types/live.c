#include "live.h"

#include "bind/runtime/prompt.h"
#include "bind/runtime/waiting.h"
#include "core/base/clock.h"
#include "core/swapchain/state.h"

/* How long one window may keep a key press waiting. */
static const double TIMEOUT = 0.05;

/* In the registry: the table from swapchain to drawing function. */
static char drawings_key;

static void set_drawing(lua_State *L, int swapchain, int draw) {
    bind_push_weak_table(L, &drawings_key, "k");
    lua_pushvalue(L, swapchain);
    if (draw)
        lua_pushvalue(L, draw);
    else
        lua_pushnil(L);
    lua_rawset(L, -3);
    lua_pop(L, 1);
}

static VkpWindow *closed_window(const VkpSwapchain *swapchain) {
    VkpWindow *window = swapchain->surface->window;
    return window && glfwWindowShouldClose(window->handle) ? window : NULL;
}

/* Takes a swapchain, and draws a frame of it unless its drawing has come to an end. */
static int draw_one(lua_State *L) {
    const BindHandle *handle = lua_touserdata(L, 1);
    bind_push_weak_table(L, &drawings_key, "k");
    lua_pushvalue(L, 1);
    if (lua_rawget(L, -2) == LUA_TNIL) return 0;
    const VkpSwapchain *swapchain = bind_living(handle);
    if (!swapchain || closed_window(swapchain)) {
        if (swapchain) vkp_window_hide(swapchain->surface->window);
        set_drawing(L, 1, 0);
        return 0;
    }
    VkpError error;
    if (!bind_acquire(L, 1, TIMEOUT, &error)) return 0;
    lua_pushnumber(L, vkp_now() - handle->live_since);
    lua_call(L, 2, 0);
    bind_present_if_open(L, handle);
    return 0;
}

static int error_to_string(lua_State *L) {
    luaL_tolstring(L, 1, NULL);
    return 1;
}

static void report_failure(const char *message) {
    bind_prompt_report("live drawing stopped", message ? message : "the error has no message");
}

static void draw_protected(lua_State *L, int swapchain) {
    lua_pushcfunction(L, error_to_string);
    lua_pushcfunction(L, draw_one);
    lua_pushvalue(L, swapchain);
    if (bind_prompt_call(L, 1, swapchain + 1) != LUA_OK) {
        bind_discard_if_open(lua_touserdata(L, swapchain));
        set_drawing(L, swapchain, 0);
        report_failure(lua_tostring(L, -1));
    }
}

/* Returns whether there was anything to draw. The list is taken first, as a drawing may start or stop others.
 */
static int draw_all(lua_State *L) {
    bind_push_weak_table(L, &drawings_key, "k");
    for (lua_pushnil(L); lua_next(L, 1); lua_copy(L, -2, -1))
        luaL_checkstack(L, LUA_MINSTACK, "live swapchains");
    int last = lua_gettop(L);
    for (int swapchain = 2; swapchain <= last; swapchain++) {
        lua_pushvalue(L, swapchain);
        draw_protected(L, last + 1);
        lua_settop(L, last);
    }
    lua_pushboolean(L, last >= 2);
    return 1;
}

/* A window that was closed at the prompt comes back when it is given something to draw. */
static void reopen(const VkpSwapchain *swapchain) {
    VkpWindow *window = closed_window(swapchain);
    if (!window || window->gone) return;
    glfwSetWindowShouldClose(window->handle, GLFW_FALSE);
    vkp_window_show(window);
}

int bind_swapchain_live(lua_State *L) {
    bind_check(L, 1, VKP_SWAPCHAIN);
    bool stops = lua_isnoneornil(L, 2);
    if (!stops && !lua_isfunction(L, 2))
        bind_raise_expected(L, 2, "draw", "a function (frame, seconds), or nil to stop");
    if (!stops && !bind_prompt_join(L)) {
        VkpError error;
        vkp_error_set(
            &error, "unsupported",
            "live needs a prompt that uses readline or libedit, and this interpreter has none. Use a loop: "
            "for frame, seconds in swapchain:frames() do draw(frame, seconds) end");
        return bind_failure(L, &error);
    }
    set_drawing(L, 1, stops ? 0 : 2);
    bind_to_handle(L, 1)->live_since = vkp_now();
    if (!stops) {
        reopen(bind_check(L, 1, VKP_SWAPCHAIN));
        bind_prompt_run_when_idle(draw_all);
    }
    lua_pushboolean(L, true);
    return 1;
}
