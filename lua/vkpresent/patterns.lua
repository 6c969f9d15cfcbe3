-- Test patterns: pictures that make a property of a swapchain visible. Each is a function
-- (frame, seconds) that covers the whole frame at any size, makes no garbage, and gives what its
-- drawing calls give: true, or nil, message, code where the swapchain cannot be drawn to.

local core = require "vkpresent.core"

local patterns = {}

---The frame's size. Misuse is raised at the pattern's caller.
---@param name string of the pattern
---@param frame any
---@param seconds any
---@return integer width, integer height
local function checked_size(name, frame, seconds)
  if core.type(frame) ~= "frame" then
    error(("%s: frame must be a vkpresent frame, not a %s"):format(name, core.type(frame) or type(frame)), 3)
  end
  if seconds ~= nil and not (math.type(seconds) and seconds - seconds == 0) then
    error(name .. ": seconds must be a finite number", 3)
  end
  return frame:size()
end

---The size of text whose lines are at most `pixels` high: a sharp one, if there is room.
---@param pixels integer
---@return integer
local function text_size(pixels)
  return pixels >= 16 and pixels // 16 * 16 or math.max(pixels, 1)
end

local DIGITS = { [0] = "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" }

---Draws a whole number in white, ending at `right`. It goes digit by digit, as a string would be garbage.
---@param frame vkpresent.Frame
---@param number integer
---@param right number
---@param y integer
---@param size integer
local function draw_number(frame, number, right, y, size)
  repeat
    right = right - size / 2
    frame:text(DIGITS[number % 10], right, y, size)
    number = number // 10
  until number == 0
end

---The start and length of part `index` (from 0) when `total` pixels are shared out among `count`.
---@param total integer
---@param count integer
---@param index integer
---@return integer start, integer length
local function share(total, count, index)
  local start = total * index // count
  return start, total * (index + 1) // count - start
end

-- stylua: ignore
local BARS = {
  { 1, 1, 1 }, { 1, 1, 0 }, { 0, 1, 1 }, { 0, 1, 0, label = "G" },
  { 1, 0, 1 }, { 1, 0, 0, label = "R" }, { 0, 0, 1, label = "B" }, { 0, 0, 0 },
}

