-- The exported fit_swapchain, compiled and run against the test layer's surfaces.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

-- fit(gpu, device, surface, present_family, width, height) replaces the last swapchain, and gives the result and the
-- extent. With no surface it destroys the last.
local MODULE = [[
#include "setup.c"
#include <lauxlib.h>
#define ARGUMENT(Type, index) (Type)(uintptr_t)lua_tointeger(L, index)
int fit(lua_State *L) {
  static SetupSwapchain made;
  VkSwapchainKHR old = made.handle;
  VkExtent2D size = {ARGUMENT(uint32_t, 5), ARGUMENT(uint32_t, 6)};
  VkResult result = VK_SUCCESS;
  if (lua_isnone(L, 3)) made.handle = VK_NULL_HANDLE;
  else result = fit_swapchain(ARGUMENT(VkPhysicalDevice, 1), ARGUMENT(VkDevice, 2), ARGUMENT(VkSurfaceKHR, 3), 0,
                              ARGUMENT(uint32_t, 4), size, old, &made);
  if (old != made.handle) vkDestroySwapchainKHR(ARGUMENT(VkDevice, 2), old, NULL);
  lua_pushinteger(L, result);
  lua_pushinteger(L, made.extent.width);
  return 2;
}
]]

local function compile(source)
  local dir = helpers.temp_dir()
  helpers.write_file(dir .. "/setup.c", source)
  helpers.write_file(dir .. "/fit.c", MODULE)
  local flags = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -shared -fPIC"
  process.output(
    ("cc %s $(pkg-config --cflags lua5.4) fit.c -lvulkan -o fit.so"):format(flags),
    { cwd = dir }
  )
  return assert(package.loadlib(dir .. "/fit.so", "fit"))
end

local TEN_BIT, HALF = "a2b10g10r10_unorm_pack32", "r16g16b16a16_sfloat"

local RICH = {
  formats = {
    { TEN_BIT, "hdr10_st2084" },
    { HALF, "hdr10_st2084" },
    { HALF, "extended_srgb_linear" },
    TEN_BIT,
    "b8g8r8a8_unorm",
    "r8g8b8a8_srgb",
    "b8g8r8a8_srgb",
  },
  present_modes = { "immediate", "fifo", "mailbox", "fifo_relaxed" },
  supported_usage = { "color_attachment", "transfer_src", "transfer_dst", "storage" },
  supported_composite_alpha = { "opaque", "pre_multiplied", "inherit" },
  supported_transforms = { "identity", "rotate_90" },
  current_transform = "identity",
  min_image_count = 2,
  max_image_count = 0,
  current_extent = "undefined",
  min_image_extent = { 20, 20 },
  max_image_extent = { 1500, 900 },
}

-- Each is a change to RICH.
local SURFACES = {
  {},
  {
    current_extent = { 1024, 768 },
    min_image_count = 3,
    max_image_count = 3,
    current_transform = "rotate_90",
  },
  { formats = { "r5g6b5_unorm_pack16", HALF, TEN_BIT }, present_modes = { "fifo" }, min_image_count = 6 },
  {
    formats = { { TEN_BIT, "hdr10_st2084" }, { "b8g8r8a8_unorm", "display_p3_nonlinear" } },
    max_image_count = 2,
  },
  { formats = { { HALF, "extended_srgb_linear" }, { TEN_BIT, "extended_srgb_linear" } } },
  {
    formats = { "r8g8b8a8_unorm", "b8g8r8a8_unorm" },
    supported_usage = { "color_attachment", "transfer_dst" },
  },
  {
    formats = { "undefined" },
    supported_composite_alpha = { "inherit" },
    present_modes = { "fifo", "immediate" },
  },
  { current_extent = { 0, 0 } },
}

local REQUESTS = {
  ["the defaults"] = {},
  ["lists"] = {
    format = { TEN_BIT, "b8g8r8a8_unorm" },
    present_mode = { "shared_demand_refresh", "fifo_relaxed", "immediate", "fifo" },
    composite_alpha = { "inherit", "opaque" },
    pre_transform = "identity",
    sharing = "exclusive",
    min_image_count = 4,
    clipped = false,
    view_formats = { "b8g8r8a8_srgb" },
  },
  ["colour spaces"] = {
    color_space = { "extended_srgb_linear", "hdr10_st2084", "srgb_nonlinear" },
    present_mode = "mailbox",
    hdr_metadata = { max_luminance = 500 },
  },
  ["pairs"] = {
    format = {
      { format = HALF, color_space = "extended_srgb_linear" },
      "r8g8b8a8_unorm",
      { format = "undefined", color_space = "srgb_nonlinear" },
    },
  },
  ["views that not all formats allow"] = { view_formats = { "r32_uint" } },
  ["a usage that not all formats have"] = { usage = { "storage", "color_attachment" } },
}

local SIZES = { { 800, 600 }, { 1, 5000 }, { 1024, 768 } }

-- stylua: ignore
local FIELDS = {
  "format", "color_space", "present_mode", "min_image_count", "extent", "usage", "sharing", "pre_transform",
  "composite_alpha", "clipped", "array_layers",
}

local function fields_of(settings)
  local fields = {}
  for _, name in ipairs(FIELDS) do
    fields[name] = settings[name]
  end
  fields.usage = tools.sorted(fields.usage)
  return fields
end

describe("the exported fit_swapchain #posix", function()
  before_each(function()
    layer.excuse "PreTransform" -- advice that the current transform is faster
    layer.excuse "imageFormat-01273" -- validation does not know that a lone undefined format allows any
    tools.fake_hdr(
      tools.merge(
        RICH,
        { virtual = true, queue_families = { { "graphics" }, { "transfer", present = true } } }
      )
    )
  end)

  for name, request in pairs(REQUESTS) do
    it("chooses what negotiate does, on any surface and at any size, for " .. name, function()
      local setup = tools.open(request)
      local fit = compile(setup.swapchain:export("c"))
      local gpu, device, met = world.open_frame(setup.swapchain):native().gpu, setup.device:handle(), 0
      setup.swapchain:destroy()
      for number, changes in ipairs(SURFACES) do
        layer.fake(tools.merge(RICH, changes))
        if changes.current_extent then layer.fake { min_image_extent = false, max_image_extent = false } end
        local surface <close> = tools.surface(setup.instance)
        for turn, size in ipairs(SIZES) do
          local extent = { width = size[1], height = size[2] }
          local config, _, code =
            vkp.negotiate(surface:support(setup.device), tools.merge(request, { extent = extent }))
          local result, width = fit(gpu, device, surface:handle(), 1, size[1], size[2])
          local outcome = result == 1 and "not_visible" or result < 0 and "unsupported" or nil
          assert.equal(code, outcome, "surface " .. number)
          if config then
            assert.same(fields_of(config), fields_of(tools.created()), "surface " .. number)
            assert.equal(config.extent.width, width)
            assert.same(
              request.view_formats and { config.format, request.view_formats[1] },
              tools.created().view_formats
            )
            assert.equal(turn > 1, (tools.created().old_swapchain or 0) ~= 0)
            met = met + 1
          end
        end
        fit(gpu, device)
      end
      assert.is_true(met >= 4 * #SIZES)
      assert.equal(request.hdr_metadata and met + 1 or 0, layer.count "vkSetHdrMetadataEXT")
    end)
  end
end)
