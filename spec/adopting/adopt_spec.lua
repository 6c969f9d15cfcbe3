local foreign = require "spec.adopting.foreign"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local pictures = require "spec.drawing.pictures"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local raw = foreign.raw

local refused = tools.refused

local function open(device, options)
  options = options or {}
  options.device = device
  return pictures.open(options)
end

local function assert_draws(swapchain)
  local frame = pictures.acquire(swapchain)
  assert(frame:clear(1, 0, 0))
  assert(frame:fill(0, 0, 2, 2, 0, 1, 0))
  assert(frame:blit(pictures.QUARTERS, 4, 4))
  local image = assert(frame:read())
  assert.same(pictures.GREEN, pictures.pixel(image, 1, 1))
  assert.same(pictures.RED, pictures.pixel(image, 9, 9))
  assert.same(pictures.BLUE, pictures.pixel(image, 4, 5))
  assert(frame:present())
end

describe("an adopted device #posix", function()
  it("draws, reads and follows its window on Vulkan 1.0 with only a swapchain", function()
    local device = assert(foreign.adopted_device())
    local setup <close> = open(device)
    assert.matches("Vulkan 1.0, adopted", tostring(device))
    assert.matches("Vulkan 1.0, adopted", tostring(setup.instance))
    assert.same({ "VK_KHR_swapchain" }, device:extensions())
    assert.same({}, device:features())
    assert_draws(setup.swapchain)
    loop.settle(setup)
    setup.window:set_size(90, 70)
    loop.run_until_extent(setup.swapchain, 90, 70)
    assert(setup.swapchain:configure { present_mode = "fifo" })
    assert_draws(setup.swapchain)
    assert.same({ 1, 1 }, { layer.count "vkCreateInstance", layer.count "vkCreateDevice" })
  end)

  it("presents to an adopted surface, of which there is one swapchain at a time", function()
    local objects = foreign.world()
    assert.same({ "adopted" }, { objects.surface:platform(), objects.surface:window() })
    assert.is_true(objects.queue:supports(objects.surface))
    assert_draws(objects.swapchain)
    local twin = assert(objects.instance:adopt_surface { handle = raw.light(objects.surface:handle()) })
    assert_draws(assert(objects.device:create_swapchain { surface = twin }))
    assert.matches("replaced", tostring(objects.swapchain))
  end)

  it("cannot replace an adopted surface that is lost, and says whose job that is", function()
    local objects = foreign.world()
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    assert.matches(
      "its owner has to make another",
      world.error_of(objects.swapchain.acquire, objects.swapchain)
    )
    assert.equal(0, layer.count "vkDestroySurfaceKHR")
  end)

  it("uses only the queues that it was given, and never waits for the whole device", function()
    layer.fake {
      queue_families = {
        { "graphics", present = true, count = 3 },
        { "transfer", present = true, count = 2 },
      },
    }
    for _, present in ipairs { { family = 0, index = 1 }, { family = 0, index = 2 }, { family = 1, index = 1 } } do
      local queues = { graphics = { family = 0, index = 1 }, present = present }
      local device = assert(foreign.adopted_device({}, { queues = queues }))
      local draws, presents =
        raw.queue(device:handle(), 0, 1), raw.queue(device:handle(), present.family, present.index)
      layer.clear_calls()
      local setup = open(device)
      assert.same({ draws, presents }, { device:queue("graphics"):handle(), setup.queue:handle() })
      assert(setup.queue:present(world.open_frame(setup.swapchain)))
      assert.same(
        { draws, presents },
        { layer.last("vkQueueSubmit").queue, layer.last("vkQueuePresentKHR").queue }
      )
      assert(device:wait_idle())
      setup:destroy()
      device:destroy()
      for _, call in ipairs(layer.calls("vkQueueSubmit", "vkQueueWaitIdle", "vkGetDeviceQueue")) do
        assert.is_true(call.queue == draws or call.queue == presents)
      end
      assert.is_true(layer.count "vkQueueWaitIdle" > 0)
      assert.equal(0, layer.count "vkDeviceWaitIdle")
    end
  end)

  it("uses no extension that has a feature, even if it is listed", function()
    local MAINTENANCE = { "VK_KHR_get_surface_capabilities2", "VK_EXT_surface_maintenance1" }
    layer.fake {
      instance_extensions = { "VK_EXT_surface_maintenance1" },
      extensions = { "VK_EXT_swapchain_maintenance1", "VK_EXT_present_mode_fifo_latest_ready" },
      present_modes = { "fifo", "immediate", 1000361000 },
      present_mode_capabilities = { fifo = { compatible_modes = { "immediate" } } },
    }
    local device = assert(foreign.adopted_device {
      minor = 1,
      instance = MAINTENANCE,
      device = { "VK_KHR_swapchain", "VK_EXT_swapchain_maintenance1" },
    })
    local setup <close> = open(device, { present_mode = { 1000361000, "fifo" } })
    loop.present(setup.swapchain, 2)
    assert.equal("fifo", tools.created().present_mode)
    assert.is_nil(tools.created().present_modes)
    assert.is_nil(layer.last("vkQueuePresentKHR").fences)
    refused("unsupported", { "list it in features" }, setup.swapchain:configure { present_mode = 1000361000 })
    assert(setup.swapchain:configure { present_mode = "immediate" })
    assert.matches("does not list swapchain_maintenance1", select(2, setup.swapchain:config()).present_mode)
  end)

  it("has HDR where its owner enabled that, and else says what to enable", function()
    tools.fake_hdr()
    local HDR = { color_space = "hdr10_st2084", hdr_metadata = { max_luminance = 600 } }
    local plain <close> = open(assert(foreign.adopted_device()))
    local support = assert(plain.surface:support(plain.device))
    assert.is_false(support.hdr_metadata)
    assert.same({ "srgb_nonlinear", "srgb_nonlinear" }, helpers.pluck(support.formats, "color_space"))
    refused("unsupported", {
      "VK_EXT_swapchain_colorspace: the adopted instance's owner",
      "VK_EXT_hdr_metadata: the adopted device's owner",
    }, plain.swapchain:configure(HDR))
    local pair = { format = "r16g16b16a16_sfloat", color_space = "extended_srgb_linear" }
    refused("unsupported", { "VK_EXT_swapchain_colorspace" }, plain.swapchain:configure { format = pair })
    local rich <close> = open(assert(foreign.adopted_device {
      instance = { "VK_EXT_swapchain_colorspace" },
      device = { "VK_KHR_swapchain", "VK_EXT_hdr_metadata" },
    }))
    assert(rich.swapchain:configure(HDR))
    assert.equal(600, layer.last("vkSetHdrMetadataEXT").metadata.max_luminance)
  end)

  it("says what its owner has to do before it can present", function()
    local function try(device)
      return vkp.open(world.small { device = assert(device) })
    end
    refused(
      "unsupported",
      { "VK_KHR_swapchain", "owner" },
      try(foreign.adopted_device({}, { extensions = {} }))
    )
    for _, missing in ipairs(foreign.surface_extensions()) do
      local listed = foreign.surface_extensions()
      table.remove(listed, missing == listed[1] and 1 or 2)
      local instance = assert(foreign.adopt_instance(foreign.instance(), { extensions = listed }))
      refused(
        "unsupported",
        { "_surface", "adopted instance's owner" },
        vkp.open(world.small { instance = instance })
      )
    end
    layer.fake { queue_families = { { "graphics" }, { "transfer", present = true } } }
    refused("unsupported", { "queues.present" }, try(foreign.adopted_device()))
  end)

  it("is refused where the description cannot be true", function()
    layer.fake { queue_families = { { "graphics", present = true }, { "transfer" } } }
    local function adopt(changes)
      return foreign.adopted_device({}, changes)
    end
    refused("no_gpu", { "VkPhysicalDevice" }, adopt { gpu = 8 })
    refused("unsupported", { "family 2" }, adopt { queues = { graphics = { family = 2 } } })
    refused("unsupported", { "cannot draw" }, adopt { queues = { graphics = { family = 1 } } })
    refused(
      "unsupported",
      { "queues.present", "only 1" },
      adopt { queues = { graphics = { family = 0 }, present = { family = 1, index = 1 } } }
    )
    local offscreen <close> = assert(vkp.create_instance { offscreen = true })
    refused(
      "unsupported",
      { "VK_KHR_surface", "not created with it" },
      vkp.adopt_instance { handle = offscreen:handle(), extensions = "VK_KHR_surface" }
    )
    assert.matches(
      "queues.graphics must be",
      world.error_of(adopt, { queues = { present = { family = 0 } } })
    )
    assert.matches("queues.graphics needs family", world.error_of(adopt, { queues = { graphics = {} } }))
    assert.matches("did you mean 'queues'", world.error_of(adopt, { queue = {} }))
    assert.matches("needs handle", world.error_of(vkp.adopt_instance))
    assert.matches("handle must be", world.error_of(vkp.adopt_instance, { handle = 0 }))
  end)
end)

