-- A setup as a whole program on the C library and GLFW. It keeps the wishes, and so runs on other machines too.

local core = require "vkpresent.core"
local quote = require "vkpresent.util.quote"
local template = require "vkpresent.export.program_template"

local OWN_CONSTANTS = {
  none = "VKP_UNPACED",
  display = "VKP_PACED_BY_DISPLAY",
  low_latency = "VKP_PACED_FOR_LATENCY",
  auto = "VKP_AUTO",
}

---@param kind? vkpresent.NameKind
---@param value string|number|boolean
---@return string
local function constant(kind, value)
  if type(value) == "boolean" then return value and "VKP_YES" or "VKP_NO" end
  if type(value) == "number" then return (("%.15g"):format(value):gsub(",", ".")) end
  if kind == "timing_source" then return "VKP_SOURCE_" .. value:upper() end
  if not kind or kind == "pacing" then return OWN_CONSTANTS[value] end
  local name, number = core.vulkan_name(kind, value)
  return name or tostring(number)
end

---@param kind vkpresent.NameKind
---@param values (string|integer)[]
---@param separator string
---@return string
local function constants(kind, values, separator)
  local words = {}
  for index, value in ipairs(values) do
    words[index] = value == "unpaired" and "VKP_UNPAIRED" or constant(kind, value)
  end
  return table.concat(words, separator)
end

---@param lines string[]
---@param name string
---@param kind vkpresent.NameKind
---@param values (string|integer)[]
local function add_list(lines, name, kind, values)
  lines[#lines + 1] = ("static const uint32_t %s[] = {%s};"):format(
    name:upper(),
    constants(kind, values, ", ")
  )
  lines[#lines + 1] = ("settings->%s.count = COUNT(%s);"):format(name, name:upper())
  lines[#lines + 1] = ("settings->%s.values = %s;"):format(name, name:upper())
end

---@param lines string[]
---@param wishes { format: string|integer, color_space?: string|integer }[]
local function add_formats(lines, wishes)
  local formats, spaces, is_paired = {}, {}, false
  for index, pair in ipairs(wishes) do
    formats[index], spaces[index] = pair.format, pair.color_space or "unpaired"
    is_paired = is_paired or pair.color_space ~= nil
  end
  add_list(lines, "format", "format", formats)
  if is_paired then add_list(lines, "format_spaces", "color_space", spaces) end
end

---@param lines string[]
---@param path string
---@param value table|number
local function add_members(lines, path, value)
  if type(value) == "number" then
    lines[#lines + 1] = ("%s = %s%s;"):format(path, path:find "hdr" and "(float)" or "", constant(nil, value))
    return
  end
  local keys = {}
  for key in pairs(value) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  for _, key in ipairs(keys) do
    add_members(lines, path .. "." .. key, value[key])
  end
end

-- The program draws for itself, and always follows its window.
local LEFT_OUT = { overlay = true, raw_color = true, auto_recreate = true, surface = true }
local FROM_CONFIG = {
  clipped = true,
  pacing = true,
  refreshes_per_frame = true,
  max_fps = true,
  timing = true,
  view_formats = true,
  hdr_metadata = true,
}

---@param config table
---@param asked table
---@return string
local function settings(config, asked)
  local lines = {}
  for _, option in ipairs(core.options "swapchain") do
    local name = option.name
    local value = asked[name]
    if FROM_CONFIG[name] then value = config[name] end
    if value == nil or LEFT_OUT[name] then goto continue end
    if name == "format" then
      add_formats(lines, value)
    elseif name == "usage" then
      lines[#lines + 1] = ("settings->usage = %s;"):format(constants("usage", value, " | "))
    elseif option.kind == "preference" or option.kind == "flags" then
      add_list(lines, name, option.names, value)
    elseif type(value) == "table" then
      if name == "hdr_metadata" then lines[#lines + 1] = "settings->hdr_metadata.given = true;" end
      add_members(lines, "settings->" .. name, value)
    else
      lines[#lines + 1] = ("settings->%s = %s;"):format(name, constant(option.names, value))
    end
    ::continue::
  end
  return "    " .. table.concat(lines, "\n    ") .. "\n"
end

---@param swapchain vkpresent.Swapchain
---@param asked table
---@return string
return function(swapchain, asked)
  local config, window = swapchain:config(), swapchain:surface():window()
  local options = (window and window:options() or config.extent or {}) --[[@as table]]
  local mode = options.video_mode or {}
  local fields = {
    title = quote.c(options.title or "vkpresent"),
    gpu = quote.c(swapchain:device():gpu().name),
    width = math.max(options.width or 800, 1),
    height = math.max(options.height or 600, 1),
    transparent = tostring(options.transparent == true),
    resizable = tostring(options.resizable ~= false),
    decorated = tostring(options.decorated ~= false),
    monitor = options.fullscreen and (options.monitor or 1) or 0,
    mode = ("%d, %d, %d"):format(mode.width or 0, mode.height or 0, mode.refresh_rate or 0),
    settings = settings(config, asked),
  }
  return (template:gsub("@(%l+)@", fields))
end
