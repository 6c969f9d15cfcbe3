-- What a PNG says of its colours, and files that are no PNG.
local helpers = require "spec.support.helpers"
local pictures = require "spec.drawing.pictures"
local png = require "spec.drawing.png_files"
local process = require "spec.support.process"
local vkp = require "vkpresent"

local function fixed(...)
  local parts = {}
  for index, number in ipairs { ... } do
    parts[index] = string.pack(">i4", math.floor(number * 65536 + 0.5))
  end
  return table.concat(parts)
end

local SRGB_CURVE = "para\0\0\0\0\0\3\0\0" .. fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
local LINEAR_CURVE = "curv" .. ("\0"):rep(8)

local function srgb_table()
  local entries = {}
  for level = 0, 255 do
    local value = level / 255
    local light = value <= 0.04045 and value / 12.92 or ((value + 0.055) / 1.055) ^ 2.4
    entries[level + 1] = string.pack(">I2", math.floor(light * 65535 + 0.5))
  end
  return "curv\0\0\0\0" .. string.pack(">I4", 256) .. table.concat(entries)
end

-- As XYZ, adapted to D50.
local SRGB = { { 0.4361, 0.2225, 0.0139 }, { 0.3851, 0.7169, 0.0971 }, { 0.1431, 0.0606, 0.7141 } }
local P3 = { { 0.5151, 0.2412, -0.0011 }, { 0.2920, 0.6922, 0.0419 }, { 0.1571, 0.0666, 0.7841 } }

