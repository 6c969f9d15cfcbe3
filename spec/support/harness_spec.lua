-- The other specs are worth only as much as the harness notices.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"

describe("the test layer #posix", function()
  local function offend(fault)
    layer.fake { capture = true, current_extent = { 64, 64 } }
    local options = process.with_preloads { env = { ASAN_OPTIONS = "detect_leaks=0" } }
    local result = process.run({ helpers.build .. "/spec/offender", fault }, options)
    assert.equal(0, result.status, result.stderr)
    return table.concat(helpers.pluck(layer.take_messages(), "id"), " "), layer.live(result.pid)
  end

  it("has nothing to say about a correct program, and captures its picture", function()
    local messages, live = offend "none"
    assert.equal("", messages)
    assert.same({}, live)
    assert.same({ 1, 0.2, 0, 1 }, { layer.presented():texel(63, 63) })
  end)

  it("hears synchronization validation", function()
    assert.matches("SYNC-HAZARD-WRITE-AFTER-WRITE", offend "hazard", 1, true)
  end)

  it("complains of a present semaphore for each frame in flight", function()
    assert.matches("layer-present-semaphore-reused", offend "shared-semaphore", 1, true)
  end)

  it("hears of an extent that the surface never reported", function()
    assert.matches("VUID-VkSwapchainCreateInfoKHR-", offend "wrong-extent", 1, true)
  end)

  it("hears what is said as an instance is destroyed, and counts what is left", function()
    local messages, live = offend "leaked-surface"
    assert.matches("VUID-vkDestroyInstance", messages, 1, true)
    assert.same({ surface = 1 }, live)
  end)
end)

describe("the harness #posix", function()
  it("fails the specs that leak or offend validation, and only those", function()
    local dir = helpers.temp_dir()
    local path = helpers.write_file(
      dir .. "/inner_spec.lua",
      [[
      local layer, vkp = require "spec.support.layer", require "vkpresent"
      local kept
      it("leaks", function() kept = assert(vkp.create_instance()) end)
      it("drops", function() assert(vkp.open { width = 32, height = 32 }) end)
      it("offends", function()
        local offender = require("spec.support.helpers").build .. "/spec/offender"
        layer.fake { current_extent = { 64, 64 } }
        require("spec.support.process").output { offender, "hazard" }
      end)
      it("is clean", function() end)
      ]]
    )
    local options = process.with_preloads { env = { VKPRESENT_LAYER_CHANNEL = dir .. "/channel" } }
    local result = process.run({ "sh", "-c", 'exec lua5.4 "$(command -v busted)" "$0"', path }, options)
    assert.equal(1, result.status, result.stderr)
    assert.matches("after 'leaks':.-left alive in the driver: 1 instance", result.stdout)
    assert.matches("left alive in vkpresent: 1 instance", result.stdout)
    assert.matches("after 'offends':\nSYNC%-HAZARD", result.stdout)
    assert.matches("/ 2 errors", result.stdout)
  end)
end)
