/* The instance userdata. */
#ifndef BIND_INSTANCE_TYPE_H
#define BIND_INSTANCE_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_instance(lua_State *L);
int bind_adopt_instance(lua_State *L);

#endif
