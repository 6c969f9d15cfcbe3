-- GNOME's compositor: its colour spaces, its seat, and the newest Mesa.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"

local function shows(setup, r, g, b)
  screen.wait_for(setup.window, function(shot)
    local matches, detail = screen.is_color(shot, 0, 0, r, g, b)
    if not matches then return false, detail end
    return screen.is_color(shot, shot.width - 1, shot.height - 1, r, g, b)
  end, function()
    loop.turn(setup.swapchain, function(frame)
      frame:clear(r, g, b)
    end)
  end)
end

describe("on GNOME #gnome", function()
  for _, size in ipairs { { 201, 121 }, { 64, 48 } } do
    it(("a window of %dx%d shows its picture from corner to corner"):format(table.unpack(size)), function()
      local setup <close> = loop.open { width = size[1], height = size[2] }
      shows(setup, 1, 0.4, 0)
    end)
  end

  for _, pacing in ipairs { "none", "low_latency" } do
    it(("fifo with pacing %s shows one picture after another"):format(pacing), function()
      local setup <close> = loop.open { present_mode = "fifo", pacing = pacing }
      shows(setup, 1, 0, 0)
      loop.present(setup.swapchain, 10)
      shows(setup, 0, 1, 0)
    end)
  end

  it("HDR10 is a real surface, which the compositor shows", function()
    local setup <close> = loop.open { color_space = "hdr10_st2084" }
    assert.equal("hdr10_st2084", setup.swapchain:config().color_space)
    shows(setup, 1, 1, 1)
  end)

  it("keys, buttons and the pointer arrive", function()
    local setup <close> = loop.open { width = 200, height = 100 }
    local function xdotool(...)
      process.output({ "xdotool", ... }, { env = { DISPLAY = os.getenv("VKPRESENT_SPEC_SCREEN") } })
    end
    helpers.defer(function()
      xdotool("keyup", "w", "mouseup", 1, "mousemove", 720, 540)
    end)
    shows(setup, 0, 0, 1)
    xdotool("mousemove", 320, 280, "mousedown", 1, "keydown", "w")
    loop.run_until(setup.swapchain, function()
      return setup.window:is_key_down "w" and setup.window:is_button_down "left"
    end, "the key and the button")
    xdotool("mousemove", 330, 290)
    loop.run_until(setup.swapchain, function()
      return table.concat({ setup.window:cursor() }, " ") == "30.0 40.0"
    end, "the pointer")
  end)

  it("a fractional scale gives images of the display's own pixels", function()
    local function set_display(mode, scale)
      local words = "gdctl set --logical-monitor --primary --scale %s --monitor LVDS1 --mode %s@60.000"
      assert(os.execute("env -u LD_PRELOAD " .. words:format(scale, mode)))
    end
    helpers.defer(function()
      set_display("800x600", 1)
    end)
    local setup <close> = loop.open { width = 200, height = 100 }
    set_display("1200x900", 1.5)
    loop.run_until_extent(setup.swapchain, 300, 150)
    assert.same({ 200, 100 }, { setup.window:size() })
    assert.same({ 1.5, 1.5 }, { setup.window:content_scale() })
    assert.same({}, loop.present(setup.swapchain, 5))
  end)

  -- The loader and the validation layer are older than these extensions' names.
  it("the KHR form of maintenance1 switches the present mode in place", function()
    layer.excuse "extension-not-found"
    local source = [[
      local setup <close> = assert(require("vkpresent").open { width = 64, height = 48, min_image_count = 4 })
      assert(setup.swapchain:acquire():present())
      assert(setup.swapchain:configure { present_mode = "fifo" })
      assert(setup.swapchain:acquire():present())
    ]]
    local result = process.run_lua(source, { env = { VK_LOADER_DISABLE_INST_EXT_FILTER = 1 } })
    assert.equal(0, result.status, result.stderr)
    assert.is_true(helpers.contains(layer.last("vkCreateDevice").extensions, "VK_KHR_swapchain_maintenance1"))
    assert.same({ "fifo" }, layer.last("vkQueuePresentKHR").present_modes)
    assert.equal(1, layer.count("vkCreateSwapchainKHR"))
  end)

  it("a script outlives the compositor", function()
    local folder = helpers.temp_dir()
    local env = { XDG_RUNTIME_DIR = folder, WAYLAND_DISPLAY = "own" }
    local bus = process.start { "dbus-daemon", "--session", "--nofork", "--print-address" }
    env.DBUS_SESSION_BUS_ADDRESS = bus:wait_for("(.-)\n")
    local command =
      "exec mutter --headless --wayland --no-x11 --virtual-monitor 320x240 --wayland-display own"
    local mutter = process.start(command, { env = env })
    helpers.wait_until(function()
      return require("lfs").attributes(folder .. "/own")
    end, "mutter")
    local child = process.start_lua(helpers.read_file("spec/window/lost_display.lua"), { env = env })
    child:wait_for("drawing")
    mutter:signal("KILL")
    assert.matches("survived", child:wait().stdout, 1, true, child:wait().stderr)
  end)
end)
