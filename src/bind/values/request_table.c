#include "request_table.h"

#include "option_groups.h"
#include "push.h"

static void push_formats(lua_State *L, const VkpSettings *request) {
    const VkpPreference *spaces = &request->format_spaces;
    lua_newtable(L);
    for (uint32_t i = 0; i < request->format.count; i++) {
        lua_newtable(L);
        bind_set_name(L, "format", VKP_FORMATS, request->format.values[i]);
        if (i < spaces->count && spaces->values[i] != VKP_UNPAIRED)
            bind_set_name(L, "color_space", VKP_COLOR_SPACES, spaces->values[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

void bind_push_wishes(lua_State *L, const VkpSettings *request) {
    lua_newtable(L);
    for (uint32_t i = 0; i < BIND_SETTINGS.count; i++) {
        const BindOption *option = &BIND_SETTINGS.options[i];
        const void *field = (const char *)request + option->at;
        const VkpPreference *names = field;
        const uint32_t *number = field;
        if (option->kind == BIND_PREFERENCE && names->count > 0)
            bind_push_names(L, option->names, names->values, names->count);
        else if (option->kind == BIND_FORMATS && names->count > 0)
            push_formats(L, request);
        else if (option->kind == BIND_FLAGS && *number)
            bind_push_flags(L, option->names, *number);
        else if (option->kind == BIND_EXTENT && *number)
            bind_push_extent(L, *(const VkExtent2D *)field);
        else if (option->kind == BIND_INTEGER && *number)
            lua_pushinteger(L, *number);
        else
            continue;
        lua_setfield(L, -2, option->name);
    }
}
