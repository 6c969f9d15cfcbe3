#include "options.h"

#include "core/choose/settings.h"
#include "core/window/window.h"
#include <math.h>
#include <string.h>

enum { LONGEST_NAME = VK_MAX_EXTENSION_NAME_SIZE - 1 };

uint32_t bind_read_name(const BindReader *reader, int index, const char *what, VkpNameKind kind) {
    if (reader->learns_names && vkp_name_table(kind)->is_open && lua_type(reader->L, index) == LUA_TSTRING) {
        const char *name = bind_to_string(reader->L, index, what, LONGEST_NAME);
        uint32_t value;
        if (vkp_value_of(kind, name, reader->new_names, &value)) return value;
        if (*name && strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_") == strlen(name)) {
            name = vkp_arena_string(&reader->scratch->arena, name);
            bind_check_scratch(reader->L, reader->scratch);
            if (!vkp_new_names_add(reader->new_names, kind, name))
                bind_raise(reader->L, "%s has too many names that are not known", what);
        }
    }
    return bind_to_name(reader->L, index, what, kind, reader->new_names);
}

/* Lists. A lone value stands for a list of one. */

static uint32_t item_count(lua_State *L, int index, const BindOption *option, bool may_be_empty) {
    uint32_t count = lua_istable(L, index) ? bind_list_length(L, index, option->name) : 1;
    if (count == 0 && !may_be_empty)
        bind_raise(L, "%s must not be an empty list; leave it out for the default", option->name);
    return count;
}

static void push_item(lua_State *L, int index, uint32_t item) {
    if (lua_istable(L, index))
        lua_rawgeti(L, index, item + 1);
    else
        lua_pushvalue(L, index);
}

static uint32_t name_item(const BindReader *reader, int index, uint32_t item, const BindOption *option) {
    push_item(reader->L, index, item);
    uint32_t value = bind_read_name(reader, -1, option->name, option->names);
    lua_pop(reader->L, 1);
    return value;
}

static void read_names(const BindReader *reader, int index, const BindOption *option, VkpPreference *names) {
    uint32_t count = item_count(reader->L, index, option, option->kind == BIND_NAMES);
    uint32_t *values = bind_allocate(reader->L, reader->scratch, count, sizeof *values);
    for (uint32_t i = 0; i < count; i++) values[i] = name_item(reader, index, i, option);
    *names = (VkpPreference){count, values};
}

/* An entry of support.formats. */
static bool is_pair(lua_State *L, int index) {
    if (!lua_istable(L, index)) return false;
    bool has_format = lua_getfield(L, index, "format") != LUA_TNIL;
    lua_pop(L, 1);
    return has_format;
}

/* Reads the format or pair on top of the stack, and pops it. */
static VkpPair pop_pair(const BindReader *reader) {
    static const BindOption KEYS[] = {{.name = "format"}, {.name = "color_space"}};
    static const BindOptionGroup GROUP = {.owner = "a pair", .options = KEYS, .count = VKP_COUNT(KEYS)};
    lua_State *L = reader->L;
    int item = lua_gettop(L);
    bool is_table = is_pair(L, item);
    if (is_table) bind_check_keys(L, item, &(const BindOptionGroup *){&GROUP}, 1);
    VkpPair pair = {
        bind_read_name(reader, is_table ? bind_push_option(L, item, "format") : item, "format", VKP_FORMATS),
        VKP_UNPAIRED};
    if (is_table && lua_getfield(L, item, "color_space") != LUA_TNIL)
        pair.color_space = bind_read_name(reader, -1, "color_space", VKP_COLOR_SPACES);
    lua_settop(L, item - 1);
    return pair;
}

/* A pair replaces the colour space of an earlier request. That of this one is read later, and holds as well.
 */
