local samples = require "spec.reports.samples"
local vkp = require "vkpresent"

local NEWEST = samples.NEWEST

local function assert_refused(cause, report)
  local surfaces, message, code = vkp.parse_vulkaninfo(report)
  assert.is_nil(surfaces)
  assert.equal("parse", code)
  assert.matches(cause, message, 1, true)
end

local function replaced(report, pattern, replacement)
  local changed, count = report:gsub(pattern, replacement, 1)
  assert.equal(1, count)
  return changed
end

-- stylua: ignore
local FORMS = {
  ["CRLF"] = function(report) return (report:gsub("\n", "\r\n")) end,
  ["CR"] = function(report) return (report:gsub("\n", "\r")) end,
  ["a byte-order mark"] = function(report) return "\u{FEFF}" .. report end,
  ["PowerShell's UTF-16"] = function(report) return samples.utf16("\u{FEFF}" .. report:gsub("\n", "\r\n"), "<I2") end,
  ["big-endian UTF-16"] = function(report) return samples.utf16("\u{FEFF}" .. report, ">I2") end,
  ["unmarked UTF-16"] = function(report) return samples.utf16(report, "<I2") end,
  ["spaces for tabs"] = function(report) return (report:gsub("\t", "        ")) end,
  ["no-break spaces for tabs"] = function(report) return (report:gsub("\t", "\u{A0} ")) end,
  ["no indentation"] = function(report) return (report:gsub("\n\t+", "\n")) end,
  ["no last line end"] = function(report) return report:match("^.*%S") end,
  ["double spacing"] = function(report) return (report:gsub("\n", " \n\n")) end,
  ["a terminal's colours"] = function(report) return (report:gsub("[^\n]+", "\27[1;32m%0\27[0m")) end,
  ["mail quoting"] = function(report) return "You wrote:\n> " .. report:gsub("\n", "\n> ") .. "\nAny idea?" end,
  ["a build log's times"] = function(report) return (("\n" .. report):gsub("\n", "\n2025-03-01T10:00:00.12Z ")) end,
  ["warnings among the lines"] = function(report) return (report:gsub("\n%s*Present Modes", "\nMESA: warning: slow%0")) end,
  ["a message round it"] = function(report)
    return "It fails. See Presentable Surfaces:\nGPU id : 0 is mine\n```" .. report .. "```\nminImageCount = 9 works\nThanks"
  end,
}

