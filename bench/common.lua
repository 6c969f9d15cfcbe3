-- What run.lua and latency.lua share.
local common = {}

function common.quoted(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

common.WORKLOADS = "lua5.4 " .. common.quoted((arg[0]:gsub("%a+%.lua$", "workloads.lua"))) .. " "

function common.output(command)
  local pipe = assert(io.popen(command))
  local output = pipe:read "a"
  assert(pipe:close(), "failed: " .. command)
  return output
end

-- It leaves the values sorted.
function common.median(values)
  table.sort(values)
  return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

function common.row(label, ours, baseline, result, target, met)
  local format = "%-44s %10s %10s  %-21s %-8s %s"
  print(format:format(label, ours, baseline, result, target, met == nil and "" or met and "met" or "MISSED"))
end

return common
