-- Timing and pacing on real compositors. How fast frames come is for scripts/bench to say.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local terminal = require "spec.cli.terminal"

local MEASURE = [[
local vkp = require "vkpresent"
local mode, pacing = ...
local setup <close> = assert(vkp.open { width = 64, height = 64, present_mode = mode, pacing = pacing, timing = true })
local swapchain = setup.swapchain
repeat
  for _ in swapchain:frames { count = 5, fps = 200 } do end
until (swapchain:stats().display or { shown = 0 }).shown >= 15
local display, shown, first, last = swapchain:stats().display, 0, nil, nil
io.stderr:write("the end\n")
for _, frame in ipairs(swapchain:timeline()) do
  if frame.shown and shown < display.shown then first, last, shown = first or frame.shown, frame.shown, shown + 1 end
  assert(not frame.shown or frame.began < frame.shown and frame.shown < vkp.time() + 0.1, "the clocks disagree")
end
print(display.source, display.shown, display.dropped, last - first, swapchain:stats().frames)
]]

-- libwayland's own log has what the compositor said.
local function assert_agrees(mode, pacing, env)
  env.WAYLAND_DEBUG = "1"
  local result = process.run_lua(MEASURE, { args = { mode, pacing }, env = env })
  assert.equal(0, result.status, result.stderr:sub(-500))
  local source, shown, dropped, span, frames = result.stdout:match "(%S+)\t(%d+)\t(%d+)\t(%S+)\t(%d+)"
  assert.equal("wayland", source)
  local times, discarded, held_back = {}, 0, tonumber(frames) -- A paced frame is dropped if the compositor lags.
  for line in result.stderr:match("^(.*)the end"):gmatch "[^\n]+" do
    local event, arguments = line:match "wp_presentation_feedback[@#]%d+%.(%l+)(%(.*)"
    if line:find "wp_presentation[@#]%d+%.feedback%(" and not line:find "{mesa" then
      held_back = held_back - 1
    end
    if event and not line:find "{mesa" then -- Newer Mesa asks too, on a queue that it names.
      local seconds, nanoseconds = arguments:match "^%(%d+, (%d+), (%d+)"
      if event == "presented" then times[#times + 1] = seconds + nanoseconds * 1e-9 end
      if event == "discarded" then discarded = discarded + 1 end
    end
  end
  assert.same({ #times, discarded + held_back }, { tonumber(shown), tonumber(dropped) })
  assert.near(times[#times] - times[1], tonumber(span), 0.001)
end

describe("our figures agree with the compositor's events #wayland #posix", function()
  for mode, pacing in pairs { fifo = "low_latency", mailbox = "none" } do
    it("on weston, in " .. mode .. " #weston", function()
      assert_agrees(mode, pacing, select(2, screen.start_weston()))
    end)

    for compositor, tag in pairs { sway = "#glfw34", KWin = "#kde", mutter = "#gnome" } do
      it(("on %s, in %s %s"):format(compositor, mode, tag), function()
        assert_agrees(mode, pacing, {})
      end)
    end
  end
end)

describe("frames that are several refreshes apart, on weston #wayland #weston #posix", function()
  -- Of those between the script's two calls of mark().
  local function count_empty_commits(source)
    local env = select(2, screen.start_weston())
    env.WAYLAND_DEBUG = "1"
    local result = process.run_lua([[
      local vkp = require "vkpresent"
      local setup <close> = assert(vkp.open { width = 64, height = 64, present_mode = "fifo", pacing = "low_latency" })
      local window, swapchain = setup.window, setup.swapchain
      local function mark() io.stderr:write "MARK" end
      for _ in swapchain:frames { count = 12 } do end
    ]] .. source, { env = env })
    assert.equal(0, result.status, result.stderr:sub(-500))
    local log = result.stderr:match "MARK(.*)MARK"
    return select(2, log:gsub("wl_surface@%d+%.commit", ""))
      - select(2, log:gsub("wl_surface@%d+%.attach", ""))
  end

  for way, step in pairs {
    refreshes_per_frame = "swapchain:configure { refreshes_per_frame = 3 } swapchain:acquire():present()",
    present_at = "swapchain:acquire():present_at(vkp.time() + 0.1)",
  } do
    it("have empty commits between them, which keep its clock going, with " .. way, function()
      assert.is_true(count_empty_commits(("mark() for _ = 1, 20 do %s end mark()"):format(step)) > 0)
    end)
  end

  it("do not carry a capped loop past its time", function()
    count_empty_commits [[
      mark()
      for _, seconds in swapchain:frames { fps = 1.1, seconds = 0.7 } do assert(seconds < 0.7) end
      mark()
    ]]
  end)

  it("have none while the last frame is not of the window's size", function()
    assert.equal(
      0,
      count_empty_commits [[
      assert(swapchain:configure { refreshes_per_frame = 8 })
      for _ in swapchain:frames { count = 2 } do end
      window:set_size(96, 64)
      mark()
      swapchain:acquire():present_at(vkp.time() + 0.1)
      mark()
    ]]
    )
  end)
end)

describe("a paced fifo window that is covered #wayland #posix", function()
  it("leaves the prompt answering and the drawing running, and comes back", function()
    local session = terminal.prompt()
    session:enter('vkp = require "vkpresent" drawn, green = 0, 0')
    session:enter(
      's = vkp.open { title = "paced", width = 64, height = 64, present_mode = "fifo", pacing = "low_latency" }'
    )
    session:enter("s.swapchain:live(function(frame) drawn = drawn + 1 frame:clear(0, green, 1) end)")
    local function wait_for_green(green)
      screen.wait_for("paced", function(shot)
        return screen.is_color(shot, 5, 5, 0, green, 1)
      end)
    end
    wait_for_green(0)
    process.output { "swaymsg", '[title="paced"] move scratchpad' }
    helpers.wait_until(function()
      local presents, drawn = layer.count("vkQueuePresentKHR"), tonumber(session:enter("drawn"))
      helpers.sleep(0.3)
      return tonumber(session:enter("drawn")) > drawn + 2 and layer.count("vkQueuePresentKHR") == presents
    end, "frames to be drawn and withheld")
    assert.matches("timer", session:enter("select(2, s.swapchain:config()).pacing"))
    session:enter("green = 1")
    process.output { "swaymsg", '[title="paced"] scratchpad show' }
    wait_for_green(1)
    session:type("\4")
    assert.equal(0, session:wait().status)
  end)
end)
