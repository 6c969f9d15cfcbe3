/* Where and how a window is shown. The window manager may do as it is asked, late or never, and may act by
 * itself. So each request waits for it a bounded time, and the state is what the manager says. */
#include "callbacks.h"
#include "core/base/clock.h"
#include "core/trace/trace.h"
#include "video_mode.h"
#include "x11_manager.h"
#include "xlib.h"

/* How long one call waits for the manager, in all. */
static const double PATIENCE = 1;

static bool on_x11(void) {
    return vkp_display_platform() == VKP_X11;
}

/* GLFW's idea of fullscreen, which is only what was last asked of GLFW. */
static bool claims_monitor(const VkpWindow *window) {
    return glfwGetWindowMonitor(window->handle) != NULL;
}

bool vkp_window_check_presence(VkpWindow *window) {
    if (vkp_display_is_lost()) {
        vkp_window_note_gone(window);
    } else if (vkp_xlib_missed((VkpXid)window->native.window)) {
        vkp_window_note_gone(window);
        /* This gives the monitor its video mode back. */
        if (claims_monitor(window)) glfwSetWindowMonitor(window->handle, NULL, 0, 0, 1, 1, GLFW_DONT_CARE);
    }
    return !window->gone;
}

/* For the condition of a loop that waits for the manager: handles events, or is false when it is no use. */
static bool waits_on(VkpWindow *window, double deadline) {
    if (window->gone || vkp_now() >= deadline) return false;
    vkp_display_poll(0.01);
    return vkp_window_check_presence(window);
}

/* The title bar and border */

/* On Wayland GLFW loses a change that is made in fullscreen, and may make the frame twice for a hidden
 * window. */
static void update_decoration(const VkpWindow *window) {
    if (window->gone || claims_monitor(window) || (window->hidden && vkp_on_wayland())) return;
    if (glfwGetWindowAttrib(window->handle, GLFW_DECORATED) != window->decorated)
        glfwSetWindowAttrib(window->handle, GLFW_DECORATED, window->decorated);
}

void vkp_window_set_decorated(VkpWindow *window, bool on) {
    window->decorated = on;
    update_decoration(window);
}

/* Fullscreen */

static void leave_fullscreen(VkpWindow *window) {
    VkRect2D place = window->before_fullscreen;
    int width = (int)place.extent.width, height = (int)place.extent.height;
    if (claims_monitor(window)) {
        const GLFWvidmode *mode = glfwGetVideoMode(glfwGetWindowMonitor(window->handle));
        if (mode) window->last_filled = (VkExtent2D){(uint32_t)mode->width, (uint32_t)mode->height};
        vkp_x11_ask_fullscreen(&window->native, false);
        glfwSetWindowMonitor(window->handle, NULL, place.offset.x, place.offset.y, width, height,
                             GLFW_DONT_CARE);
    } else {
        window->last_filled = window->size;
        vkp_x11_ask_fullscreen(&window->native, false);
        if (window->size_is_due) glfwSetWindowSize(window->handle, width, height);
        if (window->position_is_due) glfwSetWindowPos(window->handle, place.offset.x, place.offset.y);
    }
    update_decoration(window);
    window->fullscreen = window->size_is_due = window->position_is_due = false;
    window->video_mode = window->desktop_mode = (VkpVideoMode){0};
    vkp_text_clear(&window->why.video_mode);
    if (on_x11())
        window->reframing = (struct VkpReframing){.until = vkp_now() + 3 * PATIENCE, .corrections = 3};
}

bool vkp_window_is_fullscreen(VkpWindow *window) {
    if (window->gone) return window->fullscreen = false;
    bool was_fullscreen = window->fullscreen;
    window->fullscreen =
        vkp_x11_is_managed(&window->native) ? vkp_x11_is_fullscreen(&window->native) : claims_monitor(window);
    bool is_unfinished = claims_monitor(window) || window->size_is_due || window->position_is_due;
    if (was_fullscreen && !window->fullscreen && is_unfinished && vkp_window_check_presence(window))
        leave_fullscreen(window);
    return window->fullscreen;
}

static bool has_corner_of(const VkpWindow *window, GLFWmonitor *monitor) {
    VkOffset2D own = {0, 0}, corner = {0, 0};
    glfwGetWindowPos(window->handle, &own.x, &own.y);
    glfwGetMonitorPos(monitor, &corner.x, &corner.y);
    return own.x == corner.x && own.y == corner.y;
}

