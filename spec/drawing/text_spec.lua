local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"

local open, acquire = pictures.open, pictures.acquire

local function written(setup, ...)
  local frame = acquire(setup.swapchain)
  assert.is_true(frame:text(...))
  local image = assert(frame:read())
  frame:discard()
  return image
end

local function cell(image, left, top, scale)
  scale = scale or 1
  return pictures.new(8 * scale, 16 * scale, function(x, y)
    return pictures.pixel(image, left + x, top + y)
  end)
end

local function ink(image)
  local sum = 0
  for at = 1, #image.data, 4 do
    sum = sum + image.data:byte(at) / 255
  end
  return sum
end

describe("text", function()
  it("gives each printable character a sharp white glyph of its own, in a cell of 8 by 16", function()
    local setup <close> = open { width = 8 * 96, height = 16 }
    local characters = {}
    for byte = 32, 127 do
      characters[#characters + 1] = string.char(byte)
    end
    local image, seen = written(setup, table.concat(characters), 0, 0), {}
    assert.not_matches("[^\0\255]", image.data)
    for index, character in ipairs(characters) do
      local glyph = cell(image, 8 * (index - 1), 0)
      assert.is_nil(seen[glyph.data], character)
      assert.equal(character == " ", ink(glyph) == 0, character)
      seen[glyph.data] = character
    end
  end)

  it("is the right way round", function()
    local setup <close> = open()
    local letter = pictures.new(37, 23, function(x, y)
      local is_stem, is_foot = x == 4 and y >= 7 and y <= 16, y == 16 and x >= 4 and x <= 9
      return (is_stem or is_foot) and pictures.WHITE or pictures.BLACK
    end)
    pictures.assert_match(letter, written(setup, "L", 3.4, 4.6))
  end)

  it("starts a line at each newline, and shows one box for any other character", function()
    local setup <close> = open { width = 80, height = 40 }
    local image = written(setup, "ab\nb", 0, 0)
    pictures.assert_match(cell(image, 8, 0), cell(image, 0, 16))
    pictures.assert_match(
      written(setup, ("\127"):rep(6) .. "a", 0, 0),
      written(setup, "é€😀\t\0\255a", 0, 0)
    )
  end)

  it("is scaled by its size, and keeps its weight at any", function()
    local setup <close> = open { width = 99, height = 51, format = "b8g8r8a8_unorm" }
    local plain = written(setup, "Rg&", 0, 0)
    local tripled = pictures.new(99, 51, function(x, y)
      return pictures.pixel(plain, x // 3, y // 3)
    end)
    pictures.assert_match(tripled, written(setup, "Rg&", 0, 0, 48))
    for _, size in ipairs { 4, 11, 21.5, 40 } do
      assert.near(1, ink(written(setup, "Rg&", 0, 0, size)) / ink(plain) / (size / 16) ^ 2, 0.02, size)
    end
  end)

  it("takes a colour, and leaves what is behind it", function()
    local setup <close> = open()
    local frame = acquire(setup.swapchain)
    frame:clear(0, 0, 1)
    assert(frame:text("L", 3, 5, nil, 1, 0.4, 0))
    local image = frame:read()
    assert.same(
      { { 255, 102, 0, 255 }, pictures.BLUE },
      { pictures.pixel(image, 4, 7), pictures.pixel(image, 5, 7) }
    )
  end)

  it("is clipped, however far out or large it is", function()
    local setup <close> = open()
    pictures.assert_match(cell(written(setup, "ab", 0, 0), 8, 0), cell(written(setup, "\nab", -8, -16), 0, 0))
    for _, far in ipairs { -2 ^ 31, 2 ^ 31 - 1 } do
      pictures.assert_plain(pictures.BLACK, written(setup, "ab", far, far, 16384))
    end
    pictures.assert_plain(pictures.WHITE, written(setup, "L", -1500, -5000, 16384))
  end)

  it("draws all of a text that takes many runs and outgrows the staging buffer", function()
    local setup <close> = open { width = 640, height = 480 }
    local image = written(setup, (("x"):rep(80) .. "\n"):rep(30), 0, 0)
    assert.equal(80 * 30 * ink(cell(image, 0, 0)), ink(image))
    pictures.assert_match(cell(image, 0, 0), cell(image, 632, 464))
  end)

  it("refuses bad arguments, and text past the limit", function()
    local setup <close> = open()
    local frame = acquire(setup.swapchain)
    assert.is_true(frame:text(("x"):rep(1 << 20), 0, 0))
    for complaint, arguments in pairs {
      ["text has 1048577 bytes, and the limit is 1048576"] = { ("x"):rep((1 << 20) + 1), 0, 0 },
      ["text must be a string"] = { 12, 0, 0 },
      ["y is missing"] = { "a", 0 },
      ["size must be"] = { "a", 0, 0, 0 },
      ["green is missing"] = { "a", 0, 0, 16, 1 },
    } do
      assert.error_matches(function()
        frame:text(table.unpack(arguments))
      end, complaint, 1, true)
    end
  end)

  it("says so where the usage or the format rules it out", function()
    layer.fake { without_format_features = { b8g8r8a8_unorm = { "color_attachment_blend" } } }
    local setup <close> = open { format = "b8g8r8a8_unorm" }
    local frame = acquire(setup.swapchain)
    assert.matches("cannot do in the format b8g8r8a8_unorm", select(2, frame:text("a", 0, 0)))
    frame:present()
    assert(setup.swapchain:configure { usage = { "transfer_dst" } })
    assert.matches(
      "text needs the usage color_attachment",
      select(2, acquire(setup.swapchain):text("a", 0, 0))
    )
  end)
end)
