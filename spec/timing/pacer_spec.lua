-- Properties of the pacer alone, against a display and a script that exist only as numbers.

local MS = 0.001
local SEEDS = 12

local function between(low, high)
  return low + math.random() * (high - low)
end

-- When a frame that is ready then is shown, in fifo.
local function time_to_show(world, ready, previous)
  local period = world.period
  local earliest = ready + world.deadline + between(0, world.deadline_jitter or 0)
  if world.variable then return math.max(earliest, previous + period) end
  -- Like headless weston, whose clock stops when it has nothing to show.
  if world.restarts then
    return (earliest <= previous + period and previous or ready) + period + (world.stall or 0)
  end
  return math.ceil(math.max(earliest, previous + period / 2) / period) * period
end

-- Gives each frame's began, ready and shown. `world.change(number)` may alter the world before a frame.
local function run(world, count)
  local pacer = require "pure_pacer"
  pacer.init(world.pacing ~= "display", world.delay and "late" or "prompt")
  local frames, now, reported = {}, 1000, 0
  local function report()
    while frames[reported + 1] and frames[reported + 1].shown + (world.delay or 0) <= now do
      local last, frame = frames[reported], frames[reported + 1]
      reported = reported + 1
      if last then
        pacer.observe(frame.shown - last.shown, frame.ready - last.shown, frame.ready - frame.began)
      end
      pacer.shown(reported, frame.shown)
    end
  end
  for number = 1, count do
    if world.change then world.change(number) end
    pacer.announce(world.announced or world.period, not world.announced)
    local woken = now
    while true do
      report()
      local start, awaits_report = pacer.next(now)
      if not awaits_report and now >= start then break end
      woken = start > now and start or now + 0.25 * MS
      now = woken + between(0, world.oversleep or 0)
    end
    pacer.began(woken)
    local frame = { began = now, ready = now + world.work + between(0, world.work_jitter or 0) }
    frame.shown = time_to_show(world, frame.ready, frames[number - 1] and frames[number - 1].shown or 0)
    frames[number], now = frame, frame.ready
    if world.present_waits and number > 1 then now = math.max(now, frames[number - 1].shown) end
    pacer.presented(number, frame.ready, now)
  end
  return frames
end

