-- vkpresent check: tries presentation on this machine, and says what is wrong.

local checking = require "vkpresent.checking"
local json = require "vkpresent.cli.json"
local like = require "vkpresent.cli.like"
local steps = require "vkpresent.checking.steps"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"

local STEP_NAMES = {}
for index, step in ipairs(steps) do
  STEP_NAMES[index] = step.name
end

local check = {
  summary = "try presentation on this machine, and say what is wrong with it",
  usage = "[FLAGS]",
  description = "Opens one window after another for about 30 seconds, one of them fullscreen. Keep them in sight, and the "
    .. "machine otherwise idle. It names what it finds, with the likely cause and what to do. The report holds no user "
    .. "name, host name or home folder. The exit status is 1 after a fault.\n\n"
    .. ("The steps are %s."):format(table.concat(STEP_NAMES, ", ")),
  flags = like.after {
    { name = "json", kind = "boolean", help = "write JSON, for a bug report, or for plan and simulate" },
    { name = "only", kind = "list", of = "name", choices = STEP_NAMES, help = "run only these steps" },
    {
      name = "timeout",
      kind = "number",
      min = 0.1,
      max = 3600,
      help = "seconds after which a step has hung (11 to 19)",
    },
  },
  examples = {
    "vkpresent check",
    "vkpresent check --json > report.json",
    "vkpresent check --gpu 1 --only fifo,pacing",
  },
}

---@param report table
---@return string
local function describe_machine(report)
  local rows = {}
  for _, gpu in ipairs(report.choice and report.gpus or {}) do
    if gpu.index == report.choice.gpu_index then
      rows[1] = { "GPU", ("%s; %s"):format(gpu.name, gpu.driver) }
    end
  end
  for _, monitor in ipairs(report.monitors or {}) do
    local rate = monitor.refresh_rate > 0 and ("at %g Hz"):format(monitor.refresh_rate)
      or "with no refresh rate"
    rows[#rows + 1] = { "monitor", ("%dx%d %s"):format(monitor.width, monitor.height, rate) }
  end
  local heading = ("vkpresent %s on %s"):format(report.version, report.platform or "no display")
    .. (report.simulated and ", simulated" or "")
  return terminal.paint("heading", heading)
    .. (rows[1] and "\n" .. text.columns(rows, { indent = "  " }) or "")
end

---@type { [1]: string, [2]: string, [3]: "heading"|"warning"|"error" }[]
local SECTIONS =
  { { "ok", "What works", "heading" }, { "note", "Notes", "warning" }, { "fault", "Faults", "error" } }

---The worst comes last, where it stays on screen.
---@param report table
---@param counts table<string, integer>
---@return string
local function describe(report, counts)
  local parts = { describe_machine(report) }
  for _, section in ipairs(SECTIONS) do
    local level, heading, style = section[1], section[2], section[3]
    local rows = {}
    for _, found in ipairs(report.findings) do
      if found.level == level then rows[#rows + 1] = { found.id, found.text } end
    end
    parts[#parts + 1] = rows[1]
      and terminal.paint(style, heading) .. "\n" .. text.columns(rows, { indent = "  " })
  end
  parts[#parts + 1] = ("%s and %s%s.\nFor a bug report, give the output of vkpresent check --json."):format(
    counts.fault == 0 and "No fault" or text.count(counts.fault, "fault"),
    counts.note == 0 and "no note" or text.count(counts.note, "note"),
    counts.unsure > 0
        and (", but %s could not be judged on so busy a machine"):format(text.count(counts.unsure, "step"))
      or ""
  )
  return table.concat(parts, "\n\n")
end

---@param request vkpresent.cli.Request
---@return table report
local function run_with_progress(request)
  local bar <close> = terminal.progress_bar()
  return checking.run {
    interpreter = request.interpreter or "lua5.4",
    open = request.open,
    only = request.own.only,
    timeout = request.own.timeout,
    progress = bar.show,
  }
end

---@param request vkpresent.cli.Request
---@return integer status
function check.run(request)
  local report, counts = run_with_progress(request), { ok = 0, note = 0, fault = 0, unsure = 0 }
  for _, found in ipairs(report.findings) do
    counts[found.level] = counts[found.level] + 1
    if found.id == "unsure" then counts.unsure = counts.unsure + 1 end
  end
  terminal.print(request.own.json and json.encode(report) or describe(report, counts))
  return counts.fault == 0 and 0 or 1
end

return check
