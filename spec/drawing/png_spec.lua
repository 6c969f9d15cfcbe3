local helpers = require "spec.support.helpers"
local lfs = require "lfs"
local pictures = require "spec.drawing.pictures"
local png = require "spec.drawing.png_files"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local CHANNELS = { [png.GREY] = 1, [png.GREY_ALPHA] = 2, [png.RGB] = 3, [png.RGBA] = 4 }
local IMAGE = pictures.speckled(13, 11)

local folder

before_each(function()
  folder = helpers.temp_dir()
end)

local function load_bytes(bytes)
  return vkp.load_png(helpers.write_file(folder .. "/fixture.png", bytes))
end

local function assert_fails(code, pattern, result, message, actual_code)
  assert.same({ "nil", code }, { type(result), actual_code }, message)
  assert.matches(pattern, message)
end

local function files_in(path)
  local names = {}
  for name in lfs.dir(path) do
    if name ~= "." and name ~= ".." then names[#names + 1] = name end
  end
  table.sort(names)
  return names
end

local function varied_file(kind, depth, interlaced)
  local file = { width = 13, height = 11, kind = kind, depth = depth, interlaced = interlaced }
  function file.samples(x, y)
    local samples = {}
    for channel = 1, CHANNELS[kind] or 1 do
      samples[channel] = (x * 4999 + y * 12347 + channel * 21011) % (1 << depth)
    end
    return samples
  end
  return file
end

local function expected_image(file)
  return pictures.new(file.width, file.height, function(x, y)
    local bytes = file.samples(x, y)
    for channel, sample in ipairs(bytes) do
      bytes[channel] = math.floor(sample * 255 / ((1 << file.depth) - 1) + 0.5)
    end
    if #bytes <= 2 then return { bytes[1], bytes[1], bytes[1], bytes[2] or 255 } end
    return { bytes[1], bytes[2], bytes[3], bytes[4] or 255 }
  end)
end

describe("load_png", function()
  for name, depths in pairs {
    GREY = { 1, 2, 4, 8, 16 },
    GREY_ALPHA = { 8, 16 },
    RGB = { 8, 16 },
    RGBA = { 8, 16 },
  } do
    it("reads " .. name:lower() .. " at every depth, interlaced or not", function()
      for _, depth in ipairs(depths) do
        for _, interlaced in ipairs { false, true } do
          local file = varied_file(png[name], depth, interlaced)
          pictures.assert_match(
            expected_image(file),
            assert(load_bytes(png.encode(file))),
            0,
            depth .. " bits"
          )
        end
      end
    end)
  end

  it("reads a palette at every depth, with its transparent entries", function()
    for _, depth in ipairs { 1, 2, 4, 8 } do
      local file, palette = varied_file(png.PALETTE, depth, depth == 4), {}
      for index = 0, (1 << depth) - 1 do
        palette[index + 1] = string.char(index, 255 - index, index * 7 % 256)
      end
      file.chunks = png.chunk("PLTE", table.concat(palette)) .. png.chunk("tRNS", "\x40")
      local expected = pictures.new(13, 11, function(x, y)
        local index = file.samples(x, y)[1]
        return { index, 255 - index, index * 7 % 256, index == 0 and 0x40 or 255 }
      end)
      pictures.assert_match(expected, assert(load_bytes(png.encode(file))), 0, depth .. " bits")
    end
  end)

  it("reads an interlaced file too small to have every pass", function()
    for _, size in ipairs { { 1, 1 }, { 2, 1 }, { 1, 5 }, { 3, 3 } } do
      local file = varied_file(png.RGB, 8, true)
      file.width, file.height = size[1], size[2]
      pictures.assert_match(expected_image(file), assert(load_bytes(png.encode(file))))
    end
  end)

  it("makes a colour key transparent", function()
    local file = varied_file(png.RGB, 16)
    file.chunks = png.chunk("tRNS", string.pack(">I2I2I2", table.unpack(file.samples(1, 0))))
    local image = assert(load_bytes(png.encode(file)))
    assert.same({ 255, 0 }, { pictures.pixel(image, 0, 0)[4], pictures.pixel(image, 1, 0)[4] })
  end)

  it("converts a file that says it is linear, and leaves alone one that says it is sRGB", function()
    for _, depth in ipairs { 8, 16 } do
      local file = varied_file(png.RGBA, depth)
      for _, chunk in ipairs { png.chunk("sRGB", "\0"), png.chunk("gAMA", string.pack(">I4", 45455)) } do
        file.chunks = chunk
        pictures.assert_match(expected_image(file), assert(load_bytes(png.encode(file))))
      end
      file.chunks = png.chunk("gAMA", string.pack(">I4", 100000))
      function file.samples()
        local half = 1 << depth - 1
        return { half, half, half, half }
      end
      pictures.assert_plain({ 187, 187, 187, 128 }, assert(load_bytes(png.encode(file))), 1)
    end
  end)

  local function exif(order, orientation)
    local entries =
      string.pack(order .. "I2 I2I2I4I4 I2I2I4I2I2 I4", 2, 0x100, 4, 1, 13, 0x112, 3, 1, orientation, 0, 0)
    return (order == "<" and "II" or "MM") .. string.pack(order .. "I2I4", 42, 8) .. entries
  end

  local function with_exif(data, is_last)
    local bytes = png.encode(varied_file(png.RGBA, 8))
    local at = is_last and #bytes - 12 or 33
    return assert(load_bytes(bytes:sub(1, at) .. png.chunk("eXIf", data) .. bytes:sub(at + 1)))
  end

  it("turns a picture as ImageMagick does, for each of EXIF's orientations #posix", function()
    local NAMES = "TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom"
    local orientation = 0
    for name in NAMES:gmatch("%a+") do
      orientation = orientation + 1
      local image = with_exif(exif(">", orientation))
      local data =
        process.output { "convert", folder .. "/fixture.png", "-orient", name, "-auto-orient", "rgba:-" }
      local width = orientation > 4 and 11 or 13
      pictures.assert_match({ width = width, height = 24 - width, data = data }, image, 0, name)
      pictures.assert_match(image, with_exif("Exif\0\0" .. exif("<", orientation), true), 0, name)
    end
  end)

  it("leaves a picture as it is stored where EXIF is cut short or makes no sense", function()
    local stored = with_exif(exif(">", 9))
    assert.equal(13, stored.width)
    pictures.assert_match(stored, with_exif("MM\0*\xFF\xFF\xFF\xFF"))
    for length = 0, 31 do
      pictures.assert_match(stored, with_exif(exif(">", 6):sub(1, length)))
    end
  end)

  it("fails on a file cut short at any byte", function()
    for _, interlaced in ipairs { false, true } do
      local bytes = png.encode(varied_file(png.GREY, 4, interlaced))
      for length = 0, #bytes - 1 do
        assert_fails("parse", "fixture%.png.*cut short", load_bytes(bytes:sub(1, length)))
      end
    end
  end)

  it("fails on damage to any byte of the header or the pixels", function()
    local bytes = png.encode(varied_file(png.GREY, 4))
    for at = 1, #bytes - #png.chunk("IEND", "") do
      local damaged = bytes:sub(1, at - 1) .. string.char(bytes:byte(at) ~ 0x11) .. bytes:sub(at + 1)
      assert_fails("parse", "fixture%.png", load_bytes(damaged))
    end
  end)

  it("fails on a file with too few pixels, or none", function()
    assert_fails(
      "parse",
      "image data",
      load_bytes(png.encode { width = 9, height = 9, kind = png.RGB, depth = 8 })
    )
    assert_fails("parse", "IHDR", load_bytes(png.encode { width = 0, height = 9, kind = png.RGB, depth = 8 }))
    assert_fails("parse", "[Nn]ot a PNG", load_bytes("GIF89a, and a good deal more"))
  end)

  it("refuses an oversized file from its header, and takes one at the limit", function()
    for _, size in ipairs { { 16385, 1 }, { 1, 16385 }, { 0x7FFFFFFF, 0x7FFFFFFF } } do
      local file = { width = size[1], height = size[2], kind = png.RGBA, depth = 16 }
      assert_fails("unsupported", size[1] .. "x" .. size[2] .. ".*16384", load_bytes(png.encode(file)))
    end
    local file = varied_file(png.GREY, 1)
    file.width, file.height = 16384, 1
    pictures.assert_match(expected_image(file), assert(load_bytes(png.encode(file))))
  end)

  it("spends no memory on compressed text #posix", function()
    local file = varied_file(png.GREY, 8)
    file.chunks = png.chunk("zTXt", "Comment\0\0" .. png.compressed_text(30000)):rep(30) -- 230 MB in all
    local script = [[
      local function peak_mib() return io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)") / 1024 end
      local vkp = require "vkpresent"
      local before = peak_mib()
      assert(vkp.load_png(arg[1]))
      print(peak_mib() - before)
    ]]
    local result =
      process.run_lua(script, { args = { helpers.write_file(folder .. "/text.png", png.encode(file)) } })
    assert.equal(0, result.status, result.stderr)
    assert.near(0, tonumber(result.stdout), 20)
  end)

  it("fails on what is not a file, and keeps a strange name printable", function()
    assert_fails("io", "missing%.png", vkp.load_png(folder .. "/missing.png"))
    assert_fails("io", "cannot load", vkp.load_png(folder))
    assert_fails("io", "^[^\27]*$", vkp.load_png(folder .. "/\27[2J.png"))
    assert.error_matches(function()
      vkp.load_png(folder .. "/a\0b.png")
    end, "path")
  end)

  it("does not wait on a pipe, nor does save_png #posix", function()
    process.output { "mkfifo", folder .. "/pipe.png" }
    assert_fails("io", "not a regular file", vkp.load_png(folder .. "/pipe.png"))
    assert_fails("io", "not a regular file", vkp.save_png(folder .. "/pipe.png", IMAGE))
    assert.equal("named pipe", lfs.attributes(folder .. "/pipe.png", "mode"))
  end)
end)

