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

---@param config table
---@param why table<string, string>
---@param style? { indent?: string, meanings?: boolean }
---@return string
function explain.choice(config, why, style)
  style = style or {}
  local rows = { { "setting", "value", style.meanings and "what it means, and why" or "why" } }
  for _, name in ipairs(explain.setting_names(config, why)) do
    local value, notes = config[name], {}
    notes[1] = style.meanings and meaning_of(name, value) or nil
    notes[#notes + 1] = why[name] and (style.meanings and "Why: " or "") .. why[name]
    rows[#rows + 1] = { name, value == nil and "none" or text.value(value), notes }
  end
  return text.columns(rows, { indent = style.indent, limits = { [2] = 20 } })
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
  return text.paragraph(headline)
    .. "\n"
    .. INTRODUCTION
    .. "\n\n"
    .. explain.choice(config, why, { meanings = true })
end

return explain
