local command = require "spec.cli.command"
local gpuinfo = require "spec.reports.gpuinfo_samples"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local samples = require "spec.reports.samples"
local vkp = require "vkpresent"

local function open()
  local setup = assert(vkp.open { title = command.AWKWARD, width = 196, height = 64 })
  for frame in setup.swapchain:frames { count = 3 } do
    frame:clear(0, 0, 0)
  end
  return setup
end

-- Each kind of table, with something that its report must say.
local function tables_of(setup)
  local config, why = setup.swapchain:config()
  local image
  for frame in setup.swapchain:frames { count = 1 } do
    image = frame:read()
  end
  return {
    [config] = "present_mode +mailbox",
    [why] = "present_mode +%S+ %S+",
    [setup] = "swapchain .*196x64",
    [setup.surface:support(setup.device)] = "present modes .*fifo",
    [setup.instance:gpus { surface = setup.surface }] = "queue family 0 +1 queue: graphics.*; presents",
    [setup.device:gpu()] = "^GPU 0: .*\n  type +cpu",
    [setup.device:extensions()] = "VK_KHR_swapchain",
    [setup.instance:messages()] = "^no messages$",
    [setup.swapchain:stats()] = "^4 frames at .*\n  frame_time +%d+%.%d%d%d ",
    [vkp.system()] = "^Vulkan loader 1%.%d.*VK_KHR_surface",
    [vkp.monitors()] = "^monitor 1: .*\n  now +%d+x%d+",
    [vkp.objects()] = "^1 window, 1 instance, 1 surface, 1 device, 1 queue, 1 swapchain$",
    [setup.window:options()] = "\nwidth +196$",
    [setup.swapchain:images()] = "^%-?%d+, %-?%d+",
    [image] = "^image 196x64 ",
  }
end

