-- A script whose display goes while it draws. It prints "drawing", and "survived" if all was as it should be.
-- Given a compositor's process id, it ends that itself, and has a request to send before it next reads.
local vkp = require "vkpresent"
io.stdout:setvbuf "no"

local setup = assert(vkp.open { width = 64, height = 64 })
local window, idle = setup.window, assert(vkp.create_window { visible = false })
local drew, problem = pcall(function()
  for frame in setup.swapchain:frames { fps = 100 } do
    frame:clear(0, 0, 1)
    if frame:number() == 2 then print("drawing " .. (window:native().window or 0)) end
    if frame:number() == 2 and arg[1] then
      frame:present()
      os.execute(("while kill -s KILL %d 2>/dev/null; do sleep 0.01; done"):format(arg[1]))
      window:set_title "unsent"
      break
    end
  end
end)
assert(drew or problem:find "surface_lost", problem)

while not (window:should_close() and idle:should_close()) do
  vkp.poll(1)
end
vkp.poll()
-- Of this thread alone: the driver's threads are not ours to keep quiet.
local function seconds_run()
  local file <close> = assert(io.open "/proc/thread-self/schedstat")
  return file:read "n" / 1e9
end
local began, used = vkp.time(), seconds_run()
vkp.poll(0.2)
assert(vkp.time() - began >= 0.2, "poll does not wait")
assert(seconds_run() - used < 0.1, "poll spins")

local closes = 0
for event in idle:events() do
  if event.type == "close" then closes = closes + 1 end
end
assert(closes == 1, closes .. " close events")
for _, call in ipairs { vkp.open, vkp.create_window, vkp.monitors, vkp.platform } do
  local _, message, code = call()
  assert(code == "no_display" and message:find "was lost", message)
end

-- Enough to fill any buffer of requests that nobody takes.
for _ = 1, 1000 do
  window:set_size(70, 70)
  window:set_title "late"
  assert(not window:set_fullscreen(true))
  for _, method in ipairs {
    "size",
    "cursor",
    "options",
    "minimize",
    "restore",
    "hide",
    "show",
    "is_fullscreen",
  } do
    window[method](window)
  end
end
assert(not window:is_visible())
setup:destroy()
print "survived"
