-- The editor definitions as text for a terminal: a page for a function, a class, an alias, a field or a value.

local text = require "vkpresent.util.text"

local pages = {}

local INDENT, MOST_VALUES = "  ", 30

---@param markdown string
---@return string
local function plain(markdown)
  return (markdown:gsub("%[(.-)%]%((.-)%)", "%1 (%2)"):gsub("%*%*", ""):gsub("`", ""):gsub("%s+", " "))
end

---@param markdown string
---@return string
local function first_sentence(markdown)
  local whole = plain(markdown)
  return whole:match("^(.-[^.]%.) ") or whole
end

---@param type string
---@return string
local function short(type)
  return (type:gsub("vkpresent%.", ""):gsub("|", " or "))
end

---@param parts string[]
---@param markdown string
local function add_prose(parts, markdown)
  for paragraph in (markdown .. "\n\n"):gmatch("(%S.-)\n\n") do
    parts[#parts + 1] = text.paragraph(plain(paragraph), INDENT)
  end
end

---@param parts string[]
---@param rows vkpresent.text.Cell[][]
local function add_rows(parts, rows)
  if rows[1] then parts[#parts + 1] = text.columns(rows, { indent = INDENT, limits = { 36, 28 } }) end
end

---@param heading string
---@param parts string[]
---@return string
local function page(heading, parts)
  return text.paragraph(heading) .. (parts[1] and "\n" .. table.concat(parts, "\n\n") or "")
end

---@param call vkpresent.help.Function
---@return string
local function signature(call)
  local names = {}
  for index, parameter in ipairs(call.parameters) do
    names[index] = parameter.name .. (parameter.optional and "?" or "")
  end
  return ("%s%s(%s)"):format(call.prefix, call.name, table.concat(names, ", "))
end

---@param item vkpresent.help.Item
---@param label? string
---@return vkpresent.text.Cell[]
local function item_row(item, label)
  return { (label or "") .. item.name .. (item.optional and "?" or ""), short(item.type), plain(item.text) }
end

---The definitions that a type such as `vkpresent.Format|vkpresent.Format[]` names, each once.
---@param types table<string, vkpresent.help.Type>
---@param type string
---@return vkpresent.help.Type[]
local function named_in(types, type)
  local found, seen = {}, {}
  for name in type:gmatch("vkpresent%.%w+") do
    if not seen[name] then found[#found + 1] = types[name] end
    seen[name] = true
  end
  return found
end

---A class's fields or functions, followed by those that it inherits.
---@param types table<string, vkpresent.help.Type>
---@param class vkpresent.help.Type
---@param sort "fields"|"functions"
---@return table[]
function pages.members(types, class, sort)
  local all = table.move(class[sort] or {}, 1, #(class[sort] or {}), 1, {})
  local is_own = {}
  for _, member in ipairs(all) do
    is_own[member.name] = true
  end
  for _, parent in ipairs(class.parents or {}) do
    for _, member in ipairs(pages.members(types, types[parent], sort)) do
      if not is_own[member.name] then all[#all + 1] = member end
    end
  end
  return all
end

---@param items { name: string }[]
---@return string
local function names_of(items)
  local names = {}
  for index = 1, math.min(#items, MOST_VALUES) do
    names[index] = items[index].name
  end
  return table.concat(names, ", ") .. (#items > #names and (", and %d more"):format(#items - #names) or "")
end

---@param parts string[]
---@param alias vkpresent.help.Type
local function add_values(parts, alias)
  local rows, is_explained = {}, false
  for index, value in ipairs(alias.values) do
    rows[index], is_explained = { value.name, plain(value.text) }, is_explained or value.text ~= ""
  end
  if is_explained then return add_rows(parts, rows) end
  parts[#parts + 1] = text.paragraph(rows[1] and names_of(alias.values) or short(alias.type), INDENT)
end

---What may be given for an argument or a field: the values of its aliases, and the fields of its tables.
---@param parts string[]
---@param types table<string, vkpresent.help.Type>
---@param item vkpresent.help.Item
local function add_choices(parts, types, item)
  for _, type in ipairs(named_in(types, item.type)) do
    local names = {}
    for index, field in
      ipairs(#pages.members(types, type, "functions") == 0 and pages.members(types, type, "fields") or {})
    do
      names[index] = field.name
    end
    if type.values then add_values(parts, type) end
    if names[1] then
      parts[#parts + 1] =
        text.paragraph(("%s has %s."):format(short(type.name), table.concat(names, ", ")), INDENT)
    end
  end
end

---@param types table<string, vkpresent.help.Type>
---@param call vkpresent.help.Function
---@return string
function pages.call(types, call)
  local parts, rows = {}, {}
  add_prose(parts, call.text)
  for _, parameter in ipairs(call.parameters) do
    rows[#rows + 1] = item_row(parameter)
  end
  for index, result in ipairs(call.results) do
    local type = call.fails and result.type:gsub("%?$", "") or result.type
    rows[#rows + 1] =
      item_row({ name = result.name, type = type, text = result.text }, index == 1 and "gives " or "and ")
  end
  if call.fails then rows[#rows + 1] = { "or", "nil, message, code", "" } end
  add_rows(parts, rows)
  for _, parameter in ipairs(call.parameters) do
    add_choices(parts, types, parameter)
  end
  if call.example then parts[#parts + 1] = INDENT .. call.example:gsub("\n", "\n" .. INDENT) end
  return page(signature(call), parts)
end

---@param field vkpresent.help.Item
---@param class vkpresent.help.Type
---@param types? table<string, vkpresent.help.Type> to list what it may be
---@return string
function pages.field(field, class, types)
  local parts = {}
  add_prose(parts, field.text)
  if types then add_choices(parts, types, field) end
  return page(("%s, in %s: %s"):format(field.name, short(class.name), short(field.type)), parts)
end

---@param value vkpresent.help.Item
---@param alias vkpresent.help.Type
---@return string
function pages.value(value, alias)
  local parts = {}
  add_prose(parts, value.text)
  return page(("%s, a value of %s"):format(value.name, short(alias.name)), parts)
end

---@param types table<string, vkpresent.help.Type>
---@param type vkpresent.help.Type
---@return string
function pages.type(types, type)
  local parts, fields, calls = {}, {}, {}
  add_prose(parts, type.text)
  if type.values then add_values(parts, type) end
  for index, field in ipairs(pages.members(types, type, "fields")) do
    fields[index] = { field.name, field.text ~= "" and first_sentence(field.text) or short(field.type) }
  end
  for index, call in ipairs(pages.members(types, type, "functions")) do
    calls[index] = { (signature(call):gsub("^%w+:", ":")), first_sentence(call.text) }
  end
  add_rows(parts, fields)
  add_rows(parts, calls)
  return page(short(type.name), parts)
end

local START = [[
vkpresent: from nothing to a Vulkan swapchain on screen.

  s = assert(vkp.open { present_mode = "fifo" })
  s.swapchain:live(vkp.patterns.tearing)
  s.swapchain:configure { present_mode = { "immediate", "mailbox" } }
  s.swapchain:stats()

Ask about an object, a result, a function or a name:

  vkp.help(s.swapchain)    vkp.help(vkp.open)    vkp.help "present_mode"    vkp.help(vkp)

Vulkan's and GLFW's names work too: vkp.help "vkCreateSwapchainKHR"
]]

---@param types table<string, vkpresent.help.Type>
---@return string
function pages.start(types)
  local names = {}
  for index, call in ipairs(types.vkpresent.functions) do
    names[index] = call.name
  end
  return START .. "\nThe module's functions:\n\n" .. text.paragraph(table.concat(names, ", "), INDENT)
end

return pages
