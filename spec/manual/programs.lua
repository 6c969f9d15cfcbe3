-- Running an example, or a program of the manual, as it stands.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local luassert = require "luassert"
local process = require "spec.support.process"

local programs = {}

function programs.assert_contains(text, part)
  luassert(text:find(part, 1, true), ("expected '%s' in:\n%s"):format(part, text))
end

-- Each has `source`, and the `line` at which it starts.
function programs.on_page(text)
  local found = {}
  for at, source in text:gmatch("()```lua\n(.-)```") do
    local _, lines = text:sub(1, at):gsub("\n", "")
    found[#found + 1] = { line = lines + 1, source = 'local vkp = require "vkpresent"; ' .. source }
  end
  return found
end

-- A comment such as `--> text` is a promise of output. The program may write files, so it gets a folder.
function programs.run(source, env)
  local folder, presents = helpers.temp_dir(), layer.count("vkQueuePresentKHR")
  local path = helpers.write_file(folder .. "/program.lua", source)
  local command = { "lua5.4", "-l", "spec.manual.user", path }
  local result = process.run(command, process.with_preloads { cwd = folder, env = env })
  luassert.equal(0, result.status, result.stderr)
  for promised in source:gmatch("%-%-> ([^\n]+)") do
    programs.assert_contains(result.stdout:gsub("\t", " "), promised)
  end
  if source:find(":frames") or source:find(":acquire") then
    luassert.is_true(layer.count("vkQueuePresentKHR") > presents, "it presented nothing")
  end
  luassert.same({}, layer.live(result.pid))
  return result, folder
end

return programs
