-- The module inside a program that embeds Lua: see spec/support/host.c.
local helpers = require "spec.support.helpers"
local order = require "spec.ownership.order"
local process = require "spec.support.process"

local function run_in_host(source, env)
  local dir = helpers.temp_dir()
  local command = { helpers.build .. "/spec/host", helpers.write_file(dir .. "/script.lua", source) }
  local result = process.run(command, process.with_preloads { cwd = dir, env = env, timeout = 600 })
  assert.equal(0, result.status, result.stderr:sub(-4000))
  return result, order.check()
end

describe("when Lua's allocator fails #posix", function()
  -- A new state for each allocation, which goes on failing while the state closes.
  local WHOLE_LIFE = [[
    local how, program = %q, %q
    local keeps_the_driver_loaded = assert(require("vkpresent").create_instance())
    for nth = 1, math.huge do
      local state = host.new_state()
      local succeeded, message = state:run(("host.refuse(%%q, %%d) "):format(how, nth) .. program)
      local bytes, refusals = state:close()
      assert(succeeded or message:find("not enough memory"), message)
      assert(bytes == 0, "Lua's memory leaked")
      if refusals == 0 then return print(assert(succeeded) and nth) end
    end
  ]]

  local STEP_BY_STEP = [[
    local vkp = require "vkpresent.core"
    local window = assert(vkp.create_window { width = 32, height = 32 })
    local instance = assert(vkp.create_instance())
    local surface = assert(instance:create_surface(window))
    local device = assert(instance:create_device { surface = surface })
    local queue = assert(device:queue("present"))
    local swapchain = assert(device:create_swapchain { surface = surface })
    for frame in swapchain:frames { count = 1 } do frame:clear(0, 0, 1) end
  ]]

  local IN_ONE_CALL = [[
    local setup <close> = assert(require("vkpresent").open { width = 32, height = 32 })
    for frame in setup.swapchain:frames { count = 1 } do frame:clear(0, 0, 1) end
  ]]

  -- One state, which must be fit for use after each failure.
  local EVERY_CALL = [[
    local calls, world = require "spec.ownership.calls", require "spec.ownership.world"
    local how, next_nth, objects, failures = %q, %s, {}, 0
    -- Lua's own string buffers are broken for good by a failure while their metatable is first made.
    assert(("x"):rep(1 << 16))

    local function try(call, nth)
      local arguments = call:arguments(objects)
      host.refuse(how, nth)
      local succeeded, result = pcall(call.run, table.unpack(arguments, 1, arguments.n))
      local refusals = host.refuse("nothing")
      assert(succeeded or result:find("not enough memory"), result)
      call:tidy(objects, succeeded, result)
      if not succeeded then failures = failures + 1 end
      return refusals > 0 -- a call may survive one refusal, and not the next
    end

    local function sweep(call)
      local nth = 1
      while try(call, nth) do nth = next_nth(nth) end
      world.complete(objects)
    end

    for _, call in ipairs(calls.all(objects)) do
      sweep(call)
      collectgarbage()
      for type, count in pairs(world.counts()) do assert(count == 1, call.name .. " left a " .. type) end
    end
    print(failures)
  ]]

  -- Only help and export have more: tens of thousands, and each try starts over.
  local EACH_THEN_FEWER = "function(nth) return nth + 1 + (nth < 4000 and 0 or nth // 30) end"
  local EVER_FEWER = "function(nth) return nth + 1 + nth // 3 end"
  local LOAD_HELP = 'require "vkpresent.help"'

  local function check_whole_life(how, program, env)
    local result, destroyed = run_in_host(WHOLE_LIFE:format(how, program), env)
    assert.is_true(tonumber(result.stdout) > 100)
    assert.is_true(destroyed.instance > 10 and destroyed.swapchain > 1)
  end

  local function check_every_call(how, next_nth)
    assert.is_true(tonumber(run_in_host(EVERY_CALL:format(how, next_nth)).stdout) > 100)
  end

  for _, how in ipairs { "once", "from then on" } do
    -- Validation would take most of the time. The test layer still sees every object come and go.
    it(how .. ", at each allocation from require to lua_close, nothing leaks", function()
      check_whole_life(how, STEP_BY_STEP, { VK_INSTANCE_LAYERS = false })
    end)

    it(how .. ", at each allocation of vkp.open and its loading, nothing leaks #slow", function()
      check_whole_life(how, IN_ONE_CALL)
    end)

    it(
      how .. ", at every public call's first 4,000 allocations, and some later, all stays usable #slow",
      function()
        check_every_call(how, EACH_THEN_FEWER)
      end
    )
  end

  it("at a sample of the allocations of every public call, the state stays usable", function()
    check_every_call("from then on", EVER_FEWER)
  end)

  -- Every new object costs a full collection. So vkp.help, whose definitions are most of the heap, comes last.
  local FIRST_TRIES = [[
    local calls, objects, help = require "spec.ownership.calls", {}, nil
    local function try(call)
      local arguments = call:arguments(objects)
      call:tidy(objects, true, (call.run(table.unpack(arguments, 1, arguments.n))))
    end
    host.refuse("first tries")
    for _, call in ipairs(calls.all(objects)) do
      if call.name == "vkp.help" then help = call else try(call) end
    end
    print(host.refuse("nothing"))
    %s
    host.refuse("first tries")
    try(help)
  ]]

  local function check_first_tries(before_help)
    assert.is_true(tonumber(run_in_host(FIRST_TRIES:format(before_help)).stdout) > 1000)
  end

  it("at every first try, the emergency collections take nothing that is in use", function()
    check_first_tries(LOAD_HELP)
  end)

  it("at every first try, they take nothing while help reads its definitions either #slow", function()
    check_first_tries ""
  end)
end)

