-- Rebuilding never stalls the device, and what is retired does not pile up.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"

local MOST_SWAPCHAINS = 10

local DRIVERS = {
  ["without present fences"] = { without_extensions = { "VK_EXT_swapchain_maintenance1" } },
  ["with present fences"] = {
    instance_extensions = { "VK_EXT_surface_maintenance1" },
    extensions = { "VK_EXT_swapchain_maintenance1" },
  },
}

for driver, fakes in pairs(DRIVERS) do
  describe("generations " .. driver, function()
    local function open(options)
      layer.fake(fakes)
      layer.fake { current_extent = { 100, 100 } }
      return loop.open(options)
    end

    it("never wait for the device or a queue to be idle, nor without a bound", function()
      local setup <close> = open()
      for step = 1, 30 do
        layer.fake { current_extent = { 100 + step, 100 } }
        loop.present(setup.swapchain, step % 3 + 1)
      end
      assert(setup.swapchain:configure { format = "b8g8r8a8_unorm" })
      assert(setup.swapchain:recreate())
      loop.present(setup.swapchain, 2, function(frame)
        assert(frame:read())
      end)
      assert.equal(32, layer.count "vkCreateSwapchainKHR")
      assert.same({}, layer.calls("vkDeviceWaitIdle", "vkQueueWaitIdle"))
      for _, wait in ipairs(layer.calls("vkWaitForFences", "vkAcquireNextImageKHR")) do
        assert.is_true(wait.timeout <= 60, wait.name)
      end
    end)

    for frames_between = 0, 1 do
      it(
        ("are bounded with %d frames between rebuilds, and all freed later"):format(frames_between),
        function()
          local setup <close> = open()
          local function rebuild_and_settle()
            for _ = 1, 20 do
              assert(setup.swapchain:recreate())
              loop.present(setup.swapchain, frames_between)
              assert.is_true(layer.live().swapchain <= MOST_SWAPCHAINS)
            end
            loop.present(setup.swapchain, 20)
            return layer.live()
          end
          local settled = rebuild_and_settle()
          assert.equal(1, settled.swapchain)
          assert.same(settled, rebuild_and_settle())
        end
      )
    end

    it("are kept while their frames are unfinished", function()
      local setup <close> = open { frames_in_flight = 3 }
      layer.fail("vkGetFenceStatus", "not_ready", { times = math.huge })
      layer.fail("vkWaitForFences", "timeout", { times = math.huge })
      layer.fake { current_extent = { 90, 90 } }
      setup.swapchain:acquire(0.01)
      assert.equal(0, layer.count "vkDestroySwapchainKHR")
      layer.heal()
      loop.present(setup.swapchain, 20)
      assert.equal(1, layer.count "vkDestroySwapchainKHR")
    end)
  end)
end

describe("frames_in_flight", function()
  for _, count in ipairs { 1, 2, 3, 8 } do
    it(("= %d is how far submissions run ahead of waits"):format(count), function()
      local setup <close> = loop.open { frames_in_flight = count }
      loop.present(setup.swapchain, 24)
      local fences = helpers.pluck(layer.calls "vkQueueSubmit", "fence")
      assert.equal(24, #fences)
      for position = count + 1, #fences do
        local recent = table.move(fences, position - count + 1, position - 1, 1, {})
        assert.is_false(helpers.contains(recent, fences[position]))
        assert.equal(fences[position - count], fences[position])
      end
    end)
  end

  it("can change while frames are in flight", function()
    local setup <close> = loop.open()
    for _, count in ipairs { 8, 1, 3 } do
      assert(setup.swapchain:configure { frames_in_flight = count })
      loop.present(setup.swapchain, 10)
      assert.equal(count, setup.swapchain:config().frames_in_flight)
    end
  end)
end)
