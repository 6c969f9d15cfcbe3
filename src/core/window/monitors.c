#include "monitors.h"

#include "core/base/selector.h"
#include "core/trace/trace.h"
#include <string.h>

/* GLFW learns of unplugging only from events, and can crash on a monitor that is gone. */
static GLFWmonitor **connected_monitors(int *count) {
    vkp_display_poll(0);
    *count = 0;
    if (vkp_display_is_lost()) return NULL;
    GLFWmonitor **monitors = glfwGetMonitors(count);
    VKP_TRACE("glfwGetMonitors() -> count = %d", *count);
    return monitors;
}

static const char *monitor_name(GLFWmonitor *monitor) {
    const char *name = glfwGetMonitorName(monitor);
    return name ? name : "";
}

static void describe_monitor(GLFWmonitor *handle, VkpArena *arena, VkpMonitor *monitor) {
    const GLFWvidmode *modes = glfwGetVideoModes(handle, &monitor->mode_count);
    VKP_TRACE("glfwGetVideoModes(%s) -> count = %d", VKP_TRACE_POINTER(handle), monitor->mode_count);
    monitor->modes = vkp_arena_copy(arena, modes, (size_t)monitor->mode_count, sizeof *modes);
    monitor->name = vkp_arena_string(arena, monitor_name(handle));
    const GLFWvidmode *current = glfwGetVideoMode(handle);
    if (current) monitor->current = *current;
    VKP_TRACE("glfwGetVideoMode(%s) -> { width = %d, height = %d, refreshRate = %d }",
              VKP_TRACE_POINTER(handle), monitor->current.width, monitor->current.height,
              monitor->current.refreshRate);
    glfwGetMonitorPos(handle, &monitor->x, &monitor->y);
    glfwGetMonitorContentScale(handle, &monitor->scale, NULL);
}

bool vkp_display_monitors(VkpArena *arena, VkpMonitor **monitors, int *count, VkpError *error) {
    if (!vkp_display_open(VKP_ANY_PLATFORM, error)) return false;
    GLFWmonitor **handles = connected_monitors(count);
    *monitors = vkp_arena_array(arena, (size_t)*count, sizeof **monitors);
    for (int i = 0; *monitors && i < *count; i++) describe_monitor(handles[i], arena, &(*monitors)[i]);
    return vkp_arena_check(arena, error);
}

uint32_t vkp_display_monitor_number(const GLFWmonitor *monitor) {
    int number = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&number);
    while (number > 0 && monitors[number - 1] != monitor) number--;
    return (uint32_t)number;
}

/* Choosing one */

/* A whole name comes before a part of one, as DP-1 is a part of eDP-1. */
static GLFWmonitor *pick(const VkpSelector *selector, GLFWmonitor **monitors, int count) {
    GLFWmonitor *found = NULL;
    for (int i = 0; i < count; i++) {
        const char *name = monitor_name(monitors[i]);
        if (selector->has_index && selector->index != (uint32_t)i + 1) continue;
        if (selector->name && !vkp_contains_ignoring_case(name, selector->name)) continue;
        bool is_whole = selector->name && strlen(selector->name) == strlen(name);
        if ((!found || is_whole) && glfwGetVideoMode(monitors[i])) found = monitors[i];
        if (found == monitors[i] && is_whole) break;
    }
    return found;
}

static void add_monitor(VkpText *text, GLFWmonitor *monitor) {
    vkp_text_add(text, "%u ", vkp_display_monitor_number(monitor));
    vkp_text_add_quoted(text, monitor_name(monitor));
}

static void explain_choice(const VkpSelector *asked, const VkpSelector *taken, GLFWmonitor *monitor,
                           VkpText *why) {
    vkp_text_clear(why);
    vkp_text_add(why, "%s", asked->has_index || asked->name ? "asked for " : "not asked for");
    for (const VkpSelector *item = asked; item && (item->has_index || item->name); item = item->fallback) {
        vkp_text_add(why, "%s", item == asked ? "" : ", then ");
        vkp_text_add_selector(why, item);
        if (item == taken) break;
        vkp_text_add(why, ", which is not connected");
    }
    vkp_text_add(why, "; took monitor ");
    add_monitor(why, monitor);
}

bool vkp_display_choose_monitor(const VkpSelector *selector, VkpMonitorChoice *choice, VkpError *error) {
    int count = 0;
    GLFWmonitor **monitors = connected_monitors(&count);
    for (const VkpSelector *item = selector; item; item = item->fallback) {
        choice->monitor = pick(item, monitors, count);
        if (!choice->monitor) continue;
        choice->is_fallback = item != selector;
        explain_choice(selector, item, choice->monitor, &choice->why);
        return true;
    }
    vkp_error_set(error, VKP_UNSUPPORTED, "there is no such monitor; the display has%s",
                  count ? "" : " none");
    for (int i = 0; i < count; i++) {
        vkp_text_add(&error->message, "%s ", i > 0 ? "," : "");
        add_monitor(&error->message, monitors[i]);
    }
    return false;
}

VkRect2D vkp_monitor_area(GLFWmonitor *monitor) {
    const GLFWvidmode *mode = glfwGetVideoMode(monitor);
    VkRect2D area = {.extent = {mode ? (uint32_t)mode->width : 0, mode ? (uint32_t)mode->height : 0}};
    if (mode) glfwGetMonitorPos(monitor, &area.offset.x, &area.offset.y);
    return area;
}

static bool overlap(VkRect2D a, VkRect2D b) {
    return a.offset.x < b.offset.x + (int)b.extent.width && b.offset.x < a.offset.x + (int)a.extent.width &&
           a.offset.y < b.offset.y + (int)b.extent.height && b.offset.y < a.offset.y + (int)a.extent.height;
}

GLFWmonitor *vkp_monitor_showing(VkRect2D place) {
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++)
        if (overlap(place, vkp_monitor_area(monitors[i]))) return monitors[i];
    return NULL;
}
