-- An X server with a window manager of the spec's choice, and scripts that play on it.
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"
local screen = require "spec.support.screen"

local desktop = {}
local Desktop = {}
Desktop.__index = Desktop

-- Their rules keep a window called "away" on another workspace, and openbox's start "iconic" minimised.
local MANAGERS = {
  openbox = {
    command = "exec openbox --sm-disable --config-file config --startup 'touch ready'",
    config = [[<openbox_config xmlns="http://openbox.org/3.4/rc">
      <desktops><number>2</number></desktops> <theme><animateIconify>no</animateIconify></theme>
      <applications>
        <application title="away"><desktop>2</desktop></application>
        <application title="iconic"><iconic>yes</iconic></application>
      </applications></openbox_config>]],
  },
  i3 = {
    command = "exec i3 -c config",
    config = '# i3 config file (v4)\nassign [title="away"] 2\nexec --no-startup-id touch ready\n',
  },
  mutter = {
    command = "(until wmctrl -m; do sleep 0.1; test -e config || exit; done; touch ready) & exec mutter --x11 --sm-disable",
  },
}

-- What every scene may use. `await` draws while it waits, if there is a setup.
local PRELUDE = [[
  vkp = require "vkpresent"
  io.stdout:setvbuf "no"
  function outside(command, ...)
    local pipe <close> = io.popen("exec env -u LD_PRELOAD " .. command:format(...))
    return pipe:read "a"
  end
  function await(what, condition)
    local deadline = vkp.time() + 20
    while not condition() do
      assert(vkp.time() < deadline, "gave up waiting for " .. what)
      vkp.poll(0.01)
      local frame = setup and setup.swapchain:acquire(0)
      if frame then frame:clear(0, 0, 1) frame:present() end
    end
  end
  function has_event(window, type)
    for event in window:events() do
      if event.type == type then return true end
    end
  end
  function id(window) return window:native().window end
]]

function Desktop:start_manager(name)
  local folder = helpers.temp_dir()
  helpers.write_file(folder .. "/config", MANAGERS[name].config or "")
  local env =
    { DISPLAY = self.env.DISPLAY, WAYLAND_DISPLAY = false, XDG_SESSION_TYPE = "x11", NO_AT_BRIDGE = 1 }
  env.DBUS_SESSION_BUS_ADDRESS, env.GSETTINGS_BACKEND = "disabled:", "memory"
  env.HOME, env.XDG_RUNTIME_DIR, env.XDG_CONFIG_HOME, env.XDG_CACHE_HOME = folder, folder, folder, folder
  self.manager = process.start(MANAGERS[name].command, { cwd = folder, env = env, timeout = 120 })
  helpers.wait_until(function()
    return os.rename(folder .. "/ready", folder .. "/ready")
  end, name .. " to start", 60)
end

function desktop.start(manager)
  local display, server = screen.start_x_server { "-screen", 0, "640x480x24" }
  local env = { DISPLAY = display, WAYLAND_DISPLAY = false, VKPRESENT_PLATFORM = "x11" }
  local self = setmetatable({ env = env, server = server }, Desktop)
  if manager then self:start_manager(manager) end
  return self
end

function Desktop:start_scene(scene)
  return process.start_lua(PRELUDE .. scene, { env = self.env, timeout = 120 })
end

-- Gives what the scene printed.
function desktop.finish(child)
  local result = child:wait()
  assert(result.status == 0, ("status %d:\n%s%s"):format(result.status, result.stdout, result.stderr))
  return result.stdout
end

function Desktop:play(scene)
  return desktop.finish(self:start_scene(scene))
end

return desktop
