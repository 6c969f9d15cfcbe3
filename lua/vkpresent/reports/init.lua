-- Reading a report of another machine, of any kind: vkp.parse_report and vkp.parse_vulkaninfo.

local encoding = require "vkpresent.reports.encoding"
local gpuinfo = require "vkpresent.reports.gpuinfo"
local own = require "vkpresent.reports.own"
local printing = require "vkpresent.printing"
local vulkaninfo = require "vkpresent.vulkaninfo"

local reports = {}

reports.LARGEST = 16 * 1024 * 1024

---@alias vkpresent.reports.Family { flags: integer, count: integer, presents: boolean? }

---What a report tells beside a surface. What it does not tell is nil. Numbers are Vulkan's.
---@class vkpresent.reports.Machine
---@field loader_version integer?
---@field instance_extensions table<string, true>?
---@field layers table<string, true>?
---@field api_version integer?
---@field type vkpresent.GpuType?
---@field memory integer? bytes in the largest local heap
---@field extensions table<string, true>?
---@field features table<string, boolean>? under Vulkan's spellings
---@field families vkpresent.reports.Family[]?
---@field working_sources table<string, true>? the sources of timing that `vkpresent check` saw work
---@field faults string[]? that it found

---@class vkpresent.reports.Surface: vkpresent.ReportedSurface
---@field machine vkpresent.reports.Machine

---Which of the facts that take long to read are wanted. The features are under Vulkan's spellings.
---@alias vkpresent.reports.Needs { usage: any, features: table<string, true>?, instance: any }

---Why no swapchain could be made on a surface, whatever was asked.
---@param support vkpresent.Support
---@return string?
function reports.why_unusable(support)
  local limits, lacks = support.capabilities, {}
  local size = limits.current_extent or limits.max_image_extent
  if not support.formats[1] then lacks[#lacks + 1] = "no format" end
  if not support.present_modes[1] then lacks[#lacks + 1] = "no present mode" end
  if not limits.supported_usage[1] then lacks[#lacks + 1] = "no usage" end
  if size.width == 0 or size.height == 0 then lacks[#lacks + 1] = "no area" end
  return lacks[1] and "no usable surface: it has " .. table.concat(lacks, " and ")
end

---A log that starts with a bracket, as in "[Loader]", is not JSON.
---@param text string
---@return boolean
local function is_json(text)
  local start = text:match("^%s*()")
  if not text:find("^[{[]", start) then return false end
  return text:find('^{%s*"', start) ~= nil or not text:find("Presentable Surfaces", 1, true)
end

---@param text string
---@param needs vkpresent.reports.Needs
---@return vkpresent.reports.Surface[]? surfaces, string? problem
local function read_any(text, needs)
  local surfaces, problem = (is_json(text) and gpuinfo or vulkaninfo).read(text, needs)
  local fault = surfaces and is_json(text) and reports.why_unusable(surfaces[1].support)
  if fault then return nil, "the report describes " .. fault end
  if surfaces then return surfaces end
  if text:find("^vkpresent [%d.]+ on ") or text:find("^Vulkan loader [%d.]+, with") then
    return nil, "this is the text of vkpresent check or info: ask for their --json"
  end
  local ours, complaint = own.read(own.cut_out(text) or text)
  return ours, not ours and (complaint or problem) or nil
end

---@param bytes string
---@param needs vkpresent.reports.Needs
---@param reader? function by default, that for any kind
---@return vkpresent.reports.Surface[]? surfaces, string? problem
function reports.read(bytes, needs, reader)
  if #bytes > reports.LARGEST then
    return nil, 'the report is over the limit of 16 MiB; cut it down to its "Presentable Surfaces" section'
  end
  local surfaces, problem = (reader or read_any)(encoding.to_utf8(bytes), needs)
  for _, surface in ipairs(surfaces or {}) do
    local extensions = surface.machine.extensions
    surface.support.hdr_metadata = extensions and extensions.VK_EXT_hdr_metadata ~= nil
    surface.support.mutable_format = extensions and extensions.VK_KHR_swapchain_mutable_format ~= nil
  end
  return surfaces, problem
end

---What the reports told beside the entries that `parse` gave.
---@type table<vkpresent.ReportedSurface, vkpresent.reports.Machine>
local machines = setmetatable({}, { __mode = "k" })

---@param entry vkpresent.ReportedSurface
---@return vkpresent.reports.Machine?
function reports.machine_of(entry)
  return machines[entry]
end

---@param call "parse_report"|"parse_vulkaninfo"
---@param bytes any
---@return vkpresent.ReportedSurface[]? surfaces, string? message, "parse"? code
function reports.parse(call, bytes)
  if type(bytes) ~= "string" then
    error(("bad argument #1 to '%s' (the report's text expected, got %s)"):format(call, type(bytes)), 2)
  end
  local surfaces, problem =
    reports.read(bytes, { usage = true }, call == "parse_vulkaninfo" and vulkaninfo.read)
  if not surfaces then return nil, problem, "parse" end
  for _, surface in ipairs(surfaces) do
    machines[surface], surface.machine = surface.machine, nil
    printing.attach("formats", surface.support.formats)
    printing.attach("support", surface.support)
    printing.attach("reported_surface", surface)
  end
  return printing.attach("reported_surfaces", surfaces)
end

return reports
