-- The order in which negotiation takes formats and colour spaces, as a list that another language can walk.
-- The ranks are found by negotiating with made-up surfaces, so that they are written down only in the core.

local core = require "vkpresent.core"

local format_order = {}

-- Wishes that stand for the first on offer, or for the best by `format_order.ranked()`.
format_order.ANY, format_order.ANY_SDR, format_order.ANY_HDR = "any", "any SDR", "any HDR"
format_order.BEST, format_order.EVEN_UNKNOWN = "best", "any, even without a name"

local SRGB = "srgb_nonlinear"

-- From this format on, the order is the same in every colour space.
local FIRST_RARE = "r4g4b4a4_unorm_pack16"

local CAPABILITIES = {
  min_image_count = 1,
  max_image_count = 0,
  min_image_extent = { width = 1, height = 1 },
  max_image_extent = { width = 1, height = 1 },
  max_image_array_layers = 1,
  supported_transforms = { "identity" },
  current_transform = "identity",
  supported_composite_alpha = { "opaque" },
  supported_usage = { "color_attachment" },
}

---@param offered vkpresent.SurfaceFormat[]
---@param options? table
---@return vkpresent.Config? nil where they do not fit
local function negotiate(offered, options)
  return (
    core.negotiate({ formats = offered, present_modes = { "fifo" }, capabilities = CAPABILITIES }, options)
  )
end

---@param formats string[]
---@param space string|integer
---@return string[] formats now best first
local function sort_for(formats, space)
  local options = { color_space = space }
  table.sort(formats, function(one, other)
    local offered = { { format = one, color_space = space }, { format = other, color_space = space } }
    return assert(negotiate(offered, options)).format ~= other
  end)
  return formats
end

local sorted ---@type string[]?

---@return string[] formats all that have a name, best first for sRGB
local function all_formats()
  if sorted then return sorted end
  local formats = {}
  for _, format in ipairs(core.names("format")) do
    if format ~= "undefined" then formats[#formats + 1] = format end
  end
  sorted = sort_for(formats, SRGB)
  return sorted
end

---@alias vkpresent.FormatRun { first: string, last: string } formats with consecutive values

---@param formats string[]
---@return vkpresent.FormatRun[]
local function runs_of(formats)
  local runs, previous = {}, nil
  for _, format in ipairs(formats) do
    local _, number = core.vulkan_name("format", format)
    if number - 1 ~= previous then runs[#runs + 1] = { first = format } end
    runs[#runs].last, previous = format, number
  end
  return runs
end

---Every format that has a name, best first.
---@return vkpresent.FormatRun[]
function format_order.ranked()
  return runs_of(all_formats())
end

---The formats whose images can be viewed in all of `views`.
---@param views (string|integer)[]
---@return vkpresent.FormatRun[]
function format_order.viewable_as(views)
  local formats = {}
  for _, format in ipairs(core.names("format")) do
    if
      format ~= "undefined"
      and negotiate({ { format = format, color_space = SRGB } }, { view_formats = views })
    then
      formats[#formats + 1] = format
    end
  end
  return runs_of(formats)
end

---@param order table[]
---@param space string|integer
local function add_best_in(order, space)
  local common = {}
  for index, format in ipairs(all_formats()) do
    if format == FIRST_RARE then break end
    common[index] = format
  end
  for _, format in ipairs(sort_for(common, space)) do
    order[#order + 1] = { format = format, color_space = space }
  end
  order[#order + 1] = { format = format_order.BEST, color_space = space }
end

---The colour spaces that are taken when none was asked for.
---@return string[] sdr, string[] hdr which come after those
function format_order.spaces()
  local sdr, hdr, format = {}, {}, "b8g8r8a8_srgb"
  for _, space in ipairs(core.names("color_space")) do
    local offered =
      { { format = format, color_space = "hdr10_st2084" }, { format = format, color_space = space } }
    table.insert(assert(negotiate(offered)).color_space == "hdr10_st2084" and hdr or sdr, space)
  end
  return sdr, hdr
end

---@param order table[]
---@param wish { format: string|integer, color_space?: string|integer }
---@param spaces? (string|integer)[] that must hold as well
local function add_wish(order, wish, spaces)
  local paired = wish.color_space
  for _, space in
    ipairs(spaces or paired and { paired } or { SRGB, format_order.ANY_SDR, format_order.ANY_HDR })
  do
    local takes_any = paired == space and wish.format == "undefined"
    if takes_any and (spaces or space == SRGB) then add_best_in(order, space) end
    if paired == space or not paired then
      order[#order + 1] =
        { format = takes_any and format_order.EVEN_UNKNOWN or wish.format, color_space = space }
    end
  end
end

---Pairs, best first.
---@param formats? { format: string|integer, color_space?: string|integer }[] those asked for
---@param spaces? (string|integer)[]
---@return vkpresent.SurfaceFormat[]
function format_order.list(formats, spaces)
  local order, any = {}, format_order.ANY
  for _, wish in ipairs(formats or {}) do
    add_wish(order, wish, spaces)
  end
  if formats then return order end
  for _, space in ipairs(spaces or { SRGB }) do
    add_best_in(order, space)
  end
  if spaces then return order end
  order[#order + 1] = { format = any, color_space = format_order.ANY_SDR }
  order[#order + 1] = { format = any, color_space = format_order.ANY_HDR }
  return order
end

return format_order
