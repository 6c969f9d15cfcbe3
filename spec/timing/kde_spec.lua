-- Mesa's own sources of timing on KWin, against what the compositor said. Latency is for scripts/bench to judge.
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"

local MEASURE = [[
local vkp = require "vkpresent"
local source, mode = ...
local setup <close> = assert(vkp.open { width = 64, height = 64, present_mode = mode, pacing = "low_latency", timing_source = source })
local swapchain = setup.swapchain
for _, upset in ipairs { swapchain.recreate, swapchain.reset_stats } do
  for _ in swapchain:frames { count = 20 } do end
  upset(swapchain)
end
local deadline = vkp.time() + 20
repeat
  -- On a busy machine waits can end in bursts, and lose our trust. Configuring gives the source another chance.
  if not swapchain:stats().display then assert(swapchain:configure { timing_source = source }) end
  for _ in swapchain:frames { count = 30 } do end
until (swapchain:stats().display or { shown = 0 }).shown >= 15 or vkp.time() > deadline
local display = assert(swapchain:stats().display, select(2, swapchain:config()).timing)
for _, frame in ipairs(swapchain:timeline()) do
  if frame.shown then print(frame.shown) end
  assert(frame.number > 0 or not frame.shown or display.source ~= "present_wait", "it cannot know that")
end
print(display.source, swapchain:stats().skipped)
]]

local ADOPT = [[
local vkp = require "vkpresent"
local setup <close> = assert(vkp.open { width = 64, height = 64 })
for _, native in ipairs { false, setup.window:native() } do
  local surface = assert(setup.instance:adopt_surface { handle = setup.surface:handle(), native = native or nil })
  local swapchain <close> = assert(setup.device:create_swapchain { surface = surface, present_mode = "fifo", timing = true })
  for _ in swapchain:frames { count = 20 } do end
  print((swapchain:stats().display or {}).source)
end
]]

describe("on KWin #kde #posix", function()
  it("an adopted surface has timing if its native handles are given", function()
    assert.equal("nil\nwayland\n", process.run_lua(ADOPT).stdout)
  end)

  for unlocked, source in pairs {
    wayland = "wayland",
    present_timing = "present_timing",
    present_wait = "present_wait",
    present_wait2 = "present_wait",
  } do
    for _, mode in ipairs { "fifo", "mailbox" } do
      it(
        ("%s tells of frames that the compositor showed, in %s and through a recreation"):format(
          unlocked,
          mode
        ),
        function()
          local env = helpers.unlocking(unlocked, { WAYLAND_DEBUG = "1" })
          if unlocked == "present_wait2" then helpers.for_present_wait2(env) end
          local result = process.run_lua(MEASURE, { args = { source, mode }, env = env })
          assert.equal(0, result.status, result.stderr:sub(-500))
          assert.matches(source .. "\t0\n$", result.stdout)
          local said, ours, matched = {}, 0, 0
          for seconds, nanoseconds in
            result.stderr:gmatch "wp_presentation_feedback[@#]%d+%.presented%(%d+, (%d+), (%d+)"
          do
            said[#said + 1] = seconds + nanoseconds * 1e-9
          end
          for time in result.stdout:gmatch "(%d+%.%d+)\n" do
            ours = ours + 1
            for _, true_time in ipairs(said) do
              -- A thread that waits is woken late on a busy machine.
              if math.abs(time - true_time) < (source == "present_wait" and 0.008 or 0.001) then
                matched = matched + 1
                break
              end
            end
          end
          assert.is_true(
            ours >= 15 and matched >= ours * (source == "present_wait" and 0.5 or 1),
            matched .. " of " .. ours
          )
        end
      )
    end
  end
end)
