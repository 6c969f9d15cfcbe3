-- The first step: what `vkpresent info` tells, and what the desktop is.
---@diagnostic disable: missing-fields -- The functions of each table follow it.

local core = require "vkpresent.core"
local finding = require "vkpresent.checking.finding"
local info = require "vkpresent.cli.info"
local overrides = require "vkpresent.checking.overrides"

---@type vkpresent.checking.Step
local machine = { name = "machine", title = "listing the GPUs", seconds = 0.5 }

function machine.try(trial)
  trial:note("asking the driver")
  local facts = trial.need(info.gather(trial.given.open))
  if not facts.platform or facts.platform == "headless" then return facts end
  local server = core.internal.x11_server()
  facts.monitors, facts.xwayland = core.monitors(), server and server.is_xwayland
  for _, monitor in ipairs(facts.monitors or {}) do
    monitor.modes, facts.xwayland = nil, facts.xwayland or server and monitor.name:find("^XWAYLAND") ~= nil
  end
  return facts
end

local CURES = {
  no_display = "Run this in a desktop session, or set DISPLAY or WAYLAND_DISPLAY.",
  no_driver = "Install your GPU's Vulkan driver. VK_LOADER_DEBUG=warn shows why the loader passed one over.",
  no_gpu = "Check VKPRESENT_GPU and VK_DRIVER_FILES, or install your GPU's Vulkan driver.",
}

---@param failure { message: string, code: string }
---@return vkpresent.checking.Finding
local function cannot_present(failure)
  local found =
    finding.fault("cannot_present", "Nothing can be presented: %s.", finding.quoted(failure.message))
  return finding.with(found, CURES[failure.code] or "vkpresent info shows what is on offer.")
end

function machine.explain(outcome, known)
  if not outcome.failure or outcome.failure.code == "raised" then return nil end
  known.facts.error = outcome.failure
  return cannot_present(outcome.failure)
end

---@param chosen vkpresent.Gpu
---@param gpus vkpresent.Gpu[]
---@return vkpresent.checking.Finding
local function judge_driver(chosen, gpus)
  local hardware
  for _, gpu in ipairs(gpus) do
    hardware = hardware or gpu.type ~= "cpu" and gpu or nil
  end
  if chosen.type ~= "cpu" then return finding.ok("machine", "%s can present here.", chosen.name) end
  local reason = hardware and finding.quoted(hardware.reasons[1] or "another type was preferred")
  return finding.with(
    finding.note(
      "software_driver",
      "The driver is software: %s draws on the CPU, which is slow.",
      chosen.name
    ),
    hardware and ("%s was passed over: %s."):format(hardware.name, reason)
      or "If this machine has a GPU, install its Vulkan driver, and unset VK_DRIVER_FILES and VK_ICD_FILENAMES."
  )
end

function machine.judge(facts, known)
  for key, value in pairs(facts) do
    known.facts[key] = value
  end
  if not facts.choice then return cannot_present(facts.no_surface or facts.error) end
  for _, monitor in ipairs(not facts.simulated and facts.monitors or {}) do
    known.rates[#known.rates + 1] = monitor.refresh_rate > 0 and monitor.refresh_rate or nil
  end
  table.sort(known.rates)
  for _, gpu in ipairs(facts.gpus) do
    if gpu.index == facts.choice.gpu_index then known.gpu = gpu end
  end
  local found = { judge_driver(known.gpu, facts.gpus) }
  found[#found + 1] = facts.xwayland
      and finding.with(
        finding.note(
          "xwayland",
          "XWayland stands between the window and the desktop, and can add latency and hide when frames are shown."
        ),
        "For a Wayland window, use GLFW 3.4 with VKPRESENT_PLATFORM=wayland, or GLFW 3.3 built for Wayland."
      )
    or nil
  for _, variable in ipairs(overrides.in_force(known)) do
    found[#found + 1] = finding.with(
      finding.note("mode_overridden", "%s replaces the present mode that a program asks for.", variable),
      "Unset it, unless that is what you want."
    )
  end
  return table.unpack(found)
end

return { machine }
