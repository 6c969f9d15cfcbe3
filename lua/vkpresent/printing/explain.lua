-- A swapchain's settings as a table of what was chosen and why, for someone who has read no docs.

local core = require "vkpresent.core"
local text = require "vkpresent.util.text"

local explain = {}

local INTRODUCTION =
  "A program draws to each image in turn, and hands it to the surface (its window) to be shown."

-- What a setting is, or what each of its values does. For the settings left out, `why` says that too.
local MEANINGS = {
  format = "How each pixel is stored.",
  color_space = "How the display reads the stored numbers as colours.",
  present_mode = {
    "When a finished frame reaches the screen.",
    fifo = "Frames queue for the display's refresh (vsync): no tearing.",
    fifo_relaxed = "As vsync, but a late frame is shown at once and may tear.",
    fifo_latest_ready = "Each refresh shows the newest finished frame: no tearing.",
    mailbox = "The newest frame replaces the waiting one: no tearing.",
    immediate = "Frames are shown at once, and may tear.",
  },
  min_image_count = "How many images take turns; the driver may add more.",
  extent = "The size of the images, in pixels.",
  usage = "What a program may do with the images.",
  sharing = {
    "How GPU queues share the images.",
    exclusive = "One family of GPU queues owns an image at a time.",
    concurrent = "The queues that draw and present share the images.",
  },
  pre_transform = "The rotation or mirroring that the picture already has.",
  composite_alpha = "How the window blends with what is behind it.",
  array_layers = "Layers in each image; 2 is for stereo displays.",
  hdr_metadata = "What an HDR display is told of the picture's range.",
}

---@param name string
---@param value any
---@return string?
local function meaning_of(name, value)
  local meaning = MEANINGS[name]
  if type(meaning) == "table" then return meaning[tostring(value)] or meaning[1] end
  return meaning
end

local BT2020, D65 = "red 0.708,0.292, green 0.17,0.797, blue 0.131,0.046", "white 0.3127,0.329"

---@param metadata vkpresent.HdrMetadata
---@return string range, string details
local function describe_hdr(metadata)
  local function point(name)
    return ("%s %g,%g"):format(name, metadata[name].x, metadata[name].y)
  end
  local primaries, white = ("%s, %s, %s"):format(point "red", point "green", point "blue"), point "white"
  local details =
    { primaries == BT2020 and "BT.2020 primaries" or primaries, white == D65 and "D65 white" or white }
  local brightest, average = metadata.max_content_light_level, metadata.max_frame_average_light_level
  if brightest > 0 then details[#details + 1] = ("content up to %g nits"):format(brightest) end
  if average > 0 then details[#details + 1] = ("frames average up to %g nits"):format(average) end
  local most = metadata.max_luminance > 0 and text.value(metadata.max_luminance) or "unknown"
  return ("%g to %s nits"):format(metadata.min_luminance, most), table.concat(details, "; ")
end

---A setting's value on one line.
---@param name any
---@param value any
---@return string
function explain.value(name, value)
  if value == nil then return "none" end
  return name == "hdr_metadata" and ("%s; %s"):format(describe_hdr(value)) or text.value(value)
end

---The keys of some tables of settings: the swapchain's options in their own order, then any others.
---@param ... table
---@return any[]
function explain.setting_names(...)
  local present, names = {}, {}
  for _, settings in ipairs { ... } do
    for name in next, settings do
      present[name] = true
    end
  end
  for _, option in ipairs(core.options("swapchain")) do
    if present[option.name] then names[#names + 1] = option.name end
    present[option.name] = nil
  end
  local others = text.sorted_keys(present)
  return table.move(others, 1, #others, #names + 1, names)
end

---@param name string
---@param value any
---@param notes string[] what goes beside the value
---@return vkpresent.text.Cell[]
local function setting_row(name, value, notes)
  if name ~= "hdr_metadata" or not value then return { name, explain.value(name, value), notes } end
  local range, details = describe_hdr(value)
  return { name, range, { details, table.unpack(notes) } }
end

---Every setting with its reason.
---@param config table
---@param why table<string, string>
---@param style? { indent?: string }
---@return string
function explain.choice(config, why, style)
  local rows = { { "setting", "value", "why" } }
  for _, name in ipairs(explain.setting_names(config, why)) do
    rows[#rows + 1] = setting_row(name, config[name], { why[name] })
  end
  return text.columns(rows, { indent = style and style.indent, limits = { [2] = 20 } })
end

-- What these come to on most machines, when they are not asked for. The other settings have no second default.
local USUAL = {
  format = "b8g8r8a8_srgb",
  color_space = "srgb_nonlinear",
  usage = "transfer_src, transfer_dst, color_attachment",
  sharing = "exclusive",
  pre_transform = "identity",
  composite_alpha = "opaque",
  timing = "false",
}

---The present mode is never plain: nothing else changes so much of what the user sees.
---@param name string
---@param value any
---@param reason string
---@return boolean
local function is_plain_default(name, value, reason)
  if name == "present_mode" or not reason:find("^not asked for") or reason:find("clamped") then
    return false
  end
  return not USUAL[name] or USUAL[name] == explain.value(name, value)
end

---@param config table
---@param why table<string, string>
---@return string
local function notable_first(config, why)
  local rows, defaults = { { "setting", "value", "what it means, and why" } }, {}
  for _, name in ipairs(explain.setting_names(config, why)) do
    local value = config[name]
    if is_plain_default(name, value, why[name]) then
      defaults[#defaults + 1] = name .. "=" .. explain.value(name, value):gsub(", ", ",")
    else
      local notes = { meaning_of(name, value) }
      notes[#notes + 1] = "Why: " .. why[name]
      rows[#rows + 1] = setting_row(name, value, notes)
    end
  end
  local rest =
    "\n\nThe rest are plain defaults. config() gives their reasons, and vkp.help(name) their meanings:\n"
  return text.columns(rows, { limits = { [2] = 20 } })
    .. (defaults[1] and rest .. text.paragraph(table.concat(defaults, "  "), "  ") or "")
end

---What came of the window's options, and of a preferred GPU that could not be had.
---@param swapchain vkpresent.Swapchain
---@return string
local function window_and_gpu(swapchain)
  local window, rows = swapchain:surface():window(), {}
  local reasons = window and window:why() or {}
  for _, name in ipairs(text.sorted_keys(reasons)) do
    if not reasons[name]:find("^not asked for") then rows[#rows + 1] = { name, reasons[name] } end
  end
  local fallback = swapchain:device():gpu().why:match("it is a fallback.*")
  if fallback then rows[#rows + 1] = { "gpu", fallback } end
  return rows[1] and "\n\n" .. text.columns(rows) or ""
end

---@param swapchain vkpresent.Swapchain
---@return string
function explain.swapchain(swapchain)
  local width, height = swapchain:extent()
  local count = swapchain:image_count()
  local images = count == 0 and "no images until its window has an area"
    or ("%s of %dx%d"):format(text.count(count, "image"), width, height)
  local headline = ("Swapchain with %s, presented to %s by %s."):format(
    images,
    swapchain:surface():platform(),
    swapchain:device():gpu().name
  )
  local config, why = swapchain:config()
  local settings = notable_first(config, why) .. window_and_gpu(swapchain)
  return text.paragraph(headline) .. "\n" .. INTRODUCTION .. "\n\n" .. settings
end

return explain
