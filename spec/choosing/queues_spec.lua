local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local screen = require "spec.support.screen"
local tools = require "spec.choosing.tools"

local ROLES = { "graphics", "present", "compute", "transfer" }
local EXTRA = { "compute", "transfer" }
local EVERYTHING = { "graphics", "compute", "transfer", present = true }

local function device_with(families, queues)
  layer.fake { queue_families = families }
  local instance = tools.instance()
  local surface = tools.surface(instance)
  return assert(instance:create_device { surface = surface, queues = queues }), surface
end

local function families_of(device)
  local families = {}
  for position, role in ipairs(ROLES) do
    families[position] = assert(device:queue(role)):family()
  end
  return families
end

describe("queues", function()
  for _, case in ipairs {
    { "a lone family", { EVERYTHING }, { 0, 0, 0, 0 }, { 0 } },
    {
      "a family for each",
      { EVERYTHING, { "transfer" }, { "compute", "transfer" } },
      { 0, 0, 2, 1 },
      { 0, 1, 2 },
    },
    { "one spare family", { EVERYTHING, { "compute", "transfer" } }, { 0, 0, 1, 1 }, { 0, 1 } },
    { "a family that transfers without saying so", { EVERYTHING, { "compute" } }, { 0, 0, 1, 1 }, { 0, 1 } },
    { "a family that can do neither", { { "sparse_binding" }, EVERYTHING }, { 1, 1, 1, 1 }, { 1 } },
    { "a family with no queues", { { "compute", count = 0 }, EVERYTHING }, { 1, 1, 1, 1 }, { 1 } },
    {
      "a spare family that also draws",
      { EVERYTHING, EVERYTHING, { "compute" }, { "transfer", "sparse_binding" }, { "transfer" } },
      { 0, 0, 2, 4 },
      { 0, 2, 4 },
    },
  } do
    it("take families of their own where they can, given " .. case[1], function()
      assert.same(case[3], families_of(device_with(case[2], EXTRA)))
      assert.same(case[4], tools.sorted(layer.last("vkCreateDevice").families))
    end)
  end

  it("fall back on the graphics queue for roles that were not asked for", function()
    local device = device_with { EVERYTHING, { "compute" }, { "transfer" } }
    for _, role in ipairs(ROLES) do
      assert.is_true(rawequal(device:queue "graphics", device:queue(role)))
    end
    assert.same({ 0 }, layer.last("vkCreateDevice").families)
  end)

  it("tell their family, flags, device and whether they present", function()
    local device, surface = device_with({ EVERYTHING, { "compute", "transfer" } }, EXTRA)
    local graphics, compute = device:queue "graphics", device:queue "compute"
    assert.is_true(rawequal(compute, device:queue "transfer"))
    assert.is_true(rawequal(device, compute:device()))
    assert.not_equal(graphics:handle(), compute:handle())
    assert.same({ "compute", "transfer" }, compute:flags())
    assert.same({ true, false }, { graphics:supports(surface), compute:supports(surface) })
    assert.is_true(compute:wait_idle())
    assert.equal(1, layer.count "vkQueueWaitIdle")
  end)

  it("say how to get a role that the device lacks", function()
    layer.fake { queue_families = { { "graphics" }, { "compute" } } }
    local device = assert(tools.instance():create_device())
    tools.refused("unsupported", { 'queues = { "compute" }' }, device:queue "compute")
    tools.refused("unsupported", { "without a surface" }, device:queue "present")
    tools.raises({ "graphic", "'graphics'" }, device.queue, device, "graphic")
  end)

  it("reject a GPU that has no family for a role", function()
    layer.fake { queue_families = { { "graphics" } } }
    tools.refused("no_gpu", { "no compute queue family" }, tools.instance():create_device { queues = EXTRA })
  end)

  it("present a second surface from another family, if only that one can", function()
    local device = device_with({ EVERYTHING, { "compute" } }, EXTRA)
    layer.fake { queue_families = { { "graphics" }, { "compute", present = true } } }
    tools.presents(assert(device:create_swapchain { surface = tools.surface(device:instance()) }))
    assert.equal(1, layer.last("vkQueuePresentKHR").family)
  end)
end)

