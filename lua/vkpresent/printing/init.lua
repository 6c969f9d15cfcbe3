-- How the plain tables that the module returns read at the prompt: one function for each kind, used as
-- its __tostring.

local explain = require "vkpresent.printing.explain"
local text = require "vkpresent.util.text"

local INDENT = "  "

---@type table<string, fun(t: table): string>
local render = {}

---A heading over indented columns.
---@param heading string
---@param rows vkpresent.text.Cell[][]
---@param layout? vkpresent.text.Layout
---@return string
local function section(heading, rows, layout)
  if #rows == 0 then return text.paragraph(heading) end
  layout = layout or {}
  layout.indent = INDENT
  return text.paragraph(heading) .. "\n" .. text.columns(rows, layout)
end

---@param t table
---@param keys any[]
---@return vkpresent.text.Cell[][]
local function field_rows(t, keys)
  local rows = {}
  for _, key in ipairs(keys) do
    if t[key] ~= nil then rows[#rows + 1] = { tostring(key), text.value(t[key]) } end
  end
  return rows
end

---@param list table[]
---@param render_item fun(item: table): string
---@param when_empty string
---@param separator string
---@return string
local function each(list, render_item, when_empty, separator)
  local parts = {}
  for index, item in ipairs(list) do
    parts[index] = render_item(item)
  end
  return #parts == 0 and when_empty or table.concat(parts, separator)
end

function render.names(names)
  return text.paragraph(text.value(names))
end

function render.fields(t)
  local rows = field_rows(t, text.sorted_keys(t))
  return #rows == 0 and "none" or text.columns(rows)
end

function render.patterns(patterns)
  return text.paragraph(
    "patterns, each a function (frame, seconds): " .. text.value(text.sorted_keys(patterns))
  )
end

function render.config(config)
  local rows = {}
  for index, name in ipairs(explain.setting_names(config)) do
    rows[index] = { tostring(name), explain.value(name, config[name]) }
  end
  return section("config", rows)
end

-- `why` is always the second result, so at the prompt it must leave the last line of the first.
function render.why(why)
  return "\n" .. section("why", field_rows(why, explain.setting_names(why)))
end

---@param range { min_image_count?: integer, max_image_count?: integer }
---@return string
local function image_range(range)
  local least, most = range.min_image_count, range.max_image_count
  if most == 0 then return ("%d or more"):format(least) end
  return least == most and ("%d"):format(least) or ("%d to %d"):format(least, most)
end

---Rows of formats, each followed by the colour spaces that offer just those, in the driver's order.
---@param formats { format: string|integer, color_space: string|integer }[]
---@return vkpresent.text.Cell[][]
local function format_rows(formats)
  local spaces, formats_of = {}, {}
  for _, pair in ipairs(formats) do
    if not formats_of[pair.color_space] then
      spaces[#spaces + 1], formats_of[pair.color_space] = pair.color_space, {}
    end
    table.insert(formats_of[pair.color_space], pair.format)
  end
  local rows, space_row = {}, {}
  for _, space in ipairs(spaces) do
    local list = text.value(formats_of[space])
    if space_row[list] then
      space_row[list][2] = space_row[list][2] .. ", " .. space
    else
      space_row[list] = { "", "in " .. space }
      table.move({ { "formats", list }, space_row[list] }, 1, 2, #rows + 1, rows)
    end
  end
  return #rows > 0 and rows or { { "formats", "none" } }
end

function render.formats(formats)
  return text.columns(format_rows(formats))
end

---@param support table
---@return string[]
local function present_modes(support)
  local details, lines = support.present_mode_capabilities, {}
  if not details or next(details) == nil then return { text.value(support.present_modes) } end
  for index, mode in ipairs(support.present_modes) do
    local detail, notes, others = details[mode] or {}, {}, {}
    if detail.min_image_count then notes[1] = image_range(detail) .. " images" end
    for _, other in ipairs(detail.compatible_modes or {}) do
      if other ~= mode then others[#others + 1] = other end
    end
    if #others > 0 then notes[#notes + 1] = "switches to " .. text.value(others) end
    lines[index] = #notes == 0 and tostring(mode) or ("%s: %s"):format(mode, table.concat(notes, "; "))
  end
  return lines
end

function render.support(support)
  local limits = support.capabilities
  local rows = {
    { "present modes", present_modes(support) },
    { "images", image_range(limits) },
    {
      "extent",
      ("%s (from %s to %s)"):format(
        limits.current_extent and text.value(limits.current_extent) or "the swapchain decides",
        text.value(limits.min_image_extent),
        text.value(limits.max_image_extent)
      ),
    },
    { "array layers", ("up to %d"):format(limits.max_image_array_layers) },
    {
      "transforms",
      ("%s (now %s)"):format(text.value(limits.supported_transforms), limits.current_transform),
    },
    { "composite alpha", text.value(limits.supported_composite_alpha) },
    { "usage", text.value(limits.supported_usage) },
  }
  if support.hdr_metadata then rows[#rows + 1] = { "HDR metadata", "accepted" } end
  if support.separate_present_family then
    rows[#rows + 1] = { "queues", "one family draws, another presents" }
  end
  local formats = format_rows(support.formats)
  return section("surface support", table.move(rows, 1, #rows, #formats + 1, formats))
end

---@param bytes number
---@return string
local function memory_size(bytes)
  if bytes >= 1 << 30 then return ("%.1f GiB"):format(bytes / (1 << 30)) end
  return ("%.0f MiB"):format(bytes / (1 << 20))
end

function render.gpu(gpu)
  local rows = {
    { "type", gpu.type },
    { "driver", ("%s, Vulkan %s"):format(gpu.driver, gpu.api_version) },
    { "memory", memory_size(gpu.memory) },
    { "offers", text.count(#gpu.extensions, "extension") .. ", " .. text.count(#gpu.features, "feature") },
  }
  for _, family in ipairs(gpu.queue_families) do
    local presents = family.present == nil and "" or family.present and "; presents" or "; cannot present"
    rows[#rows + 1] = {
      ("queue family %d"):format(family.index),
      ("%s: %s%s"):format(text.count(family.count, "queue"), text.value(family.flags), presents),
    }
  end
  rows[#rows + 1] = gpu.suitable and { "suitable", gpu.why or "yes" } or { "not suitable", gpu.reasons }
  return section(("GPU %d: %s"):format(gpu.index, gpu.name), rows)
end

function render.gpus(gpus)
  return each(gpus, render.gpu, "no GPUs", "\n\n")
end

for kind, render_kind in pairs(require "vkpresent.printing.stats") do
  render[kind] = render_kind
end

function render.system(system)
  return section("Vulkan loader " .. system.api_version, field_rows(system, { "layers", "extensions" }))
end

---@param mode { width: integer, height: integer, refresh_rate: number }
---@return string
local function video_mode(mode)
  local rate = mode.refresh_rate > 0 and (" at %g Hz"):format(mode.refresh_rate) or ""
  return ("%dx%d%s"):format(mode.width, mode.height, rate)
end

function render.video_modes(modes)
  return text.paragraph(each(modes, video_mode, "none", ", "))
end

function render.monitors(monitors)
  return each(monitors, function(monitor)
    local heading = ("monitor %d: %s%s"):format(
      monitor.index,
      monitor.name,
      monitor.primary and " (primary)" or ""
    )
    return section(heading, {
      { "now", video_mode(monitor) },
      { "position", ("%d, %d"):format(monitor.x, monitor.y) },
      { "scale", text.value(monitor.scale) },
      { "modes", each(monitor.modes, video_mode, "none", ", ") },
    })
  end, "no monitors", "\n")
end

local OBJECT_TYPES = { "window", "instance", "surface", "device", "queue", "swapchain", "texture", "shader" }

function render.objects(counts)
  local parts = {}
  for _, name in ipairs(OBJECT_TYPES) do
    if rawget(counts, name) then parts[#parts + 1] = text.count(counts[name], name) end
  end
  return table.concat(parts, ", ")
end

function render.options(options)
  local rows = {}
  for index, option in ipairs(options) do
    rows[index] = { option.name, option.help }
  end
  return text.columns(rows)
end

---Whether `print` is at work on this table, and has a number to put after it.
---@param t table
---@return boolean
local function is_printed_before_number(t)
  for level = 1, debug and 8 or 0 do
    local call = debug.getinfo(level, "f")
    if call and call.func == print then
      return rawequal(select(2, debug.getlocal(level, 1)), t)
        and math.type(select(2, debug.getlocal(level, 2)) or false) == "integer"
    end
  end
  return false
end

-- The prompt prints the second result too, and a bare number needs a name.
function render.messages(messages)
  local label = is_printed_before_number(messages) and (messages[1] and "\ndropped:" or "; dropped:") or ""
  return each(messages, function(message)
    local lines = {}
    for line in message.text:gmatch("[^\n]+") do
      lines[#lines + 1] = { line }
    end
    return section(("%s: %s"):format(message.severity, message.id), lines)
  end, "no messages", "\n") .. label
end

-- This must not fail, or the pixels would be shown as a field.
function render.image(image)
  local size = text.value(image.width) .. "x" .. text.value(image.height)
  local bytes = type(image.data) == "string" and #image.data or 0
  return text.paragraph(("image %s (%d bytes of RGBA)"):format(size, bytes))
end

function render.setup(setup)
  local rows = field_rows(setup, OBJECT_TYPES)
  for _, row in ipairs(rows) do
    row[2] = row[2]:gsub("^" .. row[1] .. " ", ""):gsub("^%((.*)%)$", "%1")
  end
  return section("setup", rows)
end

function render.reported_surface(surface)
  local heading = ("%s on %s"):format(surface.gpu, text.value(surface.surface_types))
  return text.paragraph(heading) .. render.support(surface.support):match("\n.*")
end

render.survey = require "vkpresent.printing.survey"

function render.reported_surfaces(surfaces)
  return each(surfaces, render.reported_surface, "no surfaces", "\n\n")
end

render.comparison = require "vkpresent.printing.comparison"

function render.sentences(sentences)
  return each(sentences, text.paragraph, "none", "\n")
end

function render.comparison_row(result)
  return render.comparison { result }
end

local printing = { explain = explain.swapchain }

-- The tables are the user's to change. One that has lost its shape is shown field by field.
for kind, render_kind in pairs(render) do
  printing[kind] = function(t)
    local ok, report = pcall(render_kind, t)
    if ok then return report end
    return render.fields(t)
  end
end

---Makes a table print as a report of the given kind, and each plain table within it as a list or as fields.
---@generic T: table
---@param kind string
---@param t T
---@return T
function printing.attach(kind, t)
  setmetatable(t, { __tostring = printing[kind] })
  for _, inner in next, t do
    if type(inner) == "table" and not getmetatable(inner) then
      printing.attach(inner[1] and "names" or "fields", inner)
    end
  end
  return t
end

return printing
