-- Naming the rows of a comparison in words.

local text = require "vkpresent.util.text"

local label = {}

---The swapchain options that take a list of values to try. The last varies fastest.
label.AXES = {
  "present_mode",
  "pacing",
  "min_image_count",
  "format",
  "frames_in_flight",
  "refreshes_per_frame",
  "max_fps",
}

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
  ["at most false fps"] = "no cap",
}

---False for a row that ran with no cap. A refused row has only the settings that were asked for.
---@param row table
---@param name string
---@return any
function label.value(row, name)
  if name == "max_fps" and row.supported then return row.max_fps or false end
  return row[name]
end

---@param name string
---@param value string|number|false
---@return string
function label.as_lua(name, value)
  return (type(value) == "string" and "%s = %q" or "%s = %s"):format(name, text.value(value or nil))
end

---The settings of a row that have a key in `wanted`.
---@param row table
---@param wanted table<string, any>
---@param in_lua? boolean as options, and not in words
---@return string
function label.of(row, wanted, in_lua)
  local parts = {}
  for _, name in ipairs(label.AXES) do
    local value = label.value(row, name)
    if wanted[name] and value ~= nil then
      local phrase = (PHRASES[name] or "%s"):format(text.value(value))
      parts[#parts + 1] = in_lua and label.as_lua(name, value) or IRREGULAR[phrase] or phrase
    end
  end
  return (in_lua and "{ %s }" or "%s"):format(table.concat(parts, ", "))
end

---The present mode, and those settings of pacing that do something.
---@param row table
---@return table<string, boolean>
function label.of_note(row)
  return {
    present_mode = true,
    pacing = row.pacing ~= "none",
    refreshes_per_frame = row.refreshes_per_frame ~= 1,
    max_fps = row.max_fps ~= nil,
  }
end

---The axes in which the rows differ.
---@param rows table[]
---@return table<string, true>
function label.differences(rows)
  local differing = {}
  for _, name in ipairs(label.AXES) do
    local seen
    for _, row in ipairs(rows) do
      local value = label.value(row, name)
      if seen == nil then seen = value end
      if value ~= nil and value ~= seen then differing[name] = true end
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
  for _, name in ipairs { "refreshes_per_frame", "max_fps" } do
    fixed[name] = fixed[name] and label.of_note(rows[1])[name]
  end
  return varying, fixed
end

return label
