#include "file_table.h"

#include "bind/runtime/scratch.h"
#include "core/files/file.h"
#include "read.h"

enum { LONGEST_PATH = 1 << 16 };

static int fail_with_errno(lua_State *L, BindScratch *scratch) {
    vkp_error_set(&scratch->error, VKP_IO, "%s", vkp_file_problem());
    return bind_failure(L, &scratch->error);
}

int bind_list_folder(lua_State *L) {
    const char *path = bind_to_string(L, 1, "path", LONGEST_PATH);
    if (!vkp_is_folder(path)) {
        lua_pushboolean(L, false);
        return 1;
    }
    BindScratch *scratch = bind_scratch(L, 1);
    VkpFolderEntry *entry = NULL;
    if (!vkp_list_folder(path, &scratch->arena, &entry)) return fail_with_errno(L, scratch);
    bind_check_scratch(L, scratch);
    for (lua_newtable(L); entry; entry = entry->next) {
        lua_pushboolean(L, entry->is_folder);
        lua_setfield(L, -2, entry->name);
    }
    return 1;
}

int bind_read_file(lua_State *L) {
    const char *path = bind_to_string(L, 1, "path", LONGEST_PATH);
    size_t length = (size_t)bind_to_integer(L, 2, "most", 0, INT32_MAX);
    BindScratch *scratch = bind_scratch(L, 2);
    const char *bytes = vkp_read_file(path, &scratch->arena, &length);
    if (!bytes) return fail_with_errno(L, scratch);
    lua_pushlstring(L, bytes, length);
    return 1;
}
