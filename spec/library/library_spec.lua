-- The C library from C: spec/support/library/trials.c, and the example on two window systems.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"

local function run(program, argument)
  local result = process.run({ helpers.build .. program, argument }, process.with_preloads())
  assert.same({ 0, "" }, { result.status, result.stderr })
  return result
end

local function trial(name)
  local result = run("/spec/trials", name)
  assert.same({}, layer.live(result.pid))
  return result.stdout
end

describe("the C library #posix #x11", function()
  it("follows a resize, and waits out a window with no area", function()
    layer.fake({ current_extent = { 0, 0 } }, { at = "vkQueuePresentKHR", nth = 3 })
    layer.fake(
      { current_extent = { 200, 100 } },
      { at = "vkGetPhysicalDeviceSurfaceCapabilitiesKHR", nth = 6 }
    )
    layer.fake { virtual = true }
    assert.matches("not_visible\n12 frames at 200x100\n$", trial "frames")
  end)

  for _, call in ipairs { "vkAcquireNextImageKHR", "vkQueuePresentKHR" } do
    for _, fault in ipairs { "out_of_date", "suboptimal", "surface_lost" } do
      it(("mends %s from %s"):format(fault, call), function()
        layer.fail(call, fault, { nth = 4 })
        assert.matches("12 frames at 320x240\n$", trial "frames")
        assert.equal(2, layer.count("vkCreateSwapchainKHR"))
      end)
    end

    it("ends when the device is lost in " .. call .. ", or it goes on failing", function()
      for _, fault in ipairs { "device_lost", "out_of_host_memory" } do
        layer.heal()
        layer.fail(call, fault, { nth = 3, times = math.huge })
        assert.matches("ended by " .. fault, trial "frames")
      end
    end)
  end

  it("does not take a lost surface for lasting because presents were out of date before it", function()
    layer.fail("vkQueuePresentKHR", "out_of_date", { times = 10 })
    layer.fail("vkQueuePresentKHR", "surface_lost", { nth = 11 })
    assert.matches("out_of_date\nsurface_lost\n12 frames at 320x240\n$", trial "frames")
  end)

  it("goes on after each of Vulkan's allocations has failed", function()
    -- stylua: ignore
    for call, nth in pairs {
      vkCreateSwapchainKHR = 1, vkGetSwapchainImagesKHR = 1, vkCreateImageView = 1, vkCreateSemaphore = 2, vkCreateFence = 1,
      vkResetFences = 1, vkWaitForFences = 1, vkQueueSubmit = 2, vkQueuePresentKHR = 2,
    } do
      layer.heal()
      layer.fail(call, "out_of_device_memory", { nth = nth })
      assert.equal("out_of_device_memory\n12 frames at 320x240\n", trial "frames", call)
    end
  end)

  it("neither leaks nor stops working when any allocation of its own fails", function()
    layer.fake { quiet = true, extensions = { "VK_GOOGLE_display_timing" }, virtual = true }
    assert.is_true(tonumber(trial "allocations") > 30)
  end)

  it("holds less than 57 KB without timing, and a frame allocates nothing", function()
    local bytes, allocations = trial("memory"):match "(%d+) (%d+)"
    assert.is_true(tonumber(bytes) > 20000 and tonumber(bytes) < 57 * 1024, bytes)
    assert.equal("0", allocations)
  end)

  it("runs two presenters on two threads", function()
    assert.equal("40\n40\n", run("/spec/trials", "threads").stdout)
  end)

  it("frees the slot of a frame that was submitted and then discarded", function()
    assert.equal("success\n", trial "discard")
  end)

  it("names a null or wrong argument, and goes on working", function()
    local names = "info.instance info.gpu info.device info.surface info.queue info.queue_family info.device_extensions "
      .. "frames_in_flight max_fps pacing clipped format timing_source presenter image timeout the fps "
      .. "refreshes_per_frame time index presenters[0] "
    assert.equal(names, (trial("arguments"):gsub("invalid_argument: (%S+)[^\n]*\n", "%1 ")))
  end)

  for name, program in pairs { GLFW = "/examples/c/c_triangle", SDL2 = "/spec/sdl_triangle" } do
    it("draws the example's triangle with " .. name .. ", through a lost surface", function()
      layer.fake { capture = true }
      layer.fail("vkQueuePresentKHR", "surface_lost", { nth = 2 })
      assert.same({}, layer.live(run(program, "5").pid))
      local presented = layer.presented()
      assert.same({ 0, 0, 0, 1 }, { presented:texel(1, 1) })
      assert.is_true(presented:texel(160, 120) > 0.2)
      local libraries = process.output { "readelf", "--dynamic", helpers.build .. program }
      assert.equal(name == "GLFW", libraries:find "glfw" ~= nil)
    end)
  end
end)