---Colour: eight bars at full and at half strength, over greys in steps of a tenth. The primaries
---carry their letters, so swapped channels show.
---@param frame vkpresent.Frame
---@return true? drawn, string? message, string? code
function patterns.bars(frame)
  local width, height = checked_size("bars", frame)
  local half_top, grey_top = height * 2 // 3, height * 5 // 6
  local size = text_size(math.min(width, height) // 9)
  for index, bar in ipairs(BARS) do
    local x, w = share(width, #BARS, index - 1)
    frame:fill(x, 0, w, half_top, bar[1], bar[2], bar[3])
    frame:fill(x, half_top, w, grey_top - half_top, bar[1] / 2, bar[2] / 2, bar[3] / 2)
    if bar.label then frame:text(bar.label, x + (w - size / 2) / 2, half_top - size, size, 0, 0, 0) end
  end
  for step = 0, 9 do
    local x, w = share(width, 11, step)
    frame:fill(x, grey_top, w, height - grey_top, step / 10, step / 10, step / 10)
  end
  local x, w = share(width, 11, 10)
  return frame:fill(x, grey_top, w, height - grey_top, 1, 1, 1)
end

-- Each ramp runs from black to this colour. The last stretches the darkest eighth, where bands are widest.
local RAMPS = { { 1, 1, 1 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 1, 1, part = 8 } }

-- The sRGB grey that gives half of white's light, as alternate black and white lines do.
local HALF_LIGHT = 0.7354

---Banding and gamma: ramps with every level that the format has and the width can hold. In the bottom
---row the plain patches are as bright as the striped ones when gamma is right.
---@param frame vkpresent.Frame
---@return true? drawn, string? message, string? code
function patterns.ramp(frame)
  local width, height = checked_size("ramp", frame)
  local _, _, bits = frame:format()
  local levels = 1 << math.max(4, math.min(bits or 8, 16))
  for row, ramp in ipairs(RAMPS) do
    local y, h = share(height, #RAMPS + 1, row - 1)
    local last_level = levels // (ramp.part or 1) - 1
    local steps = math.min(last_level + 1, width)
    for step = 0, steps - 1 do
      local x, w = share(width, steps, step)
      local value = step * last_level // math.max(steps - 1, 1) / (levels - 1)
      frame:fill(x, y, w, h, value * ramp[1], value * ramp[2], value * ramp[3])
    end
  end
  local top, h = share(height, #RAMPS + 1, #RAMPS)
  for y = top, height - 1 do
    frame:fill(0, y, width, 1, y % 2, y % 2, y % 2)
  end
  local x, w = share(width, 5, 1)
  frame:fill(x, top, w, h, HALF_LIGHT, HALF_LIGHT, HALF_LIGHT)
  x, w = share(width, 5, 3)
  return frame:fill(x, top, w, h, HALF_LIGHT, HALF_LIGHT, HALF_LIGHT)
end

---Tearing: a bar that crosses the frame once a second. A torn frame breaks its edges.
---@param frame vkpresent.Frame
---@param seconds? number
---@return true? drawn, string? message, string? code
function patterns.tearing(frame, seconds)
  local width, height = checked_size("tearing", frame, seconds)
  local x, w = math.floor((seconds or 0) % 1 * width), math.max(width // 12, 1)
  frame:clear(0.08, 0.09, 0.14)
  frame:fill(x, 0, w, height, 1, 1, 1)
  return frame:fill(x - width, 0, w, height, 1, 1, 1)
end

local PACING_COLUMNS, PACING_ROWS = 10, 6

---Pacing: each frame lights the next of 60 cells and shows its number. In a long exposure or a slow-motion
---film, a dropped frame is a dark cell and a repeated one is brighter. The marker below moves by the
---clock, so uneven frames make it judder.
---@param frame vkpresent.Frame
---@param seconds? number
---@return true? drawn, string? message, string? code
function patterns.pacing(frame, seconds)
  local width, height = checked_size("pacing", frame, seconds)
  local number, cells = frame:number(), PACING_COLUMNS * PACING_ROWS
  local cells_height, gap = height * 3 // 4, math.min(width, height) // 150
  frame:clear(0, 0, 0)
  for cell = 0, cells - 1 do
    local x, w = share(width, PACING_COLUMNS, cell % PACING_COLUMNS)
    local y, h = share(cells_height, PACING_ROWS, cell // PACING_COLUMNS)
    local grey = cell == number % cells and 1 or 0.12
    frame:fill(x + gap, y + gap, w - 2 * gap, h - 2 * gap, grey, grey, grey)
  end
  local unit = math.max(height // 60, 1)
  draw_number(frame, number, width - 2 * unit, cells_height + unit, text_size(height // 7))
  frame:fill(0, height - 4 * unit, width, 2 * unit, 0.12, 0.12, 0.12)
  local x = math.floor((seconds or 0) / 2 % 1 * width)
  return frame:fill(x, height - 5 * unit, 2 * unit, 4 * unit, 1, 0.6, 0)
end

local GRID_STEP = 32

---Scaling and lost edges: one-pixel lines, which blur or beat when the picture is scaled, inside a red
---border on the outermost pixels. The width and the height stand at the top, so a flip shows too.
---@param frame vkpresent.Frame
---@return true? drawn, string? message, string? code
function patterns.grid(frame)
  local width, height = checked_size("grid", frame)
  local middle_x, middle_y, patch = width // 2, height // 2, 2 * GRID_STEP
  frame:clear(0, 0, 0)
  for x = middle_x % GRID_STEP, width - 1, GRID_STEP do
    frame:fill(x, 0, 1, height, 0.4, 0.4, 0.4)
  end
  for y = middle_y % GRID_STEP, height - 1, GRID_STEP do
    frame:fill(0, y, width, 1, 0.4, 0.4, 0.4)
  end
  for offset = 0, patch - 2, 2 do
    frame:fill(middle_x - patch + offset, middle_y - patch, 1, patch, 1, 1, 1)
    frame:fill(middle_x, middle_y + offset, patch, 1, 1, 1, 1)
  end
  frame:fill(middle_x, 0, 1, height, 0, 1, 0)
  frame:fill(0, middle_y, width, 1, 0, 1, 0)
  local label_y = middle_y % GRID_STEP + 2
  draw_number(frame, width, middle_x - 8, label_y, 32)
  draw_number(frame, height, middle_x + 8 + 16 * math.floor(math.log(height, 10) + 1), label_y, 32)
  frame:fill(0, 0, width, 1, 1, 0, 0)
  frame:fill(0, height - 1, width, 1, 1, 0, 0)
  frame:fill(0, 0, 1, height, 1, 0, 0)
  return frame:fill(width - 1, 0, 1, height, 1, 0, 0)
end

return setmetatable(patterns, {
  __tostring = function()
    return require("vkpresent.printing").patterns(patterns)
  end,
})
