-- KDE's compositor, an X server on it, and the driver that unlocks Mesa's sources of timing.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"

local PRESENT = [[
local vkp = require "vkpresent"
local setup <close> = assert(vkp.open { width = 200, height = 150, present_mode = ... })
local function present_at(width)
  repeat
    for frame in setup.swapchain:frames { count = 5 } do frame:clear(1, 0, 1) end
  until setup.swapchain:config().extent.width == width
end
present_at(200)
setup.window:set_size(300, 150)
present_at(300)
print(vkp.platform())
]]

local OFFERED = [[
local instance <close> = assert(require("vkpresent").create_instance { offscreen = true })
print(table.concat(instance:gpus()[1].extensions, " "))
]]

describe("on KDE #kde #posix", function()
  for platform, env in pairs { wayland = {}, x11 = helpers.on_xwayland() } do
    for _, mode in ipairs { "fifo", "mailbox" } do
      it(("%s presents on %s, and follows a resize"):format(mode, platform), function()
        local result = process.run_lua(PRESENT, { args = { mode }, env = env })
        assert.same({ 0, platform .. "\n" }, { result.status, result.stdout }, result.stderr)
        assert.same({ width = 300, height = 150 }, layer.last("vkCreateSwapchainKHR").extent)
        assert.is_true(layer.count("vkQueuePresentKHR") >= 10)
      end)
    end
  end

  it("the unlocking driver offers what is named, and no other source", function()
    local sources = { "present_wait", "present_wait2", "present_timing" }
    for _, unlocked in ipairs(sources) do
      local result = process.run_lua(OFFERED, { env = helpers.unlocking(unlocked) })
      assert.equal(0, result.status, result.stderr)
      for _, source in ipairs(sources) do
        assert.equal(source == unlocked, result.stdout:find("_" .. source .. "%s") ~= nil, source)
      end
    end
  end)
end)
