#include "queue_type.h"

#include "bind/runtime/handle.h"
#include "bind/values/push.h"
#include "bind/values/read.h"
#include "core/draw/finish.h"
#include "frame_type.h"
#include "surface_type.h"

static VkpQueue *self(lua_State *L) {
    return bind_check(L, 1, VKP_QUEUE);
}

static VkQueueFlags flags_of(const VkpQueue *queue) {
    return queue->device->gpu.families[queue->family].flags;
}

static int queue_handle(lua_State *L) {
    return bind_return_handle(L, (uintptr_t)self(L)->handle);
}

static int queue_device(lua_State *L) {
    return bind_return_needed(L, VKP_QUEUE, BIND_NEEDED);
}

static int queue_family(lua_State *L) {
    lua_pushinteger(L, self(L)->family);
    return 1;
}

static int queue_flags(lua_State *L) {
    bind_push_flags(L, VKP_QUEUE_FLAGS, flags_of(self(L)));
    return 1;
}

static int queue_supports(lua_State *L) {
    const VkpQueue *queue = self(L);
    VkpSurface *surface = bind_check_surface(L, 2, queue->device->instance);
    VkpError error;
    bool supported;
    if (!vkp_surface_is_supported(surface, queue->device->gpu.handle, queue->family, &supported, &error))
        return bind_failure(L, &error);
    lua_pushboolean(L, supported);
    return 1;
}

static int queue_wait_idle(lua_State *L) {
    VkpError error;
    return bind_outcome(L, vkp_queue_wait_idle(self(L), &error), &error);
}

static VkpSwapchain *check_frame_for(lua_State *L, int index, const VkpQueue *queue) {
    VkpSwapchain *swapchain = bind_check_frame(L, index);
    if (swapchain->device != queue->device)
        bind_raise(L, "frame %d belongs to a different device", index - 1);
    if (swapchain->present_family != queue->family)
        bind_raise(L,
                   "frame %d is presented by queue family %u, and this queue is of family %u; use "
                   "device:queue(\"present\")",
                   index - 1, swapchain->present_family, queue->family);
    for (int earlier = 2; earlier < index; earlier++)
        if (lua_rawequal(L, earlier, index)) bind_raise(L, "frame %d is given twice", earlier - 1);
    return swapchain;
}

static int queue_present(lua_State *L) {
    const VkpQueue *queue = self(L);
    int count = lua_gettop(L) > 1 ? lua_gettop(L) - 1 : 1;
    if (count > VKP_MAX_PRESENTED_AT_ONCE)
        bind_raise(L, "too many frames: the limit is %d in one call", VKP_MAX_PRESENTED_AT_ONCE);
    VkpSwapchain *swapchains[VKP_MAX_PRESENTED_AT_ONCE];
    for (int i = 0; i < count; i++) swapchains[i] = check_frame_for(L, i + 2, queue);
    VkpError error;
    return bind_outcome(L, vkp_finish_and_present(swapchains, (uint32_t)count, &error), &error);
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpQueue *queue = (const VkpQueue *)node;
    vkp_text_add(text, " of family %u (", queue->family);
    vkp_text_add_flags(text, VKP_QUEUE_FLAGS, flags_of(queue));
    vkp_text_add(text, "%s)", queue->device->gpu.roles[VKP_PRESENT] == queue->family ? "; presents" : "");
}

static const luaL_Reg METHODS[] = {
    {"handle", queue_handle},     {"device", queue_device},
    {"family", queue_family},     {"flags", queue_flags},
    {"supports", queue_supports}, {"wait_idle", queue_wait_idle},
    {"present", queue_present},   {NULL, NULL},
};

static const BindClass CLASS = {"queue", VKP_QUEUE, METHODS, describe};

int bind_device_queue(lua_State *L) {
    bind_check(L, 1, VKP_DEVICE);
    VkpRole role = (VkpRole)bind_to_name(L, 2, "role", VKP_QUEUE_ROLES, NULL);
    /* Made first in case it is needed, so that no finalizer can run between the look-up and the creation. */
    bind_new_handle(L, &CLASS, &CLASS);
    int fresh = lua_gettop(L);
    VkpDevice *device = bind_check(L, 1, VKP_DEVICE);
    VkpError error;
    uint32_t family;
    if (!vkp_device_family(device, role, &family, &error)) return bind_failure(L, &error);
    VkQueue handle = (role == VKP_PRESENT ? vkp_device_present_queue : vkp_device_queue)(device, family);
    lua_getiuservalue(L, 1, BIND_COMPANION);
    if (lua_rawgetp(L, -1, handle) != LUA_TNIL && bind_living(lua_touserdata(L, -1))) return 1;
    lua_pushvalue(L, fresh);
    lua_rawsetp(L, fresh + 1, handle);
    lua_settop(L, fresh);
    return bind_adopt(L, vkp_queue_create(device, family, handle, &error), 1, 0, &error);
}
