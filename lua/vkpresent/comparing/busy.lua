-- Whether other programs are taking the processors. A thread that only reads the clock sees a gap each time that it is
-- set aside, on any system.

local core = require "vkpresent.core"

local PROBE, GAP, BUSY, TRIES = 0.03, 0.0005, 0.2, 3
local MOST_EQUAL_READINGS = 200

---@return number share of the time that this thread did not get
local function probe()
  local start = core.time()
  local last, lost, equal = start, 0, 0
  while last - start < PROBE do
    local now = core.time()
    equal = now == last and equal + 1 or 0
    if equal > MOST_EQUAL_READINGS then return 0 end -- Such a clock is too coarse to tell.
    lost, last = lost + (now - last > GAP and now - last or 0), now
  end
  return lost / (last - start)
end

---It takes 30 ms. A quiet machine has its moments too, so a busy one is one that stays so.
---@return number? share of the time that others took, if the machine is busy
return function()
  local least = 1
  for _ = 1, TRIES do
    least = math.min(least, probe())
    if least < BUSY then return nil end
  end
  return least
end
