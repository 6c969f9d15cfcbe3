local helpers = require "spec.support.helpers"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"
local vulkan = require "spec.support.vulkan"

local raises = tools.raises

local ENUMS = {
  format = { "b8g8r8a8_srgb", "VK_FORMAT_B8G8R8A8_SRGB", 50 },
  color_space = { "hdr10_st2084", "VK_COLOR_SPACE_HDR10_ST2084_EXT", 1000104008 },
  present_mode = { "fifo_relaxed", "VK_PRESENT_MODE_FIFO_RELAXED_KHR", 3 },
  usage = { "color_attachment", "VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT", 16 },
  transform = { "rotate_90", "VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR", 2 },
  composite_alpha = { "pre_multiplied", "VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR", 2 },
  sharing = { "concurrent", "VK_SHARING_MODE_CONCURRENT", 1 },
  gpu_type = { "discrete_gpu", "VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU", 2 },
  queue_flag = { "sparse_binding", "VK_QUEUE_SPARSE_BINDING_BIT", 8 },
}

local function short_name(kind, spelling)
  return (select(3, vkp.vulkan_name(kind, spelling)))
end

describe("names", function()
  for kind, known in pairs(ENUMS) do
    it(("of kind %s are the header's, and go in by every spelling"):format(kind), function()
      assert.same({ known[2], known[3], known[1] }, { vkp.vulkan_name(kind, known[1]) })
      local values = {}
      for _, name in ipairs(vkp.names(kind)) do
        assert.matches("^[%l%d_]+$", name)
        local spelling, value = vkp.vulkan_name(kind, name)
        assert.is_nil(values[value], name)
        assert.equal(name, vulkan.name(kind, value):sub(1, #name)) -- less any vendor's suffix
        values[value] = true
        for _, form in ipairs { name:upper(), spelling, spelling:lower(), spelling:sub(#"VK_" + 1) } do
          assert.equal(name, short_name(kind, form))
        end
        if kind ~= "sharing" then assert.equal(name, short_name(kind, value)) end
      end
    end)
  end

  it("of features cover Vulkan 1.0 to 1.3, in snake case and in Vulkan's", function()
    local names = vkp.names "feature"
    assert.equal(55 + 12 + 47 + 15, #names)
    for _, name in ipairs(names) do
      local spelling = vulkan.name("feature", vulkan.number("feature", name))
      assert.same({ spelling, name }, { vkp.vulkan_name("feature", name), short_name("feature", spelling) })
    end
    tools.has(names, "sampler_anisotropy", "texture_compression_etc2", "shader_float64", "synchronization2")
  end)

  it("of our own are listed too", function()
    assert.same({ "graphics", "present", "compute", "transfer" }, vkp.names "queue_role")
    assert.same({ "x11", "wayland", "win32", "cocoa" }, vkp.names "platform")
  end)

  it("that Vulkan has replaced go in, and come out as the new ones", function()
    assert.equal("srgb_nonlinear", short_name("color_space", "COLORSPACE_SRGB_NONLINEAR_KHR"))
    assert.equal("a4r4g4b4_unorm_pack16", short_name("format", "VK_FORMAT_A4R4G4B4_UNORM_PACK16_EXT"))
  end)

  it("newer than the headers stay integers", function()
    assert.same({ nil, 1000999000, 1000999000 }, { vkp.vulkan_name("format", 1000999000) })
  end)

  it("are taken in any spelling by options, and come back short", function()
    local config = assert(vkp.negotiate(tools.support(), {
      format = "VK_FORMAT_B8G8R8A8_UNORM",
      color_space = "SRGB_Nonlinear",
      present_mode = { "PRESENT_MODE_MAILBOX_KHR", 0 },
      usage = { "IMAGE_USAGE_STORAGE_BIT", "transferDst" },
    }))
    assert.same(
      { "b8g8r8a8_unorm", "srgb_nonlinear", "immediate", { "transfer_dst", "storage" } },
      { config.format, config.color_space, config.present_mode, config.usage }
    )
  end)

  it("that are misspelt raise, with the nearest", function()
    for _, case in ipairs {
      { "swapchain", "present_mode", "mailbx", "mailbox" },
      { "swapchain", "present_mode", "VK_PRESENT_MODE_MALBOX_KHR", "VK_PRESENT_MODE_MAILBOX_KHR" },
      { "swapchain", "format", "b8g8r8a8_srbg", "b8g8r8a8_srgb" },
      { "swapchain", "color_space", "hdr10", "hdr10_" },
      { "swapchain", "usage", "colour_attachment", "color_attachment" },
      { "device", "type", "discrete", "discrete_gpu" },
      { "device", "features", "sampler_anisotrophy", "sampler_anisotropy" },
      { "device", "queues", "comptue", "compute" },
    } do
      local group, option, wrong, right = table.unpack(case)
      raises({ option, wrong, "mean '" .. right }, vkp.check_options, group, { [option] = { wrong } })
    end
  end)

  it("of another kind, or cut short by a zero byte, are not taken", function()
    for _, name in ipairs { "VK_FORMAT_R8_UNORM", "fifo\0", "", "_", "VK_PRESENT_MODE_", "2" } do
      raises({ "present_mode" }, vkp.vulkan_name, "present_mode", name)
    end
    raises({ "'format'" }, vkp.names, "formats")
  end)
end)

describe("vkp.options", function()
  local function names_in(group)
    return tools.sorted(helpers.pluck(vkp.options(group), "name"))
  end

  local SAMPLES = {
    boolean = true,
    number = 1.5,
    string = "text",
    strings = { "VK_a", "VK_b" },
    version = "1.2",
    extent = { width = 1, height = 1 },
    table = {},
    selector = 1,
    video_mode = { width = 1, height = 1 },
    object = {},
  }

  for _, group in ipairs { "window", "instance", "device", "swapchain", "open" } do
    it(("describes what %s options accept"):format(group), function()
      for _, option in ipairs(vkp.options(group)) do
        local function try(value)
          return vkp.check_options(group, { [option.name] = value })
        end
        assert.is_true(#option.help > 10, option.name)
        assert(try(assert(option.names and vkp.names(option.names)[1] or SAMPLES[option.kind] or option.max)))
        if option.kind ~= "object" then raises({ option.name }, try, print) end
        if option.kind == "integer" then
          assert(try(option.min))
          raises({ option.name }, try, option.min - 1)
          raises({ option.name }, try, option.max + 1)
        end
        local advice = #option.name > 1 and "mean '" .. option.name .. "'" or ", " .. option.name .. ","
        raises({ advice }, vkp.check_options, group, { [option.name .. "q"] = true })
      end
    end)
  end

  it("lists for a swapchain the surface and all that has a reason", function()
    local names = { "surface" }
    for name in pairs(select(2, vkp.negotiate(tools.support()))) do
      names[#names + 1] = name
    end
    assert.same(tools.sorted(names), names_in "swapchain")
  end)

  it("lists for open those of a window and a swapchain, and six of its own", function()
    local names = { "validation", "gpu", "headless", "simulate", "instance", "device" }
    for _, group in ipairs { "window", "swapchain" } do
      for _, name in ipairs(names_in(group)) do
        if name ~= "surface" then names[#names + 1] = name end
      end
    end
    assert.same(tools.sorted(names), names_in "open")
  end)
end)

describe("vkp.nearest", function()
  it("finds the closest spelling, or nothing when none is close", function()
    local words = { "fifo", "fifo_relaxed", "mailbox", "immediate" }
    for word, nearest in pairs { fifo = "fifo", ffio = "fifo", MAILBOX = "mailbox", relaxed = "fifo_relaxed" } do
      assert.equal(nearest, vkp.nearest(word, words))
    end
    for _, word in ipairs { "", "vsync", ("x"):rep(100000) } do
      assert.is_nil(vkp.nearest(word, words))
    end
    assert.is_nil(vkp.nearest("fifo", {}))
  end)
end)

describe("vkp.printable", function()
  it("escapes controls and bad UTF-8, and nothing else", function()
    assert.equal("Größe 漢 🙂", vkp.printable "Größe 漢 🙂")
    assert.equal([[\x00\x1B\x0A\x7F\xC2\x9B]], vkp.printable "\0\27\n\127\u{9B}")
    for _, mark in utf8.codes "\u{61C}\u{200E}\u{200F}\u{2028}\u{202A}\u{202E}\u{2066}\u{2069}" do
      assert.matches("^[\\x%x]+$", vkp.printable(utf8.char(mark)))
    end
    assert.equal([[\xFF\xC0\x80\xED\xA0\x80\xE6\xBC]], vkp.printable "\xFF\xC0\x80\xED\xA0\x80\xE6\xBC")
  end)
end)
