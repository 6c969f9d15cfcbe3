-- Vulkan objects that vkpresent did not make. Each has an owner, whose finalizer alone destroys it.
-- Child processes use this too.
local raw = package.config:find("^/") and require "foreign_vulkan" -- it is not built for Windows
local vkp = require "vkpresent"

local foreign = { raw = raw }

local PLATFORMS = {
  xlib = { "VK_KHR_xlib_surface", "vkCreateXlibSurfaceKHR", 1000004000, "window" },
  wayland = { "VK_KHR_wayland_surface", "vkCreateWaylandSurfaceKHR", 1000006000, "surface" },
}

function foreign.surface_extensions()
  return { "VK_KHR_surface", PLATFORMS[vkp.platform() == "wayland" and "wayland" or "xlib"][1] }
end

local function owned(fields, destroy)
  return setmetatable(fields, { __gc = destroy })
end

local function joined(list, more)
  return table.move(more or {}, 1, #(more or {}), #list + 1, list)
end

-- By default Vulkan 1.0, with no more than presenting needs.
function foreign.instance(minor, more_extensions)
  local extensions = joined(foreign.surface_extensions(), more_extensions)
  local handle, gpu = raw.create_instance(minor or 0, extensions)
  return owned(
    { handle = handle, gpu = gpu, api_version = "1." .. (minor or 0), extensions = extensions },
    function()
      raw.destroy_instance(handle)
    end
  )
end

function foreign.device(instance, extensions)
  extensions = extensions or { "VK_KHR_swapchain" }
  local handle = raw.create_device(instance.gpu, extensions)
  return owned({ handle = handle, instance = instance, extensions = extensions }, function()
    raw.destroy_device(handle)
  end)
end

function foreign.surface(instance, window)
  local native = window:native()
  local _, name, type, key = table.unpack(PLATFORMS[native.platform])
  local handle = raw.create_surface(instance.handle, name, type, native.display, native[key])
  return owned({ handle = handle, instance = instance, window = window }, function()
    raw.destroy_surface(instance.handle, handle)
  end)
end

local function with(options, changes)
  for key, value in pairs(changes or {}) do
    options[key] = value
  end
  return options
end

function foreign.adopt_instance(owner, changes)
  return vkp.adopt_instance(
    with(
      { handle = owner.handle, api_version = owner.api_version, extensions = owner.extensions, owner = owner },
      changes
    )
  )
end

function foreign.adopt_device(instance, owner, changes)
  return instance:adopt_device(with({
    handle = owner.handle,
    gpu = owner.instance.gpu,
    queues = { graphics = { family = 0, index = 0 } },
    extensions = owner.extensions,
    owner = owner,
  }, changes))
end

-- An adopted device. `made` may have the `minor` version, and `instance` and `device` extensions.
function foreign.adopted_device(made, changes)
  made = made or {}
  local owner = foreign.instance(made.minor, made.instance)
  local instance = assert(foreign.adopt_instance(owner))
  return foreign.adopt_device(instance, foreign.device(owner, made.device), changes)
end

-- Adopts all three, and gives them with a swapchain, the queue that presents and the window.
function foreign.world()
  local window = assert(vkp.create_window { width = 64, height = 48 })
  local owner = foreign.instance()
  local objects = { window = window, instance = assert(foreign.adopt_instance(owner)) }
  local surface = foreign.surface(owner, window)
  objects.surface = assert(objects.instance:adopt_surface { handle = surface.handle, owner = surface })
  objects.device = assert(foreign.adopt_device(objects.instance, foreign.device(owner)))
  objects.queue = assert(objects.device:queue("present"))
  objects.swapchain = assert(
    objects.device:create_swapchain { surface = objects.surface, extent = { width = 64, height = 48 } }
  )
  return objects
end

return foreign
