---@meta vkpresent
-- luacheck: no unused

---What `require "vkpresent"` gives. Requiring it opens no display, loads no driver and sets no global.
---@class vkpresent
---@field _VERSION string The library's version, such as `"1.2.3"`.
---@field patterns vkpresent.Patterns Test patterns to draw.
local vkp = {}

---Creates a window, an instance, a surface, a device and a swapchain. Every option is checked before
---anything is created, and a failure leaves nothing behind.
---```lua
---local setup <close> = assert(vkp.open { present_mode = { "mailbox", "fifo" } })
---print(setup.swapchain:config().format)
---```
---@param options? vkpresent.OpenOptions
---@return vkpresent.Setup? setup
---@return string? message, vkpresent.Code? code
function vkp.open(options) end

---Opens a window and times the same drawing under each combination of settings, at most 1024, each on a new
---swapchain. A combination that the surface lacks gets a row with the reason. Closing the window, or 5 seconds
---without a frame, fails the call. `timing` is on unless you turn it off.
---```lua
---print(vkp.compare { pacing = { "none", "low_latency" }, seconds = 0.1, warmup = 0 })
---```
---@param options? vkpresent.CompareOptions
---@return vkpresent.Comparison? rows
---@return string? message, vkpresent.Code? code
function vkp.compare(options) end

---What this reference says of something, as text for a terminal. With no topic, how to start. An unknown name raises,
---with the nearest one.
---```lua
---print(vkp.help "frame:blit") --> frame:blit(image
---```
---@param topic? any An object, a result, a function, or a name such as `"present_mode"` or `"frame:blit"`. Vulkan's and GLFW's functions, members and values lead to ours.
---@return string text
function vkp.help(topic) end

---Handles the events of all windows, and queues them for `window:events()`. With no display open it just
---waits. `swapchain:frames()` polls by itself.
---@param timeout? number Seconds to wait for an event, 0 to 3600. Default 0.
function vkp.poll(timeout) end

---A monotonic clock with an arbitrary origin.
---@return number seconds
function vkp.time() end