describe("a host #posix", function()
  local PRELUDE = [[
    local function open_state()
      local state = host.new_state()
      assert(state:run [=[
        vkp, world = require "vkpresent", require "spec.ownership.world"
        setup = assert(vkp.open(world.small()))
        function draw()
          vkp.poll()
          world.draw(setup.swapchain)
          return ("%d window, %d frames"):format(vkp.objects().window, setup.swapchain:stats().frames)
        end
      ]=])
      return state
    end
    local function draw(state) print(select(2, assert(state:run "return draw()"))) end
  ]]

  it("can have two states, which draw in turn and close in either order", function()
    local result, destroyed = run_in_host(PRELUDE .. [[
      local first, second = open_state(), open_state()
      draw(first) draw(second) draw(first)
      first:close()
      draw(second)
      local third = open_state()
      draw(third)
      third:close()
      draw(second)
      second:close()
    ]])
    assert.equal(("1 window, %d frames\n"):rep(6):format(1, 1, 2, 2, 1, 3), result.stdout)
    assert.equal(3, destroyed.window)
  end)

  it("gives each state the events of its own window, whichever polls", function()
    run_in_host(PRELUDE .. [[
      local first, second = open_state(), open_state()
      assert(first:run "draw() setup.window:set_size(200, 100)")
      local SAW_RESIZE = [=[
        for event in setup.window:events() do
          if event.type == "resize" and event.width == 200 then return "yes" end
        end
      ]=]
      local deadline = os.time() + 20
      repeat
        assert(os.time() < deadline, "the event never came")
        assert(second:run "vkp.poll(0.05)")
      until select(2, first:run(SAW_RESIZE))
      assert(not select(2, second:run(SAW_RESIZE)))
      first:close()
      second:close()
    ]])
  end)

  it("keeps the module loaded when the last state that used it closes", function()
    local result = run_in_host(PRELUDE .. [[
      for _ = 1, 2 do
        local state = open_state()
        draw(state)
        state:close()
        local maps <close> = assert(io.open("/proc/self/maps"))
        assert(maps:read("a"):find("vkpresent/core.so", 1, true), "the module was unloaded")
      end
    ]])
    assert.equal(("1 window, 1 frames\n"):rep(2), result.stdout)
  end)

  it("loses no message that other threads send while the queue is drained", function()
    run_in_host [[
      local vkp = require "vkpresent"
      local instance = assert(vkp.create_instance { validation = true, offscreen = true })
      local chatter, expected = host.chatter(instance:handle())
      local seen, deadline = 0, vkp.time() + 60
      while seen < expected and vkp.time() < deadline do
        local messages, dropped = instance:messages()
        for _, message in ipairs(messages) do
          assert(message.id == "chatter" and message.text:find("from another thread"), message.text)
        end
        seen = seen + #messages + dropped
      end
      chatter:join()
      assert(seen + #instance:messages() == expected, seen .. " of " .. expected)
    ]]
  end)
end)
