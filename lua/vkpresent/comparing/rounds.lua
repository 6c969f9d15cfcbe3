-- Making one row of several rounds. Pure.

local rounds = {}

---The figures whose spread is kept.
---@type table<string, fun(row: vkpresent.CompareRow): number?>
rounds.FIGURES = {
  fps = function(row)
    return row.fps
  end,
  cpu = function(row)
    return row.cpu
  end,
  latency = function(row)
    return row.display and row.display.latency.p50
  end,
  unevenness = function(row)
    local times = row.display and row.display.interval or row.frame_time
    return times.p99 - times.p50
  end,
}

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

---@param rows vkpresent.CompareRow[] one for each round
---@return vkpresent.CompareRow
function rounds.merge(rows)
  if #rows == 1 then return rows[1] end
  local merged = median(rows, #rows)
  merged.spread = {}
  for name, figure_of in pairs(rounds.FIGURES) do
    local least, most = math.huge, -math.huge
    for _, row in ipairs(figure_of(merged) and rows or {}) do
      least, most = math.min(least, figure_of(row)), math.max(most, figure_of(row))
    end
    merged.spread[name] = most >= least and most - least or nil
  end
  return merged
end

return rounds
