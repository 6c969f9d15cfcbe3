-- A comparison as an SVG chart: a row for each combination, across a panel for each kind of figure.

local label = require "vkpresent.comparing.label"
local measure = require "vkpresent.comparing.measure"
local quote = require "vkpresent.util.quote"
local text = require "vkpresent.util.text"

local chart = {}

local MARGIN, TOP, ROW_HEIGHT, BAR_HEIGHT, PLOT_WIDTH, FIGURE_WIDTH, GAP = 24, 124, 34, 16, 260, 64, 28
local CHARACTER_WIDTH = 7.4 -- generous for 13 px text, as SVG cannot measure it
local INK, FAINT_INK, GRID = "#1f2933", "#66727f", "#e1e5ea"

-- Longest first, so that each shorter bar lies on top.
local PERCENTILES = { "p99", "p95", "p50" }

---@class vkpresent.cli.Panel
---@field title string
---@field colours string[] for each of the percentiles
---@field times fun(row: vkpresent.CompareRow): vkpresent.Times?

---@type vkpresent.cli.Panel
local LATENCY = {
  title = "latency at the display, ms",
  colours = { "#f8d9b8", "#eda55c", "#b8560b" },
  times = function(row)
    return row.display and row.display.latency
  end,
}

---@type vkpresent.cli.Panel
local FRAME_TIME = {
  title = "frame time as the CPU sees it, ms",
  colours = { "#c6dbf0", "#7fb0dd", "#2166ac" },
  times = function(row)
    return row.frame_time
  end,
}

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

---@param index integer
---@return number
local function middle_of(index)
  return TOP + (index - 0.5) * ROW_HEIGHT
end

---A round step in milliseconds, and how many of them reach the longest p99. One slow frame would flatten
---every bar, so the maxima are not drawn.
---@param rows vkpresent.CompareRow[]
---@param panel vkpresent.cli.Panel
---@return number step, integer count
local function axis_for(rows, panel)
  local longest = 0
  for _, row in ipairs(rows) do
    longest = math.max(longest, panel.times(row) and panel.times(row).p99 * 1000 or 0)
  end
  if longest == 0 then return 1, 5 end
  local power = 10 ^ math.floor(math.log(longest / 5, 10))
  for _, factor in ipairs { 1, 2, 5 } do
    if longest / (factor * power) <= 5 then return factor * power, math.ceil(longest / (factor * power)) end
  end
  return 10 * power, math.ceil(longest / (10 * power))
end

---@param svg string[]
---@param rows vkpresent.CompareRow[]
---@param left number
---@param heading string
---@param figure_of fun(row: vkpresent.CompareRow): string?
---@return number right
local function add_figures(svg, rows, left, heading, figure_of)
  add_text(svg, left + FIGURE_WIDTH, TOP - 12, heading, FAINT .. RIGHT)
  for index, row in ipairs(rows) do
    if row.supported then
      add_text(svg, left + FIGURE_WIDTH, middle_of(index) + 4.5, figure_of(row) or "-", RIGHT)
    end
  end
  return left + FIGURE_WIDTH
end