describe("reports", function()
  it("leave out the display's figures that too few shown frames cannot give", function()
    local times = { mean = 0.02, p50 = 0.02, p95 = 0.02, p99 = 0.02, max = 0.02 }
    local function report(shown)
      local display = { source = "wayland", refresh = 0.02, shown = shown, dropped = 0, missed = 0, fps = 50 }
      display.latency, display.interval, display.animation_error = times, times, times
      display.variable_refresh = shown == 2
      return require("vkpresent.printing.stats").display(display)
    end
    assert.matches("^0 shown, [^\n]*$", report(0))
    assert.matches("^1 shown, .*\n  latency [^\n]*$", report(1))
    assert.matches(
      "^2 shown at 50.0 fps, .*variable.*\n  latency .*\n  interval .*\n  animation_error ",
      report(2)
    )
  end)

  it("read well for every table that the module returns, whatever the names in them", function()
    layer.fake { name = command.AWKWARD }
    local setup <close> = open()
    for value, pattern in pairs(tables_of(setup)) do
      assert.equal("table", type(value))
      assert.matches(pattern, command.assert_readable(tostring(value)))
    end
  end)

  it("never print as an address, however deep the table lies", function()
    layer.fake {
      instance_extensions = { "VK_EXT_surface_maintenance1" },
      extensions = { "VK_EXT_swapchain_maintenance1" },
    }
    local setup <close> = open()
    local support = setup.surface:support(setup.device)
    support.hdr_metadata = true
    local function check(value, path)
      if type(value) ~= "table" then return end
      assert.not_matches("^table: ", command.assert_readable(tostring(value)), path)
      for key, inner in pairs(value) do
        check(inner, path .. "." .. key)
      end
    end
    for value, pattern in pairs(tables_of(setup)) do
      check(value, pattern)
    end
    check(vkp.negotiate(support, { hdr_metadata = {} }), "config")
    check(vkp.options("open"), "options")
    check(vkp.parse_report(samples.whole(samples.NEWEST, samples.surfaces())), "vulkaninfo")
    check(vkp.parse_report(gpuinfo.json()), "gpuinfo")
  end)

  it("name the count of dropped messages where it is printed beside them #posix", function()
    local result = process.run_lua [[
      local instance = require("vkpresent").create_instance { offscreen = true }
      print(instance:messages())
      print((instance:messages()))
    ]]
    assert.equal("no messages; dropped:\t0\nno messages\n", result.stdout)
  end)

  it("follow changes to the table, and survive any", function()
    local setup <close> = open()
    local config = setup.swapchain:config()
    config.present_mode, config.mine = "changed", { 1, 2 }
    assert.matches("present_mode +changed\n.*mine +1, 2$", tostring(config))
    local cycle = {}
    cycle[1], cycle.self = cycle, cycle
    for value in pairs(tables_of(setup)) do
      for _, junk in ipairs { "\27[2J", 0 / 0, cycle, print, false } do
        for key in pairs(value ~= setup and value or {}) do
          value[key] = junk
        end
        command.assert_readable(tostring(value))
      end
    end
  end)

  it("keep an image's bytes off the screen even when it has lost its shape", function()
    local setup <close> = open()
    for frame in setup.swapchain:frames { count = 1 } do
      local image = frame:read()
      image.width = nil
      assert.is_true(#tostring(image) < 400)
    end
  end)

  it("name the patterns", function()
    assert.matches("bars, grid, pacing, ramp, tearing$", tostring(vkp.patterns))
  end)

  it("give every reason against a GPU", function()
    local instance <close> = assert(vkp.create_instance { offscreen = true })
    local gpus = instance:gpus { min_memory = 1 << 50, extensions = { "VK_ACME_none" } }
    assert.equal(2, #gpus[1].reasons)
    assert.matches("not suitable .*VK_ACME_none", tostring(gpus))
  end)

  it("list formats once for the colour spaces that share them", function()
    layer.fake {
      instance_extensions = { "VK_EXT_swapchain_colorspace" },
      formats = {
        "b8g8r8a8_srgb",
        { "r16g16b16a16_sfloat", "extended_srgb_linear" },
        { "b8g8r8a8_srgb", "display_p3_nonlinear" },
      },
    }
    local setup <close> = open()
    assert.matches(
      "formats b8g8r8a8_srgb in srgb_nonlinear, display_p3_nonlinear formats r16g16b16a16_sfloat in extended_srgb_linear",
      (tostring(setup.surface:support(setup.device)):gsub("%s+", " "))
    )
  end)
end)

describe("explain", function()
  local function leading(shown)
    local names = {}
    for name in shown:match("\nsetting[^\n]*(.-)\n\n"):gmatch("\n([%l_]+) ") do
      names[#names + 1] = name
    end
    return names
  end

  it(
    "leads with what was asked for, with its meaning and reason, and has the plain defaults in a few lines",
    function()
      layer.fake { name = command.AWKWARD }
      local setup <close> = open()
      assert(setup.swapchain:configure { present_mode = "fifo", frames_in_flight = 2 })
      local shown = command.assert_readable(setup.swapchain:explain())
      local _, why = setup.swapchain:config()
      assert.same({ "present_mode", "frames_in_flight" }, leading(shown))
      assert.matches("^Swapchain with %d images of 196x64", shown)
      assert.matches("present_mode +fifo +Frames queue for the display's refresh", shown)
      for name, sentence in pairs(why) do
        local expected = sentence:find("^asked") and sentence or " " .. name .. "="
        assert.matches(expected, shown:gsub("%s+", " "), 1, true)
      end
      assert.is_true(select(2, shown:gsub("\n", "")) < 20, shown)
    end
  )

  it("leads with a default that is surprising too", function()
    layer.fake {
      formats = { "b8g8r8a8_unorm" },
      supported_composite_alpha = { "inherit" },
      min_image_count = 2,
      max_image_count = 2,
    }
    local setup <close> = open()
    assert.same(
      { "format", "present_mode", "min_image_count", "composite_alpha" },
      leading(setup.swapchain:explain())
    )
  end)

  it("has HDR metadata in a line or two #posix", function()
    layer.fake { extensions = { "VK_EXT_hdr_metadata" } }
    local setup <close> = open()
    assert(
      setup.swapchain:configure { hdr_metadata = { max_luminance = 600, max_content_light_level = 500 } }
    )
    local WORDS = "hdr_metadata +0 to 600 nits;? +BT.2020 primaries; D65 white; content up to 500 nits\n?"
    assert.matches(WORDS, setup.swapchain:explain())
    assert.matches(WORDS, tostring((setup.swapchain:config())))
    assert(setup.swapchain:configure { hdr_metadata = { red = { x = 0.68, y = 0.32 } } })
    assert.matches("0 to unknown nits +red 0.68,0.32, green 0.17,0.797", setup.swapchain:explain())
  end)

  it("works while the window has no area", function()
    layer.fake { current_extent = { 0, 0 } }
    local setup <close> = assert(vkp.open {})
    assert.matches("no images", setup.swapchain:explain())
  end)
end)
