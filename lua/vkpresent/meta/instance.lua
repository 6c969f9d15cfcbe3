---@meta _
-- luacheck: no unused

---A `VkInstance`: the connection to the loader, its layers and the drivers.
---@class vkpresent.Instance: vkpresent.Object
local instance = {}

---Creates a surface for a window, for the native handles of a window made elsewhere, or for
---`{ platform = "headless" }`. Handles of a vkpresent window tie the surface to that window.
---
---**Foreign handles are taken on trust.** A wrong one can crash the process, and so can destroying the foreign
---window or its display before the surface.
---```lua
---local window <close> = assert(vkp.create_window())
---local surface = assert(s.instance:create_surface(window))
---print(s.queue:supports(surface)) --> true
---```
---@param window vkpresent.Window|vkpresent.NativeWindow
---@return vkpresent.Surface? surface
---@return string? message, vkpresent.Code? code
function instance:create_surface(window) end

---Describes every GPU, best first, and judges it against the requirements. The order is by suitability, then
---type, then one family that both draws and presents, then memory, then index.
---```lua
---for _, gpu in ipairs(assert(s.instance:gpus { surface = s.surface })) do
---  print(gpu.name, gpu.type)
---end
---```
---@param requirements? vkpresent.DeviceRequirements
---@return vkpresent.Gpu[]? gpus
---@return string? message, vkpresent.Code? code
function instance:gpus(requirements) end

---Creates a device on the first GPU of `gpus(requirements)`. If that is not suitable it fails with `no_gpu`,
---and the message lists every GPU with its reasons.
---```lua
---local device <close> = assert(s.instance:create_device { surface = s.surface })
---print(device:queue("present"):family())
---```
---@param requirements? vkpresent.DeviceRequirements
---@return vkpresent.Device? device
---@return string? message, vkpresent.Code? code
function instance:create_device(requirements) end

---Makes an object of someone else's `VkDevice` of this instance. None of its features is used, and `features()` is
---empty. It fails with `no_gpu` if `gpu` is not of this instance, and `unsupported` for a queue that cannot be.
---@param foreign vkpresent.ForeignDevice
---@return vkpresent.Device? device
---@return string? message, vkpresent.Code? code
function instance:adopt_device(foreign) end

---Makes an object of someone else's `VkSurfaceKHR` of this instance. It has no window, and is not replaced if lost.
---@param foreign vkpresent.ForeignSurface
---@return vkpresent.Surface? surface
---@return string? message, vkpresent.Code? code
function instance:adopt_surface(foreign) end

---Drains the layers' warnings and errors, which also went to standard error. The queue keeps the first 256.
---@return vkpresent.Message[] messages
---@return integer dropped How many did not fit since the last call.
function instance:messages() end

---The Vulkan version that it was created for.
---@return string version
function instance:api_version() end

---The enabled instance extensions, including those that the library added.
---@return string[] extensions
function instance:extensions() end

---The layers that it enabled. Those that the loader adds by itself, as for `VK_INSTANCE_LAYERS`, are not listed.
---@return string[] layers
function instance:layers() end

---A required version, layer or extension that is missing fails with `unsupported`.
---Has the next acquire or present meet a fault. A swapchain stays out of date or suboptimal, and a surface or a device
---stays lost. Only an acquire times out, at once. It fails with `unsupported` unless the instance is simulated.
---```lua
---local setup <close> = assert(vkp.open { simulate = {} })
---assert(setup.instance:inject("timeout"))
---print((select(3, setup.swapchain:acquire()))) --> timeout
---```
---@param fault "out_of_date"|"suboptimal"|"surface_lost"|"device_lost"|"timeout"
---@return true? injected
---@return string? message, vkpresent.Code? code
function instance:inject(fault) end

---The machine that one instance sees: see [simulating](reports.md#simulating-a-machine). An empty table keeps this machine, and allows
---`inject`. A report that cannot be used gives `io` or `parse`, and one without the surface asked for `no_gpu`.
---@class vkpresent.Simulation
---The path of a report, or one entry or all from `vkp.parse_report`. An entry may be changed first.
---@field report? string|vkpresent.ReportedSurface|vkpresent.ReportedSurface[]
---@field gpu? integer|string Which of the report's GPUs, by index or part of its name. Default: the first, and software last.
---@field platform? string Which of its surfaces: `win32`, `x11`, `wayland`, `android`, `apple` or `other`.
---@field current_transform? vkpresent.Transform How the device is turned. Default: as in the report.
---@field refresh_rate? number 1 to 10000. A display of that rate, in real time, with every source of timing but Wayland's (`present_timing` only with Vulkan's headers 1.4.341).
---@field variable_refresh? boolean The display waits for a late frame. `refresh_rate` is then its highest, by default 60.

