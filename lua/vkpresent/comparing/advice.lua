-- What the rows of a comparison come to, in sentences. Pure.

local label = require "vkpresent.comparing.label"
local rounds = require "vkpresent.comparing.rounds"

---@class vkpresent.comparing.Circumstances
---@field is_software boolean
---@field monitor_rate number of the fastest monitor, or 0
---@field method table as `compare` was asked

-- With one round the noise is not known. Identical setups have differed by this much.
local ASSUMED_NOISE = 0.2
-- Differences below these mean nothing, however steady they are.
local LEAST_NOISE = { latency = 0.001, unevenness = 0.002, cpu = 0.02 }
local TEARS = { immediate = true, fifo_relaxed = true }
local MUCH_CPU, FASTEST_MONITOR, MOST_NAMED = 0.25, 540, 3

---@param name string
---@param value number
---@return string
local function amount(name, value)
  if name ~= "cpu" then return ("%.1f ms"):format(value * 1000) end
  return value < 0.005 and "under 1% of a core" or ("%.0f%% of a core"):format(value * 100)
end

---The rows with the least of a figure, to within the noise, the very least first.
---@param rows vkpresent.CompareRow[]
---@param name string
---@return vkpresent.CompareRow[]
local function least(rows, name)
  local figure_of, best = rounds.FIGURES[name], nil
  for _, row in ipairs(rows) do
    if figure_of(row) and (not best or figure_of(row) < figure_of(best)) then best = row end
  end
  local tied = { best }
  for _, row in ipairs(rows) do
    if row ~= best and figure_of(row) then
      local noise = row.spread and math.max(row.spread[name], best.spread[name])
        or figure_of(best) * ASSUMED_NOISE
      if figure_of(row) - figure_of(best) <= math.max(noise, LEAST_NOISE[name]) then tied[#tied + 1] = row end
    end
  end
  return tied
end

---@param rows vkpresent.CompareRow[]
---@param keep fun(row: vkpresent.CompareRow): any
---@return vkpresent.CompareRow[]
local function those(rows, keep)
  local kept = {}
  for _, row in ipairs(rows) do
    kept[#kept + 1] = keep(row) and row or nil
  end
  return kept
end

---@type { why: string, keep?: fun(row: vkpresent.CompareRow): boolean, least?: string }[]
-- stylua: ignore
local TIE_BREAKS = {
  { why = "as it does not tear", keep = function(row) return not TEARS[row.present_mode] end },
  { why = "as it is smoother", least = "unevenness" },
  { why = "as it takes less power", least = "cpu" },
  { why = "as every driver offers fifo", keep = function(row) return row.present_mode == "fifo" end },
}

---@class vkpresent.comparing.Adviser
---@field rows vkpresent.CompareRow[] those that ran
---@field varying table<string, boolean>
---@field sentences string[]
local Adviser = {}
Adviser.__index = Adviser

---@param format string
---@param ... any
function Adviser:say(format, ...)
  self.sentences[#self.sentences + 1] = format:format(...)
end

---@param some vkpresent.CompareRow[]
---@return vkpresent.CompareRow[] some, vkpresent.CompareRow[] others both in the order tried
function Adviser:part(some)
  local is_among, among, others = {}, {}, {}
  for _, row in ipairs(some) do
    is_among[row] = true
  end
  for _, row in ipairs(self.rows) do
    table.insert(is_among[row] and among or others, row)
  end
  return among, others
end

---Names the rows, or the others where that is shorter.
---@param tied vkpresent.CompareRow[]
---@return string
function Adviser:name_tie(tied)
  local names, others = {}, select(2, self:part(tied))
  if #others == 0 then return "a tie between all of them" end
  local named = #tied > MOST_NAMED and #others <= MOST_NAMED and others or tied
  for index = 1, math.min(#named, MOST_NAMED) do
    names[index] = label.of(named[index], self.varying)
  end
  if #named > MOST_NAMED then names[#names + 1] = ("and %d more"):format(#named - MOST_NAMED) end
  return (named == tied and "a tie (%s)" or "a tie between all but (%s)"):format(table.concat(names, "; "))
end

---@param heading string
---@param rows vkpresent.CompareRow[]
---@param name string
---@param suffix? string
---@return vkpresent.CompareRow[]? tied
function Adviser:name_best(heading, rows, name, suffix)
  local tied = least(rows, name)
  if #tied == 0 then return nil end
  local who = #tied == 1 and label.of(tied[1], self.varying) or self:name_tie(tied)
  self:say("%s: %s, at %s%s.", heading, who, amount(name, rounds.FIGURES[name](tied[1])), suffix or "")
  return tied
end

---@return vkpresent.CompareRow[]? quickest
function Adviser:weigh_latency()
  local best = self:name_best("Least latency", self.rows, "latency")
  if not best then
    return self:say(
      "Latency is not known, as nothing here told when frames were shown. That takes Wayland, or a driver with present wait or display timing."
    )
  end
  local frugal = those(self.rows, function(row)
    return row.cpu < MUCH_CPU
  end)
  if #frugal == #self.rows then return best end
  return self:name_best("Least latency without taking a core", frugal, "latency") or best
end

---Noise must not choose, or each run would recommend another. So the last resort is the order of the rows.
---@param tied vkpresent.CompareRow[]
---@return vkpresent.CompareRow, string? why
function Adviser:break_tie(tied)
  for _, rule in ipairs(TIE_BREAKS) do
    local kept = rule.keep and those(tied, rule.keep) or least(tied, rule.least)
    if #kept == 1 then return kept[1], #tied > 1 and rule.why or nil end
    tied = kept[1] and kept or tied
  end
  return self:part(tied)[1], "only by being tried first"
end

---@return vkpresent.CompareRow recommended, string? why
function Adviser:weigh()
  local quickest = self:weigh_latency()
  local shown = those(self.rows, function(row)
    return row.display
  end)
  local heading = shown[1] and "Smoothest" or "Smoothest as the CPU sees it"
  self:name_best(
    heading,
    shown[1] and shown or self.rows,
    "unevenness",
    " from the usual frame to the slowest in 100"
  )
  local coolest = self:name_best("Least power", self.rows, "cpu")
  return self:break_tie(quickest or coolest)
end

---@param monitor_rate number
function Adviser:check_fifo(monitor_rate)
  for _, row in ipairs(self.rows) do
    local rate = row.display and row.display.refresh > 0 and 1 / row.display.refresh or monitor_rate
    if row.present_mode == "fifo" and row.fps > 1.5 * (rate > 0 and rate or FASTEST_MONITOR) then
      return self:say(
        "fifo ran free, at %.0f frames a second: this display has no refresh for it to wait for, so the modes differ less here than on a monitor.",
        row.fps
      )
    end
  end
end

---@param method table
function Adviser:suggest_next(method)
  local is_paced = those(self.rows, function(row)
    return row.pacing ~= "none"
  end)[1]
  if not is_paced then
    self:say(
      'Next, try pacing, which gives low latency for little power: pacing = { "none", "low_latency" }, or --pacing none,low_latency.'
    )
  elseif not method.work and not method.draw then
    self:say("Next, try it under load: work = 0.005, or --work 0.005, gives each frame 5 ms to do.")
  end
end

function Adviser:tell_noise()
  if not self.rows[1].spread then
    return self:say(
      "One round cannot show the noise, so figures within %.0f%% count as a tie: rounds = 3, or --rounds 3, measures it.",
      ASSUMED_NOISE * 100
    )
  end
  local name, widest = self.rows[1].spread.latency and "latency" or "cpu", 0
  for _, row in ipairs(self.rows) do
    widest = math.max(widest, row.spread[name] or 0)
  end
  self:say(
    "From round to round, %s moved by up to %s. Setups that differ by less than their own rounds do are tied.",
    name == "cpu" and "CPU time" or name,
    amount(name, widest)
  )
end

---@param row vkpresent.CompareRow
---@param why? string it wins a tie
function Adviser:recommend(row, why)
  local fields = {}
  for _, name in ipairs(label.AXES) do
    if self.varying[name] or name == "pacing" and row.pacing ~= "none" then
      fields[#fields + 1] = ("%s = %q"):format(name, row[name])
    end
  end
  local warning = TEARS[row.present_mode] and " That mode can tear." or ""
  local tie = why and (" It wins a tie %s."):format(why) or ""
  self:say("The best all round: { %s }.%s%s", table.concat(fields, ", "), tie, warning)
end

---@param rows vkpresent.CompareRow[]
---@param circumstances vkpresent.comparing.Circumstances
---@return string[]
return function(rows, circumstances)
  local ran = those(rows, function(row)
    return row.supported
  end)
  local adviser = setmetatable({ rows = ran, varying = label.split_axes(ran), sentences = {} }, Adviser)
  if #ran == 0 then
    return { "Nothing could be timed. surface:support(), or vkpresent info, says what is on offer." }
  end
  if #ran > 1 then adviser:recommend(adviser:weigh()) end
  adviser:check_fifo(circumstances.monitor_rate)
  if circumstances.is_software then
    adviser:say("The driver is software, so the CPU figures include drawing that a GPU would do.")
  end
  adviser:suggest_next(circumstances.method)
  if #ran > 1 then adviser:tell_noise() end
  return adviser.sentences
end
