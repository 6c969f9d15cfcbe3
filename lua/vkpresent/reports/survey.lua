-- vkp.survey: one request put to many reports. They are read one at a time, and only counts are kept.

local Changes = require "vkpresent.reports.changes"
local core = require "vkpresent.core"
local files = require "vkpresent.reports.files"
local judge = require "vkpresent.reports.judge"
local printing = require "vkpresent.printing"
local reports = require "vkpresent.reports"
local text = require "vkpresent.util.text"

local survey = {}

local PROGRESS_INTERVAL = 0.1

---The keys of a table of counts, commonest first.
---@param counts table<string, integer>
---@return string[]
local function commonest_first(counts)
  local keys = text.sorted_keys(counts)
  table.sort(keys, function(a, b)
    if counts[a] ~= counts[b] then return counts[a] > counts[b] end
    return a < b
  end)
  return keys
end

---@param counts table<string, integer>
---@param key string
local function count(counts, key)
  counts[key] = (counts[key] or 0) + 1
end

---Counts surfaces by the options that stand in their way, or that could not be checked on them.
---@class vkpresent.reports.Tally
---@field surfaces table<string, integer>
---@field gpus table<string, table<string, integer>>
---@field items table<string, table<string, integer>>
local Tally = {}
Tally.__index = Tally

---@return vkpresent.reports.Tally
function Tally.new()
  return setmetatable({ surfaces = {}, gpus = {}, items = {} }, Tally)
end

---@param gpu string
---@param obstacles vkpresent.reports.Obstacle[]
function Tally:add(gpu, obstacles)
  local counted = {}
  for _, obstacle in ipairs(obstacles) do
    local option = obstacle.option
    self.gpus[option], self.items[option] = self.gpus[option] or {}, self.items[option] or {}
    if obstacle.item then count(self.items[option], obstacle.item) end
    if not counted[option] then
      counted[option] = true
      count(self.surfaces, option)
      count(self.gpus[option], gpu)
    end
  end
end

---@param request vkpresent.reports.Request
---@return vkpresent.SurveyObstacle[]
function Tally:list(request)
  local list = {}
  for index, option in ipairs(commonest_first(self.surfaces)) do
    local items = {}
    for place, name in ipairs(commonest_first(self.items[option])) do
      items[place] = { name = name, surfaces = self.items[option][name] }
    end
    local asked = request:asked(option)
    list[index] = {
      option = option,
      asked = asked and text.value(asked),
      surfaces = self.surfaces[option],
      gpus = commonest_first(self.gpus[option]),
      items = items[1] and items,
    }
  end
  return list
end

---@class vkpresent.reports.Hooks
---@field progress? fun(fraction: number, file: string)
---@field read? fun(path: string): string?, string? in place of reading a regular file
---@field each? fun(file: string, surface: vkpresent.reports.Surface, verdict: vkpresent.reports.Verdict)

---@class vkpresent.reports.Run
---@field request vkpresent.reports.Request
---@field hooks vkpresent.reports.Hooks
---@field result vkpresent.Survey
---@field obstacles vkpresent.reports.Tally
---@field unchecked vkpresent.reports.Tally
---@field outcomes table<string, vkpresent.SurveyOutcome>
---@field changes vkpresent.reports.Changes
local Run = {}
Run.__index = Run

---@param file string
---@param reason string
function Run:skip(file, reason)
  table.insert(self.result.skipped, { file = file, reason = reason })
end

---@param config vkpresent.Config
function Run:count_outcome(config)
  local key = ("%s %s %s"):format(config.format, config.color_space, config.present_mode)
  self.outcomes[key] = self.outcomes[key]
    or {
      format = config.format,
      color_space = config.color_space,
      present_mode = config.present_mode,
      surfaces = 0,
    }
  self.outcomes[key].surfaces = self.outcomes[key].surfaces + 1
end

