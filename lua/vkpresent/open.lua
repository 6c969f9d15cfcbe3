-- vkp.open: from nothing to a swapchain in one call.

local core = require "vkpresent.core"

---What each setup created, oldest first. It is kept apart so that a setup holds only its six objects.
---@type table<vkpresent.Setup, vkpresent.Object[]>
local created_by = setmetatable({}, { __mode = "k" })

---@param objects vkpresent.Object[]
local function destroy_all(objects)
  for i = #objects, 1, -1 do
    objects[i]:destroy()
  end
end

---@param setup vkpresent.Setup
local function destroy(setup)
  destroy_all(created_by[setup] or error("destroy: self must be a setup (call methods with ':')", 2))
end

local SETUP = {
  __name = "vkpresent setup",
  __index = { destroy = destroy },
  __close = destroy,
  __tostring = function(setup)
    return require("vkpresent.printing").setup(setup)
  end,
}

---Marks the world failing, as against misuse, on its way out of `build`.
local FAILURE = {}

---Calls into C so that a misuse is raised without this file's position in its message.
---@param call function
---@param ... any
---@return any ...
local function bare(call, ...)
  local outcome = table.pack(pcall(call, ...))
  if not outcome[1] then error(outcome[2], 0) end
  return table.unpack(outcome, 2, outcome.n)
end

---The object to share, or else the checked options to make one with.
---@param kind "instance"|"device"
---@param given any
---@return any shared
---@return table options
local function shared_or_options(kind, given)
  if core.type(given) == kind then
    bare(given.handle, given) -- raises if it is dead
    return given, {}
  elseif given ~= nil and type(given) ~= "table" then
    error(
      ("%s must be a table of options or a vkpresent %s, not a %s"):format(
        kind,
        kind,
        core.type(given) or type(given)
      ),
      0
    )
  end
  return nil, bare(core.check_options, kind, given)
end

---@class vkpresent.OpenPlan
---@field window? table options, or nil when headless
---@field swapchain table
---@field instance table
---@field device table
---@field shared_instance? vkpresent.Instance
---@field shared_device? vkpresent.Device

---A shared object is what it is, so an option that says otherwise cannot be met.
---@param plan vkpresent.OpenPlan
local function check_sharing(plan)
  local instance, device = plan.shared_instance, plan.shared_device
  if instance and plan.instance.validation and not table.concat(instance:layers()):find("validation") then
    error("validation cannot be turned on for a shared instance that was created without it", 0)
  end
  if instance and plan.instance.simulate ~= nil then
    error("simulate cannot be given with a shared instance or device: give it when that is created", 0)
  end
  if device and plan.device.gpu ~= nil then
    for _, gpu in ipairs(instance:gpus { gpu = plan.device.gpu } or {}) do
      if gpu.suitable and gpu.index == device:gpu().index then return end
    end
    error("gpu names another GPU than that of the shared device", 0)
  end
end

---Checks every option before anything is created.
---@param options any
---@return vkpresent.OpenPlan
local function make_plan(options)
  local window, swapchain, own = bare(core.check_options, "open", options)
  local plan = { window = not own.headless and window or nil, swapchain = swapchain }
  plan.shared_instance, plan.instance = shared_or_options("instance", own.instance)
  plan.shared_device, plan.device = shared_or_options("device", own.device)
  if plan.shared_device then
    local instance = plan.shared_device:instance()
    if own.instance ~= nil and own.instance ~= instance then
      error("device belongs to a different instance; leave instance out when sharing a device", 0)
    end
    plan.shared_instance = instance
  end
  if plan.device.surface ~= nil then error("device.surface cannot be given: open makes the surface", 0) end
  if own.validation ~= nil then plan.instance.validation = own.validation end
  if own.simulate ~= nil then plan.instance.simulate = own.simulate end
  if own.gpu ~= nil then plan.device.gpu = own.gpu end
  if own.headless and not swapchain.extent and (window.width or window.height) then
    swapchain.extent = { width = window.width or 800, height = window.height or 600 }
  end
  check_sharing(plan)
  return plan
end

---Fills in the setup, noting each new object in `created`. A failure is raised as a FAILURE.
---@param setup table
---@param plan vkpresent.OpenPlan
---@param created vkpresent.Object[]
local function build(setup, plan, created)
  local function need(object, message, code)
    return object or error(setmetatable({ message = message, code = code }, FAILURE))
  end
  local function make(...)
    created[#created + 1] = need(bare(...))
    return created[#created]
  end
  if plan.instance.simulate ~= nil then -- A bad report should open no window.
    plan.instance.simulate = need(require("vkpresent.simulate").prepare(plan.instance.simulate))
  end
  setup.window = plan.window and make(core.create_window, plan.window)
  local instance = plan.shared_instance or make(core.create_instance, plan.instance)
  local surface = make(instance.create_surface, instance, setup.window or { platform = "headless" })
  plan.device.surface, plan.swapchain.surface = surface, surface
  local device = plan.shared_device or make(instance.create_device, instance, plan.device)
  setup.instance, setup.surface, setup.device = instance, surface, device
  setup.swapchain = make(device.create_swapchain, device, plan.swapchain)
  setup.queue = need(device:queue("present"))
end

---@param options any
---@param created vkpresent.Object[]
---@return vkpresent.Setup
local function open_or_raise(options, created)
  local setup = setmetatable({}, SETUP)
  build(setup, make_plan(options), created)
  created_by[setup] = created
  return setup
end

---@param options? vkpresent.OpenOptions
---@return vkpresent.Setup? setup
---@return string? message
---@return vkpresent.Code? code
local function open(options)
  local created = {}
  local opened, outcome = pcall(open_or_raise, options, created)
  if opened then return outcome end
  destroy_all(created)
  if getmetatable(outcome) == FAILURE then return nil, outcome.message, outcome.code end
  error(type(outcome) == "string" and "open: " .. outcome or outcome, 2)
end

return open
