-- Naming the rows of a comparison in words.

local label = {}

---The swapchain options that take a list of values to try. The last varies fastest.
label.AXES = { "present_mode", "pacing", "min_image_count", "format", "frames_in_flight" }

local PHRASES = { pacing = "%s pacing", min_image_count = "%s images", frames_in_flight = "%s in flight" }
local IRREGULAR = { ["1 images"] = "1 image", ["none pacing"] = "no pacing" }

---The settings of a row that have a key in `wanted`.
---@param row table
---@param wanted table<string, any>
---@return string
function label.of(row, wanted)
  local parts = {}
  for _, name in ipairs(label.AXES) do
    if wanted[name] and row[name] then
      local phrase = (PHRASES[name] or "%s"):format(row[name])
      parts[#parts + 1] = IRREGULAR[phrase] or phrase
    end
  end
  return table.concat(parts, ", ")
end

---The axes that tell the rows apart, and the others.
---@param rows table[]
---@return table<string, boolean> varying, table<string, boolean> fixed
function label.split_axes(rows)
  local varying, fixed = {}, {}
  for _, name in ipairs(label.AXES) do
    local seen
    for _, row in ipairs(rows) do
      seen = seen or row[name]
      varying[name] = varying[name] or name == "present_mode" or row[name] ~= nil and row[name] ~= seen
    end
    fixed[name] = not varying[name]
  end
  return varying, fixed
end

return label
