-- Which rows of a comparison ran the same way, whatever their settings say. Pure.

local figures = require "vkpresent.comparing.figures"

local ways = {}

local NEVER_WAITS = { mailbox = true, immediate = true }

---@param row vkpresent.CompareRow
---@return boolean
local function is_unheld(row)
  return row.supported and row.pacing == "none" and not row.max_fps
end

---The row in which `fifo` waited for no refresh, if there is one.
---@param rows vkpresent.CompareRow[]
---@param monitor_rate number of the fastest monitor, or 0
---@return vkpresent.CompareRow?
function ways.free_fifo(rows, monitor_rate)
  local unheld
  for _, row in ipairs(rows) do
    if is_unheld(row) and NEVER_WAITS[row.present_mode] then
      unheld = math.min(unheld or math.huge, row.fps or 0)
    end
  end
  for _, row in ipairs(rows) do
    local rate = row.display and row.display.refresh > 0 and 1 / row.display.refresh or monitor_rate
    -- The first frames only fill the queue.
    local is_telling = is_unheld(row) and row.present_mode == "fifo" and row.frames > 3 * row.image_count
    if is_telling and figures.runs_free(row, rate, unheld) then return row end
  end
end

---Whether its pacing had no refreshes to aim at. Then every pacing is the same timer.
---@param row vkpresent.CompareRow
---@return boolean
function ways.is_on_timer(row)
  return row.pacing ~= "none" and (not row.display or row.present_mode == "immediate")
end

---Gives `same_as` to each row that ran as an earlier one did.
---@param rows vkpresent.CompareRow[]
---@param fifo_runs_free boolean then no mode waits, and they are all one
function ways.mark(rows, fifo_runs_free)
  local first = {}
  for index, row in ipairs(rows) do
    local way = row.supported
      and ("%s "):rep(8):format(
        fifo_runs_free or row.present_mode,
        ways.is_on_timer(row) or row.pacing,
        fifo_runs_free and row.min_image_count or row.image_count,
        row.format,
        row.color_space,
        row.frames_in_flight,
        row.refreshes_per_frame,
        row.max_fps
      )
    if way then
      row.same_as, first[way] = first[way], first[way] or index
    end
  end
end

return ways
