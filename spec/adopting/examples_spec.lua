local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local order = require "spec.ownership.order"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

describe("libplacebo #posix", function()
  before_each(function()
    layer.excuse "WARNING-vkGetDeviceProcAddr-device" -- It asks a device for vkDestroyInstance.
  end)

  -- Four plain quarters, large enough that scaling leaves their middles alone.
  local PICTURE = pictures.new(32, 32, function(x, y)
    return pictures.pixel(pictures.QUARTERS, x // 16, y // 16)
  end)

  local function shows_quarters(shot)
    for quarter = 0, 3 do
      local x, y = quarter % 2, quarter // 2
      local shown = { shot:pixel(shot.width * (1 + 2 * x) // 4, shot.height * (1 + 2 * y) // 4) }
      for channel, expected in ipairs(pictures.rgb(pictures.QUARTERS, x, y)) do
        if math.abs(shown[channel] - expected) > 2 then return false, table.concat(shown, " ") end
      end
    end
    return screen.is_color(shot, 1, 1, 1, 1, 0)
  end

  it("renders into our images with its own device and submissions, while the window is resized", function()
    local placebo = require "placebo"
    local device = placebo.create_device(vkp.required_extensions())
    local setup <close> =
      pictures.open { device = device, format = "b8g8r8a8_unorm", width = 96, height = 64 }
    local scaler = placebo.new_scaler(device, PICTURE)
    local function draw(frame)
      if frame:index() % 2 == 1 then frame:clear(0, 0, 0) end -- so that it gets both blank frames and others
      scaler:draw(frame)
      frame:fill(0, 0, 3, 3, 1, 1, 0)
    end
    loop.present(setup.swapchain, 1, draw)
    loop.settle(setup)
    for _, size in ipairs { { 96, 64 }, { 200, 120 }, { 70, 150 } } do
      setup.window:set_size(size[1], size[2])
      screen.wait_for(setup.window, function(shot)
        if shot.width ~= size[1] or not loop.has_extent(setup.swapchain, size[1], size[2]) then
          return false
        end
        return shows_quarters(shot)
      end, function()
        loop.present(setup.swapchain, 4, draw)
      end)
    end
    assert.same({ 1, 1 }, { layer.count "vkCreateInstance", layer.count "vkCreateDevice" })
    assert.is_true(layer.count "vkCreateSwapchainKHR" >= 3)
  end)

  it("is an example that runs, and ends in order", function()
    layer.fake { keep_loaded = true } -- or what the driver keeps in its globals counts as leaked
    local command = { "lua5.4", "examples/placebo/main.lua", "docs/bars.png", "3" }
    assert.matches("drew 3 frames with device .*adopted", process.output(command, process.with_preloads()))
    assert.equal(1, order.check().device)
  end)
end)

describe("the program that embeds Lua #posix", function()
  it("presents with its own device, which it destroys after the state has closed", function()
    layer.fake { keep_loaded = true } -- or what the driver keeps in its globals counts as leaked
    local command = { helpers.build .. "/bin/embed", "examples/embed/main.lua" }
    assert.matches(
      "drew 60 frames with device .*1.0, adopted",
      process.output(command, process.with_preloads())
    )
    assert.equal(60, layer.count "vkQueuePresentKHR")
    local destroyed = order.check()
    assert.same({ 1, 1 }, { destroyed.instance, destroyed.device })
  end)
end)
