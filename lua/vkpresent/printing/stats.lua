-- How statistics and the timeline read at the prompt.

local text = require "vkpresent.util.text"

local render = {}

local FIGURES = { "mean", "p50", "p95", "p99", "max" }
local LAYOUT = { indent = "  ", right = { false, true, true, true, true, true } }
local MOST_FRAMES_LISTED = 20

---@param heading string
---@param source table
---@param names string[]
---@return string
local function times(heading, source, names)
  local rows = { { heading, table.unpack(FIGURES) } }
  for index, name in ipairs(names) do
    rows[index + 1] = { name }
    for column, figure in ipairs(FIGURES) do
      rows[index + 1][column + 1] = text.milliseconds(source[name][figure])
    end
  end
  return text.columns(rows, LAYOUT)
end

---@param display vkpresent.DisplayStats
---@return string
function render.display(display)
  local has_rate = display.shown > 1 -- an interval runs from one shown frame to the next
  local headline = ("%d shown%s, %d dropped, %d missed; a refresh every %.2f ms%s (source: %s%s)"):format(
    display.shown,
    has_rate and (" at %.1f fps"):format(display.fps) or "",
    display.dropped,
    display.missed,
    display.refresh * 1000,
    display.variable_refresh and " or more: it is variable" or "",
    display.source,
    display.simulated and ", simulated" or ""
  )
  if display.shown == 0 then return text.paragraph(headline) end
  local names = has_rate and { "latency", "interval", "animation_error" } or { "latency" }
  return text.paragraph(headline) .. "\n" .. times("ms, at the display ", display, names)
end

---@param stats vkpresent.Stats
---@return string
function render.stats(stats)
  local has_rate = stats.frames > 1 -- a frame time runs from one present to the next
  local parts = {
    ("%s%s, %d skipped, %s%s"):format(
      text.count(stats.frames, stats.simulated and "simulated frame" or "frame"),
      has_rate and (" at %.1f fps"):format(stats.fps) or "",
      stats.skipped,
      text.count(stats.recreations, "recreation"),
      has_rate and (", %.0f%% of a core"):format(stats.cpu * 100) or ""
    ),
  }
  if has_rate then
    parts[2] = times("ms, seen by the CPU", stats, { "frame_time", "acquire_time", "present_time" })
  end
  parts[#parts + 1] = stats.display and render.display(stats.display)
  parts[#parts + 1] = stats.setups
    and ("These figures blend %d setups. history() has each by itself."):format(stats.setups)
  return table.concat(parts, "\n")
end

---@param frames vkpresent.FrameTimes[]|{ simulated: boolean? }
---@return string
function render.timeline(frames)
  if #frames == 0 then return "no frames" end
  local first = math.max(#frames - MOST_FRAMES_LISTED + 1, 1)
  local rows = { { "frame", "began at", "presented after", "expected after", "shown after" } }
  for index = first, #frames do
    local frame = frames[index]
    rows[#rows + 1] = {
      frame.number,
      text.milliseconds(frame.began - frames[first].began),
      text.milliseconds(frame.presented - frame.began),
      text.milliseconds(frame.expected - frame.began),
      frame.shown and text.milliseconds(frame.shown - frame.began)
        or frame.shown == false and "dropped"
        or "not known",
    }
  end
  local heading = ("the last %d of %s, in ms"):format(
    #rows - 1,
    text.count(#frames, frames.simulated and "simulated frame" or "frame")
  )
  return heading .. "\n" .. text.columns(rows, { indent = "  ", right = { true, true, true, true, true } })
end

return render
