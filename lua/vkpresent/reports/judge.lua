-- The options of vkp.open, put to one reported surface. The core does the judging, with the code that ranks
-- GPUs and negotiates swapchains here.

local core = require "vkpresent.core"
local options = require "vkpresent.util.options"
local reports = require "vkpresent.reports"
local text = require "vkpresent.util.text"
local timing = require "vkpresent.reports.timing"

local judge = {}

judge.PLATFORMS = { "win32", "x11", "wayland", "android", "apple", "other" }

-- By the word before "_surface" in an extension's name, and by the values of the option `platform`.
-- stylua: ignore
local PLATFORM_OF = {
  win32 = "win32", xcb = "x11", xlib = "x11", x11 = "x11", wayland = "wayland", android = "android",
  metal = "apple", macos = "apple", ios = "apple", cocoa = "apple",
}
local IS_ONLY_IN_REPORTS = { android = true, apple = true, other = true }

local VALIDATION_LAYER = "VK_LAYER_KHRONOS_validation"

---The values that a surface offers for an option that takes names.
---@param support vkpresent.Support
---@param option string
---@return (string|integer)[]
function judge.offered(support, option)
  local limits, values = support.capabilities, {}
  for index, pair in ipairs(support.formats) do
    values[index] = pair[option]
  end
  return option == "present_mode" and support.present_modes
    or option == "usage" and limits.supported_usage
    or option == "pre_transform" and limits.supported_transforms
    or option == "composite_alpha" and limits.supported_composite_alpha
    or values
end

---@class vkpresent.reports.Request
---@field call string the name that complaints begin with
---@field given table the options of `vkp.open`
---@field own table the call's own options
---@field window table this and the next three are what the core reads
---@field instance table
---@field device table
---@field swapchain table
---@field gpus (integer|string|vkpresent.Gpu)[]? only surfaces on these GPUs are of interest
---@field platform string? and only those of this platform
---@field needs vkpresent.reports.Needs
---@field unseen { option: string, name: string }[] names that we lack and that no report has offered yet
local Request = {}
Request.__index = Request

-- A report may offer values of these that we have no name for.
local OPEN_ENDED = { "format", "color_space", "present_mode", "usage", "pre_transform", "composite_alpha" }

