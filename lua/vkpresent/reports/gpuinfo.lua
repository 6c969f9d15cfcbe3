-- Reads a report of vulkan.gpuinfo.org, which is the JSON that Vulkan Caps Viewer saves. Its surface must be
-- whole. Any other fact that is missing or malformed is left untold.

local core = require "vkpresent.core"
local options = require "vkpresent.util.options"

local gpuinfo = {}

local SURFACE_KEY = "surfacecapabilites" -- so spelt
local LONGEST_LIST, LONGEST_NAME = 1024, 1024
local INT32_MAX, UINT32_MAX = 0x7FFFFFFF, 0xFFFFFFFF

-- The parts to read, as shapes for read_json. Most of a report is passed over.
local ALWAYS = {
  [SURFACE_KEY] = true,
  properties = { deviceName = true, deviceType = true, apiVersion = true },
  extensions = "extensionName",
  queues = { queueFlags = true, queueCount = true, supportsPresent = true },
  memory = { memoryHeaps = true },
}
local FORMATS = { formats = "optimalTilingFeatures" }
local INSTANCE = { instance = { extensions = "extensionName", layers = "layerName" } }
local EXTENDED_FEATURES = { extended = { devicefeatures2 = { name = true, supported = true } } }

---@param needs vkpresent.reports.Needs
---@return table
local function shape_for(needs)
  local shape = options.merge(ALWAYS, needs.usage and FORMATS or {}, needs.instance and INSTANCE or {})
  local core_part = needs.features and { features = needs.features }
  shape.features, shape.core11, shape.core12, shape.core13 = needs.features, core_part, core_part, core_part
  return shape
end

---@param value any
---@return table
local function as_table(value)
  return type(value) == "table" and value or {}
end

---Large numbers are saved as strings, some in hexadecimal.
---@param value any
---@param most integer
---@return integer?
local function whole(value, most)
  local number = math.tointeger(type(value) == "string" and tonumber(value) or value)
  return number and number >= 0 and number <= most and number or nil
end

---@type table<string, table<integer, string>>
local known_names = {}

---@param kind string
---@param number integer
---@return string|integer
local function name_of(kind, number)
  known_names[kind] = known_names[kind] or {}
  local name = known_names[kind][number] or select(3, core.vulkan_name(kind, number))
  if name ~= number then known_names[kind][number] = name end
  return name
end

---Reads the members of one object of the surface. The first that is amiss is noted in `faults`.
---@class vkpresent.gpuinfo.Members
---@field object table
---@field faults string[]
local Members = {}
Members.__index = Members

---@param key string
---@param expected string
function Members:reject(key, expected)
  local state = self.object[key] == nil and "missing" or "not " .. expected
  self.faults[1] = self.faults[1] or ("%s is %s"):format(key, state)
end

---@param key string|integer
---@param most? integer
---@return integer
function Members:number(key, most)
  local number = whole(self.object[key], most or INT32_MAX)
  if not number then self:reject(math.type(key) and "an item of a list" or key, "a whole number in range") end
  return number or 0
end

---@param key string|integer
---@return vkpresent.gpuinfo.Members
function Members:inside(key)
  return setmetatable({ object = as_table(self.object[key]), faults = self.faults }, Members)
end

---@param key string
---@param read_item fun(items: vkpresent.gpuinfo.Members, index: integer): any
---@return any[]
function Members:list(key, read_item)
  local items, list = self:inside(key), {}
  if items.object ~= self.object[key] or #items.object > LONGEST_LIST then
    self:reject(key, ("a list within the limit of %d"):format(LONGEST_LIST))
    return list
  end
  for index = 1, #items.object do
    list[index] = read_item(items, index)
  end
  return list
end

