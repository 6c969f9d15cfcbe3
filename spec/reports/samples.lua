-- Made-up vulkaninfo reports, in each layout that the tool has printed, with the data that they stand for.

local samples = {}

local function extent(width, height)
  return { width = width, height = height }
end

-- Two surfaces in the form that parse_vulkaninfo gives, under the newest layout.
function samples.surfaces()
  return {
    {
      gpu = "Acme(R) Pixel [Pro] (rev 2)",
      gpu_index = 0,
      surface_types = { "VK_KHR_xcb_surface", "VK_KHR_xlib_surface" },
      support = {
        formats = {
          { format = "b8g8r8a8_unorm", color_space = "srgb_nonlinear" },
          { format = "b8g8r8a8_srgb", color_space = "srgb_nonlinear" },
          { format = "a2b10g10r10_unorm_pack32", color_space = "hdr10_st2084" },
        },
        present_modes = { "fifo", "fifo_relaxed", "immediate" },
        present_mode_capabilities = {
          fifo = { min_image_count = 2, max_image_count = 6, compatible_modes = { "fifo", "fifo_relaxed" } },
          fifo_relaxed = {
            min_image_count = 3,
            max_image_count = 6,
            compatible_modes = { "fifo_relaxed", "fifo" },
          },
          immediate = { min_image_count = 5, max_image_count = 7, compatible_modes = { "immediate" } },
        },
        capabilities = {
          min_image_count = 2,
          max_image_count = 6,
          current_extent = extent(300, 200),
          min_image_extent = extent(30, 20),
          max_image_extent = extent(3000, 2000),
          max_image_array_layers = 2,
          supported_transforms = { "identity", "rotate_90" },
          current_transform = "rotate_90",
          supported_composite_alpha = { "opaque", "pre_multiplied" },
          supported_usage = { "transfer_dst", "color_attachment", "input_attachment" },
        },
      },
    },
    {
      gpu = "Zéphyr 𝕏1",
      gpu_index = 1,
      surface_types = { "VK_KHR_wayland_surface" },
      support = {
        formats = { { format = "r8g8b8a8_srgb", color_space = "srgb_nonlinear" } },
        present_modes = { "mailbox", "fifo" },
        present_mode_capabilities = {
          mailbox = { min_image_count = 4, max_image_count = 0, compatible_modes = { "mailbox", "fifo" } },
          fifo = { min_image_count = 3, max_image_count = 0, compatible_modes = { "fifo", "mailbox" } },
        },
        capabilities = {
          min_image_count = 4,
          max_image_count = 0,
          min_image_extent = extent(1, 1),
          max_image_extent = extent(8192, 4096),
          max_image_array_layers = 1,
          supported_transforms = { "identity" },
          current_transform = "identity",
          supported_composite_alpha = { "inherit" },
          supported_usage = { "transfer_src", "color_attachment" },
        },
      },
    },
  }
end

