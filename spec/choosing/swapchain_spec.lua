local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local open, created, refused = tools.open, tools.created, tools.refused

local RICH_SURFACE = {
  current_extent = "undefined",
  min_image_count = 2,
  max_image_count = 6,
  min_image_extent = { 2, 3 },
  max_image_extent = { 300, 200 },
  max_image_array_layers = 2,
  present_modes = { "fifo", "fifo_relaxed", "mailbox" },
  supported_transforms = { "identity", "rotate_90", "rotate_180" },
  current_transform = "rotate_90",
  supported_composite_alpha = { "opaque", "pre_multiplied" },
  supported_usage = { "transfer_src", "transfer_dst", "sampled", "color_attachment" },
  queue_families = { { "graphics" }, { "transfer", present = true } },
}

-- For each field of VkSwapchainCreateInfoKHR, a value that is not the default there.
local UNUSUAL = {
  format = "r16g16b16a16_sfloat",
  color_space = "hdr10_st2084",
  present_mode = "fifo_relaxed",
  min_image_count = 5,
  extent = { width = 33, height = 17 },
  usage = { "sampled", "color_attachment" },
  sharing = "exclusive",
  pre_transform = "rotate_180",
  composite_alpha = "pre_multiplied",
  clipped = false,
  array_layers = 2,
}

local function vulkan_fields(settings)
  local fields = {}
  for name in pairs(UNUSUAL) do
    fields[name] = settings[name]
  end
  return fields
end

