#include "prompt.h"

#include "bind/bind.h"
#include "core/base/signals.h"

/* How long one window may keep a key press waiting. */
static const double PATIENCE = 0.05;

/* A drawing function that has run for this long counts as a running statement, which Ctrl-C interrupts. */
static const double STUCK_AFTER = 0.5;

/* Keys in the registry: the thread that the hook runs Lua on, and the table from swapchain to drawing
 * function. */
static char thread_key, drawings_key;

static struct {
    const BindState *owner;
    lua_State *thread;
    bool busy;
    volatile double drawing_since;
    int usual_timeout; /* in microseconds */
    int (**hook)(void);
    int (*earlier_hook)(void);
    int (*set_timeout)(int);
    int (*stuff_char)(int);
    int (*redraw)(void);
} prompt;

/* Interrupting */

static void interrupt(lua_State *L, lua_Debug *where) {
    (void)where;
    lua_sethook(L, NULL, 0, 0);
    luaL_error(L, "interrupted!");
}

/* Readline only notes a signal, and acts on it once the hook returns. So make a stuck drawing return. */
static bool on_signal(bool is_ctrl_c) {
    /* A drawing can close the state, and its thread with it, by os.exit. */
    if (!prompt.owner || vkp_now() - prompt.drawing_since < STUCK_AFTER) return true;
    lua_sethook(prompt.thread, interrupt, LUA_MASKCALL | LUA_MASKCOUNT, 1);
    return !is_ctrl_c;
}

static int call_interruptibly(lua_State *L, int arguments, int message_handler) {
    prompt.drawing_since = vkp_now();
    vkp_signals_listen(on_signal);
    int status = lua_pcall(L, arguments, 0, message_handler);
    vkp_signals_restore();
    if (lua_gethook(L) == interrupt) lua_sethook(L, NULL, 0, 0);
    return status;
}

/* Drawing */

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
    if (!bind_acquire(L, 1, PATIENCE, &error)) return 0;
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
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add_lines(&text, message ? message : "the error has no message", "\n");
    (void)fprintf(stderr, "\nvkpresent: live drawing stopped: %s\n", text.data);
    if (prompt.redraw) prompt.redraw();
}

static void draw_protected(lua_State *L, int swapchain) {
    lua_pushcfunction(L, error_to_string);
    lua_pushcfunction(L, draw_one);
    lua_pushvalue(L, swapchain);
    if (call_interruptibly(L, 1, swapchain + 1) != LUA_OK) {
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

/* The hook */

static int on_idle(void) {
    if (prompt.busy || !prompt.owner) return 0;
    /* With a hook set, readline never notices the end of a pipe. */
    if (prompt.stuff_char && vkp_input_has_ended()) return prompt.stuff_char(EOF);
    prompt.busy = true;
    vkp_display_poll(0);
    lua_pushcfunction(prompt.thread, draw_all);
    bool is_live = lua_pcall(prompt.thread, 0, 1, 0) == LUA_OK && lua_toboolean(prompt.thread, -1);
    lua_settop(prompt.thread, 0);
    /* With no wait for keys between frames, the present mode sets the pace, as it would in a loop. */
    prompt.set_timeout(is_live ? 0 : prompt.usual_timeout);
    prompt.busy = false;
    return prompt.earlier_hook ? prompt.earlier_hook() : 0;
}

bool bind_prompt_join(lua_State *L) {
    const BindState *state = bind_state(L);
    if (prompt.owner || state->graph.closed) return prompt.owner == state;
    prompt.hook = vkp_find_symbol(NULL, "rl_event_hook");
    prompt.set_timeout = (int (*)(int))vkp_find_symbol(NULL, "rl_set_keyboard_input_timeout");
    if (!prompt.hook || !prompt.set_timeout) return false;
    lua_State *thread = lua_newthread(L);
    if (prompt.owner) { /* a finalizer got here first */
        lua_pop(L, 1);
        return true;
    }
    lua_rawsetp(L, LUA_REGISTRYINDEX, &thread_key);
    prompt.thread = thread;
    prompt.owner = state;
    prompt.stuff_char = (int (*)(int))vkp_find_symbol(NULL, "rl_stuff_char");
    prompt.redraw = (int (*)(void))vkp_find_symbol(NULL, "rl_forced_update_display");
    prompt.usual_timeout = prompt.set_timeout(-1); /* a negative one only asks */
    prompt.earlier_hook = *prompt.hook;
    *prompt.hook = on_idle;
    return true;
}

void bind_prompt_leave(const BindState *state) {
    if (prompt.owner != state) return;
    if (*prompt.hook == on_idle) *prompt.hook = prompt.earlier_hook;
    prompt.set_timeout(prompt.usual_timeout);
    prompt.owner = NULL;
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
            "live needs a prompt that uses GNU readline, and this interpreter has none. Use a loop: "
            "for frame, seconds in swapchain:frames() do draw(frame, seconds) end");
        return bind_failure(L, &error);
    }
    set_drawing(L, 1, stops ? 0 : 2);
    bind_to_handle(L, 1)->live_since = vkp_now();
    if (!stops) {
        reopen(bind_check(L, 1, VKP_SWAPCHAIN));
        prompt.set_timeout(0); /* or the first frame would wait out a whole one */
    }
    lua_pushboolean(L, true);
    return 1;
}
