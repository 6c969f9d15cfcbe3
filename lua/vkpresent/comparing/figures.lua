-- The figures by which rows are judged, and when one row beats another. Pure.
---@diagnostic disable: missing-fields -- The functions of each table follow it.

local figures = {}

---@class vkpresent.comparing.Figure
---@field of fun(row: vkpresent.CompareRow, rate: number): number? less is better; `rate` is the display's
---@field least number a difference below this means nothing, however steady it is
---@field share number of the larger figure: by this much have equal setups differed in one round

---Frames a second that anyone can see.
---@param row vkpresent.CompareRow
---@param rate number
---@return number
local function seen_rate(row, rate)
  return math.min(row.display and row.display.fps or row.fps or 0, rate)
end

---@type table<string, vkpresent.comparing.Figure>
local FIGURES = {
  cpu = { least = 0.03, share = 0.4 },
  latency = { least = 0.001, share = 0.2 },
  unevenness = { least = 0.002, share = 0.2 },
  animation_error = { least = 0.002, share = 0.2 },
  slowness = { least = 0.001, share = 0.2 },
  shortfall = { least = 0.2, share = 0 },
}
figures.ALL = FIGURES

function FIGURES.cpu.of(row)
  return row.cpu
end

function FIGURES.latency.of(row)
  return row.display and row.display.latency.p50
end

function FIGURES.unevenness.of(row)
  local times = row.display and row.display.interval or row.frame_time
  return times and times.p99 - times.p50
end

function FIGURES.animation_error.of(row)
  return row.display and row.display.animation_error and row.display.animation_error.p95
end

---Seconds from one frame that is seen to the next.
function FIGURES.slowness.of(row, rate)
  return 1 / math.max(seen_rate(row, rate), 0.001)
end

---The share of the frames that its settings promise, and that it did not give.
function FIGURES.shortfall.of(row, rate)
  local usual = (row.display and row.display.interval or row.frame_time).p50
  local held = math.tointeger(row.refreshes_per_frame or 1) or math.floor(usual * rate + 0.5) -- "auto"
  local promised = math.min(rate / math.max(held, 1), row.max_fps or rate)
  return math.max(1 - seen_rate(row, rate) / promised, 0)
end

local BUSY_SHARE = 0.5
local ROUNDING = 0.02 -- of two percentiles. One accident is both a figure and its spread, and rounding must not decide.
local LUCK_IN_LEARNING = 0.25 -- refreshes by which low_latency settles differently from one swapchain to the next

---@param row vkpresent.CompareRow
---@param name string
---@return number
function figures.spread(row, name)
  return math.max(row.spread and row.spread[name] or 0, row.spread_within and row.spread_within[name] or 0)
end

---@class vkpresent.comparing.Conditions
---@field rate number refreshes a second
---@field rounds integer
---@field is_busy boolean

---Whether a few more accidents than `row` had would explain that `other` is behind. They cost frames, and a pacer
---backs off after one for longer than any part of a round shows. One accident can miss two refreshes.
---@param row vkpresent.CompareRow
---@param other vkpresent.CompareRow
---@param name string
---@return boolean
local function may_be_unlucky(row, other, name)
  if not (row.display and other.display) or name == "cpu" or name == "shortfall" then return false end
  local ours, theirs = row.display.missed or 0, other.display.missed or 0
  local has_same_rate = row.refreshes_per_frame == other.refreshes_per_frame and row.max_fps == other.max_fps
  local has_same_pacer = row.pacing == other.pacing and row.pacing ~= "none"
  return has_same_rate
    and (has_same_pacer or name == "slowness")
    and theirs > 0
    and theirs - ours <= 3 * math.sqrt(2 * (ours + theirs))
end

---Whether `row` has less of a figure than `other`, by more than chance would give.
---@param row vkpresent.CompareRow
---@param other vkpresent.CompareRow
---@param name string
---@param conditions vkpresent.comparing.Conditions
---@return boolean
function figures.beats(row, other, name, conditions)
  local figure = FIGURES[name]
  local ours, theirs = figure.of(row, conditions.rate), figure.of(other, conditions.rate)
  if not ours or not theirs or may_be_unlucky(row, other, name) then return false end
  local share = conditions.is_busy and BUSY_SHARE or figure.share / conditions.rounds
  local spreads = figures.spread(row, name) + figures.spread(other, name)
  if name == "latency" and row.pacing == "low_latency" and other.pacing == "low_latency" then
    spreads = spreads + LUCK_IN_LEARNING / conditions.rate / conditions.rounds
  end
  return theirs - ours > math.max(spreads + ROUNDING * theirs, share * theirs, figure.least)
end

figures.FASTEST_MONITOR = 540
local USUAL_MONITOR = 60

---Whether unpaced `fifo` waits for no refresh. Where no rate is known, it does not if it outruns every monitor, or if
---it outruns the usual one and keeps up with the modes that never wait.
---@param fifo { fps: number, frame_time: vkpresent.Times }
---@param rate number of the display, or 0
---@param unheld? number frames a second in `mailbox` or `immediate`
---@return boolean
function figures.runs_free(fifo, rate, unheld)
  if rate > 0 then return fifo.fps > 1.5 * rate end
  if math.max(fifo.fps, 1 / fifo.frame_time.p95) > 1.5 * figures.FASTEST_MONITOR then return true end
  return unheld ~= nil and fifo.fps > 1.5 * USUAL_MONITOR and fifo.fps > unheld / 2
end

return figures
