-- Small tools for specs: see README.md.
local system = require "system"

local helpers = {}
local clean_ups = {}

helpers.is_windows = package.config:sub(1, 1) == "\\"
helpers.is_gnome = os.getenv("VKPRESENT_SPEC_MODE") == "gnome"
helpers.is_kde = os.getenv("VKPRESENT_SPEC_MODE") == "kde"
helpers.is_wayland = os.getenv("VKPRESENT_SPEC_MODE") == "wayland" or helpers.is_gnome or helpers.is_kde
helpers.is_swiftshader = os.getenv("VKPRESENT_SPEC_MODE") == "swiftshader"
helpers.is_sanitized = os.getenv("VKPRESENT_SPEC_MODE") == "sanitize"
helpers.build = os.getenv("VKPRESENT_BUILD")
helpers.sleep = system.sleep

-- On KDE: the environment of a child whose driver has these of Mesa's sources of timing. See unlock.c.
function helpers.unlocking(sources, env)
  env = env or {}
  env.VKPRESENT_UNLOCK, env.VK_DRIVER_FILES = sources, helpers.build .. "/spec/unlock.json"
  return env
end

-- Validation 1.4.341 reports a race where Vulkan allows vkWaitForPresent2KHR on a second thread
-- (Vulkan-ValidationLayers 13167), so such a child goes without that one check.
function helpers.for_present_wait2(env)
  env = env or {}
  env.VK_LAYER_THREAD_SAFETY = "0"
  return env
end

-- On KDE: the environment of a child that takes X11.
function helpers.on_xwayland()
  return { DISPLAY = os.getenv("VKPRESENT_SPEC_XWAYLAND"), WAYLAND_DISPLAY = false, XDG_SESSION_TYPE = "x11" }
end

function helpers.defer(action)
  clean_ups[#clean_ups + 1] = action
end

function helpers.clean_up()
  while #clean_ups > 0 do
    table.remove(clean_ups)()
  end
end

-- A finalizer can release more garbage, and a finalized object's memory goes only in the next cycle.
function helpers.collect()
  collectgarbage()
  collectgarbage()
end

function helpers.wait_until(condition, what, seconds)
  local deadline = system.monotime() + (seconds or 20)
  while true do
    local value, detail = condition()
    if value then return value end
    if system.monotime() > deadline then
      error(
        ("gave up waiting for %s%s"):format(what or "a condition", detail and ": " .. tostring(detail) or ""),
        2
      )
    end
    system.sleep(0.005)
  end
end

function helpers.read_file(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function helpers.write_file(path, text)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
  return path
end

local function remove_tree(path)
  local lfs = require "lfs"
  if lfs.symlinkattributes(path, "mode") ~= "directory" then return os.remove(path) end
  for name in lfs.dir(path) do
    if name ~= "." and name ~= ".." then remove_tree(path .. "/" .. name) end
  end
  return lfs.rmdir(path)
end

local directories = 0

function helpers.temp_dir()
  directories = directories + 1
  local path = ("%s.%d"):format(os.getenv("VKPRESENT_LAYER_CHANNEL"), directories)
  assert(require("lfs").mkdir(path))
  helpers.defer(function()
    remove_tree(path)
  end)
  return path
end

function helpers.contains(list, wanted)
  for _, value in ipairs(list) do
    if value == wanted then return true end
  end
  return false
end

function helpers.pluck(list, key)
  local values = {}
  for position, item in ipairs(list) do
    values[position] = item[key]
  end
  return values
end

function helpers.files_under(folder, suffix, found)
  local lfs = require "lfs"
  found = found or {}
  for name in lfs.dir(folder) do
    local path = folder .. "/" .. name
    if not name:find("^%.") and lfs.attributes(path, "mode") == "directory" then
      helpers.files_under(path, suffix, found)
    elseif name:sub(-#suffix) == suffix then
      found[#found + 1] = path
    end
  end
  table.sort(found)
  return found
end

return helpers
