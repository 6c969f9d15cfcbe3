-- A sprite drawn from letters, which hops across the window with its pixels kept square.
local vkp = require "vkpresent"

local COLORS = { ["."] = "\0\0\0\0", g = "\90\200\80\255", d = "\40\130\60\255", e = "\20\20\30\255" }
local FROG = [[
  .gg...gg.
  .gegggeg.
  ggggggggg
  gdddddddg
  .ggggggg.
  dd.d.d.dd
]]

local setup <close> = assert(vkp.open { title = "Pixel art", present_mode = "fifo" })
local data = FROG:gsub("%s", ""):gsub(".", COLORS)
local frog = assert(setup.device:create_texture { width = 9, height = 6, data = data })

for frame, seconds in setup.swapchain:frames() do
  local width, height = frame:size()
  local dot, ground = math.max(height // 40, 1), height * 3 // 4
  local x, hop = seconds * 12 * dot % (width + 9 * dot) - 9 * dot, math.abs(math.sin(seconds * 4)) * 8 * dot
  frame:clear(0.55, 0.8, 1)
  frame:fill(0, ground, width, height - ground, 0.45, 0.3, 0.2)
  frame:draw(frog, x, ground - 6 * dot - hop, 9 * dot, 6 * dot, "nearest")
  frame:text("ribbit", x + 10 * dot, ground - 9 * dot - hop, 32, 0, 0, 0, 0.7)
end
