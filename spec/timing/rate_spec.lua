-- Properties of the pacer alone: holding a rate, and showing a frame at a time.
local model = require "spec.timing.model"

local MS = 0.001
local between, run, figures, at_most, property =
  model.between, model.run, model.figures, model.at_most, model.property

local function share_of(frames, first, holds)
  local count = 0
  for number = first, #frames do
    if holds(frames[number]) then count = count + 1 end
  end
  return count / (#frames - first + 1)
end

local function is_as_expected(frame)
  return math.abs(frame.shown - frame.expected) < MS
end

local DISPLAYS = {
  fixed = {},
  variable = { variable = true },
  ["late to report"] = { delay = 0.012 },
}

describe("the pacer #posix", function()
  for name, display in pairs(DISPLAYS) do
    for _, pacing in ipairs { "low_latency", "display" } do
      property(
        ("holds a part of the rate with %s, on a display that is %s"):format(pacing, name),
        function(world, period)
          world.pacing, world.variable, world.delay = pacing, display.variable, display.delay
          local full = figures(run(world, 500), period, 300)
          world.refreshes = math.random(2, 4)
          local frames = run(world, 700)
          local part = figures(frames, world.refreshes * period, 200)
          at_most(2, part.misses, "uneven frames")
          at_most(full.latency + world.work + MS, part.latency, "latency")
          at_most(0.03, 1 - share_of(frames, 200, is_as_expected), "the share of wrong show times")
        end
      )
    end
  end

  property("shows no light frame early among heavy ones", function(world, period)
    world.refreshes, world.work_jitter = 3, 2 * period
    assert.equal(
      1,
      share_of(run(world, 600), 100, function(frame)
        return frame.shown > frame.expected - MS
      end)
    )
  end)

  for does, takes_requests in pairs { takes = true, ignores = false } do
    property(
      ("holds a part of the rate where the clock stops, and %s requests"):format(does),
      function(world, period)
        world.restarts, world.announced, world.deadline = true, period * 2 / 3, period * 0.64
        local full = figures(run(world, 500), period, 300)
        world.takes_requests, world.refreshes = takes_requests, math.random(2, 4)
        local frames = run(world, 700)
        local part = figures(frames, world.refreshes * period, 200)
        at_most(2, part.misses, "uneven frames")
        at_most((takes_requests and full.latency or period + world.work) + MS, part.latency, "latency")
        at_most(0.03, 1 - share_of(frames, 200, is_as_expected), "the share of wrong show times")
      end
    )
  end

  property("makes a period that was measured badly exact, at a part of the rate", function(world, period)
    world.restarts, world.takes_requests, world.refreshes = true, true, 8
    world.announced, world.deadline = period * 2 / 3, period * 0.6
    function world.change(number)
      world.period = number < 12 and period * 1.015 or period
    end
    at_most(0.03, 1 - share_of(run(world, 300), 100, is_as_expected), "the share of wrong show times")
  end)

  property("takes a cap within 1% of a part of the rate for exactly that", function(world, period)
    local refreshes = math.random(1, 5)
    world.max_fps = between(0.991, 1.009) / (refreshes * period)
    local frames = run(world, 700)
    at_most(1, figures(frames, refreshes * period, 300).misses, "uneven frames")
    assert.near(1, figures(frames, refreshes * period, 300).share, 0.003)
  end)

  property("keeps any other cap on average, and still aims at refreshes", function(world, period)
    world.variable = math.random(3) == 1
    local full = figures(run(world, 500), period, 300)
    world.max_fps = 1 / ((math.random(1, 3) + between(0.1, 0.9)) * period)
    local result = figures(run(world, 1000), 1 / world.max_fps, 300)
    assert.near(1, result.share, 0.005)
    at_most(full.latency + MS, result.latency, "latency")
  end)

  for name, display in pairs(DISPLAYS) do
    property("shows a film at the nearest refreshes, on a display that is " .. name, function(world, period)
      world.variable, world.delay = display.variable, display.delay
      function world.wanted(number)
        return number > 20 and 0.5 + (number - 20) / 24 or nil
      end
      local missed = 1
        - share_of(run(world, 400), 50, function(frame)
          return math.abs(frame.shown - frame.wanted) <= (world.variable and 1.5 * MS or period / 2 + 1e-9)
        end)
      at_most(0.03, missed, "the share at another refresh")
    end)
  end

  property("knows a variable refresh from a fixed one", function(world, period)
    local usual = world.work
    function world.change(number)
      world.work = number % 50 == 0 and between(1.1, 3) * period or usual
    end
    for _, variable in ipairs { true, false } do
      world.variable = variable
      assert.equal(variable, run(world, 400).variable_refresh)
    end
    world.deadline, world.present_goes_on = 0, 0.7 * period
    assert.is_false(run(world, 400).variable_refresh)
  end)
end)

describe("the pacer, with auto #posix", function()
  local function changes(frames)
    local count = 0
    for number = 2, #frames do
      if frames[number].refreshes ~= frames[number - 1].refreshes then count = count + 1 end
    end
    return count
  end

  property("takes the fewest refreshes that the work keeps up with, and comes back", function(world, period)
    local usual, needed = world.work, math.random(2, 5)
    world.refreshes = "auto"
    function world.change(_, seconds)
      world.work = seconds > 2 and seconds < 12 and (needed - 0.5) * period or usual
    end
    local frames = model.run_for(world, 17)
    at_most(1, model.figures_between(frames, needed * period, 6, 12).misses, "uneven frames")
    assert.same({ 2, 1 }, { changes(frames), frames[#frames].refreshes })
  end)

  property("does not flap on work near a boundary", function(world, period)
    world.refreshes = "auto"
    local middle, spread, cycle = between(0.9, 1.05), between(0.02, 0.2), between(0.2, 6)
    function world.change(_, seconds)
      world.work = period * (middle + spread * (math.sin(seconds / cycle * 2 * math.pi) + between(-0.3, 0.3)))
    end
    at_most(7, changes(model.run_for(world, 60)), "changes in a minute")
  end)
end)
