/* The display's monitors. Any handling of events can free one that was unplugged. */
#ifndef VKP_MONITORS_H
#define VKP_MONITORS_H

#include "display.h"

typedef struct {
    const char *name;
    int x, y;
    float scale;
    GLFWvidmode current;
    const GLFWvidmode *modes;
    int mode_count;
} VkpMonitor;

typedef struct {
    GLFWmonitor *monitor;
    bool is_fallback; /* the first that was asked for is not there */
    VkpText why;
} VkpMonitorChoice;

/* Copies the monitors into the arena, the primary one first. */
bool vkp_display_monitors(VkpArena *arena, VkpMonitor **monitors, int *count, VkpError *error);

/* Monitors count from 1. The default is the primary one. It handles events first. */
bool vkp_display_choose_monitor(const VkpSelector *selector, VkpMonitorChoice *choice, VkpError *error);

/* The number of a monitor, or 0 if it is gone. */
uint32_t vkp_display_monitor_number(const GLFWmonitor *monitor);

/* Its place on the desktop, and its present size. */
VkRect2D vkp_monitor_area(GLFWmonitor *monitor);

/* The first that shows any of this part of the desktop, or NULL. */
GLFWmonitor *vkp_monitor_showing(VkRect2D place);

#endif
