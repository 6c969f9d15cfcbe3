-- What drivers and window systems do to a swapchain, and the plain loop's answer to each.
local error_of = require("spec.ownership.world").error_of
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local vkp = require "vkpresent"

local ALWAYS = { times = math.huge }

local function results_of(name)
  return helpers.pluck(layer.calls(name), "result")
end

local function swapchains_made()
  return layer.count "vkCreateSwapchainKHR"
end

describe("a surface whose extent", function()
  it("changes between the query and the creation is asked again", function()
    layer.fake { current_extent = { 100, 100 } }
    local setup <close> = loop.open()
    layer.fake { current_extent = { 110, 100 } }
    layer.fake({ current_extent = { 120, 90 } }, { at = "vkCreateSwapchainKHR" })
    loop.present(setup.swapchain)
    assert.same(
      { { width = 110, height = 100 }, { width = 120, height = 90 } },
      helpers.pluck(layer.calls "vkCreateSwapchainKHR", "extent")
    )
    assert.same({ 120, 90 }, { setup.swapchain:extent() })
  end)

  it("is the last thing asked about before each creation", function()
    local setup <close> = loop.open()
    assert(setup.swapchain:recreate())
    local last_query
    for _, call in ipairs(layer.calls()) do
      if call.name == "vkCreateSwapchainKHR" then break end
      if call.name:find "^vkGetPhysicalDeviceSurface" then last_query = call.name end
    end
    assert.matches("Capabilities", last_query)
  end)

  for name, fakes in pairs {
    ["is 120x0"] = { current_extent = { 120, 0 } },
    ["can be 0x0 at most"] = {
      current_extent = "undefined",
      min_image_extent = { 0, 0 },
      max_image_extent = { 0, 0 },
    },
  } do
    local function give_area()
      layer.fake { current_extent = { 120, 80 }, min_image_extent = false, max_image_extent = false }
    end

    it(name .. " is not visible, and comes back", function()
      local setup <close> = loop.open()
      layer.fake(fakes)
      layer.fail("vkAcquireNextImageKHR", "out_of_date")
      for _ = 1, 3 do
        assert.same({ nil, "not_visible" }, { loop.turn(setup.swapchain) })
      end
      assert.equal(0, swapchains_made())
      give_area()
      loop.present(setup.swapchain)
      assert.same({ 120, 80 }, { setup.swapchain:extent() })
    end)

    it(name .. " from the start gives a swapchain that waits for an area", function()
      layer.fake(fakes)
      local setup <close> = assert(vkp.open { width = 64, height = 64 })
      assert.same({ nil, "not_visible" }, { loop.turn(setup.swapchain) })
      assert.same({}, setup.swapchain:images())
      assert.is_true(setup.swapchain:configure { present_mode = "fifo" })
      assert.equal(0, swapchains_made())
      give_area()
      loop.present(setup.swapchain)
      assert.equal("fifo", layer.last("vkCreateSwapchainKHR").present_mode)
    end)
  end

  it("is left to us follows the framebuffer, though every result is success #posix", function()
    layer.fake { current_extent = "undefined" }
    local setup <close> = loop.open()
    layer.fake { framebuffer_size = { 322, 242 } }
    assert.same({}, loop.present(setup.swapchain, 3))
    assert.same({ 322, 242 }, { setup.swapchain:extent() })
    assert.same({ "success", "success", "success" }, results_of "vkAcquireNextImageKHR")
    assert.equal(1, swapchains_made())
  end)

  it("is a pixel short of the framebuffer is not rebuilt for ever #posix", function()
    local setup <close> = loop.open()
    layer.fake { framebuffer_size = { 2732, 8 }, current_extent = { 2731, 8 } }
    loop.present(setup.swapchain, 10)
    assert.same({ 2731, 8 }, { setup.swapchain:extent() })
    assert.equal(1, swapchains_made())
  end)
end)

