local layer = require "spec.support.layer"
local process = require "spec.support.process"
local tools = require "spec.choosing.tools"

local function trace_of(source)
  local result = process.run_lua('local vkp = require "vkpresent" ' .. source)
  assert.equal(0, result.status, result.stderr)
  return result.stderr
end

describe("vkp.trace #posix", function()
  it(
    "has each creation and destruction that the driver meets, in order, with its handle and a name that help knows",
    function()
      local trace = trace_of [[
      vkp.trace(true)
      local s <close> = assert(vkp.open { width = 160, height = 120 })
      local texture = assert(s.device:create_texture { width = 1, height = 1, data = "abcd" })
      for frame in s.swapchain:frames { count = 2 } do frame:draw(texture, 0, 0, 9, 9) frame:text("a", 0, 0) end
      assert(s.swapchain:recreate())
    ]]
      local at, seen = 1, 0
      for _, call in ipairs(layer.calls()) do
        if (call.created or call.destroyed) and call.handle and call.handle ~= 0 then
          at =
            assert(select(2, trace:find(("%s%%([^\n]*0x%x"):format(call.name, call.handle), at)), call.name)
          seen = seen + 1
        end
      end
      assert.is_true(seen > 40)
      for name in trace:gmatch "%f[%w]([vg][kl]%w+)%(" do
        assert.matches("^For " .. name, tostring(require("vkpresent").help(name)))
      end
    end
  )

  it("spells arguments and results as Vulkan does, failures too, and keeps a title harmless", function()
    layer.fake {
      queue_families = { { "graphics" }, { "transfer", present = true } },
      present_modes = { "fifo" },
    }
    layer.fail("vkCreateSwapchainKHR", "out_of_device_memory", { nth = 2 })
    tools.mentions(
      trace_of [[
        vkp.trace(true)
        local s <close> = assert(vkp.open { width = 160, height = 120, title = "%s\27[2J" })
        s.swapchain:recreate()
      ]],
      "glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API)\n",
      "glfwCreateWindow(160, 120, '%s\\x1B[2J', NULL, NULL) -> 0x",
      "{ queueFlags = VK_QUEUE_TRANSFER_BIT, queueCount = 1 }",
      ") -> VK_SUCCESS, VK_FALSE\n",
      "fetched = 1: VK_PRESENT_MODE_FIFO_KHR\n",
      "imageExtent = { 160, 120 }",
      "imageSharingMode = VK_SHARING_MODE_CONCURRENT, pQueueFamilyIndices = { 0, 1 }",
      "oldSwapchain = VK_NULL_HANDLE }) -> VK_SUCCESS, 0x",
      "}) -> VK_ERROR_OUT_OF_DEVICE_MEMORY\n"
    )
  end)

  it("is silent while it is off and in ordinary frames, and reaches objects from before it was on", function()
    local trace = trace_of [[
      local s = assert(vkp.open { width = 160, height = 120, present_mode = "fifo", timing = true })
      local function draw() for frame in s.swapchain:frames { count = 12 } do frame:clear(0, 0, 1) end end
      draw() draw()
      vkp.trace(true)
      draw()
      io.stderr:write "frames\n"
      s.swapchain:destroy()
      vkp.trace(false)
      s:destroy()
    ]]
    assert.matches("^frames\n.*vkDestroySwapchainKHR", trace)
    assert.not_matches("vkDestroyDevice", trace)
  end)
end)
