local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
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

  it(
    "gives settings that ask for no source of timing, and take another row's cap back #posix #x11",
    function()
      layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60 }
      local rows = assert(compare { present_mode = "fifo", max_fps = { false, 30 } })
      local setup <close> = assert(vkp.open(rows[1].settings))
      local first = setup.swapchain:config()
      assert.same({ false }, { first.timing, first.timing_source, first.max_fps })
      assert(setup.swapchain:configure(rows[2].settings))
      assert.equal(30, setup.swapchain:config().max_fps)
      assert(setup.swapchain:configure(rows[1].settings))
      assert.same(first, (setup.swapchain:config()))
    end
  )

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

  it("tries refreshes for each frame, and caps #posix #x11", function()
    layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60, quiet = true }
    local rates =
      { present_mode = "fifo", pacing = "display", frames = 40, warmup = 20, refreshes_per_frame = { 1, 3 } }
    local rows = assert(compare(rates))
    assert.near(20, rows[2].display.fps, 0.1)
    assert.matches(" hold .* anim .*\nfifo +display +%d +3 ", command.assert_readable(tostring(rows)))
    local words = {
      "compare",
      "--present-mode=fifo",
      "--pacing=display",
      "--frames=20",
      "--max-fps=none,20",
      "--width=32",
    }
    assert.matches(
      'fifo +display +%d +%- .*\nfifo +display +%d +20 .*"display", max_fps = nil }',
      command.output(words)
    )
    table.move({ "--csv", "--refreshes-per-frame=auto" }, 1, 2, #words + 1, words)
    assert.matches(
      ",spread_unevenness_ms,refreshes_per_frame,max_fps,.*,auto,,false,.*,auto,20,false,0%.",
      command.output(words)
    )
  end)

  it("says first that fifo runs free, and ranks no rows that are the same timer #x11", function()
    local modes, pacings = { "immediate", "fifo" }, { "none", "display", "low_latency" }
    local rows = assert(compare { present_mode = modes, pacing = pacings, frames = 300, seconds = 0.15 })
    assert.matches("^fifo ran free", rows.advice[1])
    assert.same({ [3] = 2, [4] = 1, [5] = 2, [6] = 2 }, helpers.pluck(rows, "same_as"))
    local shown = command.assert_readable(tostring(rows))
    assert.matches("%[2%]\n\n.*%[2%]  ran the same way as row 2", shown)
    assert.not_matches('"immediate"', shown)
  end)

  it("says that the machine is busy while other programs take every core #posix", function()
    local stop = process.take_every_core()
    local rows = compare { present_mode = { "fifo", "mailbox" } }
    stop()
    assert.matches("The machine was busy", tostring(rows))
  end)

  -- Each frame does up to 4 ms of work, and one in 30 has an accident.
  local function noisy_advice(seed, options)
    layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60, quiet = true }
    math.randomseed(seed)
    options.width, options.height, options.present_mode, options.warmup = 16, 16, "fifo", 30
    function options.draw(frame)
      local ends = vkp.time() + math.random() * (math.random(30) == 1 and 0.04 or 0.004)
      while vkp.time() < ends - 1e-6 do
        vkp.poll(ends - vkp.time())
      end
      return frame:clear(0, 0, 0)
    end
    return table.concat(assert(vkp.compare(options)).advice, " ")
  end

  for runs, tag in pairs { [2] = "", [20] = " #slow" } do
    it(("is not fooled by noise in %d runs #posix #x11%s"):format(runs, tag), function()
      local formats = { "b8g8r8a8_srgb", "b8g8r8a8_unorm" }
      for seed = 1, runs do
        local pacing = ({ "none", "display", "low_latency" })[seed % 3 + 1]
        assert.matches("^The rows are level", noisy_advice(seed, { pacing = pacing, format = formats }))
        local advice = noisy_advice(seed, { pacing = { "none", "display" }, format = formats })
        assert.matches('all round: { present_mode = "fifo", pacing = "display" } with .* are level', advice)
      end
    end)
  end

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
    assert.matches(helpers.is_wayland and "at least 4" or "at least 4.*not latency", shown)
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
  local merge = require("vkpresent.util.options").merge

  local function row(mode, pacing, latency, cpu, more)
    local made =
      merge({ supported = true, present_mode = mode, pacing = pacing, cpu = cpu, fps = 60 }, more or {})
    made.frame_time = { p50 = 0.016, p99 = made.p99 or 0.017 }
    made.display = latency and { latency = { p50 = latency }, interval = made.frame_time, refresh = 1 / 60 }
    if latency then
      made.display.fps, made.display.animation_error = made.fps, { p95 = made.error or 0 }
    end
    return made
  end

  local function advise(rows, circumstances)
    circumstances = merge({ method = {} }, circumstances or {})
    return table.concat(require("vkpresent.comparing.advice")(rows, circumstances), "\n")
  end

  it("names the best for each, and recommends what does not take a core", function()
    local advice = advise {
      row("fifo", "none", 0.067, 0.01, { p99 = 0.033 }),
      row("mailbox", "none", 0.001, 0.94),
      row("fifo", "low_latency", 0.004, 0.06, { p99 = 0.033 }),
    }
    assert.matches(
      "^Least latency: mailbox, no pacing, at 1.0 ms.\n[^\n]* a core: fifo, low_latency pacing, at 4.0 ms.\n",
      advice
    )
    assert.matches("Smoothest: mailbox.*\nLeast power: fifo, no pacing, at 1%% of a core", advice)
    assert.matches('{ present_mode = "fifo", pacing = "low_latency" }.*work = ', advice)
    assert.not_matches("ran free", advice)
  end)

  it("calls rows level unless they differ by more than their spreads", function()
    local function verdict(more, circumstances)
      return advise(
        { row("fifo", "none", 0.02, 0.24, more), row("mailbox", "none", 0.03, 0.26, more) },
        circumstances
      )
    end
    assert.matches("^Least latency: fifo,", verdict { spread = { latency = 0.004 } })
    assert.matches("^The rows are level", verdict { spread = { latency = 0.006 } })
    assert.matches("^The rows are level", verdict { spread = { latency = 0.00499 } })
    assert.matches("^The rows are level", verdict { spread_within = { latency = 0.006 } })
    assert.matches("^The machine was busy[^\n]*\nThe rows are level", verdict({}, { busy = 0.5 }))
    local of_rounds = verdict({ spread = { latency = 0.004 } }, { method = { rounds = 3 } })
    assert.matches("latency moved by up to 4.0 ms", of_rounds)
  end)

  it("takes neither a few accidents nor a pacer's luck for a difference", function()
    local function verdict(pacing, latency, missed)
      local unlucky = row("mailbox", pacing, latency, 0.02, { fps = 60 - missed })
      unlucky.display.missed = missed
      return advise { row("fifo", pacing, 0.0066, 0.02), unlucky }
    end
    assert.matches("^The rows are level", verdict("low_latency", 0.0085, 0))
    assert.matches("^Least latency: fifo", verdict("low_latency", 0.015, 0))
    assert.matches("^The rows are level", verdict("display", 0.04, 9))
    assert.matches("^Least latency: fifo", verdict("none", 0.04, 9))
    assert.matches("^Set aside", verdict("display", 0.04, 28))
  end)

  it("lets facts choose among level rows, and leaves the rest to the reader", function()
    for _, noise in ipairs { -0.0004, 0.0004 } do
      local function noisy(mode, pacing)
        return row(mode, pacing, 0.018 + noise, 0.02 + noise, { p99 = 0.017 + noise })
      end
      local slow, steady = row("fifo", "none", 0.067, 0.02), row("fifo", "low_latency", 0.018, 0.02)
      local advice = advise { slow, noisy("mailbox", "display"), noisy("immediate", "none"), steady }
      assert.matches("^Least latency: 3 are level", advice)
      assert.matches('"fifo", pacing = "low_latency" }. Another mode is level with it', advice)
      advice = advise { slow, noisy("fifo", "display"), steady }
      assert.matches(
        '"fifo" } with { pacing = "display" } or { pacing = "low_latency" }, which are level',
        advice
      )
    end
  end)

  it("weighs tearing, animation error, evenness, the rate and then power", function()
    local function best(a, b)
      return advise({ a, b }):match("The best all round: ([^\n]*)")
    end
    local function fifo(cpu, more)
      return row("fifo", "display", 0.01, cpu, more)
    end
    local function mailbox(cpu, more)
      return row("mailbox", "display", 0.01, cpu, more)
    end
    assert.matches("fifo", best(row("immediate", "display", 0.01, 0), fifo(0.2, { error = 0.01 })))
    assert.matches("mailbox", best(fifo(0, { error = 0.01 }), mailbox(0.2, { p99 = 0.03 })))
    assert.matches("mailbox", best(fifo(0, { p99 = 0.03 }), mailbox(0.2)))
    assert.matches("mailbox", best(fifo(0, { refreshes_per_frame = 2, fps = 30 }), mailbox(0.2)))
    assert.matches("mailbox", best(fifo(0.2), mailbox(0)))
    assert.matches('"immediate".* That mode can tear', best(row("immediate", "none", 0.01, 0.1), fifo(0.9)))
  end)

  it("never calls a row that drops frames the best or the smoothest", function()
    local dropping = row("mailbox", "display", 0.002, 0.01, { fps = 32 })
    local advice = advise { dropping, row("fifo", "display", 0.016, 0.1, { p99 = 0.03 }) }
    assert.matches("^Set aside, for not keeping up: mailbox, at 32 frames a second.\n", advice)
    assert.not_matches("\n.*mailbox", advice)
    advice = advise({ dropping, row("fifo", "display", 0.016, 0.1, { fps = 35 }) }, { busy = 0.6 })
    assert.matches("^The machine was busy.*None is recommended", advice)
  end)

  it("says what it cannot know, and what to try", function()
    local advice = advise { row("fifo", "none", nil, 1), row("mailbox", "none", nil, 1) }
    assert.matches("^The rows are level.*\nLatency is not known.*try pacing.*rounds = 3", advice)
  end)
end)
