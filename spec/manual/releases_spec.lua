-- What was written for earlier versions runs unchanged. Each is kept in an archive, which no formatter or rewrite
-- reaches and which needs no git history:
--
--   git archive COMMIT README.md docs/{guide,ownership,renderer,repl,drawing}.md examples src/include | gzip -9n
local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local process = require "spec.support.process"
local programs = require "spec.manual.programs"

-- With the programs on each page, and the version of vkpresent.h.
-- stylua: ignore
local RELEASES = {
  ["0.1.0"] = { examples = 9, header = 1, pages = { ["README.md"] = 1, ["docs/guide.md"] = 10, ["docs/ownership.md"] = 4, ["docs/repl.md"] = 1 } },
  ["0.2.0"] = { examples = 11, header = 2, pages = { ["README.md"] = 1, ["docs/guide.md"] = 8, ["docs/ownership.md"] = 4, ["docs/drawing.md"] = 3 } },
}

local function run(what, source, env)
  local passed, problem = pcall(programs.run, source, env)
  assert(passed, ("%s: %s"):format(what, problem))
end

local function programs_on(folder, page)
  return programs.on_page(helpers.read_file(folder .. "/" .. page))
end

for version, release in pairs(RELEASES) do
  describe("release " .. version .. "'s #posix", function()
    local folder

    before_each(function()
      layer.fake { keep_loaded = true }
      folder = helpers.temp_dir()
      process.output {
        "tar",
        "--extract",
        "--gzip",
        "--file",
        "spec/manual/release-" .. version .. ".tar.gz",
        "--directory",
        folder,
      }
    end)

    it("examples run", function()
      local count = 0
      for _, path in ipairs(helpers.files_under(folder .. "/examples", ".lua")) do
        if path:find("/examples/[^/]+$") then
          run(path, helpers.read_file(path))
          count = count + 1
        end
      end
      assert.equal(release.examples, count)
    end)

    for page, count in pairs(release.pages) do
      it(page .. " has programs that run", function()
        assert.equal(count, #programs_on(folder, page))
        for _, program in ipairs(programs_on(folder, page)) do
          run(page .. ":" .. program.line, program.source)
        end
      end)
    end

    it("triangle, built against its own header, loads and draws", function()
      local header = helpers.read_file(folder .. "/src/include/vkpresent.h")
      assert.matches("VKPRESENT_API_VERSION " .. release.header .. "\n", header)
      process.output(
        "cmake -S examples/triangle -B build && cmake --build build",
        { cwd = folder, timeout = 300 }
      )
      local used =
        helpers.read_file(folder .. "/build/CMakeCache.txt"):match("VKPRESENT_HEADER_DIR:PATH=([^\n]+)")
      assert.equal(folder .. "/src/include", used)

      local env = { LUA_CPATH = folder .. "/build/lib/?.so;" .. package.cpath }
      run("docs/renderer.md", programs_on(folder, "docs/renderer.md")[1].source, env)
      layer.fake { capture = true }
      run("main.lua", helpers.read_file(folder .. "/examples/triangle/main.lua"), env)
      local image = layer.presented()
      for _, channel in ipairs { table.unpack({ image:texel(image.width // 2, image.height // 2) }, 1, 3) } do
        assert.near(1 / 3, channel, 0.02) -- an equal share of each corner's colour
      end
    end)
  end)
end
