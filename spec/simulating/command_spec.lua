-- vkpresent simulate, and --like.
local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local samples = require "spec.reports.gpuinfo_samples"
local vkp = require "vkpresent"

local CARELESS = helpers.build .. "/spec/careless"
-- A user has neither the test layer nor validation in the environment.
local PLAIN =
  { env = { VK_INSTANCE_LAYERS = false, VKPRESENT_LAYER_OFF = "1", ASAN_OPTIONS = "detect_leaks=0" } }
local FIFO_ONLY, TWO_IMAGES = { presentmodes = { 2 } }, { maxImageCount = 2, deviceName = command.AWKWARD }

local function simulate(...)
  return command.run({ "simulate", ... }, PLAIN)
end

-- On a busy machine a run can take longer than the usual limit.
local function over(folder, ...)
  return simulate("--report", folder, "--timeout", "50", ...)
end

local function report(changes)
  return samples.folder { changes } .. "/1.json"
end

describe("vkpresent simulate #posix", function()
  it("shows vulkaninfo the report", function()
    local path = report {
      presentmodes = { 0, 2 },
      minImageCount = 4,
      surfaceformats = { { format = 64, colorSpace = 1000104008 } },
    }
    local result = simulate("--report", path, "--", "vulkaninfo")
    local expected, seen =
      vkp.parse_report(helpers.read_file(path))[1], assert(vkp.parse_report(result.stdout))[1]
    assert.matches("simulating Acme on win32", result.stderr)
    assert.same(
      { "Acme", expected.support.formats, { "immediate", "fifo" } },
      { seen.gpu, seen.support.formats, seen.support.present_modes }
    )
    assert.same(
      { 4, 8 },
      { seen.support.capabilities.min_image_count, seen.support.capabilities.max_image_count }
    )
  end)

  it("passes the words on as they are, and ends with the program's status", function()
    local result = simulate(
      "--",
      "lua5.4",
      "-e",
      "io.write(arg[#arg]) os.exit(7)",
      "--",
      "/dev/null",
      "--help",
      command.AWKWARD
    )
    assert.equal(7, result.status)
    assert.equal(command.AWKWARD, simulate("--", "printf", "%s", command.AWKWARD).stdout)
    for _, given in ipairs { report {}, samples.folder { {} } } do
      result = simulate("--report", given, "--", "true; true")
      assert.equal(127, result.status)
      assert.matches("no such program", result.stderr)
    end
  end)

  it("has validation judge the program against the report", function()
    local result = simulate("--report", report(TWO_IMAGES), "--", CARELESS, "three_images")
    assert.equal(3, result.status)
    assert.matches("VUID%-VkSwapchainCreateInfoKHR%-minImageCount", result.stdout .. result.stderr)
    assert.matches(
      "asks for 3 images, but the surface allows at most 2",
      command.assert_readable(result.stderr, 400)
    )
  end)

  it("marks a script's figures, and meets each fault at its frame", function()
    local result = simulate(
      "--fault",
      "timeout@2,out_of_date@4,suboptimal@99",
      "--",
      "lua5.4",
      "-e",
      [[
      local s <close> = assert(require("vkpresent").open { width = 64, height = 64 })
      for _ = 1, 7 do
        local frame = s.swapchain:acquire()
        io.write(frame and frame:present() and s.swapchain:stats().recreations or "-")
      end
      print("", s.swapchain:stats().simulated)]]
    )
    assert.equal("00-0011\ttrue\n", result.stdout)
    assert.matches("suboptimal@99: the program ended before", result.stderr)
  end)

  it("runs nothing after a bad report or flag", function()
    local mark = helpers.temp_dir() .. "/ran"
    for _, case in ipairs {
      { 1, "cannot read", "--report", "/no/such/report" },
      { 1, "no surface", "--report", report { surfacecapabilites = false } },
      { 1, "no surface to simulate", "--report", samples.folder { "{" } },
      { 2, "NAME@FRAME", "--fault", "out_of_date" },
      { 2, "did you mean 'out_of_date'", "--fault", "out_of_dat@1" },
      { 2, "for a folder", "--timeout", "1" },
    } do
      local result = simulate(case[3], case[4], "--", "touch", mark)
      assert.equal(case[1], result.status)
      assert.matches(case[2], (result.stderr:gsub("\n", " ")))
    end
    assert.is_nil(io.open(mark))
  end)
end)

