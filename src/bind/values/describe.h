/* The module describing itself, for the command line and for tools built on it. */
#ifndef BIND_DESCRIBE_H
#define BIND_DESCRIBE_H

#include "bind/runtime/lua_api.h"

/* vkp.options, vkp.names and their like. */
extern const luaL_Reg BIND_DESCRIBING_FUNCTIONS[];

/* As vkp.check_options, with more options that its third argument describes as vkp.options would. */
int bind_check_options_with(lua_State *L);

/* suggestion(word, candidates) gives the end of a complaint about the word, which may be empty. */
int bind_suggestion(lua_State *L);

#endif
