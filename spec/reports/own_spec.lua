local command = require "spec.cli.command"
local gpuinfo = require "spec.reports.gpuinfo_samples"
local helpers = require "spec.support.helpers"
local json = require "vkpresent.cli.json"
local layer = require "spec.support.layer"
local vkp = require "vkpresent"

-- As that release wrote it. Every later one must read it.
local STORED = helpers.read_file("spec/reports/stored/info-0.2.0.json")

local function changed(change)
  local report = require("vkpresent.core").internal.read_json(STORED, true)
  change(report, report.gpus[1])
  return json.encode(report)
end

local function survey_of(report, options)
  return vkp.survey(gpuinfo.folder { report }, options)
end

describe("vkpresent's own JSON", function()
  it("is read as 0.2.0 wrote it, however it was passed on", function()
    local pasted = ("It flickers {sometimes}:\n```json\nerror: no runtime folder\n%s```\nThanks {A}"):format(
      STORED
    )
    for _, text in ipairs {
      STORED,
      pasted,
      STORED:gsub("\n%s*", ""),
      "\xFF\xFE" .. STORED:gsub("\n", "\r\n"):gsub(".", "%0\0"),
      nil,
    } do
      local surface = assert(vkp.parse_report(text))[1]
      assert.same({ 0, { "VK_KHR_xlib_surface" } }, { surface.gpu_index, surface.surface_types })
      assert.same({ "immediate", "mailbox", "fifo", "fifo_relaxed" }, surface.support.present_modes)
      assert.equal(4, assert(vkp.negotiate(surface.support)).min_image_count)
    end
  end)

  it("gives each GPU's surface as the module does #posix", function()
    layer.fake {
      gpus = { { name = "Slow", present_modes = { "fifo" } }, { name = "Fast", type = "discrete_gpu" } },
    }
    local written = command.output { "info", "--json" }
    assert.matches('"format_version": 1,', written)
    local surfaces, setup <close> = assert(vkp.parse_report(written)), assert(vkp.open {})
    assert.same({ "Fast", "Slow" }, helpers.pluck(surfaces, "gpu"))
    assert.same(setup.surface:support(0).present_modes, surfaces[2].support.present_modes)
    assert.same(setup.surface:support(1).format_usage, surfaces[1].support.format_usage)
    assert.matches("ask for their %-%-json", select(2, vkp.parse_report(command.output { "info" })))
  end)

  it("tells of the GPU and the instance", function()
    local device = {
      type = "cpu",
      min_api_version = "1.3",
      min_memory = 2 ^ 31,
      features = "wide_lines",
      queues = "compute",
    }
    assert.equal(1, survey_of(STORED, { device = device, validation = true }).met)
    for option, value in pairs {
      features = "sparse_binding",
      min_api_version = "1.4",
      extensions = "VK_NV_none",
    } do
      assert.equal(
        "device." .. option,
        survey_of(STORED, { device = { [option] = value } }).obstacles[1].option
      )
    end
  end)

  it("is refused with the cause", function()
    for cause, change in pairs {
      ["format 2, which takes a newer"] = function(report)
        report.format_version = 2
      end,
      ["format_version is damaged"] = function(report)
        report.format_version = "one"
      end,
      ["no surface: no X"] = function(report, gpu)
        report.no_surface, gpu.support = { message = "no X" }, nil
      end,
      ["damaged: .*min_image_count"] = function(_, gpu)
        gpu.support.capabilities.min_image_count = -1
      end,
      ["damaged: name"] = function(_, gpu)
        gpu.name = 7
      end,
    } do
      local _, message, code = vkp.parse_report(changed(change))
      assert.matches(cause, message)
      assert.equal("parse", code)
    end
    assert.equal("parse", select(3, vkp.parse_report(STORED:sub(1, -20))))
  end)

  it("never raises, whatever takes a value's place", function()
    math.randomseed(1)
    local values = { false, true, -1, 1e300, "x", {}, { false }, { x = {} } }
    for _ = 1, 150 do
      local report = changed(function(place, gpu)
        place = ({ place, gpu, gpu.support })[math.random(3)]
        repeat
          local keys = require("vkpresent.util.text").sorted_keys(place)
          local key = keys[math.random(#keys)]
          local inner = math.random(3) > 1 and type(place[key]) == "table" and next(place[key]) and place[key]
          place[key], place = inner or values[math.random(#values + 1)], inner
        until not inner
      end)
      local surfaces, message = vkp.parse_report(report)
      assert.is_string(surfaces and tostring(surfaces) or message)
      local survey =
        survey_of(report, { pacing = "display", usage = "storage", device = { features = "wide_lines" } })
      assert.equal(1, survey.surfaces + #survey.skipped)
    end
  end)
end)

describe("plan, on pacing and timing #posix", function()
  local function plan(change, ...)
    return command.output({ "plan", "-", ... }, { stdin = changed(change) })
  end

  it("says what the report tells", function()
    assert.matches("no source of timing; pacing runs on a timer", plan(type, "--pacing", "display"))
    local function with_wait(_, gpu)
      table.move({ "VK_KHR_present_id", "VK_KHR_present_wait" }, 1, 2, #gpu.extensions + 1, gpu.extensions)
    end
    assert.matches("the source present_wait; latency is known", plan(with_wait, "--timing"))
    assert.matches("on a timer", plan(with_wait, "--pacing", "display", "--present-mode", "immediate"))
    assert.not_matches("source", plan(with_wait))
  end)

  it("takes timing_source for a demand", function()
    local survey = survey_of(STORED, { timing_source = { "present_wait", "wayland" } })
    assert.same({ 0, "timing_source" }, { survey.met, survey.obstacles[1].option })
    survey = survey_of(STORED:gsub('"xlib"', '"wayland"'), { timing_source = "wayland" })
    assert.same({ 0, 1, "timing_source" }, { survey.met, survey.undecided, survey.unchecked[1].option })
  end)

  it("calls the rest unchecked, which does not keep a wish from being met", function()
    local function on_wayland(report)
      report.platform = "wayland"
    end
    assert.matches(
      "^Yes: [^\n]* Not checked: pacing.\n.*whether the compositor tells",
      plan(on_wayland, "--pacing", "display")
    )
    local survey = survey_of(changed(on_wayland), { timing = true })
    assert.same({ 1, "timing" }, { survey.met, survey.unchecked[1].option })
  end)
end)