describe("an out-of-date swapchain", function()
  it("is replaced through oldSwapchain, within the same acquire", function()
    local setup <close> = loop.open()
    local old = setup.swapchain:handle()
    layer.fail("vkAcquireNextImageKHR", "out_of_date")
    assert.is_true(loop.turn(setup.swapchain))
    assert.equal(old, layer.last("vkCreateSwapchainKHR").old_swapchain)
    assert.same({ setup.swapchain:handle() }, layer.last("vkQueuePresentKHR").swapchains)
  end)

  it("may be followed by two more, and formats and modes are asked for again", function()
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "out_of_date", { times = 3 })
    layer.fake { formats = { "r8g8b8a8_unorm" }, present_modes = { "fifo" } }
    loop.present(setup.swapchain)
    assert.equal(3, swapchains_made())
    local config = setup.swapchain:config()
    assert.same({ "r8g8b8a8_unorm", "fifo" }, { config.format, config.present_mode })
  end)

  for _, name in ipairs { "vkAcquireNextImageKHR", "vkCreateSwapchainKHR" } do
    it("is retried a bounded number of times when " .. name .. " keeps saying so", function()
      local setup <close> = loop.open()
      layer.fail("vkAcquireNextImageKHR", "out_of_date")
      layer.fail(name, "out_of_date", ALWAYS)
      assert.same({ nil, "out_of_date" }, { loop.turn(setup.swapchain) })
      assert.is_true(swapchains_made() <= 16)
      layer.heal()
      loop.present(setup.swapchain)
    end)
  end

  it("gave no image, so no fence is left reset without a submission", function()
    local setup <close> = loop.open { frames_in_flight = 1 }
    for _ = 1, 3 do
      layer.fail("vkAcquireNextImageKHR", "out_of_date")
      loop.present(setup.swapchain, 2)
    end
    local unsubmitted = {}
    for _, call in ipairs(layer.calls()) do
      if call.name == "vkResetFences" then unsubmitted[call.fences[1]] = true end
      if call.name == "vkQueueSubmit" and call.fence then unsubmitted[call.fence] = nil end
      if call.name == "vkWaitForFences" then assert.is_nil(unsubmitted[call.fences[1]]) end
    end
    assert.is_true(layer.count "vkResetFences" >= 6)
  end)

  it("drops the frame if it is the present that says so", function()
    local setup <close> = loop.open()
    layer.fail("vkQueuePresentKHR", "out_of_date")
    assert.same({ nil, "out_of_date" }, { loop.turn(setup.swapchain) })
    assert.is_true(loop.turn(setup.swapchain))
    assert.equal(1, swapchains_made())
  end)

  it("is left to the script with auto_recreate = false", function()
    layer.fake { current_extent = { 100, 100 } }
    local setup <close> = loop.open { auto_recreate = false }
    layer.fake { current_extent = { 140, 90 } }
    for _ = 1, 3 do
      local frame, message, code = setup.swapchain:acquire()
      assert.same({ nil, "out_of_date" }, { frame, code })
      assert.matches("recreate", message)
    end
    assert.equal(0, swapchains_made())
    assert.is_true(setup.swapchain:recreate())
    assert.is_true(loop.turn(setup.swapchain))
    assert.same({ 140, 90 }, { setup.swapchain:extent() })
  end)
end)

describe("a suboptimal swapchain", function()
  it("did give an image, which is presented before the rebuild", function()
    local setup <close> = loop.open()
    local old = setup.swapchain:handle()
    layer.fail("vkAcquireNextImageKHR", "suboptimal")
    assert.is_true(loop.turn(setup.swapchain))
    assert.same({ old }, layer.last("vkQueuePresentKHR").swapchains)
    assert.equal(0, swapchains_made())
    assert.is_true(loop.turn(setup.swapchain))
    assert.equal(1, swapchains_made())
  end)

  for _, name in ipairs { "vkAcquireNextImageKHR", "vkQueuePresentKHR" } do
    it("in every " .. name .. " is rebuilt once, and again only after a change", function()
      layer.fake { current_extent = { 100, 100 } }
      local setup <close> = loop.open()
      layer.fail(name, "suboptimal", ALWAYS)
      assert.same({}, loop.present(setup.swapchain, 20))
      assert.equal(1, swapchains_made())
      layer.fake { current_extent = { 130, 100 } }
      loop.present(setup.swapchain, 20)
      assert.same({ 130, 100 }, { setup.swapchain:extent() })
      assert.is_true(swapchains_made() <= 3)
    end)
  end
end)

