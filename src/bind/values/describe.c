#include "describe.h"

#include "core/process/terminal.h"
#include "options.h"
#include "push.h"

enum { LONGEST_WORD = 4096 };

static const char *const GROUP_NAMES[] = {"window", "instance", "device", "swapchain", "open"};

static const struct {
    const BindOptionGroup *parts[3];
    uint32_t count;
} GROUPS[] = {
    {{&BIND_WINDOW_OPTIONS}, 1},
    {{&BIND_INSTANCE_OPTIONS}, 1},
    {{&BIND_DEVICE_OPTIONS}, 1},
    {{&BIND_SWAPCHAIN_OPTIONS}, 1},
    {{&BIND_WINDOW_OPTIONS, &BIND_SETTINGS, &BIND_OPEN_OPTIONS}, 3},
};

static int read_group(lua_State *L) {
    return bind_to_choice(L, 1, "group", GROUP_NAMES, VKP_COUNT(GROUP_NAMES));
}

static void push_option(lua_State *L, const BindOption *option) {
    static const char *const KINDS[] = {
        [BIND_BOOLEAN] = "boolean",    [BIND_INTEGER] = "integer",
        [BIND_NUMBER] = "number",      [BIND_STRING] = "string",
        [BIND_STRINGS] = "strings",    [BIND_VERSION] = "version",
        [BIND_NAME] = "name",          [BIND_PREFERENCE] = "preference",
        [BIND_NAMES] = "flags",        [BIND_FLAGS] = "flags",
        [BIND_EXTENT] = "extent",      [BIND_HDR] = "table",
        [BIND_COORDINATE] = "integer", [BIND_VIDEO_MODE] = "video_mode",
        [BIND_SELECTOR] = "selector",  [BIND_OBJECT] = "object",
        [BIND_FORMATS] = "preference", [BIND_INTEGER_OR_AUTO] = "integer_or_auto",
    };
    BindOptionKind kind = option->kind;
    lua_createtable(L, 0, 5);
    bind_set_string(L, "name", option->name);
    bind_set_string(L, "kind", KINDS[kind]);
    bind_set_string(L, "help", option->help);
    bind_set_report(L, "fields");
    if (kind == BIND_NAME || kind == BIND_PREFERENCE || kind == BIND_FORMATS || kind == BIND_NAMES ||
        kind == BIND_FLAGS)
        bind_set_string(L, "names", vkp_name_table(option->names)->kind);
    if (kind == BIND_NUMBER && option->min > 0) {
        bind_set_number(L, "min", option->min);
        bind_set_number(L, "max", option->max);
    }
    if (kind != BIND_INTEGER && kind != BIND_COORDINATE && kind != BIND_INTEGER_OR_AUTO &&
        kind != BIND_EXTENT)
        return;
    bind_set_integer(L, "min", (lua_Integer)option->min);
    bind_set_integer(L, "max", (lua_Integer)option->max);
}

static int describe_options(lua_State *L) {
    int group = read_group(L), count = 0;
    lua_newtable(L);
    for (uint32_t part = 0; part < GROUPS[group].count; part++) {
        for (uint32_t i = 0; i < GROUPS[group].parts[part]->count; i++) {
            push_option(L, &GROUPS[group].parts[part]->options[i]);
            lua_rawseti(L, -2, ++count);
        }
    }
    bind_set_report(L, "options");
    return 1;
}

/* Pushes a table of those options of the table at index 2 that belong to `part`, having checked them. */
static void push_checked_part(lua_State *L, BindScratch *scratch, const BindOptionGroup *part) {
    lua_newtable(L);
    for (uint32_t i = 0; i < part->count; i++) {
        bind_push_option(L, 2, part->options[i].name);
        lua_setfield(L, -2, part->options[i].name);
    }
    bind_read_request(L, scratch, lua_gettop(L), part);
}

/* `more` may be NULL. */
static int return_checked_parts(lua_State *L, BindScratch *scratch, const BindOptionGroup *more) {
    int group = read_group(L);
    const BindOptionGroup *parts[VKP_COUNT(GROUPS[0].parts) + 1];
    uint32_t count = 0;
    for (; count < GROUPS[group].count; count++) parts[count] = GROUPS[group].parts[count];
    if (more) parts[count++] = more;
    bind_check_keys(L, 2, parts, count);
    for (uint32_t part = 0; part < count; part++) push_checked_part(L, scratch, parts[part]);
    return (int)count;
}

static int describe_check_options(lua_State *L) {
    read_group(L);
    return return_checked_parts(L, bind_scratch(L, 2), NULL);
}

