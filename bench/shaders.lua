-- lua5.4 shaders.lua [KIND...]
-- For each kind of shader, finds the largest that the limits allow, and times it from its source to its first frame.
local common = require "common"
local vkp = require "vkpresent"

local function numbered(count, line)
  local lines = {}
  for index = 1, count do
    lines[index] = line:gsub("@", index)
  end
  return table.concat(lines, "\n")
end

local function shader(body, before)
  local main =
    "%s void mainImage(out vec4 v, vec2 p) { v = p.xyxy * iTime + iMouse; int k = int(p.x) + iFrame; %s }"
  return main:format(before or "", body)
end

-- The body N times, through calls.
local function repeated(body, before)
  return function(n)
    local functions = "%s vec4 f(vec4 v, int k) { %s return v; } vec4 g(vec4 v, int k) { %s return v; }"
    local calls = ("v = g(v, k);"):rep(n // 16) .. ("v = f(v, k);"):rep(n % 16)
    return shader(calls, functions:format(before or "", body, ("v = f(v, k);"):rep(16)))
  end
end

local function sized(body)
  return function(n)
    return shader((body:gsub("N", n)))
  end
end

local KINDS = {
  vectors = repeated "v = v * v.yzwx + .3;",
  scalars = repeated "v.x = v.x * v.y + .3; v.y = v.x - v.y;",
  dense = repeated "v = ((((v * v.yzwx + .3) * v.zwxy - v) * v + v.wzyx) * v - .7) * v;",
  sin = repeated "v = sin(v) + v.yzwx;",
  pow = repeated "v = pow(v, v.yzwx);",
  exp = repeated "v = exp(v) + log(v.yzwx);",
  atan = repeated "v = atan(v, v.yzwx);",
  asinh = repeated "v = asinh(v) + tanh(v.yzwx);",
  clamps = repeated "v = smoothstep(min(v, v.yzwx + 1.), abs(v.zwxy), v);",
  rounding = repeated "v = mod(fract(v) + floor(v.yzwx), v.zwxy);",
  geometry = repeated "v = refract(normalize(v), v.yzwx, length(v.xy));",
  packing = repeated "v.xy = unpackHalf2x16(packHalf2x16(v.yx * v.zw));",
  division = repeated "v = vec4(ivec4(v) / (ivec4(v.yzwx) + k));",
  inverse = repeated "v = inverse(mat4(v, v.yzwx, v.zwxy * 2., v.wxyz + 1.)) * v;",
  matrices = repeated "mat4 m = mat4(v, v.yzwx, v.zwxy, v.wxyz); v = m * m * v;",
  derivatives = repeated "v += fwidth(v.yzwx);",
  textures = repeated "v += texture(iChannel0, v.xy);",
  distances = repeated "vec3 q = abs(v.xyz - .2) - .4; v.w = min(v.w, length(max(q, 0.)) + min(q.x, q.y)); v.x += v.w;",
  returns = repeated "if (v.x > v.y) { v.z += v.x * v.w; return v.yzwx; } v.x += .1;",
  discards = repeated "if (v.x > 1e9) discard; v += v.yzwx;",
  switches = repeated "switch (int(v.x)) { case 0: v.y++; break; case 1: v.z *= v.y; default: v = v.yzwx; }",
  loops = repeated "for (int i = 0; i < 40; i++) { v += v.yzwx; if (v.x > 5.) break; }",
  unrolled = repeated "for (int i = 0; i < 32; i++) v = sin(v.yzwx);",
  short_arrays = repeated "vec4 a[16]; a[k] = v; v += a[int(v.y)];",
  many_arrays = repeated "float a[100]; a[k] = v.x; v.x += a[int(v.y)];",
  indexing = repeated("a[k] = v.x; v.x += a[int(v.y)];", "float a[256];"),
  long_array = sized "float a[N]; a[k] = v.x; v.y = a[k + 1];",
  matrix_arrays = sized "mat4 a[N], b[N]; a[k] = mat4(v.x); b[k] = a[k + 1]; v = b[k + 2] * v;",
  copies = sized "float a[N], b[N]; for (int i = 0; i < k; i++) { a[0] += v.x; if (v.y > a[0]) b = a; else a = b; } v.y = float(a == b);",
  variables = function(n)
    local loop = "for (int i = 0; i < k; i++) {" .. numbered(n, "x@ += v.z * x@;") .. "}"
    return shader(numbered(n, "float x@ = v.x * @.;") .. loop .. numbered(n, "v.w += x@;"))
  end,
}

local setup <close> = assert(vkp.open { width = 8, height = 8 })

local function largest(kind)
  local allowed, refused = 1, 4096
  while refused > allowed * 1.03 + 1 do
    local n = math.ceil(math.sqrt(allowed * (refused - 1)) + 0.1)
    local made <close> = setup.device:create_shader(kind(n))
    allowed, refused = made and n or allowed, made and refused or n
  end
  return allowed
end

local names = { table.unpack(arg) }
for name in pairs(arg[1] and {} or KINDS) do
  names[#names + 1] = name
end
table.sort(names)
for _, name in ipairs(names) do
  local n = largest(KINDS[name])
  local began, processor = vkp.time(), os.clock()
  local made <close> = assert(setup.device:create_shader(KINDS[name](n)))
  for frame in setup.swapchain:frames { count = 1 } do
    assert(frame:shade(made, 1))
  end
  assert(setup.device:wait_idle())
  local seconds, in_driver = vkp.time() - began, ("%.1f CPU"):format(os.clock() - processor)
  common.row(
    ("shader of %s, %d, s"):format(name, n),
    ("%.1f"):format(seconds),
    "",
    in_driver,
    "10",
    seconds <= 10
  )
  io.flush()
end
