-- Checks values against the types of the LuaLS definitions.
local vkp = require "vkpresent"

local types = {}

types.defined = require("vkpresent.help.definitions").read("lua/vkpresent/meta")

-- A class's fields or functions by name, with those that it inherits.
function types.members(class, sort)
  local members, defined = {}, assert(types.defined[class], class)
  for _, parent in ipairs(defined.parents) do
    for name, member in pairs(types.members(parent, sort)) do
      members[name] = member
    end
  end
  for _, member in ipairs(defined[sort]) do
    members[member.name] = member
  end
  return members
end

local function class_problem(value, class)
  local object_type = vkp.type(value)
  if object_type then return "vkpresent." .. object_type ~= class:lower() and "is a " .. object_type end
  if type(value) ~= "table" then return "is not a table" end
  local fields = types.members(class, "fields")
  local items = fields["[integer]"]
  fields["[integer]"] = nil
  for key, item in pairs(value) do
    local is_item = items and math.type(key) == "integer"
    if is_item and types.problem(item, items.type) then return types.problem(item, items.type) end
    if not is_item and not fields[key] then return ("has the field %s, which %s lacks"):format(key, class) end
  end
  for name, field in pairs(fields) do
    local problem = types.problem(value[name], field.type .. (field.optional and "?" or ""))
    if problem then return name .. " " .. problem end
  end
end

local function alias_problem(value, alias)
  for _, listed in ipairs(alias.values) do
    if listed.name == value then return nil end
  end
  -- The headers may know more names than the definitions. The lists are compared in a spec of their own.
  if alias.type == "integer" and type(value) == "string" then return nil end
  return types.problem(value, alias.type or "nil") and ("is not a %s: %s"):format(alias.name, value)
end

local function table_problem(value, key_type, item_type)
  if type(value) ~= "table" then return "is not a table" end
  for key, item in pairs(value) do
    local problem = types.problem(key, key_type) or types.problem(item, item_type)
    if problem then return ("[%s] %s"):format(key, problem) end
  end
end

local function single_problem(value, wanted)
  local defined = types.defined[wanted]
  if defined and defined.values then return alias_problem(value, defined) end
  if defined then return class_problem(value, wanted) end
  if wanted:find("%[%]$") then return table_problem(value, "integer", wanted:sub(1, -3)) end
  if wanted:find("^table<") then return table_problem(value, wanted:match("<(.-), (.*)>")) end
  local fits = wanted == type(value)
    or wanted == math.type(value)
    or type(value) == "boolean" and wanted == tostring(value)
    or wanted:find("^fun%(") and type(value) == "function"
    or type(value) == "string" and wanted == '"' .. value .. '"'
  return not fits and ("is %s, not %s"):format(value, wanted)
end

-- Says why the value is not of the type, or gives a false value if it is.
function types.problem(value, wanted)
  if value == nil and wanted:find("%?$") then return nil end
  local problem
  for choice in wanted:gsub("%?$", ""):gmatch("[^|]+") do
    problem = single_problem(value, choice)
    if not problem then return nil end
  end
  return problem
end

return types
