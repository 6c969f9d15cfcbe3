-- swapchain:frames, its pacing, and the statistics.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local function presents()
  return layer.count "vkQueuePresentKHR"
end

local function run(swapchain, options)
  local times = {}
  for _, seconds in swapchain:frames(options) do
    times[#times + 1] = seconds
  end
  return times
end

describe("frames", function()
  it("presents each frame after the body, count times", function()
    local setup <close> = loop.open()
    local seen = 0
    for frame in setup.swapchain:frames { count = 5 } do
      assert.equal(seen, presents())
      seen = seen + 1
      frame:clear(0, 0, 1)
    end
    assert.same({ 5, 5 }, { seen, presents() })
  end)

  it("gives the seconds since it began, and stops after `seconds`", function()
    local setup <close> = loop.open()
    local started = vkp.time()
    local times = run(setup.swapchain, { seconds = 0.2, fps = 100 })
    assert.is_true(vkp.time() - started >= 0.2)
    assert.is_true(times[1] >= 0 and times[#times] <= vkp.time() - started)
    for position = 2, #times do
      assert.is_true(times[position] > times[position - 1])
    end
  end)

  it("stops after `seconds` even if no frame ever comes", function()
    local setup <close> = loop.open()
    layer.fake { current_extent = { 0, 0 } }
    assert.same({}, run(setup.swapchain, { seconds = 0.1 }))
  end)

  it("ends when the window should close, presenting the last frame", function()
    local setup <close> = loop.open()
    for _ in setup.swapchain:frames() do
      setup.window:set_should_close(presents() == 2)
    end
    assert.equal(3, presents())
    assert.same({}, run(setup.swapchain))
  end)

  it("presents on break and on return, and discards on an error", function()
    local setup <close> = loop.open()
    for _ in setup.swapchain:frames() do -- luacheck: ignore 512
      break
    end
    assert.equal(1, presents())
    assert.error_matches(function()
      for _ in setup.swapchain:frames() do
        error "from the body"
      end
    end, "from the body")
    assert.equal(1, presents())
    assert.equal(2, #run(setup.swapchain, { count = 2 }))
  end)

  it("lets the body present or discard by itself", function()
    local setup <close> = loop.open()
    for frame in setup.swapchain:frames { count = 3 } do
      frame:present()
    end
    assert.equal(3, presents())
    local turns = 0
    for frame in setup.swapchain:frames { count = 3 } do
      frame:discard()
      turns = turns + 1
      if turns == 3 then break end
    end
    assert.equal(3, presents())
  end)

  it("carries on over a resize, a timeout and a lost surface", function()
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "out_of_date", { nth = 2 })
    layer.fail("vkAcquireNextImageKHR", "not_ready", { nth = 4 })
    layer.fail("vkAcquireNextImageKHR", "surface_lost", { nth = 6 })
    assert.equal(8, #run(setup.swapchain, { count = 8 }))
    assert.equal(8, presents())
  end)

  it("raises when the device is lost", function()
    local setup <close> = loop.open()
    layer.fail("vkQueuePresentKHR", "device_lost", { nth = 3 })
    assert.error_matches(function()
      run(setup.swapchain, { count = 10 })
    end, "device.*lost")
  end)

  it("can be left in a coroutine that is never resumed", function()
    local setup <close> = loop.open()
    coroutine.wrap(function()
      for _ in setup.swapchain:frames() do
        coroutine.yield()
      end
    end)()
    helpers.collect()
    assert.equal(2, #run(setup.swapchain, { count = 2 }))
  end)

  it("refuses options that make no sense", function()
    local setup <close> = loop.open()
    for _, case in ipairs {
      { { fps = 0 }, "fps" },
      { { fps = 0 / 0 }, "fps" },
      { { count = -1 }, "count" },
      { { count = 1.5 }, "count" },
      { { seconds = -1 }, "seconds" },
      { { secnds = 1 }, "seconds" },
    } do
      assert.error_matches(function()
        setup.swapchain:frames(case[1])
      end, case[2])
    end
  end)
end)

describe("frames { fps }", function()
  it("never runs ahead of the rate, and sleeps in between", function()
    local setup <close> = loop.open()
    local cpu = os.clock()
    local times = run(setup.swapchain, { fps = 20, count = 11 })
    assert.is_true(times[11] >= 0.5 - 0.002, times[11])
    if not helpers.is_windows then assert.is_true(os.clock() - cpu < 0.25) end
  end)

  it("ends when the window is closed between slow frames #x11 #posix", function()
    local setup <close> = loop.open()
    local started = vkp.time()
    for _ in setup.swapchain:frames { fps = 1 / 20 } do
      process.start { "sh", "-c", 'sleep 0.1; wmctrl -i -c "$0"', setup.window:native().window }
    end
    assert.is_true(vkp.time() - started < 19)
  end)

  it("does not rush to make up for a stall", function()
    local setup <close> = loop.open()
    local times = {}
    for _, seconds in setup.swapchain:frames { fps = 50, count = 8 } do
      times[#times + 1] = seconds
      if #times == 1 then helpers.sleep(0.2) end
    end
    assert.is_true(times[8] - times[2] >= 4 / 50, times[8] - times[2])
  end)
end)

describe("stats", function()
  local TIMES = { "frame_time", "acquire_time", "present_time" }

  it("count frames, skips and recreations, from the last reset", function()
    local setup <close> = loop.open()
    setup.swapchain:reset_stats()
    loop.present(setup.swapchain, 4)
    assert(setup.swapchain:recreate())
    layer.fail("vkAcquireNextImageKHR", "not_ready", { times = math.huge })
    setup.swapchain:acquire(0)
    setup.swapchain:acquire(0)
    local stats = setup.swapchain:stats()
    assert.same({ 4, 2, 1 }, { stats.frames, stats.skipped, stats.recreations })
  end)

  it("are all zero after a reset", function()
    local setup <close> = loop.open()
    setup.swapchain:reset_stats()
    local stats = setup.swapchain:stats()
    assert.same({ 0, 0, 0, 0 }, { stats.frames, stats.skipped, stats.recreations, stats.fps })
    for _, name in ipairs(TIMES) do
      assert.same({ mean = 0, p50 = 0, p95 = 0, p99 = 0, max = 0 }, stats[name])
    end
  end)

  it("agree with the script's own clock", function()
    local setup <close> = loop.open()
    setup.swapchain:reset_stats()
    local started = vkp.time()
    for step = 1, 40 do
      helpers.sleep(step % 10 == 0 and 0.06 or 0.005)
      loop.present(setup.swapchain)
    end
    local elapsed, stats = vkp.time() - started, setup.swapchain:stats()
    local frame = stats.frame_time
    assert.is_true(frame.mean >= 0.01 and frame.mean <= elapsed / 39, frame.mean)
    assert.is_true(frame.p50 >= 0.0045 and frame.p50 < frame.p95, frame.p50)
    assert.is_true(frame.p95 >= 0.055 and frame.max >= 0.06 and frame.max < elapsed, frame.p95)
    assert.near(1, stats.fps * frame.mean, 0.05)
    for _, name in ipairs(TIMES) do
      local time = stats[name]
      assert.is_true(
        0 < time.p50 and time.p50 <= time.p95 and time.p95 <= time.p99 and time.p99 <= time.max,
        name
      )
    end
  end)
end)

describe("Ctrl-C #posix", function()
  local PLAIN =
    "while true do vkp.poll() local frame = swapchain:acquire() if frame then frame:present() end end"
  local FRAMES = "for _ in swapchain:frames() do end"

  local function no_area()
    layer.fake({ current_extent = { 0, 0 } }, { at = "vkAcquireNextImageKHR" })
  end

  local function no_images()
    layer.fail("vkAcquireNextImageKHR", "timeout", { times = math.huge })
  end

  for name, case in pairs {
    ["the plain loop"] = { PLAIN },
    ["the plain loop while the driver gives no images"] = { PLAIN, no_images },
    ["frames() while the window has no area"] = { FRAMES, no_area },
    ["frames() while the driver gives no images"] = { FRAMES, no_images },
    ["frames() between slow frames"] = { "for _ in swapchain:frames { fps = 0.01 } do end" },
    ["a long acquire"] = { "swapchain:acquire(3600)", no_images },
    ["a long poll"] = { "while true do vkp.poll(3600) end" },
  } do
    it("interrupts " .. name .. ", and everything is freed", function()
      if case[2] then case[2]() end
      local child = process.start_lua([[
        local vkp = require "vkpresent"
        local swapchain = assert(vkp.open { width = 64, height = 64 }).swapchain
        io.write("ready\n"):flush()
        ]] .. case[1], { timeout = 20 })
      child:wait_for "ready"
      helpers.sleep(0.2) -- Any moment must do, but one inside the wait tells most.
      child:signal "INT"
      local result = child:wait()
      assert.equal(1, result.status)
      assert.matches("interrupted!", result.stderr)
      assert.same({}, layer.live(child.pid))
    end)
  end
end)
