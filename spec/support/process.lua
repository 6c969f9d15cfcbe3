-- Child processes, and what a process uses. For specs tagged #posix.
local helpers = require "spec.support.helpers"

local process = {}
local Child = {}
Child.__index = Child

function process.quote(word)
  return "'" .. tostring(word):gsub("'", [['\'']]) .. "'"
end

local function join(words)
  local quoted = {}
  for position, word in ipairs(words) do
    quoted[position] = process.quote(word)
  end
  return table.concat(quoted, " ")
end

local function environment(changes)
  local words = { "env" }
  for name, value in pairs(changes) do
    if value then
      words[#words + 1] = name .. "=" .. value
    else
      table.insert(words, 2, "--unset=" .. name)
    end
  end
  return join(words)
end

-- The inner shell writes down its id and becomes the command, so that signals can be sent to the command alone.
local SCRIPT = [[unset LD_PRELOAD; cd %s && exec timeout -k 5 %s sh -c 'echo $$ >"$0/pid"; exec "$@"' %s %s %s ]]
  .. "<%s/stdin >%s/stdout 2>%s/stderr"

function process.start(command, options)
  options = options or {}
  local dir = helpers.temp_dir()
  helpers.write_file(dir .. "/stdin", options.stdin or "")
  helpers.write_file(dir .. "/stdout", "")
  helpers.write_file(dir .. "/pid", "")
  local words = join(type(command) == "string" and { "sh", "-c", command } or command)
  local at, cwd = process.quote(dir), process.quote(options.cwd or ".")
  local script =
    SCRIPT:format(cwd, options.timeout or 60, at, environment(options.env or {}), words, at, at, at)
  local child = setmetatable({ dir = dir, pipe = assert(io.popen(script)) }, Child)
  helpers.defer(function()
    child:signal("KILL")
    child:wait()
  end)
  child.pid = helpers.wait_until(function()
    return tonumber(helpers.read_file(dir .. "/pid"):match("^(%d+)\n"))
  end, "the child to start")
  return child
end

function Child:output()
  return helpers.read_file(self.dir .. "/stdout")
end

function Child:wait_for(pattern)
  return helpers.wait_until(function()
    return self:output():match(pattern), helpers.read_file(self.dir .. "/stderr")
  end, "the child to print " .. pattern)
end

function Child:signal(name)
  if self.pid and not self.result then os.execute(("kill -s %s %d 2>/dev/null"):format(name, self.pid)) end
end

function Child:wait()
  if self.result then return self.result end
  local _, how, code = self.pipe:close()
  local status = how == "signal" and 128 + code or code
  local stderr = helpers.read_file(self.dir .. "/stderr")
  self.result = { status = status, stdout = self:output(), stderr = stderr, pid = self.pid }
  return self.result
end

function process.run(command, options)
  return process.start(command, options):wait()
end

function process.output(command, options)
  local result = process.run(command, options)
  if result.status ~= 0 then
    local name = type(command) == "string" and command or join(command)
    error(("%s ended with status %d:\n%s%s"):format(name, result.status, result.stdout, result.stderr), 2)
  end
  return result.stdout
end

-- Programs that load the module need the preloads: the sanitizers' library and the layer.
function process.with_preloads(options)
  local merged = { env = { LD_PRELOAD = os.getenv("LD_PRELOAD") } }
  for key, value in pairs(options or {}) do
    if key ~= "env" then merged[key] = value end
  end
  for name, value in pairs(options and options.env or {}) do
    merged.env[name] = value
  end
  return merged
end

function process.start_lua(source, options)
  local path = helpers.write_file(helpers.temp_dir() .. "/child.lua", source)
  local command = { "lua5.4", path, table.unpack(options and options.args or {}) }
  return process.start(command, process.with_preloads(options))
end

function process.run_lua(source, options)
  return process.start_lua(source, options):wait()
end

-- Gives the function that ends the load.
function process.take_every_core()
  local spin = ("while :; do :; done & p=$p' '$!; "):rep(3 * tonumber(process.output { "nproc" }))
  local hogs = process.start("trap 'kill $p; exit' TERM; " .. spin .. "echo ready; wait", { timeout = 20 })
  local function stop()
    hogs:signal("TERM")
    hogs:wait()
  end
  helpers.defer(stop)
  hogs:wait_for("ready")
  return stop
end

local function read_proc(pid, name)
  return helpers.read_file(("/proc/%s/%s"):format(pid or "self", name))
end

function process.cpu_seconds(pid)
  if not pid then return os.clock() end
  local user, kernel = read_proc(pid, "stat"):match(".*%) " .. ("%S+ "):rep(11) .. "(%d+) (%d+)")
  return (user + kernel) / 100
end

function process.resident_mib(pid)
  return read_proc(pid, "status"):match("VmRSS:%s*(%d+)") / 1024
end

function process.descriptors(pid)
  local count = 0
  for name in require("lfs").dir(("/proc/%s/fd"):format(pid or "self")) do
    if tonumber(name) then count = count + 1 end
  end
  return count
end

return process
