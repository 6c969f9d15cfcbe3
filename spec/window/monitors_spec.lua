-- Monitors, and windows that fill them.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

describe("monitors", function()
  it("are listed from 1, the primary first, each with its modes", function()
    local monitors = assert(vkp.monitors())
    assert.is_true(monitors[1].primary)
    for position, monitor in ipairs(monitors) do
      assert.equal(position, monitor.index)
      assert.is_string(monitor.name)
      assert.is_true(monitor.width > 0 and monitor.height > 0 and monitor.scale > 0)
      assert.is_true(helpers.contains(helpers.pluck(monitor.modes, "width"), monitor.width))
    end
  end)

  it("have the size that the X server reports #x11 #posix", function()
    local monitor = vkp.monitors()[1]
    assert.equal(screen.xdotool "getdisplaygeometry", monitor.width .. " " .. monitor.height)
  end)

  it("that do not exist are unsupported, and those that do are listed", function()
    local window <close> = assert(vkp.create_window { visible = false })
    for _, monitor in ipairs { 99, "no such monitor" } do
      local ok, message, code = window:set_fullscreen(true, monitor)
      assert.same({ nil, "unsupported" }, { ok, code })
      assert.matches(vkp.monitors()[1].name, message, 1, true)
      assert.equal("unsupported", select(3, vkp.create_window { fullscreen = true, monitor = monitor }))
    end
    assert.is_false(window:is_fullscreen())
  end)
end)

describe("fullscreen", function()
  it("fills the monitor, named in any way, and gives the old size back", function()
    local setup <close> = loop.open()
    local monitor = vkp.monitors()[1]
    for _, selector in ipairs { monitor, monitor.index, monitor.name } do
      assert(setup.window:set_fullscreen(true, selector))
      loop.run_until_extent(setup.swapchain, monitor.width, monitor.height)
      assert.is_true(setup.window:is_fullscreen())
      assert(setup.window:set_fullscreen(false))
      loop.run_until_extent(setup.swapchain, 160, 120)
      assert.is_false(setup.window:is_fullscreen())
    end
  end)

  local function fill_and_leave(setup, width, height)
    assert(setup.window:set_fullscreen(true))
    local monitor = vkp.monitors()[1]
    loop.run_until_extent(setup.swapchain, monitor.width, monitor.height)
    assert(setup.window:set_fullscreen(false))
    if width then loop.run_until_extent(setup.swapchain, width, height) end
  end

  it("gives the old size back after it was left and entered at once #x11", function()
    local setup <close> = loop.open()
    fill_and_leave(setup)
    fill_and_leave(setup, 160, 120)
  end)

  it("gives back a size that was asked for just before #x11", function()
    local setup <close> = loop.open()
    setup.window:set_size(250, 190)
    fill_and_leave(setup, 250, 190)
  end)

  it("gives back a size that the user chose #x11 #posix", function()
    local setup <close> = loop.open()
    setup.window:set_size(160, 120)
    screen.xdotool("windowsize", screen.id(setup.window), 270, 180)
    loop.run_until_extent(setup.swapchain, 270, 180)
    fill_and_leave(setup, 270, 180)
  end)

  it("brings back a minimised window #x11", function()
    local setup <close> = loop.open()
    setup.window:minimize()
    fill_and_leave(setup, 160, 120)
    assert.is_true(setup.window:is_visible())
  end)

  it("gives the screen saver back when the script ends #x11 #posix", function()
    local options = { env = { DISPLAY = screen.start_x_server() } }
    process.output({ "xset", "s", 777 }, options)
    for _ = 1, 5 do
      local source = 'window = assert(require("vkpresent").create_window { fullscreen = true })'
      assert.equal(0, process.run_lua(source, options).status)
      assert.matches("timeout: +777", process.output({ "xset", "q" }, options))
    end
  end)

  it("from the start leaves to the size that was asked for", function()
    local setup <close> = loop.open { fullscreen = true, width = 300, height = 200 }
    local monitor = vkp.monitors()[1]
    loop.run_until_extent(setup.swapchain, monitor.width, monitor.height)
    assert(setup.window:set_fullscreen(false))
    loop.run_until(setup.swapchain, function()
      -- A compositor picks the size of a window that it has never shown at another.
      if not helpers.is_wayland then return loop.has_extent(setup.swapchain, 300, 200) end
      local node = screen.sway_node(setup.window:options().title)
      return node and node.fullscreen_mode == 0
    end)
  end)
end)

