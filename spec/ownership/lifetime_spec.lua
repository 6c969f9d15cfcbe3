-- Where the life of an object meets Lua's collector and coroutines.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local order = require "spec.ownership.order"
local process = require "spec.support.process"
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

describe("a table's finalizer", function()
  -- Lua finalizes the newest first, so a table made before its object finds that finalized.
  local function drop_with_finalizer(is_older, finalize)
    local holder = is_older and setmetatable({}, { __gc = finalize })
    local objects = world.complete()
    holder = holder or setmetatable({}, { __gc = finalize })
    holder.objects, holder.frame = objects, world.open_frame(objects.swapchain)
    holder.next_frame, holder.next_event = objects.swapchain:frames(), objects.window:events()
  end

  local function finalized(is_older)
    local rescued
    drop_with_finalizer(is_older, function(holder)
      rescued = holder
      holder.outcome = { pcall(holder.objects.swapchain.extent, holder.objects.swapchain) }
    end)
    helpers.collect()
    return rescued
  end

  it("gets an ordinary error from an object that was finalized first", function()
    local outcome = finalized(true).outcome
    assert.is_false(outcome[1])
    assert.matches("swapchain was destroyed by the garbage collector", outcome[2])
  end)

  it("can use an object that is yet to be finalized", function()
    assert.is_true(finalized(false).outcome[1])
    assert.same({}, world.counts())
  end)

  it("can keep finalized objects, which stay harmless", function()
    local holder = finalized(true)
    for type, object in pairs(holder.objects) do
      assert.is_false(object:is_alive())
      assert.equal(type .. " (destroyed by the garbage collector)", tostring(object))
      assert.matches("garbage collector", world.error_of(object.handle, object))
      object:destroy()
    end
    assert.matches("garbage collector", world.error_of(holder.frame.present, holder.frame))
    assert.matches("garbage collector", world.error_of(holder.next_frame))
    assert.is_nil(holder.next_event())
  end)

  it("can make something from a doomed object, which then goes along with it", function()
    local swapchain
    drop_with_finalizer(false, function(holder)
      swapchain = holder.objects.device:create_swapchain { surface = holder.objects.surface }
    end)
    helpers.collect()
    assert.matches("swapchain was destroyed along with its", world.error_of(swapchain.acquire, swapchain))
    order.check()
  end)

  it("cannot tie a surface to a doomed window through its handles", function()
    local instance, outcome = assert(vkp.create_instance()), nil
    drop_with_finalizer(false, function(holder)
      outcome = { pcall(instance.create_surface, instance, holder.objects.window:native()) }
    end)
    helpers.collect()
    assert.is_false(outcome[1])
    assert.matches("garbage collector", outcome[2])
  end)

  it("can open a setup and draw", function()
    local setup
    drop_with_finalizer(false, function()
      setup = vkp.open(world.small())
    end)
    helpers.collect()
    world.draw(setup.swapchain)
    assert.equal(1, vkp.objects().swapchain)
  end)
end)

describe("a coroutine", function()
  it("that is dropped in mid-frame keeps nothing alive", function()
    coroutine.wrap(function()
      local setup <close> = assert(vkp.open(world.small()))
      for frame in setup.swapchain:frames() do
        frame:clear(1, 0, 0)
        coroutine.yield()
      end
    end)()
    helpers.collect()
    assert.same({}, world.counts())
    assert.equal(1, order.check().swapchain)
  end)

  it("may be the first to require the module, and then be collected #posix", function()
    local result = process.run_lua [[
      local threads = setmetatable({}, { __mode = "k" })
      local setup = coroutine.wrap(function()
        threads[coroutine.running()] = true
        coroutine.yield(assert(require("vkpresent").open { width = 32, height = 32 }))
      end)()
      collectgarbage()
      assert(not next(threads), "the coroutine is still held")
      for frame in setup.swapchain:frames { count = 2 } do frame:clear(1, 0, 0) end
      print(setup.swapchain:stats().frames)
    ]]
    assert.same({ 0, "2\n", "" }, { result.status, result.stdout, result.stderr })
  end)
end)

