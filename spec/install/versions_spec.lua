-- Other versions of Lua than the module's own, and other ways to start the specs than scripts/test.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local terminal = require "spec.cli.terminal"
local vkp = require "vkpresent"

local function refusal(interpreter)
  local result = process.run { interpreter, "-e", 'require "vkpresent"' }
  assert.equal(1, result.status, result.stderr)
  return result.stderr
end

describe("require #posix", function()
  it("names both versions in a Lua that is too old", function()
    assert.matches("needs Lua 5.4 or 5.5, and this is Lua 5.3", refusal "lua5.3", 1, true)
  end)

  it("names both versions in a Lua that the module was not built for #newest", function()
    assert.matches("built for Lua 5.5, and this is Lua 5.4", refusal "/usr/bin/lua5.4", 1, true)
  end)
end)

describe("scripts/test newest #newest #posix", function()
  it("runs the specs and their children on Lua 5.5", function()
    assert.same({ "Lua 5.5", "Lua 5.5\n" }, { _VERSION, process.run_lua("print(_VERSION)").stdout })
  end)

  it("has the newest loader, driver, validation and GLFW", function()
    local setup <close> = assert(vkp.open { width = 64, height = 48 })
    assert.same(
      { "1.4", "1.4" },
      { vkp.system().api_version:sub(1, 3), setup.device:gpu().api_version:sub(1, 3) }
    )
    local maps = helpers.read_file("/proc/self/maps")
    for _, library in ipairs { "libglfw.so.3.5", "libVkLayer_khronos_validation.so" } do
      assert.matches(os.getenv("VKPRESENT_SPEC_NEWEST") .. "/lib/" .. library, maps, 1, true)
    end
  end)
end)

describe("a prompt that loads readline privately #newest #posix", function()
  local OPEN = 'vkp = require "vkpresent" s = assert(vkp.open { width = 64, height = 48 }) '
  local LIVE = "print(s.swapchain:live(vkp.patterns.bars, { fps = 200 }))"

  local function start(script, library)
    local path = helpers.write_file(helpers.temp_dir() .. "/script.lua", script)
    return terminal.prompt { helpers.build .. "/spec/plain_lua", path, library }
  end

  for when, parts in pairs { ["at it"] = { "", OPEN .. LIVE }, ["before it starts"] = { OPEN .. LIVE, "" } } do
    it("draws what live was given " .. when, function()
      local session = start(parts[1], "libreadline.so.8")
      session:type(parts[2] .. "\n")
      helpers.wait_until(function()
        return layer.count("vkQueuePresentKHR") > 10
      end, "live frames")
      session:type("\4")
      assert.equal(0, session:wait().status)
    end)
  end

  it("refuses live if it could not load it, though we could", function()
    local session = start(OPEN, "libmissing.so")
    session:type(LIVE .. "\n")
    session:expect("unsupported")
    session:type("\4")
    assert.equal(0, session:wait().status)
  end)
end)

describe("busted by itself #posix", function()
  it("says to use scripts/test, also after the README's eval", function()
    local eval = assert(helpers.read_file("README.md"):match '\n(eval ".-%)")')
    local env =
      { VKPRESENT_LAYER_CHANNEL = false, LUA_PATH = false, LUA_CPATH = false, PATH = "/usr/bin:/bin" }
    local result = process.run(eval .. " && busted", { env = env })
    assert.equal(1, result.status)
    assert.matches("Run scripts/test", result.stderr)
  end)
end)
