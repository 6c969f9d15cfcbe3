/* The device userdata. */
#ifndef BIND_DEVICE_TYPE_H
#define BIND_DEVICE_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_device(lua_State *L);
int bind_adopt_device(lua_State *L);

#endif
