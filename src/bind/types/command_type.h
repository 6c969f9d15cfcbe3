/* A user's command on a simulated machine, for `vkpresent simulate` alone. */
#ifndef BIND_COMMAND_TYPE_H
#define BIND_COMMAND_TYPE_H

#include "bind/runtime/lua_api.h"

/* Both take the command's words, the layer's settings, and whether to turn validation on. The first returns
 * only on failure. The second gives a running command, which ends when it is closed. Its `poll` gives what it
 * has written since and, once it has ended, its status and the signal that ended it or 0. */
int bind_become_simulated(lua_State *L);
int bind_start_simulated(lua_State *L);

int bind_processor_count(lua_State *L);

#endif