describe("a monitor that is unplugged between polls #posix", function()
  local function play(scene, env)
    env.MALLOC_PERTURB_ = 165 -- so that a freed monitor cannot pass for a live one
    local prelude = [[
      local vkp = require "vkpresent"
      local function outside(command) assert(os.execute("exec env -u LD_PRELOAD " .. command)) end
    ]]
    local result = process.run_lua(prelude .. scene, { env = env })
    assert.equal(0, result.status, result.stderr)
    return result.stdout
  end

  for call, expected in pairs {
    ["#vkp.monitors()"] = "0\n",
    ["select(3, window:set_fullscreen(true))"] = "unsupported\n",
    ["select(3, vkp.create_window { fullscreen = true })"] = "unsupported\n",
  } do
    it("is gone for " .. call .. " #x11", function()
      local scene = [[
        local window = assert(vkp.create_window { width = 64, height = 64 })
        assert(#vkp.monitors() == 1)
        outside "xrandr --output screen --off --fb 1280x1024"
        print(%s)
      ]]
      assert.equal(expected, play(scene:format(call), { DISPLAY = screen.start_x_server() }))
    end)
  end

  -- The sway that comes with GLFW 3.3 cannot unplug.
  describe("on Wayland #wayland #glfw34", function()
    local STAGE = [[
      local setup = assert(vkp.open { width = 64, height = 64 })
      local window = setup.window
      local function draw() for _ in setup.swapchain:frames { count = 5 } do end end
      local name = vkp.monitors()[2].name:match "HEADLESS%-%d+"
      local function unplug() outside("swaymsg -q output " .. name .. " unplug") end
      draw()
    ]]

    -- A new monitor is announced once for each swapchain that Mesa has ever made, which on the suite's own
    -- compositor would overflow the connection of the suite's own process.
    local env
    before_each(function()
      env = screen.start_sway()
      process.output({ "swaymsg", "create_output" }, { env = env })
    end)

    it("leaves its minimised window an ordinary one", function()
      local scene = [[
        assert(window:set_fullscreen(true, 2)) draw() window:minimize()
        unplug() window:restore() draw()
        print(#vkp.monitors(), window:is_fullscreen())
      ]]
      assert.equal("1\tfalse\n", play(STAGE .. scene, env))
    end)

    it("sets the timer of a window that fills it, and of any other if it is the fastest", function()
      layer.fake { virtual = true } -- so that the compositor reports no frame
      local scene = [[
        local function timer_rate(options)
          local paced <close> = assert(vkp.open(options))
          for _ in paced.swapchain:frames { seconds = 20 } do
            local rate = select(2, paced.swapchain:config()).pacing:match "timer at (%d+) Hz"
            if rate then return rate end
          end
        end
        for _, rate in ipairs { 20, 144 } do
          outside(("swaymsg -q -- output %s mode --custom 320x240@%dHz"):format(name, rate))
          while vkp.monitors()[2].refresh_rate ~= rate do vkp.poll(0.01) end
          print(timer_rate { pacing = "display", fullscreen = true, monitor = 2 })
        end
        print(timer_rate { pacing = "display" })
      ]]
      assert.equal("20\n144\n144\n", play(STAGE .. scene, env))
    end)

    it("is refused to a hidden window", function()
      local scene = "window:hide() unplug() print(select(3, window:set_fullscreen(true, 2)))"
      assert.equal("unsupported\n", play(STAGE .. scene, env))
    end)
  end)
end)
