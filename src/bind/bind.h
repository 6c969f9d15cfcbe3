/* What the files of this folder offer one another, beyond objects, options and single values. */
#ifndef BIND_BIND_H
#define BIND_BIND_H

#include "core/color/pixels.h"
#include "core/swapchain/swapchain.h"
#include "bind/runtime/handle.h"
#include "bind/values/options.h"
#include <vkpresent.h>

/* Functions of the module, and methods that make an object of another file's type. */
int bind_create_window(lua_State *L);
int bind_create_instance(lua_State *L);
int bind_create_surface(lua_State *L);
int bind_create_device(lua_State *L);
int bind_create_swapchain(lua_State *L);
int bind_device_queue(lua_State *L);
int bind_instance_gpus(lua_State *L);
int bind_swapchain_frames(lua_State *L);
int bind_window_events(lua_State *L);
int bind_window_native(lua_State *L);
int bind_negotiate(lua_State *L);
int bind_poll(lua_State *L);
int bind_load_png(lua_State *L);
int bind_save_png(lua_State *L);

/* vkp.options, vkp.names and their like. */
extern const luaL_Reg BIND_DESCRIBING_FUNCTIONS[];

/* Puts the table of vkpresent.h in the registry. */
void bind_offer_c_interface(lua_State *L);

/* Readies an open frame for foreign commands, and describes it. */
bool bind_lend_frame(VkpSwapchain *swapchain, VkpresentFrame *frame, VkpError *error);

VkpNative bind_read_native(lua_State *L, BindScratch *scratch, int index);

/* Raises if the table at `index` came from native() of a window that has since died. */
void bind_check_native_origin(lua_State *L, int index);

/* The surface at `index`, which must be of this instance, or NULL if the value is nil. */
VkpSurface *bind_optional_surface(lua_State *L, int index, const VkpInstance *instance);
VkpSurface *bind_check_surface(lua_State *L, int index, const VkpInstance *instance);

void bind_push_gpu(lua_State *L, const VkpGpu *gpu);
void bind_push_features(lua_State *L, const VkpFeatures *features);
void bind_push_support(lua_State *L, const VkpSupport *support);
void bind_read_support(lua_State *L, BindScratch *scratch, int index, VkpSupport *support);

/* Pushes config and why, and returns 2. */
int bind_return_plan(lua_State *L, const VkpPlan *plan, const VkpNewNames *new_names);

/* The picture points into a string, which this leaves on the stack. */
VkpPicture bind_read_image(lua_State *L, int index);
void bind_push_image(lua_State *L, const VkpPicture *picture);
const char *bind_to_path(lua_State *L, int index);

/* Gives the swapchain whose handle is on top its one frame object. */
void bind_attach_frame(lua_State *L);

/* The swapchain of the open frame at `index`. */
VkpSwapchain *bind_check_frame(lua_State *L, int index);

/* Waiting. Each wait is cut in slices, between which Ctrl-C, and so any Lua, can run. */

#define BIND_LONGEST_WAIT 3600.0
#define BIND_USUAL_WAIT 1.0

void bind_allow_interrupt(lua_State *L);

/* Handles events for up to `seconds`, or for one slice. */
void bind_wait_a_little(lua_State *L, double seconds);

/* Pushes the frame of the swapchain at `index`, or is false. Raises if there will never be one. */
bool bind_acquire(lua_State *L, int index, double timeout, VkpError *error);

/* Ends the frame that a script's code was given, if that is still open. Raises if the device is lost. */
void bind_present_if_open(lua_State *L, const BindHandle *handle);
void bind_discard_if_open(const BindHandle *handle);

#endif
