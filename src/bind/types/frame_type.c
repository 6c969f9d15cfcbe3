#include "frame_type.h"

#include "bind/runtime/handle.h"
#include "bind/runtime/waiting.h"
#include "bind/values/image_table.h"
#include "bind/values/native_frame.h"
#include "bind/values/push.h"
#include "bind/values/read.h"
#include "core/color/png_file.h"
#include "core/draw/draw.h"
#include "core/draw/finish.h"
#include "core/draw/lettering.h"
#include "core/draw/shader.h"
#include "core/swapchain/frame.h"
#include "live.h"
#include <float.h>
#include <math.h>

VkpSwapchain *bind_check_frame(lua_State *L, int index) {
    VkpSwapchain *swapchain = bind_check_living(L, bind_check_type(L, index, BIND_FRAME)->swapchain);
    if (!vkp_frame_is_open(swapchain))
        bind_raise(L, "frame was already presented or discarded; acquire the next one");
    return swapchain;
}

static VkpSwapchain *self(lua_State *L) {
    return bind_check_frame(L, 1);
}

static BindHandle *swapchain_handle(lua_State *L) {
    return ((BindHandle *)lua_touserdata(L, 1))->swapchain;
}

static int failure(lua_State *L, const VkpError *error) {
    bind_live_note_failure(swapchain_handle(L), error);
    return bind_failure(L, error);
}

static int outcome(lua_State *L, bool succeeded, const VkpError *error) {
    return succeeded ? bind_outcome(L, true, error) : failure(L, error);
}

static bool is_any_given(lua_State *L, int first, int last) {
    for (int index = first; index <= last; index++)
        if (!lua_isnoneornil(L, index)) return true;
    return false;
}

static float read_channel(lua_State *L, int index, const char *what) {
    return (float)bind_to_number(L, index, what, -FLT_MAX, FLT_MAX);
}

/* Even in HDR, 5 would be nearly the brightest that there is. */
static bool looks_like_bytes(VkpColor color) {
    float highest = fmaxf(fmaxf(color.rgba[0], color.rgba[1]), fmaxf(color.rgba[2], color.rgba[3]));
    return highest > 5 && highest <= 255;
}

static VkpColor read_color(lua_State *L, int first) {
    VkpColor color;
    color.rgba[0] = read_channel(L, first, "red");
    color.rgba[1] = read_channel(L, first + 1, "green");
    color.rgba[2] = read_channel(L, first + 2, "blue");
    color.rgba[3] = lua_isnoneornil(L, first + 3) ? 1 : read_channel(L, first + 3, "alpha");
    BindHandle *swapchain = swapchain_handle(L);
    if (swapchain->live.is_drawing && looks_like_bytes(color) && !vkp_current(self(L))->config.raw_color)
        bind_live_warn(swapchain, "live drawing goes on, but a colour looks like 0 to 255",
                       "channels run from 0 to 1, so divide each by 255");
    return color;
}

/* Edges are rounded, not sizes, so that rectangles which meet still do. With `size`, only the corner is read.
 */
static VkpPlace read_place(lua_State *L, int first, const VkExtent2D *size) {
    double x = bind_to_number(L, first, "x", INT32_MIN, INT32_MAX);
    double y = bind_to_number(L, first + 1, "y", INT32_MIN, INT32_MAX);
    double width = size ? size->width : bind_to_number(L, first + 2, "width", 0, INT32_MAX);
    double height = size ? size->height : bind_to_number(L, first + 3, "height", 0, INT32_MAX);
    int64_t left = (int64_t)floor(x + 0.5), top = (int64_t)floor(y + 0.5);
    return (VkpPlace){left, top, (int64_t)floor(x + width + 0.5) - left,
                      (int64_t)floor(y + height + 0.5) - top};
}

static int frame_clear(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    VkpError error;
    return outcome(L, vkp_draw_clear(swapchain, read_color(L, 2), &error), &error);
}

static int frame_fill(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    VkpPlace place = read_place(L, 2, NULL);
    VkpError error;
    return outcome(L, vkp_draw_fill(swapchain, place, read_color(L, 6), &error), &error);
}

/* The whole frame, or a corner for a picture of this size, or a rectangle: arguments 3 to 6. */
static VkpPlace read_picture_place(lua_State *L, const VkpSwapchain *swapchain, VkExtent2D size) {
    VkExtent2D whole = vkp_current(swapchain)->config.extent;
    if (!is_any_given(L, 3, 6)) return (VkpPlace){.width = whole.width, .height = whole.height};
    return read_place(L, 3, is_any_given(L, 5, 6) ? NULL : &size);
}

