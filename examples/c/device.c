#include "setup.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_LISTED = 64 };

/* They last until the presenter is created. */
static VkpExtensions for_instance, for_device;

void require(bool holds, const char *complaint) {
    if (holds) return;
    (void)fprintf(stderr, "%s\n", complaint);
    exit(1);
}

static void create_instance(VkpPresenterInfo *info) {
    require(vkp_choose_instance_extensions(info, &for_instance) == VKP_OK, for_instance.error_message);
    info->api_version = VK_API_VERSION_1_2; /* for present wait */
    VkApplicationInfo about = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = info->api_version};
    VkInstanceCreateInfo instance = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                     .flags = for_instance.instance_flags, .pApplicationInfo = &about,
                                     .enabledExtensionCount = for_instance.count,
                                     .ppEnabledExtensionNames = for_instance.names};
    CHECK(vkCreateInstance(&instance, NULL, &info->instance));
}

/* The first that has one family for both drawing and presenting. */
static bool choose_gpu(VkpPresenterInfo *info) {
    VkPhysicalDevice gpus[MOST_LISTED];
    uint32_t gpu_count = MOST_LISTED;
    CHECK(vkEnumeratePhysicalDevices(info->instance, &gpu_count, gpus));
    for (uint32_t i = 0; i < gpu_count; i++) {
        VkQueueFamilyProperties families[MOST_LISTED];
        uint32_t count = MOST_LISTED;
        info->gpu = gpus[i];
        vkGetPhysicalDeviceQueueFamilyProperties(info->gpu, &count, families);
        for (info->queue_family = 0; info->queue_family < count; info->queue_family++) {
            VkBool32 presents;
            CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(info->gpu, info->queue_family, info->surface,
                                                       &presents));
            if (presents && families[info->queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT) return true;
        }
    }
    return false;
}

static void create_device(VkpPresenterInfo *info) {
    static const float PRIORITY = 1;
    require(vkp_choose_device_extensions(info, &for_device) == VKP_OK, for_device.error_message);
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = info->queue_family, .queueCount = 1,
                                     .pQueuePriorities = &PRIORITY};
    VkDeviceCreateInfo device = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                 for_device.features,
                                 .queueCreateInfoCount = 1,
                                 .pQueueCreateInfos = &queue,
                                 .enabledExtensionCount = for_device.count,
                                 .ppEnabledExtensionNames = for_device.names};
    CHECK(vkCreateDevice(info->gpu, &device, NULL, &info->device));
    vkGetDeviceQueue(info->device, info->queue_family, 0, &info->queue);
}

static VkSurfaceKHR replace_surface(void *context) {
    VkpPresenterInfo *info = context;
    vkDestroySurfaceKHR(info->instance, info->surface, NULL);
    info->surface = create_surface(info->instance);
    return info->surface;
}

void set_up(VkpPresenterInfo *info) {
    open_window(info, &for_instance);
    create_instance(info);
    info->surface = create_surface(info->instance);
    require(info->surface && choose_gpu(info), "no GPU can present to the window");
    create_device(info);
    info->context = info;
    info->replace_surface = replace_surface;
}

void tear_down(const VkpPresenterInfo *info) {
    vkDestroyDevice(info->device, NULL);
    vkDestroySurfaceKHR(info->instance, info->surface, NULL);
    vkDestroyInstance(info->instance, NULL);
    close_window();
}