static void read_formats(const BindReader *reader, int index, const BindOption *option,
                         VkpSettings *request) {
    bool is_lone_pair = is_pair(reader->L, index);
    uint32_t count = is_lone_pair ? 1 : item_count(reader->L, index, option, false);
    uint32_t *formats = bind_allocate(reader->L, reader->scratch, 2 * (size_t)count, sizeof *formats),
             *spaces = formats + count;
    request->format = (VkpPreference){count, formats};
    request->format_spaces = (VkpPreference){count, spaces};
    for (uint32_t i = 0; i < count; i++) {
        if (is_lone_pair)
            lua_pushvalue(reader->L, index);
        else
            push_item(reader->L, index, i);
        VkpPair pair = pop_pair(reader);
        formats[i] = pair.format;
        spaces[i] = pair.color_space;
        if (pair.color_space != VKP_UNPAIRED) request->color_space.count = 0;
    }
}

static uint32_t read_flags(const BindReader *reader, int index, const BindOption *option) {
    uint32_t flags = 0, count = item_count(reader->L, index, option, false);
    for (uint32_t i = 0; i < count; i++) flags |= name_item(reader, index, i, option);
    if (flags == 0) bind_raise(reader->L, "%s must name at least one flag", option->name);
    return flags;
}

static void read_strings(const BindReader *reader, int index, const BindOption *option, VkpStrings *strings) {
    uint32_t count = item_count(reader->L, index, option, true);
    for (uint32_t i = 0; i < count; i++) {
        push_item(reader->L, index, i);
        vkp_strings_add(strings, &reader->scratch->arena,
                        bind_to_string(reader->L, -1, option->name, LONGEST_NAME));
        lua_pop(reader->L, 1);
    }
}

/* Single values */

static const char *read_string(const BindReader *reader, int index, const char *what, size_t longest) {
    return vkp_arena_string(&reader->scratch->arena, bind_to_text(reader->L, index, what, longest));
}

static VkpSelector read_selector(const BindReader *reader, int index, const BindOption *option) {
    lua_State *L = reader->L;
    if (lua_type(L, index) == LUA_TSTRING)
        return (VkpSelector){.name = read_string(reader, index, option->name, LONGEST_NAME)};
    bool is_entry = lua_istable(L, index) && lua_getfield(L, index, "index") != LUA_TNIL;
    if (!is_entry && lua_type(L, index) != LUA_TNUMBER)
        bind_raise_expected(L, index, option->name,
                            "an index, part of a name, or an entry of the list; or several, best first");
    lua_Integer number =
        bind_to_integer(L, is_entry ? -1 : index, option->name, (lua_Integer)option->min, INT32_MAX);
    return (VkpSelector){.has_index = true, .index = (uint32_t)number};
}

static uint32_t read_integer_or_auto(lua_State *L, int index, const BindOption *option) {
    if (lua_type(L, index) == LUA_TNUMBER)
        return (uint32_t)bind_to_integer(L, index, option->name, (lua_Integer)option->min,
                                         (lua_Integer)option->max);
    if (lua_type(L, index) != LUA_TSTRING ||
        strcmp(bind_to_string(L, index, option->name, LONGEST_NAME), "auto") != 0)
        bind_raise_expected(L, index, option->name, "an integer or \"auto\"");
    return VKP_AUTO;
}

static bool is_list(lua_State *L, int index) {
    if (!lua_istable(L, index)) return false;
    bool has_first = lua_rawgeti(L, index, 1) != LUA_TNIL;
    lua_pop(L, 1);
    return has_first;
}

static void read_selectors(const BindReader *reader, int index, const BindOption *option,
                           VkpSelector *first) {
    if (!is_list(reader->L, index)) {
        *first = read_selector(reader, index, option);
        return;
    }
    uint32_t count = item_count(reader->L, index, option, false);
    VkpSelector *items = bind_allocate(reader->L, reader->scratch, count, sizeof *items);
    for (uint32_t i = 0; i < count; i++) {
        push_item(reader->L, index, i);
        int item = lua_gettop(reader->L);
        items[i] = read_selector(reader, item, option);
        items[i].fallback = i + 1 < count ? &items[i + 1] : NULL;
        lua_settop(reader->L, item - 1);
    }
    *first = items[0];
}

