-- Writing any bytes into another language so that they stay text: one function for each language.

local core = require "vkpresent.core"

local quote = {}

-- In an 8-bit locale %c would take bytes of UTF-8 too.
local ASCII_CONTROL = "[\0-\31\127]"

---@param format string with one place for the byte's value
---@return fun(byte: string): string
local function as_number(format)
  return function(byte)
    return format:format(byte:byte())
  end
end

---A Lua literal that is also safe to print.
---@param value string
---@return string
function quote.lua(value)
  local unsafe = core.printable(value) == value and ASCII_CONTROL or "[%c\128-\255]"
  return '"' .. value:gsub('[\\"]', "\\%0"):gsub(unsafe, as_number("\\%03d")) .. '"'
end

---A C literal in ASCII. It holds no trigraph, and neither opens nor closes a comment.
---@param value string
---@return string
function quote.c(value)
  return '"' .. value:gsub('[\\"?]', "\\%0"):gsub("[%c*\128-\255]", as_number("\\%03o")) .. '"'
end

---Puts U+FFFD for each byte that is not UTF-8.
---@param value string
---@return string
local function valid_utf8(value)
  local parts, position = {}, 1
  while true do
    local _, bad = utf8.len(value, position)
    parts[#parts + 1] = value:sub(position, bad and bad - 1 or -1)
    if not bad then return table.concat(parts, "\u{FFFD}") end
    position = bad + 1
  end
end

---A JSON string. Every character that a terminal would obey is escaped.
---@param value string
---@return string
function quote.json(value)
  local function escape(character)
    return core.printable(character) ~= character and ("\\u%04x"):format(utf8.codepoint(character))
  end
  return '"'
    .. valid_utf8(value):gsub('[\\"]', "\\%0"):gsub("[\0-\31\127\xC2-\xF4][\x80-\xBF]*", escape)
    .. '"'
end

---A CSV field. A spreadsheet runs a field that starts as a formula, unless an apostrophe stands first.
---@param value string
---@return string
function quote.csv(value)
  local field = core.printable(value):gsub("^ *[=+@-]", "'%0")
  return field:find('[",;]') and '"' .. field:gsub('"', '""') .. '"' or field
end

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&apos;" }

---XML character data. XML has no way to write U+FFFE and U+FFFF.
---@param value string
---@return string
function quote.xml(value)
  return (core.printable(value):gsub("[&<>\"']", ENTITIES):gsub("\xEF\xBF[\xBE\xBF]", "\u{FFFD}"))
end

return quote
