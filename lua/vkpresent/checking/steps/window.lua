-- The steps that do not depend on time: resizing, fullscreen, reading pixels back, and validation.
---@diagnostic disable: missing-fields -- The functions of each table follow it.

local core = require "vkpresent.core"
local finding = require "vkpresent.checking.finding"
local options = require "vkpresent.util.options"
local text = require "vkpresent.util.text"

local VALIDATION_LAYER = "VK_LAYER_KHRONOS_validation"

---@param trial vkpresent.checking.Trial
---@param settings? table
---@return vkpresent.Setup
local function open_plain(trial, settings)
  local plain = { present_mode = trial.given.mode, pacing = "display", fullscreen = false, resizable = true }
  local setup = trial:open(options.merge(plain, settings or {}))
  trial:draw(setup, 0.25) -- A compositor undoes what is asked of a window that it has not shown yet.
  return setup
end

---@param known vkpresent.checking.Known
---@return string?
local function without_window(known)
  return known.facts.platform == "headless" and "a headless surface has no window" or nil
end

---@param width integer
---@param height integer
---@return string
local function size_text(width, height)
  return ("%dx%d"):format(width, height)
end

---@alias vkpresent.checking.Change { before: string, window: string, images: string }

---Draws until the window has another size, and the swapchain has followed.
---@param trial vkpresent.checking.Trial
---@param setup vkpresent.Setup
---@param change function
---@return vkpresent.checking.Change
local function follow(trial, setup, change)
  local sizes = { before = size_text(setup.window:framebuffer_size()) }
  change()
  trial:draw_until(setup, function()
    sizes.window, sizes.images =
      size_text(setup.window:framebuffer_size()), size_text(setup.swapchain:extent())
    return sizes.window ~= sizes.before and sizes.images == sizes.window
  end)
  trial:draw(setup, 0.25)
  return sizes
end

---@param id string
---@param changes vkpresent.checking.Change[]
---@return vkpresent.checking.Finding?
local function left_behind(id, changes)
  for _, sizes in ipairs(changes) do
    if sizes.images ~= sizes.window then
      return finding.with(
        finding.fault(
          id,
          "The swapchain stayed at %s in a window of %s, so the picture is stretched or cut.",
          sizes.images,
          sizes.window
        ),
        "The driver may give a stale size for the surface. " .. finding.REPORT_IT
      )
    end
  end
end

---@type vkpresent.checking.Step
local resize = { name = "resize", title = "resizing", seconds = 1.3, skip = without_window }

function resize.try(trial)
  local setup <close> = open_plain(trial)
  local width, height = setup.window:size()
  local changes = {}
  for index, more in ipairs { 122, -38 } do
    changes[index] = follow(trial, setup, function()
      setup.window:set_size(math.max(width + more, 2), math.max(height + more, 2))
    end)
    if changes[index].window == changes[index].before then break end
  end
  return { changes = changes }
end

function resize.judge(figures)
  local first = figures.changes[1]
  return left_behind("resize_fails", figures.changes)
    or first.window == first.before and finding.not_tried(
      "resizing",
      "the desktop kept the window's size, which tiling ones do"
    )
    or finding.ok("resize", "The swapchain follows the window's size.")
end

---@type vkpresent.checking.Step
local fullscreen = { name = "fullscreen", title = "fullscreen", seconds = 1.5, skip = without_window }

function fullscreen.try(trial)
  local setup <close> = open_plain(trial)
  local server = core.internal.x11_server()
  local entering = follow(trial, setup, function()
    trial.need(setup.window:set_fullscreen(true, trial.given.open.monitor))
    -- GLFW has turned the screen saver off, and after a crash it would stay off.
    if server then core.internal.set_screen_saver(server.screen_saver) end
  end)
  if entering.window == entering.before then return { changes = { entering } } end
  local leaving = follow(trial, setup, function()
    trial.need(setup.window:set_fullscreen(false))
  end)
  return { changes = { entering, leaving } }
end

function fullscreen.judge(figures)
  local entering, leaving = table.unpack(figures.changes)
  return left_behind("fullscreen_fails", figures.changes)
    or not leaving and finding.not_tried("fullscreen", "the desktop kept the window's size")
    or leaving.window == leaving.before and finding.with(
      finding.fault("fullscreen_fails", "The window stayed at %s on leaving fullscreen.", leaving.window),
      "The window manager may not have let it go. " .. finding.REPORT_IT,
      true
    )
    or finding.ok("fullscreen", "Fullscreen works, at %s, and so does leaving it.", entering.window)
end

---@type vkpresent.checking.Step
local readback = { name = "readback", title = "reading pixels back", seconds = 1 }

-- Far from black, where few bits make large steps, and with each channel apart from the others.
local COLORS = { { 204, 140, 89 }, { 89, 204, 140 } }

