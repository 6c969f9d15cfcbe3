local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local terminal = require "spec.cli.terminal"
local vkp = require "vkpresent"

local function small(name, ...)
  return { name, "--width", "120", "--height", "80", "--no-decorated", ... }
end

local pixel = pictures.rgb

describe("vkpresent show #posix", function()
  it("presents as many frames as asked, and saves the last", function()
    local path = helpers.temp_dir() .. "/shot.png"
    local shown =
      command.output(small("show", "pacing", "--frames", "4", "--screenshot", path, "--present-mode", "fifo"))
    assert.matches("^pacing | fifo | b8g8r8a8_srgb .* of 120x80\n4 frames", command.assert_readable(shown))
    assert.equal(4, layer.count("vkQueuePresentKHR"))
    assert.is_false(layer.last("vkCreateSwapchainKHR").clipped)
    assert.same({ 255, 255, 255 }, pixel(assert(vkp.load_png(path)), 3 * 12 + 6, 5))
  end)

  it("fits a PNG in the window without changing its shape", function()
    local dir = helpers.temp_dir()
    assert(vkp.save_png(dir .. "/tall", { width = 1, height = 2, data = "\255\0\0\255\0\0\255\255" }))
    command.output(small("show", "tall", "--screenshot", "shot.png"), { cwd = dir })
    local shot = assert(vkp.load_png(dir .. "/shot.png"))
    assert.same(
      { { 0, 0, 0 }, { 255, 0, 0 }, { 0, 0, 255 }, { 0, 0, 0 } },
      { pixel(shot, 39, 0), pixel(shot, 40, 0), pixel(shot, 79, 79), pixel(shot, 80, 79) }
    )
  end)

  it("shrinks a PNG without moiré, over checks on which black and white both show", function()
    local dir = helpers.temp_dir()
    local image = pictures.new(363, 242, function(x, y)
      return y > 120 and { 0, 0, 0, 0 } or x % 2 == 0 and pictures.BLACK or pictures.WHITE
    end)
    assert(vkp.save_png(dir .. "/fine.png", image))
    command.output(small("show", "fine.png", "--screenshot", "shot.png"), { cwd = dir })
    local shot, greys = assert(vkp.load_png(dir .. "/shot.png")), {}
    for x = 1, 118 do
      assert.near(188, pixel(shot, x, 10)[1], 2)
      greys[pixel(shot, x, 70)[1]] = true
    end
    assert.same({ [144] = true, [176] = true }, greys)
  end)

  it("opens a PNG or a shader that is dropped on it, and keeps its picture after a bad file #x11", function()
    local dir = helpers.temp_dir()
    assert(vkp.save_png(dir .. "/a b.png", pictures.plain(3, 2, pictures.RED)))
    helpers.write_file(dir .. "/green.glsl", "void mainImage(out vec4 c, vec2 p) { c = vec4(0, 1, 0, 1); }")
    helpers.write_file(dir .. "/broken.glsl", "void mainImage(")
    local words = small(
      "show",
      "--title",
      "target",
      "--fps",
      "30",
      "--no-overlay",
      "--gpu",
      "gone,",
      "--monitor",
      "gone,1"
    )
    local child = process.start({ "lua5.4", "bin/vkpresent", table.unpack(words) }, process.with_preloads())
    local id = tonumber(screen.xdotool("search", "--sync", "--onlyvisible", "--name", "^target"))
    for _, case in ipairs {
      { { dir, dir .. "/a b.png" }, 1, 0, 0 },
      { { dir .. "/green.glsl" }, 0, 1, 0 },
      { { dir .. "/broken.glsl" }, 0, 1, 0 },
    } do
      screen.drop(id, case[1]):wait()
      screen.wait_for(id, function(shot)
        return screen.is_color(shot, 60, 40, table.unpack(case, 2))
      end)
    end
    process.output { "wmctrl", "-i", "-c", id }
    local result = child:wait()
    assert.same({ 0, "green.glsl" }, { result.status, result.stdout:match("%S+") })
    assert.matches("broken.glsl", result.stderr)
  end)

  it("still shows a PNG where the swapchain allows only blit", function()
    local dir = helpers.temp_dir()
    assert(vkp.save_png(dir .. "/a.png", pictures.plain(3, 2, pictures.RED)))
    local words = small("show", "a.png", "--usage", "transfer_dst,transfer_src", "--screenshot", "b.png")
    command.output(words, { cwd = dir })
    pictures.assert_plain(pictures.RED, assert(vkp.load_png(dir .. "/b.png")))
  end)

  local function shader_of(color)
    return "void mainImage(out vec4 color, in vec2 position) {\n  color = vec4(" .. color .. ", 1);\n}\n"
  end

  it("reloads a shader when its file changes, and keeps the last good one after a mistake #x11", function()
    local path = helpers.write_file(helpers.temp_dir() .. "/live.glsl", shader_of "1, 0, 0")
    local child = command.start(small("show", path, "--title", "live", "--fps", "30"))
    local window = helpers.wait_until(function()
      return tonumber(
        process.run({ "xdotool", "search", "--onlyvisible", "--name", "^live: live.glsl" }).stdout
      )
    end, "the window")
    local function wait_for(...)
      local color, presents = { ... }, layer.count("vkQueuePresentKHR")
      screen.wait_for(window, function(shot)
        return layer.count("vkQueuePresentKHR") > presents + 3
          and screen.is_color(shot, 60, 40, table.unpack(color))
      end)
    end
    wait_for(1, 0, 0)
    helpers.write_file(path, shader_of "0, 1, oops")
    helpers.wait_until(function()
      return helpers.read_file(child.dir .. "/stderr"):find("live.glsl:.*line 2: 'oops'")
    end, "the mistake")
    wait_for(1, 0, 0)
    os.remove(path)
    wait_for(1, 0, 0)
    helpers.write_file(path, shader_of "0, 0, 1")
    wait_for(0, 0, 1)
    child:signal("INT")
    assert.equal(1, select(2, child:wait().stderr:gsub("oops", "")))
  end)

  it("fails for a shader that is wrong from the start, or missing", function()
    local path = helpers.write_file(helpers.temp_dir() .. "/bad.glsl", shader_of "oops")
    for file, complaint in pairs { [path] = "line 2: 'oops'", ["/none/a.glsl"] = "cannot read /none/a.glsl" } do
      local result = command.run(small("show", file))
      assert.equal(1, result.status)
      assert.matches(complaint, result.stderr)
    end
  end)

  it("fails for a file that it cannot read or write", function()
    for _, words in ipairs { small("show", "/none/a.png"), small("show", "--screenshot", "/none/a.png") } do
      local result = command.run(words)
      assert.equal(1, result.status)
      assert.matches("/none/a.png", result.stderr)
    end
  end)

  it("ends after --seconds, and quietly on Ctrl-C", function()
    assert.matches("^bars", command.output(small("show", "--seconds", "0.05")))
    layer.clear_calls()
    local child = command.start(small("show", "--fps", "50"))
    helpers.wait_until(function()
      return layer.count("vkQueuePresentKHR") > 1
    end, "frames")
    child:signal("INT")
    assert.equal(130, child:wait().status)
    assert.not_matches("interrupted", child:wait().stderr)
    assert.same({}, layer.live(child.pid))
  end)

  it("changes the setup by keys, and says so in its title #x11", function()
    local child = command.start(small("show", "--title", "keys", "--fps", "30", "--present-mode", "fifo"))
    local window = helpers.wait_until(function()
      return process.run({ "xdotool", "search", "--onlyvisible", "--name", "^keys: " }).stdout:match("%d+")
    end, "the window")
    local function press(key, title)
      screen.xdotool("windowactivate", "--sync", window, "key", key)
      helpers.wait_until(function()
        local shown = screen.xdotool("getwindowname", window)
        return shown:find(title), shown
      end, title)
    end
    press("m", "^keys: bars | fifo_relaxed | .* of 120x80 | [%d.]+ fps$")
    press("shift+m", "| fifo |")
    press("l", "| fifo, display pacing |")
    press("shift+l", "| fifo |")
    press("r", "| fifo, display pacing, 2 refreshes a frame |")
    press("shift+r", "| fifo |")
    press("i", "| 5 images ")
    press("f", "| b8g8r8a8_unorm ")
    -- Newer synchronization validation takes seconds over a fullscreen grid, so use the simplest picture.
    press("shift+p", "^keys: tearing ")
    press("Return", " of %d%d%d%dx%d+ ")
    press("Return", " of 120x80 ")
    press("p", "^keys: bars ")
    press("p", "^keys: grid ")
    screen.wait_for(tonumber(window), function(shot)
      return screen.is_color(shot, 0, 0, 0.06, 0.07, 0.09)
    end)
    press("o", "^keys: grid ")
    screen.wait_for(tonumber(window), function(shot)
      return screen.is_color(shot, 0, 0, 1, 0, 0)
    end)
    screen.xdotool("windowactivate", "--sync", window, "key", "e", "q")
    assert.equal(0, child:wait().status)
    assert.matches("Swapchain with.*\ngrid | fifo | b8g8r8a8_unorm.*\npresent mode +pacing", child:output())
  end)

  it("needs no display with --headless #headless", function()
    local path = helpers.temp_dir() .. "/shot.png"
    command.output(small("show", "grid", "--headless", "--screenshot", path), { env = command.NO_DISPLAY })
    assert.same({ 255, 0, 0 }, pixel(assert(vkp.load_png(path)), 119, 79))
  end)
end)

