-- Every colour space, by every way of drawing: against the values that its standard gives, and on GNOME's screen.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local models = require "spec.drawing.model"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local screen = require "spec.support.screen"

-- stylua: ignore
local BARS = {
  { 255, 0, 0, 255 }, { 0, 255, 0, 255 }, { 0, 0, 255, 255 }, { 255, 255, 255, 255 },
  { 128, 128, 128, 255 }, { 0, 0, 0, 255 }, { 200, 120, 60, 255 }, { 40, 40, 40, 255 },
}
local IMAGE = pictures.new(#BARS, 1, function(x)
  return BARS[x + 1]
end)

local SHADER = [[
  void mainImage(out vec4 color, in vec2 position) {
    color = texelFetch(iChannel0, ivec2(position.x / 16, 0), 0) * iTime;
  }
]]

-- Each draws the bars, 16 pixels wide, in a row of its own that is 8 high. The shader's lies under the others.
local WAYS = { "shade", "fill", "blit", "draw", "text" }

local function open(changes)
  changes.width, changes.height = 16 * #BARS, 8 * #WAYS
  local setup = pictures.open(changes)
  local texture, shader =
    assert(setup.device:create_texture(IMAGE)), assert(setup.device:create_shader(SHADER))
  return setup,
    function(frame, gain)
      assert(frame:shade(shader, gain or 1, texture))
      for index, bar in ipairs(BARS) do
        local r, g, b = bar[1] / 255 * (gain or 1), bar[2] / 255 * (gain or 1), bar[3] / 255 * (gain or 1)
        assert(frame:fill(16 * index - 16, 8, 16, 8, r, g, b))
        assert(frame:fill(16 * index - 16, 32, 16, 8, 1 - r, 0.5, 0.5))
        for y = 32, 39, 2 do
          assert(frame:text("_", 16 * index - 18, y - 26, 32, r, g, b))
          assert(frame:text("_", 16 * index - 16, y - 26, 32, r, g, b))
        end
      end
      assert(frame:blit(IMAGE, 0, 16, 16 * #BARS, 8))
      assert(frame:draw(texture, 0, 24, 16 * #BARS, 8, "nearest"))
    end
end

local function grey(value)
  return { value, value, value }
end

local function of_255(r, g, b)
  return { r / 255, g / 255, b / 255, tolerance = 0.5 / 255 }
end

local function pq(share_of_white)
  local power = (share_of_white * 203 / 10000) ^ 0.1593017578125
  return ((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power)) ^ 78.84375
end

-- A display's light as BT.2100 encodes it for a peak of 1000 nits.
local function hlg(r, g, b)
  local luminance, signals = (0.2627 * r + 0.6780 * g + 0.0593 * b) * 0.203, {}
  for channel, share in ipairs { r, g, b } do
    local scene = share * 0.203 / luminance ^ (0.2 / 1.2)
    signals[channel] = scene <= 1 / 12 and math.sqrt(3 * scene)
      or 0.17883277 * math.log(12 * scene - 0.28466892) + 0.55991073
  end
  return signals
end

local function cinema(x, y, z)
  return { (x * 48 / 52.37) ^ (1 / 2.6), (y * 48 / 52.37) ^ (1 / 2.6), (z * 48 / 52.37) ^ (1 / 2.6) }
end

-- Red, green, blue, white and the grey 128, whose light is 0.2159. The linear rows are the columns of the matrices in
-- ITU-R BT.2087, SMPTE EG 432-1 and IEC 61966-2-1. `twice` is for the grey 2.0, of 4.954 times white's light.
local SRGB = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, grey(1), grey(128 / 255) }
-- stylua: ignore
local PUBLISHED = {
  srgb_nonlinear = SRGB,
  pass_through = SRGB,
  extended_srgb_nonlinear = { twice = 2, table.unpack(SRGB) },
  extended_srgb_linear = { twice = 12.57, { 2.5375, 0, 0 }, { 0, 2.5375, 0 }, { 0, 0, 2.5375 }, grey(2.5375), grey(0.5478) },
  bt709_linear = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, grey(1), grey(0.2159) },
  bt709_nonlinear = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, grey(1), grey(1.099 * 0.2159 ^ 0.45 - 0.099) },
  display_p3_linear = { { 0.8225, 0.0332, 0.0171 }, { 0.1775, 0.9668, 0.0724 }, { 0, 0, 0.9105 }, grey(1), grey(0.2159) },
  display_p3_nonlinear = { { 0.9175, 0.2003, 0.1386 }, { 0.4584, 0.9853, 0.2983 }, { 0, 0, 0.9596 }, grey(1), grey(128 / 255) },
  dci_p3_nonlinear = {
    cinema(0.4124, 0.2126, 0.0193), cinema(0.3576, 0.7152, 0.1192), cinema(0.1805, 0.0722, 0.9505),
    { 3883 / 4095, 3960 / 4095, 4092 / 4095 },
  },
  adobergb_linear = { { 0.7151, 0, 0 }, { 0.2849, 1, 0.0412 }, { 0, 0, 0.9588 }, grey(1), grey(0.2159) },
  adobergb_nonlinear = { of_255(219, 0, 0), of_255(144, 255, 60), of_255(0, 0, 250), grey(1), of_255(127, 127, 127) },
  bt2020_linear = {
    twice = 4.954, { 0.6274, 0.0691, 0.0164 }, { 0.3293, 0.9195, 0.0880 }, { 0.0433, 0.0114, 0.8956 }, grey(1), grey(0.2159),
  },
  hdr10_st2084 = {
    twice = pq(4.954), { pq(0.6274), pq(0.0691), pq(0.0164) }, { pq(0.3293), pq(0.9195), pq(0.0880) },
    { pq(0.0433), pq(0.0114), pq(0.8956) }, grey(0.5807), grey(pq(0.2159)),
  },
  hdr10_hlg = {
    twice = 1, hlg(0.6274, 0.0691, 0.0164), hlg(0.3293, 0.9195, 0.0880), hlg(0.0433, 0.0114, 0.8956), grey(0.75),
    hlg(0.2159, 0.2159, 0.2159),
  },
}
if require("spec.support.helpers").is_wayland then
  PUBLISHED.extended_srgb_linear = { twice = 4.954, table.unpack(PUBLISHED.bt709_linear) }
end

local function assert_stored(image, bar, expected, context, ways)
  for row, way in ipairs(WAYS) do
    local stored = { image:texel(16 * bar - 8, 8 * row - 4) }
    for channel = 1, (not ways or ways[way]) and 3 or 0 do
      local tolerance = (expected.tolerance or 0) + 0.002 * math.max(expected[channel], 1)
      assert.near(
        expected[channel],
        stored[channel],
        tolerance,
        ("%s, bar %d by %s"):format(context, bar, way)
      )
    end
  end
end

local function bars()
  local model = models.new(16 * #BARS, 8 * #WAYS)
  model:blit(IMAGE)
  return model:read()
end

describe("every colour space #posix", function()
  local function open_with(format)
    local formats = {}
    for space in pairs(PUBLISHED) do
      formats[#formats + 1] = { format, space }
    end
    layer.fake { capture = true, instance_extensions = { "VK_EXT_swapchain_colorspace" }, formats = formats }
    local setup, draw = open {}
    return setup,
      function(space, gain)
        assert(setup.swapchain:configure { color_space = space })
        local frame = pictures.acquire(setup.swapchain)
        draw(frame, gain)
        local read = assert(frame:read())
        assert(frame:present())
        return layer.presented(), read
      end
  end

  it("stores its standard's values, by every call, and is brighter than white only if it is HDR", function()
    local _ <close>, present = open_with("r16g16b16a16_sfloat")
    for space, values in pairs(PUBLISHED) do
      local image = present(space)
      for bar, expected in ipairs(values) do
        assert_stored(image, bar, expected, space)
      end
      assert_stored(image, 6, grey(0), space)
      local bright = values.twice and grey(values.twice) or values[4]
      assert_stored(
        present(space, 2),
        4,
        bright,
        space .. " at 2",
        { shade = true, fill = true, text = true }
      )
    end
  end)

  it("reads back what was drawn #slow", function()
    local _ <close>, present = open_with("r16g16b16a16_unorm")
    for space in pairs(PUBLISHED) do
      if space ~= "extended_srgb_linear" then
        pictures.assert_match(bars(), select(2, present(space)), 1, space)
      end
    end
  end)

  it("is stored the same in a format that applies sRGB's curve", function()
    local _ <close>, present = open_with("b8g8r8a8_srgb")
    local image = present("adobergb_nonlinear")
    for bar, expected in ipairs(PUBLISHED.adobergb_nonlinear) do
      assert_stored(image, bar, { tolerance = 1 / 255, table.unpack(expected) }, "adobergb_nonlinear")
    end
  end)

  it("is converted by a large blit's tables as by a small one's arithmetic", function()
    local setup <close> = open_with("r16g16b16a16_unorm")
    local image = pictures.speckled(128, 20)
    for space in pairs(PUBLISHED) do
      assert(setup.swapchain:configure { color_space = space })
      local frame = pictures.acquire(setup.swapchain)
      frame:blit(image, 0, 0)
      frame:blit({ width = 128, height = 1, data = image.data:sub(1, 512) }, 0, 30)
      frame:present()
      local stored = layer.presented()
      for x = 0, 127 do
        for channel = 1, 3 do
          assert.near(
            select(channel, stored:texel(x, 30)),
            select(channel, stored:texel(x, 0)),
            0.0002,
            space
          )
        end
      end
    end
  end)

  it("has white at 1 on Apple's systems, in extended_srgb_linear and dci_p3_nonlinear too", function()
    assert.equal(("1.000 1.000 1.000\n"):rep(2), process.output { helpers.build .. "/spec/apple_white" })
  end)

  it("with raw_color leaves a texture's bytes as blit does, and other colours as fill does", function()
    local setup <close>, draw = open { format = "b8g8r8a8_srgb", raw_color = true }
    local frame = pictures.acquire(setup.swapchain)
    draw(frame)
    local image = frame:read()
    for row, way in ipairs(WAYS) do
      assert.near(
        (way == "blit" or way == "draw") and 128 or 188,
        pictures.pixel(image, 72, 8 * row - 4)[1],
        1,
        way
      )
    end
  end)
end)

describe("on GNOME's screen #gnome", function()
  it("the bars look the same in every colour space on offer, by every call", function()
    local setup <close>, draw = open {}
    local seen, count = {}, 0
    for _, pair in ipairs(setup.surface:support(setup.device).formats) do
      local space = pair.color_space
      if not seen[space] then
        seen[space], count = true, count + 1
        assert(setup.swapchain:configure { color_space = space })
        -- The mark moves, so that the last space's picture cannot pass for this one's.
        local model = models.new(16 * #BARS, 8 * #WAYS)
        model:blit(IMAGE)
        model:fill(count, 0, 1, 1, 0, 0, 0)
        screen.wait_for(setup.window, function(shot)
          local matches, difference =
            pictures.match(model:read(), pictures.of_screenshot(shot), space:find("hdr10") and 2 or 1)
          return matches, space .. ": " .. tostring(difference)
        end, function()
          local frame = pictures.acquire(setup.swapchain)
          draw(frame)
          frame:fill(count, 0, 1, 1, 0, 0, 0)
          frame:present()
        end)
      end
    end
    assert.is_true(count >= 6)
  end)
end)
