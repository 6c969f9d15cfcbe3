local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local NO_DISPLAY = { DISPLAY = false, WAYLAND_DISPLAY = false, XDG_RUNTIME_DIR = false }

local pixel = pictures.pixel

describe("a headless surface #headless", function()
  it("presents and reads back the right pixels with no display set #posix #lavapipe", function()
    local path = helpers.temp_dir() .. "/frame.png"
    local result = process.run_lua(
      [[
      local vkp = require "vkpresent"
      local setup <close> = assert(vkp.open { headless = true, width = 33, height = 17 })
      for frame in setup.swapchain:frames { count = 5 } do
        frame:clear(0.2, 0.4, 0.6)
        frame:fill(32, 16, 1, 1, 1, 0, 0)
        assert(frame:save(...))
      end
      ]],
      { env = NO_DISPLAY, args = { path } }
    )
    assert.equal(0, result.status, result.stderr)
    assert.equal(5, layer.count("vkQueuePresentKHR"))
    assert.equal(0, layer.count("glfwCreateWindow"))
    local image = assert(vkp.load_png(path))
    assert.same({ 33, 17 }, { image.width, image.height })
    assert.same({ 51, 102, 153, 255 }, pixel(image, 31, 16))
    assert.same({ 255, 0, 0, 255 }, pixel(image, 32, 16))
  end)

  it("has no window, is 800x600 unless told, and takes any extent #lavapipe", function()
    local instance <close> = assert(vkp.create_instance())
    local surface = assert(instance:create_surface { platform = "headless" })
    assert.equal("headless", surface:platform())
    assert.is_nil(surface:window())
    local device = assert(instance:create_device { surface = surface })
    assert.is_nil(surface:support(device).capabilities.current_extent)
    local swapchain = assert(device:create_swapchain { surface = surface })
    assert.same({ 800, 600 }, { swapchain:extent() })
    assert(swapchain:configure { extent = { width = 7, height = 5 } })
    local frame = assert(swapchain:acquire())
    assert.same({ 7, 5 }, { frame:size() })
    assert(frame:present())
  end)

  it("gives the same colour in every format and mode", function()
    local setup <close> = assert(vkp.open { headless = true, width = 9, height = 9 })
    assert.is_nil(setup.window)
    local support = setup.surface:support(setup.device)
    assert.is_true(#support.formats > 0 and #support.present_modes > 0)
    for _, pair in ipairs(support.formats) do
      for _, mode in ipairs(support.present_modes) do
        assert(setup.swapchain:configure { format = pair.format, present_mode = mode })
        local frame = assert(setup.swapchain:acquire())
        frame:clear(0.2, 0.4, 0.6)
        assert.same({ 51, 102, 153, 255 }, pixel(assert(frame:read()), 8, 8), pair.format)
        assert(frame:present())
      end
    end
  end)

  it("is made again when it is lost", function()
    local setup <close> = assert(vkp.open { headless = true, width = 9, height = 9 })
    layer.clear_calls()
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    for frame in setup.swapchain:frames { count = 3 } do
      frame:clear(0, 1, 0)
    end
    assert.equal(1, layer.count("vkDestroySurfaceKHR"))
    assert.equal(3, layer.count("vkQueuePresentKHR"))
  end)
end)

describe("a driver without headless surfaces", function()
  it("gives unsupported, names the extension and leaves nothing behind", function()
    layer.fake { without_instance_extensions = { "VK_EXT_headless_surface" } }
    local setup, message, code = vkp.open { headless = true }
    assert.is_nil(setup)
    assert.equal("unsupported", code)
    assert.matches("VK_EXT_headless_surface", message)
    assert.same({}, layer.live())
  end)
end)
