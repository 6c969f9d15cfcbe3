-- What is unusual about a reported surface, of the things that often cause a black or wrong window.

local judge = require "vkpresent.reports.judge"
local text = require "vkpresent.util.text"

local SOFTWARE = { "llvmpipe", "lavapipe", "swiftshader", "basic render driver" }

---@param list any[]
---@param pattern string
---@return boolean
local function any_matches(list, pattern)
  for _, name in ipairs(list) do
    if tostring(name):find(pattern) then return true end
  end
  return false
end

---@param surface vkpresent.reports.Surface
---@return boolean
local function is_software(surface)
  for _, name in ipairs(surface.machine.type and {} or SOFTWARE) do
    if text.lower(surface.gpu):find(name, 1, true) then return true end
  end
  return surface.machine.type == "cpu"
end

---@param surface vkpresent.reports.Surface
---@return string[] sentences
return function(surface)
  local limits, formats, notes = surface.support.capabilities, judge.offered(surface.support, "format"), {}
  local function note(holds, sentence, ...)
    if holds then notes[#notes + 1] = sentence:format(...) end
  end
  if not formats[1] then return notes end
  local takes_any = #formats == 1 and formats[1] == "undefined"
  note(
    not takes_any and not any_matches(formats, "_srgb"),
    "No sRGB format. A renderer that counts on one to encode its colours comes out too dark."
  )
  note(
    not takes_any and not any_matches(formats, "^b8g8r8a8"),
    "No b8g8r8a8 format. A renderer that assumes one fails, or swaps red and blue."
  )
  note(
    not any_matches(limits.supported_composite_alpha, "^opaque$"),
    "No opaque composite alpha, only %s. What is drawn with an alpha below 1 may show through or darken.",
    text.value(limits.supported_composite_alpha)
  )
  note(
    limits.current_transform ~= "identity",
    "A rotation or mirroring, %s. Drawing must apply it, unless pre_transform is identity.",
    limits.current_transform
  )
  note(
    not limits.current_extent
      and limits.current_transform == "identity"
      and any_matches(limits.supported_transforms, "^rotate"),
    "The display can rotate. Drawing must apply the rotation then, unless pre_transform is identity."
  )
  note(
    limits.max_image_count == 1 or limits.max_image_count == 2,
    "At most %s. A renderer that insists on three fails.",
    text.count(limits.max_image_count, "image")
  )
  note(
    is_software(surface),
    "A software driver, which is slow. Where it is the only one, the GPU's own may be missing."
  )
  for _, fault in ipairs(surface.machine.faults or {}) do
    notes[#notes + 1] = "vkpresent check found: " .. fault
  end
  return notes
end
