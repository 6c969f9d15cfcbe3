-- Sorting a table of options by the module's own description of them.

local core = require "vkpresent.core"

local options = {}

---A new table with those of `given` that belong to a group of `vkp.options`.
---@param given table
---@param group string
---@return table
function options.pick(given, group)
  local picked = {}
  for _, option in ipairs(core.options(group)) do
    picked[option.name] = given[option.name]
  end
  return picked
end

---A new table with the fields of all those given; later ones win.
---@param ... table
---@return table
function options.merge(...)
  local merged = {}
  for _, source in ipairs { ... } do
    for key, value in pairs(source) do
      merged[key] = value
    end
  end
  return merged
end

---The end of a complaint about `word`: the nearest of `known`, or nothing.
---@param word string
---@param known string[]
---@return string
function options.suggestion(word, known)
  local nearest = core.nearest(word, known)
  return nearest and (" (did you mean '%s'?)"):format(nearest) or ""
end

return options
