-- Running one step of `vkpresent check` in a process of its own, so that it may hang or crash.

local core = require "vkpresent.core"
local json = require "vkpresent.cli.json"
local quote = require "vkpresent.util.quote"

local child = {}

---@class vkpresent.checking.Given
---@field step string
---@field open table the user's options of `vkp.open`
---@field mode string a present mode that works
---@field source? string a source of timing that works

---@class vkpresent.checking.Outcome
---@field figures? table what the step's `try` gave
---@field failure? { message: string, code: string } or why it gave none
---@field doing? string what the process last said that it did
---@field busy? number the share of the time that other programs took, if that was much
---@field hung? boolean
---@field crash? string how it ended, if not by itself
---@field printed? string the end of what it printed, after a hang or a crash

local MOST_PRINTED = 600

-- The paths go along because LuaRocks' launcher sets them in code, not in the environment.
local PROGRAM =
  "package.path, package.cpath = %s, %s\nrequire('vkpresent.checking.child').serve(%s, arg[1])\n"

---@param encoded string a vkpresent.checking.Given
---@param path string
function child.serve(encoded, path)
  os.setlocale("C")
  local given = assert(core.internal.read_json(encoded, true))
  require("vkpresent.checking.trial").run(given, path, require("vkpresent.checking.steps")[given.step])
end

---@param result table of `run_tool`
---@param doing? string
---@return string?
local function how_it_crashed(result, doing)
  if result.signal ~= 0 then return ("signal %d"):format(result.signal) end
  if result.outcome == "crashed" then return ("exception 0x%X"):format(result.status) end
  if result.outcome == "ended" and (result.status ~= 0 or doing ~= "ending") then
    return ("exit status %d"):format(result.status)
  end
end

---@param interpreter string
---@param given vkpresent.checking.Given
---@param timeout number seconds
---@return vkpresent.checking.Outcome? outcome, string? message
function child.run(interpreter, given, timeout)
  local program =
    PROGRAM:format(quote.lua(package.path), quote.lua(package.cpath), quote.lua(json.encode(given)))
  local result, message = core.internal.run_tool({ interpreter, "-" }, program, timeout)
  -- On Windows, Lua has its own path in a code page, and not in UTF-8.
  local name = result and result.outcome == "missing" and interpreter:match("[/\\]([^/\\]+)$")
  if name then return child.run(name, given, timeout) end
  if not result then return nil, message end
  if result.outcome == "missing" then
    return nil, ("cannot find %s, in which each step runs"):format(core.printable(interpreter))
  end
  local outcome = core.internal.read_json(result.written, true) or {}
  outcome.hung, outcome.crash = result.outcome == "timed_out" or nil, how_it_crashed(result, outcome.doing)
  if outcome.hung or outcome.crash then
    -- Whole words only, as part of a user's name would not be known for one.
    local printed = result.printed
    outcome.printed = (#printed > MOST_PRINTED and printed:sub(-MOST_PRINTED):gsub("^%S*", "") or printed):match(
      "%S.*"
    )
  else
    outcome.doing = nil
  end
  return outcome
end

return child
