-- The instance option `simulate`: checks it, reads its report, and picks the surface.

local core = require "vkpresent.core"
local judge = require "vkpresent.reports.judge"
local options = require "vkpresent.util.options"
local reports = require "vkpresent.reports"
local settings = require "vkpresent.simulate.settings"
local text = require "vkpresent.util.text"

local simulate = {}

local LOWEST_RATE, HIGHEST_RATE, LONGEST_SETTINGS = 1, 10000, 30000
local KEYS = { "report", "gpu", "platform", "current_transform", "refresh_rate", "variable_refresh" }
simulate.KEYS = KEYS

---The settings of each table that `prepare` has given, so that a report is read once.
---@type table<table, string>
local prepared = setmetatable({}, { __mode = "k" })

---@param key string
---@param is_valid boolean?
---@param expected string
local function expect(key, is_valid, expected)
  if not is_valid then error(("simulate%s must be %s"):format(key, expected), 0) end
end

---@param given any
---@return vkpresent.Simulation
local function check(given)
  expect("", type(given) == "table", 'a table, such as { report = "report.txt" } or { refresh_rate = 144 }')
  local known = {}
  for _, key in ipairs(KEYS) do
    known[key] = true
  end
  local own = options.merge(given)
  for key in pairs(own) do
    local name = core.printable(tostring(key):sub(1, 80))
    local hint = own.support and ": an entry of parse_report goes under report"
      or options.suggestion(name, KEYS)
    if not known[key] then
      error(
        ("simulate has no key '%s'%s"):format(
          name,
          hint ~= "" and hint or " (there are " .. table.concat(KEYS, ", ") .. ")"
        ),
        0
      )
    end
  end
  local report, rate = own.report, own.refresh_rate
  local is_path = type(report) == "string" and #report <= 4096 and not report:find("[\0\n]")
  expect(
    ".report",
    report == nil or is_path or type(report) == "table",
    "a report's path, or an entry of parse_report"
  )
  expect(
    ".refresh_rate",
    rate == nil or type(rate) == "number" and rate >= LOWEST_RATE and rate <= HIGHEST_RATE,
    ("a number from %d to %d"):format(LOWEST_RATE, HIGHEST_RATE)
  )
  expect(
    ".variable_refresh",
    own.variable_refresh == nil or type(own.variable_refresh) == "boolean",
    "a boolean"
  )
  for _, key in ipairs { "gpu", "platform", "current_transform" } do
    expect("." .. key, report ~= nil or own[key] == nil, "given with a report")
  end
  if own.current_transform ~= nil then
    options.check("simulate", "swapchain", { pre_transform = { own.current_transform } })
  end
  return own
end

---Entries are plain tables, which a script may have changed or written.
---@param entry any
---@return vkpresent.reports.Surface
local function surface_of(entry)
  local is_entry = type(entry) == "table" and type(entry.gpu) == "string" and type(entry.support) == "table"
  expect(".report", is_entry, "a report's path, or an entry of parse_report")
  local surface = options.merge({ gpu_index = 0, surface_types = {} }, entry)
  expect(".report.surface_types", pcall(judge.platform_of, surface), "a list of extensions' names")
  surface.machine = reports.machine_of(entry) or {}
  local is_valid, problem =
    pcall(core.internal.judge, surface.machine, surface.support, judge.request("simulate", {}))
  if not is_valid then error("simulate.report: " .. tostring(problem), 0) end
  return surface
end

---@param report string|table
---@return vkpresent.reports.Surface[]? surfaces, string? message, vkpresent.Code? code
local function read(report)
  if type(report) == "table" then
    local surfaces = {}
    for index, entry in
      ipairs(rawget(report, 1) and { table.unpack(report, 1, math.min(rawlen(report), 1024)) } or { report })
    do
      surfaces[index] = surface_of(entry)
    end
    return surfaces
  end
  local bytes, problem = core.internal.read_file(report, reports.LARGEST + 1)
  if not bytes then return nil, core.printable(("cannot read %s: %s"):format(report, problem)), "io" end
  local surfaces, message = reports.read(bytes, {})
  if not surfaces then return nil, ("%s: %s"):format(core.printable(report), message), "parse" end
  return surfaces
