-- What the module does to the whole process, and a host that declines it.
local desktop = require "spec.window.desktop"
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"

local header = helpers.read_file("src/include/vkpresent.h")

local function effect(name)
  return tonumber(header:match("VKPRESENT_" .. name .. " = (%w+)"))
end

-- What a child must leave alone, and an unloaded module's libraries, would count as leaked.
local function run_in_host(declined, source, env)
  local script = ('local DECLINED = %d host.decline(DECLINED) tricks = require "process_tricks" %s'):format(
    declined,
    source
  )
  local command =
    { helpers.build .. "/spec/host", helpers.write_file(helpers.temp_dir() .. "/script", script) }
  env = env or {}
  env.ASAN_OPTIONS = "detect_leaks=0"
  return process.output(command, process.with_preloads { env = env })
end

local IN_FORKED_CHILD = [[
  io.stdout:setvbuf "no"
  tricks.add_exit_handler()
  local instance = assert(require("vkpresent").create_instance { offscreen = true })
  local child = tricks.fork()
  if child == 0 then print(instance:is_alive()) os.exit(0) end
  tricks.wait(child)
  print "parent"
]]

describe("a host that declines an effect #posix", function()
  -- Each prints `usual`, unless its effect is declined. Validation's threads would hold a child's exit up.
  for _, case in ipairs {
    {
      "STANDARD_DESCRIPTORS",
      'tricks.close_standard_input() require "vkpresent" print(require("lfs").symlinkattributes("/proc/self/fd/0", "target") or "closed")',
      usual = "/dev/null\n",
      declined = "closed\n",
    },
    {
      "SIGPIPE_HANDLER #x11",
      'tricks.reset_sigpipe() assert(require("vkpresent").platform()) print(tricks.has_sigpipe_handler())',
      usual = "true\n",
      declined = "false\n",
    },
    {
      "FORK_HANDLERS",
      IN_FORKED_CHILD,
      usual = "false\nexit handler\nparent\nexit handler\n",
      declined = "true\nexit handler\nparent\nexit handler\n",
    },
    {
      "EXIT_HANDLERS",
      IN_FORKED_CHILD,
      needs = "FORK_HANDLERS",
      usual = "false\nparent\nexit handler\n",
      declined = "false\nexit handler\nparent\nexit handler\n",
    },
    {
      "PINNING",
      [[
        local state = host.new_state()
        assert(state:run(('host.decline(%d) require "vkpresent"'):format(DECLINED)))
        state:close()
        print(io.open("/proc/self/maps"):read("a"):find("vkpresent/core.so", 1, true) ~= nil)
      ]],
      usual = "true\n",
      declined = "false\n",
    },
  } do
    it("is spared that one, and no other: " .. case[1], function()
      local bit, env = effect(case[1]:match("[%u_]+")), { VK_INSTANCE_LAYERS = false }
      assert.equal(
        case.usual,
        run_in_host(effect "ALL_EFFECTS" & ~bit & ~(case.needs and effect(case.needs) or 0), case[2], env)
      )
      assert.equal(case.declined, run_in_host(bit, case[2], env))
    end)
  end

  it(
    "keeps a killed manager's mark on the root window, and is told why there is no display #managers",
    function()
      local stage = desktop.start("openbox")
      stage.manager:signal("KILL")
      stage.manager:wait()
      local source = 'print(require("vkpresent").platform())'
      assert.matches(
        "killed window manager.*no_display",
        run_in_host(effect "X11_ROOT_PROPERTY", source, stage.env)
      )
      assert.matches(
        "window id",
        process.output({ "xprop", "-root", "_NET_SUPPORTING_WM_CHECK" }, { env = stage.env })
      )
    end
  )

  it("still presents when it declines them all", function()
    local source = [[
      local setup <close> = assert(require("vkpresent").open { width = 160, height = 120 })
      for frame in setup.swapchain:frames { count = 3 } do frame:clear(0, 0, 1) end
      print(setup.swapchain:stats().frames)
      setup:destroy()
      os.exit(0)
    ]]
    assert.equal("3\n", run_in_host(effect "ALL_EFFECTS", source))
  end)

  it("too late gets an error", function()
    assert.matches(
      "before vkpresent is loaded",
      run_in_host(0, 'require "vkpresent" print(pcall(host.decline, 1))')
    )
  end)
end)
