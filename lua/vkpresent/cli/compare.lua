-- vkpresent compare: vkp.compare with a progress bar, as a table, CSV or JSON, and as a chart.

local chart = require "vkpresent.cli.chart"
local compare = require "vkpresent.compare"
local json = require "vkpresent.cli.json"
local label = require "vkpresent.comparing.label"
local like = require "vkpresent.cli.like"
local options = require "vkpresent.util.options"
local quote = require "vkpresent.util.quote"
local terminal = require "vkpresent.cli.terminal"
local text = require "vkpresent.util.text"
local vkp = require "vkpresent"

local AXIS_HELP = {
  present_mode = "the present modes to try (all that are offered)",
  pacing = "the pacings to try (none)",
  min_image_count = "the image counts to try",
  format = "the formats to try",
  frames_in_flight = "the numbers of frames in flight to try",
  refreshes_per_frame = "the numbers of refreshes for each frame to try, or auto (1)",
  max_fps = "the caps on frames a second to try, or none (none)",
}

local OUTPUT_FLAGS = {
  {
    name = "pattern",
    kind = "name",
    choices = text.sorted_keys(vkp.patterns),
    help = "draw this, not a plain colour",
  },
  { name = "csv", kind = "boolean", help = "write CSV, with times in milliseconds" },
  { name = "json", kind = "boolean", help = "write JSON, with times in seconds" },
  {
    name = "svg",
    kind = "string",
    placeholder = "FILE",
    help = "also save a chart of latency and frame times",
  },
}

---The axes become lists of their option's values.
---@return table[]
local function own_flags()
  local list = {}
  for _, option in ipairs(vkp.options("swapchain")) do
    if AXIS_HELP[option.name] then
      local of = option.names and "name" or option.name == "max_fps" and "number_or_none" or option.kind
      list[#list + 1] = options.merge(option, { kind = "list", of = of, help = AXIS_HELP[option.name] })
    end
  end
  table.move(compare.OPTIONS, 1, #compare.OPTIONS, #list + 1, list)
  return table.move(OUTPUT_FLAGS, 1, #OUTPUT_FLAGS, #list + 1, list)
end

---@type vkpresent.cli.Command
local command = {
  summary = "find the present mode, pacing and image count that are best for latency, smoothness and power",
  usage = "[FLAGS]",
  description = "Draws under each combination of the values given, after a warm-up, and says which is best. "
    .. "A combination that is not supported gets a row that says why.\n\n"
    .. "Latency is measured at the display: on Wayland, and with drivers that tell. Elsewhere there are only the times "
    .. "that the CPU sees.",
  flags = like.after(own_flags()),
  examples = {
    "vkpresent compare --pacing none,display,low_latency",
    "vkpresent compare --pacing none,low_latency --work 0.005 --rounds 3",
    "vkpresent compare --present-mode fifo --refreshes-per-frame 1,2,auto --work 0.02",
    "vkpresent compare --present-mode fifo,mailbox --min-image-count 3,4 --svg times.svg",
    "vkpresent compare --frames-in-flight 1,2,3 --frames 500 --csv",
  },
}

local FIGURES = { "mean", "p50", "p95", "p99", "max" }

-- Programs read columns by position, so new ones go at the end of csv_fields.
-- stylua: ignore
local CSV_FIELDS = {
  "gpu", "present_mode", "min_image_count", "format", "frames_in_flight", "supported", "reason",
  "color_space", "extent", "image_count", "frames", "skipped", "recreations", "fps",
}

---@param row table
---@return string[] names, string[] fields
local function csv_fields(row)
  local names, fields = {}, {}
  local function add_values(prefix, source, keys)
    for _, key in ipairs(keys) do
      names[#names + 1] = prefix .. key
      fields[#fields + 1] = source and source[key] ~= nil and quote.csv(text.value(source[key])) or ""
    end
  end
  local function add_times(prefix, source, keys)
    for _, key in ipairs(keys) do
      names[#names + 1] = prefix .. key .. "_ms"
      fields[#fields + 1] = source and source[key] and text.milliseconds(source[key]) or ""
    end
  end
  add_values("", row, CSV_FIELDS)
  for _, time in ipairs { "frame_time", "acquire_time", "present_time" } do
    add_times(time .. "_", row[time], FIGURES)
  end
  add_values("", row, { "pacing", "cpu" })
  add_values("display_", row.display, { "source", "shown", "dropped", "missed", "fps" })
  add_times("display_", row.display, { "refresh" })
  for _, time in ipairs { "latency", "interval" } do
    add_times(time .. "_", row.display and row.display[time], FIGURES)
  end
  add_values("spread_", row.spread, { "fps", "cpu" })
  add_times("spread_", row.spread, { "latency", "unevenness" })
  add_values("", row, { "refreshes_per_frame", "max_fps" })
  add_values("display_", row.display, { "variable_refresh" })
  add_times("animation_error_", row.display and row.display.animation_error, FIGURES)
  if row.simulated then add_values("", row, { "simulated" }) end
  return names, fields
end

---@param rows table[]
---@return string
local function as_csv(rows)
  local lines = { table.concat(csv_fields { simulated = rows[1].simulated }, ",") }
  for _, row in ipairs(rows) do
    lines[#lines + 1] = table.concat(select(2, csv_fields(row)), ",")
  end
  return table.concat(lines, "\n")
end

---The GPU, and the size where anything ran.
---@param rows table[]
---@return string
local function subject_of(rows)
  for _, row in ipairs(rows) do
    if row.supported then
      return ("%s at %s%s"):format(row.gpu, text.value(row.extent), row.simulated and ", simulated" or "")
    end
  end
  return rows[1].gpu
end

---@param path string
---@param contents string
---@return true? saved, string? message
local function save(path, contents)
  local file, problem = io.open(path, "wb")
  if not file then return nil, "cannot write " .. vkp.printable(problem) end
  local written, write_problem = file:write(contents)
  local closed, close_problem = file:close()
  if written and closed then return true end
  return nil, vkp.printable(("cannot write %s: %s"):format(path, write_problem or close_problem))
end

---@param request vkpresent.cli.Request
---@return table[]? rows, string? message
local function measure(request)
  local bar <close> = terminal.progress_bar()
  local given = options.merge(request.open, request.own, { draw = vkp.patterns[request.own.pattern] })
  for _, flag in ipairs(OUTPUT_FLAGS) do
    given[flag.name] = nil
  end
  function given.progress(fraction, combination)
    bar.show(fraction, label.of(combination, combination))
  end
  return vkp.compare(given)
end

---CSV and JSON have no place for the warnings that put all of their figures in doubt.
---@param advice string[]
local function pass_on_warnings(advice)
  for _, sentence in ipairs(advice) do
    if sentence:find "^fifo ran free" or sentence:find "^The machine was busy" then
      terminal.complain(sentence)
    end
  end
end

function command.run(request)
  local own = request.own
  if own.csv and own.json then return nil, "give --csv or --json, not both", "misuse" end
  local rows, message = measure(request)
  if not rows then return nil, message end
  terminal.print(
    own.csv and as_csv(rows)
      or own.json and json.encode { table.unpack(rows) }
      or text.paragraph(subject_of(rows)) .. "\n\n" .. terminal.headed(tostring(rows))
  )
  if own.csv or own.json then pass_on_warnings(rows.advice) end
  if own.svg then
    local saved, problem =
      save(own.svg, chart.draw(rows, request.open.title or "Swapchain setups compared", subject_of(rows)))
    if not saved then return nil, problem end
  end
  for _, row in ipairs(rows) do
    if row.supported then return true end
  end
  return nil, "none of the combinations is supported"
end

return command
