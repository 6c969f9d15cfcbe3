-- Written by scripts/rock. Edit vkpresent-dev-1.rockspec, or the version in CMakeLists.txt.
rockspec_format = "3.0"
package = "vkpresent"
version = "0.3.0-1"

-- The source rock holds this archive. To publish, put its URL here, or a repository's URL and a tag.
source = { url = "file://vkpresent-0.3.0.tar.gz" }

description = {
  summary = "From nothing to a Vulkan swapchain on screen",
  detailed = [[
    Windows, instances, surfaces, devices, queues and swapchains as Lua objects that can be destroyed in any
    order. Ask for any presentation setup, and see what you got and why.
  ]],
  license = "MIT",
  labels = { "vulkan", "graphics", "glfw" },
}

dependencies = { "lua >= 5.4, < 5.6" }

external_dependencies = {
  VULKAN = { header = "vulkan/vulkan.h", library = "vulkan" },
  GLFW = { header = "GLFW/glfw3.h", library = "glfw" },
  PNG = { header = "png.h", library = "png" },
  platforms = {
    windows = {
      VULKAN = { library = "vulkan-1" },
      GLFW = { library = "glfw3" },
      PNG = { library = "libpng16" },
    },
  },
}

build = {
  type = "cmake",
  variables = {
    CMAKE_BUILD_TYPE = "Release",
    -- Each has its own, or the folder of one could hold another version of the next.
    Vulkan_ROOT = "$(VULKAN_LIBDIR);$(VULKAN_INCDIR);$(VULKAN_DIR)",
    glfw3_ROOT = "$(GLFW_DIR)",
    PNG_ROOT = "$(PNG_LIBDIR);$(PNG_INCDIR);$(PNG_DIR)",
    LUA_INCLUDE_DIR = "$(LUA_INCDIR)",
    VKPRESENT_MODULE = "ON",
    VKPRESENT_LIBRARY = "OFF",
    VKPRESENT_LUA_DIR = "$(LUADIR)",
    VKPRESENT_LIB_DIR = "$(LIBDIR)",
    VKPRESENT_INCLUDE_DIR = "$(PREFIX)/include",
    VKPRESENT_DOC_DIR = "$(PREFIX)/doc",
    VKPRESENT_BIN_DIR = "", -- LuaRocks installs the command, wrapped so that it finds this tree.
  },
  install = { bin = { vkpresent = "bin/vkpresent" } },
  platforms = {
    windows = { variables = { LUA_LIBRARY = "$(LUA_LIBDIR)/$(LUALIB)" } },
  },
}
