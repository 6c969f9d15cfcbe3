-- What the rows of a comparison come to, in sentences. Pure.

local figures = require "vkpresent.comparing.figures"
local label = require "vkpresent.comparing.label"
local options = require "vkpresent.util.options"
local rounds = require "vkpresent.comparing.rounds"
local ways = require "vkpresent.comparing.ways"

---@class vkpresent.comparing.Circumstances
---@field is_software boolean
---@field monitor_rate? number of the slowest monitor
---@field free_fifo? vkpresent.CompareRow the row in which `fifo` waited for no refresh
---@field busy? number the share of the time that other programs took, if that was much
---@field method table as `compare` was asked

---The rows that ran the same way, with their figures pooled.
---@class vkpresent.comparing.Way: vkpresent.CompareRow
---@field rows vkpresent.CompareRow[]

local TEARS = { immediate = true, fifo_relaxed = true }
local MUCH_CPU, MOST_NAMED, TIMER_RATE = 0.25, 3, 60

---@param name string
---@param value number
---@return string
local function amount(name, value)
  if name ~= "cpu" then return ("%.1f ms"):format(value * 1000) end
  return value < 0.005 and "under 1% of a core" or ("%.0f%% of a core"):format(value * 100)
end

---@generic T
---@param list T[]
---@param keep fun(item: T): any
---@return T[]
local function those(list, keep)
  local kept = {}
  for _, item in ipairs(list) do
    kept[#kept + 1] = keep(item) and item or nil
  end
  return kept
end

---As `those`, but all of them if none is kept.
---@generic T
---@param list T[]
---@param keep fun(item: T): any
---@return T[]
local function preferably(list, keep)
  local kept = those(list, keep)
  return kept[1] and kept or list
end

---@param rows vkpresent.CompareRow[]
---@return vkpresent.comparing.Way
local function pool(rows)
  local way = options.merge(rounds.merge(rows), { rows = rows })
  way.spread = options.merge(way.spread or {})
  for name in pairs(figures.ALL) do
    for _, row in ipairs(rows) do
      way.spread[name] = math.max(way.spread[name] or 0, figures.spread(row, name))
    end
  end
  return way
end

---@param rows vkpresent.CompareRow[]
---@return vkpresent.comparing.Way[]
local function ways_of(rows)
  local groups, by_first = {}, {}
  for index, row in ipairs(rows) do
    if row.same_as then
      table.insert(by_first[row.same_as], row)
    elseif row.supported then
      by_first[index] = { row }
      groups[#groups + 1] = by_first[index]
    end
  end
  for index, group in ipairs(groups) do
    groups[index] = pool(group)
  end
  return groups
end

---@param some vkpresent.comparing.Way[]
---@return vkpresent.CompareRow[]
local function rows_of(some)
  local rows = {}
  for _, way in ipairs(some) do
    table.move(way.rows, 1, #way.rows, #rows + 1, rows)
  end
  return rows
end

---@param names string[]
---@param separator string
---@return string
local function first_few(names, separator)
  local more = #names > MOST_NAMED and ("%s%d more"):format(separator, #names - MOST_NAMED) or ""
  return table.concat(names, separator, 1, math.min(#names, MOST_NAMED)) .. more
end

---@class vkpresent.comparing.Adviser: vkpresent.comparing.Conditions
---@field rows vkpresent.CompareRow[] those that ran
---@field ways vkpresent.comparing.Way[]
---@field varying table<string, boolean>
---@field sentences string[]
local Adviser = {}
Adviser.__index = Adviser

---@param format string
---@param ... any
function Adviser:say(format, ...)
  self.sentences[#self.sentences + 1] = format:format(...)
end

---Those that none of the rivals beats at a figure. Where only some have the figure, the others are out.
---@param some vkpresent.comparing.Way[]
---@param name string
---@param rivals? vkpresent.comparing.Way[] by default, each other
---@return vkpresent.comparing.Way[]
function Adviser:unbeaten(some, name, rivals)
  local known = preferably(some, function(way)
    return figures.ALL[name].of(way, self.rate)
  end)
  return those(known, function(way)
    for _, rival in ipairs(rivals or some) do
      if figures.beats(rival, way, name, self) then return false end
    end
    return true
  end)
end

---@param way vkpresent.comparing.Way
---@return string
function Adviser:name(way)
  local differing, wanted = label.differences(way.rows), options.merge(self.varying)
  for name in pairs(differing) do
    wanted[name] = nil
  end
  local parts = { differing.present_mode and "any mode" or nil }
  parts[#parts + 1] = label.of(way.rows[1], wanted):match(".+")
  parts[#parts + 1] = differing.pacing and "paced by a timer" or nil
  return table.concat(parts, ", ")
end

---@param heading string
---@param among vkpresent.comparing.Way[]
---@param name string
---@param suffix? string
function Adviser:name_best(heading, among, name, suffix)
  local best, names, values = self:unbeaten(among, name), {}, {}
  for index, way in ipairs(best) do
    names[index], values[index] = self:name(way), figures.ALL[name].of(way)
  end
  if not values[1] then return end
  table.sort(values)
  local least, most = amount(name, values[1]), amount(name, values[#values])
  local who = #best == 1 and names[1]
    or #best == #self.ways and "all are level"
    or ("%d are level (%s)"):format(#best, first_few(names, "; "))
  local range = least == most and least or least:gsub(" ms$", ""):gsub(" of a core$", "") .. " to " .. most
  self:say("%s: %s, at %s%s.", heading, who, range, suffix or "")
end

---Leaves out those that take much of a core, where another does with less.
---@param some vkpresent.comparing.Way[]
---@return vkpresent.comparing.Way[]
function Adviser:frugal(some)
  local rivals = those(some, function(way)
    return way.cpu < MUCH_CPU
  end)
  return those(some, function(way)
    return way.cpu < MUCH_CPU or self:unbeaten({ way }, "cpu", rivals)[1]
  end)
end

---@param way vkpresent.comparing.Way
---@return boolean
local function need_not_tear(way)
  return those(way.rows, function(row)
    return not TEARS[row.present_mode]
  end)[1] ~= nil
end

---Each figure decides only among those that the ones before it left level.
---@param steady vkpresent.comparing.Way[]
---@return vkpresent.comparing.Way[]
function Adviser:best_all_round(steady)
  local best = preferably(self:unbeaten(self:frugal(steady), "latency"), need_not_tear)
  for _, name in ipairs { "animation_error", "unevenness", "slowness", "cpu" } do
    best = self:unbeaten(best, name)
  end
  return best
end

---Facts may choose among level rows, and chance may not. So what still differs is left to the reader.
---@param best vkpresent.comparing.Way[]
function Adviser:recommend(best)
  local rows = preferably(rows_of(best), function(row)
    return not TEARS[row.present_mode]
  end)
  local level = #rows
  rows = preferably(rows, function(row)
    return row.present_mode == "fifo"
  end)
  local differing, fields, choices, is_listed = label.differences(rows), {}, {}, {}
  for _, name in ipairs(label.AXES) do
    local value = label.value(rows[1], name)
    local is_needed = self.varying[name] or label.of_note(rows[1])[name]
    if is_needed and not differing[name] and value ~= nil then
      fields[#fields + 1] = label.as_lua(name, value)
    end
  end
  for _, row in ipairs(next(differing) and rows or {}) do
    local choice = label.of(row, differing, true)
    choices[#choices + 1], is_listed[choice] = not is_listed[choice] and choice or nil, true
  end
  self:say(
    "The best all round: { %s }%s.%s%s",
    table.concat(fields, ", "),
    choices[1] and (" with %s, which are level"):format(first_few(choices, " or ")) or "",
    #rows < level and " Another mode is level with it, but every driver offers fifo." or "",
    TEARS[rows[1].present_mode] and " That mode can tear." or ""
  )
end

---@param steady vkpresent.comparing.Way[]
function Adviser:name_bests(steady)
  local shown = those(steady, function(way)
    return way.display
  end)
  self:name_best("Least latency", shown, "latency")
  local frugal = self:frugal(shown)
  if #frugal < #shown then self:name_best("Least latency without taking a core", frugal, "latency") end
  self:name_best(
    shown[1] and "Smoothest" or "Smoothest as the CPU sees it",
    shown[1] and shown or steady,
    "unevenness",
    " from the usual frame to the slowest in 100"
  )
  self:name_best("Least animation error", shown, "animation_error", " or less in 95 frames of 100")
  self:name_best("Least power", steady, "cpu")
end

---@return boolean
function Adviser:are_level()
  for name in pairs(figures.ALL) do
    for _, way in ipairs(self.ways) do
      if not self:unbeaten({ way }, name, self.ways)[1] then return false end
    end
  end
  return true
end

---A row that drops frames is neither quick nor smooth, whatever the frames that it gave were like.
---@return vkpresent.comparing.Way[]
function Adviser:set_aside_the_slow()
  local steady, names = self:unbeaten(self.ways, "shortfall"), {}
  for _, way in ipairs(self.ways) do
    if not self:unbeaten({ way }, "shortfall", self.ways)[1] then
      local fps = way.display and way.display.fps or way.fps
      names[#names + 1] = ("%s, at %.0f frames a second"):format(self:name(way), fps)
    end
  end
  if names[1] then self:say("Set aside, for not keeping up: %s.", first_few(names, "; ")) end
  return steady
end

function Adviser:weigh()
  if #self.ways == 1 then return self:say("The rows are level: they all ran the same way.") end
  if self:are_level() then
    return self:say("The rows are level: no difference between them is larger than their spread.")
  end
  local steady = self:set_aside_the_slow()
  self:name_bests(steady)
  local best = self:best_all_round(steady)
  if self.is_busy and figures.ALL.shortfall.of(best[1], self.rate) > figures.ALL.shortfall.least then
    return self:say("None is recommended, as none kept up.")
  end
  if #best == #self.ways then return self:say("All round, the rows are level.") end
  self:recommend(best)
end

---@param circumstances vkpresent.comparing.Circumstances
function Adviser:warn(circumstances)
  if circumstances.free_fifo then
    self:say(
      "fifo ran free, at %.0f frames a second: this display has no refresh for it to wait for, so the modes are all one here. On a monitor they differ.",
      circumstances.free_fifo.fps
    )
  end
  if circumstances.busy then
    self:say(
      "The machine was busy: other programs took %.0f%% of the time. Only large differences count, so compare again when it is quiet.",
      circumstances.busy * 100
    )
  end
  if self.rows[1].simulated then self:say("These figures are simulated.") end
end

---@param circumstances vkpresent.comparing.Circumstances
function Adviser:tell_limits(circumstances)
  local knows_latency = those(self.rows, figures.ALL.latency.of)[1]
  if #self.rows > 1 and not knows_latency then
    self:say(
      "Latency is not known, as nothing here told when frames were shown. That takes Wayland, or a driver with present wait or display timing.%s",
      those(self.rows, ways.is_on_timer)[1] and " Without it, every pacing is the same timer." or ""
    )
  end
  if circumstances.is_software then
    self:say("The driver is software, so the CPU figures include drawing that a GPU would do.")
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
  if self.rounds == 1 then
    return self:say("One round shows only large differences: rounds = 3, or --rounds 3, shows finer ones.")
  end
  local name, widest = those(self.rows, figures.ALL.latency.of)[1] and "latency" or "cpu", 0
  for _, row in ipairs(self.rows) do
    widest = math.max(widest, figures.spread(row, name))
  end
  self:say(
    "From one moment to another, %s moved by up to %s. Setups that differ by less than their spreads together are level.",
    name == "cpu" and "CPU time" or name,
    amount(name, widest)
  )
end

---In `immediate` the refresh is only what was announced.
---@param rows vkpresent.CompareRow[]
---@return number? refreshes a second
local function measured_rate(rows)
  for _, row in ipairs(rows) do
    if row.display and row.display.refresh > 0 and row.present_mode ~= "immediate" then
      return 1 / row.display.refresh
    end
  end
end

---@param rows vkpresent.CompareRow[]
---@param circumstances vkpresent.comparing.Circumstances
---@return string[]
return function(rows, circumstances)
  local groups = ways_of(rows)
  local ran = rows_of(groups)
  if #ran == 0 then
    return { "Nothing could be timed. surface:support(), or vkpresent info, says what is on offer." }
  end
  local adviser = setmetatable({
    rows = ran,
    ways = groups,
    varying = label.split_axes(ran),
    rate = measured_rate(ran) or circumstances.monitor_rate or TIMER_RATE,
    rounds = circumstances.method.rounds or 1,
    is_busy = circumstances.busy ~= nil,
    sentences = {},
  }, Adviser)
  adviser:warn(circumstances)
  if #ran > 1 then adviser:weigh() end
  adviser:tell_limits(circumstances)
  adviser:suggest_next(circumstances.method)
  if #groups > 1 then adviser:tell_noise() end
  return adviser.sentences
end
