-- What the runs over a folder come to, in words.

local core = require "vkpresent.core"
local judge = require "vkpresent.reports.judge"
local text = require "vkpresent.util.text"

local MOST_MINOR_ROWS = 8

---@alias vkpresent.simulate.Group { reason: string, [integer]: vkpresent.simulate.Member }

---@param groups vkpresent.simulate.Group[]|table<string, vkpresent.simulate.Group>
---@param reason string
---@param members table[]
local function count_for(groups, reason, members)
  if not groups[reason] then
    groups[reason] = { reason = reason }
    groups[#groups + 1] = groups[reason]
  end
  table.move(members, 1, #members, #groups[reason] + 1, groups[reason])
end

---@param groups vkpresent.simulate.Group[]
---@return vkpresent.simulate.Group[]
local function ranked(groups)
  table.sort(groups, function(a, b)
    return #a > #b or #a == #b and a.reason < b.reason
  end)
  return groups
end

---@param group vkpresent.simulate.Group
---@return string
local function platforms_of(group)
  local counts, parts = {}, {}
  for _, member in ipairs(group) do
    local platform = judge.platform_of(member.surface)
    counts[platform] = (counts[platform] or 0) + 1
  end
  for _, platform in ipairs(judge.PLATFORMS) do
    parts[#parts + 1] = counts[platform] and ("%d on %s"):format(counts[platform], platform)
  end
  return table.concat(parts, ", ")
end

---@param heading string
---@param groups vkpresent.simulate.Group[]
---@param with_example? boolean
---@return string?
local function table_of(heading, groups, with_example)
  local rows, most = {}, with_example and #groups or MOST_MINOR_ROWS
  for index, group in ipairs(ranked(groups)) do
    if index > most then break end
    local lines, first = { core.printable(group.reason) }, group[1]
    if with_example then
      lines[2] = platforms_of(group)
      lines[3] = ("see it with --report %s --gpu %d --platform %s"):format(
        core.printable(first.file),
        first.surface.gpu_index,
        judge.platform_of(first.surface)
      )
    end
    rows[index] = { #group, lines }
  end
  if #groups > most then rows[#rows + 1] = { "", ("and %d more"):format(#groups - most) } end
  return rows[1] and heading .. "\n" .. text.columns(rows, { indent = "  ", right = { true } })
end

---@param failed table<string, table<string, true>> the GPUs of each file
---@return string?
local function list_of(failed)
  local lines = { "Reports on which it failed" }
  for _, file in ipairs(text.sorted_keys(failed)) do
    lines[#lines + 1] =
      core.printable(("  %s: %s"):format(file, table.concat(text.sorted_keys(failed[file]), ", ")))
  end
  return lines[2] and table.concat(lines, "\n")
end

---The long list comes first, so that the ranking is what stays on the screen.
---@param kinds vkpresent.simulate.Kinds
---@param outcomes vkpresent.simulate.Outcome[]
---@return string summary, integer failed, integer passed
return function(kinds, outcomes)
  local failures, gaps, skips, files = {}, {}, {}, {}
  local counts, met_layer = { passed = 0, failed = 0, undecided = 0 }, false
  for index, outcome in ipairs(outcomes) do
    local members = kinds[index].members
    local verdict = outcome.is_undecided and "undecided" or outcome.failures[1] and "failed" or "passed"
    counts[verdict], met_layer = counts[verdict] + #members, met_layer or outcome.met_layer == true
    for _, reason in ipairs(outcome.failures) do
      count_for(failures, reason, members)
    end
    for _, gap in ipairs(outcome.gaps) do
      count_for(gaps, gap, members)
    end
    for _, member in ipairs(verdict == "failed" and members or {}) do
      files[member.file] = files[member.file] or {}
      files[member.file][("%s on %s"):format(member.surface.gpu, judge.platform_of(member.surface))] = true
    end
  end
  for _, skip in ipairs(kinds.skipped) do
    count_for(skips, skip.reason, { skip })
  end
  local parts = {}
  parts[#parts + 1] = list_of(files)
  parts[#parts + 1] = table_of("Skipped", skips)
  parts[#parts + 1] = table_of("Could not be simulated, by surfaces", gaps)
  parts[#parts + 1] = table_of("Failures, by the surfaces that they stand for", failures, true)
  parts[#parts + 1] = text.paragraph(
    ("Simulated %s from %s in %s: passed on %d, failed on %d%s.%s"):format(
      text.count(kinds.surfaces, "surface"),
      text.count(kinds.files, "file"),
      text.count(#kinds, "run"),
      counts.passed,
      counts.failed,
      counts.undecided > 0 and (", and on %d its swapchain cannot be made here"):format(counts.undecided)
        or "",
      met_layer and "" or " No run created a Vulkan instance through the simulation."
    )
  )
  return table.concat(parts, "\n\n"), counts.failed, counts.passed
end
