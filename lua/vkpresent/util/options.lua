-- Checking and sorting a table of options by the module's own description of them.

local core = require "vkpresent.core"

local options = {}

---As `vkp.check_options`, for a call that is written in Lua. Its `own` options come back as a last part.
---@param call string the name that a complaint begins with
---@param group string
---@param given table?
---@param own? table[] described as `vkp.options` does, of the kinds boolean, integer, number and function
---@return table ... parts
function options.check(call, group, given, own)
  local outcome = table.pack(pcall(core.internal.check_options_with, group, given, own or {}))
  if not outcome[1] then
    error(call .. ": " .. tostring(outcome[2]):gsub("^([%l_]+) must", "'%1' must"), 0)
  end
  return table.unpack(outcome, 2, outcome.n)
end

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

---A lone value, or a lone pair of a format and a colour space, stands for a list of one.
---@param value any
---@return any[]
function options.as_list(value)
  return type(value) == "table" and not value.format and value or { value }
end

---The end of a complaint about `word`: the one of `known` that it must stand for, or nothing.
---@param word string
---@param known string[]
---@return string
function options.suggestion(word, known)
  return core.internal.suggestion(word, known)
end

return options
