-- Turns a report, however it was saved or pasted, into bare lines. Indentation is dropped, since mail
-- and web pages do not keep it. Every pattern here runs in time linear in its subject.

local lines = {}

---@class vkpresent.vulkaninfo.Line
---@field number integer in the original text, from 1
---@field text string
---@field margin integer how many bytes stood before it
---@field key string what stands before the first `:` or `=`; the whole line where there is neither
---@field value string what stands after it
---@field bare boolean there is no `:` or `=`

-- In order. Zeros are what is left of UTF-16 that was appended to a narrow file.
local CLEAN_UPS = {
  { "\0", "" },
  { "\u{FEFF}", "" },
  { "\u{200B}", "" },
  { "\u{A0}", " " },
  { "\r\n?", "\n" },
}

---The text with `\n` for line ends, and without invisible characters.
---@param text string UTF-8
---@return string
function lines.clean(text)
  for _, clean_up in ipairs(CLEAN_UPS) do
    text = text:gsub(clean_up[1], clean_up[2])
  end
  return text
end

local COLOUR_CODE = "\27%[[%d;]*[mK]"

---What stands in brackets is a GPU's name, and is kept as it is.
---@param line string
---@return string
local function without_colour(line)
  local head, rest = line:match("^([^(]*)(.*)")
  local name = rest:match("^.*%)") or ""
  return head:gsub(COLOUR_CODE, "") .. name .. rest:sub(#name + 1):gsub(COLOUR_CODE, "")
end

---Takes off what a terminal, a build log, a quoted mail, Markdown or vulkaninfo's own HTML puts round a line.
---@param line string
---@return string? text, integer margin
local function unwrap(line)
  if line:find("\27", 1, true) then line = without_colour(line) end
  local start = line:match("^[%s>`\xA0]*()", line:match("^%d+%-%d+%-%d+T[%d:.]+Z()"))
  line = line:sub(start)
  if line:find("^</?details") then line = line:gsub("</?%l[^<>]*>", "") end
  return line:match("^.*[^%s`]"), start - 1
end

---Iterates over the lines that are not blank.
---@param text string cleaned
---@return fun(): vkpresent.vulkaninfo.Line?
function lines.each(text)
  local next_line, number = text:gmatch("(\n*)([^\n]*)"), 1
  return function()
    for breaks, raw in next_line do
      number = number + #breaks
      local line, margin = unwrap(raw)
      if line then
        local key, mark, value = line:match("^([^:=]*)([:=]?)%s*(.*)")
        return {
          number = number,
          text = line,
          margin = margin,
          key = key:match("^.*%S") or "",
          value = value,
          bare = mark == "",
        }
      end
    end
  end
end

return lines
