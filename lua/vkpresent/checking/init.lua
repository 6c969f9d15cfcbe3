-- `vkpresent check`: runs the steps, each in a process of its own, and gathers what they find into a report.

local child = require "vkpresent.checking.child"
local finding = require "vkpresent.checking.finding"
local options = require "vkpresent.util.options"
local overrides = require "vkpresent.checking.overrides"
local own_reports = require "vkpresent.reports.own"
local privacy = require "vkpresent.checking.privacy"
local steps = require "vkpresent.checking.steps"
local vkp = require "vkpresent"

local checking = {}

---@class vkpresent.checking.Request
---@field interpreter string
---@field open table options of `vkp.open`
---@field only? string[] the steps to run, beside the first
---@field timeout? number seconds for each step
---@field progress fun(fraction: number, title: string)

---@class vkpresent.checking.Run
---@field request vkpresent.checking.Request
---@field known vkpresent.checking.Known
---@field clean fun(value: any): any
---@field findings vkpresent.checking.Finding[]
---@field outcomes table<string, vkpresent.checking.Outcome>
---@field busy? number
---@field was_stopped? boolean
local Run = {}
Run.__index = Run

local SECONDS_TO_SPARE = 10

-- The steps set these themselves, so the user's count only for what the first step says would be chosen.
-- stylua: ignore
local TRIED = {
  "present_mode", "pacing", "refreshes_per_frame", "max_fps", "timing_source", "auto_recreate", "extent", "fullscreen",
  "video_mode",
}

---@param known vkpresent.checking.Known
---@return string? mode the best for the other steps, unless all stall
local function working_mode(known)
  for _, mode in ipairs { "fifo", "mailbox", "immediate" } do
    if type(known.modes[mode]) == "table" or mode == "fifo" and not known.modes.fifo then return mode end
  end
  return known.modes.fifo ~= "stalls" and "fifo" or nil
end

---@param step vkpresent.checking.Step
---@param outcome vkpresent.checking.Outcome
---@param timeout number
---@return vkpresent.checking.Finding
local function accident(step, outcome, timeout)
  if outcome.failure and outcome.failure.code == "unsupported" and not (outcome.hung or outcome.crash) then
    return finding.not_tried(step.title, finding.quoted(outcome.failure.message))
  end
  local doing = outcome.doing or "starting"
  local printed = outcome.printed and (" It printed: %s."):format(finding.quoted(outcome.printed)) or ""
  local found = outcome.hung
      and finding.fault(
        "step_hung",
        "Trying %s hung while %s, and was ended after %g s.%s",
        step.title,
        doing,
        timeout,
        printed
      )
    or outcome.crash and finding.fault(
      "step_crashed",
      "Trying %s crashed while %s, with %s.%s",
      step.title,
      doing,
      outcome.crash,
      printed
    )
    or finding.fault(
      "step_failed",
      "Trying %s failed: %s.",
      step.title,
      finding.quoted(outcome.failure.message)
    )
  return finding.with(
    found,
    "To rule out overlays, try again with VK_LOADER_LAYERS_DISABLE=~implicit~. " .. finding.REPORT_IT
  )
end

