-- A process that is not as usual: forked, with descriptors closed, in another locale, or with another line editor.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local terminal = require "spec.cli.terminal"

local function printed(source, options)
  local result = process.run_lua('local vkp = require "vkpresent" ' .. source, options)
  assert.equal(0, result.status, result.stdout .. result.stderr)
  return result.stdout
end

describe("a forked child #posix", function()
  -- What the child must leave alone would count as leaked.
  local OPTIONS = { env = { ASAN_OPTIONS = "detect_leaks=0" }, timeout = 30 }
  local FORK = [[
    local tricks = require "process_tricks"
    io.stdout:setvbuf "no"
    local setup = assert(vkp.open { width = 64, height = 48 })
    local function draw() for frame in setup.swapchain:frames { count = 3 } do frame:clear(1, 0, 0) end end
    draw()
    local child = tricks.fork()
    if child == 0 then %s end
    print(tricks.wait(child))
    draw()
    print(setup.swapchain:stats().frames, setup.window:should_close())
  ]]

  for _, ending in ipairs {
    "return",
    "os.exit(0)",
    "os.exit(0, true)",
    "setup:destroy() collectgarbage() return",
  } do
    it("ends by " .. ending .. ", and the parent draws on", function()
      assert.equal("0\n6\tfalse\n", printed(FORK:format(ending), OPTIONS))
      assert.equal(1, layer.count("vkDestroyDevice"))
    end)
  end

  it("keeps its exit status, and what it has yet to write", function()
    local ending = 'io.stdout:setvbuf "full" io.write "late " os.exit(3)'
    assert.equal(("late %d\n6\tfalse\n"):format(3 << 8), printed(FORK:format(ending), OPTIONS))
  end)

  it("raises at every call that would reach the display or a driver", function()
    local calls = [[
      for _, call in ipairs {
        draw, vkp.open, vkp.create_window, vkp.create_instance, vkp.poll, vkp.monitors, vkp.platform, vkp.system,
        vkp.required_extensions, function() setup.window:size() end, function() setup.device:wait_idle() end,
      } do
        local succeeded, message = pcall(call)
        assert(not succeeded and message:find "was forked", message)
      end
      print(setup.window, setup.window:is_alive())
      return
    ]]
    assert.equal(
      "window (left to the parent process)\tfalse\n0\n6\tfalse\n",
      printed(FORK:format(calls), OPTIONS)
    )
  end)

  it("may do everything if the parent had nothing live", function()
    local source = [[
      local tricks = require "process_tricks"
      assert(vkp.create_instance { offscreen = true }):destroy()
      local child = tricks.fork()
      if child == 0 then return assert(assert(vkp.open { width = 64, height = 48 }).swapchain:acquire():present()) end
      print(tricks.wait(child))
    ]]
    assert.equal("0\n", printed(source, OPTIONS))
    assert.equal(1, layer.count("vkQueuePresentKHR"))
  end)
end)

describe("a standard descriptor that is closed #posix", function()
  it("stands for /dev/null, and never for a socket", function()
    local folder = helpers.temp_dir()
    local script = helpers.write_file(
      folder .. "/script.lua",
      [[
        local setup <close> = assert(require("vkpresent").open { width = 64, height = 48 })
        for _ in setup.swapchain:frames { count = 3 } do
          print "noise" io.stdout:flush() io.stderr:write "noise" assert(not io.read())
        end
        local lfs, report <close> = require "lfs", io.open("report", "w")
        for descriptor = 0, 2 do report:write(lfs.symlinkattributes("/proc/self/fd/" .. descriptor, "target"), " ") end
      ]]
    )
    process.output(
      { "sh", "-c", 'exec lua5.4 "$0" <&- >&- 2>&-', script },
      process.with_preloads { cwd = folder }
    )
    assert.equal("/dev/null /dev/null /dev/null ", helpers.read_file(folder .. "/report"))
  end)
end)

