-- Rates, caps and the times of frames, through the whole module. The pacer's own properties are in rate_spec.lua.
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local simulated = require "spec.timing.simulated"
local vkp = require "vkpresent"

local MS, EXACT, PERIOD = 0.001, 0.00001, 1 / 60
local open, draw, measure = simulated.open, simulated.draw, simulated.measure
local DISPLAY = { display_deadline = 2 * MS, monitor_rate = 60 }

local function last_number(swapchain)
  local timeline = swapchain:timeline()
  return timeline[#timeline].number
end

describe("the rate #posix #x11", function()
  for source in pairs(simulated.SOURCES) do
    it("is held at a third, by the option, the cap or the loop, with " .. source, function()
      local swapchain = open(source, DISPLAY, { pacing = "low_latency" })
      local full = measure(swapchain, 80, 10).latency.max
      for _, case in ipairs {
        { { refreshes_per_frame = 3 } },
        { { refreshes_per_frame = false, max_fps = 20.1 } },
        { { max_fps = false }, 19.9 },
      } do
        assert(swapchain:configure(case[1]))
        for frame in swapchain:frames { count = 14, fps = case[2] } do
          if frame:number() % 14 == 8 then swapchain:reset_stats() end
        end
        local stats = swapchain:stats()
        assert.same({ 0, 0, 0 }, { stats.display.missed, stats.skipped, stats.recreations })
        assert.near(3 * PERIOD, stats.display.interval.max, EXACT)
        assert.near(20, stats.display.fps, 0.01)
        assert.near(full, stats.display.latency.max, MS)
      end
      assert.equal(0, layer.count("vkCreateSwapchainKHR"))
    end)
  end

  it("is held where the GPU takes longer than a refresh", function()
    for _, pacing in ipairs { "display", "low_latency" } do
      local swapchain = open(
        "display_timing",
        { gpu_time = 0.02 },
        { pacing = pacing, refreshes_per_frame = 3 }
      )
      assert.near(20, measure(swapchain, 70, 20).fps, 0.01)
    end
  end)

  it("turns pacing on, is explained, and has its rows in the history", function()
    local swapchain = open("present_wait", DISPLAY, { refreshes_per_frame = "auto", max_fps = 30 })
    assert.near(20, measure(swapchain, 20, 10, 2.5 * PERIOD).fps, 0.01)
    local config, reasons = swapchain:config()
    assert.same({ "auto", 30, "display" }, { config.refreshes_per_frame, config.max_fps, config.pacing })
    assert.matches("refreshes_per_frame needs", reasons.pacing)
    assert.matches("just now that is 3", reasons.refreshes_per_frame)
    assert.matches("exactly 2 refreshes", reasons.max_fps)
    assert(swapchain:configure { max_fps = false })
    draw(swapchain, 1)
    local history = swapchain:history()
    assert.same({ 30, false }, { history[1].settings.max_fps, history[2].settings.max_fps })
  end)

  it("is capped in a plain loop without pacing, and kept on a timer without a source", function()
    for _, options in ipairs {
      { max_fps = 25 },
      { refreshes_per_frame = 2, max_fps = 25 },
      { refreshes_per_frame = 2 },
    } do
      options.present_mode = "mailbox"
      local swapchain = open(nil, DISPLAY, options)
      loop.present(swapchain, 2)
      swapchain:reset_stats()
      loop.present(swapchain, 10)
      assert.near(options.max_fps or 30, swapchain:stats().fps, 0.01)
    end
  end)

  it("refuses a value out of range, and goes on as it was", function()
    local swapchain = open("present_wait", DISPLAY, { refreshes_per_frame = 2 })
    for option, values in pairs {
      refreshes_per_frame = { 0, 17, 1.5, "fast", true },
      max_fps = { 0, 2e6, 0 / 0, "30" },
    } do
      for _, value in ipairs(values) do
        assert.error_matches(function()
          swapchain:configure { [option] = value }
        end, option)
      end
    end
    assert.near(30, measure(swapchain, 10, 5).fps, 0.01)
  end)
end)

describe("a frame's time #posix #x11", function()
  for _, source in ipairs { "present_wait", "display_timing", false } do
    for _, mode in ipairs { "fifo", "mailbox", "immediate" } do
      for _, pacing in ipairs { "none", "low_latency" } do
        it(
          ("is told and kept in %s, with pacing %s and %s"):format(mode, pacing, source or "no source"),
          function()
            local swapchain =
              open(source or nil, DISPLAY, { present_mode = mode, pacing = pacing, timing = true })
            local told, last = {}, 0
            draw(swapchain, 30, 5 * MS)
            for frame in swapchain:frames { count = 12 } do
              local time, by_display = frame:show_time()
              vkp.poll(5 * MS)
              assert.same({ time, source and mode ~= "immediate" }, { frame:show_time(), by_display })
              assert.is_true(time >= last)
              told[frame:number()], last = time, time
            end
            for _, frame in ipairs(swapchain:timeline(29)) do
              assert.equal(told[frame.number], frame.expected)
              if frame.shown and mode ~= "immediate" then assert.near(frame.shown, frame.expected, EXACT) end
            end

            local wanted = {}
            for frame in swapchain:frames { count = 12 } do
              wanted[#wanted + 1] = last + 0.2 + #wanted / 24
              assert(frame:present_at(wanted[#wanted]))
            end
            vkp.poll(0.05)
            local shown = layer.calls("shown")
            for index, time in ipairs(wanted) do
              assert.near(
                time,
                shown[#shown - #wanted + index].time,
                PERIOD / 2 + (source and EXACT or 2 * MS)
              )
            end
          end
        )
      end
    end
  end

  it("judges the animation by the times that the script used", function()
    local swapchain = open("display_timing", DISPLAY, { timing = true })
    local function worst(body)
      draw(swapchain, 6)
      swapchain:reset_stats()
      for frame in swapchain:frames { count = 12 } do
        body(frame)
      end
      return swapchain:stats().display.animation_error.max
    end
    local function uneven(frame)
      vkp.poll(frame:number() % 2 * (PERIOD + 3 * MS))
    end
    assert.near(3 * MS, worst(uneven), EXACT)
    assert.near(
      0,
      worst(function(frame)
        frame:show_time()
        uneven(frame)
      end),
      EXACT
    )
    assert.is_false(swapchain:stats().display.variable_refresh)
  end)

  it("tells of a variable refresh, with pacing and without", function()
    for _, pacing in ipairs { "none", "low_latency" } do
      local swapchain = open(
        "display_timing",
        { variable_refresh = true },
        { pacing = pacing, timing = true }
      )
      assert.is_true(measure(swapchain, 10, 10, 1.4 * PERIOD).variable_refresh)
    end
  end)

  it("means at once when it has passed, and is refused when it is far off or no number", function()
    local swapchain = open("present_wait", DISPLAY, { present_mode = "mailbox" })
    local frame, began = assert(swapchain:acquire()), vkp.time()
    for time, message in pairs { [began + 61] = "limit is 60", soon = "time", [math.huge] = "time" } do
      assert.error_matches(function()
        frame:present_at(time)
      end, message)
    end
    assert(frame:present_at(-1e300))
    assert.near(began, vkp.time(), EXACT)
  end)

  it("lets an event loop sleep, at the latency of the blocking loop and with nothing skipped", function()
    local swapchain = open("present_wait", DISPLAY, { pacing = "low_latency" })
    local blocking, wakings = measure(swapchain, 100, 10).latency.p50, 0
    swapchain:reset_stats()
    while swapchain:stats().frames < 30 do
      local frame = swapchain:acquire(0)
      if frame then assert(frame:present()) end
      assert.is_nil(swapchain:acquire(0))
      vkp.poll(math.ceil(swapchain:time_until_frame() / MS) * MS)
      wakings = wakings + 1
    end
    local stats = swapchain:stats()
    assert.equal(0, stats.skipped)
    assert.is_true(wakings <= 60 and stats.display.missed <= 2)
    assert.near(blocking, stats.display.latency.p50, 1.5 * MS)
  end)

  it("is in a timeline that starts after a frame", function()
    local swapchain = open(nil, DISPLAY, {})
    draw(swapchain, 5)
    local last = last_number(swapchain)
    assert.same({ last - 1, 2, 0 }, {
      swapchain:timeline(last - 2)[1].number,
      #swapchain:timeline(last - 2),
      #swapchain:timeline(math.maxinteger),
    })
    assert.is_true(swapchain:timeline()[1].expected > swapchain:timeline()[1].began)
  end)
end)

describe("frames()", function()
  for _, call in ipairs { "vkQueuePresentKHR", "vkQueueSubmit" } do
    it("ends with an error when every " .. call .. " fails, and can then start again", function()
      local setup <close> = loop.open()
      layer.fail(call, "out_of_device_memory", { times = math.huge })
      assert.error_matches(function()
        for _ in setup.swapchain:frames { count = 100 } do
        end
      end, "out_of_device_memory")
      layer.heal()
      setup.swapchain:reset_stats()
      for _ in setup.swapchain:frames { count = 3 } do
      end
      assert.equal(3, setup.swapchain:stats().frames)
    end)
  end
end)
