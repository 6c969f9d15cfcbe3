-- How the result of vkp.survey reads.

local text = require "vkpresent.util.text"

local MOST_GPUS, MOST_OUTCOMES, MOST_REASONS = 3, 8, 8

local CAVEAT = "Reports are not users: they over-count enthusiasts and new drivers."

---Rounded so that only all is 100%, and only none is 0%.
---@param part integer
---@param whole integer
---@return string
local function share(part, whole)
  if part == 0 or part == whole then return part == 0 and "0%" or "100%" end
  return ("%.1f%%"):format(math.min(math.max(100 * part / whole, 0.1), 99.9))
end

---@param heading string
---@param rows vkpresent.text.Cell[][]
---@param layout vkpresent.text.Layout
---@return string|false
local function section(heading, rows, layout)
  layout.indent = "  "
  return #rows > 0 and heading .. "\n" .. text.columns(rows, layout)
end

---@param survey vkpresent.Survey
---@return string
local function headline(survey)
  local files = text.count(survey.files, "file")
  local lines = {
    survey.surfaces == 0 and ("No surface to judge in %s."):format(files)
      or ("Met on %d of %s (%s), from %s."):format(
        survey.met,
        text.count(survey.surfaces, "surface"),
        share(survey.met, survey.surfaces),
        files
      ),
  }
  if survey.undecided > 0 then
    lines[#lines + 1] = ("On %d more nothing is known to stand in the way, but something was not checked."):format(
      survey.undecided
    )
  end
  if survey.left_out > 0 then
    lines[#lines + 1] = ("Left out, for their platform or GPU: %s."):format(
      text.count(survey.left_out, "surface")
    )
  end
  return table.concat(lines, "\n")
end

---@param survey vkpresent.Survey
---@return string|false
local function platforms(survey)
  local rows = {}
  for _, name in ipairs(require("vkpresent.reports.judge").PLATFORMS) do
    local counts = survey.platforms[name]
    if counts.surfaces > 0 then
      rows[#rows + 1] = { name, counts.met, "of", counts.surfaces, share(counts.met, counts.surfaces) }
    end
  end
  return section("Met on each platform", rows, { right = { false, true, false, true, true } })
end

---@param obstacle vkpresent.SurveyObstacle
---@return string[] paragraphs
local function describe_obstacle(obstacle)
  local gpus, items = table.move(obstacle.gpus, 1, MOST_GPUS, 1, {}), {}
  for index, item in ipairs(obstacle.items or {}) do
    items[index] = ("%s (%d)"):format(item.name, item.surfaces)
  end
  local others = #obstacle.gpus - #gpus
  local subject = obstacle.option == "device" and "a GPU that cannot present"
    or items[1] and obstacle.option .. ": " .. table.concat(items, ", ")
    or obstacle.option .. (obstacle.asked and " = " .. obstacle.asked or "")
  return {
    subject,
    "on " .. table.concat(gpus, "; ") .. (others > 0 and "; and " .. text.count(others, "other") or ""),
  }
end

---@param heading string
---@param list vkpresent.SurveyObstacle[]
---@param surfaces integer
---@return string|false
local function obstacles(heading, list, surfaces)
  local rows = {}
  for index, obstacle in ipairs(list) do
    rows[index] = { obstacle.surfaces, share(obstacle.surfaces, surfaces), describe_obstacle(obstacle) }
  end
  return section(heading, rows, { right = { true, true } })
end

---@param survey vkpresent.Survey
---@return string|false
local function outcomes(survey)
  local rows, rest = {}, survey.met
  for index, outcome in ipairs(table.move(survey.outcomes, 1, MOST_OUTCOMES, 1, {})) do
    local count = outcome.surfaces
    rows[index] =
      { count, share(count, survey.met), outcome.format, outcome.color_space, outcome.present_mode }
    rest = rest - count
  end
  if rest > 0 then
    rows[#rows + 1] = { rest, share(rest, survey.met), text.count(#survey.outcomes - #rows, "other") }
  end
  return section("What those that are met would get", rows, { right = { true, true } })
end

---@param survey vkpresent.Survey
---@return string|false
local function changes(survey)
  local rows = {}
  for index, step in ipairs(survey.changes) do
    rows[index] =
      { step.met, share(step.met, survey.surfaces), (index > 1 and "and also " or "") .. step.change }
  end
  return section("The smallest change that would meet the most", rows, { right = { true, true } })
end

---Each reason once, with the first file that it applies to.
---@param survey vkpresent.Survey
---@return string|false
local function skipped(survey)
  local reasons, rows, rest = {}, {}, 0
  for _, skip in ipairs(survey.skipped) do
    if not reasons[skip.reason] and #rows < MOST_REASONS then
      reasons[skip.reason] = { 0, { skip.reason, skip.file } }
      rows[#rows + 1] = reasons[skip.reason]
    end
    local row = reasons[skip.reason]
    if not row then
      rest = rest + 1
    else
      row[1] = row[1] + 1
      if row[1] == 2 then row[2][2] = "such as " .. row[2][2] end
    end
  end
  if rest > 0 then rows[#rows + 1] = { rest, "for other reasons" } end
  return section("Skipped", rows, { right = { true } })
end

---@param survey vkpresent.Survey
---@return string
return function(survey)
  local parts = {}
  for _, part in ipairs {
    headline(survey),
    platforms(survey),
    obstacles("What stands in the way", survey.obstacles, survey.surfaces),
    obstacles("Not checked, as the reports do not tell", survey.unchecked, survey.surfaces),
    changes(survey),
    outcomes(survey),
    skipped(survey),
    survey.surfaces > 0 and CAVEAT,
  } do
    parts[#parts + 1] = part or nil
  end
  return table.concat(parts, "\n\n")
end
