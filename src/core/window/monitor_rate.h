/* The refresh rate of the monitor that a window is on. */
#ifndef VKP_MONITOR_RATE_H
#define VKP_MONITOR_RATE_H

#include "window.h"

/* In hertz, or 0 if it has none. It handles events. On Wayland GLFW knows the monitor only of a fullscreen
 * window, so another gets the highest rate of any monitor. */
int vkp_monitor_rate(VkpWindow *window);
int vkp_fastest_monitor_rate(void);

#endif
