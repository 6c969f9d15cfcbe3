/* The texture's userdata. */
#ifndef BIND_TEXTURE_TYPE_H
#define BIND_TEXTURE_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_texture(lua_State *L);

#endif
