-- Made-up reports in the form of vulkan.gpuinfo.org.
local dkjson = require "dkjson"
local helpers = require "spec.support.helpers"

local samples = {}

function samples.version(minor)
  return 1 << 22 | minor << 12 | 77
end

function samples.extensions(...)
  local list = {}
  for index, name in ipairs { ... } do
    list[index] = { extensionName = name, specVersion = 1 }
  end
  return list
end

local function usual()
  return {
    properties = {
      deviceName = "Acme",
      deviceType = 2,
      apiVersion = samples.version(3),
      limits = { a = 1.5 },
    },
    extensions = samples.extensions("VK_KHR_swapchain", "VK_EXT_hdr_metadata"),
    features = { wideLines = 1, geometryShader = 0 },
    core11 = { features = { multiview = 1 } },
    core12 = { features = { timelineSemaphore = true } },
    core13 = { features = { dynamicRendering = 1 } },
    formats = { { 44, { optimalTilingFeatures = "131" } }, { 50, { optimalTilingFeatures = "129" } } },
    instance = {
      extensions = samples.extensions("VK_KHR_surface"),
      layers = { { layerName = "VK_LAYER_ACME_hud" } },
    },
    memory = { memoryHeaps = { { flags = 0, size = "0x400000000" }, { flags = 3, size = "0x80000000" } } },
    queues = { { queueFlags = 7, queueCount = 1, supportsPresent = true } },
    surfacecapabilites = {
      validSurface = true,
      surfaceExtension = "VK_KHR_win32_surface",
      surfaceformats = { { format = 44, colorSpace = 0 }, { format = 50, colorSpace = 0 } },
      presentmodes = { 2, 1 },
      minImageCount = 2,
      maxImageCount = 8,
      minImageExtent = { width = 640, height = 480 },
      maxImageExtent = { width = 640, height = 480 },
      maxImageArrayLayers = 1,
      supportedTransforms = 1,
      supportedCompositeAlpha = 1,
      supportedUsageFlags = 0x1A,
    },
  }
end

-- A report as a table. Each change replaces a member of the surface or the properties, or else a whole part.
-- False takes a part away.
function samples.report(changes)
  local report = usual()
  for key, value in pairs(changes or {}) do
    local part = report.surfacecapabilites[key] ~= nil and report.surfacecapabilites
      or report.properties[key] and report.properties
    if part then
      part[key] = value
    else
      report[key] = value or nil
    end
  end
  return report
end

function samples.json(changes, style)
  return dkjson.encode(samples.report(changes), style)
end

-- A new folder with a file for each item, which is a text or the changes for a report: 1.json, 2.json, ...
function samples.folder(items)
  local folder = helpers.temp_dir()
  for index, item in ipairs(items) do
    helpers.write_file(
      ("%s/%d.json"):format(folder, index),
      type(item) == "string" and item or samples.json(item)
    )
  end
  return folder
end

return samples
