/* The module describing itself, for the command line and for tools built on it. */
#include "bind/bind.h"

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
        [BIND_BOOLEAN] = "boolean",   [BIND_INTEGER] = "integer",       [BIND_NUMBER] = "number",
        [BIND_STRING] = "string",     [BIND_STRINGS] = "strings",       [BIND_VERSION] = "version",
        [BIND_NAME] = "name",         [BIND_PREFERENCE] = "preference", [BIND_NAMES] = "flags",
        [BIND_FLAGS] = "flags",       [BIND_EXTENT] = "extent",         [BIND_HDR] = "table",
        [BIND_SELECTOR] = "selector", [BIND_OBJECT] = "object",
    };
    BindOptionKind kind = option->kind;
    lua_createtable(L, 0, 5);
    bind_set_string(L, "name", option->name);
    bind_set_string(L, "kind", KINDS[kind]);
    bind_set_string(L, "help", option->help);
    if (kind == BIND_NAME || kind == BIND_PREFERENCE || kind == BIND_NAMES || kind == BIND_FLAGS)
        bind_set_string(L, "names", vkp_name_table(option->names)->kind);
    if (kind != BIND_INTEGER && kind != BIND_EXTENT) return;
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

static int describe_check_options(lua_State *L) {
    int group = read_group(L);
    BindScratch *scratch = bind_scratch(L, 2);
    bind_check_keys(L, 2, GROUPS[group].parts, GROUPS[group].count);
    for (uint32_t part = 0; part < GROUPS[group].count; part++)
        push_checked_part(L, scratch, GROUPS[group].parts[part]);
    return (int)GROUPS[group].count;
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

static int describe_nearest(lua_State *L) {
    if (lua_type(L, 1) != LUA_TSTRING) bind_raise_expected(L, 1, "word", "a string");
    VkpSpelling spelling = {.word = lua_tostring(L, 1)};
    uint32_t count = bind_list_length(L, 2, "candidates");
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        vkp_spelling_consider(&spelling, bind_to_string(L, -1, "each candidate", LONGEST_WORD));
        lua_pop(L, 1);
    }
    lua_pushstring(L, spelling.nearest);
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
