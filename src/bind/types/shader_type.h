/* The shader's userdata. */
#ifndef BIND_SHADER_TYPE_H
#define BIND_SHADER_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_shader(lua_State *L);

#endif
