local command = require "spec.cli.command"
local flags = require "vkpresent.cli.flags"
local vkp = require "vkpresent"

local TEN_BIT, HALF = "a2b10g10r10_unorm_pack32", "r16g16b16a16_sfloat"

local function meant(message)
  return assert(message):match("did you mean '(.-)'") or false
end

local function meant_in_lua(options, group)
  return meant(select(2, pcall(vkp.check_options, group or "open", options)))
end

local function meant_as_flag(...)
  return meant(select(2, flags.parse({ flags = {} }, { ... })))
end

describe("the suggestion for", function()
  it("an option is our word for it, or nothing, in Lua and as a flag", function()
    -- stylua: ignore
    for word, ours in pairs {
      images = "min_image_count", minImageCount = "min_image_count", imageUsage = "usage", imageExtent = "extent",
      imageColorSpace = "color_space", vsync = "present_mode", swap_interval = "present_mode", size = "width",
      alpha_mode = "composite_alpha", desired_maximum_frame_latency = "frames_in_flight", borderless = "decorated",
      SDL_WINDOW_HIDDEN = "visible", GLFW_RESIZABLE = "resizable", display = "monitor", colour_space = "color_space",
      mode = "present_mode", msaa = false, depth = false, minwidth = false, highdpi = false, z = false, pos = "x",
      color = false, age = false, scale = false, stencil = false, icon = false, oldSwapchain = false,
    } do
      assert.equal(ours, meant_in_lua { [word] = 1 }, word)
      assert.equal(ours and "--" .. ours:gsub("_", "-"), meant_as_flag("--" .. word, "1"), word)
    end
  end)

  it("a name is our name for the same thing, or nothing, in Lua and in a flag", function()
    -- stylua: ignore
    for option, words in pairs {
      format = {
        ["bgra8unorm-srgb"] = "b8g8r8a8_srgb", ["TextureFormat::Bgra8UnormSrgb"] = "b8g8r8a8_srgb",
        SDL_GPU_TEXTUREFORMAT_R8G8B8A8_UNORM_SRGB = "r8g8b8a8_srgb", GL_SRGB8_ALPHA8 = "r8g8b8a8_srgb",
        srgba8 = "r8g8b8a8_srgb", SDL_PIXELFORMAT_ARGB8888 = "b8g8r8a8_unorm", rgba16f = HALF, GL_RGBA16F = HALF,
        rgb10a2unorm = TEN_BIT, GL_RGB10_A2 = TEN_BIT, DXGI_FORMAT_R10G10B10A2_UNORM = TEN_BIT, a2b10g10r10 = TEN_BIT,
        bgr10a2unorm = "a2r10g10b10_unorm_pack32", rg11b10ufloat = "b10g11r11_ufloat_pack32",
        SDL_GPU_TEXTUREFORMAT_B5G6R5_UNORM = "r5g6b5_unorm_pack16", b5g6r5_unorm = "b5g6r5_unorm_pack16",
        rgba12unorm = false, r16g16b16a16_srgb = false, bgra16float = false, unorm = false, b8g8r8a8_unorm_srg = false,
      },
      present_mode = { vsync = "fifo", AutoNoVsync = "immediate", SDL_GPU_PRESENTMODE_MAILBOX = "mailbox", fast = false },
      color_space = { srgb = "srgb_nonlinear", scRGB = "extended_srgb_linear", ["display-p3"] = "display_p3_nonlinear", linear = false },
      usage = { RENDER_ATTACHMENT = "color_attachment", COPY_SRC = "transfer_src", transfer = false },
      composite_alpha = { unpremultiplied = "post_multiplied", auto = false },
      pre_transform = { rotate_45 = false },
    } do
      for word, ours in pairs(words) do
        assert.equal(ours, meant_in_lua { [option] = word }, word)
        assert.equal(ours, meant_as_flag("--" .. option, word), word)
      end
    end
  end)

  it("a word depends on what is valid there", function()
    assert.equal("extent", meant_in_lua({ size = 1 }, "swapchain"))
    assert.is_false(meant_in_lua({ vsync = 1 }, "window"))
    assert.equal("type", meant_in_lua({ power_preference = 1 }, "device"))
    assert.equal("discrete_gpu", meant_as_flag("--device", "type=high-performance"))
    assert.equal("--no-resizable", meant_as_flag("--no-resizeable"))
    assert.matches("--device features=", select(2, flags.parse({ flags = {} }, { "--features" })), 1, true)
  end)

  it("a word that is used otherwise says how #posix", function()
    assert.matches("'present_mode'%?%): fifo is vsync", select(2, pcall(vkp.open, { vsync = true })))
    assert.matches("'%-%-width'%?%): give width and height", command.run({ "show", "--size", "9x9" }).stderr)
  end)

  it("an extension is never another one that looks like it", function()
    local instance <close> = assert(vkp.create_instance())
    for word, ours in pairs {
      VK_KHR_maintenance0 = false,
      VK_KHR_swapchain9 = false,
      VK_EXT_swapchain = "VK_KHR_swapchain",
    } do
      assert.equal(ours, meant(instance:gpus({ extensions = word })[1].reasons[1]), word)
    end
  end)
end)
