#include "state.h"

enum { LEAST_SLACK = 32 << 20 };

static char state_key;

static int close_state(lua_State *L) {
    BindState *state = lua_touserdata(L, 1);
    if (state->on_close) state->on_close(state);
    vkp_graph_close(&state->graph);
    return 0;
}

void bind_state_open(lua_State *L) {
    bool exists = lua_rawgetp(L, LUA_REGISTRYINDEX, &state_key) != LUA_TNIL;
    lua_pop(L, 1);
    if (exists) return;
    /* If the state is closing, no finalizer that is set from here on would ever run. */
    if (lua_gc(L, LUA_GCISRUNNING) < 0)
        bind_raise(L, "vkpresent cannot be loaded for the first time inside a finalizer");
    BindState *state = lua_newuserdatauv(L, sizeof *state, 0);
    *state = (BindState){0};
    vkp_graph_open(&state->graph);
    lua_createtable(L, 0, 1);
    lua_pushcfunction(L, close_state);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &state_key);
}

BindState *bind_state(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &state_key);
    BindState *state = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return state;
}

void bind_new_weak_table(lua_State *L, const char *mode) {
    lua_newtable(L);
    lua_createtable(L, 0, 1);
    lua_pushstring(L, mode);
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
}

void bind_push_weak_table(lua_State *L, const void *key, const char *mode) {
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, key) != LUA_TNIL) return;
    lua_pop(L, 1);
    bind_new_weak_table(L, mode);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, key);
}

/* Lua paces itself by its own memory, of which a whole swapchain takes a few bytes; and in generational
 * mode a step never reaches old objects. So collect in full whenever our objects have grown enough. */
void bind_collect_if_grown(lua_State *L, BindState *state) {
    size_t bytes = state->graph.bytes;
    if (bytes < state->least_bytes) state->least_bytes = bytes;
    size_t slack = state->least_bytes / 2 > LEAST_SLACK ? state->least_bytes / 2 : LEAST_SLACK;
    if (bytes - state->least_bytes < slack || lua_gc(L, LUA_GCISRUNNING) != 1) return;
    lua_gc(L, LUA_GCCOLLECT);
    state->least_bytes = state->graph.bytes;
}
