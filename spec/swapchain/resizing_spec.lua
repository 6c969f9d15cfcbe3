-- Real windows under a real window manager, pushed about by the script and from outside.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local function draw_corners(frame)
  local width, height = frame:size()
  frame:clear(0.2, 0.4, 0.6)
  frame:fill(0, 0, 1, 1, 1, 0, 0)
  frame:fill(width - 1, height - 1, 1, 1, 1, 1, 0)
end

local function wait_for_corners(setup, width, height)
  screen.wait_for(setup.window, function(shot)
    if shot.width ~= width or shot.height ~= height then return false, shot.width .. "x" .. shot.height end
    return screen.is_color(shot, 0, 0, 1, 0, 0)
      and screen.is_color(shot, width - 2, height - 2, 0.2, 0.4, 0.6)
      and screen.is_color(shot, width - 1, height - 1, 1, 1, 0)
  end, function()
    loop.turn(setup.swapchain, draw_corners)
  end)
  assert.same({ width, height }, { setup.swapchain:extent() })
end

local function run_until_minimized(setup, wanted)
  loop.run_until(setup.swapchain, function()
    return setup.window:is_minimized() == wanted
  end, wanted and "minimising" or "restoring")
end

describe("a window resized by the script", function()
  it("gets a swapchain of each new size", function()
    local setup <close> = loop.open()
    loop.settle(setup)
    for _, size in ipairs { { 301, 203 }, { 150, 400 }, { 640, 33 } } do
      setup.window:set_size(size[1], size[2])
      -- Wine takes a size at once, and goes back for a moment if the manager is late in confirming the one before.
      helpers.wait_until(function()
        local drawn = {}
        local presented = loop.turn(setup.swapchain, function(frame)
          drawn = { frame:size() }
        end)
        return presented and drawn[1] == size[1] and drawn[2] == size[2], table.concat(drawn, "x")
      end, "a frame of the new size")
    end
    assert.same({}, layer.calls("vkDeviceWaitIdle", "vkQueueWaitIdle"))
  end)

  it("keeps its size once it is on screen, however late that is #wayland", function()
    -- sway holds a new window back for 0.2 s while another does not answer.
    local idle <close> = assert(vkp.open { width = 64, height = 64 })
    loop.present(idle.swapchain)
    local setup <close> = loop.open()
    loop.settle(setup)
    setup.window:set_size(301, 203)
    helpers.sleep(0.3)
    vkp.poll()
    assert.same({ 301, 203 }, { setup.window:size() })
  end)

  it("finishes the frame that was open", function()
    local setup <close> = loop.open()
    loop.settle(setup)
    local frame = assert(setup.swapchain:acquire())
    setup.window:set_size(260, 200)
    helpers.wait_until(function()
      vkp.poll()
      return setup.window:framebuffer_size() == 260
    end)
    assert.same({ 160, 120 }, { frame:size() })
    assert.is_true(frame:clear(1, 0, 0))
    frame:present()
    loop.run_until_extent(setup.swapchain, 260, 200)
  end)
end)

