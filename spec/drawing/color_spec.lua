local layer = require "spec.support.layer"
local models = require "spec.drawing.model"
local pictures = require "spec.drawing.pictures"
local screen = require "spec.support.screen"

local open, acquire = pictures.open, pictures.acquire

local SCRGB_WHITE = require("spec.support.helpers").is_wayland and 1 or 203 / 80

local SPECKLES = pictures.speckled(67, 20)

-- Every call that takes a colour, and every grey level.
local function draw_chart(target)
  assert(target:clear(0.2, 0.4, 0.6))
  for level = 0, 255 do
    assert(target:fill(level % 64, level // 64, 1, 1, level / 255, level / 255, level / 255))
  end
  for index = 0, 7 do
    assert(target:fill(index * 8, 5, 8, 5, index & 1, index >> 1 & 1, index >> 2))
    assert(target:fill(index * 8, 10, 8, 5, index / 8, 0.73, 0.05))
  end
  assert(target:blit(SPECKLES, 0, 16))
  assert(target:blit(pictures.speckled(3, 2), 60, 37, 9, 6))
end

local function chart(width, height)
  local model = models.new(width, height)
  draw_chart(model)
  return model:read()
end

-- One step in 255, or half of the format's own step where that is coarser, as r5g6b5's is.
local function steps_for(format)
  local bits = tonumber(format:match("^[^_]-r(%d+)"))
  return math.max(1, math.ceil(255 / ((1 << bits) - 1) / 2))
end

local function each_offered_format(setup, check)
  local formats = setup.surface:support(setup.device).formats
  assert.is_true(#formats >= 2)
  for _, pair in ipairs(formats) do
    assert(setup.swapchain:configure { format = pair.format, color_space = pair.color_space })
    check(pair.format)
  end
end

local function open_faked(format, color_space, changes)
  layer.fake {
    capture = true,
    instance_extensions = { "VK_EXT_swapchain_colorspace" },
    formats = { { format, color_space } },
  }
  changes = changes or {}
  changes.format, changes.color_space = format, color_space
  return open(changes)
end

local function assert_near(expected, actual, tolerance, context)
  for channel, value in ipairs(expected) do
    assert.near(value, actual[channel], tolerance, ("%s, channel %d"):format(context, channel))
  end
end

-- What the display is given for a colour, by clear, by fill and, if the colour fits in bytes, by a small and a
-- large blit, which convert in different ways.
local function assert_stored(setup, color, expected, tolerance)
  local bytes, context = {}, table.concat(color, " ")
  for channel = 1, 4 do
    local byte = math.tointeger((color[channel] or 1) * 255)
    bytes[#bytes + 1] = byte and byte >= 0 and byte <= 255 and byte or nil
  end
  local frame = acquire(setup.swapchain)
  assert(frame:clear(table.unpack(color)))
  assert(frame:fill(1, 0, 1, 1, table.unpack(color)))
  if #bytes == 4 then
    assert(frame:blit(pictures.plain(1, 1, bytes), 2, 0))
    assert(frame:blit(pictures.plain(1, 1, bytes), 3, 0, 30, 20))
  end
  assert(frame:present())
  local image = layer.presented()
  for x, call in ipairs { "clear", "fill", "small blit", "large blit" } do
    assert_near(expected, { image:texel(x - 1, 0) }, tolerance, call .. " of " .. context)
  end
end

describe("every format that the driver offers", function()
  it("reads back the colours asked for, to one step", function()
    local setup <close> = open { width = 67, height = 41 }
    each_offered_format(setup, function(format)
      local frame = acquire(setup.swapchain)
      assert.equal(format, (frame:format()))
      draw_chart(frame)
      pictures.assert_match(chart(67, 41), frame:read(), steps_for(format), format)
      frame:present()
    end)
  end)

  for _, size in ipairs { { 67, 41 }, { 129, 43 } } do
    it(("shows them on screen at %dx%d, to one step #posix"):format(size[1], size[2]), function()
      local setup <close> = open { width = size[1], height = size[2] }
      local turn = 0
      each_offered_format(setup, function(format)
        -- The mark moves, so that the last format's picture cannot pass for this one's.
        turn = turn + 1
        local function draw(target)
          draw_chart(target)
          target:fill(turn, 38, 1, 3, 1, 1, 1)
        end
        local model, frame = models.new(size[1], size[2]), acquire(setup.swapchain)
        draw(model)
        draw(frame)
        local read = frame:read()
        local shown = pictures.wait_until_shown(setup.window, setup.swapchain, read, draw)
        pictures.assert_match(model:read(), shown, steps_for(format), format)
      end)
    end)
  end
end)

describe("formats that only the test layer offers", function()
  for format, bits in pairs {
    r8g8b8a8_srgb = 8,
    r8g8b8a8_unorm = 8,
    a8b8g8r8_srgb_pack32 = 8,
    a2r10g10b10_unorm_pack32 = 10,
    a2b10g10r10_unorm_pack32 = 10,
    r16g16b16a16_unorm = 16,
    r16g16b16a16_sfloat = 16,
  } do
    it(format .. " stores sRGB's numbers and reads them back", function()
      local setup <close> = open_faked(format, "srgb_nonlinear", { width = 67, height = 41 })
      assert_stored(setup, { 0.2, 0.4, 0.8 }, { 0.2, 0.4, 0.8, 1 }, 1.01 / ((1 << math.min(bits, 11)) - 1))
      assert_stored(setup, { -1, 7, 1e30, 2 }, { 0, 1, 1, 1 }, 0)
      local frame = acquire(setup.swapchain)
      assert.same({ format, "srgb_nonlinear", bits }, { frame:format() })
      draw_chart(frame)
      pictures.assert_match(chart(67, 41), frame:read(), 1)
    end)
  end

  it("10 bits keep the levels between those of 8", function()
    local setup <close> = open_faked("a2b10g10r10_unorm_pack32", "srgb_nonlinear")
    local levels = { 513 / 1023, 514 / 1023, 1 / 1023 }
    assert_stored(setup, levels, levels, 1e-9)
  end)

  for _, format in ipairs { "r5g6b5_unorm_pack16", "a1r5g5b5_unorm_pack16" } do
    it(format .. " comes as near as its bits allow", function()
      local setup <close> = open_faked(format, "srgb_nonlinear", { width = 67, height = 41 })
      assert_stored(setup, { 0.2, 0.4, 1 }, { 0.2, 0.4, 1, 1 }, 0.51 / 31)
      local frame = acquire(setup.swapchain)
      draw_chart(frame)
      pictures.assert_match(chart(67, 41), frame:read(), steps_for(format))
    end)
  end

  it("a packed float format can be filled, and says that it cannot be copied", function()
    local setup <close> = open_faked("b10g11r11_ufloat_pack32", "srgb_nonlinear")
    local frame = acquire(setup.swapchain)
    assert.is_true(frame:fill(0, 0, 5, 5, 1, 1, 1))
    assert.equal("unsupported", select(3, frame:blit(SPECKLES)))
    assert.matches("read.*b10g11r11_ufloat_pack32", select(2, frame:read()))
    assert.is_true(frame:present())
  end)

  it("an integer format takes no colours", function()
    local setup <close> = open_faked("r8g8b8a8_uint", "srgb_nonlinear")
    local frame = acquire(setup.swapchain)
    assert.matches("clear.*r8g8b8a8_uint", select(2, frame:clear(1, 1, 1)))
    assert.is_true(frame:present())
  end)
end)

describe("colour spaces", function()
  -- The sRGB number for so many nits, where white is 203.
  local function nits(amount)
    local grey = 1.055 * (amount / 203) ^ (1 / 2.4) - 0.055
    return { grey, grey, grey }
  end

  it("HDR10 has PQ's values", function()
    local setup <close> = open_faked("a2b10g10r10_unorm_pack32", "hdr10_st2084")
    assert_stored(setup, { 0, 0, 0 }, { 0, 0, 0, 1 }, 0)
    assert_stored(setup, { 1, 1, 1 }, { 0.5807, 0.5807, 0.5807, 1 }, 0.001)
    for amount, signal in pairs { [1] = 0.1499, [100] = 0.5081, [1000] = 0.7518, [10000] = 1, [1e9] = 1 } do
      assert_stored(setup, nits(amount), { signal, signal, signal }, 0.001)
    end
  end)

  it("linear extended sRGB counts in units of 80 nits, but of white with Mesa on Wayland", function()
    local setup <close> = open_faked("r16g16b16a16_sfloat", "extended_srgb_linear")
    assert_stored(setup, { 1, 0, 0.2 }, { SCRGB_WHITE, 0, 0.0331 * SCRGB_WHITE, 1 }, 0.002)
    assert_stored(setup, { 0.5, -1, 0 }, { 0.2140 * SCRGB_WHITE, 0, 0 }, 0.001)
    local bright = 1000 / 203 * SCRGB_WHITE
    assert_stored(setup, nits(1000), { bright, bright, bright }, 0.01)
  end)

  it("a colour brighter than any display stays finite", function()
    local setup <close> = open_faked("r16g16b16a16_sfloat", "extended_srgb_linear")
    local frame = acquire(setup.swapchain)
    frame:clear(1e30, 1e30, 1e30)
    pictures.assert_plain(pictures.WHITE, frame:read())
    frame:present()
    local red = layer.presented():texel(0, 0)
    assert.is_true(red >= 10000 / 80 and red < math.huge)
  end)

  for _, format in ipairs { "b8g8r8a8_srgb", "b8g8r8a8_unorm", "r16g16b16a16_sfloat" } do
    it("Display P3 in " .. format .. " has the values that CSS gives sRGB's primaries", function()
      local setup <close> = open_faked(format, "display_p3_nonlinear")
      local tolerance = format:find("sfloat") and 0.001 or 1 / 255
      assert_stored(setup, { 1, 0, 0 }, { 0.9175, 0.2003, 0.1386, 1 }, tolerance)
      assert_stored(setup, { 0, 1, 0 }, { 0.4584, 0.9853, 0.2983, 1 }, tolerance)
      assert_stored(setup, { 0, 0, 1 }, { 0, 0, 0.9596, 1 }, tolerance)
      assert_stored(setup, { 0.4, 0.4, 0.4 }, { 0.4, 0.4, 0.4 }, tolerance)
      assert_stored(setup, { 5, 0, 0 }, { 0.9175, 0.2003, 0.1386 }, tolerance)
    end)
  end

  -- Where the primaries differ, a dark channel beside a bright one takes in the bright one's rounding.
  for _, case in ipairs {
    { "r16g16b16a16_sfloat", "extended_srgb_linear", 0 },
    { "r16g16b16a16_unorm", "display_p3_nonlinear", 1 },
    { "r16g16b16a16_unorm", "hdr10_st2084", 1 },
  } do
    it("read() converts back from " .. case[2], function()
      local setup <close> = open_faked(case[1], case[2], { width = 67, height = 41 })
      local frame = acquire(setup.swapchain)
      frame:blit(SPECKLES, 0, 0)
      assert.equal(case[2], (select(2, frame:format())))
      local model = models.new(67, 41)
      model:blit(SPECKLES, 0, 0)
      pictures.assert_match(model:read(), frame:read(), case[3])
      draw_chart(frame)
      pictures.assert_match(chart(67, 41), frame:read(), 1)
    end)
  end

  it("one that cannot be converted to is refused by every call, pointing to raw_color", function()
    local setup <close> = open_faked("a2b10g10r10_unorm_pack32", "dolbyvision")
    local frame = acquire(setup.swapchain)
    for name, arguments in pairs {
      clear = { 1, 1, 1 },
      fill = { 0, 0, 1, 1, 1, 1, 1 },
      blit = { SPECKLES },
      draw = { setup.device:create_texture(SPECKLES) },
      text = { "a", 0, 0 },
      read = {},
    } do
      local result, message, code = frame[name](frame, table.unpack(arguments))
      assert.same({ nil, "unsupported" }, { result, code })
      assert.matches(name .. ".*dolbyvision.*raw_color", message)
    end
    assert.is_true(frame:present())
    assert.same({ 0, 0, 0, 1 }, { layer.presented():texel(0, 0) })

    assert(setup.swapchain:configure { raw_color = true })
    assert_stored(setup, { 0.2, 0.4, 0.8 }, { 0.2, 0.4, 0.8, 1 }, 0.001)
  end)
end)

describe("raw_color", function()
  it("leaves the curve of an sRGB format to Vulkan, and copies bytes as they are", function()
    local setup <close> = open { format = "b8g8r8a8_srgb", raw_color = true }
    local frame, image = acquire(setup.swapchain), pictures.speckled(37, 23)
    frame:clear(0.5, 0.2140, 1)
    pictures.assert_plain({ 188, 128, 255, 255 }, frame:read(), 1)
    frame:blit(image)
    pictures.assert_match(image, frame:read())
    frame:present()

    assert(setup.swapchain:configure { raw_color = false })
    frame = acquire(setup.swapchain)
    frame:clear(0.5, 0.2, 1)
    pictures.assert_plain({ 128, 51, 255, 255 }, frame:read(), 1)
  end)

  it("hands a float format any number", function()
    local setup <close> = open_faked("r16g16b16a16_sfloat", "extended_srgb_linear", { raw_color = true })
    assert_stored(setup, { -0.5, 100, 0.25, 0.5 }, { -0.5, 100, 0.25, 0.5 }, 0)
    assert_stored(setup, { 0.2, 0.4, 1 }, { 0.2, 0.4, 1, 1 }, 0.0005)
  end)
end)

describe("transparency", function()
  local function open_blending(composite_alpha, changes)
    layer.fake { supported_composite_alpha = { "opaque", composite_alpha } }
    changes = changes or {}
    changes.composite_alpha = composite_alpha
    return open_faked("b8g8r8a8_srgb", "srgb_nonlinear", changes)
  end

  it("is multiplied in where the compositor expects that, and read() takes it out again", function()
    local setup <close> = open_blending("pre_multiplied")
    assert_stored(setup, { 1, 0.4, 0, 0.6 }, { 0.6, 0.24, 0, 0.6 }, 1 / 255)
    assert_stored(setup, { 1, 1, 1, 0 }, { 0, 0, 0, 0 }, 0)
    local frame = acquire(setup.swapchain)
    frame:clear(1, 0.4, 0, 0.6)
    pictures.assert_plain({ 255, 102, 0, 153 }, frame:read(), 1)
  end)

  it("is kept apart where the compositor multiplies", function()
    local setup <close> = open_blending("post_multiplied")
    assert_stored(setup, { 1, 0.4, 0, 0.6 }, { 1, 0.4, 0, 0.6 }, 1 / 255)
  end)

  it("is not multiplied into raw colours", function()
    local setup <close> = open_blending("pre_multiplied", { raw_color = true })
    assert_stored(setup, { 1, 0, 1, 0.6 }, { 1, 0, 1, 0.6 }, 1 / 255)
  end)

  it("replaces what was drawn, without blending", function()
    local setup <close> = open_blending("post_multiplied")
    local frame = acquire(setup.swapchain)
    frame:clear(1, 1, 1)
    frame:fill(0, 0, 37, 10, 0, 0, 1, 0.2)
    frame:blit(pictures.plain(1, 1, { 0, 0, 255, 51 }), 0, 10, 37, 13)
    pictures.assert_plain({ 0, 0, 255, 51 }, frame:read())
  end)

  it("does not show in an opaque window #posix", function()
    local setup <close> = open()
    pictures.wait_until_shown(
      setup.window,
      setup.swapchain,
      pictures.plain(37, 23, { 255, 102, 0, 255 }),
      function(frame)
        frame:clear(1, 0.4, 0, 0.2)
      end
    )
  end)

  it("lets the window behind show through #wayland", function()
    local behind <close> = open { width = 200, height = 200 }
    pictures.wait_until_shown(
      behind.window,
      behind.swapchain,
      pictures.plain(200, 200, pictures.BLUE),
      function(frame)
        frame:clear(0, 0, 1)
      end
    )
    local setup <close> = open { transparent = true }
    screen.wait_for(setup.window, function(shot)
      return screen.is_color(shot, 18, 11, 0.6, 0.24, 0.4)
    end, function()
      local frame = acquire(setup.swapchain)
      frame:clear(1, 0.4, 0, 0.6)
      frame:present()
    end)
  end)
end)
