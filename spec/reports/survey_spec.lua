local gpuinfo = require "spec.reports.gpuinfo_samples"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local samples = require "spec.reports.samples"
local types = require "spec.manual.types"
local vkp = require "vkpresent"

local pluck = helpers.pluck

local function on(platform, changes)
  changes.surfaceExtension = ("VK_%s_surface"):format(platform)
  return changes
end

local function fleet()
  return gpuinfo.folder {
    on("KHR_win32", {}),
    on("KHR_win32", { presentmodes = { 2, 0 }, deviceName = "Slow" }),
    on("KHR_xcb", { presentmodes = { 2 }, deviceName = "Slow" }),
    on("KHR_android", { supportedCompositeAlpha = 8, queues = { { queueFlags = 7, queueCount = 1 } } }),
    on("MVK_macos", { presentmodes = { 2, 0 }, supportedCompositeAlpha = 12, deviceName = "Fruit" }),
    on("EXT_directfb", { surfaceformats = { { format = 37, colorSpace = 0 } } }),
    samples.whole(samples.NEWEST),
    "Dear all,",
  }
end

-- How a request fares on one report: "met", or its obstacles, with a question mark after what is unchecked.
local function outcome(report, options)
  local survey = vkp.survey(gpuinfo.folder { report }, options)
  local words = pluck(survey.obstacles, "option")
  for _, option in ipairs(pluck(survey.unchecked, "option")) do
    words[#words + 1] = option .. "?"
  end
  assert.same({}, survey.skipped)
  assert.equal(words[1] == nil, survey.met == survey.surfaces)
  return words[1] and table.concat(words, " ") or "met"
end

describe("vkp.survey", function()
  it("counts what is met, what stands in the way and what would be got, with no driver", function()
    local folder = fleet()
    local survey = vkp.survey(folder, { present_mode = "mailbox", composite_alpha = "opaque" })
    assert.same({}, layer.calls())
    assert.is_falsy(types.problem(survey, "vkpresent.Survey"))
    assert.same({ 8, 8, 2 }, { survey.files, survey.surfaces, survey.met })
    assert.same({
      win32 = { surfaces = 2, met = 1 },
      x11 = { surfaces = 2, met = 0 },
      wayland = { surfaces = 1, met = 0 },
      android = { surfaces = 1, met = 0 },
      apple = { surfaces = 1, met = 0 },
      other = { surfaces = 1, met = 1 },
    }, survey.platforms)
    assert.same({
      {
        option = "present_mode",
        asked = "mailbox",
        surfaces = 4,
        gpus = { "Slow", samples.surfaces()[1].gpu, "Fruit" },
      },
      {
        option = "composite_alpha",
        asked = "opaque",
        surfaces = 3,
        gpus = { "Acme", "Fruit", "Zéphyr 𝕏1" },
      },
    }, survey.obstacles)
    assert.same({
      { format = "b8g8r8a8_srgb", color_space = "srgb_nonlinear", present_mode = "mailbox", surfaces = 1 },
      { format = "r8g8b8a8_unorm", color_space = "srgb_nonlinear", present_mode = "mailbox", surfaces = 1 },
    }, survey.outcomes)
    assert.same({
      { option = "present_mode", change = "add fifo to present_mode", met = 5 },
      { option = "composite_alpha", change = "add inherit to composite_alpha", met = 8 },
    }, survey.changes)
    assert.same({ folder .. "/8.json" }, pluck(survey.skipped, "file"))
    assert.matches(
      "^Met on 2 of 8 surfaces %(25.0%%%).*win32 +1 +of +2.*add fifo.*not users",
      tostring(survey)
    )
  end)

  it("finds a change for each kind of obstacle, even where it takes two to meet any", function()
    local folder = gpuinfo.folder { { apiVersion = gpuinfo.version(2) }, { apiVersion = gpuinfo.version(1) } }
    for changes, options in pairs {
      ["add srgb_nonlinear to color_space; add b8g8r8a8_unorm to format"] = {
        format = "r8_unorm",
        color_space = "hdr10_st2084",
      },
      ["add b8g8r8a8_unorm to format"] = { format = "b8g8r8a8_srgb", usage = "storage" },
      ["add b8g8r8a8_unorm to format; leave out array_layers"] = {
        format = { format = "b8g8r8a8_srgb", color_space = "hdr10_st2084" },
        array_layers = 2,
      },
      ["take sampled out of usage"] = { usage = { "color_attachment", "sampled" } },
      ["leave out array_layers"] = { array_layers = 2 },
      ["leave out validation"] = { validation = true },
      ["add discrete_gpu to device.type"] = { device = { type = "cpu" } },
      ["move geometry_shader to device.optional_features"] = {
        device = { features = { "geometryShader", "wide_lines" } },
      },
      ["lower device.min_api_version to 1.2; lower device.min_api_version to 1.1"] = {
        device = { min_api_version = "1.4" },
      },
    } do
      local steps = vkp.survey(folder, options).changes
      assert.equal(changes, table.concat(pluck(steps, "change"), "; "))
      assert.equal(2, steps[#steps].met)
    end
  end)

  it("judges each requirement where the report has the facts, and leaves it unchecked where not", function()
    local section = samples.section(samples.NEWEST, { samples.surfaces()[1] })
    -- The option, a value that the usual report meets, and one that it does not.
    for _, case in ipairs {
      { "device", "min_api_version", "1.3", "1.4" },
      { "device", "type", "discrete_gpu", "cpu" },
      { "device", "min_memory", 2 ^ 31, 2 ^ 31 + 1 },
      { "device", "extensions", "VK_EXT_hdr_metadata", "VK_KHR_ray_query" },
      {
        "device",
        "features",
        { "wide_lines", "timeline_semaphore", "dynamic_rendering" },
        "geometry_shader",
      },
      { "instance", "extensions", "VK_KHR_surface", "VK_KHR_display" },
      { "instance", "layers", "VK_LAYER_ACME_hud", "VK_LAYER_ACME_other" },
    } do
      local group, name, met, unmet = table.unpack(case)
      for _, report in ipairs { {}, samples.whole(samples.NEWEST, { samples.surfaces()[1] }, true) } do
        assert.equal("met", outcome(report, { [group] = { [name] = met } }))
        assert.equal(group .. "." .. name, outcome(report, { [group] = { [name] = unmet } }))
      end
      assert.equal(group .. "." .. name .. "?", outcome(section, { [group] = { [name] = met } }))
    end
    assert.equal("hdr_metadata? sharing?", outcome(section, { hdr_metadata = {}, sharing = "concurrent" }))
    assert.equal(
      "hdr_metadata",
      outcome({ extensions = gpuinfo.extensions("VK_KHR_swapchain") }, { hdr_metadata = {} })
    )
    assert.equal("view_formats", outcome({}, { view_formats = "b8g8r8a8_unorm" }))
    assert.equal("view_formats?", outcome(section, { view_formats = "b8g8r8a8_unorm" }))
    assert.equal("device", outcome({ extensions = {} }))
    assert.equal(
      "headless? instance.api_version?",
      outcome({}, { headless = true, instance = { api_version = "1.1" } })
    )
  end)

  it("holds a GPU to its loader's version, and features to the version that has them", function()
    local bare = samples.whole(samples.NEWEST):gsub("1%.3%.280", "1.2.165")
    assert.equal("device.min_api_version", outcome(bare, { device = { min_api_version = "1.3" } }))
    assert.equal("device.min_api_version?", outcome(bare, { device = { min_api_version = "1.2" } }))
    assert.equal("instance.api_version", outcome(bare, { instance = { api_version = "1.3" } }))
    assert.equal("device.features", outcome(bare, { device = { features = "dynamic_rendering" } }))
    local older, multiview = { core11 = false }, { device = { features = "multiview" } }
    assert.equal("device.features?", outcome(older, multiview))
    older.extended = { devicefeatures2 = { { name = "multiview", supported = true } } }
    assert.equal("met", outcome(older, multiview))
  end)

  it("never takes what was cut off the end of a report to be lacking", function()
    local whole, texts = samples.whole(samples.NEWEST, { samples.surfaces()[1] }, true), {}
    for cut = whole:find("GPU0", 1, true), #whole, 5 do
      texts[#texts + 1] = whole:sub(1, cut)
    end
    local device = {
      extensions = "VK_EXT_hdr_metadata",
      features = "dynamic_rendering",
      min_memory = 2 ^ 31,
      queues = "compute",
    }
    local survey = vkp.survey(gpuinfo.folder(texts), { device = device })
    assert.same({ {}, #texts }, { survey.obstacles, survey.surfaces })
    assert.is_true(survey.undecided > 100)
  end)

  it("shares images as the queue families allow", function()
    local split = {
      queues = {
        { queueFlags = 1, queueCount = 1 },
        { queueFlags = 0, queueCount = 1, supportsPresent = true },
      },
    }
    assert.equal("sharing", outcome({}, { sharing = "concurrent" }))
    assert.equal("met", outcome(split, { sharing = "concurrent" }))
    assert.equal(
      "device.queues sharing",
      outcome(split, { sharing = "exclusive", device = { queues = "compute" } })
    )
  end)

  it("looks only at the GPU and platform asked for", function()
    local folder = fleet()
    for surfaces, options in ipairs {
      { platform = "cocoa" },
      { gpu = "slow" },
      { device = { gpu = "e" }, platform = "win32" },
    } do
      local survey = vkp.survey(folder, options)
      assert.same({ surfaces % 2 == 0 and 2 or 1, 8 }, { survey.surfaces, survey.surfaces + survey.left_out })
    end
    for platform, share in pairs(vkp.survey(folder).platforms) do
      assert.equal(share.surfaces, vkp.survey(folder, { platform = platform }).surfaces, platform)
    end
  end)

  it("takes a name that only some report knows, and raises for one that none does", function()
    local folder = gpuinfo.folder { {}, (samples.whole(samples.NEWEST):gsub("IMMEDIATE_KHR", "SOONER_EXT")) }
    local survey = vkp.survey(folder, { present_mode = { "sooner", "mailbox" } })
    assert.same({ 3, "sooner" }, { survey.met, survey.outcomes[2].present_mode })
    assert.error_matches(function()
      vkp.survey(folder, { present_mode = { "sooner", "mailbx" } })
    end, "did you mean 'mailbox'")
  end)

  it("searches folders in order, past hidden names, and tells its progress", function()
    local folder, seen = gpuinfo.folder { "b" }, {}
    for _, name in ipairs { "0 é", ".git" } do
      assert(require("lfs").mkdir(folder .. "/" .. name:gsub("é", helpers.is_windows and "e" or "é")))
    end
    local inner = folder .. (helpers.is_windows and "/0 e/a" or "/0 é/a")
    helpers.write_file(inner, "")
    helpers.write_file(folder .. "/.git/config", "")
    local survey = vkp.survey({ folder .. "/", folder .. "/none" }, {
      progress = function(fraction, file)
        seen[#seen + 1] = { fraction, file }
      end,
    })
    assert.same({ inner, folder .. "/1.json", folder .. "/none" }, pluck(survey.skipped, "file"))
    assert.matches("No such file", survey.skipped[3].reason)
    assert.same({ { 0, inner }, 1 }, { seen[1], seen[#seen][1] })
    assert.matches("^No surface to judge in 3 files", tostring(survey))
  end)

  it("skips a pipe, a link in a circle and a surface that it cannot judge, and goes on #posix", function()
    local surfaces = samples.surfaces()
    surfaces[1].support.formats = {}
    for index = 1, 40 do
      table.insert(surfaces[2].support.capabilities.supported_usage, "new_" .. index)
    end
    local folder = gpuinfo.folder { samples.whole(samples.NEWEST, surfaces), {} }
    process.output { "mkfifo", folder .. "/pipe" }
    process.output { "ln", "-s", folder, folder .. "/round" }
    local survey = vkp.survey(folder)
    assert.equal(1, survey.met)
    local reasons = table.concat(pluck(survey.skipped, "reason"), "\n")
    assert.matches("GPU 0 .*no format\nGPU 1 .*too many names.*\n.*not a regular file\n.*directory$", reasons)
  end)

  it("raises for misuse", function()
    local instance <close> = assert(vkp.create_instance())
    for complaint, arguments in pairs {
      ["paths must be"] = {},
      ["list of such names"] = { { "a", 2 } },
      ["did you mean 'present_mode'"] = { {}, { present_mod = "fifo" } },
      ["'progress' must be a function"] = { {}, { progress = true } },
      ["instance must be a table"] = { {}, { instance = instance } },
    } do
      assert.error_matches(function()
        vkp.survey(table.unpack(arguments))
      end, complaint)
    end
  end)
end)
