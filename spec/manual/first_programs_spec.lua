-- The two ways in, run as scripts and watched from outside.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local screen = require "spec.support.screen"

local IN_ONE_CALL = [[
local vkp = require "vkpresent"
local setup <close> = assert(vkp.open { title = "hello", present_mode = { "mailbox", "fifo" } })
for frame, seconds in setup.swapchain:frames() do frame:clear(0.1, 0.2, seconds % 1) end
]]

local STEP_BY_STEP = [[
local vkp = require "vkpresent"
local window    = assert(vkp.create_window { title = "hello", width = 800, height = 600 })
local instance  = assert(vkp.create_instance { validation = true })
local surface   = assert(instance:create_surface(window))
local device    = assert(instance:create_device { surface = surface })
local swapchain = assert(device:create_swapchain { surface = surface })
while not window:should_close() do
  vkp.poll()
  local frame = swapchain:acquire()
  if frame then
    frame:clear(0.1, 0.2, 0.3)
    frame:present()
  end
end
]]

local function find_window(pid)
  return helpers.wait_until(function()
    local found =
      process.run { "xdotool", "search", "--all", "--onlyvisible", "--pid", pid, "--name", "^hello$" }
    return tonumber(found.stdout)
  end, "the window")
end

-- With no `blue`, any will do.
local function wait_for_color(id, width, height, blue)
  return screen.wait_for(id, function(shot)
    if shot.width ~= width or shot.height ~= height then return false, shot.width .. "x" .. shot.height end
    for _, corner in ipairs { { 0, 0 }, { width - 1, 0 }, { 0, height - 1 }, { width - 1, height - 1 } } do
      local x, y = table.unpack(corner)
      local is_right, why_not =
        screen.is_color(shot, x, y, 0.1, 0.2, blue or select(3, shot:pixel(x, y)) / 255)
      if not is_right then return false, why_not end
    end
    return true
  end)
end

local function watch(program, blue)
  layer.fake { quiet = true }
  local child = process.start_lua(program)
  local id = find_window(child.pid)
  local first_blue = select(3, wait_for_color(id, 800, 600, blue):pixel(0, 0))
  for _, size in ipairs { { 901, 633 }, { 213, 107 } } do
    screen.xdotool("windowsize", id, size[1], size[2])
    wait_for_color(id, size[1], size[2], blue)
    helpers.wait_until(function()
      local extent = layer.last("vkCreateSwapchainKHR").extent
      return extent.width == size[1] and extent.height == size[2]
    end, "a swapchain of the new size")
  end
  screen.wait_for(id, function(shot)
    return blue or select(3, shot:pixel(0, 0)) ~= first_blue, "the blue never changed"
  end)
  process.output { "wmctrl", "-i", "-c", id }
  local result = child:wait()
  assert.equal(0, result.status, result.stderr)
  assert.same({}, layer.live(child.pid))
end

describe("the colour is on screen, follows a resize and ends with the close button #x11 #posix", function()
  it("in the program of one call", function()
    watch(IN_ONE_CALL)
  end)

  it("in the program that goes step by step", function()
    watch(STEP_BY_STEP, 0.3)
  end)
end)
