local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local tools = require "spec.choosing.tools"
local vkp = require "vkpresent"

local has, lacks, refused = tools.has, tools.lacks, tools.refused

local MACHINE = {
  { name = "Soft Pipe", type = "cpu", memory = 64 << 30 },
  { name = "Little 630", type = "integrated_gpu", memory = 16 << 30, api_version = "1.2" },
  {
    name = "Big 4090",
    type = "discrete_gpu",
    memory = 8 << 30,
    api_version = "1.1",
    without_features = { "wide_lines" },
    without_extensions = { "VK_KHR_push_descriptor" },
  },
}

local function machine(gpus, options)
  layer.fake { gpus = gpus or MACHINE }
  return tools.instance(options)
end

local function order(instance, requirements)
  return helpers.pluck(instance:gpus(requirements), "index")
end

describe("instance:gpus", function()
  it("describes each GPU", function()
    local families = { { "graphics", "compute", count = 4 }, { "transfer", present = true } }
    local instance = machine { tools.merge(MACHINE[3], { queue_families = families }) }
    local gpu = instance:gpus()[1]
    assert.same(
      { 0, "Big 4090", "discrete_gpu", "1.1", 8 << 30, true, {} },
      { gpu.index, gpu.name, gpu.type, gpu.api_version, gpu.memory, gpu.suitable, gpu.reasons }
    )
    tools.mentions(gpu.driver, "llvmpipe")
    has(gpu.extensions, "VK_KHR_swapchain")
    lacks(gpu.extensions, "VK_KHR_push_descriptor")
    has(gpu.features, "large_points", "multiview")
    lacks(gpu.features, "wide_lines", "timeline_semaphore")
    assert.same({
      { index = 0, count = 4, flags = { "graphics", "compute" } },
      { index = 1, count = 1, flags = { "transfer" } },
    }, gpu.queue_families)
    gpu = instance:gpus({ surface = tools.surface(instance) })[1]
    assert.same({ false, true }, helpers.pluck(gpu.queue_families, "present"))
  end)

  it("follows a list for gpu, and says when it had to fall back", function()
    local instance = machine()
    assert.same({ 0, 1, 2 }, order(instance, { gpu = { "soft", { index = 1 }, "" } }))
    assert.not_matches("fallback", instance:gpus({ gpu = { "soft", 1 } })[1].why)
    local device = assert(instance:create_device { gpu = { "Radeon", "4090", "" }, features = "wide_lines" })
    assert.equal("Little 630", device:gpu().name)
    tools.mentions(
      device:gpu().why,
      "fallback",
      "'Radeon' (there is no such GPU)",
      "'4090' (it lacks the feature"
    )
    local _, message, code = instance:create_device { gpu = { "Radeon", 7 } }
    assert.equal("no_gpu", code)
    tools.mentions(message, "none of those that gpu asks for: 'Radeon', number 7")
  end)

  it("ranks by type, with software last", function()
    local gpus = {}
    for position, type in ipairs { "cpu", "other", "virtual_gpu", "integrated_gpu", "discrete_gpu" } do
      gpus[position] = { type = type, memory = (10 - position) << 30 }
    end
    assert.same({ 4, 3, 2, 1, 0 }, order(machine(gpus)))
  end)

  it("then by one family for drawing and presenting, then memory, then the driver's order", function()
    local instance = machine {
      { memory = 8 << 30, queue_families = { { "graphics" }, { "transfer", present = true } } },
      { memory = 1 << 30 },
      { memory = 2 << 30 },
      { memory = 2 << 30 },
    }
    local gpus = instance:gpus { surface = tools.surface(instance) }
    assert.same({ 2, 3, 1, 0 }, helpers.pluck(gpus, "index"))
    tools.mentions(gpus[1].why, "best of 4", "driver's order")
    tools.mentions(gpus[3].why, "GPU 2", "memory")
    tools.mentions(gpus[4].why, "one queue family", "graphics 0, present 1")
    assert.same({ 0, 2, 3, 1 }, order(instance))
  end)

  it("puts the unsuitable last, each with every reason", function()
    local gpus = machine():gpus {
      type = { "cpu", "integrated_gpu" },
      min_api_version = "1.3",
      min_memory = 10 << 30,
      extensions = { "VK_KHR_push_descriptor" },
      features = { "wide_lines", "synchronization2" },
    }
    assert.same({ 0, 1, 2 }, helpers.pluck(gpus, "index"))
    assert.same({ true, false, false }, helpers.pluck(gpus, "suitable"))
    assert.same({ 0, 2, 6 }, { #gpus[1].reasons, #gpus[2].reasons, #gpus[3].reasons })
  end)
end)

describe("create_device", function()
  for _, case in ipairs {
    { "nothing", {}, "Big 4090" },
    { "an index", { gpu = 0 }, "Soft Pipe" },
    { "part of a name, in any case", { gpu = "tLE 6" }, "Little 630" },
    { "a type", { type = "cpu" }, "Soft Pipe" },
    { "types in order", { type = { "virtual_gpu", "integrated_gpu", "discrete_gpu" } }, "Little 630" },
    { "a version just met", { min_api_version = "1.2" }, "Little 630" },
    { "a higher version", { min_api_version = "1.3" }, "Soft Pipe" },
    { "memory just met", { min_memory = 8 << 30 }, "Big 4090" },
    { "a byte more", { min_memory = (8 << 30) + 1 }, "Little 630" },
    { "an extension", { extensions = { "VK_KHR_push_descriptor" } }, "Little 630" },
    { "an optional extension", { optional_extensions = { "VK_KHR_push_descriptor" } }, "Big 4090" },
    { "a feature", { features = { "wide_lines" } }, "Little 630" },
    { "an optional feature", { optional_features = { "wide_lines" } }, "Big 4090" },
  } do
    it(("asked for %s takes the GPU that gpus() puts first"):format(case[1]), function()
      local instance = machine()
      local gpu = assert(instance:create_device(case[2])):gpu()
      assert.same({ case[3], case[3] }, { gpu.name, layer.last("vkCreateDevice").gpu })
      assert.same(instance:gpus(case[2])[1], gpu)
    end)
  end

  it("takes an entry of gpus(), even among twins", function()
    local instance = machine { { name = "twin" }, { name = "twin" } }
    assert.equal(1, assert(instance:create_device { gpu = instance:gpus()[2] }):gpu().index)
  end)

  it("fails with every GPU, what it has, what was asked and what to try", function()
    local wanted = { gpu = "big", min_api_version = "1.2", min_memory = 32 << 30, features = { "wideLines" } }
    refused("no_gpu", {
      "GPU 0, 'Soft Pipe' (cpu)",
      "GPU 1, 'Little 630' (integrated_gpu)",
      "GPU 2, 'Big 4090' (discrete_gpu)",
      "its name does not contain 'big'",
      "it offers Vulkan 1.1, and min_api_version asks for 1.2",
      "it has 8192 MiB of memory, and min_memory asks for 32768 MiB",
      "it lacks the feature wide_lines",
      "vkpresent info",
    }, machine():create_device(wanted))
  end)

  it("never takes another GPU for one that is not there", function()
    local instance = machine()
    refused("no_gpu", { "asks for GPU 3" }, instance:create_device { gpu = 3 })
    refused("no_gpu", { "type asks for virtual_gpu" }, instance:create_device { type = "virtual_gpu" })
  end)

  it("refuses a GPU that cannot draw", function()
    local instance = machine { { queue_families = { { "compute", "transfer" } } } }
    refused("no_gpu", { "no graphics queue family" }, instance:create_device())
  end)

  it("keeps a GPU's name from steering the terminal", function()
    local message = refused("no_gpu", { "[2J" }, machine({ { name = "\27[2J" } }):create_device { gpu = 1 })
    assert.is_nil(message:find "\27")
  end)

  it("raises on a surface of another instance", function()
    local instance, surface = tools.instance(), tools.surface(tools.instance())
    tools.raises({ "different instance" }, instance.create_device, instance, { surface = surface })
    tools.raises({ "different instance" }, instance.gpus, instance, { surface = surface })
  end)
end)

describe("VKPRESENT_GPU #posix", function()
  local function chosen_with(value)
    layer.fake { gpus = MACHINE }
    local source = [[
      local instance = assert(require("vkpresent").create_instance())
      local device, message = instance:create_device()
      io.write(device and device:gpu().name or message, "|", instance:create_device({ gpu = 2 }):gpu().name)
    ]]
    local result = process.run_lua(source, { env = { VKPRESENT_GPU = value } })
    return assert(result.stdout:match "^(.*)|Big 4090$", "gpu did not win: " .. result.stderr)
  end

  for value, name in pairs {
    ["0"] = "Soft Pipe",
    little = "Little 630",
    ["630"] = "Little 630",
    [""] = "Big 4090",
  } do
    it(("set to '%s' stands in for a missing gpu"):format(value), function()
      assert.equal(name, chosen_with(value))
    end)
  end

  it("is named when it matches nothing", function()
    tools.mentions(chosen_with "absent", "'absent', which VKPRESENT_GPU asks for")
  end)
end)

describe("device extensions", function()
  it("are enabled once each: the required, and the optional where offered", function()
    local device = assert(tools.instance():create_device {
      extensions = { "VK_KHR_push_descriptor", "VK_KHR_swapchain", "VK_KHR_push_descriptor" },
      optional_extensions = { "VK_EXT_line_rasterization", "VK_EXT_absent" },
    })
    has(device:extensions(), "VK_KHR_push_descriptor", "VK_KHR_swapchain", "VK_EXT_line_rasterization")
    lacks(device:extensions(), "VK_EXT_absent")
    local reached = tools.sorted(layer.last("vkCreateDevice").extensions)
    for position = 2, #reached do
      assert.not_equal(reached[position - 1], reached[position])
    end
    has(reached, table.unpack(device:extensions()))
  end)

  it("get the right spelling", function()
    local wanted = { extensions = { "VK_KHR_swapchian" } }
    refused("no_gpu", { "did you mean 'VK_KHR_swapchain'" }, tools.instance():create_device(wanted))
  end)

  it("that present are not enabled on an offscreen instance", function()
    local instance, swapchain = tools.instance { offscreen = true }, { "VK_KHR_swapchain" }
    refused("no_gpu", { "VK_KHR_swapchain", "offscreen" }, instance:create_device { extensions = swapchain })
    assert.same({}, assert(instance:create_device { optional_extensions = swapchain }):extensions())
  end)
end)

describe("features", function()
  local function reached_driver()
    local names = {}
    for position, spelling in ipairs(layer.last("vkCreateDevice").features) do
      names[position] = select(3, vkp.vulkan_name("feature", spelling))
    end
    return tools.sorted(names)
  end

  -- One of each struct that a version brings.
  local BY_VERSION = {
    { "1.0", "robust_buffer_access", "shader_int16" },
    {
      "1.1",
      "storage_push_constant16",
      "multiview",
      "variable_pointers_storage_buffer",
      "shader_draw_parameters",
    },
    { "1.2", "sampler_mirror_clamp_to_edge", "subgroup_broadcast_dynamic_id" },
    { "1.3", "robust_image_access", "maintenance4" },
  }

  local function features_up_to(last)
    local names = {}
    for _, row in ipairs { table.unpack(BY_VERSION, 1, last) } do
      table.move(row, 2, #row, #names + 1, names)
    end
    return tools.sorted(names)
  end

  for position, row in ipairs(BY_VERSION) do
    local version = row[1]
    for limit, make in pairs {
      GPU = function()
        return machine { { api_version = version } }
      end,
      instance = function()
        return tools.instance { api_version = version }
      end,
    } do
      it(("of a %s %s, and no later ones, reach the driver"):format(version, limit), function()
        local instance = make()
        local device = assert(instance:create_device { optional_features = features_up_to(#BY_VERSION) })
        assert.same(features_up_to(position), tools.sorted(device:features()))
        assert.same(features_up_to(position), reached_driver())
        tools.presents(tools.open({ device = device }).swapchain)
        local later = BY_VERSION[position + 1]
        if not later then return end
        local parts = { later[2], limit == "instance" and "api_version" or nil }
        refused("no_gpu", parts, instance:create_device { features = { later[2] } })
      end)
    end
  end

  it("are all off unless asked for", function()
    assert.same({}, assert(tools.instance():create_device()):features())
    assert.same({}, reached_driver())
  end)

  it("can all be on at once", function()
    local instance = tools.instance()
    local device = assert(instance:create_device { optional_features = vkp.names "feature" })
    assert.same(instance:gpus()[1].features, device:features())
    assert.same(tools.sorted(device:features()), reached_driver())
  end)

  it("bring those that Vulkan demands with them", function()
    local instance = tools.instance()
    for feature, implied in pairs {
      variable_pointers = "variable_pointers_storage_buffer",
      multiview_geometry_shader = "multiview",
      multiview_tessellation_shader = "multiview",
    } do
      has(assert(instance:create_device { features = { feature } }):features(), feature, implied)
    end
  end)

  it("come with the extensions that were promoted to them", function()
    local device = assert(tools.instance():create_device {
      features = { "multiview", "timeline_semaphore" },
      optional_extensions = {
        "VK_KHR_shader_draw_parameters",
        "VK_KHR_draw_indirect_count",
        "VK_KHR_sampler_mirror_clamp_to_edge",
        "VK_EXT_descriptor_indexing",
        "VK_EXT_sampler_filter_minmax",
        "VK_EXT_shader_viewport_index_layer",
      },
    })
    has(device:features(), "shader_draw_parameters", "draw_indirect_count", "shader_output_layer")
  end)
end)
