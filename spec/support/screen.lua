-- Windows as seen and moved from outside. For specs tagged #posix (or #x11, for xdotool).
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"

local screen = {}

function screen.id(window)
  return math.type(window) == "integer" and window or window:native().window
end

function screen.xdotool(...)
  return (process.output({ "xdotool", ... }):gsub("\n$", ""))
end

-- The child that it gives ends once the window's program has taken the files.
function screen.drop(window, paths)
  local list = {}
  for index, path in ipairs(paths) do
    list[index] = ("file://%s\r\n"):format(path:gsub("[^%w/.]", function(byte)
      return ("%%%02X"):format(byte:byte())
    end))
  end
  return process.start_lua(
    ('require("process_tricks").drop(%d, %q) io.write "taken"'):format(screen.id(window), table.concat(list))
  )
end

function screen.start_x_server(arguments)
  local server =
    process.start { "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", table.unpack(arguments or {}) }
  helpers.defer(function()
    server:signal("TERM")
    server:wait()
  end)
  return ":" .. server:wait_for("(%d+)\n"), server
end

local function picture(width, height, pixel)
  local shot = { width = width, height = height }
  function shot.pixel(_, x, y)
    assert(x >= 0 and x < width and y >= 0 and y < height, "outside the screenshot")
    return pixel(x, y)
  end
  return shot
end

local function parse_ppm(data)
  local width, height, first = data:match("^P6%s+(%d+)%s+(%d+)%s+255%s()")
  width, height = assert(tonumber(width), "not an 8-bit PPM"), tonumber(height)
  return picture(width, height, function(x, y)
    local at = first + (y * width + x) * 3
    return data:byte(at, at + 2)
  end)
end

local function find_node(node, title)
  if node.pid and node.name == title then return node end
  for _, children in ipairs { node.nodes or {}, node.floating_nodes or {} } do
    for _, child in ipairs(children) do
      local found = find_node(child, title)
      if found then return found end
    end
  end
end

function screen.sway_node(title)
  return find_node(require("dkjson").decode(process.output { "swaymsg", "-t", "get_tree" }), title)
end

local function wayland_shot(title)
  local node = screen.sway_node(title)
  if not node then return nil, "the compositor shows no window called " .. title end
  local outer, inner = node.rect, node.window_rect
  local area = ("%d,%d %dx%d"):format(outer.x + inner.x, outer.y + inner.y, inner.width, inner.height)
  return parse_ppm(process.output { "grim", "-t", "ppm", "-g", area, "-" })
end

local function x11_shot(id)
  local result = process.run { "import", "-silent", "-window", id, "-depth", "8", "ppm:-" }
  if result.status ~= 0 then return nil, result.stderr end
  return parse_ppm(result.stdout)
end

-- mutter does not tell where a window is, but it is set to put a lone one in the middle.
local function gnome_shot(window)
  local desktop = screen.desktop()
  local width, height = window:framebuffer_size()
  local left, top = desktop.width // 2 - width // 2, desktop.height // 2 - height // 2
  return picture(width, height, function(x, y)
    return desktop:pixel(left + x, top + y)
  end)
end

function screen.desktop()
  local command = { "import", "-silent", "-window", "root", "-depth", "8", "ppm:-" }
  return parse_ppm(process.output(command, { env = { DISPLAY = os.getenv("VKPRESENT_SPEC_SCREEN") } }))
end

function screen.shot(window)
  if helpers.is_gnome then return gnome_shot(window) end
  if not helpers.is_wayland then return x11_shot(screen.id(window)) end
  return wayland_shot(type(window) == "string" and window or window:options().title)
end

function screen.is_color(shot, x, y, r, g, b)
  local shown = { shot:pixel(x, y) }
  for channel, wanted in ipairs { r, g, b } do
    if math.abs(shown[channel] - wanted * 255) > 1.5 then
      return false,
        ("pixel %d,%d of %dx%d is %d,%d,%d"):format(x, y, shot.width, shot.height, table.unpack(shown))
    end
  end
  return true
end

function screen.wait_for(window, accept, draw)
  return helpers.wait_until(function()
    if draw then draw() end
    local shot, detail = screen.shot(window)
    if not shot then return nil, detail end
    local accepted, why_not = accept(shot)
    return accepted and shot, why_not
  end, "the picture")
end

-- sway refuses to run as root.
function screen.start_sway()
  local folder = helpers.temp_dir()
  helpers.write_file(folder .. "/config", helpers.read_file("scripts/lib/sway.conf"))
  local env = { XDG_RUNTIME_DIR = folder, WAYLAND_DISPLAY = false, SWAYSOCK = folder .. "/ipc" }
  local command = [[
    test "$(id -u)" = 0 && chown -R nobody . && as="setpriv --reuid=nobody --regid=nogroup --clear-groups"
    WLR_BACKENDS=headless WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 exec $as sway --config config]]
  process.start(command, { env = env, cwd = folder })
  helpers.wait_until(function()
    return process.run({ "swaymsg", "-t", "get_outputs" }, { env = env }).status == 0
  end, "sway")
  env.WAYLAND_DISPLAY = "wayland-1"
  return env
end

function screen.start_weston()
  local env = { XDG_RUNTIME_DIR = helpers.temp_dir(), WAYLAND_DISPLAY = "weston" }
  local weston = process.start(
    "exec weston --backend=headless-backend.so --use-pixman --socket=weston --scale=2 --no-config 2>&1",
    { env = env }
  )
  helpers.defer(function()
    weston:signal("TERM")
    weston:wait()
  end)
  weston:wait_for("launching") -- its shell, which comes after the socket
  return weston, env
end

return screen
