-- From a reported surface to the settings of the layer in src/layer/. Each is a line of words between tabs, in
-- Vulkan's numbers.

local core = require "vkpresent.core"
local judge = require "vkpresent.reports.judge"
local text = require "vkpresent.util.text"

local settings = {}

local UNDEFINED, MOST_FAMILIES, MOST_QUEUES = 0xFFFFFFFF, 16, 64

-- The driver's own cannot serve a swapchain that it has not made. A simulated display brings back those that
-- tell the time.
-- stylua: ignore
local NEED_THE_DRIVERS_SWAPCHAIN = {
  "VK_GOOGLE_display_timing", "VK_KHR_present_id", "VK_KHR_present_wait", "VK_KHR_present_id2", "VK_KHR_present_wait2",
  "VK_EXT_present_timing", "VK_KHR_shared_presentable_image", "VK_EXT_full_screen_exclusive", "VK_EXT_display_control",
  "VK_KHR_display_swapchain", "VK_AMD_display_native_hdr", "VK_NV_low_latency2", "VK_NV_present_barrier",
}
local TELL_THE_TIME =
  { "VK_GOOGLE_display_timing", "VK_KHR_present_wait", "VK_KHR_present_wait2", "VK_EXT_present_timing" }
-- These follow the report. The layer can add the first, and the second are there if the driver has them.
local ADDED =
  { "VK_EXT_hdr_metadata", "VK_KHR_swapchain_mutable_format", "VK_EXT_present_mode_fifo_latest_ready" }
local PASSED_ON = { "VK_EXT_swapchain_maintenance1", "VK_KHR_swapchain_maintenance1" }

---@class vkpresent.simulate.Settings
---@field values table<string, (string|integer)[]>
---@field gaps string[] what cannot be simulated, each to follow those words
local Settings = {}
Settings.__index = Settings