describe("save_png", function()
  local TRANSLUCENT = expected_image(varied_file(png.RGBA, 8))

  it("keeps every byte, replaces an older file, and leaves nothing beside it", function()
    local path = helpers.write_file(folder .. "/out.png", ("old"):rep(9999))
    assert.is_true(vkp.save_png(path, TRANSLUCENT))
    pictures.assert_match(TRANSLUCENT, assert(vkp.load_png(path)))
    assert.same({ "out.png" }, files_in(folder))
  end)

  it("writes what another program reads the same #posix", function()
    assert(vkp.save_png(folder .. "/out.png", TRANSLUCENT))
    assert.equal(
      TRANSLUCENT.data,
      process.output { "convert", folder .. "/out.png", "-depth", "8", "rgba:-" }
    )
  end)

  it("takes an image as RGBA, whatever other keys it has", function()
    assert(vkp.save_png(folder .. "/a.png", { width = 1, height = 1, data = "abcd", format = "bgra" }))
    assert.equal("abcd", vkp.load_png(folder .. "/a.png").data)
  end)

  it("takes a name in UTF-8", function()
    local path = folder .. "/größe 画像.png"
    assert.is_true(vkp.save_png(path, IMAGE))
    pictures.assert_match(IMAGE, assert(vkp.load_png(path)))
  end)

  it("takes the longest name that the file system does #posix", function()
    local path = ("%s/%s.png"):format(folder, ("n"):rep(251))
    assert(vkp.save_png(path, IMAGE))
    pictures.assert_match(IMAGE, assert(vkp.load_png(path)))
  end)

  it("raises on data of the wrong length, before touching the file", function()
    local path = helpers.write_file(folder .. "/out.png", "old")
    for _, data in ipairs { "", IMAGE.data:sub(2), IMAGE.data .. "x" } do
      assert.error_matches(function()
        vkp.save_png(path, { width = 13, height = 11, data = data })
      end, #data .. " bytes.*572")
    end
    assert.equal("old", helpers.read_file(path))
  end)

  it("fails on a missing folder, and on a folder in the file's place", function()
    assert(lfs.mkdir(folder .. "/taken.png"))
    assert_fails("io", "missing/out%.png", vkp.save_png(folder .. "/missing/out.png", IMAGE))
    assert_fails("io", "taken%.png", vkp.save_png(folder .. "/taken.png", IMAGE))
    assert.same({ "taken.png" }, files_in(folder))
  end)

  it("writes through a link, and keeps the file's permissions #posix", function()
    local path = helpers.write_file(folder .. "/private.png", "old")
    process.output { "chmod", "600", path }
    assert(lfs.link(path, folder .. "/link.png", true))
    assert(vkp.save_png(folder .. "/link.png", IMAGE))
    assert.equal("link", lfs.symlinkattributes(folder .. "/link.png", "mode"))
    assert.equal("rw-------", lfs.attributes(path, "permissions"))
    pictures.assert_match(IMAGE, assert(vkp.load_png(path)))
  end)

  -- A limit on file size fails writes as a full disk does, and needs no privilege. The small image fails as the
  -- file is flushed, the large one inside libpng.
  for _, side in ipairs { 20, 200 } do
    it(("fails when %dx%d pixels find no room, and leaves the old file #posix"):format(side, side), function()
      local path = helpers.write_file(folder .. "/out.png", "old")
      local script = [[
        local path, side, noise = arg[1], math.tointeger(arg[2]), {}
        for at = 1, side * side do noise[at] = string.pack("I4", math.random(0, 0xFFFFFFFF)) end
        print(require("vkpresent").save_png(path, { width = side, height = side, data = table.concat(noise) }))
      ]]
      local command = { "sh", "-c", 'trap "" XFSZ; ulimit -f 1; exec lua5.4 - "$@"', "sh", path, side }
      local env = { GCOV_PREFIX = helpers.temp_dir() } -- the limit would cut coverage counts short
      local output = process.output(command, process.with_preloads { stdin = script, env = env })
      assert.matches("^nil\tcannot save .*out%.png.*File too large\tio\n$", output)
      assert.equal("old", helpers.read_file(path))
      assert.same({ "out.png" }, files_in(folder))
    end)
  end
end)