describe("vkpresent simulate over a folder #posix", function()
  local function folder()
    return samples.folder {
      {},
      FIFO_ONLY,
      TWO_IMAGES,
      { presentmodes = { 2 }, deviceName = "Other" },
      "not a report",
    }
  end

  it("runs each kind once, lists the reports that fail, and ranks the causes", function()
    local result = over(folder(), "--", CARELESS, "mailbox", "three_images")
    assert.equal(1, result.status)
    command.assert_readable(result.stdout, 400)
    assert.matches("2%.json: Acme on win32\n.*3%.json.*4%.json: Other", result.stdout)
    assert.not_matches("1%.json", result.stdout)
    assert.matches(
      "2  the program asks for the present mode mailbox.*1  the program asks for 3 images",
      result.stdout
    )
    assert.matches("4 surfaces from 5 files in 3 runs: passed on 1, failed on 3", result.stdout)
    result = over(folder(), "--fault", "out_of_date@2", "--", CARELESS)
    assert.equal(0, result.status, result.stdout)
  end)

  for _, mistake in ipairs { "ignores_out_of_date", "skips_out_of_date" } do
    it("catches a program that " .. mistake .. ", even without validation", function()
      local result =
        over(samples.folder { {} }, "--fault", "out_of_date@2", "--no-validation", "--", CARELESS, mistake)
      assert.equal(1, result.status)
      assert.matches("the program ignores out_of_date", result.stdout)
    end)
  end

  it("ends a run at its time limit, with all that it started, or after so many frames", function()
    local one, pid_file = samples.folder { {} }, helpers.temp_dir() .. "/pid"
    local result = simulate(
      "--report",
      one,
      "--timeout",
      "1",
      "--",
      "sh",
      "-c",
      'sleep 60 & echo $! > "$0"; wait',
      pid_file
    )
    assert.matches("still running after 1 s", result.stdout)
    helpers.wait_until(function()
      local file <close> = io.open(("/proc/%d/stat"):format(tonumber(helpers.read_file(pid_file))))
      return not file or (file:read "a" or ") Z"):find "%) Z"
    end)
    local endless =
      'for _ in require("vkpresent").open({ width = 64, height = 64 }).swapchain:frames() do end'
    assert.equal(
      0,
      simulate("--report", one, "--frames", "3", "--timeout", "50", "--", "lua5.4", "-e", endless).status
    )
  end)

  it("neither passes nor fails a surface whose swapchain cannot be made here", function()
    local reports = samples.folder { {}, { surfaceformats = { { format = 157, colorSpace = 0 } } } }
    local result = over(reports, "--no-validation", "--", CARELESS)
    assert.matches("passed on 1, failed on 0, and on 1 its swapchain", (result.stdout:gsub("\n", " ")))
  end)
end)

describe("--like #posix", function()
  it("puts info, show, compare and repl on the report's machine, and each says so", function()
    local path = report(FIFO_ONLY)
    local facts = command.json { "info", "--like", path, "--gpu", "acme", "--json" }
    assert.same(
      { true, "Acme", "fifo" },
      { facts.simulated, facts.choice.gpu, facts.choice.config.present_mode }
    )
    for _, words in ipairs {
      { "info" },
      { "show", "--frames", "2", "--width", "64", "--height", "64" },
      { "compare", "--frames", "3", "--refresh-rate", "500", "--width", "64", "--height", "64" },
      { "compare", "--frames", "3", "--csv", "--width", "64", "--height", "64" },
      { "repl" },
    } do
      layer.clear_calls()
      table.move({ "--like", path }, 1, 2, #words + 1, words)
      assert.matches("[Ss]imulated", command.output(words, { stdin = "" }))
      assert.equal("Acme", layer.last("vkCreateDevice").gpu)
    end
    assert.matches("cannot read", command.run({ "show", "--like", "/no/such/report" }).stderr)
  end)
end)
