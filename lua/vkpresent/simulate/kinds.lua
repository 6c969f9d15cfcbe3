-- Sorts the surfaces of many reports into kinds, each of which one run can stand for.

local core = require "vkpresent.core"
local files = require "vkpresent.reports.files"
local reports = require "vkpresent.reports"
local simulate = require "vkpresent.simulate"

local kinds = {}

-- These settings change nothing in what a program is allowed to do.
local NOT_COMPARED = { name = true, gaps = true, wanted_extensions = true }

---@alias vkpresent.simulate.Member { file: string, surface: vkpresent.reports.Surface }

---@class vkpresent.simulate.Kind
---@field settings vkpresent.simulate.Settings those of its first member
---@field members vkpresent.simulate.Member[]

---@class vkpresent.simulate.Kinds: { [integer]: vkpresent.simulate.Kind }
---@field files integer
---@field surfaces integer
---@field skipped vkpresent.SurveySkip[]

---@param path string
---@return vkpresent.reports.Surface[]? surfaces, string? problem
local function read(path)
  local bytes, problem = core.internal.read_file(path, reports.LARGEST + 1)
  if not bytes then return nil, problem end
  return reports.read(bytes, {})
end

---@param folder string
---@param own vkpresent.Simulation
---@param progress fun(fraction: number)
---@return vkpresent.simulate.Kinds
function kinds.of(folder, own, progress)
  local found, picker = files.find(folder), simulate.picker(own)
  local all, by_key = { files = #found.paths, surfaces = 0, skipped = {} }, {}
  local function add(path, surface)
    local settings, problem = nil, reports.why_unusable(surface.support)
    if not problem then
      settings, problem = simulate.settings_for(surface, own)
    end
    if not settings then return table.insert(all.skipped, { file = path, reason = problem }) end
    local key = settings:text(NOT_COMPARED)
    if not by_key[key] then
      by_key[key] = { settings = settings, members = {} }
      all[#all + 1] = by_key[key]
    end
    surface.machine = {} -- It is large, and no longer needed.
    table.insert(by_key[key].members, { file = path, surface = surface })
    all.surfaces = all.surfaces + 1
  end
  for index, path in ipairs(found.paths) do
    local surfaces, problem = read(path)
    if not surfaces then
      table.insert(all.skipped, { file = path, reason = found.problems[path] or problem })
    end
    for _, surface in ipairs(surfaces or {}) do
      if picker:covers(surface) then add(path, surface) end
    end
    if index % 16 == 1 then progress(index / #found.paths) end
  end
  return all
end

return kinds
