-- Steers the test layer and reads its log: see README.md. Both go through files, so that child processes and
-- a Windows interpreter under Wine can use the layer as well.
local encode_fakes = require "spec.support.fakes"
local texel = require "spec.support.texels"
local vulkan = require "spec.support.vulkan"

local channel = assert(os.getenv("VKPRESENT_LAYER_CHANNEL"), "run the specs with scripts/test")
local layer = {}
local calls, messages, alive, excuses, log_position = {}, {}, {}, {}, 0

local function write_file(suffix, mode, text)
  local file <close> = assert(io.open(channel .. suffix, mode))
  assert(file:write(text))
end

local function send(...)
  write_file(".commands", "ab", table.concat({ ... }, "\t") .. "\n")
end

-- Under Wine there are no children, so every line of the log is ours.
local own_pid = package.config:sub(1, 1) == "/" and io.lines("/proc/self/stat", "n")() or nil

local function is_ours(entry)
  return not own_pid or entry.pid == own_pid
end

local function name_each(kind, numbers)
  for position, number in ipairs(numbers or {}) do
    numbers[position] = vulkan.name(kind, number)
  end
end

local NAMED_FIELDS = {
  result = "result",
  format = "format",
  color_space = "color_space",
  present_mode = "present_mode",
  sharing = "sharing",
  pre_transform = "transform",
  composite_alpha = "composite_alpha",
  old_layout = "layout",
  new_layout = "layout",
}

local function name_numbers(entry)
  for key, value in pairs(entry) do
    if NAMED_FIELDS[key] then entry[key] = vulkan.name(NAMED_FIELDS[key], value) end
  end
  if entry.usage then entry.usage = vulkan.flags("usage", entry.usage) end
  if entry.api_version then entry.api_version = vulkan.version_text(entry.api_version) end
  name_each("present_mode", entry.present_modes)
  name_each("format", entry.view_formats)
  name_each("feature", entry.features)
  for _, barrier in ipairs(entry.barriers or {}) do
    name_numbers(barrier)
  end
end

local function take_in(entry)
  if entry.name == "message" then
    messages[#messages + 1] = entry
    return
  end
  name_numbers(entry)
  calls[#calls + 1] = entry
  local type = entry.created or entry.destroyed
  if type then alive[("%d %s %x"):format(entry.pid, type, entry.handle)] = entry.created and entry or nil end
end

local function read_log()
  local file <close> = assert(io.open(channel .. ".log", "rb"))
  local size = file:seek("end") -- A child may write faster than we read.
  file:seek("set", log_position)
  for line in file:lines("L") do
    if log_position >= size or line:sub(-1) ~= "\n" then break end
    log_position = log_position + #line
    take_in(assert(load("return " .. line, line, "t", { inf = math.huge, nan = 0 / 0 }))())
  end
end

function layer.fake(fakes, when)
  for _, command in ipairs(encode_fakes(fakes)) do
    if when then
      send("at", when.at, (when.nth or 1) - 1, command)
    else
      send(command)
    end
  end
end

function layer.fail(name, result, when)
  when = when or {}
  local times = when.times == math.huge and -1 or when.times or 1
  send("fail", name, vulkan.number("result", result), (when.nth or 1) - 1, times, when.surface or 0)
end

function layer.heal()
  send("heal")
end

function layer.calls(...)
  read_log()
  local wanted, found = {}, {}
  for _, name in ipairs { ... } do
    wanted[name] = true
  end
  for _, call in ipairs(calls) do
    if not next(wanted) or wanted[call.name] then found[#found + 1] = call end
  end
  return found
end

function layer.count(...)
  return #layer.calls(...)
end

function layer.last(...)
  return table.remove(layer.calls(...))
end

function layer.clear_calls()
  read_log()
  calls = {}
end

function layer.live(pid)
  read_log()
  local counts = {}
  for _, entry in pairs(alive) do
    if pid == entry.pid or not pid and is_ours(entry) then
      counts[entry.created] = (counts[entry.created] or 0) + 1
    end
  end
  return counts
end

function layer.excuse(id)
  excuses[#excuses + 1] = id
end

local function is_excused(message)
  for _, id in ipairs(excuses) do
    if message.id:find(id, 1, true) then return true end
  end
  return false
end

function layer.take_messages()
  read_log()
  local taken = {}
  for _, message in ipairs(messages) do
    if not is_excused(message) then taken[#taken + 1] = { id = message.id, text = message.text } end
  end
  messages = {}
  return taken
end

function layer.presented()
  local file <close> = assert(io.open(channel .. ".image", "rb"), "nothing was presented with capture = true")
  local format, color_space, width, height, row_pitch = file:read("n", "n", "n", "n", "n", "l")
  local data = file:read("a")
  local image = { width = width, height = height }
  image.format, image.color_space = vulkan.name("format", format), vulkan.name("color_space", color_space)
  function image.texel(_, x, y)
    assert(x >= 0 and x < width and y >= 0 and y < height, "outside the image")
    return texel(image.format, data, row_pitch, x, y)
  end
  return image
end

-- Messages and live objects stay, so that a reset in mid-spec hides nothing from the harness.
function layer.reset()
  send("reset")
  layer.clear_calls()
  os.remove(channel .. ".image")
end

-- The rest is for the harness.

function layer.begin_spec()
  layer.reset()
  write_file(".log", "wb", "")
  messages, alive, excuses, log_position = {}, {}, {}, 0
end

function layer.open_channel()
  write_file(".commands", "wb", "")
  write_file(".log", "wb", "")
end

function layer.close_channel()
  for _, suffix in ipairs { ".commands", ".log", ".image" } do
    os.remove(channel .. suffix)
  end
end

return layer
