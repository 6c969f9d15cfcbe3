local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local vkp = require "vkpresent"

local function open(width, height, format)
  return assert(vkp.open { width = width, height = height, format = format, decorated = false })
end

local function drawn(setup, pattern, seconds)
  local image
  for frame in setup.swapchain:frames { count = 1 } do
    assert.is_true(pattern(frame, seconds or 0))
    image = assert(frame:read())
  end
  return image
end

local pixel = pictures.rgb

local function levels_in_row(width, red_at)
  local count, previous = 0, -1
  for x = 0, width - 1 do
    local red = red_at(x)
    assert.is_true(red >= previous)
    count, previous = count + (red > previous and 1 or 0), red
  end
  return count
end

local WHITE, RED = { 255, 255, 255 }, { 255, 0, 0 }

describe("patterns", function()
  it("bars has the eight colours over half-strength ones and greys", function()
    local setup <close> = open(243, 120)
    local image = drawn(setup, vkp.patterns.bars)
    for index, bits in ipairs { 7, 6, 3, 2, 5, 4, 1, 0 } do
      local expected = { (bits >> 2) * 255, (bits >> 1 & 1) * 255, (bits & 1) * 255 }
      assert.same(expected, pixel(image, index * 30 - 15, 5))
    end
    assert.near(127.5, pixel(image, 5, 90)[1], 1)
    assert.same({ 51, 51, 51 }, pixel(image, 55, 119))
    assert.same(WHITE, pixel(image, 242, 119))
  end)

  it("ramp has every level of an 8-bit format", function()
    local setup <close> = open(300, 60)
    local image = drawn(setup, vkp.patterns.ramp)
    assert.equal(
      256,
      levels_in_row(image.width, function(x)
        return pixel(image, x, 0)[1]
      end)
    )
    assert.same(RED, pixel(image, 299, 15))
    assert.same({ 31, 31, 31 }, pixel(image, 299, 45))
  end)

  it("ramp has every level of a 10-bit format", function()
    layer.fake { formats = { "a2b10g10r10_unorm_pack32" }, capture = true }
    local setup <close> = open(1100, 30)
    drawn(setup, vkp.patterns.ramp)
    setup.device:wait_idle()
    local presented = layer.presented()
    assert.equal(
      1024,
      levels_in_row(presented.width, function(x)
        return (presented:texel(x, 0))
      end)
    )
  end)

  it("tearing moves a full-height bar by the clock, and wraps it round", function()
    local setup <close> = open(120, 50)
    local middle, wrapped = drawn(setup, vkp.patterns.tearing, 2.5), drawn(setup, vkp.patterns.tearing, 0.99)
    assert.same({ WHITE, WHITE }, { pixel(middle, 60, 0), pixel(middle, 69, 49) })
    assert.not_same(WHITE, pixel(middle, 59, 0))
    assert.same({ WHITE, WHITE }, { pixel(wrapped, 119, 0), pixel(wrapped, 0, 0) })
  end)

  it("pacing lights the next cell in each frame", function()
    local setup <close> = open(200, 160)
    for expected = 0, 11 do
      local image, lit = drawn(setup, vkp.patterns.pacing), {}
      for cell = 0, 59 do
        if pixel(image, cell % 10 * 20 + 10, cell // 10 * 20 + 10)[1] == 255 then lit[#lit + 1] = cell end
      end
      assert.same({ expected }, lit)
    end
  end)

  it("grid marks just the outermost pixels in red", function()
    local setup <close> = open(201, 153)
    local image = drawn(setup, vkp.patterns.grid)
    for _, corner in ipairs { { 0, 0 }, { 200, 0 }, { 0, 152 }, { 200, 152 } } do
      assert.same(RED, pixel(image, corner[1], corner[2]))
    end
    assert.same({ { 0, 0, 0 }, { 0, 0, 0 } }, { pixel(image, 1, 1), pixel(image, 199, 151) })
  end)

  it("all draw in a frame of any size", function()
    for _, size in ipairs { { 1, 1 }, { 3, 200 }, { 200, 2 } } do
      layer.fake { current_extent = size }
      local setup <close> = open(64, 64)
      for _, pattern in pairs(vkp.patterns) do
        assert.equal(size[1], drawn(setup, pattern, 1.25).width)
      end
    end
  end)

  it("name the argument that is wrong", function()
    local setup <close> = open(64, 64)
    assert.error_matches(function()
      vkp.patterns.bars(setup.swapchain)
    end, "bars: frame must be a vkpresent frame, not a swapchain")
    for frame in setup.swapchain:frames { count = 1 } do
      for _, seconds in ipairs { "1", 0 / 0, math.huge } do
        assert.error_matches(function()
          vkp.patterns.tearing(frame, seconds)
        end, "tearing: seconds must be a finite number")
      end
    end
  end)

  it("all pass on the reason why a swapchain cannot be drawn to", function()
    layer.fake {
      instance_extensions = { "VK_EXT_swapchain_colorspace" },
      formats = { { "b8g8r8a8_unorm", "dolbyvision" } },
    }
    local setup <close> = open(64, 64)
    for frame in setup.swapchain:frames { count = 1 } do
      for _, pattern in pairs(vkp.patterns) do
        assert.equal("unsupported", select(3, pattern(frame, 0)))
      end
    end
  end)
end)
