-- Properties of the pacer alone, against a display and a script that exist only as numbers.

local model = require "spec.timing.model"

local MS = 0.001
local between, run, figures, at_most, property =
  model.between, model.run, model.figures, model.at_most, model.property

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
  property("finds the deadline with two misses, and then leaves it alone", function(world, period)
    local frames = run(world, 1000)
    assert.same({ 0, 1 }, { assert_settled(world, frames, 300).misses, figures(frames, period, 2).waiting })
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
    at_most(1, assert_settled(world, frames, 300).misses, "misses")
    assert.equal(1, figures(frames, period, 300, 1000).waiting)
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
    world.hears_while_presenting = true
    assert_settled(world, run(world, 400), 250)
  end)

  property("finds that a display takes a frame only at every second refresh", function(world, period)
    world.announced = period / 2
    assert_settled(world, run(world, 1500), 1000)
  end)
end)

-- Each alters the world for a frame, or for all frames to come.
local TROUBLES = {
  ["a stuttering compositor"] = function(world)
    world.stall = math.random(4) == 1 and between(0, 1.2) * world.period or 0
  end,
  ["a busy machine"] = function(world, usual)
    world.stall, world.oversleep = between(0, 0.6) * world.period, 0.3 * world.period
    world.work = usual.work * between(1, 3)
  end,
  ["bursts of work"] = function(world, usual)
    world.work = usual.work + (math.random(3) == 1 and between(0, 2.5) * world.period or 0)
  end,
  ["a deadline that moves up"] = function(world, usual)
    world.deadline = usual.deadline + world.period / 3
  end,
  ["lost reports"] = function(world)
    world.loses_reports = math.random(3) == 1
  end,
  ["another rate"] = function(world, usual)
    world.period = usual.period * 1.3
  end,
}

local function troubled(world, trouble, from, to)
  local usual = { work = world.work, deadline = world.deadline, period = world.period }
  function world.change(_, seconds)
    world.work, world.deadline, world.period = usual.work, usual.deadline, usual.period
    world.stall, world.oversleep, world.loses_reports = nil, nil, nil
    if seconds >= from and seconds < to then trouble(world, usual) end
  end
end

describe("the pacer, after trouble #posix", function()
  for name, trouble in pairs(TROUBLES) do
    for _, case in ipairs { { "up to 10 s", 1, 10, 3 }, { "a long spell", 12, 45, 20 } } do
      property(("is back %d s after %s of %s"):format(case[4], case[1], name), function(world, period)
        local ends = 5 + between(case[2], case[3])
        local kind = math.random(4)
        world.delay, world.variable = kind == 1 and between(0, 4) * period or nil, kind == 2
        world.restarts = kind == 3
        if world.restarts then world.deadline = 0.64 * period end
        troubled(world, trouble, 5, ends)
        local frames = model.run_for(world, ends + case[4] + 1)
        local before = model.figures_between(frames, period, 4, 5)
        local after = model.figures_between(frames, period, ends + case[4], ends + case[4] + 1)
        at_most(before.latency + 1.5 * MS, after.latency, "latency")
        at_most(0.04, before.share - after.share, "the share of refreshes lost")
      end)
    end
  end

  for _, moves in ipairs { "never", "up", "down" } do
    property(
      "misses at most 1 refresh in 1000 where a jittery deadline has moved " .. moves,
      function(world, period)
        local usual, moved = world.deadline, world.deadline + period / 4
        if moves == "down" then
          usual, moved = moved, usual
        end
        world.deadline_jitter, world.work_jitter = between(0, period / 24), between(0, period / 12)
        function world.change(_, seconds)
          world.deadline = (seconds < 5 or moves == "never") and usual or moved
        end
        local result = model.figures_between(model.run_for(world, 40 + 12000 * period), period, 40, math.huge)
        at_most(12, result.misses, "misses")
        at_most(world.deadline + world.work + period / 4 + MS, result.latency, "latency")
        at_most(period, result.latency, "latency, against that of display pacing,")
      end
    )
  end

  property("does not creep up over minutes with an accident now and then", function(world, period)
    function world.change()
      world.stall = math.random(150) == 1 and between(0.5, 2) * period or 0
    end
    local frames = run(world, 15000)
    at_most(
      figures(frames, period, 500, 1500).latency + MS,
      figures(frames, period, 12000).latency,
      "latency"
    )
  end)
end)
