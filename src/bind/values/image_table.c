#include "image_table.h"

#include "core/color/png_file.h"
#include "push.h"
#include "read.h"

enum { LONGEST_PATH = 4095 };

static uint32_t read_side(lua_State *L, int index, const char *key, const char *what) {
    lua_getfield(L, index, key);
    uint32_t side = (uint32_t)bind_to_integer(L, -1, what, 1, VKP_MAX_SIDE);
    lua_pop(L, 1);
    return side;
}

VkpPicture bind_read_image(lua_State *L, int index) {
    if (!lua_istable(L, index))
        bind_raise_expected(L, index, "image", "a table { width =, height =, data = }");
    VkpPicture picture;
    picture.extent.width = read_side(L, index, "width", "image.width");
    picture.extent.height = read_side(L, index, "height", "image.height");
    if (lua_getfield(L, index, "data") != LUA_TSTRING) bind_raise_expected(L, -1, "image.data", "a string");
    size_t length, needed = vkp_pixel_count(picture.extent) * 4;
    picture.rgba = (const uint8_t *)lua_tolstring(L, -1, &length);
    if (length != needed)
        bind_raise(L, "image.data has %.0f bytes, but %ux%u RGBA pixels take %.0f", (double)length,
                   picture.extent.width, picture.extent.height, (double)needed);
    return picture;
}

void bind_push_image(lua_State *L, const VkpPicture *picture) {
    bind_push_extent(L, picture->extent);
    lua_pushlstring(L, (const char *)picture->rgba, vkp_pixel_count(picture->extent) * 4);
    lua_setfield(L, -2, "data");
    bind_set_report(L, "image");
}

const char *bind_to_path(lua_State *L, int index) {
    return bind_to_string(L, index, "path", LONGEST_PATH);
}

int bind_load_png(lua_State *L) {
    const char *path = bind_to_path(L, 1);
    BindScratch *scratch = bind_scratch(L, 1);
    VkpPicture picture;
    if (!vkp_png_load(path, &scratch->arena, &picture, &scratch->error))
        return bind_failure(L, &scratch->error);
    bind_push_image(L, &picture);
    return 1;
}

int bind_save_png(lua_State *L) {
    const char *path = bind_to_path(L, 1);
    BindScratch *scratch = bind_scratch(L, 2);
    VkpPicture picture = bind_read_image(L, 2);
    return bind_outcome(L, vkp_png_save(path, &picture, &scratch->error), &scratch->error);
}
