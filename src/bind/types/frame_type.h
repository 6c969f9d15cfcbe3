/* The frame userdata. */
#ifndef BIND_FRAME_TYPE_H
#define BIND_FRAME_TYPE_H

#include "bind/runtime/lua_api.h"
#include "core/swapchain/state.h"

/* Gives the swapchain whose handle is on top its one frame object. */
void bind_attach_frame(lua_State *L);

/* The swapchain of the open frame at `index`. */
VkpSwapchain *bind_check_frame(lua_State *L, int index);

#endif
