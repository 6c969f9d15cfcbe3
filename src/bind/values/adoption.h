/* The options that describe someone else's instance, device or surface. Each also takes `owner`. */
#ifndef BIND_ADOPTION_H
#define BIND_ADOPTION_H

#include "bind/runtime/scratch.h"
#include "core/device/device.h"

/* These can run any Lua. */
VkpForeignInstance bind_read_foreign_instance(lua_State *L, BindScratch *scratch, int index);
VkpForeignDevice bind_read_foreign_device(lua_State *L, BindScratch *scratch, int index);
uint64_t bind_read_foreign_surface(lua_State *L, BindScratch *scratch, int index);

#endif
