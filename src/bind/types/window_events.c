#include "window_events.h"

#include "bind/runtime/handle.h"
#include "bind/values/push.h"
#include "bind/values/read.h"
#include "core/window/window.h"
#include <string.h>

static void set_input_fields(lua_State *L, const VkpEvent *event) {
    static const char *const ACTIONS[] = {
        [GLFW_RELEASE] = "release", [GLFW_PRESS] = "press", [GLFW_REPEAT] = "repeat"};
    static const char *const MODS[] = {"shift", "control", "alt", "super"}; /* in the order of GLFW's bits */
    bind_set_string(L, "action", ACTIONS[event->action]);
    lua_newtable(L);
    for (uint32_t bit = 0, count = 0; bit < VKP_COUNT(MODS); bit++) {
        if (!(event->mods >> bit & 1)) continue;
        lua_pushstring(L, MODS[bit]);
        lua_rawseti(L, -2, ++count);
    }
    lua_setfield(L, -2, "mods");
}

static void set_key_fields(lua_State *L, const VkpEvent *event) {
    char buffer[16];
    bind_set_string(L, "key", vkp_key_name(event->code, buffer));
    bind_set_integer(L, "scancode", event->scancode);
    set_input_fields(L, event);
}

static void set_point(lua_State *L, const VkpEvent *event) {
    bind_set_number(L, "x", event->x);
    bind_set_number(L, "y", event->y);
}

static const char *button_name(int button) {
    static const char *const BUTTONS[] = {"left", "right", "middle", "back", "forward"};
    return (uint32_t)button < VKP_COUNT(BUTTONS) ? BUTTONS[button] : "other";
}

static void set_button_fields(lua_State *L, const VkpEvent *event) {
    bind_set_string(L, "button", button_name(event->code));
    set_point(L, event);
    set_input_fields(L, event);
}

static void set_paths(lua_State *L, const VkpEvent *event) {
    const char *path = event->paths;
    lua_createtable(L, event->code, 0);
    for (int number = 1; number <= event->code; number++, path += strlen(path) + 1) {
        lua_pushstring(L, path);
        lua_rawseti(L, -2, number);
    }
    lua_setfield(L, -2, "paths");
}

static void set_fields(lua_State *L, const VkpEvent *event) {
    switch (event->type) {
    case VKP_EVENT_CLOSE:
    case VKP_EVENT_REFRESH: break;
    case VKP_EVENT_RESIZE:
        bind_set_integer(L, "width", (lua_Integer)event->x);
        bind_set_integer(L, "height", (lua_Integer)event->y);
        break;
    case VKP_EVENT_FOCUS: bind_set_boolean(L, "focused", event->code); break;
    case VKP_EVENT_MINIMIZE: bind_set_boolean(L, "minimized", event->code); break;
    case VKP_EVENT_KEY: set_key_fields(L, event); break;
    case VKP_EVENT_TEXT:
        lua_pushfstring(L, "%U", (long)event->code);
        lua_setfield(L, -2, "text");
        break;
    case VKP_EVENT_MOUSE_BUTTON: set_button_fields(L, event); break;
    case VKP_EVENT_DROP: set_paths(L, event); break;
    case VKP_EVENT_SCALE:
    case VKP_EVENT_MOUSE_MOVE:
    case VKP_EVENT_SCROLL: set_point(L, event); break;
    }
}

/* Destroying the window is a natural answer to its close event, so that just ends the loop. */
static VkpEventQueue *queue_of_iterator(lua_State *L) {
    VkpWindow *window = bind_living(lua_touserdata(L, lua_upvalueindex(1)));
    return window ? &window->events : NULL;
}

static const VkpEvent *oldest_event(lua_State *L) {
    const VkpEventQueue *queue = queue_of_iterator(L);
    return queue ? vkp_events_peek(queue) : NULL;
}

