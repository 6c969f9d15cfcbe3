#include "window.h"

#include "callbacks.h"
#include "core/base/clock.h"
#include <stdio.h>

enum { WINDOW_BYTES = 512 << 10 };

/* How long a window manager gets to answer a request to minimise. Some never do. */
static const double MINIMIZING_TIMEOUT = 1;

static void release_window(VkpNode *node) {
    VkpWindow *window = (VkpWindow *)node;
    if (!window->handle) return;
    /* GLFW 3.4 goes on listening for a destroyed Wayland window's scale, and then writes to freed memory.
     * So take the window off the screen, and hear what is still on its way. */
    if (vkp_on_wayland()) vkp_window_hide(window);
    vkp_native_catch_up(&window->native);
    glfwDestroyWindow(window->handle);
    /* An X server drops the last requests of a process that ends, such as the one for the screen saver. */
    vkp_native_catch_up(&window->native);
}

static void fill_defaults(VkpWindow *window, const VkpWindowRequest *request) {
    (void)snprintf(window->title, sizeof window->title, "%s", request->title ? request->title : "vkpresent");
    window->size.width = request->width ? request->width : VKP_DEFAULT_WIDTH;
    window->size.height = request->height ? request->height : VKP_DEFAULT_HEIGHT;
    window->before_fullscreen = (VkRect2D){.offset = {64, 64}, .extent = window->size};
    window->resizable = vkp_switch_or(request->resizable, true);
    window->decorated = vkp_switch_or(request->decorated, true);
    window->transparent = vkp_switch_or(request->transparent, false);
    window->hidden = !vkp_switch_or(request->visible, true);
}

static void give_hints(const VkpWindow *window) {
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHint(GLFW_RESIZABLE, window->resizable);
    glfwWindowHint(GLFW_DECORATED, window->decorated);
    glfwWindowHint(GLFW_TRANSPARENT_FRAMEBUFFER, window->transparent);
    glfwWindowHint(GLFW_VISIBLE, !window->hidden);
    /* Otherwise a fullscreen window minimises itself when the user turns to the prompt. */
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
}

/* A fullscreen window takes the monitor's present mode, so that no mode is ever switched. */
static bool open_window(VkpWindow *window, GLFWmonitor *monitor, VkpError *error) {
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    int width = mode ? mode->width : (int)window->size.width,
        height = mode ? mode->height : (int)window->size.height;
    if (monitor) window->hidden = false;
    give_hints(window);
    if (mode) glfwWindowHint(GLFW_REFRESH_RATE, mode->refreshRate);
    window->handle = glfwCreateWindow(width, height, window->title, monitor, NULL);
    glfwDefaultWindowHints(); /* ours would hold for GLFW's other users too */
    if (!window->handle) vkp_display_error(error, "no_display", "cannot open a window");
    return window->handle != NULL;
}

VkpWindow *vkp_window_create(VkpGraph *graph, const VkpWindowRequest *request, VkpError *error) {
    if (!vkp_display_open((VkpPlatform)request->platform, error)) return NULL;
    bool fullscreen = request->fullscreen == VKP_YES;
    bool needs_monitor = fullscreen || request->monitor.has_index || request->monitor.name;
    GLFWmonitor *monitor = needs_monitor ? vkp_display_find_monitor(&request->monitor, error) : NULL;
    if (needs_monitor && !monitor) return NULL;

    VkpWindow *window = vkp_node_new(graph, VKP_WINDOW, sizeof *window, release_window, error);
    if (!window) return NULL;
    fill_defaults(window, request);
    if (!open_window(window, fullscreen ? monitor : NULL, error)) return vkp_node_abandon(&window->node);
    vkp_window_listen(window);
    if (monitor && !fullscreen && !vkp_on_wayland()) {
        VkOffset2D corner, inset = window->before_fullscreen.offset;
        glfwGetMonitorPos(monitor, &corner.x, &corner.y);
        glfwSetWindowPos(window->handle, corner.x + inset.x, corner.y + inset.y);
    }
    window->native = vkp_native_of(vkp_display_platform(), window->handle);
    vkp_window_measure(window);
    vkp_node_set_held_bytes(&window->node, WINDOW_BYTES);
    return vkp_node_admit(&window->node, NULL, NULL);
}

VkpWindow *vkp_window_find(const VkpGraph *graph, const VkpNative *native) {
    VKP_EACH(link, &graph->living) {
        VkpWindow *window = (VkpWindow *)link->node;
        if (link->node->type == VKP_WINDOW && vkp_native_same_window(&window->native, native)) return window;
    }
    return NULL;
}

void vkp_window_measure(VkpWindow *window) {
    if (window->gone) return;
    int width, height, pixels_wide, pixels_high;
    glfwGetWindowSize(window->handle, &width, &height);
    glfwGetFramebufferSize(window->handle, &pixels_wide, &pixels_high);
    window->gone = vkp_native_was_missed(&window->native);
    if (window->gone) {
        glfwSetWindowShouldClose(window->handle, GLFW_TRUE);
        vkp_window_note_close(window);
        return;
    }
    window->size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    window->framebuffer = (VkExtent2D){(uint32_t)pixels_wide, (uint32_t)pixels_high};
}

