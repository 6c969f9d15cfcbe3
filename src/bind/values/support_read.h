/* A surface's support, from a script's table. That may describe another machine, so it may hold names that
 * our headers lack. */
#ifndef BIND_SUPPORT_READ_H
#define BIND_SUPPORT_READ_H

#include "bind/runtime/scratch.h"
#include "core/choose/settings.h"

/* Returns those names. */
VkpNewNames *bind_read_support(lua_State *L, BindScratch *scratch, int index, VkpSupport *support);

#endif
