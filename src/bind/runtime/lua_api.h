/* Lua's headers, and the rule of this whole folder tree.
 *
 * Whatever allocates in Lua can run a finalizer, and so can destroy any object. A pointer into the core is
 * therefore never kept across an allocation: check the object again, or copy what you need first. */
#ifndef BIND_LUA_API_H
#define BIND_LUA_API_H

#include <lauxlib.h>
#include <lua.h>

/* What differs between versions of Lua stands here, and nowhere else. */
#if LUA_VERSION_NUM != 504 && LUA_VERSION_NUM != 505
#error "vkpresent needs Lua 5.4 or 5.5: pass --lua-version=5.4 to luarocks, or LUA_INCLUDE_DIR to CMake"
#endif

/* The interpreter of 5.5 need not be linked to readline. It then loads one of these as its prompt starts, and
 * keeps the symbols to itself. */
#if LUA_VERSION_NUM >= 505 && !defined(_WIN32)
#define BIND_PROMPT_LIBRARIES                                                                                \
    { "libreadline.so", "libreadline.so.8", "libedit.dylib", NULL }
#else
#define BIND_PROMPT_LIBRARIES                                                                                \
    { NULL }
#endif

/* Must come before any use of the registry, which each version indexes differently. */
static inline void bind_refuse_other_lua(lua_State *L) {
    int running = (int)lua_version(L);
    if (running == LUA_VERSION_NUM) return;
    luaL_error(
        L, "this vkpresent was built for Lua %d.%d, and this is Lua %d.%d: install it for that version too",
        LUA_VERSION_NUM / 100, LUA_VERSION_NUM % 100, running / 100, running % 100);
}

#endif
