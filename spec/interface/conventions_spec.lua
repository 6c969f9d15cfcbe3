-- What holds across the whole interface: loading, misuse, failures, names and limits.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local function check_raises(expected, ...)
  assert.matches(expected, world.error_of(...), 1, true)
end

describe("require #posix", function()
  it("opens no display, loads no driver and sets no global", function()
    local result = process.run_lua [[
      local lfs = require "lfs"
      setmetatable(_G, { __newindex = function(_, name) error("the global " .. name .. " was set") end })
      local function sockets()
        local count = 0
        for name in lfs.dir("/proc/self/fd") do
          if lfs.attributes("/proc/self/fd/" .. name, "mode") == "socket" then count = count + 1 end
        end
        return count
      end
      local before = sockets()
      local function report()
        local maps <close> = assert(io.open("/proc/self/maps"))
        print(sockets() > before, maps:read("a"):find("libvulkan_lvp") ~= nil)
      end
      local vkp = require "vkpresent"
      report()
      local setup <close> = assert(vkp.open { width = 32, height = 32 })
      report()
    ]]
    assert.same({ "false\tfalse\ntrue\ttrue\n", "" }, { result.stdout, result.stderr })
  end)
end)

describe("the module", function()
  it("has a version, a clock, and counts that include 0", function()
    assert.matches("^%d+%.%d+%.%d+", vkp._VERSION)
    assert.same(
      { window = 0, instance = 0, surface = 0, device = 0, queue = 0, swapchain = 0 },
      vkp.objects()
    )
    local before = vkp.time()
    helpers.sleep(0.02)
    local passed = vkp.time() - before
    assert.is_true(passed > 0.005 and passed < 15)
  end)

  it("gives no type to what is not its own", function()
    for _, value in ipairs {
      1,
      "window",
      {},
      print,
      io.stdout,
      setmetatable({}, { __name = "vkpresent window" }),
    } do
      assert.is_nil(vkp.type(value))
    end
    assert.is_nil(vkp.type())
  end)
end)

