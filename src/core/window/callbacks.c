#include "callbacks.h"

#include "core/base/clock.h"
#include "x11_manager.h"

/* The windows of all Lua states, which share the display. */
static VkpWindow *listeners;

VkpWindow *vkp_first_listener(void) {
    return listeners;
}

static VkpWindow *owner(GLFWwindow *handle) {
    return glfwGetWindowUserPointer(handle);
}

static void note(GLFWwindow *handle, VkpEvent event) {
    vkp_events_add(&owner(handle)->events, event);
}

void vkp_window_note_gone(VkpWindow *window) {
    if (window->gone) return;
    window->gone = true;
    glfwSetWindowShouldClose(window->handle, GLFW_TRUE);
    vkp_events_add_once(&window->events, VKP_EVENT_CLOSE);
}

void vkp_window_note_refresh(VkpWindow *window) {
    vkp_events_add_once(&window->events, VKP_EVENT_REFRESH);
}

void vkp_window_note_minimized(VkpWindow *window, bool minimized) {
    window->minimized = minimized;
    if (minimized) window->minimizing_until = 0;
    note(window->handle, (VkpEvent){.type = VKP_EVENT_MINIMIZE, .code = minimized});
}

static void on_close(GLFWwindow *handle) {
    note(handle, (VkpEvent){.type = VKP_EVENT_CLOSE});
}

static void on_refresh(GLFWwindow *handle) {
    VkpWindow *window = owner(handle);
    /* When a manager dies the server shows what it had minimised, and nobody takes its word back. */
    if (window->minimized && vkp_display_platform() == VKP_X11 && !vkp_x11_has_manager())
        vkp_window_note_minimized(window, false);
    vkp_window_note_refresh(window);
}

static void on_display_lost(void) {
    for (VkpWindow *window = listeners; window; window = window->next_listener) vkp_window_note_gone(window);
}

/* Since GNOME 44 the title bar comes back a moment after fullscreen, and takes its room from the window. */
static void make_up_for_late_frame(VkpWindow *window, VkExtent2D size) {
    VkExtent2D due = window->before_fullscreen.extent;
    if (size.width != due.width || size.height >= due.height) return;
    if (window->reframing.corrections == 0 || vkp_now() > window->reframing.until) return;
    window->reframing.corrections--;
    glfwSetWindowSize(window->handle, (int)due.width, (int)due.height);
}

static void on_resize(GLFWwindow *handle, int width, int height) {
    make_up_for_late_frame(owner(handle), (VkExtent2D){(uint32_t)width, (uint32_t)height});
    owner(handle)->framebuffer = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    owner(handle)->resizing = false;
    note(handle, (VkpEvent){.type = VKP_EVENT_RESIZE, .x = width, .y = height});
}

/* sway confirms each size that it is shown. When that crosses the script's next one, GLFW goes back to the
 * old. */
static void on_size(GLFWwindow *handle, int width, int height) {
    struct VkpResize *resize = &owner(handle)->resize;
    if (!vkp_same_extent((VkExtent2D){(uint32_t)width, (uint32_t)height}, resize->from)) return;
    if (resize->repeats == 0 || vkp_now() > resize->until) return;
    resize->repeats--;
    glfwSetWindowSize(handle, (int)resize->to.width, (int)resize->to.height);
}

static void on_scale(GLFWwindow *handle, float x, float y) {
    VkpWindow *window = owner(handle);
    /* A compositor disconnects a client whose image is no multiple of the new scale.
     * GLFW 3.4 also reports the scale that the window already has. */
    if (vkp_on_wayland() && x != window->scale) window->remapped++;
    window->scale = x;
    note(handle, (VkpEvent){.type = VKP_EVENT_SCALE, .x = x, .y = y});
}

static void on_minimize(GLFWwindow *handle, int minimized) {
    vkp_window_note_minimized(owner(handle), minimized);
}

static void on_focus(GLFWwindow *handle, int focused) {
    /* Wayland never says that a window is back, but only one on screen can gain the focus. */
    if (focused && vkp_on_wayland() && owner(handle)->minimized) on_minimize(handle, false);
    note(handle, (VkpEvent){.type = VKP_EVENT_FOCUS, .code = focused});
}

static void on_key(GLFWwindow *handle, int key, int scancode, int action, int mods) {
    note(
        handle,
        (VkpEvent){.type = VKP_EVENT_KEY, .code = key, .scancode = scancode, .action = action, .mods = mods});
}

static void on_text(GLFWwindow *handle, unsigned code_point) {
    note(handle, (VkpEvent){.type = VKP_EVENT_TEXT, .code = (int)code_point});
}

static void on_mouse_move(GLFWwindow *handle, double x, double y) {
    owner(handle)->pointer = (struct VkpPointer){true, x, y};
    if (owner(handle)->drag.is_held) owner(handle)->drag.to = owner(handle)->pointer;
    note(handle, (VkpEvent){.type = VKP_EVENT_MOUSE_MOVE, .x = x, .y = y});
}

static void note_left_button(VkpWindow *window, bool is_down, struct VkpPointer at) {
    window->drag.is_held = false;
    if (!is_down) return;
    int width = 0;
    if (vkp_display_platform() != VKP_X11) glfwGetWindowSize(window->handle, &width, NULL);
    double scale = width > 0 ? (double)window->framebuffer.width / width : 1;
    window->drag = (struct VkpDrag){.from = at, .to = at, .scale = scale, .is_held = true};
}

static void on_mouse_button(GLFWwindow *handle, int button, int action, int mods) {
    /* GLFW can only say where the pointer is by now, which may be far from the click. */
    struct VkpPointer at = owner(handle)->pointer;
    if (!at.has_moved) glfwGetCursorPos(handle, &at.x, &at.y);
    if (button == GLFW_MOUSE_BUTTON_LEFT) note_left_button(owner(handle), action == GLFW_PRESS, at);
    note(handle, (VkpEvent){.type = VKP_EVENT_MOUSE_BUTTON,
                            .code = button,
                            .action = action,
                            .mods = mods,
                            .x = at.x,
                            .y = at.y});
}

static void on_scroll(GLFWwindow *handle, double x, double y) {
    note(handle, (VkpEvent){.type = VKP_EVENT_SCROLL, .x = x, .y = y});
}

static void on_drop(GLFWwindow *handle, int count, const char **paths) {
    vkp_events_add_drop(&owner(handle)->events, paths, count);
}

void vkp_window_listen(VkpWindow *window) {
    GLFWwindow *handle = window->handle;
    window->next_listener = listeners;
    listeners = window;
    vkp_display_on_loss(on_display_lost);
    glfwGetWindowContentScale(handle, &window->scale, NULL);
    glfwSetWindowUserPointer(handle, window);
    glfwSetWindowRefreshCallback(handle, on_refresh);
    glfwSetWindowCloseCallback(handle, on_close);
    glfwSetFramebufferSizeCallback(handle, on_resize);
    glfwSetWindowSizeCallback(handle, on_size);
    glfwSetWindowContentScaleCallback(handle, on_scale);
    glfwSetWindowIconifyCallback(handle, on_minimize);
    glfwSetWindowFocusCallback(handle, on_focus);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_text);
    glfwSetCursorPosCallback(handle, on_mouse_move);
    glfwSetMouseButtonCallback(handle, on_mouse_button);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetDropCallback(handle, on_drop);
}

void vkp_window_stop_listening(VkpWindow *window) {
    VkpWindow **link = &listeners;
    while (*link != window) link = &(*link)->next_listener;
    *link = window->next_listener;
}
