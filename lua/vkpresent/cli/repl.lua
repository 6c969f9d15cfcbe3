-- vkpresent repl: the stock prompt, with a setup open. Lua cannot enter its own prompt from a script, so
-- this starts the same interpreter again, and the child opens the setup.

local flags = require "vkpresent.cli.flags"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local terminal = require "vkpresent.cli.terminal"
local vkp = require "vkpresent"

---@type vkpresent.cli.Command
local repl = {
  summary = "start Lua's own prompt, with vkp loaded and a setup open",
  usage = "[FLAGS]",
  description = "Starts Lua's own prompt with the module in vkp, and the setup that the flags describe in s (and in "
    .. "setup). The window keeps answering while the prompt waits. The overlay is on, unless you give --no-overlay.",
  flags = like.after {},
  examples = { "vkpresent repl", "vkpresent repl --present-mode fifo --validation" },
}

local GREETING = [[
vkp is the module, and s is %s setup, in %s with pacing %s. Try:
  s.swapchain:live(vkp.patterns.tearing)
  s.swapchain:configure { present_mode = "fifo" }
  s.swapchain:configure { pacing = "low_latency" }
  s.swapchain:history()
  s.swapchain:explain()
  vkp.compare { pacing = { "none", "low_latency" } }
  vkp.help()
%s ends the session.]]

---A Lua literal made only of characters that mean nothing to sh or cmd.exe inside double quotes.
---@param value string
---@return string
local function inert_literal(value)
  local escaped = value:gsub("[^%w/.;?=_:,-]", function(byte)
    return ("\\%03d"):format(byte:byte())
  end)
  return "'" .. escaped .. "'"
end

---@param interpreter string
---@param words string[]
---@return string
local function command_line(interpreter, words)
  local literals = {}
  for index, word in ipairs(words) do
    literals[index] = inert_literal(word)
  end
  -- The paths go along because LuaRocks' launcher sets them in code, not in the environment.
  local chunk = ("package.path=%s package.cpath=%s require('vkpresent.cli.repl').start{%s}"):format(
    inert_literal(package.path),
    inert_literal(package.cpath),
    table.concat(literals, ",")
  )
  -- cmd.exe takes off the outermost pair of quotes.
  if terminal.IS_WINDOWS then return ('""%s" -e "%s" -i"'):format(interpreter, chunk) end
  return ("exec '%s' -e \"%s\" -i"):format(interpreter:gsub("'", [['\'']]), chunk)
end

---Runs in the child, before its first prompt.
---@param words string[] flags that the parent has checked
function repl.start(words)
  local request = assert(flags.parse(repl, words))
  local setup, message = like.apply(request)
  if setup then
    setup, message = vkp.open(options.merge({ overlay = true }, request.open))
  end
  if not setup then
    terminal.complain(message)
    os.exit(1, true)
  end
  -- Some window systems show no window until it has had a frame.
  local frame = setup.swapchain:acquire()
  if frame then frame:present() end
  setup.swapchain:reset_stats()
  for name, value in pairs { vkp = vkp, s = setup, setup = setup } do
    _G[name] = value
  end
  local config, ending = setup.swapchain:config(), terminal.IS_WINDOWS and "Ctrl-Z, then Enter," or "Ctrl-D"
  local kind = setup.swapchain:stats().simulated and "a simulated" or "an open"
  terminal.print(GREETING:format(kind, config.present_mode, config.pacing, ending))
end

function repl.run(request)
  local _, ending, number = os.execute(command_line(request.interpreter or "lua5.4", request.words))
  -- On Windows, Lua may report errno in place of a status other than 0.
  return ending == "exit" and number or ending == "signal" and 128 + number or 1
end

return repl
