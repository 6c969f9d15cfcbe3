-- The C library as it is installed or added to a project, and the program that is exported for it.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local process = require "spec.support.process"

local function shell(folder, command)
  return process.output(command, { cwd = folder, timeout = 600 })
end

local function consumer(folder, finding)
  helpers.write_file(
    folder .. "/use.c",
    "#include <vkpresent_swapchain.h>\nint main(void) { return vkp_present(0) != VKP_INVALID_ARGUMENT; }\n"
  )
  helpers.write_file(
    folder .. "/CMakeLists.txt",
    ("cmake_minimum_required(VERSION 3.16)\nproject(use C)\n%s\nadd_executable(use use.c)\ntarget_link_libraries(use vkpresent::vkpresent)\n"):format(
      finding
    )
  )
end

describe("the C library #rock #posix", function()
  it(
    "builds with no Lua or GLFW through add_subdirectory, and installs for pkg-config, CMake and the exported program",
    function()
      local folder, prefix = helpers.temp_dir(), helpers.temp_dir()
      local checkout = process.output({ "pwd" }):match "[^\n]+"
      consumer(folder, ("add_subdirectory([[%s]] vkpresent)"):format(checkout))
      shell(
        folder,
        "cmake -B build -DCMAKE_DISABLE_FIND_PACKAGE_glfw3=ON -DCMAKE_INSTALL_LIBDIR=lib && cmake --build build -j2 && build/use"
      )
      shell(folder, { "cmake", "--install", "build", "--prefix", prefix })
      local symbols = shell(prefix, "nm -D lib/libvkpresent.so")
      for _, foreign in ipairs {
        "lua",
        "glfw",
        "png",
        "exit",
        "puts",
        "fprintf",
        "signal",
        "sigaction",
        "setenv",
        "vk%u",
      } do
        assert.is_nil(symbols:find(" U _*" .. foreign), foreign)
      end
      local header = helpers.read_file(prefix .. "/include/vkpresent_swapchain.h")
      for name in symbols:gmatch " T (%S+)" do
        assert.is_truthy(header:find(name .. "(", 1, true), name)
      end

      folder = helpers.temp_dir()
      consumer(folder, "find_package(vkpresent 0.3 REQUIRED)")
      shell(
        folder,
        ("cmake -B build -DCMAKE_PREFIX_PATH=%s && cmake --build build && build/use"):format(
          process.quote(prefix)
        )
      )

      layer.fake { extensions = { "VK_GOOGLE_display_timing", "VK_EXT_hdr_metadata" }, virtual = true }
      local setup <close> = loop.open {
        title = 'a "title" */ ??/',
        format = { { format = "r5g6b5_unorm_pack16", color_space = "srgb_nonlinear" }, "b8g8r8a8_unorm" },
        present_mode = { 1000361000, "fifo" },
        extent = { width = 160, height = 120 },
        refreshes_per_frame = "auto",
        max_fps = 59.5,
        timing_source = { "wayland", "display_timing" },
        hdr_metadata = { max_luminance = 1000.5 },
      }
      helpers.write_file(folder .. "/main.c", setup.swapchain:export "program")
      local env = { LD_LIBRARY_PATH = prefix .. "/lib:" .. (os.getenv "LD_LIBRARY_PATH" or "") }
      local build =
        "%s -pedantic -Wall -Wextra -Werror main.c $(PKG_CONFIG_PATH=%s/lib/pkgconfig pkg-config --cflags --libs vkpresent glfw3)"
      for _, compiler in ipairs { "cc -std=c99", "c++ -std=c++17 -x c++" } do
        shell(folder, build:format(compiler, process.quote(prefix)))
        layer.clear_calls()
        local result = process.run({ "./a.out", "0.3" }, { cwd = folder, env = env })
        assert.same({ 0, "" }, { result.status, result.stderr })
        assert.matches("^%d+ frames.*pacing: asked for display", result.stdout)
        local created = layer.last("vkCreateSwapchainKHR")
        assert.same(
          { "b8g8r8a8_unorm", "fifo", 160 },
          { created.format, created.present_mode, created.extent.width }
        )
        assert.equal(1000.5, layer.last("vkSetHdrMetadataEXT").metadata.max_luminance)
        assert.same({}, layer.live(result.pid))
      end
      assert.equal(1, process.run({ "./a.out", "soon" }, { cwd = folder, env = env }).status)

      assert(setup.window:set_fullscreen(true))
      assert(setup.swapchain:configure { extent = false })
      helpers.write_file(folder .. "/main.c", setup.swapchain:export "program")
      shell(folder, build:format("cc", process.quote(prefix)))
      env.VKPRESENT_SIMULATE = "name\tElsewhere"
      assert.matches("^[^\n]*simulated", process.output({ "./a.out", "0.3" }, { cwd = folder, env = env }))
      assert.equal(require("vkpresent").monitors()[1].width, layer.last("vkCreateSwapchainKHR").extent.width)
    end
  )
end)