describe("a failed creation with oldSwapchain", function()
  it("has retired the old one, which is destroyed before a try without it", function()
    local setup <close> = loop.open()
    local old = setup.swapchain:handle()
    layer.fail("vkAcquireNextImageKHR", "out_of_date")
    layer.fail("vkCreateSwapchainKHR", "native_window_in_use")
    assert.is_true(loop.turn(setup.swapchain))
    local first, destruction, second =
      table.unpack(layer.calls("vkCreateSwapchainKHR", "vkDestroySwapchainKHR"))
    assert.same({ old, "native_window_in_use" }, { first.old_swapchain, first.result })
    assert.same({ "swapchain", old }, { destruction.destroyed, destruction.handle })
    assert.same({ nil, "success" }, { second.old_swapchain, second.result })
  end)
end)

describe("images in an irregular order", function()
  for frames_in_flight = 1, 3 do
    it(("each have a present semaphore of their own, with %d in flight"):format(frames_in_flight), function()
      layer.fake { image_order = { 0, 1, 0, 1, 0, 0, 3, 2, 2, 1, 3, 0, 2 }, image_count = 4, capture = true }
      local setup <close> = loop.open { frames_in_flight = frames_in_flight }
      for step = 1, 26 do
        loop.present(setup.swapchain, 1, function(frame)
          frame:clear(step / 255, 0, 0)
        end)
        assert.near(step / 255, layer.presented():texel(5, 5), 0.6 / 255)
      end
      local image_of, semaphores = {}, 0
      for _, present in ipairs(layer.calls "vkQueuePresentKHR") do
        local semaphore, image = present.waits[1], present.indices[1]
        if not image_of[semaphore] then semaphores = semaphores + 1 end
        assert.equal(image_of[semaphore] or image, image)
        image_of[semaphore] = image
      end
      assert.equal(4, semaphores)
    end)
  end
end)

describe("an acquire without an image", function()
  for _, result in ipairs { "timeout", "not_ready" } do
    it("is a timeout when the driver answers " .. result, function()
      local setup <close> = loop.open()
      layer.fail("vkAcquireNextImageKHR", result, ALWAYS)
      local frame, _, code = setup.swapchain:acquire(0.02)
      assert.same({ nil, "timeout" }, { frame, code })
      assert.equal(0, layer.count("vkQueueSubmit", "vkQueuePresentKHR", "vkCreateSwapchainKHR"))
      layer.heal()
      loop.present(setup.swapchain, 5)
    end)
  end

  it("is a timeout when an earlier frame is still being drawn", function()
    local setup <close> = loop.open { frames_in_flight = 1 }
    layer.fail("vkWaitForFences", "timeout", ALWAYS)
    layer.fail("vkGetFenceStatus", "not_ready", ALWAYS)
    assert.equal("timeout", select(3, setup.swapchain:acquire(0.02)))
    layer.heal()
    loop.present(setup.swapchain, 3)
  end)

  it("asks the driver for no more time than it was given", function()
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "timeout", ALWAYS)
    setup.swapchain:acquire(0.05)
    local asked = 0
    for _, call in ipairs(layer.calls "vkAcquireNextImageKHR") do
      asked = asked + call.timeout
    end
    assert.is_true(asked <= 0.051, asked)
  end)
end)

describe("frames that are acquired and dropped", function()
  for name, drop in pairs {
    ["by discard"] = function(frame)
      frame:discard()
    end,
    ["by acquiring again"] = function() end,
  } do
    for kind, fakes in pairs { real = {}, virtual = { virtual = true } } do
      it(("%s never use up a %s swapchain's images"):format(name, kind), function()
        layer.fake(fakes)
        local setup <close> = loop.open()
        for _ = 1, 30 do
          local frame = assert(setup.swapchain:acquire())
          frame:clear(1, 0, 0)
          drop(frame)
        end
        assert.equal(0, layer.count "vkQueuePresentKHR")
        loop.present(setup.swapchain, 5)
      end)
    end
  end

  it("do not outlast a resize", function()
    layer.fake { current_extent = { 100, 100 } }
    local setup <close> = loop.open()
    assert(setup.swapchain:acquire()):discard()
    layer.fake { current_extent = { 70, 50 } }
    loop.present(setup.swapchain, 5)
    assert.same({ 70, 50 }, { setup.swapchain:extent() })
  end)
end)

