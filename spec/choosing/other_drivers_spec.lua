-- What other drivers, loaders and layers do. Those that cannot run here are modelled by the test layer.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local OPEN = 'print(select(2, require("vkpresent").open { width = 64, height = 48, %s }))'

describe("a driver that spoils a swapchain which replaces another, as MoltenVK can,", function()
  local function is_content(swapchain)
    loop.present(swapchain, 6)
    return layer.last("vkAcquireNextImageKHR").result == "success"
  end

  for cause, provoke in pairs {
    ["recreate()"] = function(setup)
      assert(setup.swapchain:recreate())
    end,
    ["a suboptimal frame"] = function()
      layer.fail("vkQueuePresentKHR", "suboptimal")
    end,
    ["a change that comes with a suboptimal frame"] = function(setup)
      layer.fail("vkQueuePresentKHR", "suboptimal")
      loop.present(setup.swapchain)
      assert(setup.swapchain:configure { min_image_count = 6 })
    end,
  } do
    it("gets one clean start after " .. cause, function()
      local setup <close> = loop.open()
      loop.settle(setup)
      layer.fake { spoils_replacements = true }
      layer.clear_calls()
      provoke(setup)
      assert.is_true(is_content(setup.swapchain))
      assert.is_true(layer.count("vkCreateSwapchainKHR") <= 2)
      local lives = helpers.pluck(layer.calls("vkCreateSwapchainKHR", "vkDestroySwapchainKHR"), "name")
      assert.same({ "vkDestroySwapchainKHR", "vkCreateSwapchainKHR" }, { table.unpack(lives, #lives - 1) })
      assert.equal(1, layer.live().swapchain)
    end)
  end
end)

describe("a GPU", function()
  local NVIDIA = { name = "GeForce", vendor = 0x10DE, type = "discrete_gpu" }
  local MESA = { name = "Soft", type = "cpu" }

  -- Each has one queue family, so each that is asked is asked once.
  local function count_asked(gpus, window, requirements)
    layer.fake { gpus = gpus }
    local instance <close> = assert(vkp.create_instance())
    requirements.surface = assert(instance:create_surface(window or { platform = "headless" }))
    layer.clear_calls()
    local ranked = instance:gpus(requirements)
    return layer.count("vkGetPhysicalDeviceSurfaceSupportKHR"), ranked
  end

  it("that is ruled out by name, index or type is not asked about the surface", function()
    local window <close> = assert(vkp.create_window { visible = false })
    assert.equal(2, (count_asked({ NVIDIA, MESA }, window, {})))
    for _, requirements in ipairs { { gpu = "soft" }, { gpu = 1 }, { type = "cpu" } } do
      local asked, ranked = count_asked({ NVIDIA, MESA }, window, requirements)
      assert.same({ 1, "Soft", true, 1 }, { asked, ranked[1].name, ranked[1].suitable, #ranked[2].reasons })
    end
  end)

  describe("of NVIDIA's, with a headless surface, #headless", function()
    it("is spared the question that an old loader would crash it with", function()
      layer.fake { loader_version = "1.3.280" }
      local asked, ranked = count_asked({ NVIDIA, MESA }, nil, {})
      assert.same({ 1, "Soft" }, { asked, ranked[1].name })
      assert.matches("crash NVIDIA's driver; name it with gpu", ranked[2].reasons[1])
    end)

    it("is asked if it is named, alone, or under a newer loader", function()
      layer.fake { loader_version = "1.3.280" }
      assert.is_true(select(2, count_asked({ NVIDIA, MESA }, nil, { gpu = "geforce" }))[1].suitable)
      assert.is_true(select(2, count_asked({ NVIDIA }, nil, {}))[1].suitable)
      layer.fake { loader_version = "1.4.310" }
      assert.equal(2, (count_asked({ NVIDIA, MESA }, nil, {})))
    end)
  end)
end)

describe("advice", function()
  it("is not to ask for less when no driver can present", function()
    layer.fake { queue_families = { { "graphics" } } }
    local _, message, code = vkp.open { width = 64, height = 48 }
    assert.equal("no_gpu", code)
    assert.matches("No driver here can present to this surface", message)
    assert.not_matches("Ask for less", message)
  end)

  it("names the depth of a 16-bit screen #x11 #posix", function()
    local display = screen.start_x_server { "-screen", 0, "320x240x16" }
    layer.fake { formats = {} } -- Newer drivers have a format for it.
    local said = process.run_lua(OPEN:format(""), { env = { DISPLAY = display } }).stdout
    assert.matches("colour depth of 16 bits.*no_gpu\n$", said)
    assert.not_matches("Ask for less", said)
  end)

  it("names a layer whose library will not load #posix", function()
    local folder = helpers.temp_dir()
    local manifest = helpers.read_file("/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json")
    helpers.write_file(
      folder .. "/broken.json",
      (manifest:gsub("libVkLayer_khronos_validation", "libabsent"))
    )
    layer.excuse("Loader Message")
    local env = { VK_LAYER_PATH = folder, VK_INSTANCE_LAYERS = false }
    local said = process.run_lua(OPEN:format("validation = true"), { env = env }).stdout
    assert.matches("'VK_LAYER_KHRONOS_validation' .* would not load.*unsupported\n$", said)
    assert.not_matches("VKPRESENT_VALIDATION", said)
  end)
end)

describe("Mesa's overlay layer #x11 #posix", function()
  it("presents two windows that are given to the queue together", function()
    local result = process.run_lua(
      [[
        local vkp = require "vkpresent"
        local a <close> = assert(vkp.open { width = 64, height = 64 })
        local b <close> = assert(vkp.open { width = 64, height = 64, device = a.device })
        for _ = 1, 5 do assert(a.queue:present(assert(a.swapchain:acquire()), (assert(b.swapchain:acquire())))) end
        print(a.swapchain:stats().frames, b.swapchain:stats().frames)
      ]],
      {
        env = { VK_INSTANCE_LAYERS = "VK_LAYER_MESA_overlay", ASAN_OPTIONS = "detect_leaks=0" },
        timeout = 30,
      }
    )
    assert.same({ 0, "5\t5\n" }, { result.status, result.stdout }, result.stderr)
    assert.equal(10, layer.count("vkQueuePresentKHR"))
  end)
end)
