local helpers = require "spec.support.helpers"
local samples = require "spec.reports.samples"
local vkp = require "vkpresent"

local function interpreter()
  local first = 0
  while arg[first - 1] do
    first = first - 1
  end
  return arg[first]
end

-- Runs the command from a batch file, and gives its status and output. os.execute can give errno for a status.
local function run(words, input)
  local dir = helpers.temp_dir():gsub("/", "\\")
  helpers.write_file(dir .. "/in", input or "")
  local batch = '@"%s" bin/vkpresent %s <"%s\\in" >"%s\\out"\r\n@echo %%errorlevel%% >"%s\\status"\r\n'
  helpers.write_file(dir .. "/run.bat", batch:format(interpreter():gsub("/", "\\"), words, dir, dir, dir))
  os.execute(('""%s\\run.bat""'):format(dir))
  return tonumber(helpers.read_file(dir .. "/status")), helpers.read_file(dir .. "/out")
end

describe("vkpresent #windows", function()
  it("reports on a Win32 surface", function()
    local status, shown = run("info")
    assert.equal(0, status)
    assert.matches("offers on win32.*present_mode +mailbox", shown)
    assert.not_matches("\27", shown)
  end)

  it("checks the machine, with a process for each step", function()
    local status, shown = run("check --only resize,readback --width 64 --height 64")
    assert.matches("on win32.*follows the window.*read back right.*No fault", shown)
    assert.equal(0, status)
  end)

  it("shows a pattern and saves it", function()
    local path = helpers.temp_dir() .. "/shot.png"
    assert.equal(0, (run(('show grid --width 200 --height 100 --screenshot "%s"'):format(path))))
    assert.equal("\255\0\0\255", assert(vkp.load_png(path)).data:sub(-4))
  end)

  it("plans from PowerShell's UTF-16, and fails where nothing fits", function()
    local report = samples.utf16("\u{FEFF}" .. samples.whole(samples.NEWEST):gsub("\n", "\r\n"), "<I2")
    local path = helpers.write_file(helpers.temp_dir() .. "/report.txt", report)
    assert.matches("GPU 1: Zéphyr", select(2, run(('plan "%s"'):format(path))))
    assert.equal(1, (run(('plan "%s" --format r8_unorm'):format(path))))
  end)

  it("starts the prompt with a title that cmd.exe would act on", function()
    local status, shown =
      run([[repl --title "a & b | 'c' ^ <d>"]], "print(s.window:options().title)\nos.exit(1, true)\n")
    assert.matches("a & b | 'c' ^ <d>", shown, 1, true)
    assert.equal(1, status)
  end)
end)
