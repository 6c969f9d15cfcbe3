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

/* The GPU's room can be taken by textures that the script has dropped. True if collecting freed anything. */
static bool made_room(lua_State *L, const VkpError *error) {
    if (error->code != VKP_OUT_OF_DEVICE_MEMORY || lua_gc(L, LUA_GCISRUNNING) != 1) return false;
    size_t before = bind_state(L)->graph.bytes;
    lua_gc(L, LUA_GCCOLLECT);
    return bind_state(L)->graph.bytes < before;
}

static int texture_update(lua_State *L) {
    self(L);
    lua_settop(L, 2);
    VkpPicture picture = bind_read_image(L, 2);
    VkpError error;
    bool updated = vkp_texture_update(self(L), &picture, &error) ||
                   (made_room(L, &error) && vkp_texture_update(self(L), &picture, &error));
    return bind_outcome(L, updated, &error);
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
    VkpTexture *texture = vkp_texture_create(bind_check(L, 1, VKP_DEVICE), &picture, &error);
    if (!texture && made_room(L, &error))
        texture = vkp_texture_create(bind_check(L, 1, VKP_DEVICE), &picture, &error);
    return bind_adopt(L, texture, 1, 0, &error);
}
