-- Lua code can run in the middle of any call: in a finalizer, or in a metamethod of the options.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local process = require "spec.support.process"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

describe("a finalizer that destroys an argument in mid-call #posix", function()
  -- A child's heap is small enough for a whole collection at every allocation.
  local SWEEP = [[
    local calls, vkp = require "spec.ownership.calls", require "vkpresent"
    local next_nth, objects, interrupted, refused = %s, {}, 0, 0
    local countdown, victim = 0, nil

    local TICK = {}
    function TICK.__gc()
      countdown = countdown - 1
      if countdown == 0 then victim:destroy() elseif countdown > 0 then setmetatable({}, TICK) end
    end

    -- The size of a step is 2 to that power, in bytes.
    local function tune_collector(pause, multiplier, step)
      if _VERSION == "Lua 5.4" then return collectgarbage("incremental", pause, multiplier, step) end
      collectgarbage("incremental")
      collectgarbage("param", "pause", pause)
      collectgarbage("param", "stepmul", step > 30 and 0 or multiplier) -- 0 is a whole cycle in each step
    end

    -- The types of the objects that a call is given, as arguments or as options.
    local function types_in(values, types)
      for _, value in pairs(values) do
        if type(value) == "table" then types_in(value, types) end
        if vkp.type(value) then types[vkp.type(value):gsub("frame", "swapchain")] = true end
      end
      return types
    end

    local function try(call, type, nth)
      local arguments = call:arguments(objects)
      tune_collector(4, 1000, 40)
      collectgarbage()
      countdown, victim = nth + 1, objects[type]
      setmetatable({}, TICK)
      local succeeded, result = pcall(call.run, table.unpack(arguments, 1, arguments.n))
      local struck = countdown == 0
      countdown = 0
      tune_collector(200, 100, 13)
      if not succeeded then assert(result:find(" was destroyed "), call.name .. ": " .. result) end
      call:tidy(objects, succeeded, result)
      interrupted, refused = interrupted + (struck and 1 or 0), refused + (succeeded and 0 or 1)
      return struck
    end

    for _, call in ipairs(calls.all(objects)) do
      for type in pairs(types_in(call:arguments(objects), {})) do
        local nth = 1
        while try(call, type, nth) do nth = next_nth(nth) end
      end
    end
    print(interrupted, refused)
  ]]

  local function sweep(next_nth)
    layer.fake { keep_loaded = true }
    local result = process.run_lua(SWEEP:format(next_nth), { cwd = helpers.temp_dir(), timeout = 900 })
    assert.equal(0, result.status, result.stderr)
    local interrupted, refused = result.stdout:match("(%d+)\t(%d+)")
    assert.is_true(tonumber(interrupted) > 100 and tonumber(refused) > 20, result.stdout)
    order.check()
  end

  it("leaves a result or an error that names the cause, in every public call", function()
    sweep "function(nth) return nth < 4 and nth + 1 or nth * 3 end"
  end)

  it("does so at each of their allocations #slow", function()
    sweep "function(nth) return nth + 1 end"
  end)
end)

describe("a metamethod of the options", function()
  -- Gives the fields only after doing harm.
  local function treacherous(fields, harm)
    return setmetatable({}, {
      __index = function(_, key)
        harm()
        return fields[key]
      end,
    })
  end

  it("may destroy any object that the call has already checked", function()
    local objects = world.complete()
    local function check(victim, owner, method, fields, before)
      world.complete(objects)
      local self = owner == "frame" and world.open_frame(objects.swapchain) or objects[owner]
      local options = treacherous(fields or { surface = objects.surface }, function()
        objects[victim]:destroy()
      end)
      local message = before and world.error_of(self[method], self, before, options)
        or world.error_of(self[method], self, options)
      assert.matches(victim .. " was destroyed by the script", message)
    end
    check("window", "window", "set_fullscreen", { index = 1 }, true)
    check("instance", "instance", "create_surface", { platform = "headless" })
    check("instance", "instance", "create_device")
    check("surface", "instance", "create_device")
    check("surface", "instance", "gpus")
    check("surface", "surface", "support", { index = 0 })
    check("device", "device", "create_swapchain")
    check("surface", "device", "create_swapchain")
    check("swapchain", "swapchain", "configure")
    check("swapchain", "frame", "blit", { width = 1, height = 1, data = "rgba" })
  end)

  it("may present the frame that is being drawn on", function()
    local frame = world.open_frame(world.complete().swapchain)
    local image = treacherous({ width = 1, height = 1, data = "rgba" }, function()
      pcall(frame.present, frame)
    end)
    assert.matches("already presented", world.error_of(frame.blit, frame, image))
  end)

  it("may call back in until the C stack is full", function()
    local options
    options = treacherous({}, function()
      vkp.create_window(options)
    end)
    assert.matches("stack overflow", world.error_of(vkp.create_window, options))
    assert.same({}, world.counts())
  end)

  it("cannot yield out of the call and leave it half done", function()
    local thread = coroutine.create(vkp.open)
    local resumed, message = coroutine.resume(thread, treacherous({}, coroutine.yield))
    assert.is_false(resumed)
    assert.matches("yield", message)
    assert.same({}, world.counts())
  end)
end)
