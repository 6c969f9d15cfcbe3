-- Reads the JSON of `vkpresent info` and `vkpresent check`. A surface must be whole. Any other fact that is missing or
-- malformed is left untold.

local core = require "vkpresent.core"

local own = {}

---New keys keep this version, and a key that changes its meaning raises it. What 0.2.0 wrote has none, and is version 1.
own.FORMAT_VERSION = 1

local LONGEST_LIST, LONGEST_NAME, UINT32_MAX = 1024, 1024, 0xFFFFFFFF

-- stylua: ignore
local SHAPE = {
  format_version = true, version = true, system = true, platform = true, no_surface = "message", error = "message",
  choice = "gpu_index", findings = true, timing_sources = true,
  gpus = {
    index = true, name = true, type = true, api_version = true, memory = true, extensions = true, features = true,
    queue_families = true,
    support = {
      formats = true, present_modes = true, capabilities = true, separate_present_family = true,
      present_only_family = true, format_usage = true, present_mode_capabilities = true,
    },
  },
}

-- stylua: ignore
local SURFACE_TYPES = {
  xlib = "VK_KHR_xlib_surface", xcb = "VK_KHR_xcb_surface", x11 = "VK_KHR_xlib_surface", win32 = "VK_KHR_win32_surface",
  wayland = "VK_KHR_wayland_surface", cocoa = "VK_EXT_metal_surface", headless = "VK_EXT_headless_surface",
}

---@param value any
---@return table
local function as_table(value)
  return type(value) == "table" and value or {}
end

---@param value any
---@param most integer
---@return integer?
local function whole(value, most)
  local number = type(value) == "number" and math.tointeger(value)
  return number and number >= 0 and number <= most and number or nil
end

---@param version any such as "1.3"
---@return integer?
local function read_version(version)
  local major, minor = tostring(version):match("^(%d)%.(%d%d?%d?)$")
  return major and tonumber(major) << 22 | tonumber(minor) << 12
end

---@param list any
---@return table<string, true>?
local function read_set(list)
  local set = {}
  for _, name in ipairs(as_table(list)) do
    if type(name) ~= "string" then return nil end
    set[name] = true
  end
  return type(list) == "table" and set or nil
end

---@param list any those on offer
---@return table<string, boolean>?
local function read_features(list)
  local offered, features = read_set(list), {}
  if not offered then return nil end
  for _, name in ipairs(core.names("feature")) do
    features[core.vulkan_name("feature", name)] = offered[name] == true
  end
  return features
end

---@param kind vkpresent.NameKind
---@param name any
---@return integer? value nil for a name that is newer than our headers
local function value_of(kind, name)
  local is_known, _, value = pcall(core.vulkan_name, kind, name)
  return is_known and value or nil
end

---@param list any
---@return vkpresent.reports.Family[]?
local function read_families(list)
  local families = {}
  for index, item in ipairs(as_table(list)) do
    local family = as_table(item)
    local flags, count = 0, whole(family.count, UINT32_MAX)
    if not count or type(family.flags) ~= "table" or index > LONGEST_LIST then return nil end
    for _, name in ipairs(family.flags) do
      flags = flags | (value_of("queue_flag", name) or 0)
    end
    families[index] = { flags = flags, count = count, presents = family.present == true }
  end
  return families[1] and families
end

---@param findings any
---@return string[]
local function read_faults(findings)
  local faults = {}
  for _, item in ipairs(as_table(findings)) do
    local finding = as_table(item)
    if finding.level == "fault" and type(finding.text) == "string" and #faults < LONGEST_LIST then
      faults[#faults + 1] = finding.text
    end
  end
  return faults
end

---@param report table
---@param gpu table
---@return vkpresent.reports.Machine
local function read_machine(report, gpu)
  local system, was_tried = as_table(report.system), gpu.index == report.choice
  return {
    loader_version = read_version(system.api_version),
    instance_extensions = read_set(system.extensions),
    layers = read_set(system.layers),
    api_version = read_version(gpu.api_version),
    type = value_of("gpu_type", gpu.type) and gpu.type or nil,
    memory = whole(gpu.memory, math.maxinteger),
    extensions = read_set(gpu.extensions),
    features = read_features(gpu.features),
    families = read_families(gpu.queue_families),
    working_sources = was_tried and read_set(report.timing_sources) or nil,
    faults = was_tried and read_faults(report.findings) or nil,
  }
end

---@param gpu table
---@return string?
local function why_damaged(gpu)
  if type(gpu.name) ~= "string" or #gpu.name > LONGEST_NAME then
    return ("name is not a text within the limit of %d bytes"):format(LONGEST_NAME)
  end
  if not whole(gpu.index, LONGEST_LIST) then return "index is not a whole number in range" end
  local is_sound, complaint = pcall(core.negotiate, gpu.support)
  if is_sound then return nil end
  if tostring(complaint):find("interrupted!$") then error(complaint, 0) end
  return (tostring(complaint):gsub("^negotiate: ", ""))
end

---Our JSON within a message, a Markdown block, or the output of a program that also wrote warnings.
---@param text string
---@return string?
function own.cut_out(text)
  local key = text:find('"queue_families": [', 1, true)
  local first = key and ("\n" .. text):find('\n[ \t]*{%s*"')
  local last = first and first < key and text:find('"version": "', key, true)
  last = last and text:find("}", last, true)
  return last and text:sub(first or 1, last) or nil
end

---Gives nothing at all for JSON that is not ours.
---@param text string UTF-8
---@return vkpresent.reports.Surface[]? surfaces, string? problem
function own.read(text)
  local report = as_table(core.internal.read_json(text, SHAPE))
  if report.format_version == nil and not (report.version and report.system) then return nil end
  if (report.format_version or 1) ~= own.FORMAT_VERSION then
    local version = whole(report.format_version, UINT32_MAX)
    if not version or version == 0 then return nil, "the report's format_version is damaged" end
    return nil, ("the report is in format %d, which takes a newer vkpresent than this"):format(version)
  end
  local surfaces = {}
  for _, item in ipairs(as_table(report.gpus)) do
    local gpu = as_table(item)
    local damage = gpu.support ~= nil and why_damaged(gpu)
    if damage then return nil, "the report's surface is damaged: " .. damage end
    if #surfaces == LONGEST_LIST then
      return nil, ("the report is over the limit of %d GPUs"):format(LONGEST_LIST)
    end
    surfaces[#surfaces + 1] = gpu.support
      and {
        gpu = gpu.name,
        gpu_index = math.tointeger(gpu.index),
        surface_types = { SURFACE_TYPES[report.platform] },
        support = gpu.support,
        machine = read_machine(report, gpu),
      }
  end
  if surfaces[1] then return surfaces end
  local reason = report.no_surface or report.error
  return nil,
    "the report has no surface" .. (type(reason) == "string" and ": " .. core.printable(
      reason:sub(1, LONGEST_NAME)
    ) or "")
end

return own
