local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local vkp = require "vkpresent"

local EXTENSIONS = { "VK_EXT_swapchain_maintenance1", "VK_KHR_swapchain_maintenance1" }

local function open(options)
  options.width, options.height = 64, 48
  local setup = assert(vkp.open(options))
  return setup, setup.swapchain
end

local function draw(swapchain, count)
  for frame in swapchain:frames { count = count } do
    frame:clear(0, 0.5, 1)
  end
end

-- Gives the mode that the driver was told to use for the next frame.
local function switch(swapchain, mode)
  assert(swapchain:configure { present_mode = mode })
  assert.equal(mode, swapchain:config().present_mode)
  draw(swapchain, 1)
  local told = layer.last("vkQueuePresentKHR").present_modes
  return told and told[1] or layer.last("vkCreateSwapchainKHR").present_mode
end

local function why(swapchain)
  return select(2, swapchain:config())
end

local function fake_maintenance1(modes)
  layer.fake {
    instance_extensions = { "VK_EXT_surface_maintenance1" },
    extensions = { "VK_EXT_swapchain_maintenance1" },
    min_image_count = 2,
    present_modes = { "fifo", "immediate", "mailbox", "fifo_relaxed" },
    present_mode_capabilities = modes or {
      fifo = { min_image_count = 2, compatible_modes = { "immediate", "mailbox" } },
      immediate = { min_image_count = 2, compatible_modes = { "fifo", "mailbox" } },
      mailbox = { min_image_count = 5, compatible_modes = { "fifo", "immediate" } },
      fifo_relaxed = { min_image_count = 2 },
    },
  }
end

