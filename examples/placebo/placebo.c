/* libplacebo as a Lua module. It creates the instance and the device, and renders into vkpresent's frames
 * with submissions of its own.
 *
 *     local device = placebo.create_device(vkp.required_extensions())
 *     local scaler = placebo.new_scaler(device, image)
 *     scaler:draw(frame)
 */
#include <libplacebo/renderer.h>
#include <libplacebo/utils/upload.h>
#include <libplacebo/vulkan.h>
#include <vkpresent.h>

enum { MOST_EXTENSIONS = 16, MOST_IMAGES = 64 };

#define CONTEXT "placebo context"

/* The context owns the handles. It has a finalizer and no other way to end, so it outlasts what adopts them.
 */

typedef struct {
    pl_log log;
    pl_vk_inst instance;
    pl_vulkan vulkan;
} Context;

static int collect_context(lua_State *L) {
    Context *context = luaL_checkudata(L, 1, CONTEXT);
    pl_vulkan_destroy(&context->vulkan);
    pl_vk_inst_destroy(&context->instance);
    pl_log_destroy(&context->log);
    return 0;
}

static Context *push_context(lua_State *L) {
    Context *context = lua_newuserdatauv(L, sizeof *context, 0);
    *context = (Context){0};
    luaL_newmetatable(L, CONTEXT);
    lua_pushcfunction(L, collect_context);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    return context;
}

static bool create_handles(lua_State *L, Context *context, int extensions) {
    static const char *const SWAPCHAIN = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    const char *names[MOST_EXTENSIONS];
    int count = 0;
    for (; count < MOST_EXTENSIONS && lua_rawgeti(L, extensions, count + 1) == LUA_TSTRING; lua_pop(L, 1))
        names[count++] = lua_tostring(L, -1);
    context->log = pl_log_create(PL_API_VER, pl_log_params(.log_cb = pl_log_simple, .log_level = PL_LOG_ERR));
    context->instance =
        pl_vk_inst_create(context->log, pl_vk_inst_params(.extensions = names, .num_extensions = count));
    if (!context->instance) return false;
    /* With no asynchronous queues it stays on one family, so the images never change owner. */
    struct pl_vulkan_params wishes = {.instance = context->instance->instance,
                                      .get_proc_addr = context->instance->get_proc_addr,
                                      .allow_software = true,
                                      .queue_count = 1,
                                      .extensions = &SWAPCHAIN,
                                      .num_extensions = 1};
    context->vulkan = pl_vulkan_create(context->log, &wishes);
    return context->vulkan != NULL;
}

/* Handing over */

