-- Objects can go in any order. Run it with VKPRESENT_TRACE=1 to see each one go.
local vkp = require "vkpresent"

local device
do
  local setup = assert(vkp.open { title = "destruction order" })
  for frame in setup.swapchain:frames { count = 3 } do
    frame:clear(0.3, 0.1, 0.1)
  end

  -- In C the window must go after the swapchain and the surface. Here it takes them along.
  setup.window:destroy()
  print(setup.swapchain) --> swapchain (destroyed along with its window)
  print(pcall(setup.swapchain.acquire, setup.swapchain)) --> swapchain was destroyed along with its window
  device = setup.device
end

-- The device never needed the window. It keeps its instance alive, and the collector frees the rest.
collectgarbage()
print(vkp.objects()) --> 0 windows, 1 instance, 0 surfaces, 1 device, 0 queues, 0 swapchains

device:instance():destroy()
print(device) --> device (destroyed along with its instance)
device:destroy() -- Twice is harmless.
