/* The one table of Vulkan's functions, with the handles and the extensions that it goes with. */
#ifndef VKP_FUNCTIONS_H
#define VKP_FUNCTIONS_H

#include "core/base/arena.h"

/* clang-format off */
#define VKP_INSTANCE_FUNCTIONS(F) \
    F(GetDeviceProcAddr) F(EnumerateDeviceExtensionProperties) F(GetPhysicalDeviceProperties) \
    F(GetPhysicalDeviceFormatProperties) F(GetPhysicalDeviceQueueFamilyProperties) \
    F(GetPhysicalDeviceSurfaceSupportKHR) F(GetPhysicalDeviceSurfaceCapabilitiesKHR) \
    F(GetPhysicalDeviceSurfaceFormatsKHR) F(GetPhysicalDeviceSurfacePresentModesKHR) \
    VKP_TIME_DOMAIN_FUNCTIONS(F)

#define VKP_DEVICE_FUNCTIONS(F) \
    F(CreateSwapchainKHR) F(DestroySwapchainKHR) F(GetSwapchainImagesKHR) \
    F(AcquireNextImageKHR) F(QueuePresentKHR) F(QueueSubmit) F(QueueWaitIdle) F(CreateSemaphore) \
    F(DestroySemaphore) F(CreateFence) F(DestroyFence) F(ResetFences) F(WaitForFences) F(GetFenceStatus) \
    F(CreateImageView) F(DestroyImageView) F(CreateCommandPool) F(DestroyCommandPool) \
    F(AllocateCommandBuffers) F(BeginCommandBuffer) F(EndCommandBuffer) F(CmdPipelineBarrier) \
    F(SetHdrMetadataEXT) F(GetPastPresentationTimingGOOGLE) F(GetRefreshCycleDurationGOOGLE) \
    VKP_PRESENT_WAIT_FUNCTIONS(F) VKP_PRESENT_WAIT2_FUNCTIONS(F) VKP_PRESENT_TIMING_FUNCTIONS(F)
/* clang-format on */

#ifdef VK_KHR_present_wait
#define VKP_PRESENT_WAIT_FUNCTIONS(F) F(WaitForPresentKHR)
#else
#define VKP_PRESENT_WAIT_FUNCTIONS(F)
#endif

#ifdef VK_KHR_present_wait2
#define VKP_PRESENT_WAIT2_FUNCTIONS(F) F(WaitForPresent2KHR)
#else
#define VKP_PRESENT_WAIT2_FUNCTIONS(F)
#endif

#ifdef VK_EXT_present_timing
#define VKP_TIME_DOMAIN_FUNCTIONS(F) F(GetPhysicalDeviceCalibrateableTimeDomainsKHR)
#define VKP_PRESENT_TIMING_FUNCTIONS(F)                                                                      \
    F(SetSwapchainPresentTimingQueueSizeEXT)                                                                 \
    F(GetSwapchainTimingPropertiesEXT)                                                                       \
    F(GetSwapchainTimeDomainPropertiesEXT) F(GetPastPresentationTimingEXT) F(GetCalibratedTimestampsKHR)
#else
#define VKP_TIME_DOMAIN_FUNCTIONS(F)
#define VKP_PRESENT_TIMING_FUNCTIONS(F)
#endif

#define VKP_FUNCTION_MEMBER(name) PFN_vk##name vk##name;

typedef struct {
    /* Each is NULL where its extension is not enabled. */
    VKP_INSTANCE_FUNCTIONS(VKP_FUNCTION_MEMBER)
    VKP_DEVICE_FUNCTIONS(VKP_FUNCTION_MEMBER)
    PFN_vkGetPhysicalDeviceFeatures2 vkGetPhysicalDeviceFeatures2;
    PFN_vkGetPhysicalDeviceProperties2 vkGetPhysicalDeviceProperties2;
    PFN_vkGetPhysicalDeviceSurfaceCapabilities2KHR vkGetPhysicalDeviceSurfaceCapabilities2KHR;

    VkInstance instance;
    VkPhysicalDevice gpu;
    VkDevice device;
    uint32_t api_version; /* the instance's, and with a GPU held to that one's */
    VkpStrings instance_extensions, device_extensions;
    uint32_t features;                     /* VkpFeatureBits */
    bool instance_has_all, device_has_all; /* of what we would have enabled */
    bool lost;
    void (*lock_queue)(void *context, VkQueue queue, bool take); /* may be NULL */
    void *context;
} VkpVulkan;

/* The first needs the instance with its version and extensions, and the second the device. */
void vkp_load_instance_functions(VkpVulkan *vulkan, PFN_vkGetInstanceProcAddr get);
void vkp_load_device_functions(VkpVulkan *vulkan);

static inline bool vkp_has_instance_extension(const VkpVulkan *vulkan, const char *name) {
    return vkp_strings_has(&vulkan->instance_extensions, name);
}

static inline bool vkp_has_device_extension(const VkpVulkan *vulkan, const char *name) {
    return vkp_strings_has(&vulkan->device_extensions, name);
}

static inline bool vkp_has_features(const VkpVulkan *vulkan, uint32_t features) {
    return (vulkan->features & features) == features;
}

/* As vkp_check, and remembers a lost device. */
static inline bool vkp_check_device(VkpVulkan *vulkan, VkResult result, const char *call, VkpError *error) {
    if (result == VK_ERROR_DEVICE_LOST) vulkan->lost = true;
    return vkp_check(result, call, error);
}

static inline bool vkp_require_device(const VkpVulkan *vulkan, VkpError *error) {
    return !vulkan->lost ||
           VKP_FAIL(error, VKP_DEVICE_LOST, "the device was lost: destroy it and create another");
}

#endif
