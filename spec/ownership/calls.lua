-- Every public function and method, found by looking, each with a way to call it that works.
-- Files are read and written in the current directory. Child processes use this too.
local vkp = require "vkpresent"
local world = require "spec.ownership.world"

local calls = {}

local function image()
  return { width = 2, height = 1, data = "\255\0\0\255\0\255\0\255" }
end

local function settings()
  return { format = { "b8g8r8a8_srgb" }, present_mode = "fifo", usage = { "color_attachment" } }
end

local function requirements(objects)
  return { surface = objects.surface, gpu = { index = 0 }, optional_features = { "wide_lines" } }
end

-- Handles are taken on trust, so they come through a metatable, where no spec that spoils arguments finds them.
local function foreign(handles, options)
  return setmetatable(options, { __index = handles })
end

calls.SHADER = "void mainImage(out vec4 color, in vec2 position) { color = texture(iChannel0, position); }"

-- A texture and a shader are made when a call first needs them, as a shader takes long. Wine has no compiler for one.
local HAS_COMPILER = package.config:sub(1, 1) == "/"

local function made(objects, type)
  if not (objects[type] and objects[type]:is_alive()) then
    local device = objects.device
    objects[type] = assert(device["create_" .. type](device, type == "shader" and calls.SHADER or image()))
  end
  return objects[type]
end

local REPORT = "Presentable Surfaces:\nGPU id : 0 (cut short):\n\tFormats: count = 1\n"

-- The arguments after self, where a call takes any.
-- stylua: ignore
local ARGUMENTS = {
  ["vkp.adopt_instance"] = function(objects)
    return foreign({ handle = objects.instance:handle() }, { api_version = "1.0", extensions = { "VK_KHR_surface" } })
  end,
  ["vkp.check_options"] = function() return "swapchain", settings() end,
  ["vkp.compare"] = function(objects)
    return world.small { device = objects.device, present_mode = { "fifo" }, frames = 2, warmup = 0 }
  end,
  ["vkp.create_instance"] = function() return { app_name = "a", optional_extensions = { "b" } } end,
  ["vkp.create_window"] = function() return world.small { title = "a" } end,
  ["vkp.help"] = function() return "present_mode" end,
  ["vkp.is_terminal"] = function() return io.stdout end,
  ["vkp.load_png"] = function() vkp.save_png("in.png", image()) return "in.png" end,
  ["vkp.names"] = function() return "present_mode" end,
  ["vkp.nearest"] = function() return "fifa", { "fifo", "mailbox" } end,
  ["vkp.negotiate"] = function(objects) return objects.surface:support(objects.device), settings() end,
  ["vkp.open"] = function(objects) return world.small { device = objects.device } end,
  ["vkp.options"] = function() return "window" end,
  ["vkp.parse_report"] = function() return '{ "properties": { "deviceName": "a" } }' end,
  ["vkp.parse_vulkaninfo"] = function() return REPORT end,
  ["vkp.poll"] = function() return 0 end,
  ["vkp.printable"] = function() return "a\nb" end,
  ["vkp.save_png"] = function() return "out.png", image() end,
  ["vkp.survey"] = function() return { "none.json" }, settings() end,
  ["vkp.trace"] = function() return false end,
  ["vkp.type"] = function(objects) return objects.window end,
  ["vkp.vulkan_name"] = function() return "present_mode", "fifo" end,
  ["vkp.patterns"] = function(objects) return world.open_frame(objects.swapchain), 0.5 end,
  ["window:is_button_down"] = function() return "left" end,
  ["window:is_key_down"] = function() return "space" end,
  ["window:set_decorated"] = function() return true end,
  ["window:set_fullscreen"] = function() return false, { { index = 1 }, "a" }, { width = 64, height = 48 } end,
  ["window:set_position"] = function() return 40, 40 end,
  ["window:set_should_close"] = function() return false end,
  ["window:set_size"] = function() return 64, 48 end,
  ["window:set_title"] = function() return "a" end,
  ["instance:adopt_device"] = function(objects)
    local handles = { handle = objects.device:handle(), gpu = world.open_frame(objects.swapchain):native().gpu }
    return foreign(handles, { queues = { graphics = { family = 0 } }, extensions = { "VK_KHR_swapchain" } })
  end,
  ["instance:adopt_surface"] = function(objects) return foreign({ handle = objects.surface:handle() }, { owner = {} }) end,
  ["instance:create_device"] = requirements,
  ["instance:create_surface"] = function(objects) return objects.window end,
  ["instance:gpus"] = requirements,
  ["instance:inject"] = function() return "timeout" end,
  ["surface:support"] = function(objects) return objects.device end,
  ["device:create_swapchain"] = function(objects)
    return { surface = objects.surface, extent = { width = 64, height = 48 }, present_mode = { "mailbox", "fifo" } }
  end,
  ["device:create_shader"] = function() return calls.SHADER end,
  ["device:create_texture"] = image,
  ["device:queue"] = function() return "graphics" end,
  ["queue:present"] = function(objects) return world.open_frame(objects.swapchain) end,
  ["queue:supports"] = function(objects) return objects.surface end,
  ["swapchain:acquire"] = function() return 0.01 end,
  ["swapchain:configure"] = function() return { min_image_count = 5, extent = { width = 64, height = 48 } } end,
  ["swapchain:export"] = function() return "c" end,
  ["swapchain:frames"] = function() return { count = 1, seconds = 5, fps = 1000 } end,
  ["swapchain:views"] = function(objects) return (objects.swapchain:config().format) end,
  ["swapchain:live"] = function() return vkp.patterns.bars, { fps = 30 } end,
  ["frame:blit"] = function() return image(), 1, 2, 3, 4 end,
  ["frame:clear"] = function() return 0.1, 0.2, 0.3, 1 end,
  ["frame:draw"] = function(objects) return made(objects, "texture"), 1, 2, 3, 4, "smooth" end,
  ["frame:fill"] = function() return 1, 2, 3, 4, 0.1, 0.2, 0.3, 1 end,
  ["frame:present_at"] = function() return 0 end,
  ["frame:save"] = function() return "frame.png" end,
  ["frame:shade"] = function(objects) return made(objects, "shader"), 0.5, made(objects, "texture") end,
  ["frame:text"] = function() return "a\nb", 1, 2, 16, 0.1, 0.2, 0.3, 1 end,
  ["texture:update"] = image,
}

