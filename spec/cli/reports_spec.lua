local command = require "spec.cli.command"
local gpuinfo = require "spec.reports.gpuinfo_samples"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local samples = require "spec.reports.samples"
local vkp = require "vkpresent"

describe("vkpresent info #posix", function()
  it("shows each GPU, what it offers, and the choice with reasons", function()
    layer.fake { gpus = { { name = "Slow" }, { name = command.AWKWARD, type = "discrete_gpu" } } }
    local shown = command.assert_readable(command.output { "info" })
    assert.matches(
      "GPU 1: =A1.*queue family 0.*What GPU 1 offers.*fifo.*GPU 0: Slow.*What GPU 0 offers",
      shown
    )
    assert.matches("chosen, on GPU 1\n.*present_mode +mailbox +%S+ %S+", shown)
  end)

  it("writes JSON that agrees with the module, and obeys the flags", function()
    layer.fake { gpus = { { name = command.AWKWARD .. "\xFF" }, { name = "Fast", type = "discrete_gpu" } } }
    local words = { "info", "--json", "--gpu", "0", "--present-mode", "fifo", "--width", "99" }
    command.assert_readable(command.output(words), 400)
    local facts = command.json(words)
    local setup <close> = assert(vkp.open { gpu = 0, present_mode = "fifo", width = 99 })
    assert.equal(command.AWKWARD .. "\u{FFFD}", facts.choice.gpu)
    assert.same((setup.swapchain:config()), facts.choice.config)
    assert.same(setup.surface:support(setup.device).formats, facts.gpus[1].support.formats)
    assert.same({ true, false }, helpers.pluck(facts.gpus, "suitable"))
  end)

  it("shows the GPUs without a display", function()
    local options = { env = command.NO_DISPLAY }
    assert.matches(
      "GPU 0: llvmpipe.*No surface.*display",
      command.assert_readable(command.output({ "info" }, options))
    )
    local facts = command.json({ "info", "--json" }, options)
    assert.same({ "no_display", 1 }, { facts.no_surface.code, #facts.gpus })
  end)

  it("shows what is offered, and fails, when the flags cannot be met", function()
    local result = command.run { "info", "--format", "r8_unorm" }
    assert.equal(1, result.status)
    assert.matches("b8g8r8a8_srgb", result.stdout)
    assert.matches("r8_unorm", result.stderr)
  end)

  it("fails without a driver", function()
    local result = command.run(
      { "info" },
      { env = { VK_DRIVER_FILES = "/none.json", VK_ICD_FILENAMES = "/none.json" } }
    )
    assert.equal(1, result.status)
    assert.matches("driver", result.stderr)
  end)

  it("needs no display with --headless #headless", function()
    local facts = command.json({ "info", "--headless", "--json" }, { env = command.NO_DISPLAY })
    assert.same({ "headless", 800 }, { facts.platform, facts.choice.config.extent.width })
  end)
end)

describe("vkpresent plan #posix", function()
  local nothing = { VK_DRIVER_FILES = "/none.json", VK_ICD_FILENAMES = "/none.json" }
  for name, value in pairs(command.NO_DISPLAY) do
    nothing[name] = value
  end
  local piped = { stdin = samples.whole(samples.NEWEST), env = nothing }

  it("answers for each surface with no display and no driver, from a file or a pipe", function()
    local path =
      helpers.write_file(helpers.temp_dir() .. "/a b.txt", samples.utf16("\u{FEFF}" .. piped.stdin, "<I2"))
    local shown = command.assert_readable(command.output({ "plan", path }, { env = nothing }))
    assert.matches(
      "^Yes.*\nGPU 0: Acme.*present_mode +fifo\n.*\nGPU 1: Zéphyr.*present_mode +mailbox\n",
      shown
    )
    assert.equal(shown, command.output({ "plan", "-" }, piped))
  end)

  it("says where the flags cannot be met, and fails only if that is everywhere", function()
    local plans =
      command.json({ "plan", "-", "--json", "--present-mode", "mailbox", "--width", "640" }, piped)
    assert.equal("unsupported", plans[1].error.code)
    assert.same({ width = 640, height = 600 }, plans[2].config.extent)
    assert.same(samples.surfaces()[1].support, plans[1].support)
    local result = command.run({ "plan", "-", "--present-mode", "mailbox", "--gpu", "acme" }, piped)
    assert.equal(1, result.status)
    assert.matches(
      "^No: .*present_mode.*\nGPU 0[^\n]*does not work\n  no present_mode fits: .*mailbox",
      result.stdout
    )
    assert.not_matches("Zéphyr", result.stdout)
  end)

  it("takes a mode that blends for a transparent window", function()
    local plans = command.json({ "plan", "-", "--json", "--transparent" }, piped)
    assert.equal("pre_multiplied", plans[1].config.composite_alpha)
  end)

  it("leads with the verdict and what is unusual, and gives a program's own size", function()
    local surfaces = samples.surfaces()
    surfaces[2].gpu, surfaces[2].support.formats[1].format = "llvmpipe", "r8g8b8a8_unorm"
    surfaces[2].support.capabilities.max_image_count = 2
    surfaces[2].support.capabilities.min_image_count = 2
    local options = { stdin = samples.whole(samples.NEWEST, surfaces) }
    assert.matches(
      "^Yes[^\n]*\n\nUnusual.*rotate_90.*No sRGB.*No opaque.*At most 2 images.*software.*\nGPU 0",
      command.assert_readable(command.output({ "plan", "-" }, options))
    )
    assert.matches("extent +800x600 +not asked for", command.output({ "plan", "-", "--why" }, piped))
    local plans = command.json({ "plan", "-", "--json", "--width", "99" }, { stdin = gpuinfo.json() })
    assert.same({ {}, { width = 99, height = 600 } }, { plans[1].unusual, plans[1].config.extent })
  end)

  it("passes nothing that it has not checked, and keeps to the platform asked for", function()
    local result =
      command.run({ "plan", "-", "--platform", "wayland", "--device", "extensions=VK_X_y" }, piped)
    assert.equal(1, result.status)
    assert.matches("^Cannot tell.*GPU 1.*not checked: device.extensions VK_X_y", result.stdout)
    assert.not_matches("Acme", result.stdout)
    assert.matches(
      "no surface on win32; it has 0",
      command.run({ "plan", "-", "--platform", "win32" }, piped).stderr
    )
  end)

  it("takes a name that the report offers, and calls any other misuse", function()
    local options = { stdin = piped.stdin:gsub("IMMEDIATE_KHR", "SOONER_EXT") }
    assert.matches(
      "^Partly.*present_mode +sooner",
      command.output({ "plan", "-", "--present-mode", "sooner" }, options)
    )
    for _, flags in ipairs { { "--present-mode", "later" }, { "--csv", "--json" }, { "--summary", "--why" } } do
      assert.equal(2, command.run({ "plan", "-", table.unpack(flags) }, options).status)
    end
  end)

  it("surveys several files or a folder, as text, JSON or CSV in which a GPU's name stays text", function()
    local name = command.AWKWARD .. "\u{202E}"
    local folder = gpuinfo.folder { { deviceName = name, presentmodes = { 2 } }, {}, "{" }
    local function words(...)
      return { "plan", "--present-mode", "mailbox", ... }
    end
    local survey = vkp.survey(folder, { present_mode = "mailbox" })
    assert.equal(tostring(survey) .. "\n", command.assert_readable(command.output(words(folder)), 200))
    assert.matches("\\u202e", command.assert_readable(command.output(words(folder, "--json")), 200))
    assert.same(survey, command.json(words(folder, "--json")))
    assert.equal(3, command.json(words(folder .. "/1.json", "-", "--json"), piped).surfaces)
    assert.equal(1, command.run(words(folder .. "/1.json", "--summary")).status)
    local result = command.run(words(folder, "--csv"))
    assert.matches(
      "^file,gpu_index,gpu,platform,met,obstacles,unchecked,format,[^\n]*\n"
        .. '[^\n]*/1.json,0,"\'=A1 ""it[^\n]*",win32,false,present_mode,,,,,,\n'
        .. "[^\n]*/2.json,0,Acme,win32,true,,,b8g8r8a8_srgb,srgb_nonlinear,mailbox,3,opaque\n$",
      command.assert_readable(result.stdout, 400)
    )
    assert.matches([[\xE2\x80\xAE]], result.stdout)
    assert.matches("skipped.*3.json.*cut%sshort", result.stderr)
  end)

  it("keeps a GPU's name as text", function()
    local surfaces = samples.surfaces()
    surfaces[1].gpu = command.AWKWARD
    local options = { stdin = samples.whole(samples.NEWEST, surfaces) }
    command.assert_readable(command.output({ "plan", "-" }, options))
    command.assert_readable(command.run({ "plan", "-", "--gpu", "7" }, options).stderr)
    assert.equal(command.AWKWARD, command.json({ "plan", "-", "--json" }, options)[1].gpu)
  end)

  it("fails with the cause for what it cannot read", function()
    for cause, path in pairs {
      ["No such file"] = "/none.txt",
      ["16 MiB"] = "/dev/zero",
      truncated = "-",
    } do
      local result = command.run({ "plan", path }, { stdin = piped.stdin:sub(1, 1000) })
      assert.same({ 1, "" }, { result.status, result.stdout })
      assert.matches(cause, result.stderr)
    end
  end)
end)

describe("this machine's vulkaninfo #posix", function()
  local function vulkaninfo(flag, dir)
    return process.output(
      { "vulkaninfo", flag },
      { cwd = dir, env = { VK_INSTANCE_LAYERS = false, XDG_CONFIG_DIRS = false } }
    )
  end

  it("reads to what the surface itself reports, as text or HTML", function()
    local setup <close> = assert(vkp.open { width = 256, height = 256 })
    local dir = helpers.temp_dir()
    local surfaces = assert(vkp.parse_vulkaninfo(vulkaninfo("--text")))
    local own, reported = setup.surface:support(setup.device), surfaces[1].support
    assert.equal(setup.device:gpu().name, surfaces[1].gpu)
    for _, part in ipairs { "formats", "present_modes", "capabilities", "present_mode_capabilities" } do
      assert.same(own[part], reported[part], part)
    end
    vulkaninfo("--html", dir)
    assert.same(surfaces, assert(vkp.parse_vulkaninfo(helpers.read_file(dir .. "/vulkaninfo.html"))))
  end)

  it("tells of the GPU what the GPU itself does", function()
    local instance <close> = assert(vkp.create_instance())
    local gpu, dir = assert(instance:gpus())[1], helpers.temp_dir()
    helpers.write_file(dir .. "/text", vulkaninfo("--text"))
    vulkaninfo("--html", dir)
    local has = {
      type = gpu.type,
      min_api_version = gpu.api_version,
      extensions = gpu.extensions,
      features = gpu.features,
    }
    local survey = vkp.survey(dir, { device = has })
    assert.same({ {}, survey.surfaces }, { survey.skipped, survey.met })
    local lacking = vkp.survey(dir, { device = { features = vkp.names("feature") } }).obstacles[1]
    assert.same(
      { survey.surfaces, #vkp.names("feature") - #gpu.features },
      { lacking.surfaces, #lacking.items }
    )
  end)

  it("is refused as a summary", function()
    assert.matches("--summary", select(2, vkp.parse_vulkaninfo(vulkaninfo("--summary"))), 1, true)
  end)
end)
