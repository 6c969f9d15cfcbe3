/* A plain Vulkan program that presents ten frames. Each argument makes one of the usual mistakes:
 * mailbox, three_images, ignores_out_of_date or skips_out_of_date. */
#define GLFW_INCLUDE_VULKAN
#include <GLFW/glfw3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 10, MOST = 256, SIDE = 64 };

#define INFO(Type, TYPE, ...) (&(Vk##Type){.sType = VK_STRUCTURE_TYPE_##TYPE, __VA_ARGS__})
#define MUST(call) must(call, #call)

static char **arguments;
static VkSurfaceKHR surface;
static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static VkSwapchainKHR swapchain;
static VkImage images[MOST];
static VkCommandBuffer commands;
static VkSemaphore acquired;

static bool makes(const char *mistake) {
    for (char **word = arguments + 1; *word; word++)
        if (strcmp(*word, mistake) == 0) return true;
    return false;
}

static void must(VkResult result, const char *call) {
    if (result >= 0) return;
    (void)fprintf(stderr, "%.24s: %d\n", call, result);
    exit(3);
}

static void create_swapchain(void) {
    VkSurfaceCapabilitiesKHR caps;
    VkSurfaceFormatKHR format;
    uint32_t count = 1;
    MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &caps));
    MUST(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, &format));
    VkSwapchainKHR old = swapchain;
    MUST(vkCreateSwapchainKHR(
        device,
        INFO(SwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR, .surface = surface,
             .minImageCount = makes("three_images") ? 3 : caps.minImageCount, .imageFormat = format.format,
             .imageColorSpace = format.colorSpace,
             .imageExtent =
                 caps.currentExtent.width == UINT32_MAX ? (VkExtent2D){SIDE, SIDE} : caps.currentExtent,
             .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
             .preTransform = caps.currentTransform,
             .compositeAlpha = caps.supportedCompositeAlpha & -caps.supportedCompositeAlpha,
             .presentMode = makes("mailbox") ? VK_PRESENT_MODE_MAILBOX_KHR : VK_PRESENT_MODE_FIFO_KHR,
             .oldSwapchain = old),
        NULL, &swapchain));
    vkDestroySwapchainKHR(device, old, NULL);
    MUST(vkGetSwapchainImagesKHR(device, swapchain, &count, NULL));
    MUST(vkGetSwapchainImagesKHR(device, swapchain, &count, images));
}

static void draw(void) {
    uint32_t index = 0;
    VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    if (result == VK_ERROR_OUT_OF_DATE_KHR && !makes("ignores_out_of_date")) {
        if (!makes("skips_out_of_date")) create_swapchain();
        return;
    }
    if (result != VK_ERROR_OUT_OF_DATE_KHR) MUST(result);
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    MUST(vkBeginCommandBuffer(commands, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = 0)));
    vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1,
                         INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER,
                              .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, .image = images[index],
                              .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}));
    MUST(vkEndCommandBuffer(commands));
    vkQueueSubmit(queue, 1,
                  INFO(SubmitInfo, SUBMIT_INFO, .waitSemaphoreCount = 1, .pWaitSemaphores = &acquired,
                       .pWaitDstStageMask = &stage, .commandBufferCount = 1, .pCommandBuffers = &commands),
                  VK_NULL_HANDLE);
    vkQueueWaitIdle(queue);
    vkQueuePresentKHR(queue, INFO(PresentInfoKHR, PRESENT_INFO_KHR, .swapchainCount = 1,
                                  .pSwapchains = &swapchain, .pImageIndices = &index));
}

static uint32_t create_device(VkInstance instance) {
    static const char *const EXTENSION = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    uint32_t count = 1, family = 0;
    MUST(vkEnumeratePhysicalDevices(instance, &count, &gpu));
    for (VkBool32 presents = VK_FALSE;; family++) {
        MUST(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, &presents));
        if (presents) break;
    }
    MUST(vkCreateDevice(gpu,
                        INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                             .pQueueCreateInfos = INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO,
                                                       .queueFamilyIndex = family, .queueCount = 1,
                                                       .pQueuePriorities = &(float){1}),
                             .enabledExtensionCount = 1, .ppEnabledExtensionNames = &EXTENSION),
                        NULL, &device));
    vkGetDeviceQueue(device, family, 0, &queue);
    return family;
}

int main(int count, char **words) {
    (void)count;
    arguments = words;
    if (!glfwInit()) return 2;
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    GLFWwindow *window = glfwCreateWindow(SIDE, SIDE, "careless", NULL, NULL);
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    VkInstance instance;
    VkCommandPool pool;
    MUST(vkCreateInstance(&info, NULL, &instance));
    MUST(glfwCreateWindowSurface(instance, window, NULL, &surface));
    uint32_t family = create_device(instance);
    MUST(vkCreateCommandPool(device,
                             INFO(CommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = family,
                                  .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT),
                             NULL, &pool));
    MUST(vkAllocateCommandBuffers(device,
                                  INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO,
                                       .commandPool = pool, .commandBufferCount = 1),
                                  &commands));
    MUST(vkCreateSemaphore(device, INFO(SemaphoreCreateInfo, SEMAPHORE_CREATE_INFO, .flags = 0), NULL,
                           &acquired));
    create_swapchain();
    for (int frame = 0; frame < FRAMES; frame++) draw();
    vkDeviceWaitIdle(device);
    vkDestroySwapchainKHR(device, swapchain, NULL);
    vkDestroySemaphore(device, acquired, NULL);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    glfwTerminate();
    return 0;
}
