#include "connection.h"

#include "native_handles.h"
#include "wayland_client.h"
#include "xlib.h"
#include <errno.h>

static VkpWlQueue wayland; /* only its display and functions are used */

static void attach_to_wayland(void) {
#ifndef _WIN32
    void *(*get_display)(void) = (void *(*)(void))vkp_glfw_symbol("glfwGetWaylandDisplay");
    if (get_display && vkp_wl_find_functions(&wayland)) wayland.display = get_display();
#endif
}

bool vkp_connection_attach(VkpPlatform platform, VkpError *error) {
    if (platform == VKP_WAYLAND) attach_to_wayland();
    return platform != VKP_X11 || vkp_xlib_attach(error);
}

/* libwayland notes a closed connection only when it reads, and GLFW does not read while it cannot write. */
static bool is_wayland_broken(void) {
    return (wayland.flush(wayland.display) < 0 && errno == EPIPE) || wayland.get_error(wayland.display) != 0;
}

bool vkp_connection_is_broken(void) {
    return wayland.display ? is_wayland_broken() : vkp_xlib_is_disconnected();
}

void vkp_connection_catch_up(void) {
    if (vkp_connection_is_broken()) return;
    if (vkp_xlib.display) vkp_xlib.XSync(vkp_xlib.display, false);
    if (wayland.display) wayland.round_trip(wayland.display);
}
