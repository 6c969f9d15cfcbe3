local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local screen = require "spec.support.screen"
local tools = require "spec.choosing.tools"

local open, created, refused, presents = tools.open, tools.created, tools.refused, tools.presents
local CREATE = "vkCreateSwapchainKHR"
local UNORM = { format = "b8g8r8a8_unorm" }

local function format_of_next_frame(swapchain)
  local frame = tools.acquire(swapchain)
  local format = frame:format()
  assert(frame:present())
  return format
end

describe("configure", function()
  it("takes a pair in place of an earlier colour space, and a colour space in place of a pair's", function()
    local ten_bit = "a2b10g10r10_unorm_pack32"
    layer.fake {
      instance_extensions = { "VK_EXT_swapchain_colorspace" },
      formats = { ten_bit, { ten_bit, "hdr10_st2084" } },
    }
    local setup = tools.open { color_space = "srgb_nonlinear" }
    assert(setup.swapchain:configure { format = setup.surface:support().formats[2] })
    assert(setup.swapchain:configure { min_image_count = 5 })
    assert.equal("hdr10_st2084", layer.last("vkCreateSwapchainKHR").color_space)
    assert(setup.swapchain:configure { color_space = "srgb_nonlinear" })
    assert.equal("srgb_nonlinear", layer.last("vkCreateSwapchainKHR").color_space)
  end)

  it("builds at once through oldSwapchain, and keeps the settings that it does not name", function()
    local swapchain = open({ present_mode = "fifo", frames_in_flight = 3 }).swapchain
    local before, old = swapchain:config(), created().handle
    presents(swapchain)
    assert.is_true(swapchain:configure(UNORM))
    assert.same(
      { old, "b8g8r8a8_unorm", "fifo" },
      { created().old_swapchain, created().format, created().present_mode }
    )
    assert.same(tools.merge(before, UNORM), (swapchain:config()))
    assert.equal(1, swapchain:stats().recreations)
    presents(swapchain)
  end)

  it("builds nothing when Vulkan's settings stay the same", function()
    local swapchain = open().swapchain
    assert(swapchain:configure())
    assert(swapchain:configure((swapchain:config())))
    assert(swapchain:configure { raw_color = true, frames_in_flight = 1, auto_recreate = false })
    presents(swapchain)
    assert.equal(1, layer.count(CREATE))
    assert.is_true(swapchain:config().raw_color)
  end)

  it("keeps a list of preferences, and goes by it when the offer changes", function()
    layer.fake { present_modes = { "fifo" } }
    local swapchain = open({ present_mode = { "mailbox", "fifo" } }).swapchain
    layer.fake { present_modes = { "fifo", "mailbox" } }
    assert(swapchain:configure(UNORM))
    assert.equal("mailbox", created().present_mode)
  end)

  it("works with auto_recreate off", function()
    local swapchain = open({ auto_recreate = false }).swapchain
    assert(swapchain:configure(UNORM))
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)

  it("raises on misuse, and takes nothing from that call", function()
    local setup = open()
    local swapchain, before = setup.swapchain, setup.swapchain:config()
    for part, changes in pairs {
      ["'present_mode'"] = { presnt_mode = "fifo" },
      frames_in_flight = { frames_in_flight = 0 },
      ["surface cannot be changed"] = { surface = tools.surface(setup.instance) },
    } do
      tools.raises({ part }, swapchain.configure, swapchain, tools.merge(UNORM, changes))
    end
    assert(swapchain:recreate())
    assert.same(before, (swapchain:config()))
  end)
end)

describe("a refused configure", function()
  local IMPOSSIBLE = tools.merge(UNORM, { pre_transform = "rotate_90" })

  for _, auto_recreate in ipairs { true, false } do
    it(("changes nothing, now or later (auto_recreate = %s)"):format(auto_recreate), function()
      local swapchain = open({ auto_recreate = auto_recreate }).swapchain
      local before = { swapchain:config() }
      refused("unsupported", { "rotate_90", "identity" }, swapchain:configure(IMPOSSIBLE))
      assert.same(before, { swapchain:config() })
      presents(swapchain)
      assert.equal(1, layer.count(CREATE))
      assert(swapchain:recreate())
      assert.same(before, { swapchain:config() })
    end)
  end

  it("leaves an open frame usable", function()
    local swapchain = open().swapchain
    local frame = tools.acquire(swapchain)
    assert(frame:clear(0, 1, 0))
    refused("unsupported", { "rotate_90" }, swapchain:configure(IMPOSSIBLE))
    assert.equal("\0\255\0\255", assert(frame:read()).data:sub(1, 4))
    assert(frame:present())
  end)

  it("leaves the window showing new frames #posix", function()
    local setup = open { title = "refused" }
    refused("unsupported", {}, setup.swapchain:configure(IMPOSSIBLE))
    screen.wait_for(setup.window, function(shot)
      return screen.is_color(shot, 80, 60, 1, 0.6, 0)
    end, function()
      presents(setup.swapchain)
    end)
  end)
end)

