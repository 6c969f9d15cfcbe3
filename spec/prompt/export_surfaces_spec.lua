-- The exported fit_swapchain beside vkp.negotiate, on more surfaces than a driver could be made to show.
local core = require "vkpresent.core"
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"
local random_case = require "spec.choosing.random_cases"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

-- Stands in for the loader. fit(limits, formats, modes, features, present_family) takes Vulkan's structs as strings
-- and a table of features by format, and gives the result and what was asked of vkCreateSwapchainKHR.
local MODULE = [[
#include <lauxlib.h>
#include "setup.c"
static lua_State *L;
static VkResult list(int index, size_t each, uint32_t *count, void *items) {
  *count = (uint32_t)(lua_rawlen(L, index) / each);
  memcpy(items, lua_tostring(L, index), *count * each);
  return VK_SUCCESS;
}
VkResult vkGetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice g, VkSurfaceKHR s, VkSurfaceCapabilitiesKHR *limits) {
  return list(1, sizeof *limits, &(uint32_t){0}, limits);
}
VkResult vkGetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice g, VkSurfaceKHR s, uint32_t *n, VkSurfaceFormatKHR *all) {
  return list(2, sizeof *all, n, all);
}
VkResult vkGetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice g, VkSurfaceKHR s, uint32_t *n, VkPresentModeKHR *all) {
  return list(3, sizeof *all, n, all);
}
void vkGetPhysicalDeviceProperties(VkPhysicalDevice g, VkPhysicalDeviceProperties *about) { about->apiVersion = VK_API_VERSION_1_1; }
void vkGetPhysicalDeviceFormatProperties(VkPhysicalDevice g, VkFormat format, VkFormatProperties *properties) {
  properties->optimalTilingFeatures = lua_geti(L, 4, format) ? lua_tointeger(L, -1) : ~0;
  lua_pop(L, 1);
}
PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice d, const char *name) { return NULL; }
VkResult vkCreateSwapchainKHR(VkDevice d, const VkSwapchainCreateInfoKHR *i, const VkAllocationCallbacks *a, VkSwapchainKHR *s) {
  lua_pushfstring(L, "%d %d %d %d %dx%d %d %d %d %d", i->imageFormat, i->imageColorSpace, i->presentMode, i->minImageCount,
                  i->imageExtent.width, i->imageExtent.height, i->imageUsage, i->imageSharingMode, i->preTransform, i->compositeAlpha);
  return VK_SUCCESS;
}
int fit(lua_State *state) {
  SetupSwapchain made;
  L = state;
  VkResult result = fit_swapchain(0, 0, 0, 0, lua_toboolean(L, 5), (VkExtent2D){16384, 200}, 0, &made);
  if (result) lua_pushstring(L, result == VK_NOT_READY ? "not_visible" : "unsupported");
  return 1;
}
]]

local EXTENT = { width = 16384, height = 200 }

local FEATURES =
  { transfer_src = 0x4000, transfer_dst = 0x8000, sampled = 1, storage = 2, color_attachment = 0x80 }

local function number(kind, name)
  return (select(2, core.vulkan_name(kind, name)))
end

local function flags(kind, names)
  local all = 0
  for _, name in ipairs(names) do
    all = all | number(kind, name)
  end
  return all
end

local function words(...)
  return (("I4"):rep(select("#", ...))):pack(...)
end

-- stylua: ignore
local function packed_limits(limits)
  local current = limits.current_extent or { width = 0xFFFFFFFF, height = 0xFFFFFFFF }
  return words(
    limits.min_image_count, limits.max_image_count, current.width, current.height,
    limits.min_image_extent.width, limits.min_image_extent.height, limits.max_image_extent.width,
    limits.max_image_extent.height, limits.max_image_array_layers, flags("transform", limits.supported_transforms),
    number("transform", limits.current_transform), flags("composite_alpha", limits.supported_composite_alpha),
    flags("usage", limits.supported_usage)
  )
end

local function fit_arguments(support)
  local formats, modes, features = {}, {}, {}
  for index, pair in ipairs(support.formats) do
    formats[index] = words(number("format", pair.format), number("color_space", pair.color_space))
  end
  for index, mode in ipairs(support.present_modes) do
    modes[index] = words(number("present_mode", mode))
  end
  for format, usages in pairs(support.format_usage or {}) do
    local all = 0
    for _, usage in ipairs(usages) do
      all = all | (FEATURES[usage] or 0)
    end
    features[number("format", format)] = all
  end
  local limits = packed_limits(support.capabilities)
  return limits, table.concat(formats), table.concat(modes), features, support.separate_present_family
end

-- stylua: ignore
local function negotiated(support, request)
  local config, _, code = vkp.negotiate(support, tools.merge(request, { extent = EXTENT }))
  return config and ("%d %d %d %d %dx%d %d %d %d %d"):format(
    number("format", config.format), number("color_space", config.color_space),
    number("present_mode", config.present_mode), config.min_image_count, config.extent.width, config.extent.height,
    flags("usage", config.usage), number("sharing", config.sharing), number("transform", config.pre_transform),
    number("composite_alpha", config.composite_alpha)
  ) or code
end

local REQUESTS = {
  {},
  { usage = "storage" },
  { color_space = { "hdr10_st2084", "extended_srgb_linear", "display_p3_nonlinear", "srgb_nonlinear" } },
  {
    format = { "r16g16b16a16_sfloat", "a2b10g10r10_unorm_pack32", "b8g8r8a8_unorm" },
    present_mode = { "fifo_relaxed", "immediate", "fifo" },
    min_image_count = 3,
  },
  {
    format = {
      { format = "undefined", color_space = "hdr10_st2084" },
      { format = "undefined", color_space = "srgb_nonlinear" },
    },
  },
}

local function assert_agrees(surfaces)
  for _, request in ipairs(REQUESTS) do
    local dir, met = helpers.temp_dir(), 0
    local setup <close> = tools.open(request)
    helpers.write_file(dir .. "/setup.c", setup.swapchain:export("c"))
    helpers.write_file(dir .. "/fit.c", MODULE)
    process.output(
      "cc -shared -fPIC -Wl,-Bsymbolic $(pkg-config --cflags lua5.4) fit.c -o fit.so",
      { cwd = dir }
    )
    local fit = assert(package.loadlib(dir .. "/fit.so", "fit"))
    for name, support in pairs(surfaces) do
      -- Of these, fit_swapchain does not ask.
      support.present_mode_capabilities, support.present_only_family = nil, nil
      local expected = negotiated(support, request)
      assert.equal(expected, fit(fit_arguments(support)), name)
      met = met + (expected:find "^%d" and 1 or 0)
    end
    assert.is_true(met > 50)
  end
end

describe("the exported fit_swapchain chooses what negotiate does #posix", function()
  it("on random surfaces, half of them with rare formats alone", function()
    local surfaces, formats = {}, core.names("format")
    for seed = 1, 600 do
      local support = random_case(seed)
      for index, pair in ipairs(seed % 2 == 0 and support.formats or {}) do
        pair.format = formats[2 + (seed * 7 + index * index) % (seed % 4 == 0 and 100 or #formats - 1)]
      end
      surfaces["seed " .. seed] = support
    end
    assert_agrees(surfaces)
  end)
end)
