-- Plain data as indented JSON, with keys in order. An empty table is an empty list.

local quote = require "vkpresent.util.quote"
local text = require "vkpresent.util.text"

local json = {}

---@param value string|number|boolean
---@return string
local function scalar(value)
  if type(value) == "string" then return quote.json(value) end
  if math.type(value) ~= "float" then return tostring(value) end
  if value ~= value or math.abs(value) == math.huge then return "null" end
  return ("%.9g"):format(value)
end

---@param value any
---@param indent? string of the line that it starts on
---@return string
function json.encode(value, indent)
  if type(value) ~= "table" then return scalar(value) end
  indent = indent or ""
  local keys, inner, items = text.sorted_keys(value), indent .. "  ", {}
  if #keys == 0 then return "[]" end
  local is_list = keys[1] == 1 and keys[#keys] == #keys
  for index, key in ipairs(keys) do
    items[index] = inner
      .. (is_list and "" or quote.json(tostring(key)) .. ": ")
      .. json.encode(value[key], inner)
  end
  return (is_list and "[\n%s\n%s]" or "{\n%s\n%s}"):format(table.concat(items, ",\n"), indent)
end

return json
