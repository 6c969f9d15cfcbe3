#include "surface_type.h"

#include "bind/runtime/handle.h"
#include "bind/values/adoption.h"
#include "bind/values/options.h"
#include "bind/values/support_push.h"
#include "core/device/queue.h"
#include "window_native.h"

static VkpSurface *self(lua_State *L) {
    return bind_check(L, 1, VKP_SURFACE);
}

VkpSurface *bind_check_surface(lua_State *L, int index, const VkpInstance *instance) {
    VkpSurface *surface = bind_check(L, index, VKP_SURFACE);
    if (surface->instance != instance) bind_raise(L, "surface belongs to a different instance");
    return surface;
}

VkpSurface *bind_optional_surface(lua_State *L, int index, const VkpInstance *instance) {
    return lua_isnil(L, index) ? NULL : bind_check_surface(L, index, instance);
}

static int surface_handle(lua_State *L) {
    return bind_return_handle(L, VKP_HANDLE_BITS(self(L)->handle));
}

static int surface_instance(lua_State *L) {
    return bind_return_needed(L, VKP_SURFACE, BIND_NEEDED);
}

static int surface_window(lua_State *L) {
    if (!self(L)->is_adopted) return bind_return_needed(L, VKP_SURFACE, BIND_ALSO_NEEDED);
    lua_pushnil(L);
    return 1;
}

static const char *platform_name(const VkpSurface *surface) {
    if (surface->is_adopted) return "adopted";
    const char *name = vkp_name_of(VKP_SURFACE_PLATFORMS, vkp_surface_platform(surface), NULL);
    return name ? name : vkp_name_of(VKP_PLATFORMS, vkp_display_platform(), NULL);
}

static int surface_platform(lua_State *L) {
    lua_pushstring(L, platform_name(self(L)));
    return 1;
}

static bool query(const VkpVulkan *vulkan, const VkpSurface *surface, const VkpGpu *gpu, uint32_t family,
                  BindScratch *scratch, VkpSupport *support) {
    if (!vkp_support_query(vulkan, surface->handle, &scratch->arena, support, &scratch->error)) return false;
    vkp_support_set_families(support, family != gpu->roles[VKP_GRAPHICS], gpu->families[family].flags);
    vkp_leave_out_not_enabled(vulkan, support);
    return true;
}

static bool query_for_device(lua_State *L, BindScratch *scratch, VkpSupport *support) {
    VkpDevice *device = bind_check(L, 2, VKP_DEVICE);
    VkpSurface *surface = bind_check_surface(L, 1, device->instance);
    uint32_t family;
    return vkp_device_present_family(device, surface, &family, &scratch->error) &&
           query(&device->vulkan, surface, &device->gpu, family, scratch, support);
}

static bool query_for_gpu(lua_State *L, BindScratch *scratch, VkpSupport *support) {
    VkpRequirements *requirements = bind_allocate(L, scratch, 1, sizeof *requirements);
    requirements->gpu = bind_read_selector(L, scratch, 2, &BIND_DEVICE_OPTIONS, "gpu");
    VkpSurface *surface = self(L);
    const VkpGpu *gpu =
        vkp_gpu_choose(surface->instance, surface, requirements, &scratch->arena, &scratch->error);
    if (!gpu) return false;
    VkpVulkan vulkan = vkp_vulkan_for_gpu(surface->instance, gpu);
    return query(&vulkan, surface, gpu, gpu->roles[VKP_PRESENT], scratch, support);
}

static int surface_support(lua_State *L) {
    self(L);
    BindScratch *scratch = bind_scratch(L, 2);
    VkpSupport support;
    if (!(bind_to_handle(L, 2) ? query_for_device : query_for_gpu)(L, scratch, &support))
        return bind_failure(L, &scratch->error);
    bind_push_support(L, &support);
    return 1;
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpSurface *surface = (const VkpSurface *)node;
    vkp_text_add(text, " (%s%s", platform_name(surface), surface->window ? ", on the window " : "");
    if (surface->window) vkp_text_add_quoted(text, surface->window->title);
    vkp_text_add(text, ")");
}

static const luaL_Reg METHODS[] = {
    {"handle", surface_handle},     {"instance", surface_instance}, {"window", surface_window},
    {"platform", surface_platform}, {"support", surface_support},   {NULL, NULL},
};

static const BindClass CLASS = {"surface", VKP_SURFACE, METHODS, describe};

/* Puts the window that the handles belong to, if it is ours, in their place on the stack. */
static VkpWindow *resolve_handles(lua_State *L, const VkpGraph *graph, const VkpNative *native) {
    bind_check_native_origin(L, 2);
    VkpWindow *window = vkp_window_find(graph, native);
    if (!window) return NULL;
    bind_push_object(L, &window->node);
    if (lua_isnil(L, -1))
        bind_raise(L, "window was dropped, and is about to be destroyed by the garbage collector");
    lua_replace(L, 2);
    return window;
}

int bind_create_surface(lua_State *L) {
    bind_check(L, 1, VKP_INSTANCE);
    BindScratch *scratch = bind_scratch(L, 2);
    bool by_handles = lua_istable(L, 2);
    VkpNative native = by_handles ? bind_read_native(L, scratch, 2) : (VkpNative){0};
    bind_new_handle(L, &CLASS, &CLASS);
    VkpInstance *instance = bind_check(L, 1, VKP_INSTANCE);
    VkpWindow *window =
        by_handles ? resolve_handles(L, instance->node.graph, &native) : bind_check(L, 2, VKP_WINDOW);
    return bind_adopt(L, vkp_surface_create(instance, window, native, &scratch->error), 1, window ? 2 : 0,
                      &scratch->error);
}

int bind_adopt_surface(lua_State *L) {
    bind_check(L, 1, VKP_INSTANCE);
    BindScratch *scratch = bind_scratch(L, 2);
    uint64_t handle = bind_read_foreign_surface(L, scratch, 2);
    int given = bind_push_option(L, 2, "native");
    if (!lua_isnil(L, given)) bind_check_table(L, given, "native");
    VkpNative native = lua_isnil(L, given) ? (VkpNative){0} : bind_read_native(L, scratch, given);
    int owner = bind_push_option(L, 2, "owner");
    bind_new_handle(L, &CLASS, &CLASS);
    if (!lua_isnil(L, given)) bind_check_native_origin(L, given);
    VkpSurface *surface = vkp_surface_adopt(bind_check(L, 1, VKP_INSTANCE), handle, native, &scratch->error);
    return bind_adopt_foreign(L, surface, surface ? surface->original : NULL, 1, owner, &scratch->error);
}
