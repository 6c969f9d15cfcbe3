#include "native_handles.h"

#include "core/base/system.h"

/* The beginning of Xlib's XErrorEvent. */
typedef struct {
    int type;
    void *display;
    unsigned long resource, serial;
    unsigned char error_code;
} XError;

typedef int (*XErrorHandler)(void *display, XError *error);

/* The create infos of all four platforms have this shape, and that of a headless surface is its beginning. */
typedef struct {
    VkStructureType sType;
    const void *pNext;
    VkFlags flags;
    uintptr_t display;
    union {
        uintptr_t pointer_sized;
        uint32_t xcb;
    } window;
} SurfaceInfo;

typedef VkResult(VKAPI_PTR *CreateSurface)(VkInstance, const SurfaceInfo *, const void *, VkSurfaceKHR *);

static const struct {
    const char *extension, *function;
    VkStructureType type;
} MAKERS[] = {
    [VKP_SURFACE_XLIB] = {"VK_KHR_xlib_surface", "vkCreateXlibSurfaceKHR",
                          VK_STRUCTURE_TYPE_XLIB_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_XCB] = {"VK_KHR_xcb_surface", "vkCreateXcbSurfaceKHR",
                         VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_WAYLAND] = {"VK_KHR_wayland_surface", "vkCreateWaylandSurfaceKHR",
                             VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_WIN32] = {"VK_KHR_win32_surface", "vkCreateWin32SurfaceKHR",
                           VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR},
    [VKP_SURFACE_HEADLESS] = {"VK_EXT_headless_surface", "vkCreateHeadlessSurfaceEXT",
                              VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT},
};

static const char XLIB[] = "libX11.so.6";

static XErrorHandler earlier_handler;
static uint64_t guarded_display, missed_window;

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
    uintptr_t (*get_display)(void) = (uintptr_t(*)(void))vkp_find_symbol(NULL, display_accessor);
    uintptr_t (*get_window)(GLFWwindow *) =
        (uintptr_t(*)(GLFWwindow *))vkp_find_symbol(NULL, window_accessor);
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

VkResult vkp_native_create_surface(VkInstance instance, const VkpNative *native, VkSurfaceKHR *surface) {
    CreateSurface create = (CreateSurface)vkGetInstanceProcAddr(instance, MAKERS[native->platform].function);
    SurfaceInfo info = {.sType = MAKERS[native->platform].type, .display = (uintptr_t)native->display};
    if (native->platform == VKP_SURFACE_XCB)
        info.window.xcb = (uint32_t)native->window;
    else
        info.window.pointer_sized = (uintptr_t)native->window;
    return create ? create(instance, &info, NULL, surface) : VK_ERROR_EXTENSION_NOT_PRESENT;
}

static void *xlib_function(const VkpNative *native, const char *name) {
    return native->platform == VKP_SURFACE_XLIB ? vkp_find_symbol(XLIB, name) : NULL;
}

void vkp_native_catch_up(const VkpNative *native) {
    int (*sync)(uintptr_t, int) = (int (*)(uintptr_t, int))xlib_function(native, "XSync");
    if (sync) sync((uintptr_t)native->display, false);
    if (native->platform != VKP_SURFACE_WAYLAND) return;
    int (*round_trip)(uintptr_t) =
        (int (*)(uintptr_t))vkp_find_symbol("libwayland-client.so.0", "wl_display_roundtrip");
    if (round_trip) round_trip((uintptr_t)native->display);
}

void vkp_native_withdraw(const VkpNative *native) {
    int (*screen_of)(uintptr_t) = (int (*)(uintptr_t))xlib_function(native, "XDefaultScreen");
    int (*withdraw)(uintptr_t, uintptr_t, int) =
        (int (*)(uintptr_t, uintptr_t, int))xlib_function(native, "XWithdrawWindow");
    if (!screen_of || !withdraw) return;
    withdraw((uintptr_t)native->display, (uintptr_t)native->window, screen_of((uintptr_t)native->display));
    vkp_native_catch_up(native);
}

static int on_x_error(void *display, XError *error) {
    enum { BAD_WINDOW = 3, BAD_DRAWABLE = 9 };
    bool is_missing = error->error_code == BAD_WINDOW || error->error_code == BAD_DRAWABLE;
    if (!is_missing || (uintptr_t)display != guarded_display) return earlier_handler(display, error);
    missed_window = error->resource;
    return 0;
}

void vkp_native_ignore_missing_windows(void) {
    uintptr_t (*get_display)(void) = (uintptr_t(*)(void))vkp_find_symbol(NULL, "glfwGetX11Display");
    XErrorHandler (*set_handler)(XErrorHandler) =
        (XErrorHandler(*)(XErrorHandler))vkp_find_symbol(XLIB, "XSetErrorHandler");
    if (!get_display || !set_handler) return;
    guarded_display = get_display();
    earlier_handler = set_handler(on_x_error);
}

bool vkp_native_was_missed(const VkpNative *native) {
    if (!is_x11(native) || native->window != missed_window) return false;
    missed_window = 0;
    return true;
}
