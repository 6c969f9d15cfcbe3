#include "handle.h"

#include "core/process/effects.h"
#include <stdio.h>

enum { USER_VALUES = BIND_OWNER };

/* Keys in the registry. The tag is not const so that no linker merges it with another. */
static char objects_key, handle_tag;

/* The gate */

BindHandle *bind_to_handle(lua_State *L, int index) {
    BindHandle *handle = lua_touserdata(L, index);
    return handle && lua_rawlen(L, index) == sizeof *handle && handle->tag == &handle_tag ? handle : NULL;
}

void *bind_living(const BindHandle *handle) {
    if (handle->state->graph.closed || vkp_is_forked_child) return NULL;
    return handle->node && handle->node->fate == VKP_ALIVE ? handle->node : NULL;
}

void bind_refuse_forked_child(lua_State *L) {
    if (vkp_is_forked_child)
        bind_raise(L, "this process was forked from one that was using the display or Vulkan, which a child "
                      "cannot share. Fork before the first window or instance, or start a new program");
}

static void add_fate(const BindHandle *handle, VkpText *text) {
    if (vkp_is_forked_child)
        vkp_text_add(text, "left to the parent process");
    else if (handle->state->graph.closed)
        vkp_text_add_fate(text, VKP_SWEPT, handle->type);
    else if (!handle->node)
        vkp_text_add_fate(text, VKP_COLLECTED, handle->type);
    else
        vkp_text_add_fate(text, handle->node->fate, handle->node->cause);
}

BIND_COLD _Noreturn static void raise_dead(lua_State *L, const BindHandle *handle) {
    bind_refuse_forked_child(L);
    VkpText fate;
    vkp_text_clear(&fate);
    add_fate(handle, &fate);
    bind_raise(L, "%s was %s", handle->name, fate.data);
}

BIND_COLD _Noreturn static void raise_wrong_type(lua_State *L, int index, VkpType type) {
    const char *name = type == BIND_FRAME ? "frame" : vkp_type_name(type);
    char expected[80];
    (void)snprintf(expected, sizeof expected, "a vkpresent %s%s", name,
                   index == 1 ? " (call methods with ':')" : "");
    bind_raise_expected(L, index, index == 1 ? "self" : name, expected);
}

BindHandle *bind_check_type(lua_State *L, int index, VkpType type) {
    BindHandle *handle = bind_to_handle(L, index);
    if (!handle || handle->type != type) raise_wrong_type(L, index, type);
    return handle;
}

void *bind_check_living(lua_State *L, const BindHandle *handle) {
    void *node = bind_living(handle);
    if (!node) raise_dead(L, handle);
    return node;
}

void *bind_check(lua_State *L, int index, VkpType type) {
    return bind_check_living(L, bind_check_type(L, index, type));
}

void bind_push_object(lua_State *L, const VkpNode *node) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &objects_key);
    lua_rawgetp(L, -1, node);
    lua_remove(L, -2);
}

int bind_return_needed(lua_State *L, VkpType type, int user_value) {
    bind_check(L, 1, type);
    lua_getiuservalue(L, 1, user_value);
    return 1;
}

int bind_return_handle(lua_State *L, uint64_t bits) {
    lua_pushinteger(L, (lua_Integer)bits);
    return 1;
}

/* What every object can do */

/* A dead object needs nothing, and must not keep a dropped one alive. */
static void let_go_of_the_dead(lua_State *L, BindState *state) {
    for (const VkpNode *node; (node = vkp_graph_take_newly_dead(&state->graph)); lua_pop(L, 1)) {
        bind_push_object(L, node);
        for (int i = 1; i <= USER_VALUES && !lua_isnil(L, -1); i++) {
            lua_pushnil(L);
            lua_setiuservalue(L, -2, i);
        }
    }
}

static BindHandle *check_object(lua_State *L) {
    BindHandle *handle = bind_to_handle(L, 1);
    if (!handle || handle->type == BIND_FRAME)
        bind_raise_expected(L, 1, "self", "a vkpresent object (call methods with ':')");
    return handle;
}

static BindHandle *end_object(lua_State *L, VkpFate fate) {
    BindHandle *handle = check_object(L);
    if (bind_living(handle)) vkp_node_destroy(handle->node, fate);
    let_go_of_the_dead(L, handle->state);
    return handle;
}

