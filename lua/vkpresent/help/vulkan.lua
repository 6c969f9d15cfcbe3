-- Vulkan's and GLFW's names, and which topic of vkp.help stands for each.

local core = require "vkpresent.core"
local text = require "vkpresent.util.text"

local vulkan = {}

-- Members whose name is ours but for its spelling, such as minImageCount, need no entry, and nor do enum values.
---@type table<string, string>
-- stylua: ignore
local NAMES_OF = {
  ["vkp.system"] = "vkEnumerateInstanceExtensionProperties vkEnumerateInstanceLayerProperties vkEnumerateInstanceVersion",
  ["vkp.create_instance"] = "vkCreateInstance",
  ["vkp.required_extensions"] = "glfwGetRequiredInstanceExtensions VK_KHR_surface VK_KHR_xlib_surface VK_KHR_xcb_surface VK_KHR_wayland_surface VK_KHR_win32_surface",
  ["instance:messages"] = "vkCreateDebugUtilsMessengerEXT VkDebugUtilsMessengerEXT VK_EXT_debug_utils",
  ["instance:create_surface"] = "glfwCreateWindowSurface vkCreateXlibSurfaceKHR vkCreateXcbSurfaceKHR vkCreateWaylandSurfaceKHR vkCreateWin32SurfaceKHR vkCreateHeadlessSurfaceEXT VK_EXT_headless_surface",
  ["instance:gpus"] = "vkEnumeratePhysicalDevices vkGetPhysicalDeviceProperties vkGetPhysicalDeviceFeatures vkGetPhysicalDeviceMemoryProperties vkGetPhysicalDeviceQueueFamilyProperties vkEnumerateDeviceExtensionProperties vkEnumerateDeviceLayerProperties vkGetPhysicalDeviceProperties2 vkGetPhysicalDeviceFeatures2 vkGetPhysicalDeviceFormatProperties",
  ["instance:create_device"] = "vkCreateDevice",
  ["device:queue"] = "vkGetDeviceQueue VkDeviceQueueCreateInfo",
  ["device:wait_idle"] = "vkDeviceWaitIdle",
  ["device:create_swapchain"] = "vkCreateSwapchainKHR VK_KHR_swapchain",
  ["device:create_shader"] = "vkCreateShaderModule vkCreatePipelineLayout vkCreateGraphicsPipelines",
  ["device:create_texture"] = "vkCreateImage vkGetPhysicalDeviceImageFormatProperties vkGetImageMemoryRequirements vkAllocateMemory vkCreateSampler vkCreateDescriptorSetLayout vkCreateDescriptorPool vkAllocateDescriptorSets",
  ["frame:blit"] = "vkCreateBuffer vkGetBufferMemoryRequirements",
  ["queue:supports"] = "vkGetPhysicalDeviceSurfaceSupportKHR glfwGetPhysicalDevicePresentationSupport",
  ["queue:wait_idle"] = "vkQueueWaitIdle",
  ["queue:family"] = "queueFamilyIndex",
  ["surface:support"] = "vkGetPhysicalDeviceSurfaceCapabilitiesKHR vkGetPhysicalDeviceSurfaceCapabilities2KHR vkGetPhysicalDeviceSurfaceFormatsKHR vkGetPhysicalDeviceSurfacePresentModesKHR",
  ["swapchain:images"] = "vkGetSwapchainImagesKHR VkImage",
  ["swapchain:views"] = "vkCreateImageView VkImageView",
  ["swapchain:recreate"] = "oldSwapchain",
  ["swapchain:acquire"] = "vkAcquireNextImageKHR",
  ["frame:index"] = "pImageIndex pImageIndices",
  ["frame:clear"] = "vkCmdClearColorImage VkClearColorValue",
  ["frame:native"] = "VkCommandBuffer VkRenderPass VkFramebuffer vkCreateRenderPass vkCreateFramebuffer vkCreateCommandPool vkAllocateCommandBuffers",
  ["frame:present"] = "vkQueuePresentKHR VkPresentInfoKHR vkQueueSubmit",
  ["object:destroy"] = "vkDestroyInstance vkDestroySurfaceKHR vkDestroyDevice vkDestroySwapchainKHR vkDestroyDebugUtilsMessengerEXT vkDestroyImageView vkDestroySemaphore vkDestroyFence vkDestroyCommandPool vkDestroyFramebuffer vkDestroyRenderPass vkDestroyPipeline vkDestroyPipelineLayout vkDestroyShaderModule vkDestroyBuffer vkDestroyImage vkDestroySampler vkDestroyDescriptorPool vkDestroyDescriptorSetLayout vkFreeMemory glfwDestroyWindow glfwTerminate",

  Instance = "VkInstance", Surface = "VkSurfaceKHR", Device = "VkDevice", Queue = "VkQueue", Swapchain = "VkSwapchainKHR",
  Window = "GLFWwindow", Monitor = "GLFWmonitor", VideoMode = "GLFWvidmode",
  InstanceOptions = "VkInstanceCreateInfo VkApplicationInfo",
  DeviceRequirements = "VkDeviceCreateInfo",
  Gpu = "VkPhysicalDevice VkPhysicalDeviceProperties",
  QueueFamily = "VkQueueFamilyProperties",
  NativeWindow = "VkXlibSurfaceCreateInfoKHR VkXcbSurfaceCreateInfoKHR VkWaylandSurfaceCreateInfoKHR VkWin32SurfaceCreateInfoKHR",
  Capabilities = "VkSurfaceCapabilitiesKHR",
  SurfaceFormat = "VkSurfaceFormatKHR",
  SwapchainSettings = "VkSwapchainCreateInfoKHR",
  HdrMetadata = "VkHdrMetadataEXT",
  Extent = "VkExtent2D", Format = "VkFormat", ColorSpace = "VkColorSpaceKHR", PresentMode = "VkPresentModeKHR",
  Usage = "VkImageUsageFlags VkImageUsageFlagBits", Transform = "VkSurfaceTransformFlagBitsKHR",
  CompositeAlpha = "VkCompositeAlphaFlagBitsKHR", GpuType = "VkPhysicalDeviceType", Feature = "VkPhysicalDeviceFeatures",
  Code = "VkResult",

  ["InstanceOptions.app_name"] = "pApplicationName",
  ["InstanceOptions.layers"] = "ppEnabledLayerNames",
  ["InstanceOptions.validation"] = "VK_LAYER_KHRONOS_validation",
  extensions = "ppEnabledExtensionNames",
  ["DeviceRequirements.features"] = "pEnabledFeatures",
  ["DeviceRequirements.queues"] = "pQueueCreateInfos",
  ["Gpu.name"] = "deviceName", ["Gpu.type"] = "deviceType",
  ["QueueFamily.flags"] = "queueFlags VkQueueFlagBits", ["QueueFamily.count"] = "queueCount",
  ["Capabilities.supported_usage"] = "supportedUsageFlags",
  ["SwapchainSettings.format"] = "imageFormat",
  ["SwapchainSettings.color_space"] = "imageColorSpace VK_EXT_swapchain_colorspace",
  ["SwapchainSettings.extent"] = "imageExtent",
  ["SwapchainSettings.array_layers"] = "imageArrayLayers",
  ["SwapchainSettings.usage"] = "imageUsage",
  ["SwapchainSettings.sharing"] = "imageSharingMode VkSharingMode queueFamilyIndexCount pQueueFamilyIndices",
  ["SwapchainSettings.view_formats"] = "VK_KHR_swapchain_mutable_format",
  ["SwapchainSettings.hdr_metadata"] = "vkSetHdrMetadataEXT VK_EXT_hdr_metadata",
  ["SwapchainSettings.frames_in_flight"] = "MAX_FRAMES_IN_FLIGHT VkFence VkSemaphore vkCreateFence vkCreateSemaphore vkWaitForFences",
  ["SwapchainSettings.timing"] = "vkWaitForPresentKHR vkWaitForPresent2KHR vkGetPastPresentationTimingGOOGLE vkGetPastPresentationTimingEXT VK_KHR_present_id VK_KHR_present_id2 VK_KHR_present_wait VK_KHR_present_wait2 VK_EXT_present_timing VK_GOOGLE_display_timing",
  ["SwapchainSettings.auto_recreate"] = "VK_SUBOPTIMAL_KHR",

  ["vkp.create_window"] = "glfwInit glfwCreateWindow glfwWindowHint GLFW_CLIENT_API GLFW_NO_API",
  ["vkp.poll"] = "glfwPollEvents glfwWaitEvents glfwWaitEventsTimeout",
  ["vkp.time"] = "glfwGetTime",
  ["vkp.platform"] = "glfwGetPlatform",
  ["vkp.monitors"] = "glfwGetMonitors glfwGetPrimaryMonitor glfwGetMonitorName glfwGetMonitorPos glfwGetVideoMode glfwGetVideoModes",
  ["window:size"] = "glfwGetWindowSize", ["window:set_size"] = "glfwSetWindowSize",
  ["window:position"] = "glfwGetWindowPos", ["window:set_position"] = "glfwSetWindowPos",
  ["window:framebuffer_size"] = "glfwGetFramebufferSize", ["window:content_scale"] = "glfwGetWindowContentScale",
  ["window:set_title"] = "glfwSetWindowTitle", ["window:set_decorated"] = "glfwSetWindowAttrib GLFW_DECORATED",
  ["window:set_fullscreen"] = "glfwSetWindowMonitor", ["window:is_fullscreen"] = "glfwGetWindowMonitor",
  ["window:minimize"] = "glfwIconifyWindow", ["window:restore"] = "glfwRestoreWindow",
  ["window:show"] = "glfwShowWindow", ["window:hide"] = "glfwHideWindow",
  ["window:should_close"] = "glfwWindowShouldClose", ["window:set_should_close"] = "glfwSetWindowShouldClose",
  ["window:is_key_down"] = "glfwGetKey", ["window:is_button_down"] = "glfwGetMouseButton",
  ["window:cursor"] = "glfwGetCursorPos",
  ["window:native"] = "glfwGetX11Display glfwGetX11Window glfwGetWaylandDisplay glfwGetWaylandWindow glfwGetWin32Window",
  ["WindowOptions.resizable"] = "GLFW_RESIZABLE", ["WindowOptions.visible"] = "GLFW_VISIBLE",
  ["WindowOptions.focused"] = "GLFW_FOCUSED", ["WindowOptions.transparent"] = "GLFW_TRANSPARENT_FRAMEBUFFER",
  ["WindowOptions.video_mode"] = "GLFW_REFRESH_RATE", ["WindowOptions.platform"] = "GLFW_PLATFORM",
  EventType = "glfwSetFramebufferSizeCallback glfwSetWindowSizeCallback glfwSetWindowCloseCallback glfwSetWindowRefreshCallback glfwSetWindowFocusCallback glfwSetWindowIconifyCallback glfwSetWindowContentScaleCallback glfwSetKeyCallback glfwSetCharCallback glfwSetCursorPosCallback glfwSetMouseButtonCallback glfwSetScrollCallback glfwSetDropCallback",
}

