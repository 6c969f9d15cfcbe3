local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local vkp = require "vkpresent"

describe("history", function()
  it("has a row for each setup that drew, and stats says that it blends them", function()
    local setup <close> = loop.open { present_mode = "mailbox", min_image_count = 4 }
    local swapchain = setup.swapchain
    assert.is_nil(swapchain:stats().setups)
    assert(swapchain:configure { frames_in_flight = 1 })
    assert(swapchain:configure { present_mode = "fifo", min_image_count = 5, clipped = false })
    loop.present(swapchain, 3)
    assert(swapchain:configure { present_mode = "fifo" })
    assert(swapchain:recreate())
    loop.present(swapchain, 1)
    local rows, stats = swapchain:history(), swapchain:stats()
    assert.same({ 2, 4 }, helpers.pluck(rows, "frames"))
    assert.same({ 6, 2 }, { stats.frames, stats.setups })
    assert.matches("blend 2 setups", tostring(stats))
    assert.matches(
      "\nmailbox +4.* 2 .*\nfifo %[1%] +5 .*clipped = false",
      command.assert_readable(tostring(rows))
    )
    swapchain:reset_stats()
    assert.same({ 2 }, helpers.pluck(swapchain:history(), "frames"))
  end)

  it("gives settings that go back to that setup from any other #posix", function()
    layer.fake { extensions = { "VK_EXT_hdr_metadata" } }
    local setup <close> = loop.open()
    local swapchain, configs = setup.swapchain, { (setup.swapchain:config()) }
    assert(
      swapchain:configure { hdr_metadata = { max_luminance = 600 }, pacing = "display", raw_color = true }
    )
    loop.present(swapchain)
    configs[2] = swapchain:config()
    for index, row in ipairs(swapchain:history()) do
      assert.is_nil(row.settings.extent)
      assert(swapchain:configure(row.settings))
      assert.same(configs[index], (swapchain:config()))
    end
  end)

  it("says that its figures include what low_latency took to learn #posix #x11", function()
    layer.fake { extensions = { "VK_GOOGLE_display_timing" }, refresh_rate = 60 }
    local setup <close> = assert(vkp.open { width = 32, height = 32, present_mode = "fifo", timing = true })
    for _, pacing in ipairs { "display", "low_latency" } do
      assert.not_matches("learns", tostring(setup.swapchain:history()))
      assert(setup.swapchain:configure { pacing = pacing })
      loop.present(setup.swapchain, 12)
    end
    assert.matches("learns", command.assert_readable(tostring(setup.swapchain:history())))
  end)

  it("keeps the last 64", function()
    local setup <close> = loop.open { width = 32, height = 32 }
    for number = 1, 70 do
      assert(setup.swapchain:configure { frames_in_flight = number % 8 + 1, raw_color = number == 1 })
      loop.present(setup.swapchain)
    end
    local rows = setup.swapchain:history()
    assert.same(
      { 64, 8, 7 },
      { #rows, rows[1].settings.frames_in_flight, rows[64].settings.frames_in_flight }
    )
  end)
end)

describe("stats #posix", function()
  it("leave out a pause, but not the gaps of a loop that is always slow", function()
    layer.fake { simulated_clock = true }
    local setup <close> = loop.open()
    local function draw_after(...)
      setup.swapchain:reset_stats()
      for _, gap in ipairs { 0, ... } do
        for _ = 1, gap * 100 do
          vkp.poll(0.01)
        end
        loop.present(setup.swapchain)
      end
      return setup.swapchain:stats().frame_time
    end
    assert.is_true(draw_after(0.02, 0.02, 4, 0.02).max < 0.021)
    assert.near(1, draw_after(1, 1, 1).mean, 0.1)
  end)
end)
