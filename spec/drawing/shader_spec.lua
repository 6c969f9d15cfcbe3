local helpers = require "spec.support.helpers"
local layer = require "spec.support.layer"
local lfs = require "lfs"
local pictures = require "spec.drawing.pictures"
local process = require "spec.support.process"
local screen = require "spec.support.screen"
local vkp = require "vkpresent"

local open, acquire = pictures.open, pictures.acquire

local function source_of(body, before)
  return (before or "") .. "void mainImage(out vec4 color, in vec2 position) { " .. body .. " }"
end

local function shaded(setup, shader, ...)
  local frame = acquire(setup.swapchain)
  assert.is_true(frame:shade(shader, ...))
  local image = assert(frame:read())
  frame:present()
  return image
end

describe("a shader #posix", function()
  it("gets pixel centres from the bottom left, and gives opaque sRGB in any format", function()
    local setup <close> = open()
    local shader = assert(setup.device:create_shader(source_of [[
      color = vec4(position * 2 / 255, (iResolution.x + iResolution.y * 2 + iResolution.z) / 255, 0.3);
      if (gl_FragCoord.xy != position || dFdy(position.y) != 1) color = vec4(1);
    ]]))
    assert.same({ "shader", 1, setup.device }, { vkp.type(shader), vkp.objects().shader, shader:device() })
    local expected = pictures.new(37, 23, function(x, y)
      return { 2 * x + 1, 2 * (22 - y) + 1, 84, 255 }
    end)
    for _, format in ipairs { "b8g8r8a8_srgb", "b8g8r8a8_unorm" } do
      assert(setup.swapchain:configure { format = format })
      pictures.assert_match(expected, shaded(setup, shader), 1, format)
    end
  end)

  it("gets the time and the frame's number, and may be destroyed once it is drawn", function()
    local setup <close> = open { format = "b8g8r8a8_unorm" }
    local before = "float time = iTime; // before main\n"
    local shader = assert(
      setup.device:create_shader(source_of("color = vec4(time, iFrame / 255.0, sqrt(-1 - time), 1);", before))
    )
    pictures.assert_plain({ 0, 0, 0, 255 }, shaded(setup, shader))
    pictures.assert_plain({ 255, 1, 0, 255 }, shaded(setup, shader, 7))
    local frame = acquire(setup.swapchain)
    frame:shade(shader, 0.2)
    shader:destroy()
    pictures.assert_plain({ 51, 2, 0, 255 }, frame:read())
  end)

  it("reads a texture's own numbers, upright and repeating, or black", function()
    local setup <close> = open()
    local shader = assert(setup.device:create_shader(source_of [[
      vec4 texel = texture(iChannel0, position / iResolution.xy + 3);
      color = iTime == 0 ? texel : texel.aaaa;
    ]]))
    local image = pictures.speckled(37, 23)
    pictures.assert_match(image, shaded(setup, shader, 0, setup.device:create_texture(image)), 1)
    pictures.assert_plain(pictures.BLACK, shaded(setup, shader))
    local faint = setup.device:create_texture(pictures.plain(300, 300, { 200, 100, 50, 20 }))
    pictures.assert_plain({ 200, 100, 50, 255 }, shaded(setup, shader, 0, faint), 1)
    pictures.assert_plain({ 20, 20, 20, 255 }, shaded(setup, shader, 1, faint), 1)
  end)

  it("finds the whole picture in the small mip levels of a texture with odd sides", function()
    local setup <close> = open { width = 3, height = 3 }
    local shader =
      assert(setup.device:create_shader(source_of "color = textureLod(iChannel0, position / 3, 6);"))
    local corner = pictures.new(255, 255, function(x, y)
      return x >= 170 and y < 85 and pictures.WHITE or pictures.BLACK
    end)
    local shown = shaded(setup, shader, 0, setup.device:create_texture(corner))
    assert.is_true(pictures.pixel(shown, 2, 0)[1] > 240)
    assert.same(pictures.BLACK, pictures.pixel(shown, 1, 1))
  end)

  it("follows the left button in iMouse #x11", function()
    local setup <close> = open { width = 100, height = 80, format = "b8g8r8a8_unorm" }
    local shader = assert(setup.device:create_shader(source_of [[
      color = vec4(iMouse[int(position.x) % 4] * 2 / 255) * vec4(1, -1, 0, 0);
    ]]))
    local function mouse()
      local image, values = shaded(setup, shader), {}
      for index = 1, 4 do
        local pixel = pictures.pixel(image, index - 1, 0)
        values[index] = ("%g"):format((pixel[1] - pixel[2]) / 2)
      end
      return table.concat(values, " ")
    end
    local function after(expected, ...)
      screen.xdotool(...)
      helpers.wait_until(function()
        local now = mouse()
        return now == expected, now
      end, expected)
    end
    assert.equal("0 0 0 0", mouse())
    local id = screen.id(setup.window)
    helpers.defer(function()
      screen.xdotool("mouseup", 1)
    end)
    after(
      "10.5 59.5 10.5 59.5",
      "windowactivate",
      "--sync",
      id,
      "mousemove",
      "--window",
      id,
      10,
      20,
      "mousedown",
      1
    )
    assert.equal("10.5 59.5 10.5 -59.5", mouse())
    after("30.5 9.5 10.5 -59.5", "mousemove", "--window", id, 30, 70)
    after("30.5 9.5 -10.5 -59.5", "mouseup", 1, "mousemove", "--window", id, 50, 50)
  end)

  local DOUBLING = { "float f0(float x) { return sin(x); }" }
  for level = 1, 40 do
    DOUBLING[level + 1] = ("float f%d(float x) { return f%d(x) + f%d(x + 1); }"):format(
      level,
      level - 1,
      level - 1
    )
  end

  local MACROS = ("#define A %s\n#define B %s\n"):format(("+1"):rep(400), (" A"):rep(400))

  for complaint, source in pairs {
    ["compile:\n  line 3: 'nonsense' : undeclared identifier"] = source_of(
      "color = nonsense;",
      "// one\r\n\n"
    ),
    ["line 2: .*syntax error"] = "void mainImage(out vec4 color, in vec2 position) {\n color = vec4(1);",
    ["must define void mainImage"] = "",
    ["Leave out the #version"] = source_of("color = vec4(1);", "#version 450\n"),
    ["In place of main"] = "void main() {}",
    ["iFrames.*only inputs are iResolution"] = source_of "color = vec4(iFrames);",
    ["line 2: 'buffer' : redefinition"] = source_of "float buffer;\n float buffer;",
    ["In place of texture2D"] = source_of "color = texture2D(iChannel0, position);",
    ["one texture, iChannel0"] = source_of "color = texture(iChannel1, position);",
    ["no uniforms of its own"] = source_of("color = vec4(speed);", "uniform float speed;"),
    ["line 2: .*plain ASCII"] = source_of("color = vec4(\u{2212}A);", "#define A 1\n"),
    ["f calling f.*no recursion"] = source_of("color.x = f(1.);", "float f(float x) { return f(x); }"),
    ["comment"] = source_of "" .. "/* {",
    ["line 1: .*\\x1B"] = '#error "\27[2J"\n',
    ["'speed' is an input or output"] = source_of(
      "color = vec4(speed);",
      "layout(location = 7) in float speed;"
    ),
    ["'other' is an input"] = source_of(
      "color = texture(other, position);",
      "layout(binding = 3) uniform sampler2D other;"
    ),
    ["optional feature"] = source_of "color = vec4(double(iTime) / 3.0lf);",
    ["'huge' is too large"] = source_of "vec4 huge[9999999]; huge[iFrame] = iMouse; color = huge[int(iTime)];",
    ["16384 numbers in all.* 32768"] = source_of "mat4 a[1024], b[1024]; color = (a[iFrame] * b[iFrame])[0];",
    ["software driver.* 80000"] = source_of "float a[16384]; a[iFrame] = iTime; color.x = a[int(position.x)];",
    ["software driver.*pow, sin"] = source_of(
      ("for (int i = 0; i < 32; i++) color = sin(color + iTime);"):rep(20)
    ),
    ["262144 tokens"] = source_of("color.x = B;", MACROS),
    ["too large: with its calls inlined"] = source_of(
      "color = vec4(f40(iTime));",
      table.concat(DOUBLING, "\n")
    ),
    ["too large: .*arrays unrolled"] = source_of(
      "color = vec4(f5(iTime));",
      "struct S { int n; float a[4096]; } s; float f0(float x) { return s.a[int(x)]++; }"
        .. table.concat(DOUBLING, "\n", 2, 6)
    ),
    ["too large: .*262144 instructions"] = source_of("float a[8192], b[8192];" .. ("a = b; b = a;"):rep(20)),
  } do
    it("is refused, saying " .. complaint:gsub("%c", ""), function()
      local instance <close> = assert(vkp.create_instance { offscreen = true })
      local shader, message, code = assert(instance:create_device()):create_shader(source)
      assert.same({ nil, "parse" }, { shader, code })
      assert.matches(complaint, message)
      assert.equal(0, layer.count("vkCreateShaderModule"))
    end)
  end

  it("may read a large array often, by constants or by a short index", function()
    local instance <close> = assert(vkp.create_instance { offscreen = true })
    local body = ("color.x += a[iFrame][7] + a[1][9];"):rep(500)
    assert(assert(instance:create_device()):create_shader(source_of(body, "float a[4][4096];")))
  end)

  it("may be larger for a GPU than for a software driver", function()
    layer.fake { type = "discrete_gpu" }
    local instance <close> = assert(vkp.create_instance { offscreen = true })
    local body = "float a[16384]; a[iFrame] = iTime; color.x = a[int(position.x)];"
    assert(assert(instance:create_device()):create_shader(source_of(body)))
  end)

  it("is refused at once past the limit, and on another device", function()
    local setup <close> = open()
    local other <close> = assert(setup.instance:create_device())
    local source = "\u{FEFF}" .. source_of ""
    local foreign = assert(other:create_shader(source .. (" "):rep((256 << 10) - #source)))
    assert.error_matches(function()
      other:create_shader((" "):rep((256 << 10) + 1))
    end, "source .*262144")
    assert.error_matches(function()
      acquire(setup.swapchain):shade(foreign)
    end, "shader belongs to another device")
  end)

  it("does not pile up when it is dropped #slow", function()
    local setup <close> = open()
    local frame = acquire(setup.swapchain)
    for _ = 1, 80 do
      assert(frame:shade(assert(setup.device:create_shader(source_of "color = vec4(1);"))))
      assert.is_true(layer.live().pipeline < 40)
    end
  end)
end)

describe("the shader compiler #posix", function()
  local PROGRAM = [[
    local setup <close> = assert(require("vkpresent").open { width = 32, height = 32 })
    print(setup.device:create_shader("void mainImage(out vec4 c, vec2 p) {} // $(touch a) `touch b` '\"; touch c"))
    local texture = assert(setup.device:create_texture { width = 1, height = 1, data = "abcd" })
    for frame in setup.swapchain:frames { count = 1 } do assert(frame:draw(texture) and frame:text("a", 0, 0)) end
  ]]

  -- With a PATH that has nothing but `compiler`, a script, if that is given.
  local function run_with(compiler, name)
    local tools, folder = helpers.temp_dir(), helpers.temp_dir() .. "/it's $here"
    assert(lfs.mkdir(folder))
    if compiler then
      process.output { "chmod", "+x", helpers.write_file(tools .. "/" .. name, "#!/bin/sh\n" .. compiler) }
    end
    local lua = process.output("command -v lua5.4"):match("[^\n]+")
    local command = { "env", "PATH=" .. tools, "TMPDIR=" .. folder, lua, "-e", PROGRAM }
    local result = process.run(command, process.with_preloads { cwd = folder })
    assert.equal(0, result.status, result.stderr)
    assert(lfs.rmdir(folder)) -- it is empty
    return result.stdout
  end

  it("is needed for nothing else, and its absence is explained", function()
    assert.matches("^nil\t.*glslangValidator.*glslang%-tools.*\tunsupported\n", run_with())
  end)

  it("is found under its newer name, sees the source only as a file, and leaves none behind", function()
    local real = process.output("command -v glslangValidator"):match("[^\n]+")
    assert.equal("shader\n", run_with(('exec %s "$@"'):format(real), "glslang"))
  end)

  it("may fail or write nonsense without harm", function()
    assert.matches("no room.*\tio\n", run_with("echo no room; exit 1", "glslangValidator"))
    assert.matches(
      "not SPIR%-V\tio\n",
      run_with('echo 12345678901234567890123456789 >"$6"', "glslangValidator")
    )
  end)

  it("names a TMPDIR that cannot be written", function()
    local result = process.run_lua(PROGRAM, { env = { TMPDIR = "/nonexistent" } })
    assert.matches("'/nonexistent': No such.*TMPDIR.*\tio\n", result.stdout)
  end)

  for signal, status in pairs { INT = 1, KILL = 137 } do
    it("has a cap on memory, and ends and leaves nothing when the script gets SIG" .. signal, function()
      local tools, folder = helpers.temp_dir(), helpers.temp_dir()
      local compiler = ("#!/bin/sh\nsleep 50 &\necho $! $(ulimit -v) >%s/started\nwait"):format(tools)
      process.output { "chmod", "+x", helpers.write_file(tools .. "/glslangValidator", compiler) }
      helpers.write_file(tools .. "/started", "")
      local env = { PATH = tools .. ":" .. os.getenv("PATH"), TMPDIR = folder }
      local script = process.start_lua(PROGRAM, { env = env })
      local started = helpers.wait_until(function()
        return helpers.read_file(tools .. "/started"):match("%d+ %w+\n")
      end)
      assert.matches(" 1048576\n", started)
      script:signal(signal)
      local result = script:wait()
      assert.same({ status, "" }, { result.status, result.stdout })
      helpers.wait_until(function()
        local stat <close> = io.open(("/proc/%s/stat"):format(started:match("%d+")))
        return (not stat or (stat:read("a") or " Z "):find(" Z ")) and #helpers.files_under(folder, "") == 0
      end)
    end)
  end

  it("is stopped when a shader keeps it busy", function()
    local busy = "while read -r line; do case $line in *mainImage*) while :; do :; done;; esac; done"
    assert.matches("limit is 700 ms of processor time.*\tparse\n", run_with(busy, "glslangValidator"))
  end)

  it("is given longer on a machine where even an empty shader keeps it busy #slow", function()
    local real = process.output("command -v glslangValidator"):match("[^\n]+")
    local slow =
      "until read -r _ _ _ _ _ _ _ _ _ _ _ _ _ user system _ </proc/$$/stat; [ $((user + system)) -gt 80 ]; do :; done"
    assert.equal("shader\n", run_with(('%s; exec %s "$@"'):format(slow, real), "glslangValidator"))
  end)

  it("is stopped if it does not end #slow", function()
    assert.matches("after 10 s\ttimeout\n", run_with("exec /bin/sleep 50", "glslangValidator"))
  end)
end)

describe("the shader compiler #windows", function()
  it("is missed with advice, as Wine has none", function()
    local setup <close> = open()
    assert.matches("not in PATH.*Vulkan SDK", select(2, setup.device:create_shader(source_of "")))
  end)
end)

describe("our own shaders #posix", function()
  it("are compiled from their sources as they stand (lua5.4 scripts/shaders.lua does that)", function()
    local path = helpers.temp_dir() .. "/compiled.inc"
    process.output { "lua5.4", "scripts/shaders.lua", path }
    local fresh, kept = helpers.read_file(path), helpers.read_file("src/core/draw/shaders/compiled.inc")
    assert.equal(assert(fresh:match("sources: %x+")), kept:match("sources: %x+"))
    local has_same_compiler = fresh:match("compiler: [^\n]+") == kept:match("compiler: [^\n]+")
    assert.is_true(fresh == kept or not has_same_compiler)
  end)
end)
