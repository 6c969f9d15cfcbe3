-- The examples and the manual's programs run as they stand, and the pages hang together.
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local lfs = require "lfs"
local process = require "spec.support.process"
local programs = require "spec.manual.programs"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local PAGES_WITH_PROGRAMS = {
  "README.md",
  "docs/guide.md",
  "docs/drawing.md",
  "docs/ownership.md",
  "docs/renderer.md",
  "docs/repl.md",
}

-- For a program that adopts someone else's Vulkan objects.
local ENGINE = [[
  local foreign = require "spec.adopting.foreign"
  local its_instance = foreign.instance()
  local its_device = foreign.device(its_instance)
  local engine = {
    instance = its_instance.handle, extensions = its_instance.extensions, gpu = its_instance.gpu,
    device = its_device.handle, owns = its_device,
  }
]]

-- Those in folders have C parts, and specs of their own.
local function examples()
  local paths = {}
  for _, path in ipairs(helpers.files_under("examples", ".lua")) do
    paths[#paths + 1] = path:match("^examples/[^/]+$")
  end
  return paths
end

local assert_contains, run = programs.assert_contains, programs.run

local function run_example(name, env)
  return run(helpers.read_file("examples/" .. name), env)
end

-- What to look at, beyond what `run` checks.
local EXAMPLES = {
  ["hello.lua"] = function()
    local output = run_example("hello.lua").stdout
    assert.matches("device on 'llvmpipe", output)
    assert.matches("swapchain %(%d+x%d+", output)
  end,

  ["offscreen.lua"] = function()
    layer.fake { queue_families = { { "graphics", "compute" }, { "compute" }, { "transfer" } } }
    local output = run_example("offscreen.lua", { DISPLAY = false, WAYLAND_DISPLAY = false }).stdout
    assert.matches("compute:\tqueue of family 1.*transfer:\tqueue of family 2", output)
  end,

  ["recreate_by_hand.lua"] = function()
    layer.fail("vkAcquireNextImageKHR", "out_of_date", { nth = 3 })
    assert.matches("rebuilt at %d+x%d+", run_example("recreate_by_hand.lua").stdout)
    assert.equal(layer.last("vkCreateSwapchainKHR").handle, layer.last("vkQueuePresentKHR").swapchains[1])
  end,

  ["two_windows.lua"] = function()
    run_example("two_windows.lua")
    local presents = layer.calls("vkQueuePresentKHR")
    assert.equal(1, layer.count("vkCreateDevice"))
    assert.equal(2, #presents[1].swapchains)
    assert.equal(1, #presents[#presents].swapchains)
  end,

  ["hdr.lua"] = function()
    assert.matches("took srgb_nonlinear", run_example("hdr.lua").stdout)
    layer.fake {
      instance_extensions = { "VK_EXT_swapchain_colorspace" },
      extensions = { "VK_EXT_hdr_metadata" },
      formats = { "b8g8r8a8_srgb", { "a2b10g10r10_unorm_pack32", "hdr10_st2084" } },
    }
    assert.matches("took hdr10_st2084", run_example("hdr.lua").stdout)
    assert.equal(1000, layer.last("vkSetHdrMetadataEXT").metadata.max_luminance)
  end,

  ["screenshot.lua"] = function()
    local _, folder = run_example("screenshot.lua")
    local image = assert(vkp.load_png(folder .. "/screenshot.png"))
    assert.same({ 640, 360 }, { image.width, image.height })
    assert.equal("\255\255\255\255", image.data:sub(1, 4)) -- the first bar is white
  end,

  ["destruction_order.lua"] = function()
    local trace = run_example("destruction_order.lua", { VKPRESENT_TRACE = "1" }).stderr
    assert_contains(trace, helpers.read_file("docs/ownership.md"):match("\n(vkpresent: .-)```"))
  end,
}

describe("the example #posix", function()
  for _, path in ipairs(examples()) do
    local name = path:match("[^/]+$")
    local tag = helpers.read_file(path):find('require "luv"') and " #luv" or ""
    it(name .. " runs, and the guide lists it" .. tag, function()
      assert_contains(helpers.read_file("docs/guide.md"), "(../" .. path .. ")")
      local check = EXAMPLES[name] or run_example
      check(name)
    end)
  end

  it("input.lua answers the mouse and the keys #x11", function()
    local child = process.start({ "lua5.4", "examples/input.lua" }, process.with_preloads())
    local id = tonumber(screen.xdotool("search", "--sync", "--onlyvisible", "--name", "^F: fullscreen"))
    screen.xdotool("windowactivate", "--sync", id)
    screen.xdotool("mousemove", "--window", id, 200, 100)
    screen.wait_for(id, function(shot)
      return screen.is_color(shot, 200, 100, 1, 0.5, 0)
    end)
    screen.xdotool("key", "f")
    helpers.wait_until(function()
      return layer.last("vkCreateSwapchainKHR").extent.width > 800
    end, "a fullscreen swapchain")
    screen.xdotool("key", "Escape")
    assert.equal(0, child:wait().status, child:wait().stderr)
  end)
end)

for _, page in ipairs(PAGES_WITH_PROGRAMS) do
  describe(page .. " #posix", function()
    local found = programs.on_page(helpers.read_file(page))
    for _, program in ipairs(found) do
      it(("has a working program at line %d"):format(program.line), function()
        run((program.source:find("engine%.") and ENGINE or "") .. program.source)
      end)
    end

    it("has programs", function()
      assert.is_true(#found > 0)
    end)
  end)
end

describe("the session in README.md #posix", function()
  it("can be typed at the prompt", function()
    local typed = helpers.read_file("README.md"):match("```console(\n.-)```"):gsub("\n> ", "\n")
    local result = process.run({ "lua5.4", "bin/vkpresent", "repl" }, process.with_preloads { stdin = typed })
    assert.equal(0, result.status, result.stderr)
    assert.not_matches("stdin:%d", result.stderr)
    assert.matches('local setup = assert%(vkp.open {.*pacing = "low_latency"', result.stdout)
  end)
end)

describe("docs/reference.md #posix", function()
  -- One child runs them all, each with the `s` and the `frame` that the page promises, and a mark after its output.
  local EACH = [[
    do
      local s <close> = assert(require("vkpresent").open { width = 160, height = 120 })
      local frame = %s and assert(s.swapchain:acquire())
      %s
    end
    print "\f"
  ]]

  it("has examples that work, and print what they say", function()
    local found, sources = programs.on_page(helpers.read_file("docs/reference.md")), {}
    for number, example in ipairs(found) do
      local has_own_frame = example.source:find("s%.swapchain") ~= nil
      sources[number] = EACH:format(not has_own_frame, example.source)
    end
    local outputs = run(table.concat(sources)).stdout:gsub("\t", " "):gmatch("[^\f]*")
    for _, example in ipairs(found) do
      local output = outputs()
      for promised in example.source:gmatch("%-%-> ([^\n]+)") do
        assert_contains(output, promised)
      end
    end
    assert.is_true(#found > 20)
  end)
end)

describe("the manual", function()
  local function prose_of(page)
    return (helpers.read_file(page):gsub("```.-```", ""))
  end

  -- As GitHub makes them from headings.
  local function anchors_of(page)
    local anchors = {}
    for heading in ("\n" .. prose_of(page)):gmatch("\n#+ ([^\n]+)") do
      anchors[heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")] = true
    end
    return anchors
  end

  it("has no broken link", function()
    local broken = {}
    for _, page in ipairs { "README.md", table.unpack(helpers.files_under("docs", ".md")) } do
      for file, anchor in prose_of(page):gmatch("%]%(([%w_./-]*)#?([%w_-]*)%)") do
        local target = file == "" and page or page:match("^(.-)[^/]*$") .. file:gsub("/$", "")
        if not lfs.attributes(target) or anchor ~= "" and not anchors_of(target)[anchor] then
          broken[#broken + 1] = ("%s: %s#%s"):format(page, file, anchor)
        end
      end
    end
    assert.same({}, broken)
  end)

  it("has no page whose programs no spec runs", function()
    local run_elsewhere = { "docs/reference.md", "docs/tutorial.md" }
    for _, page in ipairs(helpers.files_under("docs", ".md")) do
      local is_run = helpers.contains(PAGES_WITH_PROGRAMS, page) or helpers.contains(run_elsewhere, page)
      assert(is_run or #programs.on_page(helpers.read_file(page)) == 0, page)
    end
  end)

  it("explains every environment variable that the core reads", function()
    local page, count = helpers.read_file("docs/troubleshooting.md"), 0
    for _, path in ipairs(helpers.files_under("src/core", ".c")) do
      for name in helpers.read_file(path):gmatch('%("(VKPRESENT_[%u_]+)"%)') do
        assert_contains(page, "\n| `" .. name)
        count = count + 1
      end
    end
    assert.is_true(count > 0)
  end)
end)
