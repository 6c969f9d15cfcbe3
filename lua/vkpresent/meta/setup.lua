---@meta _
-- luacheck: no unused

---What `vkp.open` gives: a plain table of six objects. As a `<close>` variable it destroys itself. Dropping it
---only drops the references, so an object taken out of it lives on.
---@class vkpresent.Setup
---@field window vkpresent.Window Nil when `headless`.
---@field instance vkpresent.Instance
---@field surface vkpresent.Surface
---@field device vkpresent.Device
---@field queue vkpresent.Queue The queue that presents.
---@field swapchain vkpresent.Swapchain
local setup = {}

---Destroys what `vkp.open` created, and so whatever needs that. An instance or a device that was passed in
---lives on. Twice is harmless.
function setup:destroy() end

---@class vkpresent.OpenOptions: vkpresent.WindowOptions, vkpresent.SwapchainSettings
---@field simulate? vkpresent.Simulation Short for `instance = { simulate = }`.
---@field validation? boolean Short for `instance = { validation = }`.
---@field gpu? integer|string|vkpresent.Gpu|(integer|string|vkpresent.Gpu)[] Short for `device = { gpu = }`.
---Presents to a surface with no window and no display, if the driver has `VK_EXT_headless_surface`. `width`
---and `height` then stand in for `extent`. Default false.
---@field headless? boolean
---@field instance? vkpresent.InstanceOptions|vkpresent.Instance Options for a new one, or one to share.
---Requirements for a new device, without `surface`, or a device to share, which brings its instance.
---@field device? vkpresent.DeviceRequirements|vkpresent.Device

---What windows, instances, surfaces, devices, queues, swapchains, textures and shaders all have.
---Each also has a readable `tostring`, and works as a `<close>` variable. Any other
---method of a dead object raises, and names the cause of death.
---@class vkpresent.Object
local object = {}

---Waits for the GPU's work, destroys whatever needs this object, and then the object. Any order is safe, and
---twice is harmless.
function object:destroy() end

---False once the object has been destroyed, by any route.
---@return boolean alive
function object:is_alive() end

---The Vulkan handle, or a window's `GLFWwindow *`. A swapchain's changes when it is rebuilt, and is 0 while
---it has no images. A surface's changes when a lost one is replaced.
---@return integer handle
function object:handle() end