static int frame_blit(lua_State *L) {
    self(L);
    lua_settop(L, 6);
    VkpPicture picture = bind_read_image(L, 2);
    VkpSwapchain *swapchain = self(L);
    VkpPlace place = read_picture_place(L, swapchain, picture.extent);
    VkpError error;
    return outcome(L, vkp_draw_blit(swapchain, &picture, place, &error), &error);
}

static void check_device(lua_State *L, const VkpSwapchain *swapchain, const VkpNode *node,
                         const VkpDevice *device) {
    if (device != swapchain->device)
        bind_raise(L, "%s belongs to another device than this frame's", vkp_type_name(node->type));
}

static const VkpTexture *read_texture(lua_State *L, int index, const VkpSwapchain *swapchain) {
    const VkpTexture *texture = bind_check(L, index, VKP_TEXTURE);
    check_device(L, swapchain, &texture->node, texture->device);
    return texture;
}

/* It comes after the texture, the corner or the rectangle, and is taken off the stack. */
static VkpFilter take_filter(lua_State *L) {
    static const char *const FILTERS[] = {[VKP_SMOOTH] = "smooth", [VKP_NEAREST] = "nearest"};
    int index = 3;
    while (index < 7 && (lua_type(L, index) != LUA_TSTRING || is_any_given(L, index + 1, 7))) index += 2;
    if (lua_isnoneornil(L, index)) return VKP_SMOOTH;
    int filter = bind_to_choice(L, index, "filter", FILTERS, VKP_COUNT(FILTERS));
    lua_settop(L, index - 1);
    return (VkpFilter)filter;
}

static int frame_draw(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    const VkpTexture *texture = read_texture(L, 2, swapchain);
    VkpFilter filter = take_filter(L);
    VkpPlace place = read_picture_place(L, swapchain, texture->texels->extent);
    VkpError error;
    return outcome(L, vkp_draw_texture(swapchain, texture, place, filter, &error), &error);
}

static int frame_shade(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    const VkpShader *shader = bind_check(L, 2, VKP_SHADER);
    check_device(L, swapchain, &shader->node, shader->device);
    double seconds = lua_isnoneornil(L, 3) ? 0 : bind_to_number(L, 3, "seconds", -FLT_MAX, FLT_MAX);
    const VkpTexture *texture = lua_isnoneornil(L, 4) ? NULL : read_texture(L, 4, swapchain);
    VkpError error;
    return outcome(L, vkp_draw_shader(swapchain, shader, seconds, texture, &error), &error);
}

static int frame_text(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    if (lua_type(L, 2) != LUA_TSTRING) bind_raise_expected(L, 2, "text", "a string");
    size_t length;
    const char *text = lua_tolstring(L, 2, &length);
    if (length > VKP_MAX_TEXT_BYTES)
        bind_raise(L, "text has %.0f bytes, and the limit is %d", (double)length, VKP_MAX_TEXT_BYTES);
    VkpPen pen = {.size = VKP_DEFAULT_TEXT_SIZE, .color = {{1, 1, 1, 1}}};
    pen.x = bind_to_number(L, 3, "x", INT32_MIN, INT32_MAX);
    pen.y = bind_to_number(L, 4, "y", INT32_MIN, INT32_MAX);
    if (!lua_isnoneornil(L, 5)) pen.size = bind_to_number(L, 5, "size", 1, VKP_MAX_SIDE);
    if (is_any_given(L, 6, 9)) pen.color = read_color(L, 6);
    VkpError error;
    return outcome(L, vkp_draw_text(swapchain, text, length, &pen, &error), &error);
}

static int frame_read(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpPicture picture;
    if (!vkp_draw_read(self(L), &scratch->arena, &picture, &scratch->error))
        return failure(L, &scratch->error);
    bind_push_image(L, &picture);
    return 1;
}

static int frame_save(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 2);
    VkpSwapchain *swapchain = self(L);
    const char *path = bind_to_path(L, 2);
    VkpPicture picture;
    bool saved = vkp_draw_read(swapchain, &scratch->arena, &picture, &scratch->error) &&
                 vkp_png_save(path, &picture, &scratch->error);
    return outcome(L, saved, &scratch->error);
}

static int frame_size(lua_State *L) {
    return bind_return_size(L, vkp_current(self(L))->config.extent);
}

static int frame_index(lua_State *L) {
    lua_pushinteger(L, vkp_frame_index(self(L)));
    return 1;
}

static int frame_number(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)vkp_frame_number(self(L)));
    return 1;
}