---@class vkpresent.InstanceOptions
---@field simulate? vkpresent.Simulation Another machine to look like.
---@field app_name? string The name that drivers and tools see. UTF-8, at most 2048 bytes.
---@field api_version? string Such as `"1.1"`. It caps what devices can use. Default: the loader's.
---Turns on the Khronos validation layer, with synchronization checks. `VKPRESENT_VALIDATION=1` turns it on
---whatever this says. Default false.
---@field validation? boolean
---@field layers? string|string[] All required.
---@field extensions? string|string[] All required.
---@field optional_extensions? string|string[] Enabled where offered.
---@field offscreen? boolean Adds no surface extensions, unless one that you name needs them. Default false.

---Someone else's Vulkan object. Destroying the adopted object ends all that vkpresent made from it, and never
---the handle.
---@class vkpresent.Foreign
---@field handle integer|lightuserdata **Taken on trust**: a wrong one can crash the process.
---@field owner? any Kept from being collected until the adopted object is destroyed.

---@class vkpresent.ForeignInstance: vkpresent.Foreign
---@field api_version? string What it was created for. Default `"1.0"`.
---@field extensions? string|string[] What it was created with. No other is used.

---@class vkpresent.ForeignDevice: vkpresent.Foreign
---@field gpu integer|lightuserdata The `VkPhysicalDevice`.
---@field queues vkpresent.ForeignQueues The only queues that vkpresent uses.
---@field extensions? string|string[] What it was created with. No other is used.
---Those that it was created with: core features, and any of `present_id`, `present_wait`, `present_id2`, `present_wait2`,
---`present_timing`, `present_at_absolute_time`, `swapchain_maintenance1` and `present_mode_fifo_latest_ready`.
---@field features? string|string[]

---@class vkpresent.ForeignSurface: vkpresent.Foreign
---@field native? vkpresent.NativeWindow The handles that it was made from. With them, a Wayland surface has timing.

---@class vkpresent.ForeignQueues
---@field graphics vkpresent.ForeignQueue
---@field present? vkpresent.ForeignQueue Default: the graphics queue.

---@class vkpresent.ForeignQueue
---@field family integer From 0.
---@field index? integer Within the family. Default 0.

---@class vkpresent.Message
---@field severity "warning"|"error"
---@field id string Such as a VUID.
---@field text string

---Features that Vulkan ties to a requested feature or extension are enabled with it. The extensions that an
---extension depends on are yours to list.
---@class vkpresent.DeviceRequirements
---@field surface? vkpresent.Surface What it must be able to present to. Leave it out for off-screen use.
---An index from 0, part of a name in any letter case, or an entry of `gpus()`. A list is an order of preference, in which
---`""` matches any, and the GPU's `why` tells of a fallback. Default: `VKPRESENT_GPU`, else the best.
---@field gpu? integer|string|vkpresent.Gpu|(integer|string|vkpresent.Gpu)[]
---@field type? vkpresent.GpuType|vkpresent.GpuType[]
---@field min_api_version? string Such as `"1.2"`. The instance's version must reach it too.
---@field min_memory? number Bytes in the largest device-local heap.
---@field extensions? string|string[] All required.
---@field optional_extensions? string|string[] Enabled where offered.
---@field features? vkpresent.Feature|vkpresent.Feature[] All required.
---@field optional_features? vkpresent.Feature|vkpresent.Feature[] Enabled where offered.
---Extra roles, `compute` and `transfer`. Each gets a family of its own where there is one.
---@field queues? vkpresent.QueueRole|vkpresent.QueueRole[]

---A physical device, as a plain table.
---@class vkpresent.Gpu
---@field index integer Its place in Vulkan's list, from 0.
---@field name string
---@field type vkpresent.GpuType
---@field api_version string
---@field driver string The driver's name and version.
---@field memory integer Bytes in the largest device-local heap.
---@field queue_families vkpresent.QueueFamily[]
---@field extensions string[] The device extensions on offer.
---@field features vkpresent.Feature[] The core features on offer.
---@field suitable boolean Whether it meets the requirements.
---@field reasons string[] Every reason why it does not.
---@field why string A sentence on its rank, and the family for each role.

---@class vkpresent.QueueFamily
---@field index integer From 0.
---@field flags vkpresent.QueueFlag[]
---@field count integer How many queues it has.
---@field present? boolean Whether it can present to the surface, if one was given.
