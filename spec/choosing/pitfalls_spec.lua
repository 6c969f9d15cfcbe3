-- Drivers and surfaces on which other programs have chosen wrongly.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local open, created, refused, shows_orange = tools.open, tools.created, tools.refused, tools.shows_orange

describe("an awkward surface", function()
  before_each(function()
    layer.fake { capture = true }
  end)

  it("with a minimum of 4 images and no maximum gives 4 when 3 are wanted", function()
    layer.fake { min_image_count = 4, max_image_count = 0 }
    local swapchain = open({ min_image_count = 3 }).swapchain
    local config, why = swapchain:config()
    assert.same({ 4, 4 }, { config.min_image_count, created().min_image_count })
    tools.mentions(why.min_image_count, "asked for 3", "took 4", "clamped")
    shows_orange(swapchain)
  end)

  for _, case in ipairs { { minimum = 2, given = 4 }, { minimum = 9, given = 9 } } do
    it(("that gives %d images when 2 are wanted has them all used"):format(case.given), function()
      local order = {}
      for position = 1, case.given do
        order[position] = case.given - position
      end
      layer.fake { min_image_count = case.minimum, image_count = case.given, image_order = order }
      local swapchain = open({ min_image_count = 2 }).swapchain
      assert.equal(case.minimum, swapchain:config().min_image_count)
      assert.same({ case.given, case.given }, { swapchain:image_count(), #swapchain:images() })
      local seen = {}
      for frame in swapchain:frames { count = case.given } do
        assert(frame:fill(0, 0, 8, 8, 1, 1, 1))
        seen[#seen + 1] = frame:index()
      end
      assert.same(order, seen)
      shows_orange(swapchain)
    end)
  end

  it("that offers only inherit for alpha gets inherit", function()
    layer.fake { supported_composite_alpha = { "inherit" } }
    shows_orange(open().swapchain)
    assert.equal("inherit", created().composite_alpha)
  end)

  it("gets the same format and colours whether it lists UNORM or sRGB first", function()
    for _, formats in ipairs { { "b8g8r8a8_unorm", "b8g8r8a8_srgb" }, { "b8g8r8a8_srgb", "b8g8r8a8_unorm" } } do
      layer.fake { formats = formats }
      shows_orange(open().swapchain)
      assert.equal("b8g8r8a8_srgb", created().format)
    end
  end)

  it("with only a 10-bit format works", function()
    layer.fake { formats = { "a2b10g10r10_unorm_pack32" } }
    shows_orange(open().swapchain)
    assert.equal("a2b10g10r10_unorm_pack32", layer.presented().format)
  end)

  it("with one format in several colour spaces is matched in pairs", function()
    tools.fake_hdr()
    local swapchain = open({ format = "a2b10g10r10_unorm_pack32" }).swapchain
    shows_orange(swapchain)
    assert.equal("srgb_nonlinear", layer.presented().color_space)
    assert(swapchain:configure { color_space = "hdr10_st2084" })
    tools.presents(swapchain)
    assert.equal("hdr10_st2084", layer.presented().color_space)
    refused(
      "unsupported",
      { "b8g8r8a8_srgb", "hdr10_st2084" },
      swapchain:configure { format = "b8g8r8a8_srgb" }
    )
  end)

  it("with a lone undefined format takes any format, and never undefined", function()
    layer.fake { formats = { "undefined" } }
    layer.excuse "VUID-VkSwapchainCreateInfoKHR-imageFormat-01273" -- validation has forgotten this convention
    local swapchain = open().swapchain
    shows_orange(swapchain)
    assert(swapchain:configure { format = { "undefined", "r8g8b8a8_unorm" } })
    shows_orange(swapchain)
    refused("unsupported", { "any format" }, swapchain:configure { format = "undefined" })
    local formats = helpers.pluck(layer.calls "vkCreateSwapchainKHR", "format")
    assert.same({ "b8g8r8a8_srgb", "r8g8b8a8_unorm" }, formats)
  end)

  it("with a present mode newer than the headers lists its number, and never takes it unasked", function()
    local new = select(3, vkp.vulkan_name("present_mode", 1000361000)) -- the latest headers name it
    layer.fake { present_modes = { 1000361000, 1000999000, "fifo" } }
    local setup = open { validation = not helpers.is_windows }
    assert.same({ new, 1000999000, "fifo" }, setup.surface:support(setup.device).present_modes)
    assert.equal("fifo", created().present_mode)
    shows_orange(setup.swapchain)
    assert.same({}, (setup.instance:messages()))
  end)

  it("that offers storage refuses it in a format without it, and finds a format with it", function()
    layer.fake {
      formats = { "b8g8r8a8_srgb", "r8g8b8a8_unorm" },
      supported_usage = { "color_attachment", "storage" },
      without_format_features = { b8g8r8a8_srgb = { "storage_image" } },
    }
    local swapchain, usage = open().swapchain, { "color_attachment", "storage" }
    refused(
      "unsupported",
      { "storage", "b8g8r8a8_srgb" },
      swapchain:configure { format = "b8g8r8a8_srgb", usage = usage }
    )
    assert(swapchain:configure { usage = usage })
    assert.equal("r8g8b8a8_unorm", created().format)
    tools.mentions(select(2, swapchain:config()).format, "allows the usage")
    shows_orange(swapchain)
  end)

  it("with 81 formats has all listed, and the last can be chosen", function()
    local formats = {}
    for format = 1, 81 do
      formats[format] = format == 50 and 81 or format == 81 and "b8g8r8a8_srgb" or format
    end
    layer.fake { formats = formats }
    local setup = open()
    assert.equal(81, #setup.surface:support(setup.device).formats)
    assert.equal("b8g8r8a8_srgb", created().format)
    shows_orange(setup.swapchain)
    refused(
      "unsupported",
      { "r4g4_unorm_pack8", "b8g8r8a8_srgb\n" },
      setup.swapchain:configure { format = 97 }
    )
  end)
end)

-- Wine answers these from lists of its own.
local ANSWERED_BY_WINE = " #posix"

describe("an incomplete answer", function()
  for call, tag in pairs {
    vkEnumerateInstanceExtensionProperties = ANSWERED_BY_WINE,
    vkEnumerateInstanceLayerProperties = ANSWERED_BY_WINE,
    vkEnumeratePhysicalDevices = ANSWERED_BY_WINE,
    vkEnumerateDeviceExtensionProperties = ANSWERED_BY_WINE,
    vkGetPhysicalDeviceSurfaceFormatsKHR = "",
    vkGetPhysicalDeviceSurfacePresentModesKHR = "",
    vkGetSwapchainImagesKHR = "",
  } do
    it(("from %s is asked for again, but not for ever%s"):format(call, tag), function()
      local options = { validation = not helpers.is_windows }
      assert(vkp.required_extensions()) -- GLFW asks once, and only once
      layer.fail(call, "incomplete", { times = 2 })
      tools.presents(open(options).swapchain)
      assert.is_true(helpers.contains(helpers.pluck(layer.calls(call), "result"), "incomplete"))

      layer.clear_calls()
      layer.fail(call, "incomplete", { times = math.huge })
      local setup, message = tools.try_open(options)
      assert.is_nil(setup)
      tools.mentions(message, call, "incomplete")
      assert.is_true(layer.count(call) < 100)
    end)
  end
end)

describe("an awkward machine", function()
  for reason, fault in pairs {
    ["none of its queue families can present"] = { queue_families = { { "graphics" } } },
    ["surface_lost"] = { surface_result = "surface_lost" },
    ["VK_KHR_swapchain"] = { without_extensions = { "VK_KHR_swapchain" } },
    ["no format"] = { formats = {} },
    ["no present mode"] = { present_modes = {} },
  } do
    it("has its best GPU, and only that, rejected for: " .. reason, function()
      layer.fake { gpus = { tools.merge({ name = "best", type = "discrete_gpu" }, fault), { name = "other" } } }
      local setup = open()
      assert.equal("other", setup.device:gpu().name)
      tools.presents(setup.swapchain)
      local best = setup.instance:gpus({ surface = setup.surface })[2]
      assert.same({ "best", false, 1 }, { best.name, best.suitable, #best.reasons })
      tools.mentions(best.reasons[1], reason)
      assert.equal("best", setup.instance:gpus()[1].name, "with no surface it is still the best")
    end)
  end

  it("where one family only draws and one only presents has each created once", function()
    layer.fake { capture = true, queue_families = { { "graphics" }, { present = true } } }
    shows_orange(open({ device = { queues = { "transfer" } } }).swapchain)
    assert.same({ 0, 1 }, layer.last("vkCreateDevice").families)
    assert.same({ 0, 1 }, { layer.last("vkQueueSubmit").family, layer.last("vkQueuePresentKHR").family })
  end)

  it("where a third family does both has only that one created", function()
    layer.fake { queue_families = { { "graphics" }, { present = true }, { "graphics", present = true } } }
    tools.presents(open().swapchain)
    assert.same({ 2 }, layer.last("vkCreateDevice").families)
    assert.equal("exclusive", created().sharing)
  end)

  it("has every new surface checked against the device's families", function()
    layer.fake { queue_families = { { "graphics", present = true } } }
    local setup = open()
    local surface = tools.surface(setup.instance)
    layer.fake { queue_families = { { "graphics" } } }
    assert.is_false(setup.queue:supports(surface))
    refused(
      "unsupported",
      { "can present", "create_device" },
      setup.device:create_swapchain { surface = surface }
    )
    assert.equal(1, layer.count "vkCreateSwapchainKHR")
  end)

  describe("with a portability driver #posix", function()
    it("has it listed, and its subset enabled on that GPU alone", function()
      local subset = "VK_KHR_portability_subset"
      layer.fake {
        gpus = { { name = "full" }, { name = "molten", portability = true, extensions = { subset } } },
      }
      local setup = open { gpu = "molten" }
      assert.is_true(layer.last("vkCreateInstance").portability)
      tools.has(layer.last("vkCreateDevice").extensions, subset)
      tools.presents(setup.swapchain)
      tools.lacks(assert(setup.instance:create_device { gpu = "full" }):extensions(), subset)
    end)

    it("does not ask an older loader to enumerate such drivers", function()
      layer.fake { without_instance_extensions = { "VK_KHR_portability_enumeration" } }
      assert(tools.instance():create_device())
      assert.is_false(layer.last("vkCreateInstance").portability)
    end)
  end)

  describe("tells apart #posix", function()
    it("a driver with no devices, however it says so", function()
      local instance = tools.instance()
      layer.fail("vkEnumeratePhysicalDevices", "initialization_failed", { times = 2 })
      assert.same({}, instance:gpus())
      refused("no_gpu", { "found no GPU", "Install" }, instance:create_device())
      layer.fake { gpus = {} }
      refused("no_gpu", { "found no GPU" }, tools.try_open())
    end)
  end)
end)
