/* The swapchain userdata. */
#ifndef BIND_SWAPCHAIN_TYPE_H
#define BIND_SWAPCHAIN_TYPE_H

#include "bind/runtime/lua_api.h"

int bind_create_swapchain(lua_State *L);

#endif
