-- A bar that moves evenly at half the refresh rate, as each frame is drawn for the moment at which it will be seen.
local vkp = require "vkpresent"

local setup <close> =
  assert(vkp.open { present_mode = "fifo", pacing = "low_latency", refreshes_per_frame = 2 })
for frame in setup.swapchain:frames { seconds = 3 } do
  vkp.patterns.tearing(frame, (frame:show_time()))
end

local display = setup.swapchain:stats().display
print(
  display and ("animation error %.2f ms"):format(display.animation_error.p95 * 1000) or "paced by a timer"
)