describe("in Turkish, which has a dotless i and decimal commas, #posix", function()
  local function turkish(more)
    local env = { LOCPATH = os.getenv("VKPRESENT_SPEC_LOCALES"), LC_ALL = "tr_TR.UTF-8" }
    for name, value in pairs(more or {}) do
      env[name] = value
    end
    return { env = env }
  end

  it("opening a window leaves the locale as it was", function()
    local source = 'local _ <close> = assert(vkp.create_window()) print(os.setlocale(), ("I"):lower())'
    assert.equal("C\ti\n", printed(source, turkish()))
  end)

  it("text still arrives in the user's letters #x11", function()
    local source = [[
      local vkp = require "vkpresent"
      io.stdout:setvbuf "no"
      local window <close> = assert(vkp.create_window { width = 64, height = 48 })
      print(window:native().window)
      while true do
        vkp.poll(1)
        for event in window:events() do
          if event.type == "text" then return print(event.text) end
        end
      end
    ]]
    local options = turkish { DISPLAY = screen.start_x_server() }
    local child = process.start_lua(source, options)
    local window = child:wait_for("(%d+)\n")
    process.output({ "setxkbmap", "tr" }, options)
    process.output({ "xdotool", "windowfocus", "--sync", window, "key", "dead_circumflex", "a" }, options)
    assert.equal(window .. "\nâ\n", child:wait().stdout)
  end)

  it("names, versions and exported source are the same after os.setlocale", function()
    local report = helpers.write_file(helpers.temp_dir() .. "/report", process.output { "vulkaninfo" })
    local source = [[
      local report = io.open(...):read "a"
      local setup <close> = assert(vkp.open { width = 64, height = 48, gpu = "LLVMPIPE" })
      local function results()
        local support = assert(vkp.parse_report(report))[1].support
        local survey = assert(vkp.survey({ arg[1] }, { gpu = "LLVMPIPE", present_mode = "fifo" }))
        return table.concat({
          table.concat(support.present_modes, " "), support.formats[1].color_space, survey.met,
          setup.instance:api_version(), setup.swapchain:export "lua", (setup.swapchain:export "c"),
        }, "\n")
      end
      local before = results()
      assert(os.setlocale "")
      assert(("%.1f"):format(0.5) == "0,5")
      local after = results()
      print(before == after or after)
    ]]
    local options = turkish()
    options.args = { report }
    assert.equal("true\n", printed(source, options))
  end)

  it("the command writes JSON, CSV and SVG with points after os.setlocale", function()
    local chart = helpers.temp_dir() .. "/chart.svg"
    local function compare(...)
      local command =
        { "lua5.4", "bin/vkpresent", "compare", "--present-mode", "fifo", "--seconds", "0.05", ... }
      return process.output(command, process.with_preloads(turkish { LUA_INIT = 'assert(os.setlocale "")' }))
    end
    assert.is_table((require("dkjson").decode(compare("--json", "--svg", chart))))
    assert.matches('<rect x="%d+%.%d"', helpers.read_file(chart))
    local head, row = compare("--csv"):gsub('%b""', ""):match("^(.-)\n(.-)\n")
    assert.equal(select(2, head:gsub(",", "")), select(2, row:gsub(",", "")))
    assert.matches(",%d+%.%d+,", row)
  end)
end)

describe("the prompt #posix", function()
  local OPEN = 'vkp = require "vkpresent" s = assert(vkp.open { width = 64, height = 48 })'

  local function count_presents()
    return layer.count("vkQueuePresentKHR")
  end

  it("idles and draws with libedit in the place of readline", function()
    local preloads = "LD_PRELOAD=" .. os.getenv("LD_PRELOAD") .. ":libedit.so.2"
    local session = terminal.prompt { "env", preloads, "lua5.4" }
    session:type(OPEN .. ' print(s and "open" .. "ed")\n')
    session:expect("opened.-> ")
    local used = process.cpu_seconds(session:pid())
    helpers.sleep(0.5)
    assert.is_true(process.cpu_seconds(session:pid()) - used < 0.1)
    session:type("s.swapchain:live(vkp.patterns.bars)\n")
    helpers.wait_until(function()
      return count_presents() > 20
    end, "live frames")
    session:type("os.exit(7, true)\n")
    assert.equal(7, session:wait().status)
  end)

  it("keeps the keyboard from its windows, unless they ask, and exports none that way", function()
    local session = terminal.prompt()
    session:enter(OPEN)
    assert.equal("false", session:enter("s.window:options().focused"))
    assert.equal(
      "false",
      session:enter("coroutine.wrap(function() return vkp.create_window() end)():options().focused")
    )
    assert.equal("true", session:enter("vkp.create_window { focused = true }:options().focused"))
    assert.equal("nil", session:enter('(s.swapchain:export "lua":find "focused")'))
  end)

  it("that is still to come keeps it too, but a script's window takes it", function()
    local script =
      helpers.write_file(helpers.temp_dir() .. "/script.lua", OPEN .. " print(s.window:options().focused)")
    for expected, command in pairs {
      ["false"] = { "lua5.4", "-i", script },
      ["true"] = { "lua5.4", script, "-i" },
    } do
      terminal.start(command):expect(expected)
    end
    terminal.start({ "lua5.4", "-e", OPEN .. " print(s.window:options().focused)", "-i" }):expect("false")
  end)
end)
