#include "push.h"

void bind_push_name(lua_State *L, VkpNameKind kind, uint32_t value, const VkpNewNames *extra) {
    const char *name = vkp_name_of(kind, value, extra);
    if (name)
        lua_pushstring(L, name);
    else
        lua_pushinteger(L, value);
}

void bind_push_names(lua_State *L, VkpNameKind kind, const uint32_t *values, uint32_t count) {
    lua_createtable(L, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        bind_push_name(L, kind, values[i], NULL);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "names");
}

void bind_push_flags(lua_State *L, VkpNameKind kind, uint32_t flags) {
    uint32_t bits[32];
    bind_push_names(L, kind, bits, vkp_split_flags(flags, bits));
}

void bind_push_strings(lua_State *L, const VkpStrings *strings) {
    lua_createtable(L, (int)strings->count, 0);
    for (uint32_t i = 0; i < strings->count; i++) {
        lua_pushstring(L, strings->items[i]);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "names");
}

void bind_push_extent(lua_State *L, VkExtent2D extent) {
    lua_createtable(L, 0, 2);
    bind_set_integer(L, "width", extent.width);
    bind_set_integer(L, "height", extent.height);
    bind_set_report(L, "fields");
}

void bind_push_version(lua_State *L, uint32_t version) {
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add_version(&text, version);
    lua_pushstring(L, text.data);
}

int bind_return_size(lua_State *L, VkExtent2D extent) {
    lua_pushinteger(L, extent.width);
    lua_pushinteger(L, extent.height);
    return 2;
}

int bind_return_strings(lua_State *L, BindScratch *scratch, const VkpStrings *strings) {
    VkpStrings copy = {0};
    vkp_strings_add_all(&copy, &scratch->arena, strings);
    bind_check_scratch(L, scratch);
    bind_push_strings(L, &copy);
    return 1;
}

void bind_set_boolean(lua_State *L, const char *key, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

void bind_set_integer(lua_State *L, const char *key, lua_Integer value) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void bind_set_number(lua_State *L, const char *key, double value) {
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

void bind_set_string(lua_State *L, const char *key, const char *value) {
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void bind_set_name(lua_State *L, const char *key, VkpNameKind kind, uint32_t value) {
    bind_push_name(L, kind, value, NULL);
    lua_setfield(L, -2, key);
}

void bind_call_script(lua_State *L, const char *module, const char *function, int arguments) {
    lua_getglobal(L, "require");
    lua_pushstring(L, module);
    lua_call(L, 1, 1);
    lua_getfield(L, -1, function);
    lua_remove(L, -2);
    lua_insert(L, -arguments - 1);
    lua_call(L, arguments, 1);
}

static int report(lua_State *L) {
    lua_settop(L, 1);
    bind_call_script(L, "vkpresent.printing", lua_tostring(L, lua_upvalueindex(1)), 1);
    return 1;
}

/* Each table gets a metatable of its own: a shared one would let a script plant metamethods in our results.
 */
void bind_set_report(lua_State *L, const char *kind) {
    lua_createtable(L, 0, 1);
    lua_pushstring(L, kind);
    lua_pushcclosure(L, report, 1);
    lua_setfield(L, -2, "__tostring");
    lua_setmetatable(L, -2);
}
