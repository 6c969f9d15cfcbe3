local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local pictures = require "spec.drawing.pictures"
local tools = require "spec.choosing.tools"
local types = require "spec.manual.types"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local function help(topic)
  return command.assert_readable(vkp.help(topic))
end

describe("vkp.help", function()
  it("starts with a program that runs, and names every function", function()
    local page = help()
    for name, value in pairs(vkp) do
      if type(value) == "function" then assert.matches("%f[%w_]" .. name .. "%f[^%w_]", page) end
    end
    local session = setmetatable({ vkp = vkp }, { __index = _G })
    for line in page:gmatch("\n  (s[ .][^\n]+)") do
      if not line:find(":live") then assert(load(line, "=help", "t", session))() end
    end
    assert.not_equal("fifo", session.s.swapchain:config().present_mode)
    session.s:destroy()
  end)

  it("explains an option with its default and its values", function()
    tools.mentions(help "present_mode", 'Default { "mailbox", "fifo" }', "\n  fifo_relaxed ")
    tools.mentions(help "format", "b8g8r8a8_srgb", " more")
    assert.matches("^mailbox, a value of PresentMode\n  %S", help "MAILBOX")
    assert.matches("^out_of_date, a value of Code", help "out_of_date")
  end)

  it("takes Vulkan's and GLFW's functions, members and values to ours", function()
    for name, ours in pairs {
      ["vkCreateSwapchainKHR()"] = "device:create_swapchain.\n\ndevice:create_swapchain(",
      vkcreateswapchain = "device:create_swapchain",
      glfwGetFramebufferSize = "window:framebuffer_size()",
      ["createInfo.imageExtent"] = "extent, in SwapchainSettings",
      ["VkSurfaceCapabilitiesKHR::minImageCount"] = "min_image_count, in Capabilities",
      ["capabilities->currentExtent"] = "current_extent, in Capabilities",
      VK_PRESENT_MODE_MAILBOX_KHR = "mailbox, a value of PresentMode",
      VK_ERROR_OUT_OF_DATE_KHR = "out_of_date, a value of Code",
      VK_FORMAT_B8G8R8A8_SRGB = '"b8g8r8a8_srgb"',
      samplerAnisotropy = '"sampler_anisotropy"',
      GLFW_KEY_LEFT_SHIFT = '"left_shift"',
    } do
      tools.mentions(help(name), ours)
    end
    tools.mentions(select(2, pcall(vkp.help, "vkCreateSwapchanKHR")), "did you mean 'vkCreateSwapchainKHR'")
  end)

  it("has a page for each of those names, and for every member of the swapchain's two structs", function()
    local header = helpers.read_file(helpers.build .. "/spec/vulkan_core.h")
    for _, name in ipairs(require("vkpresent.help.vulkan").names) do
      assert.matches("^For " .. name, help(name))
    end
    for _, struct in ipairs { "VkSwapchainCreateInfoKHR", "VkSurfaceCapabilitiesKHR" } do
      for member in
        header:match("typedef struct " .. struct .. " (%b{})"):gsub(".* surface;", ""):gmatch("(%w+);")
      do
        assert.matches("^For ", help(struct .. "." .. member))
      end
    end
  end)

  it("says what a setting is for, once", function()
    for name, purpose in pairs {
      present_mode = "frames reach the screen",
      overlay = "the setup and its",
      clipped = "skip covered pixels",
      pacing = "When a frame starts",
    } do
      assert.equal(1, select(2, help("SwapchainSettings." .. name):gsub(purpose, "")), name)
    end
  end)

  it("knows every object, living or dead, and each of its methods", function()
    local setup = pictures.open()
    local objects = tools.merge(setup, { setup = setup, frame = pictures.acquire(setup.swapchain) })
    setup:destroy()
    for class, object in pairs(objects) do
      local page = help(object)
      assert.equal(class, page:match("^%a+"):lower())
      for name, method in pairs(debug.getmetatable(object).__index) do
        tools.mentions(page, ":" .. name .. "(")
        assert.equal(help(class .. ":" .. name), help(method))
        assert.matches("^%l+:" .. name .. "%(", help(method))
      end
    end
  end)

  it("gives a function's arguments, options and results", function()
    tools.mentions(help(vkp.open), "vkp.open(options?)", "gives setup", "nil, message, code", "present_mode")
    assert.equal(help(vkp.open), help "vkp.open")
    tools.mentions(help "frame:clear", "\n  assert(frame:clear(")
    assert.equal(1, select(2, help(vkp.compare):gsub("min_image_count", ""))) -- which it also inherits
    assert.equal(help "swapchain:configure", help "s.swapchain:configure()")
    assert.matches("^bars, in Patterns", help(vkp.patterns.bars))
  end)

  it("knows a result by its fields", function()
    local setup <close> = pictures.open()
    for class, result in pairs {
      Stats = setup.swapchain:stats(),
      Config = setup.swapchain:config(),
      Support = setup.surface:support(),
      Gpu = setup.instance:gpus(),
      Patterns = vkp.patterns,
      vkpresent = vkp,
    } do
      assert.equal(class, help(result):match("^%a+"))
    end
  end)

  it("has a readable page, free of markup, for every name in the definitions", function()
    local seen = {}
    for name, type in pairs(types.defined) do
      seen[name] = true
      for _, items in ipairs { type.fields or {}, type.functions or {}, type.values or {} } do
        for _, item in ipairs(items) do
          seen[item.name] = true
        end
      end
    end
    for name in pairs(seen) do
      local page = help(name)
      assert.is_nil(
        page:match("`") or page:match("%*%*") or page:match("%]%(") or page:match("vkpresent%.%u"),
        page
      )
    end
  end)

  it("offers the nearest name, and refuses what is not ours", function()
    assert.matches("did you mean 'present_mode'", world.error_of(vkp.help, "present_mod"))
    assert.matches("not this function", world.error_of(vkp.help, print))
    assert.matches("not this table", world.error_of(vkp.help, { odd = 1 }))
  end)
end)
