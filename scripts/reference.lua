-- usage: lua5.4 scripts/reference.lua
--
-- Writes docs/reference.md from the LuaLS definitions. The specs require it for `read` and `render`.
-- It knows only the annotations that those files use, and stops at any other.

local reference = {}

-- The files of lua/vkpresent/meta, in the page's order, and the heading that each begins.
reference.FILES = {
  { "vkpresent", "The module" },
  { "setup", "Setups and objects" },
  { "window", "Windows" },
  { "instance", "Instances and GPUs" },
  { "surface", "Surfaces" },
  { "device", "Devices and queues" },
  { "swapchain", "Swapchains" },
  { "frame", "Frames" },
  { "compare", "Comparing settings" },
  { "reports", "Other people's machines" },
  { "names", "Codes and names" },
  { "formats" },
  { "features" },
}

local INTRODUCTION = [[
<!-- Generated from lua/vkpresent/meta by `lua5.4 scripts/reference.lua`. Edit the definitions, not this page. -->

# Reference

%s

## Conventions

- **Misuse raises:** a wrong type, a dead object, objects of different instances, a number out of range, an
  unknown option or name. The message names the argument and offers the nearest spelling, or our word for one
  of Vulkan's structs, wgpu, SDL, OpenGL or LÖVE, such as `present_mode` for `vsync`.
- **The world failing returns `nil, message, code`.** The [codes](#code) are stable and the messages are not.
  [Troubleshooting](troubleshooting.md) says what to do about each.
- **Names** come out in lower case, without prefix or suffix. They go in that way, in any letter case, or as Vulkan or
  vulkaninfo spells them: `fifo`, `VK_PRESENT_MODE_FIFO_KHR`, `PRESENT_MODE_FIFO_KHR`, `samplerAnisotropy`.
- This page lists the names of the Vulkan 1.3.239 headers. Built with newer headers, the library knows more. A value
  newer than its headers comes out as an integer, can go back in, and is never picked by default.
- Versions are strings, such as `"1.3"`, and times are seconds. Indices of GPUs, queue families and images are
  Vulkan's own, from 0.
- Limits, refused at once: 16384 pixels a side, 64 images, 8 frames in flight, 1024 entries in a list.
- Results are plain tables, copied for each call, that print as reports. Accessors such as `swapchain:device()` give
  the very same object each time.
- `?` marks an argument or a field that may be absent.
]]

local FAILURE = "string? message, vkpresent.Code? code"

-- Reading

-- Splits a type from what follows. A type holds spaces only in brackets, or among the results of a `fun`.
local function split_type(text)
  local bracketed = text:gsub("%b()", function(part)
    return ("_"):rep(#part)
  end)
  local masked = bracketed:gsub("([:,]) ", "%1_")
  local length = #masked:match("^%S+")
  return text:sub(1, length), text:sub(length + 2)
end

local function read_named(text, above)
  local name, optional, rest = text:match("^([%w_.]+)(%??) (.+)$")
  local type, beside = split_type(rest)
  return { name = name, optional = optional == "?", type = type, text = beside ~= "" and beside or above }
end

local function read_results(text, results)
  local type, rest = split_type(text)
  local name, after = rest:match("^([%w_]+)(.*)$")
  local more = after:match("^, (.+)")
  results[#results + 1] = { name = name, type = type, text = more and "" or after:sub(2) }
  if more then read_results(more, results) end
end

local Reader = {}
Reader.__index = Reader

function Reader:take_text()
  local text = table.concat(self.comment, "\n")
  self.comment = {}
  return text
end

function Reader:add_type(type)
  type.text, self.current = self:take_text(), type
  self.types[type.name] = type
  table.insert(self.section, type)
end

function Reader:begin_function()
  self.pending = self.pending or { text = self:take_text(), parameters = {}, results = {} }
  return self.pending
end

-- What to do with each kind of line. The first pattern that matches counts.
-- stylua: ignore
local RULES = {
  { "^%-%-%-@class ([%w.]+)(.*)", function(reader, name, rest)
    local parents = {}
    for parent in rest:gmatch("[%w.]+") do parents[#parents + 1] = parent end
    reader:add_type { name = name, parents = parents, fields = {}, functions = {} }
  end },
  { "^%-%-%-@field (.+)", function(reader, text)
    table.insert(reader.current.fields, read_named(text, reader:take_text()))
  end },
  { "^%-%-%-@alias (%S+) ?(.*)", function(reader, name, type)
    reader:add_type { name = name, values = {}, type = type ~= "" and type or nil }
  end },
  { '^%-%-%-| "(.-)" ?#? ?(.*)', function(reader, name, text)
    table.insert(reader.current.values, { name = name, text = text })
  end },
  { "^%-%-%-| (%a+)$", function(reader, type)
    reader.current.type = type
  end },
  { "^%-%-%-@param (.+)", function(reader, text)
    table.insert(reader:begin_function().parameters, read_named(text, ""))
  end },
  { "^%-%-%-@return (.+)", function(reader, text)
    local pending = reader:begin_function()
    if text == FAILURE then pending.fails = true else read_results(text, pending.results) end
  end },
  { "^function (%w+[.:])([%w_]+)%((.*)%) end$", function(reader, prefix, name, arguments)
    local done = reader:begin_function()
    done.prefix, done.name, done.arguments, reader.pending = prefix, name, arguments, nil
    table.insert(reader.current.functions, done)
  end },
  { "^%-%-%-@meta" }, { "^%-%- " }, { "^local %w+ = {}$" }, { "^return %w+$" }, { "^$" },
  { "^%-%-%-([^@|].*)", function(reader, text)
    table.insert(reader.comment, text)
  end },
  { "^%-%-%-$", function(reader)
    table.insert(reader.comment, "")
  end },
}

function Reader:read_line(line)
  for _, rule in ipairs(RULES) do
    if line:find(rule[1]) then return rule[2] and rule[2](self, line:match(rule[1])) end
  end
  error("not an annotation that the reference knows", 0)
end

-- Gives the classes and aliases by name, and again in order, in sections.
function reference.read(root)
  local reader, sections = setmetatable({ types = {}, comment = {} }, Reader), {}
  for _, file in ipairs(reference.FILES) do
    if file[2] then table.insert(sections, { title = file[2] }) end
    reader.section = sections[#sections]
    local path = ("%s/lua/vkpresent/meta/%s.lua"):format(root, file[1])
    for line in io.lines(path) do
      local understood, problem = pcall(reader.read_line, reader, line)
      if not understood then error(("%s: %s: %s"):format(path, line, problem), 0) end
    end
  end
  return reader.types, sections
end

-- Writing

local function map(list, convert)
  local converted = {}
  for position, item in ipairs(list) do
    converted[position] = convert(item)
  end
  return converted
end

local function short(name)
  return (name:gsub("^vkpresent%.", ""))
end

local function link(title)
  return ("[%s](#%s)"):format(title, (title:lower():gsub(" ", "-")))
end

local function show_type(type)
  local escaped = type:gsub("[][<*]", "\\%0"):gsub("|", " or "):gsub('".-"', "`%0`")
  return (escaped:gsub("vkpresent%.(%w+)", link))
end

local function grid(headings, rows)
  local lines = map({ headings, table.unpack(rows) }, function(cells)
    return ("| %s |"):format(table.concat(cells, " | "):gsub("\n", " "))
  end)
  table.insert(lines, 2, ("|---"):rep(#headings) .. "|")
  return table.concat(lines, "\n")
end

local function named_row(item)
  return { ("`%s%s`"):format(item.name, item.optional and "?" or ""), show_type(item.type), item.text }
end

local function show_item(item)
  local name, type, text = table.unpack(named_row(item))
  return ("%s: %s%s"):format(name, type, text ~= "" and ". " .. text or "")
end

local function show_function(described)
  local lines = map(described.parameters, function(parameter)
    return "- " .. show_item(parameter)
  end)
  for position, result in ipairs(described.results) do
    local type = described.fails and result.type:gsub("%?$", "") or result.type
    local item = show_item { name = result.name, type = type, text = result.text }
    lines[#lines + 1] = (position == 1 and "- gives " or "- and ") .. item
  end
  if described.fails then lines[#lines + 1] = "- or `nil, message, code`" end
  local heading = ("#### `%s%s(%s)`"):format(described.prefix, described.name, described.arguments)
  return table.concat({ heading, described.text, #lines > 0 and table.concat(lines, "\n") or nil }, "\n\n")
end

local function add_class(class, add)
  if #class.parents > 0 then
    add(("It has all of %s, and:"):format(table.concat(map(class.parents, show_type), " and ")))
  end
  if #class.fields > 0 then add(grid({ "field", "type", "meaning" }, map(class.fields, named_row))) end
  for _, described in ipairs(class.functions) do
    add(show_function(described))
  end
end

local function add_alias(alias, add)
  local names, explained = {}, false
  local rows = map(alias.values, function(value)
    names[#names + 1], explained = ("`%s`"):format(value.name), explained or value.text ~= ""
    return { names[#names], value.text }
  end)
  if #names == 0 then
    add(show_type(alias.type))
  elseif explained then
    add(grid({ "name", "meaning" }, rows))
  elseif #names > 30 then
    add(
      ("<details><summary>%d names</summary>\n\n%s\n\n</details>"):format(#names, table.concat(names, ", "))
    )
  else
    add(table.concat(names, ", "))
  end
end

function reference.render(sections)
  local contents = map(sections, function(section)
    return link(section.title)
  end)
  local blocks = { INTRODUCTION:format(table.concat(contents, " ·\n")):sub(1, -2) }
  local function add(block)
    if block ~= "" then blocks[#blocks + 1] = block end
  end
  for _, section in ipairs(sections) do
    add("## " .. section.title)
    for _, type in ipairs(section) do
      add("### " .. short(type.name))
      add(type.text)
      local add_body = type.values and add_alias or add_class
      add_body(type, add)
    end
  end
  return table.concat(blocks, "\n\n") .. "\n"
end

if ... == "scripts.reference" then return reference end

local root = (arg[0]:match("^(.*)[/\\]") or ".") .. "/.."
local page = reference.render(select(2, reference.read(root)))
local file <close> = assert(io.open(root .. "/docs/reference.md", "wb"))
assert(file:write(page))
