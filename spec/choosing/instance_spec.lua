local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local has, lacks, refused = tools.has, tools.lacks, tools.refused
local VALIDATION = "VK_LAYER_KHRONOS_validation"

describe("vkp.system", function()
  it("describes the loader without creating an instance", function()
    local system = assert(vkp.system())
    assert.matches("^1%.%d+$", system.api_version)
    has(system.extensions, "VK_KHR_surface")
    assert.same({}, layer.live())
    assert.equal(system.api_version, tools.instance():api_version())
  end)

  it("follows the loader #posix", function()
    layer.fake { loader_version = "1.1", without_instance_extensions = { "VK_EXT_debug_report" } }
    local system = assert(vkp.system())
    assert.equal("1.1", system.api_version)
    has(system.layers, VALIDATION)
    lacks(system.extensions, "VK_EXT_debug_report")
  end)

  it("lists every extension of a loader that has very many #posix", function()
    local added = {}
    for number = 1, 100 do
      added[number] = "VK_EXT_number_" .. number
    end
    layer.fake { instance_extensions = added }
    has(assert(vkp.system()).extensions, table.unpack(added))
  end)
end)

describe("vkp.required_extensions", function()
  it("names what the window system needs, which an instance has by default", function()
    local required = assert(vkp.required_extensions())
    local pattern = ({ x11 = "^VK_KHR_x%a+_surface$", wayland = "wayland", win32 = "win32" })[vkp.platform()]
    assert.same({ 2, "VK_KHR_surface" }, { #required, required[1] })
    assert.matches(pattern, required[2])
    has(tools.instance():extensions(), table.unpack(required))
  end)
end)

describe("create_instance", function()
  it("passes on the name, version and extensions, and reports what was enabled", function()
    local instance = tools.instance {
      app_name = "Ångström",
      api_version = "1.1",
      extensions = { "VK_KHR_device_group_creation", "VK_KHR_surface" },
      optional_extensions = { "VK_KHR_external_fence_capabilities", "VK_EXT_absent" },
    }
    local call = layer.last "vkCreateInstance"
    assert.same({ "Ångström", "1.1", "1.1" }, { call.app_name, call.api_version, instance:api_version() })
    has(call.extensions, "VK_KHR_device_group_creation", "VK_KHR_external_fence_capabilities")
    lacks(instance:extensions(), "VK_EXT_absent")
    assert.equal(#call.extensions, #instance:extensions())
    assert.same({}, instance:layers())
  end)

  it("enables no surface extension when offscreen, and says so to a surface", function()
    local instance = tools.instance { offscreen = true }
    assert.is_nil(table.concat(layer.last("vkCreateInstance").extensions):find "surface")
    assert.is_true(assert(instance:create_device()):queue("graphics"):wait_idle())
    local window <close> = assert(vkp.create_window { width = 160, height = 120 })
    refused("unsupported", { "offscreen" }, instance:create_surface(window))
  end)

  it("adds what a surface extension depends on, even when offscreen", function()
    local instance = tools.instance { offscreen = true, extensions = { vkp.required_extensions()[2] } }
    has(instance:extensions(), "VK_KHR_surface")
  end)

  it("refuses a missing extension or layer, with the right spelling and what there is", function()
    local parts = { "'VK_KHR_surfase'", "did you mean 'VK_KHR_surface'", "VK_KHR_device_group_creation" }
    refused("unsupported", parts, vkp.create_instance { extensions = { "VK_KHR_surfase" } })
    refused(
      "unsupported",
      { "layer 'VK_LAYER_absent'" },
      vkp.create_instance { layers = { "VK_LAYER_absent" } }
    )
    assert.is_nil(layer.live().instance)
  end)

  it("refuses a version newer than the loader", function()
    refused("unsupported", { "1.99", vkp.system().api_version }, vkp.create_instance { api_version = "1.99" })
  end)

  it("raises on a version that is not one", function()
    for _, version in ipairs { 1.3, "1", "1.", "1.3.0", "0.9", "one", "1.3 " } do
      tools.raises({ "api_version", '"1.3"' }, vkp.create_instance, { api_version = version })
    end
  end)

  it("presents with a 1.0 loader, a 1.0 GPU and no extension to spare #posix", function()
    layer.fake {
      capture = true,
      loader_version = "1.0",
      api_version = "1.0",
      without_extensions = { "VK_EXT_hdr_metadata" },
      without_instance_extensions = {
        "VK_KHR_get_physical_device_properties2",
        "VK_KHR_get_surface_capabilities2",
        "VK_KHR_portability_enumeration",
      },
    }
    local setup = tools.open()
    assert.equal("1.0", layer.last("vkCreateInstance").api_version)
    assert.same({ "VK_KHR_swapchain" }, setup.device:extensions())
    tools.shows_orange(setup.swapchain)
  end)
end)

-- A Windows program under Wine cannot enable the host's layers.
describe("validation #posix", function()
  it("is a layer like any other, enabled once, with a messenger", function()
    for _, options in ipairs {
      { validation = true },
      { layers = VALIDATION },
      { validation = true, layers = VALIDATION },
    } do
      local instance <close> = assert(vkp.create_instance(options))
      assert.same({ VALIDATION }, instance:layers())
      assert.same({ VALIDATION }, layer.last("vkCreateInstance").layers)
      assert.equal(1, layer.live().messenger)
    end
  end)

  it("is turned on by VKPRESENT_VALIDATION=1", function()
    local source = 'io.write(table.concat(require("vkpresent").create_instance():layers()))'
    assert.equal(VALIDATION, process.run_lua(source, { env = { VKPRESENT_VALIDATION = "1" } }).stdout)
    assert.equal("", process.run_lua(source, { env = { VKPRESENT_VALIDATION = "0" } }).stdout)
  end)

  it("says how to install the layer where it is missing", function()
    local source = 'print(require("vkpresent").create_instance { validation = true })'
    local result =
      process.run_lua(source, { env = { VK_LAYER_PATH = helpers.temp_dir(), VK_INSTANCE_LAYERS = false } })
    tools.mentions(result.stdout, VALIDATION, "vulkan-validationlayers", "\tunsupported")
  end)
end)

describe("instance:messages #posix", function()
  local function run(body)
    local result = process.run_lua([[
      local instance = assert(require("vkpresent").create_instance { validation = true, api_version = "1.0" })
      local function announce(...) require("announce")(instance:handle(), ...) end
    ]] .. body)
    assert.equal(0, result.status, result.stderr)
    return result
  end

  it("drains what validation said, which also went to standard error", function()
    local id = "VUID-vkCreateDevice-ppEnabledExtensionNames-01387"
    layer.excuse(id)
    local result = run [[
      assert(#instance:messages() == 0)
      instance:create_device { extensions = { "VK_KHR_swapchain_mutable_format" } } -- without its dependencies
      local first = instance:messages()[1]
      print(first.severity, first.id, first.text, #instance:messages())
    ]]
    tools.mentions(result.stdout, "error\t" .. id .. "\t", "VK_KHR_swapchain_mutable_format", "\t0\n")
    tools.mentions(result.stderr, "vkpresent: error: " .. id)
  end)

  it("keeps the first 256 of a flood, counts the rest, and then has room again", function()
    local result = run [[
      for number = 1, 1000 do announce("warning", "flood", tostring(number)) end
      local messages, dropped = instance:messages()
      print(#messages, messages[1].severity, messages[1].text, messages[256].text, dropped)
      announce("error", "later", "one more")
      messages, dropped = instance:messages()
      print(#messages, messages[1].id, dropped)
    ]]
    assert.equal("256\twarning\t1\t256\t744\n1\tlater\t0\n", result.stdout)
  end)

  it("keeps each instance's messages apart, and leaves out mere information", function()
    local result = run [[
      local other = assert(require("vkpresent").create_instance { validation = true })
      announce("info", "chatter", "text")
      announce("warning", nil, "nameless")
      print(#other:messages(), #instance:messages())
    ]]
    assert.equal("0\t1\n", result.stdout)
  end)

  it("gives a message whole, but keeps it from steering the terminal", function()
    local result = run [[
      local text = "\27[2J" .. ("long"):rep(5000)
      announce("error", "\27]0;", text)
      assert(instance:messages()[1].text == text)
    ]]
    tools.mentions(result.stderr, "[2Jlonglong")
    assert.is_nil(result.stderr:find "\27")
  end)
end)