uint32_t vkp_window_monitor(const VkpWindow *window) {
    if (!window->fullscreen || window->gone) return 0;
    if (claims_monitor(window)) return vkp_display_monitor_number(glfwGetWindowMonitor(window->handle));
    int number = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&number);
    while (number > 1 && !has_corner_of(window, monitors[number - 1])) number--;
    return (uint32_t)number;
}

bool vkp_fullscreen_plan(const VkpSelector *monitor, VkpVideoMode mode, VkpFullscreen *plan,
                         VkpError *error) {
    plan->asked = mode;
    return vkp_display_choose_monitor(monitor, &plan->choice, error) &&
           vkp_video_mode_choose(&plan->choice, mode, &plan->mode, &plan->why_mode, error);
}

/* Any handling of events frees a monitor that was unplugged, and showing a window handles some. */
static bool is_connected(GLFWmonitor *monitor) {
    return vkp_display_monitor_number(monitor) > 0 && glfwGetVideoMode(monitor);
}

/* False if the monitor did not take the mode, in which case the window fills it all the same. */
static bool enter_fullscreen(VkpWindow *window, GLFWmonitor *monitor, VkpVideoMode mode, double deadline) {
    window->reframing.corrections = 0;
    vkp_x11_forestall_wait(&window->native);
    bool has_mode = vkp_video_mode_apply(window, monitor, mode);
    /* GLFW goes by the manager that there was when it started. */
    if (vkp_x11_has_manager())
        vkp_x11_ask_fullscreen(&window->native, true);
    else if (on_x11())
        vkp_x11_place(&window->native, vkp_monitor_area(monitor));
    while (!vkp_window_is_fullscreen(window) && waits_on(window, deadline)) continue;
    return has_mode;
}

static void end_fullscreen(VkpWindow *window, double deadline) {
    if (vkp_window_is_fullscreen(window) || claims_monitor(window)) leave_fullscreen(window);
    while (vkp_window_is_fullscreen(window) && waits_on(window, deadline)) continue;
}

static bool carry_out(VkpWindow *window, const VkpFullscreen *plan, double deadline, VkpError *error) {
    if (window->gone || !is_connected(plan->choice.monitor))
        return VKP_FAIL(error, VKP_UNSUPPORTED, "the monitor was unplugged");
    if (!enter_fullscreen(window, plan->choice.monitor, plan->mode, deadline)) {
        end_fullscreen(window, deadline);
        vkp_error_set(error, VKP_UNSUPPORTED, "the display refused the video mode ");
        vkp_text_add_video_mode(&error->message, plan->mode);
        vkp_text_add(&error->message,
                     ", so the window is not in fullscreen. On X11 a mode must fit within the desktop");
        return false;
    }
    window->video_mode = plan->asked.width > 0 ? plan->mode : plan->asked;
    window->why.monitor = plan->choice.why;
    window->why.video_mode = plan->why_mode;
    return true;
}

/* Size */

void vkp_window_measure(VkpWindow *window) {
    if (window->fullscreen) vkp_window_is_fullscreen(window);
    if (window->gone) return;
    int width, height, pixels_wide, pixels_high;
    glfwGetWindowSize(window->handle, &width, &height);
    glfwGetFramebufferSize(window->handle, &pixels_wide, &pixels_high);
    VKP_TRACE("glfwGetWindowSize(%s) -> %d, %d", VKP_TRACE_POINTER(window->handle), width, height);
    VKP_TRACE("glfwGetFramebufferSize(%s) -> %d, %d", VKP_TRACE_POINTER(window->handle), pixels_wide,
              pixels_high);
    if (!vkp_window_check_presence(window)) return;
    window->size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    window->framebuffer = (VkExtent2D){(uint32_t)pixels_wide, (uint32_t)pixels_high};
}

const char *vkp_window_why_gone(void) {
    return vkp_display_is_lost() ? "the window was lost with the connection to the display"
                                 : "the window was destroyed by another program";
}

