-- vkpresent simulate: any Vulkan program, as on someone else's machine.

local core = require "vkpresent.core"
local kinds = require "vkpresent.simulate.kinds"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local runs = require "vkpresent.simulate.runs"
local simulation = require "vkpresent.simulate"
local summarize = require "vkpresent.simulate.summary"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"

local FAULTS = { "out_of_date", "suboptimal", "surface_lost", "device_lost", "timeout" }
local MOST_FAULTS, MOST_JOBS_UNASKED, TIMEOUT = 64, 4, 10
local CANNOT_RUN, NOT_FOUND = 126, 127 -- as shells have them

-- stylua: ignore
local FLAGS = {
  { name = "report", kind = "string", placeholder = "FILE|FOLDER", help = "the machine, or many (this one)" },
  { name = "gpu", kind = "selector", help = "which of a report's GPUs, by index or part of its name (the first)" },
  { name = "platform", kind = "name", choices = require("vkpresent.reports.judge").PLATFORMS, help = "which of its surfaces (the first)" },
  { name = "current_transform", kind = "name", names = "transform", help = "how the device is turned, such as rotate_90 (as in the report)" },
  like.DISPLAY_FLAGS[1],
  like.DISPLAY_FLAGS[2],
  { name = "fault", kind = "list", placeholder = "NAME@FRAME,...", help = "what the acquire after so many presents meets: " .. table.concat(FAULTS, ", ") },
  { name = "frames", kind = "integer", min = 1, max = 0x7FFFFFFF, help = "end the program, with status 0, after so many presents" },
  { name = "validation", kind = "boolean", help = "put the validation layer in front (where it is installed)" },
  { name = "timeout", kind = "number", min = 0.1, max = 3600, placeholder = "SECONDS", help = ("over a folder, the limit for each run (%d)"):format(TIMEOUT) },
  { name = "jobs", kind = "integer", min = 1, max = 64, help = ("over a folder, the runs at a time (one for each core, up to %d)"):format(MOST_JOBS_UNASKED) },
}

---@param faults string[]
---@return integer[]? pairs of a result and a frame
---@return string? problem
local function read_faults(faults)
  if #faults > MOST_FAULTS then return nil, ("--fault takes at most %d faults"):format(MOST_FAULTS) end
  local numbers = {}
  for _, fault in ipairs(faults) do
    local name, frame = fault:match("^([^@]*)@(%d%d?%d?%d?%d?%d?%d?%d?%d?)$")
    if not name then
      return nil, ("--fault takes NAME@FRAME, such as out_of_date@10, not '%s'"):format(fault)
    end
    local known, problem = require("vkpresent.cli.values").read(name, { kind = "name", choices = FAULTS })
    if not known then return nil, "--fault " .. problem end
    table.insert(numbers, (select(2, core.vulkan_name("result", name))))
    table.insert(numbers, tonumber(frame))
  end
  return numbers
end

---@param own table the flags
---@param is_folder boolean
---@return string? problem
local function find_misuse(own, is_folder)
  for _, name in ipairs { "gpu", "platform", "current_transform" } do
    if own[name] and not own.report then return ("--%s needs --report"):format((name:gsub("_", "-"))) end
  end
  for _, name in ipairs { "timeout", "jobs" } do
    if own[name] and not is_folder then return ("--%s is for a folder of reports"):format(name) end
  end
end

---@param settings vkpresent.simulate.Settings
---@param surface vkpresent.reports.Surface?
---@param own table the flags, with the faults as numbers
---@return string
local function text_of(settings, surface, own)
  local banner = surface and simulation.label(surface) or "this machine"
  if settings.values.refresh_rate then
    banner = ("%s, at %s%g Hz"):format(
      banner,
      own.variable_refresh and "up to " or "",
      settings.values.refresh_rate[1] / 1000
    )
  end
  if surface then banner = banner .. "; the GPU's features, limits and speed are still this machine's" end
  settings:add("banner", banner:sub(1, 2000))
  settings:add("faults", table.unpack(own.fault))
  settings:add("frames", own.frames or 0)
  return settings:text()
end

