-- The command's two streams: results on standard output, everything else on standard error, and colour
-- only where a terminal shows it.

local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local terminal = {}

terminal.IS_WINDOWS = package.config:sub(1, 1) == "\\"

local STYLES = { heading = "1", error = "1;31", warning = "33" }

---Windows' old console prints escape codes as they are; its successors announce themselves.
---@param file file*
---@return boolean
local function shows_colour(file)
  if not vkp.is_terminal(file) or (os.getenv("NO_COLOR") or "") ~= "" or os.getenv("TERM") == "dumb" then
    return false
  end
  return not terminal.IS_WINDOWS or (os.getenv("WT_SESSION") or os.getenv("TERM")) ~= nil
end

---@param style "heading"|"error"|"warning"
---@param words string already printable
---@param file? file* where they will go; standard output by default
---@return string
function terminal.paint(style, words, file)
  if not shows_colour(file or io.stdout) then return words end
  return ("\27[%sm%s\27[0m"):format(STYLES[style], words)
end

---Paints the first line of a report as a heading.
---@param report string
---@return string
function terminal.headed(report)
  local first, rest = report:match("^([^\n]*)(.*)")
  return terminal.paint("heading", first) .. rest
end

---Writes a result and a line end. A result that cannot be delivered raises.
---@param result string
function terminal.print(result)
  local written, message = io.stdout:write(result, "\n")
  if written then
    written, message = io.stdout:flush()
  end
  if not written then error("cannot write the output: " .. message, 0) end
end

---A message of any number of lines, each made printable and wrapped under its own indentation.
---@param message string
---@param indent? string
---@return string
function terminal.lay_out(message, indent)
  return (
    message:gsub("[^\n]+", function(line)
      return text.paragraph(line, (indent or "") .. line:match("^ ? ? ? ? ? ?"))
    end)
  )
end

---@param message string
function terminal.complain(message)
  local label = "vkpresent:"
  local rest = terminal.lay_out(label .. " " .. message):sub(#label + 1)
  io.stderr:write(terminal.paint("error", label, io.stderr), rest, "\n")
end

local BAR_WIDTH, LINE_WIDTH = 24, 79

---@class vkpresent.cli.ProgressBar
---@field show fun(fraction: number, label: string)

---A bar on standard error, if that is a terminal. Closing it wipes the line.
---@return vkpresent.cli.ProgressBar
function terminal.progress_bar()
  local is_shown = vkp.is_terminal(io.stderr)
  local function rewrite(line)
    if not is_shown then return end
    io.stderr:write("\r", line:sub(1, LINE_WIDTH), (" "):rep(LINE_WIDTH - #line), "\r")
    io.stderr:flush()
  end
  local function show(fraction, label)
    local filled = math.floor(fraction * BAR_WIDTH)
    local bar = ("#"):rep(filled) .. ("."):rep(BAR_WIDTH - filled)
    rewrite(("[%s] %3d%%  %s"):format(bar, math.floor(fraction * 100), vkp.printable(label)))
  end
  return setmetatable({ show = show }, {
    __close = function()
      rewrite("")
    end,
  })
end

return terminal
