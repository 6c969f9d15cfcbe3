-- Shaders as they are written for WebGL, and as people save them.
local pictures = require "spec.drawing.pictures"

local MAIN = "void mainImage(out vec4 c, in vec2 p)"

-- Each check is an expression that must hold. The pixel of one that does is white.
local function assert_hold(before, checks, draw)
  local lines = {}
  for index, check in ipairs(checks) do
    lines[index] = ("if (int(p.x) == %d) c = vec4(%s);"):format(index - 1, check)
  end
  local setup <close> = pictures.open()
  local source = ("%s\n%s { %s }"):format(before, MAIN, table.concat(lines, "\n"))
  local shader = assert(setup.device:create_shader(source))
  local frame = pictures.acquire(setup.swapchain)
  if draw then
    draw(frame, shader, setup.device)
  else
    assert(frame:shade(shader, 1))
  end
  local image = assert(frame:read())
  for index, check in ipairs(checks) do
    assert.same(pictures.WHITE, pictures.pixel(image, index - 1, 0), check)
  end
end

describe("a shader from WebGL #posix", function()
  it("finds zero in all that it has not set, each time that it is declared", function()
    assert_hold(
      [[
        struct S { float a[2]; mat2 m; bool b; };
        S global; vec3 several[3], other; int counted;
        void add(out float x, float y, out S s) { x += y; s.a[1] += y; }
        float no_result(float x) { if (x < 0.) return 5.; }
        float in_turns() {
          float total;
          for (int i; i < 40 * int(iTime); i++) {
            float x, y = 2., z[2]; vec2[2] v; S s; struct { int n; } unnamed;
            total += x + z[i % 2] + v[1].y + s.m[1][0] + float(s.b) + float(unnamed.n) + 1.;
            x = z[0] = z[1] = v[1].y = s.m[1][0] = y; s.b = true; unnamed.n = 3;
            add(x, 1., s);
            total += x + s.a[1] + s.m[1][0] - 2.;
          }
          return total;
        }
        float hidden() { float x = 3.; { float x; x += iTime; return x; } }
      ]],
      {
        "global.a[1] + global.m[0][0] + several[iFrame].z + other.x == 0. && ++counted == 1",
        "in_turns() == 40.",
        "hidden() == 1.",
        "no_result(iTime) == 0.",
      }
    )
  end)

  it("stays inside an array", function()
    assert_hold(
      [[
        float a[40]; const vec2 TABLE[] = vec2[](vec2(1, 2), vec2(3, 4));
        float written(int at) { a[at] = 7.; return a[39] - a[0]; }
      ]],
      {
        "written(int(iTime * 1e8)) == 7.",
        "written(-int(iTime * 1e8)) == -7.",
        "TABLE[uint(iTime) * 9u][int(iTime) * 5] == 4.",
      }
    )
  end)

  it("may use what only GLSL ES allows, at full precision", function()
    assert_hold(
      [[
        #ifdef GL_ES
        #endif
        precision mediump float; precision lowp int;;
        struct dvec2 { float shared, length; };
        const highp float buffer = tanh(0.) + 2., patch = buffer * 2.;
        const mat2 subroutine = transpose(mat2(1, 2, 3, 4));
        float distance = 3., iTimeDelta = 5.;
        vec2 fma(vec2 a, vec2 b, vec2 d) { return a * b - d; };
        float noise1(const in float precise) { return precise + 1.; }
        vec4 texture2D(sampler2D sampler, lowp vec2 at) { return texture(sampler, at); }
        #define iChannel1 iChannel0
        float vkp_unset = 6.;
      ]],
      {
        "fma(vec2(2), vec2(3), vec2(1)) == vec2(5) && noise1(distance) == 4.",
        "dvec2(buffer, patch).length == length(vec2(4, 0)) && subroutine[0][1] == 3.",
        "texture2D(iChannel1, p).a == 1.",
        "iTimeDelta == 5. && vkp_unset == 6. && HW_PERFORMANCE == 0",
        "iTime + 1e-5 > iTime",
      }
    )
  end)

  it("may still use what only GLSL 4.50 allows", function()
    assert_hold(
      "float two(float fma) { precise float a[]; a[1] = fma; return a[1]; }",
      { "fma(iTime, 2, two(2)) == 4", "bitCount(7) == 3" }
    )
  end)

  it("has Shadertoy's other inputs", function()
    local now = os.date("*t")
    local seconds = now.hour * 3600 + now.min * 60 + now.sec
    local today = ("iDate.xyz == vec3(%d, %d, %d)"):format(now.year, now.month - 1, now.day)
    assert_hold("", {
      "iTimeDelta == .25 && abs(iFrameRate - 4.) < .01",
      "iChannelResolution[0] == vec3(3, 2, 1) && iChannelResolution[1].x + iChannelTime[0] == 0. && iSampleRate == 44100.",
      ("mod(iDate.w - %d., 86400.) < 100. && (%s || iDate.w < %d.)"):format(seconds, today, seconds),
    }, function(frame, shader, device)
      local texture = assert(device:create_texture(pictures.speckled(3, 2)))
      for _, time in ipairs { 5, 1, 1.25, 1.25 } do
        assert(frame:shade(shader, time, texture))
      end
    end)
  end)

  it("may have many loops in a row, which would take lavapipe hours to compile as they stand", function()
    local sum = "float sum() { float x; for (int i = 0; i < 50 * int(iTime); i++) x += iTime; return x; }"
    assert_hold(sum, { ("sum() + "):rep(40) .. "0. == 2000." })
  end)

  local function in_utf16(order, text)
    return (
      text:gsub(utf8.charpattern, function(character)
        return string.pack(order .. "I2", utf8.codepoint(character))
      end)
    )
  end

  local SOURCE = "// Größe \\ 漢\r\n" .. MAIN .. " { c = vec4(.4, .2, .6, 1); }"
  for form, source in pairs {
    ["as UTF-16"] = in_utf16("<", "\u{FEFF}" .. SOURCE),
    ["as big-endian UTF-16 with no mark"] = in_utf16(">", SOURCE),
    ["with other spaces"] = SOURCE:gsub(" ", "\u{A0}\u{200B}\u{3000}"),
    ["in Latin-1, with an old Mac's line ends"] = SOURCE:gsub("\n", ""):gsub(" ", "\xA0"),
    ["with a macro for mainImage"] = "#define mainImage(c, p) vec4 q; c = q + vec4(.4, .2, .6, 1)",
  } do
    it("may be saved " .. form, function()
      local setup <close> = pictures.open()
      local frame = pictures.acquire(setup.swapchain)
      assert(frame:shade(assert(setup.device:create_shader(source))))
      pictures.assert_plain({ 102, 51, 153, 255 }, frame:read(), 1)
    end)
  end
end)
