/* Lua's headers, and the rule of this whole folder tree.
 *
 * Whatever allocates in Lua can run a finalizer, and so can destroy any object. A pointer into the core is
 * therefore never kept across an allocation: check the object again, or copy what you need first. */
#ifndef BIND_LUA_API_H
#define BIND_LUA_API_H

#include <lauxlib.h>
#include <lua.h>

#if LUA_VERSION_NUM != 504
#error "vkpresent needs Lua 5.4: pass --lua-version=5.4 to luarocks, or LUA_INCLUDE_DIR to CMake"
#endif

#endif
