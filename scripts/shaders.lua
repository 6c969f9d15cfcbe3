-- usage: lua5.4 scripts/shaders.lua [OUTPUT]
--
-- Run from the checkout. Compiles src/core/draw/shaders with glslangValidator into compiled.inc there, which is
-- kept in the repository so that building needs no shader compiler.

local FOLDER = "src/core/draw/shaders/"
local COMPILED = { "quad.vert", "solid.frag", "glyph.frag", "nearest.frag", "smooth.frag" }
local INCLUDED = { "quad.glsl", "texture.glsl" }
local PRELUDE = { "encode.glsl", "shadertoy.glsl" } -- of a script's shader, so they are kept as text

local function read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

local function output_of(command)
  local pipe = assert(io.popen(command))
  local output = pipe:read("a")
  assert(pipe:close(), output)
  return output
end

-- FNV-1a. Another version of the compiler gives other bytes, so a spec needs this to tell that they are stale.
local function digest_of_sources()
  local hash = 0xcbf29ce484222325
  for _, names in ipairs { COMPILED, INCLUDED, PRELUDE } do
    for _, name in ipairs(names) do
      for byte in read(FOLDER .. name):gmatch(".") do
        hash = (hash ~ byte:byte()) * 0x100000001b3
      end
    end
  end
  return ("%016x"):format(hash)
end

local function compiled(name)
  local path = os.tmpname()
  output_of(("glslangValidator -V -g0 -o %s %s%s"):format(path, FOLDER, name))
  local bytes, words = read(path), {}
  os.remove(path)
  for at = 1, #bytes, 4 do
    words[#words + 1] = (#words % 24 == 0 and "\n    %d," or "%d,"):format((("=I4"):unpack(bytes, at)))
  end
  return ("static const uint32_t %s[] = {%s\n};"):format(name:upper():gsub("%.", "_"), table.concat(words))
end

local function prelude()
  local lines = {}
  for _, name in ipairs(PRELUDE) do
    for line in read(FOLDER .. name):gsub(" *//[^\n]*", ""):gmatch("[^\n]+") do
      lines[#lines + 1] = ('    "%s\\n"'):format(line)
    end
  end
  return ("static const char PRELUDE[] =\n%s;"):format(table.concat(lines, "\n"))
end

local parts = {
  "/* Made by scripts/shaders.lua. Do not edit. */",
  ("/* sources: %s */"):format(digest_of_sources()),
  ("/* compiler: %s */"):format(output_of("glslangValidator --version"):match("[^\n]*")),
  prelude(),
}
for _, name in ipairs(COMPILED) do
  parts[#parts + 1] = compiled(name)
end
local file <close> = assert(io.open(arg[1] or FOLDER .. "compiled.inc", "wb"))
assert(file:write(table.concat(parts, "\n"), "\n"))
