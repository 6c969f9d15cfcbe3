-- libplacebo makes the device and scales a picture to the window; vkpresent presents. Build it first: see
-- docs/renderer.md.
-- usage: lua5.4 main.lua PICTURE.png [FRAMES]
local placebo = require "placebo"
local vkp = require "vkpresent"

local USAGE = "usage: main.lua PICTURE.png [FRAMES]"
local picture = assert(vkp.load_png((assert(arg[1], USAGE))))
local count = arg[2] and assert(math.tointeger(arg[2]), USAGE)

local device = placebo.create_device(assert(vkp.required_extensions()))
local setup <close> = assert(vkp.open {
  title = "libplacebo",
  device = device,
  present_mode = "fifo",
  format = { "b8g8r8a8_unorm", "r8g8b8a8_unorm" }, -- libplacebo applies the sRGB curve itself
})
local scaler = placebo.new_scaler(device, picture)

for frame, seconds in setup.swapchain:frames { count = count } do
  local width, height = frame:size()
  scaler:draw(frame)
  frame:fill(0, height - 4, math.floor(seconds / 4 % 1 * width), 4, 1, 1, 1)
end

print(("drew %d frames with %s"):format(setup.swapchain:stats().frames, device))
