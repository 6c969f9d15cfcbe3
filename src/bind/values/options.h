/* Reading and checking option tables. */
#ifndef BIND_OPTIONS_H
#define BIND_OPTIONS_H

#include "bind/runtime/scratch.h"
#include "option_groups.h"
#include "read.h"

typedef struct {
    lua_State *L;
    BindScratch *scratch;
    VkpNewNames *new_names; /* may be NULL */
    bool learns_names;      /* whether a name that could be Vulkan's, but that we lack, joins those */
    bool false_resets;      /* whether false puts any option back to its default */
} BindReader;

/* Reads a name, or a number that stands for one. */
uint32_t bind_read_name(const BindReader *reader, int index, const char *what, VkpNameKind kind);

/* Reads the table at `index`, or nil, over what `request` holds. This can run any Lua. */
void bind_read_options(const BindReader *reader, int index, const BindOptionGroup *group, void *request);

/* The same into a new, zeroed request in the scratch. */
void *bind_read_request(lua_State *L, BindScratch *scratch, int index, const BindOptionGroup *group);

/* Pushes one option of the table at `index`, which may be nil, and returns its place on the stack. */
int bind_push_option(lua_State *L, int index, const char *name);

/* Reads the value at `index` as the given option, into `field`. */
void bind_read_value(const BindReader *reader, int index, const BindOption *option, void *field);

/* Reads the value at `index` as the selector option of this name, or as no choice if it is nil. */
VkpSelector bind_read_selector(lua_State *L, BindScratch *scratch, int index, const BindOptionGroup *group,
                               const char *name);

/* Raises unless the value at `index` is nil, or a table whose every key is in one of the groups. */
void bind_check_keys(lua_State *L, int index, const BindOptionGroup *const *groups, uint32_t count);

const BindOption *bind_find_option(const BindOptionGroup *group, const char *name);

#endif
