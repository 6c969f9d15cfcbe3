/* Single values on their way in. */
#ifndef BIND_READ_H
#define BIND_READ_H

#include "bind/runtime/failure.h"
#include "core/advice/spelling.h"
#include "core/base/names.h"

/* `what` names the argument or option. None of these converts between strings and numbers, or allocates. */
bool bind_to_boolean(lua_State *L, int index, const char *what);
lua_Integer bind_to_integer(lua_State *L, int index, const char *what, lua_Integer min, lua_Integer max);
double bind_to_number(lua_State *L, int index, const char *what, double min, double max);
const char *bind_to_string(lua_State *L, int index, const char *what, size_t longest); /* with no zero byte */
const char *bind_to_text(lua_State *L, int index, const char *what, size_t longest);   /* and valid UTF-8 */
uint32_t bind_to_version(lua_State *L, int index, const char *what);
uint32_t bind_to_name(lua_State *L, int index, const char *what, VkpNameKind kind, const VkpNewNames *extra);
int bind_to_choice(lua_State *L, int index, const char *what, const char *const *choices, uint32_t count);
void bind_check_table(lua_State *L, int index, const char *what);

/* The length of a list, which must have no other keys and be within the limit. */
uint32_t bind_list_length(lua_State *L, int index, const char *what);

#endif
