-- The option `simulate`, through the layer that is installed. It lies below the test layer, and runs in real time.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"
local samples = require "spec.reports.gpuinfo_samples"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local HDR10, SCRGB = 1000104008, 1000104002
local PHONE = {
  surfaceExtension = "VK_KHR_android_surface",
  minImageExtent = { width = 1, height = 1 },
  maxImageExtent = { width = 4096, height = 4096 },
  supportedTransforms = 0x1FF,
}

local function report(changes)
  return helpers.write_file(helpers.temp_dir() .. "/report.json", samples.json(changes))
end

local function open(simulate, options)
  options = options or {}
  options.simulate, options.title = simulate, "simulated"
  local setup = loop.open(options)
  helpers.defer(function()
    setup:destroy()
  end)
  return setup
end

describe("a simulated machine #posix", function()
  it("has the report's surface, name and queue families, for that instance alone", function()
    local queues =
      { { queueFlags = 7, queueCount = 16 }, { queueFlags = 4, queueCount = 2, supportsPresent = true } }
    local path = report { maxImageCount = 2, queues = queues }
    local entry = assert(vkp.parse_report(helpers.read_file(path)))[1]
    local environment = process.output "env"
    for _, given in ipairs { path, entry } do
      local setup = open { report = given }
      local support, gpu = setup.surface:support(setup.device), setup.device:gpu()
      assert.same(entry.support.formats, support.formats)
      assert.same({ "fifo", "mailbox" }, support.present_modes)
      assert.same(entry.support.capabilities.supported_usage, support.capabilities.supported_usage)
      assert.same({ 2, 2 }, { support.capabilities.min_image_count, support.capabilities.max_image_count })
      assert.same({ "Acme", "discrete_gpu", 1 }, { gpu.name, gpu.type, setup.queue:family() })
      assert.same({ 16, 2 }, helpers.pluck(gpu.queue_families, "count"))
      assert.is_true(setup.swapchain:stats().simulated)
      assert.matches("simulated", tostring(setup.swapchain:stats()))
      assert.matches("simulated", tostring(setup.swapchain:history()))
      assert.matches("simulated", tostring(setup.swapchain:timeline()))
    end
    local real <close> = loop.open {}
    assert.not_equal("Acme", real.device:gpu().name)
    assert.is_nil(real.swapchain:stats().simulated)
    assert.same({}, real.instance:layers())
    assert.equal("unsupported", select(3, real.instance:inject "timeout"))
    assert.equal(environment, process.output "env")
  end)

  it("picks among surfaces by gpu and platform", function()
    local entries = {}
    for index, changes in ipairs { {}, { deviceName = "Phone", surfaceExtension = "VK_KHR_android_surface" } } do
      entries[index] = vkp.parse_report(samples.json(changes))[1]
    end
    for name, picks in pairs {
      Acme = { {}, { gpu = "acm" } },
      Phone = { { platform = "android" }, { gpu = "phone" }, { gpu = { "none such", "phone", "acm" } } },
    } do
      for _, simulate in ipairs(picks) do
        simulate.report = entries
        local instance <close> = assert(vkp.create_instance { simulate = simulate })
        assert.equal(name, instance:gpus()[1].name)
      end
    end
    local _, message, code = vkp.create_instance { simulate = { report = entries, platform = "x11" } }
    assert.equal("no_gpu", code)
    assert.matches("Acme on win32.*Phone on android", message)
  end)

  it("refuses a bad report before anything is created, and raises for misuse", function()
    local broken = helpers.write_file(helpers.temp_dir() .. "/cut.json", samples.json():sub(1, 200))
    local cases =
      { ["/no/such/report"] = "io", [broken] = "parse", [report { surfacecapabilites = false }] = "parse" }
    for path, expected in pairs(cases) do
      local _, message, code = vkp.open { simulate = { report = path } }
      assert.equal(expected, code)
      assert.matches(path, message, 1, true)
    end
    assert.equal(0, layer.count("glfwCreateWindow", "vkCreateInstance"))
    for complaint, simulate in pairs {
      ["must be a table"] = "report.txt",
      ["refresh_rate'"] = { refresh_rat = 60 },
      ["from 1 to 10000"] = { refresh_rate = 0 / 0 },
      ["given with a report"] = { gpu = 0 },
      ["simulate.report: "] = { report = { gpu = "mine", support = { formats = 1 } } },
    } do
      assert.error_matches(function()
        vkp.create_instance { simulate = simulate }
      end, complaint)
    end
  end)

  it("names a format that this driver cannot render, and goes on listing it", function()
    local path =
      report { surfaceformats = { { format = 44, colorSpace = 0 }, { format = 157, colorSpace = 0 } } }
    local result = process.run_lua(([[
      local s = assert(require("vkpresent").open { simulate = { report = %q } })
      print(s.surface:support(s.device).formats[2].format)
      s:destroy()]]):format(path))
    assert.equal("astc_4x4_unorm_block\n", result.stdout)
    assert.matches("cannot simulate the format astc_4x4_unorm_block", result.stderr)
  end)
end)

