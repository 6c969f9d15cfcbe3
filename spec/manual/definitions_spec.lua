-- The LuaLS definitions say what the module does, and the reference says what they say.
local definitions = require "vkpresent.help.definitions"
local calls = require "spec.ownership.calls"
local helpers = require "spec.support.helpers"
local lfs = require "lfs"
local reference = require "scripts.reference"
local samples = require "spec.reports.samples"
local screen = require "spec.support.screen"
local sorted = require("spec.choosing.tools").sorted
local types = require "spec.manual.types"
local vkp = require "vkpresent"

local HEADERS_OF_THE_DEFINITIONS = 1003239

local function keys(map)
  local list = {}
  for key in pairs(map) do
    list[#list + 1] = key
  end
  return sorted(list)
end

local function members(class, sort)
  return types.members("vkpresent." .. class, sort)
end

local function values(alias)
  return sorted(helpers.pluck(types.defined["vkpresent." .. alias].values, "name"))
end

local function assert_fits(value, type, what)
  local problem = types.problem(value, type)
  assert(not problem, ("%s %s"):format(what or type, problem))
end

-- What a call accepts, from its answer to a word that is like none of them.
local NONSENSE = ("z"):rep(30)

local function choices(call, ...)
  local _, message = pcall(call, ...)
  local list = {}
  for word in assert(message:match("choose from (.*)"), message):gmatch("[%w_]+") do
    list[#list + 1] = word
  end
  return sorted(list)
end

local function objects_of(setup)
  return {
    Setup = setup,
    Window = setup.window,
    Instance = setup.instance,
    Surface = setup.surface,
    Device = setup.device,
    Queue = setup.queue,
    Swapchain = setup.swapchain,
    Texture = assert(setup.device:create_texture { width = 1, height = 1, data = "rgba" }),
    Shader = not helpers.is_windows and assert(setup.device:create_shader(calls.SHADER)) or nil,
    Frame = helpers.wait_until(function()
      vkp.poll()
      return setup.swapchain:acquire()
    end, "a frame"),
  }
end

local function headers_version()
  local folder =
    helpers.read_file(helpers.build .. "/CMakeCache.txt"):match("Vulkan_INCLUDE_DIR:%u+=([^\n]+)")
  local header = helpers.read_file(folder .. "/vulkan/vulkan_core.h")
  local major, minor = header:match("VK_HEADER_VERSION_COMPLETE VK_MAKE_API_VERSION%(0, (%d+), (%d+)")
  return major * 1000000 + minor * 1000 + header:match("#define VK_HEADER_VERSION (%d+)")
end

describe("the reference", function()
  it("is up to date (lua5.4 scripts/reference.lua writes it)", function()
    local _, sections = definitions.read("lua/vkpresent/meta")
    assert.is_true(reference.render(sections) == helpers.read_file("docs/reference.md"))
  end)

  it("is made from all the definitions", function()
    local files = {}
    for name in lfs.dir("lua/vkpresent/meta") do
      files[#files + 1] = name:match("(.+)%.lua$")
    end
    assert.same(sorted(files), sorted(helpers.pluck(definitions.FILES, 1)))
  end)
end)

describe("the definitions", function()
  it("have the module's functions and fields", function()
    local defined = types.members("vkpresent", "functions")
    for name, field in pairs(types.members("vkpresent", "fields")) do
      assert_fits(vkp[name], field.type)
      defined[name] = field
    end
    assert.same(keys(vkp), keys(defined))
  end)

  it("have every type's methods", function()
    local setup <close> = assert(vkp.open { width = 64, height = 64 })
    local names = { helpers.is_windows and "shader" or nil } -- Wine has no compiler for one
    for class, object in pairs(objects_of(setup)) do
      assert.same(keys(debug.getmetatable(object).__index), keys(members(class, "functions")), class)
      names[#names + 1] = vkp.type(object)
    end
    assert.same(sorted(names), values("TypeName"))
  end)

  it("describe each argument, and use only types that they define", function()
    local function check_types(items)
      for _, item in ipairs(items or {}) do
        for name in item.type:gmatch("vkpresent%.%w+") do
          assert(types.defined[name], name .. " is not defined")
        end
      end
    end
    for _, type in pairs(types.defined) do
      check_types(type.fields)
      for _, call in ipairs(type.functions or {}) do
        assert.equal(call.arguments, table.concat(helpers.pluck(call.parameters, "name"), ", "))
        check_types(call.parameters)
        check_types(call.results)
      end
    end
  end)

  describe("of options", function()
    local CLASSES = {
      window = "WindowOptions",
      instance = "InstanceOptions",
      device = "DeviceRequirements",
      swapchain = "SwapchainOptions",
      open = "OpenOptions",
    }

    -- The type for each kind of option, with @ for the alias of its names.
    local TYPES = {
      boolean = "^boolean$",
      integer = "^integer$",
      integer_or_auto = '^integer|"auto"$',
      number = "^number$",
      string = "^string$",
      version = "^string$",
      strings = "^string|string%[%]$",
      name = "^@$",
      preference = "^@|@%[%]",
      flags = "^@|@%[%]$",
      extent = "^vkpresent.Extent$",
      table = "^vkpresent.HdrMetadata$",
      selector = "^integer|string|vkpresent",
      video_mode = "^vkpresent.VideoModeChoice$",
      object = "^vkpresent",
    }

    it("have every group and kind", function()
      assert.same(choices(vkp.options, NONSENSE), values("OptionGroup"))
      assert.same(keys(CLASSES), values("OptionGroup"))
      assert.same(keys(TYPES), values("OptionKind"))
    end)

    for group, class in pairs(CLASSES) do
      it("match the group " .. group, function()
        local fields = members(class, "fields")
        assert.same(sorted(helpers.pluck(vkp.options(group), "name")), keys(fields))
        for _, option in ipairs(vkp.options(group)) do
          local alias = ("_" .. (option.names or "")):gsub("_(%a)", string.upper)
          assert.matches(TYPES[option.kind]:gsub("@", "vkpresent." .. alias), fields[option.name].type)
          assert.is_true(fields[option.name].optional)
        end
      end)
    end

    it("match those of frames, hdr_metadata and compare", function()
      local setup <close> = assert(vkp.open { width = 64, height = 64 })
      local swapchain, odd = setup.swapchain, { [NONSENSE] = 1 }
      assert.same(choices(swapchain.frames, swapchain, odd), keys(members("FrameLimits", "fields")))
      assert.same(choices(vkp.open, { hdr_metadata = odd }), keys(members("HdrMetadata", "fields")))
      assert.same(choices(swapchain.export, swapchain, NONSENSE), values("Language"))

      local compare, expected = require "vkpresent.compare", members("OpenOptions", "fields")
      for _, name in ipairs { "draw", "progress", table.unpack(helpers.pluck(compare.OPTIONS, "name")) } do
        expected[name] = true
      end
      assert.same(keys(expected), keys(members("CompareOptions", "fields")))
    end)
  end)

  describe("of names", function()
    it("have every kind", function()
      assert.same(choices(vkp.names, NONSENSE), values("NameKind"))
    end)

    local OUR_OWN =
      { platform = true, surface_platform = true, queue_role = true, sharing = true, pacing = true }

    for _, kind in ipairs(values("NameKind")) do
      local alias = ("_" .. kind):gsub("_(%a)", string.upper)
      if kind ~= "result" then -- Those that matter are among the codes.
        it("match the kind " .. kind, function()
          local defined, known = values(alias), vkp.names(kind)
          local newer_by = OUR_OWN[kind] and 0 or headers_version() - HEADERS_OF_THE_DEFINITIONS
          for _, name in ipairs(newer_by <= 0 and known or {}) do
            assert(helpers.contains(defined, name), name .. " is not defined")
          end
          for _, name in ipairs(newer_by >= 0 and defined or {}) do
            assert.is_truthy(select(2, vkp.vulkan_name(kind, name)))
          end
        end)
      end
    end

    it("have the codes that the core gives, and each has advice", function()
      local given, codes = {}, values("Code")
      local only_in_c = { invalid_argument = true, still_waiting = true }
      for code in helpers.read_file("src/core/base/error.c"):gmatch '{VKP_[%u_]+, "([%l_]+)"}' do
        assert(only_in_c[code] or helpers.contains(codes, code), code .. " is not defined")
        given[code] = true
      end
      local advice = helpers.read_file("docs/troubleshooting.md")
      for _, code in ipairs(codes) do
        assert(given[code] or helpers.contains(vkp.names("result"), code), code .. " is never given")
        assert(advice:find("\n### [^\n]*`" .. code .. "`"), code .. " has no advice")
      end
    end)
  end)

  describe("of results", function()
    local function check_call(class, name, call, ...)
      local described, results = types.members(class, "functions")[name], table.pack(call(...))
      assert(results.n <= #described.results, name .. " gives more than is defined")
      for position, result in ipairs(described.results) do
        assert_fits(results[position], result.type, name .. ": " .. result.name)
      end
      assert(#described.results == 0 or results[1] ~= nil, results[2])
    end

    local function needs_arguments(described)
      return described.parameters[1] and not described.parameters[1].optional
    end

    -- These would take away the open frame, or give a generic for's hidden values.
    local NOT_CALLED = {
      destroy = true,
      present = true,
      discard = true,
      frames = true,
      minimize = true,
      hide = true,
      create_swapchain = true,
      acquire = true,
      position = helpers.is_wayland, -- which has none
    }

    it("fit what the methods without arguments give", function()
      local setup <close> = assert(vkp.open { width = 64, height = 64 })
      assert_fits(setup, "vkpresent.Setup")
      for class, object in pairs(objects_of(setup)) do
        for name, described in pairs(members(class, "functions")) do
          if not needs_arguments(described) and not NOT_CALLED[name] then
            check_call("vkpresent." .. class, name, object[name], object)
          end
        end
      end
    end)

    it("fit what the module's functions give", function()
      local setup <close> = assert(vkp.open { width = 64, height = 64 })
      local support = assert(setup.surface:support(setup.device))
      support.hdr_metadata = true
      local ARGUMENTS = {
        negotiate = { support, { hdr_metadata = {} } },
        options = { "open" },
        check_options = { "open", {} },
        vulkan_name = { "present_mode", "fifo" },
        compare = { { width = 64, height = 64, present_mode = { "fifo", 77 }, frames = 2, warmup = 0 } },
        parse_vulkaninfo = { samples.whole(samples.NEWEST, samples.surfaces()) },
      }
      for name, described in pairs(types.members("vkpresent", "functions")) do
        if ARGUMENTS[name] or not needs_arguments(described) then
          check_call("vkpresent", name, vkp[name], table.unpack(ARGUMENTS[name] or {}))
        end
      end
    end)

    it("fit the events #x11 #posix", function()
      local window <close> = assert(vkp.create_window { width = 200, height = 200 })
      local id, seen = screen.id(window), {}
      local function wait_for(...)
        for _, type in ipairs { ... } do
          helpers.wait_until(function()
            vkp.poll()
            for event in window:events() do
              assert_fits(event, "vkpresent.Event")
              seen[event.type] = true
            end
            return seen[type]
          end, "an event of type " .. type)
        end
      end
      screen.xdotool("windowactivate", "--sync", id)
      screen.xdotool("mousemove", "--window", id, 50, 50, "mousemove", "--window", id, 60, 60)
      screen.xdotool("click", 1, "click", 4, "key", "shift+a", "windowsize", id, 300, 300)
      wait_for("focus", "mouse_move", "mouse_button", "scroll", "key", "text", "resize")
      window:minimize()
      wait_for("minimize")
    end)

    it("would notice a difference", function()
      assert.is_falsy(types.problem({ width = 1, height = 1 }, "vkpresent.Extent"))
      assert.matches("height is nil", types.problem({ width = 1 }, "vkpresent.Extent"))
      assert.matches("width is 1.5", types.problem({ width = 1.5, height = 1 }, "vkpresent.Extent"))
      assert.matches("field depth", types.problem({ width = 1, height = 1, depth = 1 }, "vkpresent.Extent"))
      assert.matches("not a vkpresent.Modifier", types.problem({ "hyper" }, "vkpresent.Modifier[]"))
    end)
  end)
end)
