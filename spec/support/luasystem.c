// The part of luasystem that busted and the specs use, for a Lua that the distribution has not built it for.
#include <lauxlib.h>
#include <time.h>

static int push_time(lua_State *L, clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    lua_pushnumber(L, (double)now.tv_sec + (double)now.tv_nsec * 1e-9);
    return 1;
}

static int gettime(lua_State *L) {
    return push_time(L, CLOCK_REALTIME);
}

static int monotime(lua_State *L) {
    return push_time(L, CLOCK_MONOTONIC);
}

static int sleep_for(lua_State *L) {
    double seconds = luaL_checknumber(L, 1);
    struct timespec left = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    while (seconds > 0 && nanosleep(&left, &left) != 0) continue;
    return 0;
}

int luaopen_system(lua_State *L);

int luaopen_system(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"gettime", gettime}, {"monotime", monotime}, {"sleep", sleep_for}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