describe("a minimised window", function()
  -- Wine minimises again when the window manager answers late, so platforms/win32_spec.lua waits for it.
  it("is not visible, gets no frames, and comes back #linux", function()
    local setup <close> = loop.open()
    setup.window:minimize()
    run_until_minimized(setup, true)
    layer.clear_calls()
    assert.same({ nil, "not_visible" }, { loop.turn(setup.swapchain) })
    assert.equal(0, layer.count("vkAcquireNextImageKHR", "vkCreateSwapchainKHR"))
    setup.window:restore()
    loop.present(setup.swapchain, 3)
    loop.run_until_extent(setup.swapchain, 160, 120)
  end)

  local LOOPS = {
    ["the plain loop"] = [[
      while not setup.window:should_close() do
        vkp.poll()
        local frame = setup.swapchain:acquire()
        if frame then
          frame:clear(0, 0, 1)
          frame:present()
        end
      end
    ]],
    ["frames()"] = "for frame in setup.swapchain:frames() do frame:clear(0, 0, 1) end",
  }
  local OPEN_AND_MINIMIZE = [[
    local vkp = require "vkpresent"
    local setup <close> = assert(vkp.open { width = 160, height = 120 })
    for _ in setup.swapchain:frames { count = 3 } do end
    setup.window:minimize()
    while not setup.window:is_minimized() do vkp.poll(0.01) end
    io.write("window ", setup.window:native().window, "\n"):flush()
  ]]

  for name, source in pairs(LOOPS) do
    it("costs " .. name .. " under 5% of a core, and closing it ends the loop #x11 #posix", function()
      local child = process.start_lua(OPEN_AND_MINIMIZE .. source)
      local id = child:wait_for "window (%d+)\n"
      local cpu, started = process.cpu_seconds(child.pid), vkp.time()
      helpers.sleep(1)
      local share = (process.cpu_seconds(child.pid) - cpu) / (vkp.time() - started)
      assert.is_true(share < 0.05, share)
      process.output { "wmctrl", "-i", "-c", id }
      local result = child:wait()
      assert.equal(0, result.status, result.stderr)
      assert.same({}, layer.live(child.pid))
    end)
  end
end)

describe("a loop that gets no frames does not spin #posix", function()
  local CAUSES = {
    ["a surface without area"] = function()
      layer.fake { current_extent = { 0, 0 } }
    end,
    ["a driver that is never ready"] = function()
      layer.fail("vkAcquireNextImageKHR", "not_ready", { times = math.huge })
    end,
    ["a swapchain that is always out of date"] = function()
      layer.fail("vkAcquireNextImageKHR", "out_of_date", { times = math.huge })
    end,
  }
  for name, cause in pairs(CAUSES) do
    it("with " .. name, function()
      local setup <close> = loop.open()
      cause()
      local turns, started = 0, vkp.time()
      while vkp.time() - started < 0.3 do
        assert.is_nil((loop.turn(setup.swapchain)))
        turns = turns + 1
      end
      assert.is_true(turns <= 60, turns)
      assert.is_true(layer.count "vkAcquireNextImageKHR" <= 300)
    end)
  end
end)

describe("a window destroyed from outside #x11 #posix", function()
  it("ends the loop or raises an error, and the process lives on", function()
    local child = process.start_lua [[
      local vkp = require "vkpresent"
      local setup = assert(vkp.open { width = 160, height = 120 })
      io.write("window ", setup.window:native().window, "\n"):flush()
      print(pcall(function()
        for frame in setup.swapchain:frames { fps = 100 } do frame:clear(0, 0, 1) end
      end))
      local window = setup.window
      print("should close", window:should_close())
      -- Its events stay queued, and GLFW 3.3 then waits without a bound for a window to be shown.
      local other <close> = assert(vkp.open { width = 160, height = 120 })
      for _, name in ipairs { "size", "framebuffer_size", "is_visible", "minimize", "restore", "hide", "show" } do
        window[name](window)
      end
      window:set_title "gone"
      window:set_size(50, 50)
      window:set_fullscreen(true)
      vkp.poll()
      setup:destroy()
      for _ in other.swapchain:frames { count = 3 } do end
      print("frames", other.swapchain:stats().frames)
    ]]
    screen.xdotool("windowclose", child:wait_for "window (%d+)\n")
    local result = child:wait()
    assert.equal(0, result.status, result.stderr)
    assert.is_truthy(
      result.stdout:find "\ntrue\n" or result.stdout:find "\nfalse\t[^\n]*destroyed",
      result.stdout
    )
    assert.matches("should close\ttrue\nframes\t3\n", result.stdout)
    assert.same({}, layer.live(child.pid))
  end)
end)

