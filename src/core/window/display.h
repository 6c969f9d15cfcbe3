/* The process's one connection to the window system, through GLFW.
 *
 * It opens on first use and is never closed. Some drivers hook into Xlib and are unloaded with the last
 * instance, after which closing the display would call into nothing; and another Lua state, or another
 * module, may be using GLFW too. */
#ifndef VKP_DISPLAY_H
#define VKP_DISPLAY_H

#include "core/base/arena.h"
#include "core/base/names.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

bool vkp_display_open(VkpPlatform wanted, VkpError *error);

/* VKP_ANY_PLATFORM until the display is open. */
VkpPlatform vkp_display_platform(void);

static inline bool vkp_on_wayland(void) {
    return vkp_display_platform() == VKP_WAYLAND;
}

/* Of the library that is running, which may be newer than the one that we were built with. */
bool vkp_display_has_glfw_34(void);

/* Whether the connection has ended. GLFW must then be asked nothing that needs it. The listener is told once.
 */
bool vkp_display_is_lost(void);
void vkp_display_on_loss(void (*listener)(void));

/* Fails with no_display if it has. */
bool vkp_display_check(VkpError *error);

/* Handles events, waiting up to `timeout` for the first. With no display to hear from it only waits. */
void vkp_display_poll(double timeout);

/* How many polls Windows or macOS has held up. They do not return while the user drags or resizes a window.
 */
uint32_t vkp_display_holdups(void);

/* Sets the error from what GLFW last complained of. */
void vkp_display_error(VkpError *error, VkpResult code, const char *action);

bool vkp_display_required_extensions(VkpArena *arena, VkpStrings *extensions, VkpError *error);

#endif