void vkp_window_set_size(VkpWindow *window, VkExtent2D size) {
    bool fullscreen = vkp_window_is_fullscreen(window);
    window->before_fullscreen.extent = size;
    window->size_is_due = fullscreen;
    if (fullscreen || window->gone) return;
    if (claims_monitor(window)) leave_fullscreen(window); /* the manager never granted it */
    window->resizing = true;
    if (vkp_on_wayland()) {
        vkp_window_measure(window);
        window->resize =
            (struct VkpResize){window->size, size, .until = vkp_now() + PATIENCE / 2, .repeats = 2};
    }
    glfwSetWindowSize(window->handle, (int)size.width, (int)size.height);
}

/* Position */

bool vkp_require_positions(VkpError *error) {
    return !vkp_on_wayland() ||
           VKP_FAIL(error, VKP_UNSUPPORTED,
                    "on Wayland only the compositor knows where a window is, and places it");
}

bool vkp_window_position(VkpWindow *window, VkOffset2D *position, VkpError *error) {
    if (!vkp_require_positions(error)) return false;
    if (!window->gone) {
        glfwGetWindowPos(window->handle, &position->x, &position->y);
        VKP_TRACE("glfwGetWindowPos(%s) -> %d, %d", VKP_TRACE_POINTER(window->handle), position->x,
                  position->y);
    }
    return vkp_window_check_presence(window) || VKP_FAIL(error, VKP_NOT_VISIBLE, "%s", vkp_window_why_gone());
}

static bool is_same_point(VkOffset2D a, VkOffset2D b) {
    return a.x == b.x && a.y == b.y;
}

/* A tiling manager never moves the window, so the wait is a short one. */
static void move(VkpWindow *window, VkOffset2D from, VkOffset2D to) {
    double deadline = vkp_now() + PATIENCE / 4;
    VkOffset2D now = from;
    glfwSetWindowPos(window->handle, to.x, to.y);
    do glfwGetWindowPos(window->handle, &now.x, &now.y);
    while (is_same_point(now, from) && !is_same_point(now, to) && waits_on(window, deadline));
}

bool vkp_window_set_position(VkpWindow *window, VkOffset2D position, VkpError *error) {
    VkOffset2D before = {0, 0};
    if (!vkp_window_position(window, &before, error)) return false;
    window->position_is_due = vkp_window_is_fullscreen(window);
    window->before_fullscreen.offset = position;
    window->is_placed = true;
    vkp_text_clear(&window->why.position);
    if (window->position_is_due || window->gone) return true;
    if (claims_monitor(window)) leave_fullscreen(window); /* the manager never granted it */
    move(window, before, position);
    return true;
}

/* X11 carries out requests later, so what it reports may be from before leaving fullscreen or resizing. */
static void remember_place(VkpWindow *window) {
    VkRect2D *place = &window->before_fullscreen;
    vkp_window_measure(window);
    if (window->gone || !vkp_has_area(window->size) || vkp_same_extent(window->size, window->last_filled))
        return;
    if (!vkp_on_wayland()) glfwGetWindowPos(window->handle, &place->offset.x, &place->offset.y);
    bool is_reframing = vkp_now() < window->reframing.until && window->size.width == place->extent.width;
    if (!window->resizing && !is_reframing) place->extent = window->size;
}

/* Showing and hiding */

/* A rule of the manager's may put the window on another workspace, or minimise it. To ask for the focus then
 * would overrule that. */
static void show_on_x11(VkpWindow *window, double deadline) {
    bool was_minimized = window->minimized, is_mapped = false;
    vkp_x11_forestall_wait(&window->native);
    glfwShowWindow(window->handle);
    do is_mapped = glfwGetWindowAttrib(window->handle, GLFW_VISIBLE);
    while (!is_mapped && (was_minimized || !window->minimized) && waits_on(window, deadline));
    vkp_display_poll(0);
    if (is_mapped && window->takes_focus && !window->minimized && !window->gone)
        glfwFocusWindow(window->handle);
}

static void show(VkpWindow *window, double deadline) {
    if (!window->hidden) return;
    vkp_window_measure(window);
    if (window->gone) return;
    window->hidden = false;
    if (on_x11()) {
        show_on_x11(window, deadline);
        return;
    }
    glfwShowWindow(window->handle);
    if (!vkp_on_wayland()) return;
    update_decoration(window);
    window->remapped++; /* the old swapchain may be waiting for a frame callback that hiding cancelled */
    if (window->minimized) vkp_window_note_minimized(window, false);
    vkp_window_note_refresh(window);
}

