-- vkpresent info: what this machine offers, and what a swapchain would get on it.

local explain = require "vkpresent.printing.explain"
local json = require "vkpresent.cli.json"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local own_reports = require "vkpresent.reports.own"
local printing = require "vkpresent.printing"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

---@type vkpresent.cli.Command
local info = {
  summary = "list the GPUs, what they can present, and the default choice with reasons",
  usage = "[FLAGS]",
  description = "Lists each GPU with its queue families and what it offers on a window, then the swapchain that "
    .. "the setup flags would get, and why. Without a display it lists the GPUs alone.",
  flags = like.after {
    { name = "json", kind = "boolean", help = "write JSON, with every extension and feature" },
  },
  examples = { "vkpresent info", "vkpresent info --present-mode immediate --json" },
}

---@param instance vkpresent.Instance
---@param open table
---@return vkpresent.Surface? surface, string? message, string? code
local function create_surface(instance, open)
  if open.headless then return instance:create_surface { platform = "headless" } end
  local window, message, code =
    vkp.create_window(options.merge(options.pick(open, "window"), { visible = false, fullscreen = false }))
  if not window then return nil, message, code end
  return instance:create_surface(window)
end

---@param instance vkpresent.Instance
---@param requirements table
---@param open table
---@return table? choice, string? message, string? code
local function choose(instance, requirements, open)
  local device, message, code = instance:create_device(requirements)
  if not device then return nil, message, code end
  local settings = options.merge(options.pick(open, "swapchain"), { surface = requirements.surface })
  local swapchain, complaint, reason = device:create_swapchain(settings)
  if not swapchain then return nil, complaint, reason end
  local config, why = swapchain:config()
  return { gpu = device:gpu().name, gpu_index = device:gpu().index, config = config, why = why }
end

---Gathers as much as can be had: a step that fails leaves its message, and the steps before it stand.
---@param instance vkpresent.Instance
---@param open table
---@return table facts
local function gather(instance, open)
  local facts = { format_version = own_reports.FORMAT_VERSION, version = vkp._VERSION, system = vkp.system() }
  facts.simulated = table.concat(instance:layers()):find("VK_LAYER_VKPRESENT_simulate") and true
  local surface, message, code = create_surface(instance, open)
  facts.platform = surface and surface:platform()
  if not surface then
    -- Having no display is an answer. Any other reason for having no surface is a failure.
    facts[code == "no_display" and "no_surface" or "error"] = { message = message, code = code }
  end
  local requirements = options.merge(open.device or {}, { surface = surface, gpu = open.gpu })
  facts.gpus, message, code = instance:gpus(requirements)
  for _, gpu in ipairs(surface and facts.gpus or {}) do
    gpu.support = surface:support(gpu)
  end
  if facts.gpus and surface then
    facts.choice, message, code = choose(instance, requirements, open)
  end
  if not facts.gpus or surface and not facts.choice then facts.error = { message = message, code = code } end
  return facts
end

---@param facts table
---@return string
local function describe(facts)
  local layers, extensions =
    text.count(#facts.system.layers, "layer"), text.count(#facts.system.extensions, "extension")
  local parts = { ("Vulkan loader %s, with %s and %s"):format(facts.system.api_version, layers, extensions) }
  if facts.simulated then parts[2] = terminal.paint("warning", "This machine is simulated.") end
  for _, gpu in ipairs(facts.gpus or {}) do
    parts[#parts + 1] = terminal.headed(printing.gpu(gpu))
    if gpu.support then
      local heading = ("What GPU %d offers on %s"):format(gpu.index, facts.platform)
      parts[#parts + 1] = terminal.headed(heading .. printing.support(gpu.support):match("\n.*"))
    end
  end
  if facts.choice then
    local table_of_why = explain.choice(facts.choice.config, facts.choice.why, { indent = "  " })
    parts[#parts + 1] =
      terminal.headed(("The swapchain chosen, on GPU %d\n%s"):format(facts.choice.gpu_index, table_of_why))
  elseif facts.no_surface then
    local reason = terminal.lay_out(facts.no_surface.message, "  ")
    parts[#parts + 1] = terminal.paint("warning", "No surface, so no formats or present modes")
      .. "\n"
      .. reason
  end
  return table.concat(parts, "\n\n")
end

---@param open table
---@return table? facts, string? message, string? code
function info.gather(open)
  local instance <close>, message, code = vkp.create_instance(
    options.merge(open.instance or {}, { validation = open.validation, simulate = open.simulate })
  )
  if not instance then return nil, message, code end
  return gather(instance, open)
end

function info.run(request)
  local facts, message = info.gather(request.open)
  if not facts then return nil, message end
  terminal.print(request.own.json and json.encode(facts) or describe(facts))
  if facts.error then return nil, facts.error.message end
  return true
end

return info
