-- Several windows on one device, and presenting them together.
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local function open_on_one_device(count, options)
  local setups = { loop.open(options) }
  for position = 2, count do
    setups[position] = loop.open { device = setups[1].device, sharing = options and options.sharing }
  end
  return table.unpack(setups)
end

local function acquire(setup, ...)
  local frame = assert(setup.swapchain:acquire())
  if ... then frame:clear(...) end
  return frame
end

describe("windows on one device", function()
  it("each show their own picture #posix", function()
    local red, green = open_on_one_device(2)
    assert.equal(1, layer.live().device)
    local function draw()
      vkp.poll()
      red.queue:present(acquire(red, 1, 0, 0), acquire(green, 0, 1, 0))
    end
    screen.wait_for(green.window, function(shot)
      return screen.is_color(shot, 80, 60, 0, 1, 0)
    end, draw)
    green.window:hide()
    screen.wait_for(red.window, function(shot)
      return screen.is_color(shot, 80, 60, 1, 0, 0)
    end, function()
      vkp.poll()
      red.queue:present(acquire(red, 1, 0, 0))
    end)
  end)

  it("are rebuilt and destroyed without disturbing each other", function()
    local first, second = open_on_one_device(2)
    local untouched = first.swapchain:handle()
    loop.settle(second)
    second.window:set_size(240, 200)
    loop.run_until_extent(second.swapchain, 240, 200)
    local frame = acquire(first, 1, 0, 0)
    second:destroy()
    assert.is_true(frame:present())
    assert.equal(untouched, first.swapchain:handle())
  end)

  it("are not slowed by one that is minimised", function()
    local shown, minimized = open_on_one_device(2)
    minimized.window:minimize()
    loop.run_until(shown.swapchain, function()
      return minimized.window:is_minimized()
    end)
    -- Most calls, not all: the scheduler may hold up any one of them.
    local quick = 0
    for _ = 1, 50 do
      loop.present(shown.swapchain)
      local started = vkp.time()
      assert.equal("not_visible", select(3, minimized.swapchain:acquire()))
      if vkp.time() - started < 0.002 then quick = quick + 1 end
    end
    assert.is_true(quick > 25, quick)
  end)

  it("all end with a lost device", function()
    local first, second = open_on_one_device(2)
    layer.fail("vkQueueSubmit", "device_lost")
    assert.equal("device_lost", select(2, loop.turn(first.swapchain)))
    assert.error_matches(function()
      second.swapchain:acquire()
    end, "device.*lost")
  end)
end)

describe("queue:present", function()
  it("presents all the frames in one call of the driver", function()
    local a, b, c = open_on_one_device(3)
    for _ = 1, 10 do
      assert.is_true((a.queue:present(acquire(a, 1, 0, 0), acquire(b), acquire(c, 0, 0, 1))))
    end
    assert.equal(10, layer.count "vkQueuePresentKHR")
    local handles = { a.swapchain:handle(), b.swapchain:handle(), c.swapchain:handle() }
    assert.same(handles, layer.last("vkQueuePresentKHR").swapchains)
    assert.equal(12, c.swapchain:stats().frames)
  end)

  for _, sharing in ipairs { "concurrent", "exclusive" } do
    it("works from a family that only presents, with " .. sharing .. " images", function()
      layer.fake { queue_families = { { "graphics" }, { "transfer", present = true } } }
      local a, b = open_on_one_device(2, { sharing = sharing })
      for _ = 1, 10 do
        assert.is_true((a.queue:present(acquire(a, 1, 0, 0), acquire(b, 0, 1, 0))))
      end
      assert.equal(1, layer.last("vkQueuePresentKHR").family)
    end)
  end

  for _, result in ipairs { "out_of_date", "surface_lost" } do
    it("reports " .. result .. " for one frame, and rebuilds only that swapchain", function()
      local a, b = open_on_one_device(2)
      local handle_a, handle_b = a.swapchain:handle(), b.swapchain:handle()
      layer.fail("vkQueuePresentKHR", result, { surface = loop.driver_surface(b.swapchain) })
      assert.equal(result, select(3, a.queue:present(acquire(a), acquire(b))))
      assert.same({ 3, 3 }, { a.swapchain:stats().frames, b.swapchain:stats().frames })
      assert.is_true((a.queue:present(acquire(a), acquire(b))))
      assert.equal(handle_a, a.swapchain:handle())
      assert.are_not.equal(handle_b, b.swapchain:handle())
    end)
  end

  for _, name in ipairs { "vkEndCommandBuffer", "vkQueueSubmit", "vkQueuePresentKHR" } do
    it("leaves both swapchains working after " .. name .. " runs out of memory", function()
      local a, b = open_on_one_device(2)
      for _ = 1, 6 do
        local first, second = acquire(a), acquire(b)
        layer.fail(name, "out_of_host_memory")
        assert.equal("out_of_host_memory", select(3, a.queue:present(first, second)))
      end
      assert.is_true((a.queue:present(acquire(a), acquire(b))))
    end)
  end

  it("refuses misuse before it presents anything", function()
    local a, b = open_on_one_device(2)
    local stranger = loop.open()
    local frame, finished = acquire(a), acquire(b)
    finished:present()
    layer.clear_calls()
    for pattern, frames in pairs {
      ["frame is missing"] = {},
      ["must be a vkpresent frame"] = { frame, "frame" },
      ["twice"] = { frame, frame },
      ["presented"] = { frame, finished },
      ["device"] = { frame, acquire(stranger) },
    } do
      assert.error_matches(function()
        a.queue:present(table.unpack(frames))
      end, pattern)
    end
    assert.equal(0, layer.count "vkQueuePresentKHR")
    assert.is_true(frame:present())
  end)
end)