---@param key string
---@param ... string|integer
function Settings:add(key, ...)
  local words = self.values[key] or {}
  self.values[key] = table.move({ ... }, 1, select("#", ...), #words + 1, words)
end

---@param kind string
---@param name string|integer
---@return integer? number none for a name that is newer than our headers
function Settings:number(kind, name)
  local is_known, _, number = pcall(core.vulkan_name, kind, name)
  if is_known then return number end
  local gap = ("the %s %s: this build of vkpresent does not know it"):format(
    kind:gsub("_", " "),
    core.printable(tostring(name))
  )
  if self.gaps[#self.gaps] ~= gap then self.gaps[#self.gaps + 1] = gap end
end

---@param key string
---@param kind string
---@param names (string|integer)[]
function Settings:add_flags(key, kind, names)
  local flags = 0
  for _, name in ipairs(names) do
    flags = flags | (self:number(kind, name) or 0)
  end
  self:add(key, flags)
end

---@param support vkpresent.Support
function Settings:add_modes(support)
  self:add("present_modes")
  for _, mode in ipairs(support.present_modes) do
    local number, own = self:number("present_mode", mode), (support.present_mode_capabilities or {})[mode]
    self:add("present_modes", number)
    if tostring(mode):find("^shared_") then
      self.gaps[#self.gaps + 1] = ("the present mode %s: it is listed, but makes no swapchain"):format(
        core.printable(mode)
      )
    elseif number and own and not self.values["mode." .. number] then
      self:add("mode." .. number, own.min_image_count, own.max_image_count)
      for _, other in ipairs(own.compatible_modes or {}) do
        self:add("mode." .. number, self:number("present_mode", other))
      end
    end
  end
end

---A report's sizes are those of the window that it was made with, so only their rule is kept: images have the
---window's size, or decide it as on Wayland, or are stretched to it.
---@param surface vkpresent.reports.Surface
function Settings:add_extents(surface)
  local limits = surface.support.capabilities
  local least, most = limits.min_image_extent, limits.max_image_extent
  local platform = judge.platform_of(surface)
  if least.width == most.width and least.height == most.height then return self:add("extent_is_window") end
  if not limits.current_extent and (platform == "wayland" or platform == "other") then
    self:add("current_extent", UNDEFINED, UNDEFINED)
  end
  self:add("min_image_extent", least.width, least.height)
  self:add("max_image_extent", most.width, most.height)
end

---@param surface vkpresent.reports.Surface
function Settings:add_surface(surface)
  local limits = surface.support.capabilities
  self:add("formats")
  for _, pair in ipairs(surface.support.formats) do
    local format, color_space =
      self:number("format", pair.format), self:number("color_space", pair.color_space)
    if format and color_space then self:add("formats", format, color_space) end
  end
  self:add_modes(surface.support)
  self:add_extents(surface)
  self:add("min_image_count", limits.min_image_count)
  self:add("max_image_count", limits.max_image_count)
  self:add("max_image_array_layers", limits.max_image_array_layers)
  self:add_flags("current_transform", "transform", { limits.current_transform })
  self:add_flags("supported_transforms", "transform", limits.supported_transforms)
  self:add_flags("supported_composite_alpha", "composite_alpha", limits.supported_composite_alpha)
  self:add_flags("supported_usage", "usage", limits.supported_usage)
end

---A report in which no family presents, as those from Android, did not ask.
---@param families vkpresent.reports.Family[]
function Settings:add_families(families)
  local was_asked = false
  for _, family in ipairs(families) do
    was_asked = was_asked or family.presents == true
  end
  for index, family in ipairs(families) do
    if index > MOST_FAMILIES or family.count > MOST_QUEUES then
      self.gaps[#self.gaps + 1] = ("more than %d queue families, or %d queues in one"):format(
        MOST_FAMILIES,
        MOST_QUEUES
      )
    end
    if index > MOST_FAMILIES then return end
    self:add(
      "queue_families",
      family.flags,
      math.min(family.count, MOST_QUEUES),
      (family.presents or not was_asked) and 1 or 0
    )
  end
end

---@param theirs table<string, true>
---@param has_display boolean
function Settings:add_extensions(theirs, has_display)
  for _, name in ipairs(ADDED) do
    self:add(theirs[name] and "extensions" or "without_extensions", name)
  end
  for _, name in ipairs(PASSED_ON) do
    self:add(theirs[name] and "wanted_extensions" or "without_extensions", name)
  end
  local is_timing, timing = {}, {}
  for _, name in ipairs(TELL_THE_TIME) do
    is_timing[name], timing[#timing + 1] = true, theirs[name] and name or nil
  end
  for _, name in ipairs(NEED_THE_DRIVERS_SWAPCHAIN) do
    local is_named_below = not has_display and (is_timing[name] or name:find("present_id"))
    if theirs[name] and not is_named_below then self:add("wanted_extensions", name) end
  end
  if timing[1] and not has_display then
    self.gaps[#self.gaps + 1] = table.concat(timing, ", ") .. " without a refresh rate"
  end
end

---@param surface vkpresent.reports.Surface
---@param has_display boolean
function Settings:add_machine(surface, has_display)
  local machine = surface.machine
  self:add("name", surface.gpu:byte(1, 255))
  if machine.type then self:add("type", self:number("gpu_type", machine.type)) end
  if machine.families then self:add_families(machine.families) end
  if machine.extensions then
    self:add_extensions(machine.extensions, has_display)
  elseif surface.support.hdr_metadata ~= nil then
    self:add(surface.support.hdr_metadata and "extensions" or "without_extensions", "VK_EXT_hdr_metadata")
  end
end

---The first line is never a setting, so that no text is empty and each setting follows a line end.
---@param left_out? table<string, true> keys
---@return string
function Settings:text(left_out)
  local lines, values = { "machine" }, self.values
  values.gaps = self.gaps[1] and self.gaps
  for _, key in ipairs(text.sorted_keys(values)) do
    if not (left_out and left_out[key]) then
      lines[#lines + 1] = key .. (values[key][1] and "\t" or "") .. table.concat(values[key], "\t")
    end
  end
  return table.concat(lines, "\n")
end

---@param surface vkpresent.reports.Surface? none keeps this machine's
---@param display { refresh_rate: number?, variable_refresh: boolean? }
---@return vkpresent.simulate.Settings
function settings.of(surface, display)
  local self = setmetatable({ values = {}, gaps = {} }, Settings)
  local rate = display.refresh_rate or display.variable_refresh and 60
  if rate then self:add("refresh_rate", math.floor(rate * 1000 + 0.5)) end
  if display.variable_refresh then self:add("variable_refresh") end
  if surface then
    self:add_surface(surface)
    self:add_machine(surface, rate and true or false)
  end
  if surface or rate then
    self:add("virtual")
    self:add("mirror")
    self:add("without_extensions", table.unpack(NEED_THE_DRIVERS_SWAPCHAIN))
  end
  return self
end

return settings
