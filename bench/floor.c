/* The baseline: a plain C program that does the same work as bench/workloads.lua.
 *
 *   floor startup|frames|recreate|blit|latency WIDTH HEIGHT COUNT
 *
 * All but `startup` present one untimed frame first, then print the wall time per iteration in microseconds.
 * `latency` only presents for COUNT seconds. MODE may name fifo or mailbox, in place of immediate.
 */
#define _POSIX_C_SOURCE 200809L
#include "floor.h"
#include <string.h>
#include <time.h>

static void on_resize(GLFWwindow *window, int width, int height) {
    (void)width, (void)height;
    ((App *)glfwGetWindowUserPointer(window))->resized = true;
}

static void open_window(App *app, int width, int height) {
    require(glfwInit(), "cannot initialise GLFW");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    app->window = glfwCreateWindow(width, height, "floor", NULL, NULL);
    require(app->window, "cannot open a window");
    glfwSetWindowUserPointer(app->window, app);
    glfwSetFramebufferSizeCallback(app->window, on_resize);
}

static void create_surface(App *app) {
    VkApplicationInfo about = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .apiVersion = VK_API_VERSION_1_1,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &about,
    };
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    require(info.ppEnabledExtensionNames, "no Vulkan surface support");
    CHECK(vkCreateInstance(&info, NULL, &app->instance));
    CHECK(glfwCreateWindowSurface(app->instance, app->window, NULL, &app->surface));
}

static bool pick_queue_family(App *app) {
    VkPhysicalDevice gpus[MAX_LISTED];
    uint32_t gpu_count = MAX_LISTED;
    CHECK(vkEnumeratePhysicalDevices(app->instance, &gpu_count, gpus));
    for (uint32_t g = 0; g < gpu_count; g++) {
        VkQueueFamilyProperties families[MAX_LISTED];
        uint32_t family_count = MAX_LISTED;
        app->gpu = gpus[g];
        vkGetPhysicalDeviceQueueFamilyProperties(app->gpu, &family_count, families);
        for (app->family = 0; app->family < family_count; app->family++) {
            VkBool32 presents;
            CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(app->gpu, app->family, app->surface, &presents));
            if (presents && (families[app->family].queueFlags & VK_QUEUE_GRAPHICS_BIT)) return true;
        }
    }
    return false;
}

VkPresentModeKHR present_mode(void) {
    const char *name = getenv("MODE");
    if (name && !strcmp(name, "fifo")) return VK_PRESENT_MODE_FIFO_KHR;
    return name && !strcmp(name, "mailbox") ? VK_PRESENT_MODE_MAILBOX_KHR : VK_PRESENT_MODE_IMMEDIATE_KHR;
}

void require_format_and_mode(const App *app) {
    VkSurfaceFormatKHR formats[MAX_LISTED];
    VkPresentModeKHR modes[MAX_LISTED];
    uint32_t format_count = MAX_LISTED, mode_count = MAX_LISTED;
    bool srgb = false, has_mode = false;
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(app->gpu, app->surface, &format_count, formats));
    CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(app->gpu, app->surface, &mode_count, modes));
    for (uint32_t i = 0; i < format_count; i++) srgb |= formats[i].format == VK_FORMAT_B8G8R8A8_SRGB;
    for (uint32_t i = 0; i < mode_count; i++) has_mode |= modes[i] == present_mode();
    require(srgb && has_mode, "the surface lacks B8G8R8A8_SRGB or the present mode");
}

static void create_device(App *app) {
    const char *extension = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    float priority = 1;
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = app->family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    CHECK(vkCreateDevice(app->gpu, &info, NULL, &app->device));
    vkGetDeviceQueue(app->device, app->family, 0, &app->queue);
}

static void create_slots(App *app) {
    VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = app->family,
    };
    CHECK(vkCreateCommandPool(app->device, &pool, NULL, &app->pool));
    VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = app->pool,
        .commandBufferCount = 1,
    };
    VkFenceCreateInfo fence = {
        .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
        .flags = VK_FENCE_CREATE_SIGNALED_BIT,
    };
    for (Slot *slot = app->slots; slot < app->slots + IN_FLIGHT; slot++) {
        CHECK(vkAllocateCommandBuffers(app->device, &commands, &slot->commands));
        CHECK(vkCreateSemaphore(app->device, &SEMAPHORE_INFO, NULL, &slot->acquired));
        CHECK(vkCreateFence(app->device, &fence, NULL, &slot->finished));
    }
}

static size_t picture_bytes(const App *app) {
    return (size_t)app->picture_size.width * app->picture_size.height * 4;
}

static uint32_t mappable_memory_type(const App *app, uint32_t allowed) {
    const VkMemoryPropertyFlags needed =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(app->gpu, &memory);
    uint32_t type = 0;
    while (!(allowed >> type & 1) || (memory.memoryTypes[type].propertyFlags & needed) != needed) type++;
    return type;
}

