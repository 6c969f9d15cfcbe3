-- GNOME's compositor: its colour spaces, its seat, and the newest Mesa.
local loop = require "spec.support.loop"
local screen = require "spec.support.screen"

local function shows(setup, r, g, b)
  screen.wait_for(setup.window, function(shot)
    local matches, detail = screen.is_color(shot, 0, 0, r, g, b)
    if not matches then return false, detail end
    return screen.is_color(shot, shot.width - 1, shot.height - 1, r, g, b)
  end, function()
    loop.turn(setup.swapchain, function(frame)
      frame:clear(r, g, b)
    end)
  end)
end

describe("on GNOME #gnome", function()
  for _, size in ipairs { { 201, 121 }, { 64, 48 } } do
    it(("a window of %dx%d shows its picture from corner to corner"):format(table.unpack(size)), function()
      local setup <close> = loop.open { width = size[1], height = size[2] }
      shows(setup, 1, 0.4, 0)
    end)
  end

  it("HDR10 is a real surface, which the compositor shows", function()
    local setup <close> = loop.open { color_space = "hdr10_st2084" }
    assert.equal("hdr10_st2084", setup.swapchain:config().color_space)
    shows(setup, 1, 1, 1)
  end)
end)
