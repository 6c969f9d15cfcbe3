-- lua5.4 drawing.lua WORKLOAD WAY COUNT [N]
-- Prints one figure about a way of drawing: blit, draw, shade or text; or about making textures.
local vkp = require "vkpresent"

local name, way, count, n = arg[1], arg[2], tonumber(arg[3]), tonumber(arg[4])
local width, height = table.unpack(name == "call" and { 1920, 1080 } or { 640, 480 })

local setup <close> = assert(vkp.open { width = width, height = height })
local swapchain = setup.swapchain

local function picture(columns, rows)
  return { width = columns, height = rows, data = ("\x80\x40\x20\xff"):rep(columns * rows) }
end

-- Each gives a function that draws a whole frame, or N small things.
local ways = {}

function ways.blit()
  local image = picture(width, height)
  return function(frame)
    frame:blit(image)
  end
end

function ways.draw()
  local texture = assert(setup.device:create_texture(n and picture(8, 8) or picture(width, height)))
  return function(frame)
    for i = 0, (n or 1) - 1 do
      frame:draw(texture, i % 80 * 8, i // 80 % 60 * 8)
    end
  end
end

function ways.shade()
  local shader = assert(setup.device:create_shader "void mainImage(out vec4 c, vec2 p) { c = sin(p.xyxy); }")
  return function(frame)
    frame:shade(shader)
  end
end

function ways.text()
  local text = (("x"):rep(125) .. "\n"):rep(n // 125)
  return function(frame)
    frame:text(text, 0, 0, 10)
  end
end

local draw = ways[way]()

local in_calls = {}
for index = 1, count do
  in_calls[index] = 0
end

-- Gives the microseconds of a frame's drawing calls, and of a whole frame. The first is a median, as a software driver's
-- threads can take the core in the middle of a call.
local function run(frames)
  local began = vkp.time()
  for index = 1, frames do
    vkp.poll()
    local frame = assert(swapchain:acquire())
    local before = vkp.time()
    draw(frame)
    in_calls[index] = vkp.time() - before
    frame:present()
  end
  assert(setup.device:wait_idle())
  local each = (vkp.time() - began) / frames
  table.sort(in_calls)
  return in_calls[#in_calls // 2 + 1] * 1e6, each * 1e6
end

local workloads = {}

function workloads.call()
  return (run(count))
end

function workloads.each()
  local calls, in_all = run(count)
  return ("%g %g"):format(calls * 1000 / n, in_all * 1000 / n)
end

function workloads.garbage()
  collectgarbage "stop"
  local before = collectgarbage "count"
  run(count)
  return (collectgarbage "count" - before) * 1024 / count
end

-- The median microseconds of creating and destroying a texture, while N others are alive.
function workloads.textures()
  local image, kept = picture(2, 2), {}
  for index = 1, n do
    kept[index] = assert(setup.device:create_texture(image))
  end
  for index = 1, count do
    local before, oldest = vkp.time(), (index - 1) % n + 1
    kept[oldest]:destroy()
    kept[oldest] = assert(setup.device:create_texture(image))
    in_calls[index] = vkp.time() - before
  end
  table.sort(in_calls)
  return in_calls[count // 2 + 1] * 1e6
end

run(10) -- The driver compiles a shader, and the staging buffers grow.
assert(swapchain:extent() == width, "the window manager shrank the window")
print(workloads[name]())
