-- lua5.4 latency.lua BUILD_FOLDER [PART ...]
-- Sets our paced loops beside plain C's on the running compositor, whose process id is in COMPOSITOR.
local common = require "common"
local observed = require "observed"

local ROUNDS = tonumber(os.getenv "ROUNDS") or 3
local SECONDS, SETTLING = 7, 3
local WORK = 5 -- milliseconds
local LOW = "MODE=fifo PACING=low_latency"

local function at_most(label, figure, limit)
  common.row(label, "", "", ("%.2f"):format(figure), "<= " .. limit, figure <= limit)
end

local function at_least(label, figure, limit)
  common.row(label, "", "", ("%.2f"):format(figure), ">= " .. limit, figure >= limit)
end

local function measure(command)
  local frames = observed.run(command)
  local figures = observed.figures(frames, SETTLING)
  figures.frames = frames
  figures.gap, figures.unmatched = observed.disagreement(frames)
  return figures
end

-- Runs the loops in turn, and prints a row for each. Gives a function for the median, and the worst, of a figure.
local function run_rounds(loops)
  local rounds = {}
  for round = 1, ROUNDS do
    rounds[round] = {}
    for _, loop in ipairs(loops) do
      rounds[round][loop[1]] = measure(loop[3])
    end
  end
  local function median_of(figure)
    local values = {}
    for index, round in ipairs(rounds) do
      values[index] = figure(round)
    end
    return common.median(values), values[#values]
  end
  print(("%-34s %10s %10s %12s %8s"):format("loop", "shown/s", "dropped/s", "latency, ms", "CPU, %"))
  for _, loop in ipairs(loops) do
    local cells = {}
    for column, key in ipairs { "shown", "dropped", "latency", "cpu" } do
      cells[column] = median_of(function(round)
        return round[loop[1]][key]
      end)
    end
    print(("%-34s %10.1f %10.0f %12.2f %8.1f"):format(loop[2], table.unpack(cells)))
  end
  return median_of
end

local function share_within(figures, word, seconds)
  return figures.share(function(frame)
    return math.abs(figures.frames.said[word][frame.number] - frame.latency) <= seconds
  end)
end

local parts = {}

-- stylua: ignore
function parts.quiet()
  local median = run_rounds {
    { "fifo", "C, fifo", observed.floor("MODE=fifo", SECONDS) },
    { "mailbox", "C, mailbox", observed.floor("MODE=mailbox", SECONDS) },
    { "display", "ours, fifo, display", observed.ours("MODE=fifo PACING=display", SECONDS) },
    { "low", "ours, fifo, low_latency", observed.ours(LOW, SECONDS) },
    { "working", "the same, with 5 ms of work", observed.ours(LOW, SECONDS, WORK) },
    { "program", "the same, exported as C", observed.program(LOW, SECONDS) },
    { "events", "the same, from luv's timers", observed.ours(LOW .. " WAY=events", SECONDS) },
  }
  local function worst(figure) return select(2, median(figure)) end
  at_most("low_latency's latency over mailbox's, ms", median(function(r) return r.low.latency - r.mailbox.latency end), 2)
  at_most("its CPU, as % of mailbox's", median(function(r) return r.low.cpu / r.mailbox.cpu * 100 end), 5)
  at_most("% of fifo's frames that it does not show", median(function(r) return 100 - r.low.shown / r.fifo.shown * 100 end), 5)
  at_most("the same with work", median(function(r) return 100 - r.working.shown / r.fifo.shown * 100 end), 5)
  at_most("latency added beyond the work, ms", median(function(r) return r.working.latency - r.low.latency - WORK end), 1)
  at_most("our latency against the observer's, ms", worst(function(r) return math.max(r.low.gap, r.display.gap) end), os.getenv "TIMING_SOURCE" == "present_wait" and 2 or 1)
  at_most("frames on which the two differ", worst(function(r) return r.low.unmatched + r.display.unmatched end), 0)
  at_least("% of show times right to 1 ms", median(function(r) return share_within(r.low, "expected", 0.001) end), 95)
  at_most("latency that C adds, ms", median(function(r) return r.program.latency - r.low.latency end), 0.5)
  at_most("latency that the event loop adds, ms", median(function(r) return r.events.latency - r.low.latency end), 2)
  at_most("its wake-ups for each frame", median(function(r) return r.events.frames.wakings / #r.events.frames end), 3)
end

function parts.rates()
  local seconds = 15
  local median = run_rounds {
    { 1, "low_latency", observed.ours(LOW, SECONDS) },
    { 2, "at half the rate", observed.ours(LOW .. " REFRESHES=2", seconds) },
    { 3, "at a third", observed.ours(LOW .. " REFRESHES=3", seconds) },
    { "film", "present_at, 24 a second", observed.ours(LOW .. " WAY=film", seconds) },
  }
  -- stylua: ignore
  for refreshes = 2, 3 do
    at_least(("%% of frames that last %d refreshes"):format(refreshes), median(function(r)
      return r[refreshes].share(function(frame) return math.abs(frame.interval / r[1].interval - refreshes) < 0.5 end)
    end), 99)
    at_most("their latency over the full rate's, ms", median(function(r) return r[refreshes].latency - r[1].latency end), 2)
    at_least("% of their show times right to 1 ms", median(function(r) return share_within(r[refreshes], "expected", 0.001) end), 95)
  end
  -- stylua: ignore
  at_least("% of present_at's at the nearest refresh", median(function(r)
    return share_within(r.film, "wanted", r[1].interval / 2 + 0.00025)
  end), 95)
end

-- Each gives the shell's words for trouble that lasts from one time to another.
local TROUBLES = {
  {
    "stutter",
    [[(sleep FROM; timeout LENGTH sh -c 'while kill -STOP $0; do sleep 0.02; kill -CONT $0; sleep 0.06; done' $COMPOSITOR; kill -CONT $COMPOSITOR) &]],
  },
  {
    "busy cores",
    [[for core in $(seq $((2 * $(nproc)))); do (sleep FROM; timeout LENGTH sh -c 'while :; do :; done') & done;]],
  },
  { "slow frames", [[SLOW="FROM UNTIL"]] },
}

function parts.trouble()
  local from = 6
  for _, case in ipairs { { length = 10, recovery = 3 }, { length = 30, recovery = 20 } } do
    for _, trouble in ipairs(TROUBLES) do
      local back = from + case.length + case.recovery
      local words = trouble[2]:gsub("%u+", { FROM = from, LENGTH = case.length, UNTIL = from + case.length })
      local frames = observed.run(words .. " " .. observed.ours(LOW, back + 2.5))
      local before, after = observed.figures(frames, SETTLING, from - 0.5), observed.figures(frames, back)
      local label = ("%d s after %d s of %s, ms"):format(case.recovery, case.length, trouble[1])
      local change = after.latency - before.latency
      common.row(
        label,
        ("%.2f"):format(after.latency),
        ("%.2f"):format(before.latency),
        ("%+.2f"):format(change),
        "<= 1.5",
        change <= 1.5
      )
    end
  end
end

function parts.long()
  local frames = observed.run(observed.ours(LOW, 600))
  local first, tenth = observed.figures(frames, SETTLING, 60), observed.figures(frames, 540)
  local change = tenth.latency - first.latency
  common.row(
    "the tenth minute against the first, ms",
    ("%.2f"):format(tenth.latency),
    ("%.2f"):format(first.latency),
    ("%+.2f"):format(change),
    "<= 0.5",
    change <= 0.5
  )
end

for _, name in ipairs(arg[2] and { table.unpack(arg, 2) } or { "quiet", "rates", "trouble", "long" }) do
  assert(parts[name], "the parts of latency are quiet, rates, trouble and long")()
end