-- What each layout has, oldest first.
samples.LAYOUTS = {
  { name = "1.1, bare formats", flat = true },
  { name = "1.1, colour spaces", flat = true, pairs = true },
  { name = "late 1.1, uncounted flags", pairs = true },
  { name = "1.2", pairs = true, counts = true },
  { name = "1.3, modes without counts", pairs = true, counts = true, modes = "VK_EXT_surface_maintenance_1" },
  { name = "1.4", pairs = true, counts = true, modes = "VK_KHR_surface_maintenance1", newest = true },
}
samples.NEWEST = samples.LAYOUTS[#samples.LAYOUTS]

-- The surfaces as a reader can know them from a report in this layout.
function samples.expected(layout)
  local surfaces = samples.surfaces()
  for _, surface in ipairs(surfaces) do
    local support = surface.support
    if layout.flat then surface.surface_types[2] = nil end
    for _, pair in ipairs(layout.pairs and {} or support.formats) do
      pair.color_space = "srgb_nonlinear"
    end
    for _, mode in pairs(layout.newest and {} or support.present_mode_capabilities) do
      mode.min_image_count = support.capabilities.min_image_count
      mode.max_image_count = support.capabilities.max_image_count
    end
    if not layout.modes then support.present_mode_capabilities = nil end
  end
  return surfaces
end

local Printer = {}
Printer.__index = Printer

function Printer:line(depth, format, ...)
  self[#self + 1] = ("\t"):rep(math.max(depth - (self.layout.flat and 1 or 0), 0)) .. format:format(...)
end

function Printer:structure(name)
  self:line(1, "%s:", name)
  self:line(1, (self.layout.flat and "=" or "-"):rep(#name + 1))
end

function Printer:extent(depth, name, size)
  self:line(depth, "%s:", name)
  self:line(depth + 1, "width  = %d", size and size.width or 0xFFFFFFFF)
  self:line(depth + 1, "height = %d", size and size.height or 0xFFFFFFFF)
end

function Printer:flags(name, spelling, names)
  self:line(2, self.layout.counts and "%s: count = %d" or "%s:", name, #names)
  for _, flag in ipairs(names) do
    self:line(3, (self.layout.flat and "VK_" or "") .. spelling, flag:upper())
  end
end

function Printer:heading(surface)
  local types = surface.surface_types
  if self.layout.flat then
    self:line(0, "GPU id       : %d (%s)", surface.gpu_index, surface.gpu)
    return self:line(0, "Surface type : %s", types[1])
  end
  local suffix = self.layout.newest and " [" .. table.concat(types, ", ") .. "]" or ""
  self:line(0, "GPU id : %d (%s)%s:", surface.gpu_index, surface.gpu, suffix)
  if #types == 1 then return self:line(1, "Surface type = %s", types[1]) end
  self:line(1, "Surface types: count = %d", #types)
  for _, name in ipairs(types) do
    self:line(2, name)
  end
end

function Printer:formats_and_modes(support)
  local flat = self.layout.flat
  self:line(1, flat and "Formats:\t\tcount = %d" or "Formats: count = %d", #support.formats)
  for index, pair in ipairs(support.formats) do
    if self.layout.pairs then
      local vendor = pair.color_space == "srgb_nonlinear" and "KHR" or "EXT"
      self:line(2, flat and "SurfaceFormats[%d]" or "SurfaceFormat[%d]:", index - 1)
      self:line(3, "format = %s%s", flat and "" or "FORMAT_", pair.format:upper())
      self:line(3, "colorSpace = %s%s_%s", flat and "" or "COLOR_SPACE_", pair.color_space:upper(), vendor)
    else
      self:line(2, pair.format:upper())
    end
  end
  self:line(1, flat and "Present Modes:\t\tcount = %d" or "Present Modes: count = %d", #support.present_modes)
  for _, mode in ipairs(support.present_modes) do
    self:line(2, "%s%s_KHR", flat and "" or "PRESENT_MODE_", mode:upper())
  end
end

function Printer:capabilities(limits)
  local transform = "SURFACE_TRANSFORM_%s_BIT_KHR"
  self:structure("VkSurfaceCapabilitiesKHR")
  self:line(2, "minImageCount       = %d", limits.min_image_count)
  self:line(2, "maxImageCount       = %d", limits.max_image_count)
  self:extent(2, "currentExtent", limits.current_extent)
  self:extent(2, "minImageExtent", limits.min_image_extent)
  self:extent(2, "maxImageExtent", limits.max_image_extent)
  self:line(2, "maxImageArrayLayers = %d", limits.max_image_array_layers)
  self:flags(
    self.layout.flat and "supportedTransform" or "supportedTransforms",
    transform,
    limits.supported_transforms
  )
  if self.layout.counts then
    self:line(2, "currentTransform = " .. transform, limits.current_transform:upper())
  else
    self:flags("currentTransform", transform, { limits.current_transform })
  end
  self:flags("supportedCompositeAlpha", "COMPOSITE_ALPHA_%s_BIT_KHR", limits.supported_composite_alpha)
  self:flags("supportedUsageFlags", "IMAGE_USAGE_%s_BIT", limits.supported_usage)
  self:structure("VkSharedPresentSurfaceCapabilitiesKHR")
  self:flags("sharedPresentSupportedUsageFlags", "IMAGE_USAGE_%s_BIT", { "storage" })
end

function Printer:mode_details(support)
  self:structure(self.layout.modes)
  for _, mode in ipairs(support.present_modes) do
    local details = support.present_mode_capabilities[mode]
    self:line(2, "PRESENT_MODE_%s_KHR:", mode:upper())
    if self.layout.newest then
      self:line(3, "minImageCount = %d", details.min_image_count)
      self:line(3, "maxImageCount = %d", details.max_image_count)
    end
    self:line(3, "VkSurfacePresentScalingCapabilitiesEXT:")
    self:line(4, "supportedPresentScaling:\n\t\t\t\t\tNone")
    self:extent(4, "maxScaledImageExtent", extent(77, 77))
    self:line(3, "VkSurfacePresentModeCompatibilityEXT:")
    self:line(4, "presentModeCount = %d", #details.compatible_modes)
    self:line(4, "pPresentModes: count = %d", #details.compatible_modes)
    for _, other in ipairs(details.compatible_modes) do
      self:line(5, "PRESENT_MODE_%s_KHR", other:upper())
    end
  end
end

-- "Presentable Surfaces" alone.
function samples.section(layout, surfaces)
  local printer = setmetatable({ "Presentable Surfaces:", ("="):rep(21), layout = layout }, Printer)
  for _, surface in ipairs(surfaces or samples.surfaces()) do
    printer:heading(surface)
    printer:formats_and_modes(surface.support)
    printer:capabilities(surface.support.capabilities)
    if layout.modes then printer:mode_details(surface.support) end
    printer:line(0, "")
  end
  return table.concat(printer, "\n") .. "\n"
end

samples.BANNER = "WARNING: [Loader Message] Code 0 : a driver was skipped\n"
  .. "==========\nVULKANINFO\n==========\n\nVulkan Instance Version: 1.3.280\n\n\n"

local LAYERS = "Layers: count = 1\n=================\nVK_LAYER_ACME_overlay (An overlay) Vulkan version 1.3.1:\n"
  .. "\tDevices: count = 1\n\t\tGPU id : 0 (Not a surface)\n\t\tLayer-Device Extensions: count = 0\n\n"

samples.DEVICES = "Device Properties and Extensions:\n=================================\nGPU0:\n"
  .. "\tdeviceName = Acme\n\tmaxImageArrayLayers = 2048\n"

local INSTANCE_FACTS = [[
Instance Extensions: count = 1
==============================
	VK_KHR_surface : extension revision 25

Layers: count = 1
=================
VK_LAYER_ACME_hud (A display) Vulkan version 1.3.1, layer version 1:
	Layer Extensions: count = 1
		VK_KHR_display : extension revision 1

]]

local GPU_FACTS = [[
Device Properties and Extensions:
=================================
GPU0:
VkPhysicalDeviceProperties:
	apiVersion = 4206669 (1.3.77)
	deviceType = PHYSICAL_DEVICE_TYPE_DISCRETE_GPU
	deviceName = %s
Device Extensions: count = 2
	VK_EXT_hdr_metadata : extension revision 2
	VK_KHR_swapchain    : extension revision 70
VkQueueFamilyProperties:
	queueProperties[0]:
		queueCount      = 1
		queueFlags      = QUEUE_GRAPHICS_BIT | QUEUE_COMPUTE_BIT
		present support = true
VkPhysicalDeviceMemoryProperties:
memoryHeaps: count = 2
	memoryHeaps[0]:
		size  = 17179869184 (0x400000000) (16.00 GiB)
		flags:
			None
	memoryHeaps[1]:
		size  = 2147483648 (0x80000000) (2.00 GiB)
		flags: count = 1
			MEMORY_HEAP_DEVICE_LOCAL_BIT
memoryTypes: count = 0
VkPhysicalDeviceFeatures:
	geometryShader = false
	wideLines      = true
VkPhysicalDeviceVulkan12Features:
	timelineSemaphore = true
VkPhysicalDeviceVulkan13Features:
	dynamicRendering = true
]]

-- With facts, GPU 0 is the machine of gpuinfo_samples.lua.
function samples.whole(layout, surfaces, with_facts)
  local section = samples.section(layout, surfaces)
  if not with_facts then return samples.BANNER .. LAYERS .. section .. samples.DEVICES end
  return samples.BANNER
    .. INSTANCE_FACTS
    .. section
    .. GPU_FACTS:format((surfaces or samples.surfaces())[1].gpu)
end

function samples.utf16(report, unit_format)
  local units = {}
  for _, code in utf8.codes(report) do
    if code > 0xFFFF then
      units[#units + 1] = unit_format:pack(0xD800 | (code - 0x10000) >> 10)
      code = 0xDC00 | code & 0x3FF
    end
    units[#units + 1] = unit_format:pack(code)
  end
  return table.concat(units)
end

return samples
