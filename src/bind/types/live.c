#include "live.h"

#include "bind/runtime/prompt.h"
#include "bind/runtime/waiting.h"
#include "bind/values/options.h"
#include "core/base/clock.h"
#include "core/swapchain/state.h"
#include <math.h>

/* How long one window may keep a key press waiting. */
static const double TIMEOUT = 0.05;

/* In the registry: the table from swapchain to drawing function. */
static char drawings_key;

static uint32_t hash_of(const char *text) {
    uint32_t hash = 0;
    while (*text) hash = hash * 31 + (uint8_t)*text++;
    return hash;
}

void bind_live_warn(BindHandle *swapchain, const char *what, const char *message) {
    BindLive *live = &swapchain->live;
    if (!live->is_drawing || live->warning_count == BIND_MAX_WARNINGS ||
        vkp_includes(live->warnings, live->warning_count, hash_of(message)))
        return;
    live->warnings[live->warning_count++] = hash_of(message);
    bind_prompt_report(what, message);
}

void bind_live_note_failure(BindHandle *swapchain, const VkpError *error) {
    const VkpSwapchain *living = bind_living(swapchain);
    bool passes = error->code == VKP_TIMEOUT || error->code == VKP_NOT_VISIBLE ||
                  (error->code == VKP_OUT_OF_DATE && living && vkp_config(living->presenter)->auto_recreate);
    if (!passes) bind_live_warn(swapchain, "live drawing goes on, but a call failed", error->message.data);
}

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

/* Its cap counts from its own first frame. */
static double cap_of(const BindLive *live) {
    return live->fps > 0 && !live->has_drawn ? VKP_HIGHEST_FPS : live->fps;
}

/* Takes a swapchain, and draws a frame of it if one is due, unless its drawing has come to an end. */
static int draw_one(lua_State *L) {
    BindHandle *handle = lua_touserdata(L, 1);
    bind_push_weak_table(L, &drawings_key, "k");
    lua_pushvalue(L, 1);
    if (lua_rawget(L, -2) == LUA_TNIL) return 0;
    VkpSwapchain *swapchain = bind_living(handle);
    if (!swapchain || closed_window(swapchain)) {
        if (swapchain) vkp_window_hide(swapchain->surface->window);
        set_drawing(L, 1, 0);
        return 0;
    }
    VkpError error;
    if (bind_time_to_spare(swapchain, cap_of(&handle->live)) > 0) return 0;
    if (!bind_acquire(L, 1, TIMEOUT, cap_of(&handle->live), &error)) {
        bind_live_note_failure(handle, &error);
        return 0;
    }
    handle->live.has_drawn = true;
    lua_pushnumber(L, vkp_now() - handle->live.since);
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
    BindHandle *handle = lua_touserdata(L, swapchain);
    handle->live.is_drawing = true;
    int status = bind_prompt_call(L, 1, swapchain + 1);
    handle->live.is_drawing = false;
    if (status != LUA_OK) {
        bind_discard_if_open(handle);
        set_drawing(L, swapchain, 0);
        report_failure(lua_tostring(L, -1));
    }
}

/* Returns the seconds until a frame is due. The list is taken first, as a drawing may start or stop others.
 */
static int draw_all(lua_State *L) {
    bind_push_weak_table(L, &drawings_key, "k");
    for (lua_pushnil(L); lua_next(L, 1); lua_copy(L, -2, -1))
        luaL_checkstack(L, LUA_MINSTACK, "live swapchains");
    int last = lua_gettop(L);
    double spare = HUGE_VAL;
    for (int swapchain = 2; swapchain <= last; swapchain++) {
        lua_pushvalue(L, swapchain);
        draw_protected(L, last + 1);
        lua_settop(L, last);
        const BindHandle *handle = lua_touserdata(L, swapchain);
        VkpSwapchain *living = bind_living(handle);
        spare = fmin(spare, living ? bind_time_to_spare(living, cap_of(&handle->live)) : 0);
    }
    /* With no limit there is no wait for keys between frames, and the present mode sets the pace. */
    lua_pushnumber(L, spare);
    return 1;
}

/* A window that was closed at the prompt comes back when it is given something to draw. */
static void reopen(const VkpSwapchain *swapchain) {
    VkpWindow *window = closed_window(swapchain);
    if (!window || window->gone) return;
    glfwSetWindowShouldClose(window->handle, GLFW_FALSE);
    vkp_window_show(window);
}

static double read_cap(lua_State *L) {
    static const BindOption OPTIONS[] = {
        {"fps", BIND_NUMBER, 0, .min = VKP_LOWEST_FPS, .max = VKP_HIGHEST_FPS}};
    static const BindOptionGroup GROUP = {"live", OPTIONS, VKP_COUNT(OPTIONS), sizeof(double)};
    return *(double *)bind_read_request(L, bind_scratch(L, 3), 3, &GROUP);
}

int bind_swapchain_live(lua_State *L) {
    bind_check(L, 1, VKP_SWAPCHAIN);
    double fps = read_cap(L);
    bool stops = lua_isnoneornil(L, 2);
    if (!stops && !lua_isfunction(L, 2))
        bind_raise_expected(L, 2, "draw", "a function (frame, seconds), or nil to stop");
    if (!stops && !bind_prompt_join(L)) {
        VkpError error;
        vkp_error_set(
            &error, VKP_UNSUPPORTED,
            "live needs a prompt that uses readline or libedit, and this interpreter has none. Use a loop: "
            "for frame, seconds in swapchain:frames() do draw(frame, seconds) end");
        return bind_failure(L, &error);
    }
    set_drawing(L, 1, stops ? 0 : 2);
    bind_to_handle(L, 1)->live = (BindLive){.since = vkp_now(), .fps = fps};
    if (!stops) {
        reopen(bind_check(L, 1, VKP_SWAPCHAIN));
        bind_prompt_run_when_idle(draw_all);
    }
    lua_pushboolean(L, true);
    return 1;
}
