/* What the module keeps for each Lua state. */
#ifndef BIND_STATE_H
#define BIND_STATE_H

#include "core/ownership/ownership.h"
#include "failure.h"

typedef struct BindState {
    VkpGraph graph;
    size_t least_bytes; /* that the graph has held since we last asked for a collection */
    void (*on_close)(const struct BindState *state); /* may be NULL */
} BindState;

/* Makes this Lua state's BindState unless it has one. */
void bind_state_open(lua_State *L);
BindState *bind_state(lua_State *L);
void bind_collect_if_grown(lua_State *L, BindState *state);

/* Pushes the registry's table for `key`, made on first use with this __mode. */
void bind_push_weak_table(lua_State *L, const void *key, const char *mode);
void bind_new_weak_table(lua_State *L, const char *mode);

#endif
