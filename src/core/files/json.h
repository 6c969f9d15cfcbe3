/* A strict JSON reader that allocates nothing. Its caller pulls the values that it wants and skips the rest,
 * which are checked all the same. The first fault sticks, and ends every loop over items. */
#ifndef VKP_JSON_H
#define VKP_JSON_H

#include "core/base/error.h"

enum { VKP_JSON_DEEPEST = 64 };

typedef enum {
    VKP_JSON_FAULT,
    VKP_JSON_OBJECT,
    VKP_JSON_ARRAY,
    VKP_JSON_STRING,
    VKP_JSON_NUMBER,
    VKP_JSON_TRUE,
    VKP_JSON_FALSE,
    VKP_JSON_NULL,
} VkpJsonKind;

typedef struct {
    VkpJsonKind kind;
    const char *text; /* of a number, or of a string without its quotes */
    size_t length;
    bool has_escapes;
    bool has_items; /* of an object or array: one has been reached */
} VkpJsonValue;

typedef struct {
    const char *start, *at, *end;
    uint32_t depth;
    const char *fault; /* what is wrong at `at`, or NULL */
} VkpJson;

/* `text[length]` must be a zero byte, at which every scan stops. */
VkpJson vkp_json_begin(const char *text, size_t length);

/* Reads a whole value, or the opening of an object or array. */
VkpJsonValue vkp_json_value(VkpJson *json);

/* Moves to the next value in `container`, and for an object reads its key. False at the container's end. */
bool vkp_json_next(VkpJson *json, VkpJsonValue *container, VkpJsonValue *key);

void vkp_json_skip(VkpJson *json);

/* Fails with `parse` if there was a fault, or if more than space follows. */
bool vkp_json_end(VkpJson *json, VkpError *error);

/* Writes a string's bytes, which are never more than its text, and returns how many they are. */
size_t vkp_json_unescape(const VkpJsonValue *string, char *bytes);

#endif