void vkp_window_show(VkpWindow *window) {
    show(window, vkp_now() + PATIENCE);
}

bool vkp_window_show_first(VkpWindow *window, const VkpFullscreen *filled, VkpError *error) {
    double deadline = vkp_now() + PATIENCE;
    if (on_x11()) show_on_x11(window, deadline);
    return !filled || carry_out(window, filled, deadline, error);
}

void vkp_window_hide(VkpWindow *window) {
    /* GLFW will not hide a fullscreen window. */
    bool fullscreen = vkp_window_is_fullscreen(window);
    window->hidden = true;
    window->minimizing_until = 0;
    if (window->gone) return;
    if (fullscreen || claims_monitor(window)) leave_fullscreen(window);
    glfwHideWindow(window->handle);
    vkp_x11_withdraw(&window->native);
}

/* Minimising */

/* Wayland never reports it, so there we take our own word for it. */
void vkp_window_minimize(VkpWindow *window) {
    if (window->hidden) return;
    vkp_display_poll(0); /* it may have been restored since the last poll */
    if (window->gone || (on_x11() && !vkp_x11_has_manager())) return;
    if (!window->minimized) window->minimizing_until = vkp_now() + PATIENCE;
    glfwIconifyWindow(window->handle);
    if (vkp_on_wayland() && !window->minimized) vkp_window_note_minimized(window, true);
}

/* A request to restore is lost if it overtakes one to minimise. */
static void await_minimizing(VkpWindow *window) {
    vkp_display_poll(0);
    while (waits_on(window, window->minimizing_until)) continue;
}

/* Wayland has no request that undoes minimising, but a window that is shown afresh is not minimised. */
static void show_afresh(VkpWindow *window, double deadline) {
    GLFWmonitor *monitor = glfwGetWindowMonitor(window->handle);
    VkpVideoMode mode = window->desktop_mode;
    vkp_window_hide(window);
    show(window, deadline);
    if (monitor && !window->gone && is_connected(monitor)) enter_fullscreen(window, monitor, mode, deadline);
}

/* GLFW maps the window, which does nothing where minimised windows stay mapped, as on GNOME. Activating works
 * everywhere, but takes the keyboard. */
static void unminimize_on_x11(VkpWindow *window, double deadline) {
    uint64_t had_keyboard = window->takes_focus ? 0 : vkp_x11_active_window();
    vkp_x11_forestall_wait(&window->native);
    glfwRestoreWindow(window->handle);
    vkp_x11_activate(window->native.window);
    while (window->minimized && waits_on(window, deadline)) continue;
    vkp_x11_activate(had_keyboard);
}

static void restore(VkpWindow *window, double deadline) {
    if (window->gone) return;
    if (window->minimized && vkp_on_wayland()) {
        show_afresh(window, deadline);
    } else if (window->minimized && on_x11()) {
        unminimize_on_x11(window, deadline);
    } else {
        vkp_x11_forestall_wait(&window->native);
        glfwRestoreWindow(window->handle);
    }
}

void vkp_window_restore(VkpWindow *window) {
    if (window->hidden) return;
    double deadline = vkp_now() + PATIENCE;
    await_minimizing(window);
    restore(window, deadline);
}

/* Switching fullscreen */

static bool fill_monitor(VkpWindow *window, const VkpSelector *monitor, VkpVideoMode mode, double deadline,
                         VkpError *error) {
    VkpFullscreen plan;
    if (!vkp_fullscreen_plan(monitor, mode, &plan, error)) return false;
    show(window, deadline);
    await_minimizing(window);
    if (window->minimized) restore(window, deadline);
    if (!vkp_window_is_fullscreen(window)) remember_place(window);
    return carry_out(window, &plan, deadline, error);
}

bool vkp_window_set_fullscreen(VkpWindow *window, bool on, const VkpSelector *monitor, VkpVideoMode mode,
                               VkpError *error) {
    double deadline = vkp_now() + PATIENCE;
    vkp_window_measure(window);
    if (window->gone) return VKP_FAIL(error, VKP_NOT_VISIBLE, "%s", vkp_window_why_gone());
    if (on) return fill_monitor(window, monitor, mode, deadline, error);
    end_fullscreen(window, deadline);
    return true;
}
