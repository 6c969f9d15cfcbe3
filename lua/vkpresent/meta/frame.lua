---@meta _
-- luacheck: no unused

---An acquired image. A swapchain reuses one frame object, and using it between a present or a discard and the
---next acquire raises. Pixels count from the top left, what lies outside is clipped, and what nobody drew is
---opaque black, given the usage `transfer_dst` or `color_attachment`.
---`clear`, `fill` and `blit` replace pixels, alpha included; `draw` and `text`
---[blend](drawing.md#blending).
---
---Colours are sRGB from 0 to 1, as in CSS, and are converted to look the same in every format and colour space.
---In HDR spaces 1 is 203 nits, and larger numbers are brighter. Numbers outside the space's range are clamped;
---NaN and infinities raise. With `pre_multiplied` composite alpha, the library multiplies for you.
---
---A call fails with `unsupported` if the swapchain lacks the usage that it needs, or has a format or a
---[colour space](#colorspace) that the library cannot convert to.
---@class vkpresent.Frame
local frame = {}

---Sets every pixel. It needs the usage `color_attachment` or `transfer_dst`.
---```lua
---assert(frame:clear(0.1, 0.2, 0.4))
---```
---@param r number
---@param g number
---@param b number
---@param a? number Default 1.
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:clear(r, g, b, a) end

---Sets a rectangle. Its edges are rounded to the nearest pixel, so rectangles that meet still do. It needs the
---usage `color_attachment`.
---```lua
---local width, height = frame:size()
---assert(frame:fill(0, 0, width / 2, height, 1, 0.5, 0)) -- the left half, in orange
---```
---@param x number
---@param y number
---@param width number Zero draws nothing, and a negative size raises.
---@param height number
---@param r number
---@param g number
---@param b number
---@param a? number Default 1.
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:fill(x, y, width, height, r, g, b, a) end

---Copies an image over the whole frame, or to `x, y` at its own size, or into a rectangle. It scales by the
---nearest pixel, and scales and converts on the CPU at every call. Edges are rounded as in `fill`. It needs the
---usage `transfer_dst`.
---```lua
---local red_and_blue = { width = 2, height = 1, data = "\255\0\0\255\0\0\255\255" }
---assert(frame:blit(red_and_blue, 10, 10, 100, 50))
---```
---@param image vkpresent.Image
---@param x? number
---@param y? number
---@param width? number
---@param height? number
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:blit(image, x, y, width, height) end

---Blends a texture over the whole frame, or at `x, y` at its own size, or into a rectangle. The filter may follow
---the texture, the corner or the rectangle. It needs the usage `color_attachment`.
---```lua
---local image = { width = 1, height = 1, data = "\255\255\255\128" }
---local texture = assert(s.device:create_texture(image))
---assert(frame:draw(texture, 10, 10, 100, 50)) -- half-transparent white
---```
---@param texture vkpresent.Texture Of the swapchain's device.
---@param x? number
---@param y? number
---@param width? number
---@param height? number
---@param filter? "smooth"|"nearest" `smooth`, the default, is good at any scale. `nearest` takes the pixels that `blit` does.
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:draw(texture, x, y, width, height, filter) end

---Runs a [shader](drawing.md#shaders) for every pixel. Its result is a colour like any other, and opaque. It needs
---the usage `color_attachment`.
---```lua
---local shader = assert(s.device:create_shader [[
---  void mainImage(out vec4 color, in vec2 position) {
---    color = vec4(position / iResolution.xy, sin(iTime), 1);
---  }
---]])
---assert(frame:shade(shader, 1.5))
---```
---@param shader vkpresent.Shader Of the swapchain's device.
---@param seconds? number Its `iTime`. Default 0.
---@param texture? vkpresent.Texture Its `iChannel0`. Default black.
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:shade(shader, seconds, texture) end

---Blends fixed-width text over the frame. `\n` starts a line, and any other character that is not printable ASCII
---shows as a box. It needs the usage `color_attachment`.
---```lua
---assert(frame:text("frame " .. frame:number(), 8, 8, 32, 1, 1, 0))
---```
---@param text string UTF-8, of at most 1 MiB.
---@param x number Of the top left corner, which is rounded to a pixel.
---@param y number
---@param size? number A line's height in pixels, from 1 to 16384, and twice a character's width. Default 16. Multiples of 16 are sharp.
---@param r? number Give all three, or none for white.
---@param g? number
---@param b? number
---@param a? number Default 1.
---@return true? drawn
---@return string? message, vkpresent.Code? code
function frame:text(text, x, y, size, r, g, b, a) end

---Waits for the GPU and gives what is drawn so far, converted back to 8-bit sRGB, so anything brighter than
---white is clamped. The frame stays open. It needs the usage `transfer_src`. Pixels that another window covers
---are undefined unless the swapchain has `clipped = false`. Alpha is as drawn, even where the window ignores it.
---```lua
---frame:clear(0, 1, 0)
---print(assert(frame:read()).data:byte(1, 4)) --> 0 255 0 255
---```
---@return vkpresent.Image? image
---@return string? message, vkpresent.Code? code
function frame:read() end

---`read()`, then `vkp.save_png`.
---@param path string
---@return true? saved
---@return string? message, vkpresent.Code? code
function frame:save(path) end

---Submits the drawing, queues the image for display and closes the frame. A failure, such as `out_of_date` or
---`not_visible`, means that the frame was dropped. The next `acquire` deals with the cause.
---@return true? presented
---@return string? message, vkpresent.Code? code
function frame:present() end

---As `present`, for the refresh nearest to `time`. It may wait until it has to hand the frame over, and handles events
---and Ctrl-C meanwhile. A time that has passed means at once; one over 60 s away raises.
---@param time number On the clock of `vkp.time()`.
---@return true? ok
---@return string? message
---@return vkpresent.Code? code
function frame:present_at(time) end

---When this frame is expected on screen, on the clock of `vkp.time()`: the moment to animate to. It is the same
---throughout a frame, and never less than the last frame's.
---@return number time
---@return boolean by_display Whether it rests on the display's reports, and not on a timer.
function frame:show_time() end

---Closes the frame without showing it. The next `acquire` uses its image again, so images never run out.
function frame:discard() end

---Its size in pixels. Ask at every frame, as it follows the window.
---@return integer width, integer height
function frame:size() end

---Which of the swapchain's images it is, from 0. The driver decides the order.
---@return integer index
function frame:index() end

---How many frames the swapchain presented before this one. `reset_stats()` does not change it.
---@return integer number
function frame:number() end

---How its pixels are stored.
---@return vkpresent.Format format
---@return vkpresent.ColorSpace color_space
---@return integer bits Of the deepest colour channel.
function frame:format() end

---Lends the frame's Vulkan objects to other code, until the next call on the frame. The command buffer is
---recording, outside a render pass. Leave it so, with the image in the same layout. It needs the usage
---`color_attachment`.
---@return vkpresent.NativeFrame? handles
---@return string? message, vkpresent.Code? code
function frame:native() end

---A picture that lives on the GPU, with mipmaps. It needs its device, and may go while a frame that drew it is open.
---Its handle is a `VkImage`, which `update` may replace.
---@class vkpresent.Texture: vkpresent.Object
local texture = {}

---Its size in pixels.
---@return integer width, integer height
function texture:size() end

---Replaces the picture with one of any size. What was drawn before stays as it was, and so does the texture if this
---fails. It is quickest at the same size, before the frame draws it.
---@param image vkpresent.Image
---@return true? updated
---@return string? message, vkpresent.Code? code
function texture:update(image) end

---The device that it belongs to.
---@return vkpresent.Device device
function texture:device() end

---Compiled GLSL. It needs its device, and may go while a frame that ran it is open. Its handle is a
---`VkShaderModule`.
---@class vkpresent.Shader: vkpresent.Object
local shader = {}

---The device that it belongs to.
---@return vkpresent.Device device
function shader:device() end

---Any table with these fields. Other keys, such as `format`, are ignored: the bytes are always in the order RGBA.
---@class vkpresent.Image
---@field width integer From 1 to 16384.
---@field height integer From 1 to 16384.
---@field data string Exactly `width * height * 4` bytes of sRGB RGBA, not premultiplied, top row first.

---@class vkpresent.NativeFrame
---@field instance integer A `VkInstance`.
---@field gpu integer A `VkPhysicalDevice`.
---@field device integer A `VkDevice`.
---@field queue integer The graphics `VkQueue`.
---@field queue_family integer Its family.
---@field command_buffer integer A `VkCommandBuffer`, which the library submits.
---@field image integer A `VkImage`.
---@field view integer A `VkImageView`.
---@field render_pass integer A `VkRenderPass` that loads and stores the image.
---@field framebuffer integer A `VkFramebuffer` for that pass.
---@field layout "color_attachment_optimal"
---@field format vkpresent.Format
---@field color_space vkpresent.ColorSpace
---@field extent vkpresent.Extent
---@field index integer As `frame:index()`.
---@field slot integer Which frame in flight it is, from 0. The GPU has finished this slot's earlier frame.
---@field generation integer It changes when the swapchain is rebuilt.

---Draws a frame. The caller presents it.
---@alias vkpresent.Draw fun(frame: vkpresent.Frame, seconds: number): any

---Like `Draw`, but `seconds` may be left out.
---@alias vkpresent.Pattern fun(frame: vkpresent.Frame, seconds?: number): any

---Each draws a whole frame, and gives true or the failure of a drawing call.
---@class vkpresent.Patterns
---@field bars vkpresent.Pattern Colour bars with lettered primaries, which show swapped channels.
---@field ramp vkpresent.Pattern Ramps that show banding, and patches that match when gamma is right.
---@field tearing vkpresent.Pattern A bar that crosses once a second. A torn frame breaks its edges.
---@field pacing vkpresent.Pattern Lights the next of 60 cells at each frame, to film dropped and repeated ones.
---@field grid vkpresent.Pattern One-pixel lines in a border, which show scaling and lost edges.
