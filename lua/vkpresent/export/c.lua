-- A setup as a C file that needs only Vulkan's header: the values that were chosen, and the wishes behind them.

local core = require "vkpresent.core"
local format_order = require "vkpresent.export.format_order"
local quote = require "vkpresent.util.quote"
local template = require "vkpresent.export.c_template"

-- For each setting that is a constant: the kind of its names, and its C type.
local CONSTANTS = {
  format = { "format", "VkFormat" },
  color_space = { "color_space", "VkColorSpaceKHR" },
  sharing = { "sharing", "VkSharingMode" },
  pre_transform = { "transform", "VkSurfaceTransformFlagBitsKHR" },
  composite_alpha = { "composite_alpha", "VkCompositeAlphaFlagBitsKHR" },
  present_mode = { "present_mode", "VkPresentModeKHR" },
  usage = { "usage", "VkImageUsageFlags" },
}

local CURRENT = "the current one"
local EXPRESSIONS = {
  [format_order.ANY] = "SETUP_ANY",
  [format_order.ANY_SDR] = "SETUP_ANY_SDR",
  [format_order.ANY_HDR] = "SETUP_ANY_HDR",
  [format_order.BEST] = "SETUP_BEST",
  [format_order.EVEN_UNKNOWN] = "SETUP_EVEN_UNKNOWN",
  [CURRENT] = "(int)limits->currentTransform",
}

---The constant's name, or a cast where the value is newer than the headers.
---@param setting string
---@param value string|integer
---@return string
local function constant(setting, value)
  if EXPRESSIONS[value] then return EXPRESSIONS[value] end
  local name, number = core.vulkan_name(CONSTANTS[setting][1], value)
  return name or ("(%s)%d"):format(CONSTANTS[setting][2], number)
end

---@param setting string
---@param values (string|integer)[]
---@return string[]
local function constants(setting, values)
  local words = {}
  for index, value in ipairs(values) do
    words[index] = constant(setting, value)
  end
  return words
end

---What goes between the braces of an array.
---@param words string[]
---@return string
local function items(words)
  local one_line = table.concat(words, ", ")
  return #one_line <= 72 and one_line or "\n        " .. table.concat(words, ",\n        ") .. ",\n    "
end

