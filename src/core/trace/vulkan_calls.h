/* Vulkan's functions that create, query or destroy, each behind one that also traces it. */
#ifndef VKP_VULKAN_CALLS_H
#define VKP_VULKAN_CALLS_H

#include "trace.h"

/* By the file that defines them. */
/* clang-format off */
#define VKP_TRACED_INSTANCE_CALLS(F) \
    F(CreateInstance) F(DestroyInstance) F(EnumerateInstanceExtensionProperties) \
    F(EnumerateInstanceLayerProperties) F(EnumeratePhysicalDevices) \
    F(EnumerateDeviceExtensionProperties) F(EnumerateDeviceLayerProperties) \
    F(GetPhysicalDeviceProperties) F(GetPhysicalDeviceFeatures) F(GetPhysicalDeviceMemoryProperties) \
    F(GetPhysicalDeviceFormatProperties) F(GetPhysicalDeviceQueueFamilyProperties) F(CreateDevice) \
    F(DestroyDevice) F(GetDeviceQueue)

#define VKP_TRACED_SURFACE_CALLS(F) \
    F(DestroySurfaceKHR) F(GetPhysicalDeviceSurfaceSupportKHR) \
    F(GetPhysicalDeviceSurfaceCapabilitiesKHR) F(GetPhysicalDeviceSurfaceFormatsKHR) \
    F(GetPhysicalDeviceSurfacePresentModesKHR) F(CreateSwapchainKHR) F(DestroySwapchainKHR) \
    F(GetSwapchainImagesKHR) F(CreateImageView)

#define VKP_TRACED_OBJECT_CALLS(F) \
    F(CreateBuffer) F(DestroyBuffer) F(CreateCommandPool) F(DestroyCommandPool) F(CreateDescriptorPool) \
    F(DestroyDescriptorPool) F(CreateDescriptorSetLayout) F(DestroyDescriptorSetLayout) F(CreateFence) \
    F(DestroyFence) F(CreateFramebuffer) F(DestroyFramebuffer) F(CreateImage) F(DestroyImage) \
    F(CreatePipelineLayout) F(DestroyPipelineLayout) F(CreateRenderPass) F(DestroyRenderPass) \
    F(CreateSampler) F(DestroySampler) F(CreateSemaphore) F(DestroySemaphore) F(CreateShaderModule) \
    F(DestroyShaderModule) F(DestroyImageView) F(CreateGraphicsPipelines) F(DestroyPipeline) \
    F(AllocateMemory) F(FreeMemory) F(AllocateCommandBuffers) F(DeviceWaitIdle) F(QueueWaitIdle) \
    F(AllocateDescriptorSets) F(GetBufferMemoryRequirements) F(GetImageMemoryRequirements) \
    F(GetPhysicalDeviceImageFormatProperties)
/* clang-format on */

#define VKP_TRACED_CALLS(F)                                                                                  \
    VKP_TRACED_INSTANCE_CALLS(F) VKP_TRACED_SURFACE_CALLS(F) VKP_TRACED_OBJECT_CALLS(F)

#define VKP_DECLARE_TRACED(name) extern const PFN_vk##name vkp_traced_vk##name;
#define VKP_DEFINE_TRACED(name) const PFN_vk##name vkp_traced_vk##name = trace_##name;
VKP_TRACED_CALLS(VKP_DECLARE_TRACED)

const char *vkp_trace_capabilities(const VkSurfaceCapabilitiesKHR *found);

/* vkGetInstanceProcAddr, but it gives the traced functions, and so does the vkGetDeviceProcAddr that it
 * gives. A table that is filled through it still has the driver's own functions for the calls of a frame. */
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkp_traced_vkGetInstanceProcAddr(VkInstance instance,
                                                                          const char *name);

#endif
