-- vkpresent plan: how a setup would fare on the machines that reports describe.

local core = require "vkpresent.core"
local describe_plans = require "vkpresent.cli.verdict"
local json = require "vkpresent.cli.json"
local judge = require "vkpresent.reports.judge"
local options = require "vkpresent.util.options"
local quote = require "vkpresent.util.quote"
local reports = require "vkpresent.reports"
local survey = require "vkpresent.reports.survey"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local unusual = require "vkpresent.reports.unusual"

---@type vkpresent.cli.Command
local plan = {
  summary = "say whether a setup will work on other people's machines, from their reports",
  usage = "FILE|FOLDER... [FLAGS]",
  description = "Puts the setup flags to reports: the JSON of vkpresent check or info, the output of vulkaninfo, "
    .. "or the JSON of vulkan.gpuinfo.org. A FILE of - is standard input. Needs no display and no GPU.\n\n"
    .. "For one file it says whether the setup works, what is unusual there, and what each surface would get. For "
    .. "several, or a folder, it gives the share that is met, what stands in the way, and the change that would help most.\n\n"
    .. "--gpu and --platform pick the surfaces to look at. The exit status is 1 unless the setup is known to work on one.",
  operand = {
    name = "FILE (a report, a folder of them, or - for standard input)",
    required = true,
    repeats = true,
  },
  takes_new_names = true,
  flags = {
    { name = "summary", kind = "boolean", help = "give the summary even for one file" },
    { name = "why", kind = "boolean", help = "for one file, show every setting with its reason" },
    {
      name = "json",
      kind = "boolean",
      help = "write JSON: the summary, or for one file all of each surface",
    },
    { name = "csv", kind = "boolean", help = "write CSV, with a row for each surface" },
  },
  examples = {
    "vkpresent plan report.txt --present-mode mailbox",
    "vkpresent plan reports/ --color-space hdr10_st2084 --device min_api_version=1.3",
    "vulkaninfo | vkpresent plan - --json",
  },
}

