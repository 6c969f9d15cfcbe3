#include "scratch.h"

#include "state.h"

enum { SCRATCH_BYTES = 128 << 10 };

static const char SCRATCH_METATABLE = 0;

static int free_scratch(lua_State *L) {
    BindScratch *scratch = lua_touserdata(L, 1);
    vkp_arena_free(&scratch->arena);
    if (scratch->counted_in) *scratch->counted_in -= SCRATCH_BYTES;
    scratch->counted_in = NULL;
    return 0;
}

static void push_metatable(lua_State *L) {
    static const luaL_Reg EVENTS[] = {{"__close", free_scratch}, {"__gc", free_scratch}, {NULL, NULL}};
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &SCRATCH_METATABLE) != LUA_TNIL) return;
    lua_pop(L, 1);
    luaL_newlib(L, EVENTS);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &SCRATCH_METATABLE);
}

BindScratch *bind_scratch(lua_State *L, int arguments) {
    BindState *state = bind_state(L);
    lua_settop(L, arguments);
    bind_collect_if_grown(L, state);
    BindScratch *scratch = lua_newuserdatauv(L, sizeof *scratch, 0);
    scratch->arena = (VkpArena){0};
    push_metatable(L);
    lua_setmetatable(L, -2);
    scratch->counted_in = &state->graph.bytes;
    *scratch->counted_in += SCRATCH_BYTES;
    lua_toclose(L, -1);
    return scratch;
}

void bind_check_scratch(lua_State *L, const BindScratch *scratch) {
    if (scratch->arena.exhausted) bind_raise(L, "not enough memory");
}

void *bind_allocate(lua_State *L, BindScratch *scratch, size_t count, size_t size) {
    void *memory = vkp_arena_array(&scratch->arena, count, size);
    if (!memory) bind_raise(L, "not enough memory");
    return memory;
}
