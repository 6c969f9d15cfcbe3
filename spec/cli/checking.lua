-- Running `vkpresent check`.
local command = require "spec.cli.command"
local helpers = require "spec.support.helpers"

local checking = {}

-- The ids of the notes and faults, but those that depend on the machine that runs the specs; their texts; the report.
function checking.read(result)
  local report = assert(require("dkjson").decode(result.stdout), result.stderr)
  local ids, texts, status = {}, {}, 0
  for _, finding in ipairs(report.findings) do
    local is_usual = finding.level == "ok" or finding.id == "software_driver" or finding.id == "busy"
    ids[#ids + 1] = not is_usual and finding.id or nil
    texts[finding.id], status = finding.text, finding.level == "fault" and 1 or status
  end
  assert(result.status == status, result.stdout .. result.stderr)
  return table.concat(ids, " "), texts, report
end

function checking.start(only, env, ...)
  local words = { "check", "--json", "--width", "64", "--height", "64", ... }
  words[#words + 1] = only and "--only=" .. only
  return command.start(words, { env = env, timeout = 120 })
end

function checking.run(only, env, ...)
  return checking.read(checking.start(only, env, ...):wait())
end

-- The environment in which spec/support/meddler.c does something.
function checking.meddling(fault, env)
  env = env or {}
  env.MEDDLE, env.VK_LAYER_PATH =
    fault, ("%s/spec/meddler:%s"):format(helpers.build, os.getenv("VK_LAYER_PATH"))
  env.VK_INSTANCE_LAYERS = "VK_LAYER_MEDDLING_limiter:" .. os.getenv("VK_INSTANCE_LAYERS")
  return env
end

return checking