describe("a real driver with maintenance1 #maintenance1", function()
  it("keeps one swapchain from fifo to immediate and back #x11 #lavapipe", function()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    draw(swapchain, 3)
    assert.equal("immediate", switch(swapchain, "immediate"))
    draw(swapchain, 3)
    assert.equal("fifo", switch(swapchain, "fifo"))
    assert.equal(1, layer.count("vkCreateSwapchainKHR"))
    assert.equal(0, swapchain:stats().recreations)
  end)

  it("shows each mode's image counts and compatible modes #x11 #lavapipe", function()
    local setup <close> = open {}
    local modes = setup.surface:support(setup.device).present_mode_capabilities
    assert.same({ 3, 4 }, { modes.fifo.min_image_count, modes.mailbox.min_image_count })
    assert.is_true(helpers.contains(modes.fifo.compatible_modes, "immediate"))
  end)

  it("goes from every mode to every other, with the images that each needs", function()
    local setup <close>, swapchain = open { min_image_count = 1 }
    local support = setup.surface:support(setup.device)
    assert.is_true(#support.present_modes > 1)
    for _, from in ipairs(support.present_modes) do
      for _, to in ipairs(support.present_modes) do
        assert.equal(from, switch(swapchain, from))
        assert.equal(to, switch(swapchain, to))
        assert.is_true(swapchain:image_count() >= support.present_mode_capabilities[to].min_image_count)
      end
    end
  end)

  it("frees old generations by their present fences", function()
    local _ <close>, swapchain = open {}
    for _ = 1, 10 do
      draw(swapchain, 2)
      assert.equal(1, #layer.last("vkQueuePresentKHR").fences)
      assert(swapchain:recreate())
    end
    helpers.wait_until(function()
      draw(swapchain, 1)
      return layer.live().swapchain == 1
    end, "the old generations to go")
    assert.equal(0, layer.count("vkDeviceWaitIdle", "vkQueueWaitIdle"))
  end)
end)

describe("with maintenance1", function()
  it("a switch to a compatible mode recreates nothing", function()
    fake_maintenance1()
    local setup <close>, swapchain = open { present_mode = "fifo" }
    assert.matches("_swapchain_maintenance1", table.concat(setup.device:extensions(), " "))
    local images = swapchain:images()
    assert.equal("immediate", switch(swapchain, "immediate"))
    assert.equal("fifo", switch(swapchain, "fifo"))
    assert.equal(1, layer.count("vkCreateSwapchainKHR"))
    assert.same(images, swapchain:images())
  end)

  it("a switch in mid-frame recreates nothing", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    local frame = assert(swapchain:acquire())
    assert(swapchain:configure { present_mode = "immediate" })
    assert(frame:present())
    draw(swapchain, 1)
    assert.same({ "immediate" }, layer.last("vkQueuePresentKHR").present_modes)
    assert.equal(1, layer.count("vkCreateSwapchainKHR"))
  end)

  it("a switch to a mode that needs more images recreates, and says why", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    assert.is_false(helpers.contains(layer.last("vkCreateSwapchainKHR").present_modes, "mailbox"))
    assert.equal("mailbox", switch(swapchain, "mailbox"))
    assert.equal(2, layer.count("vkCreateSwapchainKHR"))
    assert.is_true(swapchain:image_count() >= 5)
    assert.matches("recreate.*image count", why(swapchain).present_mode)
  end)

  it("a swapchain with images enough switches to that mode too", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo", min_image_count = 5 }
    assert.equal("mailbox", switch(swapchain, "mailbox"))
    assert.equal(1, layer.count("vkCreateSwapchainKHR"))
  end)

  it("a switch to an incompatible mode recreates, and says why", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    assert.equal("fifo_relaxed", switch(swapchain, "fifo_relaxed"))
    assert.equal(2, layer.count("vkCreateSwapchainKHR"))
    assert.matches("recreate.*cannot switch", why(swapchain).present_mode)
  end)

  it("a switched mode survives a recreation", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    switch(swapchain, "immediate")
    assert(swapchain:recreate())
    assert.equal("immediate", layer.last("vkCreateSwapchainKHR").present_mode)
  end)

  it("swapchains that are presented together each keep their mode", function()
    fake_maintenance1()
    local first <close> = open { present_mode = "fifo" }
    local second <close> = open { present_mode = "fifo", instance = first.instance, device = first.device }
    assert(second.swapchain:configure { present_mode = "immediate" })
    assert(first.queue:present(assert(first.swapchain:acquire()), (assert(second.swapchain:acquire()))))
    assert.same({ "fifo", "immediate" }, layer.last("vkQueuePresentKHR").present_modes)
  end)

  it("negotiate gives each mode the images that it needs", function()
    fake_maintenance1()
    local setup <close> = open {}
    local support = setup.surface:support(setup.device)
    for mode, count in pairs { fifo = 2, mailbox = 5 } do
      assert.equal(
        count,
        vkp.negotiate(support, { present_mode = mode, min_image_count = 1 }).min_image_count
      )
    end
  end)

  it("a mode whose image counts contradict the surface's gets the surface's", function()
    fake_maintenance1 { fifo = { min_image_count = 2, max_image_count = 2 } }
    layer.fake { min_image_count = 3 }
    local _ <close>, swapchain = open { present_mode = "fifo", min_image_count = 1 }
    draw(swapchain, 2)
    assert.equal(3, layer.last("vkCreateSwapchainKHR").min_image_count)
    assert.is_nil(layer.last("vkCreateSwapchainKHR").present_modes)
  end)

  it("present fences that are slow, but do come, stay in use", function()
    fake_maintenance1()
    local setup <close>, swapchain = open { present_mode = "fifo", frames_in_flight = 1 }
    layer.fake { stuck_present_fences = true }
    draw(swapchain, 1)
    assert(setup.device:wait_idle())
    -- A lost surface frees the generation at once. The waits are for the frame, the queue and the present.
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    layer.fail("vkWaitForFences", "timeout", { nth = 3 })
    layer.fake({ stuck_present_fences = false }, { at = "vkWaitForFences", nth = 3 })
    local fence = layer.last("vkQueuePresentKHR").fences[1]
    layer.clear_calls()
    draw(swapchain, 1)
    local slow_wait = layer.calls("vkWaitForFences")[3]
    assert.same({ { fence }, "timeout" }, { slow_wait.fences, slow_wait.result })
    assert.is_table(layer.last("vkQueuePresentKHR").fences)
  end)

  it("a generation stays until its present fences have signalled", function()
    fake_maintenance1()
    local _ <close>, swapchain = open { present_mode = "fifo" }
    layer.fake { stuck_present_fences = true }
    draw(swapchain, 1)
    assert(swapchain:recreate())
    draw(swapchain, 20)
    assert.equal(2, layer.live().swapchain)
    layer.fake { stuck_present_fences = false }
    draw(swapchain, 2)
    assert.equal(1, layer.live().swapchain)
  end)
end)

describe("without maintenance1", function()
  it("a switch recreates through oldSwapchain, and says why", function()
    layer.fake { without_extensions = EXTENSIONS }
    local setup <close>, swapchain = open { present_mode = "fifo" }
    assert.is_nil(setup.surface:support(setup.device).present_mode_capabilities)
    local first = layer.last("vkCreateSwapchainKHR").handle
    assert.equal("mailbox", switch(swapchain, "mailbox"))
    assert.equal(first, layer.last("vkCreateSwapchainKHR").old_swapchain)
    assert.matches("recreat.*maintenance1", why(swapchain).present_mode)
  end)

  it("old generations are freed without present fences or idle waits", function()
    layer.fake { without_extensions = EXTENSIONS }
    local _ <close>, swapchain = open {}
    draw(swapchain, 2)
    assert(swapchain:recreate())
    helpers.wait_until(function()
      draw(swapchain, 1)
      return layer.live().swapchain == 1
    end, "the old generation to go")
    assert.is_nil(layer.last("vkQueuePresentKHR").fences)
    assert.equal(0, layer.count("vkDeviceWaitIdle", "vkQueueWaitIdle"))
  end)
end)
