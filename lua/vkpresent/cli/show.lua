-- vkpresent show: a pattern, a PNG or a shader in a window, with keys that change the setup under it.

local label = require "vkpresent.comparing.label"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local showable = require "vkpresent.cli.pictures"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local KEYS =
  "Keys: M present mode, L pacing, R refreshes a frame, I images, F format,\nP picture (Shift goes back), O overlay, Enter fullscreen, E explain, Q quit"

---@type vkpresent.cli.Command
local show = {
  summary = "show a test pattern, a PNG or a shader, and change the setup with keys",
  usage = "[PATTERN | FILE.png | FILE.glsl] [FLAGS]",
  description = "Shows a picture in a window whose title gives the setup and the frame rate. The patterns are bars "
    .. "(colour; the default), grid (scaling and lost edges), pacing (dropped and repeated frames), ramp (banding "
    .. "and gamma) and tearing (a moving bar). A shader is GLSL with Shadertoy's mainImage, and is reloaded when "
    .. "its file changes. A PNG or a shader that is dropped on the window is opened.\n\n"
    .. KEYS,
  operand = { name = "PATTERN" },
  flags = like.after {
    { name = "frames", kind = "integer", min = 1, max = 1000000000, help = "end after this many frames" },
    { name = "seconds", kind = "number", min = 0, max = 1000000, help = "end after this long" },
    { name = "fps", kind = "number", min = 1, max = 1000, help = "draw at most this many frames a second" },
    {
      name = "screenshot",
      kind = "string",
      placeholder = "FILE",
      help = "save the last frame as a PNG; with no --frames or --seconds, the first",
    },
    {
      name = "pattern",
      kind = "name",
      choices = showable.PATTERNS,
      help = "another way to name the pattern",
    },
  },
  examples = {
    "vkpresent show tearing --present-mode immediate",
    "vkpresent show photo.png --fullscreen",
    "vkpresent show plasma.glsl",
    "vkpresent show ramp --screenshot ramp.png",
  },
}

---@class vkpresent.cli.Viewer
---@field setup vkpresent.Setup
---@field pictures vkpresent.cli.Picture[]
---@field current integer
---@field title string the user's part of the window's title
---@field changed boolean a key has changed the swapchain, or a drop the picture
---@field complaint string? the last one made about drawing
---@field rate { since: number, frames: integer, fps: number? }
local Viewer = {}
Viewer.__index = Viewer

local TITLE_INTERVAL = 0.5
local MOST_EXTRA_IMAGES = 3

---@return string
function Viewer:describe()
  local swapchain = self.setup.swapchain
  local config, width, height = swapchain:config(), swapchain:extent()
  return ("%s | %s | %s in %s | %s of %dx%d"):format(
    self.pictures[self.current].name,
    label.of(config, label.of_note(config)),
    config.format,
    config.color_space,
    text.count(swapchain:image_count(), "image"),
    width,
    height
  )
end

---Counts a frame, and renews the title twice a second.
---@param seconds number
function Viewer:update_title(seconds)
  local rate = self.rate
  local elapsed = rate and seconds - rate.since
  if rate then rate.frames = rate.frames + 1 end
  if rate and elapsed < TITLE_INTERVAL then return end
  local unit = self.setup.swapchain:stats().simulated and "fps, simulated" or "fps"
  local fps = rate and (" | %.1f %s"):format(rate.frames / elapsed, unit) or ""
  self.setup.window:set_title(("%s: %s%s"):format(self.title, self:describe(), fps))
  self.rate = { since = seconds, frames = 0 }
end

---Whether `config` agrees with `other` in each setting that `choice` has.
---@param config table
---@param other table
---@param choice table
---@return boolean
local function holds(config, other, choice)
  for name in pairs(choice) do
    if config[name] ~= other[name] then return false end
  end
  return true
end

