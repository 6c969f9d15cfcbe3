-- Gathers what a report tells of the loader and of each GPU, from the lines outside "Presentable Surfaces". A
-- list counts only once it is whole, so that what was cut off is untold, and never taken to be lacking.

local options = require "vkpresent.util.options"
local text = require "vkpresent.util.text"

---@class vkpresent.vulkaninfo.Machine
---@field instance vkpresent.reports.Machine the facts that hold for every GPU
---@field gpus table<integer, vkpresent.reports.Machine>
---@field gpu table? the one that is being read
---@field list { into: table, key: string, set: table<string, true>, left: integer }? the one that is being read
---@field part "queues"|"heaps"|"features"|"core_features"|nil of the GPU
---@field items table[] the queue families or heaps so far
local Machine = {}
Machine.__index = Machine

local LONGEST_LINE, LONGEST_LIST = 400, 1024

---@return vkpresent.vulkaninfo.Machine
function Machine.new()
  return setmetatable({ instance = {}, gpus = {}, items = {} }, Machine)
end

---@param words string that holds a version such as 1.3.280
---@return integer?
local function read_version(words)
  local major, minor = words:match("%f[%d](%d)%.(%d%d?)%.%d")
  return major and tonumber(major) << 22 | tonumber(minor) << 12
end

---@param words string
---@param most integer
---@return integer?
local function leading_number(words, most)
  local number = math.tointeger(tonumber(words:match("^%d+") or ""))
  return number and number <= most and number or nil
end

local LISTS = {
  ["Instance Extensions"] = "instance_extensions",
  ["Layers"] = "layers",
  ["Instance Layers"] = "layers",
  ["Device Extensions"] = "extensions",
}

---@param line vkpresent.vulkaninfo.Line
function Machine:read_list(line)
  local label, count = line.text:match("^(%a+ ?%a*):?%s+count%s*=%s*(%d+)$")
  local key, list = LISTS[label], self.list
  if key then
    list = { into = key == "extensions" and (self.gpu or {}) or self.instance, key = key, set = {} }
    list.left = tonumber(count)
  elseif list then
    local name = list.key == "layers" and line.text:match("^VK_LAYER_%S+")
      or list.key ~= "layers" and line.value:find("^extension revision") and line.key
    if name then
      list.set[name], list.left = true, list.left - 1
    end
  end
  if list and list.left == 0 then
    list.into[list.key], list = list.set, nil
  end
  self.list = list
end

local GPU_TYPES = { other = true, integrated_gpu = true, discrete_gpu = true, virtual_gpu = true, cpu = true }

---Later structures repeat some of these keys for other things.
---@param line vkpresent.vulkaninfo.Line
function Machine:read_property(line)
  local gpu = self.gpu
  if line.key == "apiVersion" then
    gpu.api_version = gpu.api_version or read_version(line.value)
  elseif line.key == "deviceName" then
    gpu.name = gpu.name or line.value
  elseif line.key == "deviceType" then
    local name = text.lower((line.value:gsub("^.*DEVICE_TYPE_", "")))
    gpu.type = gpu.type or GPU_TYPES[name] and name or nil
  end
end

local QUEUE_FLAGS = { GRAPHICS = 0x1, COMPUTE = 0x2, TRANSFER = 0x4 }

---@param line vkpresent.vulkaninfo.Line
---@param family vkpresent.reports.Family
local function read_family(line, family)
  if line.key == "queueCount" then
    family.count = leading_number(line.value, 0xFFFFFFFF)
  elseif line.key == "queueFlags" then
    family.flags = 0
    for word in line.value:gmatch("%u+") do
      family.flags = family.flags | (QUEUE_FLAGS[word] or 0)
    end
  elseif line.key == "present support" or line.key:find("_surface$") then
    family.presents = family.presents or line.value == "true"
  end
end

---@param line vkpresent.vulkaninfo.Line
---@param heap { size: integer?, is_local: boolean? }
local function read_heap(line, heap)
  if line.key == "size" then heap.size = leading_number(line.value, math.maxinteger) end
  if line.key:find("HEAP_DEVICE_LOCAL_BIT$") then heap.is_local = true end
end

function Machine:close_families()
  for _, family in ipairs(self.items) do
    if not family.count or not family.flags then return end
  end
  self.gpu.families = self.items
end

function Machine:close_heaps()
  local largest = 0
  for _, heap in ipairs(self.items) do
    if not heap.size then return end
    if heap.is_local then largest = math.max(largest, heap.size) end
  end
  self.gpu.memory = largest
end

---Follows a heading into the part that it starts, and closes the one that it is known to come after.
---@param key string
function Machine:enter(key)
  local part = (key:find("^queueProperties%[") or key:find("^VkQueueFamilyProperties%[")) and "queues"
    or key:find("^memoryHeaps%[") and "heaps"
  if part then
    if part ~= self.part then self.items = {} end
    self.part = #self.items < LONGEST_LIST and part or nil
    self.items[#self.items + 1] = {}
  elseif key:find("^memoryType") and self.part == "heaps" then
    self:close_heaps()
    self.part = nil
  elseif key:find("^VkPhysicalDevice") then
    if key == "VkPhysicalDeviceMemoryProperties" and self.part == "queues" then self:close_families() end
    local is_core = key == "VkPhysicalDeviceFeatures" or key:find("Vulkan1%dFeatures$")
    self.part = is_core and "core_features" or key:find("Features") and "features" or nil
  end
end

local TRUTH = { ["true"] = true, ["1"] = true, ["false"] = false, ["0"] = false }

---@param line vkpresent.vulkaninfo.Line
function Machine:read(line)
  if #line.text > LONGEST_LINE then return end
  local index = line.value == "" and line.key:match("^GPU(%d%d?%d?)$")
  if index then
    self.gpu, self.part, self.list = { features = {} }, nil, nil
    self.gpus[tonumber(index)] = self.gpu
  end
  if line.key == "Vulkan Instance Version" then self.instance.loader_version = read_version(line.value) end
  self:read_list(line)
  if not self.gpu then return end
  self:enter(line.key)
  local features = self.gpu.features
  if self.part == "queues" then
    read_family(line, self.items[#self.items])
  elseif self.part == "heaps" then
    read_heap(line, self.items[#self.items])
  elseif not self.part then
    self:read_property(line)
  elseif self.part == "core_features" or features[line.key] == nil then
    features[line.key] = TRUTH[line.value]
  end
end

---The facts for a surface. Those of a GPU with another name were pasted from somewhere else.
---@param surface vkpresent.ReportedSurface
---@return vkpresent.reports.Machine
function Machine:facts_for(surface)
  local gpu = self.gpus[surface.gpu_index]
  local is_same = gpu and gpu.name == surface.gpu:match("^.*%S")
  return options.merge(self.instance, is_same and gpu or {})
end

return Machine
