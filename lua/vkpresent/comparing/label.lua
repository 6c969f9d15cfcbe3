-- Naming the rows of a comparison in words.

local text = require "vkpresent.util.text"

local label = {}

---The swapchain options that take a list of values to try. The last varies fastest.
label.AXES = { "present_mode", "pacing", "min_image_count", "format", "frames_in_flight" }

local PHRASES = {
  pacing = "%s pacing",
  min_image_count = "%s images",
  frames_in_flight = "%s in flight",
  refreshes_per_frame = "%s refreshes a frame",
  max_fps = "at most %s fps",
}

local IRREGULAR = {
  ["1 images"] = "1 image",
  ["none pacing"] = "no pacing",
  ["1 refreshes a frame"] = "1 refresh a frame",
}

---@param name string
---@param value string|number
---@return string
function label.as_lua(name, value)
  return (type(value) == "string" and "%s = %q" or "%s = %s"):format(name, text.value(value))
end

---The settings of a row that have a key in `wanted`.
---@param row table
---@param wanted table<string, any>
---@param in_lua? boolean as options, and not in words
---@return string
function label.of(row, wanted, in_lua)
  local parts = {}
  for _, name in ipairs(label.AXES) do
    if wanted[name] and row[name] then
      local phrase = (PHRASES[name] or "%s"):format(text.value(row[name]))
      parts[#parts + 1] = in_lua and label.as_lua(name, row[name]) or IRREGULAR[phrase] or phrase
    end
  end
  return (in_lua and "{ %s }" or "%s"):format(table.concat(parts, ", "))
end

---The axes in which the rows differ. A refused row has only those that were asked for.
---@param rows table[]
---@return table<string, true>
function label.differences(rows)
  local differing = {}
  for _, name in ipairs(label.AXES) do
    local seen
    for _, row in ipairs(rows) do
      seen = seen or row[name]
      if row[name] ~= nil and row[name] ~= seen then differing[name] = true end
    end
  end
  return differing
end

---The axes that name the rows, and the others.
---@param rows table[]
---@return table<string, boolean> varying, table<string, boolean> fixed
function label.split_axes(rows)
  local varying, fixed = label.differences(rows), {}
  varying.present_mode = true
  for _, name in ipairs(label.AXES) do
    fixed[name] = not varying[name]
  end
  return varying, fixed
end

return label
