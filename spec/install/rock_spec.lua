local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local lfs = require "lfs"
local process = require "spec.support.process"
local programs = require "spec.manual.programs"
local vkp = require "vkpresent"

local checkout = lfs.currentdir()
local ROCKSPEC = ("vkpresent-%s-1.rockspec"):format(vkp._VERSION)

local PROGRAM = [[
local vkp = require "vkpresent"
local setup <close> = assert(vkp.open { width = 64, height = 48 })
for frame in setup.swapchain:frames { count = 3 } do
  frame:clear(1, 0, 1)
  assert(frame:read().data:sub(1, 4) == "\255\0\255\255")
end
assert(tostring(setup.swapchain:explain()):find("present_mode"))
assert(vkp.help("present_mode"):find("mailbox"))
print(package.searchpath("vkpresent", package.path), package.searchpath("vkpresent.core", package.cpath))
]]

-- Compiling is most of an installation, and has no part in finding libraries or placing files. So nothing is
-- optimized, and the installations share their object files: those of the same source, with the same macros.
local LAUNCHER = [[
#!/bin/sh
for word; do
  case $word in -D*) macros="$macros $word" ;; esac
  case $previous in -o) object=$word ;; -c) source=$word ;; esac
  previous=$word
done
case $source in */src/*) ;; *) exec "$@" ;; esac
kept=%s/$(echo "${source##*/src/}$macros" | cat - "$source" | sha1sum | cut -c -40)
[ -e "$kept" ] && exec cp "$kept" "$object"
"$@" -O0 -fno-lto && cp "$object" "$kept"
]]

-- Each message would start CMake once more.
local NO_MESSAGES = "set_property(GLOBAL PROPERTY RULE_MESSAGES OFF)"

local launcher, objects, toolchain

lazy_setup(function()
  objects = process.output({ "mktemp", "-d" }):gsub("\n", "")
  launcher = helpers.write_file(objects .. "/launcher", LAUNCHER:format(process.quote(objects)))
  toolchain = helpers.write_file(objects .. "/quiet.cmake", NO_MESSAGES)
  process.output { "chmod", "+x", launcher }
end)

lazy_teardown(function()
  os.execute("rm -r " .. process.quote(objects))
end)

local function build(folder, command)
  local env = { LUA_PATH = false, LUA_CPATH = false, CMAKE_BUILD_PARALLEL_LEVEL = 2 }
  env.CMAKE_C_COMPILER_LAUNCHER, env.CMAKE_TOOLCHAIN_FILE = launcher, toolchain
  return process.output(command, { cwd = folder, env = env, timeout = 600 })
end

-- The only server is an empty folder, so nothing can be fetched.
local function luarocks(folder, tree, ...)
  local server = "--only-server=" .. helpers.temp_dir()
  return build(folder, { "luarocks", "--lua-version=5.4", "--tree=" .. tree, server, ... })
end

local function source_rock()
  return (process.output { "scripts/rock", helpers.temp_dir() }:gsub("\n", ""))
end

local function copy_of_sources()
  local folder = helpers.temp_dir()
  build(folder, ("unzip -p %s '*.tar.gz' | tar xz --strip-components=1"):format(process.quote(source_rock())))
  build(checkout, { "cp", "-r", "rockspec", folder })
  return folder
end

local function paths_of(tree)
  local lua = ("%s/share/lua/5.4/?.lua;%s/share/lua/5.4/?/init.lua"):format(tree, tree)
  return { LUA_PATH = lua, LUA_CPATH = tree .. "/lib/lua/5.4/?.so" }
end

local function assert_presents_from(tree)
  layer.clear_calls()
  local result = process.run_lua(PROGRAM, { cwd = "/", env = paths_of(tree) })
  assert.equal(0, result.status, result.stderr)
  local found = "%s/share/lua/5.4/vkpresent/init.lua\t%s/lib/lua/5.4/vkpresent/core.so\n"
  assert.equal(found:format(tree, tree), result.stdout)
  assert.equal(3, layer.count("vkQueuePresentKHR"))
  local env = paths_of(tree)
  env.LUA_PATH = ("%s;%s/?.lua"):format(env.LUA_PATH, checkout) -- for the stand-in who closes the window
  programs.run(programs.on_page(helpers.read_file("README.md"))[1].source, env)