---Moves to the next of `choices` that the swapchain accepts.
---@param choices table[] changes for `configure`
---@param step 1|-1
function Viewer:cycle(choices, step)
  local swapchain, position = self.setup.swapchain, 0
  local config = swapchain:config()
  for index, choice in ipairs(choices) do
    if holds(config, choice, choice) then position = index end
  end
  for offset = 1, #choices - 1 do
    local choice = choices[(position - 1 + offset * step) % #choices + 1]
    local done, message = swapchain:configure(choice)
    self.changed = self.changed or done ~= nil
    -- A present mode can need more images than were asked for, which would leave the key without effect.
    if done and not holds(config, swapchain:config(), choice) then return end
    if not done then terminal.complain(message) end
  end
end

---@type table<string, fun(viewer: vkpresent.cli.Viewer, step: 1|-1)>
local actions = {}

function actions.m(viewer, step)
  local support, choices = viewer.setup.surface:support(viewer.setup.device), {}
  for index, mode in ipairs(support and support.present_modes or {}) do
    choices[index] = { present_mode = mode }
  end
  viewer:cycle(choices, step)
end

function actions.f(viewer, step)
  local support = viewer.setup.surface:support(viewer.setup.device)
  viewer:cycle(support and support.formats or {}, step)
end

function actions.l(viewer, step)
  local choices = {}
  for index, pacing in ipairs(vkp.names "pacing") do
    choices[index] = { pacing = pacing }
  end
  viewer:cycle(choices, step)
end

function actions.r(viewer, step)
  local choices = {}
  for index, refreshes in ipairs { 1, 2, 3, 4, "auto" } do
    choices[index] = { refreshes_per_frame = refreshes }
  end
  viewer:cycle(choices, step)
end

function actions.i(viewer, step)
  local support, choices = viewer.setup.surface:support(viewer.setup.device), {}
  if not support then return end
  local least, most = support.capabilities.min_image_count, support.capabilities.max_image_count
  for count = least, math.min(least + MOST_EXTRA_IMAGES, most > 0 and most or math.huge) do
    choices[#choices + 1] = { min_image_count = count }
  end
  viewer:cycle(choices, step)
end

function actions.o(viewer, step)
  viewer:cycle({ { overlay = false }, { overlay = true } }, step)
end

function actions.p(viewer, step)
  viewer.current = (viewer.current - 1 + step) % #viewer.pictures + 1
end

function actions.enter(viewer)
  local window = viewer.setup.window
  local _, message = window:set_fullscreen(not window:is_fullscreen())
  if message then terminal.complain(message) end
end

function actions.e(viewer)
  terminal.print("\n" .. viewer.setup.swapchain:explain())
end

function actions.q(viewer)
  viewer.setup.window:set_should_close(true)
end

actions.f11, actions.escape = actions.enter, actions.q

---Shows the first of the files that can be shown, in the place of the file so far. If none can, the picture stays.
---@param paths string[]
function Viewer:open_dropped(paths)
  local place, first_problem = #showable.PATTERNS + 1, nil
  for _, path in ipairs(paths) do
    local picture, problem = showable.load(path)
    if picture then
      problem = select(2, picture.prepare(self.setup.device))
      local unwanted = problem and picture or self.pictures[place]
      if unwanted then unwanted.release() end
    end
    if not problem then
      self.pictures[place], self.current, self.changed, self.rate = picture, place, true, nil
      return
    end
    first_problem = first_problem or problem
  end
  terminal.complain(first_problem)
end

function Viewer:handle_events()
  for event in self.setup.window:events() do
    if event.type == "drop" then self:open_dropped(event.paths) end
    local action = event.type == "key" and event.action == "press" and actions[event.key]
    if action then action(self, table.concat(event.mods, " "):find("shift") and -1 or 1) end
  end
end

---A setup that cannot be drawn to ends the command, unless a key led there: the next key may lead on.
---@param frame vkpresent.Frame
---@param seconds number
---@return string? failure
function Viewer:draw(frame, seconds)
  local _, message = self.pictures[self.current].draw(frame, seconds)
  if message and not self.changed then return message end
  if message and message ~= self.complaint then terminal.complain(message) end
  self.complaint = message
end

---@param own table the command's flags
---@return true? done, string? message
function Viewer:run(own)
  local last_frame, count = own.frames or own.screenshot and not own.seconds and 1, 0
  -- A screenshot needs one frame more than the time allows.
  local limits = { fps = own.fps, seconds = not own.screenshot and own.seconds or nil }
  local start
  for frame, seconds in self.setup.swapchain:frames(limits) do
    start = start or frame:show_time()
    local failure = self:draw(frame, frame:show_time() - start)
    if failure then return nil, failure end
    count = count + 1
    if count == last_frame or seconds >= (own.seconds or math.huge) then
      if own.screenshot then return frame:save(own.screenshot) end
      return true
    end
    if self.setup.window then
      self:update_title(seconds)
      self:handle_events()
    end
  end
  if own.screenshot then return nil, "the window was closed before the screenshot was taken" end
  return true
end

function show.run(request)
  local own = request.own
  if request.operand and own.pattern then
    return nil, "name a picture or give --pattern, not both", "misuse"
  end
  local pictures, first, code = showable.find(request.operand or own.pattern or "bars")
  if not pictures then return nil, first, code end
  -- A clipped swapchain need not keep the pixels that another window covers.
  local defaults = own.screenshot and { clipped = false } or {}
  defaults.overlay = vkp.patterns[request.operand or own.pattern or "bars"] ~= nil
  local setup <close>, message = vkp.open(options.merge(defaults, request.open))
  if not setup then return nil, message end
  if pictures[first].prepare then
    local prepared, obstacle = pictures[first].prepare(setup.device)
    if not prepared then return nil, obstacle end
  end
  if setup.window and not (own.frames or own.screenshot) then io.stderr:write(KEYS, "\n") end
  local viewer =
    { setup = setup, pictures = pictures, current = first, title = request.open.title or "vkpresent" }
  local done, failure = setmetatable(viewer, Viewer):run(own)
  if not done then return nil, failure end
  terminal.print(text.paragraph(viewer:describe()) .. "\n" .. tostring(setup.swapchain:stats()))
  local history = setup.swapchain:history()
  if #history > 1 then terminal.print("\n" .. tostring(history)) end
  if own.screenshot then terminal.print("saved " .. vkp.printable(own.screenshot)) end
  return true
end

return show
