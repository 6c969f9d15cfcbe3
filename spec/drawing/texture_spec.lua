local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local models = require "spec.drawing.model"
local pictures = require "spec.drawing.pictures"
local vkp = require "vkpresent"

local open, acquire, plain = pictures.open, pictures.acquire, pictures.plain
local BLACK, WHITE, RED, GREEN, BLUE =
  pictures.BLACK, pictures.WHITE, pictures.RED, pictures.GREEN, pictures.BLUE

local function drawn(setup, image, ...)
  local texture <close> = assert(setup.device:create_texture(image))
  local frame = acquire(setup.swapchain)
  assert.is_true(frame:draw(texture, ...))
  local read = assert(frame:read())
  frame:present()
  return read
end

local function blitted(image, ...)
  local model = models.new(37, 23)
  model:blit(image, ...)
  return model:read()
end

-- The sRGB grey of half of white's light.
local HALF_LIGHT = { 188, 188, 188, 255 }

describe("a texture", function()
  it("knows its size, its type and its device, and is counted while it lives", function()
    local setup <close> = open()
    local texture = assert(setup.device:create_texture(plain(3, 2, RED)))
    assert.same(
      { "texture", "texture (3x2)", 3, 2 },
      { vkp.type(texture), tostring(texture), texture:size() }
    )
    assert.equal(setup.device, texture:device())
    assert.matches("1 swapchain, 1 texture$", tostring(vkp.objects()))
    assert.same({ 1, 0 }, { rawget(vkp.objects(), "texture"), vkp.objects().shader })
    texture:destroy()
    assert.same({ nil, 0 }, { rawget(vkp.objects(), "texture"), vkp.objects().texture })
  end)

  it("is placed as blit places an image, and takes the same pixels with the nearest filter", function()
    local setup <close> = open()
    local image = pictures.speckled(12, 10)
    pictures.assert_match(blitted(image), drawn(setup, image, "nearest"))
    pictures.assert_match(blitted(image), drawn(setup, image, nil, nil, nil, nil, "nearest"))
    pictures.assert_match(blitted(image, 30, -3), drawn(setup, image, 30, -3))
    pictures.assert_match(blitted(image, 2, 3), drawn(setup, image, 2, 3, "nearest"))
    math.randomseed(1)
    for _ = 1, 40 do
      local x, y, w, h = math.random(-9, 30), math.random(-9, 20), math.random(0, 40), math.random(0, 30)
      local context = table.concat({ x, y, w, h }, " ")
      pictures.assert_match(
        blitted(image, x, y, w, h),
        drawn(setup, image, x, y, w, h, "nearest"),
        0,
        context
      )
    end
    local far, wide = -(1 << 30), (1 << 31) - 1
    pictures.assert_plain(RED, drawn(setup, plain(3, 3, RED), far, far, wide, wide))
  end)

  it("shrinks fine stripes to an even grey of the same light, at any scale", function()
    local setup <close> = open { width = 61, height = 61 }
    for _, side in ipairs { 122, 201, 333, 1001 } do
      local row = (string.char(table.unpack(BLACK)) .. string.char(table.unpack(WHITE))):rep(side // 2 + 1)
      local rows = row:sub(1, 4 * side) .. row:sub(5, 4 * side + 4)
      local checks = { width = side, height = side, data = rows:rep(side // 2 + 1):sub(1, 4 * side * side) }
      local stripes = { width = side, height = 3, data = row:sub(1, 4 * side):rep(3) }
      pictures.assert_plain(HALF_LIGHT, drawn(setup, checks, -1, -1, 63, 63), 2, "checks of " .. side)
      pictures.assert_plain(HALF_LIGHT, drawn(setup, stripes, -1, -1, 63, 63), 7, "stripes of " .. side)
    end
  end)

  it("stays sharp along one axis when it is squashed along the other", function()
    local setup <close> = open()
    local function lines(width)
      return pictures.new(width, 23, function(_, y)
        return y % 2 == 0 and WHITE or BLACK
      end)
    end
    pictures.assert_match(lines(37), drawn(setup, lines(1500)), 1)
  end)

  it("keeps its parts in place when it is shrunk, and blends them when it is enlarged", function()
    local setup <close> = open { width = 40, height = 40 }
    local model = models.new(333, 333)
    model:blit(pictures.QUARTERS)
    local small = drawn(setup, model:read())
    for index, color in ipairs { RED, GREEN, BLUE, WHITE } do
      local x, y = (index - 1) % 2, (index - 1) // 2
      assert.same(color, pictures.pixel(small, 39 * x, 39 * y))
      assert.same(color, pictures.pixel(small, 18 + 3 * x, 18 + 3 * y))
    end
    local large = drawn(setup, pictures.QUARTERS, 0, 0, 39, 39)
    assert.same(RED, pictures.pixel(large, 0, 0))
    pictures.assert_plain({ 188, 188, 0, 255 }, plain(1, 1, pictures.pixel(large, 19, 0)), 1)
  end)

  it("never shows the colour of a transparent pixel", function()
    local setup <close> = open()
    local image = pictures.new(300, 200, function(x, y)
      return (x // 7 + y // 5) % 2 == 0 and RED or { 0, 255, 0, 0 }
    end)
    for _, width in ipairs { 37, 250, 900 } do
      local shown = drawn(setup, image, 0, 0, width, width)
      assert.equal("", (shown.data:gsub(".\0\0\255", "")))
      assert.matches("[^\0]\0\0\255", shown.data)
    end
  end)

  it("is of no use to another device, or with bad arguments", function()
    local setup <close> = open()
    local other <close> = assert(setup.instance:create_device())
    local own, foreign = setup.device:create_texture(plain(1, 1, RED)), other:create_texture(plain(1, 1, RED))
    local frame = acquire(setup.swapchain)
    for complaint, arguments in pairs {
      ["texture belongs to another device"] = { foreign },
      ["texture must be a vkpresent texture"] = { plain(1, 1, RED) },
      ["did you mean 'nearest'"] = { own, 0, 0, "neerest" },
      ["filter must be"] = { own, 0, 0, 1, 1, 5 },
      ["height is missing"] = { own, 0, 0, 1 },
      ["x must be"] = { own, "nearest", 0 },
    } do
      assert.error_matches(function()
        frame:draw(table.unpack(arguments))
      end, complaint, 1, true)
    end
  end)

  it("is refused past the GPU's limits, and an update that is refused changes nothing", function()
    layer.fake { max_image_dimension = 4096, max_allocations = 260, memory = 4 << 20 }
    local setup <close> = open()
    local texture = assert(setup.device:create_texture(plain(4096, 1, RED)))
    layer.clear_calls()
    local made, message, code = setup.device:create_texture(plain(1, 4097, RED))
    assert.same({ nil, "unsupported" }, { made, code })
    assert.matches("1x4097.*limit is 4096", message)
    assert.matches("takes 5 MiB.*limit is 4", select(2, texture:update(plain(1024, 1024, GREEN))))
    assert.equal(0, layer.count("vkCreateImage"))
    local _ <close> = assert(setup.device:create_texture(plain(1, 1, RED)))
    assert.matches("no more than these 2 textures", select(2, setup.device:create_texture(plain(1, 1, RED))))
    local frame = acquire(setup.swapchain)
    frame:draw(texture)
    pictures.assert_plain(RED, frame:read())
  end)

  for _, ending in ipairs { "destroyed", "dropped" } do
    it("takes the room of those that were drawn and then " .. ending, function()
      layer.fake { max_allocations = 260 }
      local setup <close> = open()
      for _, color in ipairs { RED, GREEN, BLUE } do
        local textures, frame = {}, acquire(setup.swapchain)
        for index = 1, 2 do
          textures[index] = assert(setup.device:create_texture(plain(1, 1, color)))
        end
        assert(frame:draw(textures[1]))
        pictures.assert_plain(color, frame:read())
        assert(frame:draw(textures[1]) and frame:draw(textures[2]))
        frame:present()
        for index = 1, ending == "destroyed" and 2 or 0 do
          textures[index]:destroy()
        end
      end
    end)
  end

  it("takes the room of a dropped one to change its size", function()
    layer.fake { max_allocations = 260 }
    local setup <close> = open()
    local texture = assert(setup.device:create_texture(plain(1, 1, RED)))
    assert(setup.device:create_texture(plain(1, 1, RED)))
    assert(texture:update(plain(2, 2, RED)))
  end)
end)

describe("half-transparent pixels", function()
  for _, case in ipairs {
    { 188, "b8g8r8a8_srgb", "srgb_nonlinear" },
    { 188, "r16g16b16a16_sfloat", "extended_srgb_linear" },
    { 128, "b8g8r8a8_unorm", "srgb_nonlinear" },
    { 58, "a2b10g10r10_unorm_pack32", "hdr10_st2084" },
  } do
    local grey, format, space = table.unpack(case)
    it(("of white give %d over black in %s, by draw and by text"):format(grey, format), function()
      layer.fake { instance_extensions = { "VK_EXT_swapchain_colorspace" }, formats = { { format, space } } }
      local setup <close> = open()
      pictures.assert_plain({ grey, grey, grey, 255 }, drawn(setup, plain(2, 2, { 255, 255, 255, 128 })), 1)
      local frame = acquire(setup.swapchain)
      frame:text("L", -1500, -5000, 16384, 1, 1, 1, 0.5)
      pictures.assert_plain({ grey, grey, grey, 255 }, frame:read(), 1)
    end)
  end

  it("add to the frame's alpha", function()
    layer.fake { capture = true, supported_composite_alpha = { "pre_multiplied" } }
    local setup <close> = open { format = "b8g8r8a8_unorm" }
    local texture = setup.device:create_texture(plain(1, 1, { 255, 102, 0, 153 }))
    local frame = acquire(setup.swapchain)
    frame:clear(0, 0, 0, 0)
    frame:draw(texture)
    frame:present()
    pictures.assert_plain({ 153, 61, 0, 153 }, pictures.presented(), 1)
  end)
end)

describe("updating a texture", function()
  it("in mid-frame leaves what was drawn before, in every open frame", function()
    local setup <close> = open()
    local other <close> = open { device = setup.device }
    local texture = setup.device:create_texture(plain(2, 2, RED))
    local frame, other_frame = acquire(setup.swapchain), acquire(other.swapchain)
    local model = models.new(37, 23)
    other_frame:draw(texture)
    for index, image in ipairs { plain(2, 2, GREEN), pictures.speckled(5, 7), pictures.speckled(5, 7, 1) } do
      assert.is_true(texture:update(image))
      assert.same({ image.width, image.height }, { texture:size() })
      frame:draw(texture, 8 * index, 0)
      model:blit(image, 8 * index, 0)
    end
    pictures.assert_match(model:read(), frame:read())
    pictures.assert_plain(RED, other_frame:read())
  end)

  it("at every frame renews its mipmaps and its transparency, and creates nothing", function()
    layer.fake { capture = true }
    local setup <close> = open()
    local texture = setup.device:create_texture(plain(200, 200, RED))
    for turn = 1, 24 do
      if turn == 13 then layer.clear_calls() end
      local color = { turn * 10, 0, 255, turn % 3 == 0 and 0 or 255 }
      local frame = acquire(setup.swapchain)
      assert(texture:update(plain(200, 200, color)))
      frame:draw(texture)
      frame:present()
      if turn % 4 == 0 then
        pictures.assert_plain(color[4] == 0 and BLACK or color, pictures.presented(), 1)
      end
    end
    assert.equal(
      0,
      layer.count("vkCreateImage", "vkAllocateMemory", "vkCreateGraphicsPipelines", "vkDeviceWaitIdle")
    )
  end)
end)

describe("textures that are let go", function()
  it("in mid-frame are still drawn, and go a few frames later with no wait for the device", function()
    local setup <close> = open()
    local texture = setup.device:create_texture(plain(1, 1, RED))
    local frame = acquire(setup.swapchain)
    frame:draw(texture)
    layer.clear_calls()
    texture:destroy()
    assert.equal(0, layer.count("vkQueueSubmit", "vkDeviceWaitIdle"))
    pictures.assert_plain(RED, frame:read())
    for _ in setup.swapchain:frames { count = 4 } do
      assert.equal(0, vkp.objects().texture)
    end
    assert.is_nil(layer.live().descriptor_pool)
  end)

  -- Each takes over 1 MiB.
  for name, step in pairs {
    ["by dropping them"] = function(setup, _, image)
      assert(setup.device:create_texture(image))
    end,
    ["after drawing them, all in one frame,"] = function(setup, frame, image)
      assert(frame:draw(assert(setup.device:create_texture(image)), 0, 0))
    end,
    ["by updating one, all in one frame,"] = function(_, frame, image, texture)
      assert(frame:draw(texture, 0, 0) and texture:update(image))
    end,
  } do
    it(name .. " do not pile up", function()
      local setup <close> = open()
      local image = plain(16384, 16, RED)
      local frame, texture, most = acquire(setup.swapchain), setup.device:create_texture(image), 0
      for count = 1, 100 do
        step(setup, frame, image, texture)
        if count % 10 == 0 then most = math.max(most, layer.live().descriptor_pool) end
      end
      assert.is_true(most < 60, most)
      helpers.collect()
    end)
  end
end)

describe("drawing with shaders", function()
  local function draw_all(setup)
    local texture = assert(setup.device:create_texture(pictures.QUARTERS))
    local frame = acquire(setup.swapchain)
    assert(frame:draw(texture, 0, 0, 20, 20) and frame:draw(texture, 30, 0) and frame:text("a", 20, 5))
    return frame
  end

  it("needs no more than Vulkan 1.0", function()
    local usual <close> = open()
    local expected = draw_all(usual):read()
    layer.fake { loader_version = "1.0", api_version = "1.0" }
    local setup <close> = open()
    assert.same({}, setup.device:features())
    pictures.assert_match(expected, draw_all(setup):read())
  end)

  it("works on an adopted device, and leaves nothing on it", function()
    local usual <close> = open()
    local expected, owner = draw_all(usual):read(), usual.device
    local gpu, before = acquire(usual.swapchain):native().gpu, layer.live()
    local instance = assert(vkp.adopt_instance {
      handle = usual.instance:handle(),
      api_version = "1.0",
      extensions = usual.instance:extensions(),
    })
    local device = assert(instance:adopt_device {
      handle = owner:handle(),
      gpu = gpu,
      queues = { graphics = { family = 0, index = 0 } },
      extensions = { "VK_KHR_swapchain" },
    })
    local setup = open { device = device }
    pictures.assert_match(expected, draw_all(setup):read())
    instance:destroy()
    setup:destroy()
    assert.same(before, layer.live())
  end)

  it("reaches every layer of the image", function()
    layer.fake { virtual = true, max_image_array_layers = 2 }
    local setup <close> = open { array_layers = 2 }
    local frame = draw_all(setup)
    assert.is_true(layer.count("vkCmdBeginRenderPass") >= 6)
    assert.equal(2, layer.count("vkCreateFramebuffer"))
    assert(frame:fill(0, 22, 1, 1, 1, 1, 1))
    assert.same(RED, pictures.pixel(frame:read(), 0, 0))
  end)

  it("makes no pipeline again after a resize, and none for a program that only fills and blits", function()
    local setup <close> = open()
    local frame = acquire(setup.swapchain)
    assert(frame:fill(0, 0, 5, 5, 1, 1, 1) and frame:blit(pictures.QUARTERS, 0, 0))
    frame:present()
    assert.equal(0, layer.count("vkCreateShaderModule", "vkCreateSampler", "vkCreatePipelineLayout"))
    local expected = draw_all(setup):read()
    assert(setup.swapchain:recreate())
    layer.clear_calls()
    pictures.assert_match(expected, draw_all(setup):read())
    assert.equal(0, layer.count("vkCreateGraphicsPipelines"))
  end)
end)
