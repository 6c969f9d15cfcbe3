-- The module: the C core, with the parts that are written in Lua beside it.

local vkp = {}

for name, value in pairs(require "vkpresent.core") do
  vkp[name] = value
end
vkp.internal = nil

vkp.open = require "vkpresent.open"
vkp.patterns = require "vkpresent.patterns"

-- These two load on first use, so that a program which only presents does not pay for them.

---@param text string
---@return vkpresent.ReportedSurface[]? surfaces
---@return string? message
---@return vkpresent.Code? code
function vkp.parse_vulkaninfo(text)
  return require("vkpresent.vulkaninfo").parse(text)
end

---@param options? vkpresent.CompareOptions
---@return vkpresent.CompareRow[]? rows
---@return string? message
---@return vkpresent.Code? code
function vkp.compare(options)
  return require("vkpresent.compare").run(options)
end

return vkp
