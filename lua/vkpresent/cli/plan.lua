-- vkpresent plan: what a setup would get on the machine that a vulkaninfo report describes.

local explain = require "vkpresent.printing.explain"
local json = require "vkpresent.cli.json"
local options = require "vkpresent.util.options"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"
local vulkaninfo = require "vkpresent.vulkaninfo"

---@type vkpresent.cli.Command
local plan = {
  summary = "say what a setup would get on the machine of a vulkaninfo report",
  usage = "FILE [FLAGS]",
  description = "Reads the output of vulkaninfo from FILE, or from standard input if FILE is -. For each surface in "
    .. "it, shows the swapchain that the setup flags would get there, and why. Needs no display and no GPU.\n\n"
    .. "Only the swapchain's flags, the window's size, --transparent and --gpu bear on the answer. The exit status is 1 if no "
    .. "surface can meet them.",
  operand = { name = "FILE (a vulkaninfo report, or - for standard input)", required = true },
  flags = { { name = "json", kind = "boolean", help = "write JSON, with all that each surface offers" } },
  examples = { "vkpresent plan report.txt --present-mode mailbox", "vulkaninfo | vkpresent plan - --json" },
}

---Reads one byte past the limit at most, so that an endless input is refused too.
---@param path string
---@return string? report, string? message
local function read_report(path)
  local file, problem = io.stdin, nil
  if path ~= "-" then
    file, problem = io.open(path, "rb")
  end
  if not file then return nil, "cannot read " .. problem end
  local report, message = file:read(vulkaninfo.LARGEST_REPORT + 1)
  if file ~= io.stdin then file:close() end
  if message then return nil, ("cannot read %s: %s"):format(path, message) end
  return report or ""
end

---@param surface vkpresent.ReportedSurface
---@param gpu integer|string|nil an index, or part of a name
---@return boolean
local function is_on_gpu(surface, gpu)
  if type(gpu) == "string" then return surface.gpu:lower():find(gpu:lower(), 1, true) ~= nil end
  return gpu == nil or gpu == surface.gpu_index
end

---@param open table
---@return table
local function settings_of(open)
  local settings = options.pick(open, "swapchain")
  if open.width or open.height then
    settings.extent = settings.extent or { width = open.width or 800, height = open.height or 600 }
  end
  if open.transparent then
    settings.composite_alpha = settings.composite_alpha
      or { "pre_multiplied", "post_multiplied", "inherit", "opaque" }
  end
  return settings
end

---@param surface vkpresent.ReportedSurface
---@param settings table
---@return table
local function plan_for(surface, settings)
  local config, why, code = vkp.negotiate(surface.support, settings)
  if config then return options.merge(surface, { config = config, why = why }) end
  return options.merge(surface, { error = { message = why, code = code } })
end

---@param plans table[]
---@return string
local function describe(plans)
  local parts, has_own_extent = {}, false
  for index, entry in ipairs(plans) do
    local heading = ("GPU %d: %s, on %s"):format(entry.gpu_index, entry.gpu, text.value(entry.surface_types))
    local body = entry.config and explain.choice(entry.config, entry.why, { indent = "  " })
      or terminal.paint("warning", terminal.lay_out("No swapchain: " .. entry.error.message, "  "))
    parts[index] = terminal.paint("heading", text.paragraph(heading)) .. "\n" .. body
    has_own_extent = has_own_extent or entry.config and entry.support.capabilities.current_extent
  end
  if has_own_extent then
    parts[#parts + 1] =
      "A surface's extent is that of vulkaninfo's own window. A program would get its window's size."
  end
  return table.concat(parts, "\n\n")
end

function plan.run(request)
  local report, problem = read_report(request.operand)
  if not report then return nil, vkp.printable(problem) end
  local surfaces, message = vkp.parse_vulkaninfo(report)
  if not surfaces then return nil, message end
  local plans, names, settings, any_met = {}, {}, settings_of(request.open), false
  for _, surface in ipairs(surfaces) do
    names[("%d (%s)"):format(surface.gpu_index, surface.gpu)] = true
    if is_on_gpu(surface, request.open.gpu) then
      plans[#plans + 1] = plan_for(surface, settings)
      any_met = any_met or plans[#plans].config ~= nil
    end
  end
  if #plans == 0 then
    return nil,
      ("the report has no GPU '%s'; it has %s"):format(request.open.gpu, text.value(text.sorted_keys(names)))
  end
  terminal.print(request.own.json and json.encode(plans) or describe(plans))
  return any_met and 0 or 1
end

return plan