end

local function assert_command_works(tree, env)
  local command = tree .. "/bin/vkpresent"
  local function output(...)
    return process.output({ command, ... }, process.with_preloads { cwd = "/", env = env })
  end
  assert.matches("llvmpipe", output("info"))
  assert.matches("software_driver", output("check", "--only", "mailbox"))
  layer.clear_calls()
  output("simulate", "--frames", "3", "--", command, "show", "grid") -- Only the installed layer can end that.
  assert.is_true(layer.count("vkQueuePresentKHR") > 0)
end

-- A prefix with a copy of one of the system's libraries, as an SDK would have.
local function own_copy(library, headers, package)
  local prefix = helpers.temp_dir()
  local script = [[
    lib=lib/$(gcc -print-multiarch) && mkdir -p include $lib/cmake && cp -a /usr/$lib/%s.so* $lib &&
    for folder in %s; do cp -r /usr/include/$folder include; done &&
    for package in %s; do cp -r /usr/$lib/cmake/$package $lib/cmake; done]]
  build(prefix, script:format(library, headers, package or ""))
  return prefix
end

local function files_in(folder)
  return process.output("find . -type f | sort", { cwd = folder })
end

describe("the versioned rockspec #rock #posix", function()
  it("is up to date (scripts/rock writes it)", function()
    assert.equal(
      process.output { "unzip", "-p", source_rock(), ROCKSPEC },
      helpers.read_file("rockspec/" .. ROCKSPEC)
    )
  end)
end)