describe("misuse", function()
  it("raises at the caller's line, naming the function and the argument", function()
    local window = assert(vkp.create_window(world.small()))
    local message = world.error_of(function()
      window:set_size(10, "20")
    end)
    assert.matches(
      "conventions_spec.lua:%d+: set_size: height must be an integer .*, not the string '20'",
      message
    )
    check_raises("height is missing", window.set_size, window, 10)
    check_raises("call methods with ':'", window.set_size, 10, 20)
  end)

  it("covers wrong types, which are never converted", function()
    local objects = world.complete()
    local instance = objects.instance
    check_raises("title must be a string, not 5", vkp.create_window, { title = 5 })
    check_raises("width must be an integer", vkp.create_window, { width = 1.5 })
    check_raises("resizable must be true or false", vkp.create_window, { resizable = 0 })
    check_raises("title must not contain a zero byte", vkp.create_window, { title = "a\0b" })
    check_raises("takes named fields", vkp.create_window, { 800, 600 })
    check_raises('a version string such as "1.3"', vkp.create_instance, { api_version = 1.1 })
    check_raises("timeout must be a number", vkp.poll, 0 / 0)
    check_raises(
      "a vkpresent window, not a vkpresent device",
      instance.create_surface,
      instance,
      objects.device
    )
    check_raises(
      "extent needs height",
      objects.swapchain.configure,
      objects.swapchain,
      { extent = { width = 1 } }
    )
  end)

  it("covers objects of different instances and devices", function()
    local ours, theirs = world.complete(), world.complete()
    local foreign = { surface = theirs.surface }
    check_raises("different instance", ours.instance.create_device, ours.instance, foreign)
    check_raises("different instance", ours.instance.gpus, ours.instance, foreign)
    check_raises("different instance", ours.device.create_swapchain, ours.device, foreign)
    check_raises("different instance", ours.surface.support, ours.surface, theirs.device)
    check_raises("different instance", ours.queue.supports, ours.queue, theirs.surface)
    check_raises("different device", ours.queue.present, ours.queue, world.open_frame(theirs.swapchain))
    check_raises("surface cannot be changed", ours.swapchain.configure, ours.swapchain, foreign)
    world.draw(ours.swapchain)
    world.draw(theirs.swapchain)
  end)

  it("offers the right spelling of every option key", function()
    local objects = world.complete()
    local TAKERS = {
      window = { vkp.create_window },
      instance = { vkp.create_instance },
      open = { vkp.open },
      device = { objects.instance.create_device, objects.instance },
      swapchain = { objects.device.create_swapchain, objects.device },
    }
    for group, taker in pairs(TAKERS) do
      for _, option in ipairs(vkp.options(group)) do
        local call = { table.unpack(taker) }
        call[#call + 1] = { [option.name:gsub("^(.)(.)", "%2%1")] = true }
        if #option.name > 1 then
          check_raises(("did you mean '%s'?"):format(option.name), table.unpack(call))
        end
      end
    end
  end)

  it("offers the right spelling of a name, or else the choices", function()
    local objects = world.complete()
    local swapchain, instance = objects.swapchain, objects.instance
    check_raises("did you mean 'b8g8r8a8_srgb'", swapchain.configure, swapchain, { format = "b8g8r8a8_sgrb" })
    check_raises(
      "did you mean 'fifo'",
      swapchain.configure,
      swapchain,
      { present_mode = { "mailbox", "fifi" } }
    )
    check_raises("use window:set_size", swapchain.configure, swapchain, { width = 400 })
    check_raises("call it with '.', not ':'", vkp.open, vkp, {})
    check_raises("call it with '.', not ':'", vkp.create_window, vkp, {})
    check_raises("did you mean 'wide_lines'", instance.gpus, instance, { features = { "wide_line" } })
    check_raises("did you mean 'graphics'", objects.device.queue, objects.device, "graphic")
    check_raises(
      "choose from immediate, mailbox, fifo",
      swapchain.configure,
      swapchain,
      { present_mode = "quickest" }
    )
  end)

  it("covers each limit, at once and from the first value past it", function()
    local function names(count)
      local list = {}
      for position = 1, count do
        list[position] = "fifo"
      end
      return list
    end
    for key, limit in pairs { width = 16384, height = 16384, min_image_count = 64, frames_in_flight = 8 } do
      vkp.check_options("open", { [key] = limit })
      check_raises(("%s must be an integer from 1 to %d"):format(key, limit), vkp.open, { [key] = limit + 1 })
      check_raises(key .. " must be", vkp.open, { [key] = 0 })
    end
    vkp.check_options("open", { present_mode = names(1024) })
    check_raises("the limit is 1024", vkp.open, { present_mode = names(1025) })
    check_raises("the limit is 1024", vkp.create_instance, { extensions = names(1025) })
    check_raises("16384", vkp.open, { extent = { width = 16385, height = 1 } })
    assert.same({}, layer.calls())
  end)
end)

describe("a name", function()
  it("goes in by any spelling and comes out short; alone it is a demand, in a list a preference", function()
    local swapchain = world.complete().swapchain
    for _, spelling in ipairs { "fifo", "FIFO", "VK_PRESENT_MODE_FIFO_KHR", "PRESENT_MODE_FIFO_KHR" } do
      assert(swapchain:configure { present_mode = "mailbox" })
      assert(swapchain:configure { present_mode = { "shared_demand_refresh", spelling, "mailbox" } })
      assert.equal("fifo", swapchain:config().present_mode)
    end
    local changed, message, code = swapchain:configure { present_mode = "shared_demand_refresh" }
    assert.same({ nil, "unsupported" }, { changed, code })
    assert.matches("shared_demand_refresh.*mailbox", message)
  end)
end)

describe("the world failing", function()
  local OPEN = [[
    local vkp = require "vkpresent"
    local setup, message, code = vkp.open { width = 32, height = 32 }
    print(setup, code, vkp.objects().window + vkp.objects().instance, message)
  ]]
  local NO_DISPLAY = { DISPLAY = false, WAYLAND_DISPLAY = false, XDG_RUNTIME_DIR = false }

  local function output_of(source, env)
    local result = process.run_lua(source, { env = env })
    assert.equal(0, result.status, result.stderr)
    assert.same({}, layer.live(result.pid))
    return result.stdout
  end

  it("with no display gives no_display, and what to do #posix", function()
    assert.matches("^nil\tno_display\t0\t.*set DISPLAY or WAYLAND_DISPLAY", output_of(OPEN, NO_DISPLAY))
  end)

  it("with no display leaves all that needs none working #posix", function()
    local source = [[
      local vkp = require "vkpresent"
      for _, name in ipairs { "create_window", "platform", "monitors", "required_extensions" } do
        assert(select(3, vkp[name]()) == "no_display", name)
      end
      vkp.poll()
      local device = assert(assert(vkp.create_instance()):create_device())
      print(device:queue("graphics"):wait_idle())
    ]]
    assert.equal("true\n", output_of(source, NO_DISPLAY))
  end)

  it("with no driver gives no_driver, and what to do #posix", function()
    local absent = helpers.temp_dir() .. "/absent.json"
    local output = output_of(OPEN, { VK_DRIVER_FILES = absent, VK_ICD_FILENAMES = absent })
    assert.matches("^nil\tno_driver\t0\t.*Install your GPU's Vulkan driver", output)
  end)

  it("with no suitable GPU gives no_gpu, and each one's reason", function()
    layer.fake {
      gpus = {
        { name = "Blind", without_extensions = { "VK_KHR_swapchain" } },
        { name = "Plain", without_features = { "wide_lines" } },
      },
    }
    local setup, message, code = vkp.open(world.small { device = { features = { "wide_lines" } } })
    assert.same({ nil, "no_gpu" }, { setup, code })
    assert.matches("Blind.*VK_KHR_swapchain", message)
    assert.matches("Plain.*wide_lines", message)
  end)
end)
