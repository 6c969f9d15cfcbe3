-- The text of swapchain:export("program"). Each @name@ is filled in by program.lua.

return [==[
/* A vkpresent setup as a program. It runs until its window closes, or for the seconds in its one argument, and then
 * prints its figures. It is C99 and C++17:
 *
 *     cc main.c $(pkg-config --cflags --libs vkpresent glfw3)
 */
#include <vkpresent_swapchain.h>

#include <GLFW/glfw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))
#define ZEROED(type, name) type name; memset(&name, 0, sizeof name)
#define STRUCT(type, name, tag) ZEROED(type, name); name.sType = VK_STRUCTURE_TYPE_##tag
#define CHECK(call) require((call) >= VK_SUCCESS, #call " failed")

#ifdef __linux__
/* Only a GLFW that was built for Wayland has these. */
#ifdef __cplusplus
extern "C" {
#endif
void *glfwGetWaylandDisplay(void) __attribute__((weak));
void *glfwGetWaylandWindow(GLFWwindow *window) __attribute__((weak));
#ifdef __cplusplus
}
#endif
#endif

static const char TITLE[] = @title@, GPU_NAME[] = @gpu@;
enum { WIDTH = @width@, HEIGHT = @height@, MOST_LISTED = 64 };

/* For fullscreen: the monitor's number from 1, and a video mode's width, height and rate, or 0 for the desktop's. */
static const int MONITOR = @monitor@, VIDEO_MODE[] = {@mode@};

static void fill_settings(VkpSettings *settings) {
@settings@}

static void require(bool holds, const char *complaint) {
    if (holds) return;
    fprintf(stderr, "%s\n", complaint);
    exit(1);
}

/* Setting up */

static void handle_events(void *window, double timeout) {
    (void)window;
    if (timeout > 0) glfwWaitEventsTimeout(timeout); else glfwPollEvents();
}

static void query_window(void *window, VkpWindowState *state) {
    int width, height;
    glfwGetFramebufferSize((GLFWwindow *)window, &width, &height);
    state->size.width = (uint32_t)width;
    state->size.height = (uint32_t)height;
}

static void query_monitors(void *window, double *rate, double *fastest_rate) {
    GLFWmonitor *monitor = glfwGetWindowMonitor((GLFWwindow *)window);
    if (!monitor) monitor = glfwGetPrimaryMonitor();
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    *rate = mode ? mode->refreshRate : 0;
    (void)fastest_rate;
}

static VkpPresenterInfo info;

static VkSurfaceKHR replace_surface(void *window) {
    vkDestroySurfaceKHR(info.instance, info.surface, NULL);
    if (glfwCreateWindowSurface(info.instance, (GLFWwindow *)window, NULL, &info.surface) != VK_SUCCESS)
        info.surface = VK_NULL_HANDLE;
    return info.surface;
}

/* What `vkpresent simulate` has put in place of this machine. */
static const char *simulation(void) {
    const char *settings = getenv("VKPRESENT_SIMULATE");
    return settings ? settings : "";
}

static GLFWwindow *create_window(void) {
    int count = 0;
    GLFWmonitor **monitors = glfwGetMonitors(&count);
    GLFWmonitor *monitor = MONITOR > 0 && count > 0 ? monitors[MONITOR <= count ? MONITOR - 1 : 0] : NULL;
    const GLFWvidmode *desktop = monitor ? glfwGetVideoMode(monitor) : NULL;
    if (!desktop) return glfwCreateWindow(WIDTH, HEIGHT, TITLE, NULL, NULL);
    bool has_mode = VIDEO_MODE[0] > 0;
    glfwWindowHint(GLFW_REFRESH_RATE, VIDEO_MODE[2] > 0 ? VIDEO_MODE[2] : desktop->refreshRate);
    return glfwCreateWindow(has_mode ? VIDEO_MODE[0] : desktop->width, has_mode ? VIDEO_MODE[1] : desktop->height,
                            TITLE, monitor, NULL);
}

static GLFWwindow *open_window(void) {
    require(glfwInit(), "there is no display");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    info.transparent = @transparent@;
    glfwWindowHint(GLFW_TRANSPARENT_FRAMEBUFFER, info.transparent);
    glfwWindowHint(GLFW_RESIZABLE, @resizable@);
    glfwWindowHint(GLFW_DECORATED, @decorated@);
    GLFWwindow *window = create_window();
    require(window != NULL, "no window could be opened");
    info.context = window;
    info.handle_events = handle_events;
    info.query_window = query_window;
    info.query_monitors = query_monitors;
    info.replace_surface = replace_surface;
#ifdef __linux__
    /* Beside a simulated display, the compositor would tell of the real one. */
    if (glfwGetWaylandDisplay && !strstr(simulation(), "refresh_rate")) info.wl_display = glfwGetWaylandDisplay();
    info.wl_surface = info.wl_display ? glfwGetWaylandWindow(window) : NULL;
#endif
    return window;
}

static void create_instance(VkpExtensions *extensions) {
    const char **needed = glfwGetRequiredInstanceExtensions(&extensions->count);
    require(needed != NULL, "no Vulkan driver here can present");
    memcpy(extensions->names, needed, extensions->count * sizeof *needed);
    info.get_instance_proc_addr = vkGetInstanceProcAddr;
    require(vkp_choose_instance_extensions(&info, extensions) == VKP_OK, extensions->error_message);
    STRUCT(VkApplicationInfo, about, APPLICATION_INFO);
    about.apiVersion = info.api_version = VK_API_VERSION_1_2;
    STRUCT(VkInstanceCreateInfo, instance, INSTANCE_CREATE_INFO);
    instance.flags = extensions->instance_flags;
    instance.pApplicationInfo = &about;
    instance.enabledExtensionCount = extensions->count;
    instance.ppEnabledExtensionNames = extensions->names;
    CHECK(vkCreateInstance(&instance, NULL, &info.instance));
}

/* One family that does both is best. */
static bool find_families(VkPhysicalDevice gpu, uint32_t *draws, uint32_t *presents) {
    VkQueueFamilyProperties families[MOST_LISTED];
    uint32_t count = MOST_LISTED;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);
    *draws = *presents = count;
    for (uint32_t i = 0; i < count && (*draws != *presents || *draws == count); i++) {
        VkBool32 can_present = VK_FALSE, can_draw = families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT;
        vkGetPhysicalDeviceSurfaceSupportKHR(gpu, i, info.surface, &can_present);
        if (can_draw && (can_present || *draws == count)) *draws = i;
        if (can_present && (can_draw || *presents == count)) *presents = i;
    }
    return *draws < count && *presents < count;
}

/* The one that the setup ran on, and else a discrete one. */
static void choose_gpu(void) {
    VkPhysicalDevice gpus[MOST_LISTED];
    uint32_t count = MOST_LISTED, draws, presents;
    int best = 0;
    CHECK(vkEnumeratePhysicalDevices(info.instance, &count, gpus));
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties gpu;
        vkGetPhysicalDeviceProperties(gpus[i], &gpu);
        int rank = strcmp(gpu.deviceName, GPU_NAME) == 0                    ? 4
                   : gpu.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU ? 3
                   : gpu.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU          ? 2
                                                                            : 1;
        if (rank <= best || !find_families(gpus[i], &draws, &presents)) continue;
        best = rank;
        info.gpu = gpus[i];
        info.queue_family = draws;
        info.present_family = presents;
    }
    require(best > 0, "no GPU can present to this window");
}

