/* The refresh rate of the monitor that a window is on. */
#ifndef VKP_MONITOR_RATE_H
#define VKP_MONITOR_RATE_H

#include "window.h"

/* In hertz, or 0 if it has none. It handles events. Wayland does not say where a window is, so there it is
 * the primary monitor's. */
int vkp_monitor_rate(VkpWindow *window);

#endif
