/* Single values on their way out. */
#ifndef BIND_PUSH_H
#define BIND_PUSH_H

#include "bind/runtime/scratch.h"
#include "core/base/names.h"

void bind_push_name(lua_State *L, VkpNameKind kind, uint32_t value, const VkpNewNames *extra);
void bind_push_names(lua_State *L, VkpNameKind kind, const uint32_t *values, uint32_t count);
void bind_push_flags(lua_State *L, VkpNameKind kind, uint32_t flags);
void bind_push_strings(lua_State *L, const VkpStrings *strings);
void bind_push_extent(lua_State *L, VkExtent2D extent);
void bind_push_version(lua_State *L, uint32_t version);

/* Pushes the width and the height, and returns 2. */
int bind_return_size(lua_State *L, VkExtent2D extent);

/* Copies an object's strings to a scratch before pushing them, and returns 1. */
int bind_return_strings(lua_State *L, BindScratch *scratch, const VkpStrings *strings);

/* These set a field of the table on top. */
void bind_set_boolean(lua_State *L, const char *key, bool value);
void bind_set_integer(lua_State *L, const char *key, lua_Integer value);
void bind_set_number(lua_State *L, const char *key, double value);
void bind_set_string(lua_State *L, const char *key, const char *value);
void bind_set_name(lua_State *L, const char *key, VkpNameKind kind, uint32_t value);

/* Calls a function of one of our Lua modules with the `arguments` values on top, for one result. */
void bind_call_script(lua_State *L, const char *module, const char *function, int arguments);

/* Makes the table on top print through the function of vkpresent.printing that is called `kind`. */
void bind_set_report(lua_State *L, const char *kind);

#endif
