/* Option tables, described once: for reading them, for spelling advice, and for vkp.options. */
#ifndef BIND_OPTION_GROUPS_H
#define BIND_OPTION_GROUPS_H

#include "core/base/names.h"

/* The kind of an option, and so the C type that it is read into. */
typedef enum {
    BIND_BOOLEAN,         /* VkpSwitch */
    BIND_INTEGER,         /* uint32_t */
    BIND_INTEGER_OR_AUTO, /* the same, or VKP_AUTO */
    BIND_COUNT,           /* double, but whole */
    BIND_NUMBER,          /* double */
    BIND_FLOAT,           /* float */
    BIND_STRING,          /* const char *, UTF-8 of at most `max` bytes */
    BIND_STRINGS,         /* VkpStrings */
    BIND_VERSION,         /* uint32_t */
    BIND_NAME,            /* uint32_t */
    BIND_PREFERENCE,      /* VkpPreference, not empty */
    BIND_FORMATS,         /* the same in a VkpSettings, whose format_spaces it sets too */
    BIND_NAMES,           /* VkpPreference, as a set */
    BIND_FLAGS,           /* uint32_t */
    BIND_EXTENT,          /* VkExtent2D */
    BIND_POINT,           /* VkXYColorEXT */
    BIND_HDR,             /* VkpHdr */
    BIND_SELECTOR,        /* VkpSelector */
    BIND_COORDINATE,      /* VkpCoordinate */
    BIND_VIDEO_MODE,      /* VkpVideoMode */
    BIND_ADDRESS,         /* uint64_t */
    BIND_FUNCTION,        /* none: it is only checked */
    BIND_OBJECT,          /* none: the caller fetches it, once no more Lua can run */
} BindOptionKind;

typedef struct { // NOLINT(clang-analyzer-optin.performance.Padding): in the order that the tables read best
    const char *name;
    BindOptionKind kind;
    size_t at; /* its offset in the request */
    const char *help;
    VkpNameKind names;
    double min, max;
    bool required;
    size_t size, config_at; /* for the settings of a swapchain */
} BindOption;

typedef struct {
    const char *owner; /* for messages: "a window" */
    const BindOption *options;
    uint32_t count;
    size_t request_size;
} BindOptionGroup;

extern const BindOptionGroup BIND_WINDOW_OPTIONS, BIND_INSTANCE_OPTIONS, BIND_DEVICE_OPTIONS,
    BIND_SWAPCHAIN_OPTIONS, BIND_SETTINGS, BIND_OPEN_OPTIONS, BIND_HDR_OPTIONS;

#endif