describe("drawing and presenting on different families", function()
  local function transfers()
    local found = {}
    for _, call in ipairs(layer.calls "vkCmdPipelineBarrier") do
      for _, barrier in ipairs(call.barriers) do
        if barrier.from_family then found[#found + 1] = { commands = call.commands, barrier = barrier } end
      end
    end
    return found
  end

  before_each(function()
    layer.fake { queue_families = { { "transfer", present = true }, { "graphics", "compute" } } }
  end)

  it("shares the images by default, and transfers nothing", function()
    layer.fake { capture = true }
    local setup = tools.open()
    assert.is_true(setup.surface:support(setup.device).separate_present_family)
    assert.equal(0, setup.queue:family())
    tools.shows_orange(setup.swapchain)
    assert.same(
      { "concurrent", { 0, 1 } },
      { tools.created().sharing, tools.sorted(tools.created().families) }
    )
    assert.same({}, transfers())
    assert.same({ 1, 1, 1 }, helpers.pluck(layer.calls "vkQueueSubmit", "family"))
  end)

  it("releases and acquires an exclusive image, in step, before presenting it", function()
    layer.fake { capture = true }
    local swapchain = tools.open({ sharing = "exclusive" }).swapchain
    assert.equal("exclusive", tools.created().sharing)
    layer.clear_calls()
    assert(tools.acquire(swapchain):present())

    local release, acquire = table.unpack(transfers())
    assert.equal(2, #transfers())
    assert.same(release.barrier, acquire.barrier)
    assert.same({ 1, 0, "present_src" }, {
      release.barrier.from_family,
      release.barrier.to_family,
      release.barrier.new_layout,
    })
    local draw, give_up, take_over, present = table.unpack(layer.calls("vkQueueSubmit", "vkQueuePresentKHR"))
    assert.same({ 1, 1, 0, 0 }, { draw.family, give_up.family, take_over.family, present.family })
    tools.has(give_up.buffers, release.commands)
    tools.has(take_over.buffers, acquire.commands)
    assert.same(
      { draw.signals, give_up.signals, take_over.signals },
      { give_up.waits, take_over.waits, present.waits }
    )
    assert.same({ 1, 1 }, { #take_over.waits, #present.waits })
    tools.shows_orange(swapchain)
  end)

  it("reads, discards and changes sharing as it goes", function()
    layer.fake { capture = true }
    local swapchain = tools.open().swapchain
    for _, sharing in ipairs { "exclusive", "concurrent", "exclusive" } do
      assert(swapchain:configure { sharing = sharing })
      local frame = tools.acquire(swapchain)
      assert(frame:fill(0, 0, 1, 1, 0, 0, 1))
      assert.equal("\0\0\255\255", assert(frame:read()).data:sub(1, 4))
      frame:discard()
      tools.shows_orange(swapchain)
      assert.equal(sharing, tools.created().sharing)
    end
  end)

  for _, sharing in ipairs { "concurrent", "exclusive" } do
    it(("reaches the screen in %s sharing #posix"):format(sharing), function()
      local setup = tools.open { sharing = sharing, title = sharing }
      screen.wait_for(setup.window, function(shot)
        return screen.is_color(shot, 80, 60, 1, 0.6, 0)
      end, function()
        tools.presents(setup.swapchain)
      end)
    end)
  end

  it("presents only through the present queue", function()
    local setup = tools.open()
    local frame, graphics = tools.acquire(setup.swapchain), setup.device:queue "graphics"
    tools.raises({ 'device:queue("present")' }, graphics.present, graphics, frame)
    assert.is_true(setup.queue:present(frame))
  end)

  it("refuses exclusive sharing where the present family can record no barrier", function()
    layer.fake { queue_families = { { "graphics" }, { present = true } } }
    local setup = tools.open { sharing = { "exclusive", "concurrent" } }
    assert.equal("concurrent", tools.created().sharing)
    tools.refused("unsupported", { "concurrent" }, setup.swapchain:configure { sharing = "exclusive" })
    tools.presents(setup.swapchain)
  end)
end)
