-- lua5.4 survey.lua FILES: the CPU microseconds that vkp.survey takes for each of so many reports. They are made
-- up, and are as large as those of vulkan.gpuinfo.org, most of which is passed over.
local vkp = require "vkpresent"

local function list(count, item)
  local items = {}
  for index = 1, count do
    items[index] = item:format(index)
  end
  return table.concat(items, ", ")
end

local REPORT = [[{ "properties": { "deviceName": "Acme" }, "formats": [%s],
  "extensions": [%s, { "extensionName": "VK_KHR_swapchain" }],
  "surfacecapabilites": { "surfaceformats": [%s], "presentmodes": [2], "minImageCount": 2, "maxImageCount": 8,
    "minImageExtent": { "width": 1, "height": 1 }, "maxImageExtent": { "width": 999, "height": 999 },
    "maxImageArrayLayers": 1, "supportedTransforms": 1, "supportedCompositeAlpha": 1, "supportedUsageFlags": 31 } }]]

local path, paths = os.tmpname(), {}
local file = assert(io.open(path, "wb"))
file:write(
  REPORT:format(
    list(700, '[%d, { "bufferFeatures": "0", "linearTilingFeatures": "1", "optimalTilingFeatures": "1" }]'),
    list(150, '{ "extensionName": "VK_ACME_thing_%d", "specVersion": 1 }'),
    list(8, '{ "format": %d, "colorSpace": 0 }')
  )
)
file:close()
for index = 1, tonumber(arg[1]) do
  paths[index] = path
end

local start = os.clock()
local survey = vkp.survey(paths, { present_mode = "mailbox" })
local seconds = os.clock() - start
os.remove(path)
assert(survey.changes[1].met == #paths)
print(seconds / #paths * 1e6)
