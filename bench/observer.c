/* Preloaded into any GLFW program on Wayland, this times its frames by the compositor's own events. It shares
 * no code with vkpresent. At exit it prints a line for each frame that was shown:
 *
 *     shown NUMBER LATENCY TIME CPU_TIME
 *
 * Latency is from the return of vkAcquireNextImageKHR. Times are in seconds. */
#define _GNU_SOURCE
#include "presentation-time.h"
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vulkan/vulkan_core.h>

enum { IN_FLIGHT = 4096, MOST_SHOWN = 65536 };

typedef struct {
    unsigned long number;
    double began, shown, cpu;
} Frame;

static struct wl_display *display;
static struct wl_surface *surface;
static struct wl_event_queue *queue;
static struct wp_presentation *presentation;
static clockid_t presentation_clock;
static Frame frames[IN_FLIGHT], shown[MOST_SHOWN];
static unsigned long presented, shown_count;

void *glfwCreateWindow(int width, int height, const char *title, void *monitor, void *share);

static void find(const char *library, const char *name, void *function) {
    void *address = dlsym(dlopen(library, RTLD_NOW), name);
    if (!address) abort();
    memcpy(function, (const void *)&address, sizeof address);
}

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters): the protocol fixes them

static void on_clock(void *data, struct wp_presentation *proxy, uint32_t clock) {
    presentation_clock = (clockid_t)clock;
}

static void on_global(void *data, struct wl_registry *registry, uint32_t name, const char *interface,
                      uint32_t version) {
    static const struct wp_presentation_listener LISTENER = {on_clock};
    if (strcmp(interface, wp_presentation_interface.name) != 0) return;
    presentation = wl_registry_bind(registry, name, &wp_presentation_interface, 1);
    wp_presentation_add_listener(presentation, &LISTENER, NULL);
}

static void on_global_removed(void *data, struct wl_registry *registry, uint32_t name) {
}

static void on_output(void *data, struct wp_presentation_feedback *feedback, struct wl_output *output) {
}

static void on_discarded(void *data, struct wp_presentation_feedback *feedback) {
    wp_presentation_feedback_destroy(feedback);
}

static void on_presented(void *data, struct wp_presentation_feedback *feedback, uint32_t high, uint32_t low,
                         uint32_t nanoseconds, uint32_t refresh, uint32_t sequence_high,
                         uint32_t sequence_low, uint32_t flags) {
    Frame *frame = data;
    frame->shown = low + nanoseconds * 1e-9;
    frame->cpu = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    if (shown_count < MOST_SHOWN) shown[shown_count++] = *frame;
    wp_presentation_feedback_destroy(feedback);
}

// NOLINTEND(misc-unused-parameters)

void *glfwCreateWindow(int width, int height, const char *title, void *monitor, void *share) {
    static const struct wl_registry_listener LISTENER = {on_global, on_global_removed};
    void *(*create)(int, int, const char *, void *, void *), *(*get_display)(void), *(*get_surface)(void *);
    find("libglfw.so.3", "glfwCreateWindow", (void *)&create);
    find("libglfw.so.3", "glfwGetWaylandDisplay", (void *)&get_display);
    find("libglfw.so.3", "glfwGetWaylandWindow", (void *)&get_surface);
    void *window = create(width, height, title, monitor, share);
    display = get_display();
    surface = get_surface(window);
    queue = wl_display_create_queue(display);
    struct wl_registry *registry = wl_display_get_registry(display);
    wl_proxy_set_queue((struct wl_proxy *)registry, queue);
    wl_registry_add_listener(registry, &LISTENER, NULL);
    for (int i = 0; i < 2; i++) wl_display_roundtrip_queue(display, queue);
    if (!presentation) abort();
    return window;
}

static VkResult acquire(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout, VkSemaphore semaphore,
                        VkFence fence, uint32_t *pImageIndex) {
    static PFN_vkAcquireNextImageKHR real;
    if (!real) find("libvulkan.so.1", "vkAcquireNextImageKHR", (void *)&real);
    VkResult result = real(device, swapchain, timeout, semaphore, fence, pImageIndex);
    wl_display_dispatch_queue_pending(display, queue);
    frames[presented % IN_FLIGHT] = (Frame){.number = presented, .began = seconds_on(presentation_clock)};
    return result;
}

static VkResult present(VkQueue present_queue, const VkPresentInfoKHR *pPresentInfo) {
    static const struct wp_presentation_feedback_listener LISTENER = {on_output, on_presented, on_discarded};
    static PFN_vkQueuePresentKHR real;
    if (!real) find("libvulkan.so.1", "vkQueuePresentKHR", (void *)&real);
    wp_presentation_feedback_add_listener(wp_presentation_feedback(presentation, surface), &LISTENER,
                                          &frames[presented++ % IN_FLIGHT]);
    return real(present_queue, pPresentInfo);
}

/* A program reaches those two by their symbols, or by looking them up. */
__typeof__(acquire) vkAcquireNextImageKHR __attribute__((alias("acquire")));
__typeof__(present) vkQueuePresentKHR __attribute__((alias("present")));

static PFN_vkVoidFunction look_up_for_device(VkDevice device, const char *pName) {
    PFN_vkGetDeviceProcAddr real;
    find("libvulkan.so.1", "vkGetDeviceProcAddr", (void *)&real);
    if (strcmp(pName, "vkAcquireNextImageKHR") == 0) return (PFN_vkVoidFunction)acquire;
    return strcmp(pName, "vkQueuePresentKHR") == 0 ? (PFN_vkVoidFunction)present : real(device, pName);
}

__typeof__(look_up_for_device) vkGetDeviceProcAddr __attribute__((alias("look_up_for_device")));

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *pName) {
    PFN_vkGetInstanceProcAddr real;
    find("libvulkan.so.1", "vkGetInstanceProcAddr", (void *)&real);
    return strcmp(pName, "vkGetDeviceProcAddr") == 0 ? (PFN_vkVoidFunction)look_up_for_device
                                                     : real(instance, pName);
}

__attribute__((destructor)) static void report(void) {
    for (const Frame *frame = shown; frame < shown + shown_count; frame++)
        printf("shown %lu %.6f %.6f %.6f\n", frame->number, frame->shown - frame->began, frame->shown,
               frame->cpu);
}
