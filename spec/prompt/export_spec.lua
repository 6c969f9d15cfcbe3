local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local TITLE = command.AWKWARD .. "\n\t2"

local HDR_METADATA = { max_luminance = 650, min_luminance = 0.005, red = { x = 0.68, y = 0.32 } }

-- Every setting away from its default, on a surface and a GPU that allow it. Wine hides HDR metadata.
local function open_unusual()
  layer.fake {
    name = command.AWKWARD,
    instance_extensions = { "VK_EXT_swapchain_colorspace" },
    extensions = { "VK_EXT_hdr_metadata" },
    queue_families = { { "graphics" }, { "transfer", present = true } },
    formats = { "b8g8r8a8_srgb", { "a2b10g10r10_unorm_pack32", "hdr10_st2084" } },
    present_modes = { "fifo", "immediate" },
    supported_composite_alpha = { "opaque", "inherit" },
    current_extent = "undefined",
  }
  return assert(vkp.open {
    title = TITLE,
    width = 100,
    height = 80,
    resizable = false,
    device = { features = { "wide_lines" }, extensions = { "VK_KHR_push_descriptor" } },
    color_space = "hdr10_st2084",
    present_mode = "immediate",
    min_image_count = 5,
    extent = { width = 50, height = 40 },
    usage = { "color_attachment", "sampled" },
    composite_alpha = "inherit",
    clipped = false,
    frames_in_flight = 3,
    refreshes_per_frame = 2,
    max_fps = 29.97,
    auto_recreate = false,
    raw_color = true,
    hdr_metadata = not helpers.is_windows and HDR_METADATA or nil,
  })
end

local function reopen(swapchain)
  local source = command.assert_readable(swapchain:export("lua"), 120)
  return assert(load(source, "=export", "t", { require = require, assert = assert }))(), source
end

describe("export to Lua", function()
  it("gives the same config, and leaves the extent to the window", function()
    layer.fake { extensions = { "VK_EXT_hdr_metadata", "VK_AMD_display_native_hdr" } }
    local setup <close> = assert(vkp.open { width = 100, height = 80 })
    local copy <close>, source = reopen(setup.swapchain)
    assert.same((setup.swapchain:config()), (copy.swapchain:config()))
    assert.not_matches("extent", source)
    assert.not_matches("extensions", source)
  end)

  it("carries every setting, the window and what was asked of the device", function()
    local setup <close> = open_unusual()
    local copy <close> = reopen(setup.swapchain)
    assert.same((setup.swapchain:config()), (copy.swapchain:config()))
    assert.same(setup.window:options(), copy.window:options())
    assert.equal(TITLE, copy.window:options().title)
    assert.same(setup.device:features(), copy.device:features())
    assert.same(setup.device:extensions(), copy.device:extensions())
  end)

  it(
    "keeps the fallbacks and demands nothing that was not asked for, so it opens on a poorer machine",
    function()
      layer.fake {
        formats = { "b8g8r8a8_srgb", "b8g8r8a8_unorm" },
        present_modes = { "fifo_relaxed", "fifo", "mailbox" },
      }
      local wishes = {
        {
          present_mode = { "fifo_relaxed", "fifo" },
          format = { { format = "b8g8r8a8_srgb", color_space = "srgb_nonlinear" }, "b8g8r8a8_unorm" },
        },
        {},
      }
      for index, options in ipairs(wishes) do
        local setup <close> = assert(vkp.open(options))
        wishes[index] = setup.swapchain:export("lua")
      end
      layer.fake {
        name = "Another",
        formats = { "b8g8r8a8_unorm" },
        present_modes = { "fifo" },
        supported_usage = { "color_attachment" },
      }
      for _, source in ipairs(wishes) do
        local copy <close> = assert(load(source))()
        local config = copy.swapchain:config()
        assert.same({ "b8g8r8a8_unorm", "fifo" }, { config.format, config.present_mode })
      end
    end
  )

  it("names the GPU that was used, and falls back to another", function()
    local source
    layer.fake {
      gpus = { { name = "Acme 10", type = "discrete_gpu" }, { name = "Acme 1" }, { name = "Acme 1" } },
    }
    for index = 0, 2 do
      local setup <close> = assert(vkp.open { gpu = index, width = 64, height = 64 })
      local copy <close>, exported = reopen(setup.swapchain)
      assert.equal(index, copy.device:gpu().index)
      source = exported
    end
    layer.fake { gpus = { { name = "Slow", type = "cpu" }, { name = "Fast", type = "discrete_gpu" } } }
    local elsewhere <close> = assert(load(source))()
    assert.equal("Fast", elsewhere.device:gpu().name)
  end)

  it("opens no window for a headless setup #headless", function()
    local setup <close> = assert(vkp.open { headless = true, extent = { width = 33, height = 21 } })
    local copy <close> = reopen(setup.swapchain)
    assert.is_nil(copy.window)
    assert.same((setup.swapchain:config()), (copy.swapchain:config()))
  end)
end)

