#include "surface.h"

#include <string.h>

static bool require_extension(const VkpInstance *instance, const char *extension, VkpError *error) {
    if (vkp_instance_has(instance, extension)) return true;
    if (instance->is_adopted)
        return VKP_FAIL(error, VKP_UNSUPPORTED, "this surface " VKP_OWNER_MUST_ENABLE, extension, "instance");
    if (vkp_instance_has(instance, VK_KHR_SURFACE_EXTENSION_NAME))
        return VKP_FAIL(error, VKP_UNSUPPORTED, "this kind of surface needs %s, which no driver here offers",
                        extension);
    return VKP_FAIL(
        error, VKP_UNSUPPORTED,
        "a surface needs %s, but the instance has no surface extensions: it was created offscreen, or "
        "no driver here can present",
        extension);
}

/* GLFW goes by what the loader offers, and not by what the instance has. */
static bool require_those_of_glfw(const VkpInstance *instance, VkpError *error) {
    VkpArena arena = {0};
    VkpStrings needed = {0};
    bool has_all = vkp_display_required_extensions(&arena, &needed, error);
    for (uint32_t i = 0; has_all && i < needed.count; i++)
        has_all = require_extension(instance, needed.items[i], error);
    vkp_arena_free(&arena);
    return has_all;
}

static bool create_by_glfw(VkpSurface *surface, VkpError *error) {
    if (!require_extension(surface->instance, VK_KHR_SURFACE_EXTENSION_NAME, error)) return false;
    if (surface->instance->is_adopted && !require_those_of_glfw(surface->instance, error)) return false;
    VkResult result =
        glfwCreateWindowSurface(surface->instance->handle, surface->window->handle, NULL, &surface->handle);
    VKP_TRACE("glfwCreateWindowSurface(%s, %s) -> %s", VKP_TRACE_POINTER(surface->instance->handle),
              VKP_TRACE_POINTER(surface->window->handle),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(surface->handle)));
    if (VKP_CREATE(result, "glfwCreateWindowSurface", surface->handle, error)) return true;
    if (result == VK_ERROR_EXTENSION_NOT_PRESENT)
        vkp_display_error(error, VKP_UNSUPPORTED, "no driver here can present to this window system");
    return false;
}

/* More drivers have XCB surfaces than Xlib ones, and the instance offers what any one of them has. A
 * stranger's Display is looked into only where there is no other way. */
static VkpNative choose_handles(const VkpSurface *surface, const VkpNative *given) {
    bool prefers_xcb =
        surface->window || !vkp_instance_has(surface->instance, vkp_native_extension(VKP_SURFACE_XLIB));
    bool has_xcb = vkp_instance_has(surface->instance, vkp_native_extension(VKP_SURFACE_XCB));
    return prefers_xcb && has_xcb ? vkp_native_through_xcb(given) : *given;
}

/* Before GLFW makes a surface it has the loader list its extensions twice more, which slows start-up by 2%.
 */
static bool can_bypass_glfw(const VkpInstance *instance, VkpSurfacePlatform platform) {
    return platform != VKP_SURFACE_BY_GLFW && platform != VKP_SURFACE_WIN32 &&
           vkp_instance_has(instance, vkp_native_extension(platform));
}

static bool create_handle(VkpSurface *surface, VkpError *error) {
    if (surface->window) vkp_window_measure(surface->window);
    if (surface->window && surface->window->gone)
        return VKP_FAIL(error, VKP_SURFACE_LOST, "%s", vkp_window_why_gone());
    bool is_glfws = surface->window && surface->native.platform == VKP_SURFACE_BY_GLFW;
    VkpNative native = choose_handles(surface, is_glfws ? &surface->window->native : &surface->native);
    if (is_glfws && !can_bypass_glfw(surface->instance, native.platform))
        return create_by_glfw(surface, error);
    return require_extension(surface->instance, vkp_native_extension(native.platform), error) &&
           require_extension(surface->instance, VK_KHR_SURFACE_EXTENSION_NAME, error) &&
           VKP_CREATE(vkp_native_create_surface(surface->instance->handle, &native, &surface->handle),
                      "creating the surface", surface->handle, error);
}

