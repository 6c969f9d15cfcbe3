/* The pacer and the refresh estimate, with no driver and no clock, as the Lua module pure_pacer. */
#include "library/timing/pacer.h"
#include "library/timing/refresh.h"
#include <lauxlib.h>

static VkpPacer pacer;
static VkpRefresh refresh;
static VkpSchedule schedule;

static double number(lua_State *L, int index) {
    return luaL_checknumber(L, index);
}

static int give(lua_State *L, double value) {
    lua_pushnumber(L, value);
    return 1;
}

static int follow_refresh(void) {
    vkp_pacer_set_period(&pacer, vkp_refresh_or_60_hz(&refresh), refresh.multiple > 1);
    return 0;
}

static int init(lua_State *L) {
    static const char *const FEEDBACK[] = {"none", "prompt", "late", NULL};
    VkpPacerSetup setup = {.is_paced = true,
                           .low_latency = lua_toboolean(L, 1),
                           .feedback = (VkpFeedbackDelay)luaL_checkoption(L, 2, NULL, FEEDBACK),
                           .refreshes = (uint32_t)luaL_checkinteger(L, 3)};
    refresh = (VkpRefresh){0};
    vkp_pacer_init(&pacer, vkp_refresh_or_60_hz(&refresh));
    vkp_pacer_configure(&pacer, setup, false);
    pacer.max_fps = number(L, 4);
    return 0;
}

static int announce(lua_State *L) {
    vkp_refresh_announce(&refresh, number(L, 1), lua_toboolean(L, 2));
    return follow_refresh();
}

static int observe(lua_State *L) {
    vkp_refresh_observe(&refresh, number(L, 1), number(L, 2), number(L, 3));
    return follow_refresh();
}

static int refine(lua_State *L) {
    vkp_refresh_refine(&refresh, number(L, 1), (uint32_t)luaL_checkinteger(L, 2));
    return follow_refresh();
}

static int next(lua_State *L) {
    schedule = vkp_pacer_next(&pacer, number(L, 1));
    lua_pushnumber(L, schedule.start);
    lua_pushboolean(L, schedule.awaits_feedback);
    return 2;
}

/* Gives the frame's show time, and the refreshes for each frame. */
static int began(lua_State *L) {
    vkp_pacer_began(&pacer, &schedule, number(L, 2), 0);
    lua_pushnumber(L, vkp_pacer_predict(&pacer, (uint64_t)luaL_checkinteger(L, 1), number(L, 3)));
    lua_pushinteger(L, vkp_pacer_refreshes(&pacer));
    return 2;
}

static int aim(lua_State *L) {
    return give(L, vkp_pacer_aim(&pacer, number(L, 1), number(L, 2)));
}

static int handover(lua_State *L) {
    return give(L, vkp_pacer_handover(&pacer, number(L, 1)));
}

static int time_to_request(lua_State *L) {
    return give(L, vkp_pacer_time_to_request(&pacer, schedule.target, number(L, 1)));
}

static int requested(lua_State *L) {
    (void)L;
    vkp_pacer_requested(&pacer);
    return 0;
}

static int presented(lua_State *L) {
    vkp_pacer_presented(&pacer, (uint64_t)luaL_checkinteger(L, 1), number(L, 2), number(L, 3), number(L, 4));
    return 0;
}

/* Without a time, the frame will never be told of. */
static int shown(lua_State *L) {
    if (lua_isnoneornil(L, 2))
        vkp_pacer_gone(&pacer, (uint64_t)luaL_checkinteger(L, 1));
    else
        vkp_pacer_shown(&pacer, (uint64_t)luaL_checkinteger(L, 1), number(L, 2));
    lua_pushboolean(L, pacer.variable_refresh);
    return 1;
}

int luaopen_pure_pacer(lua_State *L);

int luaopen_pure_pacer(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {
        {"init", init},
        {"refine", refine},
        {"announce", announce},
        {"observe", observe},
        {"next", next},
        {"began", began},
        {"presented", presented},
        {"shown", shown},
        {"aim", aim},
        {"handover", handover},
        {"time_to_request", time_to_request},
        {"requested", requested},
        {NULL, NULL},
    };
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