end

---Raises for misuse.
---@param own vkpresent.Simulation
---@return vkpresent.reports.Request
function simulate.picker(own)
  return judge.request("simulate", { gpu = own.gpu, platform = own.platform })
end

---@param surface vkpresent.reports.Surface
---@return string
function simulate.label(surface)
  return ("%s on %s"):format(core.printable(surface.gpu), judge.platform_of(surface))
end

---Of those that were asked for, the first that could have a swapchain, and software last.
---@param surfaces vkpresent.reports.Surface[]
---@param picker vkpresent.reports.Request
---@return vkpresent.reports.Surface? surface, string? message, vkpresent.Code? code
local function pick_among(surfaces, picker)
  local labels, software, fault = {}, nil, nil
  for index, surface in ipairs(surfaces) do
    labels[index] = ("%s (%s)"):format(surface.gpu_index, simulate.label(surface))
    if picker:covers(surface) then
      local unusable = reports.why_unusable(surface.support)
      fault = fault or unusable
      local is_software = surface.machine.type == "cpu" or surface.gpu:find("^llvmpipe")
      if not unusable and not is_software then return surface end
      software = software or not unusable and surface or nil
    end
  end
  if software then return software end
  if fault then return nil, "the report describes " .. fault, "parse" end
  return nil, "the report has no surface with that gpu and platform; it has " .. text.value(labels), "no_gpu"
end

---A list of GPUs is an order of preference.
---@param surfaces vkpresent.reports.Surface[]
---@param picker vkpresent.reports.Request
---@param platform? string
---@return vkpresent.reports.Surface? surface, string? message, vkpresent.Code? code
local function pick(surfaces, picker, platform)
  for _, gpu in ipairs(picker.gpus or {}) do
    local surface = pick_among(surfaces, judge.request("simulate", { gpu = gpu, platform = platform }))
    if surface then return surface end
  end
  return pick_among(surfaces, picker)
end

---@param surface vkpresent.reports.Surface?
---@param own vkpresent.Simulation
---@return vkpresent.simulate.Settings? settings, string? message, vkpresent.Code? code
function simulate.settings_for(surface, own)
  local machine = settings.of(surface, own)
  if surface and own.current_transform then
    local turned = machine:number("transform", own.current_transform)
    if turned & machine.values.supported_transforms[1] == 0 then
      return nil,
        ("the report's surface does not support the transform %s"):format(own.current_transform),
        "unsupported"
    end
    machine.values.current_transform = { turned }
  end
  if #machine:text() > LONGEST_SETTINGS - 4096 then
    return nil, "the report's surface lists more than can be simulated", "unsupported"
  end
  return machine
end

---Raises for misuse.
---@param given any the option
---@return vkpresent.simulate.Settings? settings
---@return vkpresent.reports.Surface|string|nil surface or a message
---@return vkpresent.Code? code
function simulate.resolve(given)
  local own = check(given)
  if not own.report then return simulate.settings_for(nil, own) end
  local picker = simulate.picker(own)
  local surfaces, message, code = read(own.report)
  local surface
  if surfaces then
    surface, message, code = pick(surfaces, picker, own.platform)
  end
  if not surface then return nil, message, code end
  local machine
  machine, message, code = simulate.settings_for(surface, own)
  return machine, message or surface, code
end

---What create_instance calls.
---@param given any
---@return string? settings, string? message, vkpresent.Code? code
function simulate.text_for(given)
  if prepared[given] then return prepared[given] end
  local machine, message, code = simulate.resolve(given)
  if not machine then return nil, tostring(message), code end
  return machine:text()
end

---Gives a value for the option that can no longer fail, for a caller that has more to create first.
---@param given any
---@return table? option, string? message, vkpresent.Code? code
function simulate.prepare(given)
  local lines, message, code = simulate.text_for(given)
  if not lines then return nil, message, code end
  local option = options.merge(given)
  prepared[option] = lines
  return option
end

return simulate