describe("parse_vulkaninfo", function()
  for _, layout in ipairs(samples.LAYOUTS) do
    describe("of version " .. layout.name, function()
      local whole, section, expected =
        samples.whole(layout), samples.section(layout), samples.expected(layout)

      it("reads a whole report, its section, and its blocks alone", function()
        assert.same(expected, assert(vkp.parse_vulkaninfo(whole)))
        assert.same(expected, assert(vkp.parse_vulkaninfo(section)))
        assert.same(expected, assert(vkp.parse_vulkaninfo(section:match("GPU id.*"))))
      end)

      it("reads the same however the text was saved or pasted", function()
        for name, form in pairs(FORMS) do
          assert.same({ expected }, { vkp.parse_vulkaninfo(form(whole)) }, name)
          assert.same({ expected }, { vkp.parse_vulkaninfo(form(section)) }, name)
        end
      end)

      it("refuses a report that is cut at any line before the section's end", function()
        for cut in whole:sub(1, -#samples.DEVICES - 1):gmatch("()\n") do
          assert.equal("parse", select(3, vkp.parse_vulkaninfo(whole:sub(1, cut))), cut)
          assert.equal("parse", select(3, vkp.parse_vulkaninfo(whole:sub(1, cut - 3))), cut)
        end
      end)
    end)
  end

  it("gives tables that read well", function()
    local surfaces = assert(vkp.parse_vulkaninfo(samples.whole(NEWEST)))
    assert.matches("^Acme.* fifo: 2 to 6 images; switches to fifo_relaxed\n.*\n\nZéphyr", tostring(surfaces))
    assert.matches("^Zéphyr 𝕏1 on VK_KHR_wayland_surface\n.*the swapchain decides", tostring(surfaces[2]))
  end)

  it("gives what negotiate takes", function()
    local first, second = table.unpack(vkp.parse_vulkaninfo(samples.whole(NEWEST)))
    local config = vkp.negotiate(first.support, { present_mode = "immediate", min_image_count = 2 })
    assert.same(
      { "b8g8r8a8_srgb", 5, "rotate_90" },
      { config.format, config.min_image_count, config.pre_transform }
    )
    assert.equal("inherit", vkp.negotiate(second.support).composite_alpha)
  end)

  it("refuses a lone section that stops inside anything that it reads", function()
    local section = samples.section(NEWEST, { samples.surfaces()[1] })
    local capabilities_end = section:find("INPUT_ATTACHMENT_BIT", 1, true) + #"INPUT_ATTACHMENT_BIT" - 1
    local modes_start, modes_end = section:find("\tVK_KHR_surface_m", 1, true) + 1, #section:match("^.*%S")
    for cut = 0, modes_end - 1, 3 do
      if cut < capabilities_end or cut >= modes_start then
        assert.equal(
          "parse",
          select(3, vkp.parse_vulkaninfo(section:sub(1, cut))),
          section:sub(1, cut):sub(-40)
        )
      end
    end
  end)

  it("says why a report is of no use", function()
    local whole = samples.whole(NEWEST)
    assert_refused("empty", " \n")
    assert_refused("not a vulkaninfo report", "Dear all,\nmy window is black.")
    assert_refused("--summary", samples.BANNER .. "Devices:\n========\nGPU0:\n\tdeviceName = Acme\n")
    assert_refused("name of a file", "logs/report.txt")
    assert_refused("JSON", '{\n\t"capabilities": {}\n}')
    assert_refused("without a display", samples.BANNER .. samples.DEVICES)
    assert_refused(
      "without a display",
      "Presentable Surfaces:\n=====================\nNone\n\n" .. samples.DEVICES
    )
    assert_refused('stops before "Presentable Surfaces"', samples.BANNER)
    assert_refused("surfaces may be missing", whole:match("^(.*)GPU id : 1"))
    assert_refused('the start of "Presentable Surfaces" is missing', whole:match("maxImageExtent.*"))
    assert_refused('the start of "Presentable Surfaces" is missing', whole:match("GPU id : 1.*"))
    assert_refused(
      "vulkaninfo 1.0",
      samples.section(samples.LAYOUTS[1]):match("^(.-)VkSurfaceCap") .. samples.DEVICES
    )
  end)

  it("names the place and the part where the middle is damaged", function()
    local whole = samples.whole(NEWEST)
    local short = replaced(whole, "\t\tPRESENT_MODE_FIFO_RELAXED_KHR\n", "[...]\n")
    assert_refused("starts at line 18, Present Modes should number 3, but there are 2", short)
    assert_refused("has no number for minImageCount", replaced(whole, "(minImageCount +=) 2", "%1 two"))
    assert_refused(
      "has no number for maxImageCount",
      replaced(whole, "(maxImageCount +=) 6", "%1 4294967296")
    )
    assert_refused("b8g8r8a8_unorm has no colour space", replaced(whole, "colorSpace = [%u_]+", ""))
    assert_refused('with no "GPU id" line', replaced(whole, "GPU id : 1[^\n]*", ""))
  end)

  it("keeps values that are newer than vulkaninfo or than our headers", function()
    local report = samples.section(samples.LAYOUTS[4])
    report = replaced(report, "PRESENT_MODE_FIFO_RELAXED_KHR", "UNKNOWN_VkPresentModeKHR_value1000999000")
    report = replaced(report, "PRESENT_MODE_IMMEDIATE_KHR", "PRESENT_MODE_SOONER_EXT")
    report = replaced(report, "FORMAT_B8G8R8A8_UNORM", "UNKNOWN_VkFormat_value37")
    report = replaced(report, "COLOR_SPACE_HDR10_ST2084_EXT", "UNKNOWN_VkColorSpaceKHR")
    report = replaced(report, "IMAGE_USAGE_INPUT_ATTACHMENT_BIT", "IMAGE_USAGE_TELEPATHY_BIT_QCOM")
    local support = assert(vkp.parse_vulkaninfo(report))[1].support
    assert.same({ "fifo", 1000999000, "sooner" }, support.present_modes)
    assert.equal("r8g8b8a8_unorm", support.formats[1].format)
    assert.equal("unknown", support.formats[3].color_space)
    assert.equal("telepathy", support.capabilities.supported_usage[3])
    assert.equal("fifo", vkp.negotiate(support).present_mode)
  end)

  it("reads a GPU that cannot present on a surface", function()
    local surfaces = samples.surfaces()
    surfaces[1].support.formats = {}
    local report = replaced(samples.whole(NEWEST, surfaces), "currentTransform = [%u%d_]+", "")
    surfaces = assert(vkp.parse_vulkaninfo(report))
    assert.equal("unsupported", select(3, vkp.negotiate(surfaces[1].support)))
    assert.equal("mailbox", vkp.negotiate(surfaces[2].support).present_mode)
  end)

  it("reads a section that follows a summary, and two reports in one message", function()
    local summary = samples.BANNER .. "Devices:\n========\nGPU0:\n\tdeviceName = Acme\n"
    assert.equal(2, #assert(vkp.parse_vulkaninfo(summary .. samples.section(NEWEST))))
    assert.equal(
      4,
      #assert(vkp.parse_vulkaninfo(samples.whole(NEWEST) .. "and mine:\n" .. samples.whole(NEWEST)))
    )
  end)

  it("refuses input past its limits, and raises for what is not text", function()
    assert_refused("16 MiB", ("\n"):rep(16 * 1024 * 1024 + 1))
    local modes = ("PRESENT_MODE_FIFO_KHR\n"):rep(1025)
    assert_refused("limit of 1024", replaced(samples.section(NEWEST), "Modes: count = 3\n", "%0" .. modes))
    assert.error_matches(function()
      vkp.parse_vulkaninfo(42)
    end, "text expected, got number")
  end)

  -- A pattern that backtracks would need minutes for each of these lines, so finishing at all is the check.
  it("gets through lines of 80,000 alike characters", function()
    local head, tail = samples.section(NEWEST):match("^(.-)(\tVkSharedPresent.*)")
    local expected = samples.expected(NEWEST)
    for _, unit in ipairs { " ", "A", "_", "A_", "1", "1-", ":", ") ", "<a", "[", "\r", "`x", "\27[1" } do
      for _, start in ipairs { "x", "width = ", "<details>", "VK_" } do
        assert.same(
          expected,
          (vkp.parse_vulkaninfo(head .. "VkNew:\n" .. start .. unit:rep(80000) .. "!\n" .. tail))
        )
      end
      assert_refused("names no GPU", head .. tail .. "GPU id : 0 (" .. unit:rep(80000) .. "!\n")
    end
  end)

  it("gives a result or `parse` for any mutation, and never raises", function()
    math.randomseed(6)
    local random = math.random
    local pieces = {
      "\0",
      "\n",
      ":",
      "=",
      "-1",
      "0",
      "99999999999999999999",
      "GPU id",
      "\xFF\xFE",
      "(",
      "%",
      "None",
      "====",
    }
    local outcomes = { read = 0, refused = 0 }
    for round = 1, 1500 do
      local report = (round % 2 == 0 and samples.whole or samples.section)(
        samples.LAYOUTS[random(#samples.LAYOUTS)]
      )
      for _ = 1, random(3) do
        local at, from = random(#report + 1), random(#report + 1)
        local inserted = ({
          "",
          pieces[random(#pieces)],
          string.char(random(0, 255)),
          report:sub(from, from + 200),
        })[random(4)]
        report = report:sub(1, at) .. inserted .. report:sub(at + 1 + ({ 0, 1, 40 })[random(3)])
      end
      local surfaces, message, code = vkp.parse_vulkaninfo(report)
      assert(surfaces or type(message) == "string" and code == "parse", round)
      for _, surface in ipairs(surfaces or {}) do
        vkp.negotiate(surface.support)
        assert(tostring(surface.support):find("^surface support"), round)
      end
      local outcome = surfaces and "read" or "refused"
      outcomes[outcome] = outcomes[outcome] + 1
    end
    assert.is_true(outcomes.read > 200 and outcomes.refused > 200)
  end)
end)
