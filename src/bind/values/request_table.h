/* What a script asked of a swapchain, as a table. */
#ifndef BIND_REQUEST_TABLE_H
#define BIND_REQUEST_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/choose/settings.h"

/* Pushes the preferences, flags and integers that were given. A preference is always a list, and that of
 * formats holds tables like the entries of support.formats. */
void bind_push_wishes(lua_State *L, const VkpSettings *request);

#endif
