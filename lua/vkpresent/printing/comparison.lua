-- The table of a comparison, or of a swapchain's history: a row for each setup.

local text = require "vkpresent.util.text"

---@alias vkpresent.printing.Row vkpresent.CompareRow|vkpresent.HistoryRow

---@class vkpresent.printing.Column
---@field [1] string its heading
---@field [2] fun(row: vkpresent.printing.Row): string?

---@param row vkpresent.printing.Row
---@param name string
---@return any
local function setting(row, name)
  if row.settings then return row.settings[name] end
  return row[name]
end

---@param name string
---@return fun(row: vkpresent.printing.Row): string?
local function setting_cell(name)
  return function(row)
    return setting(row, name) and text.value(setting(row, name))
  end
end

---@param row vkpresent.printing.Row
---@return string?
local function images_cell(row)
  local asked = setting(row, "min_image_count")
  local differs = row.image_count and row.image_count ~= asked
  return differs and ("%s (%d)"):format(asked, row.image_count) or asked and tostring(asked)
end

---@param format string
---@param scale number
---@param ... string the way to the figure
---@return fun(row: vkpresent.printing.Row): string?
local function figure_cell(format, scale, ...)
  local path = { ... }
  return function(row)
    local value = row.fps ~= 0 and row or nil -- One frame has no rate, and no times.
    for _, key in ipairs(path) do
      value = value and value[key]
    end
    return value and format:format(value * scale)
  end
end

local SETTINGS = {
  { "present mode", setting_cell "present_mode", name = "present_mode", always = true },
  { "pacing", setting_cell "pacing", name = "pacing", usual = "none" },
  { "images", images_cell, name = "min_image_count", always = true, is_figure = true },
  { "format", setting_cell "format", name = "format" },
  {
    "flight",
    setting_cell "frames_in_flight",
    name = "frames_in_flight",
    is_figure = true,
    key = "flight: frames in flight. ",
  },
  {
    "hold",
    setting_cell "refreshes_per_frame",
    name = "refreshes_per_frame",
    is_figure = true,
    usual = "1",
    key = "hold: refreshes for each frame. ",
  },
  {
    "cap",
    setting_cell "max_fps",
    name = "max_fps",
    is_figure = true,
    usual = "false",
    key = "cap: max_fps. ",
  },
}

local CPU = { "CPU %", figure_cell("%.0f", 100, "cpu") }

local AT_THE_DISPLAY = {
  { "latency", figure_cell("%.1f", 1000, "display", "latency", "p50") },
  { "p99", figure_cell("%.1f", 1000, "display", "latency", "p99") },
  { "anim", figure_cell("%.1f", 1000, "display", "animation_error", "p95") },
  { "shown/s", figure_cell("%.1f", 1, "display", "fps") },
  { "missed", figure_cell("%d", 1, "display", "missed") },
  { "drawn/s", figure_cell("%.1f", 1, "fps") },
  CPU,
  key = "latency: milliseconds from the start of a frame until it was on screen, the median and then the 99th "
    .. "percentile. anim: milliseconds of animation error, the 95th percentile. missed: refreshes that repeated a frame.",
}

local AT_THE_CPU = {
  CPU,
  { "fps", figure_cell("%.1f", 1, "fps") },
  { "p50", figure_cell("%.3f", 1000, "frame_time", "p50") },
  { "p95", figure_cell("%.3f", 1000, "frame_time", "p95") },
  { "p99", figure_cell("%.3f", 1000, "frame_time", "p99") },
  { "max", figure_cell("%.3f", 1000, "frame_time", "max") },
  key = "p50 to max: milliseconds a frame. These are times seen by the CPU, not latency at the display.",
}

---The names of the settings that tell the rows apart.
---@param rows vkpresent.printing.Row[]
---@return table<string, true>
local function varying_settings(rows)
  local seen, varies = {}, {}
  for _, row in ipairs(rows) do
    for name, value in pairs(row.settings or row) do
      if seen[name] and seen[name] ~= text.value(value) then varies[name] = true end
      seen[name] = text.value(value)
    end
  end
  for _, column in ipairs(SETTINGS) do
    local value = seen[column.name]
    if value and column.usual and value ~= column.usual then varies[column.name] = true end
  end
  return varies
end

