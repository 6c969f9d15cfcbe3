/* The window systems' own handles. None of their headers is needed to build. */
#ifndef VKP_NATIVE_HANDLES_H
#define VKP_NATIVE_HANDLES_H

#include "core/base/names.h"
#include "core/base/system.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct {
    VkpSurfacePlatform platform;
    uint64_t display; /* Display *, xcb_connection_t *, wl_display * or HINSTANCE */
    uint64_t window;  /* Window, xcb_window_t, wl_surface * or HWND */
} VkpNative;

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
} VkpSurfaceInfo;

/* A function that only some builds or versions of GLFW have, or NULL. */
static inline void *vkp_glfw_symbol(const char *name) {
    return vkp_find_symbol_beside(glfwGetVersionString(), name);
}

/* The platform is VKP_SURFACE_BY_GLFW where the handles are not to be had. */
VkpNative vkp_native_of(VkpPlatform platform, GLFWwindow *window);

bool vkp_native_same_window(const VkpNative *a, const VkpNative *b);

/* The instance extension that makes surfaces of this platform. */
const char *vkp_native_extension(VkpSurfacePlatform platform);

VkResult vkp_native_create_surface(VkInstance instance, const VkpNative *native, VkSurfaceKHR *surface);

/* The same window by its XCB handles if it is Xlib's, and else as it is. */
VkpNative vkp_native_through_xcb(const VkpNative *native);

#endif