-- Stands in for the loader, and prints what the exported functions hand to it.
local HOST = [[
#include "setup.c"
#include <stdio.h>
VkResult vkCreateSwapchainKHR(VkDevice d, const VkSwapchainCreateInfoKHR *i, const VkAllocationCallbacks *a, VkSwapchainKHR *s) {
  (void)d, (void)a, (void)s;
  printf("%u %d %d %ux%u %u %d %u %d %d %u|", i->minImageCount, i->imageFormat, i->imageColorSpace, i->imageExtent.width,
         i->imageExtent.height, i->imageUsage, i->imageSharingMode, i->queueFamilyIndexCount ? i->pQueueFamilyIndices[1] : 9,
         i->compositeAlpha, i->presentMode, i->clipped);
  return VK_SUCCESS;
}
static void set(VkDevice d, uint32_t n, const VkSwapchainKHR *s, const VkHdrMetadataEXT *m) {
  (void)d, (void)n, (void)s;
  printf("%g %g %g|", m->maxLuminance, m->minLuminance, m->displayPrimaryRed.x);
}
PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice d, const char *n) { return (void)d, (void)n, (PFN_vkVoidFunction)set; }
int main(void) {
  VkSwapchainKHR swapchain = 0;
  create_swapchain(0, 0, 0, &swapchain);
#ifdef HDR
  set_hdr_metadata(0, swapchain);
#endif
  printf("%s|%s", SETUP_TITLE, SETUP_GPU);
}
]]

local function compile_and_run(swapchain, define)
  local dir = helpers.temp_dir()
  helpers.write_file(dir .. "/setup.c", command.assert_readable(swapchain:export("c"), 140))
  helpers.write_file(dir .. "/host.c", HOST)
  local flags = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror"
  return process.output(
    ("cc %s -c setup.c && cc -std=c99 %s host.c && ./a.out"):format(flags, define),
    { cwd = dir }
  )
end

describe("export to C #posix", function()
  it("compiles without a warning, and asks Vulkan for the same swapchain", function()
    local setup <close> = open_unusual()
    assert.equal(
      "5 64 1000104008 50x40 20 1 1 8 0 0|650 0.005 0.68|" .. TITLE .. "|" .. command.AWKWARD,
      compile_and_run(setup.swapchain, "-DHDR")
    )
  end)

  it("is C and C++, for several files of one program or as a file of its own", function()
    local setup <close> = open_unusual()
    layer.fake { extensions = { "VK_KHR_swapchain_mutable_format" } }
    local viewed <close> =
      assert(vkp.open { color_space = "srgb_nonlinear", view_formats = { "b8g8r8a8_unorm" } })
    for _, swapchain in ipairs { setup.swapchain, viewed.swapchain } do
      local dir, includes = helpers.temp_dir(), ('#include "setup.c"\n'):rep(2)
      helpers.write_file(dir .. "/setup.c", swapchain:export("c"))
      helpers.write_file(dir .. "/one.c", includes .. "int main(void) { return 0; }\n")
      helpers.write_file(dir .. "/other.c", includes)
      process.output(
        table.concat({
          "set -e; strict='-pedantic -Wall -Wextra -Wconversion -Werror'",
          "cc -std=c99 $strict one.c other.c -lvulkan",
          "c++ -x c++ -std=c++11 $strict one.c other.c -lvulkan",
          "cc -c -DSETUP_FUNCTION= setup.c && nm setup.o | grep -q 'T create_swapchain'",
        }, "\n"),
        { cwd = dir }
      )
    end
  end)

  it("says that it leaves pacing behind", function()
    local setup <close> = assert(vkp.open { width = 100, height = 80 })
    assert.not_matches("pacing", setup.swapchain:export("c"))
    assert(setup.swapchain:configure { pacing = "low_latency" })
    assert.matches("/%* The setup ran with low_latency pacing.-%*/\n", setup.swapchain:export("c"))
  end)

  it("gives the loop's rate as constants", function()
    local setup <close> = assert(vkp.open { width = 100, height = 80 })
    for expected, rate in pairs {
      ["3 0.0f"] = { refreshes_per_frame = 3, max_fps = false },
      ["0 29.97f"] = { refreshes_per_frame = "auto", max_fps = 29.97 },
    } do
      assert(setup.swapchain:configure(rate))
      local source = setup.swapchain:export("c") .. "SETUP_REFRESHES_PER_FRAME SETUP_MAX_FPS\n"
      assert.equal(expected .. "\n", process.output("cc -E -P - | tail -n 1", { stdin = source }))
    end
  end)

  it("names the source of timing that was taken, where Lua's keeps the list", function()
    layer.fake { refresh_rate = 60, extensions = { "VK_GOOGLE_display_timing" } }
    local setup <close> = assert(vkp.open { timing_source = { "present_wait", "display_timing" } })
    assert.matches('#define SETUP_TIMING_SOURCE "display_timing"\n', setup.swapchain:export("c"), 1, true)
    local copy <close>, source = reopen(setup.swapchain)
    assert.matches('\n  timing_source = { "present_wait", "display_timing" },', source, 1, true)
    assert.equal("display_timing", copy.swapchain:config().timing_source)
  end)

  it("writes a value that is newer than the headers as a number", function()
    layer.fake { present_modes = { "fifo", 1000999000 }, min_image_count = 2 }
    layer.excuse("resentMode") -- validation does not know the value either
    local setup <close> = assert(vkp.open { width = 100, height = 80, present_mode = 1000999000 })
    assert.matches("^3 50 0 100x80 19 0 9 1 1000999000 1|", compile_and_run(setup.swapchain, ""))
  end)
end)