---@param step vkpresent.checking.Step
---@return vkpresent.checking.Finding[] found, vkpresent.checking.Outcome outcome
function Run:attempt(step)
  local request, known = self.request, self.known
  local open, timeout = options.merge(request.open), request.timeout or 2 * step.seconds + SECONDS_TO_SPARE
  for _, name in ipairs(step ~= steps.machine and TRIED or {}) do
    open[name] = nil
  end
  local source = known.sources[1] ~= step.name and known.sources[1] or nil
  local given = { step = step.name, open = open, mode = working_mode(known), source = source }
  local outcome, problem = child.run(request.interpreter, given, timeout)
  if not outcome then error(problem, 0) end
  self.outcomes[step.name] = self.clean(outcome)
  if outcome.failure and outcome.failure.code == "closed" then
    self.was_stopped = true
    return { finding.not_tried(step.title, "the window was closed") }, outcome
  end
  local found = outcome.figures and { step.judge(outcome.figures, known) }
    or { step.explain and step.explain(outcome, known) or accident(step, outcome, timeout) }
  if outcome.figures and (outcome.hung or outcome.crash) then
    found[#found + 1] = accident(step, outcome, timeout)
  end
  return found, outcome
end

---What a moment's load could cause must show twice on a quiet machine. On a busy one it says nothing of the machine.
---@param step vkpresent.checking.Step
function Run:try(step)
  local found, outcome = self:attempt(step)
  if found[1] and found[1].may_be_chance and not outcome.busy then
    found, outcome = self:attempt(step)
  end
  if found[1] and found[1].may_be_chance and outcome.busy then
    found[1] = finding.note(
      "unsure",
      "Cannot judge %s, as the machine was busy. What was seen: %s",
      step.title,
      found[1].text
    )
  end
  self.busy = outcome.busy and math.max(outcome.busy, self.busy or 0) or self.busy
  table.move(found, 1, #found, #self.findings + 1, self.findings)
end

---@param step vkpresent.checking.Step
---@return string|true|nil
function Run:why_not(step)
  local facts = self.known.facts
  if step == steps.machine then return nil end
  local own_reason = step.skip and step.skip(self.known)
  local is_left_out = self.request.only ~= nil
  for _, name in ipairs(self.request.only or {}) do
    is_left_out = is_left_out and name ~= step.name
  end
  if own_reason == true then return is_left_out or not self.request.only or "it is not on offer" end
  return is_left_out
    or (facts.error or facts.no_surface) and "nothing can be presented"
    or self.was_stopped and "the window was closed"
    or own_reason
    or not working_mode(self.known) and "no present mode works"
    or nil
end

---Says once, for each reason, what was not tried.
function Run:all_steps()
  local total, done, reasons, skipped = 0, 0, {}, {}
  for _, step in ipairs(steps) do
    total = total + step.seconds
  end
  for _, step in ipairs(steps) do
    local reason = self:why_not(step)
    if not reason then
      self.request.progress(done / total, step.title)
      self:try(step)
    elseif reason ~= true then
      reasons[#reasons + 1] = not skipped[reason] and reason or nil
      skipped[reason] = skipped[reason] and skipped[reason] .. ", " .. step.name or step.name
    end
    done = done + step.seconds
  end
  for _, reason in ipairs(reasons) do
    table.insert(self.findings, finding.not_tried(skipped[reason], reason))
  end
end

function Run:sum_up()
  local known = self.known
  if self.busy then
    local found = finding.note(
      "busy",
      "The machine was busy: other programs took up to %.0f%% of the time.",
      self.busy * 100
    )
    table.insert(
      self.findings,
      finding.with(found, "The figures are worse for it, so check again when it is quiet.")
    )
  end
  local absent = known.sources[1] and { table.unpack(known.absent_sources) } or {}
  for _, step in ipairs(known.modes.fifo and not self.request.only and steps or {}) do
    if step.skip and step.skip(known) == true then absent[#absent + 1] = step.name end
  end
  if absent[1] then
    table.insert(
      self.findings,
      finding.ok("not_on_offer", "Not on offer, and not needed: %s.", table.concat(absent, ", "))
    )
  end
end

---What is not known of every source is left out, as `plan` would take it for the whole.
---@return string[]?
function Run:working_sources()
  local count = #self.known.sources + #self.known.absent_sources
  for _, found in ipairs(self.findings) do
    if found.id == "source_silent" then count = count + 1 end
  end
  return count == #require "vkpresent.checking.steps.sources" and self.known.sources or nil
end

---@param request vkpresent.checking.Request
---@return table report what `vkpresent info` gives, with `findings`
function checking.run(request)
  local clean = privacy.cleaner()
  local report = clean {
    format_version = own_reports.FORMAT_VERSION,
    version = vkp._VERSION,
    variables = overrides.variables(),
  }
  local known = { facts = report, rates = {}, modes = {}, sources = {}, absent_sources = {} }
  local run =
    setmetatable({ request = request, known = known, clean = clean, findings = {}, outcomes = {} }, Run)
  run:all_steps()
  run:sum_up()
  run.outcomes.machine.figures = nil -- They are the report's own keys.
  report.steps, report.timing_sources, report.findings = run.outcomes, run:working_sources(), {}
  for index, found in ipairs(run.findings) do
    local advice = found.advice and " " .. found.advice or ""
    report.findings[index] = { id = found.id, level = found.level, text = found.text .. advice }
  end
  return report
end

return checking