static int frame_format(lua_State *L) {
    const VkpGeneration *generation = vkp_current(self(L));
    uint32_t format = generation->config.format, space = generation->config.color_space;
    uint32_t green_bits = generation->encoding.packing.bits[1]; /* no colour channel is deeper */
    bind_push_name(L, VKP_FORMATS, format, NULL);
    bind_push_name(L, VKP_COLOR_SPACES, space, NULL);
    lua_pushinteger(L, green_bits ? green_bits : 8);
    return 3;
}

static void set_handle(lua_State *L, const char *key, uint64_t bits) {
    bind_set_integer(L, key, (lua_Integer)bits);
}

static int frame_native(lua_State *L) {
    VkpresentFrame native;
    VkpError error;
    if (!bind_begin_external(self(L), &native, &error)) return failure(L, &error);
    lua_createtable(L, 0, 18);
    set_handle(L, "instance", (uintptr_t)native.device.instance);
    set_handle(L, "gpu", (uintptr_t)native.device.gpu);
    set_handle(L, "device", (uintptr_t)native.device.device);
    set_handle(L, "queue", (uintptr_t)native.device.graphics_queue);
    set_handle(L, "command_buffer", (uintptr_t)native.commands);
    set_handle(L, "image", VKP_HANDLE_BITS(native.image));
    set_handle(L, "view", VKP_HANDLE_BITS(native.view));
    set_handle(L, "render_pass", VKP_HANDLE_BITS(native.render_pass));
    set_handle(L, "framebuffer", VKP_HANDLE_BITS(native.framebuffer));
    set_handle(L, "generation", native.generation);
    bind_set_integer(L, "queue_family", native.device.graphics_family);
    bind_set_integer(L, "index", native.image_index);
    bind_set_integer(L, "slot", native.slot);
    bind_set_string(L, "layout", "color_attachment_optimal");
    bind_set_name(L, "format", VKP_FORMATS, native.format);
    bind_set_name(L, "color_space", VKP_COLOR_SPACES, native.color_space);
    bind_push_extent(L, native.extent);
    lua_setfield(L, -2, "extent");
    bind_set_report(L, "fields");
    return 1;
}

static int frame_discard(lua_State *L) {
    vkp_frame_discard(self(L));
    return 0;
}

static int frame_present(lua_State *L) {
    VkpSwapchain *swapchain = self(L);
    VkpError error;
    return outcome(L, vkp_finish_and_present(&swapchain, 1, &error), &error);
}

static int frame_show_time(lua_State *L) {
    bool by_display;
    lua_pushnumber(L, vkp_show_time(self(L)->presenter, &by_display));
    lua_pushboolean(L, by_display);
    return 2;
}

static int frame_present_at(lua_State *L) {
    self(L);
    double time = bind_to_number(L, 2, "time", -DBL_MAX, DBL_MAX), wait;
    for (;; bind_sleep_a_little(L, wait)) {
        VkpPresenter *presenter = self(L)->presenter;
        if (vkp_aim(presenter, time, &wait) != VKP_OK)
            bind_raise(L, "%s; it is on the clock of vkp.time()", vkp_error_message(presenter));
        if (wait == 0) break;
    }
    return frame_present(L);
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpSwapchain *swapchain = (const VkpSwapchain *)node;
    if (!vkp_frame_is_open(swapchain)) {
        vkp_text_add(text, " (presented or discarded)");
        return;
    }
    VkExtent2D extent = vkp_current(swapchain)->config.extent;
    vkp_text_add(text, " (%ux%u, image %u)", extent.width, extent.height, vkp_frame_index(swapchain));
}

static const luaL_Reg METHODS[] = {
    {"clear", frame_clear},         {"fill", frame_fill},
    {"blit", frame_blit},           {"draw", frame_draw},
    {"shade", frame_shade},         {"text", frame_text},
    {"read", frame_read},           {"save", frame_save},
    {"size", frame_size},           {"index", frame_index},
    {"number", frame_number},       {"format", frame_format},
    {"native", frame_native},       {"discard", frame_discard},
    {"present", frame_present},     {"present_at", frame_present_at},
    {"show_time", frame_show_time}, {NULL, NULL},
};

static const BindClass CLASS = {"frame", BIND_FRAME, METHODS, describe};

void bind_attach_frame(lua_State *L) {
    BindHandle *swapchain = lua_touserdata(L, -1);
    bind_new_handle(L, &CLASS, &CLASS)->swapchain = swapchain;
    lua_pushvalue(L, -2);
    lua_setiuservalue(L, -2, BIND_NEEDED);
    lua_setiuservalue(L, -2, BIND_COMPANION);
}