const char *vkp_window_obstacle(const VkpWindow *window) {
    if (window->minimized) return "minimised";
    if (!vkp_has_area(window->framebuffer)) return "without area";
    /* Presenting to a hidden Wayland window blocks for ever, or breaks the connection. */
    return window->hidden && vkp_on_wayland() ? "hidden" : NULL;
}

static bool is_fullscreen(const VkpWindow *window) {
    return glfwGetWindowMonitor(window->handle) != NULL;
}

uint32_t vkp_window_monitor(const VkpWindow *window) {
    return vkp_display_monitor_number(glfwGetWindowMonitor(window->handle));
}

void vkp_window_set_size(VkpWindow *window, VkExtent2D size) {
    window->before_fullscreen.extent = size;
    if (is_fullscreen(window)) return;
    window->resizing = true;
    glfwSetWindowSize(window->handle, (int)size.width, (int)size.height);
}

void vkp_window_set_title(VkpWindow *window, const char *title) {
    (void)snprintf(window->title, sizeof window->title, "%s", title);
    glfwSetWindowTitle(window->handle, window->title);
}

/* X11 carries out requests later, so what it reports may be from before leaving fullscreen or resizing. */
static void remember_place(VkpWindow *window) {
    VkRect2D *place = &window->before_fullscreen;
    vkp_window_measure(window);
    if (!vkp_has_area(window->size) || vkp_same_extent(window->size, window->last_filled)) return;
    if (!vkp_on_wayland()) glfwGetWindowPos(window->handle, &place->offset.x, &place->offset.y);
    if (!window->resizing) place->extent = window->size;
}

/* Any handling of events frees a monitor that was unplugged, and showing a window handles some. */
static bool enter_fullscreen(VkpWindow *window, GLFWmonitor *monitor) {
    const GLFWvidmode *mode = vkp_display_monitor_number(monitor) ? glfwGetVideoMode(monitor) : NULL;
    if (mode)
        glfwSetWindowMonitor(window->handle, monitor, 0, 0, mode->width, mode->height, mode->refreshRate);
    return mode != NULL;
}

/* A request to restore is lost if it overtakes one to minimise. */
static void await_minimizing(VkpWindow *window) {
    while (vkp_now() < window->minimizing_until) vkp_display_poll(0.01);
}

static void leave_fullscreen(VkpWindow *window) {
    VkRect2D place = window->before_fullscreen;
    const GLFWvidmode *mode = glfwGetVideoMode(glfwGetWindowMonitor(window->handle));
    if (mode) window->last_filled = (VkExtent2D){(uint32_t)mode->width, (uint32_t)mode->height};
    glfwSetWindowMonitor(window->handle, NULL, place.offset.x, place.offset.y, (int)place.extent.width,
                         (int)place.extent.height, GLFW_DONT_CARE);
}

bool vkp_window_set_fullscreen(VkpWindow *window, bool on, const VkpSelector *selector, VkpError *error) {
    vkp_window_measure(window);
    if (window->gone) return VKP_FAIL(error, "not_visible", "the window was destroyed by another program");
    if (!on) {
        if (is_fullscreen(window)) leave_fullscreen(window);
        return true;
    }
    GLFWmonitor *monitor = vkp_display_find_monitor(selector, error);
    if (!monitor) return false;
    vkp_window_show(window);
    await_minimizing(window);
    if (window->minimized) vkp_window_restore(window);
    if (!is_fullscreen(window)) remember_place(window);
    return enter_fullscreen(window, monitor) || VKP_FAIL(error, "unsupported", "the monitor was unplugged");
}

/* Wayland never reports it, so there we take our own word for it. */
void vkp_window_minimize(VkpWindow *window) {
    if (window->hidden) return;
    vkp_display_poll(0); /* it may have been restored since the last poll */
    if (!window->minimized) window->minimizing_until = vkp_now() + MINIMIZING_TIMEOUT;
    glfwIconifyWindow(window->handle);
    if (vkp_on_wayland() && !window->minimized) vkp_window_note_minimized(window, true);
}

/* Wayland has no request that undoes minimising, but a window that is shown afresh is not minimised. */
static void show_afresh(VkpWindow *window) {
    GLFWmonitor *monitor = glfwGetWindowMonitor(window->handle);
    vkp_window_hide(window);
    vkp_window_show(window);
    if (monitor) enter_fullscreen(window, monitor);
}

void vkp_window_restore(VkpWindow *window) {
    if (window->hidden) return;
    await_minimizing(window);
    if (vkp_on_wayland() && window->minimized)
        show_afresh(window);
    else
        glfwRestoreWindow(window->handle);
}

void vkp_window_show(VkpWindow *window) {
    if (!window->hidden) return;
    /* GLFW 3.3 can wait for ever for a destroyed window to appear. */
    vkp_window_measure(window);
    if (window->gone) return;
    glfwShowWindow(window->handle);
    window->hidden = false;
    if (!vkp_on_wayland()) return;
    window->remapped++; /* the old swapchain may be waiting for a frame callback that hiding cancelled */
    if (window->minimized) vkp_window_note_minimized(window, false);
}

void vkp_window_hide(VkpWindow *window) {
    if (is_fullscreen(window)) leave_fullscreen(window); /* GLFW will not hide a fullscreen window */
    glfwHideWindow(window->handle);
    vkp_native_withdraw(&window->native);
    window->hidden = true;
    window->minimizing_until = 0;
}
