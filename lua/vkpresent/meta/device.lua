---@meta _
-- luacheck: no unused

---A `VkDevice`: one GPU, opened with chosen extensions, features and queues. It needs its instance, but not
---the surface that it was chosen for.
---@class vkpresent.Device: vkpresent.Object
local device = {}

---Negotiates and creates a swapchain. A window has one at most, so this replaces an earlier one, unless the
---negotiation fails. On a window with no area it succeeds, and gets its images at a later `acquire`.
---```lua
---local swapchain = assert(s.device:create_swapchain { present_mode = "fifo" })
---print(swapchain:image_count())
---```
---@param options? vkpresent.SwapchainOptions
---@return vkpresent.Swapchain? swapchain
---@return string? message, vkpresent.Code? code
function device:create_swapchain(options) end

---Copies an image to the GPU, for `frame:draw` and `frame:shade`. It fails with `unsupported` past the GPU's limit
---of size, which is at least 4096 pixels a side.
---@param image vkpresent.Image
---@return vkpresent.Texture? texture
---@return string? message, vkpresent.Code? code
function device:create_texture(image) end

---Compiles a [shader](drawing.md#shaders) for `frame:shade`. It fails with `parse` for a mistake, whose line the message
---gives, and with `unsupported` if `glslangValidator` is not installed.
---@param source string GLSL of at most 256 KiB that defines `void mainImage(out vec4 color, in vec2 position)`.
---@return vkpresent.Shader? shader
---@return string? message, vkpresent.Code? code
function device:create_shader(source) end

---The queue for a role. Roles that share a queue give the same object. `compute` and `transfer` use the
---graphics queue unless the requirement `queues` named them. `present` fails with `unsupported` until the device
---has a surface, from its requirements or from a swapchain.
---@param role vkpresent.QueueRole
---@return vkpresent.Queue? queue
---@return string? message, vkpresent.Code? code
function device:queue(role) end

---Its entry in `instance:gpus()`.
---@return vkpresent.Gpu gpu
function device:gpu() end

---The instance that it belongs to.
---@return vkpresent.Instance instance
function device:instance() end

---The enabled device extensions, including those that the library added.
---@return string[] extensions
function device:extensions() end

---The enabled features.
---@return vkpresent.Feature[] features
function device:features() end

---Waits until all its queues have finished; if it was adopted, those that were given. It is never needed before
---destroying or rebuilding.
---@return true? idle
---@return string? message, vkpresent.Code? code
function device:wait_idle() end

---Whether a call has reported `device_lost`. A lost device stays lost: destroy it and create another.
---@return boolean lost
function device:is_lost() end

---A `VkQueue`: the first of its family, or one that a device was adopted with. It needs its device. Destroying it ends only this object, and
---`device:queue` then gives a new one.
---@class vkpresent.Queue: vkpresent.Object
local queue = {}

---Presents the open frames of up to 64 swapchains together, as a rule in one `vkQueuePresentKHR`. They must be of
---this device, and this must be the queue that presents them. If one is dropped the others are still shown, and
---the failure is returned. All are closed either way.
---```lua
---local other <close> = assert(vkp.open { device = s.device })
---assert(s.queue:present(frame, (assert(other.swapchain:acquire()))))
---```
---@param frame vkpresent.Frame
---@param ... vkpresent.Frame
---@return true? presented
---@return string? message, vkpresent.Code? code
function queue:present(frame, ...) end

---Whether its family can present to the surface.
---@param surface vkpresent.Surface
---@return boolean? supported
---@return string? message, vkpresent.Code? code
function queue:supports(surface) end

---The index of its family, from 0.
---@return integer family
function queue:family() end

---What its family can do.
---@return vkpresent.QueueFlag[] flags
function queue:flags() end

---The device that it belongs to.
---@return vkpresent.Device device
function queue:device() end

---Waits until it has finished its work.
---@return true? idle
---@return string? message, vkpresent.Code? code
function queue:wait_idle() end

---@alias vkpresent.QueueRole
---| "graphics"
---| "present"
---| "compute"
---| "transfer"