static int next_event(lua_State *L) {
    static const char *const TYPES[] = {"close", "resize",     "scale",        "focus",  "minimize", "key",
                                        "text",  "mouse_move", "mouse_button", "scroll", "refresh",  "drop"};
    const VkpEvent *oldest = oldest_event(L);
    BindScratch *scratch = oldest && oldest->paths ? bind_scratch(L, 0) : NULL;
    if (scratch) oldest = oldest_event(L); /* a finalizer may have run */
    if (!oldest) return 0;
    VkpEvent event = *oldest;
    if (scratch && event.paths) {
        event.paths = vkp_arena_copy(&scratch->arena, event.paths, vkp_event_paths_size(&event), 1);
        bind_check_scratch(L, scratch);
    }
    vkp_events_remove(queue_of_iterator(L));
    lua_createtable(L, 0, 4);
    bind_set_string(L, "type", TYPES[event.type]);
    bind_set_number(L, "time", event.time);
    set_fields(L, &event);
    bind_set_report(L, "fields");
    return 1;
}

/* The iterator is made once, so that a frame with no events makes no garbage. */
int bind_window_events(lua_State *L) {
    bind_check(L, 1, VKP_WINDOW);
    if (lua_getiuservalue(L, 1, BIND_COMPANION) != LUA_TNIL) return 1;
    lua_pushvalue(L, 1);
    lua_pushcclosure(L, next_event, 1);
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, 1, BIND_COMPANION);
    return 1;
}

/* What is held down */

enum { LONGEST_NAME = 64 };

static void read_name(lua_State *L, const char *what, char lowered[LONGEST_NAME + 1]) {
    const char *name = bind_to_string(L, 2, what, LONGEST_NAME);
    do *lowered++ = vkp_lower(*name);
    while (*name++);
}

BIND_COLD _Noreturn static void raise_unknown_key(lua_State *L, const char *name) {
    char names[GLFW_KEY_LAST + 1][16];
    VkpSpelling spelling = {.word = name};
    for (int key = GLFW_KEY_SPACE; key <= GLFW_KEY_LAST; key++)
        vkp_spelling_consider(&spelling, vkp_key_name(key, names[key]));
    bind_raise_unknown(L, "key", name, spelling.nearest,
                       "the names in key events, such as a, 1, space, left, f11 and left_shift");
}

int bind_window_is_key_down(lua_State *L) {
    bind_check(L, 1, VKP_WINDOW);
    char name[LONGEST_NAME + 1];
    read_name(L, "key", name);
    int key = vkp_key_of(name);
    if (key == GLFW_KEY_UNKNOWN && strcmp(name, "unknown") != 0) raise_unknown_key(L, name);
    const VkpWindow *window = bind_check(L, 1, VKP_WINDOW);
    lua_pushboolean(L, key != GLFW_KEY_UNKNOWN && !window->gone &&
                           glfwGetKey(window->handle, key) == GLFW_PRESS);
    return 1;
}

int bind_window_is_button_down(lua_State *L) {
    bind_check(L, 1, VKP_WINDOW);
    char name[LONGEST_NAME + 1];
    read_name(L, "button", name);
    const VkpWindow *window = bind_check(L, 1, VKP_WINDOW);
    VkpSpelling spelling = {.word = name};
    bool is_known = false, is_down = false;
    for (int button = 0; button <= GLFW_MOUSE_BUTTON_LAST; button++) {
        if (strcmp(button_name(button), name) != 0) continue;
        is_known = true;
        is_down |= !window->gone && glfwGetMouseButton(window->handle, button) == GLFW_PRESS;
    }
    for (int button = 0; !is_known && button <= GLFW_MOUSE_BUTTON_LAST; button++)
        vkp_spelling_consider(&spelling, button_name(button));
    if (!is_known)
        bind_raise_unknown(L, "button", name, spelling.nearest, "left, right, middle, back, forward, other");
    lua_pushboolean(L, is_down);
    return 1;
}