describe("a configure that fails in the driver", function()
  -- The first try passes oldSwapchain, and the second goes without.
  local BOTH_TRIES = { times = 2 }

  it("once is tried again without the old swapchain", function()
    local swapchain = open().swapchain
    presents(swapchain)
    layer.fail(CREATE, "out_of_device_memory")
    assert.is_true(swapchain:configure(UNORM))
    assert.equal(0, created().old_swapchain or 0)
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)

  for _, call in ipairs { CREATE, "vkGetSwapchainImagesKHR" } do
    it(("at %s gives the failure, and the old settings come back"):format(call), function()
      local swapchain = open({ auto_recreate = false }).swapchain
      local before = swapchain:config()
      presents(swapchain)
      layer.fail(call, "out_of_device_memory", BOTH_TRIES)
      refused("out_of_device_memory", { call }, swapchain:configure(UNORM))
      assert.same(before, (swapchain:config()))
      assert.equal("b8g8r8a8_srgb", format_of_next_frame(swapchain))
    end)
  end

  it("for as long as memory is short goes back to the old settings afterwards", function()
    local swapchain = open().swapchain
    layer.fail(CREATE, "out_of_device_memory", { times = math.huge })
    refused("out_of_device_memory", {}, swapchain:configure(UNORM))
    assert.same({ "b8g8r8a8_srgb", 0 }, { swapchain:config().format, swapchain:image_count() })
    layer.heal()
    assert.equal("b8g8r8a8_srgb", format_of_next_frame(swapchain))
  end)

  it("while asking the surface disturbs nothing", function()
    local swapchain = open().swapchain
    layer.fail("vkGetPhysicalDeviceSurfaceFormatsKHR", "out_of_host_memory")
    refused("out_of_host_memory", {}, swapchain:configure(UNORM))
    assert.equal("b8g8r8a8_srgb", format_of_next_frame(swapchain))
    assert.equal(1, layer.count(CREATE))
  end)

  it("after waiting for a frame is reported by acquire, and undone", function()
    local swapchain = open().swapchain
    local frame = tools.acquire(swapchain)
    assert(swapchain:configure(UNORM))
    assert(swapchain:configure { clipped = false })
    assert(frame:present())
    layer.fail(CREATE, "out_of_device_memory", BOTH_TRIES)
    refused("out_of_device_memory", {}, swapchain:acquire())
    assert.same({ "b8g8r8a8_srgb", true }, { swapchain:config().format, swapchain:config().clipped })
    assert.equal("b8g8r8a8_srgb", format_of_next_frame(swapchain))
  end)

  it("after waiting for a frame is undone in config() even while nothing can be built", function()
    local swapchain = open().swapchain
    local frame = tools.acquire(swapchain)
    assert(swapchain:configure(UNORM))
    assert(frame:present())
    layer.fail(CREATE, "out_of_device_memory", { times = math.huge })
    refused("out_of_device_memory", {}, swapchain:acquire())
    assert.equal("b8g8r8a8_srgb", swapchain:config().format)
  end)
end)

describe("a configure that has to wait", function()
  it("lets the open frame finish as it began", function()
    local swapchain = open().swapchain
    local frame = tools.acquire(swapchain)
    assert.is_true(swapchain:configure(UNORM))
    assert.equal("b8g8r8a8_unorm", swapchain:config().format)
    assert.equal("b8g8r8a8_srgb", (frame:format()))
    assert(frame:clear(0.2, 0.2, 0.2))
    assert.near(51, assert(frame:read()).data:byte(1), 1)
    assert(frame:present())
    assert.equal(1, layer.count(CREATE))
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)

  it("takes effect even if the frame is discarded", function()
    local swapchain = open().swapchain
    local frame = tools.acquire(swapchain)
    assert(swapchain:configure(UNORM))
    frame:discard()
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)

  it("works in every turn of frames()", function()
    local swapchain, formats, seen = open().swapchain, { "b8g8r8a8_unorm", "b8g8r8a8_srgb" }, {}
    for frame in swapchain:frames { count = 8 } do
      seen[#seen + 1] = frame:format()
      assert(swapchain:configure { format = formats[2 - #seen % 2] })
    end
    assert.same(helpers.pluck(layer.calls(CREATE), "format"), seen)
  end)

  it("takes effect when the surface has an area again, but is refused at once", function()
    layer.fake { current_extent = { 64, 64 } }
    local swapchain = open().swapchain
    layer.fake { current_extent = { 0, 0 } }
    assert.is_true(swapchain:configure(UNORM))
    refused("unsupported", { "r8_unorm" }, swapchain:configure { format = "r8_unorm" })
    refused("not_visible", {}, swapchain:acquire(0))
    assert.equal(1, layer.count(CREATE))
    layer.fake { current_extent = { 64, 64 } }
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)
end)

describe("recreate", function()
  it("builds a new swapchain from the old one, with the same settings", function()
    local swapchain = open(UNORM).swapchain
    local before, old = { swapchain:config() }, created().handle
    assert.is_true(swapchain:recreate())
    assert.same({ 2, old }, { layer.count(CREATE), created().old_swapchain })
    assert.same(before, { swapchain:config() })
    assert.same(layer.last("vkGetSwapchainImagesKHR").images, swapchain:images())
    presents(swapchain)
  end)

  it("waits for an open frame", function()
    local swapchain = open({ auto_recreate = false }).swapchain
    local frame = tools.acquire(swapchain)
    assert.is_true(swapchain:recreate())
    assert.equal(1, layer.count(CREATE))
    assert(frame:present())
    presents(swapchain)
    assert.equal(2, layer.count(CREATE))
  end)

  it("asks again what the surface offers", function()
    layer.fake { formats = { "b8g8r8a8_srgb" } }
    local swapchain = open().swapchain
    layer.fake { formats = { "b8g8r8a8_unorm" } }
    assert(swapchain:recreate())
    assert.equal("b8g8r8a8_unorm", format_of_next_frame(swapchain))
  end)

  it("substitutes nothing for a demand that is no longer offered", function()
    local swapchain = open(UNORM).swapchain
    layer.fake { formats = { "b8g8r8a8_srgb" } }
    refused("unsupported", { "b8g8r8a8_unorm" }, swapchain:recreate())
    assert(swapchain:configure { format = false })
    assert.equal("b8g8r8a8_srgb", format_of_next_frame(swapchain))
  end)
end)
