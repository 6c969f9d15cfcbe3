-- lua5.4 workloads.lua NAME WIDTH HEIGHT COUNT [N]
-- Our side of each benchmark. All but `startup` print one figure, microseconds an iteration, unless they say otherwise.
local vkp = require "vkpresent"

local name = arg[1]
local width, height, count, n = tonumber(arg[2]), tonumber(arg[3]), tonumber(arg[4]), tonumber(arg[5])

local setup <close> = assert(vkp.open {
  width = width,
  height = height,
  present_mode = os.getenv "MODE",
  pacing = os.getenv "PACING",
  timing_source = os.getenv "TIMING_SOURCE",
  overlay = os.getenv "OVERLAY" ~= nil,
})
local window, swapchain = setup.window, setup.swapchain

local function plain_loop(frames)
  local drawn = 0
  while drawn < frames and not window:should_close() do
    vkp.poll()
    local frame = swapchain:acquire()
    if frame then
      local shade = drawn % 256 / 255
      frame:clear(shade, 0.3, 1 - shade)
      frame:present()
      drawn = drawn + 1
    end
  end
end

local function iterator_loop(frames)
  for frame, seconds in swapchain:frames { count = frames } do
    frame:clear(seconds % 1, 0.3, 0.5)
  end
end

local function microseconds_each(loop)
  local began = vkp.time()
  loop(count)
  assert(setup.device:wait_idle())
  return (vkp.time() - began) / count * 1e6
end

local function repeating(step)
  return function(times)
    for i = 1, times do
      step(i)
    end
  end
end

-- Bytes a frame. The difference between two runs leaves out what starting a loop costs.
local function garbage_each(loop)
  local function made_by(frames)
    local before = collectgarbage "count"
    loop(frames)
    return (collectgarbage "count" - before) * 1024
  end
  collectgarbage "stop"
  loop(10)
  return (made_by(2 * count) - made_by(count)) / count
end

local workloads = {}

function workloads.startup() end

function workloads.frames()
  return microseconds_each(plain_loop)
end

-- The time that this thread ran for, which leaves out a software driver's drawing.
local function thread_time(frames)
  local function nanoseconds()
    local file <close> = assert(io.open "/proc/thread-self/schedstat")
    return file:read "n"
  end
  plain_loop(10)
  local before = nanoseconds()
  plain_loop(frames)
  return (nanoseconds() - before) / frames / 1000
end

