-- What a step of `vkpresent check` has to work with, in the process of its own in which it runs.

local busy = require "vkpresent.comparing.busy"
local json = require "vkpresent.cli.json"
local options = require "vkpresent.util.options"
local vkp = require "vkpresent"

---@class vkpresent.checking.Trial
---@field given vkpresent.checking.Given
---@field path string of the file that the parent reads
---@field outcome vkpresent.checking.Outcome
local Trial = {}
Trial.__index = Trial

local PATIENCE = 2 -- seconds without a frame, after which presenting counts as stalled
local JITTER = 0.001 -- seconds by which a thread may wake late on an idle machine
local MOST_FRAMES = 600 -- of a loop that waits for nothing

---@param message? string
---@param code? string
local function fail(message, code)
  error({ message = message, code = code }, 0)
end

---As `assert`, but it keeps the failure's code.
---@generic T
---@param result T?
---@param message? any
---@param code? string
---@return T
function Trial.need(result, message, code)
  return result or fail(message, code)
end

---Leaves word for the parent, in case this process hangs or crashes.
---@param doing? string
function Trial:note(doing)
  self.outcome.doing = doing
  local file <close> = assert(io.open(self.path, "wb"))
  assert(file:write(json.encode(self.outcome)))
end

---@param settings table options of `vkp.open`, over the user's
---@return vkpresent.Setup
function Trial:open(settings)
  self:note("opening a window")
  local title = ("vkpresent check: %s (Escape stops it)"):format(self.given.step)
  local usual = { width = 480, height = 270, title = title }
  local setup = self.need(vkp.open(options.merge(usual, self.given.open, settings)))
  self:note("presenting")
  return setup
end

---@param window? vkpresent.Window
local function stop_if_asked(window)
  vkp.poll()
  if not window then return end
  for event in window:events() do
    if event.type == "key" and event.key == "escape" then window:set_should_close(true) end
  end
  if window:should_close() then fail("the window was closed", "closed") end
end

---@param frame vkpresent.Frame
---@return true? presented, string? message, string? code
function Trial.plain_frame(frame)
  frame:clear(0.1, 0.2, 0.4 + 0.2 * math.sin(vkp.time() * 3))
  return frame:present()
end

---Presents one frame, by `present` if that is given. It fails if none can be had.
---@param setup vkpresent.Setup
---@param present? fun(frame: vkpresent.Frame): true?, string?, string?
function Trial:frame(setup, present)
  local deadline = vkp.time() + PATIENCE
  while true do
    stop_if_asked(setup.window)
    local frame, message, code = setup.swapchain:acquire(PATIENCE / 2)
    local is_presented
    if frame then
      is_presented, message, code = (present or self.plain_frame)(frame)
    end
    if is_presented then return end
    if vkp.time() >= deadline then fail(message, code == "timeout" and "stalled" or code) end
  end
end

---@param setup vkpresent.Setup
---@param seconds number
---@param present? fun(frame: vkpresent.Frame): true?, string?, string?
---@return integer frames
function Trial:draw(setup, seconds, present)
  local ends, count = vkp.time() + seconds, 0
  repeat
    self:frame(setup, present)
    count = count + 1
  until count == MOST_FRAMES or vkp.time() >= ends and count >= 3
  return count
end

---Draws until the condition holds, for two seconds at most.
---@param setup vkpresent.Setup
---@param condition fun(): boolean
---@return boolean
function Trial:draw_until(setup, condition)
  local ends = vkp.time() + PATIENCE
  repeat
    self:frame(setup)
  until condition() or vkp.time() >= ends
  return condition()
end

function Trial:look_for_load()
  local taken = busy()
  self.outcome.busy = taken and math.max(taken, self.outcome.busy or 0) or self.outcome.busy
end

---@alias vkpresent.checking.Quartiles { p25: number, p50: number, p75: number }

---@param values number[]
---@return vkpresent.checking.Quartiles?
local function quartiles(values)
  table.sort(values)
  local function at(share)
    return values[math.ceil(#values * share)]
  end
  return values[1] and { p25 = at(0.25), p50 = at(0.5), p75 = at(0.75) }
end

---@class vkpresent.checking.Timing: vkpresent.Stats
---@field period number the usual seconds from frame to frame, at the display if `display` is there
---@field steadiness number the share of the frames that took about that long
---@field peak_fps number over the quickest stretch that is too long for the images to queue
---@field latency? vkpresent.checking.Quartiles
---@field judged? integer frames of `present_at` whose fate is known
---@field on_time? integer
---@field why? string of `timing`, where a source was asked and gave no figures

---@param frames vkpresent.FrameTimes[]
---@param at "shown"|"presented"
---@return { period: number, steadiness: number, latency: vkpresent.checking.Quartiles? }
local function rhythm_of(frames, at)
  local steps, latencies, last = {}, {}, nil
  for _, frame in ipairs(frames) do
    if frame[at] then
      steps[#steps + 1], latencies[#latencies + 1], last =
        last and frame[at] - last, frame[at] - frame.began, frame[at]
    end
  end
  local usual, sum, count = (quartiles(steps) or { p50 = 0 }).p50, 0, 0
  for _, step in ipairs(steps) do
    if math.abs(step - usual) <= math.max(usual / 5, JITTER) then
      sum, count = sum + step, count + 1
    end
  end
  return {
    period = sum / math.max(count, 1),
    steadiness = count / math.max(#steps, 1),
    latency = at == "shown" and quartiles(latencies) or nil,
  }
end

---@param frames vkpresent.FrameTimes[]
---@param length integer
---@return number frames a second
local function peak_rate(frames, length)
  local least = math.huge
  for last = length + 1, #frames do
    least = math.min(least, frames[last].presented - frames[last - length].presented)
  end
  return length / math.max(least, 1e-6)
end

---Warms up, and then times some frames.
---@param setup vkpresent.Setup
---@param warmup number seconds
---@param seconds number
---@param present? fun(frame: vkpresent.Frame): true?, string?, string?
---@return vkpresent.checking.Timing, vkpresent.FrameTimes[]
function Trial:time(setup, warmup, seconds, present)
  local swapchain = setup.swapchain
  self:look_for_load()
  self:draw(setup, warmup)
  swapchain:reset_stats()
  local count = self:draw(setup, seconds, present)
  local stats, timeline = swapchain:stats(), swapchain:timeline()
  self:look_for_load()
  local frames = table.move(timeline, #timeline - count + 1, #timeline, 1, {})
  local timing = options.merge(stats, rhythm_of(frames, stats.display and "shown" or "presented"))
  timing.peak_fps = peak_rate(frames, 5 * swapchain:image_count())
  timing.why = not stats.display and select(2, swapchain:config()).timing or nil
  return timing, frames
end

---The whole life of the child.
---@param given vkpresent.checking.Given
---@param path string
---@param step vkpresent.checking.Step
function Trial.run(given, path, step)
  local trial = setmetatable({ given = given, path = path, outcome = {} }, Trial)
  trial:note("starting")
  local has_ended, result = pcall(step.try, trial)
  if has_ended then
    trial.outcome.figures = result
  else
    trial.outcome.failure = type(result) == "table" and result
      or { message = tostring(result), code = "raised" }
  end
  trial:note("ending") -- Drivers crash as they are unloaded, too.
end

return Trial
