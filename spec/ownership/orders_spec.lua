local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local ORDERS = 720

local function destroy_in_order(types)
  local objects, dead = world.complete(), {}
  order.tie_newest_surface(objects.window)
  world.draw(objects.swapchain)
  local texture = assert(objects.device:create_texture { width = 1, height = 1, data = "rgba" })
  assert(world.open_frame(objects.swapchain):draw(texture))
  for _, victim in ipairs(types) do
    objects[victim]:destroy()
    for _, type in ipairs(world.TYPES) do
      dead[type] = dead[type] or type == victim or world.needs(type, victim)
      assert.equal(not dead[type], objects[type]:is_alive(), ("the %s after the %s"):format(type, victim))
      assert.equal(dead[type] and 0 or 1, vkp.objects()[type])
    end
    assert.equal(not dead.device, texture:is_alive())
    if not dead.swapchain then world.draw(objects.swapchain) end
  end
  assert.equal(1, order.check().device)
  assert.same({}, layer.take_messages())
  layer.clear_calls()
end

local function try_orders(stride)
  local tried = {}
  for number = 0, ORDERS - 1, stride do
    local types = order.permutation(world.TYPES, number)
    local name = table.concat(types, ", ")
    assert.is_nil(tried[name])
    tried[name] = true
    local passed, why = pcall(destroy_in_order, types)
    if not passed then error(("in the order %s: %s"):format(name, why), 0) end
  end
end

describe(
  "destroying the six objects, with a frame in flight and another open that drew a texture,",
  function()
    it("is safe in a sample of orders, in which each comes first", function()
      try_orders(61)
    end)

    it("is safe in all 720 orders #slow", function()
      try_orders(1)
    end)
  end
)