-- The kinds of vkp.names that Vulkan spells, each with the topic for a value that has no page of its own.
-- stylua: ignore
local KINDS = {
  { "format", "Format" }, { "color_space", "ColorSpace" }, { "present_mode", "PresentMode" }, { "usage", "Usage" },
  { "transform", "Transform" }, { "composite_alpha", "CompositeAlpha" }, { "sharing", "SwapchainSettings.sharing" },
  { "gpu_type", "GpuType" }, { "queue_flag", "QueueFamily.flags" }, { "feature", "Feature" }, { "result", "Code" },
}

---Letter case and a vendor's suffix are easy to get wrong, and tell no two of these names apart.
---@param name string
---@return string
local function key_of(name)
  return (text.lower(name):gsub("khr$", ""):gsub("ext$", ""):gsub("_$", ""))
end

---@type table<string, string>
local topic_of = {}

---Every name that has an entry.
---@type string[]
vulkan.names = {}

for _, topic in ipairs(text.sorted_keys(NAMES_OF)) do
  for name in NAMES_OF[topic]:gmatch("%S+") do
    topic_of[key_of(name)] = topic
    vulkan.names[#vulkan.names + 1] = name
  end
end

---@param name string
---@return string? ours, string? topic
local function find_value(name)
  for _, kind in ipairs(KINDS) do
    local is_known, _, _, ours = pcall(core.vulkan_name, kind[1], name)
    if is_known and (kind[1] == "feature" or text.lower(name):find("^vk_")) then return ours, kind[2] end
  end
  local key = name:match("^GLFW_KEY_([%w_]+)$")
  return key and text.lower(key), "Event.key"
end

---What a name of Vulkan's or GLFW's is called here, and the topic that tells of it. A member may follow its struct or a
---variable, as in `VkSurfaceCapabilitiesKHR::minImageCount` or `createInfo.imageFormat`.
---@param name string
---@param is_topic fun(topic: string): boolean
---@return string? ours, string? topic
function vulkan.translate(name, is_topic)
  local owner, member = name:gsub("%(%)$", ""):match("([%w_]-)[.:>%-]*([%w_]*)$")
  local topic = topic_of[key_of(member)]
  if topic then return topic, topic end
  local value, kind = find_value(member)
  if value and kind then
    return ('"%s"'):format(value), is_topic(kind .. "." .. value) and kind .. "." .. value or kind
  end
  local field = text.lower((member:gsub("(%l)(%u)", "%1_%2")))
  local in_class = ("%s.%s"):format(topic_of[key_of(owner)], field)
  if is_topic(in_class) then return in_class, in_class end
  if field ~= text.lower(member) and is_topic(field) then return field, field end
end

return vulkan
