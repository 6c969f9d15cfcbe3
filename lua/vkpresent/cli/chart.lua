-- The frame times of a comparison as an SVG bar chart: one row for each combination.

local compare = require "vkpresent.compare"
local quote = require "vkpresent.util.quote"
local text = require "vkpresent.util.text"

local chart = {}

local MARGIN, TOP, ROW_HEIGHT, BAR_HEIGHT, PLOT_WIDTH, FIGURE_WIDTH = 24, 112, 30, 16, 520, 76
local CHARACTER_WIDTH = 7.4 -- generous for 13 px text, as SVG cannot measure it
local INK, FAINT_INK, GRID = "#1f2933", "#66727f", "#e1e5ea"

-- Longest first, so that each shorter bar lies on top.
local BARS = { { "p99", "#c6dbf0" }, { "p95", "#7fb0dd" }, { "p50", "#2166ac" } }

local PHRASES = { min_image_count = "%s images", frames_in_flight = "%s in flight" }

---The settings of a row that have a key in `wanted`, in words.
---@param row table
---@param wanted table<string, any>
---@return string
function chart.label(row, wanted)
  local parts = {}
  for _, name in ipairs(compare.AXES) do
    if wanted[name] and row[name] then parts[#parts + 1] = (PHRASES[name] or "%s"):format(row[name]) end
  end
  return table.concat(parts, ", ")
end

---The axes that tell the rows apart, and the others.
---@param rows table[]
---@return table<string, boolean> varying, table<string, boolean> fixed
local function split_axes(rows)
  local varying, fixed = {}, {}
  for _, name in ipairs(compare.AXES) do
    local seen
    for _, row in ipairs(rows) do
      seen = seen or row[name]
      varying[name] = varying[name] or name == "present_mode" or row[name] ~= nil and row[name] ~= seen
    end
    fixed[name] = not varying[name]
  end
  return varying, fixed
end

---A round step in milliseconds, and how many of them reach the longest p99. One slow frame would flatten
---every bar, so the maxima are written out, not drawn.
---@param rows table[]
---@return number step, integer count
local function axis_for(rows)
  local longest = 0
  for _, row in ipairs(rows) do
    longest = math.max(longest, row.supported and row.frame_time.p99 * 1000 or 0)
  end
  if longest == 0 then return 1, 5 end
  local power = 10 ^ math.floor(math.log(longest / 6, 10))
  for _, factor in ipairs { 1, 2, 5 } do
    if longest / (factor * power) <= 6 then return factor * power, math.ceil(longest / (factor * power)) end
  end
  return 10 * power, math.ceil(longest / (10 * power))
end

---@param svg string[]
---@param x number
---@param y number
---@param words string
---@param attributes? string
local function add_text(svg, x, y, words, attributes)
  svg[#svg + 1] = ('<text x="%.1f" y="%.1f"%s>%s</text>'):format(x, y, attributes or "", quote.xml(words))
end

---@param svg string[]
---@param x number
---@param y number
---@param width number
---@param height number
---@param colour string
local function add_box(svg, x, y, width, height, colour)
  local box = '<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>'
  svg[#svg + 1] = box:format(x, y, width, height, colour)
end

local FAINT, RIGHT = (' fill="%s"'):format(FAINT_INK), ' text-anchor="end"'

---@param words string
---@param room number in pixels
---@return string
local function shortened(words, room)
  local lines = text.wrap(words, math.floor(room / CHARACTER_WIDTH))
  return lines[1] .. (lines[2] and " ..." or "")
end

---@class vkpresent.cli.Plot
---@field left number
---@field bottom number
---@field step number
---@field steps integer

---@param svg string[]
---@param plot vkpresent.cli.Plot
local function add_frame(svg, plot)
  for index = 0, plot.steps do
    local x = plot.left + PLOT_WIDTH * index / plot.steps
    add_box(svg, x - 0.5, TOP, 1, plot.bottom - TOP, GRID)
    add_text(svg, x, plot.bottom + 18, ("%g"):format(index * plot.step), FAINT .. ' text-anchor="middle"')
  end
  local caption = "milliseconds a frame, as the CPU sees them (not latency at the display)"
  add_text(svg, plot.left + PLOT_WIDTH / 2, plot.bottom + 42, caption, FAINT .. ' text-anchor="middle"')
  for index, bar in ipairs(BARS) do
    local x = plot.left + (#BARS - index) * 72
    add_box(svg, x, TOP - 23, 12, 12, bar[2])
    add_text(svg, x + 18, TOP - 12, bar[1], FAINT)
  end
  for index, heading in ipairs { "p50 ms", "max ms", "fps" } do
    add_text(svg, plot.left + PLOT_WIDTH + index * FIGURE_WIDTH, TOP - 12, heading, FAINT .. RIGHT)
  end
end

---@param svg string[]
---@param plot vkpresent.cli.Plot
---@param row table
---@param middle number
local function add_result(svg, plot, row, middle)
  if not row.supported then
    local reason = shortened("not supported: " .. row.reason, PLOT_WIDTH + 3 * FIGURE_WIDTH)
    return add_text(svg, plot.left + 6, middle + 4.5, reason, FAINT .. ' font-style="italic"')
  end
  local time = row.frame_time
  for _, bar in ipairs(BARS) do
    local width = PLOT_WIDTH * time[bar[1]] * 1000 / (plot.step * plot.steps)
    add_box(svg, plot.left, middle - BAR_HEIGHT / 2, width, BAR_HEIGHT, bar[2])
  end
  for index, figure in ipairs {
    text.milliseconds(time.p50),
    text.milliseconds(time.max),
    ("%.1f"):format(row.fps),
  } do
    add_text(svg, plot.left + PLOT_WIDTH + index * FIGURE_WIDTH, middle + 4.5, figure, RIGHT)
  end
end

---@param rows table[] from `vkp.compare`
---@param title string
---@param subject string what was measured
---@return string
function chart.draw(rows, title, subject)
  local varying, fixed = split_axes(rows)
  local label_length, shared = 0, ""
  for _, row in ipairs(rows) do
    label_length = math.max(label_length, #chart.label(row, varying))
    if row.supported then shared = chart.label(row, fixed) end
  end
  local plot =
    { left = MARGIN + math.ceil(label_length * CHARACTER_WIDTH) + 12, bottom = TOP + #rows * ROW_HEIGHT }
  plot.step, plot.steps = axis_for(rows)
  local width, height = plot.left + PLOT_WIDTH + 3 * FIGURE_WIDTH + MARGIN, plot.bottom + 42 + MARGIN
  local svg = {
    ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d"'):format(
      width,
      height,
      width,
      height
    ),
    ('     font-family="sans-serif" font-size="13" fill="%s" role="img">'):format(INK),
    ("<title>%s</title>"):format(quote.xml(title)),
  }
  add_box(svg, 0, 0, width, height, "#ffffff")
  add_text(
    svg,
    MARGIN,
    38,
    shortened(title, (width - 2 * MARGIN) / 1.6),
    ' font-size="19" font-weight="bold"'
  )
  add_text(
    svg,
    MARGIN,
    60,
    shortened(subject .. (shared == "" and "" or "; " .. shared), width - MARGIN),
    FAINT
  )
  add_frame(svg, plot)
  for index, row in ipairs(rows) do
    local middle = TOP + (index - 0.5) * ROW_HEIGHT
    add_text(svg, MARGIN, middle + 4.5, chart.label(row, varying))
    add_result(svg, plot, row, middle)
  end
  return table.concat(svg, "\n") .. "\n</svg>\n"
end

return chart