---What the script did not name is written as numbers, several to a line, since older headers lack some of the names.
---@param kind vkpresent.NameKind
---@param values (string|integer|vkpresent.FormatRun)[]
---@return string
local function numbers(kind, values)
  local function number(name)
    return (select(2, core.vulkan_name(kind, name)))
  end
  local lines = {}
  for _, value in ipairs(values) do
    local word = type(value) == "table" and ("{%d, %d}"):format(number(value.first), number(value.last))
      or tostring(number(value))
    if lines[1] and #lines[#lines] <= 90 then word = table.remove(lines) .. ", " .. word end
    lines[#lines + 1] = word
  end
  return items(lines)
end

---@param usages (string|integer)[]
---@param indent integer
---@return string
local function flags(usages, indent)
  return table.concat(constants("usage", usages), " |\n" .. (" "):rep(indent))
end

---@param value number|{ x: number, y: number }
---@return string
local function float(value)
  if type(value) == "table" then return ("{%s, %s}"):format(float(value.x), float(value.y)) end
  local digits = ("%.7g"):format(value):gsub(",", ".")
  return digits .. (digits:find("[.e]") and "f" or ".0f")
end

---@param swapchain vkpresent.Swapchain
---@param config table
---@return table<string, string|integer|boolean>
local function chosen_fields(swapchain, config)
  local device, window = swapchain:device(), swapchain:surface():window()
  local extent = config.extent or { width = 0, height = 0 }
  local fields = {
    title = quote.c(window and window:options().title or ""),
    gpu = quote.c(device:gpu().name),
    graphics_family = device:queue("graphics"):family(),
    present_family = device:queue("present"):family(),
    frames_in_flight = config.frames_in_flight,
    needs = "VK_KHR_swapchain on the device"
      .. (
        config.color_space == "srgb_nonlinear" and "" or ", and VK_EXT_swapchain_colorspace on the instance"
      ),
    pacing = config.pacing ~= "none" and config.pacing,
    has_loop = config.refreshes_per_frame ~= 1 or config.max_fps ~= nil,
    refreshes_per_frame = config.refreshes_per_frame == "auto" and 0 or config.refreshes_per_frame,
    max_fps = float(config.max_fps or 0),
    timing_source = config.timing_source and quote.c(config.timing_source),
    is_shared = config.sharing == "concurrent",
    min_image_count = config.min_image_count,
    width = extent.width,
    height = extent.height,
    array_layers = config.array_layers,
    usage = flags(config.usage, 22),
    clipped = config.clipped and "VK_TRUE" or "VK_FALSE",
    view_formats = config.view_formats and items(constants("format", config.view_formats)),
    viewable_runs = config.view_formats and numbers("format", format_order.viewable_as(config.view_formats)),
    view_format_room = config.view_formats and #config.view_formats + 1,
    has_hdr = config.hdr_metadata ~= nil,
  }
  for name in pairs(CONSTANTS) do
    fields[name] = fields[name] or constant(name, config[name])
  end
  for name, value in pairs(config.hdr_metadata or {}) do
    fields[name] = float(value)
  end
  return fields
end

---@param asked table
---@return string
local function format_wishes(asked)
  local words = {}
  for index, pair in ipairs(format_order.list(asked.format, asked.color_space)) do
    words[index] = ("{%s, %s}"):format(
      constant("format", pair.format),
      constant("color_space", pair.color_space)
    )
  end
  return items(words)
end

---@param asked (string|integer)[]
---@return (string|integer)[]
local function unshared(asked)
  local modes = {}
  for _, mode in ipairs(asked) do
    if not tostring(mode):find("^shared_") then modes[#modes + 1] = mode end -- negotiation passes them over too
  end
  return modes
end

---@param fields table
---@param asked table the request, with a list for each preference
---@param window? vkpresent.Window
local function add_wishes(fields, asked, window)
  local any, sharing = format_order.ANY, table.concat(asked.sharing or {}, " ")
  local alphas = window
      and window:options().transparent
      and { "pre_multiplied", "post_multiplied", "inherit", any }
    or { "opaque", any }
  fields.format_wishes = format_wishes(asked)
  fields.format_runs = numbers("format", format_order.ranked())
  if not asked.color_space then
    local sdr, hdr = format_order.spaces()
    fields.sdr_spaces, fields.hdr_spaces = numbers("color_space", sdr), numbers("color_space", hdr)
  end
  fields.needed_usage = flags(asked.usage or { "color_attachment" }, 37)
  fields.welcome_usage = asked.usage and "0" or flags({ "transfer_src", "transfer_dst" }, 38)
  fields.mode_wishes = items(constants("present_mode", unshared(asked.present_mode or { "mailbox", "fifo" })))
  fields.other_modes = not asked.present_mode
    and numbers("present_mode", unshared(core.names("present_mode")))
  fields.transform_wishes = items(constants("pre_transform", asked.pre_transform or { CURRENT, any }))
  fields.alpha_wishes = items(constants("composite_alpha", asked.composite_alpha or alphas))
  fields.image_count_wish = asked.min_image_count or "limits->minImageCount + 1"
  fields.concurrent_wish = sharing:find("^exclusive") and "0" or "graphics_family != present_family"
  fields.demands_concurrent = asked.sharing and not sharing:find("exclusive")
end

---@param swapchain vkpresent.Swapchain
---@param asked table
---@return string
return function(swapchain, asked)
  local fields = chosen_fields(swapchain, (swapchain:config()))
  add_wishes(fields, asked, swapchain:surface():window())
  local source = template:gsub("%$([%l_]+)(%b{})", function(name, part)
    return fields[name] and part:sub(2, -2) or ""
  end)
  return (source:gsub("%$([%l_]+)", fields))
end