---A layer that the loader leaves out would let the program run on the real machine.
---@param own table the flags; `validation` is settled
---@return string? problem
local function check_layers(own)
  local instance <close>, message = core.create_instance { simulate = {}, offscreen = true }
  if not instance then return message end
  local is_installed =
    table.concat((core.system() or {}).layers or {}, " "):find("VK_LAYER_KHRONOS_validation", 1, true)
  local lack = "the validation layer is not installed (it is in the Vulkan SDK, or vulkan-validationlayers)"
  if own.validation and not is_installed then return lack end
  if own.validation == nil and not is_installed then
    terminal.complain(lack .. ", so fewer mistakes will be caught")
  end
  own.validation = own.validation ~= false and is_installed ~= nil
end

---@param message string?
---@param code string?
---@return integer status
local function cannot_run(message, code)
  terminal.complain(tostring(message))
  return code == "io" and NOT_FOUND or CANNOT_RUN
end

---@param words string[]
---@param given vkpresent.Simulation
---@param own table
---@return integer? status, string? message
local function run_once(words, given, own)
  local settings, surface = simulation.resolve(given)
  if not settings then return nil, tostring(surface) end
  ---@cast surface vkpresent.reports.Surface?
  local problem = check_layers(own)
  if problem then return nil, problem end
  return cannot_run(
    select(2, core.internal.become_simulated(words, text_of(settings, surface, own), own.validation))
  )
end

---@param words string[]
---@param given vkpresent.Simulation
---@param own table
---@return integer? status, string? message
local function run_on_folder(words, given, own)
  local bar <close> = terminal.progress_bar()
  local found, machines =
    kinds.of(own.report, given, function(fraction)
      bar.show(fraction, "reading the reports")
    end), {}
  if not found[1] then
    local skip = found.skipped[1]
    local why = skip and (" (%s: %s)"):format(skip.file, skip.reason) or ""
    return nil,
      core.printable(
        ("%s has %s, and no surface to simulate%s"):format(own.report, text.count(found.files, "file"), why)
      )
  end
  local problem = check_layers(own)
  if problem then return nil, problem end
  for index, kind in ipairs(found) do
    kind.settings:add("unattended")
    machines[index] = text_of(kind.settings, kind.members[1].surface, own)
  end
  local function progress(done, failed)
    bar.show(done / #machines, ("%d of %d runs, %d failed"):format(done, #machines, failed))
  end
  progress(0, 0)
  local outcomes, message, code = runs.all(words, machines, {
    validation = own.validation,
    timeout = own.timeout or TIMEOUT,
    jobs = own.jobs or math.min(core.internal.processor_count(), MOST_JOBS_UNASKED),
    progress = progress,
  })
  getmetatable(bar).__close()
  if not outcomes then return cannot_run(message, code) end
  local summary, failed, passed = summarize(found, outcomes)
  terminal.print(summary)
  return failed == 0 and passed > 0 and 0 or 1
end

---@param request vkpresent.cli.Request
---@return integer? status, string? message, string? code
local function run(request)
  local own = options.merge(request.own)
  local is_folder = own.report ~= nil and core.internal.list_folder(own.report) ~= false
  local faults, problem = read_faults(own.fault or {})
  own.fault, problem = faults, problem or find_misuse(own, is_folder)
  if problem then return nil, problem, "misuse" end
  local given = {}
  for _, key in ipairs(simulation.KEYS) do
    given[key] = own[key]
  end
  return (is_folder and run_on_folder or run_once)(request.operands, given, own)
end

---@type vkpresent.cli.Command
return {
  summary = "run any Vulkan program as on someone else's machine",
  usage = "[FLAGS] -- COMMAND...",
  description = "Runs the command, without a shell, through a Vulkan layer that offers a report's surface, a display of "
    .. "another rate, or faults. Reports are those that plan reads. What the program does wrong, and what cannot be "
    .. "simulated, is said on standard error. The exit status is the program's.\n\n"
    .. "With a folder it runs the program once for each kind of surface, lists the reports on which it failed, and ends "
    .. "with 1 if there are any. A run fails by its status, by the time limit, by a validation error, or by asking for "
    .. "what the surface does not offer.",
  operand = {
    name = "COMMAND (the program to run, after --)",
    required = true,
    repeats = true,
    ends_flags = true,
  },
  has_no_setup = true,
  flags = FLAGS,
  examples = {
    "vkpresent simulate --report report.txt -- vkcube",
    "vkpresent simulate --refresh-rate 144 --fault out_of_date@100,surface_lost@200 -- ./game",
    "vkpresent simulate --report reports/ --fault out_of_date@3 --frames 10 -- ./triangle",
  },
  run = run,
}