void vkp_surface_forget(VkpSurface *surface) {
    if (surface->handle && !surface->is_adopted)
        vkDestroySurfaceKHR(surface->instance->handle, surface->handle, NULL);
    surface->handle = VK_NULL_HANDLE;
    VKP_EACH(link, &surface->node.dependents) {
        if (link->node->type == VKP_SURFACE) ((VkpSurface *)link->node)->handle = VK_NULL_HANDLE;
    }
}

static void release_surface(VkpNode *node) {
    vkp_surface_forget((VkpSurface *)node);
}

VkpSurface *vkp_surface_create(VkpInstance *instance, VkpWindow *window, VkpNative native, VkpError *error) {
    VkpSurface *surface =
        vkp_node_new(instance->node.graph, VKP_SURFACE, sizeof *surface, release_surface, error);
    if (!surface) return NULL;
    surface->instance = instance;
    surface->window = window;
    surface->native = native;
    if (!create_handle(surface, error)) return vkp_node_abandon(&surface->node);
    return vkp_node_admit(&surface->node, &instance->node, window ? &window->node : NULL);
}

static bool is_same_handle(const VkpSurface *a, const VkpSurface *b) {
    return a->handle && a->handle == b->handle && a->instance->handle == b->instance->handle;
}

VkpSurface *vkp_surface_adopt(VkpInstance *instance, uint64_t handle, VkpNative native, VkpError *error) {
    if (!require_extension(instance, VK_KHR_SURFACE_EXTENSION_NAME, error)) return NULL;
    VkpSurface *surface =
        vkp_node_new(instance->node.graph, VKP_SURFACE, sizeof *surface, release_surface, error);
    if (!surface) return NULL;
    surface->instance = instance;
    surface->is_adopted = true;
    surface->native = native;
    memcpy(&surface->handle, &handle, sizeof handle); /* a pointer or an integer, but always of 64 bits */
    VKP_EACH_OF_TYPE(link, instance->node.graph, VKP_SURFACE) {
        VkpSurface *other = (VkpSurface *)link->node;
        if (!other->is_adopted && is_same_handle(surface, other)) surface->original = other;
    }
    return vkp_node_admit(&surface->node, &instance->node,
                          surface->original ? &surface->original->node : NULL);
}

bool vkp_surface_revive(VkpSurface *surface, VkpError *error) {
    if (surface->handle) return true;
    if (surface->is_adopted)
        return VKP_FAIL(
            error, VKP_SURFACE_LOST,
            "the adopted surface was lost: its owner has to make another, to be adopted in its place");
    if (create_handle(surface, error)) return true;
    VkpText cause = error->message;
    return VKP_FAIL(error, VKP_SURFACE_LOST, "the surface was lost, and a new one could not be made: %s",
                    cause.data);
}

bool vkp_surface_shares_window(const VkpSurface *a, const VkpSurface *b) {
    if (a->original) a = a->original;
    if (b->original) b = b->original;
    return a == b || is_same_handle(a, b) || (a->window && a->window == b->window) ||
           vkp_native_same_window(&a->native, &b->native);
}

VkpSurfacePlatform vkp_surface_platform(const VkpSurface *surface) {
    return surface->native.platform == VKP_SURFACE_BY_GLFW && surface->window
               ? surface->window->native.platform
               : surface->native.platform;
}

bool vkp_surface_is_supported(VkpSurface *surface, VkPhysicalDevice gpu, uint32_t family, bool *supported,
                              VkpError *error) {
    VkBool32 answer = VK_FALSE;
    bool answered = vkp_surface_revive(surface, error) &&
                    vkp_check(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface->handle, &answer),
                              "vkGetPhysicalDeviceSurfaceSupportKHR", error);
    *supported = answered && answer;
    return answered;
}

VkpWindowFacts vkp_window_facts(const VkpSurface *surface) {
    const VkpWindow *window = surface->window;
    return window ? (VkpWindowFacts){true, window->transparent, window->framebuffer} : (VkpWindowFacts){0};
}
