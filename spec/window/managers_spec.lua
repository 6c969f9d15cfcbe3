-- Window managers that do not do as asked, act by themselves, or die. Each spec has an X server of its own.
local desktop = require "spec.window.desktop"
local helpers = require "spec.support.helpers"

-- The same for every manager, but that a tiling one picks the size, and that two cannot minimise.
local LIFE = [[
  local manager = %q
  setup = assert(vkp.open { width = 200, height = 150 })
  local window = setup.window
  local function await_size(width, height)
    local frames = setup.swapchain:stats().frames
    await(width .. "x" .. height, function()
      local wide, high = setup.swapchain:extent()
      local fits = wide == width and high == height or manager == "i3" and width < 640 and high < 480
      return fits and setup.swapchain:stats().frames > frames
    end)
  end
  local function await_fullscreen(on, width, height)
    await("fullscreen to be " .. tostring(on), function() return window:is_fullscreen() == on end)
    await_size(width, height)
    assert(window:options().fullscreen == on)
    local state = outside("xprop -id %%d _NET_WM_STATE", id(window))
    assert(manager == "none" or (state:find "FULLSCREEN" ~= nil) == on, state)
  end
  local function manager_switches(verb) outside("wmctrl -i -r %%d -b %%s,fullscreen", id(window), verb) end

  await_size(200, 150)
  window:set_size(220, 160) await_size(220, 160)
  assert(window:set_fullscreen(true)) await_fullscreen(true, 640, 480)
  assert(window:set_fullscreen(false)) await_fullscreen(false, 220, 160)
  window:hide() window:show() await_size(220, 160)

  window:minimize()
  if manager == "openbox" or manager == "mutter" then await("minimising", function() return window:is_minimized() end) end
  window:restore()
  await("restoring", function() return window:is_visible() end)
  await_size(220, 160)

  if manager ~= "none" then
    manager_switches "add" await_fullscreen(true, 640, 480)
    assert(window:options().monitor == 1)
    window:set_size(240, 170)
    assert(window:set_fullscreen(false)) await_fullscreen(false, 240, 170)
    assert(window:set_fullscreen(true)) await_fullscreen(true, 640, 480)
    manager_switches "remove" await_fullscreen(false, 240, 170)
    window:set_size(260, 180) await_size(260, 180)
    assert(window:set_fullscreen(true)) await_fullscreen(true, 640, 480)
  end

  setup:destroy()
  setup = assert(vkp.open { fullscreen = true })
  window = setup.window
  await_fullscreen(true, 640, 480)
  print "lived"
]]

describe("a window #managers #posix", function()
  for _, manager in ipairs { "openbox", "i3", "mutter", "none" } do
    it("is resized, filled, hidden and restored, and follows its manager: " .. manager, function()
      assert.equal("lived\n", desktop.start(manager ~= "none" and manager):play(LIFE:format(manager)))
    end)
  end

  for _, case in ipairs { { "openbox", "away" }, { "openbox", "iconic" }, { "i3", "away" } } do
    it(("that a rule of %s's keeps %s holds up no call for good"):format(table.unpack(case)), function()
      local scene = [[
        local window = assert(vkp.create_window { title = %q, width = 64, height = 64 })
        print(outside("xwininfo -id %%d", id(window)):find "IsViewable")
        window:hide() window:show() window:restore()
        print(window:set_fullscreen(true))
      ]]
      assert.equal("nil\ntrue\n", desktop.start(case[1]):play(scene:format(case[2])))
    end)
  end

  it("is let be by a manager that has stopped, and follows when it goes on", function()
    local stage = desktop.start("openbox")
    local scene = [[
      local window = assert(vkp.create_window { width = 64, height = 64 })
      await("the manager", function() return outside("wmctrl -l"):find "vkpresent" end)
      outside "kill -STOP MANAGER"
      print(window:set_fullscreen(true), window:is_fullscreen())
      outside "kill -CONT MANAGER"
      await("fullscreen", function() return window:is_fullscreen() end)
    ]]
    assert.equal("true\tfalse\n", stage:play((scene:gsub("MANAGER", stage.manager.pid))))
  end)

  for _, manager in ipairs { "openbox", "mutter" } do
    it("that is not focused leaves the keyboard where it is, under " .. manager, function()
      local scene = [[
        local function active() return tonumber(outside("xprop -root _NET_ACTIVE_WINDOW"):match "0x%x+") end
        local first = assert(vkp.create_window { width = 64, height = 64 })
        await("the first to get it", function() return active() == id(first) end)
        setup = assert(vkp.open { width = 64, height = 64, focused = false })
        await("a refresh", function() return has_event(setup.window, "refresh") end)
        print(active() == id(first))
        setup.window:minimize()
        await("minimising", function() return setup.window:is_minimized() end)
        setup.window:restore()
        await("the first to get it back", function() return setup.window:is_visible() and active() == id(first) end)
        local third = assert(vkp.create_window { width = 64, height = 64 })
        await("the third to get it", function() return active() == id(third) end)
      ]]
      assert.equal("true\n", desktop.start(manager):play(scene))
    end)
  end
end)

