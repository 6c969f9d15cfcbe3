/* The surface userdata. */
#ifndef BIND_SURFACE_TYPE_H
#define BIND_SURFACE_TYPE_H

#include "bind/runtime/lua_api.h"
#include "core/device/surface.h"

int bind_create_surface(lua_State *L);
int bind_adopt_surface(lua_State *L);

/* The surface at `index`, which must be of this instance. The second gives NULL if the value is nil. */
VkpSurface *bind_check_surface(lua_State *L, int index, const VkpInstance *instance);
VkpSurface *bind_optional_surface(lua_State *L, int index, const VkpInstance *instance);

#endif