---@param frame vkpresent.Frame
---@return { wrong?: string, message?: string, code?: string }
local function read_colors(frame)
  local tolerance = select(3, frame:format()) >= 8 and 3 or 20
  for _, color in ipairs(COLORS) do
    frame:clear(color[1] / 255, color[2] / 255, color[3] / 255)
    local image, message, code = frame:read()
    if not image then return { message = message, code = code } end
    for _, place in ipairs { 1, #image.data - 3 } do
      local got = { image.data:byte(place, place + 2) }
      for channel = 1, 3 do
        if math.abs(got[channel] - color[channel]) > tolerance then
          return { wrong = ("%s came back as %s"):format(text.value(color), text.value(got)) }
        end
      end
    end
  end
  return {}
end

---Each format once, and in the usual colour space where it can be: another may switch the monitor to HDR.
---@param formats vkpresent.SurfaceFormat[]
---@return vkpresent.SurfaceFormat[]
local function each_format(formats)
  local list, place_of = {}, {}
  for _, pair in ipairs(formats) do
    if not place_of[pair.format] or pair.color_space == "srgb_nonlinear" then
      place_of[pair.format] = place_of[pair.format] or #list + 1
      list[place_of[pair.format]] = pair
    end
  end
  return list
end

function readback.try(trial)
  local setup <close> = open_plain(trial, { clipped = false, raw_color = false })
  local formats = {}
  for index, pair in ipairs(each_format(trial.need(setup.surface:support(setup.device)).formats)) do
    trial:note("reading " .. pair.format)
    local is_set, message, code =
      setup.swapchain:configure { format = pair.format ~= "undefined" and pair, color_space = false }
    local result = { message = message, code = code }
    if is_set then
      trial:frame(setup, function(frame)
        result = read_colors(frame)
        return frame:present()
      end)
    end
    formats[index] = options.merge(pair, result)
  end
  return { formats = formats }
end

function readback.judge(figures)
  local right, wrong, refused = {}, {}, {}
  for _, result in ipairs(figures.formats) do
    local problem = result.wrong or result.message and finding.quoted(result.message)
    local list = not problem and right or result.code == "unsupported" and refused or wrong
    list[#list + 1], list.problem = result.format, list.problem or problem
  end
  local found = {}
  found[#found + 1] = right[1]
    and finding.ok("readback", "Pixels are read back right in %s.", text.count(#right, "format"))
  found[#found + 1] = wrong[1]
    and finding.with(
      finding.fault(
        "readback_fails",
        "Pixels are not read back right in %s: %s.",
        table.concat(wrong, ", "),
        wrong.problem
      ),
      "Colours on screen may be wrong too: vkpresent show --format NAME tells. " .. finding.REPORT_IT
    )
  found[#found + 1] = refused[1]
    and finding.not_tried("reading " .. table.concat(refused, ", "), refused.problem)
  return table.unpack(found)
end

---@type vkpresent.checking.Step
local validation = { name = "validation", title = "validation", seconds = 2 }

function validation.skip(known)
  for _, layer in ipairs(known.facts.system and known.facts.system.layers or { VALIDATION_LAYER }) do
    if layer == VALIDATION_LAYER then return nil end
  end
  return "its layer is not installed (it comes with the Vulkan SDK, or as vulkan-validationlayers)"
end

function validation.try(trial)
  local setup <close> = open_plain(trial, { validation = true, overlay = true, clipped = false })
  trial.need(setup.swapchain:recreate())
  trial:frame(setup, function(frame)
    read_colors(frame)
    return frame:present()
  end)
  trial.need(setup.swapchain:configure { pacing = "low_latency", frames_in_flight = 3 })
  trial:draw(setup, 0.3)
  setup.device:destroy()
  local messages, first = setup.instance:messages(), nil
  for _, message in ipairs(messages) do
    -- Until late 2023 validation did not know that a present may be waited for from another thread.
    if message.id:find("Threading") and message.text:find("VkSwapchainKHR") then
      message.severity = "warning"
    end
    first = (not first or first.severity ~= "error" and message.severity == "error") and message or first
  end
  return {
    count = #messages,
    severity = first and first.severity,
    message = first and (first.text .. " "):sub(1, 500):match(".*%s"),
  }
end

function validation.judge(figures)
  if figures.count == 0 then return finding.ok("validation", "Validation has nothing to say.") end
  local make = figures.severity == "error" and finding.fault or finding.note
  return finding.with(
    make(
      "validation_fails",
      "Validation gave %s, such as: %s.",
      text.count(figures.count, "message"),
      finding.quoted(figures.message)
    ),
    "An overlay's layer can be the cause, or a validation layer that is older than the driver. "
      .. finding.REPORT_IT
  )
end

return { resize, fullscreen, readback, validation }
