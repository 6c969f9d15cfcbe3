-- swapchain:export: a setup as source to paste.

local export = {}

---@param swapchain vkpresent.Swapchain
---@param language "lua"|"c"|"program"
---@param asked table the settings that were asked for, with a list for each preference
---@return string
function export.export(swapchain, language, asked)
  return require("vkpresent.export." .. language)(swapchain, asked)
end

return export
