-- lua5.4 run.lua BUILD_FOLDER [MEASURE...]
-- Runs ours and the baseline in turn, and prints medians and ratios. scripts/bench sets the scene.
local common = require "common"

local median, quoted, row = common.median, common.quoted, common.row
local ROUNDS = tonumber(os.getenv "ROUNDS") or 15

local tools = arg[1] .. "/bench/"
local OURS = common.WORKLOADS
local DRAWING = "lua5.4 " .. quoted((arg[0]:gsub("run.lua$", "drawing.lua"))) .. " "
local LIBRARY = quoted(tools .. "library") .. " "
local FLOOR = quoted(tools .. "floor") .. " "

-- The numbers on the last line that a command prints.
local function run(command)
  local first, second = common.output(command):match "([^%s]+) ?([^%s]*)%s*$"
  return tonumber(first), tonumber(second)
end

-- Where the true median of sorted values lies with about 95% confidence, whatever their distribution.
local function interval(values, format)
  local rank = math.max(math.floor((#values + 1) / 2 - math.sqrt(#values)), 1)
  return (format .. " to " .. format):format(values[rank], values[#values + 1 - rank])
end

-- Two commands take turns, and turns at going first, so that warm caches favour neither. The machine's speed
-- drifts, so each round gives a ratio of its own.
local function in_turn(commands, rounds, column)
  local samples, ratios = { {}, {} }, {}
  for round = 1, rounds do
    for turn = 0, 1 do
      local which = (round + turn) % 2 + 1
      samples[which][round] = select(column or 1, run(commands[which]))
    end
    ratios[round] = samples[1][round] / samples[2][round]
  end
  return median(samples[1]), median(samples[2]), ratios
end

local function ratio_row(label, limit, ours, baseline, ratios)
  local ratio = ratios and median(ratios) or ours / baseline
  local result = ("%.3f"):format(ratio) .. (ratios and " (" .. interval(ratios, "%.2f") .. ")" or "")
  row(label, ("%.1f"):format(ours), ("%.1f"):format(baseline), result, ("%.2f"):format(limit), ratio <= limit)
end

local function against_floor(label, arguments, limit)
  ratio_row(label, limit, in_turn({ OURS .. arguments, FLOOR .. arguments }, ROUNDS))
end

local function main_thread_instructions(command)
  local output = os.tmpname()
  local prefix = "valgrind -q --tool=callgrind --separate-threads=yes --callgrind-out-file=" .. quoted(output)
  run(prefix .. " " .. command)
  local file <close> = assert(io.open(output .. "-01"))
  local total = tonumber(file:read("a"):match "\ntotals: (%d+)")
  os.execute(("rm -f %s*"):format(quoted(output)))
  return total
end

-- The difference between two run lengths leaves out starting and ending.
local function each_frame(count, command)
  return (count(command .. " 64 64 2200") - count(command .. " 64 64 200")) / 2000
end

local function own_allocations(command)
  local count = run("LD_PRELOAD=" .. quoted(tools .. "liballocations.so") .. " " .. command)
  assert(count > 0, "the counter missed even the allocations of setting up")
  return count
end

local function zero_row(label, figure)
  row(label, ("%g"):format(figure), "", "", "0", figure == 0)
end

local function growth_row(label, workload, many, few)
  local command = OURS .. workload .. " "
  ratio_row(label, 1.2, in_turn({ command .. many, command .. few }, ROUNDS // 2 + 1))
end

local MEASURES = {
  "instructions",
  "time",
  "garbage",
  "overlay",
  "startup",
  "recreate",
  "switch",
  "blit",
  "drawing",
  "growth",
  "textures",
  "survey",
}
local measure = {}

function measure.instructions()
  local ours = each_frame(main_thread_instructions, OURS .. "frames")
  local floor = each_frame(main_thread_instructions, FLOOR .. "frames")
  ratio_row("main-thread instructions a frame, from Lua", 1.12, ours, floor)
  ratio_row(
    "the same through the C library",
    1.05,
    each_frame(main_thread_instructions, LIBRARY .. "frames"),
    floor
  )
end

function measure.time()
  against_floor("frame at 800x600, us", "frames 800 600 1000", 1.03)
  against_floor("frame at 1920x1080, us", "frames 1920 1080 200", 1.03)
end

function measure.garbage()
  for _, loop in ipairs { { "frames", "plain loop" }, { "iterator", "frames()" } } do
    zero_row("Lua bytes a frame, " .. loop[2], run(OURS .. loop[1] .. "_garbage 64 64 1000"))
    zero_row("own allocations a frame, " .. loop[2], each_frame(own_allocations, OURS .. loop[1]))
  end
end

function measure.overlay()
  local with, without, costs = {}, {}, {}
  for round = 1, ROUNDS do
    with[round], without[round] = run(OURS .. "overlay 800 600 1000")
    costs[round] = with[round] - without[round]
  end
  local cost = median(costs)
  row(
    "overlay: the script's thread a frame, us",
    ("%.1f"):format(median(with)),
    ("%.1f"):format(median(without)),
    ("%+.1f (%s)"):format(cost, interval(costs, "%.0f")),
    "+100",
    cost <= 100
  )
  local all_on = "OVERLAY=1 PACING=low_latency "
  local function allocations(frames)
    return own_allocations(all_on .. OURS .. "frames 640 480 " .. frames)
  end
  zero_row("Lua bytes a frame, overlay and pacing", run(all_on .. OURS .. "frames_garbage 640 480 40"))
  zero_row("own allocations a frame, the same", (allocations(120) - allocations(20)) / 100)
end

function measure.startup()
  local stopwatch, arguments = quoted(tools .. "stopwatch") .. " ", "startup 800 600 0"
  local commands = { stopwatch .. OURS .. arguments, stopwatch .. FLOOR .. arguments }
  local ours, floor, ratios = in_turn(commands, ROUNDS * 4)
  ratio_row("start, first frame and exit, ms", 1.03, ours / 1000, floor / 1000, ratios)
  ours, floor = in_turn(commands, 5, 2)
  local more = (ours - floor) / 1024
  row(
    "its peak memory, MiB",
    ("%.1f"):format(ours / 1024),
    ("%.1f"):format(floor / 1024),
    ("%+.1f"):format(more),
    "+4",
    more <= 4
  )
end

function measure.recreate()
  local arguments = "recreate 800 600 100"
  against_floor("recreate and present, us", arguments, 1.02)
  -- A driver may give mailbox, our default, more images than the baseline's mode.
  for _, case in ipairs {
    { "the same, with both in immediate, us", "MODE=immediate ", OURS },
    { "and with C asking the surface again, us", "MODE=immediate ASK_AGAIN=1 ", OURS },
    { "the same through the C library, us", "MODE=immediate ", LIBRARY },
  } do
    ratio_row(
      case[1],
      1.02,
      in_turn({ case[2] .. case[3] .. arguments, case[2] .. FLOOR .. arguments }, ROUNDS)
    )
  end
end

function measure.switch()
  local label = "switch mode and present / one frame, us"
  if run(OURS .. "switch 64 64 10") == 0 then
    return print(label .. ": needs maintenance1 (scripts/bench debian13)")
  end
  ratio_row(label, 2, in_turn({ OURS .. "switch 800 600 500", OURS .. "frames 800 600 500" }, ROUNDS))
end

function measure.blit()
  against_floor("blit at 1920x1080, us", "blit 1920 1080 150", 1.1)
end

function measure.drawing()
  local command, few = DRAWING, ROUNDS // 3 + 1
  local calls = { command .. "call draw 100", command .. "call blit 100" }
  ratio_row("draw / blit at 1920x1080, the call, us", 0.05, in_turn(calls, few))
  for _, space in ipairs { "hdr10", "p3" } do
    local pixels = quoted(tools .. "pixels") .. " " .. space
    ratio_row(
      space .. " blit / plain arithmetic, CPU ms",
      0.1,
      in_turn({ pixels .. " blit", pixels .. " plain" }, few)
    )
  end
  for _, case in ipairs { { "draw", "draws", 1000, 100 }, { "text", "characters", 5000, 500 } } do
    local each, label =
      command .. "each " .. case[1] .. " 50 ", ("each of %d / of %d %s"):format(case[3], case[4], case[2])
    ratio_row(label .. ", call, ns", 1.2, in_turn({ each .. case[3], each .. case[4] }, few, 1))
    ratio_row(label .. ", all, ns", 1.2, in_turn({ each .. case[3], each .. case[4] }, few, 2))
  end
  for _, way in ipairs { "draw", "shade", "text" } do
    local function allocations(frames)
      return own_allocations(("%sgarbage %s %d 250"):format(command, way, frames))
    end
    zero_row("Lua bytes a frame, " .. way, run(command .. "garbage " .. way .. " 100 250"))
    zero_row("own allocations a frame, " .. way, (allocations(120) - allocations(20)) / 100)
  end
end

function measure.growth()
  growth_row("each of 1,000 / of 100 fills, us", "fills 256 256 500", 1000, 100)
  growth_row("each of 20 / of 2 windows, us", "windows 64 64 300", 20, 2)
  growth_row("each of 1,000 / of 100 objects, us", "objects 64 64 5", 1000, 100)
end

function measure.textures()
  local command = DRAWING .. "textures draw 2000 "
  local commands = { command .. 20000, command .. 2000 }
  ratio_row("a texture among 20,000 / among 2,000, us", 1.2, in_turn(commands, ROUNDS // 2 + 1))
end

function measure.survey()
  local command = "lua5.4 " .. quoted((arg[0]:gsub("run.lua$", "survey.lua"))) .. " "
  ratio_row(
    "each of 10,000 / of 1,000 reports, CPU us",
    1.2,
    in_turn({ command .. 10000, command .. 1000 }, 3)
  )
end

local chosen = arg[2] and { table.unpack(arg, 2) } or MEASURES
for _, name in ipairs(chosen) do
  if not measure[name] then
    io.stderr:write("there is no such measure; choose from ", table.concat(MEASURES, ", "), "\n")
    os.exit(2)
  end
end
io.stdout:setvbuf "line"
row("measure", "ours", "baseline", "result", "at most")
for _, name in ipairs(chosen) do
  measure[name]()
end
