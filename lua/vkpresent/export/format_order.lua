-- The order in which negotiation takes formats and colour spaces, as a list that another language can walk.
-- The ranks are found by negotiating with made-up surfaces, so that they are written down only in the core.

local core = require "vkpresent.core"

local format_order = {}

format_order.ANY, format_order.ANY_SDR = "any", "any SDR"

local SRGB = "srgb_nonlinear"

-- What drivers offer for presenting. Rarer formats come after these, in the surface's own order.
-- stylua: ignore
local COMMON_FORMATS = {
  "b8g8r8a8_srgb", "b8g8r8a8_unorm", "r8g8b8a8_srgb", "r8g8b8a8_unorm", "a8b8g8r8_srgb_pack32", "a8b8g8r8_unorm_pack32",
  "a2r10g10b10_unorm_pack32", "a2b10g10r10_unorm_pack32", "r16g16b16a16_sfloat", "r16g16b16a16_unorm",
  "r5g6b5_unorm_pack16",
}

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

---Takes the pair that negotiation prefers out of `offered`.
---@param offered vkpresent.SurfaceFormat[]
---@param options? table
---@return vkpresent.SurfaceFormat
local function take_best(offered, options)
  local support = { formats = offered, present_modes = { "fifo" }, capabilities = CAPABILITIES }
  local config = assert(core.negotiate(support, options))
  for index, pair in ipairs(offered) do
    if pair.format == config.format and pair.color_space == config.color_space then
      return table.remove(offered, index)
    end
  end
  error("negotiation took a pair that was not offered")
end

---The formats whose images can be viewed in all of `views`, as runs of consecutive values.
---@param views (string|integer)[]
---@return { first: string, last: string }[]
function format_order.viewable_as(views)
  local runs, previous = {}, nil
  for _, format in ipairs(core.names("format")) do
    local offered = { { format = format, color_space = SRGB } }
    local support = { formats = offered, present_modes = { "fifo" }, capabilities = CAPABILITIES }
    local _, number = core.vulkan_name("format", format)
    if format ~= "undefined" and core.negotiate(support, { view_formats = views }) then
      if number - 1 ~= previous then runs[#runs + 1] = { first = format } end
      runs[#runs].last, previous = format, number
    end
  end
  return runs
end

---@param order table[]
---@param space string|integer
local function add_best_in(order, space)
  local left = {}
  for index, format in ipairs(COMMON_FORMATS) do
    left[index] = { format = format, color_space = space }
  end
  while left[1] do
    order[#order + 1] = take_best(left, { color_space = space })
  end
  order[#order + 1] = { format = format_order.ANY, color_space = space }
end

---The colour spaces that are taken before an HDR one, when none was asked for.
---@return string[]
function format_order.sdr_spaces()
  local spaces, format = {}, COMMON_FORMATS[1]
  for _, space in ipairs(core.names("color_space")) do
    local hdr = { format = format, color_space = "hdr10_st2084" }
    if take_best { hdr, { format = format, color_space = space } } ~= hdr then spaces[#spaces + 1] = space end
  end
  return spaces
end

---@param order table[]
---@param wish { format: string|integer, color_space?: string|integer }
---@param spaces? (string|integer)[] that must hold as well
local function add_wish(order, wish, spaces)
  local paired = wish.color_space
  for _, space in ipairs(spaces or paired and { paired } or { SRGB, format_order.ANY_SDR, format_order.ANY }) do
    if paired == space and wish.format == "undefined" then
      add_best_in(order, space)
    elseif paired == space or not paired then
      order[#order + 1] = { format = wish.format, color_space = space }
    end
  end
end

---Pairs, best first. `ANY` and `ANY_SDR` stand for the first on offer.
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
  order[#order + 1] = { format = any, color_space = any }
  return order
end

return format_order
