/* The window userdata. */
#ifndef BIND_WINDOW_TYPE_H
#define BIND_WINDOW_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_window(lua_State *L);

#endif