describe("a present fence that never signals", function()
  it("holds up neither frames, nor rebuilding, nor the finalizer for ever #lavapipe", function()
    layer.fake {
      instance_extensions = { "VK_EXT_surface_maintenance1" },
      extensions = { "VK_EXT_swapchain_maintenance1" },
    }
    local setup = loop.open()
    layer.fake { stuck_present_fences = true }
    loop.present(setup.swapchain, 6)
    assert.is_table(layer.calls("vkQueuePresentKHR")[1].fences)
    assert(setup.swapchain:recreate())
    loop.present(setup.swapchain, 2)
    setup = nil -- luacheck: ignore 311
    helpers.collect()
    assert.same({}, layer.live())
    local waited = 0
    for _, call in ipairs(layer.calls "vkWaitForFences") do
      if call.result == "timeout" then waited = waited + call.timeout end
    end
    assert.is_true(waited < 10, waited)
  end)
end)

describe("a lost surface", function()
  for _, name in ipairs { "vkAcquireNextImageKHR", "vkQueuePresentKHR", "vkCreateSwapchainKHR" } do
    it("is replaced by a new surface when " .. name .. " reports it", function()
      local setup <close> = loop.open()
      local surface, old = setup.surface, loop.driver_surface(setup.swapchain)
      layer.fail(name, "surface_lost")
      if name == "vkCreateSwapchainKHR" then layer.fail("vkAcquireNextImageKHR", "out_of_date") end
      loop.present(setup.swapchain, 3)
      assert.equal(surface, setup.swapchain:surface())
      local new = loop.driver_surface(setup.swapchain)
      assert.are_not.equal(old, new)
      assert.equal(old, layer.last("vkDestroySurfaceKHR").handle)
      assert.equal(new, layer.last("vkGetPhysicalDeviceSurfaceSupportKHR").surface)
      assert.equal(1, layer.live().surface)
    end)
  end

  for outcome, change in pairs { accepted = { present_mode = "fifo" }, refused = { format = "r8_unorm" } } do
    it("that still answers queries is replaced after a configure that is " .. outcome, function()
      layer.fake { lost_surfaces_answer = true }
      local setup <close> = loop.open()
      local old = loop.driver_surface(setup.swapchain)
      layer.fail("vkQueuePresentKHR", "surface_lost")
      assert.same({ nil, "surface_lost" }, { loop.turn(setup.swapchain) })
      assert.equal(outcome == "accepted", setup.swapchain:configure(change) ~= nil)
      assert.are_not.equal(old, loop.driver_surface(setup.swapchain))
    end)
  end

  it("is an error, not a loop, if every new one is lost too", function()
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "surface_lost", ALWAYS)
    assert.matches("surface", error_of(loop.present, setup.swapchain))
    assert.is_true(layer.count "vkDestroySurfaceKHR" <= 16)
  end)

  -- Wine itself does not survive a failure to create a surface.
  it("is an error if no new one can be made #posix", function()
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    for _, system in ipairs { "Xlib", "Xcb", "Wayland" } do
      layer.fail(("vkCreate%sSurfaceKHR"):format(system), "out_of_host_memory", ALWAYS)
    end
    for _ = 1, 2 do
      assert.matches("surface", error_of(loop.turn, setup.swapchain))
    end
  end)

  it("is an error if the device cannot present to the new one", function()
    layer.fake { queue_families = { { "graphics", present = true } } }
    local setup <close> = loop.open()
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    layer.fake { queue_families = { { "graphics" } } }
    assert.matches("present", error_of(loop.present, setup.swapchain))
    assert.equal(0, swapchains_made())
  end)
end)

describe("a lost device", function()
  for _, name in ipairs { "vkWaitForFences", "vkAcquireNextImageKHR", "vkQueueSubmit", "vkQueuePresentKHR" } do
    it("in " .. name .. " is an error, and teardown frees everything", function()
      local setup = loop.open { frames_in_flight = 1 }
      assert.is_false(setup.device:is_lost())
      layer.fail(name, "device_lost")
      assert.matches("device.*lost", error_of(loop.present, setup.swapchain, 3))
      assert.is_true(setup.device:is_lost())
      assert.matches("device.*lost", error_of(setup.swapchain.acquire, setup.swapchain))
      assert.equal("device_lost", select(3, setup.device:wait_idle()))
      assert.equal("device_lost", select(3, setup.swapchain:recreate()))
      setup:destroy()
      assert.same({}, layer.live())
    end)
  end

  it("can be replaced by a new device for the same surface", function()
    local setup <close> = loop.open()
    layer.fail("vkQueueSubmit", "device_lost")
    error_of(loop.present, setup.swapchain, 2)
    local device <close> = assert(setup.instance:create_device { surface = setup.surface })
    loop.present(assert(device:create_swapchain { surface = setup.surface }), 3)
  end)
end)
