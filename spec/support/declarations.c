/* The module declares what it uses of Xlib and libwayland by itself, so that it builds without their headers.
 * This file compiles only while those declarations agree with the real ones. */
#include "core/window/native_handles.h"
#include "core/window/wayland_client.h"
#include "core/window/xlib.h"

#include <X11/Xatom.h>
#include <X11/Xlib-xcb.h>
#include <X11/Xlibint.h>
#include <wayland-client.h>

#include <vulkan/vulkan_wayland.h>
#include <vulkan/vulkan_xcb.h>
#include <vulkan/vulkan_xlib.h>

#define SAME(ours, theirs) _Static_assert((long)(ours) == (long)(theirs), #ours " is not " #theirs)

#define FIELD(Ours, ours, Theirs, theirs)                                                                    \
    SAME(offsetof(Ours, ours), offsetof(Theirs, theirs));                                                    \
    SAME(sizeof(__typeof__(((Ours *)0)->ours)), sizeof(__typeof__(((Theirs *)0)->theirs)))

FIELD(VkpXEvent, fields.type, XEvent, type);
FIELD(VkpXEvent, fields.display, XEvent, xany.display);
FIELD(VkpXEvent, fields.window, XEvent, xvisibility.window);
FIELD(VkpXEvent, fields.window, XEvent, xclient.window);
FIELD(VkpXEvent, fields.message_type, XEvent, xclient.message_type);
FIELD(VkpXEvent, fields.format, XEvent, xclient.format);
FIELD(VkpXEvent, fields.data, XEvent, xclient.data.l);
SAME(sizeof(VkpXEvent), sizeof(XEvent));

FIELD(VkpXAttributes, depth, XWindowAttributes, depth);
FIELD(VkpXAttributes, all_event_masks, XWindowAttributes, all_event_masks);
FIELD(VkpXAttributes, override_redirect, XWindowAttributes, override_redirect);
SAME(sizeof(VkpXAttributes), sizeof(XWindowAttributes));

FIELD(VkpXError, resource, XErrorEvent, resourceid);
FIELD(VkpXError, error_code, XErrorEvent, error_code);

FIELD(VkpWlMessage, name, struct wl_message, name);
FIELD(VkpWlMessage, signature, struct wl_message, signature);
FIELD(VkpWlMessage, types, struct wl_message, types);
SAME(sizeof(VkpWlMessage), sizeof(struct wl_message));

FIELD(VkpWlInterface, name, struct wl_interface, name);
FIELD(VkpWlInterface, version, struct wl_interface, version);
FIELD(VkpWlInterface, request_count, struct wl_interface, method_count);
FIELD(VkpWlInterface, requests, struct wl_interface, methods);
FIELD(VkpWlInterface, event_count, struct wl_interface, event_count);
FIELD(VkpWlInterface, events, struct wl_interface, events);
SAME(sizeof(VkpWlInterface), sizeof(struct wl_interface));

FIELD(VkpSurfaceInfo, display, VkXlibSurfaceCreateInfoKHR, dpy);
FIELD(VkpSurfaceInfo, window.pointer_sized, VkXlibSurfaceCreateInfoKHR, window);
FIELD(VkpSurfaceInfo, display, VkXcbSurfaceCreateInfoKHR, connection);
FIELD(VkpSurfaceInfo, window.xcb, VkXcbSurfaceCreateInfoKHR, window);
FIELD(VkpSurfaceInfo, display, VkWaylandSurfaceCreateInfoKHR, display);
FIELD(VkpSurfaceInfo, window.pointer_sized, VkWaylandSurfaceCreateInfoKHR, surface);

SAME(VKP_X_ATOM, XA_ATOM);
SAME(VKP_X_CARDINAL, XA_CARDINAL);
SAME(VKP_X_WINDOW, XA_WINDOW);
SAME(VKP_X_BAD_WINDOW, BadWindow);
SAME(VKP_X_BAD_DRAWABLE, BadDrawable);
SAME(VKP_X_VISIBILITY_NOTIFY, VisibilityNotify);
SAME(VKP_X_CLIENT_MESSAGE, ClientMessage);
SAME(VKP_X_SUBSTRUCTURE_NOTIFY, SubstructureNotifyMask);
SAME(VKP_X_SUBSTRUCTURE_REDIRECT, SubstructureRedirectMask);
SAME(VKP_WL_DISPLAY_SYNC, WL_DISPLAY_SYNC);
SAME(VKP_WL_DISPLAY_GET_REGISTRY, WL_DISPLAY_GET_REGISTRY);
SAME(VKP_WL_REGISTRY_BIND, WL_REGISTRY_BIND);

/* This warning takes any pointer for any other, and objects to every other difference between two functions.
 */
#pragma GCC diagnostic error "-Wcast-function-type"

#define CAST_X(name, ...) (void)(__typeof__(vkp_xlib.name))(name);
#define CAST_WL(name, member, ...) (void)(__typeof__(((VkpWlQueue *)0)->member))(name);

void compare_functions(void);

void compare_functions(void) {
    VKP_X_FUNCTIONS(CAST_X)
    VKP_WL_FUNCTIONS(CAST_WL)
    (void)(VkpXGetXcbConnection)XGetXCBConnection;
    (void)(VkpXErrorHandler)(XErrorHandler)0;
    (void)(VkpXErrorDecoder)(__typeof__(XESetWireToError(NULL, 0, NULL)))0;
    (void)(VkpXIOErrorHandler)(XIOErrorHandler)0;
    (void)(VkpXExitHandler)(XIOErrorExitHandler)0;
}
