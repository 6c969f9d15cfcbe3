-- Random calls on a swapchain while things go wrong around it. However they interleave, it must come back.
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"

local function one_of(list)
  return list[math.random(#list)]
end

local function fail_next(name, ...)
  local results = { ... }
  return function()
    layer.fail(name, one_of(results))
  end
end

local MISHAPS = {
  fail_next("vkAcquireNextImageKHR", "not_ready", "suboptimal", "out_of_date", "surface_lost"),
  fail_next("vkQueuePresentKHR", "suboptimal", "out_of_date", "surface_lost", "out_of_host_memory"),
  fail_next("vkCreateSwapchainKHR", "surface_lost", "native_window_in_use", "out_of_device_memory"),
  fail_next("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", "surface_lost", "out_of_host_memory"),
  fail_next("vkGetPhysicalDeviceSurfaceFormatsKHR", "surface_lost", "incomplete"),
  fail_next("vkQueueSubmit", "out_of_device_memory"),
  function()
    layer.fake { current_extent = one_of { { 0, 0 }, { 20, 30 }, { 31, 21 }, { 40, 40 } } }
  end,
}

local CHANGES = {
  { present_mode = "fifo" },
  { present_mode = "mailbox" },
  { format = "b8g8r8a8_unorm" },
  { format = false },
  { format = "r8_unorm" }, -- refused
  { frames_in_flight = 1 },
  { frames_in_flight = 3 },
  { auto_recreate = false },
  { auto_recreate = true },
}

-- What may raise does so only for the reasons that the reference gives.
local function allow(reasons, action, ...)
  local succeeded, result = pcall(action, ...)
  for _, reason in ipairs(reasons) do
    if not succeeded and result:find(reason) then return nil end
  end
  assert(succeeded, result)
  return result
end

local function finish_frame(state, finish)
  if state.frame then finish(state.frame) end
  state.frame = nil
end

local function acquire(state)
  state.frame = allow({ "surface.*lost", "SURFACE_LOST" }, state.swapchain.acquire, state.swapchain, 0)
  if state.frame then state.frame:clear(0, 1, 0) end
end

local function present(state)
  finish_frame(state, function(frame)
    frame:present()
  end)
end

local CALLS = {
  acquire,
  present,
  function(state)
    acquire(state)
    present(state)
  end,
  function(state)
    finish_frame(state, function(frame)
      frame:read()
      frame:discard()
    end)
  end,
  function(state)
    state.swapchain:configure(one_of(CHANGES))
  end,
  function(state)
    state.swapchain:recreate()
  end,
  function(state)
    local swapchain = state.swapchain
    swapchain:surface():support(swapchain:device())
    assert.equal(swapchain:image_count(), #swapchain:images())
    assert.matches(swapchain:config().format, tostring(swapchain:explain()))
  end,
}

local function assert_comes_back(swapchain)
  layer.heal()
  layer.fake { current_extent = { 33, 17 } }
  assert(swapchain:configure { auto_recreate = true })
  loop.present(swapchain, 2, function(frame)
    frame:clear(1, 0, 0)
    assert.equal(("\255\0\0\255"):rep(33 * 17), frame:read().data)
  end)
end

local function run(fakes, seed)
  math.randomseed(seed)
  layer.reset()
  layer.fake(fakes)
  layer.fake { current_extent = { 40, 40 }, present_modes = { "fifo", "mailbox" }, quiet = true }
  local setup <close> = loop.open { sharing = "exclusive" }
  local state = { swapchain = setup.swapchain }
  for _ = 1, 8 do
    for _ = 1, 30 do
      one_of(math.random(4) == 1 and MISHAPS or CALLS)(state)
    end
    present(state)
    assert_comes_back(setup.swapchain)
  end
end

local DRIVERS = {
  ["an ordinary driver"] = {},
  ["a lost surface that still answers"] = { lost_surfaces_answer = true },
  ["two queue families and maintenance1"] = {
    lost_surfaces_answer = true,
    queue_families = { { "graphics" }, { "transfer", present = true } },
    instance_extensions = { "VK_EXT_surface_maintenance1" },
    extensions = { "VK_EXT_swapchain_maintenance1" },
    present_mode_capabilities = {
      fifo = { compatible_modes = { "mailbox" } },
      mailbox = { compatible_modes = { "fifo" } },
    },
  },
}

describe("a swapchain comes back from random mishaps", function()
  for driver, fakes in pairs(DRIVERS) do
    for seeds, tag in pairs { [3] = "", [100] = " #slow" } do
      it(("with %s, over %d seeds%s"):format(driver, seeds, tag), function()
        for seed = 1, seeds do
          local succeeded, problem = pcall(run, fakes, seed)
          assert(
            succeeded,
            ("seed %d: %s"):format(seed, type(problem) == "table" and problem.message or problem)
          )
        end
      end)
    end
  end
end)
