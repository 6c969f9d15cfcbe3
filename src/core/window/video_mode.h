/* Which video mode a fullscreen window's monitor is put in. GLFW makes the change, and undoes it when the
 * window leaves the monitor. */
#ifndef VKP_VIDEO_MODE_H
#define VKP_VIDEO_MODE_H

#include "window.h"

/* The mode that was asked for, or else the one that the desktop has. If the monitor lacks the former it fails
 * with unsupported, unless the monitor is itself a fallback. */
bool vkp_video_mode_choose(const VkpMonitorChoice *choice, VkpVideoMode asked, VkpVideoMode *mode,
                           VkpText *why, VkpError *error);

/* Has GLFW put the window on the monitor, in that mode. False if the monitor has kept another. */
bool vkp_video_mode_apply(VkpWindow *window, GLFWmonitor *monitor, VkpVideoMode mode);

void vkp_text_add_video_mode(VkpText *text, VkpVideoMode mode);

#endif
