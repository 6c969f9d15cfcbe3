-- vkp.compare: the same drawing under each combination of settings, timed on one window.

local advise = require "vkpresent.comparing.advice"
local busy = require "vkpresent.comparing.busy"
local label = require "vkpresent.comparing.label"
local measure = require "vkpresent.comparing.measure"
local options = require "vkpresent.util.options"
local printing = require "vkpresent.printing"
local rounds = require "vkpresent.comparing.rounds"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"
local ways = require "vkpresent.comparing.ways"

local compare = {}

---The options that say how to measure, described as `vkp.options` describes its own.
compare.OPTIONS = {
  {
    name = "seconds",
    kind = "number",
    min = 0.001,
    max = 3600,
    help = "how long to time each combination (1)",
  },
  { name = "frames", kind = "integer", min = 2, max = 1000000000, help = "time this many frames instead" },
  {
    name = "warmup",
    kind = "integer",
    min = 0,
    max = 1000000000,
    help = "frames to draw before timing (20; with low_latency pacing, 100)",
  },
  { name = "rounds", kind = "integer", min = 1, max = 1000, help = "how often to time each, in turn (1)" },
  {
    name = "work",
    kind = "number",
    min = 0,
    max = 1,
    help = "seconds that each frame keeps the CPU busy (0)",
  },
}

local CALLBACKS = { { name = "draw", kind = "function" }, { name = "progress", kind = "function" } }
local DEFAULT_SECONDS = 1
local MOST_COMBINATIONS = 1024
local BUSY_INTERVAL = 0.5 -- seconds of timing, at least, between two looks at the machine

---@param format string
---@param ... any
local function misuse(format, ...)
  error("compare: " .. vkp.printable(format:format(...)), 0)
end

