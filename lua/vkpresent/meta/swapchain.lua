---@meta _
-- luacheck: no unused

---The images that take turns on a surface. It needs its surface and its device. The object stays the same
---while the `VkSwapchainKHR` inside it is rebuilt.
---@class vkpresent.Swapchain: vkpresent.Object
local swapchain = {}

---`for frame, seconds in swapchain:frames() do` polls, acquires, runs the body, and presents the frame unless
---the body did. `seconds` counts from the first turn. The loop ends at a limit, or when the window should
---close. `break` and `return` present the frame; an error discards it.
---
---While there is no frame, as when the window is minimised, it sleeps and polls, and the body does not run. The
---limit `seconds` runs on, and `count` does not. It raises as `acquire` does, and also where only the script
---could end the wait: on `out_of_date` with `auto_recreate` off, and on a hidden Wayland window with no limit in
---seconds.
---```lua
---for frame, seconds in s.swapchain:frames { count = 10 } do
---  frame:clear(seconds % 1, 0, 0)
---end
---```
---@param limits? vkpresent.FrameLimits
---@return fun(): vkpresent.Frame, number iterator
function swapchain:frames(limits) end

---Gives the next frame, having rebuilt the swapchain or replaced a lost surface if need be. A frame that is
---still open is discarded.
---
---With no frame just now it fails with `not_visible`, `timeout` or, with `auto_recreate` off, `out_of_date`. So
---that a loop does not spin, a repeated miss waits up to 50 ms for an event, within `timeout`, unless another
---swapchain is getting frames. Other failures, such as `out_of_device_memory`, are returned too.
---
---With `pacing` it waits here for the frame's turn, within `timeout`, and handles window events just before it
---returns. Where a paced swapchain on a faster monitor is drawn in the same loop, it gives `timeout` at once
---rather than hold that one up.
---
---It raises when there will never be a frame: on `device_lost`, on a lost surface that cannot be replaced, and
---on the eighth of those other failures since the last frame.
---```lua
---vkp.poll()
---local frame = s.swapchain:acquire()
---if frame then
---  frame:clear(0, 0, 1)
---  frame:present()
---end
---```
---@param timeout? number Seconds to wait for an image, 0 to 3600. Default 1.
---@return vkpresent.Frame? frame
---@return string? message, vkpresent.Code? code
function swapchain:acquire(timeout) end

---For how long an event loop may sleep before it calls `acquire(0)`. It never blocks. An `acquire` that finds its frame
---not due yet is not counted as `skipped`.
---@return number seconds 0 or more.
function swapchain:time_until_frame() end

---Calls `draw` for frame after frame while the interpreter waits at its prompt, until `live(nil)`, an error in
---`draw`, or the closing of the window. It fails with `unsupported` in an interpreter without readline or libedit.
---
---A drawing call that fails is reported once on standard error, and so is a colour that looks like 0 to 255.
---```lua
---s.swapchain:live(vkp.patterns.tearing, { fps = 60 })
---```
---@param draw? vkpresent.Draw
---@param limits? vkpresent.LiveLimits
---@return true? done
---@return string? message, vkpresent.Code? code
function swapchain:live(draw, limits) end

---The settings in force, and the reason for each.
---@return vkpresent.Config config
---@return vkpresent.Why why
function swapchain:config() end

---Changes some settings and keeps the rest as they were asked for. `false` takes a setting that is not a
---boolean back to its default. If the changes cannot be met it fails, and the old settings go on working.
---
---It negotiates at once. It also builds at once, unless a frame is open or the window has no area: then the next
---`acquire` builds, and reports a failure of the driver. A change that needs no new `VkSwapchainKHR` makes none.
---```lua
---assert(s.swapchain:configure { present_mode = "fifo", pacing = "low_latency" })
---local config, why = s.swapchain:config()
---print(config.pacing, why.pacing) --> low_latency
---```
---@param changes? vkpresent.SwapchainSettings|table<string, false>
---@return true? changed
---@return string? message, vkpresent.Code? code
function swapchain:configure(changes) end

---Negotiates the same request again and rebuilds: at once, or at the next `acquire` if a frame is open or the
---window has no area.
---@return true? rebuilt
---@return string? message, vkpresent.Code? code
function swapchain:recreate() end

---The settings as text: first those that were asked for or are unusual, each with its meaning and its reason, and
---then the plain defaults in a few lines.
---@return string text
function swapchain:explain() end

---The setup as source to paste.
---```lua
---print(s.swapchain:export("c")) --> fit_swapchain
---```
---@param language vkpresent.Language
---@return string source
function swapchain:export(language) end

---The size of its images. It follows a resize at the next `acquire`, and is 0, 0 while there are none.
---@return integer width, integer height
function swapchain:extent() end

