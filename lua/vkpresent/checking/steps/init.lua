-- The steps of `vkpresent check`: in order, and by name.

---@class vkpresent.checking.Step
---@field name string
---@field title string what it tries, in words
---@field seconds number about how long it takes
---@field skip? fun(known: vkpresent.checking.Known): string|true|nil why it cannot be tried; true if there is nothing to try
---@field try fun(trial: vkpresent.checking.Trial): table runs in the child, and gives plain figures
---@field judge fun(figures: table, known: vkpresent.checking.Known): vkpresent.checking.Finding?, ... gives findings, and adds to `known`
---@field explain? fun(outcome: vkpresent.checking.Outcome, known: vkpresent.checking.Known): vkpresent.checking.Finding? names the cause of a hang or a failure

---What the steps so far have shown.
---@class vkpresent.checking.Known
---@field facts table as `vkpresent info` gives them, and more
---@field gpu? vkpresent.Gpu|{ support: vkpresent.Support? } the one in use
---@field rates number[] that are announced, slowest first
---@field modes table<string, vkpresent.checking.Timing|"stalls"|"fails"> what became of each present mode that was tried
---@field fifo_runs_free? boolean
---@field period? number seconds, by which `fifo` ran
---@field sources string[] those that work
---@field absent_sources string[] those that are not on offer

local steps = {}

for _, part in ipairs { "machine", "modes", "sources", "pacing", "window" } do
  for _, step in ipairs(require("vkpresent.checking.steps." .. part)) do
    steps[#steps + 1], steps[step.name] = step, step
  end
end

return steps
