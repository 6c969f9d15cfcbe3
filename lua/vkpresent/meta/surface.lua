---@meta _
-- luacheck: no unused

---A `VkSurfaceKHR`: a window as Vulkan sees it. It needs its instance and its window.
---@class vkpresent.Surface: vkpresent.Object
local surface = {}

---Asks what a swapchain on this surface may be, just now. A device that cannot present to it fails with
---`unsupported`, and a GPU that cannot with `no_gpu`.
---```lua
---print(table.concat(assert(s.surface:support(s.device)).present_modes, " ")) --> fifo
---```
---@param device_or_gpu? vkpresent.Device|vkpresent.Gpu|integer|string Default: the best GPU for the surface.
---@return vkpresent.Support? support
---@return string? message, vkpresent.Code? code
function surface:support(device_or_gpu) end

---The window that it belongs to.
---@return vkpresent.Window? window Nil for a foreign, headless or adopted surface.
function surface:window() end

---The instance that it belongs to.
---@return vkpresent.Instance instance
function surface:instance() end

---The kind of surface. Where GLFW gives no native handles, as on macOS, the window system's name.
---@return vkpresent.SurfacePlatform|vkpresent.Platform|"adopted" platform
function surface:platform() end

---A window by its handles. They come out as integers, and go in as integers or light userdata.
---@class vkpresent.NativeWindow
---@field platform vkpresent.SurfacePlatform
---@field display? integer|lightuserdata A `Display *` or a `wl_display *`.
---@field connection? integer|lightuserdata An `xcb_connection_t *`.
---@field window? integer|lightuserdata An X11 window id.
---@field surface? integer|lightuserdata A `wl_surface *`.
---@field hinstance? integer|lightuserdata
---@field hwnd? integer|lightuserdata

---@alias vkpresent.SurfacePlatform
---| "xlib" # With `display` and `window`.
---| "xcb" # With `connection` and `window`.
---| "wayland" # With `display` and `surface`.
---| "win32" # With `hinstance` and `hwnd`.
---| "headless" # No handles. It needs `VK_EXT_headless_surface`.

---What one GPU offers on one surface. It is plain data: change it, and hand it to `vkp.negotiate`.
---@class vkpresent.Support
---@field formats vkpresent.SurfaceFormat[] A lone `undefined` format means that any will do.
---@field present_modes vkpresent.PresentMode[]
---@field capabilities vkpresent.Capabilities
---@field separate_present_family? boolean Whether different queue families draw and present.
---@field present_only_family? boolean The presenting family can do nothing else, which rules out `exclusive`.
---@field hdr_metadata? boolean Whether the GPU has `VK_EXT_hdr_metadata`.
---@field mutable_format? boolean Whether it has `VK_KHR_swapchain_mutable_format`, for `view_formats`.
---@field format_usage? table<vkpresent.Format, vkpresent.Usage[]> The usages that each format allows.
---Limits that differ by present mode, where the driver has the surface maintenance1 extension.
---@field present_mode_capabilities? table<vkpresent.PresentMode, vkpresent.ModeCapabilities>

---@class vkpresent.SurfaceFormat
---@field format vkpresent.Format
---@field color_space vkpresent.ColorSpace

---@class vkpresent.Capabilities
---@field min_image_count integer
---@field max_image_count integer Zero means no limit.
---@field current_extent? vkpresent.Extent Absent where the swapchain decides, as on Wayland.
---@field min_image_extent vkpresent.Extent
---@field max_image_extent vkpresent.Extent
---@field max_image_array_layers integer
---@field supported_transforms vkpresent.Transform[]
---@field current_transform vkpresent.Transform
---@field supported_composite_alpha vkpresent.CompositeAlpha[]
---@field supported_usage vkpresent.Usage[]

---@class vkpresent.ModeCapabilities
---@field min_image_count integer
---@field max_image_count integer Zero means no limit.
---@field compatible_modes? vkpresent.PresentMode[] The modes that it can switch to without a rebuild.

---A size in pixels.
---@class vkpresent.Extent
---@field width integer
---@field height integer

---A surface in a report of a machine.
---@class vkpresent.ReportedSurface
---@field gpu string The GPU's name.
---@field gpu_index integer
---@field surface_types string[] Such as `"VK_KHR_xcb_surface"`.
---@field support vkpresent.Support
