-- vkp.compare: the same drawing under each combination of settings, timed on one window.

local options = require "vkpresent.util.options"
local printing = require "vkpresent.printing"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local compare = {}

---The swapchain options that take a list of values to try. The last varies fastest.
compare.AXES = { "present_mode", "min_image_count", "format", "frames_in_flight" }

---The options that say how to measure, described as `vkp.options` describes its own.
compare.OPTIONS = {
  {
    name = "seconds",
    kind = "number",
    min = 0.001,
    max = 3600,
    help = "how long to time each combination (1)",
  },
  { name = "frames", kind = "integer", min = 2, max = 1000000000, help = "time this many frames instead" },
  {
    name = "warmup",
    kind = "integer",
    min = 0,
    max = 1000000000,
    help = "frames to draw before timing (20)",
  },
}

local CALLBACKS = { { name = "draw", kind = "function" }, { name = "progress", kind = "function" } }
local DEFAULT_SECONDS, DEFAULT_WARMUP = 1, 20
local MOST_COMBINATIONS = 1024
local PATIENCE = 5 -- seconds without a frame, after which the window counts as gone
local PROGRESS_INTERVAL = 0.1

---A slow change of colour: as cheap as a frame can be, and it does not flash.
---@param frame vkpresent.Frame
---@param seconds number
---@return true? drawn, string? message, string? code
local function plain_draw(frame, seconds)
  return frame:clear(0.1, 0.2, 0.4 + 0.2 * math.sin(seconds * 3))
end

---@param format string
---@param ... any
local function misuse(format, ...)
  error("compare: " .. vkp.printable(format:format(...)), 0)
end

