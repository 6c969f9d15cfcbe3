/* Pictures as tables, and their files. */
#ifndef BIND_IMAGE_TABLE_H
#define BIND_IMAGE_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/color/pixels.h"

/* The picture points into a string, which this leaves on the stack. */
VkpPicture bind_read_image(lua_State *L, int index);
void bind_push_image(lua_State *L, const VkpPicture *picture);
const char *bind_to_path(lua_State *L, int index);

int bind_load_png(lua_State *L);
int bind_save_png(lua_State *L);

#endif
