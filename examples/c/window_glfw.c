#include "setup.h"

#include <GLFW/glfw3.h>

static GLFWwindow *window;

#ifdef __linux__
/* Only a GLFW that was built for Wayland has these. */
void *glfwGetWaylandDisplay(void) __attribute__((weak));
void *glfwGetWaylandWindow(GLFWwindow *handle) __attribute__((weak));
#endif

void open_window(VkpPresenterInfo *info, VkpExtensions *needed) {
    require(glfwInit(), "there is no display");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(320, 240, "triangle", NULL, NULL);
    require(window, "no window could be opened");
    const char **names = glfwGetRequiredInstanceExtensions(&needed->count);
    for (uint32_t i = 0; i < needed->count; i++) needed->names[i] = names[i];
    poll_window(&info->window_size);
#ifdef __linux__
    info->wl_display = glfwGetWaylandDisplay ? glfwGetWaylandDisplay() : NULL;
    info->wl_surface = info->wl_display ? glfwGetWaylandWindow(window) : NULL;
#endif
}

VkSurfaceKHR create_surface(VkInstance instance) {
    VkSurfaceKHR surface;
    return glfwCreateWindowSurface(instance, window, NULL, &surface) == VK_SUCCESS ? surface : VK_NULL_HANDLE;
}

bool poll_window(VkExtent2D *size) {
    int width, height;
    glfwPollEvents();
    glfwGetFramebufferSize(window, &width, &height);
    *size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    return !glfwWindowShouldClose(window);
}

void close_window(void) {
    glfwDestroyWindow(window);
    glfwTerminate();
}
