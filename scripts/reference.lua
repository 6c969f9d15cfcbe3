-- usage: lua5.4 scripts/reference.lua
--
-- Writes docs/reference.md from the LuaLS definitions. The specs require it for `render`.

local reference = {}

local INTRODUCTION = [[
<!-- Generated from lua/vkpresent/meta by `lua5.4 scripts/reference.lua`. Edit the definitions, not this page. -->

# Reference

%s

## Index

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
- In the examples `vkp` is the module and `s` is an open setup, as in `vkpresent repl`, and `frame` is what
  `s.swapchain:acquire()` gave. `-->` shows some of what is printed.
]]

-- Functions of the module that few programs need. They open the last section.
local FOR_TOOLS = " options check_options names vulkan_name nearest printable is_terminal "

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

-- The anchor is what GitHub makes of the heading.
local function link_to(heading, label)
  return ("[%s](#%s)"):format(label, (heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")))
end

local function link(title)
  return link_to(title, title)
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

local function signature(described)
  return ("%s%s(%s)"):format(described.prefix, described.name, described.arguments)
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
  local blocks = { ("#### `%s`"):format(signature(described)), described.text }
  if #lines > 0 then blocks[#blocks + 1] = table.concat(lines, "\n") end
  if described.example then blocks[#blocks + 1] = ("```lua\n%s\n```"):format(described.example) end
  return table.concat(blocks, "\n\n")
end

local function add_class(class, add, postpone)
  if #class.parents > 0 then
    add(("It has all of %s, and:"):format(table.concat(map(class.parents, show_type), " and ")))
  end
  if #class.fields > 0 then add(grid({ "field", "type", "meaning" }, map(class.fields, named_row))) end
  for _, described in ipairs(class.functions) do
    local is_for_tools = class.name == "vkpresent" and FOR_TOOLS:find(" " .. described.name .. " ", 1, true)
    local place = is_for_tools and postpone or add
    place(show_function(described))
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

local function in_order(links)
  table.sort(links)
  return table.concat(links, ", ")
end

local function index(sections)
  local rows, tables, names = {}, {}, {}
  for _, section in ipairs(sections) do
    for _, type in ipairs(section) do
      local calls = map(type.functions or {}, function(described)
        return link_to(signature(described), described.name)
      end)
      local title = link(short(type.name))
      if #calls > 0 then
        rows[#rows + 1] = { title, in_order(calls) }
      else
        table.insert(type.values and names or tables, title)
      end
    end
  end
  rows[#rows + 1] = { "options and results", in_order(tables) }
  rows[#rows + 1] = { "names, and other types", in_order(names) }
  return grid({ "of", "entries" }, rows)
end

function reference.render(sections)
  local contents = map(sections, function(section)
    return link(section.title)
  end)
  local blocks = { INTRODUCTION:format(table.concat(contents, " ·\n"), index(sections)):sub(1, -2) }
  local function add(block)
    if block ~= "" then blocks[#blocks + 1] = block end
  end
  local postponed = {}
  local function postpone(block)
    postponed[#postponed + 1] = block
  end
  for position, section in ipairs(sections) do
    add("## " .. section.title)
    if position == #sections then add(table.concat(postponed, "\n\n")) end
    for _, type in ipairs(section) do
      add("### " .. short(type.name))
      add(type.text)
      local add_body = type.values and add_alias or add_class
      add_body(type, add, postpone)
    end
  end
  return table.concat(blocks, "\n\n") .. "\n"
end

if ... == "scripts.reference" then return reference end

local root = (arg[0]:match("^(.*)[/\\]") or ".") .. "/.."
local definitions = dofile(root .. "/lua/vkpresent/help/definitions.lua")
local page = reference.render(select(2, definitions.read(root .. "/lua/vkpresent/meta")))
local file <close> = assert(io.open(root .. "/docs/reference.md", "wb"))
assert(file:write(page))
