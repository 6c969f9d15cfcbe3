local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local terminal = require "spec.cli.terminal"

local TITLE = "at the prompt"

local function open_prompt()
  local session = terminal.prompt()
  session:enter('vkp = require "vkpresent"')
  assert.equal(
    "",
    session:enter(("s = assert(vkp.open { title = %q, width = 160, height = 120 })"):format(TITLE))
  )
  return session
end

local function window_of(session)
  return helpers.is_wayland and TITLE or tonumber(session:enter("s.window:native().window"))
end

local function wait_for_color(window, r, g, b)
  return screen.wait_for(window, function(shot)
    return screen.is_color(shot, shot.width - 1, shot.height - 1, r, g, b)
  end)
end

-- Counted by the layer, so that nothing needs to be typed.
local function wait_for_presents(count)
  local before = layer.count("vkQueuePresentKHR")
  helpers.wait_until(function()
    return layer.count("vkQueuePresentKHR") >= before + count
  end, "frames at the idle prompt")
end

local function assert_no_more_presents(session)
  session:enter("")
  local before = layer.count("vkQueuePresentKHR")
  helpers.sleep(0.3)
  assert.equal(before, layer.count("vkQueuePresentKHR"))
end

local function leave(session)
  local pid = session:pid()
  session:type("\4")
  assert.equal(0, session:wait().status)
  assert.same({}, layer.live(pid))
end

