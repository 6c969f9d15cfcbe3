#include "connection.h"

#include "core/base/system.h"
#include "xlib.h"
#include <errno.h>

static struct {
    void *display;
    int (*get_error)(void *);
    int (*flush)(void *);
    int (*round_trip)(void *);
} wayland;

static void attach_to_wayland(void) {
    static const char LIBRARY[] = "libwayland-client.so.0";
    void *(*get_display)(void) = (void *(*)(void))vkp_find_symbol(NULL, "glfwGetWaylandDisplay");
    wayland.get_error = (int (*)(void *))vkp_find_symbol(LIBRARY, "wl_display_get_error");
    wayland.flush = (int (*)(void *))vkp_find_symbol(LIBRARY, "wl_display_flush");
    wayland.round_trip = (int (*)(void *))vkp_find_symbol(LIBRARY, "wl_display_roundtrip");
    if (get_display && wayland.get_error && wayland.flush && wayland.round_trip)
        wayland.display = get_display();
}

bool vkp_connection_attach(VkpPlatform platform) {
    if (platform == VKP_WAYLAND) attach_to_wayland();
    return platform != VKP_X11 || vkp_xlib_attach();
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