describe("the real window #posix", function()
  local function shows(setup, draw, accept)
    loop.settle(setup)
    screen.wait_for(setup.window, accept, function()
      loop.present(setup.swapchain, 1, draw)
    end)
  end

  for name, pair in pairs {
    ["8-bit sRGB"] = { format = 43, colorSpace = 0 },
    HDR10 = { format = 64, colorSpace = HDR10 },
    scRGB = { format = 97, colorSpace = SCRGB },
  } do
    it(("shows %s, and follows a resize"):format(name), function()
      local support = vkp.parse_report(samples.json { surfaceformats = { pair } })[1].support
      local setup = open({ report = report { surfaceformats = { pair } } }, { format = support.formats[1] })
      for _, width in ipairs { 160, 200 } do
        setup.window:set_size(width, 120)
        shows(setup, function(frame)
          frame:clear(0.8, 0.6, 0.4)
        end, function(shot)
          return shot.width == width and screen.is_color(shot, width - 1, 119, 0.8, 0.6, 0.4)
        end)
      end
      assert.equal(200, setup.swapchain:config().extent.width)
    end)
  end

  -- Where the image's top left corner lands, once the transform is undone.
  for transform, corner in pairs {
    rotate_90 = { 0, 119 },
    rotate_180 = { 159, 119 },
    rotate_270 = { 159, 0 },
    horizontal_mirror = { 159, 0 },
    horizontal_mirror_rotate_90 = { 159, 119 },
  } do
    it("turns back an image drawn for " .. transform, function()
      local setup = open { report = report(PHONE), current_transform = transform }
      assert.equal(transform, setup.swapchain:config().pre_transform)
      shows(setup, function(frame)
        frame:clear(0, 0, 1)
        frame:fill(0, 0, 10, 10, 1, 0, 0)
      end, function(shot)
        return screen.is_color(shot, corner[1], corner[2], 1, 0, 0)
      end)
    end)
  end
end)

describe("a simulated display #posix", function()
  it("shows frames at its refreshes, in real time", function()
    local swapchain = open({ refresh_rate = 143.9 }, { present_mode = "fifo", timing = true }).swapchain
    local began = vkp.time()
    loop.present(swapchain, 30)
    assert.is_true(vkp.time() - began > 24 / 143.9)
    assert.near(1 / 143.9, swapchain:stats().display.refresh, 1e-6)
    local shown = helpers.pluck(swapchain:timeline(), "shown")
    for index = 2, 20 do
      local refreshes = (shown[index] - shown[index - 1]) * 143.9
      assert.is_true(refreshes > 0.99)
      assert.near(math.floor(refreshes + 0.5), refreshes, 0.01)
    end
  end)

  it("with variable refresh, waits for a late frame", function()
    local swapchain =
      open({ refresh_rate = 2, variable_refresh = true }, { present_mode = "fifo", timing = true }).swapchain
    helpers.sleep(0.6)
    loop.present(swapchain, 1)
    local returned = vkp.time()
    loop.present(swapchain, 1)
    assert.is_true(swapchain:timeline()[2].shown <= returned)
  end)
end)

describe("inject #posix", function()
  for _, fault in ipairs { "out_of_date", "suboptimal", "surface_lost" } do
    it(fault .. " is met by the next acquire or present, and recovered from", function()
      for _, simulate in ipairs { {}, { report = report() } } do
        local setup = open(simulate)
        assert.is_true(setup.instance:inject(fault))
        loop.present(setup.swapchain, 3)
        assert.equal(fault, layer.calls("vkAcquireNextImageKHR")[1].result)
        local frame = assert(setup.swapchain:acquire())
        layer.clear_calls()
        setup.instance:inject(fault)
        frame:present()
        assert.equal(fault, layer.last("vkQueuePresentKHR").result)
        loop.present(setup.swapchain, 3)
        assert.equal("success", layer.last("vkQueuePresentKHR").result)
      end
    end)
  end

  it("timeout costs one acquire, and device_lost is for good", function()
    local setup = open {}
    setup.instance:inject "timeout"
    assert.equal("timeout", select(3, setup.swapchain:acquire()))
    assert.same({}, loop.present(setup.swapchain, 1))
    setup.instance:inject "device_lost"
    for _ = 1, 2 do
      assert.error_matches(function()
        setup.swapchain:acquire()
      end, "lost")
    end
    assert.error_matches(function()
      setup.instance:inject "time_out"
    end, "timeout")
  end)
end)
