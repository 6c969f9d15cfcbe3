-- Runs a loop under observer.c, and sums up what the compositor said of its frames.
local common = require "common"

local observed = {}

local tools = arg[1] .. "/bench/"
local PRELOAD = "LD_PRELOAD=" .. common.quoted(tools .. "libobserver.so") .. " "

function observed.ours(variables, seconds, work)
  return ("%s %s%slatency 320 240 %s %s"):format(variables, PRELOAD, common.WORKLOADS, seconds, work or "")
end

function observed.floor(variables, seconds)
  return ("%s %s%s latency 320 240 %s"):format(variables, PRELOAD, common.quoted(tools .. "floor"), seconds)
end

-- The exported program of that setup, built against the library as it is installed.
function observed.program(variables, seconds)
  local prefix = common.quoted(tools .. "prefix")
  common.output(
    ("cmake --install %s --prefix %s && cd %s && %s %sprogram 320 240 > main.c"):format(
      common.quoted(arg[1]),
      prefix,
      prefix,
      variables,
      common.WORKLOADS
    )
      .. " && export PKG_CONFIG_PATH=$(echo $PWD/lib*/pkgconfig) && cc -O2 main.c $(pkg-config --cflags --libs vkpresent glfw3)"
      .. " -Wl,-rpath,$(pkg-config --variable=libdir vkpresent)"
  )
  return ("%s%s/a.out %s"):format(PRELOAD, prefix, seconds)
end

-- The shown frames in order, with times from the first. `said[word][number]` is what the loop printed of a frame.
function observed.run(command)
  local output, frames = common.output(command), { said = { own = {}, expected = {}, wanted = {} } }
  local start
  for number, latency, time, cpu in output:gmatch "shown (%d+) (%S+) (%S+) (%S+)" do
    start = start or time
    frames[#frames + 1] =
      { number = tonumber(number), latency = tonumber(latency), time = time - start, cpu = tonumber(cpu) }
  end
  assert(start, "the compositor showed nothing: " .. command)
  for word, number, value in output:gmatch "(%l+) (%d+) (%S+)\n" do
    if frames.said[word] then frames.said[word][tonumber(number)] = tonumber(value) end
  end
  frames.wakings = select(2, output:gsub("woke", ""))
  return frames
end

-- Of the frames shown between two times. `share(holds)` is the percentage of them of which that holds.
function observed.figures(frames, from, to)
  local within, latencies, intervals = {}, {}, {}
  for index, frame in ipairs(frames) do
    if index > 1 and frame.time > from and frame.time <= (to or math.huge) then
      frame.interval = frame.time - frames[index - 1].time
      within[#within + 1], latencies[#latencies + 1], intervals[#intervals + 1] =
        frame, frame.latency, frame.interval
    end
  end
  local first, last = within[1], within[#within]
  local seconds = last.time - first.time
  return {
    latency = common.median(latencies) * 1000,
    interval = common.median(intervals),
    shown = (#within - 1) / seconds,
    dropped = (last.number - first.number - #within + 1) / seconds,
    cpu = (last.cpu - first.cpu) / seconds * 100,
    share = function(holds)
      local count = 0
      for _, frame in ipairs(within) do
        if holds(frame) then count = count + 1 end
      end
      return count / #within * 100
    end,
  }
end

-- How far our own timeline is from the observer's: the largest gap in latency in ms, and the frames that only one has.
function observed.disagreement(frames)
  local gap, own, unmatched = 0, frames.said.own, 0
  local first = math.huge
  for number in pairs(own) do
    first = math.min(first, number)
    if number <= frames[#frames].number then unmatched = unmatched + 1 end
  end
  for _, frame in ipairs(frames) do
    if own[frame.number] then gap = math.max(gap, math.abs(own[frame.number] - frame.latency)) end
    if frame.number >= first then unmatched = unmatched + (own[frame.number] and -1 or 1) end
  end
  return gap * 1000, unmatched
end

return observed
