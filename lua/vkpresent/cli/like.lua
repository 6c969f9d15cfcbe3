-- The flags that put a command's setup on a simulated machine.

local like = {}

like.DISPLAY_FLAGS = {
  {
    name = "refresh_rate",
    kind = "number",
    min = 1,
    max = 10000,
    placeholder = "HZ",
    help = "simulate a display of this rate",
  },
  {
    name = "variable_refresh",
    kind = "boolean",
    help = "simulate one that waits for a late frame (at most 60 Hz, unless given)",
  },
}

local REPORT_FLAG = {
  name = "like",
  kind = "string",
  placeholder = "FILE",
  help = "simulate the machine in this report; --gpu and --platform then pick among its surfaces",
}

---@param flags table[] a command's own
---@return table[]
function like.after(flags)
  return table.move(
    { REPORT_FLAG, table.unpack(like.DISPLAY_FLAGS) },
    1,
    #like.DISPLAY_FLAGS + 1,
    #flags + 1,
    flags
  )
end

---Turns those flags into the option `simulate`.
---@param request vkpresent.cli.Request
---@return true? is_ready, string? message
function like.apply(request)
  local own, open = request.own, request.open
  local given =
    { report = own.like, refresh_rate = own.refresh_rate, variable_refresh = own.variable_refresh or nil }
  own.like, own.refresh_rate, own.variable_refresh = nil, nil, nil
  if not next(given) then return true end
  if given.report then
    given.gpu, given.platform, open.gpu, open.platform = open.gpu, open.platform, nil, nil
  end
  local message
  open.simulate, message = require("vkpresent.simulate").prepare(given)
  return open.simulate and true, message
end

return like
