#include "functions.h"

#define LOOK_UP(name, suffix) vulkan->vk##name = (PFN_vk##name)get(vulkan->instance, "vk" #name suffix);
#define LOOK_UP_PLAIN(name) LOOK_UP(name, "")

void vkp_load_instance_functions(VkpVulkan *vulkan, PFN_vkGetInstanceProcAddr get) {
    VKP_INSTANCE_FUNCTIONS(LOOK_UP_PLAIN)
    /* The extension's forms work on a 1.0 GPU too. */
    if (vkp_has_instance_extension(vulkan, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME)) {
        LOOK_UP(GetPhysicalDeviceFeatures2, "KHR")
        LOOK_UP(GetPhysicalDeviceProperties2, "KHR")
    } else if (vulkan->api_version >= VK_API_VERSION_1_1) {
        LOOK_UP_PLAIN(GetPhysicalDeviceFeatures2)
        LOOK_UP_PLAIN(GetPhysicalDeviceProperties2)
    }
    if (vkp_has_instance_extension(vulkan, VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME)) {
        LOOK_UP_PLAIN(GetPhysicalDeviceSurfaceCapabilities2KHR)
    }
}

#define LOOK_UP_FOR_DEVICE(name)                                                                             \
    vulkan->vk##name = (PFN_vk##name)vulkan->vkGetDeviceProcAddr(vulkan->device, "vk" #name);

void vkp_load_device_functions(VkpVulkan *vulkan) {
    VKP_DEVICE_FUNCTIONS(LOOK_UP_FOR_DEVICE)
    /* Some drivers and layers hand out the functions of extensions that were not enabled. */
    if (!vkp_has_device_extension(vulkan, VK_EXT_HDR_METADATA_EXTENSION_NAME))
        vulkan->vkSetHdrMetadataEXT = NULL;
    if (!vkp_has_device_extension(vulkan, VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME))
        vulkan->vkGetPastPresentationTimingGOOGLE = NULL;
}
