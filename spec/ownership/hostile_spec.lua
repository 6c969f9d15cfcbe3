-- Calls everything with spoilt arguments. Every outcome must be a result or a helpful error.
local calls = require "spec.ownership.calls"
local helpers = require "spec.support.helpers"
local lfs = require "lfs"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local OUR_ERROR = "raised by the spec"

local function any_of(list)
  return list[math.random(list.n or #list)]
end

local function sorted_keys(map)
  local keys = {}
  for key in next, map do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    return tostring(a) < tostring(b)
  end)
  return keys
end

local function cycle()
  local list = {}
  list[1], list.index, list.width = list, list, list
  return list
end

-- No string here leads out of the current directory, or names a platform whose handles are taken on trust.
-- stylua: ignore
local VALUES = table.pack(
  nil, true, false, print, coroutine.create(print), io.stderr,
  0, 1, -1, 2, 9, 65, 255, 16385, 1 << 31, (1 << 32) + 1, math.maxinteger, math.mininteger,
  -0.0, 0.5, 1e-320, 1e39, -1e39, 2.0 ^ 63, 1e308, math.huge, -math.huge, 0 / 0,
  "", "1", "1.3", "fifo", "fifo\0", "\0", "%s%s%n", "\27[2J", "\255\254", ("é"):rep(150), ("x"):rep(100000),
  {}, { {} }, { 1, 2, 3 }, { "fifo", nil, "mailbox" }, { [0] = 1 }, { [true] = 1 }, { ["a\0b"] = 1 },
  { [math.maxinteger] = "fifo" }, { index = 0 / 0 }, { width = -1, height = 1 << 40 }, cycle(),
  { ("a"):rep(1025):byte(1, -1) }
)

local OPTION_GROUPS = {
  ["vkp.create_window"] = "window",
  ["vkp.create_instance"] = "instance",
  ["vkp.open"] = "open",
  ["vkp.compare"] = "open",
  ["vkp.negotiate"] = "swapchain",
  ["instance:gpus"] = "device",
  ["instance:create_device"] = "device",
  ["device:create_swapchain"] = "swapchain",
  ["swapchain:configure"] = "swapchain",
}

-- Arguments that would be taken, and would only make the spec wait.
local WOULD_WAIT = {
  ["vkp.poll"] = function(timeout)
    return math.type(timeout) and timeout > 0.01 and timeout <= 3600
  end,
  ["vkp.compare"] = function(options)
    if type(options) ~= "table" then return options == nil end
    return rawget(options, "frames") ~= 2 or rawget(options, "warmup") ~= 0
  end,
}

local Attack = {}
Attack.__index = Attack

local function drop_killer_of(object)
  setmetatable({}, {
    __gc = function()
      object:destroy()
    end,
  })
end

function Attack:sabotage()
  local choice = self.lends_handles and 3 or math.random(12)
  if choice <= 2 then
    self.objects[any_of(world.TYPES)]:destroy()
  elseif choice == 3 then
    error(OUR_ERROR, 0)
  elseif choice == 4 then
    drop_killer_of(self.objects[any_of(world.TYPES)])
    collectgarbage()
  elseif choice == 5 then
    pcall(coroutine.yield)
  elseif choice == 6 then
    pcall(self.objects.swapchain.recreate, self.objects.swapchain)
  end
end

-- Stands in for `original`, which it may pass on faithfully, and does harm the first time that it is touched.
function Attack:trap(original)
  local metatable, sprung = {}, false
  local function spring()
    if sprung then return end
    sprung = true
    self:sabotage()
  end
  function metatable.__index(_, key)
    spring()
    if type(original) == "table" and (key == "handle" or math.random(20) > 1) then return original[key] end
    return any_of(VALUES)
  end
  for _, event in ipairs {
    "__newindex",
    "__len",
    "__eq",
    "__lt",
    "__concat",
    "__call",
    "__pairs",
    "__tostring",
  } do
    metatable[event] = function()
      spring()
      error(OUR_ERROR, 0)
    end
  end
  metatable.__name = math.random(2) == 1 and "vkpresent window" or nil
  return setmetatable({}, metatable)
end

function Attack:value(original)
  local choice = math.random(10)
  if choice == 1 then return self:trap(original) end
  if choice == 2 then return any_of({ self.objects, self.dead, self.strangers })[any_of(world.TYPES)] end
  if choice == 3 then return self.dead[vkp.type(original) or "frame"] end
  return any_of(VALUES)
end

-- Replaces the value, or something anywhere inside it, or adds one of the options that it could have.
function Attack:spoil(value, options)
  if type(value) ~= "table" or math.random(5) == 1 then return self:value(value) end
  local copy, keys = {}, sorted_keys(value)
  for _, key in ipairs(keys) do
    copy[key] = value[key]
  end
  setmetatable(copy, getmetatable(value))
  local key = options and math.random(3) > 1 and any_of(options).name or keys[1] and any_of(keys) or 1
  copy[key] = self:spoil(copy[key])
  return copy
end

function Attack:spoil_arguments(call, arguments)
  local group = OPTION_GROUPS[call.name]
  local choice, position = math.random(12), math.random(math.max(arguments.n, 1))
  if position == 1 and call.owner ~= "vkp" then position = math.random(arguments.n) end
  if choice == 1 then
    arguments.n = position - 1
  elseif choice == 2 and type(arguments[position]) == "table" then
    arguments[position] = self:trap(arguments[position])
  else
    arguments[position] =
      self:spoil(arguments[position], group and position == arguments.n and vkp.options(group))
    arguments.n = math.max(arguments.n, position)
  end
end

local function fault_in_outcome(call, succeeded, first, message, code)
  if not succeeded then return calls.fault_in(first, call) end
  if first == nil and type(message) == "string" then
    if type(code) ~= "string" or not code:find("^[%l_]+$") then return "failed with no code: " .. message end
    return calls.fault_in(message, call)
  end
  local printed, why = pcall(tostring, first)
  if not printed then return "gave what cannot be printed: " .. tostring(why) end
  if type(first) == "function" then return fault_in_outcome(call, pcall(first, any_of(VALUES))) end
end

-- Gives a fault, if there was one, and whether objects came or went, which is what takes time.
function Attack:try(call, spoilt)
  self.lends_handles = call.name:find("adopt") -- which are taken on trust, so their objects must live
  local arguments = call:arguments(self.objects)
  local own_setup <close> = call.owner == "setup" and arguments[1] or nil -- luacheck: ignore
  if spoilt then self:spoil_arguments(call, arguments) end
  local would_wait = WOULD_WAIT[call.name]
  if would_wait and would_wait(table.unpack(arguments, 1, arguments.n)) then return end
  local outcome = { pcall(call.run, table.unpack(arguments, 1, arguments.n)) }
  if not spoilt and not outcome[1] then
    return "needs its arguments in calls.lua: " .. tostring(outcome[2])
  end
  local fault = outcome[2] ~= OUR_ERROR and fault_in_outcome(call, table.unpack(outcome, 1, 4))
  call:tidy(self.objects, outcome[1], outcome[2])
  local is_costly = call.name:find("create") or call.name:find("open") or call.name:find("compare")
  return fault, outcome[1] and is_costly or not self.objects.swapchain:is_alive()
end

local function dead_objects()
  local objects = world.complete()
  objects.frame = world.open_frame(objects.swapchain)
  objects.instance:destroy()
  objects.window:destroy()
  return objects
end

local function enter_temp_dir()
  local previous = lfs.currentdir()
  assert(lfs.chdir(helpers.temp_dir()))
  helpers.defer(function()
    lfs.chdir(previous)
  end)
end

local function attack_everything(seed, most_tries, most_costly)
  enter_temp_dir()
  local attack = setmetatable({ objects = world.complete(), dead = dead_objects() }, Attack)
  local faults, all = {}, calls.all(attack.objects)
  for _, call in ipairs(all) do
    math.randomseed(seed, tonumber(call.name:gsub("%W", ""):sub(-12), 36))
    local costly, first_fault = 0, nil
    for try = 0, most_tries do
      attack.strangers = world.complete(attack.strangers)
      local fault, was_costly = attack:try(call, try > 0)
      first_fault = first_fault or fault
      costly = costly + (was_costly and 1 or 0)
      if costly > most_costly then break end
    end
    if first_fault then faults[#faults + 1] = call.name .. " " .. first_fault end
  end
  assert.is_true(#all > 100)
  assert(#faults == 0, table.concat(faults, "\n"))
end

describe("every public function, called with hostile arguments,", function()
  it("gives a result or a helpful error", function()
    attack_everything(1, 60, 3)
  end)

  for seed = 2, 4 do
    it(("does so in a longer run with seed %d #slow"):format(seed), function()
      attack_everything(seed, 1000, 25)
    end)
  end
end)
