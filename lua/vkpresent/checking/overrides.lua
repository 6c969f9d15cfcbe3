-- The variables and layers that are known to change how frames are presented.

local text = require "vkpresent.util.text"

local overrides = {}

-- stylua: ignore
local VARIABLES = {
  "MESA_VK_WSI_PRESENT_MODE", "MESA_VK_WSI_DEBUG", "MANGOHUD", "MANGOHUD_CONFIG", "STRANGLE_VSYNC", "STRANGLE_FPS",
  "ENABLE_GAMESCOPE_WSI", "VK_INSTANCE_LAYERS", "VK_LOADER_LAYERS_ENABLE", "VK_LOADER_LAYERS_DISABLE", "VK_DRIVER_FILES",
  "VK_ICD_FILENAMES", "VKPRESENT_GPU", "VKPRESENT_PLATFORM", "VKPRESENT_VALIDATION", "XDG_SESSION_TYPE",
  "XDG_CURRENT_DESKTOP",
}

local LAYER_WORDS = { "mangohud", "gamescope", "strangle", "lsfg", "frame_gen", "rtss", "limiter" }

---Those that a report of a fault needs.
---@return table<string, string>
function overrides.variables()
  local set = {}
  for _, name in ipairs(VARIABLES) do
    set[name] = (os.getenv(name) or ""):match(".+")
  end
  return set
end

---The variables that replace the present mode here, as NAME=VALUE.
---@param known vkpresent.checking.Known
---@return string[]
function overrides.in_force(known)
  local set, found, driver = known.facts.variables, {}, known.gpu and known.gpu.driver or ""
  local function add(name, holds)
    found[#found + 1] = set[name] and holds and name .. "=" .. set[name] or nil
  end
  add("MESA_VK_WSI_PRESENT_MODE", driver:find("Mesa"))
  add("MANGOHUD_CONFIG", set.MANGOHUD == "1" and ("," .. (set.MANGOHUD_CONFIG or "")):find(",vsync=%d"))
  add("STRANGLE_VSYNC", true)
  return found
end

---What is likely to have replaced a present mode, and what to do.
---@param known vkpresent.checking.Known
---@return string
function overrides.advice(known)
  local variable, layers, system = overrides.in_force(known)[1], {}, known.facts.system
  if variable then return ("The likely cause is %s: unset it."):format(variable) end
  for _, layer in ipairs(system and system.layers or {}) do
    for _, word in ipairs(LAYER_WORDS) do
      if text.lower(layer):find(word) and layers[#layers] ~= layer then layers[#layers + 1] = layer end
    end
  end
  return ("The likely cause is %s, or a vsync setting in the driver's control panel. Leave that to the application, "):format(
    layers[1] and "the layer " .. table.concat(layers, " or ") or "an overlay's layer"
  ) .. "and try again with VK_LOADER_LAYERS_DISABLE=~implicit~."
end

return overrides