static uint64_t read_address(lua_State *L, int index, const char *what) {
    uint64_t address = lua_islightuserdata(L, index) ? (uintptr_t)lua_touserdata(L, index)
                       : lua_isinteger(L, index)     ? (uint64_t)lua_tointeger(L, index)
                                                     : 0;
    if (address == 0)
        bind_raise_expected(L, index, what, "a handle: an integer other than 0, or a light userdata");
    return address;
}

/* Tables within tables. The descriptions nest two deep, and so does this recursion. */
// NOLINTBEGIN(misc-no-recursion)

static void read_record(const BindReader *reader, int index, const char *what, const BindOptionGroup *group,
                        void *record) {
    BindReader inner = {.L = reader->L, .scratch = reader->scratch};
    bind_check_table(reader->L, index, what);
    bind_read_options(&inner, index, group, record);
}

static void read_extent(const BindReader *reader, int index, const BindOption *option, VkExtent2D *extent) {
    const BindOption sides[] = {
        {"width", BIND_INTEGER, offsetof(VkExtent2D, width), .min = option->min, .max = option->max,
         .required = true},
        {"height", BIND_INTEGER, offsetof(VkExtent2D, height), .min = option->min, .max = option->max,
         .required = true},
    };
    read_record(reader, index, option->name,
                &(BindOptionGroup){.options = sides, .count = 2, .owner = option->name}, extent);
}

/* GLFW tells rates only in whole hertz, so 59.94 stands for 60. */
static VkpVideoMode read_video_mode(const BindReader *reader, int index, const BindOption *option) {
    struct Mode {
        uint32_t width, height;
        double refresh_rate;
    } mode = {0};
    static const BindOption KEYS[] = {
        {"width", BIND_INTEGER, offsetof(struct Mode, width), .min = 1, .max = VKP_MAX_SIDE,
         .required = true},
        {"height", BIND_INTEGER, offsetof(struct Mode, height), .min = 1, .max = VKP_MAX_SIDE,
         .required = true},
        {"refresh_rate", BIND_NUMBER, offsetof(struct Mode, refresh_rate), .max = 10000},
    };
    read_record(reader, index, option->name,
                &(BindOptionGroup){.options = KEYS, .count = VKP_COUNT(KEYS), .owner = option->name}, &mode);
    return (VkpVideoMode){mode.width, mode.height, (uint32_t)lround(mode.refresh_rate)};
}

/* So that the same settings can take a cap back in configure, and open a swapchain. */
static bool is_no_cap(lua_State *L, int index, const BindOption *option) {
    return strcmp(option->name, "max_fps") == 0 && !lua_toboolean(L, index);
}

static void read_point(const BindReader *reader, int index, const BindOption *option, VkXYColorEXT *point) {
    static const BindOption AXES[] = {
        {"x", BIND_FLOAT, offsetof(VkXYColorEXT, x), .max = 1, .required = true},
        {"y", BIND_FLOAT, offsetof(VkXYColorEXT, y), .max = 1, .required = true},
    };
    read_record(reader, index, option->name,
                &(BindOptionGroup){.options = AXES, .count = 2, .owner = option->name}, point);
}

/* What is left out is BT.2020 with a D65 white, and luminances of 0, which mean "unknown". */
static void read_hdr(const BindReader *reader, int index, const BindOption *option, VkpHdr *hdr) {
    *hdr = (VkpHdr){.given = true,
                    .red = {0.708F, 0.292F},
                    .green = {0.170F, 0.797F},
                    .blue = {0.131F, 0.046F},
                    .white = {0.3127F, 0.3290F}};
    read_record(reader, index, option->name, &BIND_HDR_OPTIONS, hdr);
}

