/* A Lua module for Windows alone, which scripts/lib/windows.sh builds. */
#ifdef _WIN32

#include <lauxlib.h>
#include <windows.h>

static DWORD milliseconds;

static void CALLBACK hold_up(HWND window, UINT message, UINT_PTR timer, DWORD time) {
    (void)message, (void)time;
    KillTimer(window, timer);
    Sleep(milliseconds);
}

/* Keeps the next poll from returning for so many seconds, as a drag of the window's title bar does. */
static int hold_up_next_poll(lua_State *L) {
    milliseconds = (DWORD)(luaL_checknumber(L, 1) * 1000);
    SetTimer(NULL, 0, USER_TIMER_MINIMUM, hold_up);
    Sleep(4 * USER_TIMER_MINIMUM);
    return 0;
}

__declspec(dllexport) int luaopen_win32_tricks(lua_State *L) {
    lua_newtable(L);
    lua_pushcfunction(L, hold_up_next_poll);
    lua_setfield(L, -2, "hold_up_next_poll");
    return 1;
}

#endif
