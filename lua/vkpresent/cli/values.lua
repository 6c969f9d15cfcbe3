-- From the words of a command line to option values: one reader for each kind that `vkp.options` names.
-- A reader gives the value, or nil and what is wrong.

local options = require "vkpresent.util.options"
local vkp = require "vkpresent"

local values = {}

---@alias vkpresent.cli.Reader fun(word: string, option: table, earlier: any): any, string?

---@type table<string, vkpresent.cli.Reader>
local readers = {}

local BOOLEANS = { ["true"] = true, yes = true, on = true, ["1"] = true }
for _, word in ipairs { "false", "no", "off", "0" } do
  BOOLEANS[word] = false
end

function readers.boolean(word)
  local value = BOOLEANS[word:lower()]
  if value == nil then return nil, ("takes true or false, not '%s'"):format(word) end
  return value
end

---@param number number?
---@param noun string
---@param word string
---@param option table
---@return number?, string?
local function in_range(number, noun, word, option)
  if number and number >= (option.min or -math.huge) and number <= (option.max or math.huge) then
    return number
  end
  local range = option.min and option.max and (" from %.12g to %.12g"):format(option.min, option.max) or ""
  return nil, ("takes %s%s, not '%s'"):format(noun, range, word)
end

---@param word string
---@return integer?
local function whole_number(word)
  return word:find("^%-?%d+$") and math.tointeger(tonumber(word)) or nil
end

function readers.integer(word, option)
  return in_range(whole_number(word), "a whole number", word, option)
end

function readers.integer_or_auto(word, option)
  if word == "auto" then return word end
  return in_range(whole_number(word), "auto, or a whole number", word, option)
end

function readers.number(word, option)
  return in_range(tonumber(word), "a number", word, option)
end

function readers.number_or_none(word, option)
  if word == "none" then return false end
  return in_range(tonumber(word), "none, or a number", word, option)
end

function readers.string(word)
  return word
end

readers.version = readers.string

---An index, or part of a name: `--gpu 3070` means a model. Commas separate an order of preference, unless a space
---follows, as it does within a GPU's name.
function readers.selector(word)
  local list = {}
  for item in (word:gsub(", ", "\0") .. ","):gmatch("([^,]*),") do
    list[#list + 1] = #item <= 2 and whole_number(item) or item:gsub("\0", ", ")
  end
  return #list == 1 and list[1] or list
end

function readers.video_mode(word)
  local width, height, rate = word:match("^(%d+)[xX](%d+)(.*)")
  local refresh_rate = rate and tonumber(rate:match("^@([%d.]+)$") or "")
  if rate ~= "" and not refresh_rate then
    return nil, ("takes a mode such as 1280x720 or 1280x720@60, not '%s'"):format(word)
  end
  return { width = tonumber(width), height = tonumber(height), refresh_rate = refresh_rate }
end

function readers.extent(word)
  local width, height = word:match("^(%d+)[xX](%d+)$")
  if not width then return nil, ("takes a size such as 800x600, not '%s'"):format(word) end
  return { width = tonumber(width), height = tonumber(height) }
end

local MOST_NAMES_LISTED = 16

---One of `option.choices`, or a name of the kind `option.names` in any of its spellings.
function readers.name(word, option)
  local known = option.choices or vkp.names(option.names)
  local value = whole_number(word) or word
  if option.names and pcall(vkp.vulkan_name, option.names, value) then return value end
  if option.takes_new_names and word:find("^[%l%d_]+$") then return word end
  for _, choice in ipairs(known) do
    if choice == word then return word end
  end
  local hint = options.suggestion(word:lower(), known)
  if hint == "" and #known <= MOST_NAMES_LISTED then
    hint = " (there are " .. table.concat(known, ", ") .. ")"
  end
  return nil, ("has no value '%s'%s"):format(word, hint)
end

---@param word string
---@return fun(): string?
local function items_of(word)
  local next_item = (word .. ","):gmatch("([^,]*),")
  return function()
    local item = next_item()
    return item and (item:match("%S.*") or ""):match("^.*%S") or item
  end
end

---Values of the kind `option.of`, with commas between. Giving the flag again adds to them.
function readers.list(word, option, earlier)
  local list = earlier or {}
  for item in items_of(word) do
    local value, problem = readers[option.of or option.names and "name" or "string"](item, option)
    if value == nil then return nil, problem end
    list[#list + 1] = value
  end
  return list
end

readers.strings, readers.flags = readers.list, readers.list

---One name is a demand and several are an order of preference, as in Lua.
function readers.preference(word, option, earlier)
  local list, problem = readers.list(word, option, type(earlier) == "table" and earlier or { earlier })
  return list and (#list == 1 and list[1] or list), problem
end

---Numbers by name, such as `max_luminance=1000,red.x=0.68`.
function readers.table(word, _, earlier)
  local fields = earlier or {}
  for item in items_of(word) do
    local key, member, digits = item
      :gsub("^[^=]*", function(name)
        return (name:gsub("%-", "_"))
      end)
      :match("^([%l_]+)%.?(%l*)=(.*)")
    local number = tonumber(digits or "")
    if not number then
      return nil, ("takes NAME=NUMBER pairs such as max_luminance=1000, not '%s'"):format(item)
    end
    if member == "" then
      fields[key] = number
    else
      fields[key] = options.merge(type(fields[key]) == "table" and fields[key] or {}, { [member] = number })
    end
  end
  return fields
end

---One option of the group that has the flag's name, such as `--device features=geometry_shader`.
function readers.object(word, option, earlier)
  local key, rest = word:match("^([^=]*)=?(.*)")
  key = key:gsub("%-", "_")
  local group, known = earlier or {}, {}
  for _, inner in ipairs(values.settable(option.name)) do
    known[#known + 1] = inner.name
    if inner.name == key then
      local value, problem =
        values.read(rest == "" and inner.kind == "boolean" and "true" or rest, inner, group[key])
      if value == nil then return nil, key .. " " .. problem end
      group[key] = value
      return group
    end
  end
  local hint = options.suggestion(key, known)
  return nil,
    ("has no option '%s'%s"):format(
      key,
      hint == "" and " (there are " .. table.concat(known, ", ") .. ")" or hint
    )
end

---The options of a group that words can give: all but those that take an object.
---@param group string
---@return table[]
function values.settable(group)
  local settable = {}
  for _, option in ipairs(vkp.options(group)) do
    if option.kind ~= "object" then settable[#settable + 1] = option end
  end
  return settable
end

---@param word string
---@param option table as `vkp.options` describes one
---@param earlier any the value so far, where the flag is given again
---@return any value, string? problem
function values.read(word, option, earlier)
  return readers[option.kind](word, option, earlier)
end

return values
