local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local loop = require "spec.support.loop"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local function new_window()
  return assert(vkp.create_window(pictures.window_options()))
end

local function new_swapchain(surface, extent)
  local device = assert(surface:instance():create_device { surface = surface })
  return assert(device:create_swapchain { surface = surface, extent = extent })
end

local function assert_presents(window, swapchain, width, height)
  local image = pictures.speckled(width, height)
  pictures.wait_until_shown(window, swapchain, image, function(frame)
    frame:blit(image)
  end)
end

local function copy(handles)
  local plain = {}
  for key, value in pairs(handles) do
    plain[key] = value
  end
  return plain
end

describe("a window's surface", function()
  it("is made through XCB where the drivers have no Xlib surfaces, from Xlib's handles too #x11", function()
    layer.fake { without_instance_extensions = { "VK_KHR_xlib_surface" } }
    local window <close> = new_window()
    local instance <close> = assert(vkp.create_instance())
    assert_presents(window, new_swapchain(assert(instance:create_surface(window:native()))), 37, 23)
    assert.same({ 1, 0 }, { layer.count "vkCreateXcbSurfaceKHR", layer.count "vkCreateXlibSurfaceKHR" })
  end)

  it("is made through Xlib where the drivers have no XCB surfaces #x11 #posix #lavapipe", function()
    layer.fake { without_instance_extensions = { "VK_KHR_xcb_surface" } }
    local result =
      process.run_lua 'assert(require("vkpresent").open { width = 32, height = 32 }.swapchain:acquire():present())'
    assert.equal(0, result.status, result.stderr)
    assert.same({ 0, 1 }, { layer.count "vkCreateXcbSurfaceKHR", layer.count "vkCreateXlibSurfaceKHR" })
  end)
end)

describe("window:native()", function()
  it("gives the platform's two handles as integers", function()
    local window <close> = new_window()
    local other <close> = new_window()
    local platform, shared, own = table.unpack(({
      x11 = { "xlib", "display", "window" },
      wayland = { "wayland", "display", "surface" },
      win32 = { "win32", "hinstance", "hwnd" },
    })[vkp.platform()])
    local native = window:native()
    assert.same({ platform = platform, [shared] = other:native()[shared], [own] = native[own] }, copy(native))
    assert.same({ "integer", "integer" }, { math.type(native[shared]), math.type(native[own]) })
    assert.not_equal(native[own], other:native()[own])
  end)

  it("names the window that the X server knows by its title #x11", function()
    local window <close> =
      assert(vkp.create_window { title = "known to the server", width = 37, height = 23 })
    local name = require("spec.support.screen").xdotool("getwindowname", window:native().window)
    assert.equal("known to the server", name)
  end)
end)

describe("a surface from the handles of our own window", function()
  it("shows what is drawn, and follows a resize #posix", function()
    local window <close> = new_window()
    local instance <close> = assert(vkp.create_instance())
    local swapchain = new_swapchain(assert(instance:create_surface(window:native())))
    assert_presents(window, swapchain, 37, 23)
    loop.settle { window = window, swapchain = swapchain }
    window:set_size(51, 33)
    assert_presents(window, swapchain, 51, 33)
  end)

  it("is tied to the window, even through a copy of the table", function()
    local window <close> = new_window()
    local instance <close> = assert(vkp.create_instance())
    local surface = assert(instance:create_surface(copy(window:native())))
    assert.equal(window, surface:window())
    assert.equal(window:native().platform, surface:platform())
    local swapchain = new_swapchain(surface)
    local frame = pictures.acquire(swapchain)
    frame:clear(0, 1, 0)
    pictures.assert_plain(pictures.GREEN, frame:read())
    window:destroy()
    assert.error_matches(function()
      surface:handle()
    end, "surface was destroyed along with its window")
    assert.is_false(swapchain:is_alive())
  end)

  it("keeps the window alive", function()
    local instance <close> = assert(vkp.create_instance())
    local window = new_window()
    local surface = assert(instance:create_surface(window:native()))
    window = nil -- luacheck: ignore 311
    helpers.collect()
    assert.is_true(surface:window():is_alive())
  end)

  it("is refused once the window is gone", function()
    local instance <close> = assert(vkp.create_instance())
    local window = new_window()
    local native = window:native()
    window:destroy()
    assert.error_matches(function()
      instance:create_surface(native)
    end, "window was destroyed")
  end)

  it("replaces the swapchain of a surface made from the window itself", function()
    local setup <close> = pictures.open()
    local surface = assert(setup.instance:create_surface(setup.window:native()))
    local swapchain = assert(setup.device:create_swapchain { surface = surface })
    assert.is_false(setup.swapchain:is_alive())
    assert.is_true(pictures.acquire(swapchain):present())
  end)

  it("may come through another connection, by XCB #x11", function()
    local other <close> = require("foreign_window").x11(9, 9)
    local window <close> = new_window()
    local instance <close> = assert(vkp.create_instance())
    local handles =
      { platform = "xcb", connection = select(3, other:handles()), window = window:native().window }
    local surface = assert(instance:create_surface(handles))
    assert.equal(window, surface:window())
    assert_presents(window, new_swapchain(surface), 37, 23)
  end)
end)