-- With the overlay, and without. The machine's speed jumps by more than the overlay costs, so they take short turns.
function workloads.overlay()
  local TURNS, totals = 10, { [true] = 0, [false] = 0 }
  for turn = 1, 2 * TURNS do
    local is_on = turn % 2 == 1
    assert(swapchain:configure { overlay = is_on })
    totals[is_on] = totals[is_on] + thread_time(count // TURNS)
  end
  return totals[true] / TURNS .. " " .. totals[false] / TURNS
end

function workloads.iterator()
  return microseconds_each(iterator_loop)
end

function workloads.frames_garbage()
  return garbage_each(plain_loop)
end

function workloads.iterator_garbage()
  return garbage_each(iterator_loop)
end

-- Draws for COUNT seconds, with N milliseconds of work a frame, and prints what we say was shown.
-- ways[name](draw) runs for `count` seconds. What it prints of a frame, latency.lua sets against the observer's word.
-- print would flush in each frame, at a cost that the baseline does not have.
local ways = {}

function ways.plain(draw)
  for frame, seconds in swapchain:frames { seconds = count } do
    io.write(("expected %d %.6f\n"):format(frame:number(), frame:show_time() - vkp.time()))
    draw(frame, seconds)
  end
end

-- It starts at the full rate, at which the display's period can be measured.
function ways.film(draw)
  local start
  for frame, seconds in swapchain:frames { seconds = count } do
    local began = vkp.time()
    draw(frame, seconds)
    if seconds > 1 then
      start = (start or began + 0.1) + 1 / 24
      io.write(("wanted %d %.6f\n"):format(frame:number(), start - began))
      assert(frame:present_at(start))
    end
  end
end

function ways.events(draw)
  local uv = require "luv"
  local timer, began = uv.new_timer(), vkp.time()
  local function wake()
    io.write "woke\n"
    local frame = swapchain:acquire(0)
    if frame then
      draw(frame, vkp.time() - began)
      assert(frame:present())
    end
    uv.update_time()
    if vkp.time() < began + count then
      timer:start(math.ceil(swapchain:time_until_frame() * 1000), 0, wake)
    end
  end
  timer:start(0, 0, wake)
  uv.run()
end

-- SLOW is "FROM TO": the seconds between which frames are slow and uneven.
function workloads.latency()
  local from, to = (os.getenv "SLOW" or "0 0"):match "(%S+) (%S+)"
  assert(swapchain:configure { refreshes_per_frame = math.tointeger(tonumber(os.getenv "REFRESHES" or 1)) })
  ways[os.getenv "WAY" or "plain"](function(frame, seconds)
    local is_slow = seconds > tonumber(from) and seconds < tonumber(to)
    local ends = vkp.time() + (is_slow and math.random(40) or n or 0) / 1000
    frame:clear(seconds % 1, 0.3, 0.5)
    repeat
    until vkp.time() >= ends
  end)
  for _, frame in ipairs(swapchain:timeline()) do
    if frame.shown then print(("own %d %.6f"):format(frame.number, frame.shown - frame.began)) end
  end
end

function workloads.program()
  io.write(swapchain:export "program")
end

function workloads.recreate()
  return microseconds_each(repeating(function()
    assert(swapchain:recreate())
    plain_loop(1)
  end))
end

-- A switch and the frame that carries it out. 0 where the driver has to recreate.
function workloads.switch()
  local modes = { { present_mode = "fifo" }, { present_mode = "immediate" } }
  local time = microseconds_each(repeating(function(i)
    assert(swapchain:configure(modes[i % 2 + 1]))
    plain_loop(1)
  end))
  return swapchain:stats().recreations < count / 2 and time or 0
end

function workloads.blit()
  local image = { width = width, height = height, data = ("\x80\x40\x20\xff"):rep(width * height) }
  local loop = repeating(function()
    vkp.poll()
    local frame = assert(swapchain:acquire())
    assert(frame:blit(image))
    frame:present()
  end)
  loop(1)
  return microseconds_each(loop)
end

-- For each of N fills, beyond what a frame with just one costs.
function workloads.fills()
  local function frame_time(fills)
    return microseconds_each(repeating(function()
      local frame = assert(swapchain:acquire())
      for i = 1, fills do
        frame:fill(i % width, i % height, 4, 4, 1, 0.5, 0)
      end
      frame:present()
    end))
  end
  frame_time(1) -- The driver compiles a shader.
  return (frame_time(n + 1) - frame_time(1)) / n
end

-- For each of N windows on one device.
function workloads.windows()
  local setups = { setup }
  for i = 2, n do
    setups[i] = assert(vkp.open { width = width, height = height, device = setup.device })
  end
  local loop = repeating(function(i)
    vkp.poll()
    for _, each in ipairs(setups) do
      local frame = assert(each.swapchain:acquire())
      frame:clear(i % 256 / 255, 0.3, 0.5)
      frame:present()
    end
  end)
  loop(20)
  return microseconds_each(loop) / n
end

-- To create and destroy each of N surfaces that are alive together.
function workloads.objects()
  return microseconds_each(repeating(function()
    local surfaces = {}
    for i = 1, n do
      surfaces[i] = assert(setup.instance:create_surface(window))
    end
    for i = 1, n do
      surfaces[i]:destroy()
    end
  end)) / n
end

plain_loop(1)
assert(swapchain:extent() == width, "the window manager shrank the window")
local figure = assert(workloads[name], "no such workload")()
if figure then print(figure) end
