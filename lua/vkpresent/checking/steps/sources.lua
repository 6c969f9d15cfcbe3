-- A step for each source of timing: does it tell when frames are shown, and does it agree with the best one?

local finding = require "vkpresent.checking.finding"

local NAMES = { "wayland", "present_timing", "display_timing", "present_wait" }
local LEAST_DIFFERENCE = 0.003 -- seconds. Present wait tells only when a thread woke.

---A swapchain has one source at a time. But in `fifo` the display alone decides when a frame can begin, so latency is the
---same whichever source tells it.
---@param trial vkpresent.checking.Trial
---@param source string
---@return vkpresent.checking.Timing
local function time_with(trial, source)
  local mode = trial.given.mode
  local setup <close> =
    trial:open { present_mode = mode, timing_source = source, pacing = mode ~= "fifo" and "display" or nil }
  return (trial:time(setup, 0.4, 1))
end

---@param name string
---@param timing vkpresent.checking.Timing
---@return vkpresent.checking.Finding
local function silent(name, timing)
  return finding.with(
    finding.fault(
      "source_silent",
      "The source %s is on offer, and gave no times that can be used (%s).",
      name,
      timing.why:match("the source is .*") or timing.why
    ),
    ("If the window was in sight, the fault is the %s's, and a newer one may mend it. Without a source, latency is not known and pacing runs on a timer."):format(
      name == "wayland" and "compositor" or "driver"
    ),
    name == "present_wait" -- Its times are those of a thread, which load can hold up.
  )
end

---@param name string
---@param ours vkpresent.checking.Quartiles
---@param other string
---@param theirs vkpresent.checking.Quartiles
---@return vkpresent.checking.Finding
local function compare(name, ours, other, theirs)
  local difference, spreads = math.abs(ours.p50 - theirs.p50), ours.p75 - ours.p25 + theirs.p75 - theirs.p25
  local both = ("a latency of %.1f ms, and %s %.1f ms"):format(ours.p50 * 1000, other, theirs.p50 * 1000)
  if difference <= LEAST_DIFFERENCE then
    return finding.ok(name, "The source %s agrees: it gives %s.", name, both)
  end
  if difference <= spreads then
    return finding.ok(name, "The source %s works. It gives %s, which is within their spread.", name, both)
  end
  return finding.with(
    finding.fault(
      "source_disagrees",
      "The source %s disagrees: for the same drawing it gives %s.",
      name,
      both
    ),
    "The driver's times are off in one of them. Choose between them with timing_source, and tell the driver's makers.",
    true
  )
end

---@param name string
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding?
local function absent(name, known)
  table.insert(known.absent_sources, name)
  if #known.absent_sources < #NAMES then return nil end
  return finding.with(
    finding.note(
      "no_timing_source",
      "Nothing here tells when frames are shown, so latency is not known and pacing runs on a timer."
    ),
    "That takes Wayland, or a driver with present timing, display timing or present wait."
  )
end

---@param name string
---@return vkpresent.checking.Step
local function step_for(name)
  local step = { name = name, title = "the source of timing " .. name, seconds = 1.5 }

  function step.try(trial)
    local has_run, result = pcall(time_with, trial, name)
    local timing = result --[[@as table]]
    if not has_run and timing.code == "unsupported" then return { absent = { message = timing.message } } end
    if not has_run then error(result, 0) end
    local other = trial.given.mode == "fifo" and timing.latency and trial.given.source
    timing.other = other and { source = other, latency = time_with(trial, other).latency } or nil
    return timing
  end

  function step.judge(timing, known)
    if timing.absent then return absent(name, known) end
    local has_refreshes = type(known.modes.fifo) ~= "string" and not known.fifo_runs_free
    if not timing.latency and not has_refreshes then
      return finding.not_tried(step.title, "it gave no times, and needs a fifo that works")
    end
    if not timing.latency then return silent(name, timing) end
    if known.sources[#known.sources] ~= name then table.insert(known.sources, name) end
    if has_refreshes and timing.other and timing.other.latency then
      return compare(name, timing.latency, timing.other.source, timing.other.latency)
    end
    return finding.ok(name, "The source %s tells when frames are shown.", name)
  end

  return step
end

local steps = {}
for index, name in ipairs(NAMES) do
  steps[index] = step_for(name)
end
return steps
