-- Making the findings of `vkpresent check`.

local finding = {}

---@class vkpresent.checking.Finding
---@field id string
---@field level "ok"|"note"|"fault"
---@field text string
---@field advice? string the likely cause, and what to do
---@field may_be_chance? boolean a moment's load could cause it

finding.REPORT_IT =
  "The cause may lie in vkpresent: please report it, with the output of vkpresent check --json."

---@param level "ok"|"note"|"fault"
---@return fun(id: string, format: string, ...: any): vkpresent.checking.Finding
local function maker(level)
  return function(id, format, ...)
    return { id = id, level = level, text = format:format(...) }
  end
end

finding.ok, finding.note, finding.fault = maker("ok"), maker("note"), maker("fault")

---@param found vkpresent.checking.Finding
---@param advice string
---@param may_be_chance? boolean
---@return vkpresent.checking.Finding
function finding.with(found, advice, may_be_chance)
  found.advice, found.may_be_chance = advice, may_be_chance
  return found
end

---@param what string
---@param reason string
---@return vkpresent.checking.Finding
function finding.not_tried(what, reason)
  return finding.note("not_tried", "Not tried: %s, as %s.", what, reason)
end

---Another program's message, as part of a sentence of ours.
---@param message string
---@return string
function finding.quoted(message)
  return (message:gsub("%s+", " "):gsub("[%s.]+$", ""))
end

return finding
