-- What a report tells of timing and pacing. Pure.

local options = require "vkpresent.util.options"

local timing = {}

-- Best first, each with the sets of device extensions that give it. Some work only if the surface agrees.
local SOURCES = {
  { name = "wayland" },
  { name = "present_timing", { "VK_EXT_present_timing", "VK_KHR_present_id2", asks_surface = true } },
  { name = "display_timing", { "VK_GOOGLE_display_timing" } },
  {
    name = "present_wait",
    { "VK_KHR_present_wait", "VK_KHR_present_id" },
    { "VK_KHR_present_wait2", "VK_KHR_present_id2", asks_surface = true },
  },
}

---@param source table
---@param machine vkpresent.reports.Machine
---@param platform string
---@return boolean? is_there, string? untold what the report would have to say
local function has_source(source, machine, platform)
  if machine.working_sources then return machine.working_sources[source.name] == true end
  if source.name == "wayland" then
    if platform ~= "wayland" then return false end
    return nil, "whether the compositor tells when frames are shown"
  end
  if not machine.extensions then return nil, "the GPU's extensions" end
  for _, needs in ipairs(source) do
    if machine.extensions[needs[1]] and machine.extensions[needs[2] or needs[1]] then
      if not needs.asks_surface then return true end
      return nil, "whether the surface takes " .. needs[1]
    end
  end
  return false
end

---@param demand any the option `timing_source`
---@return table[]
local function candidates(demand)
  local list = {}
  for _, name in ipairs(demand and options.as_list(demand) or {}) do
    for _, source in ipairs(SOURCES) do
      list[#list + 1] = source.name == name and source or nil
    end
  end
  return demand and list or SOURCES
end

---The first source that is known to be there, and the first thing that is left open before it.
---@param machine vkpresent.reports.Machine
---@param platform string
---@param demand any
---@return string? source, string? untold
local function find_source(machine, platform, demand)
  local first_untold
  for _, source in ipairs(candidates(demand)) do
    local is_there, untold = has_source(source, machine, platform)
    if is_there then return source.name, first_untold end
    first_untold = first_untold or untold
  end
  return nil, first_untold
end

---@param config vkpresent.Config
---@param machine vkpresent.reports.Machine
---@param source? string
---@param untold? string
---@return string
local function describe(config, machine, source, untold)
  local has_tried = machine.working_sources ~= nil
  local fact = source and untold and ("the GPU has %s, if no better source"):format(source)
    or source and (has_tried and "vkpresent check saw %s work" or "the GPU has the source %s"):format(source)
    or has_tried and "vkpresent check found no source of timing that works"
    or "the GPU has no source of timing"
  local effect = config.pacing == "none" and (source and "latency is known" or "latency is not known")
    or source and config.present_mode ~= "immediate" and "pacing aims at refreshes"
    or "pacing runs on a timer"
  return ("%s; %s"):format(fact, effect)
end

---Adds to a verdict. `pacing` and `timing` are wishes, so they never stand in the way. `timing_source` is a demand.
---@param verdict vkpresent.reports.Verdict
---@param asked table the swapchain's options
---@param machine vkpresent.reports.Machine
---@param platform string
function timing.judge(verdict, asked, machine, platform)
  local config, demand = verdict.config, asked.timing_source
  local is_paced = config and config.pacing ~= "none"
  if not (demand or is_paced or config and asked.timing) then return end
  local source, untold = find_source(machine, platform, demand)
  if untold and not source then
    local option = demand and "timing_source" or is_paced and "pacing" or "timing"
    table.insert(verdict.unchecked, { option = option, message = "the report does not give " .. untold })
    verdict.met = verdict.met and not demand
  elseif demand and not source then
    local message = ("timing_source %s is not on offer"):format(table.concat(options.as_list(demand), ", "))
    table.insert(verdict.obstacles, { option = "timing_source", message = message })
    verdict.met, verdict.config, verdict.why = false, nil, nil
  elseif config then
    verdict.timing = describe(config, machine, source, untold)
    verdict.why.timing = verdict.why.timing .. "; " .. verdict.timing
  end
end

return timing
