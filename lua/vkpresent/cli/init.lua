-- The vkpresent command: picks the command, gives help, and turns each outcome into an exit status.

local flags = require "vkpresent.cli.flags"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local cli = {}

local SUCCESS, FAILURE, MISUSE, INTERRUPTED = 0, 1, 2, 130

local COMMANDS = { "info", "check", "show", "compare", "plan", "simulate", "repl" }

---@param name string
---@return vkpresent.cli.Command?
local function find_command(name)
  for _, known in ipairs(COMMANDS) do
    if known == name then return (require("vkpresent.cli." .. name)) end
  end
end

---@param heading string
---@param body string
---@return string
local function section(heading, body)
  return terminal.paint("heading", heading) .. "\n" .. body
end

---@return string
local function overview()
  local rows = {}
  for index, name in ipairs(COMMANDS) do
    rows[index] = { name, find_command(name).summary }
  end
  return table.concat({
    "Try out, compare and explain Vulkan swapchain setups.",
    section("Usage", "  vkpresent COMMAND [FLAGS]\n  vkpresent COMMAND --help\n  vkpresent --version"),
    section("Commands", text.columns(rows, { indent = "  " })),
    "Every command but simulate takes the options of vkp.open as flags, such as --present-mode fifo.\n"
      .. "The exit status is 0 for success, 1 for a failure and 2 for misuse.",
  }, "\n\n")
end

---@param name string
---@param command vkpresent.cli.Command
---@return string
local function help(name, command)
  local own, setup = flags.describe(command)
  local parts = {
    section("Usage", ("  vkpresent %s %s"):format(name, command.usage)),
    terminal.lay_out(command.description),
    section("Flags", own),
    section("Setup flags", setup),
    terminal.lay_out(
      "Defaults are in brackets. In setup flags, one name is a demand and A,B is an order of preference. "
        .. "Turn a switch off with --no-, as in --no-resizable."
    ),
    section("Examples", "  " .. table.concat(command.examples, "\n  ")),
  }
  if command.has_no_setup then parts = { parts[1], parts[2], parts[3], parts[6] } end
  return table.concat(parts, "\n\n")
end

---@param words string[]
---@param flag string
---@return boolean
local function has_flag(words, flag)
  for _, word in ipairs(words) do
    if word == "--" then return false end
    if word == flag then return true end
  end
  return false
end

---@param problem string
---@param name? string of the command
---@return integer
local function misuse(problem, name)
  terminal.complain(vkp.printable(problem))
  io.stderr:write(("Try 'vkpresent %s--help'.\n"):format(name and name .. " " or ""))
  return MISUSE
end

---Lets the module judge the values that the flags gave, so that its misuse is not taken for a failure.
---@param open table
---@return string? problem
local function check_values(open)
  for group, given in pairs { open = open, instance = open.instance, device = open.device } do
    local is_valid, problem = pcall(vkp.check_options, group, given)
    if not is_valid then return problem end
  end
end

---@param name string
---@param words string[]
---@param interpreter string?
---@return integer status
local function run_command(name, words, interpreter)
  local command = find_command(name)
  if not command then
    return misuse(("unknown command '%s'%s"):format(name, options.suggestion(name, COMMANDS)))
  end
  if has_flag(words, "--help") or has_flag(words, "-h") then
    terminal.print(help(name, command))
    return SUCCESS
  end
  local request, problem = flags.parse(command, words)
  problem = problem or not command.takes_new_names and check_values(request.open)
  if problem then return misuse(problem, name) end
  request.interpreter = interpreter
  local status, message, code = true, nil, nil
  if not command.has_no_setup then
    status, message = like.apply(request)
  end
  if status then
    status, message, code = command.run(request)
  end
  if status then return status == true and SUCCESS or status end
  if code == "misuse" then return misuse(message, name) end
  terminal.complain(message)
  return FAILURE
end

---@param arguments table as Lua's `arg`
---@return integer status
local function dispatch(arguments)
  local name, words = arguments[1], table.move(arguments, 2, #arguments, 1, {})
  if name == "help" and words[1] then
    name, words = words[1], { "--help" }
  end
  if name == nil then
    io.stderr:write((overview():gsub("\27%[%d+m", "")), "\n")
    return MISUSE
  elseif name == "--help" or name == "-h" or name == "help" then
    terminal.print(overview())
    return SUCCESS
  elseif has_flag(arguments, "--version") then
    terminal.print("vkpresent " .. vkp._VERSION:match("%S+$"))
    return SUCCESS
  elseif name:find("^%-") then
    return misuse(("'%s' needs a command before it: %s"):format(name, table.concat(COMMANDS, ", ")))
  end
  local first = 0
  while arguments[first - 1] do
    first = first - 1
  end
  return run_command(name, words, first < 0 and arguments[first] or nil)
end

---@param arguments table as Lua's `arg`
---@return integer status
function cli.main(arguments)
  os.setlocale("C") -- LUA_INIT may have set one whose numbers would spoil JSON, CSV and SVG.
  local finished, outcome = pcall(dispatch, arguments)
  if finished then return outcome end
  local message = tostring(outcome)
  if message:find("interrupted!$") then return INTERRUPTED end
  terminal.complain(message)
  return FAILURE
end

return cli
