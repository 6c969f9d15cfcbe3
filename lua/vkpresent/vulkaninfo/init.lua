-- Reads vulkaninfo's text: finds "Presentable Surfaces" in it and makes sure that all of it is there.

local Block = require "vkpresent.vulkaninfo.block"
local Machine = require "vkpresent.vulkaninfo.machine"
local lines = require "vkpresent.vulkaninfo.lines"

local vulkaninfo = {}

---@class vkpresent.vulkaninfo.Reader
---@field surfaces vkpresent.ReportedSurface[]
---@field machine vkpresent.vulkaninfo.Machine that of the report being read: one message may hold several
---@field machines vkpresent.vulkaninfo.Machine[] that of each surface
---@field previous vkpresent.vulkaninfo.Line?
---@field before_previous vkpresent.vulkaninfo.Line?
---@field block vkpresent.vulkaninfo.Block?
---@field place "outside"|"section"|"excerpt" an excerpt is blocks pasted without their heading
---@field seen table<string, boolean> the landmarks passed
---@field problem string?
local Reader = {}
Reader.__index = Reader

local LATER_SECTIONS =
  { ["Groups"] = true, ["Device Groups"] = true, ["Device Properties and Extensions"] = true }

local ASK_AGAIN = 'ask for the whole output of "vulkaninfo > report.txt"'
local START_IS_MISSING = 'the start of "Presentable Surfaces" is missing'

---@param problem string
function Reader:cut_short(problem)
  self.problem = self.problem or ("the report is truncated or damaged: %s; %s"):format(problem, ASK_AGAIN)
end

---@param is_last boolean
function Reader:close_block(is_last)
  if not self.block then return end
  local surface, problem = self.block:finish(is_last)
  if surface then
    self.surfaces[#self.surfaces + 1], self.machines[#self.surfaces + 1] = surface, self.machine
  else
    self:cut_short(("in the surface that starts at line %d, %s"):format(self.block.first.number, problem))
  end
  self.block = nil
end

---@param line vkpresent.vulkaninfo.Line
---@return boolean
local function is_rule(line)
  return line.text:find("^====+$") ~= nil
end

---@param line vkpresent.vulkaninfo.Line?
---@return boolean
local function is_heading(line)
  return line ~= nil and line.text:sub(-24):find("Presentable Surfaces%s?:?$") ~= nil
end

---Known headings end the section, and so does a new one. Early versions underline structures as well.
---@param line vkpresent.vulkaninfo.Line
---@return boolean
function Reader:ends_section(line)
  local before = self.previous.text
  return LATER_SECTIONS[line.key] and line.value == ""
    or is_rule(line) and before:find(":") and not before:find("^V[kK]")
end

---@param line vkpresent.vulkaninfo.Line
function Reader:read_inside(line)
  if self:ends_section(line) then
    self:close_block(false)
    if self.place == "excerpt" then self:cut_short(START_IS_MISSING) end
    self.place, self.seen.banner = "outside", false
  elseif line.key == "GPU id" then
    self:close_block(false)
    self.block = Block.new(line)
  elseif self.block then
    self.block:read(line)
  elseif line.key:find("^Surface types?$") then
    self:cut_short(('line %d starts a surface with no "GPU id" line'):format(line.number))
  end
end

---The heading counts only with its rule or a GPU below it, as the text round a report may mention it.
---"GPU id" alone starts nothing either: every layer lists the GPUs too.
---@param line vkpresent.vulkaninfo.Line
function Reader:read_outside(line)
  local before = self.previous
  if is_rule(line) and is_heading(before) then
    self.place, self.seen.section = "section", true
  elseif before and before.key == "GPU id" and line.key:find("^Surface types?$") then
    self.place, self.block = is_heading(self.before_previous) and "section" or "excerpt", Block.new(before)
    if self.place == "excerpt" and self.seen.fragment then self:cut_short(START_IS_MISSING) end
    self.block:read(line)
  elseif
    line.key == "Vulkan Instance Version"
    or line.key == "Vulkan API Version"
    or line.key == "VULKANINFO"
  then
    self.seen.banner, self.machine = true, Machine.new()
  elseif line.key == "Devices" and line.value == "" then
    self.seen.summary, self.seen.banner = true, false
  elseif line.key == "Device Properties and Extensions" then
    self.seen.devices, self.seen.banner = true, false
  elseif line.key == "supportedUsageFlags" or line.key == "pPresentModes" then
    self.seen.fragment = true
  end
end

---A section pasted alone may end anywhere that its last block is whole. After a banner, though, the text is
---a report that should go on, and nothing says how many surfaces were lost.
function Reader:read_end()
  if self.place == "outside" then return end
  self:close_block(true)
  if ("GPU id"):find(self.previous.text, 1, true) == 1 or #self.surfaces == 0 then
    self:cut_short(("it stops at line %d, before a surface"):format(self.previous.number))
  elseif self.seen.banner then
    self:cut_short(
      ('it stops at line %d, inside "Presentable Surfaces", so surfaces may be missing'):format(
        self.previous.number
      ) .. " (if none is, delete what stands above that heading)"
    )
  end
end

---@param text string
---@return string
function Reader:why_no_surfaces(text)
  local seen = self.seen
  if seen.fragment then return ("the report is truncated: %s; %s"):format(START_IS_MISSING, ASK_AGAIN) end
  if seen.section or seen.devices then
    return "the report lists no presentable surfaces: vulkaninfo ran without a display, or that part was cut out; "
      .. "ask for a whole report made on the desktop"
  end
  if seen.summary then
    return 'this is the output of "vulkaninfo --summary", which has no surfaces; ' .. ASK_AGAIN
  end
  if text:find("^%s*{") then return "this is JSON, not vulkaninfo's text; " .. ASK_AGAIN end
  if seen.banner then
    return 'the report is truncated: it stops before "Presentable Surfaces"; ' .. ASK_AGAIN
  end
  if not self.previous then return "the report is empty; " .. ASK_AGAIN end
  if text:find("^[^\n]*%.txt$") then return "this is the name of a file; the report's text is needed" end
  return 'this is not a vulkaninfo report: it has no "Presentable Surfaces" section; ' .. ASK_AGAIN
end

---@param report string what vulkaninfo printed, in UTF-8: whole, or cut down to "Presentable Surfaces"
---@return vkpresent.reports.Surface[]? surfaces, string? problem
function vulkaninfo.read(report)
  local text = lines.clean(report)
  local reader = setmetatable({ surfaces = {}, machines = {}, place = "outside", seen = {} }, Reader)
  reader.machine = Machine.new()
  for line in lines.each(text) do
    if reader.place == "outside" then
      reader:read_outside(line)
      reader.machine:read(line)
    else
      reader:read_inside(line)
    end
    if reader.problem then return nil, reader.problem end
    reader.before_previous, reader.previous = reader.previous, line
  end
  reader:read_end()
  if reader.problem then return nil, reader.problem end
  if #reader.surfaces == 0 then return nil, reader:why_no_surfaces(text) end
  for index, surface in ipairs(reader.surfaces) do
    surface.machine = reader.machines[index]:facts_for(surface)
  end
  return reader.surfaces
end

return vulkaninfo
