local layer = require "spec.support.layer"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local mentions, raises, refused, support = tools.mentions, tools.raises, tools.refused, tools.support

local function negotiate(surface, options)
  return vkp.negotiate(support(surface), options)
end

local function size(width, height)
  return { width = width, height = height }
end

local TEN, HALF, HDR10, LINEAR =
  "a2b10g10r10_unorm_pack32", "r16g16b16a16_sfloat", "hdr10_st2084", "extended_srgb_linear"

describe("vkp.negotiate", function()
  it("calls neither Vulkan nor GLFW, and changes neither argument", function()
    local offer, options = support(), { present_mode = { "mailbox", "fifo" } }
    assert(vkp.negotiate(offer, options))
    assert.same({}, layer.calls())
    assert.same({ support(), { present_mode = { "mailbox", "fifo" } } }, { offer, options })
  end)

  it("suggests Vulkan's name for another API's, and the likeliest for half a name", function()
    for word, meant in pairs {
      bgra8_unorm = "b8g8r8a8_unorm",
      BGRA8Unorm = "b8g8r8a8_unorm",
      rgba8_srgb = "r8g8b8a8_srgb",
      rgba8 = "r8g8b8a8_unorm",
      rgba16float = HALF,
    } do
      raises({ ("did you mean '%s'"):format(meant) }, negotiate, {}, { format = word })
    end
    raises({ ("did you mean '%s'"):format(HDR10) }, negotiate, {}, { color_space = "hdr10" })
  end)

  it("claims nothing about a format's usage that the support does not say", function()
    local offer = support()
    mentions(select(2, vkp.negotiate(offer)).usage, "the format may allow less")
    offer.format_usage = { b8g8r8a8_srgb = { "color_attachment" } }
    mentions(select(2, vkp.negotiate(offer)).usage, "the surface and format allow color_attachment;")
  end)

  it("falls back through the formats in the stated order", function()
    local best_last =
      { { HALF, LINEAR }, "r5g6b5_unorm_pack16", "r8g8b8a8_unorm", "r8g8b8a8_srgb", "b8g8r8a8_srgb" }
    while #best_last > 0 do
      local config = assert(negotiate { formats = best_last })
      local best = table.remove(best_last)
      assert.equal(best[1] or best, config.format)
    end
  end)

  it("takes the first pair offered when none is sRGB, but HDR last of all", function()
    assert.equal(TEN, negotiate({ formats = { { TEN, HDR10 }, { HALF, LINEAR } } }).format)
    assert.equal(HALF, negotiate({ formats = { { HALF, LINEAR }, { TEN, HDR10 } } }).format)
    local formats = { { TEN, HDR10 }, { TEN, "display_p3_nonlinear" } }
    assert.equal("display_p3_nonlinear", negotiate({ formats = formats }).color_space)
  end)

  it("takes the best format for a colour space given alone", function()
    for space, best in pairs { [HDR10] = TEN, [LINEAR] = HALF, srgb_nonlinear = "b8g8r8a8_unorm" } do
      local formats = { { "b8g8r8a8_unorm", space }, { HALF, space }, { TEN, space } }
      assert.equal(best, negotiate({ formats = formats }, { color_space = space }).format)
    end
  end)

  it("says what was asked, what was offered and what was taken", function()
    local _, why = negotiate(
      {},
      { present_mode = { "mailbox", "fifo" }, min_image_count = 20, extent = size(1, 2) }
    )
    mentions(why.present_mode, "asked for mailbox, fifo", "offers immediate, fifo", "took fifo")
    mentions(why.min_image_count, "asked for 20", "2 to 8", "took 8", "clamped")
    mentions(why.extent, "asked for 1x2", "640x480")
  end)

  it("refuses with what was asked, what there is and what to try", function()
    refused(
      "unsupported",
      { "mailbox", "immediate, fifo", "list several" },
      negotiate({}, { present_mode = "mailbox" })
    )
    refused("unsupported", { TEN, "b8g8r8a8_unorm, b8g8r8a8_srgb" }, negotiate({}, { format = TEN }))
    refused(
      "unsupported",
      { "sampled", "storage", "Ask for less" },
      negotiate({}, { usage = { "sampled", "storage" } })
    )
    refused(
      "unsupported",
      { "VK_EXT_hdr_metadata" },
      negotiate({ hdr_metadata = false }, { hdr_metadata = {} })
    )
  end)

  it("never takes a shared present mode", function()
    local surface = { present_modes = { "shared_demand_refresh", "immediate" } }
    assert.equal("immediate", negotiate(surface).present_mode)
    refused("unsupported", { "cannot drive" }, negotiate(surface, { present_mode = "shared_demand_refresh" }))
  end)

  it("uses 800x600 where neither the surface nor the options give an extent", function()
    assert.same(size(800, 600), negotiate({ current_extent = false }).extent)
  end)

  it("gives not_visible for a surface with no area", function()
    refused("not_visible", { "no area" }, negotiate { current_extent = size(120, 0) })
    refused("not_visible", { "no area" }, negotiate { current_extent = false, max_image_extent = size(0, 0) })
  end)

  it(
    "takes a value newer than the headers on request, by number or by the support's own name for it",
    function()
      for _, new in ipairs { 1000999000, "from_the_future" } do
        local surface =
          { present_modes = { new, "immediate" }, formats = { new, { "r8_unorm", new }, "r8_unorm" } }
        local config = negotiate(surface)
        assert.same(
          { "immediate", "r8_unorm", "srgb_nonlinear" },
          { config.present_mode, config.format, config.color_space }
        )
        for _, name in ipairs { "present_mode", "format", "color_space" } do
          assert.equal(new, negotiate(surface, { [name] = new })[name])
        end
      end
    end
  )

  it("takes a recent value by name or by number, and a new flag by the support's name for it", function()
    for _, offered in ipairs { 1000361000, "fifo_latest_ready" } do
      for _, asked in ipairs { 1000361000, "fifo_latest_ready", "VK_PRESENT_MODE_FIFO_LATEST_READY_EXT" } do
        local config = negotiate({ present_modes = { offered } }, { present_mode = asked })
        assert.equal("fifo_latest_ready", config.present_mode)
      end
    end
    local offer = support()
    offer.capabilities.supported_usage = { "color_attachment", "telepathy", "prophecy" }
    assert.same({ "prophecy" }, vkp.negotiate(offer, { usage = "prophecy" }).usage)
  end)

  it("takes entries of support.formats as pairs, alone or in order of preference", function()
    local offer =
      support { formats = { TEN, { TEN, HDR10 }, { HALF, HDR10 }, { HALF, LINEAR }, { HALF, 77 } } }
    local function taken(options)
      local config, why = assert(vkp.negotiate(offer, options))
      return { format = config.format, color_space = config.color_space }, why
    end
    for _, pair in ipairs(offer.formats) do
      assert.same(pair, (taken { format = pair }))
    end
    local missing = { format = TEN, color_space = LINEAR }
    assert.same(offer.formats[4], (taken { format = { missing, offer.formats[4], TEN } }))
    assert.same(offer.formats[1], (taken { format = { missing, TEN } }))
    assert.same(offer.formats[4], (taken { format = offer.formats, color_space = LINEAR }))
    mentions(select(2, taken { format = offer.formats[2] }).color_space, "asked for with the format")
    refused("unsupported", { TEN .. " in " .. LINEAR .. ", but" }, vkp.negotiate(offer, { format = missing }))
    raises({ "mean 'color_space'" }, vkp.negotiate, offer, { format = { format = TEN, colorspace = HDR10 } })
    offer = support { formats = { "undefined" } }
    assert.equal("b8g8r8a8_srgb", taken({ format = offer.formats[1] }).format)
  end)

  it("names every obstacle, and no other, as creation does", function()
    local faults = {
      format = "r8_unorm",
      color_space = HDR10,
      usage = "depth_stencil_attachment",
      present_mode = 77,
      composite_alpha = "post_multiplied",
      array_layers = 9,
    }
    for left_out in pairs(faults) do
      local options = tools.merge(faults)
      options[left_out] = nil
      for _, outcome in ipairs { { negotiate({}, options) }, { tools.try_open(options) } } do
        local named = refused("unsupported", { "5 things" }, table.unpack(outcome, 1, 3)):match("%b()")
        for option in pairs(faults) do
          assert.equal(option ~= left_out, named:find(option) ~= nil, named)
        end
        assert.equal(left_out ~= "composite_alpha", outcome[2]:find("asked for post_multiplied") ~= nil)
      end
    end
  end)

  it("fills in HDR metadata with BT.2020 and D65", function()
    assert.same({
      red = { x = 0.708, y = 0.292 },
      green = { x = 0.17, y = 0.797 },
      blue = { x = 0.131, y = 0.046 },
      white = { x = 0.3127, y = 0.329 },
      max_luminance = 0,
      min_luminance = 0.005,
      max_content_light_level = 0,
      max_frame_average_light_level = 0,
    }, negotiate({}, { hdr_metadata = { min_luminance = 0.005 } }).hdr_metadata)
  end)

  it("raises on a support table that is malformed, naming the field", function()
    raises({ "support" }, vkp.negotiate)
    for _, field in ipairs { "formats", "present_modes", "capabilities" } do
      raises({ field }, vkp.negotiate, tools.merge(support(), { [field] = "text" }))
    end
    for field in pairs(support().capabilities) do
      raises({ field }, negotiate, { [field] = -1 })
    end
  end)

  it("raises on malformed options, naming the option", function()
    for _, options in ipairs {
      { format = {} },
      { format = { [2] = "r8_unorm" } },
      { format = true },
      { format = -1 },
      { usage = {} },
      { sharing = 7 },
      { clipped = 1 },
      { min_image_count = "3" },
      { min_image_count = 2.5 },
      { extent = { 640, 480 } },
      { extent = { width = 640 } },
      { hdr_metadata = true },
    } do
      raises({ (next(options)) }, negotiate, {}, options)
    end
    raises({ "max_luminance" }, negotiate, {}, { hdr_metadata = { max_luminance = 0 / 0 } })
  end)
end)

