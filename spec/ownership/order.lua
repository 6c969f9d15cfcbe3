-- Judges the order in which the driver and GLFW saw things come and go, from the test layer's log alone.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"

local order = {}

local PARENTS = { "window", "instance", "surface", "device" }

-- The log does not say which window a surface is for, so call this after making one. Under Wine the layer
-- does not see GLFW.
function order.tie_newest_surface(window)
  if helpers.is_windows then return end
  local calls = layer.calls()
  for position = #calls, 1, -1 do
    if calls[position].created == "surface" then
      calls[position].window = window:handle()
      return
    end
  end
  error("no surface was created")
end

local function key(call, type, handle)
  return ("%s %x of process %d"):format(type, handle, call.pid)
end

local function parents_of(call, living)
  local parents = {}
  for _, type in ipairs(PARENTS) do
    if call[type] then
      local parent = key(call, type, call[type])
      assert(living[parent], ("%s used %s, which was gone"):format(call.name, parent))
      parents[parent] = true
    end
  end
  return parents
end

local function check_destruction(call, living)
  local victim = key(call, call.destroyed, call.handle)
  assert(living[victim], victim .. " was destroyed twice")
  living[victim] = nil
  for other, parents in pairs(living) do
    assert(not parents[victim], ("%s was destroyed before %s, which needs it"):format(victim, other))
  end
end

-- Raises unless everything was destroyed once, and after all that needed it. Gives how many of each type.
function order.check()
  local living, destroyed = {}, {}
  for _, call in ipairs(layer.calls()) do
    local parents = parents_of(call, living)
    if call.created then living[key(call, call.created, call.handle)] = parents end
    if call.destroyed then
      check_destruction(call, living)
      destroyed[call.destroyed] = (destroyed[call.destroyed] or 0) + 1
    end
  end
  assert(not next(living), tostring(next(living)) .. " was never destroyed")
  return destroyed
end

-- Each number from 0 to one less than the factorial of the length gives another order.
function order.permutation(list, number)
  local left, chosen = { table.unpack(list) }, {}
  for count = #left, 1, -1 do
    chosen[#chosen + 1] = table.remove(left, number % count + 1)
    number = number // count
  end
  return chosen
end

return order