-- Of the frames from `first` to `last`.
local function figures(frames, period, first, last)
  last = last or #frames
  local latencies, misses, most_waiting = {}, 0, 0
  for number = first, last do
    local frame, waiting = frames[number], 1
    latencies[#latencies + 1] = frame.shown - frame.began
    if frame.shown - frames[number - 1].shown > 1.2 * period then misses = misses + 1 end
    while number - waiting > 0 and frames[number - waiting].shown > frame.ready do
      waiting = waiting + 1
    end
    most_waiting = math.max(most_waiting, waiting)
  end
  table.sort(latencies)
  local share = (last - first + 1) * period / (frames[last].shown - frames[first - 1].shown)
  return { latency = latencies[#latencies // 2], misses = misses, share = share, waiting = most_waiting }
end

local function at_most(limit, value, what)
  assert(value <= limit, ("%s is %.5f, over %.5f"):format(what, value, limit))
end

local function property(name, check)
  it(name, function()
    for seed = 1, SEEDS do
      math.randomseed(seed)
      local period = 1 / ({ 60, 144, 240 })[seed % 3 + 1]
      local world =
        { period = period, deadline = between(0, 0.4) * period, work = between(0.02, 0.3) * period }
      local held, problem = pcall(check, world, period)
      assert(held, ("seed %d, at %.0f Hz: %s"):format(seed, 1 / period, problem))
    end
  end)
end

-- As little latency as the world allows, but for the margin and a step of the search, at the full rate.
local function assert_settled(world, frames, first, slack)
  local result = figures(frames, world.period, first)
  at_most(
    world.deadline + world.work + world.period / 16 + 0.5 * MS + (slack or 0),
    result.latency,
    "latency"
  )
  at_most(0.02, 1 - result.share, "the share of refreshes lost")
  return result
end

describe("the pacer #posix", function()
  property("finds the deadline with two misses, and then stops looking", function(world, period)
    local frames = run(world, 2000)
    assert.same({ 0, 1 }, { assert_settled(world, frames, 200).misses, figures(frames, period, 2).waiting })
    at_most(2, figures(frames, period, 2).misses, "misses")
  end)

  property("in display mode takes every refresh, with one frame waiting", function(world, period)
    world.pacing = "display"
    local result = figures(run(world, 500), period, 2)
    assert.same({ 0, 1 }, { result.misses, result.waiting })
    assert.near(period, result.latency, 0.3 * MS)
  end)

  property("leaves room for jitter in the work, the sleep and the deadline", function(world)
    local jitter = world.period / 12
    world.work_jitter, world.oversleep, world.deadline_jitter = jitter, jitter / 2, jitter
    assert_settled(world, run(world, 2000), 500, 2.5 * jitter)
  end)

  property("pays for a sudden heavy frame once", function(world, period)
    local usual = world.work
    function world.change(number)
      world.work = number == 300 and between(1.1, 2.5) * period or usual
    end
    local frames = run(world, 340)
    at_most(2, figures(frames, period, 290).misses, "misses")
    assert_settled(world, frames, 303)
  end)

  property("follows work that grows and shrinks", function(world, period)
    local usual = world.work
    function world.change(number)
      world.work = number >= 300 and number < 500 and usual + 0.25 * period or usual
    end
    local frames = run(world, 700)
    at_most(3, figures(frames, period, 290).misses, "misses")
    assert_settled(world, frames, 540)
  end)

  property("overlaps frames where work and deadline together exceed a refresh", function(world, period)
    world.work, world.deadline = between(0.6, 0.85) * period, between(0.5, 0.95) * period
    local frames = run(world, 1000)
    assert.equal(1, assert_settled(world, frames, 400).waiting)
    assert.is_true(frames[1000].began < frames[999].shown)
  end)

  property("does not hold back work that is longer than a refresh", function(world, period)
    world.work = between(1.1, 3) * period
    local result = figures(run(world, 300), period, 50)
    at_most(0.05, 1 - result.share * world.work / period, "the share of the time spent waiting")
    at_most(world.work + world.deadline + period, result.latency, "latency")
  end)

  property("keeps the highest rate of a variable refresh", function(world)
    world.variable, world.announced = true, 1 / 60
    at_most(0.07, 1 - figures(run(world, 1500), world.period, 500).share, "the share of refreshes lost")
    local frames = run(world, 1500)
    at_most(
      world.deadline + world.work + world.period / 8 + MS,
      figures(frames, world.period, 500).latency,
      "latency"
    )
  end)

  for _, reports in ipairs { "prompt", "late" } do
    property("regains that rate after a late frame, with " .. reports .. " reports", function(world, period)
      local usual, lateness = world.work, between(0.15, 1.5) * period
      world.variable, world.deadline = true, between(0.01, 0.2) * period
      world.delay = reports == "late" and between(0, 3) * period or nil
      function world.change(number)
        world.work = number == 300 and usual + lateness or usual
      end
      at_most(0.07, 1 - figures(run(world, 400), period, 310).share, "the share of refreshes lost")
    end)
  end

  property("goes by what a display does, and not by what it announces", function(world, period)
    world.restarts, world.announced, world.deadline = true, period * 2 / 3, period * 0.64
    assert_settled(world, run(world, 600), 200)
  end)

  for _, is_announced in ipairs { true, false } do
    property(
      "follows a change of monitor" .. (is_announced and "" or " that nobody announces"),
      function(world, period)
        world.announced = not is_announced and period or nil
        world.work, world.deadline = world.work / 3, world.deadline / 3
        function world.change(number)
          if number == 300 then world.period = period == 1 / 60 and 1 / 144 or 1 / 75 end
        end
        assert_settled(world, run(world, 900), 600)
      end
    )
  end

  property("manages with reports that come several frames late", function(world, period)
    world.delay = between(1, 5) * period
    local frames = run(world, 1500)
    assert.same({ 0, 1 }, { assert_settled(world, frames, 300).misses, figures(frames, period, 300).waiting })
  end)

  property("does not take a compositor that is kept from running for a deadline", function(world, period)
    world.restarts, world.present_waits, world.deadline = true, true, period * 0.6
    function world.change()
      world.stall = math.random(3) == 1 and between(0, period / 5) or 0
    end
    local result = figures(run(world, 1000), period, 500)
    at_most(world.deadline + world.work + period / 3, result.latency, "latency")
  end)

  property("does not take a present that waits for the frame ahead for work", function(world, period)
    local usual = world.work
    world.present_waits = true
    function world.change(number)
      world.work = number >= 100 and number < 105 and 1.5 * period or usual
    end
    assert_settled(world, run(world, 400), 250)
  end)

  property("comes back from a spell in which the display was slow", function(world)
    local usual = world.deadline
    function world.change(number)
      world.deadline = number >= 200 and number < 400 and usual + world.period / 3 or usual
    end
    assert_settled(world, run(world, 20000), 19000)
  end)
end)