describe("over a long run #posix", function()
  -- The sanitizers' allocator holds on to freed memory, and LeakSanitizer makes up for that.
  local function assert_flat(before, after, most_mib)
    assert.equal(before.descriptors, after.descriptors)
    assert.equal(1, after.objects.swapchain)
    for type, count in pairs(after.objects) do
      -- An image gets its semaphore and fence when it is first used, which may be late.
      assert.is_true(count <= (before.objects[type] or 0) + after.images, type)
    end
    if not helpers.is_sanitized then
      assert.is_true(after.mib - before.mib < most_mib, ("%.1f MiB, then %.1f"):format(before.mib, after.mib))
    end
  end

  local function measure(setup)
    loop.present(setup.swapchain, 20)
    local objects = layer.live()
    layer.clear_calls()
    helpers.collect()
    return {
      mib = process.resident_mib(),
      descriptors = process.descriptors(),
      objects = objects,
      images = setup.swapchain:image_count(),
    }
  end

  -- One xdotool makes a burst of resizes while frames go on, so that they land at any point of a frame.
  local function resize_from_outside(setup, count)
    local id, words = screen.id(setup.window), { "xdotool" }
    for _ = 1, count do
      local step = { "windowsize", id, math.random(40, 400), math.random(40, 300), "sleep", 0.004 }
      table.move(step, 1, #step, #words + 1, words)
    end
    table.move({ "windowsize", id, 411, 311 }, 1, 4, #words + 1, words)
    local child = process.start(words)
    helpers.wait_until(function()
      for _ = 1, 5 do
        loop.turn(setup.swapchain, draw_corners)
      end
      return loop.has_extent(setup.swapchain, 411, 311)
    end, "the last resize")
    assert.equal(0, child:wait().status)
    screen.xdotool("windowsize", id, 200, 150)
    loop.run_until_extent(setup.swapchain, 200, 150)
  end

  local function minimize_from_outside(setup)
    screen.xdotool("windowminimize", screen.id(setup.window))
    run_until_minimized(setup, true)
    screen.xdotool("windowactivate", screen.id(setup.window))
    run_until_minimized(setup, false)
  end

  local function fullscreen_from_outside(setup)
    local monitor, id = vkp.monitors()[1], screen.id(setup.window)
    process.output { "wmctrl", "-i", "-r", id, "-b", "add,fullscreen" }
    loop.run_until_extent(setup.swapchain, monitor.width, monitor.height)
    process.output { "wmctrl", "-i", "-r", id, "-b", "remove,fullscreen" }
    loop.run_until_extent(setup.swapchain, 200, 150)
  end

  local function storm(setup, resizes)
    for _ = 1, resizes // 50 do
      resize_from_outside(setup, 50)
      minimize_from_outside(setup)
      fullscreen_from_outside(setup)
      assert.equal(0, layer.count("vkDeviceWaitIdle", "vkQueueWaitIdle"))
      layer.clear_calls()
    end
  end

  for resizes, tags in pairs { [100] = "#x11", [1000] = "#x11 #slow" } do
    it(
      ("%d resizes from outside, with minimising and fullscreen, end well %s"):format(resizes, tags),
      function()
        math.randomseed(resizes)
        layer.fake { quiet = true }
        local setup <close> = loop.open()
        storm(setup, 50)
        local before = measure(setup)
        storm(setup, resizes)
        -- SwiftShader never gives back the shared memory of a swapchain that was replaced.
        assert_flat(before, measure(setup), helpers.is_swiftshader and math.huge or 16)
        screen.xdotool("windowsize", screen.id(setup.window), 333, 217)
        wait_for_corners(setup, 333, 217)
      end
    )
  end

  for count, tags in pairs { [3000] = "", [100000] = "#slow" } do
    it(("%d frames leave memory and descriptors flat %s"):format(count, tags), function()
      layer.fake { quiet = true }
      local setup <close> = loop.open { width = 64, height = 64, present_mode = { "immediate", "mailbox" } }
      local function run(frames)
        for frame, seconds in setup.swapchain:frames { count = frames } do
          frame:clear(seconds % 1, 0, 0)
        end
      end
      run(500)
      local before = measure(setup)
      run(count)
      assert_flat(before, measure(setup), 2)
    end)
  end
end)
