-- A setup as a C file that needs only Vulkan's header and creates the same swapchain.

local core = require "vkpresent.core"
local quote = require "vkpresent.util.quote"

local HEAD = [[
/* A swapchain exported by vkpresent. The values suit the GPU and the surface that it came from:
 * elsewhere, check them against what the surface reports. */
#include <vulkan/vulkan.h>

#define SETUP_TITLE $title
#define SETUP_GPU $gpu
#define SETUP_GRAPHICS_FAMILY $graphics_family
#define SETUP_PRESENT_FAMILY $present_family
#define SETUP_FRAMES_IN_FLIGHT $frames_in_flight
]]

local CREATE = [[

/* Needs $needs. */
VkResult create_swapchain(VkDevice device, VkSurfaceKHR surface, VkSwapchainKHR old_swapchain,
                          VkSwapchainKHR *swapchain)
{
$families    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = $min_image_count,
        .imageFormat = $format,
        .imageColorSpace = $color_space,
        .imageExtent = {$width, $height}, /* after a resize: the surface's currentExtent */
        .imageArrayLayers = $array_layers,
        .imageUsage = $usage,
        .imageSharingMode = $sharing,
$family_fields        .preTransform = $pre_transform,
        .compositeAlpha = $composite_alpha,
        .presentMode = $present_mode,
        .clipped = $clipped,
        .oldSwapchain = old_swapchain,
    };
    return vkCreateSwapchainKHR(device, &info, NULL, swapchain);
}
]]

local FAMILIES = "    const uint32_t families[] = {SETUP_GRAPHICS_FAMILY, SETUP_PRESENT_FAMILY};\n"
local FAMILY_FIELDS = "        .queueFamilyIndexCount = 2,\n        .pQueueFamilyIndices = families,\n"

local HDR = [[

/* Needs VK_EXT_hdr_metadata on the device. Call it for every new swapchain. */
void set_hdr_metadata(VkDevice device, VkSwapchainKHR swapchain)
{
    const VkHdrMetadataEXT metadata = {
        .sType = VK_STRUCTURE_TYPE_HDR_METADATA_EXT,
        .displayPrimaryRed = $red,
        .displayPrimaryGreen = $green,
        .displayPrimaryBlue = $blue,
        .whitePoint = $white,
        .maxLuminance = $max_luminance,
        .minLuminance = $min_luminance,
        .maxContentLightLevel = $max_content_light_level,
        .maxFrameAverageLightLevel = $max_frame_average_light_level,
    };
    PFN_vkSetHdrMetadataEXT set =
        (PFN_vkSetHdrMetadataEXT)vkGetDeviceProcAddr(device, "vkSetHdrMetadataEXT");
    if (set) {
        set(device, 1, &swapchain, &metadata);
    }
}
]]

-- For each setting that is a constant: the kind of its names, and its C type.
local CONSTANTS = {
  format = { "format", "VkFormat" },
  color_space = { "color_space", "VkColorSpaceKHR" },
  sharing = { "sharing", "VkSharingMode" },
  pre_transform = { "transform", "VkSurfaceTransformFlagBitsKHR" },
  composite_alpha = { "composite_alpha", "VkCompositeAlphaFlagBitsKHR" },
  present_mode = { "present_mode", "VkPresentModeKHR" },
}

---The constant's name, or a cast where the value is newer than the headers.
---@param value string|integer
---@param kind string
---@param c_type string
---@return string
local function constant(value, kind, c_type)
  local name, number = core.vulkan_name(kind, value)
  return name or ("(%s)%d"):format(c_type, number)
end

---@param value number|{ x: number, y: number }
---@return string
local function float(value)
  if type(value) == "table" then return ("{%s, %s}"):format(float(value.x), float(value.y)) end
  local digits = ("%.7g"):format(value):gsub(",", ".")
  return digits .. (digits:find("[.e]") and "f" or ".0f")
end

---@param metadata table
---@return string
local function hdr_function(metadata)
  return (HDR:gsub("%$([%l_]+)", function(name)
    return float(metadata[name])
  end))
end

---@param swapchain vkpresent.Swapchain
---@param config table
---@return table<string, string|integer>
local function fields_of(swapchain, config)
  local device, window = swapchain:device(), swapchain:surface():window()
  local is_shared, usage = config.sharing == "concurrent", {}
  for index, name in ipairs(config.usage) do
    usage[index] = constant(name, "usage", "VkImageUsageFlags")
  end
  local fields = {
    title = quote.c(window and window:options().title or ""),
    gpu = quote.c(device:gpu().name),
    graphics_family = device:queue("graphics"):family(),
    present_family = device:queue("present"):family(),
    frames_in_flight = config.frames_in_flight,
    needs = "VK_KHR_swapchain on the device"
      .. (
        config.color_space == "srgb_nonlinear" and "" or ", and VK_EXT_swapchain_colorspace on the instance"
      ),
    families = is_shared and FAMILIES or "",
    family_fields = is_shared and FAMILY_FIELDS or "",
    min_image_count = config.min_image_count,
    width = config.extent.width,
    height = config.extent.height,
    array_layers = config.array_layers,
    usage = table.concat(usage, " |\n" .. (" "):rep(22)),
    clipped = config.clipped and "VK_TRUE" or "VK_FALSE",
  }
  for name, description in pairs(CONSTANTS) do
    fields[name] = constant(config[name], description[1], description[2])
  end
  return fields
end

---@param swapchain vkpresent.Swapchain
---@return string
return function(swapchain)
  local config = swapchain:config()
  local source = (HEAD .. CREATE):gsub("%$([%l_]+)", fields_of(swapchain, config))
  return source .. (config.hdr_metadata and hdr_function(config.hdr_metadata) or "")
end
