-- What the specs about choosing share.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local luassert = require "luassert"
local vkp = require "vkpresent"

local tools = {}

function tools.merge(...)
  local merged = {}
  for _, fields in ipairs { ... } do
    for key, value in pairs(fields) do
      merged[key] = value
    end
  end
  return merged
end

function tools.sorted(list)
  local copy = table.move(list, 1, #list, 1, {})
  table.sort(copy)
  return copy
end

local function until_spec_ends(object, ...)
  luassert(object, ...)
  helpers.defer(function()
    object:destroy()
  end)
  return object
end

function tools.try_open(options)
  return vkp.open(tools.merge({ width = 160, height = 120 }, options or {}))
end

function tools.open(options)
  return until_spec_ends(tools.try_open(options))
end

function tools.instance(options)
  return until_spec_ends(vkp.create_instance(options))
end

function tools.surface(instance)
  local window = until_spec_ends(vkp.create_window { width = 160, height = 120 })
  return until_spec_ends(instance:create_surface(window))
end

function tools.mentions(text, ...)
  for _, part in ipairs { ... } do
    luassert.matches(part, text, 1, true)
  end
end

-- For a call's results: `refused("unsupported", { "fifo" }, call())`.
function tools.refused(code, parts, ...)
  local result, message, actual = ...
  luassert.is_nil(result)
  luassert.equal(code, actual, message)
  tools.mentions(message, table.unpack(parts))
  return message
end

function tools.raises(parts, call, ...)
  local returned, message = pcall(call, ...)
  luassert.is_false(returned, "nothing was raised about " .. table.concat(parts, ", "))
  tools.mentions(message, table.unpack(parts))
end

function tools.has(list, ...)
  for _, value in ipairs { ... } do
    luassert.is_true(helpers.contains(list, value), value .. " is missing")
  end
end

function tools.lacks(list, ...)
  for _, value in ipairs { ... } do
    luassert.is_false(helpers.contains(list, value), value .. " is there")
  end
end

tools.acquire = require("spec.drawing.pictures").acquire

-- Presents orange through more frames than are in flight, and sees that the driver took each.
function tools.presents(swapchain)
  for _ = 1, 3 do
    local frame = tools.acquire(swapchain)
    local before, handle = layer.count "vkQueuePresentKHR", swapchain:handle()
    luassert(frame:clear(1, 0.6, 0))
    luassert(frame:present())
    luassert.equal(before + 1, layer.count "vkQueuePresentKHR")
    if not helpers.is_windows then -- Wine wraps handles
      luassert.same({ handle }, layer.last("vkQueuePresentKHR").swapchains)
    end
  end
end

-- The same for a spec that has faked `capture`, which can also see the picture.
function tools.shows_orange(swapchain)
  tools.presents(swapchain)
  local image = layer.presented()
  local r, g, b = image:texel(image.width - 1, image.height - 1)
  luassert.near(1, r, 0.005)
  luassert.near(0.6, g, 0.005)
  luassert.near(0, b, 0.005)
end

function tools.created()
  return layer.last "vkCreateSwapchainKHR"
end

function tools.fake_hdr(fakes)
  layer.fake(tools.merge({
    instance_extensions = { "VK_EXT_swapchain_colorspace" },
    extensions = { "VK_EXT_hdr_metadata" },
    formats = {
      { "a2b10g10r10_unorm_pack32", "hdr10_st2084" },
      { "r16g16b16a16_sfloat", "extended_srgb_linear" },
      "a2b10g10r10_unorm_pack32",
      "b8g8r8a8_srgb",
    },
  }, fakes or {}))
end

local function pair(entry)
  if type(entry) ~= "table" then entry = { entry } end
  return { format = entry[1], color_space = entry[2] or "srgb_nonlinear" }
end

-- A plain desktop surface for vkp.negotiate. Capabilities are changed by their own names; false removes one.
function tools.support(changes)
  local support = { formats = { "b8g8r8a8_unorm", "b8g8r8a8_srgb" }, present_modes = { "immediate", "fifo" } }
  local capabilities = {
    min_image_count = 2,
    max_image_count = 8,
    current_extent = { width = 640, height = 480 },
    min_image_extent = { width = 1, height = 1 },
    max_image_extent = { width = 4096, height = 4096 },
    max_image_array_layers = 1,
    supported_transforms = { "identity" },
    current_transform = "identity",
    supported_composite_alpha = { "opaque" },
    supported_usage = { "transfer_src", "transfer_dst", "storage", "color_attachment" },
  }
  for key, value in pairs(changes or {}) do
    if capabilities[key] then
      capabilities[key] = value or nil
    else
      support[key] = value
    end
  end
  local formats = {}
  for position, entry in ipairs(support.formats) do
    formats[position] = pair(entry)
  end
  return tools.merge(support, { formats = formats, capabilities = capabilities })
end

return tools