static void create_device(VkpExtensions *extensions) {
    static const float PRIORITY = 1;
    require(vkp_choose_device_extensions(&info, extensions) == VKP_OK, extensions->error_message);
    STRUCT(VkDeviceQueueCreateInfo, queue, DEVICE_QUEUE_CREATE_INFO);
    queue.queueCount = 1;
    queue.pQueuePriorities = &PRIORITY;
    VkDeviceQueueCreateInfo queues[2] = {queue, queue};
    queues[0].queueFamilyIndex = info.queue_family;
    queues[1].queueFamilyIndex = info.present_family;
    STRUCT(VkDeviceCreateInfo, device, DEVICE_CREATE_INFO);
    device.pNext = extensions->features;
    device.queueCreateInfoCount = info.queue_family == info.present_family ? 1 : 2;
    device.pQueueCreateInfos = queues;
    device.enabledExtensionCount = extensions->count;
    device.ppEnabledExtensionNames = extensions->names;
    CHECK(vkCreateDevice(info.gpu, &device, NULL, &info.device));
    vkGetDeviceQueue(info.device, info.queue_family, 0, &info.queue);
    vkGetDeviceQueue(info.device, info.present_family, 0, &info.present_queue);
}

/* Drawing. Put your own here. */

static void change_layout(VkCommandBuffer commands, VkImageMemoryBarrier *barrier, VkImageLayout layout,
                          VkAccessFlags access) {
    barrier->oldLayout = barrier->newLayout;
    barrier->srcAccessMask = barrier->dstAccessMask;
    barrier->newLayout = layout;
    barrier->dstAccessMask = access;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0,
                         NULL, 1, barrier);
}

