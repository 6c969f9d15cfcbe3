local read_json = require("vkpresent.core").internal.read_json
local random = math.random

local function assert_refused(cause, text, shape)
  local value, message, code = read_json(text, shape or true)
  assert.is_nil(value)
  assert.equal("parse", code, text)
  assert.matches(cause, message, 1, true)
end

local function pick(...)
  return (select(random(select("#", ...)), ...))
end

local SHORT_ESCAPES = {
  [8] = "\\b",
  [9] = "\\t",
  [10] = "\\n",
  [12] = "\\f",
  [13] = "\\r",
  [34] = '\\"',
  [47] = "\\/",
  [92] = "\\\\",
}

-- Each of these gives a value, and one of the many texts that stand for it.

local function random_string()
  local codes, parts = {}, {}
  for index = 1, random(0, 6) do
    local code = pick(random(0, 127), random(128, 0xD7FF), random(0xE000, 0xFFFF), random(0x10000, 0x10FFFF))
    local unit = pick("\\u%04x", "\\u%04X")
    local escaped = code > 0xFFFF and (unit .. unit):format(0xD7C0 + (code >> 10), 0xDC00 | code & 0x3FF)
      or unit:format(code)
    codes[index], parts[index] =
      code, pick(escaped, SHORT_ESCAPES[code] or code >= 32 and utf8.char(code) or escaped)
  end
  return utf8.char(table.unpack(codes)), '"' .. table.concat(parts) .. '"'
end

local function random_scalar()
  local kind = random(4)
  if kind == 1 then return random_string() end
  local value = kind == 2 and random(0) >> random(0, 63)
    or kind == 3 and (random() - 0.5) * 10.0 ^ random(-30, 30)
    or random(2) == 1
  return value, kind == 3 and pick("%.17e", "%.17E"):format(value) or tostring(value)
end

local function spaced(text)
  return pick("", " ", "\r\n\t") .. text .. pick("", "  ", "\n")
end

local function random_value(depth)
  if random(0, depth) == 0 then return random_scalar() end
  local is_object, value, parts = random(2) == 1, {}, {}
  for index = 1, random(0, 4) do
    local key, key_text = index, ""
    if is_object then
      key, key_text = random_string()
      key_text = spaced(key_text) .. ":"
    end
    local item, item_text = random_value(depth - 1)
    value[key], parts[index] = item, key_text .. spaced(item_text)
  end
  return value, (is_object and "{%s}" or "[%s]"):format(spaced(table.concat(parts, ",")))
end

describe("the JSON reader", function()
  it("gives back any value however it is written, and refuses it cut short anywhere", function()
    math.randomseed(17)
    for _ = 1, 300 do
      local value, text = random_value(4)
      text = ('{"a":%s,"b":%s}'):format(text, text)
      assert.same({ a = value, b = value }, read_json(text, true), text)
      assert.same({ b = value }, read_json(text, { b = true }), text)
      for _ = 1, 10 do
        assert_refused("cut short", text:sub(1, random(0, #text - 1)), pick(true, {}))
      end
    end
  end)

  it("judges what it passes over as strictly as what it takes", function()
    math.randomseed(18)
    local refused = 0
    for _ = 1, 3000 do
      local text = ('{"a":%s}'):format(select(2, random_value(3)))
      local at = random(#text)
      text = text:sub(1, at - 1)
        .. pick("", "\0", ",", '"', "\\", "]", "{", "e", "-", string.char(random(0, 255)))
        .. text:sub(at + random(0, 1))
      local message = select(2, read_json(text, true))
      assert.equal(message, (select(2, read_json(text, {}))), text)
      assert.equal(message, (select(2, read_json(text, "a"))), text)
      refused = refused + (message and 1 or 0)
    end
    assert.is_true(refused > 1000 and refused < 2900)
  end)

  it("takes a member in its object's place, and keeps the length of an array with null in it", function()
    assert.same({ 1, false, { 3 }, false, 5 }, read_json('[{"a":1,"b":2},{"b":2},[{"a":3}],null,5]', "a"))
  end)

  it("puts U+FFFD for half a surrogate pair", function()
    assert.equal("\u{FFFD}A\u{FFFD}\u{FFFD}x", read_json([["\ud800\u0041\udc00\udbffx"]], true))
  end)

  it("refuses what is not JSON, and says where", function()
    -- stylua: ignore
    for _, text in ipairs {
      "[1,]", "[,1]", "[01]", "[1.]", "[.5]", "[1e]", "[+1]", "[-]", "[NaN]", "[tru]", "['a']", '["\\x"]', '["\\u12g4"]',
      '["\t"]', '{"a" 1}', '{"a":1,}', "{a:1}", "[1}", "[1 2]", "[] []", "[]\0", "[/**/]",
    } do
      assert_refused("damaged", text)
    end
    assert_refused("a colon is missing, at line 2, column 6", '{\n "é" 1}')
  end)

  it("has limits on depth and on what it takes", function()
    assert.is_table(read_json(("["):rep(64) .. ("]"):rep(64), true))
    assert_refused("limit of 64", ("["):rep(65) .. ("]"):rep(65))
    assert_refused("limit of 64", ('{"a":'):rep(1000000), {})
    local many = '{"a":[' .. ("[],"):rep(100000) .. "0]}"
    assert_refused("limit of 100000", many)
    assert.same({}, read_json(many, {}))
  end)
end)
