-- From vulkaninfo's spellings of a value to ours. Its versions print the same value as
-- `VK_PRESENT_MODE_FIFO_KHR`, `PRESENT_MODE_FIFO_KHR` or `FIFO_KHR`, and it may know values that our
-- headers do not.

local core = require "vkpresent.core"
local text = require "vkpresent.util.text"

local names = {}

local LONGEST_NAME, LARGEST_VALUE = 80, 0x7FFFFFFF

local VENDORS = {}
for vendor in ("KHR EXT AMD ANDROID ARM GOOGLE HUAWEI IMG INTEL MESA NV NVX QCOM SEC VALVE"):gmatch("%u+") do
  VENDORS[vendor] = true
end

---@param word string
---@return string? name nil where the word ends in no vendor's tag
local function without_vendor(word)
  local name, vendor = word:match("^(.+)_(%u+)$")
  return VENDORS[vendor] and name or nil
end

---@param prefix string
---@return fun(word: string): string?
local function flag(prefix)
  return function(word)
    return (without_vendor(word) or word):match("^" .. prefix .. "(.+)_BIT$")
  end
end

-- Each takes the affixes off a word, or gives nil where the word is no whole name of that kind.
---@type table<string, fun(word: string): string?>
local STEMS = {
  format = function(word)
    return ((without_vendor(word) or word):gsub("^FORMAT_", ""))
  end,
  color_space = function(word)
    return without_vendor((word:gsub("^COLOR_?SPACE_", "")))
  end,
  present_mode = function(word)
    return without_vendor((word:gsub("^PRESENT_MODE_", "")))
  end,
  transform = flag("SURFACE_TRANSFORM_"),
  composite_alpha = flag("COMPOSITE_ALPHA_"),
  usage = flag("IMAGE_USAGE_"),
}

---A value that vulkaninfo had no name for. Older versions leave out its number too.
---@param kind string
---@param word string
---@return string|integer
local function unnamed(kind, word)
  local value = math.tointeger(tonumber(word:match("_value(%d+)$") or ""))
  if not value or value > LARGEST_VALUE then return "unknown" end
  return (select(3, core.vulkan_name(kind, value)))
end

---Whether a word is written as Vulkan's constants are.
---@param word string
---@return boolean
local function is_constant(word)
  return word == "UNDEFINED" or word:find("^%u[%u%d]*_[%w_]+$") ~= nil
end

---Whether a word is a whole item of some list of flags or modes, and not the start of one.
---@param word string
---@return boolean
function names.ends_list(word)
  return word == "None"
    or word:find("^UNKNOWN_") ~= nil
    or word:sub(-4) == "_BIT"
    or without_vendor(word) ~= nil
end

---@param kind string a kind of `vkp.names`, or "surface_type"
---@param word string
---@return string|integer|nil name nil where the word is not of that kind
function names.read(kind, word)
  word = word:match('^"(.*)"$') or word
  if #word > LONGEST_NAME or not is_constant(word) then return nil end
  if kind == "surface_type" then return word:match("^VK_%u+_%l.*") end
  if word:find("^UNKNOWN_") then return unnamed(kind, word) end
  local stem = STEMS[kind]((word:gsub("^VK_", "")))
  return stem and text.lower(stem)
end

return names
