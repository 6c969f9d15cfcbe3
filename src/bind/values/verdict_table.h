/* A reported machine on its way in, and the verdict on it on its way out. */
#ifndef BIND_VERDICT_TABLE_H
#define BIND_VERDICT_TABLE_H

#include "bind/runtime/lua_api.h"

/* judge(machine, support, request) gives obstacles and unchecked, lists of { option, item, message }, and
 * with no obstacle also config and why. lua/vkpresent/reports/judge.lua describes the arguments. */
int bind_judge(lua_State *L);

#endif
