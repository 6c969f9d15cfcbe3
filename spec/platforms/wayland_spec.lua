local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

-- What goes wrong on Wayland blocks for ever or ends the connection, so the scenes play in a child.
-- Afterwards it shows green, with one red pixel in the last corner, until the spec ends.
local STAGE = [[
local vkp = require "vkpresent"
local setup = assert(vkp.open { title = "stage", width = 201, height = 101, present_mode = ..., %s })
local window, swapchain = setup.window, setup.swapchain
local function draw(count)
  for frame in swapchain:frames { count = count } do frame:clear(0, 0, 1) end
end
local function assert_not_visible()
  for _ = 1, 3 do
    vkp.poll()
    local frame, message, code = swapchain:acquire()
    assert(not frame and code == "not_visible", message)
  end
end
%s
io.stdout:setvbuf("line")
print("played")
for frame in swapchain:frames { fps = 30 } do
  local width, height = frame:size()
  frame:clear(0, 1, 0)
  frame:fill(width - 1, height - 1, 1, 1, 1, 0, 0)
  print(("%%dx%%d at %%g"):format(width, height, window:content_scale()))
end
]]

local function play(mode, scene, options)
  local child = process.start_lua(STAGE:format(options or "", scene), { args = { mode } })
  child:wait_for("played")
  return child
end

-- A stretched or cropped picture would not have exactly one red pixel in its corner.
local function assert_shows_all_of(width, height)
  screen.wait_for("stage", function(shot)
    if shot.width ~= width or shot.height ~= height then return false, shot.width .. "x" .. shot.height end
    for _, place in ipairs { { 0, 0 }, { width - 2, height - 1 }, { width - 1, height - 2 } } do
      local is_green, detail = screen.is_color(shot, place[1], place[2], 0, 1, 0)
      if not is_green then return false, detail end
    end
    return screen.is_color(shot, width - 1, height - 1, 1, 0, 0)
  end)
end

local function sway(command)
  process.output { "swaymsg", command }
end

local function set_scale(scale)
  helpers.defer(function()
    os.execute("swaymsg -q 'output * scale 1'")
  end)
  sway("output * scale " .. scale)
end

describe("on Wayland #wayland #posix", function()
  it("the swapchain decides the extent, and takes the framebuffer's", function()
    local setup <close> = assert(vkp.open { width = 123, height = 45 })
    assert.same({ "wayland", "wayland" }, { vkp.platform(), setup.window:native().platform })
    assert.is_nil(setup.surface:support(setup.device).capabilities.current_extent)
    assert.same({ 123, 45 }, { setup.swapchain:extent() })
  end)

  it("the whole framebuffer shows at scale 2", function()
    set_scale(2)
    play("fifo", ""):wait_for("402x202 at 2")
    assert_shows_all_of(402, 202)
  end)

  for _, mode in ipairs { "fifo", "mailbox" } do
    describe("in " .. mode .. " mode", function()
      it("the picture follows the compositor's resizing and scaling", function()
        play(mode, "draw(3)")
        assert_shows_all_of(201, 101)
        sway('[title="stage"] resize set 333 111')
        assert_shows_all_of(333, 111)
        sway('[title="stage"] move position 0 0')
        set_scale(2)
        assert_shows_all_of(666, 222)
        set_scale(1)
        assert_shows_all_of(333, 111)
      end)

      it("fullscreen fills the output, and the window comes back", function()
        local child = play(mode, "draw(3) assert(window:set_fullscreen(true))")
        assert_shows_all_of(1920, 1200)
        child:signal("KILL")
        child:wait()
        play(mode, "assert(window:set_fullscreen(true)) draw(5) assert(window:set_fullscreen(false))")
        assert_shows_all_of(201, 101)
      end)

      it("a window can be hidden and shown, again and again", function()
        play(mode, "for _ = 1, 3 do draw(5) window:hide() assert_not_visible() window:show() end")
        assert_shows_all_of(201, 101)
      end)

      it("a window can be hidden and shown with no poll between", function()
        play(mode, "for _ = 1, 3 do draw(5) window:hide() window:show() end")
        assert_shows_all_of(201, 101)
      end)

      it("a window can begin hidden", function()
        play(mode, "assert_not_visible() window:show()", "visible = false")
        assert_shows_all_of(201, 101)
      end)

      it("a frame is dropped if its window was hidden meanwhile", function()
        play(
          mode,
          [[
          draw(5)
          local frame = assert(swapchain:acquire())
          window:hide()
          assert(select(3, frame:present()) == "not_visible")
          window:show()
          ]]
        )
        assert_shows_all_of(201, 101)
      end)

      it("a frame can span hiding and showing", function()
        play(
          mode,
          "draw(5) local frame = assert(swapchain:acquire()) window:hide() window:show() frame:present()"
        )
        assert_shows_all_of(201, 101)
      end)

      it("a minimised window is not presented to until it is restored", function()
        play(
          mode,
          "draw(5) window:minimize() assert(window:is_minimized()) assert_not_visible() window:restore()"
        )
        assert_shows_all_of(201, 101)
      end)

      it("a window that the compositor puts away goes on when it is back", function()
        play(mode, "draw(5)")
        sway('[title="stage"] move scratchpad')
        sway('[title="stage"] scratchpad show, resize set 222 111')
        assert_shows_all_of(222, 111)
      end)
    end)
  end

  it("a window that appears at the scale that it had keeps its swapchain", function()
    local setup <close> = loop.open { auto_recreate = false }
    loop.settle(setup)
    assert.equal(0, setup.swapchain:stats().recreations)
  end)

  it("a frame is dropped if the scale changed meanwhile", function()
    local setup <close> = assert(vkp.open { width = 201, height = 101 })
    for frame in setup.swapchain:frames { count = 3 } do
      frame:clear(0, 0, 1)
    end
    local frame = assert(setup.swapchain:acquire())
    set_scale(2)
    helpers.wait_until(function()
      vkp.poll()
      return setup.window:content_scale() == 2
    end, "the new scale")
    assert.equal("out_of_date", select(3, frame:present()))
    assert.same({ 402, 202 }, { assert(setup.swapchain:acquire()):size() })
  end)

  it("the loop ends when the compositor closes the window", function()
    local child = play("fifo", "draw(3)")
    sway('[title="stage"] kill')
    assert.equal(0, child:wait().status)
  end)

  it("a window can be destroyed while news of its scale is on the way", function()
    for round = 1, 4 do
      local setup <close> = assert(vkp.open { width = 64, height = 64 })
      for frame in setup.swapchain:frames { count = 3 } do
        frame:clear(0, 0, 1)
      end
      set_scale(round % 2 + 1)
    end
    vkp.poll(0.05)
    assert.equal(0, vkp.objects().window)
  end)

  it("a destroyed window leaves the screen at once", function()
    local setup = assert(vkp.open { title = "brief", width = 64, height = 64 })
    screen.wait_for("brief", function(shot)
      return screen.is_color(shot, 0, 0, 1, 1, 0)
    end, function()
      for frame in setup.swapchain:frames { count = 1 } do
        frame:clear(1, 1, 0)
      end
    end)
    setup:destroy()
    helpers.wait_until(function()
      return not process.output({ "swaymsg", "-t", "get_tree" }):find('"brief"')
    end, "the window to go")
  end)
end)

