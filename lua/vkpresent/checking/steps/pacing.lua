-- The steps that try pacing: for low latency, at half the rate, and for a given time.
---@diagnostic disable: missing-fields -- The functions of each table follow it.

local finding = require "vkpresent.checking.finding"
local options = require "vkpresent.util.options"
local vkp = require "vkpresent"

local ENOUGH, SLACK, TIMER_RATE = 0.85, 0.002, 60
local CAUSES = "The compositor may be overloaded, or the machine saving power. " .. finding.REPORT_IT

---@param trial vkpresent.checking.Trial
---@param settings table
---@return vkpresent.Setup
local function open_paced(trial, settings)
  return trial:open(options.merge({ present_mode = trial.given.mode }, settings))
end

---Whether the usual frame lasted so many refreshes, by any of the rates that the pacer may have gone by.
---@param timing vkpresent.checking.Timing
---@param refreshes integer
---@param known vkpresent.checking.Known
---@return boolean
local function lasts(timing, refreshes, known)
  local periods = { known.period or timing.display and timing.display.refresh or 1 / TIMER_RATE }
  for _, rate in ipairs(known.rates) do
    periods[#periods + 1] = 1 / rate
  end
  for _, period in ipairs(periods) do
    if math.abs(timing.period / refreshes - period) <= period / 8 then return true end
  end
  return false
end

---@param timing vkpresent.checking.Timing
---@return string
local function rhythm(timing)
  return ("%.0f%% of the frames lasted %.1f ms%s"):format(
    timing.steadiness * 100,
    timing.period * 1000,
    timing.display and "" or ", on a timer"
  )
end

---@type vkpresent.checking.Step
local pacing = { name = "pacing", title = "pacing for low latency", seconds = 4.3 }

function pacing.try(trial)
  local setup <close> = open_paced(trial, { pacing = "low_latency" })
  return (trial:time(setup, 2.5, 1.5))
end

function pacing.judge(timing, known)
  local fifo = known.modes.fifo
  local unpaced = not known.fifo_runs_free and type(fifo) == "table" and timing.latency and fifo.latency
  local told = rhythm(timing)
    .. (timing.latency and (", with a latency of %.1f ms"):format(timing.latency.p50 * 1000) or "")
    .. (unpaced and (" against %.1f ms without it"):format(unpaced.p50 * 1000) or "")
  local is_slower = unpaced and timing.latency.p50 > unpaced.p50 + SLACK
  if timing.steadiness >= ENOUGH and lasts(timing, 1, known) and not is_slower then
    return finding.ok("pacing", "Pacing holds: %s.", told)
  end
  return finding.with(finding.fault("pacing_fails", "Pacing does not hold: %s.", told), CAUSES, true)
end

---@type vkpresent.checking.Step
local half_rate = { name = "half_rate", title = "half the refresh rate", seconds = 2.8 }

function half_rate.try(trial)
  local setup <close> = open_paced(trial, { pacing = "display", refreshes_per_frame = 2 })
  return (trial:time(setup, 1, 1.5))
end

function half_rate.judge(timing, known)
  if timing.steadiness >= ENOUGH and lasts(timing, 2, known) then
    return finding.ok("half_rate", "Half the rate holds: %s.", rhythm(timing))
  end
  return finding.with(
    finding.fault("half_rate_fails", "Half the rate does not hold: %s.", rhythm(timing)),
    CAUSES,
    true
  )
end

---@type vkpresent.checking.Step
local present_at = { name = "present_at", title = "presenting at a given time", seconds = 3.3 }

---The times fall all over the refresh. With no source, all that can be seen is when a frame was handed over.
function present_at.try(trial)
  local setup <close> = open_paced(trial, { pacing = "display" })
  local targets = {}
  local timing, frames = trial:time(setup, 1, 2, function(frame)
    local number = frame:number()
    targets[number] = math.max(frame:show_time(), vkp.time()) + 0.04 + number * 0.618 % 1 * 0.03
    frame:clear(0.1, 0.2, 0.4)
    return frame:present_at(targets[number])
  end)
  local refresh = timing.display and timing.display.refresh or 0
  refresh = refresh > 0 and refresh or 1 / TIMER_RATE
  timing.judged, timing.on_time = 0, 0
  for _, frame in ipairs(frames) do
    local time, target = frame[timing.display and "shown" or "presented"], targets[frame.number]
    local early, late = timing.display and refresh / 2 or 2 * refresh, refresh / 2
    if time ~= nil then timing.judged = timing.judged + 1 end
    if time and time >= target - early - SLACK and time <= target + late + SLACK then
      timing.on_time = timing.on_time + 1
    end
  end
  return timing
end

function present_at.judge(timing)
  local told = ("%d of %d frames were %s"):format(
    timing.on_time,
    timing.judged,
    timing.display and "shown at the nearest refresh" or "handed over in time, by a timer"
  )
  if timing.judged > 0 and timing.on_time >= ENOUGH * timing.judged then
    return finding.ok("present_at", "present_at holds: %s.", told)
  end
  return finding.with(finding.fault("present_at_fails", "present_at does not hold: %s.", told), CAUSES, true)
end

return { pacing, half_rate, present_at }
