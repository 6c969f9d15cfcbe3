---@meta _

---All but `display` is as the CPU sees it. Times leave out spells of `not_visible`, and pauses: when no frame was
---asked for during over half a second, and over four times as long as before the frame before.
---@class vkpresent.Stats
---@field frames integer Frames presented.
---Acquires that gave no frame, and presents that were dropped. A frame that the script discards is not counted.
---@field skipped integer
---@field recreations integer Times that the `VkSwapchainKHR` was rebuilt, for any reason.
---@field fps number One over the mean frame time.
---@field frame_time vkpresent.Times From one present to the next.
---@field acquire_time vkpresent.Times Inside each `acquire` that gave a frame, including any rebuilding.
---@field present_time vkpresent.Times Inside `present`: submitting and presenting.
---@field cpu number The whole process's share of one core while it drew: 0.02 for 2%.
---@field setups? integer How many setups drew these frames, if more than one. `history()` has them apart.
---@field simulated? boolean True under [simulation](reports.md#simulating-a-machine), and then in `display` and the timeline too.
---@field display? vkpresent.DisplayStats With `timing`, once a frame has been reported as shown.

---What reached the screen. It is measured, never estimated.
---@class vkpresent.DisplayStats
---@field source vkpresent.TimingSource
---@field refresh number Seconds between the chances that a frame has of being shown; 0 if unknown. In `immediate`, the monitor's period.
---@field shown integer Frames that reached the screen.
---@field dropped integer Frames that were presented and never did.
---Refreshes that repeated a frame against the script's wish: not in a pause, or by `refreshes_per_frame`, a cap or `present_at`.
---@field missed integer
---@field fps number Frames shown a second.
---@field latency vkpresent.Times From the return of `acquire` until the frame was shown.
---@field interval vkpresent.Times From one shown frame to the next.
---How far the step from one shown frame to the next differs from the step that the script animated: that in the time
---of `present_at` or `show_time`, where it used them, and else in `began`.
---@field animation_error vkpresent.Times
---@field simulated? boolean As in `Stats`.
---@field variable_refresh boolean Whether the display has been seen to wait for late frames.

---@alias vkpresent.TimingSource
---| "wayland" # The compositor's presentation feedback.
---| "present_timing" # `VK_EXT_present_timing`.
---| "display_timing" # `VK_GOOGLE_display_timing`.
---| "present_wait" # `VK_KHR_present_wait` or `VK_KHR_present_wait2`.

---@class vkpresent.HistoryRow: vkpresent.Stats
---@field settings vkpresent.SwapchainSettings|table<string, false> What `configure` takes to go back to this setup.
---@field image_count integer How many images the driver gave.

---Times are on the clock of `vkp.time()`.
---@class vkpresent.FrameTimes
---@field number integer As `frame:number()` gave.
---@field began number When `acquire` returned.
---@field presented number When `present` was called, or its wait for the frame's time ended.
---@field expected number Its show time.
---@field shown? number|false False for a dropped frame, and absent while it is not known.

---In seconds, and 0 with no samples. Percentiles come from a histogram, and are right to within 1%.
---@class vkpresent.Times
---@field mean number
---@field p50 number
---@field p95 number
---@field p99 number
---@field max number
