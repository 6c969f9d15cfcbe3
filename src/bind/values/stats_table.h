/* Figures about frames, as the tables that scripts get. */
#ifndef BIND_STATS_TABLE_H
#define BIND_STATS_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/base/base.h"

typedef struct {
    VkpConfig config;
    uint32_t image_count;
    VkpStats stats;
} BindHistoryRow;

void bind_push_stats(lua_State *L, const VkpStats *figures, bool is_simulated);
void bind_push_timeline(lua_State *L, const VkpFrameTimes *frames, uint64_t first, uint32_t count);
void bind_push_history(lua_State *L, const BindHistoryRow *rows, uint32_t count, bool is_simulated);

#endif
