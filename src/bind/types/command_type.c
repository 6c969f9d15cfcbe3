#include "command_type.h"

#include "bind/runtime/scratch.h"
#include "bind/values/read.h"
#include "core/device/simulation.h"
#include "core/process/child.h"

#define TYPE "vkpresent command"

enum { MOST_WORDS = 1 << 20, CHUNK = 1 << 14 };

static const char *const *read_words(lua_State *L, BindScratch *scratch) {
    bind_check_table(L, 1, "words");
    size_t count = (size_t)lua_rawlen(L, 1);
    if (count == 0 || count > MOST_WORDS) bind_raise_expected(L, 1, "words", "a program and its arguments");
    const char **words = bind_allocate(L, scratch, count + 1, sizeof *words);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        words[i] = vkp_arena_string(&scratch->arena, bind_to_string(L, -1, "each word", INT32_MAX));
        lua_pop(L, 1);
    }
    bind_check_scratch(L, scratch);
    return words;
}

static bool begin(lua_State *L, VkpError *error) {
    VkpLayerUse use = lua_toboolean(L, 3) ? VKP_ALWAYS_WITH_VALIDATION : VKP_ALWAYS;
    return vkp_simulation_begin(bind_to_string(L, 2, "settings", VKP_LONGEST_SIMULATION), use, error);
}

int bind_become_simulated(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 3);
    const char *const *words = read_words(L, scratch);
    if (begin(L, &scratch->error)) {
        vkp_become(words, &scratch->error);
        vkp_simulation_end();
    }
    return bind_failure(L, &scratch->error);
}

static int command_poll(lua_State *L) {
    VkpChild *child = luaL_checkudata(L, 1, TYPE);
    if (!child->process) bind_raise(L, "the command has been closed");
    char bytes[CHUNK];
    size_t count = vkp_child_poll(child, bytes, sizeof bytes);
    VkpChild seen = *child;
    lua_pushlstring(L, bytes, count);
    lua_pushinteger(L, seen.status);
    lua_pushinteger(L, seen.signal);
    if (!seen.has_ended) lua_pop(L, 2);
    return seen.has_ended ? 3 : 1;
}

static int command_close(lua_State *L) {
    vkp_child_stop(luaL_checkudata(L, 1, TYPE));
    return 0;
}

int bind_start_simulated(lua_State *L) {
    static const luaL_Reg METHODS[] = {
        {"poll", command_poll}, {"close", command_close}, {"__gc", command_close}, {NULL, NULL}};
    BindScratch *scratch = bind_scratch(L, 3);
    const char *const *words = read_words(L, scratch);
    VkpChild *child = lua_newuserdatauv(L, sizeof *child, 0);
    *child = (VkpChild){0};
    luaL_newmetatable(L, TYPE);
    luaL_setfuncs(L, METHODS, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    if (!begin(L, &scratch->error)) return bind_failure(L, &scratch->error);
    bool started = vkp_child_start(child, words, &scratch->error);
    vkp_simulation_end();
    return started ? 1 : bind_failure(L, &scratch->error);
}

int bind_processor_count(lua_State *L) {
    lua_pushinteger(L, vkp_processor_count());
    return 1;
}
