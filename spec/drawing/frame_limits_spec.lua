-- Drawing when the work is heavy, a usage is missing or memory runs out.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local models = require "spec.drawing.model"
local pictures = require "spec.drawing.pictures"

local open, acquire, pixel = pictures.open, pictures.acquire, pictures.pixel
local GREEN, QUARTERS, assert_like_model = pictures.GREEN, pictures.QUARTERS, models.assert_like

describe("a heavy frame", function()
  it("takes 70,000 fills, in more than one batch", function()
    local setup <close> = open()
    assert_like_model(setup.swapchain, function(target)
      for n = 1, 70000 do
        -- The first pixel is drawn only once, so it has to outlive every batch.
        local at = n == 1 and 0 or n % 850 + 1
        target:fill(at % 37, at // 37, 1, 1, n % 256 / 255, n % 7 / 6, 1)
      end
    end)
    assert.is_true(layer.count("vkQueueSubmit") > 2)
  end)

  it("takes a thousand blits, each with its own pixels", function()
    layer.fake { quiet = true }
    local setup <close> = open()
    for _ = 1, 2 do
      assert_like_model(setup.swapchain, function(target)
        for n = 1, 1000 do
          target:blit(pictures.speckled(2, 1, n), n % 37, n // 37 % 23)
        end
      end)
    end
  end)

  it("keeps its staging memory when the next frame is as heavy", function()
    local setup <close> = open { width = 400, height = 300, frames_in_flight = 1 }
    local function draw()
      local frame = acquire(setup.swapchain)
      for _ = 1, 10 do
        frame:blit(QUARTERS)
      end
      frame:present()
    end
    for _ = 1, 4 do
      draw()
    end
    layer.clear_calls()
    draw()
    assert.same({ 0, 1 }, { layer.count("vkAllocateMemory"), layer.count("vkQueueSubmit") })
  end)

  it("uploads more than its staging memory may hold", function()
    layer.fake { current_extent = { 4096, 1024 } }
    local setup <close> = open()
    local frame = acquire(setup.swapchain)
    for column = 0, 11 do
      assert(frame:blit(pictures.plain(1, 1, { column, 0, 0, 255 }), column, 0, 4096, 1024))
    end
    local image = frame:read()
    for column = 0, 12 do
      assert.same({ math.min(column, 11), 0, 0, 255 }, pixel(image, column, 1023))
    end
  end)

  local longest = require("spec.support.helpers").is_swiftshader and 8192 or 16384
  for _, extent in ipairs { { longest, 3 }, { 3, longest }, { 1, 1 } } do
    it(("may be %dx%d"):format(extent[1], extent[2]), function()
      layer.fake { current_extent = extent }
      local setup <close> = open()
      assert_like_model(setup.swapchain, function(target)
        assert.same(extent, { target:size() })
        target:blit(QUARTERS)
        target:fill(extent[1] - 1, extent[2] - 1, 5, 5, 1, 1, 0)
      end)
    end)
  end
end)

describe("a missing usage", function()
  local function assert_refused(pattern, result, message, code)
    assert.same({ nil, "unsupported" }, { result, code })
    assert.matches(pattern, message)
  end

  it("is named, with the way to add it, and the frame stays usable", function()
    layer.fake { capture = true }
    local setup <close> = open { usage = { "color_attachment" } }
    local frame, path = acquire(setup.swapchain), helpers.temp_dir() .. "/frame.png"
    frame:fill(0, 0, 37, 23, 0, 1, 0)
    assert_refused("blit.*transfer_dst.*configure", frame:blit(QUARTERS))
    assert_refused("read.*transfer_src.*configure", frame:read())
    assert_refused("transfer_src", frame:save(path))
    assert.is_nil(io.open(path))
    assert.is_true(frame:present())
    pictures.assert_plain(GREEN, pictures.presented())

    assert(setup.swapchain:configure { usage = { "color_attachment", "transfer_src", "transfer_dst" } })
    assert_like_model(setup.swapchain, function(target)
      assert.is_true(target:blit(QUARTERS))
    end)
  end)

  it("leaves clear, fill and the black background on a surface with color_attachment alone", function()
    layer.fake { capture = true, supported_usage = { "color_attachment" } }
    local setup <close> = open()
    for _, clears in ipairs { true, true, true, true, true, false } do
      local frame, model = acquire(setup.swapchain), models.new(37, 23)
      for _, target in ipairs { frame, model } do
        assert.is_true(not clears or target:clear(0.2, 0.4, 0.6))
        assert.is_true(target:fill(5, 5, 9, 9, 1, 0.5, 0))
      end
      assert_refused("surface does not offer", frame:blit(QUARTERS))
      assert_refused("surface does not offer", frame:read())
      assert.is_true(frame:present())
      pictures.assert_match(model:read(), pictures.presented(), 1)
    end
    assert.equal(0, layer.count("vkCmdClearColorImage"))
  end)

  it("leaves clear, blit and read without color_attachment", function()
    local setup <close> = open { usage = { "transfer_src", "transfer_dst" } }
    local frame = acquire(setup.swapchain)
    assert_refused("fill.*color_attachment", frame:fill(0, 0, 1, 1, 1, 1, 1))
    assert_refused("color_attachment", frame:native())
    assert_like_model(setup.swapchain, function(target)
      assert.is_true(target:clear(0.2, 0.4, 0.6))
      assert.is_true(target:blit(QUARTERS, 3, 3, 8, 8))
    end)
  end)

  it("refuses clear where nothing can write, and still presents", function()
    local setup <close> = open { usage = { "transfer_src" } }
    local frame = acquire(setup.swapchain)
    assert_refused("clear.*transfer_dst.*color_attachment", frame:clear(1, 1, 1))
    assert.is_true(frame:present())
  end)
end)

describe("drawing without memory", function()
  for _, call in ipairs { "vkCreateBuffer", "vkAllocateMemory", "vkBindBufferMemory", "vkMapMemory" } do
    it("keeps what was drawn when " .. call .. " fails", function()
      local setup <close> = open { width = 150, height = 120 } -- more than the least staging buffer holds
      assert_like_model(setup.swapchain, function(target)
        target:fill(2, 2, 9, 9, 1, 0, 0)
        target:blit(QUARTERS, 20, 2)
        if type(target) == "userdata" then
          layer.fail(call, "out_of_device_memory", { times = 2 })
          assert.equal("out_of_device_memory", select(3, target:blit(QUARTERS)))
          assert.equal("out_of_device_memory", select(3, target:read()))
        end
        target:blit(QUARTERS, 20, 12)
      end)
    end)
  end
end)
