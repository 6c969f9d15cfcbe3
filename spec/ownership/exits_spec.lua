-- However a script ends, the process ends cleanly.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local process = require "spec.support.process"

local OPENING = [[
  local vkp = require "vkpresent"
  local setup = assert(vkp.open { width = 64, height = 48, decorated = false })
  for frame in setup.swapchain:frames { count = 3 } do frame:clear(0.1, 0.2, 0.3) end
]]

-- With one window in the log, that is the one which the surface needs.
local function check_swept()
  local window
  for _, call in ipairs(layer.calls()) do
    if call.created == "window" then window = call.handle end
    if call.created == "surface" then call.window = window end
  end
  local destroyed = order.check()
  assert.is_true(destroyed.window > 0 and destroyed.swapchain > 0)
end

local function check_exit(source, status, stderr)
  local result = process.run_lua(source)
  assert.equal(status, result.status, result.stderr)
  assert.matches(stderr or "^$", result.stderr)
  check_swept()
  return result.stdout
end

describe("a script #posix", function()
  it("that never cleans up is swept in order, and leaves the display open", function()
    check_exit(OPENING .. "kept, frame = setup, setup.swapchain:acquire()", 0)
    -- Closing the display after the last instance has unloaded the driver crashes some drivers.
    assert.equal(0, layer.count("glfwTerminate"))
  end)

  it("that has stopped the collector is swept too", function()
    check_exit("collectgarbage('stop')" .. OPENING, 0)
  end)

  it("that dies of an error in mid-frame says only that", function()
    local ending = "for frame in setup.swapchain:frames() do frame:clear(1, 0, 0) error('oops', 0) end"
    check_exit(OPENING .. ending, 1, "^lua5.4: oops\nstack traceback:\n.*in %?\n$")
    assert.equal(3, layer.count("vkQueuePresentKHR"))
  end)

  it("that calls os.exit in mid-frame, closing the state, is swept", function()
    check_exit(
      OPENING .. "for frame in setup.swapchain:frames() do frame:clear(1, 0, 0) os.exit(3, true) end",
      3
    )
  end)

  it("that does so while its options are being read is swept", function()
    local ending =
      "setup.swapchain:configure(setmetatable({}, { __index = function() os.exit(3, true) end }))"
    check_exit(OPENING .. ending, 3)
  end)

  it("that calls plain os.exit in mid-frame just exits", function()
    -- What is left to the system is no leak.
    local options = { env = { ASAN_OPTIONS = "detect_leaks=0" } }
    local result = process.run_lua(OPENING .. "setup.swapchain:acquire():clear(1, 0, 0) os.exit(3)", options)
    assert.same({ 3, "" }, { result.status, result.stderr })
    assert.equal(0, layer.count("vkDestroySwapchainKHR", "vkDestroyInstance", "glfwDestroyWindow"))
  end)

  it("that is interrupted in its loop is swept", function()
    local ending = "print('drawing') io.stdout:flush() for frame in setup.swapchain:frames() do end"
    local child = process.start_lua(OPENING .. ending)
    child:wait_for("drawing")
    child:signal("INT")
    local result = child:wait()
    assert.equal(1, result.status, result.stderr)
    assert.matches("interrupted", result.stderr)
    check_swept()
  end)

  it("whose finalizers Lua skipped, for want of C stack, is swept", function()
    local ending = [[
      local function dive()
        if pcall(dive) or not setup then return end
        setup = nil
        collectgarbage()
        collectgarbage()
      end
      dive()
      print(vkp.objects().window)
    ]]
    assert.equal("1\n", check_exit(OPENING .. ending, 0))
  end)
end)

describe("a finalizer that runs while the state closes #posix", function()
  local LATE_OPEN = [[
    last = setmetatable({}, { __gc = function()
      print(pcall(function()
        local setup = assert(require("vkpresent").open { width = 32, height = 32 })
        return setup.swapchain:acquire():present()
      end))
    end })
  ]]

  it("may open a setup before the module has closed, which is then swept", function()
    assert.equal("true\ttrue\n", check_exit(OPENING .. LATE_OPEN, 0))
    assert.equal(2, layer.count("glfwDestroyWindow"))
  end)

  it("is refused a window after the module has closed", function()
    assert.matches("^false\t.*the Lua state is closing", check_exit(LATE_OPEN .. OPENING, 0))
    assert.equal(1, layer.count("glfwCreateWindow"))
  end)

  it("is refused the module, if it is the first to ask", function()
    local result = process.run_lua(LATE_OPEN)
    assert.equal(0, result.status, result.stderr)
    assert.matches("^false\t.*inside a finalizer", result.stdout)
    assert.same({}, layer.calls())
  end)

  it("finds every call safe after the module has closed", function()
    local source = [[
      local prepared = {}
      last = setmetatable({}, { __gc = function()
        for call, arguments in pairs(prepared) do
          local succeeded, message = pcall(call.run, table.unpack(arguments, 1, arguments.n))
          local has_cause = succeeded or message:find(" was destroyed ") or message:find("state is closing")
          if not has_cause then print(call.name, message) end
        end
        print("done")
      end })
      local calls, objects = require "spec.ownership.calls", {}
      for _, call in ipairs(calls.all(objects)) do prepared[call] = call:arguments(objects) end
    ]]
    local result = process.run_lua(source, { cwd = helpers.temp_dir() })
    assert.same({ 0, "done\n", "" }, { result.status, result.stdout, result.stderr })
    order.check()
  end)
end)
