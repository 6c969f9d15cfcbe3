-- Writes PNG files of every kind, from the format's specification and without libpng.
local png = {}

png.GREY, png.RGB, png.PALETTE, png.GREY_ALPHA, png.RGBA = 0, 2, 3, 4, 6

local CRC = {}
for byte = 0, 255 do
  local crc = byte
  for _ = 1, 8 do
    crc = crc >> 1 ~ (crc & 1) * 0xEDB88320
  end
  CRC[byte] = crc
end

function png.chunk(name, data)
  local body, crc = name .. data, 0xFFFFFFFF
  for at = 1, #body do
    crc = CRC[(crc ~ body:byte(at)) & 255] ~ crc >> 8
  end
  return string.pack(">I4", #data) .. body .. string.pack(">I4", crc ~ 0xFFFFFFFF)
end

-- A zlib stream of one stored block.
function png.store(data)
  local low, high = 1, 0
  for at = 1, #data do
    low = (low + data:byte(at)) % 65521
    high = (high + low) % 65521
  end
  return "\x78\x01\x01"
    .. string.pack("<I2I2", #data, #data ~ 0xFFFF)
    .. data
    .. string.pack(">I2I2", high, low)
end

-- A zlib stream of 1 + 258 * `runs` times "a", in the fixed code: a literal, then copies of the byte before.
function png.compressed_text(runs)
  local bits = "110" .. "10010001" .. ("11000101" .. "00000"):rep(runs) .. "0000000" .. "0000000"
  local bytes = bits:sub(1, #bits // 8 * 8):gsub("........", function(byte)
    return string.char(tonumber(byte:reverse(), 2))
  end)
  local count = 1 + 258 * runs
  local low, high = 1 + 97 * count, count + 97 * count * (count + 1) // 2
  return "\x78\x01" .. bytes .. string.pack(">I2I2", high % 65521, low % 65521)
end

local function pack_bits(values, depth)
  local bytes, held, count = {}, 0, 0
  for _, value in ipairs(values) do
    held, count = held << depth | value, count + depth
    while count >= 8 do
      count = count - 8
      bytes[#bytes + 1] = string.char(held >> count & 255)
    end
  end
  return table.concat(bytes) .. (count > 0 and string.char(held << 8 - count & 255) or "")
end

-- Each pass is its first column and row, then its steps across and down.
local ADAM7 = {
  { 0, 0, 8, 8 },
  { 4, 0, 8, 8 },
  { 0, 4, 4, 8 },
  { 2, 0, 4, 4 },
  { 0, 2, 2, 4 },
  { 1, 0, 2, 2 },
  { 0, 1, 1, 2 },
}

local function scanlines(file)
  local lines = {}
  for _, pass in ipairs(file.interlaced and ADAM7 or { { 0, 0, 1, 1 } }) do
    for y = pass[2], file.height - 1, pass[4] do
      local values = {}
      for x = pass[1], file.width - 1, pass[3] do
        local samples = file.samples(x, y)
        table.move(samples, 1, #samples, #values + 1, values)
      end
      if #values > 0 then lines[#lines + 1] = "\0" .. pack_bits(values, file.depth) end
    end
  end
  return table.concat(lines)
end

-- `file` has width, height, kind, depth, and may have interlaced, chunks (put before the pixels) and
-- samples(x, y), which gives a list. Without samples there are no pixels.
function png.encode(file)
  local header = string.pack(
    ">I4I4BBBBB",
    file.width,
    file.height,
    file.depth,
    file.kind,
    0,
    0,
    file.interlaced and 1 or 0
  )
  return "\x89PNG\r\n\x1a\n"
    .. png.chunk("IHDR", header)
    .. (file.chunks or "")
    .. png.chunk("IDAT", png.store(file.samples and scanlines(file) or ""))
    .. png.chunk("IEND", "")
end

return png
