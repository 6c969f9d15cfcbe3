-- docs/tutorial.md, typed at the real prompt, on this machine and on the one that it simulates.
local helpers = require "spec.support.helpers"
local process = require "spec.support.process"
local programs = require "spec.manual.programs"

local page = helpers.read_file("docs/tutorial.md")

-- Gives each line that was typed, with its answer and its trace.
local function type_all(...)
  local lines, input = {}, {}
  for source in page:gmatch("```lua\n(.-)```") do
    for line in source:gmatch("[^\n]+") do
      lines[#lines + 1] = { typed = line }
      input[#input + 1] = line .. '\n_ = io.stdout:write "\\f", io.stderr:write "\\f"\n'
    end
  end
  local command = { "lua5.4", "bin/vkpresent", "repl", "--width", 160, "--height", 120, ... }
  local result = process.run(command, process.with_preloads { stdin = table.concat(input) })
  assert.equal(0, result.status, result.stderr)
  assert.not_matches("stdin:%d", result.stderr)
  local answers, traces = result.stdout:gmatch("(.-)\f"), result.stderr:gmatch("(.-)\f")
  for _, line in ipairs(lines) do
    -- A line editor echoes what is typed, promise and all.
    line.answer, line.trace = answers():gsub("%-%-%a*> [^\n]*", ""):gsub("%s+", " "), traces()
  end
  return lines
end

local function check_promises(lines, mark)
  local kept = 0
  for _, line in ipairs(lines) do
    local promised = line.typed:match("%-%-" .. mark .. "> (.+)")
    if promised then programs.assert_contains(line.answer, promised) end
    kept = kept + (promised and 1 or 0)
  end
  assert.is_true(kept > 3)
end

describe("docs/tutorial.md #posix", function()
  it("gives its answers, and makes the calls that each step lists", function()
    local lines, typed = type_all(), 0
    check_promises(lines, "")
    for source, after in page:gsub("```lua\n", "\1"):gmatch("\1(.-)```([^\1]*)") do
      local count = select(2, source:gsub("\n", ""))
      local trace = table.concat(helpers.pluck(lines, "trace"), "", typed + 1, typed + count)
      for call in (after:match("Calls: [^\n]*") or ""):gmatch("`(%w+)`") do
        programs.assert_contains(trace, call .. "(")
      end
      typed = typed + count
    end
    assert.equal(#lines, typed)
  end)

  it("goes wrong as it says on the unusual machine", function()
    local lines = type_all("--like", "examples/unusual_machine.txt")
    check_promises(lines, "")
    check_promises(lines, "like")
  end)
end)
