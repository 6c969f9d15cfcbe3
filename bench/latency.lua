-- lua5.4 latency.lua BUILD_FOLDER
-- Sets our paced loops beside plain C's on the running compositor. observer.c times them all.
local common = require "common"

local ROUNDS = tonumber(os.getenv "ROUNDS") or 3
local SECONDS, SETTLING = 7, 3
local WORK = 5 -- milliseconds

local tools = arg[1] .. "/bench/"
local OBSERVED = "LD_PRELOAD=" .. common.quoted(tools .. "libobserver.so") .. " "
local OURS = OBSERVED .. common.WORKLOADS .. "latency 320 240 " .. SECONDS
local FLOOR = OBSERVED .. common.quoted(tools .. "floor") .. " latency 320 240 " .. SECONDS

local LOOPS = {
  { "fifo", "C, fifo", "MODE=fifo " .. FLOOR },
  { "mailbox", "C, mailbox", "MODE=mailbox " .. FLOOR },
  { "display", "ours, fifo, display", "MODE=fifo PACING=display " .. OURS },
  { "low", "ours, fifo, low_latency", "MODE=fifo PACING=low_latency " .. OURS },
  { "working", "the same, with 5 ms of work", "MODE=fifo PACING=low_latency " .. OURS .. " " .. WORK },
}

-- How far our own timeline is from the observer's: the largest gap in latency, and the frames that only one has.
local function disagreement(output, observed, last)
  local gap, frames, own = 0, 0, {}
  for number, latency in output:gmatch "own (%d+) (%S+)" do
    own[tonumber(number)] = tonumber(latency)
  end
  for number = 0, next(own) and last or -1 do
    if (own[number] == nil) ~= (observed[number] == nil) then frames = frames + 1 end
    if own[number] and observed[number] then gap = math.max(gap, math.abs(own[number] - observed[number])) end
  end
  return gap, frames
end

local function observe(command)
  local output, observed, latencies = common.output(command), {}, {}
  local start, first, last
  for number, latency, time, cpu in output:gmatch "shown (%d+) (%S+) (%S+) (%S+)" do
    last = { number = tonumber(number), time = tonumber(time), cpu = tonumber(cpu) }
    start, observed[last.number] = start or last.time, tonumber(latency)
    if last.time > start + SETTLING then
      first, latencies[#latencies + 1] = first or last, tonumber(latency)
    end
  end
  assert(first, "the compositor showed nothing: " .. command)
  local seconds, shown = last.time - first.time, #latencies - 1
  local gap, frames = disagreement(output, observed, last.number)
  return {
    latency = common.median(latencies) * 1000,
    shown = shown / seconds,
    dropped = (last.number - first.number - shown) / seconds,
    cpu = (last.cpu - first.cpu) / seconds * 100,
    gap = gap * 1000,
    frames = frames,
  }
end

local rounds = {}
for round = 1, ROUNDS do
  rounds[round] = {}
  for _, loop in ipairs(LOOPS) do
    rounds[round][loop[1]] = observe(loop[3])
  end
end

local function median_of(figure)
  local values = {}
  for index, round in ipairs(rounds) do
    values[index] = figure(round)
  end
  return common.median(values), values[#values]
end

print(("%-30s %10s %10s %12s %8s"):format("loop", "shown/s", "dropped/s", "latency, ms", "CPU, %"))
for _, loop in ipairs(LOOPS) do
  local cells = {}
  for column, key in ipairs { "shown", "dropped", "latency", "cpu" } do
    cells[column] = median_of(function(round)
      return round[loop[1]][key]
    end)
  end
  print(("%-30s %10.1f %10.0f %12.2f %8.1f"):format(loop[2], table.unpack(cells)))
end

-- stylua: ignore
for _, target in ipairs {
  { "low_latency's latency over mailbox's, ms", 4, function(r) return r.low.latency - r.mailbox.latency end },
  { "its CPU, as % of mailbox's", 5, function(r) return r.low.cpu / r.mailbox.cpu * 100 end },
  { "% of fifo's frames that it does not show", 5, function(r) return 100 - r.low.shown / r.fifo.shown * 100 end },
  { "the same with work", 5, function(r) return 100 - r.working.shown / r.fifo.shown * 100 end },
  { "latency added beyond the work, ms", 1, function(r) return r.working.latency - r.low.latency - WORK end },
  { "our latency against the observer's, ms", 1, function(r) return math.max(r.low.gap, r.display.gap) end, worst = true },
  { "frames on which the two differ", 0, function(r) return r.low.frames + r.display.frames end, worst = true },
} do
  local median, worst = median_of(target[3])
  local figure = target.worst and worst or median
  common.row(target[1], "", "", ("%.2f"):format(figure), target[2], figure <= target[2])
end
