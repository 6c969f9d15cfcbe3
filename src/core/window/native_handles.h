/* The window systems' own handles. None of their headers is needed to build. */
#ifndef VKP_NATIVE_HANDLES_H
#define VKP_NATIVE_HANDLES_H

#include "core/base/names.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct {
    VkpSurfacePlatform platform;
    uint64_t display; /* Display *, xcb_connection_t *, wl_display * or HINSTANCE */
    uint64_t window;  /* Window, xcb_window_t, wl_surface * or HWND */
} VkpNative;

/* The platform is VKP_SURFACE_BY_GLFW where the handles are not to be had. */
VkpNative vkp_native_of(VkpPlatform platform, GLFWwindow *window);

bool vkp_native_same_window(const VkpNative *a, const VkpNative *b);

/* The instance extension that makes surfaces of this platform. */
const char *vkp_native_extension(VkpSurfacePlatform platform);

VkResult vkp_native_create_surface(VkInstance instance, const VkpNative *native, VkSurfaceKHR *surface);

/* The same window by its XCB handles if it is Xlib's, and else as it is. */
VkpNative vkp_native_through_xcb(const VkpNative *native);

#endif
