/* swapchain:live(): drawing while the prompt waits. */
#ifndef BIND_LIVE_H
#define BIND_LIVE_H

#include "bind/runtime/lua_api.h"

int bind_swapchain_live(lua_State *L);

#endif
