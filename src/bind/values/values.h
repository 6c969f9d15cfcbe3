/* Single values on their way in and out, and the two ways to fail.
 *
 * Whatever allocates in Lua can run a finalizer, and so can destroy any object. A pointer into the core is
 * therefore never kept across an allocation: check the object again, or copy what you need first. */
#ifndef BIND_VALUES_H
#define BIND_VALUES_H

#include "core/base/arena.h"
#include "core/base/names.h"
#include <lauxlib.h>
#include <lua.h>

#if LUA_VERSION_NUM != 504
#error "vkpresent needs Lua 5.4: pass --lua-version=5.4 to luarocks, or LUA_INCLUDE_DIR to CMake"
#endif

/* Keeps the large locals of a failure out of the function that every frame calls. */
#ifdef __GNUC__
#define BIND_COLD __attribute__((cold, noinline))
#else
#define BIND_COLD
#endif

/* Misuse raises. The message gets the caller's position and the function's name. */
BIND_COLD _Noreturn void bind_raise(lua_State *L, const char *format, ...) VKP_PRINTF(2);

/* Raises "<what> must be <expected>, not <the value at index>". */
BIND_COLD _Noreturn void bind_raise_expected(lua_State *L, int index, const char *what, const char *expected);

/* Raises for a word that is not among the valid ones, which are listed unless there is a near one or too
 * many. */
BIND_COLD _Noreturn void bind_raise_unknown(lua_State *L, const char *what, const char *word,
                                            const char *nearest, const char *valid);

/* The world failing returns nil, message, code; `bind_outcome` returns true otherwise. */
int bind_failure(lua_State *L, const VkpError *error);
int bind_outcome(lua_State *L, bool succeeded, const VkpError *error);

/* For a failure from which there is no way on. */
BIND_COLD _Noreturn void bind_raise_failure(lua_State *L, const VkpError *error);

/* Memory for one call, freed when the call returns or raises. Large things go here and not on the C stack,
 * because a metamethod can call back in. */
typedef struct {
    VkpArena arena;
    VkpError error;
    size_t *scales; /* the weight that it is counted in, until it is freed */
} BindScratch;

/* Sets the stack to `arguments` values and pushes the scratch, which must stay where it is. */
BindScratch *bind_scratch(lua_State *L, int arguments);
void *bind_allocate(lua_State *L, BindScratch *scratch, size_t count, size_t size);
void bind_check_scratch(lua_State *L, const BindScratch *scratch);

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
