---@meta _
-- luacheck: no unused

---A window of the desktop. The window system may apply a change late, or refuse it: poll, and watch the events.
---No call waits more than a second for the window manager.
---@class vkpresent.Window: vkpresent.Object
local window = {}

---The size in screen coordinates, which mouse positions use too.
---@return integer width, integer height
function window:size() end

---The size in pixels. On a scaled display it can be larger than `size()`.
---@return integer width, integer height
function window:framebuffer_size() end

---The display's scale for this window: 2 on a typical HiDPI monitor.
---@return number x, number y
function window:content_scale() end

---Asks for a size in screen coordinates, 1 to 16384 a side. A fullscreen window takes it on leaving fullscreen.
---@param width integer
---@param height integer
function window:set_size(width, height) end

---Changes the title.
---@param title string UTF-8, at most 2048 bytes.
function window:set_title(title) end

---Where the top left of its contents is on the desktop. On Wayland it fails with `unsupported`.
---@return integer? x
---@return integer|string y_or_message
---@return vkpresent.Code? code
function window:position() end

---Asks for a position, and waits a moment for it. A fullscreen window takes it on leaving fullscreen. On Wayland it
---fails with `unsupported`.
---@param x integer From -32767 to 32767.
---@param y integer
---@return true? done
---@return string? message, vkpresent.Code? code
function window:set_position(x, y) end

---Gives it a title bar and a border, or takes them away.
---@param on boolean
function window:set_decorated(on) end

---Fills a monitor, or goes back to the earlier size and place. A monitor or a mode that does not exist fails with
---`unsupported`, and changes nothing.
---@param on boolean
---@param monitor? integer|string|vkpresent.Monitor|(integer|string|vkpresent.Monitor)[] As the window option. Default: the primary one.
---@param mode? vkpresent.VideoModeChoice As the option `video_mode`. Default: the desktop's.
---@return true? done
---@return string? message, vkpresent.Code? code
function window:set_fullscreen(on, monitor, mode) end

---Whether it fills a monitor. On X11 this follows the window manager, which can switch it too, or refuse.
---@return boolean fullscreen
function window:is_fullscreen() end

---Minimises it, unless it is hidden. `acquire` gives `not_visible` until it is restored.
function window:minimize() end

---Brings it back from being minimised or maximised. Straight after `minimize()` it first waits for that, up to a second.
function window:restore() end

---Wayland does not tell a program that the user minimised it, so there only `minimize()` makes this true.
---@return boolean minimized
function window:is_minimized() end

---Shows a hidden window.
function window:show() end

---Hides it, leaving fullscreen first. On Wayland a hidden window gets no frames (`not_visible`).
function window:hide() end

---True unless it is hidden or minimised. A covered window counts as visible.
---@return boolean visible
function window:is_visible() end

---Whether the user or the script has asked for it to close. It stays open until it is destroyed.
---@return boolean should_close
function window:should_close() end

---True ends a `frames()` loop. False turns down the user's request to close.
---@param should_close boolean
function window:set_should_close(should_close) end

---`for event in window:events() do` drains the window's queue, oldest first. It does not poll. The queue holds
---1024 events, and then drops the oldest. Destroying the window in the body ends the loop.
---```lua
---vkp.poll()
---for event in s.window:events() do
---  if event.type == "key" and event.key == "escape" then s.window:set_should_close(true) end
---end
---```
---@return fun(): vkpresent.Event? iterator
function window:events() end

---Whether a key is held, as of the last poll. All keys count as up once the window has lost the focus.
---@param key string As in key events: `"w"`, `"space"`, `"left_shift"`. Any other name raises.
---@return boolean down
function window:is_key_down(key) end

---Whether a mouse button that was pressed over the window is held, as of the last poll.
---@param button "left"|"right"|"middle"|"back"|"forward"|"other"
---@return boolean down
function window:is_button_down(button) end

---Where the pointer is, as in `mouse_move`. It may be outside the window; Wayland gives its last place inside.
---@return number x, number y
function window:cursor() end

---How many events the full queue has dropped since the window was created.
---@return integer count
function window:dropped_events() end

---The window system's handles, valid while the window lives. The table keeps the window from being collected.
---It fails with `unsupported` on macOS.
---@return vkpresent.NativeWindow? handles
---@return string? message, vkpresent.Code? code
function window:native() end

---What came of `monitor`, `video_mode`, a position and `transparent`, and for what reason.
---@return vkpresent.WindowWhy why
function window:why() end

---Its present settings, valid for `vkp.create_window`. They have `x` and `y` once the script has placed it.
---@return vkpresent.WindowOptions options
function window:options() end

---Each is absent until there is something to say.
---@class vkpresent.WindowWhy
---@field monitor? string
---@field video_mode? string
---@field position? string
---@field transparent? string Why it is opaque all the same.

