-- Random programs, run against the module and against a model of the ownership rules.
local calls = require "spec.ownership.calls"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local MOST =
  { window = 3, instance = 2, surface = 5, device = 3, queue = 3, swapchain = 4, texture = 3, shader = 1 }

-- Wine has no compiler for a shader.
local TYPES = { "texture", table.unpack(world.TYPES) }
if not helpers.is_windows then table.insert(TYPES, "shader") end

local IMAGE = { width = 2, height = 2, data = ("rgba"):rep(4) }

-- The model is a list of nodes. A node has `object` until the program drops it, and `cause` once it is dead.
local Model = {}
Model.__index = Model

function Model:add(type, object, needs)
  self[#self + 1] = { type = type, object = object, needs = needs }
  return self[#self]
end

function Model:kill(node, cause, culprit)
  if node.cause then return end
  node.cause, culprit = cause, culprit or node.type
  for _, other in ipairs(self) do
    if other.needs[node.type] == node then
      self:kill(other, "destroyed along with its " .. culprit, culprit)
    end
  end
end

function Model:pick(accept)
  local candidates = {}
  for _, node in ipairs(self) do
    if node.object and accept(node) then candidates[#candidates + 1] = node end
  end
  return candidates[math.random(math.max(#candidates, 1))]
end

function Model:pick_living(type, instance)
  return self:pick(function(node)
    return not node.cause
      and node.type == (type or node.type)
      and (not instance or node.needs.instance == instance)
  end)
end

-- What must be alive: what the program holds, and what that needs.
function Model:reachable()
  local reached, counts = {}, {}
  local function reach(node)
    if node.cause or reached[node] then return end
    reached[node], counts[node.type] = true, (counts[node.type] or 0) + 1
    for _, needed in pairs(node.needs) do
      reach(needed)
    end
  end
  for _, node in ipairs(self) do
    if node.object then reach(node) end
  end
  return counts
end

function Model:check_held()
  for _, node in ipairs(self) do
    local alive, message = true, nil
    if node.object then
      alive, message = pcall(node.object.handle, node.object)
    end
    if node.object and (alive ~= node.object:is_alive() or alive ~= not node.cause) then
      error(("the %s should be %s"):format(node.object, node.cause or "alive"))
    end
    if not alive and not message:find(node.type .. " was " .. node.cause, 1, true) then
      error(("'%s' should say '%s'"):format(message, node.cause))
    end
  end
end

-- Each action gives a true value if it found something to act on.
local create, act = {}, {}

function create.window(model)
  return model:add("window", assert(vkp.create_window(world.small())), {})
end

function create.instance(model)
  return model:add("instance", assert(vkp.create_instance()), {})
end

function create.surface(model)
  local window, instance = model:pick_living("window"), model:pick_living("instance")
  if not (window and instance) then return end
  local surface = assert(instance.object:create_surface(window.object))
  order.tie_newest_surface(window.object)
  return model:add("surface", surface, { window = window, instance = instance })
end

function create.device(model)
  local instance = model:pick_living("instance")
  local surface = instance and model:pick_living("surface", instance)
  if not instance then return end
  local device = assert(instance.object:create_device { surface = surface and surface.object })
  return model:add("device", device, { instance = instance })
end

function create.queue(model)
  local device = model:pick_living("device")
  if not device then return end
  local queue = assert(device.object:queue("graphics"))
  local held = model:pick(function(node)
    return node.type == "queue" and node.needs.device == device and not node.cause
  end)
  assert(not held or rawequal(held.object, queue), "one queue has two userdata")
  return held or model:add("queue", queue, { device = device })
end

function create.swapchain(model)
  local device = model:pick_living("device")
  local surface = device and model:pick_living("surface", device.needs.instance)
  if not surface then return end
  for _, node in ipairs(model) do
    if node.type == "swapchain" and node.needs.surface.needs.window == surface.needs.window then
      model:kill(node, "replaced")
    end
  end
  local swapchain = assert(device.object:create_swapchain { surface = surface.object })
  return model:add("swapchain", swapchain, { surface = surface, device = device })
end

function create.texture(model)
  local device = model:pick_living("device")
  return device and model:add("texture", assert(device.object:create_texture(IMAGE)), { device = device })
end

function create.shader(model)
  local device = model:pick_living("device")
  return device
    and model:add("shader", assert(device.object:create_shader(calls.SHADER)), { device = device })
end

function act.destroy(model)
  local node = math.random(4) > 1 and model:pick_living() or model:pick(type)
  if not node then return end
  node.object:destroy()
  model:kill(node, "destroyed by the script")
  return true
end

function act.close(model)
  local node = model:pick_living()
  if not node then return end
  local _ <close> = node.object
  model:kill(node, "destroyed by the script")
  return true
end

function act.drop(model)
  local node = model:pick_living()
  if node then node.object = nil end
  return node
end

-- An accessor gives back what the program may have dropped.
function act.regain(model)
  local node = model:pick_living()
  for _, type in ipairs(world.TYPES) do
    local needed = node and node.needs[type]
    if needed then
      local object = node.object[type](node.object)
      assert(not needed.object or rawequal(needed.object, object), "an accessor gave another userdata")
      needed.object = object
    end
  end
  return node and next(node.needs)
end

function act.step()
  collectgarbage("step", 1 << math.random(0, 12))
  return true
end

function act.collect(model)
  helpers.collect()
  local expected, seen = model:reachable(), layer.live()
  assert.same(expected, world.counts())
  for _, type in ipairs { "instance", "surface", "device", not helpers.is_windows and "window" or nil } do
    assert.equal(expected[type], seen[type], type)
  end
  return true
end

function act.draw(model)
  local node = model:pick_living("swapchain")
  if not node then return end
  vkp.poll()
  local frame = world.open_frame(node.object)
  local function pick_own(type)
    local other = model:pick(function(candidate)
      return candidate.type == type and not candidate.cause and candidate.needs.device == node.needs.device
    end)
    return other and other.object
  end
  local texture, shader = pick_own("texture"), pick_own("shader")
  if shader then assert(frame:shade(shader, 0, texture)) end
  if texture then assert(frame:draw(texture, 0, 0) and (math.random(2) > 1 or texture:update(IMAGE))) end
  if math.random(3) > 1 then assert(frame:present()) end
  return true
end

function act.create(model)
  local type = TYPES[math.random(#TYPES)]
  return (model:reachable()[type] or 0) < MOST[type] and create[type](model)
end

local WEIGHTS = { create = 26, draw = 8, drop = 3, regain = 3, destroy = 2, close = 1, step = 2, collect = 1 }
local MENU = {}
for name, weight in pairs(WEIGHTS) do
  for _ = 1, weight do
    MENU[#MENU + 1] = name
  end
end
table.sort(MENU)

local function run_program(seed, steps)
  local model, done = setmetatable({}, Model), {}
  math.randomseed(seed)
  for step = 1, steps do
    local name = MENU[math.random(#MENU)]
    local passed, why = pcall(function()
      done[name] = act[name](model) and true or done[name]
      model:check_held()
    end)
    if not passed then error(("seed %d, step %d (%s): %s"):format(seed, step, name, why), 0) end
  end
  for name in pairs(WEIGHTS) do
    assert(done[name], ("seed %d never did '%s'"):format(seed, name))
  end
end

local function check_program(mode, seed, steps)
  local usual_mode = collectgarbage(mode)
  helpers.defer(function()
    collectgarbage(usual_mode)
  end)
  run_program(seed, steps)
  helpers.collect()
  assert.same({}, world.counts())
  local destroyed = order.check()
  assert.is_true(destroyed.instance > 1 and destroyed.device > 2 and destroyed.swapchain > 2)
  assert.is_true(destroyed.descriptor_pool > 2 and destroyed.pipeline > 0)
end

describe("a random program", function()
  for number, mode in ipairs { "incremental", "generational" } do
    it(("obeys the ownership rules with the %s collector"):format(mode), function()
      check_program(mode, number, 500)
    end)

    for seed = number * 100 + 1, number * 100 + 10 do
      it(("obeys them with the %s collector and seed %d #slow"):format(mode, seed), function()
        check_program(mode, seed, 1000)
      end)
    end
  end
end)
