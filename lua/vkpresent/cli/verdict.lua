-- What `vkpresent plan` prints for one report: the answer first, then what is unusual, then each surface.

local explain = require "vkpresent.printing.explain"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"

---@class vkpresent.cli.Plan: vkpresent.ReportedSurface, vkpresent.reports.Verdict
---@field platform string
---@field unusual string[]

---@param plans vkpresent.cli.Plan[]
---@param key "obstacles"|"unchecked"
---@return string options each once
local function options_in(plans, key)
  local set = {}
  for _, plan in ipairs(plans) do
    for _, obstacle in ipairs(plan[key]) do
      set[obstacle.option] = true
    end
  end
  return table.concat(text.sorted_keys(set), ", ")
end

---@param plans vkpresent.cli.Plan[]
---@return string
local function answer(plans)
  local met, undecided = 0, false
  for _, plan in ipairs(plans) do
    met, undecided = met + (plan.met and 1 or 0), undecided or not plan.met and not plan.obstacles[1]
  end
  local all = #plans == 1 and "this machine's surface" or ("this machine's %d surfaces"):format(#plans)
  local obstacles, unchecked = options_in(plans, "obstacles"), options_in(plans, "unchecked")
  local sentence = met == #plans and ("Yes: the setup works on %s."):format(all)
    or met > 0 and ("Partly: the setup works on %d of %s."):format(met, all)
    or undecided and ("Cannot tell whether the setup works on %s."):format(all)
    or ("No: the setup does not work on %s."):format(all)
  return sentence
    .. (obstacles ~= "" and (" In the way: %s."):format(obstacles) or "")
    .. (unchecked ~= "" and (" Not checked: %s."):format(unchecked) or "")
end

---Each note once, with the surfaces that it holds for, unless that is all of them.
---@param plans vkpresent.cli.Plan[]
---@return string?
local function unusual(plans)
  local notes, places = {}, {}
  for _, plan in ipairs(plans) do
    for _, note in ipairs(plan.unusual) do
      if not places[note] then
        notes[#notes + 1], places[note] = note, {}
      end
      table.insert(places[note], ("GPU %d on %s"):format(plan.gpu_index, plan.platform))
    end
  end
  local rows = {}
  for index, note in ipairs(notes) do
    rows[index] =
      { "-", #places[note] == #plans and note or ("%s (%s)"):format(note, text.value(places[note])) }
  end
  return rows[1]
    and terminal.paint("heading", "Unusual here") .. "\n" .. text.columns(rows, { indent = "  " })
end

local ALWAYS_SHOWN = { format = true, color_space = true, present_mode = true, min_image_count = true }

---@param config vkpresent.Config
---@param asked table
---@return string
local function brief(config, asked)
  local rows = {}
  for _, name in ipairs(explain.setting_names(config)) do
    local is_asked = asked[name] ~= nil
      or name == "extent" and (asked.width or asked.height)
      or name == "composite_alpha" and (asked.transparent or config[name] ~= "opaque")
    if ALWAYS_SHOWN[name] or is_asked then rows[#rows + 1] = { name, explain.value(name, config[name]) } end
  end
  return text.columns(rows, { indent = "  " })
end

---@param plan vkpresent.cli.Plan
---@param asked table the options of `vkp.open`
---@param with_reasons boolean?
---@return string
local function describe(plan, asked, with_reasons)
  local state = plan.met and "works" or plan.config and "may work" or "does not work"
  local heading = ("GPU %d: %s, on %s: %s"):format(plan.gpu_index, plan.gpu, plan.platform, state)
  local parts = { terminal.paint("heading", text.paragraph(heading)) }
  for _, obstacle in ipairs(plan.obstacles) do
    parts[#parts + 1] = terminal.paint("warning", terminal.lay_out(obstacle.message, "  "))
  end
  for _, gap in ipairs(plan.unchecked) do
    local line = ("not checked: %s%s, as %s"):format(
      gap.option,
      gap.item and " " .. gap.item or "",
      gap.message
    )
    parts[#parts + 1] = terminal.paint("warning", text.paragraph(line, "  "))
  end
  if plan.timing and not with_reasons then parts[#parts + 1] = text.paragraph(plan.timing, "  ") end
  if plan.config then
    parts[#parts + 1] = with_reasons and explain.choice(plan.config, plan.why, { indent = "  " })
      or brief(plan.config, asked)
  end
  return table.concat(parts, "\n")
end

---@param plans vkpresent.cli.Plan[]
---@param asked table the options of `vkp.open`
---@param with_reasons boolean?
---@return string
return function(plans, asked, with_reasons)
  local parts = { terminal.paint("heading", text.paragraph(answer(plans))), unusual(plans) }
  for _, plan in ipairs(plans) do
    parts[#parts + 1] = describe(plan, asked, with_reasons)
  end
  return table.concat(parts, "\n\n")
end
