-- A step for each present mode: does it wait for the display when it should, and only then?

local figures = require "vkpresent.comparing.figures"
local finding = require "vkpresent.checking.finding"
local overrides = require "vkpresent.checking.overrides"

local WAITS = { fifo = true, fifo_relaxed = true }
local NEEDS_REFRESH = { fifo = true, fifo_relaxed = true, fifo_latest_ready = true }
local STEADY, RATE_TOLERANCE, STALLED_PERIOD = 0.7, 0.05, 0.25

---@param period number
---@param rates number[]
---@return boolean
local function is_announced(period, rates)
  for _, rate in ipairs(rates) do
    if math.abs(period * rate - 1) <= RATE_TOLERANCE then return true end
  end
  return false
end

---@param mode string
---@param how string
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding
local function stalls(mode, how, known)
  known.modes[mode] = "stalls"
  local advice =
    "The desktop may hold back the frames of a window that is out of sight, or whose monitor is off."
  if known.facts.platform == "wayland" and NEEDS_REFRESH[mode] then
    advice = advice
      .. " If it was in sight, the compositor does not answer the driver: with Mesa, as on GNOME's mutter, try MESA_VK_WSI_DEBUG=nowlts."
  end
  if type(known.modes.mailbox) == "table" then advice = advice .. " mailbox works here." end
  local found =
    finding.fault(NEEDS_REFRESH[mode] and "fifo_stalls" or "mode_stalls", "%s stalls: %s.", mode, how)
  return finding.with(found, advice)
end

---@param known vkpresent.checking.Known
---@return number? frames a second in the slower of the modes that never wait
local function unheld_rate(known)
  local least
  for _, mode in ipairs { "mailbox", "immediate" } do
    local timing = known.modes[mode]
    if type(timing) == "table" then least = math.min(least or timing.fps, timing.fps) end
  end
  return least
end

