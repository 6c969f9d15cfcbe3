-- Only an owner's finalizer destroys a foreign handle here. So the layer's log shows whether anything of ours
-- outlived it, or used it afterwards.
local foreign = require "spec.adopting.foreign"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local process = require "spec.support.process"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local ADOPTED = { "instance", "surface", "device" }
local TYPES = { "instance", "surface", "device", "queue", "swapchain" }

local function destructions()
  return layer.count("vkDestroyInstance", "vkDestroySurfaceKHR", "vkDestroyDevice")
end

local function busy_world()
  local objects = foreign.world()
  world.draw(objects.swapchain)
  world.open_frame(objects.swapchain)
  return objects
end

local function destroy_in_order(number)
  local objects = busy_world()
  for _, victim in ipairs(order.permutation(TYPES, number)) do
    local before = destructions()
    collectgarbage("stop")
    objects[victim]:destroy()
    local after = destructions()
    collectgarbage("restart")
    assert.equal(before, after, "an adopted handle was destroyed")
    helpers.collect()
    for _, type in ipairs(ADOPTED) do
      assert.equal(objects[type]:is_alive() and 1 or nil, layer.live()[type], "the owner of the " .. type)
    end
    if objects.swapchain:is_alive() then world.draw(objects.swapchain) end
  end
  objects.window:destroy()
  assert.equal(1, order.check().device)
  layer.clear_calls()
end

describe("the owner of an adopted handle #posix", function()
  it("goes after our last use, and no later, in a sample of orders", function()
    for number = 0, 119, 13 do
      destroy_in_order(number)
    end
  end)

  it("does so in all 120 orders #slow", function()
    for number = 0, 119 do
      destroy_in_order(number)
    end
  end)

  it("is kept by a swapchain alone, and goes after it when both are dropped", function()
    for _, mode in ipairs { "generational", "incremental" } do
      local previous = collectgarbage(mode)
      local kept = { busy_world().swapchain }
      helpers.collect()
      world.draw(table.remove(kept))
      assert.equal(0, destructions())
      helpers.collect()
      collectgarbage(previous)
      assert.equal(1, order.check().device)
      layer.clear_calls()
    end
  end)

  it("may refer to the adopted object, and both are still collected", function()
    do
      local owner = foreign.instance()
      owner.adopted = assert(foreign.adopt_instance(owner))
    end
    helpers.collect()
    assert.same({ 0, 1 }, { vkp.objects().instance, order.check().instance })
  end)

  it("goes after our last use when the state closes", function()
    layer.fake { keep_loaded = true } -- or what the driver keeps in its globals counts as leaked
    for _, ending in ipairs { "", "error('on purpose')", "os.exit(0, true)" } do
      local result = process.run_lua([[
        local world = require "spec.ownership.world"
        objects = require("spec.adopting.foreign").world()
        world.draw(objects.swapchain)
        world.open_frame(objects.swapchain)
      ]] .. ending)
      assert.equal(ending:find("error") and 1 or 0, result.status, result.stderr)
      assert.equal(1, order.check().swapchain)
      layer.clear_calls()
    end
  end)
end)
