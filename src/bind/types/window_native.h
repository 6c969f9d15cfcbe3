/* A window's native handles, as a table. */
#ifndef BIND_WINDOW_NATIVE_H
#define BIND_WINDOW_NATIVE_H

#include "bind/runtime/scratch.h"
#include "core/window/native_handles.h"

int bind_window_native(lua_State *L);

VkpNative bind_read_native(lua_State *L, BindScratch *scratch, int index);

/* Raises if the table at `index` came from native() of a window that has since died. */
void bind_check_native_origin(lua_State *L, int index);

#endif
