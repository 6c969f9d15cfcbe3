#include "device_type.h"

#include "bind/runtime/handle.h"
#include "bind/values/adoption.h"
#include "bind/values/gpu_table.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "core/device/queue.h"
#include "queue_type.h"
#include "shader_type.h"
#include "surface_type.h"
#include "swapchain_type.h"
#include "texture_type.h"

static VkpDevice *self(lua_State *L) {
    return bind_check(L, 1, VKP_DEVICE);
}

static int device_handle(lua_State *L) {
    return bind_return_handle(L, (uintptr_t)self(L)->handle);
}

static int device_instance(lua_State *L) {
    return bind_return_needed(L, VKP_DEVICE, BIND_NEEDED);
}

static int device_gpu(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpGpu gpu;
    if (!vkp_gpu_copy(&self(L)->gpu, &scratch->arena, &gpu, &scratch->error))
        return bind_failure(L, &scratch->error);
    bind_push_gpu(L, &gpu);
    return 1;
}

static int device_extensions(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    return bind_return_strings(L, scratch, &self(L)->vulkan.device_extensions);
}

static int device_features(lua_State *L) {
    VkpFeatures features = self(L)->features;
    bind_push_features(L, &features);
    return 1;
}

static int device_wait_idle(lua_State *L) {
    VkpError error;
    return bind_outcome(L, vkp_device_wait_idle(self(L), &error), &error);
}

static int device_is_lost(lua_State *L) {
    lua_pushboolean(L, self(L)->vulkan.lost);
    return 1;
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpDevice *device = (const VkpDevice *)node;
    vkp_text_add(text, " on ");
    vkp_text_add_quoted(text, device->gpu.name);
    vkp_text_add(text, " (GPU %u, ", device->gpu.index);
    vkp_text_add_name(text, VKP_GPU_TYPES, device->gpu.type);
    vkp_text_add(text, ", Vulkan ");
    vkp_text_add_version(text, device->gpu.usable_version);
    vkp_text_add(text, "%s%s)", device->is_adopted ? ", adopted" : "", device->vulkan.lost ? ", lost" : "");
}

static const luaL_Reg METHODS[] = {
    {"handle", device_handle},
    {"instance", device_instance},
    {"gpu", device_gpu},
    {"extensions", device_extensions},
    {"features", device_features},
    {"wait_idle", device_wait_idle},
    {"is_lost", device_is_lost},
    {"queue", bind_device_queue},
    {"create_swapchain", bind_create_swapchain},
    {"create_texture", bind_create_texture},
    {"create_shader", bind_create_shader},
    {NULL, NULL},
};

static const BindClass CLASS = {"device", VKP_DEVICE, METHODS, describe};

/* The device's companion is a weak table of its queues, by handle, and of the surface that it was chosen for.
 */
static void attach_companion(lua_State *L, int surface) {
    bind_new_weak_table(L, "v");
    if (surface) {
        lua_pushvalue(L, surface);
        lua_setfield(L, -2, "surface");
    }
    lua_setiuservalue(L, -2, BIND_COMPANION);
}

int bind_create_device(lua_State *L) {
    bind_check(L, 1, VKP_INSTANCE);
    BindScratch *scratch = bind_scratch(L, 2);
    VkpRequirements *requirements = bind_read_request(L, scratch, 2, &BIND_DEVICE_OPTIONS);
    int surface = bind_push_option(L, 2, "surface");
    bind_new_handle(L, &CLASS, &CLASS);
    attach_companion(L, surface);
    VkpInstance *instance = bind_check(L, 1, VKP_INSTANCE);
    VkpDevice *device = vkp_device_create(instance, bind_optional_surface(L, surface, instance), requirements,
                                          &scratch->arena, &scratch->error);
    return bind_adopt(L, device, 1, 0, &scratch->error);
}

int bind_adopt_device(lua_State *L) {
    bind_check(L, 1, VKP_INSTANCE);
    BindScratch *scratch = bind_scratch(L, 2);
    VkpForeignDevice foreign = bind_read_foreign_device(L, scratch, 2);
    int owner = bind_push_option(L, 2, "owner");
    bind_new_handle(L, &CLASS, &CLASS);
    attach_companion(L, 0);
    VkpDevice *device =
        vkp_device_adopt(bind_check(L, 1, VKP_INSTANCE), &foreign, &scratch->arena, &scratch->error);
    return bind_adopt_foreign(L, device, device ? device->original : NULL, 1, owner, &scratch->error);
}
