-- Two seconds of film at 24 frames a second. Each frame is shown at the refresh nearest to its time.
local vkp = require "vkpresent"

local setup <close> = assert(vkp.open { present_mode = "fifo", pacing = "display" })
local start, picture = vkp.time() + 0.2, 0
for frame in setup.swapchain:frames { count = 48 } do
  frame:clear(0.1, 0.1, 0.1)
  frame:text(("picture %d"):format(picture), 20 + 10 * picture, 100, 32)
  frame:present_at(start + picture / 24)
  picture = picture + 1
end
