/* Folders and whole files, which Lua alone can neither list nor open without the risk of blocking. Both fail
 * with nil, the system's reason, "io". */
#ifndef BIND_FILE_TABLE_H
#define BIND_FILE_TABLE_H

#include "bind/runtime/lua_api.h"

/* list_folder(path) gives a table that says of each name whether it is a folder, or false if `path` is none.
 */
int bind_list_folder(lua_State *L);

/* read_file(path, most) gives a regular file's bytes, up to `most` of them. */
int bind_read_file(lua_State *L);

#endif
