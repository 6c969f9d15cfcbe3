-- A setup as a Lua chunk that opens its like and returns it.

local core = require "vkpresent.core"
local quote = require "vkpresent.util.quote"
local text = require "vkpresent.util.text"

---@param number number
---@return string
local function number_literal(number)
  for digits = 6, 17 do
    local literal = ("%." .. digits .. "g"):format(number)
    if tonumber(literal) == number then return (literal:gsub(",", ".")) end
  end
  return tostring(number)
end

---@param value any a string, number or boolean, or a table of them with names for keys
---@param indent string of the line that it starts on
---@return string
local function literal(value, indent)
  if type(value) == "string" then return quote.lua(value) end
  if math.type(value) == "float" then return number_literal(value) end
  if type(value) ~= "table" then return tostring(value) end
  local inner, fields = indent .. "  ", {}
  for index, key in ipairs(value.width and { "width", "height" } or text.sorted_keys(value)) do
    fields[index] = (key == index and "" or key .. " = ") .. literal(value[key], inner)
  end
  local one_line = "{ " .. table.concat(fields, ", ") .. " }"
  if #one_line <= 72 then return one_line end
  return "{\n" .. inner .. table.concat(fields, ",\n" .. inner) .. ",\n" .. indent .. "}"
end

---@param lines string[]
---@param name string
---@param value any nothing is added for nil
---@param comment? string
local function add(lines, name, value, comment)
  if value == nil then return end
  lines[#lines + 1] = ("  %s = %s,%s"):format(name, literal(value, "  "), comment and " -- " .. comment or "")
end

---Adds as a comment what was taken here without being asked for.
---@param lines string[]
---@param name string
---@param value any
local function add_remark(lines, name, value)
  if value == nil then return end
  local line = ("  %s = %s, -- taken here by default"):format(name, literal(value, "  "))
  lines[#lines + 1] = ("\n" .. line):gsub("\n  ", "\n  -- "):sub(2)
end

---@param lines string[]
---@param group string
---@param values table
local function add_group(lines, group, values)
  for _, option in ipairs(core.options(group)) do
    add(lines, option.name, values[option.name])
  end
end

-- What the library enables by itself, wherever it is offered. To ask for these would only tie the source
-- to this machine.
-- stylua: ignore
local AUTOMATIC = {
  "surface", "swapchain$", "swapchain_maintenance", "swapchain_colorspace", "hdr_metadata", "portability",
  "debug_utils", "validation", "get_physical_device_properties2", "fifo_latest_ready", "attachment_feedback_loop_layout",
  "display_native_hdr", "present_id2?$", "present_wait2?$", "present_timing", "calibrated_timestamps", "display_timing",
  "mutable_format", "image_format_list", "maintenance2",
}

---@param names string[]
---@return string[]? nil where none is left
local function asked_for(names)
  local kept = {}
  for _, name in ipairs(names) do
    local is_automatic = false
    for _, pattern in ipairs(AUTOMATIC) do
      is_automatic = is_automatic or name:find("^VK_.*_" .. pattern) ~= nil
    end
    if not is_automatic then kept[#kept + 1] = name end
  end
  return kept[1] and kept
end

---The GPU's name, which says more than its index, unless that would pick another GPU too.
---@param device vkpresent.Device
---@return string|integer
local function gpu_selector(device)
  local own = device:gpu()
  for _, gpu in ipairs(device:instance():gpus() or {}) do
    if gpu.index ~= own.index and text.lower(gpu.name):find(text.lower(own.name), 1, true) then
      return own.index
    end
  end
  return own.name
end

---@param lines string[]
---@param device vkpresent.Device
local function add_device(lines, device)
  local instance = { extensions = asked_for(device:instance():extensions()) }
  local needs = { extensions = asked_for(device:extensions()), features = asked_for(device:features()) }
  if #(device:instance():gpus() or {}) > 1 then
    add(lines, "gpu", { gpu_selector(device), "" }, "this one, or else the best")
  else
    add_remark(lines, "gpu", gpu_selector(device))
  end
  add(lines, "instance", next(instance) and instance)
  add(lines, "device", next(needs) and needs)
end

---@param lines string[]
---@param surface vkpresent.Surface
---@param config table loses its extent where the window gives it, so that the copy follows resizes too
local function add_window(lines, surface, config)
  local window = surface:window()
  if window then
    local options = window:options()
    -- A script's window should not leave the keyboard to a prompt that it does not have.
    if core.internal.is_at_prompt() then options.focused = nil end
    if (options.monitor or 1) ~= 1 then options.monitor = { options.monitor, 1 } end
    add_group(lines, "window", options)
    local width, height = window:framebuffer_size()
    local extent = config.extent
    if
      extent and (extent.width == width and extent.height == height or extent.width * extent.height == 0)
    then
      config.extent = nil
    end
  elseif surface:platform() == "headless" then
    add(lines, "headless", true)
  else
    lines[#lines + 1] =
      "  -- The original presents to another toolkit's window; this opens one of the same size."
    add_group(lines, "window", config.extent or {})
  end
end

-- The settings that a surface can refuse. What was chosen here would be a demand elsewhere, so these keep what was
-- asked for, with its fallbacks.
-- stylua: ignore
local REFUSABLE = {
  format = true, color_space = true, present_mode = true, usage = true, sharing = true, pre_transform = true,
  composite_alpha = true, timing_source = true,
}

---A list of wishes as one would write it: no table around a lone name.
---@param wishes (string|integer|table)[]
---@return string|integer|table
local function plain_wishes(wishes)
  local plain = {}
  for index, wish in ipairs(wishes) do
    plain[index] = type(wish) == "table" and not wish.color_space and wish.format or wish
  end
  return #plain == 1 and type(plain[1]) ~= "table" and plain[1] or plain
end

---@param lines string[]
---@param config table
---@param asked table
local function add_swapchain(lines, config, asked)
  for _, option in ipairs(core.options("swapchain")) do
    local name = option.name
    if not REFUSABLE[name] then
      add(lines, name, config[name])
    elseif asked[name] then
      add(lines, name, plain_wishes(asked[name]))
    else
      add_remark(lines, name, config[name])
    end
  end
end

---@param swapchain vkpresent.Swapchain
---@param asked table
---@return string
return function(swapchain, asked)
  local config = swapchain:config()
  local lines = { 'local vkp = require "vkpresent"', "", "local setup = assert(vkp.open {" }
  add_window(lines, swapchain:surface(), config)
  add_device(lines, swapchain:device())
  add_swapchain(lines, config, asked)
  return table.concat(lines, "\n") .. "\n})\n\nreturn setup\n"
end
