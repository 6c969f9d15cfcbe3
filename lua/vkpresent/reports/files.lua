-- Finding the files of a survey.

local core = require "vkpresent.core"
local text = require "vkpresent.util.text"

local files = {}

---@class vkpresent.reports.Files
---@field paths string[]
---@field problems table<string, string> for those of the paths that are folders which cannot be listed

---@param path string
---@param found vkpresent.reports.Files
local function walk(path, found)
  local entries, problem = core.internal.list_folder(path)
  if not entries then
    found.paths[#found.paths + 1], found.problems[path] = path, problem
    return
  end
  local prefix = path:find("/$") and path or path .. "/"
  for _, name in ipairs(text.sorted_keys(entries)) do
    if entries[name] then
      walk(prefix .. name, found)
    else
      found.paths[#found.paths + 1] = prefix .. name
    end
  end
end

---@param path any
local function check_path(path)
  if type(path) ~= "string" or #path > 4096 or path:find("\0", 1, true) then
    error("survey: paths must be the name of a file or folder, or a list of such names", 0)
  end
end

---The files that are named, and those in the folders that are, at any depth and in the order of their names.
---@param paths any
---@return vkpresent.reports.Files
function files.find(paths)
  local list, found = type(paths) == "table" and paths or { paths or false }, { paths = {}, problems = {} }
  for key, path in next, list do
    check_path(math.type(key) == "integer" and key >= 1 and key <= rawlen(list) and path)
  end
  for index = 1, rawlen(list) do
    check_path(rawget(list, index))
    walk(list[index], found)
  end
  return found
end

return files
