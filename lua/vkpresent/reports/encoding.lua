-- From the Unicode encodings that Windows' tools save text in, to UTF-8.

local encoding = {}

-- How each starts, with a byte-order mark or with ASCII, and how string.unpack reads one of its units.
local WIDE = {
  { "^\xFF\xFE\0\0", "^[^\0]\0\0\0[^\0]\0\0\0", unit = "<I4" },
  { "^\0\0\xFE\xFF", "^\0\0\0[^\0]\0\0\0[^\0]", unit = ">I4" },
  { "^\xFF\xFE", "^[^\0]\0[^\0]\0", unit = "<I2" },
  { "^\xFE\xFF", "^\0[^\0]\0[^\0]", unit = ">I2" },
}

---@param high string
---@param low string
---@return string
local function join_surrogates(high, low)
  local high_bits, low_bits =
    utf8.codepoint(high, 1, 1, true) & 0x3FF, utf8.codepoint(low, 1, 1, true) & 0x3FF
  return utf8.char(0x10000 + (high_bits << 10 | low_bits))
end

---@param bytes string
---@param unit_format string
---@return string
local function from_units(bytes, unit_format)
  local size = unit_format:packsize()
  local characters = setmetatable({}, {
    __index = function(known, unit)
      local code = unit_format:unpack(unit)
      if code > 0x10FFFF then return "\u{FFFD}" end
      known[unit] = utf8.char(code)
      return known[unit]
    end,
  })
  local decoded = bytes:sub(1, #bytes - #bytes % size):gsub(("."):rep(size), characters)
  return (decoded:gsub("(\xED[\xA0-\xAF].)(\xED[\xB0-\xBF].)", join_surrogates))
end

---The text without its byte-order mark. What is in no wide encoding is taken to be UTF-8 already.
---@param bytes string
---@return string
function encoding.to_utf8(bytes)
  local text = bytes
  for _, wide in ipairs(WIDE) do
    if bytes:find(wide[1]) or bytes:find(wide[2]) then
      text = from_units(bytes, wide.unit)
      break
    end
  end
  return text:find("^\u{FEFF}") and text:sub(4) or text
end

return encoding
