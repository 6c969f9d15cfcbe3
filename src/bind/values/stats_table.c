#include "stats_table.h"

#include "push.h"

static void set_summary(lua_State *L, const char *key, VkpSummary summary) {
    lua_createtable(L, 0, 5);
    bind_set_number(L, "mean", summary.mean);
    bind_set_number(L, "p50", summary.p50);
    bind_set_number(L, "p95", summary.p95);
    bind_set_number(L, "p99", summary.p99);
    bind_set_number(L, "max", summary.max);
    bind_set_report(L, "fields");
    lua_setfield(L, -2, key);
}

void bind_push_stats(lua_State *L, const VkpStats *stats) {
    VkpSummary frame_time = vkp_histogram_summary(&stats->frame_time);
    lua_createtable(L, 0, 7);
    bind_set_integer(L, "frames", (lua_Integer)stats->frames);
    bind_set_integer(L, "skipped", (lua_Integer)stats->skipped);
    bind_set_integer(L, "recreations", (lua_Integer)stats->recreations);
    bind_set_number(L, "fps", frame_time.mean > 0 ? 1 / frame_time.mean : 0);
    set_summary(L, "frame_time", frame_time);
    set_summary(L, "acquire_time", vkp_histogram_summary(&stats->acquire_time));
    set_summary(L, "present_time", vkp_histogram_summary(&stats->present_time));
    bind_set_report(L, "stats");
}
