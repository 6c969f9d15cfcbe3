-- Swapchains on the test layer's display. The clock is simulated, so every answer is exact.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local vkp = require "vkpresent"

local SOURCES = {
  present_wait = { "VK_KHR_present_id", "VK_KHR_present_wait" },
  display_timing = { "VK_GOOGLE_display_timing" },
}

-- Only newer headers have it, so a spec that needs it has it as a tag.
local NEWER = {
  present_timing = { "VK_KHR_present_id2", "VK_KHR_calibrated_timestamps", "VK_EXT_present_timing" },
}

local function open(source, fakes, options)
  layer.fake { extensions = SOURCES[source] or NEWER[source], refresh_rate = 60, quiet = true }
  layer.fake(fakes)
  local merged = { width = 32, height = 32, present_mode = "fifo", min_image_count = 3 }
  for key, value in pairs(options) do
    merged[key] = value
  end
  local setup = assert(vkp.open(merged))
  helpers.defer(function()
    setup:destroy()
  end)
  return setup.swapchain, setup
end

-- Draws so many frames, each taking `work` seconds. Gives the seconds that passed.
local function draw(swapchain, count, work)
  local began = vkp.time()
  for _ in swapchain:frames { count = count } do
    local ends = vkp.time() + (work or 0)
    while vkp.time() < ends - 1e-8 do
      vkp.poll(ends - vkp.time())
    end
  end
  return vkp.time() - began
end

local function measure(swapchain, settling, count, work)
  draw(swapchain, settling, work)
  swapchain:reset_stats()
  layer.clear_calls()
  draw(swapchain, count, work)
  return swapchain:stats().display
end

local function why(swapchain)
  return select(2, swapchain:config())
end

return { SOURCES = SOURCES, open = open, draw = draw, measure = measure, why = why }
