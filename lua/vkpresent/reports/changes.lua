-- Finds the small changes to a request that would meet the most surfaces. Each obstacle proposes some, and
-- every figure comes from judging again, never from a guess.

local judge = require "vkpresent.reports.judge"
local options = require "vkpresent.util.options"
local text = require "vkpresent.util.text"

local MOST_GAINS, MOST_STEPS = 3, 8

---Surfaces that fail in the same words. Those words list what is offered, so they fare alike under any change.
---@class vkpresent.reports.Group
---@field surface vkpresent.reports.Surface stands for them all
---@field verdict vkpresent.reports.Verdict
---@field count integer

---@class vkpresent.reports.Changes
---@field groups vkpresent.reports.Group[]
---@field by_words table<string, vkpresent.reports.Group>
local Changes = {}
Changes.__index = Changes

---@return vkpresent.reports.Changes
function Changes.new()
  return setmetatable({ groups = {}, by_words = {} }, Changes)
end

---@param surface vkpresent.reports.Surface one that is not met
---@param verdict vkpresent.reports.Verdict
function Changes:add(surface, verdict)
  local support, parts = surface.support, {}
  parts[1] = tostring(support.mutable_format) -- view_formats is judged only once a format fits
  for _, list in ipairs { verdict.obstacles, verdict.unchecked } do
    for _, obstacle in ipairs(list) do
      parts[#parts + 1] = obstacle.message .. (obstacle.item or "")
    end
  end
  -- No message lists each format's usages. They are read only where usage is asked for.
  for _, pair in ipairs(support.format_usage and support.formats or {}) do
    parts[#parts + 1] = pair.format
      .. pair.color_space
      .. table.concat(support.format_usage[pair.format] or {})
  end
  local words = table.concat(parts, "\n")
  if not self.by_words[words] then
    self.by_words[words] = { surface = surface, verdict = verdict, count = 0 }
    self.groups[#self.groups + 1] = self.by_words[words]
  end
  self.by_words[words].count = self.by_words[words].count + 1
end

---@alias vkpresent.reports.Propose fun(option: string, change: string, values: table<string, any>)

---@param list any
---@param item any
---@return any[]
local function plus(list, item)
  local items = options.as_list(list)
  local longer = table.move(items, 1, #items, 1, {})
  longer[#longer + 1] = item
  return longer
end

---@param list any
---@param item any
---@return any[]|false
local function minus(list, item)
  local rest = {}
  for _, other in ipairs(options.as_list(list)) do
    -- A feature has two spellings.
    if text.lower(tostring(other)):gsub("_", "") ~= text.lower(tostring(item)):gsub("_", "") then
      rest[#rest + 1] = other
    end
  end
  return rest[1] and rest or false
end

-- For each obstacle, the lists of preferences that one more value could mend it in.
local WIDENED = {
  format = { "format", "color_space" },
  color_space = { "color_space" },
  usage = { "format" },
  present_mode = { "present_mode" },
  pre_transform = { "pre_transform" },
  composite_alpha = { "composite_alpha" },
  ["device.type"] = { "device.type" },
}

local OPTIONAL = {
  ["device.extensions"] = "device.optional_extensions",
  ["device.features"] = "device.optional_features",
  ["instance.extensions"] = "instance.optional_extensions",
}

local LOWERED = { ["device.min_api_version"] = true, ["instance.api_version"] = true }

---@param request vkpresent.reports.Request
---@param surface vkpresent.reports.Surface
---@param option string
---@param propose vkpresent.reports.Propose
local function widen(request, surface, option, propose)
  local asked = request:asked(option)
  local offered = option == "device.type" and { surface.machine.type }
    or judge.offered(surface.support, option)
  for _, value in ipairs(asked and #options.as_list(asked) < 1024 and offered or {}) do
    propose(option, ("add %s to %s"):format(value, option), { [option] = plus(asked, value) })
  end
end

---@param request vkpresent.reports.Request
---@param obstacle vkpresent.reports.Obstacle
---@param propose vkpresent.reports.Propose
local function narrow(request, obstacle, propose)
  local option, asked = obstacle.option, request:asked(obstacle.option)
  local optional, item = OPTIONAL[option], obstacle.item
  if asked == nil or LOWERED[option] or WIDENED[option] and option ~= "usage" then return end
  if optional then
    return propose(option, ("move %s to %s"):format(item, optional), { [option] = minus(asked, item) })
  end
  local items = option == "usage" and options.as_list(asked) or { option ~= "validation" and item or nil }
  for _, name in ipairs(items) do
    propose(option, ("take %s out of %s"):format(name, option), { [option] = minus(asked, name) })
  end
  if not item or option == "validation" then propose(option, "leave out " .. option, { [option] = false }) end
end

---The highest version that would let some more surfaces in.
---@param option string
---@return string
function Changes:next_version(option)
  local highest = 1 << 22
  for _, group in ipairs(self.groups) do
    local machine = group.surface.machine
    local version = machine.loader_version or math.maxinteger
    if option == "device.min_api_version" then version = math.min(version, machine.api_version or version) end
    for _, obstacle in ipairs(group.verdict.obstacles) do
      if obstacle.option == option and version < math.maxinteger then highest = math.max(highest, version) end
    end
  end
  return ("%d.%d"):format(highest >> 22 & 0x3F, highest >> 12 & 0xFF)
end

---@class vkpresent.reports.Proposal
---@field option string
---@field change string
---@field request vkpresent.reports.Request
---@field met integer surfaces that it would meet
---@field cleared integer obstacles that it would remove
---@field tried_on vkpresent.reports.Group? the last

---Tries each proposal on the groups that make it.
---@param request vkpresent.reports.Request
---@return vkpresent.reports.Proposal[]
function Changes:try_proposals(request)
  local proposals, by_change, versions = {}, {}, {}
  for _, group in ipairs(self.groups) do
    local function propose(option, change, values)
      if not by_change[change] then
        by_change[change] =
          { option = option, change = change, request = request:with(values), met = 0, cleared = 0 }
        proposals[#proposals + 1] = by_change[change]
      end
      local proposal = by_change[change]
      if proposal.tried_on == group then return end
      local verdict = proposal.request:judge(group.surface)
      proposal.tried_on, proposal.met = group, proposal.met + (verdict.met and group.count or 0)
      proposal.cleared = proposal.cleared + (#group.verdict.obstacles - #verdict.obstacles) * group.count
    end
    for _, obstacle in ipairs(group.verdict.obstacles) do
      local option = obstacle.option
      for _, widened in ipairs(WIDENED[option] or {}) do
        widen(request, group.surface, widened, propose)
      end
      narrow(request, obstacle, propose)
      if LOWERED[option] then
        versions[option] = versions[option] or self:next_version(option)
        propose(option, ("lower %s to %s"):format(option, versions[option]), { [option] = versions[option] })
      end
    end
  end
  return proposals
end

---The one that meets the most; where none meets any, the one that clears the most for the next to.
---@param proposals vkpresent.reports.Proposal[]
---@return vkpresent.reports.Proposal?
local function best_of(proposals)
  local best = { met = 0, cleared = 0 }
  for _, proposal in ipairs(proposals) do
    if proposal.met > best.met or proposal.met == best.met and proposal.cleared > best.cleared then
      best = proposal
    end
  end
  return best.request and best
end

---Judges every group again, and keeps those that are still not met.
---@param request vkpresent.reports.Request
---@return integer met
function Changes:apply(request)
  local met, left = 0, {}
  for _, group in ipairs(self.groups) do
    group.verdict = request:judge(group.surface)
    if group.verdict.met then
      met = met + group.count
    else
      left[#left + 1] = group
    end
  end
  self.groups = left
  return met
end

---The best change, then the best on top of that, and so on. It uses up the groups.
---@param request vkpresent.reports.Request
---@param met integer as the request stands
---@return vkpresent.SurveyChange[]
function Changes:find(request, met)
  local steps, gains, worthwhile = {}, 0, 0
  while gains < MOST_GAINS and #steps < MOST_STEPS do
    local best = best_of(self:try_proposals(request))
    if not best then break end
    local gain = self:apply(best.request)
    request, met = best.request, met + gain
    steps[#steps + 1] = { option = best.option, change = best.change, met = met }
    if gain > 0 then
      gains, worthwhile = gains + 1, #steps
    end
  end
  return table.move(steps, 1, worthwhile, 1, {})
end

return Changes
