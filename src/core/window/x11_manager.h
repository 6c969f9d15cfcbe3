/* What an X11 window manager is asked, and what it has done, where GLFW cannot ask or does not tell.
 * On other platforms each of these does nothing, and is false. */
#ifndef VKP_X11_MANAGER_H
#define VKP_X11_MANAGER_H

#include "native_handles.h"

bool vkp_x11_has_manager(void);

/* Whether a manager has a say over this window. */
bool vkp_x11_is_managed(const VkpNative *window);

/* GLFW waits for a window that it maps to become visible, and spins without end if other events come first
 * and that one never does. Call this before each GLFW function that may map: it then does not wait at all. */
void vkp_x11_forestall_wait(const VkpNative *window);

/* Asks the manager not to give the window the keyboard when it appears. */
void vkp_x11_decline_focus(const VkpNative *window);

/* The window of any program that has the keyboard, or 0; and asking for one to get it. */
uint64_t vkp_x11_active_window(void);
void vkp_x11_activate(uint64_t window);

bool vkp_x11_is_fullscreen(const VkpNative *window);
void vkp_x11_ask_fullscreen(const VkpNative *window, bool on);

/* Sets the window's place and size, which without a manager is all that fullscreen means. */
void vkp_x11_place(const VkpNative *window, VkRect2D place);

/* Takes a window from its manager. GLFW only unmaps it, which a minimised window already is. */
void vkp_x11_withdraw(const VkpNative *window);

/* The bits for each pixel of the window, or 0. */
int vkp_x11_depth(const VkpNative *window);

#endif