void bind_read_value(const BindReader *reader, int index, const BindOption *option, void *field) {
    lua_State *L = reader->L;
    const char *what = option->name;
    int top = lua_gettop(L);
    index = lua_absindex(L, index);
    switch (option->kind) {
    case BIND_BOOLEAN: *(VkpSwitch *)field = bind_to_boolean(L, index, what) ? VKP_YES : VKP_NO; break;
    case BIND_INTEGER:
        *(uint32_t *)field =
            (uint32_t)bind_to_integer(L, index, what, (lua_Integer)option->min, (lua_Integer)option->max);
        break;
    case BIND_INTEGER_OR_AUTO: *(uint32_t *)field = read_integer_or_auto(L, index, option); break;
    case BIND_COUNT: *(double *)field = (double)bind_to_integer(L, index, what, 0, LUA_MAXINTEGER); break;
    case BIND_NUMBER:
        if (!is_no_cap(L, index, option))
            *(double *)field = bind_to_number(L, index, what, option->min, option->max);
        break;
    case BIND_FLOAT: *(float *)field = (float)bind_to_number(L, index, what, option->min, option->max); break;
    case BIND_STRING: *(const char **)field = read_string(reader, index, what, (size_t)option->max); break;
    case BIND_STRINGS: read_strings(reader, index, option, field); break;
    case BIND_VERSION: *(uint32_t *)field = bind_to_version(L, index, what); break;
    case BIND_NAME: *(uint32_t *)field = bind_read_name(reader, index, what, option->names); break;
    case BIND_FORMATS:
        read_formats(reader, index, option, (VkpSettings *)((char *)field - offsetof(VkpSettings, format)));
        break;
    case BIND_PREFERENCE:
    case BIND_NAMES: read_names(reader, index, option, field); break;
    case BIND_FLAGS: *(uint32_t *)field = read_flags(reader, index, option); break;
    case BIND_EXTENT: read_extent(reader, index, option, field); break;
    case BIND_POINT: read_point(reader, index, option, field); break;
    case BIND_HDR: read_hdr(reader, index, option, field); break;
    case BIND_SELECTOR: read_selectors(reader, index, option, field); break;
    case BIND_COORDINATE:
        *(VkpCoordinate *)field =
            (VkpCoordinate){true, (int32_t)bind_to_integer(L, index, what, (lua_Integer)option->min,
                                                           (lua_Integer)option->max)};
        break;
    case BIND_VIDEO_MODE: *(VkpVideoMode *)field = read_video_mode(reader, index, option); break;
    case BIND_ADDRESS: *(uint64_t *)field = read_address(L, index, what); break;
    case BIND_FUNCTION:
        if (!lua_isfunction(L, index)) bind_raise_expected(L, index, what, "a function");
        break;
    case BIND_OBJECT: break;
    }
    bind_check_scratch(L, reader->scratch);
    lua_settop(L, top);
}

static void read_option(const BindReader *reader, int index, const BindOptionGroup *group,
                        const BindOption *option, void *request) {
    lua_State *L = reader->L;
    void *field = (char *)request + option->at;
    int value = bind_push_option(L, index, option->name);
    if (lua_isnil(L, value) && option->required) bind_raise(L, "%s needs %s", group->owner, option->name);
    bool resets = reader->false_resets && option->kind != BIND_BOOLEAN && lua_isboolean(L, value) &&
                  !lua_toboolean(L, value);
    if (resets)
        memset(field, 0, option->size);
    else if (!lua_isnil(L, value))
        bind_read_value(reader, value, option, field);
    lua_pop(L, 1);
}

void bind_read_options(const BindReader *reader, int index, const BindOptionGroup *group, void *request) {
    luaL_checkstack(reader->L, LUA_MINSTACK, "options");
    bind_check_keys(reader->L, index, &group, 1);
    for (uint32_t i = 0; i < group->count; i++)
        if (group->options[i].kind != BIND_OBJECT)
            read_option(reader, index, group, &group->options[i], request);
}