---How many images the driver gave, which can be more than `min_image_count`.
---@return integer count
function swapchain:image_count() end

---The `VkImage` handles, valid until it is rebuilt. A frame's image is `images()[frame:index() + 1]`.
---@return integer[] handles
function swapchain:images() end

---A `VkImageView` for each of `images()`, valid for as long. They are vkpresent's to destroy. It fails with
---`unsupported` for a format that is not in `view_formats`, or if the images have no usage that a view can have.
---@param format? vkpresent.Format Default: the images' own.
---@return integer[]? handles
---@return string? message, vkpresent.Code? code
function swapchain:views(format) end

---Counts and times since its creation, or since `reset_stats()`.
---```lua
---s.swapchain:reset_stats()
---for _ in s.swapchain:frames { count = 7 } do end
---print(s.swapchain:stats().frames) --> 7
---```
---@return vkpresent.Stats stats
function swapchain:stats() end

---Sets the statistics back to zero, with those of the last row of `history()`. Earlier rows and `timeline()` stay.
function swapchain:reset_stats() end

---A row for each of the last 64 setups that drew a frame, oldest first. A change of any setting starts a row; a
---resize does not. It prints as the table that `vkp.compare` gives.
---@return vkpresent.HistoryRow[] rows
function swapchain:history() end

---The last 1024 frames that were presented, oldest first.
---@param after? integer Gives only the frames numbered above this.
---@return vkpresent.FrameTimes[] frames
function swapchain:timeline(after) end

---The device that it belongs to.
---@return vkpresent.Device device
function swapchain:device() end

---The surface that it presents to.
---@return vkpresent.Surface surface
function swapchain:surface() end

---@class vkpresent.SwapchainOptions: vkpresent.SwapchainSettings
---@field surface? vkpresent.Surface Default: the one that the device was chosen for.

---One name is a demand, and a list is an order of preference. If none is offered the call fails with
---`unsupported`, and lists what is.
---@class vkpresent.SwapchainSettings
---Matched with `color_space` as a pair; where both are lists, the order of formats counts first. Default:
---`b8g8r8a8_srgb`, then other 8-bit sRGB, 8-bit UNORM, any other in `srgb_nonlinear`, then the first offered.
---Given a colour space alone: the best format for it.
---An entry of `support.formats` names the colour space too. A `color_space` beside it must hold as well; in
---`configure`, the later of the two replaces the earlier.
---@field format? vkpresent.Format|vkpresent.Format[]|vkpresent.SurfaceFormat|vkpresent.SurfaceFormat[]
---Default: `srgb_nonlinear`. An HDR space is taken only on request, or if nothing else fits.
---@field color_space? vkpresent.ColorSpace|vkpresent.ColorSpace[]
---@field present_mode? vkpresent.PresentMode|vkpresent.PresentMode[] Default `{ "mailbox", "fifo" }`.
---From 1 to 64. A wish: it is clamped to the surface's range, and `why` says so. Default: the surface's
---minimum + 1.
---@field min_image_count? integer
---The surface's current extent always wins. Where it has none, this is used, clamped to its range, and the
---swapchain no longer follows the window. Default: the framebuffer size, or 800x600 with no window.
---@field extent? vkpresent.Extent
---All required, and nothing is added. Default: `color_attachment`, with `transfer_src` and `transfer_dst` where
---offered.
---@field usage? vkpresent.Usage|vkpresent.Usage[]
---Up to 16 other formats, with pixels of the same size, in which a renderer may view the images: as a rule the UNORM
---twin of an sRGB format. All required. It needs `support.mutable_format`. Default: none.
---@field view_formats? vkpresent.Format|vkpresent.Format[]
---Default: `exclusive` where one queue family draws and presents, else `concurrent`.
---@field sharing? vkpresent.Sharing|vkpresent.Sharing[]
---The transform that your drawing has already applied. Default: the surface's current one. `fill` and `blit` apply
---none, so on a rotated display ask for `"identity"`.
---@field pre_transform? vkpresent.Transform|vkpresent.Transform[]
---Default: `opaque`, else the first offered. For a `transparent` window, one that blends.
---@field composite_alpha? vkpresent.CompositeAlpha|vkpresent.CompositeAlpha[]
---Lets the driver skip covered pixels, which `frame:read()` may then get wrong. Default true.
---@field clipped? boolean
---@field array_layers? integer Two for stereo. Drawing goes to every layer, and `read` takes the first. Default 1.
---@field frames_in_flight? integer How many frames may be on the GPU at once, 1 to 8. Default 2.
---When a frame starts. `acquire` does the waiting. A wish: where nothing tells when frames are shown, and in
---`immediate`, it runs on a timer at the monitor's rate, or 60 Hz, and `why` says so. Default `"none"`.
---@field pacing? vkpresent.Pacing
---1 to 16: each frame stays on screen for so many refreshes. `"auto"` takes the fewest that the script's work keeps up
---with, and changes seldom. Above 1, `pacing = "none"` becomes `"display"`. Default 1.
---@field refreshes_per_frame? integer|"auto"
---A cap, 0.01 to 1000000, in any loop. With pacing, one within 1% of the refresh rate over a whole number is that many
---refreshes a frame. Any other is kept on average, and paced frames still aim at refreshes. Default none, as with false.
---@field max_fps? number
---Asks the display when each frame was shown, for `stats().display` and `timeline()`. A wish. `pacing` and `overlay`
---turn it on too. Default false.
---@field timing? boolean
---What tells when frames are shown. One name is a demand, and a list is an order of preference. It turns `timing` on.
---A source whose times make no sense gives way to the next. By default the best one is taken.
---@field timing_source? vkpresent.TimingSource|vkpresent.TimingSource[]
---Draws the setup and its live figures over each presented frame. `read` and `save` do not see it. Default false.
---@field overlay? boolean
---With false, `acquire` reports `out_of_date` until the script calls `recreate()`. Default true.
---@field auto_recreate? boolean
---Turns off colour conversion, clamping and premultiplying, in both directions. `clear` and `fill` hand Vulkan
---their numbers, which an `_srgb` format takes as linear light. `blit` and `read` take a byte for the stored
---value, scaled to the format's depth. Default false.
---@field raw_color? boolean
---Sent again after every rebuild. It fails with `unsupported` unless `support.hdr_metadata` is true. Default: none.
---@field hdr_metadata? vkpresent.HdrMetadata