---The settings without a column in which a row differs from the one before it.
---@param row vkpresent.printing.Row
---@param previous? vkpresent.printing.Row
---@return string?
local function other_changes(row, previous)
  if not (row.settings and previous and previous.settings) then return nil end
  local is_shown, changes = { timing = row.settings.pacing ~= previous.settings.pacing }, {}
  for _, column in ipairs(SETTINGS) do
    is_shown[column.name] = true
  end
  for _, name in ipairs(text.sorted_keys(row.settings)) do
    local value = text.value(row.settings[name])
    if not is_shown[name] and value ~= text.value(previous.settings[name]) then
      changes[#changes + 1] = ("%s = %s"):format(name, value)
    end
  end
  return changes[1] and "from here on, " .. table.concat(changes, "; ")
end

---@param rows vkpresent.printing.Row[]
---@return vkpresent.printing.Column[] settings, vkpresent.printing.Column[] figures
local function columns_for(rows)
  local varies, settings, figures = varying_settings(rows), {}, AT_THE_CPU
  for _, column in ipairs(SETTINGS) do
    if column.always or varies[column.name] then settings[#settings + 1] = column end
  end
  for _, row in ipairs(rows) do
    if row.display then figures = AT_THE_DISPLAY end
  end
  return settings, figures
end

---Gives the mark of a footnote, adding it if it is new.
---@param notes table
---@param note string
---@return string
local function mark_of(notes, note)
  notes[note] = notes[note] or ("[%d]"):format(#notes + 1)
  notes[tonumber(notes[note]:match "%d+")] = { notes[note], note }
  return notes[note]
end

---For each row that ran as another did, the note that it shares with them.
---@param rows vkpresent.printing.Row[]
---@return table<integer, string>
local function shared_notes(rows)
  local notes = {}
  for number, row in ipairs(rows) do
    if rows[row.same_as] then
      notes[number] = ("ran the same way as row %d, so these count as one"):format(row.same_as)
      notes[row.same_as] = notes[number]
    end
  end
  return notes
end

---@param rows vkpresent.printing.Row[]
---@return string
local function as_table(rows)
  local settings, figures = columns_for(rows)
  local columns = table.move(figures, 1, #figures, #settings + 1, { table.unpack(settings) })
  local lines, right, notes, shared = { {} }, {}, {}, shared_notes(rows)
  for index, column in ipairs(columns) do
    lines[1][index], right[index] = column[1], index > #settings or column.is_figure
  end
  for number, row in ipairs(rows) do
    local line, changes = {}, other_changes(row, rows[number - 1])
    for index, column in ipairs(row.reason and settings or columns) do
      line[index] = column[2](row) or "-"
    end
    if changes then line[1] = line[1] .. " " .. mark_of(notes, changes) end
    if shared[number] then line[#line + 1] = mark_of(notes, shared[number]) end
    if row.reason then
      line[#line + 1], line.spans = "not supported " .. mark_of(notes, row.reason), true
    end
    lines[number + 1] = line
  end
  local key = "images: asked for (and given). "
  for _, column in ipairs(settings) do
    key = key .. (column.key or "")
  end
  key = text.paragraph(key .. "CPU: % of one core.")
  local footnotes = notes[1] and text.columns(notes) .. "\n\n" or ""
  return text.columns(lines, { right = right })
    .. "\n\n"
    .. footnotes
    .. key
    .. "\n"
    .. text.paragraph(figures.key)
end

---A history has no warm-up, as a comparison has.
---@param rows vkpresent.HistoryRow[]
---@return string[]
local function remarks_on_history(rows)
  local remarks = { rows[1].simulated and "These figures are simulated." or nil }
  for _, row in ipairs(rows) do
    if row.display and setting(row, "pacing") == "low_latency" then
      remarks[#remarks + 1] =
        "p99 includes the second or two in which low_latency learns. vkp.compare leaves that out, and names the best."
      break
    end
  end
  return remarks
end

---@param rows vkpresent.printing.Row[]|vkpresent.Comparison
---@return string
return function(rows)
  if #rows == 0 then return "no setup has drawn a frame" end
  local advice = {}
  for index, sentence in ipairs(rows.advice or remarks_on_history(rows)) do
    advice[index] = { "*", sentence }
  end
  return as_table(rows) .. (advice[1] and "\n\n" .. text.columns(advice) or "")
end
