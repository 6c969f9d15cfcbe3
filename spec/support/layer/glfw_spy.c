/* When the library is preloaded these stand in front of GLFW's functions, to put windows in the same log as
 * Vulkan's objects and to fake the framebuffer's size, the monitor's rate and the passing of time. */
#include "test_layer.h"
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <dlfcn.h>

enum { MAX_WINDOWS = 1024 };

typedef struct {
    GLFWwindow *window;
    GLFWframebuffersizefun on_resize;
    bool faked;
    int width, height; /* the faked size last announced */
} Window;

static Window windows[MAX_WINDOWS];

/* GLFW comes in with a Lua module, outside the scope that RTLD_NEXT searches. */
static void load_real(const char *name, void *function) {
    static void *glfw;
    if (!glfw) glfw = dlopen("libglfw.so.3", RTLD_NOW);
    void *address = glfw ? dlsym(glfw, name) : NULL;
    if (!address) abort();
    memcpy(function, (const void *)&address, sizeof address);
}

#define REAL(name)                                                                                           \
    static __typeof__(name) *real;                                                                           \
    if (!real) load_real(#name, (void *)&real)

static Window *find_window(const GLFWwindow *window) {
    for (Window *spied = windows; spied < windows + MAX_WINDOWS; spied++)
        if (spied->window == window) return spied;
    return NULL;
}

static void log_call(const char *name, const char *event, const GLFWwindow *window) {
    Record record;
    record_begin(&record, name);
    record_life(&record, event, "window", ID(window));
    record_end(&record);
}

static bool faked_size(int *width, int *height) {
    lock_layer();
    read_commands();
    const Setting *size = setting(ANY_GPU, "framebuffer_size");
    if (size && width) *width = (int)size->numbers[0];
    if (size && height) *height = (int)size->numbers[1];
    unlock_layer();
    return size;
}

EXPORT GLFWwindow *glfwCreateWindow(int width, int height, const char *title, GLFWmonitor *monitor,
                                    GLFWwindow *share) {
    REAL(glfwCreateWindow);
    lock_layer();
    read_commands();
    bool fails = take_fault("glfwCreateWindow", 0, false) != VK_SUCCESS;
    unlock_layer();
    GLFWwindow *window = fails ? NULL : real(width, height, title, monitor, share);
    Window *spied = find_window(NULL);
    if (spied) *spied = (Window){.window = window};
    log_call("glfwCreateWindow", "created", window);
    return window;
}

EXPORT void glfwDestroyWindow(GLFWwindow *window) {
    REAL(glfwDestroyWindow);
    real(window);
    Window *spied = find_window(window);
    if (spied) *spied = (Window){0};
    log_call("glfwDestroyWindow", "destroyed", window);
}

EXPORT void glfwTerminate(void) {
    REAL(glfwTerminate);
    real();
    memset(windows, 0, sizeof windows);
    log_call("glfwTerminate", NULL, NULL);
}

EXPORT void glfwGetFramebufferSize(GLFWwindow *window, int *width, int *height) {
    REAL(glfwGetFramebufferSize);
    if (!faked_size(width, height)) real(window, width, height);
}

static void forward_resize(GLFWwindow *window, int width, int height) {
    const Window *spied = find_window(window);
    faked_size(&width, &height);
    if (spied && spied->on_resize) spied->on_resize(window, width, height);
}

EXPORT GLFWframebuffersizefun glfwSetFramebufferSizeCallback(GLFWwindow *window,
                                                             GLFWframebuffersizefun callback) {
    REAL(glfwSetFramebufferSizeCallback);
    Window *spied = find_window(window);
    if (!spied) return real(window, callback);
    GLFWframebuffersizefun previous = spied->on_resize;
    spied->on_resize = callback;
    real(window, forward_resize);
    return previous;
}

/* A change of the faked size is an event, as a real resize would be. Tells whether there was one. */
static bool announce_sizes(void) {
    int width = 0, height = 0;
    bool faked = faked_size(&width, &height), announced = false;
    for (Window *spied = windows; spied < windows + MAX_WINDOWS; spied++) {
        if (!spied->on_resize) continue;
        if (spied->faked == faked && spied->width == width && spied->height == height) continue;
        *spied = (Window){spied->window, spied->on_resize, faked, width, height};
        int shown_width = 0, shown_height = 0;
        glfwGetFramebufferSize(spied->window, &shown_width, &shown_height);
        spied->on_resize(spied->window, shown_width, shown_height);
        announced = true;
    }
    return announced;
}

EXPORT void glfwPollEvents(void) {
    REAL(glfwPollEvents);
    announce_sizes();
    real();
}

EXPORT void glfwWaitEventsTimeout(double timeout) {
    REAL(glfwWaitEventsTimeout);
    if (announce_sizes()) {
        glfwPollEvents();
    } else if (clock_is_simulated()) {
        int64_t tick = setting_number(ANY_GPU, "wait_tick", 1);
        clock_wait_until(clock_now() + ((int64_t)(timeout * 1e9) / tick + 1) * tick);
        glfwPollEvents();
    } else {
        real(timeout);
    }
}

EXPORT const GLFWvidmode *glfwGetVideoMode(GLFWmonitor *monitor) {
    REAL(glfwGetVideoMode);
    static GLFWvidmode faked;
    const GLFWvidmode *mode = real(monitor);
    if (!mode || !clock_is_simulated()) return mode;
    faked = *mode;
    faked.refreshRate =
        (int)setting_number(ANY_GPU, "monitor_rate", setting_number(ANY_GPU, "refresh_rate", 0) / 1000);
    return &faked;
}
