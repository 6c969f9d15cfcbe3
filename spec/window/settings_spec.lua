-- What a settings menu changes while a game runs: position, border, monitor and video mode.
local desktop = require "spec.window.desktop"
local helpers = require "spec.support.helpers"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local function await_position(window, x, y)
  loop.poll_until(function()
    local left, top = window:position()
    return left == x and top == y, ("it is at %s, %s"):format(left, top)
  end, "the position")
end

describe("a position", function()
  it("is taken at the start, later, and after fullscreen #x11 #posix", function()
    local setup <close> = loop.open { x = 0, y = 210 }
    local window = setup.window
    await_position(window, 0, 210)
    assert(window:set_position(310, 120))
    await_position(window, 310, 120)
    assert.matches("X: +310\n.*Y: +120\n", process.output { "xwininfo", "-id", screen.id(window) })
    assert(window:set_fullscreen(true))
    assert(window:set_position(140, 150))
    assert.same({ 140, 150, true }, { window:options().x, window:options().y, window:is_fullscreen() })
    assert(window:set_fullscreen(false))
    await_position(window, 140, 150)
  end)

  it("is among the options only once the script has given one", function()
    local window <close> = assert(vkp.create_window { visible = false })
    assert.is_nil(window:options().x)
    assert.equal(not helpers.is_wayland, window:set_position(-20, 50) == true)
    assert.equal(not helpers.is_wayland and -20 or nil, window:options().x)
    tools.mentions(select(2, pcall(window.set_position, window, 40000, 0)), "x", "32767")
  end)

  it("that no monitor shows falls back, and why says so #x11", function()
    local window <close> = assert(vkp.create_window { x = 9000, y = 40, width = 64, height = 64 })
    assert.is_true(window:position() < vkp.monitors()[1].width)
    tools.mentions(window:why().position, "9000, 40", "no monitor")
  end)

  it("is unsupported on Wayland, as is another video mode #wayland", function()
    local window <close> = assert(vkp.create_window { visible = false })
    assert.equal("unsupported", select(3, window:position()))
    assert.equal("unsupported", select(3, window:set_position(1, 1)))
    assert.equal("unsupported", select(3, vkp.create_window { x = 1, y = 1 }))
    tools.mentions(select(2, window:set_fullscreen(true, 1, { width = 640, height = 480 })), "Wayland")
    local monitor = vkp.monitors()[1]
    assert(window:set_fullscreen(true, 1, { width = monitor.width, height = monitor.height }))
  end)
end)

describe("set_decorated", function()
  it("leaves a window that presents, in any state", function()
    local setup <close> = loop.open()
    for _, change in ipairs { "restore", "hide", "show" } do
      setup.window[change](setup.window)
      for _, on in ipairs { false, false, true, true } do
        setup.window:set_decorated(on)
        assert.equal(on, setup.window:options().decorated)
      end
    end
    loop.present(setup.swapchain, 2)
  end)

  it("takes the frame away and brings it back, from fullscreen too #x11 #posix", function()
    local setup <close> = loop.open()
    local function await_frame(on)
      loop.poll_until(function()
        local extents = process.output { "xprop", "-id", screen.id(setup.window), "_NET_FRAME_EXTENTS" }
        return (extents:find("= .*[1-9]") ~= nil) == on, extents
      end)
    end
    await_frame(true)
    setup.window:set_decorated(false)
    await_frame(false)
    assert(setup.window:set_fullscreen(true))
    setup.window:set_decorated(true)
    assert(setup.window:set_fullscreen(false))
    await_frame(true)
  end)
end)

describe("a transparent window", function()
  it("says why it stays opaque on X11, and nowhere else", function()
    local setup <close> = loop.open { transparent = true }
    local is_x11 = vkp.platform() == "x11"
    assert.equal(is_x11, setup.window:why().transparent ~= nil)
    assert.equal(is_x11, setup.swapchain:explain():find("stays opaque") ~= nil)
  end)
end)

describe("a list of monitors", function()
  it("falls back from one that has gone, and from its mode, and why says so", function()
    local monitor, mode = vkp.monitors()[1], { width = 123, height = 45 }
    local setup <close> = loop.open { fullscreen = true, monitor = { "gone", 9, 1 }, video_mode = mode }
    loop.run_until_extent(setup.swapchain, monitor.width, monitor.height)
    local why = setup.window:why()
    tools.mentions(why.monitor, "'gone', which is not connected", "number 9, which", "took monitor 1")
    tools.mentions(why.video_mode, "123x45", "the desktop's")
    tools.mentions(setup.swapchain:explain(), "'gone'")
    assert(setup.window:set_fullscreen(true, { monitor, "gone" }))
    assert.not_matches("gone", setup.window:why().monitor)
    assert.equal("unsupported", select(3, setup.window:set_fullscreen(true, { "gone", 9 })))
  end)

  it("and a mode are checked", function()
    for message, options in pairs {
      ["monitor must be"] = { monitor = { 1, true } },
      ["an index"] = { monitor = {} },
      ["video_mode needs height"] = { video_mode = { width = 1 } },
      ["refresh_rate"] = { video_mode = { width = 1, height = 1, refresh = 60 } },
    } do
      tools.mentions(select(2, pcall(vkp.create_window, options)), message)
    end
  end)
end)

