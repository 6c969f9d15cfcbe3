/* The functions behind vkpresent.h. */
#include "bind.h"
#include "core/draw/draw.h"
#include "core/swapchain/frame.h"
#include "core/draw/renderer.h"

static VkpresentDevice describe_device(const VkpDevice *device) {
    uint32_t family = device->gpu.roles[VKP_GRAPHICS];
    return (VkpresentDevice){
        .instance = device->instance->handle,
        .gpu = device->gpu.handle,
        .device = device->handle,
        .graphics_queue = vkp_device_queue(device, family),
        .graphics_family = family,
        .api_version = device->gpu.usable_version,
    };
}

bool bind_lend_frame(VkpSwapchain *swapchain, VkpresentFrame *frame, VkpError *error) {
    if (!vkp_draw_lend(swapchain, error)) return false;
    const VkpGeneration *generation = swapchain->current;
    *frame = (VkpresentFrame){
        .device = describe_device(swapchain->device),
        .commands = vkp_frame_commands(swapchain),
        .image = swapchain->frame.image->handle,
        .view = swapchain->frame.image->view,
        .layout = vkp_layout_for(VKP_LENT),
        .render_pass = generation->pass,
        .framebuffer = swapchain->frame.image->framebuffer,
        .format = (VkFormat)generation->config.format,
        .color_space = (VkColorSpaceKHR)generation->config.color_space,
        .composite_alpha = (VkCompositeAlphaFlagBitsKHR)generation->config.composite_alpha,
        .pre_transform = (VkSurfaceTransformFlagBitsKHR)generation->config.pre_transform,
        .extent = generation->config.extent,
        .array_layers = generation->config.array_layers,
        .image_index = vkp_frame_index(swapchain),
        .image_count = generation->image_count,
        .slot = (uint32_t)(swapchain->frame.slot - swapchain->slots),
        .generation = generation->number,
    };
    return true;
}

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
    *handles = describe_device(device);
    return renderer->state;
}

static void *check_object(lua_State *L, int index, const VkpresentClass *type) {
    const BindHandle *handle = bind_to_handle(L, index);
    if (!handle || handle->class_key != type) luaL_typeerror(L, index, type->name);
    return ((VkpRenderer *)bind_check(L, index, VKP_RENDERER))->state;
}

static void begin_drawing(lua_State *L, int index, int object, VkpresentFrame *frame) {
    VkpSwapchain *swapchain = bind_check_frame(L, index);
    const VkpRenderer *renderer = bind_check(L, object, VKP_RENDERER);
    VkpError error;
    if (renderer->device != swapchain->device) bind_raise(L, "frame belongs to a different device");
    if (!bind_lend_frame(swapchain, frame, &error)) bind_raise_failure(L, &error);
}

static void finish(lua_State *L, int index) {
    vkp_renderer_finish(((VkpRenderer *)bind_check(L, index, VKP_RENDERER))->device);
}

void bind_offer_c_interface(lua_State *L) {
    static const VkpresentApi API = {VKPRESENT_API_VERSION, new_object, check_object, begin_drawing, finish};
    lua_pushlightuserdata(L, (void *)&API);
    lua_setfield(L, LUA_REGISTRYINDEX, VKPRESENT_API_KEY);
}