describe("surface:support", function()
  it("reports all that the driver said", function()
    tools.fake_hdr(RICH_SURFACE)
    local setup = open()
    local support = assert(setup.surface:support(setup.device))
    assert.same({
      min_image_count = 2,
      max_image_count = 6,
      min_image_extent = { width = 2, height = 3 },
      max_image_extent = { width = 300, height = 200 },
      max_image_array_layers = 2,
      supported_transforms = RICH_SURFACE.supported_transforms,
      current_transform = "rotate_90",
      supported_composite_alpha = RICH_SURFACE.supported_composite_alpha,
      supported_usage = RICH_SURFACE.supported_usage,
    }, support.capabilities)
    assert.same({ format = "a2b10g10r10_unorm_pack32", color_space = "hdr10_st2084" }, support.formats[1])
    assert.same(RICH_SURFACE.present_modes, support.present_modes)
    assert.same({ 4, true }, { #support.formats, support.separate_present_family })
    assert.equal(helpers.contains(setup.device:extensions(), "VK_EXT_hdr_metadata"), support.hdr_metadata)
  end)

  it("answers for a GPU without creating a device, by entry, index or name", function()
    layer.fake {
      gpus = {
        { name = "one", min_image_count = 5 },
        { name = "two", min_image_count = 7 },
        { formats = {} },
      },
    }
    local instance = tools.instance()
    local surface = tools.surface(instance)
    for _, gpu in ipairs { instance:gpus()[2], 1, "two" } do
      assert.equal(7, assert(surface:support(gpu)).capabilities.min_image_count)
    end
    refused("no_gpu", { "offers no format" }, surface:support(2))
    assert.equal(0, layer.count "vkCreateDevice")
  end)
end)

describe("a swapchain on the real driver", function()
  it("has the stated defaults, with a reason for each", function()
    local setup = open()
    local config, why = setup.swapchain:config()
    local width, height = setup.swapchain:extent()
    assert.same({ setup.window:framebuffer_size() }, { width, height })
    assert.same({
      format = "b8g8r8a8_srgb",
      color_space = "srgb_nonlinear",
      present_mode = "mailbox",
      min_image_count = setup.surface:support(setup.device).capabilities.min_image_count + 1,
      extent = { width = width, height = height },
      usage = { "transfer_src", "transfer_dst", "color_attachment" },
      sharing = "exclusive",
      pre_transform = "identity",
      composite_alpha = "opaque",
      clipped = true,
      array_layers = 1,
      frames_in_flight = 2,
      auto_recreate = true,
      raw_color = false,
      pacing = "none",
      refreshes_per_frame = 1,
      timing = false,
      overlay = false,
    }, config)
    assert.same(vulkan_fields(config), vulkan_fields(created()))
    for name in pairs(tools.merge(config, { hdr_metadata = true, view_formats = true })) do
      tools.mentions(why[name], "not asked for")
    end
  end)

  it("presents in every format and present mode on offer", function()
    local setup = open()
    local support = setup.surface:support(setup.device)
    assert.is_true(#support.formats >= 2 and #support.present_modes >= 2)
    for _, pair in ipairs(support.formats) do
      for _, mode in ipairs(support.present_modes) do
        local options = tools.merge(pair, { present_mode = mode })
        local swapchain <close> = assert(setup.device:create_swapchain(options))
        tools.presents(swapchain)
        local call = created()
        assert.same(
          options,
          { format = call.format, color_space = call.color_space, present_mode = call.present_mode }
        )
      end
    end
  end)

  it("presents with each usage on offer alone, drawing or saying why not", function()
    local setup = open { format = "b8g8r8a8_unorm" }
    for _, usage in ipairs(setup.surface:support(setup.device).format_usage.b8g8r8a8_unorm) do
      assert(setup.swapchain:configure { usage = { usage } })
      assert.same({ usage }, created().usage)
      local frame = tools.acquire(setup.swapchain)
      local _, _, code = frame:clear(1, 1, 1)
      assert.equal(usage ~= "transfer_dst" and usage ~= "color_attachment" and "unsupported" or nil, code)
      assert(frame:present())
    end
  end)

  it("gives the driver's own images", function()
    local swapchain = open().swapchain
    local images = layer.last("vkGetSwapchainImagesKHR").images
    assert.same(images, swapchain:images())
    assert.equal(#images, swapchain:image_count())
  end)

  it("gets what vkp.negotiate foretold, for the same reasons", function()
    local options = { format = { "r8_unorm", "b8g8r8a8_unorm" }, present_mode = "fifo", min_image_count = 1 }
    local setup = open(options)
    options.surface = setup.surface
    assert.same({ setup.swapchain:config() }, { vkp.negotiate(setup.surface:support(setup.device), options) })
  end)

  it("is not created, and does not replace the old one, when a demand cannot be met", function()
    layer.fake { without_extensions = { "VK_EXT_hdr_metadata" } }
    local setup = open()
    for name, value in pairs {
      format = "r8_unorm",
      color_space = "dolbyvision",
      present_mode = "shared_demand_refresh",
      usage = { "depth_stencil_attachment" },
      sharing = "concurrent",
      pre_transform = "rotate_90",
      composite_alpha = "post_multiplied",
      array_layers = 2,
      hdr_metadata = {},
    } do
      refused("unsupported", { name }, setup.device:create_swapchain { [name] = value })
    end
    assert.equal(1, layer.count "vkCreateSwapchainKHR")
    tools.presents(setup.swapchain)
  end)
end)

describe("VkSwapchainCreateInfoKHR", function()
  before_each(function()
    tools.fake_hdr(RICH_SURFACE)
    layer.excuse "PreTransform" -- advice that the current transform is faster
  end)

  it("gets the current transform by default, with a word that fill and blit do not apply it", function()
    local swapchain = open().swapchain
    assert.equal("rotate_90", layer.last("vkCreateSwapchainKHR").pre_transform)
    assert.matches("fill and blit do not", select(2, swapchain:config()).pre_transform)
    assert(swapchain:configure { pre_transform = "identity" })
    assert.not_matches("fill and blit", select(2, swapchain:config()).pre_transform)
  end)

  for name, value in pairs(UNUSUAL) do
    it(("gets %s, at creation and from configure"):format(name), function()
      local swapchain = open({ [name] = value }).swapchain
      for _, step in ipairs { "created", "reset", "configured" } do
        if step == "reset" then
          assert(swapchain:configure { [name] = name == "clipped" })
        elseif step == "configured" then
          assert(swapchain:configure { [name] = value })
        end
        assert[step == "reset" and "not_same" or "same"](value, created()[name], step)
        assert.same(vulkan_fields(swapchain:config()), vulkan_fields(created()), step)
        tools.presents(swapchain)
      end
    end)
  end

  it("gets a config that is fed back in unchanged", function()
    local setup = open(tools.merge(UNUSUAL, { color_space = "extended_srgb_linear" }))
    local config = setup.swapchain:config()
    assert.same(config, (assert(setup.device:create_swapchain(config)):config()))
    assert.same(vulkan_fields(config), vulkan_fields(created()))
  end)

  it("gets the framebuffer's size where the surface leaves it open, clamped", function()
    layer.fake { max_image_extent = { 4096, 100 } }
    local setup = open()
    assert.same({ width = setup.window:framebuffer_size(), height = 100 }, created().extent)
    tools.mentions(select(2, setup.swapchain:config()).extent, "framebuffer", "clamped")
  end)

  it("gets the surface's extent over the option", function()
    layer.fake { current_extent = { 50, 40 } }
    assert.same({ 50, 40 }, { open({ extent = UNUSUAL.extent }).swapchain:extent() })
    assert.same({ width = 50, height = 40 }, created().extent)
  end)
end)

describe("frames_in_flight", function()
  it("is how many fences take turns", function()
    local swapchain = open().swapchain
    for _, count in ipairs { 1, 8, 3 } do
      assert(swapchain:configure { frames_in_flight = count })
      layer.clear_calls()
      for _ = 1, 3 do
        tools.presents(swapchain)
      end
      local fences, distinct = helpers.pluck(layer.calls "vkQueueSubmit", "fence"), {}
      for _, fence in ipairs(fences) do
        if not helpers.contains(distinct, fence) then distinct[#distinct + 1] = fence end
      end
      assert.equal(count, #distinct)
    end
  end)
end)

describe("HDR", function()
  local METADATA = {
    red = { x = 0.6875, y = 0.3125 },
    green = { x = 0.25, y = 0.75 },
    blue = { x = 0.125, y = 0.0625 },
    white = { x = 0.375, y = 0.5 },
    max_luminance = 1000,
    min_luminance = 0.5,
    max_content_light_level = 800,
    max_frame_average_light_level = 400,
  }

  local function was_sent(metadata)
    local call = assert(layer.last "vkSetHdrMetadataEXT")
    assert.same({ created().handle, metadata }, { call.swapchain, call.metadata })
  end

  before_each(function()
    tools.fake_hdr { current_extent = { 64, 64 } }
  end)

  it("is not taken unasked, and sends no metadata", function()
    tools.presents(open().swapchain)
    assert.equal("srgb_nonlinear", created().color_space)
    assert.equal(0, layer.count "vkSetHdrMetadataEXT")
  end)

  it("takes the best format for a colour space, with the extension that it needs", function()
    local swapchain = open({ color_space = { "dolbyvision", "extended_srgb_linear" } }).swapchain
    tools.has(layer.last("vkCreateInstance").extensions, "VK_EXT_swapchain_colorspace")
    assert.equal("r16g16b16a16_sfloat", created().format)
    tools.presents(swapchain)
  end)

  it("enables the extension behind display_native #posix", function()
    layer.fake { extensions = { "VK_AMD_display_native_hdr" }, formats = { { "b8g8r8a8_unorm", 1000213000 } } }
    tools.presents(open({ color_space = "display_native", raw_color = true }).swapchain)
    tools.has(layer.last("vkCreateDevice").extensions, "VK_AMD_display_native_hdr")
  end)

  -- Wine hides the metadata extension.
  it("metadata goes to each new swapchain, whatever caused it #posix", function()
    local swapchain = open({ color_space = "hdr10_st2084", hdr_metadata = METADATA }).swapchain
    assert.same(METADATA, swapchain:config().hdr_metadata)
    was_sent(METADATA)
    for _, cause in ipairs {
      swapchain.recreate,
      function()
        swapchain:configure { clipped = false }
      end,
      function()
        layer.fake { current_extent = { 32, 32 } }
      end,
      function()
        layer.fail("vkAcquireNextImageKHR", "surface_lost")
      end,
    } do
      layer.clear_calls()
      cause(swapchain)
      tools.presents(swapchain)
      was_sent(METADATA)
    end
  end)

  it("metadata changes in place, and is withdrawn by a new swapchain #posix", function()
    local swapchain = open({ color_space = "hdr10_st2084" }).swapchain
    assert(swapchain:configure { hdr_metadata = METADATA })
    was_sent(METADATA)
    assert.equal(1, layer.count "vkCreateSwapchainKHR")
    layer.clear_calls()
    assert(swapchain:configure { hdr_metadata = false })
    assert.same({ 1, 0 }, { layer.count "vkCreateSwapchainKHR", layer.count "vkSetHdrMetadataEXT" })
    assert.is_nil(swapchain:config().hdr_metadata)
  end)
end)