static void create_picture(App *app, int width, int height) {
    app->picture_size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    app->picture = malloc(picture_bytes(app));
    require(app->picture, "out of memory");
    memset(app->picture, 0x80, picture_bytes(app));
    VkBufferCreateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = picture_bytes(app),
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
    };
    for (Slot *slot = app->slots; slot < app->slots + IN_FLIGHT; slot++) {
        VkMemoryRequirements needs;
        CHECK(vkCreateBuffer(app->device, &buffer, NULL, &slot->staging));
        vkGetBufferMemoryRequirements(app->device, slot->staging, &needs);
        VkMemoryAllocateInfo memory = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
            .allocationSize = needs.size,
            .memoryTypeIndex = mappable_memory_type(app, needs.memoryTypeBits),
        };
        CHECK(vkAllocateMemory(app->device, &memory, NULL, &slot->memory));
        CHECK(vkBindBufferMemory(app->device, slot->staging, slot->memory, 0));
        CHECK(vkMapMemory(app->device, slot->memory, 0, VK_WHOLE_SIZE, 0, &slot->mapped));
    }
}

/* The picture is taken to be in the swapchain's byte order already, which is the cheapest case. */
static void record_upload(const App *app, const Slot *slot, VkImage image) {
    VkBufferImageCopy copy = {
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .imageExtent = {app->picture_size.width, app->picture_size.height, 1},
    };
    memcpy(slot->mapped, app->picture, picture_bytes(app));
    vkCmdCopyBufferToImage(slot->commands, slot->staging, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1,
                           &copy);
}

void record_frame(const App *app, const Slot *slot, VkImage image, float shade) {
    VkCommandBuffer commands = slot->commands;
    VkClearColorValue colour = {.float32 = {shade, 0.3f, 1 - shade, 1}};
    VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
    };
    CHECK(vkBeginCommandBuffer(commands, &begin));
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL,
                         0, NULL, 1, &barrier);
    if (app->picture)
        record_upload(app, slot, image);
    else
        vkCmdClearColorImage(commands, image, barrier.newLayout, &colour, 1, &barrier.subresourceRange);
    barrier.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT;
    barrier.dstAccessMask = 0;
    barrier.oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    barrier.newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0,
                         NULL, 0, NULL, 1, &barrier);
    CHECK(vkEndCommandBuffer(commands));
}

static void tear_down(App *app) {
    CHECK(vkDeviceWaitIdle(app->device));
    destroy_swapchain(app);
    for (Slot *slot = app->slots; slot < app->slots + IN_FLIGHT; slot++) {
        vkDestroySemaphore(app->device, slot->acquired, NULL);
        vkDestroyFence(app->device, slot->finished, NULL);
        vkDestroyBuffer(app->device, slot->staging, NULL);
        vkFreeMemory(app->device, slot->memory, NULL);
    }
    vkDestroyCommandPool(app->device, app->pool, NULL);
    vkDestroyDevice(app->device, NULL);
    vkDestroySurfaceKHR(app->instance, app->surface, NULL);
    vkDestroyInstance(app->instance, NULL);
    glfwDestroyWindow(app->window);
    glfwTerminate();
    free(app->picture);
}

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void time_loop(App *app, int count, bool recreate) {
    double began = microseconds();
    for (int i = 0; i < count; i++) {
        if (recreate) build_swapchain(app);
        present_frame(app);
    }
    CHECK(vkDeviceWaitIdle(app->device));
    printf("%.2f\n", (microseconds() - began) / count);
}

int main(int argc, char **argv) {
    const char *usage = "usage: floor startup|frames|recreate|blit|latency WIDTH HEIGHT COUNT";
    require(argc == 5, usage);
    bool blit = !strcmp(argv[1], "blit"), recreate = !strcmp(argv[1], "recreate");
    bool latency = !strcmp(argv[1], "latency");
    bool timed = blit || recreate || !strcmp(argv[1], "frames");
    int width = (int)strtol(argv[2], NULL, 10), height = (int)strtol(argv[3], NULL, 10);
    int count = (int)strtol(argv[4], NULL, 10);
    require(width > 0 && height > 0 && (timed || latency ? count > 0 : !strcmp(argv[1], "startup")), usage);
    App app = {0};
    open_window(&app, width, height);
    create_surface(&app);
    require(pick_queue_family(&app), "no device can present to the window");
    require_format_and_mode(&app);
    create_device(&app);
    create_slots(&app);
    if (blit) create_picture(&app, width, height);
    build_swapchain(&app);
    present_frame(&app);
    if (timed) time_loop(&app, count, recreate);
    for (double began = microseconds(); latency && microseconds() - began < count * 1e6;) present_frame(&app);
    tear_down(&app);
    return 0;
}
