-- Choosing a source of timing, trusting it, and the newer ones. The display and the clock are simulated.
local foreign = require "spec.adopting.foreign"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local simulated = require "spec.timing.simulated"
local vkp = require "vkpresent"

local MS, EXACT, PERIOD = 0.001, 0.00001, 1 / 60
local open, draw, measure, why = simulated.open, simulated.draw, simulated.measure, simulated.why
local BOTH = { "VK_KHR_present_id", "VK_KHR_present_wait", "VK_GOOGLE_display_timing" }

describe("timing_source #posix #x11", function()
  it("is a demand or an order of preference, turns timing on, and costs no recreation", function()
    local swapchain = open(nil, { extensions = BOTH }, { timing_source = { "wayland", "present_wait" } })
    assert.equal("present_wait", measure(swapchain, 3, 6).source)
    assert.same({ true, "present_wait" }, { swapchain:config().timing, swapchain:config().timing_source })
    local _, message, code = swapchain:configure { timing_source = "wayland" }
    assert.equal("unsupported", code)
    assert.matches("asked for wayland; on offer: display_timing, present_wait", message)
    assert(swapchain:configure { timing_source = "display_timing" })
    assert.equal("display_timing", measure(swapchain, 3, 6).source)
    assert.same({ 0, 2 }, { swapchain:stats().recreations, #swapchain:history() })
  end)

  it("leaves Mesa's present wait off below Vulkan 1.2 #lavapipe", function()
    layer.fake { extensions = BOTH }
    for version, is_on in pairs { ["1.1"] = false, ["1.2"] = true } do
      local instance <close> = assert(vkp.create_instance { api_version = version })
      local extensions = table.concat(assert(instance:create_device()):extensions(), " ")
      assert.equal(is_on, extensions:find "VK_KHR_present_wait" ~= nil, version)
    end
  end)

  it("has present wait on an adopted device that lists its features", function()
    layer.fake { extensions = BOTH }
    local owner = foreign.instance(2)
    local instance = assert(foreign.adopt_instance(owner))
    local own = assert(instance:create_device { features = "wide_lines" })
    local device = assert(instance:adopt_device {
      handle = own:handle(),
      gpu = owner.gpu,
      queues = { graphics = { family = 0 } },
      extensions = own:extensions(),
      features = { "present_id", "present_wait", "wide_lines" },
    })
    assert.same(own:features(), device:features())
    assert.equal(
      "present_wait",
      measure(open(nil, {}, { device = device, timing_source = "present_wait" }), 3, 6).source
    )
    assert.error_matches(function()
      foreign.adopted_device({}, { features = "present_wiat" })
    end, "present_wiat")
  end)
end)

describe("a source whose times make no sense #posix #x11", function()
  -- stylua: ignore
  for problem, case in pairs {
    ["faster than the display"] = { "present_wait", { waits_end_when_taken = true } },
    ["times are 0"] = { "display_timing", { zero_times = 1 } },
    ["before they were presented"] = { "display_timing", { times_before_present = 0.005 } },
  } do
    local options = { present_mode = "mailbox", min_image_count = 4, pacing = "low_latency" }
    case[2].display_deadline = 2 * MS

    it("is named, and leaves pacing to the timer: " .. problem, function()
      local swapchain = open(case[1], case[2], options)
      draw(swapchain, 40, 2 * MS)
      assert.is_nil(swapchain:stats().display)
      assert.near(30 * PERIOD, draw(swapchain, 30, 2 * MS), EXACT)
      assert.is_nil(swapchain:stats().display)
      assert.matches(problem, why(swapchain).timing)
      assert.matches("make no sense.*timer at 60 Hz", why(swapchain).pacing)
    end)

    it("gives way to the next: " .. problem, function()
      local other = case[1] == "present_wait" and "display_timing" or "present_wait"
      local swapchain = open(nil, { extensions = BOTH }, options)
      layer.fake(case[2])
      assert(swapchain:configure { timing_source = { case[1], other } })
      local display = measure(swapchain, 100, 10, 2 * MS)
      assert.equal(other, display.source)
      assert.near(60, display.fps, 0.01)
      assert.matches(case[1] .. " was given up, as .*" .. problem, why(swapchain).timing_source)
    end)
  end

  it("is trusted again when they do, and a time of 0 now and then is no dropped frame", function()
    local swapchain = open("display_timing", { zero_times = 1 }, { pacing = "display" })
    assert.is_nil(measure(swapchain, 10, 10))
    layer.fake { zero_times = 9 }
    local display = measure(swapchain, 60, 30)
    assert.same({ 0, 0 }, { display.dropped, display.missed })
  end)

  it("does not have a frame count as shown because it was given the time at which it was dropped", function()
    local options = { present_mode = "mailbox", min_image_count = 4, timing = true }
    local display = measure(
      open("display_timing", { dropped_frames_have_times = true }, options),
      20,
      80,
      PERIOD / 4 + 1e-6
    )
    assert.near(60, display.fps, 0.1)
    assert.near(3, display.dropped / display.shown, 0.3)
  end)
end)

describe("NVIDIA's drivers for Linux #posix #x11 #linux", function()
  local function meets(major, minor, patch, driver_id)
    layer.fake {
      vendor = 0x10DE,
      driver_id = driver_id or 4,
      driver_version = major << 22 | minor << 14 | patch << 6,
      instance_extensions = { "VK_EXT_surface_maintenance1" },
      extensions = { "VK_EXT_swapchain_maintenance1", table.unpack(BOTH) },
    }
    local setup <close> = assert(vkp.open { width = 32, height = 32 })
    loop.present(setup.swapchain, 2)
    return {
      helpers.contains(layer.last("vkCreateDevice").extensions, "VK_KHR_present_wait"),
      layer.last("vkQueuePresentKHR").fences ~= nil,
    }
  end

  it("meet no present wait before 535, and no present fence up to 550.40.07", function()
    assert.same({ false, false }, meets(530, 41, 3))
    assert.same({ true, false }, meets(550, 40, 7))
    assert.same({ true, true }, meets(550, 54, 14))
    assert.same({ true, true }, meets(24, 1, 0, 24)) -- Mesa's driver for the same GPUs
  end)
end)

describe("present timing #posix #x11 #present_timing", function()
  local LOW = { pacing = "low_latency" }

  it("has present wait 2 beside it, as the source present_wait", function()
    layer.fake {
      extensions = { "VK_KHR_present_id2", "VK_KHR_present_wait2" },
      refresh_rate = 60,
      display_deadline = 2 * MS,
    }
    local source = [[
      local setup <close> = assert(require("vkpresent").open { width = 32, height = 32, present_mode = "fifo", pacing = "low_latency" })
      for frame in setup.swapchain:frames { count = 110 } do
        if frame:number() == 100 then setup.swapchain:reset_stats() end
      end
      local display = setup.swapchain:stats().display
      print(("%s %.0f %.0f"):format(display.source, display.fps, display.latency.max * 1000 - 0.5))
    ]]
    -- The core checks of this wait call the test layer, which is locked while it waits for that very thread.
    -- KWin's specs have them on.
    local result =
      process.run_lua(source, { env = helpers.for_present_wait2 { VK_LAYER_VALIDATE_CORE = "0" } })
    assert.equal("present_wait 60 2\n", result.stdout, result.stderr)
  end)

  it("needs a new swapchain, and is left out where the surface refuses it", function()
    local swapchain = open("present_timing", {}, {})
    assert(swapchain:configure { timing = true })
    assert.equal(1, swapchain:stats().recreations)
    assert.equal("present_timing", measure(swapchain, 3, 6).source)
    swapchain = open(
      "present_timing",
      { without_surface_support = { "VK_EXT_present_timing" } },
      { timing = true }
    )
    assert.is_nil(swapchain:config().timing_source)
  end)

  for _, domain in ipairs { "present_stage_local", "swapchain_local", "clock_monotonic" } do
    it("loses no frame when the time domain " .. domain .. " changes", function()
      local swapchain = open("present_timing", { time_domain = domain, display_deadline = 2 * MS }, LOW)
      measure(swapchain, 100, 5)
      layer.fake { time_domain_id = 1 }
      draw(swapchain, 10)
      local stats = swapchain:stats()
      assert.same({ 15, 0, 0 }, { stats.frames, stats.skipped, stats.display.missed })
      assert.is_true(stats.display.shown >= 13 and stats.display.latency.max < 3 * MS)
    end)
  end

  it("loses no frame to a queue of results that is full, whether we know of that or not", function()
    local options = { present_mode = "mailbox", min_image_count = 4, timing = true }
    local swapchain = open("present_timing", { timing_delay = 1 }, options)
    measure(swapchain, 0, 600, MS)
    layer.fake { timing_delay = 0 }
    layer.fail("vkQueuePresentKHR", -1000208000, { nth = 5 })
    draw(swapchain, 20, MS)
    assert.same(
      { 620, 0, 1 },
      { swapchain:stats().frames, swapchain:stats().skipped, swapchain:stats().recreations }
    )
    assert.near(60, measure(swapchain, 20, 100, MS).fps, 0.01)
  end)

  it("hands target times to the driver, so that the script does not wait", function()
    local swapchain = open(
      "present_timing",
      { target_times = true, display_deadline = 2 * MS },
      { timing = true }
    )
    draw(swapchain, 10)
    assert.matches("driver holds", why(swapchain).timing_source)
    local frame = assert(swapchain:acquire())
    local began, number = vkp.time(), frame:number()
    assert(frame:present_at(began + 0.2))
    assert.near(began, vkp.time(), EXACT)
    vkp.poll(0.3)
    assert.near(began + 0.2, swapchain:timeline(number - 1)[1].shown, PERIOD / 2)

    assert(swapchain:configure { refreshes_per_frame = 3 })
    local display = measure(swapchain, 15, 10)
    assert.same({ 0, true }, { display.missed, swapchain:stats().present_time.max < EXACT })
    assert.near(20, display.fps, 0.01)
    assert.near(PERIOD, display.refresh, EXACT)
  end)
end)
