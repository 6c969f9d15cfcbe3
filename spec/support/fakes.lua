-- Turns the table given to layer.fake into the layer's commands.
local vulkan = require "spec.support.vulkan"

local function one(value)
  return { value }
end

local function same(list)
  return list
end

local function switch()
  return {}
end

local function named(kind)
  return function(name)
    return { vulkan.number(kind, name) }
  end
end

local function mask(kind)
  return function(names)
    return { vulkan.mask(kind, names) }
  end
end

local function each(encode)
  return function(list)
    local words = {}
    for _, item in ipairs(list) do
      local more = encode(item)
      table.move(more, 1, #more, #words + 1, words)
    end
    return words
  end
end

local function extent(size)
  if size == "undefined" then return { 0xffffffff, 0xffffffff } end
  return { size.width or size[1], size.height or size[2] }
end

local function version(text)
  return { vulkan.version_number(text) }
end

local function bytes(text)
  return { text:byte(1, -1) }
end

local function seconds(time)
  return { math.floor(time * 1e9 + 0.5) }
end

local function millihertz(rate)
  return { math.floor(rate * 1000 + 0.5) }
end

-- Older headers have no names for these.
local TIME_DOMAINS = { clock_monotonic = 1, present_stage_local = 1000208000, swapchain_local = 1000208001 }
local STAGES =
  { queue_operations_end = 1, request_dequeued = 2, first_pixel_out = 4, first_pixel_visible = 8 }

local function stages(names)
  local flags = 0
  for _, name in ipairs(names) do
    flags = flags | STAGES[name]
  end
  return { flags }
end

local function format_pair(pair)
  if type(pair) ~= "table" then pair = { pair } end
  return {
    vulkan.number("format", pair.format or pair[1]),
    vulkan.number("color_space", pair.color_space or pair[2] or "srgb_nonlinear"),
  }
end

local function family(entry)
  return { vulkan.mask("queue_flag", entry.flags or entry), entry.count or 1, entry.present and 1 or 0 }
end

local function format_features(by_format)
  local words = {}
  for format, names in pairs(by_format) do
    words[#words + 1] = vulkan.number("format", format)
    words[#words + 1] = vulkan.mask("format_feature", names)
  end
  return words
end

local ENCODERS = {
  loader_version = version,
  instance_extensions = same,
  without_instance_extensions = same,
  name = bytes,
  type = named("gpu_type"),
  api_version = version,
  vendor = one,
  driver_version = one,
  driver_id = one,
  driver_name = one,
  driver_info = one,
  memory = one,
  max_image_dimension = one,
  max_allocations = one,
  memory_types = each(mask("memory_flag")),
  extensions = same,
  without_extensions = same,
  without_features = each(named("feature")),
  without_format_features = format_features,
  queue_families = each(family),
  portability = switch,
  surface_result = named("result"),
  lost_surfaces_answer = switch,
  formats = each(format_pair),
  present_modes = each(named("present_mode")),
  min_image_count = one,
  max_image_count = one,
  current_extent = extent,
  min_image_extent = extent,
  max_image_extent = extent,
  max_image_array_layers = one,
  supported_transforms = mask("transform"),
  current_transform = named("transform"),
  supported_composite_alpha = mask("composite_alpha"),
  supported_usage = mask("usage"),
  image_count = one,
  image_order = same,
  virtual = switch,
  capture = switch,
  stuck_present_fences = switch,
  spoils_replacements = switch,
  framebuffer_size = extent,
  simulated_clock = switch,
  wait_tick = seconds,
  monitor_rate = one,
  clock_caller = one,
  refresh_rate = function(rates)
    return each(millihertz)(type(rates) == "table" and rates or { rates })
  end,
  display_deadline = seconds,
  gpu_time = seconds,
  variable_refresh = switch,
  covered = switch,
  silent_display = switch,
  waits_time_out_at_once = switch,
  waits_end_on_replacement = switch,
  present_wait_result = named("result"),
  timing_delay = seconds,
  timing_error = seconds,
  waits_end_when_taken = switch,
  zero_times = one,
  times_before_present = seconds,
  dropped_frames_have_times = switch,
  target_times = switch,
  present_stages = stages,
  time_domain = function(name)
    return { (assert(TIME_DOMAINS[name], name)) }
  end,
  time_domain_id = one,
  without_surface_support = same,
  quiet = switch,
  keep_loaded = switch,
}

local function set(commands, key, words)
  commands[#commands + 1] = table.concat({ "set", key, table.unpack(words) }, "\t")
end

local function add_modes(commands, prefix, by_mode)
  for mode, entry in pairs(by_mode) do
    local words = each(named("present_mode"))(entry.compatible_modes or {})
    table.insert(words, 1, entry.max_image_count or -1)
    table.insert(words, 1, entry.min_image_count or -1)
    set(commands, prefix .. "mode." .. vulkan.number("present_mode", mode), words)
  end
end

local function add_fakes(commands, prefix, fakes)
  for key, value in pairs(fakes) do
    if not ENCODERS[key] and key ~= "gpus" and key ~= "present_mode_capabilities" then
      error("the layer cannot fake " .. tostring(key))
    elseif value == false then
      commands[#commands + 1] = "unset\t" .. prefix .. key
    elseif key == "gpus" then
      set(commands, key, { #value })
      for position, gpu in ipairs(value) do
        add_fakes(commands, (position - 1) .. ".", gpu)
      end
    elseif key == "present_mode_capabilities" then
      add_modes(commands, prefix, value)
    else
      set(commands, prefix .. key, ENCODERS[key](value))
    end
  end
  return commands
end

return function(fakes)
  return add_fakes({}, "", fakes)
end