describe("a manager that is killed #managers #posix", function()
  local FILL = [[
    assert(setup.window:set_fullscreen(true))
    await("all of the screen", function() return setup.swapchain:extent() == 640 end)
    print(setup.window:is_fullscreen())
  ]]

  it("before the first window leaves a display that works", function()
    local stage = desktop.start("openbox")
    stage.manager:signal("KILL")
    stage.manager:wait()
    assert.equal("true\n", stage:play("setup = assert(vkp.open { width = 64, height = 64 })" .. FILL))
  end)

  it("later gives back what it had minimised, and new windows open", function()
    local stage = desktop.start("openbox")
    local child = stage:start_scene([[
      setup = assert(vkp.open { width = 64, height = 64 })
      setup.window:minimize()
      await("minimising", function() return setup.window:is_minimized() end)
      print "minimised"
      await("the window to be back", function() return setup.window:is_visible() end)
      assert(vkp.create_window { width = 64, height = 64 })
    ]] .. FILL)
    child:wait_for("minimised")
    stage.manager:signal("KILL")
    assert.equal("minimised\ntrue\n", desktop.finish(child))
  end)
end)

describe("the X connection #managers #posix", function()
  for ending, provoke in pairs {
    ["the server ends"] = function(stage)
      stage.server:signal("KILL")
    end,
    ["the program is thrown out"] = function(stage, window)
      stage:play(("outside 'xkill -id %d'"):format(window))
    end,
  } do
    it("is lost without a crash, a hang or a spin when " .. ending, function()
      local stage = desktop.start()
      local child = stage:start_scene(helpers.read_file("spec/window/lost_display.lua"))
      provoke(stage, tonumber(child:wait_for("drawing (%d+)\n")))
      assert.matches("\nsurvived\n$", desktop.finish(child))
    end)
  end

  it("is lost without a SIGPIPE in the middle of a write", function()
    local scene = [[
      require("process_tricks").reset_sigpipe()
      local window = assert(vkp.create_window { width = 64, height = 64 })
      require("process_tricks").write_to_closed_x_socket(window:native().display)
      vkp.poll()
      print(window:should_close())
    ]]
    assert.equal("true\n", desktop.start():play(scene))
  end)

  it("leaves the SIGPIPE of another pipe to end the program", function()
    local child = desktop.start():start_scene [[
      require("process_tricks").reset_sigpipe()
      local window, pipe = assert(vkp.create_window { width = 64, height = 64 }), io.popen("true", "w")
      pipe:write(("x"):rep(1 << 20))
    ]]
    assert.equal(128 + 13, child:wait().status)
  end)

  it("outlives a request that the server refuses, even after an old GLFW has removed our handler", function()
    local scene = [[
      setup = assert(vkp.open { width = 64, height = 64 })
      require("process_tricks").send_bad_x_request(setup.window:native().display)
      require("process_tricks").reset_x_error_handler()
      require("process_tricks").send_bad_x_request(setup.window:native().display)
      await("frames", function() return setup.swapchain:stats().frames > 2 end)
      print(setup.window:should_close())
    ]]
    assert.equal("false\n", desktop.start():play(scene))
  end)
end)
