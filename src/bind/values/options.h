/* Option tables, described once: for reading them, for spelling advice, and for vkp.options. */
#ifndef BIND_OPTIONS_H
#define BIND_OPTIONS_H

#include "core/window/display.h"
#include "values.h"

/* The kind of an option, and so the C type that it is read into. */
typedef enum {
    BIND_BOOLEAN,    /* VkpSwitch */
    BIND_INTEGER,    /* uint32_t */
    BIND_COUNT,      /* double, but whole */
    BIND_NUMBER,     /* double */
    BIND_FLOAT,      /* float */
    BIND_STRING,     /* const char *, UTF-8 of at most `max` bytes */
    BIND_STRINGS,    /* VkpStrings */
    BIND_VERSION,    /* uint32_t */
    BIND_NAME,       /* uint32_t */
    BIND_PREFERENCE, /* VkpPreference, not empty */
    BIND_NAMES,      /* VkpPreference, as a set */
    BIND_FLAGS,      /* uint32_t */
    BIND_EXTENT,     /* VkExtent2D */
    BIND_POINT,      /* VkXYColorEXT */
    BIND_HDR,        /* VkpHdr */
    BIND_SELECTOR,   /* VkpSelector */
    BIND_ADDRESS,    /* uint64_t */
    BIND_OBJECT,     /* none: the caller fetches it, once no more Lua can run */
} BindOptionKind;

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the order that the tables read best
    const char *name;
    BindOptionKind kind;
    size_t at; /* its offset in the request */
    const char *help;
    VkpNameKind names;
    double min, max;
    bool required;
    size_t size, config_at, why_at; /* for the settings of a swapchain */
} BindOption;

typedef struct {
    const char *owner; /* for messages: "a window" */
    const BindOption *options;
    uint32_t count;
    size_t request_size;
} BindOptionGroup;

extern const BindOptionGroup BIND_WINDOW_OPTIONS, BIND_INSTANCE_OPTIONS, BIND_DEVICE_OPTIONS,
    BIND_SWAPCHAIN_OPTIONS, BIND_SETTINGS, BIND_OPEN_OPTIONS, BIND_HDR_OPTIONS;

typedef struct {
    lua_State *L;
    BindScratch *scratch;
    const VkpNewNames *new_names; /* may be NULL */
    bool false_resets;            /* whether false puts any option back to its default */
} BindReader;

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
