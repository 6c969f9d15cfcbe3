-- Timing one combination of a comparison.

local label = require "vkpresent.comparing.label"
local options = require "vkpresent.util.options"
local rounds = require "vkpresent.comparing.rounds"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local measure = {}

---The seconds of each of a row's last frames, for the chart. They are too many to be a part of the row.
---@type table<vkpresent.CompareRow, number[]>
measure.frame_times = setmetatable({}, { __mode = "k" })

local DEFAULT_WARMUP = 20
local LEARNING_WARMUP = 100 -- the pacer takes about 80 frames to find the deadline
local PATIENCE = 5 -- seconds without a frame, after which the window counts as gone
local PROGRESS_INTERVAL = 0.1

---A slow change of colour: as cheap as a frame can be, and it does not flash.
---@param frame vkpresent.Frame
---@param seconds number
---@return true? drawn, string? message, string? code
local function plain_draw(frame, seconds)
  return frame:clear(0.1, 0.2, 0.4 + 0.2 * math.sin(seconds * 3))
end

---@param draw vkpresent.Draw
---@param work? number seconds
---@return vkpresent.Draw
local function with_work(draw, work)
  if not work then return draw end
  return function(frame, seconds)
    local ends = vkp.time() + work
    repeat
    until vkp.time() >= ends
    return draw(frame, seconds)
  end
end

---Presents frames until `frames` or `seconds` of the limits is reached.
---@param swapchain vkpresent.Swapchain
---@param draw function
---@param limits { frames?: integer, seconds?: number }
---@param report fun(fraction: number)
---@return true? done, string? message, string? code
local function run_frames(swapchain, draw, limits, report)
  local window, start = swapchain:surface():window(), vkp.time()
  local count, last_frame, last_report = 0, start, start
  while count ~= limits.frames do
    local now = vkp.time()
    local fraction =
      math.max(count / (limits.frames or math.huge), (now - start) / (limits.seconds or math.huge))
    if fraction >= 1 and count > 1 then break end
    if now - last_report > PROGRESS_INTERVAL then
      last_report = now
      report(math.min(fraction, 1))
    end
    vkp.poll()
    if window and window:should_close() then
      return nil, "the window was closed before the end", "not_visible"
    end
    local frame, message, code = swapchain:acquire()
    if frame then
      local _, complaint, reason = draw(frame, now - start)
      if reason == "unsupported" then return nil, complaint, reason end
      if frame:present() then count = count + 1 end
      last_frame = vkp.time()
    elseif now - last_frame > PATIENCE + 1 / (swapchain:config().max_fps or math.huge) then
      return nil, ("no frame for %d seconds: %s"):format(PATIENCE, message), code
    elseif code == "out_of_date" then
      swapchain:recreate()
    end
  end
  return true
end

---@param swapchain vkpresent.Swapchain
---@param method table
---@param report fun(fraction: number)
---@return true? done, string? message, string? code
local function warm_up_and_time(swapchain, method, report)
  local draw = with_work(method.draw or plain_draw, method.work)
  local warmup = method.warmup
    or swapchain:config().pacing == "low_latency" and LEARNING_WARMUP
    or DEFAULT_WARMUP
  local done, message, code = run_frames(swapchain, draw, { frames = warmup }, function() end)
  if not done then return nil, message, code end
  swapchain:reset_stats()
  return run_frames(swapchain, draw, method, report)
end

---@param timeline vkpresent.FrameTimes[]
---@return number[]
local function frame_times(timeline)
  local times = {}
  for index = 2, #timeline do
    times[#times + 1] = timeline[index].presented - timeline[index - 1].presented
  end
  return times
end

---Every combination gets a new swapchain, so that none inherits images from the one before.
---@param setup vkpresent.Setup
---@param settings table swapchain options
---@param method table
---@param report fun(fraction: number)
---@return table? row, string? message, string? code
function measure.run(setup, settings, method, report)
  local asked = options.merge({ timing = true }, settings, { surface = setup.surface })
  local swapchain <close>, message, code = setup.device:create_swapchain(asked)
  if not swapchain then return nil, message, code end
  local config = swapchain:config()
  -- Elsewhere the image count is a wish. Here, timing another count would put a false label on the row.
  if settings.min_image_count and settings.min_image_count ~= config.min_image_count then
    local limit = config.min_image_count > settings.min_image_count and "needs at least" or "allows at most"
    return nil,
      ("the surface %s %s"):format(limit, text.count(config.min_image_count, "image")),
      "unsupported"
  end
  local done, complaint, reason = warm_up_and_time(swapchain, method, report)
  if not done then return nil, complaint, reason end
  local settings_used = assert(table.remove(swapchain:history())).settings
  settings_used.timing, settings_used.max_fps = settings.timing or false, settings.max_fps
  local row = options.merge(
    swapchain:stats(),
    { supported = true, image_count = swapchain:image_count(), settings = settings_used }
  )
  row.color_space, row.extent = config.color_space, swapchain:config().extent
  for _, name in ipairs(label.AXES) do
    row[name] = config[name]
  end
  local timeline = swapchain:timeline()
  local timed = table.move(timeline, math.max(#timeline - row.frames + 1, 1), #timeline, 1, {})
  row.spread_within = rounds.spread_within(timed, row.display and "shown" or "presented")
  measure.frame_times[row] = frame_times(timed)
  return row
end

return measure
