#include "monitor_rate.h"

static bool shows_middle_of(GLFWmonitor *monitor, const GLFWvidmode *mode, const VkpWindow *window) {
    int left, top, x = 0, y = 0;
    glfwGetMonitorPos(monitor, &left, &top);
    glfwGetWindowPos(window->handle, &x, &y);
    x += (int)window->size.width / 2 - left;
    y += (int)window->size.height / 2 - top;
    return x >= 0 && x < mode->width && y >= 0 && y < mode->height;
}

int vkp_monitor_rate(VkpWindow *window) {
    vkp_display_poll(0); /* a monitor may have been unplugged */
    if (vkp_display_is_lost() || window->gone) return 0;
    int count = 0, rate = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    for (int i = 0; i < count && (i == 0 || !vkp_on_wayland()); i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(monitors[i]);
        if (mode && (i == 0 || shows_middle_of(monitors[i], mode, window))) rate = mode->refreshRate;
    }
    return rate > 0 ? rate : 0;
}
