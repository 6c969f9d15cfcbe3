-- Running bin/vkpresent, and the text that must stay text wherever it is written.
local process = require "spec.support.process"

local command = {}

command.PATH = require("lfs").currentdir() .. "/bin/vkpresent"
command.NO_DISPLAY = { DISPLAY = false, WAYLAND_DISPLAY = false, XDG_RUNTIME_DIR = false }
command.AWKWARD = '=A1 "it\'s" */ /* <b>& ]] \\ $HOME `id` %s ??/ \27[31m \u{9B}1m é'

function command.start(words, options)
  return process.start({ "lua5.4", command.PATH, table.unpack(words) }, process.with_preloads(options))
end

function command.run(words, options)
  return command.start(words, options):wait()
end

function command.output(words, options)
  local result = command.run(words, options)
  assert(result.status == 0, ("status %d: %s"):format(result.status, result.stderr))
  return result.stdout
end

function command.json(words, options)
  local value, _, problem = require("dkjson").decode(command.output(words, options))
  return assert(value, problem)
end

-- Raises unless text is valid UTF-8 with no control character but line ends, and no line is too wide.
function command.assert_readable(text, width)
  assert(not text:find("[%z\1-\9\11-\31\127]") and not text:find("\xC2[\x80-\x9F]"), "a control character")
  for line in text:gmatch("[^\n]+") do
    assert(assert(utf8.len(line)) <= (width or 100), "too wide: " .. line)
  end
  return text
end

return command