describe("the limit", function()
  local OPEN_ENDED =
    { max_image_count = 0, current_extent = false, max_image_extent = size(0xffffffff, 0xffffffff) }

  for name, limit in pairs { min_image_count = 64, frames_in_flight = 8 } do
    it(("on %s is %d"):format(name, limit), function()
      assert.equal(limit, negotiate(OPEN_ENDED, { [name] = limit })[name])
      for _, value in ipairs { 0, limit + 1, (1 << 32) + 1 } do
        raises({ name, "1 to " .. limit }, negotiate, OPEN_ENDED, { [name] = value })
      end
    end)
  end

  it("on a side is 16384 pixels", function()
    assert.same(size(16384, 16384), negotiate(OPEN_ENDED, { extent = size(16384, 16384) }).extent)
    raises({ "height", "16384" }, negotiate, OPEN_ENDED, { extent = size(1, 16385) })
    raises({ "width", "16384" }, negotiate, OPEN_ENDED, { extent = size(0, 1) })
    raises({ "width", "16384" }, vkp.open, { width = 16385 })
    assert.same({}, layer.calls())
  end)

  it("holds against a surface too", function()
    assert.equal(64, negotiate({ min_image_count = 64, max_image_count = 0 }).min_image_count)
    refused("unsupported", { "64" }, negotiate { min_image_count = 0xffffffff, max_image_count = 0 })
    refused("unsupported", { "16384" }, negotiate { current_extent = size(16385, 1) })
  end)

  it("on a list is 1024 names", function()
    local function repeated(name, count)
      local list = {}
      for position = 1, count do
        list[position] = name
      end
      return list
    end
    for _, group in ipairs { "instance", "device", "swapchain" } do
      for _, option in ipairs(vkp.options(group)) do
        if option.kind == "strings" or option.kind == "preference" or option.kind == "flags" then
          local name = option.names and vkp.names(option.names)[1] or "VK_name"
          assert(vkp.check_options(group, { [option.name] = repeated(name, 1024) }))
          raises({ option.name, "1024" }, vkp.check_options, group, { [option.name] = repeated(name, 1025) })
        end
      end
    end
    assert(negotiate { formats = repeated("r8_unorm", 1024) })
    raises({ "formats", "1024" }, negotiate, { formats = repeated("r8_unorm", 1025) })
  end)
end)
