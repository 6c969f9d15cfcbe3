-- vkp.help: finding what the editor definitions say of an object, a table, a function or a name.

local core = require "vkpresent.core"
local definitions = require "vkpresent.help.definitions"
local options = require "vkpresent.util.options"
local pages = require "vkpresent.help.pages"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"
local vulkan = require "vkpresent.help.vulkan"

local own_path = select(2, ...)
local types, sections = definitions.read(own_path:match("^(.*)help[/\\]init%.lua$") .. "meta")

local MOST_SUGGESTED_VALUES = 30

---@type table<string, (fun(): string)[]> by name in lower case
local index = {}

---@param name string
---@param write function
---@param ... any its arguments
local function add(name, write, ...)
  local key, arguments = text.lower(name), table.pack(...)
  index[key] = index[key] or {}
  table.insert(index[key], function()
    return write(table.unpack(arguments, 1, arguments.n))
  end)
end

---@param type vkpresent.help.Type
---@return string
local function title_of(type)
  return type.name:match("%.(.+)") or "vkp"
end

---Whether a definition's first sentence has at least half of the purpose's longer words.
---@param definition string
---@param purpose string
---@return boolean
local function opens_with(definition, purpose)
  local opening, balance = text.lower(definition:match("^[^.]*")), 0
  for word in text.lower(purpose):gmatch("%l%l%l%l+") do
    balance = balance + (opening:find(word, 1, true) and 1 or -1)
  end
  return balance >= 0
end

---Most definitions leave the purpose of a setting to the sentence that the command's --help has too.
---@param field vkpresent.help.Item
---@return vkpresent.help.Item
local function with_purpose(field)
  for _, option in ipairs(core.options("swapchain")) do
    local purpose = option.help:gsub(" %b()$", ""):gsub("^%l", string.upper)
    if option.name == field.name and not opens_with(field.text, purpose) then
      return options.merge(field, { text = purpose .. ". " .. field.text })
    end
  end
  return field
end

---@param type vkpresent.help.Type
local function add_fields(type)
  for _, field in ipairs(type.fields or {}) do
    field = type.name == "vkpresent.SwapchainSettings" and with_purpose(field) or field
    add(title_of(type) .. "." .. field.name, pages.field, field, type, types)
    if field.text ~= "" then
      add(field.name, pages.field, field, type, not index[field.name] and types or nil)
    end
  end
end

---@param type vkpresent.help.Type
local function add_type(type)
  add(title_of(type), pages.type, types, type)
  for _, call in ipairs(pages.members(types, type, "functions")) do
    add(title_of(type) .. "." .. call.name, pages.call, types, call)
  end
  for _, call in ipairs(type.functions or {}) do
    add(call.name, pages.call, types, call)
  end
  for _, value in ipairs(type.values or {}) do
    if value.text ~= "" then
      add(value.name, pages.value, value, type)
      add(title_of(type) .. "." .. value.name, pages.value, value, type)
    end
  end
end

---Many types repeat a name, so one that says nothing of it gets a page only if no other has.
---@param type vkpresent.help.Type
local function add_unexplained(type)
  for _, item in ipairs(type.fields or type.values) do
    if not index[text.lower(item.name)] then
      add(item.name, type.fields and pages.field or pages.value, item, type, types)
    end
  end
end

---@param visit fun(type: vkpresent.help.Type)
local function each_type(visit)
  for _, section in ipairs(sections) do
    for _, type in ipairs(section) do
      visit(type)
    end
  end
end

each_type(add_fields)
each_type(add_type)
each_type(add_unexplained)
index.vkpresent = index.vkp

---The names worth suggesting: all but those of formats and features, of which there are hundreds.
---@return string[]
local function common_names()
  local names = {}
  each_type(function(type)
    local values = type.values and #type.values <= MOST_SUGGESTED_VALUES and type.values or {}
    names[text.lower(type.name:match("%w+$"))] = true
    for _, items in ipairs { type.functions or {}, type.fields or {}, values } do
      for _, item in ipairs(items) do
        names[item.name] = true
      end
    end
  end)
  return text.sorted_keys(names)
end