---@param svg string[]
---@param rows vkpresent.CompareRow[]
---@param left number
---@param panel vkpresent.cli.Panel
---@return number right
local function add_bars(svg, rows, left, panel)
  local step, steps = axis_for(rows, panel)
  add_text(svg, left, TOP - 34, panel.title, ' font-weight="bold"')
  for index = 0, steps do
    local x = left + PLOT_WIDTH * index / steps
    add_box(svg, x - 0.5, TOP, 1, #rows * ROW_HEIGHT, GRID)
    add_text(
      svg,
      x,
      TOP + #rows * ROW_HEIGHT + 18,
      ("%g"):format(index * step),
      FAINT .. ' text-anchor="middle"'
    )
  end
  for place, percentile in ipairs(PERCENTILES) do
    local x = left + (#PERCENTILES - place) * 64
    add_box(svg, x, TOP - 23, 12, 12, panel.colours[place])
    add_text(svg, x + 18, TOP - 12, percentile, FAINT)
    for index, row in ipairs(rows) do
      local width = panel.times(row) and PLOT_WIDTH * panel.times(row)[percentile] * 1000 / (step * steps)
      if width then
        add_box(svg, left, middle_of(index) - BAR_HEIGHT / 2, width, BAR_HEIGHT, panel.colours[place])
      end
    end
  end
  return add_figures(svg, rows, left + PLOT_WIDTH, "p50", function(row)
    return panel.times(row) and ("%.2f"):format(panel.times(row).p50 * 1000)
  end)
end

---Each row has its own scale, from 0 to its slowest frame: this panel shows evenness, and the bars show size.
---@param svg string[]
---@param rows vkpresent.CompareRow[]
---@param left number
---@return number right
local function add_each_frame(svg, rows, left)
  add_text(svg, left, TOP - 34, "from each present call to the next", ' font-weight="bold"')
  add_text(svg, left, TOP - 12, "from 0 to that row's longest", FAINT)
  local function longest_of(row)
    return math.max(1e-9, table.unpack(measure.frame_times[row] or {}))
  end
  for index, row in ipairs(rows) do
    local times, points, longest = measure.frame_times[row] or {}, {}, longest_of(row)
    local base, height = middle_of(index) + ROW_HEIGHT / 2 - 4, ROW_HEIGHT - 8
    for number, time in ipairs(times) do
      local x = left + PLOT_WIDTH * (number - 1) / math.max(#times - 1, 1)
      points[number] = ("%.1f,%.1f"):format(x, base - height * time / longest)
    end
    if points[1] then
      add_box(svg, left, base, PLOT_WIDTH, 1, GRID)
      svg[#svg + 1] = ('<polyline fill="none" stroke="#2166ac" points="%s"/>'):format(
        table.concat(points, "\n")
      )
    end
  end
  return add_figures(svg, rows, left + PLOT_WIDTH, "ms", function(row)
    return ("%.2f"):format(longest_of(row) * 1000)
  end)
end

---@param svg string[]
---@param rows vkpresent.CompareRow[]
---@param left number
---@return number right
local function add_panels(svg, rows, left)
  for _, row in ipairs(rows) do
    if row.display then
      left = add_bars(svg, rows, left, LATENCY) + GAP
      break
    end
  end
  left = add_each_frame(svg, rows, add_bars(svg, rows, left, FRAME_TIME) + GAP)
  return add_figures(svg, rows, left, "CPU", function(row)
    return ("%.0f%%"):format(row.cpu * 100)
  end)
end

local OPENING = [[
<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d"
     font-family="sans-serif" font-size="13" fill="%s" role="img">
<title>%s</title>]]

---@param rows vkpresent.CompareRow[]
---@param title string
---@param subject string what was measured
---@return string
function chart.draw(rows, title, subject)
  local varying, fixed = label.split_axes(rows)
  local label_length, shared, body = 0, "", {}
  for _, row in ipairs(rows) do
    label_length = math.max(label_length, #label.of(row, varying))
    if row.supported then shared = label.of(row, fixed) end
  end
  local left = MARGIN + math.ceil(label_length * CHARACTER_WIDTH) + 12
  local width, height = add_panels(body, rows, left) + MARGIN, TOP + #rows * ROW_HEIGHT + 18 + MARGIN
  for index, row in ipairs(rows) do
    add_text(body, MARGIN, middle_of(index) + 4.5, label.of(row, varying))
    local reason = row.reason and shortened("not supported: " .. row.reason, width - left - MARGIN)
    if reason then
      add_text(body, left + 6, middle_of(index) + 4.5, reason, FAINT .. ' font-style="italic"')
    end
  end
  local svg = { OPENING:format(width, height, width, height, INK, quote.xml(title)) }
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
  return table.concat(svg, "\n") .. "\n" .. table.concat(body, "\n") .. "\n</svg>\n"
end

return chart
