local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local terminal = require "spec.cli.terminal"
local vkp = require "vkpresent"

local COMMANDS = { "info", "show", "compare", "plan", "repl" }

describe("the command line's flags", function()
  local function parse(line)
    local words = {}
    for word in line:gmatch("%S+") do
      words[#words + 1] = word
    end
    return require("vkpresent.cli.flags").parse(require "vkpresent.cli.show", words)
  end

  it("give each kind of option its Lua form", function()
    local request = assert(parse [[
      --title=a=b --width 320 --no-resizable --decorated=off --visible false --validation --gpu 1 --monitor DP-1
      --present-mode mailbox,FIFO --format VK_FORMAT_B8G8R8A8_UNORM --usage storage --usage sampled
      --extent 64x32 --min_image_count 3 --hdr-metadata max-luminance=600,red.x=0.68,red.y=0.32
      --device features=wide_lines --device min-api-version=1.1 --instance app_name=x --frames 2 -- --odd.png
    ]])
    assert.same({
      title = "a=b",
      width = 320,
      resizable = false,
      decorated = false,
      visible = false,
      validation = true,
      gpu = 1,
      monitor = "DP-1",
      present_mode = { "mailbox", "FIFO" },
      format = "VK_FORMAT_B8G8R8A8_UNORM",
      usage = { "storage", "sampled" },
      extent = { width = 64, height = 32 },
      min_image_count = 3,
      hdr_metadata = { max_luminance = 600, red = { x = 0.68, y = 0.32 } },
      device = { features = { "wide_lines" }, min_api_version = "1.1" },
      instance = { app_name = "x" },
    }, request.open)
    assert.same({ { frames = 2 }, "--odd.png" }, { request.own, request.operand })
    assert.equal("3070", parse("--gpu 3070").open.gpu)
  end)

  it("say what is wrong with a word", function()
    for line, problem in pairs {
      ["--present-mod fifo"] = "did you mean '--present-mode'?",
      ["--present-mode fifo,mailbx"] = "did you mean 'mailbox'?",
      ["--present-mode fifo,"] = "has no value ''",
      ["--width"] = "--width needs a value",
      ["--title --width 3"] = "--title needs a value",
      ["--width 1.5"] = "takes a whole number from 1 to 16384, not '1.5'",
      ["--width 16385"] = "from 1 to 16384",
      ["--fps nan"] = "takes a number",
      ["--extent 800"] = "such as 800x600",
      ["--clipped=maybe"] = "true or false",
      ["--hdr-metadata bright"] = "NAME=NUMBER",
      ["--device feature=x"] = "did you mean 'features'?",
      ["bars grid"] = "unexpected argument 'grid'",
    } do
      assert.matches(problem, select(2, parse(line)), 1, true)
    end
  end)
end)

describe("vkpresent #posix", function()
  local no_display = { env = command.NO_DISPLAY }

  it("has help for itself and for each command, with every option of open", function()
    local overview = command.assert_readable(command.output({ "--help" }, no_display))
    for _, name in ipairs(COMMANDS) do
      assert.matches("\n  " .. name .. " ", overview)
      local help = command.assert_readable(command.output({ name, "--help" }, no_display))
      for _, option in ipairs(vkp.options("open")) do
        local flag = "\n  --" .. option.name:gsub("_", "-") .. " "
        assert.equal(option.name ~= "simulate", help:find(flag, 1, true) ~= nil, flag) -- That one is --like.
      end
    end
    assert.equal(command.output { "plan", "-h" }, command.output { "help", "plan" })
  end)

  it("gives its version", function()
    assert.equal("vkpresent " .. vkp._VERSION:match("%d%S*") .. "\n", command.output { "--version" })
  end)

  it("ends with 2 for misuse, and writes only to standard error", function()
    for problem, words in pairs {
      ["Commands"] = {},
      ["did you mean 'compare'"] = { "compair" },
      ["unknown command"] = { "\27[2J" },
      ["needs a command"] = { "--json", "info" },
      ["unknown flag"] = { "info", "--csv" },
      ["FILE"] = { "plan" },
      ["not both"] = { "compare", "--csv", "--json" },
      ["did you mean 'tearing'"] = { "show", "tering" },
      ["max_luminance"] = { "show", "--hdr-metadata", "max_luminace=1" },
      ["16384"] = { "repl", "--extent", "99999x1" },
      ["api%-?_?version"] = { "info", "--instance", "api_version=new" },
    } do
      local result = command.run(words, no_display)
      assert.same({ 2, "" }, { result.status, result.stdout }, problem)
      assert.matches(problem, command.assert_readable(result.stderr))
    end
  end)

  it("ends with 1 and the cause for a failure", function()
    for _, name in ipairs { "show", "compare", "repl" } do
      local result = command.run({ name }, no_display)
      assert.equal(1, result.status)
      assert.matches("vkpresent: .*display", result.stderr)
      assert.not_matches("traceback", result.stderr)
    end
    local full =
      process.run({ "sh", "-c", 'exec lua5.4 "$0" --help >/dev/full', command.PATH }, process.with_preloads())
    assert.equal(1, full.status)
    assert.matches("cannot write", full.stderr)
  end)

  it("uses colour on a terminal, unless told not to", function()
    local function help_on_terminal(env)
      return terminal.start({ "lua5.4", command.PATH, "--help" }, env):wait().stdout
    end
    assert.matches("\27[1mCommands\27[0m", help_on_terminal(), 1, true)
    assert.matches("^[^\27]*Commands[^\27]*$", help_on_terminal { NO_COLOR = "1" })
    assert.matches("^[^\27]*Commands[^\27]*$", help_on_terminal { TERM = "dumb" })
  end)
end)

describe("vkpresent repl #posix", function()
  it("is the stock prompt, with vkp and the setup that the flags describe", function()
    local session =
      terminal.prompt { "lua5.4", command.PATH, "repl", "--title", command.AWKWARD, "--present-mode", "fifo" }
    assert.equal("swapchain\ttrue", session:enter("vkp.type(s.swapchain), s == setup"))
    assert.equal("fifo", session:enter("s.swapchain:config().present_mode"))
    session:enter('f = io.open("title", "wb") f:write(s.window:options().title) f:close()')
    assert.equal(command.AWKWARD, helpers.read_file(session.dir .. "/title"))
    session:enter("s.swapchain:live(vkp.patterns.tearing)")
    helpers.wait_until(function()
      return layer.count("vkQueuePresentKHR") > 3
    end, "live frames")
    session:type("os.exit(7, true)\n")
    assert.equal(7, session:wait().status)
  end)

  it("finds the module where only the launcher's code says it is, and ends with its input", function()
    local paths = ("package.path = %q package.cpath = %q"):format(package.path, package.cpath)
    local options = { env = { LUA_PATH = false, LUA_CPATH = false }, stdin = "print(s.window:size())\n" }
    local shown = process.output(
      { "lua5.4", "-e", paths, command.PATH, "repl", "--width", "99" },
      process.with_preloads(options)
    )
    assert.matches("99\t600", shown)
  end)
end)