---@param functions table
---@param wanted function
---@return string?
local function key_of(functions, wanted)
  for key, value in next, functions do
    if rawequal(value, wanted) then return key end
  end
end

---A method is known only to its metatable, which scripts cannot reach but through the registry.
---@param call function
---@return string?
local function name_of_function(call)
  if key_of(vkp, call) then return "vkp." .. key_of(vkp, call) end
  if key_of(vkp.patterns, call) then return "patterns." .. key_of(vkp.patterns, call) end
  for _, metatable in next, debug.getregistry() do
    local name = type(metatable) == "table" and rawget(metatable, "__name")
    local class = type(name) == "string" and name:match("^vkpresent (%a+)$")
    local methods = class and rawget(metatable, "__index")
    local method = type(methods) == "table" and key_of(methods, call)
    if method then return (index["object." .. method] and "object" or class) .. "." .. method end
  end
  if debug.getinfo(call, "S").source == debug.getinfo(vkp.open, "S").source then return "setup.destroy" end
end

---Whether every key is a field of the class, and every field that it must have is there.
---@param result table
---@param class vkpresent.help.Type
---@return boolean
local function fits(result, class)
  local fields = {}
  for _, field in ipairs(pages.members(types, class, "fields")) do
    if not field.optional and rawget(result, field.name) == nil then return false end
    fields[field.name] = true
  end
  for key in next, result do
    if not fields[key] then return false end
  end
  return next(result) ~= nil
end

---Of the classes that fit, the one that demands most. A list is known by its first item.
---@param result table
---@return vkpresent.help.Type?
local function class_of(result)
  local best, most = nil, -1
  result = type(rawget(result, 1)) == "table" and rawget(result, 1) or result
  each_type(function(class)
    local demanded = 0
    for _, field in ipairs(pages.members(types, class, "fields")) do
      demanded = demanded + (not field.optional and 1 or 0)
    end
    if demanded > most and fits(result, class) then
      best, most = class, demanded
    end
  end)
  return best
end

---@param topic any
---@return vkpresent.help.Type?
local function type_of(topic)
  local object = core.type(topic)
  if object then
    return types["vkpresent." .. object:gsub("^%l", string.upper)] or types["vkpresent.Object"]
  end
  if rawequal(topic, vkp) then return types.vkpresent end
  if type(topic) ~= "table" then return nil end
  local is_setup = rawget(debug.getmetatable(topic) or {}, "__name") == "vkpresent setup"
  return is_setup and types["vkpresent.Setup"] or class_of(topic)
end

---@param name string
---@return (fun(): string)[]?
local function writers_of(name)
  local key = text.lower(name):gsub("%(%)$", ""):gsub(":", "."):gsub("^vkpresent%.", "")
  return index[key] or index[key:match("[^.]*%.[^.]*$")]
end

---@param name string
---@return string?
local function page_of(name)
  local found = {}
  for number, write in ipairs(writers_of(name) or {}) do
    found[number] = write()
  end
  return found[1] and table.concat(found, "\n\n")
end

---@param topic any
---@return string? page
---@return string? complaint
return function(topic)
  if topic == nil then return pages.start(types) end
  local class = type_of(topic)
  if class then return pages.type(types, class) end
  local name = type(topic) == "function" and name_of_function(topic) or topic
  if type(name) ~= "string" then
    return nil,
      ("topic must be a name, or an object, result or function of vkpresent's, not this %s"):format(
        type(topic)
      )
  end
  name = name:sub(1, 100)
  local page = page_of(name)
  if page then return page end
  local ours, topic_of_ours = vulkan.translate(name, function(candidate)
    return writers_of(candidate) ~= nil
  end)
  name = core.printable(name)
  if ours and topic_of_ours then
    return text.paragraph(("For %s, vkpresent has %s."):format(name, ours))
      .. "\n\n"
      .. page_of(topic_of_ours)
  end
  local is_foreign = text.lower(name):find("^vk[^p]") or text.lower(name):find("^glfw")
  local hint = options.suggestion(name:match("[^.:]*$"), is_foreign and vulkan.names or common_names())
  return nil, ("there is nothing called '%s'%s"):format(name, hint)
end