describe("the stock prompt #posix", function()
  it("draws while it waits, follows configure, and stops on request", function()
    local session = open_prompt()
    session:enter("blue = 1 s.swapchain:live(function(frame) frame:clear(0, 0.5, blue) end)")
    local window = window_of(session)
    wait_for_color(window, 0, 0.5, 1)
    session:enter('blue = 0 s.swapchain:configure { present_mode = "fifo" }')
    wait_for_color(window, 0, 0.5, 0)
    assert.matches("present_mode +fifo\n.*\nwhy\n", session:enter("s.swapchain:config()"))
    assert.matches("^%d+ frames at [%d.]+ fps.*frame_time +%d", session:enter("s.swapchain:stats()"))
    session:enter("s.swapchain:live(nil)")
    assert_no_more_presents(session)
    leave(session)
  end)

  it("redraws a window that is resized from outside while nothing is typed #x11", function()
    local session = open_prompt()
    session:enter("s.swapchain:live(vkp.patterns.grid)")
    local window = window_of(session)
    wait_for_color(window, 1, 0, 0)
    screen.xdotool("windowsize", window, 333, 221)
    screen.wait_for(window, function(shot)
      if shot.width ~= 333 or shot.height ~= 221 then return false, "the old size" end
      return screen.is_color(shot, 332, 220, 1, 0, 0) and screen.is_color(shot, 166, 200, 0, 1, 0)
    end)
    leave(session)
  end)

  it("says once that a call fails, or that a colour looks like 0 to 255, and draws on", function()
    local session = open_prompt()
    session:enter(
      's.swapchain:configure { usage = "color_attachment" } dot = { width = 1, height = 1, data = "abcd" }'
    )
    session:enter("s.swapchain:live(function(f) f:clear(255, 128, 0) code = select(3, f:blit(dot)) end)")
    wait_for_presents(10)
    session:type('print("code: " .. code)\n')
    session:expect("code: unsupported")
    session:type("\4")
    local said = session:wait().stdout
    for _, warning in ipairs { "a call failed: blit needs the usage transfer_dst", "looks like 0 to 255" } do
      assert.equal(1, select(2, said:gsub(warning, "")), said)
    end
  end)

  it("keeps a live drawing to its fps", function()
    local session = open_prompt()
    session:enter("times = {} s.swapchain:live(function(_, t) times[#times + 1] = t end, { fps = 20 })")
    wait_for_presents(7)
    assert.equal("true", session:enter("times[7] >= 6 / 20"))
    leave(session)
  end)

  it("keeps drawing under a half-typed line and an unfinished statement", function()
    local session = open_prompt()
    session:enter("s.swapchain:live(vkp.patterns.tearing)")
    session:type("x = {\n")
    session:expect(">> $")
    session:type("40 +")
    wait_for_presents(3)
    session:enter(" 2 }")
    assert.equal("42", session:enter("x[1]"))
    leave(session)
  end)

  it("keeps a window answering with nothing live #x11", function()
    local session = open_prompt()
    local window = window_of(session)
    session:enter("for _ in s.window:events() do end")
    screen.xdotool("windowsize", window, 210, 140)
    helpers.wait_until(function()
      helpers.sleep(0.2) -- the prompt counts as idle only after a tenth of a second without a key
      local drain =
        'for e in s.window:events() do if e.type == "resize" then print(e.width, e.height) end end'
      return session:enter(drain):find("210\t140")
    end, "the resize event, which no call of poll fetches")
    leave(session)
  end)

  it("uses under 2% of a core when idle", function()
    local session = open_prompt()
    session:enter("s.swapchain:live(vkp.patterns.bars)")
    wait_for_presents(2)
    session:enter("s.swapchain:live(nil) s.device:wait_idle()")
    local before = process.cpu_seconds(session:pid())
    helpers.sleep(2)
    assert.is_true(process.cpu_seconds(session:pid()) - before < 0.04)
    leave(session)
  end)

  it("reports a drawing function that raises once, stops it, and lives on", function()
    local session = open_prompt()
    session:enter('calls = 0 function draw() calls = calls + 1 error("out of " .. "paint") end')
    session:type("s.swapchain:live(draw)\n")
    session:expect("out of paint")
    session:expect("> $")
    assert_no_more_presents(session)
    assert.equal("1", session:enter("calls"))
    assert.equal(1, select(2, session.child:output():gsub("out of paint", "")))
    session:enter("s.swapchain:live(function(frame) frame:clear(1, 1, 0) end)")
    wait_for_color(window_of(session), 1, 1, 0)
    leave(session)
  end)

  it("survives drawing functions that destroy, replace or yield", function()
    local session = open_prompt()
    for _, body in ipairs {
      "s.swapchain:live(nil)",
      "frame:present()",
      "error({})",
      "coroutine.yield()",
      "s.swapchain = s.device:create_swapchain { surface = s.surface }",
      "s:destroy() collectgarbage()",
    } do
      session:type(
        ('s.swapchain:live(function(frame) if not ran then print("ra" .. "n") end ran = true %s end)\n'):format(
          body
        )
      )
      session:expect("\n.-ran\r\n")
      session:type(
        'ran = nil s = s.window:is_alive() and s or nil if s then s.swapchain:live(nil) end print("st" .. "opped")\n'
      )
      session:expect("stopped.-> $")
    end
    assert.matches("^0 windows", session:enter("vkp.objects()"))
    leave(session)
  end)

  it("takes a live window off the screen when it is closed, and goes on with another #x11", function()
    local session = open_prompt()
    session:enter("s.swapchain:live(vkp.patterns.grid)")
    session:enter(
      "t = vkp.open { width = 90, height = 90 } t.swapchain:live(function(f) f:clear(0, red or 0, 1) end)"
    )
    local window, other = window_of(session), tonumber(session:enter("t.window:native().window"))
    wait_for_color(window, 1, 0, 0)
    process.output { "wmctrl", "-i", "-c", window }
    helpers.wait_until(function()
      return not process.run({ "xwininfo", "-id", window }).stdout:find("IsViewable")
    end, "the window to go")
    session:enter("red = 1")
    wait_for_color(other, 0, 1, 1)
    session:enter("t.swapchain:live(nil)")
    assert_no_more_presents(session)
    leave(session)
  end)

  it("ends cleanly in the middle of live drawing", function()
    local session = open_prompt()
    session:enter("s.swapchain:live(vkp.patterns.pacing)")
    wait_for_presents(2)
    leave(session)
  end)

  it("gives the prompt back when Ctrl-C ends a loop", function()
    local session = open_prompt()
    session:type("for frame in s.swapchain:frames { fps = 30 } do frame:clear(0, 0, 1) end\n")
    wait_for_presents(2)
    session:type("\3")
    session:expect("interrupted!.-> $")
    assert.equal("true", session:enter("s.swapchain:acquire():present()"))
    leave(session)
  end)

  describe("with a drawing function that never returns", function()
    local function get_stuck(body)
      local session = open_prompt()
      session:type(('s.swapchain:live(function() print("st" .. "uck") %s end)\n'):format(body))
      session:expect("stuck")
      helpers.sleep(0.6) -- from half a second on it counts as a running statement
      return session
    end

    for _, body in ipairs {
      "while true do end",
      "for _ in s.swapchain:frames() do end",
      "while true do vkp.poll(3600) end",
    } do
      it("gives the prompt back on Ctrl-C: " .. body, function()
        local session = get_stuck(body)
        session:type("\3")
        session:expect("live drawing stopped: [^\n]*interrupted!.-> $")
        assert.equal("true", session:enter("s.swapchain:acquire():present()"))
        leave(session)
      end)
    end

    it("can be terminated", function()
      local session = get_stuck("while true do end")
      process.output(("kill -s TERM %d"):format(session:pid()))
      assert.equal(128 + 15, session:wait().status)
    end)
  end)

  it("shows each object as something worth reading", function()
    local session = open_prompt()
    local shown = session:enter("s")
    for _, part in ipairs { TITLE, "160x120", "llvmpipe", "b8g8r8a8_srgb", "mailbox" } do
      assert.matches(part, shown, 1, true)
    end
    assert.not_matches("0x%x%x%x%x%x%x", shown)
    assert.matches("destroyed", session:enter("s.window:destroy() return s.swapchain"))
    leave(session)
  end)

  it("ends when piped input does, with something live", function()
    local input =
      's = require("vkpresent").open {}\ns.swapchain:live(require("vkpresent").patterns.bars)\nprint(6 * 7)'
    for _, command in ipairs { "exec lua5.4 -i", "cat | lua5.4 -i" } do
      local result = process.run(command, process.with_preloads { stdin = input, timeout = 20 })
      assert.equal(0, result.status)
      assert.matches("42\n", result.stdout)
      assert.equal("", result.stderr)
    end
  end)
end)

describe("an interpreter with no hook #posix", function()
  it("is told so by live, and pointed to frames", function()
    local script = helpers.write_file(
      helpers.temp_dir() .. "/live.lua",
      [[
        local vkp = require "vkpresent"
        local setup <close> = assert(vkp.open { width = 64, height = 64 })
        print(setup.swapchain:live(vkp.patterns.bars))
      ]]
    )
    local shown = process.output({ helpers.build .. "/spec/plain_lua", script }, process.with_preloads())
    assert.matches("^nil\t.*frames%(%).*\tunsupported\n$", shown)
  end)
end)