describe("vkpresent compare #posix", function()
  local function quick(...)
    layer.fake { name = command.AWKWARD, present_modes = { "fifo", "mailbox" } }
    return small("compare", "--frames", "3", "--warmup", "1", "--present-mode", "fifo,immediate,mailbox", ...)
  end

  it("prints a table, and no progress bar into a pipe #x11", function()
    local result = command.run(quick("--frames-in-flight", "1,2", "--pattern", "tearing"))
    assert.same({ 0, "" }, { result.status, result.stderr })
    command.assert_readable(result.stdout)
    assert.matches("fps +p50 +p95 +p99 +max\nfifo .* 1 +[%d.]+ .*\nimmediate .*not latency", result.stdout)
    assert.equal(4 * 4, layer.count("vkQueuePresentKHR"))
  end)

  it("shows a progress bar on a terminal, and wipes it before the table", function()
    local shown = terminal.start({ "lua5.4", command.PATH, table.unpack(quick()) }):wait().stdout
    assert.matches("\r%[#+%.+%]  66%%  mailbox.*100%%.*\r +\r[^\r]*120x80", shown)
  end)

  it("writes CSV in which no field can run as a formula", function()
    local csv = command.assert_readable(command.output(quick("--csv")), 1000)
    local rows = {}
    for line in csv:gmatch("[^\n]+") do
      local fields = {}
      for field in
        (line:gsub('"[^"]*"', function(quoted)
          return (quoted:gsub(",", ";"))
        end) .. ","):gmatch("([^,]*),")
      do
        fields[#fields + 1] = field
      end
      rows[#rows + 1] = fields
      assert.equal(#rows[1], #fields)
    end
    assert.same({ "present_mode", "fifo", "immediate", "mailbox" }, helpers.pluck(rows, 2))
    assert.matches([[^"'=A1 ""it's""]], rows[2][1])
    assert.same({ "frame_time_p50_ms", "" }, { rows[1][16], rows[3][16] })
    assert.is_true(tonumber(rows[2][16]) > 0)
  end)

  it("says beside its CSV that fifo ran free #x11", function()
    local result = command.run {
      "compare",
      "--present-mode",
      "fifo,immediate",
      "--width",
      "32",
      "--height",
      "32",
      "--frames",
      "300",
      "--rounds",
      "3",
      "--csv",
    }
    assert.matches("^vkpresent: fifo ran free", result.stderr)
  end)

  it("writes JSON, and a chart that is well-formed and to scale", function()
    local path = helpers.temp_dir() .. "/chart.svg"
    local rows = command.json(quick("--json", "--svg", path, "--title", command.AWKWARD))
    assert.same({ true, false, true }, helpers.pluck(rows, "supported"))
    assert.equal(command.AWKWARD, rows[1].gpu)
    local svg = command.assert_readable(helpers.read_file(path), 400)
    assert.matches("*/ /* &lt;b&gt;&amp; ]]", svg, 1, true)
    for words in svg:gmatch(">([^<]*)") do
      assert.not_matches("[>&]", (words:gsub("&%l+;", "")))
    end
    assert.matches("not supported", svg)
    local first, last = svg:match(
      'width="([%d.]+)" height="16.0" fill="#2166ac".*width="([%d.]+)" height="16.0" fill="#2166ac"'
    )
    assert.near(
      first * rows[3].frame_time.p50,
      last * rows[1].frame_time.p50,
      0.06 * (rows[1].frame_time.p50 + rows[3].frame_time.p50)
    )
  end)

  it("fails, with the results printed, when the chart cannot be saved or nothing is supported", function()
    local result = command.run(quick("--svg", "/dev/full"))
    assert.equal(1, result.status)
    assert.matches("mailbox", result.stdout)
    assert.matches("cannot write /dev/full", result.stderr)
    result = command.run(quick("--format", "r8_unorm"))
    assert.equal(1, result.status)
    assert.matches("r8_unorm", result.stdout)
  end)
end)