---@param surface vkpresent.reports.Surface
---@param verdict vkpresent.reports.Verdict
function Run:count(surface, verdict)
  for _, total in ipairs { self.result, self.result.platforms[judge.platform_of(surface)] } do
    total.surfaces, total.met = total.surfaces + 1, total.met + (verdict.met and 1 or 0)
  end
  if verdict.unchecked[1] then self.unchecked:add(surface.gpu, verdict.unchecked) end
  if verdict.met then return self:count_outcome(verdict.config) end
  if not verdict.obstacles[1] then self.result.undecided = self.result.undecided + 1 end
  self.obstacles:add(surface.gpu, verdict.obstacles)
  self.changes:add(surface, verdict)
end

---@param file string
---@param surface vkpresent.reports.Surface
function Run:visit_surface(file, surface)
  local request = self.request
  request:see(surface.support)
  if not request:covers(surface) then
    self.result.left_out = self.result.left_out + 1
    return
  end
  local verdict = request:judge(surface)
  local first = verdict.obstacles[1]
  if first and first.option == "surface" then
    return self:skip(file, ("GPU %d has %s"):format(surface.gpu_index, first.message))
  end
  self:count(surface, verdict)
  if self.hooks.each then self.hooks.each(file, surface, verdict) end
end

---@param path string
---@return string? bytes, string? problem
function survey.read_file(path)
  return core.internal.read_file(path, reports.LARGEST + 1)
end

---@param file string
---@param problem string? why it cannot be read, if that is known already
function Run:visit(file, problem)
  local bytes
  if not problem then
    bytes, problem = (self.hooks.read or survey.read_file)(file)
  end
  if not bytes then return self:skip(file, "cannot read it: " .. problem) end
  local surfaces, reason = reports.read(bytes, self.request.needs)
  if not surfaces then return self:skip(file, reason) end
  for _, surface in ipairs(surfaces) do
    self:visit_surface(file, surface)
  end
end

---@return vkpresent.Survey
function Run:finish()
  local result, counts = self.result, {}
  self.request:check_names()
  result.obstacles, result.unchecked = self.obstacles:list(self.request), self.unchecked:list(self.request)
  for key, outcome in pairs(self.outcomes) do
    counts[key] = outcome.surfaces
  end
  for index, key in ipairs(commonest_first(counts)) do
    result.outcomes[index] = self.outcomes[key]
  end
  result.changes = self.changes:find(self.request, result.met)
  return printing.attach("survey", result)
end

---@param file_count integer
---@return vkpresent.Survey
local function empty_result(file_count)
  local result = { files = file_count, surfaces = 0, met = 0, undecided = 0, left_out = 0 }
  result.platforms, result.outcomes, result.skipped = {}, {}, {}
  for _, platform in ipairs(judge.PLATFORMS) do
    result.platforms[platform] = { surfaces = 0, met = 0 }
  end
  return result
end

---@param paths any
---@param request vkpresent.reports.Request
---@param hooks vkpresent.reports.Hooks
---@return vkpresent.Survey
function survey.of(paths, request, hooks)
  local found = files.find(paths)
  local run = setmetatable({ request = request, hooks = hooks, result = empty_result(#found.paths) }, Run)
  run.obstacles, run.unchecked, run.outcomes, run.changes = Tally.new(), Tally.new(), {}, Changes.new()
  local next_report = -math.huge
  for index, path in ipairs(found.paths) do
    if hooks.progress and core.time() >= next_report then
      hooks.progress((index - 1) / #found.paths, path)
      next_report = core.time() + PROGRESS_INTERVAL
    end
    run:visit(path, found.problems[path])
  end
  if hooks.progress and found.paths[1] then hooks.progress(1, found.paths[#found.paths]) end
  return run:finish()
end

---@param paths string|string[]
---@param given? vkpresent.SurveyOptions
---@return vkpresent.Survey
function survey.run(paths, given)
  local request = judge.request("survey", given, { { name = "progress", kind = "function" } })
  return survey.of(paths, request, { progress = request.own.progress })
end

return survey