---A loop that is steady and idle waits for something, even if faster than was announced.
---@param timing vkpresent.checking.Timing
---@param known vkpresent.checking.Known
---@return boolean
local function runs_free(timing, known)
  local fastest = math.max(known.rates[#known.rates] or 0, figures.FASTEST_MONITOR)
  if timing.peak_fps > 2 * fastest then return true end -- This shows on a busy machine too.
  local is_idle = timing.cpu < 0.2
    and timing.steadiness >= 0.9
    and math.abs(timing.fps * timing.period - 1) < 0.1
  if is_idle and timing.fps < 1.1 * figures.FASTEST_MONITOR then return false end
  return figures.runs_free(timing, known.rates[#known.rates] or 0, unheld_rate(known))
end

---@param known vkpresent.checking.Known
---@return string
local function why_free(known)
  local facts = known.facts
  if overrides.in_force(known)[1] then return overrides.advice(known) end
  if facts.platform == "headless" then return "A headless surface has no refresh to wait for." end
  if not known.rates[1] then
    return "This display announces no refresh rate: a virtual one, such as Xvfb, has none to wait for."
  end
  local is_on_x11 = facts.platform == "xlib" or facts.platform == "xcb"
  if is_on_x11 and known.gpu and known.gpu.type == "cpu" then
    return "On X11 a software driver copies each frame to the window at once. A GPU's driver waits."
  end
  return overrides.advice(known)
end

---@param mode string
---@param timing vkpresent.checking.Timing
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding
local function free_running(mode, timing, known)
  known.fifo_runs_free = true
  return finding.with(
    finding.fault(
      "fifo_runs_free",
      "%s runs free, at %.0f frames a second: it waits for no refresh.",
      mode,
      timing.fps
    ),
    why_free(known) .. ' In a program, pacing = "display" holds the rate with a timer.'
  )
end

---@param mode string
---@param timing vkpresent.checking.Timing
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding
local function other_rate(mode, timing, known)
  local rate = known.rates[#known.rates]
  local refreshes = timing.period * rate
  local skips_refreshes = refreshes > 1.5 and math.abs(refreshes - math.floor(refreshes + 0.5)) < 0.1
  return finding.with(
    finding.fault(
      "rate_differs",
      "The rate is not the one announced: %s shows a frame every %.1f ms, where %g Hz would be every %.1f ms.",
      mode,
      timing.period * 1000,
      rate,
      1000 / rate
    ),
    (
      skips_refreshes and "A frame limiter, a power saver or a slow compositor may skip refreshes."
      or "A virtual or remote display, or a frame limiter, keeps time of its own."
    ) .. " Animate by frame:show_time(), and not by the monitor's rate.",
    skips_refreshes or not timing.display
  )
end

---@param mode string
---@param timing vkpresent.checking.Timing
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding
local function judge_waiting(mode, timing, known)
  if runs_free(timing, known) then return free_running(mode, timing, known) end
  -- A driver may take frames in bursts and still show one at each refresh.
  if not timing.display and is_announced(timing.frame_time.mean, known.rates) then
    timing.period = timing.frame_time.mean
  elseif timing.steadiness < STEADY then
    return finding.with(
      finding.fault(
        "fifo_uneven",
        "%s is uneven: only %.0f%% of its frames took the usual time.",
        mode,
        timing.steadiness * 100
      ),
      "The compositor or the GPU may be overloaded, or saving power. Close other programs, and try again on mains power.",
      true
    )
  end
  local is_news = not known.period or math.abs(timing.period / known.period - 1) > 2 * RATE_TOLERANCE
  if mode == "fifo" then known.period = timing.period end
  if (is_news or mode == "fifo") and known.rates[1] and not is_announced(timing.period, known.rates) then
    return other_rate(mode, timing, known)
  end
  return finding.ok(mode, "%s waits for the display: a frame every %.1f ms.", mode, timing.period * 1000)
end

---@param mode string
---@param timing vkpresent.checking.Timing
---@param known vkpresent.checking.Known
---@return vkpresent.checking.Finding
local function judge_unheld(mode, timing, known)
  local drawn_period = timing.frame_time.p50
  local is_held = math.abs(timing.fps * drawn_period - 1) < 0.2 and is_announced(drawn_period, known.rates)
  if not is_held or NEEDS_REFRESH[mode] then
    return finding.ok(mode, "%s presents %.0f frames a second.", mode, timing.fps)
  end
  return finding.with(
    finding.note(
      "mode_overridden",
      "%s runs as fifo does, at %.0f frames a second: something overrides it.",
      mode,
      timing.fps
    ),
    overrides.advice(known),
    true
  )
end

---@param mode string
---@param gpu? table
---@return boolean
local function is_offered(mode, gpu)
  for _, offered in ipairs(gpu and gpu.support and gpu.support.present_modes or {}) do
    if offered == mode then return true end
  end
  return mode == "fifo"
end

---@param mode string
---@return vkpresent.checking.Step
local function step_for(mode)
  local step =
    { name = mode, title = "the present mode " .. mode, seconds = NEEDS_REFRESH[mode] and 2 or 1.2 }

  function step.skip(known)
    if not is_offered(mode, known.gpu) then return true end
    return NEEDS_REFRESH[mode] and known.modes.fifo == "stalls" and "fifo stalls" or nil
  end

  function step.try(trial)
    local setup <close> = trial:open { present_mode = mode, timing = true }
    return (trial:time(setup, 0.4, step.seconds - 0.7))
  end

  function step.explain(outcome, known)
    known.modes[mode] = "fails"
    if outcome.hung and outcome.doing == "presenting" then
      return stalls(mode, "a call to the driver never returned", known)
    end
    if outcome.failure and outcome.failure.code == "stalled" then
      return stalls(mode, "no image came free", known)
    end
  end

  function step.judge(timing, known)
    -- The monitors' rates are not those of a simulated display.
    if timing.simulated then
      known.facts.simulated, known.rates = true, {}
    end
    if timing.frame_time.p50 > STALLED_PERIOD then
      return stalls(mode, ("a frame takes %.1f s"):format(timing.frame_time.p50), known)
    end
    known.modes[mode] = timing
    if not WAITS[mode] then return judge_unheld(mode, timing, known) end
    if known.fifo_runs_free and runs_free(timing, known) then
      return finding.ok(mode, "%s presents, and runs as free as fifo.", mode)
    end
    return judge_waiting(mode, timing, known)
  end

  return step
end

local steps = {}
for index, mode in ipairs { "mailbox", "immediate", "fifo", "fifo_relaxed", "fifo_latest_ready" } do
  steps[index] = step_for(mode)
end
return steps
