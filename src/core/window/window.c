#include "window.h"

#include "callbacks.h"
#include "connection.h"
#include "core/base/system.h"
#include "core/process/saved_locale.h"
#include "core/trace/trace.h"
#include "x11_manager.h"
#include <stdio.h>

enum { WINDOW_BYTES = 512 << 10 };

enum { WAYLAND_APP_ID = 0x26001 }; /* a hint of GLFW 3.4 */

static void release_window(VkpNode *node) {
    VkpWindow *window = (VkpWindow *)node;
    if (!window->handle) return;
    /* GLFW 3.4 goes on listening for a destroyed Wayland window's scale, and then writes to freed memory.
     * So take the window off the screen, and hear what is still on its way. */
    if (vkp_on_wayland()) vkp_window_hide(window);
    vkp_connection_catch_up();
    vkp_window_stop_listening(window);
    /* With no server Xlib would wait for ever for the input method's answer. */
    if (vkp_on_wayland() || !vkp_display_is_lost()) {
        VKP_TRACE("glfwDestroyWindow(%s)", VKP_TRACE_POINTER(window->handle));
        glfwDestroyWindow(window->handle);
    }
    /* An X server drops the last requests of a process that ends, such as the one for the screen saver. */
    vkp_connection_catch_up();
    while (vkp_events_remove(&window->events)) continue;
}

static void fill_defaults(VkpWindow *window, const VkpWindowRequest *request) {
    (void)snprintf(window->title, sizeof window->title, "%s", request->title ? request->title : "vkpresent");
    bool has_app_id = request->app_id && *request->app_id;
    (void)snprintf(window->app_id, sizeof window->app_id, "%s", has_app_id ? request->app_id : "vkpresent");
    window->size.width = request->width ? request->width : VKP_DEFAULT_WIDTH;
    window->size.height = request->height ? request->height : VKP_DEFAULT_HEIGHT;
    window->before_fullscreen = (VkRect2D){.offset = {64, 64}, .extent = window->size};
    window->resizable = vkp_switch_or(request->resizable, true);
    window->decorated = vkp_switch_or(request->decorated, true);
    window->transparent = vkp_switch_or(request->transparent, false);
    /* Forcing such a visual on GLFW makes the window invisible with Mesa 22's software driver. */
    if (window->transparent && vkp_display_platform() == VKP_X11)
        window->why.opaque =
            "the window stays opaque: on X11, GLFW gives an alpha channel only to OpenGL windows";
    window->takes_focus = vkp_switch_or(request->focused, true);
    window->hidden = !vkp_switch_or(request->visible, true);
}

static void give_app_id(const char *app_id) {
    const char *resource_name = vkp_environment("RESOURCE_NAME"); /* ICCCM lets the user name the instance */
    glfwWindowHintString(GLFW_X11_CLASS_NAME, app_id);
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, resource_name ? resource_name : app_id);
    if (vkp_display_has_glfw_34()) glfwWindowHintString(WAYLAND_APP_ID, app_id);
}

#define SWITCH(hint, on) give_switch(hint, #hint, on)

static void give_switch(int hint, const char *name, bool on) {
    VKP_TRACE("glfwWindowHint(%s, %s)", name, on ? "GLFW_TRUE" : "GLFW_FALSE");
    glfwWindowHint(hint, on);
}

static void give_hints(const VkpWindow *window, bool glfw_shows) {
    glfwDefaultWindowHints();
    VKP_TRACE("glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API)");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    SWITCH(GLFW_RESIZABLE, window->resizable);
    SWITCH(GLFW_DECORATED, window->decorated);
    SWITCH(GLFW_TRANSPARENT_FRAMEBUFFER, window->transparent);
    SWITCH(GLFW_VISIBLE, glfw_shows && !window->hidden);
    SWITCH(GLFW_FOCUSED, window->takes_focus);
    SWITCH(GLFW_FOCUS_ON_SHOW, glfw_shows && window->takes_focus);
    /* Otherwise a fullscreen window minimises itself when the user turns to the prompt. */
    SWITCH(GLFW_AUTO_ICONIFY, GLFW_FALSE);
    give_app_id(window->app_id);
}

/* libdecor keeps room for a title bar even in a window that has none, unless it is given a limit before
 * showing. */
static void show_without_least_size(const VkpWindow *window) {
    glfwSetWindowSizeLimits(window->handle, 1, 1, GLFW_DONT_CARE, GLFW_DONT_CARE);
    if (!window->hidden) glfwShowWindow(window->handle);
}

/* A fullscreen window starts in the monitor's present mode. */
static bool create_handle(VkpWindow *window, GLFWmonitor *filled, bool glfw_shows, VkpError *error) {
    const GLFWvidmode *mode = filled ? glfwGetVideoMode(filled) : NULL;
    int width = mode ? mode->width : (int)window->size.width,
        height = mode ? mode->height : (int)window->size.height;
    bool is_bare = vkp_on_wayland() && vkp_display_has_glfw_34() && !window->decorated && !filled;
    give_hints(window, glfw_shows && !is_bare);
    if (mode) glfwWindowHint(GLFW_REFRESH_RATE, mode->refreshRate);
    char *locale = vkp_locale_note(); /* the toolkit that draws a Wayland window's frame may set it */
    /* As when GLFW started: for another locale, Xlib would spend a millisecond reading its tables again. */
    if (locale && vkp_display_platform() == VKP_X11) vkp_locale_use_environments_characters();
    window->handle = glfwCreateWindow(width, height, window->title, glfw_shows ? filled : NULL, NULL);
    VKP_TRACE("glfwCreateWindow(%d, %d, %s, %s, NULL) -> %s", width, height, vkp_trace_quoted(window->title),
              glfw_shows && filled ? VKP_TRACE_POINTER(filled) : "NULL",
              window->handle ? VKP_TRACE_POINTER(window->handle) : "NULL");
    if (window->handle && is_bare) show_without_least_size(window);
    vkp_locale_restore(locale);
    glfwDefaultWindowHints(); /* ours would hold for GLFW's other users too */
    if (!window->handle) vkp_display_error(error, VKP_NO_DISPLAY, "cannot open a window");
    return window->handle != NULL;
}

