-- Making one row of several rounds, and finding how far its figures move by chance. Pure.

local figures = require "vkpresent.comparing.figures"

local rounds = {}

local PARTS = 5

---Each number is the median of its own, the lower of two so that counts stay whole. What not all have is left out.
---@param values any[]
---@param count integer
---@return any
local function median(values, count)
  if #values < count then return nil end
  if type(values[1]) == "number" then
    table.sort(values)
    return values[(count + 1) // 2]
  elseif type(values[1]) ~= "table" then
    return values[1]
  end
  local merged = setmetatable({}, getmetatable(values[1]))
  for key in pairs(values[1]) do
    local fields = {}
    for _, value in ipairs(values) do
      fields[#fields + 1] = value[key]
    end
    merged[key] = median(fields, count)
  end
  return merged
end

---Of each figure that all the rows have, how far the highest is from the lowest.
---@param rows vkpresent.CompareRow[]
---@return vkpresent.Spread
local function spread_of(rows)
  local spread = {}
  for _, name in ipairs { "fps", "cpu", "latency", "unevenness", "animation_error" } do
    local values = {}
    for _, row in ipairs(rows) do
      values[#values + 1] = name == "fps" and row.fps or figures.ALL[name] and figures.ALL[name].of(row)
    end
    table.sort(values)
    spread[name] = #values == #rows and values[#values] - values[1] or nil
  end
  return spread
end

---@param rows vkpresent.CompareRow[] one for each round
---@return vkpresent.CompareRow
function rounds.merge(rows)
  if #rows == 1 then return rows[1] end
  local merged = median(rows, #rows)
  merged.spread = spread_of(rows)
  return merged
end

---@param values number[]
---@return { p50: number, p95: number, p99: number }
local function percentiles(values)
  table.sort(values)
  local function at(share)
    return values[math.ceil(#values * share)]
  end
  return { p50 = at(0.5), p95 = at(0.95), p99 = at(0.99) }
end

---The figures of some frames, shaped as a row's.
---@param frames vkpresent.FrameTimes[] two or more
---@param at "shown"|"presented"
---@return table
local function figures_of(frames, at)
  local latencies, steps, errors = {}, {}, {}
  for index = 2, #frames do
    local frame, last = frames[index], frames[index - 1]
    latencies[index - 1], steps[index - 1] = frame[at] - frame.began, frame[at] - last[at]
    errors[index - 1] = math.abs(steps[index - 1] - (frame.began - last.began))
  end
  if at == "presented" then return { frame_time = percentiles(steps) } end
  local display = { latency = percentiles(latencies), interval = percentiles(steps) }
  display.animation_error = percentiles(errors)
  return { display = display }
end

---Cuts one round into parts, as if they were rounds, so that even one round shows its noise.
---@param timeline vkpresent.FrameTimes[] the frames that were timed
---@param at "shown"|"presented" the moment by which they are judged
---@return vkpresent.Spread?
function rounds.spread_within(timeline, at)
  local frames, parts = {}, {}
  for _, frame in ipairs(timeline) do
    frames[#frames + 1] = frame[at] and frame or nil
  end
  local steps = #frames - 1
  local count = math.min(PARTS, steps)
  for part = 1, count do
    local first, last = (part - 1) * steps // count + 1, part * steps // count + 1
    parts[part] = figures_of(table.move(frames, first, last, 1, {}), at)
  end
  return parts[2] and spread_of(parts)
end

return rounds