/* Reads the description on top of the stack, and pops it. */
static BindOption pop_description(lua_State *L, BindScratch *scratch) {
    static const char *const NAMES[] = {"boolean", "integer", "number", "function"};
    static const BindOptionKind KINDS[] = {BIND_BOOLEAN, BIND_INTEGER, BIND_NUMBER, BIND_FUNCTION};
    int at = lua_gettop(L);
    bind_check_table(L, at, "each description");
    BindOption option = {0};
    option.name = vkp_arena_string(&scratch->arena,
                                   bind_to_string(L, bind_push_option(L, at, "name"), "name", LONGEST_WORD));
    option.kind = KINDS[bind_to_choice(L, bind_push_option(L, at, "kind"), "kind", NAMES, VKP_COUNT(NAMES))];
    if (option.kind == BIND_INTEGER || option.kind == BIND_NUMBER) {
        option.min = bind_to_number(L, bind_push_option(L, at, "min"), "min", 0, UINT32_MAX);
        option.max = bind_to_number(L, bind_push_option(L, at, "max"), "max", 0, UINT32_MAX);
    }
    bind_check_scratch(L, scratch);
    lua_settop(L, at - 1);
    return option;
}

int bind_check_options_with(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 3);
    uint32_t count = bind_list_length(L, 3, "descriptions");
    BindOption *options = bind_allocate(L, scratch, count, sizeof *options);
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 3, i + 1);
        options[i] = pop_description(L, scratch);
    }
    /* Only Lua uses the values, so they are read just to be checked, all into one place. */
    return return_checked_parts(L, scratch, &(BindOptionGroup){"this call", options, count, sizeof(double)});
}

static VkpNameKind read_kind(lua_State *L) {
    const char *kinds[VKP_NAME_KINDS];
    for (int kind = 0; kind < VKP_NAME_KINDS; kind++) kinds[kind] = vkp_name_table((VkpNameKind)kind)->kind;
    return (VkpNameKind)bind_to_choice(L, 1, "kind", kinds, VKP_NAME_KINDS);
}

static int describe_names(lua_State *L) {
    VkpNameKind kind = read_kind(L);
    const VkpNameTable *table = vkp_name_table(kind);
    uint32_t *values = bind_allocate(L, bind_scratch(L, 1), table->count, sizeof *values), count = 0;
    for (uint32_t i = 0; i < table->count; i++)
        if (!vkp_includes(values, count, table->names[i].value)) values[count++] = table->names[i].value;
    bind_push_names(L, kind, values, count);
    return 1;
}

static int describe_vulkan_name(lua_State *L) {
    VkpNameKind kind = read_kind(L);
    uint32_t value = bind_to_name(L, 2, vkp_name_table(kind)->kind, kind, NULL);
    const VkpName *entry = vkp_name_entry(kind, value);
    lua_pushstring(L, entry ? entry->spelling : NULL);
    lua_pushinteger(L, (int32_t)value);
    bind_push_name(L, kind, value, NULL);
    return 3;
}

static const char *find_nearest(lua_State *L, bool own_words_only) {
    if (lua_type(L, 1) != LUA_TSTRING) bind_raise_expected(L, 1, "word", "a string");
    VkpSpelling spelling = {.word = lua_tostring(L, 1), .own_words_only = own_words_only};
    uint32_t count = bind_list_length(L, 2, "candidates");
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        vkp_spelling_consider(&spelling, bind_to_string(L, -1, "each candidate", LONGEST_WORD));
        lua_pop(L, 1);
    }
    return spelling.nearest;
}

static int describe_nearest(lua_State *L) {
    lua_pushstring(L, find_nearest(L, true));
    return 1;
}

int bind_suggestion(lua_State *L) {
    const char *nearest = find_nearest(L, false);
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add_meant(&text, lua_tostring(L, 1), nearest);
    lua_pushstring(L, text.data);
    return 1;
}

static int describe_printable(lua_State *L) {
    if (lua_type(L, 1) != LUA_TSTRING) bind_raise_expected(L, 1, "text", "a string");
    size_t length;
    const char *text = lua_tolstring(L, 1, &length);
    luaL_Buffer printable;
    luaL_buffinit(L, &printable);
    for (size_t at = 0; at < length;) {
        char escaped[8];
        at += vkp_escape_character(text + at, length - at, escaped);
        luaL_addstring(&printable, escaped);
    }
    luaL_pushresult(&printable);
    return 1;
}

static int describe_is_terminal(lua_State *L) {
    const luaL_Stream *stream = luaL_testudata(L, 1, LUA_FILEHANDLE);
    if (!stream) bind_raise_expected(L, 1, "file", "a file, such as io.stdout");
    lua_pushboolean(L, stream->closef && vkp_is_terminal(stream->f));
    return 1;
}

const luaL_Reg BIND_DESCRIBING_FUNCTIONS[] = {
    {"options", describe_options},
    {"check_options", describe_check_options},
    {"names", describe_names},
    {"vulkan_name", describe_vulkan_name},
    {"nearest", describe_nearest},
    {"printable", describe_printable},
    {"is_terminal", describe_is_terminal},
    {NULL, NULL},
};