/* A saved position may lie on a monitor that has gone since. */
static void take_position(VkpWindow *window, const VkpWindowRequest *request) {
    VkRect2D place = window->before_fullscreen;
    if (request->x.is_given) place.offset.x = request->x.value;
    if (request->y.is_given) place.offset.y = request->y.value;
    window->is_placed = vkp_monitor_showing(place) != NULL;
    vkp_text_add(&window->why.position, "asked for %d, %d%s", place.offset.x, place.offset.y,
                 window->is_placed ? "" : ", where no monitor would show the window; took the default");
    if (window->is_placed) window->before_fullscreen = place;
}

/* Gives whether the window is to be moved to `before_fullscreen`. */
static bool choose_position(VkpWindow *window, const VkpWindowRequest *request, GLFWmonitor *monitor) {
    if (vkp_on_wayland()) return false;
    VkOffset2D corner = monitor ? vkp_monitor_area(monitor).offset : (VkOffset2D){0, 0};
    window->before_fullscreen.offset.x += corner.x;
    window->before_fullscreen.offset.y += corner.y;
    if (request->x.is_given || request->y.is_given) take_position(window, request);
    return request->fullscreen != VKP_YES && (monitor || window->is_placed);
}

/* On X11 GLFW can wait for ever for a window that it shows, so there we show it. */
static bool open_window(VkpWindow *window, const VkpFullscreen *filled, bool moves, VkpError *error) {
    bool glfw_shows = vkp_display_platform() != VKP_X11;
    VkOffset2D place = window->before_fullscreen.offset;
    if (filled) window->hidden = false;
    if (!create_handle(window, filled ? filled->choice.monitor : NULL, glfw_shows, error)) return false;
    vkp_window_listen(window);
    window->native = vkp_native_of(vkp_display_platform(), window->handle);
    window->fullscreen = glfw_shows && filled;
    if (!window->takes_focus) vkp_x11_decline_focus(&window->native);
    if (moves) glfwSetWindowPos(window->handle, place.x, place.y);
    if (!window->hidden && !vkp_window_show_first(window, filled, error)) return false;
    if (moves && !window->gone)
        glfwSetWindowPos(window->handle, place.x, place.y); /* a manager may have placed it */
    vkp_window_measure(window);
    return vkp_display_check(error);
}

static bool choose_monitor(const VkpWindowRequest *request, VkpFullscreen *plan, VkpError *error) {
    if (request->fullscreen == VKP_YES)
        return vkp_fullscreen_plan(&request->monitor, request->video_mode, plan, error);
    if (request->video_mode.width > 0)
        vkp_text_add(&plan->why_mode, "asked for, but it holds only with fullscreen");
    bool is_asked_for = request->monitor.has_index || request->monitor.name;
    if (is_asked_for && !vkp_display_choose_monitor(&request->monitor, &plan->choice, error)) return false;
    if (is_asked_for && vkp_on_wayland())
        vkp_text_add(&plan->choice.why,
                     "; but on Wayland the compositor places a window that is not fullscreen");
    return true;
}

VkpWindow *vkp_window_create(VkpGraph *graph, const VkpWindowRequest *request, VkpError *error) {
    if (!vkp_display_open((VkpPlatform)request->platform, error)) return NULL;
    if ((request->x.is_given || request->y.is_given) && !vkp_require_positions(error)) return NULL;
    VkpFullscreen plan = {0};
    if (!choose_monitor(request, &plan, error)) return NULL;

    VkpWindow *window = vkp_node_new(graph, VKP_WINDOW, sizeof *window, release_window, error);
    if (!window) return NULL;
    fill_defaults(window, request);
    window->why.monitor = plan.choice.why;
    window->why.video_mode = plan.why_mode;
    bool moves = choose_position(window, request, plan.choice.monitor);
    if (!open_window(window, request->fullscreen == VKP_YES ? &plan : NULL, moves, error))
        return vkp_node_abandon(&window->node);
    vkp_node_set_held_bytes(&window->node, WINDOW_BYTES);
    return vkp_node_admit(&window->node, NULL, NULL);
}

VkpWindow *vkp_window_find(const VkpGraph *graph, const VkpNative *native) {
    VKP_EACH_OF_TYPE(link, graph, VKP_WINDOW) {
        VkpWindow *window = (VkpWindow *)link->node;
        if (vkp_native_same_window(&window->native, native)) return window;
    }
    return NULL;
}

const char *vkp_window_obstacle(const VkpWindow *window) {
    if (window->minimized) return "minimised";
    if (!vkp_has_area(window->framebuffer)) return "without area";
    /* Presenting to a hidden Wayland window blocks for ever, or breaks the connection. */
    return window->hidden && vkp_on_wayland() ? "hidden" : NULL;
}

void vkp_window_set_title(VkpWindow *window, const char *title) {
    (void)snprintf(window->title, sizeof window->title, "%s", title);
    if (!window->gone) glfwSetWindowTitle(window->handle, window->title);
}

void vkp_window_cursor(VkpWindow *window, double *x, double *y) {
    if (!window->gone) glfwGetCursorPos(window->handle, x, y);
    vkp_window_check_presence(window);
    if (!window->gone) return;
    *x = window->pointer.x;
    *y = window->pointer.y;
}
