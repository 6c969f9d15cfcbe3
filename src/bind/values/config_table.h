/* A negotiated plan as the tables config and why, and vkp.negotiate. */
#ifndef BIND_CONFIG_TABLE_H
#define BIND_CONFIG_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/choose/settings.h"

void bind_push_config(lua_State *L, const VkpConfig *config, const VkpNewNames *new_names);

/* Pushes config and why, and returns 2. */
int bind_return_plan(lua_State *L, const VkpPlan *plan, const VkpNewNames *new_names);

int bind_negotiate(lua_State *L);

#endif
