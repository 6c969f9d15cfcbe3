local checking = require "spec.cli.checking"
local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local check, meddling = checking.run, checking.meddling

local function simulate(more)
  layer.fake {
    type = "discrete_gpu",
    refresh_rate = 60,
    display_deadline = 0.002,
    present_modes = { "immediate", "mailbox", "fifo", "fifo_relaxed" },
    extensions = { "VK_GOOGLE_display_timing" },
    without_extensions = { "VK_EXT_swapchain_maintenance1", "VK_KHR_swapchain_maintenance1" },
    quiet = true,
  }
  layer.fake(more or {})
end

describe("vkpresent check #posix #x11", function()
  for runs, tag in pairs { [1] = "", [20] = " #slow" } do
    it(("finds nothing wrong with a healthy display in %d runs%s"):format(runs, tag), function()
      for run = 1, runs do
        simulate { refresh_rate = ({ 30, 60, 75, 120, 144 })[run % 5 + 1], gpu_time = run % 4 * 0.0007 }
        local ids, texts, report = check()
        assert.same({ "" }, { ids, texts.software_driver, texts.busy }, require("dkjson").encode(texts))
        for _, step in ipairs {
          "fifo",
          "mailbox",
          "display_timing",
          "pacing",
          "half_rate",
          "present_at",
          "resize",
          "fullscreen",
          "validation",
        } do
          assert.is_string(texts[step], step)
        end
        assert.same({ "display_timing" }, report.timing_sources)
        assert.matches("present_wait.*fifo_latest_ready", texts.not_on_offer)
      end
    end)
  end

  it("says in words that fifo runs free on Xvfb, and that the driver is software", function()
    -- This is the real clock, and check rightly declines to judge while other specs keep the machine busy.
    local result = helpers.wait_until(function()
      local tried = command.run { "check", "--only", "mailbox,fifo", "--width", "64", "--height", "64" }
      return not tried.stdout:find("Cannot judge") and tried, tried.stdout
    end, "a verdict", 120)
    assert.matches(
      "^vkpresent [%d.]+ on xlib\n.*\nNotes\n +software_driver .*\nFaults\n +fifo_runs_free +fifo runs free.*Xvfb.*\n1 fault",
      command.assert_readable(result.stdout)
    )
    assert.equal(1, result.status)
  end)

  it("has in its JSON all that info has", function()
    local report = select(3, check("machine"))
    for key, value in pairs(command.json { "info", "--json", "--width", "64", "--height", "64" }) do
      assert.same(value, report[key], key)
    end
  end)

  local CAUSES = {
    { "fifo_stalls not_tried", "mailbox works here", "mailbox,fifo,fifo_relaxed", { covered = true } },
    {
      "rate_differs",
      "every 25.0 ms, where 60 Hz",
      "fifo,fifo_relaxed",
      { refresh_rate = 40, monitor_rate = 60 },
    },
    { "rate_differs", "every 6.9 ms, where 60 Hz", "fifo", { refresh_rate = 144, monitor_rate = 60 } },
    { "fifo_uneven", "only %d+%%", "fifo", { gpu_time = 0.025 } },
    { "source_silent", "display_timing is on offer", "display_timing", { silent_display = true } },
    {
      "no_timing_source",
      "on a timer",
      "wayland,present_timing,display_timing,present_wait",
      { extensions = false },
    },
    { "pacing_fails", "33.3 ms", "pacing", { gpu_time = 0.03 } },
    { "half_rate_fails", "50.0 ms", "half_rate", { gpu_time = 0.045 } },
    { "present_at_fails", "shown at the nearest refresh", "present_at", { gpu_time = 0.1 } },
    { "resize_fails", "stayed at 64x64 in a window of 186x186", "resize", { current_extent = { 64, 64 } } },
    { "fullscreen_fails", "stayed at 64x64", "fullscreen", { current_extent = { 64, 64 } } },
    { "not_tried", "transfer_src", "readback", { supported_usage = { "color_attachment" } } },
    { "mode_stalls fifo_stalls not_tried", "a frame takes 0.5 s", "mailbox,fifo,resize", { gpu_time = 0.5 } },
    { "not_tried", "not on offer", "mailbox", { present_modes = { "fifo" } } },
    { "mode_overridden", "mailbox runs as fifo.*VK_LAYER_MEDDLING_limiter", "mailbox", meddle = "fifo" },
    { "fifo_runs_free", "VK_LAYER_MEDDLING_limiter", "fifo", { gpu_time = 0.001 }, meddle = "immediate" },
    {
      "fifo_runs_free",
      "software driver copies",
      "fifo",
      { gpu_time = 0.001, type = "cpu" },
      meddle = "immediate",
    },
    { "readback_fails", "b8g8r8a8_srgb.*204, 140, 89 came back as", "readback", meddle = "blank" },
  }
  for _, cause in ipairs(CAUSES) do
    local expected, pattern, only, fakes = table.unpack(cause)
    it(("finds %s in %s"):format(expected, only), function()
      simulate(fakes)
      local ids, texts = check(only, cause.meddle and meddling(cause.meddle))
      assert.equal(expected, ids)
      assert.matches(pattern, texts[ids:match("%S+")])
    end)
  end

  it("holds each source against the best, and says which disagrees", function()
    local sources = "display_timing,present_wait"
    simulate { extensions = { "VK_GOOGLE_display_timing", "VK_KHR_present_id", "VK_KHR_present_wait" } }
    local ids, texts = check(sources)
    assert.equal("", ids)
    assert.matches("present_wait agrees", texts.present_wait)
    layer.fake { timing_error = -0.006 }
    ids, texts = check(sources)
    assert.equal("source_disagrees", ids)
    assert.matches("latency of [%d.]+ ms, and display_timing [%d.]+ ms", texts.source_disagrees)
  end)

  it("names a variable that replaces the mode", function()
    local ids, texts = check("machine", { MESA_VK_WSI_PRESENT_MODE = "immediate" })
    assert.equal("mode_overridden", ids)
    assert.matches("^MESA_VK_WSI_PRESENT_MODE=immediate", texts.mode_overridden)
  end)

  it("passes on what validation says, or says that it is not installed", function()
    layer.excuse("VUID-VkFenceCreateInfo-flags-parameter")
    simulate()
    assert.matches("vkCreateFence", select(2, check("validation", meddling("invalid"))).validation_fails)
    local without =
      { VK_LAYER_PATH = helpers.build .. "/spec/layers", VK_INSTANCE_LAYERS = "VK_LAYER_VKPRESENT_fake" }
    assert.matches(
      "validation, as its layer is not installed",
      select(2, check("validation", without)).not_tried
    )
  end)

  it("names failures, and says what they keep it from trying", function()
    local ids, texts, report = check(nil, command.NO_DISPLAY)
    assert.same({ "cannot_present not_tried", "no_display" }, { ids, report.no_surface.code })
    assert.matches("fifo, .*pacing, .* as nothing can be presented", texts.not_tried)
    assert.matches(
      "Vulkan driver",
      select(2, check(nil, { VK_DRIVER_FILES = "/none", VK_ICD_FILENAMES = "/none" })).cannot_present
    )
    simulate()
    layer.fail("vkQueuePresentKHR", "device_lost", { nth = 5 })
    assert.matches("fifo failed: .*device_lost", select(2, check("fifo")).step_failed)
  end)

  it("goes on after a crash, and tells nobody's name", function()
    simulate()
    local host, user =
      process.output({ "uname", "-n" }):match("%S+"), process.output({ "id", "-un" }):match("%S+")
    local words = ("/srv/Ada Byron/x.so of ada (%s) at %s, not nevada, in ...yron/lua/y.lua"):format(
      user,
      host
    )
    local env = {
      LAST_WORDS = words,
      MANGOHUD_CONFIG = words,
      HOME = "/srv/Ada Byron/",
      USER = "Ada",
      XDG_CACHE_HOME = helpers.temp_dir(),
    }
    local ids, texts, report = check("immediate,fifo", meddling("crash", env))
    local cleaned = "~/x.so of USER (USER) at HOST, not nevada, in y.lua"
    assert.same({ "step_crashed", cleaned }, { ids, report.variables.MANGOHUD_CONFIG })
    assert.matches(
      "immediate crashed while presenting, with signal 6. It printed: " .. cleaned,
      texts.step_crashed,
      1,
      true
    )
    assert.matches("waits for the display", texts.fifo)
    assert.not_matches("Byron", require("dkjson").encode(report))
  end)

  it("takes a present that never returns for a stall #slow", function()
    simulate()
    local ids, texts = check("immediate,fifo", meddling("hang"), "--timeout", "4")
    assert.equal("mode_stalls", ids)
    assert.matches("never returned", texts.mode_stalls)
    assert.matches("waits for the display", texts.fifo)
  end)

  it("ends a step that hangs, and goes on", function()
    local display, server = screen.start_x_server()
    server:signal("STOP")
    local ids, texts = check("fifo", { DISPLAY = display }, "--timeout", "0.3")
    server:signal("CONT")
    assert.equal("step_hung step_hung", ids)
    assert.matches("ended after 0.3 s", texts.step_hung)
  end)

  it("leaves the screen saver on after a crash in fullscreen", function()
    local env = { DISPLAY = screen.start_x_server { "-s", "7", "-screen", "0", "1024x256x24" } }
    assert.equal("step_crashed", (check("fullscreen", meddling("crash-when-large", env))))
    local ask =
      'local core = require "vkpresent.core" core.monitors() print(core.internal.x11_server().screen_saver[1])'
    assert.equal("420\n", process.run_lua(ask, { env = { DISPLAY = env.DISPLAY } }).stdout)
  end)

  it("stops at Escape, and at Ctrl-C with no window left", function()
    local function window_id()
      return process
        .run({ "xdotool", "search", "--onlyvisible", "--name", "vkpresent check: pacing" }).stdout
        :match("%d+")
    end
    local child = checking.start("pacing,resize")
    screen.xdotool("windowactivate", "--sync", helpers.wait_until(window_id), "key", "Escape")
    local ids, texts = checking.read(child:wait())
    assert.same(
      { "not_tried not_tried", "Not tried: resize, as the window was closed." },
      { ids, texts.not_tried }
    )
    child = checking.start("pacing")
    helpers.wait_until(window_id)
    child:signal("INT")
    assert.equal(130, child:wait().status)
    helpers.wait_until(function()
      return not window_id()
    end)
  end)

  it("does not blame the desktop for what a busy machine may have caused #slow", function()
    local stop = process.take_every_core()
    local ids, texts = check("fifo", meddling("stutter"))
    stop()
    assert.equal("unsure", ids)
    assert.matches("busy.*fifo is uneven", texts.unsure)
    assert.matches("other programs took", texts.busy)
  end)

  it("writes a report that plan reads, with its faults and its sources", function()
    simulate { refresh_rate = 40, monitor_rate = 60, name = "Quick" }
    local written = checking.start("fifo,wayland,present_timing,display_timing,present_wait"):wait().stdout
    assert.equal("Quick", assert(vkp.parse_report(written))[1].gpu)
    local shown = command.output({ "plan", "-", "--pacing", "low_latency" }, { stdin = written })
    assert.matches(
      "^Yes: [^\n]*surface.\n.*check found: The rate is not.*saw display_timing work; pacing aims",
      shown
    )
  end)
end)

describe("vkpresent check", function()
  it(
    "finds that weston's rate is not the one announced, and that a variable frees fifo #wayland #weston",
    function()
      local _, env = screen.start_weston()
      local _, texts = check("fifo", env)
      assert.is_string(texts.rate_differs or texts.unsure)
      env.MESA_VK_WSI_PRESENT_MODE = "mailbox"
      assert.matches("MESA_VK_WSI_PRESENT_MODE=mailbox: unset", select(2, check("fifo", env)).fifo_runs_free)
    end
  )

  it("finds XWayland, and only there #kde", function()
    local env = helpers.on_xwayland()
    assert.equal("xwayland", (check("machine", env)))
    assert.equal("", (check("machine")))
  end)
end)
