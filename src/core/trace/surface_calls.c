/* The traced calls on a surface and its swapchain. */
#include "vulkan_calls.h"

#include <inttypes.h>

#define BOOLEAN(value) ((value) ? "VK_TRUE" : "VK_FALSE")

static VKAPI_ATTR void VKAPI_CALL trace_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                                          const VkAllocationCallbacks *allocator) {
    VKP_TRACE("vkDestroySurfaceKHR(%s, %s)", VKP_TRACE_POINTER(instance), VKP_TRACE_OBJECT(surface));
    vkDestroySurfaceKHR(instance, surface, allocator);
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice gpu,
                                                                               uint32_t family,
                                                                               VkSurfaceKHR surface,
                                                                               VkBool32 *supported) {
    VkResult result = vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, supported);
    VKP_TRACE("vkGetPhysicalDeviceSurfaceSupportKHR(%s, queueFamilyIndex = %u, %s) -> %s",
              VKP_TRACE_POINTER(gpu), family, VKP_TRACE_OBJECT(surface),
              VKP_TRACE_OUTCOME(result, BOOLEAN(*supported)));
    return result;
}

const char *vkp_trace_capabilities(const VkSurfaceCapabilitiesKHR *found) {
    VkpText *text = vkp_trace_text();
    vkp_text_add(text,
                 "{ minImageCount = %u, maxImageCount = %u, currentExtent = { %u, %u }, minImageExtent = { "
                 "%u, %u }, maxImageExtent = { %u, %u }, "
                 "maxImageArrayLayers = %u, supportedTransforms = %s, currentTransform = %s, "
                 "supportedCompositeAlpha = %s, supportedUsageFlags = %s }",
                 found->minImageCount, found->maxImageCount, found->currentExtent.width,
                 found->currentExtent.height, found->minImageExtent.width, found->minImageExtent.height,
                 found->maxImageExtent.width, found->maxImageExtent.height, found->maxImageArrayLayers,
                 vkp_trace_flags(VKP_TRANSFORMS, found->supportedTransforms),
                 vkp_trace_value(VKP_TRANSFORMS, found->currentTransform),
                 vkp_trace_flags(VKP_COMPOSITE_ALPHAS, found->supportedCompositeAlpha),
                 vkp_trace_flags(VKP_USAGES, found->supportedUsageFlags));
    return text->data;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceSurfaceCapabilitiesKHR(
    VkPhysicalDevice gpu, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *found) {
    VkResult result = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, found);
    VKP_TRACE("vkGetPhysicalDeviceSurfaceCapabilitiesKHR(%s, %s) -> %s", VKP_TRACE_POINTER(gpu),
              VKP_TRACE_OBJECT(surface), VKP_TRACE_OUTCOME(result, vkp_trace_capabilities(found)));
    return result;
}

static void add_format(VkpText *text, const void *item) {
    const VkSurfaceFormatKHR *pair = item;
    vkp_text_add(text, "{ ");
    vkp_trace_add_value(text, VKP_FORMATS, pair->format);
    vkp_text_add(text, ", ");
    vkp_trace_add_value(text, VKP_COLOR_SPACES, pair->colorSpace);
    vkp_text_add(text, " }");
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice gpu,
                                                                               VkSurfaceKHR surface,
                                                                               uint32_t *count,
                                                                               VkSurfaceFormatKHR *items) {
    VkResult result = vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, items);
    VKP_TRACE("vkGetPhysicalDeviceSurfaceFormatsKHR(%s, %s) -> %s", VKP_TRACE_POINTER(gpu),
              VKP_TRACE_OBJECT(surface),
              VKP_TRACE_OUTCOME(result, vkp_trace_list(*count, items, sizeof *items, add_format)));
    return result;
}

static void add_mode(VkpText *text, const void *item) {
    vkp_trace_add_value(text, VKP_PRESENT_MODES, *(const VkPresentModeKHR *)item);
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice gpu,
                                                                                    VkSurfaceKHR surface,
                                                                                    uint32_t *count,
                                                                                    VkPresentModeKHR *items) {
    VkResult result = vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, items);
    VKP_TRACE("vkGetPhysicalDeviceSurfacePresentModesKHR(%s, %s) -> %s", VKP_TRACE_POINTER(gpu),
              VKP_TRACE_OBJECT(surface),
              VKP_TRACE_OUTCOME(result, vkp_trace_list(*count, items, sizeof *items, add_mode)));
    return result;
}

