-- What is held down, where the pointer is, when to draw again, and the name that the desktop knows.
local helpers = require "spec.support.helpers"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local function count_events(window, type)
  local count = 0
  for event in window:events() do
    if event.type == type then count = count + 1 end
  end
  return count
end

describe("keys and buttons", function()
  it("are up at first, under every name that an event can have", function()
    local window <close> = assert(vkp.create_window { visible = false })
    for key in ("a z 0 / \\ ` space escape f1 f25 kp_0 kp_enter left_shift menu unknown"):gmatch("%S+") do
      assert.is_false(window:is_key_down(key))
    end
    for button in ("left right middle back forward other"):gmatch("%S+") do
      assert.is_false(window:is_button_down(button))
    end
  end)

  it("refuse other names, with the nearest", function()
    local window <close> = assert(vkp.create_window { visible = false })
    for _, case in ipairs {
      { "is_key_down", "escap", "did you mean 'escape'" },
      { "is_key_down", "ctrl", "did you mean 'left_control'" },
      { "is_key_down", "ArrowLeft", "did you mean 'left'" },
      { "is_key_down", ("x"):rep(64), "unknown key" },
      { "is_key_down", ("x"):rep(65), "64" },
      { "is_key_down", "", "unknown key ''" },
      { "is_key_down", ":", "unknown key ':'" },
      { "is_key_down", true, "key must be a string" },
      { "is_button_down", "rihgt", "did you mean 'right'" },
      { "is_button_down", "primary", "choose from left, right" },
    } do
      assert.matches(case[3], select(2, pcall(window[case[1]], window, case[2])), 1, true)
    end
  end)

  it("are down from the poll that hears the press to the one that hears the release #x11 #posix", function()
    local window <close> = assert(vkp.create_window { width = 200, height = 150 })
    local function held()
      return { window:is_key_down "W", window:is_key_down "left_shift", window:is_button_down "RIGHT" }
    end
    helpers.defer(function()
      screen.xdotool("keyup", "w", "keyup", "Shift_L", "mouseup", 3, "mousemove", 0, 0)
    end)
    screen.xdotool("windowactivate", "--sync", screen.id(window))
    screen.xdotool("mousemove", "--window", screen.id(window), 30, 40, "keydown", "Shift_L", "keydown", "w")
    screen.xdotool("mousedown", 3)
    assert.same({ false, false, false }, held())
    loop.poll_until(function()
      return held()[3]
    end)
    assert.same({ true, true, true }, held())
    assert.same({ false, false }, { window:is_key_down "s", window:is_button_down "left" })
    assert.same({ 30, 40 }, { window:cursor() })
    screen.xdotool("keyup", "w", "mouseup", 3)
    loop.poll_until(function()
      return not held()[3]
    end)
    assert.same({ false, true, false }, held())
  end)
end)

describe("the refresh event #x11 #posix", function()
  it("comes when a window is uncovered, and wakes poll", function()
    local setup <close> = loop.open()
    local cover <close> = assert(vkp.create_window { width = 400, height = 300 })
    screen.xdotool("windowmove", "--sync", screen.id(setup.window), 100, 100)
    screen.xdotool("windowmove", "--sync", screen.id(cover), 50, 50)
    cover:size() -- A round trip, after which all that came of the moves has arrived.
    vkp.poll()
    count_events(setup.window, "refresh")
    process.start { "xdotool", "sleep", 0.1, "windowmove", screen.id(cover), 700, 500 }
    local began = vkp.time()
    repeat
      vkp.poll(30)
    until count_events(setup.window, "refresh") > 0 or vkp.time() - began > 30
    assert.is_true(vkp.time() - began < 30)
  end)
end)

describe("app_id", function()
  it("is vkpresent unless it is given, and has a limit", function()
    for given, expected in pairs {
      [false] = "vkpresent",
      [""] = "vkpresent",
      [("é"):rep(127)] = ("é"):rep(127),
    } do
      local window <close> = assert(vkp.create_window { visible = false, app_id = given or nil })
      assert.equal(expected, window:options().app_id)
    end
    tools.mentions(select(2, pcall(vkp.create_window, { app_id = ("a"):rep(256) })), "app_id", "255")
  end)

  it("is the class on X11, whatever the title #x11 #posix", function()
    for given, expected in pairs { [false] = "vkpresent", ["org.example.Viewer"] = "org.example.Viewer" } do
      local window <close> = assert(vkp.create_window { title = "run 2", app_id = given or nil })
      local class = process.output { "xprop", "-id", screen.id(window), "WM_CLASS" }
      assert.matches(('= "%s", "%s"'):format(expected, expected), class, 1, true)
    end
  end)

  it("is the app id on Wayland #wayland #glfw34 #posix", function()
    local setup <close> = loop.open { app_id = "org.example.Viewer" }
    loop.settle(setup)
    assert.equal("org.example.Viewer", screen.sway_node(setup.window:options().title).app_id)
  end)
end)
