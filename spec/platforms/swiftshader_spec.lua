-- The second driver. scripts/test swiftshader also runs the specs of swapchains and drawing on it.
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local vkp = require "vkpresent"

describe("SwiftShader #swiftshader", function()
  -- It draws an X error from a swapchain that goes before its first present.
  it("is described by vkpresent info, to the end", function()
    local report = process.output({ "lua5.4", "bin/vkpresent", "info" }, process.with_preloads())
    assert.matches("GPU 0: SwiftShader.*present modes +fifo", report)
  end)

  it("refuses to draw on more than its framebuffers hold, and still presents", function()
    layer.fake { current_extent = { 8193, 3 } }
    local setup <close> = assert(vkp.open { width = 64, height = 48 })
    local frame = assert(setup.swapchain:acquire())
    local _, message, code = frame:fill(1, 1, 1, 1, 1, 0, 0)
    assert.equal("unsupported", code)
    assert.matches("8193x3, and this GPU draws on 8192x8192 at most", message)
    assert(frame:present())
  end)

  it("draws on a headless surface, at the one size that it has", function()
    local setup <close> = assert(vkp.open { headless = true, width = 33, height = 17 })
    local frame = assert(setup.swapchain:acquire())
    frame:clear(1, 0, 1)
    local image = assert(frame:read())
    assert.same({ 1280, 720, "\255\0\255\255" }, { image.width, image.height, image.data:sub(-4) })
    assert(frame:present())
  end)
end)
