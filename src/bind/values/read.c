#include "read.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 256, MOST_NAMES_LISTED = 20 };

bool bind_to_boolean(lua_State *L, int index, const char *what) {
    if (!lua_isboolean(L, index)) bind_raise_expected(L, index, what, "true or false");
    return lua_toboolean(L, index);
}

lua_Integer bind_to_integer(lua_State *L, int index, const char *what, lua_Integer min, lua_Integer max) {
    int is_integer = 0;
    lua_Integer value = lua_type(L, index) == LUA_TNUMBER ? lua_tointegerx(L, index, &is_integer) : 0;
    if (is_integer && value >= min && value <= max) return value;
    char expected[80];
    (void)snprintf(expected, sizeof expected, "an integer from %.0f to %.0f", (double)min, (double)max);
    bind_raise_expected(L, index, what, expected);
}

double bind_to_number(lua_State *L, int index, const char *what, double min, double max) {
    if (lua_type(L, index) == LUA_TNUMBER) {
        double value = lua_tonumber(L, index);
        if (value >= min && value <= max) return value;
    }
    char expected[80];
    (void)snprintf(expected, sizeof expected, "a number from %.10g to %.10g", min, max);
    bind_raise_expected(L, index, what, min <= -FLT_MAX ? "a finite number" : expected);
}

const char *bind_to_string(lua_State *L, int index, const char *what, size_t longest) {
    if (lua_type(L, index) != LUA_TSTRING) bind_raise_expected(L, index, what, "a string");
    size_t length;
    const char *string = lua_tolstring(L, index, &length);
    if (length > longest) bind_raise(L, "%s is too long: the limit is %u bytes", what, (unsigned)longest);
    if (strlen(string) != length) bind_raise(L, "%s must not contain a zero byte", what);
    return string;
}

const char *bind_to_text(lua_State *L, int index, const char *what, size_t longest) {
    const char *text = bind_to_string(L, index, what, longest);
    size_t length = strlen(text);
    for (size_t at = 0, step; at < length; at += step) {
        step = vkp_utf8_length(text + at, length - at);
        if (step == 0) bind_raise(L, "%s must be UTF-8, but byte %u is not", what, (unsigned)at + 1);
    }
    return text;
}

/* A value of another type then fails as a wrong word does, with the valid ones. */
static const char *string_or_empty(lua_State *L, int index, const char *what) {
    return lua_type(L, index) == LUA_TSTRING ? bind_to_string(L, index, what, LONGEST_NAME) : "";
}

uint32_t bind_to_version(lua_State *L, int index, const char *what) {
    static const char DIGITS[] = "0123456789";
    const char *text = string_or_empty(L, index, what);
    size_t major_length = strspn(text, DIGITS);
    const char *minor = text[major_length] == '.' ? text + major_length + 1 : "";
    size_t minor_length = strspn(minor, DIGITS);
    if (major_length < 1 || major_length > 2 || text[0] == '0' || minor_length < 1 || minor_length > 3 ||
        minor[minor_length])
        bind_raise_expected(L, index, what, "a version string such as \"1.3\"");
    return (uint32_t)(strtoul(text, NULL, 10) << 22 | strtoul(minor, NULL, 10) << 12);
}

BIND_COLD _Noreturn static void raise_not_among(lua_State *L, int index, const char *what,
                                                const char *nearest, const VkpText *valid) {
    if (lua_type(L, index) == LUA_TSTRING)
        bind_raise_unknown(L, what, lua_tostring(L, index), nearest, valid->data);
    VkpText expected;
    vkp_text_clear(&expected);
    vkp_text_add(&expected, "a name (one of %s)", valid->data);
    bind_raise_expected(L, index, what, expected.data);
}

BIND_COLD _Noreturn static void raise_not_a_name(lua_State *L, int index, const char *what, VkpNameKind kind,
                                                 const char *word) {
    const VkpNameTable *table = vkp_name_table(kind);
    VkpText valid;
    vkp_text_clear(&valid);
    for (uint32_t i = 0; i < table->count && table->count <= MOST_NAMES_LISTED; i++)
        if (vkp_name_entry(kind, table->names[i].value) == &table->names[i])
            vkp_text_add(&valid, "%s%s", i > 0 ? ", " : "", table->names[i].name);
    if (valid.length == 0) vkp_text_add(&valid, "vkp.names(\"%s\")", table->kind);
    raise_not_among(L, index, what, vkp_nearest_name(kind, word), &valid);
}

uint32_t bind_to_name(lua_State *L, int index, const char *what, VkpNameKind kind, const VkpNewNames *extra) {
    if (lua_type(L, index) == LUA_TNUMBER && vkp_name_table(kind)->is_open)
        return (uint32_t)bind_to_integer(L, index, what, 0, INT32_MAX);
    const char *name = string_or_empty(L, index, what);
    uint32_t value;
    if (!vkp_value_of(kind, name, extra, &value)) raise_not_a_name(L, index, what, kind, name);
    return value;
}

int bind_to_choice(lua_State *L, int index, const char *what, const char *const *choices, uint32_t count) {
    VkpSpelling spelling = {.word = string_or_empty(L, index, what)};
    VkpText valid;
    vkp_text_clear(&valid);
    for (uint32_t i = 0; i < count; i++) {
        if (strlen(choices[i]) == strlen(spelling.word) &&
            vkp_contains_ignoring_case(choices[i], spelling.word))
            return (int)i;
        vkp_spelling_consider(&spelling, choices[i]);
        vkp_text_add(&valid, "%s%s", i > 0 ? ", " : "", choices[i]);
    }
    raise_not_among(L, index, what, spelling.nearest, &valid);
}

void bind_check_table(lua_State *L, int index, const char *what) {
    if (!lua_istable(L, index)) bind_raise_expected(L, index, what, "a table");
}

uint32_t bind_list_length(lua_State *L, int index, const char *what) {
    if (!lua_istable(L, index)) bind_raise_expected(L, index, what, "a list");
    lua_Unsigned length = lua_rawlen(L, index);
    if (length > VKP_MAX_LISTED)
        bind_raise(L, "%s is too long: the limit is %d entries", what, VKP_MAX_LISTED);
    index = lua_absindex(L, index);
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1))
        if (!lua_isinteger(L, -2) || (lua_Unsigned)lua_tointeger(L, -2) - 1 >= length)
            bind_raise(L, "%s must be a list such as { \"a\", \"b\" }, with no gaps and no other keys", what);
    return (uint32_t)length;
}