calls.OWNERS = { "vkp", "setup", "frame", "texture", table.unpack(world.TYPES) }
if HAS_COMPILER then table.insert(calls.OWNERS, "shader") end

-- After these the window may give no frames, so the next call gets another.
local UNSETTLING = { "minimize", "hide", "set_size", "set_fullscreen", "set_should_close" }

local function self_of(owner, objects)
  if owner == "frame" then return world.open_frame(objects.swapchain) end
  if owner == "setup" then return assert(vkp.open(world.small { device = objects.device })) end
  if owner == "texture" or owner == "shader" then return made(objects, owner) end
  return objects[owner]
end

local Call = {}
Call.__index = Call

-- Gives arguments that work, as table.pack does.
function Call:arguments(objects)
  world.complete(objects)
  local own = ARGUMENTS[self.name] or ARGUMENTS[self.name:match("^(.*)%.")] or function() end
  if self.owner == "vkp" then return table.pack(own(objects)) end
  return table.pack(self_of(self.owner, objects), own(objects))
end

local function is_among(objects, value)
  return rawequal(objects[vkp.type(value)], value)
end

local function is_setup(value)
  return type(value) == "table" and rawget(debug.getmetatable(value) or {}, "__name") == "vkpresent setup"
end

-- Takes the outcome of the call, as pcall gives it, and destroys what that made or spoilt.
function Call:tidy(objects, succeeded, result)
  if self.name == "vkp.trace" then vkp.trace(false) end
  if not succeeded then return end
  local is_object = vkp.type(result) and vkp.type(result) ~= "frame"
  if is_setup(result) or is_object and not is_among(objects, result) then result:destroy() end
  for _, name in ipairs(UNSETTLING) do
    if self.name == "window:" .. name then objects.window:destroy() end
  end
end

local function find(owner, prefix, functions, found)
  for name, value in pairs(functions) do
    if type(value) == "table" then find(owner, prefix .. name .. ".", value, found) end
    if type(value) == "function" and (HAS_COMPILER or not name:find("shade")) then
      found[#found + 1] = setmetatable({ owner = owner, name = prefix .. name, run = value }, Call)
    end
  end
  return found
end

local function methods_of(owner, objects)
  local metatable = debug.getmetatable(self_of(owner, world.complete(objects)))
  local methods = {}
  function methods.tostring(self)
    return tostring(self)
  end
  for name, method in pairs(metatable.__index) do
    methods[name] = method
  end
  return methods
end

-- In the order of their names, so that a seed always means the same.
function calls.of(owner, objects)
  local found = owner == "vkp" and find(owner, "vkp.", vkp, {})
    or find(owner, owner .. ":", methods_of(owner, objects), {})
  table.sort(found, function(a, b)
    return a.name < b.name
  end)
  return found
end

function calls.all(objects)
  local all = {}
  for _, owner in ipairs(calls.OWNERS) do
    local found = calls.of(owner, objects)
    table.move(found, 1, #found, #all + 1, all)
  end
  return all
end

-- Lua's own complaints mean that a bad value got past the checks.
local FROM_WITHIN = { "attempt to", "has no integer representation", "invalid value", "must return" }

-- What is wrong with an error's message, if anything.
function calls.fault_in(message, call)
  if type(message) ~= "string" then return "raised a " .. type(message) end
  for _, phrase in ipairs(FROM_WITHIN) do
    if message:find(phrase, 1, true) then return "raised from within: " .. message end
  end
  local complainer = message:match("bad argument #%d+ to '(.-)'")
  if complainer and complainer ~= call.name:match("[%w_]+$") then return "raised from within: " .. message end
  if not utf8.len(message) or message:find("[\0-\9\11-\31\127]") then
    return "has raw bytes in its message: " .. vkp.printable(message)
  end
  if #message > 5000 then return "has a message of " .. #message .. " bytes" end
end

return calls
