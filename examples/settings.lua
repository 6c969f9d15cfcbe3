-- A game's video settings. Up and Down pick a row, Left and Right change it at once, and Escape ends.
local vkp = require "vkpresent"

local setup <close> = assert(vkp.open { title = "Settings", present_mode = "fifo" })
local window, swapchain = setup.window, setup.swapchain

-- What a game would save. The monitor goes by name, as numbers change when one is unplugged.
local settings = { monitor = vkp.monitors()[1].name, mode = "window", vsync = "on", cap = "none" }
local status = ""

local function label(mode)
  return ("%dx%d at %d Hz"):format(mode.width, mode.height, mode.refresh_rate)
end

local function chosen_monitor()
  local monitors = assert(vkp.monitors())
  for _, monitor in ipairs(monitors) do
    if monitor.name == settings.monitor then return monitor end
  end
  return monitors[1] or { x = 0, y = 0, modes = {} }
end

local choices = {}

function choices.monitor()
  local names = {}
  for index, monitor in ipairs(assert(vkp.monitors())) do
    names[index] = monitor.name
  end
  return names
end

function choices.mode()
  local labels = { "window", "borderless window", "fullscreen" }
  for _, mode in ipairs(chosen_monitor().modes) do
    labels[#labels + 1] = label(mode)
  end
  return labels
end

function choices.vsync()
  return { "on", "off" }
end

function choices.cap()
  return { "none", 30, 60, 120, 144 }
end

local apply = {}

function apply.mode()
  local is_window, video_mode = settings.mode:find("window") ~= nil, nil
  for _, mode in ipairs(chosen_monitor().modes) do
    if label(mode) == settings.mode then video_mode = mode end
  end
  window:set_decorated(settings.mode ~= "borderless window")
  return window:set_fullscreen(not is_window, { settings.monitor, 1 }, video_mode)
end

function apply.monitor()
  local monitor = chosen_monitor()
  local moved, message = window:set_position(monitor.x + 64, monitor.y + 64)
  if not window:is_fullscreen() then return moved, message end
  settings.mode = "fullscreen" -- this monitor has other modes
  return apply.mode()
end

function apply.vsync()
  return swapchain:configure {
    present_mode = settings.vsync == "on" and "fifo" or { "immediate", "mailbox", "fifo" },
  }
end

function apply.cap()
  return swapchain:configure { max_fps = tonumber(settings.cap) or false }
end

local function change(name, step)
  local list, position = choices[name](), 1
  for index, choice in ipairs(list) do
    if choice == settings[name] then position = index end
  end
  settings[name] = list[(position - 1 + step) % math.max(#list, 1) + 1] or settings[name]
  local done, message = apply[name]()
  status = done and "" or message
  print(name, settings[name], status)
end

local ROWS, row = { "monitor", "mode", "vsync", "cap" }, 1

local function on_key(key)
  if key == "escape" then window:set_should_close(true) end
  if key == "up" or key == "down" then row = (row - 1 + (key == "up" and -1 or 1)) % #ROWS + 1 end
  if key == "left" or key == "right" then change(ROWS[row], key == "left" and -1 or 1) end
end

for frame, seconds in swapchain:frames() do
  local width, height = frame:size()
  frame:clear(0.08, 0.1, 0.14)
  frame:fill(seconds * 300 % width, height - 40, 40, 40, 1, 0.5, 0)
  for index, name in ipairs(ROWS) do
    frame:text(("%s %-8s %s"):format(index == row and ">" or " ", name, settings[name]), 24, 32 * index)
  end
  frame:text(status, 24, 32 * (#ROWS + 2))
  for event in window:events() do
    if event.type == "key" and event.action == "press" then on_key(event.key) end
  end
end
