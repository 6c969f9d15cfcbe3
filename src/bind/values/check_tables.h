/* What `vkpresent check` needs, and Lua alone cannot do. */
#ifndef BIND_CHECK_TABLES_H
#define BIND_CHECK_TABLES_H

#include "bind/runtime/lua_api.h"

/* run_tool(words, input, seconds) gives the fields of a VkpToolResult, with an outcome of "ended", "missing",
 * "crashed" or "timed_out". It fails as vkp_tool_run does. */
int bind_run_tool(lua_State *L);

/* x11_server() gives { is_xwayland, screen_saver }, or nothing unless a window is open on X11. */
int bind_x11_server(lua_State *L);

/* set_screen_saver(values) takes what that gave. */
int bind_set_screen_saver(lua_State *L);

#endif