---@param key string
---@param kind string
---@return (string|integer)[]
function Members:flags(key, kind)
  local flags, names = self:number(key), {}
  while flags ~= 0 do
    names[#names + 1] = name_of(kind, flags & -flags)
    flags = flags & flags - 1
  end
  return names
end

---A side of -1 is Vulkan's 0xFFFFFFFF: no limit.
---@param key string
---@return vkpresent.Extent
function Members:extent(key)
  if type(self.object[key]) ~= "table" then self:reject(key, "a size") end
  local sides, extent = self:inside(key), {}
  for _, side in ipairs { "width", "height" } do
    extent[side] = tonumber(sides.object[side] or 0) == -1 and UINT32_MAX or sides:number(side, UINT32_MAX)
  end
  return extent
end

---@param surface vkpresent.gpuinfo.Members
---@return vkpresent.Support
local function read_support(surface)
  return {
    formats = surface:list("surfaceformats", function(pairs, index)
      local pair = pairs:inside(index)
      return {
        format = name_of("format", pair:number("format")),
        color_space = name_of("color_space", pair:number("colorSpace")),
      }
    end),
    present_modes = surface:list("presentmodes", function(modes, index)
      return name_of("present_mode", modes:number(index))
    end),
    capabilities = {
      min_image_count = surface:number("minImageCount", UINT32_MAX),
      max_image_count = surface:number("maxImageCount", UINT32_MAX),
      min_image_extent = surface:extent("minImageExtent"),
      max_image_extent = surface:extent("maxImageExtent"),
      max_image_array_layers = surface:number("maxImageArrayLayers", UINT32_MAX),
      supported_transforms = surface:flags("supportedTransforms", "transform"),
      current_transform = "identity", -- it is not saved
      supported_composite_alpha = surface:flags("supportedCompositeAlpha", "composite_alpha"),
      supported_usage = surface:flags("supportedUsageFlags", "usage"),
    },
  }
end

-- The format features behind the usages in which a surface's formats differ.
local FORMAT_FEATURES = { sampled = 0x1, storage = 0x2 }

---@param formats any pairs of a format's number and its features
---@param support vkpresent.Support
---@return table<string|integer, (string|integer)[]>?
local function read_format_usage(formats, support)
  local features_of, format_usage, names = {}, {}, known_names.format or {}
  for _, entry in ipairs(as_table(formats)) do
    -- Those of the surface have been named by now.
    local name = type(entry) == "table" and names[entry[1]]
    if name then features_of[name] = entry[2] end
  end
  for _, pair in ipairs(support.formats) do
    local features, usages = whole(features_of[pair.format], math.maxinteger), {}
    if features == 0 then features = nil end
    for _, usage in ipairs(features and support.capabilities.supported_usage or {}) do
      if features & (FORMAT_FEATURES[usage] or -1) ~= 0 then usages[#usages + 1] = usage end
    end
    format_usage[pair.format] = features and usages
  end
  return next(format_usage) and format_usage or nil
end

---@param list any
---@return table<string, true>?
local function read_set(list)
  if type(list) ~= "table" then return nil end
  local set = {}
  for index = 1, #list do
    if type(list[index]) ~= "string" then return nil end
    set[list[index]] = true
  end
  return set
end

---@param queues any
---@return vkpresent.reports.Family[]?
local function read_families(queues)
  local families = {}
  for index, item in ipairs(as_table(queues)) do
    local queue = as_table(item)
    local flags, count = whole(queue.queueFlags, UINT32_MAX), whole(queue.queueCount, UINT32_MAX)
    if not flags or not count or index > LONGEST_LIST then return nil end
    families[index] = { flags = flags, count = count, presents = queue.supportsPresent == true }
  end
  return families
end

---@param memory any
---@return integer? bytes in the largest local heap
local function read_memory(memory)
  local largest
  for _, item in ipairs(as_table(as_table(memory).memoryHeaps)) do
    local flags, size = whole(as_table(item).flags, UINT32_MAX), whole(as_table(item).size, math.maxinteger)
    if not flags or not size then return nil end
    largest = math.max(largest or 0, flags & 1 ~= 0 and size or 0)
  end
  return largest
end

local TRUTH = { [0] = false, [1] = true, [false] = false, [true] = true }

---Older reports give the features that came after 1.0 only under their extensions, a part that is slow to read.
---@param report table
---@return boolean
local function lacks_core_features(report)
  local minor = (whole(report.properties.apiVersion, UINT32_MAX) or 0) >> 12 & 0x3FF
  return minor >= 1 and not report.core11 or minor >= 3 and not report.core13
end

---@param report table
---@return table<string, boolean>
local function read_features(report)
  local features = {}
  for _, item in ipairs(as_table(as_table(report.extended).devicefeatures2)) do
    local name = type(item) == "table" and item.name
    if type(name) == "string" then features[name] = features[name] or TRUTH[item.supported] end
  end
  for _, part in pairs { report, report.core11, report.core12, report.core13 } do
    for name, value in pairs(as_table(as_table(part).features)) do
      features[name] = TRUTH[value]
    end
  end
  return features
end

---@param report table
---@return vkpresent.reports.Machine
local function read_machine(report)
  local gpu_type, instance = whole(report.properties.deviceType, INT32_MAX), as_table(report.instance)
  return {
    api_version = whole(report.properties.apiVersion, UINT32_MAX),
    type = gpu_type and name_of("gpu_type", gpu_type),
    memory = read_memory(report.memory),
    extensions = read_set(report.extensions),
    features = read_features(report),
    families = read_families(report.queues),
    instance_extensions = read_set(instance.extensions),
    layers = read_set(instance.layers),
  }
end

---@param report any
---@return string?
local function why_no_surface(report)
  local name = as_table(as_table(report).properties).deviceName
  if type(name) ~= "string" then
    return 'this JSON is not a report of vulkan.gpuinfo.org or of vkpresent (nor is that of "vulkaninfo --json": ask for its text)'
  end
  if #name > LONGEST_NAME then
    return ("the GPU's name is over the limit of %d bytes"):format(LONGEST_NAME)
  end
  local surface = report[SURFACE_KEY]
  if type(surface) ~= "table" or TRUTH[surface.validSurface] == false then
    return "the report has no surface"
  end
end

---@param text string UTF-8
---@param needs vkpresent.reports.Needs
---@return vkpresent.reports.Surface[]? surfaces, string? problem
function gpuinfo.read(text, needs)
  local report, problem = core.internal.read_json(text, shape_for(needs))
  problem = problem or why_no_surface(report)
  if problem then return nil, problem end
  local surface = setmetatable({ object = report[SURFACE_KEY], faults = {} }, Members)
  local support, extension = read_support(surface), surface.object.surfaceExtension
  if surface.faults[1] then return nil, "the report's surface is damaged: " .. surface.faults[1] end
  if needs.features and lacks_core_features(report) then
    report.extended = as_table(core.internal.read_json(text, EXTENDED_FEATURES)).extended
  end
  support.format_usage = read_format_usage(report.formats, support)
  return {
    {
      gpu = report.properties.deviceName,
      gpu_index = 0,
      surface_types = { type(extension) == "string" and extension:match("^VK_[%w_]+$") or nil },
      support = support,
      machine = read_machine(report),
    },
  }
end

return gpuinfo
