#include "json_table.h"

#include "core/files/json.h"
#include "read.h"
#include <string.h>

/* A report needs a few thousand. The limit keeps a file of empty brackets from taking 20 times its size. */
enum { MOST_VALUES = 100000 };

typedef struct {
    lua_State *L;
    VkpJson json;
    uint32_t values;
} Builder;

static void push_string(lua_State *L, const VkpJsonValue *string) {
    if (!string->has_escapes) {
        lua_pushlstring(L, string->text, string->length);
        return;
    }
    luaL_Buffer bytes;
    luaL_pushresultsize(&bytes, vkp_json_unescape(string, luaL_buffinitsize(L, &bytes, string->length)));
}

/* Lua's own reading tells integers from floats, and copes with a locale that has a decimal comma. */
static void push_number(lua_State *L, const VkpJsonValue *number) {
    char text[128] = {0};
    if (number->length < sizeof text) memcpy(text, number->text, number->length);
    if (!lua_stringtonumber(L, text)) lua_pushnil(L);
}

// NOLINTBEGIN(misc-no-recursion): VKP_JSON_DEEPEST bounds it

static void push_value(Builder *builder, int shape);

static void push_object(Builder *builder, VkpJsonValue *object, int shape) {
    lua_State *L = builder->L;
    lua_createtable(L, 0, 2);
    int table = lua_gettop(L);
    for (VkpJsonValue key; vkp_json_next(&builder->json, object, &key); lua_settop(L, table)) {
        push_string(L, &key);
        lua_pushvalue(L, lua_istable(L, shape) ? -1 : shape);
        if (lua_istable(L, shape) && lua_rawget(L, shape) == LUA_TNIL) {
            vkp_json_skip(&builder->json);
            continue;
        }
        push_value(builder, lua_gettop(L));
        lua_remove(L, -2);
        lua_rawset(L, table);
    }
}

static void push_member(Builder *builder, VkpJsonValue *object, int name) {
    lua_State *L = builder->L;
    lua_pushnil(L);
    for (VkpJsonValue key; vkp_json_next(&builder->json, object, &key); lua_pop(L, 1)) {
        push_string(L, &key);
        if (lua_rawequal(L, -1, name)) {
            push_value(builder, name);
            lua_replace(L, -3);
        } else {
            vkp_json_skip(&builder->json);
        }
    }
}

static void push_array(Builder *builder, VkpJsonValue *array, int shape) {
    lua_State *L = builder->L;
    lua_createtable(L, 2, 0);
    for (lua_Integer count = 1; vkp_json_next(&builder->json, array, NULL); count++) {
        push_value(builder, shape);
        if (lua_isnil(L, -1)) {
            lua_pop(L, 1);
            lua_pushboolean(L, false);
        }
        lua_rawseti(L, -2, count);
    }
}

static void push_value(Builder *builder, int shape) {
    lua_State *L = builder->L;
    luaL_checkstack(L, 8, "JSON");
    if (++builder->values > MOST_VALUES) {
        builder->json.fault = "too many values";
        lua_pushnil(L);
        return;
    }
    VkpJsonValue value = vkp_json_value(&builder->json);
    switch (value.kind) {
    case VKP_JSON_OBJECT:
        (lua_type(L, shape) == LUA_TSTRING ? push_member : push_object)(builder, &value, shape);
        break;
    case VKP_JSON_ARRAY: push_array(builder, &value, shape); break;
    case VKP_JSON_STRING: push_string(L, &value); break;
    case VKP_JSON_NUMBER: push_number(L, &value); break;
    case VKP_JSON_TRUE:
    case VKP_JSON_FALSE: lua_pushboolean(L, value.kind == VKP_JSON_TRUE); break;
    case VKP_JSON_NULL:
    case VKP_JSON_FAULT: lua_pushnil(L); break;
    }
}

// NOLINTEND(misc-no-recursion)

int bind_read_json(lua_State *L) {
    if (lua_type(L, 1) != LUA_TSTRING) bind_raise_expected(L, 1, "text", "a string");
    lua_settop(L, 2);
    Builder builder = {.L = L, .json = vkp_json_begin(lua_tostring(L, 1), (size_t)lua_rawlen(L, 1))};
    push_value(&builder, 2);
    VkpError error;
    if (vkp_json_end(&builder.json, &error)) return 1;
    if (builder.values > MOST_VALUES)
        vkp_error_set(&error, VKP_PARSE, "the JSON has more values to read than the limit of %d",
                      MOST_VALUES);
    return bind_failure(L, &error);
}