---Checks all the options, and moves those that say how to measure out of `given`.
---@param given table
---@return table method
local function take_method(given)
  local own = table.move(compare.OPTIONS, 1, #compare.OPTIONS, #CALLBACKS + 1, { table.unpack(CALLBACKS) })
  local method = select(4, options.check("compare", "open", given, own))
  for name in pairs(method) do
    given[name] = nil
  end
  method.seconds = method.seconds or not method.frames and DEFAULT_SECONDS or nil
  return method
end

---Makes a misspelt value raise now, not after minutes of timing.
---@param axes table<string, any[]>
local function check_axes(axes)
  for name, values in pairs(axes) do
    for index = 1, rawlen(values) do
      if values[index] == nil then misuse("'%s' must be a list with no gaps", name) end
      local is_no_cap = name == "max_fps" and values[index] == false
      if not is_no_cap then options.check("compare", "swapchain", { [name] = values[index] }) end
    end
  end
end

---Moves the values to try out of `given`.
---@param given table
---@return table<string, any[]>
local function take_axes(given)
  local axes, count = {}, 1
  for _, name in ipairs(label.AXES) do
    local values = given[name]
    if values ~= nil then
      axes[name] = options.as_list(values)
      local length = rawlen(axes[name])
      if length == 0 then misuse("'%s' must be a value, or a list of one or more", name) end
      count, given[name] = count * length, nil
      if count > MOST_COMBINATIONS then
        misuse("more than the limit of %d combinations", MOST_COMBINATIONS)
      end
    end
  end
  return axes
end

---The modes that can be timed: shared ones have no frames to take turns.
---@param support vkpresent.Support
---@return string[]
local function ordinary_modes(support)
  local modes = {}
  for _, mode in ipairs(support.present_modes) do
    if type(mode) == "string" and not mode:find("^shared_") then modes[#modes + 1] = mode end
  end
  return modes
end

---@param axes table<string, any[]>
---@return table[]
local function combinations_of(axes)
  local combinations = { {} }
  for _, name in ipairs(label.AXES) do
    local extended = {}
    for _, combination in ipairs(combinations) do
      for index = 1, axes[name] and rawlen(axes[name]) or 1 do
        local value = axes[name] and axes[name][index]
        local is_pair = type(value) == "table" and value.format -- an entry of support.formats
        extended[#extended + 1] = options.merge(combination, is_pair and value or { [name] = value })
      end
    end
    combinations = extended
  end
  return combinations
end

---Says so, and what there is, if the surface does not offer `wanted`.
---@param wanted string|integer|nil
---@param offers any[] names, or pairs of a format and a colour space
---@return string?
local function not_offered(wanted, offers)
  local names, is_listed = {}, {}
  for _, offer in ipairs(offers) do
    local name = type(offer) == "table" and offer.format or offer
    if not is_listed[name] then names[#names + 1] = name end
    is_listed[name] = true
  end
  if wanted == nil or type(wanted) == "table" or is_listed[wanted] or is_listed.undefined then return nil end
  return ("the surface does not offer %s, only %s"):format(wanted, text.value(names))
end

---The module's own message advises a list of preferences, which here would mean something else. So the
---usual reasons are worded anew.
---@param combination table
---@param support vkpresent.Support
---@param message string
---@return table
local function refused_row(combination, support, message)
  local row = options.merge(combination, { supported = false })
  for _, kind in ipairs { "present_mode", "pacing", "format" } do
    if row[kind] and type(row[kind]) ~= "table" then
      row[kind] = select(3, vkp.vulkan_name(kind, row[kind]))
    end
  end
  row.reason = not_offered(row.present_mode, support.present_modes)
    or not_offered(row.format, support.formats)
    or message:gsub("\n  ", " "):gsub("\n", ". ")
  return row
end

---The combinations take turns, so that a drift in the machine's speed favours none. The outcomes have `busy`, the most
---that other programs took between two turns.
---@param setup vkpresent.Setup
---@param shared table the swapchain options that do not vary
---@param combinations table[]
---@param method table
---@return ({ refusal?: string }|vkpresent.CompareRow[])[]? outcomes, string? message, string? code
local function run_rounds(setup, shared, combinations, method)
  local outcomes, turns, looked = {}, #combinations * (method.rounds or 1), vkp.time()
  for turn = 0, turns - 1 do
    local index = turn % #combinations + 1
    local function report(fraction)
      if method.progress then method.progress((turn + fraction) / turns, combinations[index]) end
    end
    report(0)
    local row, complaint, reason =
      measure.run(setup, options.merge(shared, combinations[index]), method, report)
    if not row and reason ~= "unsupported" then return nil, complaint, reason end
    outcomes[index] = outcomes[index] or {}
    table.insert(outcomes[index], row)
    outcomes[index].refusal = outcomes[index].refusal or complaint
    if row and (turn == turns - 1 or vkp.time() - looked > BUSY_INTERVAL) then
      local taken = busy()
      outcomes.busy, looked = taken and math.max(taken, outcomes.busy or 0) or outcomes.busy, vkp.time()
    end
    if turn == turns - 1 then report(1) end
  end
  return outcomes
end

---@param setup vkpresent.Setup
---@param rows vkpresent.CompareRow[]
---@param method table
---@return vkpresent.comparing.Circumstances
local function circumstances_of(setup, rows, method)
  local rates = {}
  for _, monitor in ipairs(setup.window and not rows[1].simulated and vkp.monitors() or {}) do
    rates[#rates + 1] = monitor.refresh_rate > 0 and monitor.refresh_rate or nil
  end
  table.sort(rates)
  local is_software, free_fifo = setup.device:gpu().type == "cpu", ways.free_fifo(rows, rates[#rates] or 0)
  return { is_software = is_software, monitor_rate = rates[1], free_fifo = free_fifo, method = method }
end

---@param setup vkpresent.Setup
---@param shared table
---@param axes table<string, any[]>
---@param method table
---@return vkpresent.Comparison? rows, string? message, string? code
local function measure_all(setup, shared, axes, method)
  local support, message, code = setup.surface:support(setup.device)
  if not support then return nil, message, code end
  axes.present_mode = axes.present_mode or ordinary_modes(support)
  local combinations, rows = combinations_of(axes), {}
  local is_simulated = setup.swapchain:stats().simulated
  local outcomes, complaint, reason = run_rounds(setup, shared, combinations, method)
  if not outcomes then return nil, complaint, reason end
  for index, outcome in ipairs(outcomes) do
    local row = outcome.refusal and refused_row(combinations[index], support, outcome.refusal)
      or rounds.merge(outcome)
    row.gpu, measure.frame_times[row] = setup.device:gpu().name, measure.frame_times[outcome[#outcome]]
    row.simulated = is_simulated
    rows[index] = printing.attach("comparison_row", row)
  end
  local circumstances = options.merge(circumstances_of(setup, rows, method), { busy = outcomes.busy })
  ways.mark(rows, circumstances.free_fifo ~= nil)
  rows.advice = printing.attach("sentences", advise(rows, circumstances))
  return printing.attach("comparison", rows)
end

---@param given? vkpresent.CompareOptions
---@return vkpresent.Comparison? rows, string? message, string? code
function compare.run(given)
  if given ~= nil and type(given) ~= "table" then
    misuse("the options must be a table, not a %s", type(given))
  end
  given = options.merge(given or {})
  local axes = take_axes(given)
  local method = take_method(given)
  check_axes(axes)
  local setup <close>, message, code = vkp.open(given)
  if not setup then return nil, message, code end
  return measure_all(setup, options.pick(given, "swapchain"), axes, method)
end

return compare
