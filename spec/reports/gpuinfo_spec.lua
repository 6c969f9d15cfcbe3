local dkjson = require "dkjson"
local gpuinfo = require "spec.reports.gpuinfo_samples"
local samples = require "spec.reports.samples"
local vkp = require "vkpresent"

local function assert_refused(cause, text)
  local surfaces, message, code = vkp.parse_report(text)
  assert.same({ nil, "parse" }, { surfaces, code })
  assert.matches(cause, message, 1, true)
end

local function support_of(changes)
  return assert(vkp.parse_report(gpuinfo.json(changes)))[1].support
end

describe("parse_report", function()
  it("reads a report of vulkan.gpuinfo.org into what negotiate takes", function()
    local surfaces = assert(vkp.parse_report(gpuinfo.json()))
    assert.same({
      {
        gpu = "Acme",
        gpu_index = 0,
        surface_types = { "VK_KHR_win32_surface" },
        support = {
          formats = {
            { format = "b8g8r8a8_unorm", color_space = "srgb_nonlinear" },
            { format = "b8g8r8a8_srgb", color_space = "srgb_nonlinear" },
          },
          format_usage = {
            b8g8r8a8_unorm = { "transfer_dst", "storage", "color_attachment" },
            b8g8r8a8_srgb = { "transfer_dst", "color_attachment" },
          },
          present_modes = { "fifo", "mailbox" },
          hdr_metadata = true,
          mutable_format = false,
          capabilities = {
            min_image_count = 2,
            max_image_count = 8,
            min_image_extent = { width = 640, height = 480 },
            max_image_extent = { width = 640, height = 480 },
            max_image_array_layers = 1,
            supported_transforms = { "identity" },
            current_transform = "identity",
            supported_composite_alpha = { "opaque" },
            supported_usage = { "transfer_dst", "storage", "color_attachment" },
          },
        },
      },
    }, surfaces)
    assert.equal("b8g8r8a8_unorm", vkp.negotiate(surfaces[1].support, { usage = "storage" }).format)
    assert.matches("^Acme on VK_KHR_win32_surface\n", tostring(surfaces))
  end)

  it("reads vulkaninfo's text as parse_vulkaninfo does, even after a bracket", function()
    for _, start in ipairs { "", "[Loader] warning\n", "{quote}\n" } do
      assert.same(samples.surfaces(), vkp.parse_report(start .. samples.whole(samples.NEWEST)))
    end
  end)

  it("reads the same however the JSON was saved", function()
    local named = { deviceName = "Zéphyr\u{A0}𝕏1 / \0" }
    local text = gpuinfo.json(named)
    local expected = assert(vkp.parse_report(text))
    assert.equal(named.deviceName, expected[1].gpu)
    for name, form in pairs {
      indented = gpuinfo.json(named, { indent = true }):gsub("\n", "\r\n"),
      reordered = gpuinfo.json(
        named,
        { keyorder = { "surfacecapabilites", "validSurface", "queues", "width" } }
      ),
      marked = "\u{FEFF}\n" .. text,
      ["UTF-16"] = samples.utf16("\u{FEFF}" .. text, "<I2"),
      ["unmarked big-endian UTF-16"] = samples.utf16(text, ">I2"),
      ["UTF-32"] = ("\u{FEFF}" .. text):gsub(utf8.charpattern, function(character)
        return ("<I4"):pack(utf8.codepoint(character))
      end),
      escaped = text:gsub("𝕏", "\\ud835\\udd4f"):gsub("/", "\\/"):gsub("present", "pr\\u0065sent"),
      floats = text:gsub(":(%d+)([,}])", ":%1.0%2"),
    } do
      assert.same({ expected }, { vkp.parse_report(form) }, name)
    end
  end)

  it("takes -1 for no limit, and keeps a value that has no name", function()
    local support =
      support_of { maxImageExtent = { width = -1, height = -1 }, presentmodes = { 1000361000, 77 } }
    assert.same({ width = 0xFFFFFFFF, height = 0xFFFFFFFF }, support.capabilities.max_image_extent)
    assert.same({ "fifo_latest_ready", 77 }, support.present_modes)
  end)

  it("says why a report is of no use", function()
    for cause, changes in pairs {
      ["has no surface"] = { validSurface = false },
      ["no present mode"] = { presentmodes = {} },
      ["no format"] = { surfaceformats = {} },
      ["no usage"] = { supportedUsageFlags = 0 },
      ["no area"] = { maxImageExtent = { width = 0, height = 0 } },
      ["minImageCount is not a whole number"] = { minImageCount = 1.5 },
      ["colorSpace is missing"] = { surfaceformats = { { format = 44 } } },
      ["presentmodes is not a list"] = { presentmodes = "fifo" },
      ["limit of 1024"] = { presentmodes = { ("\2"):rep(1025):byte(1, -1) } },
      ["name is over the limit"] = { deviceName = ("a"):rep(1025) },
      ["not a report of vulkan.gpuinfo.org"] = { properties = false },
    } do
      assert_refused(cause, gpuinfo.json(changes))
    end
    assert_refused("cut short", gpuinfo.json():sub(1, -2))
    assert_refused("limit of 64", ("["):rep(100000))
    assert_refused("16 MiB", gpuinfo.json() .. (" "):rep(16 * 1024 * 1024))
  end)

  it("leaves a survey running whatever stands in place of any value", function()
    local function places_in(container, places)
      for key, value in pairs(container) do
        places[#places + 1] = { container, key }
        if type(value) == "table" then places_in(value, places) end
      end
      return places
    end
    local report, texts = gpuinfo.report(), {}
    for _, place in ipairs(places_in(report, {})) do
      local container, key = place[1], place[2]
      local original = container[key]
      for _, odd in ipairs { dkjson.null, true, -2, 2 ^ 31, 1e300, "", { {} } } do
        container[key] = odd
        texts[#texts + 1] = dkjson.encode(report)
      end
      container[key] = original
    end
    local survey = vkp.survey(gpuinfo.folder(texts), {
      usage = "storage",
      instance = { layers = "VK_LAYER_ACME_hud" },
      device = { features = "multiview", min_memory = 1, min_api_version = "1.1", type = "discrete_gpu" },
    })
    assert.equal(#texts, survey.surfaces + #survey.skipped)
    assert.is_true(survey.met > 100 and survey.undecided > 10 and #survey.skipped > 100)
  end)
end)
