-- What was written for version 0.1.0 runs unchanged. It is kept in an archive, which no formatter or rewrite reaches
-- and which needs no git history:
--
--   git archive 4cab54e README.md docs/{guide,ownership,renderer,repl}.md examples src/include | gzip -9n
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local programs = require "spec.manual.programs"

local ARCHIVE = "spec/manual/release-0.1.0.tar.gz"

local function unpack_release()
  local folder = helpers.temp_dir()
  process.output { "tar", "--extract", "--gzip", "--file", ARCHIVE, "--directory", folder }
  return folder
end

local function run(what, source, env)
  local passed, problem = pcall(programs.run, source, env)
  assert(passed, ("%s: %s"):format(what, problem))
end

local function run_page(folder, page, env)
  local found = programs.on_page(helpers.read_file(folder .. "/" .. page))
  for _, program in ipairs(found) do
    run(page .. ":" .. program.line, program.source, env)
  end
  return #found
end

describe("the first release's #posix", function()
  before_each(function()
    layer.fake { keep_loaded = true }
  end)

  it("examples run", function()
    local count = 0
    for _, path in ipairs(helpers.files_under(unpack_release() .. "/examples", ".lua")) do
      if not path:find("/triangle/") then
        run(path, helpers.read_file(path))
        count = count + 1
      end
    end
    assert.equal(9, count)
  end)

  for page, count in pairs {
    ["README.md"] = 1,
    ["docs/guide.md"] = 10,
    ["docs/ownership.md"] = 4,
    ["docs/repl.md"] = 1,
  } do
    it(page .. " has programs that run", function()
      assert.equal(count, run_page(unpack_release(), page))
    end)
  end

  it("triangle, built against its own header, loads and draws", function()
    local folder = unpack_release()
    assert.matches("VKPRESENT_API_VERSION 1\n", helpers.read_file(folder .. "/src/include/vkpresent.h"))
    process.output(
      "cmake -S examples/triangle -B build && cmake --build build",
      { cwd = folder, timeout = 300 }
    )
    local header =
      helpers.read_file(folder .. "/build/CMakeCache.txt"):match("VKPRESENT_HEADER_DIR:PATH=([^\n]+)")
    assert.equal(folder .. "/src/include", header)

    local env = { LUA_CPATH = folder .. "/build/lib/?.so;" .. package.cpath }
    assert.equal(1, run_page(folder, "docs/renderer.md", env))
    layer.fake { capture = true }
    run("main.lua", helpers.read_file(folder .. "/examples/triangle/main.lua"), env)
    local image = layer.presented()
    for _, channel in ipairs { table.unpack({ image:texel(image.width // 2, image.height // 2) }, 1, 3) } do
      assert.near(1 / 3, channel, 0.02) -- an equal share of each corner's colour
    end
  end)
end)
