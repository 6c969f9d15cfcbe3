-- Laying out text for a terminal. Everything that passes through here is made printable, so a name
-- that holds escape codes stays text.

local core = require "vkpresent.core"

local text = {}

text.WIDTH = 100

local LOWER_CASE = {}
for byte = ("A"):byte(), ("Z"):byte() do
  LOWER_CASE[string.char(byte)] = string.char(byte + 32)
end

---Unlike `string.lower` it does not follow the locale, in which "I" may have no "i".
---@param words string
---@return string
function text.lower(words)
  return (words:gsub("[A-Z]", LOWER_CASE))
end

---@param line string valid UTF-8
---@return integer
local function width_of(line)
  return utf8.len(line) or #line
end

---The keys of a table: numbers in order, then the rest by name.
---@param map table
---@return any[]
function text.sorted_keys(map)
  local keys = {}
  for key in next, map do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    if type(a) == "number" and type(b) == "number" then return a < b end
    if type(a) == "number" or type(b) == "number" then return type(a) == "number" end
    return tostring(a) < tostring(b)
  end)
  return keys
end

---Any value on one line: `800x600`, `fifo, mailbox`, `x = 0.3, y = 0.6`.
---@param value any
---@param depth? integer how many tables enclose this one
---@return string
function text.value(value, depth)
  depth = depth or 0
  if math.type(value) == "float" then return ("%g"):format(value) end
  if type(value) ~= "table" then return tostring(value) end
  if depth > 2 then return "{...}" end
  local keys, parts = text.sorted_keys(value), {}
  if #keys == 0 then return "none" end
  if #keys == 2 and math.type(value.width) and math.type(value.height) then
    return text.value(value.width) .. "x" .. text.value(value.height)
  end
  for index, key in ipairs(keys) do
    local item = text.value(value[key], depth + 1)
    parts[index] = key == index and item or tostring(key) .. " = " .. item
  end
  return (depth > 0 and "{%s}" or "%s"):format(table.concat(parts, ", "))
end

---`1 image`, `3 images`.
---@param count integer
---@param noun string
---@return string
function text.count(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param seconds number
---@return string
function text.milliseconds(seconds)
  return ("%.3f"):format(seconds * 1000)
end

---Breaks a paragraph at spaces. A word wider than `width` gets a line of its own.
---@param paragraph string
---@param width integer
---@return string[] lines at least one
function text.wrap(paragraph, width)
  local lines, line = {}, nil
  for gap, word in core.printable(paragraph):gmatch("( *)([^ ]*)") do
    if word == "" then break end
    if line and width_of(line) + #gap + width_of(word) > width then
      lines[#lines + 1], line = line, word
    else
      line = line and line .. gap .. word or word
    end
  end
  lines[#lines + 1] = line or ""
  return lines
end

---@param paragraph string
---@param indent? string
---@return string
function text.paragraph(paragraph, indent)
  indent = indent or ""
  return indent .. table.concat(text.wrap(paragraph, text.WIDTH - #indent), "\n" .. indent)
end

---@alias vkpresent.text.Cell string|number|string[] a list is several paragraphs

---@param cell vkpresent.text.Cell?
---@param width integer
---@return string[]
local function cell_lines(cell, width)
  local lines = {}
  for _, paragraph in ipairs(type(cell) == "table" and cell or { cell or "" }) do
    local wrapped = text.wrap(tostring(paragraph), width)
    table.move(wrapped, 1, #wrapped, #lines + 1, lines)
  end
  return lines
end

---@class vkpresent.text.Layout
---@field indent? string
---@field limits? table<integer, integer> the width at which a column wraps
---@field right? table<integer, boolean> columns of figures, aligned right

local GAP, NARROWEST = "  ", 24

---Wraps every cell. The last cell of a row may use the rest of the line, so it widens no column.
---@param rows vkpresent.text.Cell[][]
---@param layout vkpresent.text.Layout
---@return string[][][] cells, integer[] widths
local function measure(rows, layout)
  local cells, widths, columns = {}, {}, 0
  local limits, right = layout.limits or {}, layout.right or {}
  for index, row in ipairs(rows) do
    cells[index], columns = {}, math.max(columns, #row)
  end
  local room = text.WIDTH - #(layout.indent or "")
  for column = 1, columns do
    widths[column] = 0
    for index, row in ipairs(rows) do
      local lines = cell_lines(row[column], column < #row and limits[column] or math.max(room, NARROWEST))
      cells[index][column] = column <= #row and lines or nil
      for _, line in ipairs((column < #row or right[column] and not row.spans) and lines or {}) do
        widths[column] = math.max(widths[column], width_of(line))
      end
    end
    room = room - widths[column] - #GAP
  end
  return cells, widths
end

---Rows as aligned columns. In a row marked `spans`, the last cell is prose even in a column of figures.
---@param rows vkpresent.text.Cell[][]
---@param layout? vkpresent.text.Layout
---@return string
function text.columns(rows, layout)
  layout = layout or {}
  local cells, widths = measure(rows, layout)
  local out = {}
  for index, row in ipairs(cells) do
    local height = 1
    for _, lines in ipairs(row) do
      height = math.max(height, #lines)
    end
    for line = 1, height do
      local parts = {}
      for column, lines in ipairs(row) do
        local part = lines[line] or ""
        local padding = (" "):rep(widths[column] - width_of(part))
        local is_figure = layout.right and layout.right[column] and not (rows[index].spans and column == #row)
        parts[column] = is_figure and padding .. part or part .. padding
      end
      out[#out + 1] = ((layout.indent or "") .. table.concat(parts, GAP)):match("^.*[^ ]") or ""
    end
  end
  return table.concat(out, "\n")
end

return text
