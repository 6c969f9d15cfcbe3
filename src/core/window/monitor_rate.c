#include "monitor_rate.h"

static int rate_of(GLFWmonitor *monitor) {
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    return mode && mode->refreshRate > 0 ? mode->refreshRate : 0;
}

/* A timer that is too fast wastes some frames, but one that is too slow makes the picture stutter. */
int vkp_fastest_monitor_rate(void) {
    int count = 0, highest = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++)
        if (rate_of(monitors[i]) > highest) highest = rate_of(monitors[i]);
    return highest;
}

int vkp_monitor_rate(VkpWindow *window) {
    vkp_display_poll(0); /* a monitor may have been unplugged */
    if (vkp_display_is_lost() || window->gone) return 0;
    if (vkp_on_wayland()) {
        GLFWmonitor *filled = glfwGetWindowMonitor(window->handle);
        return filled ? rate_of(filled) : vkp_fastest_monitor_rate();
    }
    VkRect2D middle = {.extent = {1, 1}};
    glfwGetWindowPos(window->handle, &middle.offset.x, &middle.offset.y);
    middle.offset.x += (int)window->size.width / 2;
    middle.offset.y += (int)window->size.height / 2;
    GLFWmonitor *monitor = vkp_monitor_showing(middle);
    return rate_of(monitor ? monitor : glfwGetPrimaryMonitor());
}
