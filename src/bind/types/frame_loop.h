/* swapchain:frames(): the plain loop as an iterator. */
#ifndef BIND_FRAME_LOOP_H
#define BIND_FRAME_LOOP_H

#include "bind/runtime/lua_api.h"

int bind_swapchain_frames(lua_State *L);

#endif
