-- Reading a command's arguments, and describing them, from the same descriptions of its flags.

local options = require "vkpresent.util.options"
local text = require "vkpresent.util.text"
local values = require "vkpresent.cli.values"
local vkp = require "vkpresent"

local flags = {}

---@class vkpresent.cli.Command
---@field summary string one line for the list of commands
---@field usage string what follows its name
---@field description string paragraphs, with line ends between
---@field operand? { name: string, required?: boolean, repeats?: boolean, ends_flags?: boolean } the argument that is not a flag
---@field takes_new_names? boolean it checks its setup flags itself, as they may hold names that we lack
---@field has_no_setup? boolean it takes no setup flags
---@field flags table[] its own, described as `vkp.options` does; one may take the name of an option of `vkp.open`
---@field examples string[]
---@field run fun(request: vkpresent.cli.Request): integer|true|nil, string?, string? a status, or a failure

---@class vkpresent.cli.Request
---@field open table options for `vkp.open`
---@field own table the values of the command's own flags
---@field operand string? the first
---@field operands string[]
---@field words string[] as typed after the command's name
---@field interpreter string? the program that runs us

---@param name string
---@return string
local function flag_for(name)
  return "--" .. name:gsub("_", "-")
end

---The options of `vkp.open` that the command does not replace with a flag of its own.
---@param command vkpresent.cli.Command
---@return table[]
local function setup_flags(command)
  if command.has_no_setup then return {} end
  local is_own, list = { simulate = true }, {} -- cli/like.lua has the flags for that.
  for _, option in ipairs(command.flags) do
    is_own[option.name] = true
  end
  for _, option in ipairs(vkp.options("open")) do
    option.takes_new_names = command.takes_new_names
    if not is_own[option.name] then list[#list + 1] = option end
  end
  return list
end

---@class vkpresent.cli.Target
---@field option table
---@field into table where its value goes
---@field negated boolean?

---@param command vkpresent.cli.Command
---@param request vkpresent.cli.Request
---@return table<string, vkpresent.cli.Target>
local function targets_by_flag(command, request)
  local targets = {}
  for into, list in pairs { [request.own] = command.flags, [request.open] = setup_flags(command) } do
    for _, option in ipairs(list) do
      targets[flag_for(option.name)] = { option = option, into = into }
      if option.kind == "boolean" then
        targets[flag_for("no_" .. option.name)] = { option = option, into = into, negated = true }
      end
    end
  end
  return targets
end

---@param flag string one that is not known
---@param targets table<string, vkpresent.cli.Target>
---@return string
local function advice_on(flag, targets)
  local known, is_negated = {}, flag:find("^%-%-no[-_]") ~= nil
  for _, group in ipairs { "device", "instance" } do
    for _, option in ipairs(values.settable(group)) do
      if flag_for(option.name) == flag:gsub("_", "-") then
        return (": it is the %s's, so write --%s %s=..."):format(group, group, option.name)
      end
    end
  end
  for _, name in ipairs(text.sorted_keys(targets)) do
    if is_negated or not targets[name].negated then known[#known + 1] = name end
  end
  return options.suggestion(flag, known)
end

---Reads the flag at `words[index]`.
---@param targets table<string, vkpresent.cli.Target>
---@param words string[]
---@param index integer
---@return integer? next_index, string? problem
local function read_flag(targets, words, index)
  local flag, equals, word = words[index]:match("^([^=]*)(=?)(.*)")
  local target = targets[flag:gsub("_", "-")]
  if not target then return nil, ("unknown flag '%s'%s"):format(flag, advice_on(flag, targets)) end
  local option, following = target.option, words[index + 1]
  if equals == "" and option.kind == "boolean" and following ~= "true" and following ~= "false" then
    word = "true"
  elseif equals == "" then
    if not following or following:find("^%-%-%l") then return nil, flag .. " needs a value" end
    word, index = following, index + 1
  end
  local value, problem = values.read(word, option, target.into[option.name])
  if value == nil then return nil, flag .. " " .. problem end
  if target.negated then value = not value end
  target.into[option.name] = value
  return index + 1
end

---@param command vkpresent.cli.Command
---@param words string[]
---@return vkpresent.cli.Request? request, string? problem
function flags.parse(command, words)
  local request = { open = {}, own = {}, operands = {}, words = words }
  local targets, index, flags_ended = targets_by_flag(command, request), 1, false
  while index <= #words do
    local word = words[index]
    if word == "--" and not flags_ended then
      flags_ended, index = true, index + 1
    elseif word:find("^%-.") and not flags_ended then
      local next_index, problem = read_flag(targets, words, index)
      if not next_index then return nil, problem end
      index = next_index
    elseif command.operand and (command.operand.repeats or not request.operand) then
      table.insert(request.operands, word)
      request.operand, index = request.operands[1], index + 1
      flags_ended = flags_ended or command.operand.ends_flags == true
    else
      return nil, ("unexpected argument '%s'"):format(word)
    end
  end
  if command.operand and command.operand.required and not request.operand then
    return nil, command.operand.name .. " is missing"
  end
  return request
end

-- stylua: ignore
local PLACEHOLDERS = {
  integer = "N", number = "N", string = "TEXT", version = "X.Y", name = "NAME", selector = "N|NAME", extent = "WxH",
  list = "A,B", strings = "A,B", flags = "A,B", preference = "A,B", table = "KEY=N,...", object = "KEY=VALUE",
  video_mode = "WxH[@HZ]", integer_or_auto = "N|auto",
}

local MOST_NAMES_SHOWN = 8

-- The module's own help for these speaks of sharing an object, which a flag cannot do.
local GROUP_HELP = { instance = "one option of the instance", device = "one requirement for the GPU" }

---The line that lists what a flag takes, where that is short enough to help.
---@param option table
---@return string?
local function choices_of(option)
  local names = {}
  if option.kind == "object" then
    for index, inner in ipairs(values.settable(option.name)) do
      names[index] = inner.name
    end
    return "keys: " .. table.concat(names, ", ")
  end
  for _, name in ipairs(option.choices or option.names and vkp.names(option.names) or {}) do
    -- The module cannot drive the shared present modes.
    if not name:find("^shared_") then names[#names + 1] = name end
  end
  return names[1] and #names <= MOST_NAMES_SHOWN and "from: " .. table.concat(names, ", ") or nil
end

---@param list table[]
---@return string
local function describe(list)
  local rows = {}
  for index, option in ipairs(list) do
    local placeholder = option.placeholder or PLACEHOLDERS[option.kind]
    rows[index] = {
      flag_for(option.name) .. (placeholder and " " .. placeholder or ""),
      { GROUP_HELP[option.name] or option.help, choices_of(option) },
    }
  end
  return text.columns(rows, { indent = "  " })
end

---The two tables of a command's help.
---@param command vkpresent.cli.Command
---@return string own, string setup
function flags.describe(command)
  local own = table.move(command.flags, 1, #command.flags, 1, {})
  own[#own + 1] = { name = "help", kind = "boolean", help = "show this help" }
  return describe(own), describe(setup_flags(command))
end

return flags
