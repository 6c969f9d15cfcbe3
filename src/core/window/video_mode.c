#include "video_mode.h"

#include "callbacks.h"
#include "connection.h"
#include "core/process/effects.h"
#include "core/trace/trace.h"

static VkpVideoMode from_glfw(const GLFWvidmode *mode) {
    if (!mode) return (VkpVideoMode){0};
    return (VkpVideoMode){(uint32_t)mode->width, (uint32_t)mode->height,
                          mode->refreshRate > 0 ? (uint32_t)mode->refreshRate : 0};
}

static bool satisfies(VkpVideoMode mode, VkpVideoMode asked) {
    return mode.width == asked.width && mode.height == asked.height &&
           (asked.refresh_rate == 0 || mode.refresh_rate == asked.refresh_rate);
}

void vkp_text_add_video_mode(VkpText *text, VkpVideoMode mode) {
    vkp_text_add(text, "%ux%u", mode.width, mode.height);
    if (mode.refresh_rate > 0) vkp_text_add(text, " at %u Hz", mode.refresh_rate);
}

/* What the monitor had before any window of ours filled it. */
static VkpVideoMode desktop_mode(GLFWmonitor *monitor) {
    for (const VkpWindow *window = vkp_first_listener(); window; window = window->next_listener)
        if (glfwGetWindowMonitor(window->handle) == monitor && window->desktop_mode.width > 0)
            return window->desktop_mode;
    return from_glfw(glfwGetVideoMode(monitor));
}

/* Where the rate is left open it is the desktop's, or else the highest. GLFW lists the modes in rising order.
 */
static bool find_mode(GLFWmonitor *monitor, VkpVideoMode asked, VkpVideoMode desktop, VkpVideoMode *found) {
    *found = desktop;
    if (satisfies(desktop, asked)) return true;
    int count = 0;
    const GLFWvidmode *modes = vkp_on_wayland() ? NULL : glfwGetVideoModes(monitor, &count);
    for (int i = 0; i < count; i++) {
        if (!satisfies(from_glfw(&modes[i]), asked)) continue;
        *found = from_glfw(&modes[i]);
        if (found->refresh_rate == desktop.refresh_rate) break;
    }
    return satisfies(*found, asked);
}

static void add_offer(VkpText *text, GLFWmonitor *monitor) {
    int count = 1;
    const GLFWvidmode *modes =
        vkp_on_wayland() ? glfwGetVideoMode(monitor) : glfwGetVideoModes(monitor, &count);
    vkp_text_add(text, "; %s",
                 vkp_on_wayland() ? "on Wayland a program cannot change the monitor from"
                                  : "the monitor offers only");
    for (int i = 0; modes && i < count; i++) {
        vkp_text_add(text, "%s ", i > 0 ? "," : "");
        vkp_text_add_video_mode(text, from_glfw(&modes[i]));
    }
}

bool vkp_video_mode_choose(const VkpMonitorChoice *choice, VkpVideoMode asked, VkpVideoMode *mode,
                           VkpText *why, VkpError *error) {
    *mode = desktop_mode(choice->monitor);
    vkp_text_clear(why);
    vkp_text_add(why, "%s", asked.width > 0 ? "asked for " : "not asked for");
    if (asked.width > 0) vkp_text_add_video_mode(why, asked);
    bool is_met = asked.width > 0 && find_mode(choice->monitor, asked, *mode, mode);
    if (asked.width > 0 && !is_met) {
        if (!choice->is_fallback) {
            add_offer(why, choice->monitor);
            return VKP_FAIL(error, VKP_UNSUPPORTED, "video_mode: %s", why->data);
        }
        vkp_text_add(why, ", which the fallback monitor cannot take");
    }
    vkp_text_add(why, "; took %s", is_met ? "" : "the desktop's, ");
    vkp_text_add_video_mode(why, *mode);
    return true;
}

/* A plain os.exit destroys no window, and X11, unlike Windows and macOS, leaves the mode as it is. */
static void give_modes_back(void) {
    if (vkp_is_forked_child || vkp_connection_is_broken()) return;
    for (const VkpWindow *window = vkp_first_listener(); window; window = window->next_listener)
        if (glfwGetWindowMonitor(window->handle))
            glfwSetWindowMonitor(window->handle, NULL, 0, 0, 1, 1, GLFW_DONT_CARE);
    vkp_connection_catch_up();
}

bool vkp_video_mode_apply(VkpWindow *window, GLFWmonitor *monitor, VkpVideoMode mode) {
    static bool watches_exit;
    window->desktop_mode = desktop_mode(monitor);
    bool is_desktops = satisfies(window->desktop_mode, mode);
    if (!is_desktops && !watches_exit && vkp_display_platform() == VKP_X11) {
        vkp_at_exit(give_modes_back);
        watches_exit = true;
    }
    VKP_TRACE("glfwSetWindowMonitor(%s, %s, 0, 0, %u, %u, %u)", VKP_TRACE_POINTER(window->handle),
              VKP_TRACE_POINTER(monitor), mode.width, mode.height, mode.refresh_rate);
    glfwSetWindowMonitor(window->handle, monitor, 0, 0, (int)mode.width, (int)mode.height,
                         (int)mode.refresh_rate);
    return is_desktops || satisfies(from_glfw(glfwGetVideoMode(monitor)), mode);
}
