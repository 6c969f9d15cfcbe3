-- A script for embed.c, which has handed over its own device.
local vkp = require "vkpresent"
local device = rawget(_G, "device")

local setup = assert(vkp.open { title = "embedded", device = device, present_mode = "fifo" })
for frame, seconds in setup.swapchain:frames { count = 60 } do
  vkp.patterns.tearing(frame, seconds)
end
print(("drew %d frames with %s"):format(setup.swapchain:stats().frames, device))