-- Unlike sway, weston really minimises, and then sends no more frame callbacks.
describe("on weston at scale 2 #wayland #posix #weston", function()
  it("a script outlives the compositor", function()
    local weston, env = screen.start_weston()
    local child = process.start_lua(helpers.read_file("spec/window/lost_display.lua"), { env = env })
    child:wait_for("drawing")
    weston:signal("KILL")
    assert.matches("survived", child:wait().stdout, 1, true, child:wait().stderr)
  end)

  it("a script outlives the compositor with a request unsent", function()
    local weston, env = screen.start_weston()
    local source = helpers.read_file("spec/window/lost_display.lua")
    local result = process.run_lua(source, { env = env, args = { weston.pid } })
    assert.matches("survived", result.stdout, 1, true, result.stderr)
  end)

  for _, mode in ipairs { "fifo", "mailbox" } do
    it(mode .. " goes on after minimising and hiding, until the compositor goes", function()
      local weston, env = screen.start_weston()
      local scene = [[
        draw(5) window:minimize() assert_not_visible() window:restore()
        draw(5) window:hide() assert_not_visible() window:show()
        draw(5)
      ]]
      local child = process.start_lua(STAGE:format("", scene), { args = { mode }, env = env })
      child:wait_for("402x202 at 2")
      weston:signal("TERM")
      local result = child:wait()
      assert(result.status == 0 or result.status == 1 and result.stderr:find("surface"), result.stderr)
    end)
  end
end)

describe("choosing the platform #wayland #posix", function()
  local REPORT = [[
    local vkp = require "vkpresent"
    local setup <close>, message, code = vkp.open { width = 64, height = 64, platform = ... }
    if not setup then return print(code, message) end
    for frame in setup.swapchain:frames { count = 2 } do frame:clear(0, 0, 0) end
    print(vkp.platform(), setup.window:native().platform)
  ]]

  local function report(env, platform)
    local result = process.run_lua(REPORT, { env = env, args = { platform } })
    assert.equal(0, result.status, result.stderr)
    return result.stdout
  end

  it("goes by the option, then by VKPRESENT_PLATFORM #glfw34", function()
    local display = screen.start_x_server()
    assert.equal("wayland\twayland\n", report { DISPLAY = display })
    assert.equal("x11\txlib\n", report({ DISPLAY = display }, "x11"))
    assert.equal("x11\txlib\n", report { DISPLAY = display, VKPRESENT_PLATFORM = "x11" })
    assert.equal("wayland\twayland\n", report({ DISPLAY = display, VKPRESENT_PLATFORM = "x11" }, "wayland"))
    assert.equal(8, layer.count("vkQueuePresentKHR"))
  end)

  it("does not substitute one for another #glfw34", function()
    assert.matches("^no_display\t", report({}, "x11"))
  end)

  it("refuses one that GLFW was built without", function()
    assert.matches("^unsupported\t.*cocoa.*built without", report({}, "cocoa"))
  end)

  it("refuses a second one in the same process", function()
    local _ <close> = assert(vkp.create_window { platform = "wayland" })
    local window, message, code = vkp.create_window { platform = "x11" }
    assert.same({ nil, "unsupported" }, { window, code })
    assert.matches("already uses wayland", message)
  end)
end)