describe("the module", function()
  it("shares its objects with a second copy of itself", function()
    local objects = world.complete()
    local again =
      package.loadlib(package.searchpath("vkpresent.core", package.cpath), "luaopen_vkpresent_core")()
    assert.equal("window", again.type(objects.window))
    assert.equal(1, again.objects().swapchain)
    assert(objects.instance:create_surface(assert(again.create_window(world.small()))))
  end)

  -- Wine does not pass VK_EXT_hdr_metadata on.
  it("keeps extension functions apart for each instance and device #posix", function()
    layer.fake { extensions = { "VK_EXT_hdr_metadata" } }
    local with_messenger = world.small { instance = { extensions = { "VK_EXT_debug_utils" } } }
    local first, second = assert(vkp.open(with_messenger)), assert(vkp.open(with_messenger))
    layer.fake { extensions = false, without_extensions = { "VK_EXT_hdr_metadata" } }
    local plain = assert(vkp.open(world.small()))
    first:destroy()
    for _, setup in ipairs { second, plain } do
      setup.swapchain:configure { hdr_metadata = { max_luminance = 1000 } }
      world.draw(setup.swapchain)
    end
    local devices = helpers.pluck(layer.calls("vkCreateDevice"), "handle")
    assert.equal(devices[2], layer.last("vkSetHdrMetadataEXT").device)
    second:destroy()
    plain:destroy()
    assert.equal(2, order.check().messenger)
  end)
end)

describe("memory #posix", function()
  -- Growth counts from the end of the first round, which loads the driver. Validation and
  -- AddressSanitizer's quarantine would be most of the figure.
  local function check_growth(preparation, rounds, body)
    local source = [[
      local process, vkp = require "spec.support.process", require "vkpresent"
      %s
      local function round() %s end
      round()
      local before, most = process.resident_mib(), 0
      for _ = 1, %d do
        round()
        most = math.max(most, process.resident_mib() - before)
      end
      print(most)
    ]]
    local env = { VK_INSTANCE_LAYERS = false, ASAN_OPTIONS = "quarantine_size_mb=1" }
    layer.fake { quiet = true, keep_loaded = true }
    local result = process.run_lua(source:format(preparation, body, rounds), { env = env, timeout = 300 })
    assert.equal(0, result.status, result.stderr)
    assert.same({}, layer.live(result.pid))
    assert(tonumber(result.stdout) < 80, ("the process grew by %.0f MiB"):format(result.stdout))
  end

  local DROP_A_SETUP = [[
    for frame in assert(vkp.open { width = 800, height = 600 }).swapchain:frames { count = 1 } do
      frame:clear(0.1, 0.2, 0.3)
    end
  ]]

  -- With so much else on the heap, Lua by itself would hardly ever collect.
  local BALLAST = [[local ballast = ("x"):rep(32 << 20) collectgarbage()]]

  it("grows by less than 80 MiB over 200 dropped setups", function()
    check_growth([[collectgarbage("incremental")]], 200, DROP_A_SETUP)
  end)

  it("does so with the generational collector and a large heap", function()
    check_growth([[collectgarbage("generational")]] .. BALLAST, 40, DROP_A_SETUP)
  end)

  it("does so over swapchains that replace one another", function()
    local preparation = "local setup = assert(vkp.open { width = 32, height = 32 })" .. BALLAST
    check_growth(preparation, 800, "assert(setup.device:create_swapchain())")
  end)

  it("does so over errors that end coroutines in mid-call", function()
    local preparation = [[local setup = assert(vkp.open { width = 32, height = 32 })
      local support = setup.surface:support(setup.device)]] .. BALLAST
    local body = "coroutine.resume(coroutine.create(vkp.negotiate), support, { format = 'none' })"
    check_growth(preparation, 2000, body)
  end)
end)