---Reads a PNG file of any colour type and depth as 8-bit sRGB RGBA, [converting its colours](drawing.md#png-files).
---It fails with `io` if the path is not a readable regular file, `parse` if it is not a whole PNG, and `unsupported`
---over 16384 pixels a side or for colours that it cannot convert.
---```lua
---assert(vkp.save_png("red.png", { width = 1, height = 1, data = "\255\0\0\255" }))
---local image = assert(vkp.load_png("red.png"))
---print(image.width, image.data:byte(1, 4)) --> 1 255 0 0 255
---```
---@param path string
---@return vkpresent.Image? image
---@return string? message, vkpresent.Code? code
function vkp.load_png(path) end

---Writes a PNG file. A failure (`io`) leaves an existing file as it was.
---@param path string
---@param image vkpresent.Image
---@return true? saved
---@return string? message, vkpresent.Code? code
function vkp.save_png(path, image) end

---Opens a window. The first call that needs the display connects to it, until the process ends.
---```lua
---local window <close> = assert(vkp.create_window { title = "hello", width = 320, height = 200 })
---print(window:size()) --> 320 200
---```
---@param options? vkpresent.WindowOptions
---@return vkpresent.Window? window
---@return string? message, vkpresent.Code? code
function vkp.create_window(options) end

---Creates a Vulkan instance. It needs no display and may come before or after any window, because it enables
---the surface extensions on offer unless `offscreen` is set.
---```lua
---local instance <close> = assert(vkp.create_instance { offscreen = true })
---print(instance:api_version())
---```
---@param options? vkpresent.InstanceOptions
---@return vkpresent.Instance? instance
---@return string? message, vkpresent.Code? code
function vkp.create_instance(options) end

---Makes an object of a `VkInstance` that someone else created, and that stays theirs to destroy. See
---[bringing your own device](renderer.md#bringing-your-own-device).
---@param foreign vkpresent.ForeignInstance
---@return vkpresent.Instance? instance
---@return string? message, vkpresent.Code? code
function vkp.adopt_instance(foreign) end

---Works out the swapchain that `options` would get from a surface with this support, by the code that
---`create_swapchain` uses. It needs no display and no driver. `support` may describe another machine, and may
---hold names newer than the headers. It fails with `unsupported`, or `not_visible` for a surface with no area.
---```lua
---local support = assert(s.surface:support())
---support.present_modes = { "fifo" } -- as on a poorer machine
---local config, why = assert(vkp.negotiate(support, { present_mode = { "mailbox", "fifo" } }))
---print(config.present_mode, why.present_mode) --> fifo
---```
---@param support vkpresent.Support
---@param options? vkpresent.SwapchainOptions A `surface` here supplies its window's size and transparency.
---@return vkpresent.Config? config
---@return vkpresent.Why|string why On failure, the message.
---@return vkpresent.Code? code
function vkp.negotiate(support, options) end

---Reads the "Presentable Surfaces" section of the text that `vulkaninfo` prints. Text that is truncated, has
---no surfaces or is over 16 MiB fails with `parse`.
---@param text string
---@return vkpresent.ReportedSurface[]? surfaces One for each block of the section.
---@return string? message, vkpresent.Code? code
function vkp.parse_vulkaninfo(text) end

---As `parse_vulkaninfo`, for that tool's text, the JSON of `vkpresent check` or `info`, or that of vulkan.gpuinfo.org.
---JSON that is
---damaged, is nested more than 64 deep or has no usable surface fails with `parse`.
---@param text string
---@return vkpresent.ReportedSurface[]? surfaces
---@return string? message, vkpresent.Code? code
function vkp.parse_report(text) end

---Says how a setup fares on every surface of some reports, of any kind. A file that is no usable report is
---skipped with its reason. It needs no display and no GPU.
---```lua
---print(vkp.survey("reports", { present_mode = "mailbox" })) -- a folder of reports
---```
---@param paths string|string[] Files, and folders to search at any depth.
---@param options? vkpresent.SurveyOptions
---@return vkpresent.Survey survey
function vkp.survey(paths, options) end

---Describes the Vulkan loader. It needs no display.
---@return vkpresent.System? system
---@return string? message, vkpresent.Code? code
function vkp.system() end

---The instance extensions that GLFW needs for a surface. It opens the display.
---@return string[]? extensions
---@return string? message, vkpresent.Code? code
function vkp.required_extensions() end

---The window system in use. It opens the display.
---@return vkpresent.Platform? platform
---@return string? message, vkpresent.Code? code
function vkp.platform() end

---The monitors, the primary one first. It opens the display.
---@return vkpresent.Monitor[]? monitors
---@return string? message, vkpresent.Code? code
function vkp.monitors() end

---Writes to standard error, for the whole process, a line for each Vulkan and GLFW call that creates, queries or destroys.
---It has the arguments that bear on presenting, and the result, in Vulkan's spelling. The calls of an ordinary frame are left out,
---as are those for timing, and GLFW's where vkpresent only checks on a window or a monitor.
---@param on boolean
function vkp.trace(on) end

---Counts the living objects of this Lua state. A dropped object counts until it is collected.
---@return vkpresent.ObjectCounts counts
function vkp.objects() end

---The type of an object or a frame, dead or alive.
---@param value any
---@return vkpresent.TypeName? type Nil for anything else, including a setup.
function vkp.type(value) end

---Describes the options of a call, in order. The command line builds its flags from this.
---@param group vkpresent.OptionGroup
---@return vkpresent.OptionDescription[] options
function vkp.options(group) end

---Raises if `options` has a bad key or value, and creates nothing. Options of the kind `object` are not checked.
---@param group vkpresent.OptionGroup
---@param options? table
---@return table copy For `"open"`, the window's options.
---@return table? swapchain For `"open"`, the swapchain's options.
---@return table? rest For `"open"`, the others.
function vkp.check_options(group, options) end

---Every name of a kind that the library's Vulkan headers know, whether or not this machine offers it.
---@param kind vkpresent.NameKind
---@return string[] names
function vkp.names(kind) end

---Translates a name in any accepted spelling, or a value.
---@param kind vkpresent.NameKind
---@param name string|integer
---@return string? spelling Such as `"VK_FORMAT_B8G8R8A8_SRGB"`. Nil where the headers have none.
---@return integer value
---@return string|integer short_name The integer again, for a value newer than the headers.
function vkp.vulkan_name(kind, name) end

---The candidate that `word` is most likely a misspelling of.
---@param word string
---@param candidates string[]
---@return string? nearest Nil if none is close.
function vkp.nearest(word, candidates) end

---Escapes control characters, marks of direction and bad UTF-8, so that the text is safe to write to a terminal.
---@param text string
---@return string escaped
function vkp.printable(text) end

---Whether an open file, such as `io.stdout`, is a terminal.
---@param file file*
---@return boolean is_terminal
function vkp.is_terminal(file) end

---@class vkpresent.System
---@field api_version string The highest Vulkan version that the loader offers.
---@field layers string[] The installed layers.
---@field extensions string[] The instance extensions on offer.

---@class vkpresent.ObjectCounts
---@field window integer
---@field instance integer
---@field surface integer
---@field device integer
---@field queue integer
---@field swapchain integer
---@field texture integer `pairs` gives this and the next only when they are not 0.
---@field shader integer

---@alias vkpresent.TypeName
---| "window"
---| "instance"
---| "surface"
---| "device"
---| "queue"
---| "swapchain"
---| "texture"
---| "shader"
---| "frame"

return vkp
