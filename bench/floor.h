/* What floor.c shares with its two kinds of swapchain. */
#ifndef FLOOR_H
#define FLOOR_H

#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { IN_FLIGHT = 2, MAX_IMAGES = 16, MAX_LISTED = 64 };

typedef struct {
    VkCommandBuffer commands;
    VkSemaphore acquired;
    VkFence finished;
    VkBuffer staging;
    VkDeviceMemory memory;
    void *mapped;
} Slot;

typedef struct {
    GLFWwindow *window;
    bool resized;
    VkInstance instance;
    VkSurfaceKHR surface;
    VkPhysicalDevice gpu;
    uint32_t family;
    VkDevice device;
    VkQueue queue;
    VkCommandPool pool;
    Slot slots[IN_FLIGHT];
    VkSwapchainKHR swapchain;
    uint32_t image_count;
    VkImage images[MAX_IMAGES];
    VkSemaphore cleared[MAX_IMAGES];
    unsigned long frame;
    VkExtent2D picture_size;
    char *picture; /* uploaded each frame in place of the clear, if there is one */
} App;

static const VkSemaphoreCreateInfo SEMAPHORE_INFO = {
    .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
};

static inline void require(bool condition, const char *complaint) {
    if (condition) return;
    fprintf(stderr, "floor: %s\n", complaint);
    exit(1);
}

#define CHECK(call) require((call) >= VK_SUCCESS, #call " failed")

VkPresentModeKHR present_mode(void);
void require_format_and_mode(const App *app);
void record_frame(const App *app, const Slot *slot, VkImage image, float shade);

/* floor_plain.c has these, and so has floor_library.c. */
void build_swapchain(App *app);
void destroy_swapchain(App *app);
void present_frame(App *app);

#endif