---What is named on the command line may be a pipe. It reads one byte past the limit at most, so that an
---endless input is refused too.
---@param path string
---@return string? report, string? problem
local function read_operand(path)
  local file, problem = io.stdin, nil
  if path ~= "-" then
    file, problem = io.open(path, "rb")
  end
  if not file then return nil, problem:sub(#path + #": " + 1) end
  local report, message = file:read(reports.LARGEST + 1)
  if file ~= io.stdin then file:close() end
  if message then return nil, message end
  return report or ""
end

---@param surface vkpresent.reports.Surface
---@param setup vkpresent.reports.Request
---@return vkpresent.cli.Plan
local function plan_for(surface, setup)
  local entry = options.merge(surface, setup:judge(surface))
  entry.machine, entry.platform, entry.unusual = nil, judge.platform_of(surface), unusual(surface)
  local messages, code = {}, "unsupported"
  for index, obstacle in ipairs(entry.obstacles) do
    messages[index], code = obstacle.message, obstacle.option:find("^device") and "no_gpu" or code
  end
  entry.error = messages[1] and { message = table.concat(messages, "\n"), code = code }
  return entry
end

---@param surfaces vkpresent.reports.Surface[]
---@param setup vkpresent.reports.Request
---@return string
local function why_none_is_covered(surfaces, setup)
  local places = {}
  for _, surface in ipairs(surfaces) do
    places[("%d (%s) on %s"):format(
      surface.gpu_index,
      core.printable(surface.gpu),
      judge.platform_of(surface)
    )] =
      true
  end
  return ("the report has no %s%s; it has %s"):format(
    setup.gpu and ("GPU '%s'"):format(core.printable(text.value(setup.gpu))) or "surface",
    setup.platform and " on " .. setup.platform or "",
    text.value(text.sorted_keys(places))
  )
end

---@param request vkpresent.cli.Request
---@param setup vkpresent.reports.Request
---@return integer? status, string? message
local function run_on_one(request, setup)
  local bytes, problem = read_operand(request.operand)
  if not bytes then return nil, core.printable(("cannot read %s: %s"):format(request.operand, problem)) end
  local surfaces, message = reports.read(bytes, options.merge(setup.needs, { usage = true }))
  if not surfaces then return nil, message end
  local plans, any_met = {}, false
  for _, surface in ipairs(surfaces) do
    setup:see(surface.support)
    if setup:covers(surface) then
      plans[#plans + 1] = plan_for(surface, setup)
      any_met = any_met or plans[#plans].met
    end
  end
  setup:check_names()
  if #plans == 0 then return nil, why_none_is_covered(surfaces, setup) end
  terminal.print(
    request.own.json and json.encode(plans) or describe_plans(plans, request.open, request.own.why)
  )
  return any_met and 0 or 1
end

local SETTINGS = { "format", "color_space", "present_mode", "min_image_count", "composite_alpha" }
local CSV_HEADING = "file,gpu_index,gpu,platform,met,obstacles,unchecked," .. table.concat(SETTINGS, ",")

---@param obstacles vkpresent.reports.Obstacle[]
---@return string
local function csv_list(obstacles)
  local words = {}
  for index, obstacle in ipairs(obstacles) do
    words[index] = obstacle.option .. (obstacle.item and "=" .. obstacle.item or "")
  end
  return quote.csv(table.concat(words, " "))
end

---@param file string
---@param surface vkpresent.reports.Surface
---@param verdict vkpresent.reports.Verdict
---@return string
local function csv_row(file, surface, verdict)
  local row = { quote.csv(file), surface.gpu_index, quote.csv(surface.gpu), judge.platform_of(surface) }
  table.move(
    { tostring(verdict.met), csv_list(verdict.obstacles), csv_list(verdict.unchecked) },
    1,
    3,
    5,
    row
  )
  for _, name in ipairs(SETTINGS) do
    row[#row + 1] = verdict.config and verdict.config[name] or ""
  end
  return table.concat(row, ",")
end

---@param request vkpresent.cli.Request
---@param setup vkpresent.reports.Request
---@return vkpresent.Survey result, string[] csv_lines
local function gather(request, setup)
  local bar <close> = terminal.progress_bar()
  local is_operand, lines, hooks = {}, { CSV_HEADING }, {}
  for _, path in ipairs(request.operands) do
    is_operand[path] = true
  end
  function hooks.read(path)
    return (is_operand[path] and read_operand or survey.read_file)(path)
  end
  function hooks.progress(fraction, file)
    bar.show(fraction, (file:sub(-40):gsub("[^ -~]", "?")))
  end
  hooks.each = request.own.csv and function(...)
    lines[#lines + 1] = csv_row(...)
  end
  return survey.of(request.operands, setup, hooks), lines
end

---@param request vkpresent.cli.Request
---@param setup vkpresent.reports.Request
---@return integer status
local function run_on_many(request, setup)
  local result, lines = gather(request, setup)
  if request.own.csv then
    for _, skip in ipairs(result.skipped) do
      terminal.complain(core.printable(("skipped %s: %s"):format(skip.file, skip.reason)))
    end
    terminal.print(table.concat(lines, "\n"))
  else
    terminal.print(request.own.json and json.encode(result) or terminal.headed(tostring(result)))
  end
  return result.met > 0 and 0 or 1
end

---@param request vkpresent.cli.Request
---@return integer? status, string? message
local function run(request)
  local own, setup = request.own, judge.request("plan", request.open)
  local is_many = own.summary
    or own.csv
    or request.operands[2]
    or core.internal.list_folder(request.operand) ~= false
  if own.csv and own.json then error("plan: --csv and --json cannot both be given", 0) end
  if own.why and is_many then error("plan: --why is for one file, without --summary or --csv", 0) end
  return (is_many and run_on_many or run_on_one)(request, setup)
end

-- A name can be known to be misspelt only once the reports have been read, so misuse may come late.
function plan.run(request)
  local finished, status, message = pcall(run, request)
  if finished then return status, message end
  local complaint = tostring(status):match("^plan: (.*)")
  if not complaint then error(status, 0) end
  return nil, complaint, "misuse"
end

return plan
