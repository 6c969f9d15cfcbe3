-- The plain loop, a step at a time, for specs about what it survives.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local loop = {}
local opened = 0

-- One turn: true if a frame was presented, else nil and the code.
function loop.turn(swapchain, draw)
  vkp.poll()
  local frame, _, code = swapchain:acquire()
  if not frame then return nil, code end
  if draw then
    draw(frame)
  else
    frame:clear(0.2, 0.4, 0.6)
  end
  local presented, _, why_not = frame:present()
  return presented, why_not
end

-- Turns until `count` frames were presented. Gives the codes of the turns that had none.
function loop.present(swapchain, count, draw)
  local codes = {}
  for _ = 1, count or 1 do
    helpers.wait_until(function()
      local presented, code = loop.turn(swapchain, draw)
      codes[#codes + 1] = code
      return presented, code
    end, "a frame")
  end
  return codes
end

-- Turns until the condition holds.
function loop.run_until(swapchain, condition, what)
  return helpers.wait_until(function()
    loop.turn(swapchain)
    return condition()
  end, what)
end

-- Handles events, without drawing, until the condition holds.
function loop.poll_until(condition, what)
  return helpers.wait_until(function()
    vkp.poll()
    return condition()
  end, what)
end

function loop.has_extent(swapchain, width, height)
  local actual_width, actual_height = swapchain:extent()
  return actual_width == width and actual_height == height,
    ("it is %sx%s"):format(actual_width, actual_height)
end

function loop.run_until_extent(swapchain, width, height)
  loop.run_until(swapchain, function()
    return loop.has_extent(swapchain, width, height)
  end, ("an extent of %dx%d"):format(width, height))
end

-- Presents a frame to learn the surface's handle as the layer knows it. Wine gives the program another.
function loop.driver_surface(swapchain)
  loop.present(swapchain)
  return layer.last("vkQueuePresentKHR").surface
end

-- Until it shows a new window, a compositor may still send it its first size. sway lists the window before
-- that, so only the pixels tell, in a colour that no other window has left there.
function loop.settle(setup)
  if not helpers.is_wayland then return end
  screen.wait_for(setup.window, function(shot)
    return screen.is_color(shot, shot.width // 2, shot.height // 2, 1, 0, 1)
  end, function()
    loop.turn(setup.swapchain, function(frame)
      frame:clear(1, 0, 1)
    end)
  end)
  loop.present(setup.swapchain, 2)
end

-- A small window with a title of its own, which has presented and so is on screen. The log starts after that.
function loop.open(options)
  opened = opened + 1
  local merged = { width = 160, height = 120, title = "spec window " .. opened }
  for key, value in pairs(options or {}) do
    merged[key] = value
  end
  local setup = assert(vkp.open(merged))
  loop.present(setup.swapchain, 2)
  layer.clear_calls()
  return setup
end

return loop
