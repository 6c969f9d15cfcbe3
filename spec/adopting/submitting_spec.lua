-- A renderer that makes its own submissions: see spec/support/adopting/submitter.c.
local foreign = require "spec.adopting.foreign"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local world = require "spec.ownership.world"

local acquire = pictures.acquire
local MAGENTA = { 255, 0, 255, 255 }
local UNDEFINED, GENERAL, ATTACHMENT, TRANSFER_DST, PRESENT_SRC = 0, 1, 2, 7, 1000001002
local NO_FAMILY = 0xFFFFFFFF

local FAMILIES = { { "graphics", "compute", present = true, count = 2 }, { "compute" } }
local QUEUES = { ["our queue"] = { 0, 0 }, ["another queue"] = { 0, 1 }, ["another family"] = { 1, 0 } }

local function open(queue, options, adoption)
  options = options or {}
  options.device = assert(foreign.adopted_device({}, adoption))
  return pictures.open(options), require("submitter").new(options.device, table.unpack(queue))
end

describe("a renderer that submits for itself #posix", function()
  before_each(function()
    layer.fake { queue_families = FAMILIES }
  end)

  for name, queue in pairs(QUEUES) do
    describe("to " .. name, function()
      it("draws between vkpresent's own calls, in each layout", function()
        layer.fake { capture = true }
        local setup <close>, renderer = open(queue)
        for _, layout in ipairs { GENERAL, ATTACHMENT, TRANSFER_DST, PRESENT_SRC } do
          local frame = acquire(setup.swapchain)
          local submitted, loan = renderer:paint(frame, layout)
          assert.same(
            { true, UNDEFINED, queue[1] == 0 and NO_FAMILY or 0 },
            { submitted, loan.layout, loan.owner_family }
          )
          assert(frame:blit(pictures.plain(2, 2, pictures.RED), 0, 0))
          assert.equal(layout, select(2, renderer:paint(frame, layout, "pass on", 1)).layout)
          assert(frame:blit(pictures.plain(2, 2, pictures.BLUE), 2, 0))
          assert(frame:fill(4, 0, 2, 2, 0, 1, 0))
          assert(renderer:paint(frame, layout, "pass on", 2))
          assert(frame:present())
          local image = pictures.presented()
          for x, color in ipairs { pictures.RED, pictures.BLUE, pictures.GREEN, MAGENTA } do
            assert.same(color, pictures.pixel(image, x * 2 - 1, 0))
          end
        end
      end)

      it("may have its frame read, discarded, rebuilt or destroyed, or go itself", function()
        local setup <close>, renderer = open(queue)
        local function painted()
          local frame = acquire(setup.swapchain)
          assert(renderer:paint(frame, GENERAL))
          return frame
        end
        pictures.assert_plain(MAGENTA, painted():read())
        painted():discard()
        assert(painted():present())
        painted()
        assert(setup.swapchain:recreate())
        local frame = painted()
        renderer:destroy()
        pictures.assert_plain(MAGENTA, frame:read())
        renderer = require("submitter").new(setup.device, table.unpack(queue))
        painted()
      end)

      it("gets a blank frame in black, unless it says that it covers the image", function()
        local setup <close>, renderer = open(queue)
        for _ = 1, 6 do
          world.draw(setup.swapchain)
        end
        local frame = acquire(setup.swapchain)
        assert.equal(PRESENT_SRC, select(2, renderer:paint(frame, PRESENT_SRC, "pass on")).layout)
        pictures.assert_plain(pictures.BLACK, frame:read())
      end)

      it("leaves a blank frame that still presents when it declines", function()
        local setup <close>, renderer = open(queue)
        for _, draws_first in ipairs { false, true } do
          local frame = acquire(setup.swapchain)
          if draws_first then frame:clear(1, 1, 1) end
          assert.is_false((renderer:paint(frame, ATTACHMENT, "decline")))
          pictures.assert_plain(pictures.BLACK, frame:read())
          assert(frame:present())
        end
      end)
    end)
  end

  it("must cover a blank frame that cannot be cleared", function()
    local setup <close>, renderer = open(QUEUES["our queue"], { usage = "transfer_src" })
    local frame = acquire(setup.swapchain)
    local problem = world.error_of(renderer.paint, renderer, frame, GENERAL, "pass on")
    assert.matches("covers_image.*transfer_dst", problem)
    assert(frame:present())
  end)

  it("is chained by semaphores from the acquire to the present, with no wait on the CPU", function()
    local setup <close>, renderer = open(QUEUES["another queue"])
    for _, submissions in ipairs { 2, 3 } do
      layer.clear_calls()
      local frame = acquire(setup.swapchain)
      local semaphore, waits = layer.last("vkAcquireNextImageKHR").semaphore, layer.count "vkWaitForFences"
      if submissions == 3 then frame:clear(1, 1, 1) end
      assert(renderer:paint(frame, ATTACHMENT))
      assert(frame:present())
      assert.equal(submissions, layer.count "vkQueueSubmit")
      for _, call in ipairs(layer.calls "vkQueueSubmit") do
        assert.same({ semaphore }, call.waits)
        semaphore = call.signals[1]
      end
      assert.same({ semaphore }, layer.last("vkQueuePresentKHR").waits)
      assert.equal(waits, layer.count "vkWaitForFences")
    end
  end)

  it("finds our half of each ownership transfer", function()
    local setup <close>, renderer = open(QUEUES["another family"])
    assert(renderer:paint(world.open_frame(setup.swapchain), GENERAL))
    local transfers = {}
    for _, call in ipairs(layer.calls "vkCmdPipelineBarrier") do
      local barrier = call.barriers[1]
      if barrier.from_family then
        transfers[#transfers + 1] = barrier.from_family .. " to " .. barrier.to_family
      end
    end
    assert.same({ "0 to 1", "0 to 1", "1 to 0", "1 to 0" }, transfers)
  end)

  it("is told what it cannot have, and the frame goes on", function()
    layer.fake { queue_families = { { "graphics" }, { "compute" }, { "transfer", present = true } } }
    local queues = { graphics = { family = 0 }, present = { family = 2 } }
    local setup <close>, renderer = open({ 1, 0 }, { usage = "transfer_dst" }, { queues = queues })
    local frame = acquire(setup.swapchain)
    assert.matches("the usage color_attachment", world.error_of(renderer.paint, renderer, frame, ATTACHMENT))
    assert.matches("layout must be", world.error_of(renderer.paint, renderer, frame, UNDEFINED))
    assert.matches('sharing = "exclusive"', world.error_of(renderer.paint, renderer, frame, GENERAL))
    assert(frame:present())
    assert(setup.swapchain:configure { sharing = "exclusive" })
    frame = acquire(setup.swapchain)
    local _, loan = renderer:paint(frame, GENERAL)
    assert.same({ 0, 2 }, { loan.view, loan.usage })
    assert(frame:present())
    local other <close> = pictures.open()
    assert.matches(
      "different device",
      world.error_of(renderer.paint, renderer, acquire(other.swapchain), GENERAL)
    )
  end)

  it("survives each failure of the driver on the way", function()
    for _, name in ipairs { "vkCreateSemaphore", "vkBeginCommandBuffer", "vkEndCommandBuffer", "vkQueueSubmit" } do
      local setup <close>, renderer = open(QUEUES["another queue"])
      local frame = acquire(setup.swapchain)
      assert(frame:clear(1, 1, 1))
      if name == "vkBeginCommandBuffer" then frame:read() end
      layer.fail(name, "out_of_device_memory")
      assert.matches(name, world.error_of(renderer.paint, renderer, frame, GENERAL))
      assert(renderer:paint(frame, GENERAL))
      pictures.assert_plain(MAGENTA, frame:read())
      assert(frame:present())
    end
  end)
end)

describe("a host's queue lock #posix", function()
  local USES = { "vkQueueSubmit", "vkQueuePresentKHR", "vkQueueWaitIdle", "vkDeviceWaitIdle" }

  it("is held around every use of a queue, until the device is gone", function()
    layer.fake { queue_families = { { "graphics" }, { "transfer", present = true } } }
    local setup = pictures.open { sharing = "exclusive" }
    require("submitter").share(setup.device, setup.device:handle())
    layer.clear_calls()
    for _ = 1, 5 do
      world.open_frame(setup.swapchain):read()
      world.draw(setup.swapchain)
      assert(setup.swapchain:recreate())
    end
    assert(setup.queue:wait_idle() and setup.device:wait_idle())
    setup:destroy()
    local calls, seen = layer.calls("vkGetDeviceQueue", table.unpack(USES)), {}
    for at = 2, #calls + 1, 3 do
      assert.same({ "vkGetDeviceQueue", "vkGetDeviceQueue" }, { calls[at - 1].name, calls[at + 1].name })
      assert.same({ calls[at].queue, calls[at].queue }, { calls[at - 1].queue, calls[at + 1].queue })
      seen[calls[at].name] = true
    end
    assert.same({ vkQueueSubmit = true, vkQueuePresentKHR = true, vkQueueWaitIdle = true }, seen)
  end)

  it("can be taken away", function()
    local setup <close> = pictures.open()
    require("submitter").share(setup.device, setup.device:handle())
    require("submitter").share(setup.device)
    layer.clear_calls()
    world.draw(setup.swapchain)
    assert.is_false(helpers.contains(helpers.pluck(layer.calls(), "name"), "vkGetDeviceQueue"))
  end)
end)
