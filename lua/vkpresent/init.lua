-- The module: the C core, with the parts that are written in Lua beside it.

-- Older versions cannot even load the core. Keep this file within their syntax.
if tostring(_VERSION):find("^Lua 5%.[0-3]$") then
  local running = rawget(_G, "jit") and "LuaJIT" or _VERSION
  error(("vkpresent needs Lua 5.4 or 5.5, and this is %s: try lua5.4"):format(running), 0)
end

local vkp = {}

for name, value in pairs(require "vkpresent.core") do
  vkp[name] = value
end
vkp.internal = nil

vkp.open = require "vkpresent.open"
vkp.patterns = require "vkpresent.patterns"

-- These load on first use, so that a program which only presents does not pay for them.

---@param text string
---@return vkpresent.ReportedSurface[]? surfaces
---@return string? message
---@return vkpresent.Code? code
function vkp.parse_vulkaninfo(text)
  return require("vkpresent.reports").parse("parse_vulkaninfo", text)
end

---@param text string
---@return vkpresent.ReportedSurface[]? surfaces
---@return string? message
---@return vkpresent.Code? code
function vkp.parse_report(text)
  return require("vkpresent.reports").parse("parse_report", text)
end

---@param paths string|string[]
---@param options? vkpresent.SurveyOptions
---@return vkpresent.Survey survey
function vkp.survey(paths, options)
  return require("vkpresent.reports.survey").run(paths, options)
end

---@param options? vkpresent.CompareOptions
---@return vkpresent.Comparison? rows
---@return string? message
---@return vkpresent.Code? code
function vkp.compare(options)
  return require("vkpresent.compare").run(options)
end

---@param topic? any
---@return string text
function vkp.help(topic)
  local page, complaint = require "vkpresent.help"(topic)
  return page or error("help: " .. complaint, 2)
end

return vkp