static void push_description(lua_State *L, void *handle, const char *const *extensions, int count,
                             int owner) {
    lua_newtable(L);
    lua_pushlightuserdata(L, handle);
    lua_setfield(L, -2, "handle");
    lua_pushvalue(L, owner);
    lua_setfield(L, -2, "owner");
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        lua_pushstring(L, extensions[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "extensions");
}

static void call_or_raise(lua_State *L, int arguments) {
    lua_call(L, arguments, 2);
    if (lua_isnil(L, -2)) lua_error(L);
    lua_pop(L, 1);
}

static void adopt_instance(lua_State *L, pl_vk_inst instance, int owner) {
    lua_getglobal(L, "require");
    lua_pushliteral(L, "vkpresent");
    lua_call(L, 1, 1);
    lua_getfield(L, -1, "adopt_instance");
    push_description(L, instance->instance, instance->extensions, instance->num_extensions, owner);
    lua_pushfstring(L, "1.%d", (int)VK_VERSION_MINOR(instance->api_version));
    lua_setfield(L, -2, "api_version");
    call_or_raise(L, 1);
}

/* The instance is on top of the stack. */
static void adopt_device(lua_State *L, pl_vulkan vulkan, int owner) {
    lua_getfield(L, -1, "adopt_device");
    lua_pushvalue(L, -2);
    push_description(L, vulkan->device, vulkan->extensions, vulkan->num_extensions, owner);
    lua_pushlightuserdata(L, vulkan->phys_device);
    lua_setfield(L, -2, "gpu");
    lua_newtable(L);
    lua_newtable(L);
    lua_pushinteger(L, vulkan->queue_graphics.index); /* libplacebo's name for the family */
    lua_setfield(L, -2, "family");
    lua_setfield(L, -2, "graphics");
    lua_setfield(L, -2, "queues");
    call_or_raise(L, 2);
}

static void lock_queue(void *context, uint32_t family, uint32_t index) {
    pl_vulkan vulkan = ((Context *)context)->vulkan;
    vulkan->lock_queue(vulkan, (int)family, (int)index);
}

static void unlock_queue(void *context, uint32_t family, uint32_t index) {
    pl_vulkan vulkan = ((Context *)context)->vulkan;
    vulkan->unlock_queue(vulkan, (int)family, (int)index);
}

/* The first upvalue of the module's functions finds a device's context, and keeps neither alive. */
static int create_device(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_settop(L, 1);
    Context *context = push_context(L);
    if (!create_handles(L, context, 1)) return luaL_error(L, "libplacebo could not create a device");
    adopt_instance(L, context->instance, 2);
    adopt_device(L, context->vulkan, 2);
    vkpresent_api(L)->share_queues(L, -1, &(VkpresentQueueLock){lock_queue, unlock_queue, context});
    lua_pushvalue(L, -1);
    lua_pushlightuserdata(L, context);
    lua_rawset(L, lua_upvalueindex(1));
    return 1;
}

/* The scaler is an object of vkpresent's, so it goes before the device, and so before the context. */

typedef struct {
    pl_vulkan vulkan;
    pl_renderer renderer;
    pl_tex texture;
    struct pl_frame picture;
    uint64_t generation; /* of the images that `targets` wrap */
    pl_tex targets[MOST_IMAGES];
} Scaler;

static const VkImageLayout LAYOUT = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;

static void forget_targets(Scaler *scaler) {
    for (int i = 0; i < MOST_IMAGES; i++) pl_tex_destroy(scaler->vulkan->gpu, &scaler->targets[i]);
}

static void release_scaler(void *state, VkDevice device) {
    Scaler *scaler = state;
    (void)device;
    forget_targets(scaler);
    pl_tex_destroy(scaler->vulkan->gpu, &scaler->texture);
    pl_renderer_destroy(&scaler->renderer);
}

static pl_tex wrap_image(Scaler *scaler, const VkpresentLoan *loan) {
    const VkpresentFrame *frame = &loan->frame;
    if (frame->image_index >= MOST_IMAGES) return NULL;
    if (scaler->generation != frame->generation) forget_targets(scaler);
    scaler->generation = frame->generation;
    pl_tex *target = &scaler->targets[frame->image_index];
    if (!*target)
        *target =
            pl_vulkan_wrap(scaler->vulkan->gpu,
                           pl_vulkan_wrap_params(.image = frame->image, .width = (int)frame->extent.width,
                                                 .height = (int)frame->extent.height, .format = frame->format,
                                                 .usage = loan->usage));
    return *target;
}

/* libplacebo 5 gave its two calls a struct of arguments. */
#if PL_API_VER >= 229
#define LEND(gpu, target, from, wait)                                                                        \
    pl_vulkan_release_ex(gpu,                                                                                \
                         pl_vulkan_release_params(.tex = (target), .layout = (from),                         \
                                                  .qf = VK_QUEUE_FAMILY_IGNORED, .semaphore.sem = (wait)))
#define TAKE_BACK(gpu, target, signal)                                                                       \
    pl_vulkan_hold_ex(gpu, pl_vulkan_hold_params(.tex = (target), .layout = LAYOUT,                          \
                                                 .qf = VK_QUEUE_FAMILY_IGNORED, .semaphore.sem = (signal)))
#else
#define LEND(gpu, target, from, wait) pl_vulkan_release(gpu, target, from, (pl_vulkan_sem){.sem = (wait)})
#define TAKE_BACK(gpu, target, signal) pl_vulkan_hold(gpu, target, LAYOUT, (pl_vulkan_sem){.sem = (signal)})
#endif

static VkBool32 render(void *context, const VkpresentLoan *loan) {
    Scaler *scaler = context;
    pl_tex target = wrap_image(scaler, loan);
    if (!target) return VK_FALSE;
    struct pl_frame output = {
        .num_planes = 1,
        .planes = {{.texture = target, .components = 4, .component_mapping = {0, 1, 2, 3}}},
        .repr = pl_color_repr_rgb,
        .color = pl_color_space_srgb,
    };
    LEND(scaler->vulkan->gpu, target, loan->frame.layout, loan->wait);
    /* In one pass. With more, validation layers from before September 2025 report a false
     * WRITE_AFTER_PRESENT. */
    pl_render_image(scaler->renderer, &scaler->picture, &output, &pl_render_fast_params);
    return TAKE_BACK(scaler->vulkan->gpu, target, loan->signal); /* this submits */
}

static int draw(lua_State *L);

static const luaL_Reg METHODS[] = {{"draw", draw}, {NULL, NULL}};
static const VkpresentClass SCALER = {"scaler", sizeof(Scaler), METHODS, release_scaler};

static int draw(lua_State *L) {
    const VkpresentApi *api = vkpresent_api(L);
    Scaler *scaler = api->check_object(L, 1, &SCALER);
    /* It does cover the image. But libplacebo 7 would change an undefined layout without waiting for the
     * semaphore. */
    VkpresentSubmitter submitter = {scaler->vulkan->queue_graphics.index, LAYOUT, render, scaler,
                                    .covers_image = VK_FALSE};
    if (!api->submit_drawing(L, 2, 1, &submitter))
        return luaL_error(L, "libplacebo cannot draw into this frame; give the swapchain a UNORM format");
    return 0;
}

static int read_side(lua_State *L, const char *key) {
    lua_getfield(L, 2, key);
    lua_Integer side = lua_tointeger(L, -1);
    luaL_argcheck(L, side >= 1 && side <= 16384, 2, "an image has a width and a height");
    return (int)side;
}

static int new_scaler(lua_State *L) {
    luaL_checktype(L, 2, LUA_TTABLE);
    struct pl_plane_data pixels = {.type = PL_FMT_UNORM,
                                   .component_size = {8, 8, 8, 8},
                                   .component_map = {0, 1, 2, 3},
                                   .pixel_stride = 4};
    pixels.width = read_side(L, "width");
    pixels.height = read_side(L, "height");
    bool has_data = lua_getfield(L, 2, "data") == LUA_TSTRING;
    luaL_argcheck(L, has_data && lua_rawlen(L, -1) == (size_t)pixels.width * pixels.height * 4, 2,
                  "an image has 4 bytes of data for each pixel");
    pixels.pixels = lua_tostring(L, -1);
    lua_pushvalue(L, 1);
    luaL_argcheck(L, lua_rawget(L, lua_upvalueindex(1)) != LUA_TNIL, 1,
                  "a device from create_device is expected");
    const Context *context = lua_touserdata(L, -1);

    VkpresentDevice device;
    Scaler *scaler = vkpresent_api(L)->new_object(L, 1, &SCALER, &device);
    scaler->vulkan = context->vulkan;
    scaler->renderer = pl_renderer_create(context->log, context->vulkan->gpu);
    scaler->picture =
        (struct pl_frame){.num_planes = 1, .repr = pl_color_repr_rgb, .color = pl_color_space_srgb};
    if (!pl_upload_plane(context->vulkan->gpu, &scaler->picture.planes[0], &scaler->texture, &pixels))
        return luaL_error(L, "libplacebo could not upload the image");
    return 1;
}

int luaopen_placebo(lua_State *L);

int luaopen_placebo(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {
        {"create_device", create_device}, {"new_scaler", new_scaler}, {NULL, NULL}};
    luaL_newlibtable(L, FUNCTIONS);
    lua_newtable(L);
    lua_newtable(L);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
    luaL_setfuncs(L, FUNCTIONS, 1);
    return 1;
}
