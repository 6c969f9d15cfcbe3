#include "prompt.h"

#include "core/base/clock.h"
#include "core/base/system.h"
#include "core/process/effects.h"
#include "core/process/signals.h"
#include "core/process/terminal.h"
#include "core/window/display.h"
#include <math.h>
#include <string.h>

static const double STUCK_AFTER = 0.5, USUAL_WAIT = 0.1, SHORTEST_WAIT = 0.001;

/* In the registry: the thread that the hook runs Lua on. */
static char thread_key;

static struct {
    const BindState *owner;
    lua_State *thread;
    lua_CFunction task; /* may be NULL */
    bool busy;
    volatile double drawing_since;
    const char *library; /* NULL where the interpreter is linked to it */
    int usual_timeout;   /* in microseconds */
    int (**hook)(void);
    int (*earlier_hook)(void);
    int (*set_timeout)(int); /* NULL unless it is GNU readline */
    int (*stuff_char)(int);
    int (*redraw)(void);
} prompt;

/* Whose the keyboard is */

/* The interpreter keeps its own arguments in `arg`, below the script's name or, with no script, above its
 * own. */
static bool was_asked_for_prompt(lua_State *L) {
    int top = lua_gettop(L);
    bool found = false;
    lua_pushglobaltable(L);
    lua_pushliteral(L, "arg");
    if (lua_rawget(L, -2) == LUA_TTABLE) {
        int step = lua_rawgeti(L, top + 2, -1) == LUA_TNIL ? 1 : -1;
        for (int at = step; !found && lua_rawgeti(L, top + 2, at) == LUA_TSTRING; at += step, lua_pop(L, 1))
            found = strcmp(lua_tostring(L, -1), "-i") == 0;
    }
    lua_settop(L, top);
    return found;
}

/* The interpreter's main function is outermost, and calls each line that is typed. */
static bool is_running_typed_line(lua_State *L) {
    enum { DEEPEST = 1000 };
    lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
    lua_State *main_thread = lua_tothread(L, -1);
    lua_pop(L, 1);
    lua_Debug call;
    int depth = 0;
    while (depth < DEEPEST && lua_getstack(main_thread, depth, &call)) depth++;
    return lua_getstack(main_thread, depth - 2, &call) && lua_getinfo(main_thread, "S", &call) &&
           strcmp(call.source, "=stdin") == 0;
}

bool bind_prompt_has_keyboard(lua_State *L) {
    return vkp_is_terminal(stdin) && (prompt.busy || is_running_typed_line(L) || was_asked_for_prompt(L));
}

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

int bind_prompt_call(lua_State *L, int arguments, int message_handler) {
    prompt.drawing_since = vkp_now();
    vkp_signals_listen(on_signal);
    int status = lua_pcall(L, arguments, 0, message_handler);
    vkp_signals_restore();
    if (lua_gethook(L) == interrupt) lua_sethook(L, NULL, 0, 0);
    return status;
}

/* The hook */

static double run_task(void) {
    lua_pushcfunction(prompt.thread, prompt.task);
    double rest = lua_pcall(prompt.thread, 0, 1, 0) == LUA_OK ? lua_tonumber(prompt.thread, -1) : HUGE_VAL;
    lua_settop(prompt.thread, 0);
    return rest;
}

/* GNU readline waits for a key between calls of the hook. libedit does not, so there the hook must. */
static void wait_for_keys(double longest) {
    if (prompt.set_timeout)
        prompt.set_timeout((int)fmin(ceil(longest * 1e6), prompt.usual_timeout));
    else if (longest > 0)
        vkp_await_input(fmin(fmax(longest, SHORTEST_WAIT), USUAL_WAIT));
}

static int on_idle(void) {
    if (prompt.busy || !prompt.owner) return 0;
    /* With a hook set, readline never notices the end of a pipe, and the first release of 8.3 reads no key.
     */
    int key;
    if (prompt.stuff_char && vkp_take_input(&key)) return prompt.stuff_char(key);
    prompt.busy = true;
    if (!vkp_is_forked_child) vkp_display_poll(0);
    wait_for_keys(prompt.task ? run_task() : HUGE_VAL);
    prompt.busy = false;
    return prompt.earlier_hook ? prompt.earlier_hook() : 0;
}

static void leave(const BindState *state) {
    if (prompt.owner != state) return;
    if (*prompt.hook == on_idle) *prompt.hook = prompt.earlier_hook;
    if (prompt.set_timeout) prompt.set_timeout(prompt.usual_timeout);
    prompt.owner = NULL;
}

/* A prompt that is still to come has not loaded its library yet. It will get the same one. */
static void *find_hook(lua_State *L) {
    static const char *const libraries[] = BIND_PROMPT_LIBRARIES;
    void *hook = vkp_find_symbol(prompt.library = NULL, "rl_event_hook");
    for (const char *const *library = libraries; !hook && *library; library++)
        hook = vkp_find_symbol(prompt.library = *library, "rl_event_hook");
    for (const char *const *library = libraries; !hook && *library && was_asked_for_prompt(L); library++)
        hook = vkp_load_symbol(prompt.library = *library, "rl_event_hook");
    return hook;
}

/* An interpreter that failed to load the library reads lines without it. One that uses it gives it its name.
 */
static bool prompt_uses_library(lua_State *L) {
    if (!prompt.library || !is_running_typed_line(L)) return true;
    const char *const *name = (const char *const *)vkp_find_symbol(prompt.library, "rl_readline_name");
    return name && *name && strcmp(*name, "lua") == 0;
}

/* libedit has some of these names, but does other things with them, or nothing. */
static void *find_in_gnu_readline(const char *name) {
    const char *const *version = (const char *const *)vkp_find_symbol(prompt.library, "rl_library_version");
    return version && strstr(*version, "EditLine") ? NULL : vkp_find_symbol(prompt.library, name);
}

bool bind_prompt_join(lua_State *L) {
    BindState *state = bind_state(L);
    if (prompt.owner || state->graph.closed) return prompt.owner == state && prompt_uses_library(L);
    int (**hook)(void) = find_hook(L);
    if (!hook) return false;
    lua_State *thread = lua_newthread(L);
    if (prompt.owner) { /* a finalizer got here first */
        lua_pop(L, 1);
        return true;
    }
    lua_rawsetp(L, LUA_REGISTRYINDEX, &thread_key);
    prompt.hook = hook;
    prompt.thread = thread;
    prompt.owner = state;
    state->on_close = leave;
    prompt.set_timeout = (int (*)(int))find_in_gnu_readline("rl_set_keyboard_input_timeout");
    prompt.stuff_char = (int (*)(int))find_in_gnu_readline("rl_stuff_char");
    prompt.redraw = (int (*)(void))vkp_find_symbol(prompt.library, "rl_forced_update_display");
    if (prompt.set_timeout) prompt.usual_timeout = prompt.set_timeout(-1); /* a negative one only asks */
    prompt.earlier_hook = *prompt.hook;
    *prompt.hook = on_idle;
    return true;
}

void bind_prompt_run_when_idle(lua_CFunction task) {
    prompt.task = task;
    wait_for_keys(0); /* or its first run would wait out a whole one */
}

void bind_prompt_report(const char *what, const char *message) {
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add_lines(&text, message, "\n");
    (void)fprintf(stderr, "\nvkpresent: %s: %s\n", what, text.data);
    if (prompt.redraw) prompt.redraw();
}
