local foreign = require "spec.adopting.foreign"
local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local SRGB, UNORM = "b8g8r8a8_srgb", "b8g8r8a8_unorm"
local MUTABLE = "VK_KHR_swapchain_mutable_format"

local function refused(parts, ...)
  tools.refused("unsupported", parts, ...)
end

describe("view_formats", function()
  it("let a renderer store its own sRGB values in an sRGB swapchain #posix", function()
    local setup <close> = pictures.open { format = SRGB, view_formats = UNORM }
    for format, stored in pairs { [UNORM] = 51, [SRGB] = 124 } do
      local frame = pictures.acquire(setup.swapchain)
      local view = assert(setup.swapchain:views(format))[frame:index() + 1]
      local renderer <close> = require("submitter").new(setup.device, 0, 0)
      renderer:clear_view(frame, view, select(2, vkp.vulkan_name("format", format)), 0.2)
      assert.near(stored, pictures.pixel(frame:read(), 5, 5)[1], 1)
      assert(frame:present())
    end
  end)

  it("are a setting like the others, which costs a recreation when it changes", function()
    local setup <close> = pictures.open { format = SRGB }
    local swapchain = setup.swapchain
    assert.is_nil(tools.created().view_formats)
    refused({ UNORM, "add it to view_formats" }, swapchain:views(UNORM))
    assert(swapchain:configure { view_formats = { UNORM, SRGB, UNORM } })
    assert.same({ UNORM, SRGB }, swapchain:config().view_formats)
    assert.same({ SRGB, UNORM }, tools.created().view_formats)
    assert.matches("view_formats", swapchain:explain())
    local copy <close> = assert(load(swapchain:export("lua")))()
    assert.same({ UNORM, SRGB }, copy.swapchain:config().view_formats)
    assert.not_matches("extensions", swapchain:export("lua"))
    layer.clear_calls()
    assert(swapchain:configure { view_formats = { UNORM, SRGB } })
    assert.equal(0, layer.count "vkCreateSwapchainKHR")
    assert(swapchain:configure { view_formats = false })
    assert.same(
      { 1 },
      { layer.count "vkCreateSwapchainKHR", tools.created().view_formats, swapchain:config().view_formats }
    )
  end)

  it("are a demand, which needs formats of one size and the extension", function()
    layer.fake { without_extensions = { MUTABLE } }
    local setup <close> = pictures.open { format = SRGB, view_formats = SRGB }
    refused({ MUTABLE }, setup.swapchain:configure { view_formats = UNORM })
    local support = setup.surface:support(setup.device)
    assert.is_false(support.mutable_format)
    support.mutable_format = true
    for format, fits in pairs {
      r32_uint = true,
      b10g11r11_ufloat_pack32 = true,
      r8_unorm = false,
      d32_sfloat = false,
    } do
      local config, message = vkp.negotiate(support, { view_formats = format })
      assert.equal(fits, config ~= nil, format)
      if not fits then tools.mentions(message, SRGB, format, "one size") end
    end
    local many = {}
    for number = 37, 60 do
      many[#many + 1] = number
    end
    refused({ "the limit is 16" }, vkp.negotiate(support, { view_formats = many }))
    world.draw(setup.swapchain)
  end)

  it("work on Vulkan 1.0, with the extensions that they depend on", function()
    local setup <close> =
      pictures.open { instance = { api_version = "1.0" }, format = SRGB, view_formats = UNORM }
    assert.equal(setup.swapchain:image_count(), #assert(setup.swapchain:views(UNORM)))
  end)

  it("work on an adopted device whose owner enabled them, and else say so #posix", function()
    local plain <close> = pictures.open { device = assert(foreign.adopted_device()), format = SRGB }
    refused({ MUTABLE .. ": the adopted device's owner" }, plain.swapchain:configure { view_formats = UNORM })
    local device = assert(foreign.adopted_device { minor = 2, device = { "VK_KHR_swapchain", MUTABLE } })
    local able <close> = pictures.open { device = device, format = SRGB, view_formats = UNORM }
    assert(able.swapchain:views(UNORM))
  end)
end)

describe("swapchain:views", function()
  it("gives the frames' own views, the same each time, until the images change", function()
    local setup <close> = pictures.open()
    local views, frame = assert(setup.swapchain:views()), pictures.acquire(setup.swapchain)
    assert.equal(views[frame:index() + 1], frame:native().view)
    assert.same(views, setup.swapchain:views(setup.swapchain:config().format))
    assert.equal(setup.swapchain:image_count(), layer.count "vkCreateImageView")
    assert(frame:present() and setup.swapchain:recreate())
    assert.equal(#views, #setup.swapchain:views())
    assert.equal(2 * #views, layer.count "vkCreateImageView")
  end)

  it("leaves out a usage that the view's format lacks, and says when none is left", function()
    layer.fake { supported_usage = { "storage", "color_attachment", "transfer_dst" } }
    local setup <close> =
      pictures.open { format = UNORM, view_formats = SRGB, usage = { "storage", "color_attachment" } }
    assert(setup.swapchain:views(SRGB))
    assert(setup.swapchain:configure { usage = "storage" })
    refused({ "none that " .. SRGB }, setup.swapchain:views(SRGB))
    assert(setup.swapchain:configure { usage = "transfer_dst" })
    refused({ "color_attachment" }, setup.swapchain:views())
  end)

  it("reports a failure of the driver, and works afterwards", function()
    local setup <close> = pictures.open()
    layer.fail("vkCreateImageView", "out_of_host_memory", { nth = 2 })
    assert.equal("out_of_host_memory", select(3, setup.swapchain:views()))
    assert.equal(setup.swapchain:image_count(), #setup.swapchain:views())
  end)
end)
