#include "c_interface.h"

#include "bind/runtime/handle.h"
#include "bind/types/frame_type.h"
#include "bind/values/native_frame.h"
#include "core/draw/loan.h"
#include "core/draw/renderer.h"

static void *new_object(lua_State *L, int index, const VkpresentClass *type, VkpresentDevice *handles) {
    luaL_checkstack(L, LUA_MINSTACK, type->name);
    index = lua_absindex(L, index);
    if (!bind_to_handle(L, index)) luaL_typeerror(L, index, "vkpresent device");
    bind_new_handle(L, &(BindClass){.name = type->name, .type = VKP_RENDERER, .methods = type->methods},
                    type);
    VkpDevice *device = bind_check(L, index, VKP_DEVICE);
    VkpError error;
    VkpRenderer *renderer = vkp_device_is_usable(device, &error)
                                ? vkp_renderer_create(device, type->state_size, type->release, &error)
                                : NULL;
    if (!renderer) bind_raise_failure(L, &error);
    bind_adopt(L, renderer, index, 0, &error);
    *handles = bind_describe_device(device);
    return renderer->state;
}

static void *check_object(lua_State *L, int index, const VkpresentClass *type) {
    const BindHandle *handle = bind_to_handle(L, index);
    if (!handle || handle->class_key != type) luaL_typeerror(L, index, type->name);
    return ((VkpRenderer *)bind_check(L, index, VKP_RENDERER))->state;
}

static VkpSwapchain *check_frame_for(lua_State *L, int index, int object) {
    VkpSwapchain *swapchain = bind_check_frame(L, index);
    const VkpRenderer *renderer = bind_check(L, object, VKP_RENDERER);
    if (renderer->device != swapchain->device) bind_raise(L, "frame belongs to a different device");
    return swapchain;
}

static void begin_drawing(lua_State *L, int index, int object, VkpresentFrame *frame) {
    VkpSwapchain *swapchain = check_frame_for(L, index, object);
    VkpError error;
    if (!bind_begin_external(swapchain, frame, &error)) bind_raise_failure(L, &error);
}

static void finish(lua_State *L, int index) {
    vkp_renderer_finish(((VkpRenderer *)bind_check(L, index, VKP_RENDERER))->device);
}

static VkBool32 submit_drawing(lua_State *L, int index, int object, const VkpresentSubmitter *submitter) {
    VkpSwapchain *swapchain = object ? check_frame_for(L, index, object) : bind_check_frame(L, index);
    VkpError error;
    VkpLoan loan;
    if (!vkp_lend_image(swapchain, submitter->queue_family, submitter->layout, submitter->covers_image, &loan,
                        &error))
        bind_raise_failure(L, &error);
    VkpresentLoan lent = {
        .frame = bind_describe_frame(swapchain),
        .usage = vkp_current(swapchain)->config.usage,
        .wait = loan.wait,
        .signal = loan.signal,
        .owner_family = loan.changes_owner ? swapchain->graphics_family : VK_QUEUE_FAMILY_IGNORED,
    };
    lent.frame.layout = vkp_layout_for(loan.lent_as);
    VkBool32 submitted = submitter->submit(submitter->context, &lent);
    if (!vkp_frame_take_back(swapchain, &loan, submitted, &error)) bind_raise_failure(L, &error);
    return submitted;
}

static void share_queues(lua_State *L, int index, const VkpresentQueueLock *lock) {
    VkpDevice *device = bind_check(L, index, VKP_DEVICE);
    if (lock && !(lock->lock && lock->unlock)) bind_raise(L, "a queue lock needs both lock and unlock");
    vkp_device_share_queues(device, lock ? (VkpQueueLock){lock->lock, lock->unlock, lock->context}
                                         : (VkpQueueLock){0});
}

void bind_offer_c_interface(lua_State *L) {
    static const VkpresentApi API = {VKPRESENT_API_VERSION, new_object,  check_object, begin_drawing, finish,
                                     submit_drawing,        share_queues};
    lua_pushlightuserdata(L, (void *)&API);
    lua_setfield(L, LUA_REGISTRYINDEX, VKPRESENT_API_KEY);
}
