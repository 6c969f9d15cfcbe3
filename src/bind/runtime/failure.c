#include "failure.h"

#include "core/advice/spelling.h"
#include <stdlib.h>
#include <string.h>

static void add_function_name(lua_State *L, VkpText *text) {
    lua_Debug call;
    if (!lua_getstack(L, 0, &call) || !lua_getinfo(L, "n", &call) || !call.name) return;
    if (strcmp(call.namewhat, "method") != 0 && strcmp(call.namewhat, "field") != 0) return;
    vkp_text_add_printable(text, call.name, strlen(call.name));
    vkp_text_add(text, ": ");
}

void bind_raise(lua_State *L, const char *format, ...) {
    VkpText text;
    va_list arguments;
    vkp_text_clear(&text);
    add_function_name(L, &text);
    va_start(arguments, format);
    vkp_text_add_list(&text, format, arguments);
    va_end(arguments);
    luaL_error(L, "%s", text.data);
    abort(); /* luaL_error does not return, but is not declared so */
}

static void add_value(lua_State *L, int index, VkpText *text) {
    int type = lua_type(L, index);
    if (type == LUA_TSTRING) {
        vkp_text_add(text, "the string ");
        vkp_text_add_quoted(text, lua_tostring(L, index));
    } else if (type == LUA_TNUMBER) {
        lua_pushvalue(L, index);
        bool is_nan = !lua_rawequal(L, -1, -1); /* which the C library may print as -nan */
        vkp_text_add(text, "%s", is_nan ? "NaN" : lua_tostring(L, -1));
    } else if (type == LUA_TBOOLEAN) {
        vkp_text_add(text, "%s", lua_toboolean(L, index) ? "true" : "false");
    } else if (type == LUA_TNIL) {
        vkp_text_add(text, "nil");
    } else if (type == LUA_TUSERDATA && luaL_getmetafield(L, index, "__name") == LUA_TSTRING) {
        vkp_text_add(text, "a %s", lua_tostring(L, -1));
    } else {
        vkp_text_add(text, "a %s", lua_typename(L, type));
    }
}

void bind_raise_expected(lua_State *L, int index, const char *what, const char *expected) {
    if (lua_isnone(L, index)) bind_raise(L, "%s is missing: it must be %s", what, expected);
    VkpText value;
    vkp_text_clear(&value);
    add_value(L, index, &value);
    bind_raise(L, "%s must be %s, not %s", what, expected, value.data);
}

void bind_raise_unknown(lua_State *L, const char *what, const char *word, const char *nearest,
                        const char *valid) {
    VkpText quoted;
    vkp_text_clear(&quoted);
    vkp_text_add_quoted(&quoted, word);
    vkp_text_add_meant(&quoted, word, nearest);
    if (nearest) bind_raise(L, "unknown %s %s", what, quoted.data);
    bind_raise(L, "unknown %s %s; choose from %s", what, quoted.data, valid);
}

void bind_raise_failure(lua_State *L, const VkpError *error) {
    bind_raise(L, "%s (%s)", error->message.data, vkp_result_name(error->code));
}

int bind_failure(lua_State *L, const VkpError *error) {
    luaL_pushfail(L);
    lua_pushlstring(L, error->message.data, error->message.length);
    lua_pushstring(L, vkp_result_name(error->code));
    return 3;
}

int bind_outcome(lua_State *L, bool succeeded, const VkpError *error) {
    if (!succeeded) return bind_failure(L, error);
    lua_pushboolean(L, true);
    return 1;
}
