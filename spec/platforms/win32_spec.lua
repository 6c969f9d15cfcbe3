local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local pictures = require "spec.drawing.pictures"
local vkp = require "vkpresent"

local pixel = pictures.rgb

local function draw(swapchain)
  vkp.poll()
  local frame, message, code = swapchain:acquire()
  if not frame then return nil, message, code end
  local width, height = frame:size()
  frame:clear(0.2, 0.4, 0.6)
  frame:fill(width - 1, height - 1, 1, 1, 1, 0, 0)
  return frame:present()
end

-- Wine starts Linux's programs but cannot wait for them, so the script's last act is to name its result.
local function on_linux(folder, command)
  local done = folder .. "/done"
  os.remove(done)
  helpers.write_file(folder .. "/script", ("cd '%s'\n%s\ntouch done\n"):format(folder, command))
  assert(os.execute(('start /unix /usr/bin/env -u LD_PRELOAD sh "%s/script"'):format(folder)))
  helpers.wait_until(function()
    return os.remove(done)
  end, command)
end

local function assert_on_screen(swapchain, title, width, height)
  local folder = helpers.temp_dir()
  helpers.wait_until(function()
    draw(swapchain)
    on_linux(folder, ("import -silent -window %s png24:shot.png"):format(title))
    local shot, message = vkp.load_png(folder .. "/shot.png")
    if not shot then return nil, message end
    local seen = ("%dx%d, from %s to %s"):format(
      shot.width,
      shot.height,
      table.concat(pixel(shot, 0, 0), " "),
      table.concat(pixel(shot, shot.width - 1, shot.height - 1), " ")
    )
    return seen == ("%dx%d, from 51 102 153 to 255 0 0"):format(width, height), seen
  end, "the picture")
end

describe("on Windows #windows", function()
  it("a GLFW window shows the colour, through VK_KHR_win32_surface", function()
    local setup <close> = assert(vkp.open { title = "by-glfw", width = 201, height = 101 })
    assert.equal("win32", vkp.platform())
    assert.is_true(helpers.contains(setup.instance:extensions(), "VK_KHR_win32_surface"))
    assert_on_screen(setup.swapchain, "by-glfw", 201, 101)
  end)

  it("a surface from native handles shows the colour, and goes with its window", function()
    local window <close> = assert(vkp.create_window { title = "by-handles", width = 201, height = 101 })
    local instance <close> = assert(vkp.create_instance())
    assert.equal("win32", window:native().platform)
    local surface = assert(instance:create_surface(window:native()))
    assert.equal("win32", surface:platform())
    local device = assert(instance:create_device { surface = surface })
    assert_on_screen(assert(device:create_swapchain { surface = surface }), "by-handles", 201, 101)
    window:destroy()
    assert.is_false(surface:is_alive())
  end)

  it("the picture follows resizing, by the script and from outside", function()
    local setup <close> = assert(vkp.open { title = "resized", width = 201, height = 101 })
    setup.window:set_size(333, 222)
    assert_on_screen(setup.swapchain, "resized", 333, 222)
    on_linux(helpers.temp_dir(), "xdotool search --name '^resized$' windowsize 255 155")
    assert_on_screen(setup.swapchain, "resized", 255, 155)
  end)

  it("a minimised window has a 0x0 framebuffer and gives no frame until it is restored", function()
    local setup <close> = assert(vkp.open { title = "minimised", width = 201, height = 101 })
    assert_on_screen(setup.swapchain, "minimised", 201, 101)
    setup.window:minimize()
    -- Wine says so at once, and would do it again if the window manager's word came after restore().
    on_linux(
      helpers.temp_dir(),
      "timeout 20 sh -c 'until xprop -name minimised | grep -q Iconic; do :; done'"
    )
    helpers.wait_until(function()
      return select(3, draw(setup.swapchain)) == "not_visible"
    end, "not_visible")
    assert.same({ 0, 0 }, { setup.window:framebuffer_size() })

    layer.clear_calls()
    assert(setup.swapchain:configure { present_mode = "fifo" })
    assert.equal("not_visible", select(3, draw(setup.swapchain)))
    assert.equal(0, layer.count("vkCreateSwapchainKHR", "vkQueuePresentKHR"))
    setup.window:restore()
    assert_on_screen(setup.swapchain, "minimised", 201, 101)
    assert.equal("fifo", layer.last("vkCreateSwapchainKHR").present_mode)
  end)

  it("a drag that holds up a poll is left out of the figures, and a slow frame is not", function()
    local setup <close> = assert(vkp.open { width = 160, height = 120, pacing = "display" })
    local function longest(delay)
      setup.swapchain:reset_stats()
      local count = 0
      for _ in setup.swapchain:frames { count = 6 } do
        count = count + 1
        if count == 3 then delay(0.45) end
      end
      local stats = setup.swapchain:stats()
      return math.max(stats.frame_time.max, stats.acquire_time.max)
    end
    assert.is_true(longest(helpers.sleep) >= 0.4)
    local began = vkp.time()
    local figure = longest(require("win32_tricks").hold_up_next_poll)
    -- However busy the machine is, what was counted and the 0.45 s both fit in the whole.
    assert.is_true(figure + 0.45 < vkp.time() - began)
  end)

  it("file names are UTF-8", function()
    local folder, image = helpers.temp_dir(), { width = 1, height = 2, data = "\n\r\26\255\1\2\3\4" }
    assert(vkp.save_png(folder .. "/größe 画.png", { width = 1, height = 1, data = "\0\0\0\0" }))
    assert(vkp.save_png(folder .. "/größe 画.png", image))
    on_linux(folder, "ls *.png* >names; mv 'größe 画.png' 'цвет.png'")
    assert.equal("größe 画.png\n", helpers.read_file(folder .. "/names"))
    local loaded = assert(vkp.load_png((folder .. "/цвет.png"):gsub("/", "\\") .. ""))
    assert.equal(image.data, loaded.data)
    assert.equal("io", select(3, vkp.save_png(folder .. "/\255.png", image)))
  end)
end)