describe("installing #rock #posix", function()
  it("works with luarocks make, and from the rock packed from that", function()
    local sources, tree = copy_of_sources(), helpers.temp_dir()
    luarocks(sources, tree, "make")
    luarocks(sources, tree, "pack", "vkpresent")
    assert_presents_from(tree)

    local other_tree = helpers.temp_dir()
    luarocks("/", other_tree, "install", (build(sources, 'ls "$PWD"/*.rock'):gsub("\n", "")))
    build("/", { "rm", "-r", sources, tree })
    assert_presents_from(other_tree)
    assert_command_works(other_tree, { LUA_PATH = false, LUA_CPATH = false })
    assert.equal(files_in("lua/vkpresent"), files_in(other_tree .. "/share/lua/5.4/vkpresent"))
    local rock_dir = luarocks("/", other_tree, "show", "--rock-dir", "vkpresent"):gsub("\n", "")
    assert.equal(
      helpers.read_file("src/include/vkpresent.h"),
      helpers.read_file(rock_dir .. "/include/vkpresent.h")
    )
  end)

  it("works from the source rock, which has the manual and the examples", function()
    local tree = helpers.temp_dir()
    luarocks("/", tree, "install", source_rock())
    assert_presents_from(tree)
    assert_command_works(tree, { LUA_PATH = false, LUA_CPATH = false })
    local rock_dir = luarocks("/", tree, "show", "--rock-dir", "vkpresent", vkp._VERSION):gsub("\n", "")
    assert.matches("README.md", luarocks("/", tree, "doc", "--list", "vkpresent"))
    for _, folder in ipairs { "docs", "examples" } do
      assert.equal(files_in(folder), files_in(rock_dir .. "/doc/" .. folder))
    end
  end)

  it("works from a git URL, with the libraries in the folders that were named", function()
    local sources, tree, elsewhere = copy_of_sources(), helpers.temp_dir(), helpers.temp_dir()
    build(sources, "git init && git add . && git -c user.name=spec -c user.email= commit -m sources")
    local rockspec, changes = helpers.read_file("rockspec/" .. ROCKSPEC):gsub('url = ".-"', function()
      return ("url = %q"):format("git+file://" .. sources)
    end)
    assert.equal(1, changes)
    local vulkan, glfw = own_copy("libvulkan", "vulkan vk_video"), own_copy("libglfw", "GLFW", "glfw3")
    luarocks(
      elsewhere,
      tree,
      "install",
      helpers.write_file(elsewhere .. "/" .. ROCKSPEC, rockspec),
      "VULKAN_DIR=" .. vulkan,
      "GLFW_DIR=" .. glfw
    )
    assert_presents_from(tree)
    assert_command_works(tree, { LUA_PATH = false, LUA_CPATH = false })
    local linked = process.output { "ldd", tree .. "/lib/lua/5.4/vkpresent/core.so" }
    assert.matches("libvulkan.so.1 => " .. vulkan, linked, 1, true)
    assert.matches("libglfw.so.3 => " .. glfw, linked, 1, true)
  end)

  it("works with plain CMake, even given Windows' separators, and installs nothing of the specs", function()
    local folder, prefix = helpers.temp_dir(), helpers.temp_dir()
    local folders = { [[-DVKPRESENT_LUA_DIR=share\lua\5.4]], [[-DVKPRESENT_LIB_DIR=lib\lua\5.4]] }
    build(folder, { "cmake", checkout, "-DCMAKE_INSTALL_PREFIX=" .. prefix, table.unpack(folders) })
    build(folder, { "cmake", "--build", ".", "--target", "install" })
    assert_presents_from(prefix)
    assert_command_works(prefix, paths_of(prefix))
    local expected = [[
./bin/vkpresent
./include/vkpresent.h
./include/vkpresent_swapchain.h
./lib/cmake/vkpresent/vkpresentConfig.cmake
./lib/cmake/vkpresent/vkpresentConfigVersion.cmake
./lib/cmake/vkpresent/vkpresentTargets-release.cmake
./lib/cmake/vkpresent/vkpresentTargets.cmake
./lib/libvkpresent.a
./lib/libvkpresent.so.%s
./lib/lua/5.4/vkpresent/core.so
./lib/lua/5.4/vkpresent/vulkan/explicit_layer.d/vkpresent_layer.json
./lib/lua/5.4/vkpresent/vulkan/vkpresent_layer.so
./lib/pkgconfig/vkpresent.pc
]]
    assert.equal(
      expected:format(vkp._VERSION),
      (files_in(prefix):gsub("%./share/lua/5%.4/vkpresent/[^\n]*%.lua\n", ""))
    )
  end)
end)

describe("scripts/run #rock #posix", function()
  local function run(folder, ...)
    local env =
      { DISPLAY = false, WAYLAND_DISPLAY = false, LUA_PATH = false, LUA_CPATH = false, TMPDIR = folder }
    return process.run({ checkout .. "/scripts/run", ... }, { cwd = folder, env = env, timeout = 600 })
  end

  it("runs the first example with no display, and leaves no file behind", function()
    local folder = helpers.temp_dir()
    local result = run(folder)
    assert.equal(0, result.status, result.stderr)
    assert.matches("starting Xvfb", result.stderr)
    assert.matches("llvmpipe", result.stdout)
    assert.matches("b8g8r8a8_srgb", result.stdout)
    assert.is_true(layer.count("vkQueuePresentKHR") > 0)
    assert.equal("", files_in(folder))
  end)

  it("runs a file from the caller's folder, with its arguments and its exit status", function()
    local folder = helpers.temp_dir()
    helpers.write_file(folder .. "/my script.lua", 'print(require("vkpresent").platform(), ...) os.exit(7)')
    local result = run(folder, "my script.lua", "two words")
    assert.same({ 7, "x11\ttwo words\n" }, { result.status, result.stdout })
  end)

  it("names a file that is missing", function()
    local result = run(helpers.temp_dir(), "missing.lua")
    assert.equal(1, result.status)
    assert.matches("there is no file missing.lua", result.stderr)
  end)
end)
