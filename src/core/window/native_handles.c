#include "native_handles.h"

#include "core/trace/trace.h"
#include "xlib.h"
#include <inttypes.h>

typedef VkResult(VKAPI_PTR *CreateSurface)(VkInstance, const VkpSurfaceInfo *, const void *, VkSurfaceKHR *);

static const struct {
    const char *extension, *function, *display_member, *window_member;
    VkStructureType type;
} MAKERS[] = {
    [VKP_SURFACE_XLIB] = {"VK_KHR_xlib_surface", "vkCreateXlibSurfaceKHR", "dpy", "window",
                          VK_STRUCTURE_TYPE_XLIB_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_XCB] = {"VK_KHR_xcb_surface", "vkCreateXcbSurfaceKHR", "connection", "window",
                         VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_WAYLAND] = {"VK_KHR_wayland_surface", "vkCreateWaylandSurfaceKHR", "display", "surface",
                             VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_WIN32] = {"VK_KHR_win32_surface", "vkCreateWin32SurfaceKHR", "hinstance", "hwnd",
                           VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_HEADLESS] = {"VK_EXT_headless_surface", "vkCreateHeadlessSurfaceEXT", NULL, NULL,
                              VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT},
};

#ifdef _WIN32

#define GLFW_EXPOSE_NATIVE_WIN32
#include <GLFW/glfw3native.h>

VkpNative vkp_native_of(VkpPlatform platform, GLFWwindow *window) {
    (void)platform;
    HWND handle = glfwGetWin32Window(window);
    return (VkpNative){VKP_SURFACE_WIN32, (uintptr_t)GetWindowLongPtrW(handle, GWLP_HINSTANCE),
                       (uintptr_t)handle};
}

#else

/* GLFW has the accessors only of the platforms that it was built for. */
static VkpNative look_up(GLFWwindow *window, VkpSurfacePlatform platform, const char *display_accessor,
                         const char *window_accessor) {
    uintptr_t (*get_display)(void) = (uintptr_t(*)(void))vkp_glfw_symbol(display_accessor);
    uintptr_t (*get_window)(GLFWwindow *) = (uintptr_t(*)(GLFWwindow *))vkp_glfw_symbol(window_accessor);
    return get_display && get_window ? (VkpNative){platform, get_display(), get_window(window)}
                                     : (VkpNative){0};
}

VkpNative vkp_native_of(VkpPlatform platform, GLFWwindow *window) {
    switch (platform) {
    case VKP_X11: return look_up(window, VKP_SURFACE_XLIB, "glfwGetX11Display", "glfwGetX11Window");
    case VKP_WAYLAND:
        return look_up(window, VKP_SURFACE_WAYLAND, "glfwGetWaylandDisplay", "glfwGetWaylandWindow");
    default: return (VkpNative){0};
    }
}

#endif

static bool is_x11(const VkpNative *native) {
    return native->platform == VKP_SURFACE_XLIB || native->platform == VKP_SURFACE_XCB;
}

bool vkp_native_same_window(const VkpNative *a, const VkpNative *b) {
    return a->window != 0 && a->window == b->window &&
           (a->platform == b->platform || (is_x11(a) && is_x11(b)));
}

const char *vkp_native_extension(VkpSurfacePlatform platform) {
    return MAKERS[platform].extension;
}

static const char *traced_info(const VkpNative *native) {
    if (native->platform == VKP_SURFACE_HEADLESS) return "{ }";
    VkpText *text = vkp_trace_text();
    vkp_text_add(text, "{ %s = %#" PRIx64 ", %s = %#" PRIx64 " }", MAKERS[native->platform].display_member,
                 native->display, MAKERS[native->platform].window_member, native->window);
    return text->data;
}

VkResult vkp_native_create_surface(VkInstance instance, const VkpNative *native, VkSurfaceKHR *surface) {
    CreateSurface create = (CreateSurface)vkGetInstanceProcAddr(instance, MAKERS[native->platform].function);
    VkpSurfaceInfo info = {.sType = MAKERS[native->platform].type, .display = (uintptr_t)native->display};
    if (native->platform == VKP_SURFACE_XCB)
        info.window.xcb = (uint32_t)native->window;
    else
        info.window.pointer_sized = (uintptr_t)native->window;
    if (!create) return VK_ERROR_EXTENSION_NOT_PRESENT;
    VkResult result = create(instance, &info, NULL, surface);
    VKP_TRACE("%s(%s, %s) -> %s", MAKERS[native->platform].function, VKP_TRACE_POINTER(instance),
              traced_info(native), VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*surface)));
    return result;
}

VkpNative vkp_native_through_xcb(const VkpNative *native) {
    void *display = (void *)(uintptr_t)native->display; // NOLINT(performance-no-int-to-ptr)
    void *connection = native->platform == VKP_SURFACE_XLIB ? vkp_xlib_connection_of(display) : NULL;
    return connection ? (VkpNative){VKP_SURFACE_XCB, (uintptr_t)connection, native->window} : *native;
}
