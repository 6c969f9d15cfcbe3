/* A surface's support, as the table that scripts get. */
#ifndef BIND_SUPPORT_PUSH_H
#define BIND_SUPPORT_PUSH_H

#include "bind/runtime/lua_api.h"
#include "core/choose/settings.h"

void bind_push_support(lua_State *L, const VkpSupport *support);

#endif
