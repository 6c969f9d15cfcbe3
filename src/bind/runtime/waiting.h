/* Waiting. Each wait is cut in slices, between which Ctrl-C, and so any Lua, can run. */
#ifndef BIND_WAITING_H
#define BIND_WAITING_H

#include "core/process/tool.h"
#include "core/swapchain/state.h"
#include "handle.h"

#define BIND_LONGEST_WAIT 3600.0
#define BIND_USUAL_WAIT 1.0

void bind_allow_interrupt(lua_State *L);

/* For a wait inside the core, where no Lua may run. Call bind_allow_interrupt before this and after the wait.
 */
typedef struct {
    lua_State *L;
    lua_Hook hook;
} BindCtrlC;
VkpInterruption bind_watch_ctrl_c(lua_State *L, BindCtrlC *watch);

/* Handles events for up to `seconds`, or for one slice. */
void bind_wait_a_little(lua_State *L, double seconds);

/* Sleeps for `seconds`, more exactly than that, or for part of them, and then handles events. */
void bind_sleep_a_little(lua_State *L, double seconds);

double bind_time_until_frame(VkpSwapchain *swapchain, double fps);

/* The seconds for which a loop with this cap (0 for none) may do other things before it acquires. */
double bind_time_to_spare(VkpSwapchain *swapchain, double fps);

/* Pushes the frame of the swapchain at `index`, or is false. Raises if there will never be one. */
bool bind_acquire(lua_State *L, int index, double timeout, double fps, VkpError *error);

/* Ends the frame that a script's code was given, if that is still open. Raises if presenting goes on failing.
 */
void bind_present_if_open(lua_State *L, const BindHandle *handle);
void bind_discard_if_open(const BindHandle *handle);

#endif