---Notes the names that only a report can vouch for, and gives options in which a number stands in for each.
---@return table
function Request:without_new_names()
  local known = options.merge(self.given)
  if IS_ONLY_IN_REPORTS[known.platform] then
    self.platform, known.platform = known.platform, nil
  end
  for _, option in ipairs(OPEN_ENDED) do
    for index, name in ipairs(options.as_list(self.given[option])) do
      local could_be_new = type(name) == "string" and #name <= 80 and name:find("^[%l%d_]+$")
      if could_be_new and not pcall(core.check_options, "swapchain", { [option] = name }) then
        self.unseen[#self.unseen + 1] = { option = option, name = name }
        known[option] = options.merge(options.as_list(known[option]), { [index] = 1 })
      end
    end
  end
  return known
end

---@param group "instance"|"device"
---@param given any
---@return table
function Request:check_group(group, given)
  if given ~= nil and type(given) ~= "table" then
    error(
      ("%s: %s must be a table of options, not a %s"):format(
        self.call,
        group,
        core.type(given) or type(given)
      ),
      0
    )
  end
  local checked = options.check(self.call, group, given)
  if checked.surface ~= nil then error(self.call .. ": device.surface cannot be given", 0) end
  return checked
end

---@param features string|string[]
---@return table<string, true>
local function spellings_of(features)
  local spellings = {}
  for _, name in ipairs(options.as_list(features)) do
    spellings[core.vulkan_name("feature", name)] = true
  end
  return spellings
end

---Raises for misuse.
---@param call string
---@param given any
---@param own? table[] the call's own options, as `options.check` takes them
---@return vkpresent.reports.Request
function judge.request(call, given, own)
  if given ~= nil and type(given) ~= "table" then
    error(("%s: the options must be a table, not a %s"):format(call, type(given)), 0)
  end
  local self = setmetatable({ call = call, given = given or {}, unseen = {} }, Request)
  local open, _
  self.window, _, open, self.own = options.check(call, "open", self:without_new_names(), own)
  self.swapchain = options.pick(self.given, "swapchain")
  self.instance, self.device =
    self:check_group("instance", open.instance), self:check_group("device", open.device)
  self.given = options.merge(self.window, self.swapchain, open)

  local gpu = open.gpu or self.device.gpu
  self.gpus, self.device.gpu = gpu and (type(gpu) == "table" and gpu[1] and gpu or { gpu }), nil
  self.platform = self.window.platform
      and PLATFORM_OF[select(3, core.vulkan_name("platform", self.window.platform))]
    or self.platform
  if open.validation or open.validation == nil and self.instance.validation then
    self.instance.layers = { VALIDATION_LAYER, table.unpack(options.as_list(self.instance.layers)) }
  end
  self.needs = {
    usage = self.swapchain.usage,
    features = self.device.features and spellings_of(self.device.features),
    instance = self.instance.layers or self.instance.extensions,
  }
  return self
end

---Notes the new names that a surface offers.
---@param support vkpresent.Support
function Request:see(support)
  for index = #self.unseen, 1, -1 do
    local unseen = self.unseen[index]
    for _, name in ipairs(judge.offered(support, unseen.option)) do
      if name == unseen.name then
        table.remove(self.unseen, index)
        break
      end
    end
  end
end

---Raises for a name that neither we nor any of the reports know, as it must be misspelt.
function Request:check_names()
  for _, unseen in ipairs(self.unseen) do
    options.check(self.call, "swapchain", { [unseen.option] = unseen.name })
  end
end

---@param surface vkpresent.ReportedSurface
---@return string
function judge.platform_of(surface)
  for _, extension in ipairs(surface.surface_types) do
    local platform = PLATFORM_OF[extension:match("^VK_%u+_(%w+)_surface$")]
    if platform then return platform end
  end
  return "other"
end

---Whether the surface is on the GPU and the platform that were asked for.
---@param surface vkpresent.ReportedSurface
---@return boolean
function Request:covers(surface)
  if self.platform and self.platform ~= judge.platform_of(surface) then return false end
  for _, gpu in ipairs(self.gpus or {}) do
    if type(gpu) == "string" and text.lower(surface.gpu):find(text.lower(gpu), 1, true) then return true end
    if (type(gpu) == "table" and gpu.index or gpu) == surface.gpu_index then return true end
  end
  return self.gpus == nil
end

---@alias vkpresent.reports.Obstacle { option: string, item: string?, message: string }

---@class vkpresent.reports.Verdict
---@field met boolean nothing stands in the way, and no demand is left unchecked
---@field obstacles vkpresent.reports.Obstacle[]
---@field unchecked vkpresent.reports.Obstacle[]
---@field config vkpresent.Config? where there is no obstacle
---@field why vkpresent.Why?
---@field timing string? what is known of timing and pacing, if they were asked for

local NEVER_TOLD =
  { { "headless", "a headless surface" }, { "monitor", "the monitors" }, { "video_mode", "the monitors" } }

---@param fault string
---@return vkpresent.reports.Verdict
local function unusable(fault)
  return { met = false, obstacles = { { option = "surface", message = fault } }, unchecked = {} }
end

---A surface that could meet no request has the one obstacle `surface`.
---@param surface vkpresent.reports.Surface
---@return vkpresent.reports.Verdict
function Request:judge(surface)
  local fault = reports.why_unusable(surface.support)
  if fault then return unusable(fault) end
  local judged, obstacles, unchecked, config, why =
    pcall(core.internal.judge, surface.machine, surface.support, self)
  if not judged then
    -- The request has been checked, so what the core refuses is the report's: too many unknown names, say.
    if type(obstacles) ~= "string" or obstacles:find("interrupted!$") then error(obstacles, 0) end
    return unusable("no usable surface: " .. obstacles)
  end
  for _, untold in ipairs(NEVER_TOLD) do
    if self.given[untold[1]] then
      unchecked[#unchecked + 1] = { option = untold[1], message = "the report does not give " .. untold[2] }
    end
  end
  for _, list in ipairs(self.given.validation and { obstacles, unchecked } or {}) do
    for _, obstacle in ipairs(list) do
      if obstacle.item == VALIDATION_LAYER then obstacle.option = "validation" end
    end
  end
  local met = not obstacles[1] and not unchecked[1]
  local verdict = { met = met, obstacles = obstacles, unchecked = unchecked, config = config, why = why }
  timing.judge(verdict, self.swapchain, surface.machine, judge.platform_of(surface))
  return verdict
end

---The value of an option that is named as obstacles name them: `format`, `device.type`.
---@param option string
---@return any
function Request:asked(option)
  local group, name = option:match("^(%l+)%.(.*)")
  if group then return (self.given[group] or {})[name] end
  return option ~= "device" and self.given[option] or nil
end

---A request that differs in some options, named in that way. False leaves one out.
---@param values table<string, any>
---@return vkpresent.reports.Request
function Request:with(values)
  local given = options.merge(self.given)
  for option, value in pairs(values) do
    local group, name = option:match("^(%l+)%.(.*)")
    if group then given[group] = options.merge(given[group] or {}) end
    local into = group and given[group] or given
    into[name or option] = value or nil
  end
  return judge.request(self.call, given)
end

return judge
