-- A display and a script that exist only as numbers, around the pacer alone.
local model = {}

local MS, START = 0.001, 1000
local SEEDS = tonumber(os.getenv "VKPRESENT_SPEC_SEEDS") or 12

local function between(low, high)
  return low + math.random() * (high - low)
end
model.between = between

-- When a frame that is ready then is shown, in fifo.
local function time_to_show(world, ready, previous)
  local period, stall = world.period, world.stall or 0
  local earliest = ready + world.deadline + between(0, world.deadline_jitter or 0)
  previous = math.max(previous, world.empty_refresh or 0)
  -- Like headless weston, whose clock stops when it has nothing to show.
  if world.restarts then return (earliest <= previous + period and previous or ready) + period + stall end
  if world.variable then return math.max(earliest + stall, previous + period) end
  return math.ceil(math.max(earliest + stall, previous + period / 2) / period) * period
end

local function report(world, frames, now)
  local pacer = require "pure_pacer"
  while frames[frames.reported + 1] and frames[frames.reported + 1].shown + (world.delay or 0) <= now do
    local last, frame = frames[frames.reported], frames[frames.reported + 1]
    frames.reported = frames.reported + 1
    if last and not last.is_lost and not frame.is_lost then
      pacer.observe(frame.shown - last.shown, frame.ready - last.shown, frame.ready - frame.began)
      if frame.refreshes > 1 and not frames.variable_refresh then
        pacer.refine(frame.shown - last.shown, frame.refreshes)
      end
    end
    frames.variable_refresh = pacer.shown(frames.reported, not frame.is_lost and frame.shown or nil)
  end
end

local function draw(world, frames, now)
  local pacer, number, woken = require "pure_pacer", #frames + 1, now
  while true do
    report(world, frames, now)
    local start, awaits_feedback = pacer.next(now)
    local request = world.restarts and pacer.time_to_request(now) or math.huge
    if request <= now and frames.reported == #frames then
      world.empty_refresh = world.takes_requests and time_to_show(world, now, frames[#frames].shown)
      pacer.requested()
    end
    if not awaits_feedback and now >= start then break end
    start = math.min(start, request)
    woken = start > now and start or now + 0.25 * MS
    now = woken + between(0, world.oversleep or 0)
  end
  local frame = { began = now, is_lost = world.loses_reports }
  frame.expected, frame.refreshes = pacer.began(number, woken, now)
  local finished = now + world.work + between(0, world.work_jitter or 0)
  report(world, frames, finished)
  local wanted = world.wanted and world.wanted(number)
  frame.wanted = wanted and START + wanted
  if wanted then pacer.aim(frame.wanted, finished) end
  frame.ready = math.max(finished, pacer.handover(finished))
  frame.shown = time_to_show(world, frame.ready, number > 1 and frames[number - 1].shown or 0)
  frames[number] = frame
  now = world.present_waits and number > 1 and math.max(frame.ready, frames[number - 1].shown) or frame.ready
  now = now + (world.present_goes_on or 0) -- after the display has the frame
  if world.hears_while_presenting then report(world, frames, now) end
  pacer.presented(number, finished, frame.ready - finished, now)
  return now
end

-- Gives each frame's times. `world.change(number, seconds)` may alter the world before a frame.
function model.run(world, count, seconds)
  local pacer = require "pure_pacer"
  local refreshes = world.refreshes == "auto" and 0 or world.refreshes or 1
  pacer.init(world.pacing ~= "display", world.delay and "late" or "prompt", refreshes, world.max_fps or 0)
  local frames, now = { reported = 0 }, START
  world.empty_refresh = nil
  while #frames < count and now < START + (seconds or math.huge) do
    if world.change then world.change(#frames + 1, now - START) end
    pacer.announce(world.announced or world.period, not world.announced)
    now = draw(world, frames, now)
  end
  return frames
end

function model.run_for(world, seconds)
  return model.run(world, math.huge, seconds)
end

-- Of the frames from `first` to `last`, which are meant to come one each `interval`.
function model.figures(frames, interval, first, last)
  last = last or #frames
  local latencies, misses, most_waiting = {}, 0, 0
  for number = first, last do
    local frame, waiting = frames[number], 1
    latencies[#latencies + 1] = frame.shown - frame.began
    if math.abs((frame.shown - frames[number - 1].shown) / interval - 1) > 0.2 then misses = misses + 1 end
    while number - waiting > 0 and frames[number - waiting].shown > frame.ready do
      waiting = waiting + 1
    end
    most_waiting = math.max(most_waiting, waiting)
  end
  table.sort(latencies)
  local share = (last - first + 1) * interval / (frames[last].shown - frames[first - 1].shown)
  return { latency = latencies[#latencies // 2], misses = misses, share = share, waiting = most_waiting }
end

-- The same, of those that began between two times.
function model.figures_between(frames, interval, from, to)
  local first, last = 1, #frames
  while frames[first].began < START + from do
    first = first + 1
  end
  while frames[last].began > START + to do
    last = last - 1
  end
  return model.figures(frames, interval, first, last)
end

function model.at_most(limit, value, what)
  if value > limit then error(("%s is %.5f, over %.5f"):format(what, value, limit), 2) end
end

-- A spec that `check(world, period)` holds in several random worlds.
function model.property(name, check)
  require("busted").it(name, function()
    for seed = 1, SEEDS do
      math.randomseed(seed)
      local period = 1 / ({ 60, 144, 240 })[seed % 3 + 1]
      local world =
        { period = period, deadline = between(0, 0.4) * period, work = between(0.02, 0.3) * period }
      local held, problem = pcall(check, world, period)
      if not held then
        error(
          ("seed %d, at %.0f Hz: %s"):format(
            seed,
            1 / period,
            type(problem) == "table" and problem.message or problem
          )
        )
      end
    end
  end)
end

return model
