#include "texture_type.h"

#include "bind/runtime/handle.h"
#include "bind/values/image_table.h"
#include "bind/values/push.h"
#include "core/draw/texture.h"

static VkpTexture *self(lua_State *L) {
    return bind_check(L, 1, VKP_TEXTURE);
}

static int texture_handle(lua_State *L) {
    return bind_return_handle(L, VKP_HANDLE_BITS(self(L)->texels->image));
}

static int texture_size(lua_State *L) {
    return bind_return_size(L, self(L)->texels->extent);
}

static int texture_update(lua_State *L) {
    self(L);
    lua_settop(L, 2);
    VkpPicture picture = bind_read_image(L, 2);
    VkpError error;
    return bind_outcome(L, vkp_texture_update(self(L), &picture, &error), &error);
}

static int texture_device(lua_State *L) {
    return bind_return_needed(L, VKP_TEXTURE, BIND_NEEDED);
}

static void describe(const VkpNode *node, VkpText *text) {
    VkExtent2D extent = ((const VkpTexture *)node)->texels->extent;
    vkp_text_add(text, " (%ux%u)", extent.width, extent.height);
}

static const luaL_Reg METHODS[] = {
    {"handle", texture_handle}, {"size", texture_size}, {"update", texture_update},
    {"device", texture_device}, {NULL, NULL},
};

static const BindClass CLASS = {"texture", VKP_TEXTURE, METHODS, describe};

int bind_create_texture(lua_State *L) {
    bind_check(L, 1, VKP_DEVICE);
    lua_settop(L, 2);
    VkpPicture picture = bind_read_image(L, 2);
    bind_new_handle(L, &CLASS, &CLASS);
    VkpError error;
    return bind_adopt(L, vkp_texture_create(bind_check(L, 1, VKP_DEVICE), &picture, &error), 1, 0, &error);
}