static void draw(VkCommandBuffer commands, const VkpImage *image, double seconds) {
    const VkpConfig *config = image->swapchain->config;
    STRUCT(VkCommandBufferBeginInfo, begin, COMMAND_BUFFER_BEGIN_INFO);
    begin.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
    CHECK(vkBeginCommandBuffer(commands, &begin));
    STRUCT(VkImageMemoryBarrier, barrier, IMAGE_MEMORY_BARRIER);
    barrier.srcQueueFamilyIndex = barrier.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    barrier.image = image->image;
    VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, config->array_layers};
    barrier.subresourceRange = all;
    if (config->usage & VK_IMAGE_USAGE_TRANSFER_DST_BIT) { /* which a clear needs */
        VkClearColorValue color = {{(float)(seconds - (double)(int64_t)seconds), 0.3F, 0.5F, 1}};
        change_layout(commands, &barrier, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_ACCESS_TRANSFER_WRITE_BIT);
        vkCmdClearColorImage(commands, image->image, barrier.newLayout, &color, 1, &all);
    }
    change_layout(commands, &barrier, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, 0);
    CHECK(vkEndCommandBuffer(commands));

    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    STRUCT(VkSubmitInfo, submit, SUBMIT_INFO);
    submit.waitSemaphoreCount = submit.commandBufferCount = submit.signalSemaphoreCount = 1;
    submit.pWaitSemaphores = &image->wait;
    submit.pWaitDstStageMask = &stage;
    submit.pCommandBuffers = &commands;
    submit.pSignalSemaphores = &image->signal;
    CHECK(vkQueueSubmit(info.queue, 1, &submit, image->fence));
}

/* Running */

static VkCommandPool create_commands(VkCommandBuffer commands[VKP_MAX_IN_FLIGHT]) {
    STRUCT(VkCommandPoolCreateInfo, pool, COMMAND_POOL_CREATE_INFO);
    pool.flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
    pool.queueFamilyIndex = info.queue_family;
    STRUCT(VkCommandBufferAllocateInfo, buffers, COMMAND_BUFFER_ALLOCATE_INFO);
    buffers.commandBufferCount = VKP_MAX_IN_FLIGHT;
    CHECK(vkCreateCommandPool(info.device, &pool, NULL, &buffers.commandPool));
    CHECK(vkAllocateCommandBuffers(info.device, &buffers, commands));
    return buffers.commandPool;
}

static void print_figures(VkpPresenter *presenter) {
    const VkpStats *stats = vkp_stats(presenter);
    printf("%.0f frames, %.1f a second, CPU %.0f%%%s\n", (double)stats->frames,
           stats->frame_time.mean > 0 ? 1 / stats->frame_time.mean : 0, stats->cpu * 100,
           *simulation() ? " (simulated)" : "");
    if (stats->knows_display)
        printf("%.0f shown, %.0f missed, latency %.2f ms\n", (double)stats->shown, (double)stats->missed,
               stats->latency.p50 * 1000);
    printf("pacing: %s\n", vkp_explain(presenter, "pacing"));
}

int main(int argc, char **argv) {
    char *rest = NULL;
    double seconds = argc > 1 ? strtod(argv[1], &rest) : 1e300;
    require(argc < 2 || (argc == 2 && rest > argv[1] && !*rest && seconds >= 0),
            "the one argument is the seconds to run for");
    static VkpExtensions for_instance, for_device;
    GLFWwindow *window = open_window();
    create_instance(&for_instance);
    CHECK(glfwCreateWindowSurface(info.instance, window, NULL, &info.surface));
    choose_gpu();
    create_device(&for_device);
    VkCommandBuffer commands[VKP_MAX_IN_FLIGHT];
    VkCommandPool pool = create_commands(commands);

    ZEROED(VkpSettings, settings);
    fill_settings(&settings);
    VkpPresenter *presenter;
    VkpResult result = vkp_presenter_create(&info, &settings, &presenter);
    double began = vkp_time();
    while (result == VKP_OK && !glfwWindowShouldClose(window) && vkp_time() - began < seconds) {
        const VkpImage *image;
        glfwPollEvents();
        if (vkp_acquire(presenter, 1.0, &image) == VKP_OK) {
            draw(commands[image->slot], image, vkp_show_time(presenter, NULL));
            vkp_present(presenter);
        }
        result = vkp_lasting_failure(presenter);
    }
    if (result == VKP_OK) print_figures(presenter); else fprintf(stderr, "%s\n", vkp_error_message(presenter));

    vkp_presenter_destroy(presenter);
    vkDestroyCommandPool(info.device, pool, NULL);
    vkDestroyDevice(info.device, NULL);
    vkDestroySurfaceKHR(info.instance, info.surface, NULL);
    vkDestroyInstance(info.instance, NULL);
    glfwDestroyWindow(window);
    glfwTerminate();
    return result == VKP_OK ? 0 : 1;
}
]==]
