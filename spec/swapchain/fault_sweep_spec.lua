-- Fails the Vulkan calls of a whole life, one in each run. A run must end in recovery or a clear error.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local vkp = require "vkpresent"

local function or_memory(...)
  return { "out_of_host_memory", "out_of_device_memory", ... }
end

-- What the specification allows each function besides success. The rest can only run out of memory.
local RESULTS = {
  vkEnumerateInstanceVersion = { "out_of_host_memory" },
  vkEnumerateInstanceLayerProperties = or_memory "incomplete",
  vkEnumerateInstanceExtensionProperties = or_memory "incomplete",
  vkCreateInstance = or_memory(
    "initialization_failed",
    "layer_not_present",
    "extension_not_present",
    "incompatible_driver"
  ),
  vkCreateDebugUtilsMessengerEXT = { "out_of_host_memory" },
  vkEnumeratePhysicalDevices = or_memory("incomplete", "initialization_failed"),
  vkEnumerateDeviceExtensionProperties = or_memory "incomplete",
  vkGetPhysicalDeviceSurfaceSupportKHR = or_memory "surface_lost",
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR = or_memory "surface_lost",
  vkGetPhysicalDeviceSurfaceCapabilities2KHR = or_memory "surface_lost",
  vkGetPhysicalDeviceSurfaceFormatsKHR = or_memory("incomplete", "surface_lost"),
  vkGetPhysicalDeviceSurfacePresentModesKHR = or_memory("incomplete", "surface_lost"),
  vkCreateDevice = or_memory(
    "initialization_failed",
    "extension_not_present",
    "feature_not_present",
    "too_many_objects",
    "device_lost"
  ),
  vkCreateSwapchainKHR = or_memory(
    "device_lost",
    "surface_lost",
    "native_window_in_use",
    "initialization_failed"
  ),
  vkGetSwapchainImagesKHR = or_memory "incomplete",
  vkAcquireNextImageKHR = or_memory(
    "timeout",
    "not_ready",
    "suboptimal",
    "out_of_date",
    "surface_lost",
    "device_lost"
  ),
  vkQueuePresentKHR = or_memory("suboptimal", "out_of_date", "surface_lost", "device_lost"),
  vkReleaseSwapchainImagesEXT = { "surface_lost" },
  vkQueueSubmit = or_memory "device_lost",
  vkQueueWaitIdle = or_memory "device_lost",
  vkDeviceWaitIdle = or_memory "device_lost",
  vkWaitForFences = or_memory "device_lost",
  vkGetFenceStatus = or_memory("not_ready", "device_lost"),
  vkResetFences = { "out_of_device_memory" },
  vkResetCommandPool = { "out_of_device_memory" },
  vkResetCommandBuffer = { "out_of_device_memory" },
  vkAllocateDescriptorSets = or_memory "fragmented_pool",
  vkMapMemory = or_memory "memory_map_failed",
}

local function results_of(name)
  return RESULTS[name] or or_memory()
end

local function is_fallible(call)
  -- Wine itself does not survive a failure to create a surface.
  if helpers.is_windows and call.created == "surface" then return false end
  return call.result and not (call.name:find "^vkCmd" or call.name == "vkGetDeviceQueue")
end

local IMAGE = { width = 2, height = 1, data = "\255\0\0\255\0\255\0\255" }

