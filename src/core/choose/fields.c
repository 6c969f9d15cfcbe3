#include "fields.h"

#include <string.h>

typedef enum {
    BOOLEAN,
    INTEGER,
    INTEGER_OR_AUTO,
    NUMBER,
    NAME,
    FLAGS,
    EXTENT,
    HDR,
    PREFERENCE,
    FORMATS,
    NAMES
} Kind;

typedef struct {
    const char *name;
    Kind kind;
    VkpNameKind names;
    double min, max;
    size_t at, config_at, config_size;
} Field;

#define ROW(name, kind, names, min, max, help)                                                               \
    {#name,                                                                                                  \
     kind,                                                                                                   \
     names,                                                                                                  \
     min,                                                                                                    \
     max,                                                                                                    \
     offsetof(VkpSettings, name),                                                                            \
     offsetof(VkpConfig, name),                                                                              \
     sizeof(((VkpConfig *)NULL)->name)},

static const Field FIELDS[VKP_FIELDS] = {VKP_SETTINGS(ROW)};

#define EACH_FIELD(field) for (const Field *(field) = FIELDS; (field) < FIELDS + VKP_FIELDS; (field)++)

static bool is_list(const Field *field) {
    return field->kind >= PREFERENCE;
}

uint32_t vkp_field_named(const char *name) {
    uint32_t number = 0;
    while (number < VKP_FIELDS && strcmp(FIELDS[number].name, name) != 0) number++;
    return number;
}

/* Checking */

static bool check_range(const Field *field, double value, VkpError *error) {
    return value == 0 || (value >= field->min && value <= field->max) ||
           VKP_FAIL(error, VKP_INVALID_ARGUMENT,
                    "%s must be from %g to %.0f, or 0 for the default, and is %g", field->name, field->min,
                    field->max, value);
}

static bool check_name(const Field *field, uint32_t value, VkpError *error) {
    return vkp_name_table(field->names)->is_open || vkp_name_entry(field->names, value) ||
           VKP_FAIL(error, VKP_INVALID_ARGUMENT, "%s has no value %u", field->name, value);
}

static bool check_list(const char *name, const VkpPreference *list, VkpError *error) {
    if (list->count > VKP_MAX_LISTED)
        return VKP_FAIL(error, VKP_INVALID_ARGUMENT, "%s has %u values, and the limit is %d", name,
                        list->count, VKP_MAX_LISTED);
    return list->count == 0 || list->values ||
           VKP_FAIL(error, VKP_INVALID_ARGUMENT, "%s has a count, but its values are NULL", name);
}

static bool check_field(const Field *field, const void *value, VkpError *error) {
    const uint32_t *number = value;
    const VkpPreference *list = value;
    switch (field->kind) {
    case BOOLEAN:
        return *number <= VKP_YES ||
               VKP_FAIL(error, VKP_INVALID_ARGUMENT, "%s must be VKP_UNSET, VKP_NO or VKP_YES", field->name);
    case INTEGER: return check_range(field, *number, error);
    case INTEGER_OR_AUTO: return *number == VKP_AUTO || check_range(field, *number, error);
    case NUMBER: return check_range(field, *(const double *)value, error);
    case NAME: return *number == 0 || check_name(field, *number, error);
    case EXTENT: return check_range(field, number[0], error) && check_range(field, number[1], error);
    case FLAGS:
    case HDR: return true;
    default: break;
    }
    bool is_valid = check_list(field->name, list, error);
    for (uint32_t i = 0; is_valid && i < list->count; i++)
        is_valid = check_name(field, list->values[i], error);
    return is_valid;
}

bool vkp_settings_check(const VkpSettings *settings, VkpError *error) {
    EACH_FIELD(field) {
        if (!check_field(field, (const char *)settings + field->at, error)) return false;
    }
    return check_list("format_spaces", &settings->format_spaces, error);
}

/* Copying and comparing */

static void copy_list(VkpPreference *list, VkpArena *arena) {
    list->values =
        list->count ? vkp_arena_copy(arena, list->values, list->count, sizeof *list->values) : NULL;
}

void vkp_settings_copy_lists(VkpSettings *settings, VkpArena *arena) {
    EACH_FIELD(field) {
        if (is_list(field)) copy_list((VkpPreference *)((char *)settings + field->at), arena);
    }
    copy_list(&settings->format_spaces, arena);
}

bool vkp_same_config(const VkpConfig *a, const VkpConfig *b) {
    EACH_FIELD(field) {
        /* That struct has padding after its first member. */
        size_t skipped = field->kind == HDR ? offsetof(VkpHdr, red) : 0, at = field->config_at + skipped;
        if (memcmp((const char *)a + at, (const char *)b + at, field->config_size - skipped) != 0)
            return false;
    }
    return a->hdr_metadata.given == b->hdr_metadata.given;
}