// NOLINTEND(misc-no-recursion)

/* Keys */

const BindOption *bind_find_option(const BindOptionGroup *group, const char *name) {
    for (uint32_t i = 0; i < group->count; i++)
        if (strcmp(group->options[i].name, name) == 0) return &group->options[i];
    return NULL;
}

BIND_COLD _Noreturn static void raise_unknown_key(lua_State *L, const char *key,
                                                  const BindOptionGroup *const *groups, uint32_t count) {
    bool is_open = false;
    for (uint32_t i = 0; i < count; i++) is_open |= groups[i] == &BIND_OPEN_OPTIONS;
    const char *home = bind_find_option(&BIND_DEVICE_OPTIONS, key)     ? "device"
                       : bind_find_option(&BIND_INSTANCE_OPTIONS, key) ? "instance"
                                                                       : NULL;
    if (is_open && home && strcmp(key, "surface") != 0)
        bind_raise(L, "unknown option '%s': it is the %s's, so write %s = { %s = ... }", key, home, home,
                   key);
    if (groups[0] == &BIND_SWAPCHAIN_OPTIONS && (strcmp(key, "width") == 0 || strcmp(key, "height") == 0))
        bind_raise(L, "unknown option '%s': use window:set_size, or extent = { width = ..., height = ... }",
                   key);
    VkpSpelling spelling = {.word = key};
    VkpText valid;
    vkp_text_clear(&valid);
    for (uint32_t i = 0; i < count; i++) {
        for (const BindOption *option = groups[i]->options; option < groups[i]->options + groups[i]->count;
             option++) {
            vkp_spelling_consider(&spelling, option->name);
            vkp_text_add(&valid, "%s%s", valid.length > 0 ? ", " : "", option->name);
        }
    }
    bind_raise_unknown(L, "option", key, spelling.nearest, valid.data);
}

static bool is_module(lua_State *L, int index) {
    lua_pushliteral(L, "create_window");
    bool found = lua_rawget(L, index) == LUA_TFUNCTION;
    lua_pop(L, 1);
    return found;
}

void bind_check_keys(lua_State *L, int index, const BindOptionGroup *const *groups, uint32_t count) {
    if (lua_isnoneornil(L, index)) return;
    bind_check_table(L, index, "options");
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        if (lua_type(L, -2) != LUA_TSTRING)
            bind_raise(L, "%s takes named fields, such as { %s = ... }", groups[0]->owner,
                       groups[0]->options[0].name);
        const char *key = bind_to_string(L, -2, "an option's name", LONGEST_NAME);
        uint32_t group = 0;
        while (group < count && !bind_find_option(groups[group], key)) group++;
        if (group < count) continue;
        if (is_module(L, index))
            bind_raise(L, "got the module in place of options; call it with '.', not ':'");
        raise_unknown_key(L, key, groups, count);
    }
}

int bind_push_option(lua_State *L, int index, const char *name) {
    if (lua_isnoneornil(L, index))
        lua_pushnil(L);
    else
        lua_getfield(L, index, name);
    return lua_gettop(L);
}

void *bind_read_request(lua_State *L, BindScratch *scratch, int index, const BindOptionGroup *group) {
    void *request = bind_allocate(L, scratch, 1, group->request_size);
    bind_read_options(&(BindReader){.L = L, .scratch = scratch}, index, group, request);
    return request;
}

VkpSelector bind_read_selector(lua_State *L, BindScratch *scratch, int index, const BindOptionGroup *group,
                               const char *name) {
    VkpSelector selector = {0};
    if (!lua_isnil(L, index))
        bind_read_value(&(BindReader){.L = L, .scratch = scratch}, index, bind_find_option(group, name),
                        &selector);
    return selector;
}
