local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local vkp = require "vkpresent"

local function white(frame)
  assert(frame:clear(1, 1, 1))
end

local function open(options)
  layer.fake { capture = true }
  options.overlay, options.width, options.height = true, options.width or 420, options.height or 160
  return loop.open(options)
end

-- Reads a line of the presented overlay back, by matching each cell against the font as frame:text draws it.
local function read_line(swapchain, row, size)
  local presented, glyphs = layer.presented(), {}
  local function dots(left, top, is_lit)
    local found = {}
    for at = 0, 8 * 16 - 1 do
      found[#found + 1] = is_lit(left + at % 8 * size // 16, top + at // 8 * size // 16) and "#" or "."
    end
    return table.concat(found)
  end
  local frame = assert(swapchain:acquire())
  for byte = 32, 126 do
    assert(frame:text(string.char(byte), byte % 16 * size // 2, (byte // 16 - 2) * size, size))
  end
  local font = assert(frame:read())
  for byte = 32, 126 do
    glyphs[dots(byte % 16 * size // 2, (byte // 16 - 2) * size, function(x, y)
      return font.data:byte((y * font.width + x) * 4 + 1) > 127
    end)] =
      string.char(byte)
  end
  local line = ""
  for column = 0, 47 do
    line = line
      .. (
        glyphs[dots((1 + column) * size // 2, size // 2 + row * size, function(x, y)
          return presented:texel(x, y) > 0.5
        end)] or "?"
      )
  end
  return line:match "^.*%S"
end

local function graph_colours()
  local presented, seen = layer.presented(), {}
  for x = 8, 391 do
    local r, g, b = presented:texel(x, 134)
    seen[b > 0.9 and "shown" or r > 0.9 and (g > 0.7 and "late" or "dropped") or "other"] = true
  end
  return seen
end

describe("the overlay", function()
  it("names the setup at once, on any picture, and is not part of what read sees", function()
    local setup <close> = open { present_mode = "mailbox", min_image_count = 5, format = "b8g8r8a8_unorm" }
    assert(setup.swapchain:configure { present_mode = "fifo", pacing = "display" })
    loop.present(setup.swapchain, 1, function(frame)
      white(frame)
      assert.is_nil(assert(frame:read()).data:find "[^\255]")
    end)
    assert.equal(1, layer.presented():texel(419, 159))
    assert.equal("fifo, pacing display, 5 images", read_line(setup.swapchain, 0, 16))
    assert.equal("420x160 b8g8r8a8_unorm", read_line(setup.swapchain, 1, 16))
    -- On Wayland, pacing would hold this frame back: no compositor answers a virtual swapchain.
    assert(setup.swapchain:configure { overlay = false, pacing = "none" })
    loop.present(setup.swapchain, 1, white)
    assert.equal(1, layer.presented():texel(2, 2))
  end)

  it("gives what was drawn and shown, and marks late and dropped frames #posix #x11", function()
    layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60 }
    local setup <close> = open { present_mode = "mailbox", pacing = "display", min_image_count = 4 }
    loop.present(setup.swapchain, 85)
    assert.same({ shown = true, other = true }, graph_colours())
    assert.matches("^drawn 60/s +shown 60/s +CPU %d+%%$", read_line(setup.swapchain, 2, 16))
    assert.matches("^latency 16.7 ms", read_line(setup.swapchain, 3, 16))
    assert(setup.swapchain:configure { pacing = "none" })
    for _, work in ipairs { 0.04, 0.005, 0.005, 0.005, 0.005, 0.005, 0.005 } do
      loop.present(setup.swapchain, 1, function()
        vkp.poll(work)
      end)
    end
    assert.same({ shown = true, late = true, dropped = true, other = true }, graph_colours())
  end)

  it("doubles in a tall window, and shrinks to fit a narrow one #x11", function()
    local tall <close> = open { width = 820, height = 1040, present_mode = "fifo", min_image_count = 4 }
    assert.equal("fifo, pacing none, 4 images", read_line(tall.swapchain, 0, 32))
    local narrow <close> = open { width = 310 }
    loop.present(narrow.swapchain, 1, white)
    assert.same({ true, 1 }, { layer.presented():texel(299, 2) < 0.1, (layer.presented():texel(300, 2)) })
  end)

  it("leaves the frame alone where it cannot be drawn, and says why", function()
    local setup <close> = open { usage = "transfer_dst" }
    loop.present(setup.swapchain, 1, white)
    assert.equal(1, layer.presented():texel(2, 2))
    assert.matches("needs the usage color_attachment", select(2, setup.swapchain:config()).overlay)
  end)
end)
