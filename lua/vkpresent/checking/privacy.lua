-- Taking the user's name, the host's name and the home folder out of text that is not ours.

local core = require "vkpresent.core"
local text = require "vkpresent.util.text"

local privacy = {}

local IS_WINDOWS = package.config:sub(1, 1) == "\\"

---@param ... string a command
---@return string?
local function answer_of(...)
  -- The name of a file is added as the last word, which the shell takes for its own name.
  local result = not IS_WINDOWS and core.internal.run_tool({ "sh", "-c", ... }, "", 2)
  return result and result.status == 0 and result.printed:match("^%S+") or nil
end

---@return { [1]: string, [2]: string }[] secrets each with what takes its place; the longest first
local function find_secrets()
  local secrets = {}
  local function add(secret, replacement)
    if secret and secret:find("[^/\\]") then secrets[#secrets + 1] = { text.lower(secret), replacement } end
  end
  local function add_host(name)
    add(name, "HOST")
    add(name and name:match("^%a[^.]*"), "HOST")
  end
  for _, name in ipairs { "HOME", "USERPROFILE" } do
    local home = (os.getenv(name) or ""):gsub("[/\\]+$", "")
    add(home, "~")
    add(home:gsub("\\", "/"), "~")
  end
  for _, name in ipairs { "USER", "LOGNAME", "USERNAME", "SUDO_USER" } do
    add(os.getenv(name), "USER")
  end
  add(answer_of("id -un"), "USER")
  add_host(answer_of("uname -n"))
  add_host(os.getenv("HOSTNAME"))
  add_host(os.getenv("COMPUTERNAME"))
  add_host((os.getenv("DISPLAY") or ""):match("^([^/]+):"))
  table.sort(secrets, function(a, b)
    return #a[1] > #b[1]
  end)
  return secrets
end

---Replaces each whole `secret`, in any letter case.
---@param words string
---@param secret string in lower case
---@param replacement string
---@return string
local function replace(words, secret, replacement)
  local lower, parts, copied = text.lower(words), {}, 0
  local first = lower:find(secret, 1, true)
  while first do
    local last = first + #secret - 1
    local runs_on = lower:find("^%w", last + 1) or first > 1 and lower:find("^%w%w", first - 1)
    if first > copied and not runs_on then
      parts[#parts + 1], copied = words:sub(copied + 1, first - 1) .. replacement, last
    end
    first = lower:find(secret, first + 1, true)
  end
  return table.concat(parts) .. words:sub(copied + 1)
end

-- The other strings of an outcome are names of Vulkan's or ours, which a user called "fifo" must not spoil.
local HOLDS_FREE_TEXT = { message = true, printed = true, variables = true, reasons = true, monitors = true }

---Gives a function that cleans a table in place.
---@return fun(value: any): any
function privacy.cleaner()
  local secrets = find_secrets()
  local function clean(value, is_free)
    if type(value) == "table" then
      for key, inner in pairs(value) do
        value[key] = clean(inner, is_free or HOLDS_FREE_TEXT[key])
      end
    end
    if not is_free or type(value) ~= "string" then return value end
    -- Lua shortens a long path from the front, which can leave part of a name.
    value = value:gsub("%.%.%.[^\n:]*[/\\]([^/\\:]+%.lua)", "%1")
    for _, secret in ipairs(secrets) do
      value = replace(value, secret[1], secret[2])
    end
    return value
  end
  return clean
end

return privacy