-- An iCCP chunk with a display's profile: a grey one without `primaries`.
local function profile(curve, primaries)
  local white = fixed(0.9642, 1, 0.8249)
  local tags = { { "wtpt", "XYZ \0\0\0\0" .. white }, not primaries and { "kTRC", curve } or nil }
  for index, xyz in ipairs(primaries or {}) do
    local channel = ("rgb"):sub(index, index)
    tags[#tags + 1] = { channel .. "XYZ", "XYZ \0\0\0\0" .. fixed(table.unpack(xyz)) }
    tags[#tags + 1] = { channel .. "TRC", curve }
  end
  local start, list, data = 132 + 12 * #tags, "", ""
  for _, tag in ipairs(tags) do
    list, data = list .. string.pack(">c4I4I4", tag[1], start + #data, #tag[2]), data .. tag[2]
  end
  local space = primaries and "RGB " or "GRAY"
  local header = string.pack(
    ">I4I4I4c4c4c4c12c32c60",
    start + #data,
    0,
    0x04000000,
    "mntr",
    space,
    "XYZ ",
    "",
    "acsp",
    white
  )
  return png.chunk("iCCP", "name\0\0" .. png.store(header .. string.pack(">I4", #tags) .. list .. data))
end

local function cicp(primaries, transfer, is_narrow)
  return png.chunk("cICP", string.char(primaries, transfer, 0, is_narrow and 0 or 1))
end

local function gama(gamma)
  return png.chunk("gAMA", string.pack(">I4", gamma))
end

-- A file of one colour, from 0 to 1, that is 60% opaque.
local function write(chunks, color, depth)
  local samples = {}
  for index, value in ipairs(color) do
    samples[index] = math.floor(value * ((1 << depth) - 1) + 0.5)
  end
  samples[#samples + 1] = ((1 << depth) - 1) * 3 // 5
  local file = { width = 40, height = 30, depth = depth, kind = #color == 1 and png.GREY_ALPHA or png.RGBA }
  file.chunks, file.interlaced = chunks, true
  function file.samples()
    return samples
  end
  return helpers.write_file(helpers.temp_dir() .. "/file.png", png.encode(file))
end

local ORANGE, P3_ORANGE = { 200, 120, 60 }, { 0.7393, 0.4852, 0.2811 }
local P3_CHROMATICITIES =
  string.pack(">" .. ("I4"):rep(8), 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)

local WIDE =
  png.chunk("cHRM", string.pack(">" .. ("I4"):rep(8), 32168, 33767, 71300, 29300, 16500, 83000, 12800, 4400))
local LINEAR, HALF = profile(LINEAR_CURVE, SRGB), { 128 / 255, 128 / 255, 128 / 255 }
local GREY, LIGHT = { 128, 128, 128 }, { 188, 188, 188 }

describe("load_png converts", function()
  -- stylua: ignore
  for name, case in pairs {
    ["cICP's Display P3"] = { cicp(12, 13), P3_ORANGE, ORANGE },
    ["cICP's PQ, with white at 203 nits"] = { cicp(9, 16), { 0.5807 }, { 255, 255, 255 } },
    ["cICP's PQ, in the dark"] = { cicp(9, 16), { 109 / 255 }, { 128, 128, 128 } },
    ["cICP's HLG, with white at 75%"] = { cicp(9, 18), { 0.75 }, { 255, 255, 255 } },
    ["cICP's narrow range"] = { cicp(1, 13, true), { 235 / 255, 16 / 255, 125 / 255 }, { 255, 0, 127 } },
    ["cICP before a profile and a gamma"] = { gama(100000) .. profile(LINEAR_CURVE, SRGB) .. cicp(12, 13), P3_ORANGE, ORANGE },
    ["a gamma, to sRGB's own curve"] = { gama(100000), { 1 / 255 }, { 13, 13, 13 } },
    ["by a gamma where cICP is not understood"] = { cicp(200, 200) .. gama(100000), { 1 / 255 }, { 13, 13, 13 } },
    ["chromaticities"] = { png.chunk("cHRM", P3_CHROMATICITIES), P3_ORANGE, ORANGE },
    ["a profile of Display P3 #posix"] = { profile(SRGB_CURVE, P3), P3_ORANGE, ORANGE },
    ["a linear profile #posix"] = { profile(LINEAR_CURVE, SRGB), { 1 / 255, 55 / 255, 1 }, { 13, 128, 255 } },
    ["a grey profile #posix"] = { profile(LINEAR_CURVE), { 55 / 255 }, { 128, 128, 128 } },
    ["nothing by a damaged profile #posix"] = { profile("junk" .. LINEAR_CURVE, P3), { 0.2, 0.4, 0.6 }, { 51, 102, 153 } },
    ["by a profile beside primaries that no eye sees #posix"] = { WIDE .. LINEAR, HALF, LIGHT },
    ["by a profile between a gamma of 0 and sRGB #posix"] = { gama(0) .. png.chunk("sRGB", "\0") .. LINEAR .. gama(1), HALF, LIGHT },
    ["by a gamma beside a damaged profile #posix"] = { profile("junk" .. LINEAR_CURVE, P3) .. gama(100000), HALF, LIGHT },
    ["by a gamma beside a profile that is cut short"] = { gama(100000) .. png.chunk("iCCP", LINEAR:sub(9, 90)), HALF, LIGHT },
    ["by a gamma beside primaries of 0"] = { png.chunk("cHRM", ("\0"):rep(32)) .. gama(100000), HALF, LIGHT },
    ["by the first gamma of two"] = { gama(100000) .. gama(50000), HALF, LIGHT },
    ["nothing by a gamma with a wrong checksum"] = { gama(100000):sub(1, -5) .. "sums", HALF, GREY },
    ["primaries that no eye sees"] = { WIDE .. gama(100000), { 0.3, 0.2, 0.2 }, { 164, 120, 123 } },
  } do
    it(name, function()
      for _, depth in ipairs { 8, 16 } do
        local image = assert(vkp.load_png(write(case[1], case[2], depth)))
        pictures.assert_plain({ case[3][1], case[3][2], case[3][3], 153 }, image, 1, depth .. " bits")
      end
    end)
  end

  it("from all 16 bits", function()
    pictures.assert_plain({ 3, 3, 3, 153 }, vkp.load_png(write(gama(100000), { 60 / 65535 }, 16)))
  end)
end)

describe("load_png explains", function()
  it("a cICP chunk that it does not understand", function()
    local image, message, code = vkp.load_png(write(cicp(1, 9), { 0.5 }, 8))
    assert.same({ nil, "unsupported" }, { image, code })
    assert.matches("cICP.*primaries 1, transfer 9", message)
  end)

  it("that a profile other than sRGB needs Little CMS, which it loads for no other #posix", function()
    local folder = helpers.temp_dir()
    helpers.write_file(folder .. "/liblcms2.so.2", "not a library")
    local paths = {
      write(profile(SRGB_CURVE, SRGB), { 0.2, 0.4, 0.6 }, 8),
      write(profile(srgb_table(), SRGB), { 0.2, 0.4, 0.6 }, 8),
      write(profile(SRGB_CURVE), { 0.2 }, 8),
      write(profile(SRGB_CURVE, P3), { 0.2, 0.4, 0.6 }, 8),
      write(profile(LINEAR_CURVE, SRGB), { 0.2, 0.4, 0.6 }, 8),
    }
    local program = [[
      for _, path in ipairs(arg) do
        local image, message, code = require("vkpresent").load_png(path)
        print(image and image.data:byte() or code .. " " .. message:match("Little CMS. Install liblcms2"))
      end
    ]]
    local result = process.run_lua(program, { args = paths, env = { LD_LIBRARY_PATH = folder } })
    assert.equal(
      ("51\n"):rep(3) .. ("unsupported Little CMS. Install liblcms2\n"):rep(2),
      result.stdout,
      result.stderr
    )
  end)

  it("what a file of another kind is", function()
    for kind, start in pairs {
      ["a JPEG"] = "\xFF\xD8\xFF\xE0\0\16JFIF",
      ["a GIF"] = "GIF89a",
      ["a WebP"] = "RIFF\0\1\0\0WEBPVP8 ",
      ["a HEIF"] = "\0\0\0\24ftypheic",
      ["a TIFF"] = "MM\0*",
    } do
      local image, message, code = vkp.load_png(helpers.write_file(helpers.temp_dir() .. "/a.png", start))
      assert.same({ nil, "parse" }, { image, code })
      assert.matches(": it is " .. kind .. ", not a PNG$", message)
    end
  end)
end)
