/* Userdata for the nodes of the ownership graph. The graph decides the order of destruction; the user
 * values here only keep what an object needs from being collected. */
#ifndef BIND_HANDLE_H
#define BIND_HANDLE_H

#include "state.h"

/* A frame is no node: it is a view of its swapchain. */
#define BIND_FRAME VKP_TYPES

/* User values. The first two are what the object needs, in the order of vkp_node_admit. */
enum { BIND_NEEDED = 1, BIND_ALSO_NEEDED, BIND_COMPANION, BIND_OWNER };

typedef struct {
    const char *name;
    VkpType type;
    const luaL_Reg *methods;
    void (*describe)(const VkpNode *node,
                     VkpText *text); /* what tostring says of a living one; may be NULL */
} BindClass;

enum { BIND_MAX_WARNINGS = 8 };

typedef struct {
    double since, fps;
    bool has_drawn;
    bool is_drawing;
    uint32_t warnings[BIND_MAX_WARNINGS], warning_count; /* hashes of those that were given */
} BindLive;

typedef struct BindHandle {
    const void *tag; /* tells our userdata from all others */
    VkpType type;
    const char *name;
    void (*describe)(const VkpNode *node, VkpText *text);
    const void *class_key;
    BindState *state;
    VkpNode *node;                /* NULL before the object is made and after it is collected */
    struct BindHandle *swapchain; /* of a frame */
    BindLive live;                /* of a swapchain */
} BindHandle;

/* Pushes an empty handle. Do this before checking parents and before creating, since it may collect. A
 * class is known by `key`, an address with static storage. */
BindHandle *bind_new_handle(lua_State *L, const BindClass *type, const void *key);

/* Gives the handle on top its node and the values that it needs (stack indices, or 0), and returns 1. For
 * a NULL node it returns the failure. */
int bind_adopt(lua_State *L, void *node, int needed, int also_needed, const VkpError *error);

/* The same for an object whose Vulkan handle is someone else's, and which keeps the value at `owner`, and
 * `original` if that is not NULL. Lua runs finalizers newest first, so the owner's comes after ours even if
 * both are dropped at once. */
int bind_adopt_foreign(lua_State *L, void *node, const void *original, int needed, int owner,
                       const VkpError *error);

/* NULL unless the value is one of ours. */
BindHandle *bind_to_handle(lua_State *L, int index);

/* NULL if the object is dead. */
void *bind_living(const BindHandle *handle);

/* For what reaches the display or a driver without an object: see core/process/effects.h. */
void bind_refuse_forked_child(lua_State *L);

/* The one gate: the living object of this type at `index`, or an error that says why not. */
void *bind_check(lua_State *L, int index, VkpType type);
BindHandle *bind_check_type(lua_State *L, int index, VkpType type);
void *bind_check_living(lua_State *L, const BindHandle *handle);

/* Pushes a node's userdata, or nil if that is about to be collected. */
void bind_push_object(lua_State *L, const VkpNode *node);

/* For accessors: checks the object at index 1, pushes a user value of it, and returns 1. */
int bind_return_needed(lua_State *L, VkpType type, int user_value);

/* For handle(): pushes an integer and returns 1. */
int bind_return_handle(lua_State *L, uint64_t bits);

#endif