static const char *sharing_of(const VkSwapchainCreateInfoKHR *info) {
    VkpText *text = vkp_trace_text();
    vkp_trace_add_value(text, VKP_SHARING_MODES, info->imageSharingMode);
    if (info->imageSharingMode != VK_SHARING_MODE_CONCURRENT) return text->data;
    for (uint32_t i = 0; i < info->queueFamilyIndexCount; i++)
        vkp_text_add(text, ", %s%u", i > 0 ? "" : "pQueueFamilyIndices = { ", info->pQueueFamilyIndices[i]);
    vkp_text_add(text, " }");
    return text->data;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateSwapchainKHR(VkDevice device,
                                                               const VkSwapchainCreateInfoKHR *info,
                                                               const VkAllocationCallbacks *allocator,
                                                               VkSwapchainKHR *swapchain) {
    VkResult result = vkCreateSwapchainKHR(device, info, allocator, swapchain);
    VKP_TRACE("vkCreateSwapchainKHR(%s, { flags = %u, surface = %s, minImageCount = %u, imageFormat = %s, "
              "imageColorSpace = %s, imageExtent = { %u, %u }, imageArrayLayers = %u, "
              "imageUsage = %s, imageSharingMode = %s, preTransform = %s, compositeAlpha = %s, presentMode = "
              "%s, clipped = %s, oldSwapchain = %s }) -> %s",
              VKP_TRACE_POINTER(device), info->flags, VKP_TRACE_OBJECT(info->surface), info->minImageCount,
              vkp_trace_value(VKP_FORMATS, info->imageFormat),
              vkp_trace_value(VKP_COLOR_SPACES, info->imageColorSpace), info->imageExtent.width,
              info->imageExtent.height, info->imageArrayLayers, vkp_trace_flags(VKP_USAGES, info->imageUsage),
              sharing_of(info), vkp_trace_value(VKP_TRANSFORMS, info->preTransform),
              vkp_trace_value(VKP_COMPOSITE_ALPHAS, info->compositeAlpha),
              vkp_trace_value(VKP_PRESENT_MODES, info->presentMode), BOOLEAN(info->clipped),
              VKP_TRACE_OBJECT(info->oldSwapchain), VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*swapchain)));
    return result;
}

static VKAPI_ATTR void VKAPI_CALL trace_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                                            const VkAllocationCallbacks *allocator) {
    VKP_TRACE("vkDestroySwapchainKHR(%s, %s)", VKP_TRACE_POINTER(device), VKP_TRACE_OBJECT(swapchain));
    vkDestroySwapchainKHR(device, swapchain, allocator);
}

static void add_image(VkpText *text, const void *item) {
    vkp_text_add(text, "%#" PRIx64, VKP_HANDLE_BITS(*(const VkImage *)item));
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR swapchain,
                                                                  uint32_t *count, VkImage *items) {
    VkResult result = vkGetSwapchainImagesKHR(device, swapchain, count, items);
    VKP_TRACE(
        "vkGetSwapchainImagesKHR(%s, %s) -> %s", VKP_TRACE_POINTER(device), VKP_TRACE_OBJECT(swapchain),
        VKP_TRACE_OUTCOME(result, vkp_trace_list(*count, (const void *)items, sizeof(VkImage), add_image)));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL trace_CreateImageView(VkDevice device,
                                                            const VkImageViewCreateInfo *info,
                                                            const VkAllocationCallbacks *allocator,
                                                            VkImageView *view) {
    VkResult result = vkCreateImageView(device, info, allocator, view);
    VKP_TRACE("vkCreateImageView(%s, { image = %s, format = %s }) -> %s", VKP_TRACE_POINTER(device),
              VKP_TRACE_OBJECT(info->image), vkp_trace_value(VKP_FORMATS, info->format),
              VKP_TRACE_OUTCOME(result, VKP_TRACE_OBJECT(*view)));
    return result;
}

VKP_TRACED_SURFACE_CALLS(VKP_DEFINE_TRACED)