local function check_message(message)
  assert.is_string(message)
  assert.is_true(#message > 15 and not message:find "attempt to", message)
end

local function check(ok, message, code)
  if ok then return ok end
  check_message(message)
  assert.matches("^[a-z_]+$", code)
end

-- Gives the frame's first pixel if it was drawn, read and presented.
local function draw(swapchain)
  vkp.poll()
  local survived, frame, message, code = pcall(swapchain.acquire, swapchain, 20)
  if not survived then return check_message(frame) end
  if not check(frame, message, code) then return nil end
  local image = check(frame:clear(0, 0, 1))
    and check(frame:fill(8, 8, 4, 4, 1, 1, 1))
    and check(frame:blit(IMAGE, 0, 0, 4, 4))
    and check(frame:read())
  return image and check(frame:present()) and image.data:sub(1, 4)
end

local RED = IMAGE.data:sub(1, 4)

-- Once the fault has passed, only a lost device may keep the swapchain from working.
local function check_recovery(setup)
  local pixel = draw(setup.swapchain) or draw(setup.swapchain) or draw(setup.swapchain)
  if setup.device:is_lost() then
    assert.is_false(pcall(setup.swapchain.acquire, setup.swapchain))
  else
    assert.equal(RED, pixel, "the swapchain did not recover")
  end
end

local function life(options, before_the_end)
  local setup <close> = check(vkp.open(options))
  if not setup then return end
  draw(setup.swapchain)
  check(setup.swapchain:configure { format = "b8g8r8a8_unorm" })
  draw(setup.swapchain)
  check(setup.queue:wait_idle())
  layer.fail("vkAcquireNextImageKHR", "surface_lost")
  draw(setup.swapchain)
  if before_the_end then before_the_end() end
  check_recovery(setup)
end

-- These lives are failed only once they are open. Each step is done again when the fault has passed, and must then work.
local calls_of_opening

local function drawing_life(step)
  return function(options, before_the_end)
    local setup <close> = assert(vkp.open(options))
    calls_of_opening = #layer.calls()
    local function try()
      vkp.poll()
      local survived, frame, message, code = pcall(setup.swapchain.acquire, setup.swapchain, 20)
      if not survived then return check_message(frame) end
      local image = check(frame, message, code) and step(setup.device, frame) and check(frame:read())
      return image and check(frame:present()) and image.data:sub(1, 4)
    end
    local pixel = try()
    if before_the_end then before_the_end() end
    pixel = pixel or not setup.device:is_lost() and try()
    assert.equal(RED, setup.device:is_lost() and RED or pixel, "drawing did not recover")
  end
end

local function draw_textures_and_text(device, frame)
  local texture <close> = check(device:create_texture(IMAGE))
  return texture
    and check(texture:update(IMAGE))
    and check(frame:draw(texture, 0, 0, 8, 8))
    and check(texture:update { width = 1, height = 1, data = "\0\0\0\9" })
    and check(frame:draw(texture, 9, 9))
    and check(frame:text("a", 9, 9))
end

local function run_shader(device, frame)
  local shader <close> =
    check(device:create_shader "void mainImage(out vec4 c, vec2 p) { c = vec4(1, 0, 0, 1); }")
  return shader and check(frame:shade(shader))
end

local function live_with(world, fault)
  layer.reset()
  layer.fake(world.fakes)
  if fault then layer.fail(fault.name, fault.result, { nth = fault.nth, times = fault.times }) end
  local options = { width = 32, height = 32, sharing = world.sharing, validation = world.validation }
  calls_of_opening = 0
  local live = world.life or life
  live(options, fault and fault.times and layer.heal)
  assert.same({}, layer.live())
  local message = layer.take_messages()[1]
  if message then error(message.text, 0) end
end

-- Every result for every call of an undisturbed life, grouped by call.
local function list_faults(world)
  live_with(world) -- GLFW asks its questions only once.
  live_with(world)
  local seen, sites = {}, {}
  for index, call in ipairs(layer.calls()) do
    if is_fallible(call) then
      seen[call.name] = (seen[call.name] or 0) + 1
      local site = {}
      for position, result in ipairs(results_of(call.name)) do
        local nth = result == "incomplete" and (seen[call.name] + 1) // 2 or seen[call.name]
        site[position] = { name = call.name, result = result, nth = nth }
      end
      if index > calls_of_opening then sites[#sites + 1] = site end
    end
  end
  return sites
end

local function every_result(sites)
  local faults = {}
  for _, site in ipairs(sites) do
    table.move(site, 1, #site, #faults + 1, faults)
  end
  return faults
end

-- Each call fails once. A function's calls take its results in turn, from the last, which are its own.
local function one_result_each(sites)
  local faults, turns = {}, {}
  for position, site in ipairs(sites) do
    local turn = turns[site[1].name] or 0
    turns[site[1].name] = turn + 1
    faults[position] = site[#site - turn % #site]
  end
  return faults
end

-- Each function goes on failing, from its first call and from its middle one, so a retry without a bound hangs.
local function lasting(sites)
  local by_name, faults = {}, {}
  for _, site in ipairs(sites) do
    by_name[site[1].name] = by_name[site[1].name] or {}
    table.insert(by_name[site[1].name], site[#site])
  end
  for _, calls in pairs(by_name) do
    for position in pairs { [1] = true, [(#calls + 1) // 2] = true } do
      calls[position].times = math.huge
      faults[#faults + 1] = calls[position]
    end
  end
  return faults
end

-- A life that makes pipelines is slow, so its quick sweep has only the first call of each function that it names.
local function sampled(faults, pattern)
  local kept, seen = {}, {}
  for _, fault in ipairs(faults) do
    if fault.name:find(pattern) and not seen[fault.name] then kept[#kept + 1] = fault end
    seen[fault.name] = true
  end
  return kept
end

local function was_injected(fault)
  for _, call in ipairs(layer.calls(fault.name)) do
    if call.injected then return true end
  end
  return false
end

local function sweep(world, faults, least)
  local failures, hits = {}, 0
  for _, fault in ipairs(faults) do
    local ok, problem = pcall(live_with, world, fault)
    if was_injected(fault) then hits = hits + 1 end
    if not ok then
      failures[#failures + 1] = ("%s in call %d of %s: %s"):format(
        fault.result,
        fault.nth,
        fault.name,
        problem
      )
      helpers.collect()
      layer.take_messages()
    end
  end
  assert.equal("", table.concat(failures, "\n"))
  -- How often a fence is polled depends on timing, so a few faults may find no call.
  assert.is_true(
    #faults >= (least or 31) and hits >= 0.9 * #faults,
    ("%d of %d faults hit"):format(hits, #faults)
  )
end

local WORLDS = {
  ["textures and text"] = { fakes = {}, life = drawing_life(draw_textures_and_text), sample = "", least = 20 },
  ["a shader #posix"] = { fakes = {}, life = drawing_life(run_shader), sample = "Create[SG][hr]", least = 2 },
  ["the real driver"] = { fakes = {} },
  ["two queue families, present fences and incoherent memory"] = {
    sharing = "exclusive",
    validation = not helpers.is_windows,
    fakes = {
      queue_families = { { "graphics" }, { "transfer", present = true } },
      instance_extensions = { "VK_EXT_surface_maintenance1" },
      extensions = { "VK_EXT_swapchain_maintenance1" },
      present_modes = { "fifo" },
      memory_types = {
        { "device_local" },
        { "host_visible", "host_cached" },
        { "host_visible", "host_coherent" },
      },
      supported_usage = { "color_attachment", "transfer_src", "transfer_dst" },
    },
  },
}

describe("a fault sweep", function()
  for name, world in pairs(WORLDS) do
    it("over each call, with " .. name, function()
      local faults = one_result_each(list_faults(world))
      sweep(world, world.sample and sampled(faults, world.sample) or faults, world.least)
    end)

    it("of faults that last, with " .. name .. ((world.sharing or world.life) and " #slow" or ""), function()
      sweep(world, lasting(list_faults(world)))
    end)

    it("over each result of each call, with " .. name .. " #slow", function()
      sweep(world, every_result(list_faults(world)))
    end)
  end
end)
