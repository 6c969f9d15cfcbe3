/* Figures about frames, as the tables that scripts get. */
#ifndef BIND_STATS_TABLE_H
#define BIND_STATS_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/timing/stats.h"

void bind_push_stats(lua_State *L, const VkpStats *stats);

#endif