---Checks all the options, and moves those that say how to measure out of `given`.
---@param given table
---@return table method
local function take_method(given)
  local own = table.move(compare.OPTIONS, 1, #compare.OPTIONS, #CALLBACKS + 1, { table.unpack(CALLBACKS) })
  local method = select(4, options.check("compare", "open", given, own))
  for name in pairs(method) do
    given[name] = nil
  end
  method.seconds = method.seconds or not method.frames and DEFAULT_SECONDS or nil
  return method
end

---Makes a misspelt value raise now, not after minutes of timing.
---@param axes table<string, any[]>
local function check_axes(axes)
  for name, values in pairs(axes) do
    for index = 1, rawlen(values) do
      if values[index] == nil then misuse("'%s' must be a list with no gaps", name) end
      options.check("compare", "swapchain", { [name] = values[index] })
    end
  end
end

---Moves the values to try out of `given`.
---@param given table
---@return table<string, any[]>
local function take_axes(given)
  local axes, count = {}, 1
  for _, name in ipairs(compare.AXES) do
    local values = given[name]
    if values ~= nil then
      axes[name] = type(values) == "table" and not values.format and values or { values }
      local length = rawlen(axes[name])
      if length == 0 then misuse("'%s' must be a value, or a list of one or more", name) end
      count, given[name] = count * length, nil
      if count > MOST_COMBINATIONS then
        misuse("more than the limit of %d combinations", MOST_COMBINATIONS)
      end
    end
  end
  return axes
end

---The modes that can be timed: shared ones have no frames to take turns.
---@param support vkpresent.Support
---@return string[]
local function ordinary_modes(support)
  local modes = {}
  for _, mode in ipairs(support.present_modes) do
    if type(mode) == "string" and not mode:find("^shared_") then modes[#modes + 1] = mode end
  end
  return modes
end

---@param axes table<string, any[]>
---@return table[]
local function combinations_of(axes)
  local combinations = { {} }
  for _, name in ipairs(compare.AXES) do
    local extended = {}
    for _, combination in ipairs(combinations) do
      for index = 1, axes[name] and rawlen(axes[name]) or 1 do
        local value = axes[name] and axes[name][index]
        local is_pair = type(value) == "table" and value.format -- an entry of support.formats
        extended[#extended + 1] = options.merge(combination, is_pair and value or { [name] = value })
      end
    end
    combinations = extended
  end
  return combinations
end

---Presents frames until `frames` or `seconds` of the limits is reached.
---@param swapchain vkpresent.Swapchain
---@param draw function
---@param limits { frames?: integer, seconds?: number }
---@param report fun(fraction: number)
---@return true? done, string? message, string? code
local function run_frames(swapchain, draw, limits, report)
  local window, start = swapchain:surface():window(), vkp.time()
  local count, last_frame, last_report = 0, start, start
  while count ~= limits.frames do
    local now = vkp.time()
    local fraction =
      math.max(count / (limits.frames or math.huge), (now - start) / (limits.seconds or math.huge))
    if fraction >= 1 and count > 1 then break end
    if now - last_report > PROGRESS_INTERVAL then
      last_report = now
      report(math.min(fraction, 1))
    end
    vkp.poll()
    if window and window:should_close() then
      return nil, "the window was closed before the end", "not_visible"
    end
    local frame, message, code = swapchain:acquire()
    if frame then
      local _, complaint, reason = draw(frame, now - start)
      if reason == "unsupported" then return nil, complaint, reason end
      if frame:present() then count = count + 1 end
      last_frame = vkp.time()
    elseif now - last_frame > PATIENCE then
      return nil, ("no frame for %d seconds: %s"):format(PATIENCE, message), code
    elseif code == "out_of_date" then
      swapchain:recreate()
    end
  end
  return true
end

---@param swapchain vkpresent.Swapchain
---@param method table
---@param report fun(fraction: number)
---@return true? done, string? message, string? code
local function warm_up_and_time(swapchain, method, report)
  local draw = method.draw or plain_draw
  local done, message, code = run_frames(
    swapchain,
    draw,
    { frames = method.warmup or DEFAULT_WARMUP },
    function() end
  )
  if not done then return nil, message, code end
  swapchain:reset_stats()
  return run_frames(swapchain, draw, method, report)
end

---Every combination gets a new swapchain, so that none inherits images from the one before.
---@param setup vkpresent.Setup
---@param settings table swapchain options
---@param method table
---@param report fun(fraction: number)
---@return table? row, string? message, string? code
local function measure(setup, settings, method, report)
  local swapchain <close>, message, code =
    setup.device:create_swapchain(options.merge(settings, { surface = setup.surface }))
  if not swapchain then return nil, message, code end
  local config = swapchain:config()
  -- Elsewhere the image count is a wish. Here, timing another count would put a false label on the row.
  if settings.min_image_count and settings.min_image_count ~= config.min_image_count then
    local limit = config.min_image_count > settings.min_image_count and "needs at least" or "allows at most"
    return nil,
      ("the surface %s %s"):format(limit, text.count(config.min_image_count, "image")),
      "unsupported"
  end
  local done, complaint, reason = warm_up_and_time(swapchain, method, report)
  if not done then return nil, complaint, reason end
  local row = options.merge(swapchain:stats(), { supported = true, image_count = swapchain:image_count() })
  row.color_space, row.extent = config.color_space, swapchain:config().extent
  for _, name in ipairs(compare.AXES) do
    row[name] = config[name]
  end
  return row
end

---Says so, and what there is, if the surface does not offer `wanted`.
---@param wanted string|integer|nil
---@param offers any[] names, or pairs of a format and a colour space
---@return string?
local function not_offered(wanted, offers)
  local names, is_listed = {}, {}
  for _, offer in ipairs(offers) do
    local name = type(offer) == "table" and offer.format or offer
    if not is_listed[name] then names[#names + 1] = name end
    is_listed[name] = true
  end
  if wanted == nil or type(wanted) == "table" or is_listed[wanted] or is_listed.undefined then return nil end
  return ("the surface does not offer %s, only %s"):format(wanted, text.value(names))
end

---The module's own message advises a list of preferences, which here would mean something else. So the
---usual reasons are worded anew.
---@param combination table
---@param support vkpresent.Support
---@param message string
---@return table
local function refused_row(combination, support, message)
  local row = options.merge(combination, { supported = false })
  for _, kind in ipairs { "present_mode", "format" } do
    if row[kind] and type(row[kind]) ~= "table" then
      row[kind] = select(3, vkp.vulkan_name(kind, row[kind]))
    end
  end
  row.reason = not_offered(row.present_mode, support.present_modes)
    or not_offered(row.format, support.formats)
    or message:gsub("\n  ", " "):gsub("\n", ". ")
  return row
end

---@param setup vkpresent.Setup
---@param shared table the swapchain options that do not vary
---@param axes table<string, any[]>
---@param method table
---@return table[]? rows, string? message, string? code
local function measure_all(setup, shared, axes, method)
  local support, message, code = setup.surface:support(setup.device)
  if not support then return nil, message, code end
  axes.present_mode = axes.present_mode or ordinary_modes(support)
  local combinations, rows = combinations_of(axes), {}
  for index, combination in ipairs(combinations) do
    local function report(fraction)
      if method.progress then method.progress((index - 1 + fraction) / #combinations, combination) end
    end
    report(0)
    local row, complaint, reason = measure(setup, options.merge(shared, combination), method, report)
    if not row and reason ~= "unsupported" then return nil, complaint, reason end
    rows[index] = row or refused_row(combination, support, complaint)
    rows[index].gpu = setup.device:gpu().name
    printing.attach("comparison_row", rows[index])
    if index == #combinations then report(1) end
  end
  return printing.attach("comparison", rows)
end

---@param given? table options of `vkp.open`, with lists for the axes; and `seconds`, `frames`, `warmup`, `draw`, `progress`
---@return table[]? rows, string? message, string? code
function compare.run(given)
  if given ~= nil and type(given) ~= "table" then
    misuse("the options must be a table, not a %s", type(given))
  end
  given = options.merge(given or {})
  local axes = take_axes(given)
  local method = take_method(given)
  check_axes(axes)
  local setup <close>, message, code = vkp.open(given)
  if not setup then return nil, message, code end
  return measure_all(setup, options.pick(given, "swapchain"), axes, method)
end

return compare
