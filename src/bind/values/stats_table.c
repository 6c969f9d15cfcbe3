#include "stats_table.h"

#include "config_table.h"
#include "push.h"

static void set_summary(lua_State *L, const char *key, VkpTimes summary) {
    lua_createtable(L, 0, 5);
    bind_set_number(L, "mean", summary.mean);
    bind_set_number(L, "p50", summary.p50);
    bind_set_number(L, "p95", summary.p95);
    bind_set_number(L, "p99", summary.p99);
    bind_set_number(L, "max", summary.max);
    bind_set_report(L, "fields");
    lua_setfield(L, -2, key);
}

static void set_rate(lua_State *L, VkpTimes intervals) {
    bind_set_number(L, "fps", intervals.mean > 0 ? 1 / intervals.mean : 0);
}

static void set_display(lua_State *L, const VkpStats *figures, bool is_simulated) {
    lua_createtable(L, 0, 8);
    bind_set_name(L, "source", VKP_TIMING_SOURCES, figures->source);
    bind_set_number(L, "refresh", figures->refresh);
    bind_set_integer(L, "shown", (lua_Integer)figures->shown);
    bind_set_integer(L, "dropped", (lua_Integer)figures->dropped);
    bind_set_integer(L, "missed", (lua_Integer)figures->missed);
    set_rate(L, figures->interval);
    set_summary(L, "latency", figures->latency);
    set_summary(L, "interval", figures->interval);
    set_summary(L, "animation_error", figures->animation_error);
    bind_set_boolean(L, "variable_refresh", figures->variable_refresh);
    if (is_simulated) bind_set_boolean(L, "simulated", true);
    bind_set_report(L, "display");
    lua_setfield(L, -2, "display");
}

void bind_push_stats(lua_State *L, const VkpStats *figures, bool is_simulated) {
    lua_createtable(L, 0, 10);
    bind_set_integer(L, "frames", (lua_Integer)figures->frames);
    bind_set_integer(L, "skipped", (lua_Integer)figures->skipped);
    bind_set_integer(L, "recreations", (lua_Integer)figures->recreations);
    if (figures->setups > 1) bind_set_integer(L, "setups", figures->setups);
    bind_set_number(L, "cpu", figures->cpu);
    set_rate(L, figures->frame_time);
    set_summary(L, "frame_time", figures->frame_time);
    set_summary(L, "acquire_time", figures->acquire_time);
    set_summary(L, "present_time", figures->present_time);
    if (figures->knows_display) set_display(L, figures, is_simulated);
    if (is_simulated) bind_set_boolean(L, "simulated", true);
    bind_set_report(L, "stats");
}

void bind_push_timeline(lua_State *L, const VkpFrameTimes *frames, uint64_t first, uint32_t count) {
    lua_createtable(L, (int)count, 0);
    for (uint64_t number = first; number < first + count; number++) {
        const VkpFrameTimes *frame = &frames[number - first];
        lua_createtable(L, 0, 5);
        bind_set_integer(L, "number", (lua_Integer)number);
        bind_set_number(L, "began", frame->began);
        bind_set_number(L, "presented", frame->presented);
        bind_set_number(L, "expected", frame->expected);
        if (frame->outcome == VKP_SHOWN) bind_set_number(L, "shown", frame->shown);
        if (frame->outcome == VKP_DROPPED) bind_set_boolean(L, "shown", false);
        bind_set_report(L, "fields");
        lua_rawseti(L, -2, (lua_Integer)(number - first) + 1);
    }
    bind_set_report(L, "timeline");
}

/* configure keeps what it is not given, so a setting that only other rows have must be taken back with false.
 */
static void reset_what_others_set(lua_State *L, int history, uint32_t count) {
    lua_newtable(L);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < count; i++) {
            lua_rawgeti(L, history, i + 1);
            lua_getfield(L, -1, "settings");
            int settings = lua_gettop(L), all = settings - 2;
            for (lua_pushnil(L); lua_next(L, pass == 0 ? settings : all); lua_pop(L, 2)) {
                int into = pass == 0 ? all : settings;
                lua_pushvalue(L, -2);
                if (lua_rawget(L, into) != LUA_TNIL) continue;
                lua_pushvalue(L, -3);
                lua_pushboolean(L, false);
                lua_rawset(L, into);
            }
            lua_pop(L, 2);
        }
    }
    lua_pop(L, 1);
}

void bind_push_history(lua_State *L, const BindHistoryRow *rows, uint32_t count, bool is_simulated) {
    lua_createtable(L, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        bind_push_stats(L, &rows[i].stats, is_simulated);
        bind_set_integer(L, "image_count", rows[i].image_count);
        bind_push_config(L, &rows[i].config, NULL);
        lua_setfield(L, -2, "settings");
        bind_set_report(L, "comparison_row");
        lua_rawseti(L, -2, i + 1);
    }
    reset_what_others_set(L, lua_gettop(L), count);
    bind_set_report(L, "comparison");
}