describe("a video mode #managers #posix", function()
  -- `mode()` asks the server, and not vkpresent.
  local PRELUDE = [[
    function mode() return outside("xrandr"):match "(%S+) +[%d.]+%*" end
    function await_mode(name, width)
      await(name, function() return mode() == name and (not width or setup.swapchain:extent() == width) end)
    end
    SMALL = { width = 320, height = 240 }
  ]]

  local function start(manager)
    local stage = desktop.start(manager)
    local commands = {}
    for _, mode in ipairs { { 320, 240, 50 }, { 320, 240, 75 }, { 400, 300, 60 } } do
      local width, height, rate = table.unpack(mode)
      local name = ("%dx%d_%d"):format(width, height, rate)
      commands[#commands + 1] = ("xrandr --newmode %s %d %d %d %d 1000 %d %d %d 1000 && xrandr --addmode screen %s"):format(
        name,
        rate,
        width,
        width,
        width,
        height,
        height,
        height,
        name
      )
    end
    process.output(table.concat(commands, " && "), { env = stage.env })
    return stage
  end

  for _, manager in ipairs { "openbox", "none" } do
    it("really changes, and comes back, under " .. manager, function()
      local scene = [[
        setup = assert(vkp.open { width = 200, height = 150, fullscreen = true, video_mode = SMALL, pacing = "display" })
        local window = setup.window
        await_mode("320x240_75", 320)
        assert(window:options().video_mode.refresh_rate == 75)
        assert(window:set_fullscreen(true, 1, vkp.monitors()[1].modes[1])) await_mode("320x240_50", 320)
        await("the timer to follow", function() return select(2, setup.swapchain:config()).pacing:find "50 Hz" end)
        assert(window:set_fullscreen(true)) await_mode("640x480", 640)
        assert(window:set_fullscreen(true, 1, { width = 400, height = 300, refresh_rate = 59.94 })) await_mode("400x300_60", 400)
        print(window:set_fullscreen(true, 1, { width = 400, height = 300, refresh_rate = 75 }))
        assert(mode() == "400x300_60")
        assert(window:set_fullscreen(false)) await_mode("640x480", 200)
        outside "xrandr --output screen --mode 320x240_50 --fb 320x240"
        print(window:set_fullscreen(true, 1, { width = 400, height = 300 }))
        await_mode("320x240_50", 200)
        outside "xrandr --output screen --mode 640x480 --fb 640x480"
        for _, leave in ipairs { window.hide, window.destroy } do
          assert(window:set_fullscreen(true, 1, SMALL)) await_mode("320x240_75", 320)
          leave(window)
          assert(mode() == "640x480")
        end
      ]]
      local printed = start(manager ~= "none" and manager):play(PRELUDE .. scene)
      assert.matches(
        "offers only 320x240 at 50 Hz, [^\n]*unsupported\n[^\n]*refused the video mode 400x300",
        printed
      )
    end)
  end

  it("is given back however the script ends", function()
    local stage = start()
    for ending, status in pairs {
      [""] = 0,
      ["error 'oops'"] = 1,
      ["os.exit(3)"] = 3,
      ["outside('kill -INT $PPID') vkp.poll(20)"] = 1,
      ["outside('xdotool windowclose %d', id(window)) window:size() assert(mode() == '640x480')"] = 0,
    } do
      local scene =
        "window = assert(vkp.create_window { fullscreen = true, video_mode = SMALL }) print(mode()) "
      local result = stage:start_scene(PRELUDE .. scene .. ending):wait()
      assert.same({ status, "320x240_75\n" }, { result.status, result.stdout }, result.stderr)
      assert.matches(
        "current 640 x 480.*640x480 +0.00%*",
        process.output({ "xrandr" }, { env = stage.env }),
        ending
      )
    end
  end)

  it("is changed by the example's menu, as are vsync and the cap", function()
    local stage = start("openbox")
    local options = process.with_preloads { env = stage.env }
    local child =
      process.start({ "lua5.4", "-e", "io.stdout:setvbuf 'no'", "examples/settings.lua" }, options)
    local function xdotool(...)
      process.output({ "xdotool", ... }, { env = stage.env })
    end
    xdotool("search", "--sync", "--onlyvisible", "--name", "^Settings$", "windowactivate", "--sync")
    for _, step in ipairs {
      { "Right", "monitor\tscreen" },
      { "Down Right", "borderless window" },
      { "Right", "fullscreen" },
      { "Right", "320x240 at 50 Hz" },
      { "Down Right", "vsync\toff" },
      { "Down Right", "cap\t30" },
    } do
      process.output("xdotool key " .. step[1], { env = stage.env })
      child:wait_for(step[2] .. "\t\n")
    end
    assert.matches("320x240_50 +50.00%*", process.output({ "xrandr" }, { env = stage.env }))
    xdotool("key", "Escape")
    desktop.finish(child)
    local layer = require "spec.support.layer"
    local switched_to = (layer.last("vkQueuePresentKHR").present_modes or {})[1] -- with maintenance1
    assert.equal("immediate", switched_to or layer.last("vkCreateSwapchainKHR").present_mode)
  end)
end)
