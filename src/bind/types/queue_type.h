/* The queue userdata. */
#ifndef BIND_QUEUE_TYPE_H
#define BIND_QUEUE_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_device_queue(lua_State *L);

#endif