---@class vkpresent.WindowOptions
---@field title? string UTF-8, at most 2048 bytes. Default `"vkpresent"`.
---@field width? integer In screen coordinates, 1 to 16384. Default 800.
---@field height? integer In screen coordinates, 1 to 16384. Default 600.
---The place of its contents on the desktop. If no monitor would show it there, it opens as without them, and `why()`
---says so. On Wayland either fails with `unsupported`. Default: the desktop's choice.
---@field x? integer
---@field y? integer As `x`.
---@field resizable? boolean Whether the user can resize it. Default true.
---@field visible? boolean Whether it is shown at once. Default true.
---@field decorated? boolean Whether it has a title bar and a border. Default true.
---@field transparent? boolean Whether alpha shows what is behind it, given a compositor. Default false.
---@field fullscreen? boolean Whether it fills a monitor. Default false.
---Whether it takes the keyboard when it is shown or restored. On Wayland, and in fullscreen, the desktop decides.
---Default true, but false at an interactive prompt and under `lua -i`.
---@field focused? boolean
---The name by which the desktop groups windows and applies its rules: X11's class and, with GLFW 3.4, Wayland's
---app id. UTF-8, at most 255 bytes. Default `"vkpresent"`, also for an empty one.
---@field app_id? string
---The monitor to fill or, except on Wayland, to open on: an index into `vkp.monitors()`, from 1, a name or part of one,
---or an entry. A name is the best to save. A list is an order of preference, and `why()` tells which was
---taken: `{ saved_name, 1 }` falls back to the primary one. Default: the primary one.
---@field monitor? integer|string|vkpresent.Monitor|(integer|string|vkpresent.Monitor)[]
---The mode that the monitor has while the window fills it. One that it lacks fails with `unsupported`, but a monitor
---that is a fallback then keeps the desktop's. Wayland has only the desktop's. Default: the desktop's.
---@field video_mode? vkpresent.VideoModeChoice
---The window system, where GLFW was built with several. A process uses one, so another fails with
---`unsupported`. Default: `VKPRESENT_PLATFORM`, else GLFW's choice.
---@field platform? vkpresent.Platform

---An entry of a monitor's `modes`, or the like.
---@class vkpresent.VideoModeChoice
---@field width integer
---@field height integer
---@field refresh_rate? number In hertz. Default, and for 0: the desktop's rate, else the highest.

---@alias vkpresent.Platform
---| "x11"
---| "wayland"
---| "win32"
---| "cocoa"

---Which fields an event has depends on its type.
---@class vkpresent.Event
---@field type vkpresent.EventType
---@field time number When a poll received it, on the clock of `vkp.time()`.
---The key's place on a US keyboard, whatever the layout: `"a"`, `"1"`, `"/"`, `"space"`, `"escape"`, `"enter"`,
---`"left"`, `"page_up"`, `"f11"`, `"kp_0"`, `"left_shift"`, `"right_control"` and GLFW's other names, or `"unknown"`.
---@field key? string
---@field scancode? integer The platform's number for the key.
---@field action? "press"|"release"|"repeat" Only keys repeat.
---@field mods? vkpresent.Modifier[] The modifiers held.
---@field text? string One character, in UTF-8.
---@field button? "left"|"right"|"middle"|"back"|"forward"|"other"
---@field x? number
---@field y? number
---@field width? integer
---@field height? integer
---@field focused? boolean
---@field minimized? boolean
---@field paths? string[]

---@alias vkpresent.EventType
---| "close" # The user asked to close the window, or it is gone, and `should_close()` is now true.
---| "resize" # `width`, `height`: the new framebuffer size, in pixels.
---| "refresh" # The picture was lost, as when the window is uncovered, and should be drawn again.
---| "scale" # `x`, `y`: the new content scale.
---| "focus" # `focused`
---| "minimize" # `minimized`: false on being restored.
---| "key" # `key`, `scancode`, `action`, `mods`
---| "text" # `text`: what was typed, under the user's layout.
---| "mouse_move" # `x`, `y`: screen coordinates from the window's top left.
---| "mouse_button" # `button`, `action`, `mods`, and the position `x`, `y`.
---| "scroll" # `x`, `y`: the distance. Up is positive, and a notch is about 1.
---| "drop" # `paths`: the files and folders that were dropped on the window.

---@alias vkpresent.Modifier
---| "shift"
---| "control"
---| "alt"
---| "super"

---@class vkpresent.VideoMode: vkpresent.VideoModeChoice
---@field width integer
---@field height integer
---@field refresh_rate integer In hertz; 0 if unknown.

---A monitor, with the fields of its current mode.
---@class vkpresent.Monitor: vkpresent.VideoMode
---@field index integer From 1.
---@field name string
---@field primary boolean
---@field x integer Its place on the desktop.
---@field y integer
---@field scale number
---@field modes vkpresent.VideoMode[]
