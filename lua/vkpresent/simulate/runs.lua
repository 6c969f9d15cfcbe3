-- Runs a command once for each kind of surface, several at a time, and judges each run.

local core = require "vkpresent.core"

local runs = {}

-- A run that has gone wrong gets a moment to say the rest, and is then ended: it may well hang.
local GRACE, NAP = 0.25, 0.004
local LONGEST_LINE, MOST_REMARKS, MOST_READS = 4096, 16, 16
local SIGNALS =
  { [4] = "SIGILL", [6] = "SIGABRT", [8] = "SIGFPE", [9] = "SIGKILL", [11] = "SIGSEGV", [15] = "SIGTERM" }

---@class vkpresent.simulate.Outcome
---@field failures string[] why it failed, if it did
---@field gaps string[] what could not be simulated
---@field is_undecided boolean? its swapchain was among those
---@field met_layer boolean? it created an instance

---@class vkpresent.simulate.Run: vkpresent.simulate.Outcome
---@field command any
---@field deadline number
---@field rest string the start of a line
---@field violation string? validation's first error
---@field is_in_warning boolean? validation's last message was only that

---@param list string[]
---@param remark string
local function add_once(list, remark)
  for _, known in ipairs(list) do
    if known == remark then return end
  end
  if #list < MOST_REMARKS then list[#list + 1] = remark end
end

---The layer's lines are those of src/layer/installed/messages.c.
---@param run vkpresent.simulate.Run
---@param line string
local function read_line(run, line)
  local gap, mistake =
    line:match("vkpresent: cannot simulate (.*)"), line:match("vkpresent: (the program .*)")
  -- An older validation layer does not know the features of fifo_latest_ready, which the report has.
  local is_too_new = line:find("unknown VkStructureType (1000361000)", 1, true)
  local is_warning = is_too_new
    or line:find("Validation Warning", 1, true)
    or line:find("Performance Warning", 1, true)
  local violation = line:match("Validation Error: %[ (%S+) %]") or line:match("%f[%w]VUID%-[%w_-]+")
  run.met_layer = run.met_layer or line:find("vkpresent: simulating ", 1, true) ~= nil
  if is_warning then
    run.is_in_warning = true
  elseif line:find("Validation Error", 1, true) then
    run.is_in_warning = false
  end
  local extensions = gap and gap:match("^these extensions[^:]*(:.*)")
  for name in (extensions or ""):gmatch("[%w_]+") do
    add_once(run.gaps, name)
  end
  if gap and not extensions then add_once(run.gaps, gap) end
  if mistake then add_once(run.failures, mistake) end
  run.violation = run.violation or not run.is_in_warning and violation or nil
  run.is_undecided = run.is_undecided
    or gap and gap:find("^this swapchain") and not run.violation and not run.failures[1]
  if mistake or run.violation or run.is_undecided then
    run.deadline = math.min(run.deadline, core.time() + GRACE)
  end
end

---@param run vkpresent.simulate.Run
---@param bytes string
local function read_output(run, bytes)
  local output, at = run.rest .. bytes, 1
  for stop in output:gmatch("()\n") do
    read_line(run, (output:sub(at, math.min(stop - 1, at + LONGEST_LINE)):gsub("\r$", "")))
    at = stop + 1
  end
  run.rest = output:sub(at):sub(-LONGEST_LINE)
end

---Only the first cause is given: a mistake is usually followed by validation's errors, and then by a crash.
---@param run vkpresent.simulate.Run
---@param status integer?
---@param signal integer?
---@param timeout number
local function conclude(run, status, signal, timeout)
  read_line(run, run.rest)
  if run.is_undecided then run.failures = {} end
  if run.is_undecided or run.failures[1] then return end
  run.failures[1] = run.violation and "validation reports " .. run.violation
    or not status and ("the program is still running after %g s (if it never ends by itself, give --frames)"):format(
      timeout
    )
    or signal ~= 0 and "the program is killed by " .. (SIGNALS[signal] or ("signal " .. signal))
    or status ~= 0 and "the program ends with status " .. status
    or nil
end

---@param run vkpresent.simulate.Run
---@param timeout number
---@return boolean is_over
local function attend(run, timeout)
  local bytes, status, signal
  for _ = 1, MOST_READS do
    bytes, status, signal = run.command:poll()
    if bytes == "" then break end
    read_output(run, bytes)
  end
  if not status and core.time() < run.deadline then return false end
  run.command:close()
  conclude(run, status, signal, timeout)
  return true
end

local CLOSES_ALL = {
  __close = function(running)
    for _, run in pairs(running) do
      run.command:close()
    end
  end,
}

---@param words string[]
---@param machines string[] the layer's settings for each run
---@param how { validation: boolean, timeout: number, jobs: integer, progress: fun(done: integer, failed: integer) }
---@return vkpresent.simulate.Outcome[]? outcomes, string? message, vkpresent.Code? code
function runs.all(words, machines, how)
  local running <close> = setmetatable({}, CLOSES_ALL)
  local outcomes, done, failed = {}, 0, 0
  while done < #machines do
    while #outcomes < #machines and #outcomes - done < how.jobs do
      local command, message, code =
        core.internal.start_simulated(words, machines[#outcomes + 1], how.validation)
      if not command then return nil, message, code end
      local run =
        { command = command, deadline = core.time() + how.timeout, rest = "", failures = {}, gaps = {} }
      outcomes[#outcomes + 1], running[run] = run, run
    end
    core.poll(NAP)
    for run in pairs(running) do
      if attend(run, how.timeout) then
        running[run], done, failed = nil, done + 1, failed + (run.failures[1] and 1 or 0)
        how.progress(done, failed)
      end
    end
  end
  return outcomes
end

return runs
