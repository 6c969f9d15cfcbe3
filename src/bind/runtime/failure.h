/* The two ways to fail: misuse raises, and the world failing returns. */
#ifndef BIND_FAILURE_H
#define BIND_FAILURE_H

#include "core/base/error.h"
#include "lua_api.h"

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

#endif