describe("a surface on another toolkit's window", function()
  local function x11_handles(platform, window)
    local display, id, connection = window:handles()
    if platform == "xcb" then return { platform = "xcb", connection = connection, window = id } end
    return { platform = "xlib", display = display, window = id }
  end

  local xlib_call = helpers.is_swiftshader and "vkCreateXcbSurfaceKHR" or "vkCreateXlibSurfaceKHR"
  for platform, call in pairs { xlib = xlib_call, xcb = "vkCreateXcbSurfaceKHR" } do
    it("shows what is drawn, and follows a resize, by " .. platform .. " #x11", function()
      local window <close> = require("foreign_window").x11(151, 45)
      local instance <close> = assert(vkp.create_instance())
      local handles = x11_handles(platform, window)
      local surface = assert(instance:create_surface(handles))
      assert.same({ platform, 1 }, { surface:platform(), layer.count(call) })
      assert.is_nil(surface:window())
      local swapchain = new_swapchain(surface)
      assert_presents(handles.window, swapchain, 151, 45)
      window:resize(163, 31)
      assert_presents(handles.window, swapchain, 163, 31)
      assert.equal(0, layer.count("glfwCreateWindow"))
    end)
  end

  it("has one swapchain, whichever way its window is named #x11", function()
    local window <close> = require("foreign_window").x11(151, 45)
    local instance <close> = assert(vkp.create_instance())
    local first = new_swapchain(assert(instance:create_surface(x11_handles("xlib", window))))
    local second = new_swapchain(assert(instance:create_surface(x11_handles("xcb", window))))
    assert.same({ false, true }, { first:is_alive(), second:is_alive() })
  end)

  it("is made again from its handles when it is lost #x11", function()
    local window <close> = require("foreign_window").x11(151, 45)
    local instance <close> = assert(vkp.create_instance())
    local handles = x11_handles("xcb", window)
    local swapchain = new_swapchain(assert(instance:create_surface(handles)))
    layer.fail("vkAcquireNextImageKHR", "surface_lost")
    assert_presents(handles.window, swapchain, 151, 45)
    assert.equal(2, layer.count("vkCreateXcbSurfaceKHR"))
  end)

  it("runs frames() in a process with no window of its own, until the window is destroyed #x11", function()
    local result = require("spec.support.process").run_lua [[
      local window <close> = require("foreign_window").x11(151, 45)
      local display, id = window:handles()
      local instance <close> = assert(require("vkpresent").create_instance())
      local surface = assert(instance:create_surface { platform = "xlib", display = display, window = id })
      local device = assert(instance:create_device { surface = surface })
      local swapchain = assert(device:create_swapchain { surface = surface })
      print(pcall(function()
        for frame in swapchain:frames { seconds = 20 } do
          if frame:number() == 3 then window:destroy() end
        end
      end))
      print(swapchain:stats().frames >= 3)
    ]]
    assert.equal(0, result.status, result.stderr)
    assert.matches("^false\t.*surface.*\ntrue\n$", result.stdout)
  end)

  it("shows what is drawn, at the extent that the script gives #wayland", function()
    local window <close> = require("foreign_window").wayland("foreign")
    local instance <close> = assert(vkp.create_instance())
    local display, wl_surface = window:handles()
    local surface =
      assert(instance:create_surface { platform = "wayland", display = display, surface = wl_surface })
    assert.same({ "wayland" }, { surface:platform(), surface:window() })
    local swapchain = new_swapchain(surface, { width = 151, height = 45 })
    assert_presents("foreign", swapchain, 151, 45)
    assert(swapchain:configure { extent = { width = 163, height = 31 } })
    assert_presents("foreign", swapchain, 163, 31)
  end)
end)

describe("native handles", function()
  it("raise when they are malformed", function()
    local instance <close> = assert(vkp.create_instance())
    for message, handles in pairs {
      ["platform"] = {},
      ["xlbi.*xlib"] = { platform = "xlbi", display = 1, window = 1 },
      ["display"] = { platform = "xlib", window = 1 },
      ["window"] = { platform = "xlib", display = 1, window = 0 },
      ["connection"] = { platform = "xcb", connection = "0x1", window = 1 },
      ["surface"] = { platform = "wayland", display = 1, surface = 1.5 },
      ["hwmd.*hwnd"] = { platform = "win32", hinstance = 1, hwmd = 1 },
    } do
      assert.error_matches(function()
        instance:create_surface(handles)
      end, message)
    end
  end)

  it("are unsupported, and never used, where the instance lacks their extension", function()
    local instance <close> = assert(vkp.create_instance())
    local handles = helpers.is_windows and { platform = "xcb", connection = 1, window = 1 }
      or { platform = "win32", hinstance = 1, hwnd = 1 }
    local surface, message, code = instance:create_surface(handles)
    assert.same({ nil, "unsupported" }, { surface, code })
    assert.matches("VK_KHR_" .. handles.platform .. "_surface", message)

    local offscreen <close> = assert(vkp.create_instance { offscreen = true })
    assert.matches("offscreen", select(2, offscreen:create_surface(handles)))
  end)
end)
