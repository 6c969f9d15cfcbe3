-- What `vkpresent show` can show: the patterns, a PNG, or a shader that follows its file.

local options = require "vkpresent.util.options"
local read_file = require("vkpresent.core").internal.read_file
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local pictures = { PATTERNS = text.sorted_keys(vkp.patterns) }

---@class vkpresent.cli.Picture
---@field name string
---@field draw fun(frame: vkpresent.Frame, seconds: number): true?, string?, string?
---@field prepare? fun(device: vkpresent.Device): true?, string? must succeed before the first `draw`
---@field release? fun() destroys what `prepare` made

-- Both black and white can be read on these greys.
local CHECKS, CHECK_SIDE = { "\176\176\176\255", "\144\144\144\255" }, 12

-- A picture that is enlarged this much is an icon or pixel art, and keeps its edges.
local BLOCKY_SCALE = 4

---@param columns integer
---@param rows integer
---@return vkpresent.Image
local function checkerboard(columns, rows)
  local long_row, parts = table.concat(CHECKS):rep(columns // 2 + 1), {}
  for row = 1, rows do
    parts[row] = long_row:sub(row % 2 * 4 + 1, (row % 2 + columns) * 4)
  end
  return { width = columns, height = rows, data = table.concat(parts) }
end

---An image in the middle, as large as fits without changing its shape, over checks that reveal transparency.
---@param image vkpresent.Image
---@return function draw, function prepare, function release
local function fitted(image)
  local texture, checks

  local function prepare(device)
    local message, code
    texture, message, code = device:create_texture(image)
    if code == "unsupported" then
      terminal.complain(message .. "; showing its nearest pixels instead")
      return true
    end
    if texture then
      checks, message = device:create_texture(checkerboard(1, 1))
    end
    return checks and true, message
  end

  local function draw(frame)
    local width, height = frame:size()
    local scale = math.min(width / image.width, height / image.height)
    local w = math.max(math.floor(image.width * scale + 0.5), 1)
    local h = math.max(math.floor(image.height * scale + 0.5), 1)
    local x, y = (width - w) // 2, (height - h) // 2
    if texture then
      local columns, rows = w // CHECK_SIDE + 1, h // CHECK_SIDE + 1
      local had_columns, had_rows = checks:size()
      if had_columns ~= columns or had_rows ~= rows then checks:update(checkerboard(columns, rows)) end
      frame:draw(checks, x, y, w, h, "nearest")
      if frame:draw(texture, x, y, w, h, scale < BLOCKY_SCALE and "smooth" or "nearest") then return true end
    end
    return frame:blit(image, x, y, w, h) -- a swapchain may allow only this
  end

  local function release()
    if texture then texture:destroy() end
    if checks then checks:destroy() end
  end

  return draw, prepare, release
end

local LOOK_INTERVAL, MOST_READ = 0.1, 1 << 20

---@param path string
---@return string? source, string? message
local function read_source(path)
  local source, reason = read_file(path, MOST_READ)
  return source, reason and ("cannot read %s: %s"):format(vkp.printable(path), reason)
end

---A shader that is compiled again when its file has changed. After a mistake the last good one runs on.
---@param path string
---@param source string
---@return function draw, function prepare, function release
local function watched(path, source)
  local shader, last_read, last_look = nil, source, vkp.time()

  local function compile(device)
    local survived, fresh, message = pcall(device.create_shader, device, source)
    if not survived and fresh:find("interrupted!$") then error(fresh, 0) end
    if not (survived and fresh) then return nil, ("%s: %s"):format(vkp.printable(path), message or fresh) end
    if shader then shader:destroy() end
    shader = fresh
    return true
  end

  -- An editor's saving has steps, in which the file is missing or partial. So a change must be read twice.
  local function look()
    local now_read = read_source(path)
    if now_read and now_read == last_read and now_read ~= source then
      source = now_read
      local compiled, message = compile(shader:device())
      if compiled then io.stderr:write("reloaded ", vkp.printable(path), "\n") end
      if message then terminal.complain(message) end
    end
    last_read, last_look = now_read, vkp.time()
  end

  local function draw(frame, seconds)
    if vkp.time() - last_look >= LOOK_INTERVAL then look() end
    return frame:shade(shader, seconds)
  end

  local function release()
    if shader then shader:destroy() end
  end

  return draw, compile, release
end

---@param path string
---@return vkpresent.cli.Picture? picture, string? message, string? code
function pictures.load(path)
  local is_shader = path:find("%.[Gg][Ll][Ss][Ll]$") or path:find("%.frag$")
  local contents, message, code = (is_shader and read_source or vkp.load_png)(path)
  if not contents then return nil, message, code end
  local picture = { name = vkp.printable(path:match("^.*[/\\](.*)") or path) }
  if is_shader then
    picture.draw, picture.prepare, picture.release = watched(path, contents)
  else
    picture.draw, picture.prepare, picture.release = fitted(contents)
  end
  return picture
end

---The pictures that a key cycles through, and which of them was asked for.
---@param wanted string a pattern or a file
---@return vkpresent.cli.Picture[]? pictures, integer|string index_or_message, string? code
function pictures.find(wanted)
  local found, first = {}, nil
  for index, name in ipairs(pictures.PATTERNS) do
    found[index] = { name = name, draw = vkp.patterns[name] }
    if name == wanted then first = index end
  end
  if first then return found, first end
  local picture, message, code = pictures.load(wanted)
  if code == "io" and not wanted:find("[./\\]") then
    local hint = options.suggestion(wanted, pictures.PATTERNS)
    hint = hint == "" and " (the patterns are " .. table.concat(pictures.PATTERNS, ", ") .. ")" or hint
    return nil, ("'%s' is neither a pattern nor a file%s"):format(wanted, hint), "misuse"
  end
  if not picture then return nil, message end
  found[#found + 1] = picture
  return found, #found
end

return pictures
