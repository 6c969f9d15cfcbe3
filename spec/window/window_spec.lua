-- Windows: their state, events and platform.
local helpers = require "spec.support.helpers"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local function drain(window)
  local events = {}
  for event in window:events() do
    events[#events + 1] = event
  end
  return events
end

-- Drops the events before the first that has all the fields of `like`.
local function next_event(window, like)
  return loop.poll_until(function()
    for event in window:events() do
      local matches = true
      for key, value in pairs(like) do
        matches = matches and event[key] == value
      end
      if matches then return event end
    end
  end, "an event of type " .. like.type)
end

local function open_focused(options)
  local window = assert(vkp.create_window(options or { width = 200, height = 150 }))
  screen.xdotool("windowactivate", "--sync", screen.id(window))
  next_event(window, { type = "focus", focused = true })
  return window
end

local function property(window, name)
  return process.output({ "xprop", "-id", screen.id(window), name }, { env = { LC_ALL = "C.UTF-8" } })
end

describe("a window", function()
  it("is 800x600 and visible by default", function()
    local window <close> = assert(vkp.create_window())
    assert.same({ 800, 600 }, { window:size() })
    assert.same({ 800, 600 }, { window:framebuffer_size() })
    assert.same(
      { true, false, false },
      { window:is_visible(), window:is_minimized(), window:is_fullscreen() }
    )
    local x, y = window:content_scale()
    assert.is_true(x > 0 and y > 0)
  end)

  it("can start hidden, and be shown and hidden", function()
    local window <close> = assert(vkp.create_window { visible = false, width = 160, height = 120 })
    assert.is_false(window:is_visible())
    window:show()
    assert.is_true(window:is_visible())
    window:hide()
    assert.is_false(window:is_visible())
  end)

  it("remembers that it should close, until told otherwise", function()
    local window <close> = assert(vkp.create_window { visible = false })
    assert.is_false(window:should_close())
    window:set_should_close(true)
    assert.is_true(window:should_close())
    window:set_should_close(false)
    assert.is_false(window:should_close())
  end)

  it("refuses sizes outside the limits", function()
    local window <close> = assert(vkp.create_window { visible = false })
    for _, size in ipairs { { 0, 10 }, { 10, -1 }, { 16385, 10 }, { 10.5, 10 } } do
      assert.has_error(function()
        window:set_size(size[1], size[2])
      end)
    end
    assert.same({ 800, 600 }, { window:size() })
  end)

  it("tells the window manager its title, and that it is fixed and bare #x11 #posix", function()
    local window <close> =
      assert(vkp.create_window { title = "één", width = 210, resizable = false, decorated = false })
    assert.matches('"één"', property(window, "_NET_WM_NAME"))
    assert.matches("maximum size: 210 by 600", property(window, "WM_NORMAL_HINTS"))
    assert.matches("0, 0, 0, 0", property(window, "_NET_FRAME_EXTENTS"))
    window:set_title "二"
    loop.poll_until(function()
      return property(window, "_NET_WM_NAME"):find "二"
    end)
  end)
end)

describe("a window that is minimised #x11 #posix", function()
  local function is_listed(window)
    local id = ("0x%08x"):format(screen.id(window))
    return process.run({ "wmctrl", "-l" }).stdout:find(id, 1, true) ~= nil
  end

  it("can be restored at once", function()
    local setup <close> = loop.open()
    for _ = 1, 3 do
      setup.window:minimize()
      setup.window:restore()
    end
    -- The window manager works in order, so it is done with those once it has resized the window.
    setup.window:set_size(170, 130)
    loop.run_until_extent(setup.swapchain, 170, 130)
    assert.matches("state: Normal", property(setup.window, "WM_STATE"))
  end)

  it("leaves the task list when it is hidden, and can be shown again", function()
    local window <close> = open_focused()
    window:minimize()
    next_event(window, { type = "minimize", minimized = true })
    loop.poll_until(function()
      return is_listed(window)
    end)
    window:hide()
    loop.poll_until(function()
      return property(window, "WM_STATE"):find "Iconic" == nil
    end, "the window manager to let go")
    assert.is_false(is_listed(window))
    window:show()
    loop.poll_until(function()
      return window:is_visible() and is_listed(window)
    end, "the window to come back")
  end)
end)

describe("events #x11 #posix", function()
  it("tell of keys, with their action and modifiers, and of text", function()
    local window <close> = open_focused()
    screen.xdotool("key", "Escape", "ctrl+shift+F5", "shift+a")
    assert.same({}, next_event(window, { type = "key", key = "escape", action = "press" }).mods)
    next_event(window, { type = "key", key = "escape", action = "release" })
    local mods = next_event(window, { type = "key", key = "f5", action = "press" }).mods
    table.sort(mods)
    assert.same({ "control", "shift" }, mods)
    next_event(window, { type = "key", key = "a", action = "press" })
    assert.equal("A", next_event(window, { type = "text" }).text)
  end)

  it("tell of the mouse, from the top left", function()
    local window <close> = open_focused()
    screen.xdotool("mousemove", "--window", screen.id(window), 30, 40, "click", 3, "click", 4, "click", 5)
    next_event(window, { type = "mouse_move", x = 30, y = 40 })
    next_event(window, { type = "mouse_button", button = "right", action = "press", x = 30, y = 40 })
    next_event(window, { type = "mouse_button", button = "right", action = "release" })
    assert.equal(1, next_event(window, { type = "scroll" }).y)
    assert.equal(-1, next_event(window, { type = "scroll" }).y)
    screen.xdotool("mousemove", 0, 0)
  end)

  it("say where a click was, not where the mouse has gone since", function()
    local window <close> = open_focused()
    screen.xdotool("mousemove", "--window", screen.id(window), 10, 20, "click", 1, "mousemove", 0, 0)
    local click = next_event(window, { type = "mouse_button", action = "press" })
    assert.same({ 10, 20 }, { click.x, click.y })
  end)

  it("tell of resizing, minimising and a request to close", function()
    local window <close> = open_focused()
    local id = screen.id(window)
    screen.xdotool("windowsize", id, 321, 234)
    next_event(window, { type = "resize", width = 321, height = 234 })
    screen.xdotool("windowminimize", id)
    next_event(window, { type = "minimize", minimized = true })
    screen.xdotool("windowactivate", id)
    next_event(window, { type = "minimize", minimized = false })
    assert.is_false(window:should_close())
    process.output { "wmctrl", "-i", "-c", id }
    next_event(window, { type = "close" })
    assert.is_true(window:should_close())
  end)

  it("tell of dropped files by their paths, and one that nobody reads does not leak", function()
    local window <close> = open_focused()
    local paths = { "/a b/één 100%.png", "/line\nbreak", "/folder/" }
    screen.drop(window, paths)
    assert.same(paths, next_event(window, { type = "drop" }).paths)
    local source = screen.drop(window, paths)
    loop.poll_until(function()
      return source:output() == "taken"
    end)
  end)

  it("have the time of the poll that received them, not of their reading", function()
    local window <close> = open_focused()
    drain(window)
    local before = vkp.time()
    screen.xdotool("key", "x")
    window:size() -- A round trip, after which the key has arrived.
    vkp.poll()
    local after = vkp.time()
    local events = drain(window)
    assert.is_true(helpers.contains(helpers.pluck(events, "key"), "x"))
    for _, event in ipairs(events) do
      assert.is_true(event.time > before and event.time < after)
    end
  end)

  it("go to the window that they are for, once", function()
    local first <close> = open_focused()
    local second <close> = open_focused()
    next_event(first, { type = "focus", focused = false })
    screen.xdotool("key", "x")
    next_event(second, { type = "key", key = "x", action = "release" })
    for _, window in ipairs { first, second } do
      assert.is_false(helpers.contains(helpers.pluck(drain(window), "type"), "key"))
    end
  end)

  it("that nobody reads are bounded and counted, and the newest are kept", function()
    local window <close> = open_focused()
    local moves = 2000
    screen.xdotool("mousemove", "--window", screen.id(window), 50, 50)
    local script = ("mousemove_relative 1 0\nmousemove_relative -- -1 0\n"):rep(moves // 2)
    process.output({ "xdotool", "-" }, { stdin = script })
    screen.xdotool("mousemove", 0, 0)
    process.output { "wmctrl", "-i", "-c", screen.id(window) }
    loop.poll_until(function()
      return window:should_close()
    end)
    local events = drain(window)
    assert.is_true(#events < moves)
    assert.is_true(#events + window:dropped_events() > moves)
    assert.is_true(helpers.contains(helpers.pluck(events, "type"), "close"))
  end)

  it("end a long poll", function()
    local window <close> = open_focused()
    process.start { "sh", "-c", 'sleep 0.1; wmctrl -i -c "$0"', screen.id(window) }
    local started = vkp.time()
    while not window:should_close() do
      vkp.poll(30)
    end
    assert.is_true(vkp.time() - started < 30)
  end)
end)

describe("the platform", function()
  local here = helpers.is_windows and "win32" or helpers.is_wayland and "wayland" or "x11"

  it("is reported, and can be asked for", function()
    assert.equal(here, vkp.platform())
    assert(vkp.create_window { platform = here, visible = false }):destroy()
  end)

  it("gives its native handles where symbols are looked up as with musl #posix", function()
    local preloads = ("%s:%s/spec/liblike_musl.so"):format(os.getenv("LD_PRELOAD"), helpers.build)
    local source =
      'io.write(assert(require("vkpresent").create_window { visible = false }:native()).platform)'
    local result = process.run_lua(source, { env = { LD_PRELOAD = preloads } })
    assert.equal(helpers.is_wayland and "wayland" or "xlib", result.stdout, result.stderr)
  end)

  it(
    "leaves Wayland's extension out on X11 alone, as it costs present wait on Mesa 23 #x11 #posix",
    function()
      local function has_it(before, session, compositor)
        local source =
          'local vkp = require "vkpresent" %s print(table.concat(vkp.create_instance():extensions()))'
        local env = { XDG_SESSION_TYPE = session, WAYLAND_DISPLAY = compositor, VKPRESENT_PLATFORM = "x11" }
        return process.run_lua(source:format(before), { env = env }).stdout:match("surface.*"):find("wayland")
          ~= nil
      end
      assert.is_false(has_it("vkp.platform()", false, false))
      assert.is_false(has_it("", "x11", false))
      local is_offered = helpers.contains(vkp.system().extensions, "VK_KHR_wayland_surface") -- Mesa can lack it.
      assert.equal(is_offered, has_it("", false, false))
      assert.equal(is_offered, has_it("vkp.platform()", "x11", "of-this-spec"))
    end
  )

  it("cannot change once the display is open", function()
    vkp.platform()
    local window, message, code = vkp.create_window { platform = "cocoa" }
    assert.same({ nil, "unsupported" }, { window, code })
    assert.matches(here, message)
  end)

  it("is chosen by VKPRESENT_PLATFORM, never substituted #posix", function()
    local function chosen(name)
      local source = 'local platform, _, code = require("vkpresent").platform() io.write(platform or code)'
      return process.run_lua(source, { env = { VKPRESENT_PLATFORM = name } }).stdout
    end
    assert.equal(here, chosen(here))
    assert.equal("unsupported", chosen "cocoa")
    assert.equal("unsupported", chosen "x12")
  end)
end)
