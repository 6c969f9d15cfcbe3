/* A window's events, as tables. */
#ifndef BIND_WINDOW_EVENTS_H
#define BIND_WINDOW_EVENTS_H

#include "bind/runtime/lua_api.h"

int bind_window_events(lua_State *L);
int bind_window_is_key_down(lua_State *L);
int bind_window_is_button_down(lua_State *L);

#endif
