-- Timing and pacing against the test layer's display. The clock is simulated, so every answer is exact.
-- On Wayland the compositor is the source, whatever the driver has.
local foreign = require "spec.adopting.foreign"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local simulated = require "spec.timing.simulated"
local vkp = require "vkpresent"

local MS, EXACT = 0.001, 0.00001
local SOURCES, open, draw, measure, why =
  simulated.SOURCES, simulated.open, simulated.draw, simulated.measure, simulated.why

-- Whatever the timeline says of a frame must be what the display did. Gives how many it speaks of.
local function assert_truthful(swapchain)
  local truth, told = {}, 0
  for _, call in ipairs(layer.calls("shown", "replaced")) do
    truth[call.id - 1] = call.name == "shown" and call.time
  end
  for _, frame in ipairs(swapchain:timeline()) do
    if frame.shown ~= nil then
      assert.near(truth[frame.number] or 0, frame.shown or 0, EXACT, "frame " .. frame.number)
      told = told + 1
    end
  end
  return told
end

for source, tag in pairs { present_wait = "", display_timing = "", present_timing = " #present_timing" } do
  describe("with " .. source .. " #posix #x11" .. tag, function()
    for _, rate in ipairs { 60, 144, 240 } do
      local period = 1 / rate
      local fakes = { refresh_rate = rate, display_deadline = period / 4 }

      it(("fifo at %d Hz shows every frame, as late as its queue is long"):format(rate), function()
        local swapchain = open(source, fakes, { timing = true })
        measure(swapchain, 8, 20)
        vkp.poll(MS)
        local display = swapchain:stats().display
        assert.same({ source, 18, 0, 0 }, { display.source, display.shown, display.dropped, display.missed })
        assert.near(period, display.refresh, EXACT)
        assert.near(rate, display.fps, 0.01)
        assert.near(2 * period, display.latency.mean, EXACT)
        assert.near(period, display.interval.max, EXACT)
      end)

      it(("mailbox at %d Hz shows one frame in four, and drops the rest"):format(rate), function()
        local swapchain =
          open(source, fakes, { timing = true, present_mode = "mailbox", min_image_count = 4 })
        draw(swapchain, 80, period / 4 + 1e-7)
        assert.is_true(assert_truthful(swapchain) >= 68)
        local display = swapchain:stats().display
        assert.near(3, display.dropped / display.shown, 0.3)
        assert.near(rate, display.fps, 0.01)
        assert.near(period * 5 / 8, display.latency.mean, period / 8 + EXACT)
      end)

      it(("low_latency at %d Hz waits only for the work and the deadline"):format(rate), function()
        local swapchain = open(source, fakes, { pacing = "low_latency" })
        local display = measure(swapchain, 100, 20, period / 5)
        assert.same({ 0, 0 }, { display.dropped, display.missed })
        assert.near(rate, display.fps, 0.01)
        assert.near(period / 4 + period / 5 + 0.5 * MS, display.latency.max, 0.5 * MS)
        assert.is_true(layer.count("nanosleep") <= 20 * 3, "it spins")
      end)
    end

    it("display pacing has one frame waiting, in mailbox too", function()
      local display = measure(open(source, {}, { pacing = "display", present_mode = "mailbox" }), 10, 20, MS)
      assert.same({ 0, 0 }, { display.dropped, display.missed })
      assert.near(60, display.fps, 0.01)
      assert.near(1 / 60, display.latency.mean, 0.3 * MS)
    end)

    for _, pacing in ipairs { "display", "low_latency" } do
      it(pacing .. " pacing keeps the monitor's rate in immediate, which waits for no refresh", function()
        local swapchain = open(
          source,
          { display_deadline = MS, monitor_rate = 60 },
          { pacing = pacing, present_mode = "immediate" }
        )
        local display = measure(swapchain, 30, 20)
        assert.near(60, display.fps, 0.01)
        assert.near(1 / 60, display.refresh, EXACT)
        assert.matches("immediate.*timer at 60 Hz", why(swapchain).pacing)
      end)
    end

    it("learns the GPU's part of the cost", function()
      local swapchain = open(source, { display_deadline = 2 * MS }, { pacing = "low_latency" })
      draw(swapchain, 100)
      layer.fake { gpu_time = 8 * MS }
      local display = measure(swapchain, 8, 20)
      assert.equal(0, display.missed)
      assert.near(10.5 * MS, display.latency.max, 0.5 * MS)
    end)

    it("counts the refreshes that a slow frame misses, and not those of a pause or a limit", function()
      local swapchain = open(source, {}, { pacing = "display" })
      measure(swapchain, 10, 5)
      draw(swapchain, 1, 2.5 / 60)
      draw(swapchain, 5)
      vkp.poll(4)
      vkp.poll(4)
      for _ in swapchain:frames { fps = 20, count = 5 } do
      end
      local stats = swapchain:stats()
      assert.equal(2, stats.display.missed)
      assert.is_true(stats.frame_time.max < 0.1 and stats.display.interval.max < 0.1)
    end)

    it("with variable refresh, tells the truth of a late frame, and regains the highest rate", function()
      local fakes = { variable_refresh = true, display_deadline = MS }
      local swapchain = open(source, fakes, { pacing = "low_latency" })
      draw(swapchain, 100)
      draw(swapchain, 1, 3 * MS)
      draw(swapchain, 10)
      assert.is_true(assert_truthful(swapchain) > 100)
      local display = measure(swapchain, 40, 20)
      assert.near(60, display.fps, 0.5)
      assert.is_true(display.latency.max < 3 * MS)
    end)

    it("follows the window to another monitor", function()
      local swapchain = open(source, {}, { pacing = "low_latency" })
      draw(swapchain, 50)
      layer.fake { refresh_rate = 144 }
      local display = measure(swapchain, 130, 20)
      assert.near(1 / 144, display.refresh, EXACT)
      assert.near(144, display.fps, 0.01)
    end)

    local SILENCES =
      { "silent_display", "covered", source == "present_wait" and "waits_time_out_at_once" or nil }
    for _, silence in ipairs(SILENCES) do
      it("keeps the rate on a timer through " .. silence .. ", and then paces again", function()
        local swapchain = open(
          source,
          { display_deadline = MS },
          { pacing = "low_latency", present_mode = "mailbox" }
        )
        draw(swapchain, 10)
        layer.fake { [silence] = true }
        assert.is_true(draw(swapchain, 20) < 24 / 60)
        swapchain:reset_stats()
        layer.clear_calls()
        assert.near(20 / 60, draw(swapchain, 20), EXACT)
        assert.is_true(layer.count("nanosleep") <= 20, "it spins")
        assert.is_nil(swapchain:stats().display)
        assert.matches("timer at 60 Hz", why(swapchain).pacing)
        assert.matches("but it.*absent", why(swapchain).timing)
        layer.fake { [silence] = false }
        assert.is_true(measure(swapchain, 100, 10).latency.max < 3 * MS)
        assert.not_matches("timer", why(swapchain).pacing)
      end)
    end

    it("goes on through recreation, loss and configure, with frames on their way", function()
      local swapchain = open(source, {}, { pacing = "display" })
      -- stylua: ignore
      for _, upset in ipairs {
        function() assert(swapchain:recreate()) end,
        function() layer.fail("vkQueuePresentKHR", "out_of_date") end,
        function() layer.fail("vkQueuePresentKHR", "out_of_host_memory") end,
        function() layer.fail("vkAcquireNextImageKHR", "surface_lost") end,
        function() assert(swapchain:configure { pacing = "none" }) assert(swapchain:configure { timing = true }) end,
        function() assert(swapchain:configure { present_mode = "mailbox", pacing = "low_latency" }) end,
      } do
        draw(swapchain, 3)
        upset()
        assert.near(60, measure(swapchain, 6, 6).fps, 0.01)
      end
      layer.fail("vkQueuePresentKHR", "device_lost")
      assert.error_matches(function()
        draw(swapchain, 2)
      end, "device_lost")
    end)

    for _, first in ipairs { "window", "instance", "surface", "device", "swapchain" } do
      it("ends with its " .. first .. ", with a frame on its way", function()
        local swapchain, setup = open(source, { covered = true }, { timing = true })
        draw(swapchain, 2)
        setup[first]:destroy()
        assert.is_nil(layer.live().swapchain)
      end)
    end

    for _, rates in ipairs { { 60, 60, 60 }, { 60, 144 } } do
      it("keeps windows at " .. table.concat(rates, ", ") .. " Hz each at its rate in one loop", function()
        local first, setup = open(
          source,
          { refresh_rate = rates, monitor_rate = rates[#rates], display_deadline = MS },
          { pacing = "low_latency" }
        )
        local swapchains = { first }
        draw(first, 10)
        for index = 2, #rates do
          swapchains[index] = open(
            source,
            { refresh_rate = rates },
            { pacing = "low_latency", device = setup.device }
          )
          draw(swapchains[index], 10) -- There is one monitor here, so another rate has to be measured.
        end
        for turn = 1, 160 do
          for _, swapchain in ipairs(swapchains) do
            if turn == 130 then swapchain:reset_stats() end
            loop.turn(swapchain, function()
              vkp.poll(MS)
            end)
          end
        end
        for index, swapchain in ipairs(swapchains) do
          assert.near(rates[index], swapchain:stats().display.fps, rates[index] * 0.04)
        end
      end)
    end
  end)
end

it("a paced window still waits for its frame inside another's frames{fps} #posix #x11", function()
  local paced, setup = open("present_wait", {}, { pacing = "low_latency" })
  local other = open("present_wait", {}, { present_mode = "mailbox", device = setup.device })
  for _ in other:frames { fps = 120, count = 30 } do
    assert(assert(paced:acquire()):present())
  end
  assert.same({ 30, 0 }, { paced:stats().frames, paced:stats().skipped })
end)

describe("a source that misleads #posix #x11", function()
  it("by ending a replaced frame's wait at once, gives no figures for mailbox", function()
    local swapchain = open(
      "present_wait",
      { waits_end_on_replacement = true },
      { timing = true, present_mode = "mailbox" }
    )
    draw(swapchain, 80, 2 * MS)
    assert_truthful(swapchain)
    assert.is_nil(swapchain:stats().display)
  end)

  for name, case in pairs {
    ["by failing every wait"] = { "present_wait", { present_wait_result = "out_of_date" } },
    ["with times from another clock"] = { "display_timing", { timing_error = 3600 } },
  } do
    it(name .. " gives no figures, and the timer keeps the rate", function()
      local swapchain = open(case[1], case[2], { pacing = "low_latency" })
      draw(swapchain, 20)
      assert.near(20 / 60, draw(swapchain, 20), EXACT)
      assert.is_nil(swapchain:stats().display)
    end)
  end

  it("by reporting five frames late, still paces", function()
    local swapchain = open(
      "display_timing",
      { timing_delay = 5 / 60, display_deadline = 3 * MS },
      { pacing = "low_latency" }
    )
    local display = measure(swapchain, 140, 20)
    assert.equal(0, display.missed)
    assert.near(3.5 * MS, display.latency.max, 0.5 * MS)
  end)
end)

describe("timing #posix #x11", function()
  it("takes the source that tells most, and tags no present while it is off", function()
    local both = { "VK_KHR_present_id", "VK_KHR_present_wait", "VK_GOOGLE_display_timing" }
    local swapchain = open(nil, { extensions = both }, {})
    assert.is_nil(measure(swapchain, 0, 5))
    assert.equal(0, layer.last("shown").id)
    assert(swapchain:configure { timing = true })
    assert.equal("display_timing", measure(swapchain, 0, 5).source)
    assert.equal(0, layer.count("vkCreateSwapchainKHR"))
  end)

  it("on an adopted device, uses display timing if that is listed, and never present wait", function()
    local swapchain_and_waits = { "VK_KHR_swapchain", table.unpack(SOURCES.present_wait) }
    local all = { "VK_GOOGLE_display_timing", table.unpack(swapchain_and_waits) }
    layer.fake { extensions = { "VK_GOOGLE_display_timing", table.unpack(SOURCES.present_wait) } }
    local function source_with(listed)
      local device = assert(foreign.adopted_device({ minor = 1, device = all }, { extensions = listed }))
      local display = measure(open(nil, {}, { device = device, timing = true }), 0, 5)
      return { display and display.source, layer.last("shown").id > 0 }
    end
    assert.same({ "display_timing", true }, source_with(all))
    -- No list tells whether the owner enabled present wait's features.
    assert.same({ nil, false }, source_with(swapchain_and_waits))
  end)

  it("lets a script call plain os.exit while a wait is out", function()
    layer.fake { extensions = SOURCES.present_wait, refresh_rate = 60, covered = true }
    local source = [[
      local setup = assert(require("vkpresent").open { width = 32, height = 32, timing = true })
      for _ in setup.swapchain:frames { count = 1 } do end
      -- A full pipe holds up the last flush, which comes after the libraries' exit handlers.
      local pipe = io.popen("sleep 0.3; cat >/dev/null", "w")
      pipe:write(("x"):rep(65536), "x")
      os.exit(3)
    ]]
    local threads = (os.getenv "TSAN_OPTIONS" or "") .. ":report_thread_leaks=0"
    local result =
      process.run_lua(source, { env = { ASAN_OPTIONS = "detect_leaks=0", TSAN_OPTIONS = threads } })
    assert.same({ 3, "" }, { result.status, result.stderr })
  end)

  it("with no source, is absent, and pacing runs at the monitor's rate or 60 Hz", function()
    for monitor, rate in pairs { [144] = 144, [0] = 60 } do
      local swapchain = open(
        nil,
        { monitor_rate = monitor },
        { pacing = "low_latency", present_mode = "mailbox" }
      )
      assert.is_nil(measure(swapchain, 2, 10))
      assert.near(rate, swapchain:stats().fps, 0.01)
      assert.matches("nothing here tells.*absent", why(swapchain).timing)
      assert.matches("timer at " .. rate .. " Hz", why(swapchain).pacing)
    end
  end)

  it("keeps the last 1024 frames in the timeline, in order", function()
    local swapchain = open("display_timing", {}, { timing = true })
    draw(swapchain, 1030, MS)
    local timeline = swapchain:timeline()
    assert.same({ 1024, 6, 1029 }, { #timeline, timeline[1].number, timeline[1024].number })
    assert.near(MS, timeline[9].presented - timeline[9].began, EXACT)
    assert.is_nil(timeline[1024].shown)
    assert.equal(1022, assert_truthful(swapchain))
  end)
end)

describe("a paced acquire #posix #x11", function()
  it("waits within its timeout, and paces frames that are discarded too", function()
    local swapchain = open("present_wait", {}, { pacing = "low_latency" })
    draw(swapchain, 50)
    local began = vkp.time()
    assert.equal("timeout", select(3, swapchain:acquire(2 * MS)))
    assert.near(2 * MS, vkp.time() - began, EXACT)
    assert(swapchain:acquire())
    began = vkp.time()
    for _ = 1, 5 do
      assert(swapchain:acquire())
    end
    assert.near(5 / 60, vkp.time() - began, EXACT)
  end)

  it("is over before frames() reads the seconds, so that a heavy frame does not jolt the next", function()
    local swapchain = open("present_wait", {}, { pacing = "display" })
    draw(swapchain, 20)
    local times = {}
    for _, seconds in swapchain:frames { count = 6 } do
      times[#times + 1] = seconds
      if #times == 3 then vkp.poll(5 * MS) end
    end
    for index = 2, #times do
      assert.near(1 / 60, times[index] - times[index - 1], 0.3 * MS)
    end
  end)

  it("handles events up to its return", function()
    local swapchain, setup = open("display_timing", {}, { pacing = "display" })
    draw(swapchain, 3)
    layer.fake { framebuffer_size = { 50, 40 } }
    assert(swapchain:acquire())
    local last
    for event in setup.window:events() do
      if event.type == "resize" then last = event.width end
    end
    assert.equal(50, last)
  end)
end)

describe("frames { fps } #posix", function()
  it("keeps its rate where a wait for events lasts a multiple of 15.6 ms", function()
    layer.fake { simulated_clock = true, wait_tick = 0.0156 }
    local setup <close> = loop.open { present_mode = "mailbox" }
    setup.swapchain:reset_stats()
    for _ in setup.swapchain:frames { fps = 144, count = 20 } do
    end
    assert.near(144, setup.swapchain:stats().fps, 0.01)
  end)
end)
