/* A program that embeds Lua, for what the stock interpreter cannot do. `host FILE` runs a script, and every
 * state has these functions:
 *
 *   host.new_state()         a state with :run(source), which gives whether it succeeded and its result or
 *                            error as a string, and :close(), which gives the bytes left and the refusals
 *   host.refuse(how, nth)    makes this state's allocator fail, and gives the refusals since the last call
 *   host.decline(effects)    calls vkpresent_decline
 *   host.chatter(instance)   sends CHATTER debug messages from each of THREADS threads; :join() waits
 */
#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <vkpresent.h>

enum { THREADS = 3, CHATTER = 400 };

/* Lua answers a refusal with an emergency collection and one more try. So ONCE refuses both tries of the nth
 * allocation, and FIRST_TRIES puts a collection before every new object. */
typedef enum { NOTHING, ONCE, FROM_THEN_ON, FIRST_TRIES } Refusal;

typedef struct {
    lua_State *L;
    Refusal refusal;
    lua_Integer countdown, refusals;
    size_t bytes;
} State;

static bool refuses(State *state, bool is_new_object) {
    if (state->refusal == FIRST_TRIES && !is_new_object) return false; /* some others get no second try */
    state->countdown--;
    switch (state->refusal) {
    case ONCE: return state->countdown == 0 || state->countdown == -1;
    case FROM_THEN_ON: return state->countdown <= 0;
    case FIRST_TRIES: return state->countdown % 2 == 0;
    default: return false;
    }
}

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    State *state = context;
    bool is_new_object = !block && old_size != 0; /* then it is the object's type */
    if (!block) old_size = 0;
    if (size > 0 && refuses(state, is_new_object)) {
        state->refusals++;
        return NULL;
    }
    state->bytes += size - old_size;
    if (size > 0) return realloc(block, size);
    free(block);
    return NULL;
}

static int host_refuse(lua_State *L) {
    static const char *const NAMES[] = {"nothing", "once", "from then on", "first tries", NULL};
    void *context;
    lua_getallocf(L, &context);
    State *state = context;
    state->refusal = (Refusal)luaL_checkoption(L, 1, NULL, NAMES);
    state->countdown = luaL_optinteger(L, 2, 1);
    lua_pushinteger(L, state->refusals);
    state->refusals = 0;
    return 1;
}

static int host_decline(lua_State *L) {
    vkpresent_decline(L, (uint32_t)luaL_checkinteger(L, 1));
    return 0;
}

/* Messages from other threads */

typedef struct {
    VkInstance instance;
    PFN_vkSubmitDebugUtilsMessageEXT submit;
    pthread_t threads[THREADS];
} Chatter;

static void *chat(void *context) {
    const Chatter *chatter = context;
    VkDebugUtilsMessengerCallbackDataEXT message = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = "chatter",
        .pMessage = "from another thread",
    };
    for (int i = 0; i < CHATTER; i++)
        chatter->submit(chatter->instance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
                        VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, &message);
    return NULL;
}

static int chatter_join(lua_State *L) {
    const Chatter *chatter = luaL_checkudata(L, 1, "chatter");
    for (int i = 0; i < THREADS; i++) pthread_join(chatter->threads[i], NULL);
    return 0;
}

static void set_class(lua_State *L, const char *name, const luaL_Reg *methods) {
    luaL_newmetatable(L, name);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
}

/* Gives the chatter, and how many messages it will send. */
static int host_chatter(lua_State *L) {
    VkInstance instance = (VkInstance)luaL_checkinteger(L, 1); // NOLINT(performance-no-int-to-ptr)
    Chatter *chatter = lua_newuserdatauv(L, sizeof *chatter, 0);
    chatter->instance = instance;
    chatter->submit =
        (PFN_vkSubmitDebugUtilsMessageEXT)vkGetInstanceProcAddr(instance, "vkSubmitDebugUtilsMessageEXT");
    luaL_argcheck(L, chatter->submit, 1, "the instance has no debug utils");
    set_class(L, "chatter", (const luaL_Reg[]){{"join", chatter_join}, {NULL, NULL}});
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&chatter->threads[i], NULL, chat, chatter) != 0) abort();
    lua_pushinteger(L, (lua_Integer)THREADS * CHATTER);
    return 2;
}

/* States */

static State *check_state(lua_State *L) {
    State *state = luaL_checkudata(L, 1, "state");
    luaL_argcheck(L, state->L, 1, "the state is closed");
    return state;
}

static int state_run(lua_State *L) {
    lua_State *guest = check_state(L)->L;
    bool succeeded =
        luaL_loadstring(guest, luaL_checkstring(L, 2)) == LUA_OK && lua_pcall(guest, 0, 1, 0) == LUA_OK;
    lua_pushboolean(L, succeeded);
    lua_pushstring(L, lua_type(guest, -1) == LUA_TSTRING ? lua_tostring(guest, -1) : NULL);
    lua_pop(guest, 1);
    return 2;
}

static int state_close(lua_State *L) {
    State *state = check_state(L);
    lua_close(state->L);
    state->L = NULL;
    lua_pushinteger(L, (lua_Integer)state->bytes);
    lua_pushinteger(L, state->refusals);
    return 2;
}

static int host_new_state(lua_State *L);

static void open_state(State *state) {
    static const luaL_Reg HOST[] = {{"new_state", host_new_state},
                                    {"refuse", host_refuse},
                                    {"chatter", host_chatter},
                                    {"decline", host_decline},
                                    {NULL, NULL}};
    *state = (State){.refusal = NOTHING};
#if LUA_VERSION_NUM >= 505
    state->L = lua_newstate(allocate, state, 0);
#else
    state->L = lua_newstate(allocate, state);
#endif
    if (!state->L) abort();
    luaL_openlibs(state->L);
    lua_newtable(state->L);
    luaL_setfuncs(state->L, HOST, 0);
    lua_setglobal(state->L, "host");
}

static int host_new_state(lua_State *L) {
    open_state(lua_newuserdatauv(L, sizeof(State), 0));
    set_class(L, "state", (const luaL_Reg[]){{"run", state_run}, {"close", state_close}, {NULL, NULL}});
    return 1;
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    State state;
    open_state(&state);
    bool failed = luaL_dofile(state.L, arguments[1]);
    if (failed) (void)fprintf(stderr, "%s\n", lua_tostring(state.L, -1));
    lua_close(state.L);
    return failed;
}
