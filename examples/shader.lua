-- A plasma from a shader, with its frame rate written over it. Drag to move it. It needs glslangValidator.
local vkp = require "vkpresent"

local setup <close> = assert(vkp.open { title = "Plasma", present_mode = "fifo" })
local plasma = assert(setup.device:create_shader [[
  void mainImage(out vec4 color, in vec2 position) {
    vec2 at = (position - iMouse.xy) / iResolution.y * 8.0;
    float wave = sin(at.x + iTime) + sin(at.y - 0.7 * iTime) + sin(length(at) - 2.0 * iTime);
    color = vec4(0.5 + 0.5 * cos(wave + vec3(0.0, 2.1, 4.2)), 1.0);
  }
]])

for frame, seconds in setup.swapchain:frames() do
  frame:shade(plasma, seconds)
  frame:text(("%.0f frames a second"):format(frame:number() / math.max(seconds, 0.1)), 16, 16, 32, 0, 0, 0)
end
