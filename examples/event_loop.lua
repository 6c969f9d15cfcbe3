-- Paced frames inside luv's event loop, whose other timers stay on time because nothing blocks.
local uv = require "luv"
local vkp = require "vkpresent"

local setup <close> = assert(vkp.open { present_mode = "fifo", pacing = "low_latency" })
local drawing, clock, ticks = uv.new_timer(), uv.new_timer(), 0

local function draw_if_due()
  local frame = setup.swapchain:acquire(0)
  if frame then
    vkp.patterns.tearing(frame, (frame:show_time()))
    frame:text(("tick %d"):format(ticks), 10, 10)
    frame:present()
  end
  uv.update_time() -- Timers count from the loop's last look at the clock, in whole milliseconds.
  drawing:start(math.ceil(setup.swapchain:time_until_frame() * 1000), 0, draw_if_due)
end

draw_if_due()
clock:start(10, 10, function()
  ticks = ticks + 1
  if ticks == 200 or setup.window:should_close() then uv.stop() end
end)
uv.run()
print(ticks .. " ticks, " .. setup.swapchain:stats().frames .. " frames")
