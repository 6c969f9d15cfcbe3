-- Reads the LuaLS definitions in meta/, for vkp.help and for the reference. It knows only the annotations that those
-- files use, and stops at any other. It requires nothing, so that the reference can be written without a build.

local definitions = {}

-- The files in the reference's order, and the heading that each begins.
definitions.FILES = {
  { "vkpresent", "The module" },
  { "setup", "Setups and objects" },
  { "frame", "Frames" },
  { "swapchain", "Swapchains" },
  { "stats", "Measurements" },
  { "compare", "Comparing settings" },
  { "window", "Windows" },
  { "instance", "Instances and GPUs" },
  { "surface", "Surfaces" },
  { "device", "Devices and queues" },
  { "reports", "Other people's machines" },
  { "names", "Codes and names" },
  { "formats" },
  { "features" },
  { "tools", "For makers of tools" },
}

---A field, an argument, a result or a value of an alias.
---@class vkpresent.help.Item
---@field name string
---@field text string
---@field type? string
---@field optional? boolean

---@class vkpresent.help.Function
---@field prefix string such as `swapchain:`
---@field name string
---@field arguments string
---@field text string
---@field example? string Lua, from a fenced block that ends the comment
---@field parameters vkpresent.help.Item[]
---@field results vkpresent.help.Item[]
---@field fails? boolean it can also give `nil, message, code`

---A class has parents, fields and functions. An alias has values, and may have a type.
---@class vkpresent.help.Type
---@field name string
---@field text string
---@field parents? string[]
---@field fields? vkpresent.help.Item[]
---@field functions? vkpresent.help.Function[]
---@field values? vkpresent.help.Item[]
---@field type? string

local FAILURE = "string? message, vkpresent.Code? code"

---Splits a type from what follows. A type holds spaces only in brackets, or among the results of a `fun`.
---@param text string
---@return string type, string rest
local function split_type(text)
  local bracketed = text:gsub("%b()", function(part)
    return ("_"):rep(#part)
  end)
  local masked = bracketed:gsub("([:,]) ", "%1_")
  local length = #masked:match("^%S+")
  return text:sub(1, length), text:sub(length + 2)
end

---@param text string
---@param above string the comment before it
---@return vkpresent.help.Item
local function read_named(text, above)
  local name, optional, rest = text:match("^([%w_.%[%]]+)(%??) (.+)$")
  local type, beside = split_type(rest)
  return { name = name, optional = optional == "?", type = type, text = beside ~= "" and beside or above }
end

---@param text string
---@param results vkpresent.help.Item[]
local function read_results(text, results)
  local type, rest = split_type(text)
  local name, after = rest:match("^([%w_]+)(.*)$")
  local more = after:match("^, (.+)")
  results[#results + 1] = { name = name, type = type, text = more and "" or after:sub(2) }
  if more then read_results(more, results) end
end

local Reader = {}
Reader.__index = Reader

---@return string
function Reader:take_text()
  local text = table.concat(self.comment, "\n")
  self.comment = {}
  return text
end

---@param type vkpresent.help.Type
function Reader:add_type(type)
  type.text, self.current = self:take_text(), type
  self.types[type.name] = type
  table.insert(self.section, type)
end

---@return vkpresent.help.Function
function Reader:begin_function()
  if self.pending then return self.pending end
  local comment = self:take_text()
  local text, example = comment:match("^(.*)\n```lua\n(.*)\n```$")
  self.pending = { text = text or comment, example = example, parameters = {}, results = {} }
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

---@param line string
function Reader:read_line(line)
  for _, rule in ipairs(RULES) do
    if line:find(rule[1]) then return rule[2] and rule[2](self, line:match(rule[1])) end
  end
  error("not an annotation that the reference knows", 0)
end

---@param folder string
---@return table<string, vkpresent.help.Type> types by name
---@return vkpresent.help.Type[][] sections the same in order, each list with a `title`
function definitions.read(folder)
  local reader, sections = setmetatable({ types = {}, comment = {} }, Reader), {}
  for _, file in ipairs(definitions.FILES) do
    if file[2] then table.insert(sections, { title = file[2] }) end
    reader.section = sections[#sections]
    local path = ("%s/%s.lua"):format(folder, file[1])
    for line in io.lines(path) do
      local understood, problem = pcall(reader.read_line, reader, (line:gsub("\r$", "")))
      if not understood then error(("%s: %s: %s"):format(path, line, problem), 0) end
    end
  end
  return reader.types, sections
end

return definitions