describe("an adopted instance #posix", function()
  it("can have a device of ours", function()
    local setup <close> = pictures.open { instance = assert(foreign.adopt_instance(foreign.instance())) }
    assert_draws(setup.swapchain)
    assert.not_matches("adopted", tostring(setup.device))
  end)

  it("has a messenger only where VK_EXT_debug_utils is listed, and takes it away again", function()
    local owner = foreign.instance(1, { "VK_EXT_debug_utils" })
    local before = layer.live()
    assert(foreign.adopt_instance(owner, { extensions = {} }))
    assert.same(before, layer.live())
    local instance = assert(foreign.adopt_instance(owner))
    assert.not_same(before, layer.live())
    instance:destroy()
    assert.same(before, layer.live())
  end)
end)

describe("adopting the handles of vkpresent's own objects", function()
  local function adopt_all(own)
    local gpu = world.open_frame(own.swapchain):native().gpu
    local twin = {}
    twin.instance =
      assert(vkp.adopt_instance { handle = own.instance:handle(), extensions = "VK_KHR_surface" })
    twin.surface = assert(twin.instance:adopt_surface { handle = own.surface:handle() })
    twin.device = assert(twin.instance:adopt_device {
      handle = own.device:handle(),
      gpu = gpu,
      queues = { graphics = { family = 0 } },
      extensions = "VK_KHR_swapchain",
    })
    twin.swapchain = assert(twin.device:create_swapchain { surface = twin.surface })
    return twin
  end

  it("ties the adopted ones to them, so that no order leaves a handle dangling", function()
    for _, type in ipairs { "window", "instance", "surface", "device" } do
      local own = world.complete()
      local twin = adopt_all(own)
      assert.matches("replaced", tostring(own.swapchain))
      world.draw(twin.swapchain)
      own[type]:destroy()
      assert.is_false(twin.swapchain:is_alive())
      assert.is_false(twin[type == "window" and "surface" or type]:is_alive())
    end
  end)

  it("keeps them from being collected", function()
    local twin = adopt_all(world.complete())
    helpers.collect()
    assert_draws(twin.swapchain)
  end)
end)
