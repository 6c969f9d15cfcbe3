local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local vkp = require "vkpresent"

local function compare(options)
  for name, value in pairs { width = 64, height = 64, warmup = 2, frames = not options.seconds and 4 or nil } do
    options[name] = options[name] or value
  end
  return vkp.compare(options)
end

describe("compare", function()
  it("tries entries of support.formats", function()
    local setup <close> = assert(vkp.open { width = 64, height = 64 })
    local formats = setup.surface:support().formats
    for _, tried in ipairs { formats, formats[2] } do
      local rows = assert(vkp.compare { format = tried, present_mode = "fifo", frames = 2, warmup = 0 })
      for index, pair in ipairs(tried[1] and tried or { tried }) do
        assert.same(pair, { format = rows[index].format, color_space = rows[index].color_space })
      end
    end
  end)

  it(
    "times each combination on a swapchain with those settings, after a warm-up that is not counted",
    function()
      local rows = assert(compare {
        present_mode = { "fifo", "MAILBOX" },
        min_image_count = { 4, 5 },
        format = "b8g8r8a8_unorm",
        frames_in_flight = { 1, 3 },
        clipped = false,
      })
      local created, seen = layer.calls("vkCreateSwapchainKHR"), {}
      for index, row in ipairs(rows) do
        seen[index] = ("%s %d %d"):format(row.present_mode, row.min_image_count, row.frames_in_flight)
        local call = created[#created - #rows + index]
        assert.same({ row.present_mode, row.min_image_count }, { call.present_mode, call.min_image_count })
        assert.same({ "b8g8r8a8_unorm", "b8g8r8a8_unorm", false }, { row.format, call.format, call.clipped })
        assert.same({ true, 4 }, { row.supported, row.frames })
        local time = row.frame_time
        assert.is_true(
          row.fps > 0
            and 0 < time.p50
            and time.p50 <= time.p95
            and time.p95 <= time.p99
            and time.p99 <= time.max
        )
      end
      assert.equal(
        "fifo 4 1,fifo 4 3,fifo 5 1,fifo 5 3,mailbox 4 1,mailbox 4 3,mailbox 5 1,mailbox 5 3",
        table.concat(seen, ",")
      )
      assert.equal(8 * (2 + 4), layer.count("vkQueuePresentKHR"))
      assert.equal(0, vkp.objects().window)
    end
  )

  it("gives the combinations turns, their medians and spread, and settings that go back in", function()
    local rows =
      assert(compare { present_mode = { "fifo", "mailbox" }, min_image_count = 5, rounds = 3, work = 0.002 })
    local modes = helpers.pluck(layer.calls("vkCreateSwapchainKHR"), "present_mode")
    assert.equal("fifo mailbox fifo mailbox fifo mailbox", table.concat(modes, " ", #modes - 5))
    assert.same({ 2, 4 }, { #rows, rows[1].frames })
    assert.is_true(
      rows[1].frame_time.mean >= 0.002 and rows[1].spread.fps > 0 and rows[1].cpu > 0 or helpers.is_windows
    )
    local setup <close> = assert(vkp.open(rows[1].settings))
    assert.same(
      { "fifo", 5 },
      { setup.swapchain:config().present_mode, setup.swapchain:config().min_image_count }
    )
    assert(setup.swapchain:configure(rows[2].settings))
    assert.equal("mailbox", setup.swapchain:config().present_mode)
  end)

  it("leads with what the display showed, and advises #posix #x11", function()
    layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60, display_deadline = 0.002 }
    local rows = assert(vkp.compare {
      width = 32,
      height = 32,
      present_mode = "fifo",
      pacing = { "none", "low_latency" },
      frames = 10,
    })
    assert.near(0.003, rows[2].display.latency.p50, 0.001)
    local shown = command.assert_readable(tostring(rows))
    assert.matches("^present mode +pacing +images +latency .*\nfifo +low_latency +%d +[23]%.%d ", shown)
    assert.matches("^Least latency: fifo, low_latency pacing, at [23]", rows.advice[1])
    assert.matches("driver is software", shown)
    local svg = require("vkpresent.cli.chart").draw(rows, "", "")
    assert.matches("latency at the display", svg)
    assert.equal(9, select(2, svg:match('points="(.-)"'):gsub(",", "")))
  end)

  it("tries every ordinary present mode by default", function()
    layer.fake { present_modes = { "mailbox", 1000999000, "shared_demand_refresh", "fifo" } }
    assert.same({ "mailbox", "fifo" }, helpers.pluck(assert(compare {}), "present_mode"))
  end)

  it("gives a combination that is not supported a row that says why", function()
    layer.fake { present_modes = { "fifo" }, min_image_count = 4, max_image_count = 5 }
    local rows = assert(
      compare { present_mode = { "VK_PRESENT_MODE_MAILBOX_KHR", "fifo" }, min_image_count = { 4, 2, 6 } }
    )
    assert.same({ false, false, false, true, false, false }, helpers.pluck(rows, "supported"))
    assert.equal("mailbox", rows[1].present_mode)
    assert.matches("mailbox.*fifo", rows[1].reason)
    assert.matches("at least 4", rows[5].reason)
    assert.matches("at most 5", rows[6].reason)
    assert.is_nil(rows[5].fps)
    local shown = command.assert_readable(tostring(rows))
    assert.matches("at least 4.*not latency", shown)
  end)

  it("keeps each reason on one line, and its table within the width", function()
    local long = "a2b10g10r10_unorm_pack32"
    layer.fake {
      instance_extensions = { "VK_EXT_swapchain_colorspace" },
      formats = { long, { "b8g8r8a8_unorm", "display_p3_nonlinear" } },
      present_modes = { "fifo", "fifo_relaxed" },
    }
    local rows = assert(compare {
      present_mode = "fifo_relaxed",
      color_space = "srgb_nonlinear",
      format = { long, "b8g8r8a8_unorm", "r8_unorm" },
    })
    assert.matches("^[^\n]*display_p3_nonlinear[^\n]*$", rows[2].reason)
    assert.matches("does not offer r8_unorm, only " .. long, rows[3].reason)
    assert.matches("not supported %[2%]\n.*\n%[2%]  the surface", command.assert_readable(tostring(rows)))
  end)

  it("times what draw does, for as long as asked, and tells its progress", function()
    local fractions = {}
    local rows = assert(compare {
      present_mode = { "mailbox", "mailbox" },
      seconds = 0.05,
      draw = function(frame)
        helpers.sleep(0.01)
        return frame:clear(0, 0, 0)
      end,
      progress = function(fraction)
        assert.is_true(fraction >= (fractions[#fractions] or 0))
        fractions[#fractions + 1] = fraction
      end,
    })
    assert.is_true(rows[1].frame_time.p50 > 0.009 and rows[1].frames >= 2 and rows[1].frames <= 6)
    assert.same({ 0, 1 }, { fractions[1], fractions[#fractions] })
  end)

  it("raises for misuse before it times anything", function()
    for pattern, options in pairs {
      ["did you mean 'warmup'"] = { warm_up = 1 },
      ["did you mean 'present_mode'"] = { present_modes = { "fifo" } },
      ["did you mean 'mailbox'"] = { present_mode = { "fifo", "mailbx" } },
      ["'frames' must be an integer"] = { frames = 1.5 },
      ["'seconds' must be a number"] = { seconds = 0 / 0 },
      ["'draw' must be a function"] = { draw = "bars" },
      ["'format' must be a value, or a list"] = { format = {} },
      ["frames_in_flight"] = { frames_in_flight = { 1, 9 } },
      ["limit of 1024"] = {
        format = { ("x"):rep(33):byte(1, -1) },
        min_image_count = { ("x"):rep(32):byte(1, -1) },
      },
    } do
      assert.error_matches(function()
        compare(options)
      end, pattern, 1, true)
    end
    assert.equal(0, layer.count("vkQueuePresentKHR"))
    assert.equal(0, vkp.objects().window)
  end)

  it("leaves nothing behind when draw raises, and returns the world's failures", function()
    assert.error_matches(function()
      compare { draw = error }
    end, "")
    assert.equal(0, vkp.objects().window)
    assert.equal("no_gpu", select(3, compare { gpu = "no such GPU" }))
    layer.fail("vkCreateSwapchainKHR", "out_of_device_memory", { nth = 2, times = math.huge })
    assert.equal("out_of_device_memory", select(3, compare {}))
  end)
end)

describe("advice", function()
  local function row(mode, pacing, latency, cpu, more)
    local times = { p50 = 0.016, p99 = more and more.p99 or 0.017 }
    local display = latency and { latency = { p50 = latency }, interval = times, refresh = 1 / 60 }
    local made = { supported = true, present_mode = mode, pacing = pacing, cpu = cpu, fps = 60 }
    made.display, made.frame_time = display, times
    return require("vkpresent.util.options").merge(made, more or {})
  end

  local function advise(...)
    local circumstances = { monitor_rate = 60, method = {} }
    return table.concat(require("vkpresent.comparing.advice")({ ... }, circumstances), "\n")
  end

  it("names the best for each, and recommends what does not take a core", function()
    local advice = advise(
      row("fifo", "none", 0.067, 0.01, { p99 = 0.033 }),
      row("mailbox", "none", 0.001, 0.94),
      row("fifo", "low_latency", 0.004, 0.06, { p99 = 0.033 })
    )
    assert.matches(
      "^Least latency: mailbox, no pacing, at 1.0 ms.\n[^\n]* a core: fifo, low_latency pacing, at 4.0 ms.\n",
      advice
    )
    assert.matches("Smoothest: mailbox.*\nLeast power: fifo, no pacing, at 1%% of a core", advice)
    assert.matches('{ present_mode = "fifo", pacing = "low_latency" }.*work = ', advice)
    assert.not_matches("ran free", advice)
  end)

  it("calls a difference within the noise a tie", function()
    local function spread(latency)
      return { spread = { latency = latency, cpu = 0, unevenness = 0 } }
    end
    local function latency_with(noise)
      return advise(row("fifo", "none", 0.020, 0, noise), row("mailbox", "none", 0.023, 0, noise)):match "[^\n]*"
    end
    assert.matches("a tie", latency_with(nil))
    assert.matches("a tie", latency_with(spread(0.004)))
    assert.matches(": fifo,", latency_with(spread(0.002)))
    local steady, noisy =
      row("fifo", "none", 0.02, 0, spread(0)), row("mailbox", "none", 0.02, 0, spread(0.004))
    assert.matches("latency moved by up to 4.0 ms", advise(steady, noisy))
  end)

  it("lets no noise choose between tied setups, and names those outside a wide tie", function()
    for _, noise in ipairs { -0.0004, 0.0004 } do
      local function noisy(mode, pacing)
        return row(mode, pacing, 0.018 + noise, 0.02 + noise, { p99 = 0.017 + noise })
      end
      local advice = advise(
        row("fifo", "none", 0.067, 0.02),
        noisy("mailbox", "low_latency"),
        noisy("mailbox", "display"),
        noisy("immediate", "none"),
        row("fifo", "low_latency", 0.018, 0.02)
      )
      assert.matches("^Least latency: a tie between all but %(fifo, no pacing%)", advice)
      assert.matches('"fifo", pacing = "low_latency" }. It wins a tie as every driver offers fifo', advice)
      advice = advise(noisy("fifo", "display"), row("fifo", "low_latency", 0.018, 0.02))
      assert.matches('"display" }. It wins a tie only by being tried first', advice)
    end
  end)

  it("gives a tie to a mode that does not tear, and then to the smoothest, and warns of tearing", function()
    local tearing, uneven =
      row("immediate", "none", nil, 0.1), row("mailbox", "none", nil, 0.1, { p99 = 0.03 })
    assert.matches(
      'all round: { present_mode = "fifo" }. It wins a tie as it is smoother.\n',
      advise(tearing, uneven, row("fifo", "none", nil, 0.11))
    )
    assert.matches('"immediate" }. That mode can tear', advise(tearing, row("fifo", "none", nil, 0.9)))
  end)

  it("says what it cannot know, when fifo runs free, and what to try", function()
    local advice = advise(row("fifo", "none", nil, 1, { fps = 1998 }), row("mailbox", "none", nil, 1))
    assert.matches("^Latency is not known.*fifo ran free, at 1998.*try pacing.*rounds = 3", advice)
  end)
end)