---What an HDR display is told about the content. Light levels are in nits, 0 to 65535, and default to 0,
---which means unknown.
---@class vkpresent.HdrMetadata
---@field red? vkpresent.Chromaticity The mastering display's primaries. Default: BT.2020.
---@field green? vkpresent.Chromaticity
---@field blue? vkpresent.Chromaticity
---@field white? vkpresent.Chromaticity Default: D65.
---@field max_luminance? number
---@field min_luminance? number
---@field max_content_light_level? number
---@field max_frame_average_light_level? number

---A point of the CIE 1931 diagram, each from 0 to 1.
---@class vkpresent.Chromaticity
---@field x number
---@field y number

---One resolved value for each setting. It is itself valid as options.
---@class vkpresent.Config
---@field format vkpresent.Format
---@field color_space vkpresent.ColorSpace
---@field present_mode vkpresent.PresentMode
---@field min_image_count integer
---@field extent? vkpresent.Extent Absent while the surface has no area.
---@field usage vkpresent.Usage[]
---@field view_formats? vkpresent.Format[]
---@field sharing vkpresent.Sharing
---@field pre_transform vkpresent.Transform
---@field composite_alpha vkpresent.CompositeAlpha
---@field clipped boolean
---@field array_layers integer
---@field frames_in_flight integer
---@field pacing vkpresent.Pacing
---@field refreshes_per_frame integer|"auto"
---@field max_fps? number
---@field timing boolean
---@field timing_source? vkpresent.TimingSource
---@field overlay boolean
---@field auto_recreate boolean
---@field raw_color boolean
---@field hdr_metadata? vkpresent.HdrMetadata

---A sentence for each setting: what was asked, what was offered and what was taken.
---@class vkpresent.Why
---@field format string
---@field color_space string
---@field present_mode string
---@field min_image_count string
---@field extent string
---@field usage string
---@field view_formats string
---@field sharing string
---@field pre_transform string
---@field composite_alpha string
---@field clipped string
---@field array_layers string
---@field frames_in_flight string
---@field pacing string
---@field refreshes_per_frame string
---@field max_fps string
---@field timing string
---@field timing_source string
---@field overlay string
---@field auto_recreate string
---@field raw_color string
---@field hdr_metadata string

---@class vkpresent.LiveLimits
---@field fps? number The highest rate, as in `frames`.

---@class vkpresent.FrameLimits
---@field count? integer Ends after so many frames.
---@field seconds? number Ends after so long.
---@field fps? number The highest rate, 0.01 to 1000000. It sleeps between frames, and does not catch up.

---@alias vkpresent.Language
---| "lua" # A call of `vkp.open`.
---| "c" # A C file that needs only `vulkan.h`. Its `fit_swapchain()` chooses as vkpresent would on any surface, and its `create_swapchain()` repeats the values that were chosen here.
---| "program" # A whole program on the C library and GLFW, in C99 that is also C++17. It runs this setup, pacing included, until its window closes or for the seconds in its one argument, and then prints its figures.
