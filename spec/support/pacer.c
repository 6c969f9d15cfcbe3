/* The pacer and the refresh estimate, with no driver and no clock, as the Lua module pure_pacer. */
#include "core/timing/pacer.h"
#include "core/timing/refresh.h"
#include <lauxlib.h>

static VkpPacer pacer;
static VkpRefresh refresh;
static VkpTurn turn;

static double number(lua_State *L, int index) {
    return luaL_checknumber(L, index);
}

static int follow_refresh(void) {
    vkp_pacer_set_period(&pacer, vkp_refresh_or_60_hz(&refresh));
    return 0;
}

static int init(lua_State *L) {
    static const char *const REPORTING[] = {"none", "prompt", "late", NULL};
    refresh = (VkpRefresh){0};
    vkp_pacer_init(&pacer, lua_toboolean(L, 1), (VkpReporting)luaL_checkoption(L, 2, NULL, REPORTING),
                   vkp_refresh_or_60_hz(&refresh));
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

static int next(lua_State *L) {
    turn = vkp_pacer_next(&pacer, number(L, 1));
    lua_pushnumber(L, turn.start);
    lua_pushboolean(L, turn.awaits_report);
    return 2;
}

static int began(lua_State *L) {
    vkp_pacer_began(&pacer, turn, number(L, 1));
    return 0;
}

static int presented(lua_State *L) {
    vkp_pacer_presented(&pacer, (uint64_t)luaL_checkinteger(L, 1), number(L, 2), number(L, 3));
    return 0;
}

static int shown(lua_State *L) {
    vkp_pacer_shown(&pacer, (uint64_t)luaL_checkinteger(L, 1), number(L, 2));
    return 0;
}

int luaopen_pure_pacer(lua_State *L);

int luaopen_pure_pacer(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {
        {"init", init},   {"announce", announce},   {"observe", observe}, {"next", next},
        {"began", began}, {"presented", presented}, {"shown", shown},     {NULL, NULL},
    };
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