static int object_destroy(lua_State *L) {
    end_object(L, VKP_DESTROYED);
    return 0;
}

static int object_collect(lua_State *L) {
    BindHandle *handle = end_object(L, VKP_COLLECTED);
    if (handle->node && !handle->state->graph.closed) vkp_node_free(handle->node);
    handle->node = NULL;
    return 0;
}

static int object_is_alive(lua_State *L) {
    lua_pushboolean(L, bind_living(check_object(L)) != NULL);
    return 1;
}

static int object_tostring(lua_State *L) {
    const BindHandle *handle = bind_to_handle(L, 1);
    if (!handle) bind_raise_expected(L, 1, "self", "a vkpresent object");
    const BindHandle *owner = handle->swapchain ? handle->swapchain : handle;
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add(&text, "%s", handle->name);
    if (!bind_living(owner)) {
        vkp_text_add(&text, owner == handle ? " (" : " (its swapchain was ");
        add_fate(owner, &text);
        vkp_text_add(&text, ")");
    } else if (handle->describe) {
        handle->describe(owner->node, &text);
    }
    lua_pushstring(L, text.data);
    return 1;
}

/* Creation */

static void new_metatable(lua_State *L, const BindClass *type) {
    static const luaL_Reg EVENTS[] = {{"__close", object_destroy}, {"__gc", object_collect}, {NULL, NULL}};
    static const luaL_Reg COMMON[] = {
        {"destroy", object_destroy}, {"is_alive", object_is_alive}, {NULL, NULL}};
    lua_newtable(L);
    if (type->type != BIND_FRAME) luaL_setfuncs(L, EVENTS, 0);
    lua_pushcfunction(L, object_tostring);
    lua_setfield(L, -2, "__tostring");
    lua_pushfstring(L, "vkpresent %s", type->name);
    lua_setfield(L, -2, "__name");
    lua_pushstring(L, type->name);
    lua_setfield(L, -2, "__metatable"); /* so that no script can take the finalizer away */
    lua_newtable(L);
    if (type->methods) luaL_setfuncs(L, type->methods, 0);
    if (type->type != BIND_FRAME) luaL_setfuncs(L, COMMON, 0);
    lua_setfield(L, -2, "__index");
}

BindHandle *bind_new_handle(lua_State *L, const BindClass *type, const void *key) {
    BindState *state = bind_state(L);
    bind_refuse_forked_child(L);
    if (state->graph.closed) bind_raise(L, "cannot create a %s: the Lua state is closing", type->name);
    bind_collect_if_grown(L, state);
    bind_push_weak_table(L, &objects_key, "v"); /* now, as nothing may allocate once the object is made */
    lua_pop(L, 1);
    BindHandle *handle = lua_newuserdatauv(L, sizeof *handle, USER_VALUES);
    *handle = (BindHandle){.tag = &handle_tag,
                           .type = type->type,
                           .name = type->name,
                           .describe = type->describe,
                           .class_key = key,
                           .state = state};
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, key) == LUA_TNIL) {
        lua_pop(L, 1);
        new_metatable(L, type);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, LUA_REGISTRYINDEX, key);
    }
    lua_setmetatable(L, -2);
    return handle;
}

static void hold(lua_State *L, int index, int user_value) {
    if (index == 0) return;
    lua_pushvalue(L, index);
    lua_setiuservalue(L, -2, user_value);
}

int bind_adopt(lua_State *L, void *node, int needed, int also_needed, const VkpError *error) {
    BindHandle *handle = lua_touserdata(L, -1);
    let_go_of_the_dead(L, handle->state); /* creating one swapchain can replace another */
    if (!node) return bind_failure(L, error);
    handle->node = node;
    hold(L, needed, BIND_NEEDED);
    hold(L, also_needed, BIND_ALSO_NEEDED);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &objects_key);
    lua_pushvalue(L, -2);
    lua_rawsetp(L, -2, node);
    lua_pop(L, 1);
    return 1;
}

int bind_adopt_foreign(lua_State *L, void *node, const void *original, int needed, int owner,
                       const VkpError *error) {
    if (!node) return bind_failure(L, error);
    hold(L, owner, BIND_OWNER);
    if (original) {
        bind_push_object(L, original);
        lua_setiuservalue(L, -2, BIND_ALSO_NEEDED);
    }
    return bind_adopt(L, node, needed, 0, error);
}
